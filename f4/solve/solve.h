#ifndef GFE_F4_SOLVE_SOLVE_H
#define GFE_F4_SOLVE_SOLVE_H

#include "f4/solve/search.h"

/* Adds the points of an ideal whose coordinates lie in its field. */
gfe_status gfe_find_points(gfe_harvest *harvest, const gfe_ideal *ideal);

/* The same functions on the field, with every exponent below q; so field equations become 0. */
gfe_status gfe_lower_exponents(gfe_context *ctx, gfe_ideal **lowered, const gfe_ideal *ideal);

#endif
