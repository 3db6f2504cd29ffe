/* The critical pairs that wait, thinned by the criteria of Gebauer and Moeller. */
#ifndef GFE_F4_BASIS_PAIRS_H
#define GFE_F4_BASIS_PAIRS_H

#include "f4/basis/basis.h"

GFE_BEGIN

/* Two elements, older < newer; or generator `older` of the input, when `newer` is GFE_NONE. */
typedef struct gfe_pair {
    uint64_t degree; /* of the lcm; in an order that is not graded, the sugar */
    uint32_t older, newer;
} gfe_pair;

/* Starts zeroed. */
typedef struct gfe_pairs {
    gfe_pair *waiting, *selected;
    size_t waiting_count, selected_count;
    uint64_t degree; /* of those selected */
    struct gfe_candidate *candidates;
    uint64_t *quotients;
    /* Where syzygies are tracked: the generators, the weights of their multidegree or NULL, and the
     * multidegrees of the module's next pairs, sorted. */
    const gfe_polys *generators;
    uint32_t *weights, *wanted;
    size_t wanted_count;
} gfe_pairs;

void gfe_pairs_clear(gfe_pairs *pairs);

/* Each non-zero generator waits for the round of its degree. */
gfe_status gfe_pairs_add_generators(gfe_pairs *pairs, const gfe_basis *basis,
                                    const gfe_polys *generators);

/* Makes the pairs of the elements from `first` on, and activates and indexes them. */
gfe_status gfe_pairs_update(gfe_pairs *pairs, gfe_basis *basis, size_t first);

/* Selects the pairs of the least degree that has any, or none when none is left. Where syzygies are
 * tracked, their pairs have rounds of their own, and are left undone after the last of the rest. */
gfe_status gfe_pairs_select(gfe_pairs *pairs, const gfe_basis *basis);

GFE_END

#endif
