/* A Schreyer frame: the leading terms of a free resolution, which follow from those of a Groebner
 * basis alone (La Scala and Stillman, "Strategies for computing minimal free resolutions").
 *
 * It resolves S/I over the polynomial ring S, or the residue field over S/I. A cell of level i is a
 * generator of F_i. Its image leads with a monomial times its parent, a cell of level i - 1. Terms
 * compare as their images' leading terms do, and in a tie the later sibling is the greater. */
#ifndef GFE_F4_RESOLUTION_COMPLEX_FRAME_H
#define GFE_F4_RESOLUTION_COMPLEX_FRAME_H

#include "f4/monomial/divisors.h"
#include "f4/monomial/ring.h"
#include "f4/resolution/meter.h"
#include "f4/resolution/table.h"
#include "host/matrix/matrix.h"

GFE_BEGIN

typedef struct gfe_cell {
    uint32_t parent, monomial;
    uint32_t degree;
    uint32_t children, child_count; /* the first of them in the next level, and how many */
    uint32_t image;                 /* its row among the level's images, once that is known */
    uint64_t grade;                 /* see grading.h */
} gfe_cell;

/* Vectors of a free module: rows whose columns are components, with a monomial for each entry. */
typedef struct gfe_vectors {
    gfe_sparse terms;
    uint32_t *monomials;
} gfe_vectors;

typedef struct gfe_level {
    size_t size;
    gfe_cell *cells;
    gfe_vectors images; /* each starts with its leading term, whose coefficient is 1 */
} gfe_level;

typedef struct gfe_product {
    uint32_t a, b, product;
} gfe_product;

typedef struct gfe_frame {
    gfe_context *ctx;
    const gfe_ideal *ideal; /* a reduced basis in grevlex, homogeneous, and not the unit ideal */
    gfe_field field;
    bool over_quotient;
    gfe_meter *meter;      /* or NULL */
    gfe_ring ring;         /* its monomial 0 is 1 */
    gfe_product *products; /* a cache */
    uint64_t *weights;     /* of the variables */
    gfe_vectors basis;     /* in the order of siblings */
    gfe_divisors leads;    /* of those */

    gfe_level *levels;
    size_t level_count; /* none is empty */
} gfe_frame;

typedef struct gfe_frame_extent {
    bool over_quotient;
    size_t columns;
    uint64_t degree; /* past which cells are left out */
} gfe_frame_extent;

/* The frame that determines the first `columns` modules of the minimal resolution: it has one more
 * level, in the degrees of the one before. Clear it after a failure too. */
gfe_status gfe_frame_build(gfe_context *ctx, gfe_frame *frame, const gfe_ideal *basis,
                           gfe_frame_extent extent, gfe_meter *meter);
void gfe_frame_clear(gfe_frame *frame);
void gfe_level_clear(gfe_level *level);

/* Counts the cells. Clear the table after a failure too. */
gfe_status gfe_frame_table(const gfe_frame *frame, gfe_betti_table *table);

/* The first element of the basis whose leading monomial divides a monomial, or GFE_NONE. */
uint32_t gfe_frame_reducer(const gfe_frame *frame, const uint64_t *monomial);

enum {
    GFE_PRODUCT_CACHE_BITS = 15
};

static inline gfe_status gfe_frame_multiply(gfe_frame *frame, uint32_t *product, uint32_t a,
                                            uint32_t b) {
    gfe_product *known =
        &frame->products[((a * UINT32_C(0x9e3779b1) >> 16) + b) % (1 << GFE_PRODUCT_CACHE_BITS)];
    if (known->a != a || known->b != b) {
        GFE_CHECK(gfe_ring_multiply(&frame->ring, product, a, b));
        *known = (gfe_product){a, b, *product};
    }
    *product = known->product;
    return GFE_OK;
}

/* b must divide a. */
gfe_status gfe_frame_divide(gfe_frame *frame, uint32_t *quotient, uint32_t a, uint32_t b);

/* Appends an empty vector, with room for `room` terms. */
gfe_status gfe_vectors_open(const gfe_frame *frame, gfe_vectors *vectors, size_t room);
/* Appends a term, which is not 0, to the last vector. */
void gfe_vectors_push(const gfe_frame *frame, gfe_vectors *vectors, uint64_t key, uint64_t value);
void gfe_vectors_clear(gfe_vectors *vectors);

GFE_END

#endif
