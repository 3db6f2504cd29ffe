/* The rational and the real roots of a square-free polynomial over the integers. */
#ifndef GFE_HOST_ROOTS_ROOTS_H
#define GFE_HOST_ROOTS_ROOTS_H

#include "host/roots/polynomial.h"

GFE_BEGIN

/* Divides a primitive polynomial by its linear factors, and adds their roots, in no order, to a
 * pool. `roots` has room for as many indices as the degree. */
gfe_status gfe_remove_rational_roots(gfe_context *ctx, gfe_rationals *pool, uint64_t *roots,
                                     size_t *count, gfe_zpoly *f);

/* The only root between low 2^exponent and (low + 1) 2^exponent. */
typedef struct gfe_real_root {
    mpz_t low;
    long exponent;
    size_t guard; /* the bits that an evaluation near it was found to lose */
    size_t step;  /* the bits that the next step of refinement tries to gain */
} gfe_real_root;

typedef struct gfe_real_roots {
    gfe_real_root *roots;
    size_t count;
} gfe_real_roots;

/* Here and below, f has no rational root, so its sign at an end of an interval is never 0. The
 * roots come in no order. Clear them after a failure too. */
gfe_status gfe_isolate_roots(gfe_context *ctx, gfe_real_roots *found, const gfe_zpoly *f);
void gfe_real_roots_clear(gfe_real_roots *found);

/* Narrows the interval until its exponent is at most the given one. */
gfe_status gfe_refine_root(gfe_context *ctx, gfe_real_root *root, const gfe_zpoly *f,
                           long exponent);

GFE_END

#endif
