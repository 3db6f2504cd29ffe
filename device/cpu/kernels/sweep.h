/* A program, run on one slice of a panel's lanes. Rows that are zero in the slice are skipped. */
#ifndef GFE_DEVICE_CPU_KERNELS_SWEEP_H
#define GFE_DEVICE_CPU_KERNELS_SWEEP_H

#include "device/cpu/kernels/blocks.h"

enum {
    ENTRIES_AHEAD = 16 /* how far sparse rows prefetch */
};

INLINE bool is_nonzero(const char *row, size_t bits) {
    for (size_t at = 0; at < bits; at += 8 * VECTOR)
        if (any_bit(load_bits(row + at / 8, bits - at)))
            return true;
    return false;
}

/* x - y mod p on elements of `size` bytes, for x < p and y <= p. Size 0 is characteristic 2. */
INLINE vu64 difference(vu64 x, vu64 y, uint64_t p, size_t size) {
    switch (size) {
    case 0:
        return x ^ y;
    case 1:
        return (vu64)((vu8)x - (vu8)y + ((vu8)((vu8)x < (vu8)y) & (uint8_t)p));
    case 2:
        return (vu64)((vu16)x - (vu16)y + ((vu16)((vu16)x < (vu16)y) & (uint16_t)p));
    case 4:
        return (vu64)((vu32)x - (vu32)y + ((vu32)((vu32)x < (vu32)y) & (uint32_t)p));
    default:
        return x - y + ((vu64)((vi64)x < (vi64)y) & p);
    }
}

/* A sparse row whose entries are all 1 or -1. Returns false, having done nothing, for any other. */
INLINE bool add_units(const gfe_field *field, gfe_view panel, const gfe_sparse *sparse, size_t slot,
                      size_t size) {
    /* Of constant width, so that gfe_load has no choice to make. */
    const gfe_field stored = {.bits = size ? 8 * (unsigned)size : field->bits};
    const uint64_t p = field->p;
    const size_t begin = sparse->offsets[slot];
    const size_t end = sparse->offsets[slot + 1];
    const size_t last = sparse->offsets[sparse->rows] - 1;
    const uint32_t *columns = sparse->columns;
    const void *values = sparse->values;
    for (size_t e = begin; stored.bits > 1 && e < end; e++) {
        const uint64_t value = gfe_load(&stored, values, e);
        if ((value != 1) & (value != p - 1))
            return false;
    }
    const size_t bits = panel.cols * stored.bits;
    for (size_t at = 0; at < bits; at += 8 * VECTOR) {
        const size_t bytes = gfe_min(VECTOR, (bits - at + 7) / 8);
        char *base = (char *)panel.data + at / 8;
        const vu64 x = load_bits(base + slot * panel.stride, bits - at);
        const vu64 signed_row[2] = {difference((vu64){0}, x, p, size), x};
        for (size_t e = begin; e < end; e++) {
            __builtin_prefetch(base + columns[gfe_min(e + ENTRIES_AHEAD, last)] * panel.stride, 1);
            char *row = base + columns[e] * panel.stride;
            const vu64 y = size ? signed_row[gfe_load(&stored, values, e) == 1] : x;
            store_part(row, difference(load_part(row, bytes), y, p, size), bytes);
        }
    }
    return true;
}

static void run_sparse_row(pipeline *pipe, const gfe_method *method, const gfe_sparse *sparse,
                           size_t slot) {
    const gfe_field *field = &method->field;
    const gfe_view panel = pipe->tile.target;
    bool done = false;
    if (field->p == 2)
        done = add_units(field, panel, sparse, slot, 0);
    else if (field->degree == 1)
        done = field->bits == 8    ? add_units(field, panel, sparse, slot, 1)
               : field->bits == 16 ? add_units(field, panel, sparse, slot, 2)
               : field->bits == 32 ? add_units(field, panel, sparse, slot, 4)
                                   : add_units(field, panel, sparse, slot, 8);
    if (done)
        return;
    const char *row = gfe_view_row(panel, slot);
    const char *values = sparse->values;
    const size_t first = sparse->offsets[slot];
    run_step(pipe, method, &row, &values, 1, first, sparse->columns + first,
             sparse->offsets[slot + 1] - first);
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
        if (depth)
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
