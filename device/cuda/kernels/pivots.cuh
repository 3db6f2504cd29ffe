// The search for the pivots of a strip, in rounds of two kernels. One block eliminates a few rows;
// then the whole grid either certifies the result or names rows for the next round.
#pragma once

#include "device/cuda/kernels/moves.cuh"

namespace gfe {

using Search = gfe_gpu_search;

constexpr u32 NO_ROW = ~0U;
constexpr u64 NOT_WANTED = ~u64{0};

class Elimination {
    static constexpr u32 MOST = GFE_GPU_STRIP + GFE_GPU_SPARE_ROWS;

  public:
    struct Shared {
        u64 entries[MOST][GFE_GPU_STRIP];
        u64 factors[MOST];
        u64 pivot_row[GFE_GPU_STRIP];
        u64 scale, det, inverse_det;
        u32 sources[MOST]; // the strip's row on each line
        u32 taken[MOST];
        u32 choices[GFE_GPU_STRIP]; // the first line that can be each column's pivot
        u32 cols[GFE_GPU_STRIP], lines[GFE_GPU_STRIP];
    };

    __device__ Elimination(const Field &field, const Search &search)
        : field_(field), search_(search), work_(shared<Shared>()), width_(search.strip.cols),
          height_(width_ + GFE_GPU_SPARE_ROWS) {}

    __device__ void run(Writer &writer) {
        if (!load())
            return;
        for (u32 col = 0; col < width_; col++) {
            if (me_ < height_ && work_.taken[me_] == 0 && work_.entries[me_][col] != 0)
                atomicMin(&work_.choices[col], me_);
            __syncthreads();
            if (work_.choices[col] != NO_ROW)
                pivot(work_.choices[col], col);
        }
        store(writer);
    }

  private:
    // The first rows at first; then the pivots' rows so far, and those that were wanted.
    [[nodiscard]] __device__ u32 source() const {
        if (search_.round == 0)
            return me_;
        const gfe_gpu_found &found = *search_.found;
        for (u32 i = 0; i < least(found.rank, width_); i++)
            if (found.cols[i] == me_)
                return found.rows[i];
        return u32(found.wanted[me_]);
    }

    // False if the last round left nothing to do.
    __device__ bool load() {
        const bool wanted =
            search_.round == 0 || (me_ < MOST && search_.found->wanted[me_] != NOT_WANTED);
        if (me_ < height_) {
            work_.sources[me_] = source();
            work_.taken[me_] = 0;
        }
        if (me_ < width_)
            work_.choices[me_] = NO_ROW;
        if (me_ == 0)
            work_.det = work_.inverse_det = 1;
        if (__syncthreads_or(wanted ? 1 : 0) == 0)
            return false;
        for (u32 line = me_ / GFE_GPU_STRIP; line < height_ && col_ < width_; line += LINES) {
            const u32 row = work_.sources[line];
            work_.entries[line][col_] =
                row < search_.strip.rows ? entry(search_.strip, field_.bits, row, col_) : 0;
        }
        __syncthreads();
        return true;
    }

    // Gauss-Jordan inversion in place: from now on the column tracks multiples of the pivot's row.
    __device__ void pivot(u32 chosen, u32 col) {
        if (me_ < height_)
            work_.factors[me_] = negate<ANY>(field_, work_.entries[me_][col]);
        if (me_ == GFE_GPU_THREADS - 1) {
            work_.scale = invert(field_, work_.entries[chosen][col]);
            work_.det = multiply(field_, work_.det, work_.entries[chosen][col]);
            work_.taken[chosen] = 1;
            work_.cols[rank_] = col;
            work_.lines[rank_] = chosen;
        }
        __syncthreads();
        if (me_ < width_)
            work_.pivot_row[me_] =
                multiply(field_, work_.scale, me_ == col ? 1 : work_.entries[chosen][me_]);
        if (me_ == GFE_GPU_THREADS / 2)
            work_.inverse_det = multiply(field_, work_.inverse_det, work_.scale);
        __syncthreads();
        for (u32 line = me_ / GFE_GPU_STRIP; line < height_ && col_ < width_; line += LINES) {
            u64 &value = work_.entries[line][col_];
            if (line == chosen)
                value = work_.pivot_row[col_];
            else if (work_.factors[line] != 0)
                value = add<ANY>(field_, col_ == col ? 0 : value,
                                 multiply(field_, work_.factors[line], work_.pivot_row[col_]));
        }
        rank_++;
        __syncthreads();
    }

