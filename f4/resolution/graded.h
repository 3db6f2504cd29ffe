/* Homogeneous ideals. Every variable has degree 1. */
#ifndef GFE_F4_RESOLUTION_GRADED_H
#define GFE_F4_RESOLUTION_GRADED_H

#include "host/ideal/ideal.h"

GFE_BEGIN

/* The reduced basis in grevlex, of which with `leading` the tails may be missing. An ideal that is
 * not homogeneous, whatever its generators, is refused as input for `purpose`. */
gfe_status gfe_graded_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                            bool leading, const char *purpose);

bool gfe_has_homogeneous_generators(const gfe_ideal *ideal);
/* The greatest degree of a term. */
uint64_t gfe_top_degree(const gfe_ideal *ideal);

GFE_END

#endif
