/* Checks over Q of what a lift has found. Each fails with GFE_ERROR_DEVICE. In an exact context
 * they are proofs, and in any other a wrong result passes with probability at most 2^-64. */
#ifndef GFE_F4_RATIONAL_CHECK_PROOF_H
#define GFE_F4_RATIONAL_CHECK_PROOF_H

#include "host/ideal/ideal.h"

GFE_BEGIN

/* That `basis` is the reduced Groebner basis of `ideal`. It must be whole, and have the monomials
 * of a reduced basis that was computed from the ideal's image at some prime. */
gfe_status gfe_prove_basis(gfe_context *ctx, const gfe_ideal *basis, const gfe_ideal *ideal);

/* Only that it is a Groebner basis of an ideal that holds the generators. */
gfe_status gfe_prove_groebner(gfe_context *ctx, const gfe_ideal *basis, const gfe_ideal *ideal);

/* That these are the normal forms of the polynomials by a Groebner basis. */
gfe_status gfe_prove_forms(gfe_context *ctx, const gfe_ideal *forms, const gfe_ideal *basis,
                           const gfe_ideal *polynomials);

/* gfe_gb by a lift alone, whose result the caller may promise to prove. */
gfe_status gfe_lift_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                          const gfe_gb_options *options, bool proved);

GFE_END

#endif