    __device__ void store(Writer &writer) const {
        gfe_gpu_found &found = *search_.found;
        if (me_ < MOST)
            found.wanted[me_] = NOT_WANTED;
        if (me_ == 0) {
            u64 seal = work_.det;
            for (u32 i = 0; i < rank_; i++) {
                const u32 row = work_.sources[work_.lines[i]];
                found.rows[i] = row;
                found.cols[i] = work_.cols[i];
                seal += gfe_gpu_seal(i, row, work_.cols[i]);
            }
            found.rank = rank_;
            found.det = work_.det;
            found.inverse_det = work_.inverse_det;
            found.seal = seal;
        }
        for (u32 i = me_ / GFE_GPU_STRIP; i < rank_ && col_ < width_; i += LINES)
            search_.echelon[i * GFE_GPU_STRIP + col_] = work_.entries[work_.lines[i]][col_];
        Matrix inverse = search_.inverse;
        inverse.rows = inverse.cols = rank_;
        for_each_cell(inverse, field_.bits, [&](u32 i, const Cell &cell) {
            writer.set(inverse, field_.bits, i, cell, pack(field_.bits, cell, [&](u32 j) {
                           return work_.entries[work_.lines[i]][work_.cols[j]];
                       }));
        });
    }

    static constexpr u32 LINES = GFE_GPU_THREADS / GFE_GPU_STRIP; // that the block takes at once
    const Field &field_;
    const Search &search_;
    Shared &work_;
    const u32 width_, height_;
    const u32 me_ = threadIdx.x;
    const u32 col_ = threadIdx.x % GFE_GPU_STRIP;
    u32 rank_ = 0;
};

GFE_KERNEL eliminate_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT Search search) {
    Writer writer(frame.ledger);
    Elimination(frame.field, search).run(writer);
}

// The pivots' numbers are clamped, because the host has not checked their seal yet.
__device__ __forceinline__ u64 strip_entry(const Field &field, const Search &search, u32 row,
                                           u32 col) {
    return entry(search.strip, field.bits, least(row, search.strip.rows - 1),
                 least(col, search.strip.cols - 1));
}

// Whether the entry is what the pivots to its left make it.
__device__ inline bool is_spanned(const Field &field, const Search &search, u32 rank, u32 row,
                                  u32 col) {
    const u32 *cols = search.found->cols;
    u32 left = 0;
    while (left < rank && cols[left] < col)
        left++;
    if (left < rank && cols[left] == col)
        return true;
    u64 sum = 0;
    for (u32 i = 0; i < left; i++)
        if (const u64 factor = strip_entry(field, search, row, cols[i]); factor != 0)
            sum = add<ANY>(field, sum,
                           multiply(field, factor, search.echelon[i * GFE_GPU_STRIP + col]));
    return sum == strip_entry(field, search, row, col);
}

__device__ inline bool is_inverse(const Field &field, const Search &search, u32 rank, u32 i,
                                  u32 j) {
    const gfe_gpu_found &found = *search.found;
    u64 sum = 0;
    for (u32 k = 0; k < rank; k++)
        sum = add<ANY>(field, sum,
                       multiply(field, entry(search.inverse, field.bits, i, k),
                                strip_entry(field, search, found.rows[k], found.cols[j])));
    return sum == (i == j ? 1 : 0);
}

__device__ __forceinline__ void want(u64 *place, u64 bid) {
    if (bid < *place)
        atomicMin(reinterpret_cast<Atomic *>(place), Atomic{bid});
}

// If S has the inverse, and every other column depends on the pivots to its left, the pivots are
// the column rank profile. Otherwise each column wants a row that shows it wrong, drawn at random
// so that the rows wanted seldom depend on each other.
GFE_KERNEL certify_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT Search search) {
    const u32 width = search.strip.cols;
    const u32 rank = least(search.found->rank, width);
    for (size_t i = thread_number(); i < size_t{rank} * rank; i += thread_count())
        if (!is_inverse(frame.field, search, rank, u32(i / rank), u32(i % rank)))
            atomicOr(search.alarm, ~0U);
    if (rank == width)
        return;
    for (size_t i = thread_number(); i < size_t{search.strip.rows} * width; i += thread_count()) {
        const u32 row = u32(i / width);
        const u32 col = u32(i % width);
        if (is_spanned(frame.field, search, rank, row, col))
            continue;
        const u64 draw = random_word(search.round, i);
        const u64 bid = (draw >> 33 << 32) | row;
        want(&search.found->wanted[col], bid);
        want(&search.found->wanted[width + draw % GFE_GPU_SPARE_ROWS], bid ^ (draw << 33 >> 1));
    }
}

} // namespace gfe
