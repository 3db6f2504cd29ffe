/* The rational univariate representation (Rouillier, 1999) of the zeros of an ideal over Q. A
 * linear form t takes a different value at each of them. Those values are the roots of a
 * square-free polynomial f, and coordinate i is g_i(t) / f'(t). */
#ifndef GFE_F4_SOLVE_RATIONAL_REPRESENTATION_H
#define GFE_F4_SOLVE_RATIONAL_REPRESENTATION_H

#include "f4/rational/lift.h"
#include "host/roots/polynomial.h"

typedef struct gfe_representation {
    size_t variables;
    int64_t *form;         /* the coefficients of t */
    bool is_variable;      /* t is the last variable */
    size_t degree;         /* of the ideal: the zeros with their multiplicities */
    gfe_zpoly f;           /* primitive, with a positive leading coefficient; 1 for no zeros */
    gfe_zpoly denominator; /* the multiple of f' that makes the g_i integral */
    gfe_zpoly *numerators; /* as long as the denominator */
} gfe_representation;

/* Refuses an ideal of positive dimension. Clear it after a failure too. */
gfe_status gfe_represent(gfe_context *ctx, gfe_representation *found, const gfe_ideal *ideal);
void gfe_representation_clear(gfe_representation *found);

/* The job for gfe_lift; `user` is the representation, with its form. The polynomials, in the first
 * variable T, are T^degree, the monic f, and the g_i. There are none if the form does not serve. */
gfe_modular_job gfe_represent_modulo;

/* Proves that the represented points are distinct zeros of the ideal, or fails. Unless the context
 * verifies or is exact, it leaves a proof that would be slow undone. */
gfe_status gfe_prove_representation(gfe_context *ctx, bool *proved, const gfe_representation *found,
                                    const gfe_ideal *ideal);

/* After that, proves that there are no others. Of multiple zeros it proves only the number with
 * multiplicity, and warns. The context must verify or be exact. */
gfe_status gfe_prove_complete(gfe_context *ctx, const gfe_representation *found,
                              const gfe_ideal *ideal);

#endif
