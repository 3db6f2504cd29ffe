#include "f4/monomial/ring.h"

#include "device/sparse/rows.h"
#include "host/memory.h"

static gfe_status start(gfe_context *ctx, gfe_ring *ring, gfe_order order, size_t variables,
                        unsigned width) {
    *ring = (gfe_ring){.ctx = ctx};
    GFE_CHECK(gfe_layout_init(ctx, &ring->layout, order, variables, width));
    GFE_CHECK(gfe_table_init(ctx, &ring->table, ring->layout.words));
    GFE_CHECK(GFE_NEW(ctx, ring->scratch, ring->layout.words));
    return GFE_NEW(ctx, ring->powers, variables);
}

gfe_status gfe_ring_init(gfe_context *ctx, gfe_ring *ring, gfe_order order, size_t variables) {
    /* The widest fields that need no more words than the narrowest. */
    const size_t fields = variables + 2;
    return start(ctx, ring, order, variables, fields <= 4 ? 16 : 8);
}

void gfe_ring_clear(gfe_ring *ring) {
    gfe_layout_clear(&ring->layout);
    gfe_table_clear(&ring->table);
    gfe_free(ring->scratch);
    gfe_free(ring->powers);
    *ring = (gfe_ring){0};
}

static gfe_status refuse_exponent(gfe_context *ctx) {
    return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                    "the computation needs an exponent past the limit of 2^31");
}

gfe_status gfe_ring_widen(gfe_ring *ring) {
    const gfe_layout *narrow = &ring->layout;
    if (narrow->width == 64)
        return refuse_exponent(ring->ctx);
    gfe_status status = GFE_OK;
    gfe_ring other;
    GFE_TRY(start(ring->ctx, &other, narrow->order, narrow->variables, 2 * narrow->width));
    for (size_t i = 0; i < ring->table.count; i++) {
        uint32_t number = 0;
        gfe_monomial_widen(&other.layout, other.scratch, narrow, gfe_ring_key(ring, i));
        GFE_TRY(gfe_table_add(ring->ctx, &other.table, &number, other.scratch));
    }
    /* The powers stay where they are, as a caller may be in the middle of adding them. */
    gfe_ring wide = other;
    other = *ring;
    other.powers = wide.powers;
    wide.powers = ring->powers;
    *ring = wide;
done:
    gfe_ring_clear(&other);
    return status;
}

gfe_status gfe_ring_add(gfe_ring *ring, uint32_t *number, const uint64_t *m) {
    if (ring->layout.width == 64)
        GFE_EACH_POWER (power, &ring->layout, m)
            if (power.exponent > GFE_MAX_EXPONENT)
                return refuse_exponent(ring->ctx);
    return gfe_table_add(ring->ctx, &ring->table, number, m);
}

gfe_status gfe_ring_add_powers(gfe_ring *ring, uint32_t *number, const gfe_power *powers,
                               size_t count) {
    while (!gfe_monomial_pack(&ring->layout, ring->scratch, powers, count))
        GFE_CHECK(gfe_ring_widen(ring));
    return gfe_ring_add(ring, number, ring->scratch);
}

gfe_status gfe_ring_multiply(gfe_ring *ring, uint32_t *product, uint32_t a, uint32_t b) {
    while (!gfe_monomial_multiply(&ring->layout, ring->scratch, gfe_ring_key(ring, a),
                                  gfe_ring_key(ring, b)))
        GFE_CHECK(gfe_ring_widen(ring));
    return gfe_ring_add(ring, product, ring->scratch);
}

gfe_status gfe_ring_import(gfe_ring *ring, gfe_polys *polys, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    const size_t terms = ideal->term_offsets[ideal->size];
    uint32_t *numbers = NULL;
    *polys = (gfe_polys){ideal->size, ideal->term_offsets, ideal->coefficients, NULL};
    GFE_TRY(gfe_indices_new(ring->ctx, &numbers, ideal->monomial_count));
    GFE_TRY(GFE_NEW(ring->ctx, polys->monomials, terms));
    for (size_t t = 0; t < terms; t++) {
        uint32_t *number = &numbers[ideal->monomials[t]];
        if (*number == GFE_NONE) {
            size_t count = 0;
            const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[t]);
            GFE_TRY(gfe_ring_add_powers(ring, number, powers, count));
        }
        polys->monomials[t] = *number;
    }
done:
    gfe_free(numbers);
    return status;
}

size_t gfe_polys_leading(const gfe_polys *polys, const gfe_ring *ring, size_t i) {
    size_t lead = polys->offsets[i];
    for (size_t t = lead + 1; t < polys->offsets[i + 1]; t++)
        if (gfe_monomial_compare(&ring->layout, gfe_ring_key(ring, polys->monomials[t]),
                                 gfe_ring_key(ring, polys->monomials[lead])) > 0)
            lead = t;
    return lead;
}

gfe_status gfe_ring_export(gfe_ring *ring, gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    const size_t terms = ideal->term_offsets[ideal->size];
    uint32_t *numbers = NULL;
    GFE_TRY(gfe_indices_new(ring->ctx, &numbers, ring->table.count));
    for (size_t t = 0; t < terms; t++) {
        uint32_t *number = &numbers[ideal->monomials[t]];
        if (*number == GFE_NONE) {
            const size_t count = gfe_monomial_unpack(&ring->layout, ring->powers,
                                                     gfe_ring_key(ring, ideal->monomials[t]));
            GFE_TRY(gfe_ideal_add_monomial(ring->ctx, ideal, number, ring->powers, count));
        }
        ideal->monomials[t] = *number;
    }
    GFE_TRY(gfe_order_copy(ring->ctx, &ideal->order, ring->layout.order, ring->layout.variables));
done:
    gfe_free(numbers);
    return status;
}
