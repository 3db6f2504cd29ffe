#ifndef GFE_F4_IDEALS_VERIFY_H
#define GFE_F4_IDEALS_VERIFY_H

#include "host/ideal/ideal.h"

GFE_BEGIN

/* GFE_ERROR_DEVICE unless `basis` is a reduced Groebner basis of an ideal that holds `generators`.
 * That it holds no more is not checked: its elements were made as combinations of them. */
gfe_status gfe_verify_groebner(gfe_context *ctx, const gfe_ideal *basis,
                               const gfe_ideal *generators);

GFE_END

#endif
