/* The state of F4 between two rounds, for a checkpoint: polynomials, and the pairs that wait. */
#ifndef GFE_F4_STATE_H
#define GFE_F4_STATE_H

#include "f4/f4.h"
#include "host/state/checkpoint.h"

GFE_BEGIN

typedef struct gfe_f4_state {
    gfe_record record;
    const gfe_ideal *ideal;
    gfe_f4_settings settings;
    gfe_basis *basis;
    gfe_pairs *pairs;
    /* As of the last whole round. What a later one has appended is left out. */
    size_t size, family_count;
} gfe_f4_state;

/* Ties the context's checkpoint to a basis that may be found by other means, or by several runs. */
gfe_status gfe_f4_claim(gfe_context *ctx, const gfe_ideal *ideal, gfe_f4_settings settings);

/* Before the first round: replaces the empty basis and its pairs by the saved ones, if any. Close
 * the state's record at the end. */
gfe_status gfe_f4_resume(gfe_f4_state *state, gfe_f4 *f4, gfe_pairs *pairs, const gfe_ideal *ideal);
/* After each round. */
gfe_status gfe_f4_keep(gfe_f4_state *state);

GFE_END

#endif
