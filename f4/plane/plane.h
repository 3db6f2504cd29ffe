/* Groebner bases in one or two variables, in quasi-linear time where one variable's degree is or
 * becomes small. */
#ifndef GFE_F4_PLANE_PLANE_H
#define GFE_F4_PLANE_PLANE_H

#include "f4/f4.h"

GFE_BEGIN

/* The reduced basis, verified if the context asks for that. It is NULL, with GFE_OK, if the ideal
 * has another shape or, unless `always`, if its degrees are too low for the route to gain. */
gfe_status gfe_plane_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                           gfe_f4_settings settings, bool always);

GFE_END

#endif
