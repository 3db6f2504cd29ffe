/* Copies polynomials from one ring to another. */
#ifndef GFE_F4_ORDERS_REWRITE_H
#define GFE_F4_ORDERS_REWRITE_H

#include "host/ideal/ideal.h"

GFE_BEGIN

/* A variable of the new ring, or with GFE_NONE the constant 1, times 1, -1 or 0. */
typedef struct gfe_unit_term {
    int sign;
    uint32_t variable;
} gfe_unit_term;

/* Each polynomial f becomes addend + factor * f, with its terms in that order. The variables of
 * these two must not occur in f. */
typedef struct gfe_rewriting {
    /* Variable v becomes places[v], or without places v + shift. It becomes 1 if the new ring has
     * no such variable; that must leave the monomials of a polynomial distinct. */
    const uint32_t *places;
    int shift;
    /* Powers of the new ring's last variable raise all terms of f to its degree. */
    bool homogenise;
    const uint32_t *weights; /* of the new variables; NULL for all 1 */
    gfe_unit_term factor[2]; /* a sum; 1 if it is left out */
    gfe_unit_term addend;
} gfe_rewriting;

/* No polynomials yet, in variables that have no names, and so clash with none. */
gfe_status gfe_ideal_new_nameless(gfe_context *ctx, gfe_ideal **ideal, const gfe_field *field,
                                  size_t variables);

/* Appends the polynomials from `first` to `end` - 1. */
gfe_status gfe_rewrite_some(gfe_context *ctx, gfe_ideal *to, const gfe_ideal *from, size_t first,
                            size_t end, gfe_rewriting how);
/* All of them, as a new ideal in nameless variables. */
gfe_status gfe_rewrite(gfe_context *ctx, gfe_ideal **to, size_t variables, const gfe_ideal *from,
                       gfe_rewriting how);

/* With all weights 1. */
bool gfe_ideal_is_homogeneous(const gfe_ideal *ideal);

/* NULL stands for weights that are all 1. */
static inline uint64_t gfe_weighted_degree(const gfe_power *powers, size_t count,
                                           const uint32_t *weights) {
    uint64_t degree = 0;
    for (size_t i = 0; i < count; i++)
        degree += (uint64_t)powers[i].exponent * (weights ? weights[powers[i].variable] : 1);
    return degree;
}

GFE_END

#endif
