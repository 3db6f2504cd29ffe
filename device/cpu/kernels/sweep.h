/* A program, run on one slice of a panel's lanes. Rows that are zero in the slice are skipped. */
#ifndef GFE_DEVICE_CPU_KERNELS_SWEEP_H
#define GFE_DEVICE_CPU_KERNELS_SWEEP_H

#include "device/cpu/kernels/multiples.h"

INLINE bool is_nonzero(const char *row, size_t bits) {
    for (size_t at = 0; at < bits; at += 8 * VECTOR)
        if (any_bit(load_bits(row + at / 8, bits - at)))
            return true;
    return false;
}

INLINE void run_sparse_row(pipeline *pipe, const gfe_method *method, const gfe_sparse *sparse,
                           size_t slot) {
    const size_t first = sparse->offsets[slot];
    run_multiples(pipe, method,
                  &(gfe_multiples){.row = gfe_view_row(pipe->tile.target, slot),
                                   .factors = sparse->values,
                                   .first = first,
                                   .to = sparse->columns + first,
                                   .count = sparse->offsets[slot + 1] - first,
                                   .known = sparse->offsets[sparse->rows] - first});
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

static void sweep_slice(const gfe_method *method, void *workspace, gfe_view panel,
                        const gfe_program *program, size_t depth, const int *stop) {
    const gfe_sparse *sparse = program->sparse;
    const size_t bits = panel.cols * method->field.bits;
    pipeline pipe;
    open_pipeline(&pipe, method, workspace, panel, depth);
    size_t slot = 0;
    for (size_t next = 0; next <= program->step_count && !stopped(stop); next++) {
        const bool is_step = next < program->step_count;
        const size_t end =
            is_step ? gfe_min((size_t)program->steps[next].after + 1, sparse->rows) : sparse->rows;
        for (; slot < end && !stopped(stop); slot++)
            if (sparse->offsets[slot] != sparse->offsets[slot + 1] &&
                is_nonzero(gfe_view_row(panel, slot), bits))
                run_sparse_row(&pipe, method, sparse, slot);
        if (is_step)
            run_block_step(&pipe, method, &program->steps[next], stop);
    }
}

#endif
