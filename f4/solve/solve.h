#ifndef GFE_F4_SOLVE_SOLVE_H
#define GFE_F4_SOLVE_SOLVE_H

#include "f4/solve/search.h"

/* Adds the points of an ideal whose coordinates lie in its field. */
gfe_status gfe_find_points(gfe_harvest *harvest, const gfe_ideal *ideal);

#endif
