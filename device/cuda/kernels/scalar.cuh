// Products without tensor cores: for sparse rows, shallow steps, extension fields, and the checks,
// which thus share no arithmetic unit with the products that they check.
#pragma once

#include <type_traits>

#include "device/cuda/kernels/words.cuh"

namespace gfe {

using Product = gfe_gpu_product;

struct Term {
    u64 factor, packed;
};

// Fewer than 2^32 terms cannot overflow: 16-bit elements sum to less than 2^64, 32-bit ones to less
// than 2^64 p, and the sums of wider ones are kept below that.
template <u32 BITS, class Terms>
__device__ __forceinline__ u64 sum_prime_terms(const Field &field, bool negative, u32 count,
                                               Terms terms) {
    using Sum = std::conditional_t<(BITS <= 16), u64, u128>;
    using Element = std::conditional_t<(BITS <= 32), u32, u64>;
    using Wide = std::conditional_t<(BITS <= 32), u64, u128>;
    Sum sums[64 / BITS] = {};
    for (u32 i = 0; i < count; i++) {
        const Term term = terms(i);
        for (u32 j = 0; j < 64 / BITS; j++) {
            sums[j] +=
                Wide{Element(term.factor)} * Element((term.packed >> (j * BITS)) & low_bits(BITS));
            if constexpr (BITS == 64)
                sums[j] -= u64(sums[j] >> 64) >= field.p ? u128{field.p} << 64 : 0;
        }
    }
    u64 packed = 0;
    for (u32 j = 0; j < 64 / BITS; j++) {
        const u64 value = reduce(field, sums[j]);
        packed |= (negative ? negate<BITS>(field, value) : value) << (j * BITS);
    }
    return packed;
}

__device__ __forceinline__ u64 scale_word(const Field &field, u64 factor, u64 packed) {
    u64 scaled = 0;
    for (u32 shift = 0; factor != 0 && shift < 64; shift += field.bits)
        if (const u64 value = (packed >> shift) & low_bits(field.bits); value != 0)
            scaled |= multiply(field, factor, value) << shift;
    return scaled;
}

// The sum of factor * packed over terms(0), ..., terms(count - 1), or its negative.
template <u32 BITS, class Terms>
__device__ __forceinline__ u64 sum_terms(const Field &field, bool negative, u32 count,
                                         Terms terms) {
    if constexpr (BITS >= 8) {
        return sum_prime_terms<BITS>(field, negative, count, terms);
    } else {
        u64 sum = 0;
        for (u32 i = 0; i < count; i++) {
            const Term term = terms(i);
            if constexpr (BITS == 1)
                sum ^= term.packed & (0 - term.factor);
            else
                sum = add_words<ANY>(field, sum, scale_word(field, term.factor, term.packed));
        }
        return BITS == ANY && negative ? scale_word(field, field.p - 1, sum) : sum;
    }
}

__device__ __forceinline__ u64 left_entry(const Product &product, u32 bits, u32 line, u32 inner) {
    return product.transposed ? entry(product.a, bits, inner, line)
                              : entry(product.a, bits, line, inner);
}

// One cell of a product, over `depth` of the inner dimension from `start`.
template <u32 BITS>
__device__ __forceinline__ void multiply_cell(Writer &writer, const Field &field,
                                              const Product &product, u32 row, const Cell &cell,
                                              u32 start, u32 depth) {
    const u32 bits = bits_of<BITS>(field);
    const u64 packed = sum_terms<BITS>(field, product.subtract, depth, [&](u32 i) {
        return Term{left_entry(product, bits, row, start + i),
                    window(product.b, bits, start + i, cell)};
    });
    writer.add<BITS>(field, product.c, row, cell, packed);
}

template <u32 BITS>
GFE_KERNEL scalar_product_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT Product product) {
    Writer writer(frame.ledger);
    const u32 bits = bits_of<BITS>(frame.field);
    const Matrix &c = product.c;
    const u32 cells = cell_count(c, bits, 0, c.cols);
    const size_t items = size_t{ceil_div(product.b.rows, product.slice)} * c.rows * cells;
    for (size_t i = thread_number(); i < items; i += thread_count()) {
        const u32 start = u32(i / cells / c.rows) * product.slice;
        multiply_cell<BITS>(writer, frame.field, product, u32(i / cells % c.rows),
                            cell_at(c, bits, 0, c.cols, u32(i % cells)), start,
                            least(product.slice, product.b.rows - start));
    }
}

} // namespace gfe
