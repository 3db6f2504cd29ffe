#include "f4/rational/tally.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

static gfe_status take_support(gfe_tally *tally, const gfe_polys *polys) {
    for (size_t i = 0; i < polys->size; i++) {
        gfe_tallied *f = &tally->polynomials[i];
        f->terms = polys->offsets[i + 1] - polys->offsets[i];
        GFE_CHECK(GFE_NEW(tally->ring.ctx, f->monomials, f->terms));
        memcpy(f->monomials, polys->monomials + polys->offsets[i], f->terms * sizeof(uint32_t));
    }
    return GFE_OK;
}

gfe_status gfe_tally_new(gfe_context *ctx, gfe_tally **tally, const gfe_ideal *image) {
    gfe_status status = GFE_OK;
    gfe_polys polys = {0};
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *tally, 1));
    gfe_tally *made = *tally;
    mpz_init_set_ui(made->denominator, 1);
    GFE_TRY(gfe_ideal_new_like(ctx, &made->result, image));
    gfe_ideal *result = made->result;
    result->field = gfe_rational_field();
    result->is_basis = image->is_basis;
    result->is_leading = image->is_leading;
    GFE_TRY(gfe_order_copy(ctx, &result->order, image->order, image->variable_count));
    const gfe_order order = image->order.kind ? result->order : (gfe_order){.kind = GFE_ORDER_LEX};
    GFE_TRY(gfe_ring_init(ctx, &made->ring, order, image->variable_count));
    GFE_TRY(GFE_NEW_ZEROED(ctx, made->polynomials, image->size));
    made->size = image->size;
    made->terms = image->term_offsets[image->size];
    GFE_TRY(gfe_ring_import(&made->ring, &polys, image));
    GFE_TRY(take_support(made, &polys));
done:
    gfe_free(polys.monomials);
    return status;
}

void gfe_tally_free(gfe_tally *tally) {
    if (!tally)
        return;
    for (size_t i = 0; i < tally->size; i++) {
        gfe_free(tally->polynomials[i].monomials);
        gfe_free(tally->polynomials[i].residues);
        gfe_free(tally->polynomials[i].fractions);
    }
    gfe_free(tally->polynomials);
    gfe_free(tally->places);
    gfe_crt_clear(&tally->crt);
    gfe_ring_clear(&tally->ring);
    gfe_ideal_free(tally->result);
    mpz_clear(tally->denominator);
    gfe_free(tally);
}

/* Numbers the image's monomials, unless its shape is another. */
static gfe_status match_shape(gfe_tally *tally, bool *same, gfe_polys *polys,
                              const gfe_ideal *image) {
    const gfe_ideal *model = tally->result;
    *same = image->size == tally->size && image->variable_count == model->variable_count &&
            image->is_basis == model->is_basis;
    if (!*same)
        return GFE_OK;
    GFE_CHECK(gfe_ring_import(&tally->ring, polys, image));
    for (size_t i = 0; *same && model->order.kind && i < tally->size; i++) {
        const gfe_tallied *f = &tally->polynomials[i];
        *same = gfe_ideal_terms(image, i)
                    ? f->terms && f->monomials[0] == polys->monomials[polys->offsets[i]]
                    : !f->terms;
    }
    GFE_CHECK(GFE_RESERVE(tally->ring.ctx, tally->places, tally->ring.table.count));
    while (tally->place_count < tally->ring.table.count)
        tally->places[tally->place_count++] = 0;
    return GFE_OK;
}

/* Lays polynomial i of an image over the tallied terms. Returns how many of its terms have none:
 * their monomials go to `missing`, if that is not NULL. */
static size_t spread(gfe_tally *tally, uint64_t *row, uint32_t *missing, const gfe_polys *polys,
                     size_t i) {
    const gfe_tallied *f = &tally->polynomials[i];
    const size_t terms = polys->offsets[i + 1] - polys->offsets[i];
    if (!terms) {
        memset(row, 0, f->terms * sizeof *row);
        return 0;
    }
    const uint32_t *monomials = polys->monomials + polys->offsets[i];
    const uint64_t *coefficients = polys->coefficients + polys->offsets[i];
    if (terms == f->terms && memcmp(monomials, f->monomials, terms * sizeof *monomials) == 0) {
        memcpy(row, coefficients, terms * sizeof *row);
        return 0;
    }
    for (size_t t = 0; t < f->terms; t++) {
        tally->places[f->monomials[t]] = t;
        row[t] = 0;
    }
    size_t count = 0;
    for (size_t t = 0; t < terms; t++) {
        const size_t place = tally->places[monomials[t]];
        if (place < f->terms && f->monomials[place] == monomials[t])
            row[place] = coefficients[t];
        else if (missing)
            missing[count++] = monomials[t];
        else
            count++;
    }
    return count;
}

