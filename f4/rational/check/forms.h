/* Normal forms over Q, in integer arithmetic and with no primes: the checker of lifted results.
 *
 * Each monomial has a fixed reducer, so its normal form is found once, from those of lesser ones.
 * An exact context keeps whole normal forms. Any other keeps one number of each, with a random
 * 64-bit value for every standard monomial; a form that is not zero then passes for zero with
 * probability at most 2^-64. */
#ifndef GFE_F4_RATIONAL_CHECK_FORMS_H
#define GFE_F4_RATIONAL_CHECK_FORMS_H

#include "host/ideal/ideal.h"

GFE_BEGIN

/* Whether all the polynomials reduce to zero by the monic `divisors`, whose terms decrease in their
 * order; and, with `pairs`, the divisors' S-polynomials too. A polynomial may repeat a monomial. */
gfe_status gfe_reduce_to_zero(gfe_context *ctx, bool *all, const gfe_ideal *divisors,
                              const gfe_ideal *polynomials, bool pairs);

/* Whether no term of the polynomials is a multiple of a divisor's leading monomial. */
gfe_status gfe_are_reduced(gfe_context *ctx, bool *all, const gfe_ideal *divisors,
                           const gfe_ideal *polynomials);

/* The first terms of polynomials, none of them zero, as monomials over F_2. */
gfe_status gfe_first_monomials(gfe_context *ctx, gfe_ideal **monomials, const gfe_ideal *ideal);

GFE_END

#endif
