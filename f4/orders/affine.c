/* With h = 1, more terms of the tails are reducible. Reducing them there swells: the matrix follows
 * every term that might arise, to degrees far past those of the result. But the reduced element
 * that leads with m is m less the normal form of m h^k modulo the homogeneous basis, for any k that
 * is large enough, and that matrix stays within one degree. */
#include "f4/orders/affine.h"

#include <stdlib.h>

#include "f4/ideals/normal_form.h"
#include "f4/orders/rewrite.h"
#include "f4/reduced.h"
#include "host/memory.h"

typedef enum verdict {
    UNKNOWN,
    STANDARD,
    REDUCIBLE
} verdict;

typedef struct flattener {
    gfe_context *ctx;
    gfe_basis basis;
    gfe_divisors leads; /* of its elements, without h */
    uint8_t *verdicts;  /* on the ring's monomials, by those */
    size_t verdict_count;
    uint32_t *pending; /* the leading monomials whose tails are still to be found */
    size_t pending_count;
    gfe_ideal *finished; /* over the ring's numbers */
} flattener;

/* Gives a monomial the power of h that brings it to a degree, or with 0 none. */
static gfe_status raise_to(gfe_ring *ring, uint32_t *monomial, uint64_t degree) {
    const uint32_t h = (uint32_t)ring->layout.variables - 1;
    size_t count = gfe_monomial_unpack(&ring->layout, ring->powers, gfe_ring_key(ring, *monomial));
    count -= count && ring->powers[count - 1].variable == h;
    const uint64_t own = gfe_weighted_degree(ring->powers, count, NULL);
    if (degree > own + GFE_MAX_EXPONENT)
        return GFE_FAIL(ring->ctx, GFE_ERROR_LIMIT,
                        "homogenising needs a degree past the limit of 2^31");
    if (degree > own)
        ring->powers[count++] = (gfe_power){h, (uint32_t)(degree - own)};
    return gfe_ring_add_powers(ring, monomial, ring->powers, count);
}

static bool is_other(const void *user, uint32_t place) {
    return place != *(const uint32_t *)user;
}

/* Whether a leading monomial without h divides m, that of one element excepted. */
static bool has_divisor(const flattener *f, uint32_t m, uint32_t except) {
    const gfe_ring *ring = &f->basis.ring;
    return gfe_divisors_find(&f->leads, &ring->table, &ring->layout, gfe_ring_key(ring, m), 0,
                             is_other, &except) != GFE_NONE;
}

/* The polynomial is finished if its tail is standard, and else pending. */
static gfe_status offer(flattener *f, uint32_t lead, gfe_view tail, const uint32_t *monomials) {
    const gfe_field *field = &f->basis.field;
    GFE_CHECK(gfe_poll(f->ctx));
    GFE_CHECK(GFE_RESERVE(f->ctx, f->verdicts, f->basis.ring.table.count));
    while (f->verdict_count < f->basis.ring.table.count)
        f->verdicts[f->verdict_count++] = UNKNOWN;
    for (size_t j = 0; j < tail.cols; j++) {
        uint8_t *known = &f->verdicts[monomials[j]];
        if (*known == UNKNOWN)
            *known = has_divisor(f, monomials[j], GFE_NONE) ? REDUCIBLE : STANDARD;
        if (*known == REDUCIBLE && gfe_load(field, tail.data, j)) {
            f->pending[f->pending_count++] = lead;
            return GFE_OK;
        }
    }
    return gfe_append_row(f->ctx, f->finished, field, lead, tail, monomials);
}

