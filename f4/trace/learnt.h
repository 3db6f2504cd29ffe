/* What a trace holds. */
#ifndef GFE_F4_TRACE_LEARNT_H
#define GFE_F4_TRACE_LEARNT_H

#include "f4/reduced.h"
#include "f4/trace/trace.h"

typedef struct gfe_learnt_round {
    gfe_macaulay matrix;
    uint64_t degree;
    size_t rank;
    uint32_t *pivots;
    size_t family_end; /* the round's families end here */
} gfe_learnt_round;

/* Once learnt it has no coefficients, and the id of each family's block is the family's number. */
struct gfe_trace {
    gfe_f4 f4;
    bool optional;
    gfe_order order; /* owns the weights that `f4` borrows */
    size_t *offsets; /* of the generators */
    gfe_learnt_round *rounds;
    size_t round_count;
    gfe_ending ending;
};

/* Keeps the first independent sources of a round, and the pivots that they reach. `filled` is its
 * matrix with coefficients. If those give a lesser rank, nothing changes. */
gfe_status gfe_round_prune(gfe_context *ctx, gfe_learnt_round *round, const gfe_field *field,
                           const gfe_problem *filled);

#endif
