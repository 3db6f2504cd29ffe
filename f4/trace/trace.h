/* Learning a run of F4, to replay it for other coefficients. */
#ifndef GFE_F4_TRACE_TRACE_H
#define GFE_F4_TRACE_TRACE_H

#include "f4/f4.h"

/* Before a round's elimination. An optional trace that is not worth its cost leaves the run. */
gfe_status gfe_trace_consider(gfe_f4 *f4, const gfe_macaulay *matrix);
/* Takes over a finished round's matrix and the columns of its echelon form. */
gfe_status gfe_trace_record(gfe_trace *trace, gfe_macaulay *matrix, gfe_echelon *echelon,
                            uint64_t degree);

/* As gfe_f4_basis. There is no trace without a basis, and an optional one may be missing anyway. */
gfe_status gfe_trace_learn(gfe_context *ctx, gfe_ideal **basis, gfe_trace **trace,
                           const gfe_ideal *ideal, gfe_f4_settings settings, bool optional);

typedef enum gfe_replay_kind {
    GFE_REPLAY_CHECKED, /* as certain as a run of F4 */
    /* Trusts the learnt ranks. The result is in the ideal, but if the trace was learnt from unlucky
     * coefficients it is no basis. */
    GFE_REPLAY_TRUSTING,
    /* The same, and cuts the trace down to the rows that are of use. That takes as long as a few
     * replays, and rules out checked ones. Only this kind changes the trace. */
    GFE_REPLAY_PRUNING
} gfe_replay_kind;

/* As gfe_gb_replay. The context is the trace's, or a worker of it. */
gfe_status gfe_trace_replay(gfe_context *ctx, gfe_ideal **basis, gfe_trace *trace,
                            const gfe_ideal *ideal, gfe_replay_kind kind);

#endif
