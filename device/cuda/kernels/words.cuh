// Matrices as 64-bit words. A thread writes whole words, whatever the width of the elements and
// wherever a view starts, and enters every write in the ledger.
#pragma once

#include "device/cuda/kernels/field.cuh"

// The compiler leaves registers for so many blocks on a multiprocessor.
#define GFE_KERNEL_OF_BLOCKS(blocks) __global__ void __launch_bounds__(GFE_GPU_THREADS, blocks)
#define GFE_KERNEL GFE_KERNEL_OF_BLOCKS(1)
// A kernel's arguments stay in constant memory even when their addresses are taken.
#define GFE_ARGUMENT const __grid_constant__

extern __shared__ __align__(128) unsigned char gfe_shared_memory[];

namespace gfe {

using Frame = gfe_gpu_frame;
using Matrix = gfe_gpu_matrix;
using Atomic = unsigned long long;

template <class T> __device__ __forceinline__ T &shared() {
    static_assert(sizeof(T) <= 48 << 10, "more needs a function attribute");
    return *reinterpret_cast<T *>(gfe_shared_memory);
}

__device__ __forceinline__ size_t thread_number() {
    return size_t{blockIdx.x} * GFE_GPU_THREADS + threadIdx.x;
}

__device__ __forceinline__ size_t thread_count() {
    return size_t{gridDim.x} * GFE_GPU_THREADS;
}

// For 1 <= count <= 64.
__device__ __forceinline__ u64 low_bits(u32 count) {
    return ~u64{0} >> (64 - count);
}

__device__ __forceinline__ u64 *row_of(const Matrix &matrix, u32 row) {
    return matrix.words + matrix.stride * (matrix.index != nullptr ? matrix.index[row] : row);
}

__device__ __forceinline__ u64 element(const u64 *row, u32 bits, u32 col) {
    const size_t bit = size_t{col} * bits;
    return (row[bit / 64] >> (bit % 64)) & low_bits(bits);
}

__device__ __forceinline__ u64 entry(const Matrix &matrix, u32 bits, u32 row, u32 col) {
    return element(row_of(matrix, row), bits, matrix.first + col);
}

// The columns of a matrix that lie in one word of each row.
struct Cell {
    u32 word;  // in the row
    u32 shift; // of the first column's bits
    u32 col, count;
};

// How many cells cover `count` columns from `col`.
__device__ __forceinline__ u32 cell_count(const Matrix &matrix, u32 bits, u32 col, u32 count) {
    return ceil_div((matrix.first + col) % (64 / bits) + count, 64 / bits);
}

__device__ __forceinline__ Cell cell_at(const Matrix &matrix, u32 bits, u32 col, u32 count,
                                        u32 number) {
    const u32 each = 64 / bits;
    const u32 word = (matrix.first + col) / each + number;
    const u32 start = number == 0 ? matrix.first + col : word * each;
    const u32 end = least(matrix.first + col + count, (word + 1) * each);
    return {word, start % each * bits, start - matrix.first, end - start};
}

// The entries of a row in a cell's columns, packed from bit 0. The cell may be another matrix's.
__device__ __forceinline__ u64 window(const Matrix &matrix, u32 bits, u32 row, const Cell &cell) {
    const size_t bit = size_t{matrix.first + cell.col} * bits;
    const u64 *words = row_of(matrix, row) + bit / 64;
    const u32 shift = bit % 64;
    u64 value = words[0] >> shift;
    if (shift + cell.count * bits > 64)
        value |= words[1] << (64 - shift);
    return value & low_bits(cell.count * bits);
}

// Elements to which 0 is added stay as they are, even if they are someone else's.
template <u32 BITS> __device__ __forceinline__ u64 add_words(const Field &field, u64 x, u64 y) {
    if (BITS == 1 || (BITS == ANY && field.p == 2))
        return x ^ y;
    const u32 bits = bits_of<BITS>(field);
    for (u32 shift = 0; shift < 64; shift += bits) {
        const u64 old = (x >> shift) & low_bits(bits);
        const u64 term = (y >> shift) & low_bits(bits);
        if (term != 0)
            x ^= (old ^ add<BITS>(field, old, term)) << shift;
    }
    return x;
}

// A thread's writes. The change that they make to the checksum of memory is taken from registers,
// so a word that changes in any other way, at any time, unbalances the ledger.
class Writer {
  public:
    __device__ explicit Writer(u64 *ledger) : ledger_(ledger) {}
    Writer(const Writer &) = delete;
    Writer &operator=(const Writer &) = delete;
    __device__ ~Writer() {
        if (change_ != 0)
            atomicAdd(reinterpret_cast<Atomic *>(ledger_ + thread_number() % GFE_GPU_STRIPES),
                      Atomic{change_});
    }

    __device__ void record(const u64 *word, u64 old, u64 value) {
        change_ += gfe_gpu_checksum(word, value - old);
    }

    // No other thread may write the cell's word. __stwb is a plain store that the emulator can see.
    __device__ void set(const Matrix &matrix, u32 bits, u32 row, const Cell &cell, u64 packed) {
        u64 *word = row_of(matrix, row) + cell.word;
        const u64 mask = low_bits(cell.count * bits) << cell.shift;
        const u64 old = *word;
        const u64 value = (old & ~mask) | ((packed << cell.shift) & mask);
        if (value != old)
            __stwb(word, value);
        record(word, old, value);
    }

    // Atomic, so that steps with common targets and slices of one product can run at once.
    template <u32 BITS>
    __device__ void add(const Field &field, const Matrix &matrix, u32 row, const Cell &cell,
                        u64 packed) {
        if (packed == 0)
            return;
        u64 *word = row_of(matrix, row) + cell.word;
        for (u64 old = *word;;) {
            const u64 value = add_words<BITS>(field, old, packed << cell.shift);
            const u64 seen =
                atomicCAS(reinterpret_cast<Atomic *>(word), Atomic{old}, Atomic{value});
            if (seen == old)
                return record(word, old, value);
            old = seen;
        }
    }

  private:
    u64 *ledger_;
    u64 change_ = 0;
};

// Packs value(col) for the columns of a cell.
template <class Value>
__device__ __forceinline__ u64 pack(u32 bits, const Cell &cell, Value value) {
    u64 packed = 0;
    for (u32 i = 0; i < cell.count; i++)
        packed |= value(cell.col + i) << (i * bits);
    return packed;
}

// Shares the cells of a matrix among all threads, and calls visit(row, cell) for each.
template <class Visit>
__device__ __forceinline__ void for_each_cell(const Matrix &matrix, u32 bits, Visit visit) {
    const u32 cells = cell_count(matrix, bits, 0, matrix.cols);
    for (size_t i = thread_number(); i < size_t{matrix.rows} * cells; i += thread_count())
        visit(u32(i / cells), cell_at(matrix, bits, 0, matrix.cols, u32(i % cells)));
}

} // namespace gfe
