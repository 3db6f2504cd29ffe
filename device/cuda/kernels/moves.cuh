// The kernels that move elements without arithmetic.
#pragma once

#include "device/cuda/kernels/words.cuh"

namespace gfe {

// The stream of gfe_random_word.
__device__ __forceinline__ u64 random_word(u64 seed, u64 index) {
    u64 z = seed + (index + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
}

__device__ __forceinline__ u64 fill_cell(const Field &field, const gfe_gpu_fill &fill, u32 row,
                                         const Cell &cell) {
    const u32 bits = field.bits;
    if (fill.source == GFE_GPU_COPY)
        return window(fill.src, bits, row, cell);
    if (fill.source == GFE_GPU_GATHER)
        return pack(bits, cell,
                    [&](u32 col) { return entry(fill.src, bits, row, fill.cols[col]); });
    if (fill.source == GFE_GPU_ZEROS)
        return 0;
    if (bits == 1)
        return random_word(fill.seed, u64{row} * ceil_div(fill.dst.cols, 64) + cell.col / 64);
    return pack(bits, cell, [&](u32 col) {
        return u64{__umul64hi(random_word(fill.seed, u64{row} * fill.dst.cols + col), field.q)};
    });
}

// A warp takes 4 words from each of 8 rows, so that it reads and writes whole 32-byte sectors.
__device__ __forceinline__ void transpose(Writer &writer, u32 bits, const Matrix &dst,
                                          const Matrix &src) {
    const u32 cells = cell_count(dst, bits, 0, dst.cols);
    const size_t items = size_t{ceil_div(cells, 4)} * dst.rows * 4;
    for (size_t i = thread_number(); i < items; i += thread_count()) {
        const u32 line = u32(i / 4 % dst.rows);
        const u32 number = u32(i / 4 / dst.rows * 4 + i % 4);
        if (number >= cells)
            continue;
        const Cell cell = cell_at(dst, bits, 0, dst.cols, number);
        writer.set(dst, bits, line, cell,
                   pack(bits, cell, [&](u32 other) { return entry(src, bits, other, line); }));
    }
}

GFE_KERNEL fill_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT gfe_gpu_fill fill) {
    Writer writer(frame.ledger);
    const u32 bits = frame.field.bits;
    if (fill.source == GFE_GPU_TRANSPOSE)
        return transpose(writer, bits, fill.dst, fill.src);
    for_each_cell(fill.dst, bits, [&](u32 row, const Cell &cell) {
        const u64 packed = fill_cell(frame.field, fill, row, cell);
        writer.set(fill.dst, bits, row, cell, packed);
        for (u32 i = 0; fill.alarm != nullptr && bits > 1 && i < cell.count; i++)
            if (((packed >> (i * bits)) & low_bits(bits)) >= frame.field.q)
                atomicOr(fill.alarm, ~0U);
    });
}

GFE_KERNEL diagonal_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT Matrix dst) {
    Writer writer(frame.ledger);
    const u32 bits = frame.field.bits;
    for (size_t i = thread_number(); i < least(dst.rows, dst.cols); i += thread_count())
        writer.set(dst, bits, u32(i), cell_at(dst, bits, u32(i), 1, 0), 1);
}

GFE_KERNEL detect_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT gfe_gpu_detect detect) {
    u64 seen = 0;
    for_each_cell(detect.src, frame.field.bits, [&](u32 row, const Cell &cell) {
        seen |= window(detect.src, frame.field.bits, row, cell);
    });
    if (seen != 0 && *detect.flag != ~0U)
        atomicOr(detect.flag, ~0U);
}

GFE_KERNEL swap_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT gfe_gpu_swap swap) {
    Writer writer(frame.ledger);
    const u32 bits = frame.field.bits;
    const Matrix &dst = swap.dst;
    for (size_t i = thread_number(); i < cell_count(dst, bits, 0, dst.cols); i += thread_count()) {
        const Cell cell = cell_at(dst, bits, 0, dst.cols, u32(i));
        for (u32 pair = 0; pair < swap.count; pair++) {
            const u64 upper = window(dst, bits, swap.pairs[pair][0], cell);
            const u64 lower = window(dst, bits, swap.pairs[pair][1], cell);
            writer.set(dst, bits, swap.pairs[pair][0], cell, lower);
            writer.set(dst, bits, swap.pairs[pair][1], cell, upper);
        }
    }
}

GFE_KERNEL audit_kernel(GFE_ARGUMENT Frame /*frame*/, GFE_ARGUMENT gfe_gpu_audit audit) {
    Writer writer(audit.sum);
    for (u32 number = 0; number < audit.count; number++) {
        const gfe_gpu_range &range = audit.ranges[number];
        for (size_t i = thread_number(); i < range.count; i += thread_count())
            writer.record(range.words + i, range.words[i], 0);
    }
}

} // namespace gfe
