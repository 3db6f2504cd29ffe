// The pivot sweep. Lanes are independent, so a block that keeps to its own lanes can run through
// many narrow levels with nothing but its barrier between them.
#pragma once

#include "device/cuda/kernels/tile.cuh"

namespace gfe {

struct Lanes {
    u32 first, count;
};

template <u32 BITS>
__device__ __forceinline__ void run_pulls(Writer &writer, const Field &field,
                                          const gfe_gpu_sweep &sweep, const gfe_gpu_task &task,
                                          const Matrix &panel, Lanes lanes) {
    const u32 bits = bits_of<BITS>(field);
    const u32 cells = cell_count(panel, bits, lanes.first, lanes.count);
    for (u32 i = threadIdx.x; i < task.count * cells; i += GFE_GPU_THREADS) {
        const gfe_gpu_pull pull = sweep.pulls[task.first + i / cells];
        const Cell cell = cell_at(panel, bits, lanes.first, lanes.count, i % cells);
        const u64 packed = sum_terms<BITS>(field, true, pull.count, [&](u32 e) {
            return Term{BITS == 1 ? 1 : element(sweep.values, bits, pull.first + e),
                        window(panel, bits, sweep.sources[pull.first + e], cell)};
        });
        writer.add<BITS>(field, panel, pull.slot, cell, packed);
    }
}

template <u32 BITS>
__device__ __forceinline__ void run_step(Writer &writer, const Field &field,
                                         const gfe_gpu_step &step, u32 row, const Matrix &panel,
                                         Lanes lanes) {
    const u32 depth = step.tails.rows;
    const u32 rows = least<u32>(GFE_GPU_TILE_ROWS, step.tails.cols - row);
    Product product{panel, step.tails, panel, true, true, depth};
    product.c.index = step.to;
    product.b.index = step.from;
    if constexpr (BITS != ANY) {
        if (depth >= GFE_GPU_TENSOR_DEPTH) {
            // The span of a launch with steps is one tile.
            const Tile tile{row, lanes.first, rows, lanes.count, 0, depth};
            return TileProduct<BITS>(field, product, tile).run(writer);
        }
    }
    const u32 bits = bits_of<BITS>(field);
    const u32 cells = cell_count(panel, bits, lanes.first, lanes.count);
    for (u32 i = threadIdx.x; i < rows * cells; i += GFE_GPU_THREADS)
        multiply_cell<BITS>(writer, field, product, row + i / cells,
                            cell_at(panel, bits, lanes.first, lanes.count, i % cells), 0, depth);
}

// Neighbouring blocks take the same task, so that its coefficients come from the cache.
template <u32 BITS>
GFE_KERNEL_OF_BLOCKS(TILE_BLOCKS<BITS>)
sweep_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT gfe_gpu_sweep sweep) {
    Writer writer(frame.ledger);
    const u32 panel_spans = ceil_div(sweep.panel.cols, sweep.span);
    const u32 spans = panel_spans + 1; // the check has no more lanes than a span
    const u32 each = sweep.in_turn ? sweep.count : 1;
    for (size_t i = blockIdx.x; i < size_t{sweep.count / each} * spans; i += gridDim.x) {
        const bool checking = i % spans == panel_spans;
        const Matrix &panel = checking ? sweep.check : sweep.panel;
        const u32 first = checking ? 0 : u32(i % spans) * sweep.span;
        const Lanes lanes{first, least(sweep.span, panel.cols - first)};
        for (u32 turn = 0; turn < each; turn++) {
            if (turn != 0)
                __syncthreads();
            const gfe_gpu_task task = sweep.tasks[i / spans + turn];
            if (task.count != 0)
                run_pulls<BITS>(writer, frame.field, sweep, task, panel, lanes);
            else
                run_step<BITS>(writer, frame.field, sweep.steps[task.step], task.first, panel,
                               lanes);
        }
    }
}

} // namespace gfe
