// The fused product over a prime field. A block gathers both operands of a 64 x 32 tile, cuts them
// into signed bytes, multiplies every pair of limbs on the tensor cores, reduces, and scatters.
#pragma once

#include <mma.h>

#include "device/cuda/kernels/scalar.cuh"

namespace gfe {

namespace wmma = nvcuda::wmma;

constexpr u32 EDGE = 16; // of a tensor operation; each of a block's 8 warps has one square of sums

// The part of a product that a block takes.
struct Tile {
    u32 row, col, rows, cols;
    u32 start, end; // of the inner dimension; at most GFE_GPU_TILE_DEPTH apart
};

template <u32 BITS> class TileProduct {
    static constexpr u32 LIMBS = (BITS + 7) / 8;
    static constexpr u32 DIAGONALS = 2 * LIMBS - 1;
    static constexpr u32 HALVES = BITS == 64 ? 2 : 1;
    using Element = std::conditional_t<(BITS <= 32), u32, u64>;
    using Sums = wmma::fragment<wmma::accumulator, EDGE, EDGE, EDGE, int>;
    template <class Use, class Layout>
    using Operand = wmma::fragment<Use, EDGE, EDGE, EDGE, signed char, Layout>;

  public:
    // Two layers of depth 16 are staged at a time. A line of a layer is 16 bytes, so every fragment
    // starts at a multiple of 32 bytes, as wmma requires, and a warp's stores meet no bank twice.
    struct Shared {
        u32 a[LIMBS][2][GFE_GPU_TILE_ROWS][4];
        u32 b[LIMBS][2][GFE_GPU_TILE_COLS][4];
        int results[HALVES][GFE_GPU_TILE_ROWS][GFE_GPU_TILE_COLS];
    };

    __device__ TileProduct(const Field &field, const Product &product, const Tile &tile)
        : field_(field), product_(product), tile_(tile) {}

    // For every thread of the block.
    __device__ __forceinline__ void run(Writer &writer) {
        Sums sums[DIAGONALS];
#pragma unroll
        for (Sums &diagonal : sums)
            wmma::fill_fragment(diagonal, 0);
        const bool busy = warp_row() < tile_.rows && warp_col() < tile_.cols;
        bool any = false;
        for (u32 start = tile_.start; start < tile_.end; start += 2 * EDGE) {
            if (!stage(start))
                continue;
            any = true;
#pragma unroll 1
            for (u32 layer = 0; busy && layer < 2 && start + layer * EDGE < tile_.end; layer++)
                multiply_layer(sums, layer);
        }
        if (!any)
            return;
        if (busy)
            reduce_sums(sums);
        __syncthreads();
        scatter(writer);
    }

  private:
    static __device__ u32 warp_row() {
        return threadIdx.x / 64 * EDGE;
    }
    static __device__ u32 warp_col() {
        return threadIdx.x / 32 % 2 * EDGE;
    }

    // Word l of `quad` gets limb l of four entries along the inner dimension.
    template <class Entry>
    __device__ __forceinline__ bool gather(u32 (&quad)[LIMBS], bool inside, u32 start,
                                           Entry get) const {
        Element limbs[4];
#pragma unroll
        for (u32 i = 0; i < 4; i++)
            limbs[i] = inside && start + i < tile_.end
                           ? signed_limbs(Element(field_.p), LIMBS, Element(get(start + i)))
                           : 0;
#pragma unroll
        for (u32 limb = 0; limb < LIMBS; limb++) {
            quad[limb] = 0;
#pragma unroll
            for (u32 i = 0; i < 4; i++)
                quad[limb] |= (u32(limbs[i] >> (8 * limb)) & 0xff) << (8 * i);
        }
        return (limbs[0] | limbs[1] | limbs[2] | limbs[3]) != 0;
    }

    // False if this part of b is zero, as most of a panel often is. The first barrier also ends
    // every earlier use of the shared memory.
    __device__ __forceinline__ bool stage(u32 start) const {
        Shared &staged = shared<Shared>();
        const u32 line = threadIdx.x / 4;
        const u32 part = threadIdx.x % 4;
        const u32 col = line % GFE_GPU_TILE_COLS;
        const u32 b_layer = line / GFE_GPU_TILE_COLS;
        u32 quad[LIMBS];
        const bool nonzero =
            gather(quad, col < tile_.cols, start + b_layer * EDGE + part * 4,
                   [&](u32 inner) { return entry(product_.b, BITS, inner, tile_.col + col); });
        if (__syncthreads_or(nonzero ? 1 : 0) == 0)
            return false;
#pragma unroll
        for (u32 limb = 0; limb < LIMBS; limb++)
            staged.b[limb][b_layer][col][part] = quad[limb];
#pragma unroll
        for (u32 layer = 0; layer < 2; layer++) {
            gather(quad, line < tile_.rows, start + layer * EDGE + part * 4,
                   [&](u32 inner) { return left_entry(product_, BITS, tile_.row + line, inner); });
#pragma unroll
            for (u32 limb = 0; limb < LIMBS; limb++)
                staged.a[limb][layer][line][part] = quad[limb];
        }
        __syncthreads();
        return true;
    }

    static __device__ __forceinline__ void multiply_layer(Sums (&sums)[DIAGONALS], u32 layer) {
        const Shared &staged = shared<Shared>();
        Operand<wmma::matrix_a, wmma::row_major> a[LIMBS];
#pragma unroll
        for (u32 i = 0; i < LIMBS; i++)
            wmma::load_matrix_sync(
                a[i], reinterpret_cast<const signed char *>(staged.a[i][layer][warp_row()]), EDGE);
#pragma unroll
        for (u32 j = 0; j < LIMBS; j++) {
            Operand<wmma::matrix_b, wmma::col_major> b;
            wmma::load_matrix_sync(
                b, reinterpret_cast<const signed char *>(staged.b[j][layer][warp_col()]), EDGE);
#pragma unroll
            for (u32 i = 0; i < LIMBS; i++)
                wmma::mma_sync(sums[i + j], a[i], b, sums[i + j]);
        }
    }

    // Fragments of one type hold the same entries in the same places, whichever those are.
    __device__ __forceinline__ void reduce_sums(Sums (&sums)[DIAGONALS]) const {
#pragma unroll
        for (int i = 0; i < Sums::num_elements; i++) {
            u64 groups[(DIAGONALS + 3) / 4] = {};
#pragma unroll
            for (u32 diagonal = 0; diagonal < DIAGONALS; diagonal++)
                groups[diagonal / 4] += place_diagonal(diagonal, sums[diagonal].x[i]);
            u128 total = u128{field_.offset} + groups[0];
#pragma unroll
            for (u32 group = 1; 4 * group < DIAGONALS; group++)
                total += u128{field_.weights[group]} * groups[group];
            u64 value = BITS <= 16 ? reduce(field_, u64(total)) : reduce(field_, total);
            value = product_.subtract ? negate<BITS>(field_, value) : value;
#pragma unroll
            for (u32 half = 0; half < HALVES; half++)
                sums[half].x[i] = int(u32(value >> (32 * half)));
        }
#pragma unroll
        for (u32 half = 0; half < HALVES; half++)
            wmma::store_matrix_sync(&shared<Shared>().results[half][warp_row()][warp_col()],
                                    sums[half], GFE_GPU_TILE_COLS, wmma::mem_row_major);
    }

    __device__ __forceinline__ void scatter(Writer &writer) const {
        const auto &results = shared<Shared>().results;
        const u32 cells = cell_count(product_.c, BITS, tile_.col, tile_.cols);
        for (u32 i = threadIdx.x; i < tile_.rows * cells; i += GFE_GPU_THREADS) {
            const u32 row = i / cells;
            const Cell cell = cell_at(product_.c, BITS, tile_.col, tile_.cols, i % cells);
            const u64 packed = pack(BITS, cell, [&](u32 col) {
                u64 value = 0;
                for (u32 half = 0; half < HALVES; half++)
                    value |= u64{u32(results[half][row][col - tile_.col])} << (32 * half);
                return value;
            });
            writer.add<BITS>(field_, product_.c, tile_.row + row, cell, packed);
        }
    }

    const Field &field_;
    const Product &product_;
    const Tile &tile_;
};

template <u32 BITS> constexpr size_t tile_memory() {
    if constexpr (BITS == ANY)
        return 0;
    else
        return sizeof(typename TileProduct<BITS>::Shared);
}

// One block multiplies while another waits for memory, if the registers hold the sums of both.
template <u32 BITS> constexpr int TILE_BLOCKS = BITS == 64 ? 1 : 2;

template <u32 BITS>
GFE_KERNEL_OF_BLOCKS(TILE_BLOCKS<BITS>)
tile_product_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT Product product) {
    Writer writer(frame.ledger);
    const u32 across = ceil_div(product.c.cols, GFE_GPU_TILE_COLS);
    const u32 down = ceil_div(product.c.rows, GFE_GPU_TILE_ROWS);
    const u32 row = blockIdx.x / across % down * GFE_GPU_TILE_ROWS;
    const u32 col = blockIdx.x % across * GFE_GPU_TILE_COLS;
    const u32 start = blockIdx.x / across / down * product.slice;
    const Tile tile{row,
                    col,
                    least<u32>(GFE_GPU_TILE_ROWS, product.c.rows - row),
                    least<u32>(GFE_GPU_TILE_COLS, product.c.cols - col),
                    start,
                    start + least(product.slice, product.b.rows - start)};
    TileProduct<BITS>(frame.field, product, tile).run(writer);
}

} // namespace gfe