static gfe_status offer_minimal_elements(flattener *f, bool leading) {
    gfe_basis *basis = &f->basis;
    GFE_CHECK(GFE_NEW(f->ctx, f->leads.numbers, basis->size));
    GFE_CHECK(GFE_NEW(f->ctx, f->pending, basis->size));
    for (; f->leads.count < basis->size; f->leads.count++) {
        f->leads.numbers[f->leads.count] = basis->elements[f->leads.count].lead;
        GFE_CHECK(raise_to(&basis->ring, &f->leads.numbers[f->leads.count], 0));
    }
    GFE_CHECK(gfe_divisors_build(f->ctx, &f->leads, &basis->ring.table, &basis->ring.layout));
    for (uint32_t i = 0; i < basis->size; i++) {
        const gfe_element *element = &basis->elements[i];
        const gfe_family *family = basis->families[element->family];
        gfe_view tail = gfe_view_rows(family->block.tails, element->row, 1);
        tail.cols = leading ? 0 : tail.cols;
        if (!has_divisor(f, element->lead, i))
            GFE_CHECK(offer(f, element->lead, tail, family->support));
    }
    return GFE_OK;
}

/* The forms come in order, so the list is rewritten behind the one in hand. */
static gfe_status offer_form(void *user, size_t index, gfe_view row, const uint32_t *monomials) {
    flattener *f = user;
    return offer(f, f->pending[index], row, monomials);
}

static uint64_t degree_of(const gfe_basis *basis, uint32_t monomial) {
    return gfe_monomial_degree(&basis->ring.layout, gfe_ring_key(&basis->ring, monomial));
}

/* Tries the pending monomials in a degree a little past the highest of theirs. */
static gfe_status try_higher_degree(flattener *f) {
    gfe_status status = GFE_OK;
    const size_t count = f->pending_count;
    size_t *offsets = NULL;
    uint64_t *coefficients = NULL;
    uint64_t degree = 0;
    GFE_TRY(GFE_NEW_ZEROED(f->ctx, offsets, count + 1));
    GFE_TRY(GFE_NEW(f->ctx, coefficients, count));
    for (size_t i = 0; i < count; i++)
        degree = gfe_max(degree, degree_of(&f->basis, f->pending[i]));
    for (size_t i = 0; i < count; i++) {
        GFE_TRY(raise_to(&f->basis.ring, &f->pending[i], degree + degree / 8 + 1));
        coefficients[i] = gfe_neg(&f->basis.field, 1);
        offsets[i + 1] = i + 1;
    }
    f->pending_count = 0;
    GFE_TRY(gfe_normal_forms(&f->basis, offer_form, f,
                             &(gfe_polys){count, offsets, coefficients, f->pending}));
done:
    gfe_free(coefficients);
    gfe_free(offsets);
    return status;
}

static int by_degree(const void *a, const void *b, void *user) {
    const gfe_basis *basis = user;
    const uint64_t x = degree_of(basis, basis->elements[*(const uint32_t *)a].lead);
    const uint64_t y = degree_of(basis, basis->elements[*(const uint32_t *)b].lead);
    return x == y ? gfe_compare_indices(a, b) : x < y ? -1 : 1;
}

gfe_status gfe_affine_elements(gfe_context *ctx, gfe_ideal **affine, const gfe_ideal *projective,
                               gfe_f4_settings settings) {
    gfe_status status = GFE_OK;
    flattener f = {.ctx = ctx};
    const gfe_field field = gfe_coefficient_field(projective);
    *affine = NULL;
    GFE_TRY(gfe_ideal_new_like(ctx, &f.finished, projective));
    GFE_TRY(gfe_basis_from_ideal(ctx, &f.basis, &field, projective, settings.order));
    /* As in F4, the elements of low degree are the best reducers. */
    qsort_r(f.basis.active, f.basis.active_count, sizeof *f.basis.active, by_degree, &f.basis);
    GFE_TRY(gfe_basis_index(&f.basis));
    GFE_TRY(offer_minimal_elements(&f, settings.leading));
    while (f.pending_count)
        GFE_TRY(try_higher_degree(&f));
    GFE_TRY(gfe_ring_export(&f.basis.ring, f.finished));
    GFE_TRY(
        gfe_rewrite(ctx, affine, projective->variable_count - 1, f.finished, (gfe_rewriting){0}));
done:
    gfe_ideal_free(f.finished);
    gfe_free(f.pending);
    gfe_free(f.verdicts);
    gfe_divisors_clear(&f.leads);
    gfe_basis_clear(&f.basis);
    return status;
}
