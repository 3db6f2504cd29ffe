/* The order in which a card runs a program: its work cut into tasks, and the tasks into launches.
 */
#ifndef GFE_DEVICE_GPU_SWEEP_SCHEDULE_H
#define GFE_DEVICE_GPU_SWEEP_SCHEDULE_H

#include "device/gpu/state.h"

typedef enum gfe_pass_kind {
    GFE_PASS_AT_ONCE, /* tasks of one level */
    GFE_PASS_IN_TURN, /* tasks of consecutive narrow levels */
    GFE_PASS_PRODUCT  /* the large step `first`, as a dense product */
} gfe_pass_kind;

typedef struct gfe_pass {
    gfe_pass_kind kind;
    uint32_t first, count;
    bool has_steps;
    size_t round_trips; /* to memory, one after another */
} gfe_pass;

typedef struct gfe_schedule {
    /* The sparse rows, transposed: each target pulls from its sources, so few writes are needed. */
    gfe_gpu_pull *pulls;
    uint32_t *sources;
    uint64_t *values;
    gfe_gpu_task *tasks;
    gfe_pass *passes;
    size_t pull_count, entries, task_count, pass_count;

    /* For the counters: the tasks' multiply-adds for one lane, with and without tensor cores; the
     * former padded to whole tiles; and the rows of the panel that they read or write. */
    size_t tensor, scalar, padded, panel_rows;
} gfe_schedule;

/* The schedule starts as zeros, and is cleared even after a failure. */
gfe_status gfe_schedule_init(gfe_gpu *gpu, gfe_schedule *schedule, const gfe_field *field,
                             const gfe_program *program);
/* Frees all but the passes. */
void gfe_schedule_trim(gfe_schedule *schedule);
void gfe_schedule_clear(gfe_schedule *schedule);

#endif
