#include "f4/rational/lift.h"

#include <string.h>

#include "host/memory.h"

static gfe_status copy_terms(gfe_context *ctx, gfe_ideal *image, const gfe_ideal *ideal) {
    for (uint32_t m = 0; m < ideal->monomial_count; m++) {
        size_t count = 0;
        uint32_t same = 0;
        const gfe_power *powers = gfe_ideal_powers(ideal, &count, m);
        GFE_CHECK(gfe_ideal_add_monomial(ctx, image, &same, powers, count));
    }
    for (size_t i = 0; i < ideal->size; i++) {
        size_t first = 0;
        const size_t terms = gfe_ideal_terms(ideal, i);
        GFE_CHECK(gfe_ideal_add_polynomial(ctx, image, &first, terms));
        if (terms)
            memcpy(image->monomials + first, ideal->monomials + first, terms * sizeof(uint32_t));
    }
    image->is_basis = ideal->is_basis;
    image->is_leading = ideal->is_leading;
    return gfe_order_copy(ctx, &image->order, ideal->order, ideal->variable_count);
}

gfe_status gfe_ideal_image(gfe_context *ctx, gfe_ideal **image, const gfe_ideal *ideal,
                           uint64_t p) {
    gfe_status status = GFE_OK;
    const size_t terms = ideal->term_offsets[ideal->size];
    uint64_t *scratch = NULL;
    bool whole = false;
    GFE_TRY(gfe_ideal_new_like(ctx, image, ideal));
    (*image)->field = gfe_prime_field(p);
    GFE_TRY(copy_terms(ctx, *image, ideal));
    GFE_TRY(GFE_NEW(ctx, scratch, terms));
    whole = gfe_rationals_residues((*image)->coefficients, scratch, &ideal->rationals,
                                   ideal->coefficients, terms, p);
    for (size_t t = 0; whole && t < terms; t++)
        whole = (*image)->coefficients[t] != 0;
done:
    gfe_free(scratch);
    if (!whole) {
        gfe_ideal_free(*image);
        *image = NULL;
    }
    return status;
}
