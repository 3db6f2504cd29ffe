/* Degrees for the positions of a free module, in which given vectors are homogeneous. */
#ifndef GFE_F4_MODULES_GRADING_H
#define GFE_F4_MODULES_GRADING_H

#include "host/ideal/module.h"

GFE_BEGIN

typedef struct gfe_module_grading {
    const uint32_t *weights; /* of the variables, borrowed; NULL for all 1 */
    /* They give the highest terms of a vector's entries one degree. If none can, they are 0. */
    uint64_t *shifts;
    bool is_homogeneous;
} gfe_module_grading;

/* Free the shifts, after a failure too. */
gfe_status gfe_shifts_find(gfe_context *ctx, gfe_module_grading *grading, const gfe_module *module,
                           const uint32_t *weights);

/* Of a term of the entries, without its shift. */
uint64_t gfe_term_degree(const gfe_module_grading *grading, const gfe_ideal *entries, size_t term);
/* The highest among its terms, with their shifts, which may be NULL; 0 for the zero vector. */
uint64_t gfe_vector_degree(const gfe_module_grading *grading, const gfe_module *module,
                           size_t vector);

GFE_END

#endif
