#include <string.h>

#include "device/sparse/rows.h"
#include "f4/modules/encoding.h"
#include "host/memory.h"

typedef struct decoder {
    gfe_context *ctx;
    const gfe_encoding *encoding;
    const gfe_ideal *encoded;
    gfe_decoding what;
    size_t length;
    gfe_ideal *entries;
    uint32_t *positions, *monomials; /* of each encoded monomial; GFE_NONE until it has been met */
    gfe_power *powers;
    size_t *places; /* for each entry of the vector in hand: its terms, then where the next goes */
} decoder;

static size_t count_own(const decoder *d, const gfe_power *powers, size_t count) {
    while (count && powers[count - 1].variable >= d->entries->variable_count)
        count--;
    return count;
}

static size_t position_of(const decoder *d, const gfe_power *powers, size_t count) {
    const size_t own = d->entries->variable_count;
    size_t position = 0;
    for (size_t digit = 1, k = 0; digit <= d->encoding->order.positions.digits; digit++) {
        while (k < count && powers[k].variable < own + 2 * digit)
            k++;
        position = position * GFE_POSITION_BASE +
                   (k < count && powers[k].variable == own + 2 * digit ? powers[k].exponent : 0);
    }
    return position;
}

static gfe_status decode_monomial(decoder *d, uint32_t monomial) {
    size_t count = 0;
    size_t label_count = 0;
    const gfe_power *powers = gfe_ideal_powers(d->encoded, &count, monomial);
    const gfe_power *label = NULL;
    const size_t own = count_own(d, powers, count);
    size_t position = position_of(d, powers + own, count - own);
    if (d->what == GFE_DECODE_COMBINATIONS) {
        const gfe_ideal *labelled = d->encoding->encoded;
        if (position < d->encoding->generators->length)
            return GFE_FAIL(d->ctx, GFE_ERROR_DEVICE, "a member of the module did not reduce to 0");
        position = d->encoding->labelled[position - d->encoding->generators->length];
        label = gfe_ideal_powers(labelled, &label_count,
                                 labelled->monomials[labelled->term_offsets[position + 1] - 1]);
    }
    size_t kept = 0;
    for (size_t k = 0, taken = 0; k < own; k++) {
        d->powers[kept] = powers[k];
        if (taken < label_count && label[taken].variable == powers[k].variable)
            d->powers[kept].exponent -= label[taken++].exponent;
        kept += d->powers[kept].exponent != 0;
    }
    d->positions[monomial] = (uint32_t)position;
    return gfe_ideal_add_monomial(d->ctx, d->entries, &d->monomials[monomial], d->powers, kept);
}

/* Deals the terms out to the entries. */
static gfe_status decode_vector(decoder *d, size_t i) {
    const gfe_ideal *encoded = d->encoded;
    gfe_ideal *entries = d->entries;
    const size_t first = encoded->term_offsets[i];
    const size_t end = encoded->term_offsets[i + 1];
    GFE_CHECK(gfe_poll(d->ctx));
    memset(d->places, 0, d->length * sizeof *d->places);
    for (size_t t = first; t < end; t++) {
        if (d->positions[encoded->monomials[t]] == GFE_NONE)
            GFE_CHECK(decode_monomial(d, encoded->monomials[t]));
        d->places[d->positions[encoded->monomials[t]]]++;
    }
    size_t at = entries->term_offsets[entries->size];
    for (size_t j = 0; j < d->length; j++) {
        const size_t terms = d->places[j];
        d->places[j] = at;
        entries->term_offsets[++entries->size] = at += terms;
    }
    for (size_t t = first; t < end; t++) {
        const size_t place = d->places[d->positions[encoded->monomials[t]]]++;
        entries->monomials[place] = d->monomials[encoded->monomials[t]];
        entries->coefficients[place] = encoded->coefficients[t];
    }
    return GFE_OK;
}

gfe_status gfe_decode_vectors(gfe_context *ctx, gfe_module **module, const gfe_encoding *encoding,
                              const gfe_ideal *encoded, gfe_decoding what) {
    gfe_status status = GFE_OK;
    const gfe_module *generators = encoding->generators;
    const size_t own = generators->entries->variable_count;
    const size_t terms = encoded->term_offsets[encoded->size];
    decoder d = {ctx, encoding, encoded, what,
                 .length = what == GFE_DECODE_COMBINATIONS ? generators->size : generators->length};
    *module = NULL;
    GFE_TRY(gfe_ideal_new_like(ctx, &d.entries, generators->entries));
    GFE_TRY(gfe_order_copy(ctx, &d.entries->order, encoding->base, own));
    GFE_TRY(GFE_RESERVE(ctx, d.entries->term_offsets, encoded->size * d.length + 1));
    GFE_TRY(GFE_RESERVE(ctx, d.entries->monomials, terms));
    GFE_TRY(GFE_RESERVE(ctx, d.entries->coefficients, terms));
    GFE_TRY(gfe_indices_new(ctx, &d.positions, encoded->monomial_count));
    GFE_TRY(GFE_NEW(ctx, d.monomials, encoded->monomial_count));
    GFE_TRY(GFE_NEW(ctx, d.powers, own));
    GFE_TRY(GFE_NEW(ctx, d.places, d.length));
    for (size_t i = 0; i < encoded->size; i++)
        GFE_TRY(decode_vector(&d, i));
    GFE_TRY(gfe_module_adopt(ctx, module, &d.entries, encoded->size, d.length));
done:
    gfe_ideal_free(d.entries);
    gfe_free(d.places);
    gfe_free(d.powers);
    gfe_free(d.monomials);
    gfe_free(d.positions);
    return status;
}
