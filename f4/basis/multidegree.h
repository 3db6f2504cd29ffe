/* The finest grading in which the generators of a module are homogeneous, folded into one residue.
 * Terms whose residues differ never meet in a reduction; equal ones may be an accident. */
#ifndef GFE_F4_BASIS_MULTIDEGREE_H
#define GFE_F4_BASIS_MULTIDEGREE_H

#include "f4/monomial/ring.h"

GFE_BEGIN

/* A weight for each of the ring's variables and the one that homogenises. NULL, with GFE_OK, where
 * it would tell no more than the degree does, or the variables are very many. */
gfe_status gfe_multidegree_weights(const gfe_ring *ring, uint32_t **weights,
                                   const gfe_polys *generators);
/* It reads the exponents alone. */
uint32_t gfe_multidegree(const gfe_layout *layout, const uint32_t *weights, const uint64_t *m);

GFE_END

#endif
