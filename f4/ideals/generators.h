/* Lists of minimal generators of a monomial ideal, and the steps that split one on a pivot: a power
 * x^e outside the ideal I, for which 0 -> R/(I : x^e) -> R/I -> R/(I + x^e) -> 0 is exact.
 *
 * `marks` has an entry for each variable, and is all 0 between calls. */
#ifndef GFE_F4_IDEALS_GENERATORS_H
#define GFE_F4_IDEALS_GENERATORS_H

#include "host/ideal/ideal.h"

GFE_BEGIN

enum {
    GFE_DEEPEST_SPLIT = 4000 /* a recursion then takes about a megabyte of stack */
};

typedef struct gfe_generator {
    const gfe_power *powers; /* borrowed; by increasing variable */
    uint32_t count;
    uint32_t label; /* scratch */
    uint64_t mask;
} gfe_generator;

gfe_generator gfe_generator_of(const gfe_power *powers, size_t count);
/* The leading monomial of each element, in a list for gfe_free. */
gfe_status gfe_leading_generators(gfe_context *ctx, gfe_generator **list, const gfe_ideal *basis);
void gfe_clear_marks(uint32_t *marks, const gfe_generator *list, size_t count);

/* Sorts the list by connected component, each with its own label, and counts them. */
size_t gfe_split_components(uint32_t *marks, gfe_generator *list, size_t count);

/* The middle one of the most frequent variables, to the median of its exponents in generators that
 * are not its powers. As the generators are minimal, that power is not in the ideal. `spare` has
 * room for all the powers in the list, as have `powers` and `freed` below. */
gfe_power gfe_choose_pivot(uint32_t *marks, const gfe_generator *list, size_t count,
                           uint32_t *spare);
/* These store the minimal generators of the sum or the quotient, at most `count`, and count them.
 */
size_t gfe_add_pivot(gfe_generator *sum, const gfe_generator *list, size_t count,
                     const gfe_power *pivot);
size_t gfe_divide_by_pivot(gfe_generator *quotient, gfe_power *powers, uint32_t *freed,
                           const gfe_generator *list, size_t count, gfe_power pivot);

GFE_END

#endif
