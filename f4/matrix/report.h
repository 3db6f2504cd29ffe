/* The figures of one round, for the context's observer. */
#ifndef GFE_F4_MATRIX_REPORT_H
#define GFE_F4_MATRIX_REPORT_H

#include "device/engine.h"

typedef struct gfe_report {
    uint64_t degree;
    size_t pairs;
    gfe_work work;
    double pair_seconds, symbolic_seconds, engine_seconds, store_seconds;
    double since; /* when the current phase began */
} gfe_report;

static inline gfe_report gfe_report_start(void) {
    return (gfe_report){.since = gfe_now()};
}

/* Ends a phase, and adds its time to `seconds`. */
static inline void gfe_report_phase(gfe_report *report, double *seconds) {
    const double now = gfe_now();
    *seconds += now - report->since;
    report->since = now;
}

static inline void gfe_report_send(gfe_context *ctx, const gfe_report *report, const char *name,
                                   const gfe_problem *problem, size_t new_rows) {
    const double rows = (double)(problem->sources + problem->pivots);
    const double cols = (double)(problem->pivots + problem->free);
    const gfe_figure figures[] = {
        {"degree", (double)report->degree},
        {"pairs", (double)report->pairs},
        {"rows", rows},
        {"cols", cols},
        {"density", rows > 0 && cols > 0 ? (double)report->work.entries / rows / cols : 0},
        {"groups", (double)problem->group_count},
        {"swept", (double)report->work.lanes},
        {"new", (double)new_rows},
        {"pairs_s", report->pair_seconds},
        {"symbolic_s", report->symbolic_seconds},
        {"rowwise_s", report->work.rowwise_seconds},
        {"sweep_s",
         report->engine_seconds - report->work.rowwise_seconds - report->work.dense_seconds},
        {"dense_s", report->work.dense_seconds},
        {"store_s", report->store_seconds},
    };
    gfe_report_round(ctx, name, figures, GFE_COUNT(figures));
}

#endif
