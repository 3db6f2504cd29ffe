/* A job that runs again and again with other coefficients: while `ctx->rerun` is set, its k-th call
 * of gfe_f4_basis learns, or replays, the k-th trace. */
#ifndef GFE_F4_TRACE_RERUNS_H
#define GFE_F4_TRACE_RERUNS_H

#include "f4/trace/trace.h"

/* Starts zeroed. */
typedef struct gfe_lessons {
    struct gfe_lesson *runs;
    size_t count;
    size_t traces; /* among those */
} gfe_lessons;

void gfe_lessons_clear(gfe_lessons *lessons);

/* One run of the job. */
typedef struct gfe_rerun {
    gfe_lessons *lessons;
    bool learning;
    gfe_replay_kind kind;
    size_t next;
    bool strayed; /* a trace did not fit, so the rest of the job runs without any */
    bool certain; /* every basis passes Buchberger's criterion, or comes from a full run */
} gfe_rerun;

/* As gfe_f4_basis. */
gfe_status gfe_rerun_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                           gfe_f4_settings settings);

#endif
