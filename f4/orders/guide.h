/* What is known beforehand about a run of F4 on homogeneous generators. */
#ifndef GFE_F4_ORDERS_GUIDE_H
#define GFE_F4_ORDERS_GUIDE_H

#include "f4/basis/pairs.h"

GFE_BEGIN

typedef struct gfe_guide {
    const uint32_t *grading; /* the weights in which they are homogeneous; NULL for all 1 */
    /* The first so many variables stand for the basis of a free module. Each term has one of them,
     * and the run stays in the module. */
    uint32_t positions;
    /* The first terms of its polynomials are the minimal generators of an ideal or module that has
     * the same Hilbert series. */
    const gfe_ideal *model;
    /* Elements whose leading monomials have one of the first so many variables are left out. */
    uint32_t removed;
} gfe_guide;

/* The state of a guided run. Starts zeroed. */
typedef struct gfe_course {
    size_t graded;   /* the waiting pairs that have their degree in the grading */
    bool blind;      /* the series is too dear */
    uint32_t *leads; /* of the elements that have been counted */
    size_t counted;
    /* The numerator of their series less that of the model's, modulo 2^64. */
    uint64_t *excess;
    size_t length;
    size_t missing; /* elements in the degree selected, or 0 if that is not known */
} gfe_course;

/* As gfe_pairs_select, but by the grading, and passing over the degrees that are complete. */
gfe_status gfe_guide_select(const gfe_guide *guide, gfe_course *course, gfe_pairs *pairs,
                            gfe_basis *basis, const gfe_polys *generators);
/* After the last round. */
gfe_status gfe_guide_finish(const gfe_guide *guide, gfe_basis *basis);
void gfe_course_clear(gfe_course *course);

GFE_END

#endif
