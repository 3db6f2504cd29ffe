/* The finest grading of an ideal, folded into one number.
 *
 * The variables get weights modulo a large prime for which each polynomial is homogeneous, and that
 * are otherwise arbitrary. Matrices fall apart into a block for each grade. Multidegrees that share
 * a grade by chance cost time alone. */
#ifndef GFE_F4_RESOLUTION_COMPLEX_GRADING_H
#define GFE_F4_RESOLUTION_COMPLEX_GRADING_H

#include "f4/monomial/ring.h"

GFE_BEGIN

/* Free the weights after a failure too. */
gfe_status gfe_grading_find(gfe_context *ctx, uint64_t **weights, const gfe_ideal *ideal);

/* The grade of a monomial times something of the grade `base`. */
uint64_t gfe_grade(const uint64_t *weights, const gfe_ring *ring, uint32_t monomial, uint64_t base);

GFE_END

#endif
