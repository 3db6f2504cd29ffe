/* A program, or one range of it, run on a slice of a panel's lanes. Rows that are zero in the
 * slice are skipped. */
#ifndef GFE_DEVICE_CPU_KERNELS_SWEEP_H
#define GFE_DEVICE_CPU_KERNELS_SWEEP_H

#include "device/cpu/kernels/multiples.h"

INLINE bool is_nonzero(const char *row, size_t bits) {
    for (size_t at = 0; at < bits; at += 8 * VECTOR)
        if (any_bit(load_bits(row + at / 8, bits - at)))
            return true;
    return false;
}

/* A cache line can take a quarter of a microsecond to pass between cores. So a leg reports only
 * after some work, and asks early for the rows that other cores wrote. */
#define REPORT_PRODUCTS ((size_t)1 << 14)
#define ROWS_AHEAD ((size_t)48)
#define STEPS_AHEAD ((size_t)6)

/* How far a leg knows the sweep to have come. */
typedef struct runner {
    gfe_leg leg;
    gfe_view panel;
    size_t row_bytes;
    size_t first;      /* of its active slots */
    size_t final;      /* the frontier, as last seen */
    size_t fetched;    /* the earlier legs' rows before it have been asked for */
    size_t unreported; /* products for each lane */
    const int *stop;
} runner;

INLINE void fetch_rows(const runner *run, size_t first, size_t end) {
    for (size_t slot = first; slot < end; slot++)
        for (size_t at = 0; at < run->row_bytes; at += CACHE_LINE)
            __builtin_prefetch((const char *)gfe_view_row(run->panel, slot) + at);
}

/* Waits until the active slots before `end` are final, given that this leg has done its part for
 * them, and tells the later legs before it goes on to so many products. */
INLINE void reach(runner *run, size_t end, size_t products) {
    if (!run->leg.ranges)
        return;
    for (size_t turn = 0; run->final < gfe_min(end, run->first); turn++) {
        if (stopped(run->stop))
            return;
        if (turn)
            gfe_idle(turn);
        run->final = __atomic_load_n(run->leg.frontier, __ATOMIC_ACQUIRE);
    }
    const size_t ready = gfe_min(gfe_min(run->final, run->first), end + ROWS_AHEAD);
    fetch_rows(run, run->fetched, ready);
    run->fetched = gfe_max(run->fetched, ready);
    run->unreported += products;
    if (end > gfe_max(run->first, run->final) && run->unreported >= REPORT_PRODUCTS) {
        __atomic_store_n(run->leg.frontier, run->final = end, __ATOMIC_RELEASE);
        run->unreported = 0;
    }
}

INLINE void run_sparse_entries(pipeline *pipe, const gfe_method *method, const gfe_sparse *sparse,
                               size_t slot, size_t first, size_t end) {
    const char *row = gfe_view_row(pipe->tile.target, slot);
    if (is_nonzero(row, pipe->tile.target.cols * method->field.bits))
        run_multiples(pipe, method,
                      &(gfe_multiples){.row = row,
                                       .factors = sparse->values,
                                       .first = first,
                                       .to = sparse->columns + first,
                                       .count = end - first,
                                       .known = sparse->offsets[sparse->rows] - first});
}

/* The entries of a row need not be in order, so a leg takes each run of its own. */
INLINE void run_sparse_row(pipeline *pipe, const gfe_method *method, runner *run,
                           const gfe_sparse *sparse, size_t slot) {
    const gfe_ranges *ranges = run->leg.ranges;
    const size_t last = sparse->offsets[slot + 1];
    for (size_t first = sparse->offsets[slot], end = 0; first < last; first = end + 1) {
        end = ranges ? first : last;
        while (end < last && ranges->range_of[sparse->columns[end]] == run->leg.range)
            end++;
        if (end == first)
            continue;
        reach(run, slot + 1, end - first);
        run_sparse_entries(pipe, method, sparse, slot, first, end);
    }
}

static void run_block_step(pipeline *pipe, const gfe_method *method, const gfe_step *step,
                           const int *stop) {
    const gfe_view panel = pipe->tile.target;
    const char *rows[MAX_DEPTH];
    const char *factors[MAX_DEPTH];
    size_t part = step->depth;
    if (part > method->depth)
        part = gfe_ceil_div(part, gfe_ceil_div(part, method->depth));
    for (size_t i = 0; i < step->depth && !stopped(stop);) {
        size_t depth = 0;
        for (; i < step->depth && depth < part; i++) {
            rows[depth] = gfe_view_row(panel, step->from[i]);
            factors[depth] = gfe_view_row(step->block->tails, step->rows[i]);
            if (is_nonzero(rows[depth], panel.cols * method->field.bits))
                __builtin_prefetch(factors[depth++] + (size_t)step->first * method->field.bits / 8);
        }
        if (depth == 1)
            run_multiples(pipe, method,
                          &(gfe_multiples){rows[0], factors[0], step->first, step->to, step->width,
                                           step->width});
        else if (depth)
            run_step(pipe, method, rows, factors, depth, step->first, step->to, step->width);
    }
}

/* A leg's columns of a step. */
INLINE gfe_step part_of_step(const gfe_program *program, gfe_leg leg, size_t index) {
    gfe_step step = program->steps[index];
    if (leg.ranges) {
        const uint32_t *cut = leg.ranges->cuts + leg.range * program->step_count + index;
        step.to += *cut;
        step.first += *cut;
        step.width = cut[program->step_count] - *cut;
    }
    return step;
}

static void sweep_slice(const gfe_method *method, void *workspace, gfe_view panel,
                        const gfe_program *program, gfe_leg leg, size_t depth, const int *stop) {
    const gfe_sparse *sparse = program->sparse;
    /* No later slot acts on the leg's range. */
    const size_t last = leg.ranges ? leg.ranges->firsts[leg.range + 1] : program->active;
    runner run = {.leg = leg,
                  .panel = panel,
                  .row_bytes = gfe_row_bytes(&method->field, panel.cols),
                  .first = leg.ranges ? leg.ranges->firsts[leg.range] : 0,
                  .stop = stop};
    pipeline pipe;
    open_pipeline(&pipe, method, workspace, panel, depth);
    size_t slot = 0;
    for (size_t next = 0; !stopped(stop); next++) {
        const bool is_step = next < program->step_count && program->steps[next].after < last;
        const size_t end = is_step ? (size_t)program->steps[next].after + 1 : last;
        for (; slot < gfe_min(end, sparse->rows) && !stopped(stop); slot++)
            run_sparse_row(&pipe, method, &run, sparse, slot);
        if (!is_step)
            break;
        if (next + STEPS_AHEAD < program->step_count) {
            const gfe_step later = part_of_step(program, leg, next + STEPS_AHEAD);
            __builtin_prefetch(later.to);
            __builtin_prefetch(later.from);
            __builtin_prefetch(later.rows);
        }
        const gfe_step step = part_of_step(program, leg, next);
        if (step.width) {
            reach(&run, end, (size_t)step.depth * step.width);
            run_block_step(&pipe, method, &step, stop);
        }
    }
    if (last > run.first)
        reach(&run, last, REPORT_PRODUCTS);
}

#endif
