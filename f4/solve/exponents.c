#include "f4/monomial/ring.h"
#include "f4/solve/solve.h"
#include "host/memory.h"

static gfe_status lower_monomial(gfe_ring *ring, uint32_t *number, const gfe_ideal *ideal,
                                 uint32_t monomial) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, monomial);
    for (size_t i = 0; i < count; i++)
        ring->powers[i] = (gfe_power){
            powers[i].variable, (uint32_t)((powers[i].exponent - 1) % (ideal->field.q - 1) + 1)};
    return gfe_ring_add_powers(ring, number, ring->powers, count);
}

/* `sums` has a zero for each monomial of the ring, before and after. */
static gfe_status add_merged(gfe_context *ctx, gfe_ideal *lowered, const gfe_ideal *ideal, size_t i,
                             const uint32_t *numbers, uint64_t *sums) {
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, lowered, &at, gfe_ideal_terms(ideal, i)));
    for (size_t t = ideal->term_offsets[i]; t < ideal->term_offsets[i + 1]; t++) {
        uint64_t *sum = &sums[numbers[ideal->monomials[t]]];
        *sum = gfe_add(&ideal->field, *sum, ideal->coefficients[t]);
    }
    for (size_t t = ideal->term_offsets[i]; t < ideal->term_offsets[i + 1]; t++) {
        const uint32_t number = numbers[ideal->monomials[t]];
        if (!sums[number])
            continue;
        lowered->monomials[at] = number;
        lowered->coefficients[at++] = sums[number];
        sums[number] = 0;
    }
    lowered->term_offsets[lowered->size] = at;
    return GFE_OK;
}

gfe_status gfe_lower_exponents(gfe_context *ctx, gfe_ideal **lowered, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_ring ring = {0};
    uint32_t *numbers = NULL;
    uint64_t *sums = NULL;
    GFE_TRY(gfe_ideal_new_like(ctx, lowered, ideal));
    GFE_TRY(gfe_ring_init(ctx, &ring, (gfe_order){.kind = GFE_ORDER_LEX}, ideal->variable_count));
    GFE_TRY(GFE_NEW(ctx, numbers, ideal->monomial_count));
    for (uint32_t m = 0; m < ideal->monomial_count; m++)
        GFE_TRY(lower_monomial(&ring, &numbers[m], ideal, m));
    GFE_TRY(GFE_NEW_ZEROED(ctx, sums, ring.table.count));
    for (size_t i = 0; i < ideal->size; i++)
        GFE_TRY(add_merged(ctx, *lowered, ideal, i, numbers, sums));
    GFE_TRY(gfe_ring_export(&ring, *lowered));
    gfe_order_clear(&(*lowered)->order); /* the terms are not sorted */
done:
    gfe_free(sums);
    gfe_free(numbers);
    gfe_ring_clear(&ring);
    return gfe_ideal_deliver(lowered, status);
}
