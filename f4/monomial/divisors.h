/* Finds the divisors of a monomial in a list, 64 candidates to a word.
 *
 * Variables fall into at most 64 classes, and a monomial has a level in each: the sum of its
 * exponents there, scaled down. For each class and level a bit set holds the listed monomials that
 * are no higher; the divisors lie in the intersection of one set for each class.
 * With many variables most levels are 0, so those sets are intersected beforehand, four classes at
 * a time and in every combination. In a module the sets go position by position, and a search reads
 * the part of its own alone. */
#ifndef GFE_F4_MONOMIAL_DIVISORS_H
#define GFE_F4_MONOMIAL_DIVISORS_H

#include "f4/monomial/table.h"

GFE_BEGIN

enum {
    GFE_DIVISOR_CLASSES = 64
};

/* Starts zeroed. */
typedef struct gfe_divisors {
    size_t count, classes;
    size_t set_words;
    uint32_t *numbers; /* the list */
    /* In a module: the place in the list of each bit of a set, and each position's first bit. */
    uint32_t *places, *firsts;
    size_t positions;
    uint64_t *sets; /* the combinations, then the levels of each class */
    struct {
        unsigned shift;
        uint32_t top;   /* the highest level listed, for which no set is needed */
        uint32_t first; /* the set of level 0 */
    } scales[GFE_DIVISOR_CLASSES];
} gfe_divisors;

/* Indexes the `count` monomials of the table whose numbers the caller has put in `numbers`. The
 * index outlasts a widening of the layout. */
gfe_status gfe_divisors_build(gfe_context *ctx, gfe_divisors *index, const gfe_table *table,
                              const gfe_layout *layout);
void gfe_divisors_clear(gfe_divisors *index);

/* Accepts or passes over the divisor at a place in the list. */
typedef bool gfe_divisor_test(const void *user, uint32_t place);

/* The first place in the list, from `from` on, of a divisor of m that the test, if any, accepts; or
 * GFE_NONE. */
uint32_t gfe_divisors_find(const gfe_divisors *index, const gfe_table *table,
                           const gfe_layout *layout, const uint64_t *m, size_t from,
                           gfe_divisor_test *test, const void *user);

GFE_END

#endif
