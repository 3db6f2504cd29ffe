/* The monomials that a computation keeps, and their passage to and from a gfe_ideal. */
#ifndef GFE_F4_MONOMIAL_RING_H
#define GFE_F4_MONOMIAL_RING_H

#include "f4/monomial/table.h"

GFE_BEGIN

/* A monomial keeps its number for good, while its words change when the layout is widened. No
 * exponent in the table is past GFE_MAX_EXPONENT. */
typedef struct gfe_ring {
    gfe_context *ctx;
    gfe_layout layout;
    gfe_table table;
    uint64_t *scratch; /* one monomial */
    gfe_power *powers; /* one for each variable */
} gfe_ring;

/* Clear it after a failure too. */
gfe_status gfe_ring_init(gfe_context *ctx, gfe_ring *ring, gfe_order order, size_t variables);
void gfe_ring_clear(gfe_ring *ring);

/* Doubles the width of the fields. */
gfe_status gfe_ring_widen(gfe_ring *ring);

/* Each finds or adds a monomial. The last two may widen the layout. */
gfe_status gfe_ring_add(gfe_ring *ring, uint32_t *number, const uint64_t *m);
gfe_status gfe_ring_add_powers(gfe_ring *ring, uint32_t *number, const gfe_power *powers,
                               size_t count);
gfe_status gfe_ring_multiply(gfe_ring *ring, uint32_t *product, uint32_t a, uint32_t b);

static inline const uint64_t *gfe_ring_key(const gfe_ring *ring, size_t number) {
    return gfe_table_key(&ring->table, number);
}

/* Polynomials over a ring's monomials. Offsets and coefficients are those of an ideal. */
typedef struct gfe_polys {
    size_t size;
    const size_t *offsets;
    const uint64_t *coefficients;
    uint32_t *monomials; /* its own, for gfe_free */
} gfe_polys;

gfe_status gfe_ring_import(gfe_ring *ring, gfe_polys *polys, const gfe_ideal *ideal);
/* The place among all terms of the leading one of polynomial i, which must not be zero. */
size_t gfe_polys_leading(const gfe_polys *polys, const gfe_ring *ring, size_t i);

/* Turns the ring's numbers, with which an ideal's terms have been filled, into its own. */
gfe_status gfe_ring_export(gfe_ring *ring, gfe_ideal *ideal);

GFE_END

#endif