/* A new term's coefficient was 0 at the primes so far. */
static gfe_status add_residues(gfe_tally *tally, const gfe_polys *polys, size_t i) {
    gfe_context *ctx = tally->ring.ctx;
    gfe_tallied *f = &tally->polynomials[i];
    const size_t rows = tally->crt.count;
    GFE_CHECK(GFE_RESERVE(ctx, f->residues, (rows + 1) * f->terms));
    const size_t more = spread(tally, f->residues + rows * f->terms, NULL, polys, i);
    if (!more)
        return GFE_OK;
    const size_t wider = f->terms + more;
    GFE_CHECK(GFE_RESERVE(ctx, f->monomials, wider));
    GFE_CHECK(GFE_RESERVE(ctx, f->residues, (rows + 1) * wider));
    spread(tally, f->residues + rows * f->terms, f->monomials + f->terms, polys, i);
    for (size_t row = rows; row-- > 0;) {
        memmove(f->residues + row * wider, f->residues + row * f->terms,
                f->terms * sizeof(uint64_t));
        memset(f->residues + row * wider + f->terms, 0, more * sizeof(uint64_t));
    }
    f->terms = wider;
    f->is_merged = true;
    spread(tally, f->residues + rows * wider, NULL, polys, i);
    return GFE_OK;
}

gfe_status gfe_tally_add(gfe_tally *tally, bool *added, const gfe_ideal *image) {
    gfe_status status = GFE_OK;
    gfe_polys polys = {0};
    GFE_TRY(match_shape(tally, added, &polys, image));
    if (!*added)
        goto done;
    for (size_t i = 0; i < tally->size; i++)
        if (!tally->polynomials[i].fractions)
            GFE_TRY(add_residues(tally, &polys, i));
    GFE_TRY(gfe_crt_add(tally->ring.ctx, &tally->crt, image->field.p));
done:
    gfe_free(polys.monomials);
    return status;
}

gfe_status gfe_tally_reconstruct(gfe_tally *tally) {
    gfe_context *ctx = tally->ring.ctx;
    for (; tally->finished < tally->size; tally->next = (tally->next + 1) % tally->size) {
        gfe_tallied *f = &tally->polynomials[tally->next];
        if (f->fractions)
            continue;
        bool found = false;
        GFE_CHECK(GFE_NEW(ctx, f->fractions, f->terms));
        GFE_CHECK(gfe_reconstruct_all(ctx, &found, &tally->result->rationals, f->fractions,
                                      tally->denominator, &tally->crt, f->residues, f->terms,
                                      f->terms));
        uint64_t **spent = found ? &f->residues : &f->fractions;
        gfe_free(*spent);
        *spent = NULL;
        if (!found)
            break;
        tally->finished++;
    }
    return GFE_OK;
}

gfe_status gfe_tally_confirm(gfe_tally *tally, bool *confirmed, const gfe_ideal *image) {
    gfe_status status = GFE_OK;
    gfe_polys polys = {0};
    uint64_t *rows = NULL;
    GFE_TRY(match_shape(tally, confirmed, &polys, image));
    for (size_t i = 0; *confirmed && i < tally->size; i++) {
        const gfe_tallied *f = &tally->polynomials[i];
        GFE_TRY(gfe_poll(tally->ring.ctx));
        GFE_TRY(GFE_RESERVE(tally->ring.ctx, rows, 2 * f->terms));
        *confirmed = gfe_rationals_residues(rows, rows + f->terms, &tally->result->rationals,
                                            f->fractions, f->terms, image->field.p) &&
                     !spread(tally, rows + f->terms, NULL, &polys, i) &&
                     memcmp(rows, rows + f->terms, f->terms * sizeof *rows) == 0;
    }
done:
    gfe_free(rows);
    gfe_free(polys.monomials);
    return status;
}

static int by_decreasing_monomial(const void *a, const void *b, void *user) {
    const gfe_ring *ring = user;
    return gfe_monomial_compare(&ring->layout, gfe_ring_key(ring, *(const uint32_t *)b),
                                gfe_ring_key(ring, *(const uint32_t *)a));
}

/* Only a wrong image can have brought in a term whose fraction is 0. */
static gfe_status append(gfe_tally *tally, gfe_tallied *f) {
    gfe_ideal *result = tally->result;
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(tally->ring.ctx, result, &at, f->terms));
    for (size_t t = 0; t < f->terms; t++)
        tally->places[f->monomials[t]] = t;
    if (f->is_merged)
        qsort_r(f->monomials, f->terms, sizeof *f->monomials, by_decreasing_monomial, &tally->ring);
    for (size_t t = 0; t < f->terms; t++) {
        result->monomials[at] = f->monomials[t];
        result->coefficients[at] = f->fractions[tally->places[f->monomials[t]]];
        at += result->coefficients[at] != 0;
    }
    result->term_offsets[result->size] = at;
    return GFE_OK;
}

gfe_status gfe_tally_deliver(gfe_tally *tally, gfe_ideal **result) {
    for (size_t i = 0; i < tally->size; i++)
        GFE_CHECK(append(tally, &tally->polynomials[i]));
    /* The ring borrows the weights of this order, which the export would replace. */
    const gfe_order order = tally->result->order;
    tally->result->order = (gfe_order){0};
    const gfe_status status = gfe_ring_export(&tally->ring, tally->result);
    gfe_order_clear(&tally->result->order);
    tally->result->order = order;
    GFE_CHECK(status);
    *result = tally->result;
    tally->result = NULL;
    return GFE_OK;
}
