#include "device/cpu/ranges.h"

#include <stdlib.h>

#include "host/memory.h"
#include "host/threads.h"

enum {
    SAMPLES = 512,
    WRITE_COST = 4, /* writing a column costs as much as this many more of its terms */
    CUT_CYCLES = 200,
    STEPS_PER_TASK = 512
};

static uint64_t column_cost(const gfe_step *step) {
    return step->depth + WRITE_COST;
}

/* The places of columns that lie evenly through the work, sorted. */
static void sample_work(uint32_t *samples, const gfe_program *program) {
    uint64_t total = 0;
    for (size_t i = 0; i < program->step_count; i++)
        total += column_cost(&program->steps[i]) * program->steps[i].width;
    const gfe_step *step = program->steps;
    uint64_t passed = 0;
    for (size_t k = 0; k < SAMPLES; k++) {
        const uint64_t at = total / SAMPLES * k;
        for (; at - passed >= column_cost(step) * step->width; step++)
            passed += column_cost(step) * step->width;
        samples[k] = program->places[step->to[(at - passed) / column_cost(step)]];
    }
    qsort(samples, SAMPLES, sizeof *samples, gfe_compare_indices);
}

/* All wait for range 0, so it is shorter; the next range that its thread takes is longer. */
static size_t first_sample(size_t range, size_t count) {
    const size_t share = SAMPLES / count;
    return range * share - (range <= count / GFE_RANGES_PER_THREAD ? share * 2 / 5 : 0);
}

static void assign_slots(gfe_ranges *ranges, const gfe_program *program) {
    uint32_t samples[SAMPLES];
    sample_work(samples, program);
    size_t range = 0;
    ranges->firsts[0] = program->sources;
    for (size_t r = 1; r <= ranges->count; r++)
        ranges->firsts[r] = program->active;
    for (size_t slot = program->sources; slot < program->slots; slot++) {
        range = slot == program->active ? 0 : range;
        while (range + 1 < ranges->count &&
               program->places[slot] >= samples[first_sample(range + 1, ranges->count)]) {
            range++;
            ranges->firsts[range] = gfe_min(ranges->firsts[range], slot);
        }
        ranges->range_of[slot] = (uint8_t)range;
    }
}

typedef struct cutting {
    const gfe_ranges *ranges;
    const gfe_program *program;
} cutting;

/* The first column of a step, from `low` on, that lies in `range` or past it. */
static uint32_t find_cut(const uint8_t *range_of, const gfe_step *step, uint32_t low,
                         size_t range) {
    uint32_t high = step->width;
    if (low == high || range_of[step->to[low]] >= range)
        return low;
    if (range_of[step->to[high - 1]] < range)
        return high;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (range_of[step->to[middle]] < range)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void cut_steps(const void *argument, size_t task, size_t thread) {
    const cutting *job = argument;
    const size_t steps = job->program->step_count;
    (void)thread;
    for (size_t i = task * STEPS_PER_TASK; i < gfe_min((task + 1) * STEPS_PER_TASK, steps); i++) {
        uint32_t cut = 0;
        for (size_t r = 0; r <= job->ranges->count; r++)
            job->ranges->cuts[r * steps + i] = cut =
                find_cut(job->ranges->range_of, &job->program->steps[i], cut, r);
    }
}

gfe_status gfe_cpu_load(gfe_backend *be, const gfe_field *field, void **handle,
                        const gfe_program *program) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = be->ctx;
    gfe_ranges *ranges = NULL;
    const size_t steps = program->step_count;
    (void)field;
    *handle = NULL;
    if (!program->places || ctx->threads == 1)
        return GFE_OK;
    GFE_TRY(GFE_NEW_ZEROED(ctx, ranges, 1));
    ranges->count = GFE_RANGES_PER_THREAD * gfe_min(ctx->threads, GFE_THREADS_PER_SLICE);
    GFE_TRY(GFE_NEW(ctx, ranges->range_of, program->slots));
    GFE_TRY(GFE_NEW(ctx, ranges->cuts, (ranges->count + 1) * steps));
    assign_slots(ranges, program);
    gfe_run_tasks(ctx, cut_steps, &(cutting){ranges, program}, gfe_ceil_div(steps, STEPS_PER_TASK),
                  gfe_threads_for(ctx, (double)steps * CUT_CYCLES));
    *handle = ranges;
    ranges = NULL;
done:
    gfe_cpu_unload(be, ranges);
    return status;
}

void gfe_cpu_unload(gfe_backend *be, void *handle) {
    gfe_ranges *ranges = handle;
    (void)be;
    if (!ranges)
        return;
    gfe_free(ranges->range_of);
    gfe_free(ranges->cuts);
    gfe_free(ranges);
}
