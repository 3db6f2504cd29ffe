#ifndef GFE_F4_ORDERS_AFFINE_H
#define GFE_F4_ORDERS_AFFINE_H

#include "f4/f4.h"

/* From the reduced basis of a homogeneous ideal, not 0, with the last variable h: the elements of
 * the reduced basis for h = 1, in any sequence and in nameless variables. */
gfe_status gfe_affine_elements(gfe_context *ctx, gfe_ideal **affine, const gfe_ideal *projective,
                               gfe_f4_settings settings);

#endif
