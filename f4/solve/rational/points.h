/* The solutions of a system over Q. */
#ifndef GFE_F4_SOLVE_RATIONAL_POINTS_H
#define GFE_F4_SOLVE_RATIONAL_POINTS_H

#include "f4/solve/rational/representation.h"
#include "f4/solve/solutions.h"
#include "host/roots/roots.h"

/* Fills solutions that have their field and their number of variables, with all but `count`. The
 * rational points are listed in any case. Without a precision, real ones are only counted. */
gfe_status gfe_solve_rational(gfe_context *ctx, gfe_solutions *solutions, const gfe_ideal *ideal,
                              size_t precision);

/* Gives the real solutions their boxes, from the rational points and the other roots of f. */
gfe_status gfe_find_boxes(gfe_context *ctx, gfe_solutions *solutions,
                          const gfe_representation *found, gfe_real_root *roots, size_t precision);

/* For qsort_r on lists of coordinates, with the solutions as its argument. */
int gfe_compare_rational_points(const void *a, const void *b, void *solutions);

#endif
