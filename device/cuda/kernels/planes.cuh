// The two ends of a product by cuBLAS: elements to planes of signed bytes, and planes of 32-bit
// sums back to elements.
#pragma once

#include "device/cuda/kernels/words.cuh"

namespace gfe {

// The estimate of the quotient is short by at most 1.
__device__ __forceinline__ u32 small_residue(const gfe_gpu_modulus &modulus, u32 x) {
    const u32 rest = x - __umulhi(x, modulus.reciprocal) * modulus.m;
    return rest >= modulus.m ? rest - modulus.m : rest;
}

// A residue of a modulus up to 256, as a signed byte.
__device__ __forceinline__ u32 centred(u32 residue, u32 modulus) {
    return (residue > 127 ? residue - modulus : residue) & 0xff;
}

// The byte of `rest` for the next plane.
__device__ __forceinline__ u32 take_byte(const Field &field, const gfe_gpu_split &split, u32 plane,
                                         u64 &rest) {
    if (split.planes.moduli != 0) {
        const gfe_gpu_modulus &modulus = split.planes.residues[plane];
        const u64 powers = modulus.powers[split.scaled ? 1 : 0];
        const u32 low = __dp4a(u32(rest), u32(powers), 0U);
        return centred(small_residue(modulus, __dp4a(u32(rest >> 32), u32(powers >> 32), low)),
                       modulus.m);
    }
    if (field.degree > 1)
        return centred(u32(take_digit(field, rest)), u32(field.p));
    return u32(signed_limbs(field.p, split.planes.inputs, rest) >> (8 * plane)) & 0xff;
}

// A thread takes 4 entries of a line, and a warp 32 entries of each of 4 lines.
GFE_KERNEL split_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT gfe_gpu_split split) {
    const Matrix &src = split.src;
    const u32 quads = split.depth / 4;
    const size_t plane_size = size_t{split.lines} * quads;
    for (size_t i = thread_number(); i < plane_size; i += thread_count()) {
        const u32 line = u32(i / 8 % split.lines);
        const u32 quad = u32(i / 8 / split.lines * 8 + i % 8);
        u64 values[4];
#pragma unroll
        for (u32 j = 0; j < 4; j++) {
            const u32 row = split.by_columns ? 4 * quad + j : line;
            const u32 col = split.by_columns ? line : 4 * quad + j;
            values[j] =
                row < src.rows && col < src.cols ? entry(src, frame.field.bits, row, col) : 0;
        }
        for (u32 plane = 0; plane < split.planes.inputs; plane++) {
            u32 bytes = 0;
#pragma unroll
            for (u32 j = 0; j < 4; j++)
                bytes |= take_byte(frame.field, split, plane, values[j]) << (8 * j);
            split.dst[plane * plane_size + size_t{line} * quads + quad] = bytes;
        }
    }
}

// The explicit Chinese remainder theorem. With residues y of x / (M / m), the integer x is the sum
// of y M / m less t M, where t is the whole part of the sum of y / m. As x < M / 2, that sum's
// fraction is below 1/2, and it is computed here to within 19 * 2^-24.
__device__ __forceinline__ u64 join_residues(const Field &field, const gfe_gpu_planes &planes,
                                             const int32_t *sums, size_t plane_size) {
    u128 total = 0;
    u64 turns = u64{1} << 30;
    for (u32 i = 0; i < planes.moduli; i++) {
        const gfe_gpu_modulus &modulus = planes.residues[i];
        const u32 residue = small_residue(modulus, u32(sums[i * plane_size]) + modulus.bias);
        total += u128{modulus.weight} * residue;
        turns += u64{residue} * modulus.reciprocal;
    }
    return reduce(field, total + u128{planes.wrap} * (turns >> 32));
}

// Horner's rule in the generator, which is the element p.
__device__ __forceinline__ u64 join_digits(const Field &field, u32 diagonals, const int32_t *sums,
                                           size_t plane_size) {
    const u64 top_place = field.q / field.p;
    u64 value = 0;
    for (u32 i = diagonals; i-- > 0;) {
        const u64 digit = reduce(field, (field.p << 31) + u64(int64_t{sums[i * plane_size]}));
        value = add_multiple(field, value % top_place * field.p + digit, value / top_place,
                             field.modulus);
    }
    return value;
}

__device__ __forceinline__ u64 join_entry(const Field &field, const gfe_gpu_planes &planes,
                                          const int32_t *sums, size_t plane_size) {
    if (planes.moduli != 0)
        return join_residues(field, planes, sums, plane_size);
    if (field.degree > 1)
        return join_digits(field, planes.outputs, sums, plane_size);
    u64 total = field.offset; // at most two limbs, so one group
    for (u32 i = 0; i < planes.outputs; i++)
        total += place_diagonal(i, sums[i * plane_size]);
    return reduce(field, total);
}

GFE_KERNEL join_kernel(GFE_ARGUMENT Frame frame, GFE_ARGUMENT gfe_gpu_join join) {
    Writer writer(frame.ledger);
    const Field &field = frame.field;
    for_each_cell(join.dst, field.bits, [&](u32 row, const Cell &cell) {
        const u64 packed = pack(field.bits, cell, [&](u32 col) {
            const u64 value =
                join_entry(field, join.planes, join.sums + size_t{row} * join.cols + col,
                           size_t{join.rows} * join.cols);
            return join.subtract ? negate<ANY>(field, value) : value;
        });
        writer.add<ANY>(field, join.dst, row, cell, packed);
    });
}

} // namespace gfe
