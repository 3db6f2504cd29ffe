// Arithmetic on single elements. A template's BITS is the width of the elements of a prime field,
// or ANY for code that looks at the field when it runs.
#pragma once

#include <cuda_runtime.h>

#include "device/cuda/arguments.h"

namespace gfe {

using u32 = uint32_t;
using u64 = uint64_t;
__extension__ using u128 = unsigned __int128;
using Field = gfe_gpu_field;

constexpr u32 ANY = 0;

template <u32 BITS> __device__ __forceinline__ u32 bits_of(const Field &field) {
    return BITS == ANY ? field.bits : BITS;
}

template <class T> __device__ __forceinline__ T least(T x, T y) {
    return x < y ? x : y;
}

__device__ __forceinline__ u32 ceil_div(u32 x, u32 y) {
    return x / y + (x % y != 0 ? 1 : 0);
}

// Returns x mod p and leaves the quotient in x. Barrett's estimate is short by at most 1.
__device__ __forceinline__ u64 take_digit(const Field &field, u64 &x) {
    const u64 quotient = __umul64hi(x, field.reciprocal);
    const u64 rest = x - quotient * field.p;
    const bool over = rest >= field.p;
    x = over ? quotient + 1 : quotient;
    return over ? rest - field.p : rest;
}

__device__ __forceinline__ u64 reduce(const Field &field, u64 x) {
    return take_digit(field, x);
}

// For x < 2^64 p. Moeller and Granlund, "Improved division by invariant integers".
__device__ __forceinline__ u64 reduce(const Field &field, u128 x) {
    const u64 divisor = field.p << field.shift;
    x <<= field.shift;
    const u128 estimate = u128{u64(x >> 64)} * field.wide_reciprocal + x;
    u64 rest = u64(x) - (u64(estimate >> 64) + 1) * divisor;
    rest += rest > u64(estimate) ? divisor : 0;
    rest -= rest >= divisor ? divisor : 0;
    return rest >> field.shift;
}

// x + factor * y in an extension, for a factor in F_p.
__device__ __noinline__ inline u64 add_multiple(const Field &field, u64 x, u64 factor, u64 y) {
    if (field.p == 2)
        return factor != 0 ? x ^ y : x;
    u64 sum = 0;
    for (u64 place = 1; x != 0 || y != 0; place *= field.p)
        sum += place * reduce(field, take_digit(field, x) + factor * take_digit(field, y));
    return sum;
}

__device__ __forceinline__ u64 binary_multiply(const Field &field, u64 x, u64 y) {
    u64 product = 0;
    for (; y != 0; y >>= 1) {
        product ^= (y & 1) != 0 ? x : 0;
        x <<= 1;
        x ^= (x & field.q) != 0 ? field.q ^ field.modulus : 0;
    }
    return product;
}

// Horner's rule in the generator. A sum gathers at most 2 * degree products of digits, which is
// below 2^64 unless p passes 2^30; then the degree is 2, and each sum is reduced at once.
__device__ __noinline__ inline u64 extension_multiply(const Field &field, u64 x, u64 y) {
    if (field.p == 2)
        return binary_multiply(field, x, y);
    constexpr u32 MOST_DIGITS = 39; // 3^40 > 2^63
    u32 left[MOST_DIGITS];
    u32 right[MOST_DIGITS];
    u32 modulus[MOST_DIGITS];
    u64 sums[MOST_DIGITS];
    u64 rest = field.modulus;
    for (u32 i = 0; i < field.degree; i++) {
        left[i] = u32(take_digit(field, x));
        right[i] = u32(take_digit(field, y));
        modulus[i] = u32(take_digit(field, rest));
        sums[i] = 0;
    }
    const bool large = field.p >> 30 != 0;
    for (u32 i = field.degree; i-- > 0;) {
        const u64 top = reduce(field, sums[field.degree - 1]);
        u64 lower = 0;
        for (u32 j = 0; j < field.degree; j++) {
            const u64 sum = lower + top * modulus[j] + u64{left[i]} * right[j];
            lower = sums[j];
            sums[j] = large ? reduce(field, sum) : sum;
        }
    }
    u64 product = 0;
    for (u32 i = field.degree; i-- > 0;)
        product = product * field.p + reduce(field, sums[i]);
    return product;
}

template <u32 BITS> __device__ __forceinline__ u64 add(const Field &field, u64 x, u64 y) {
    if (BITS == ANY && field.degree > 1)
        return add_multiple(field, x, 1, y);
    return x + y >= field.p ? x + y - field.p : x + y;
}

template <u32 BITS> __device__ __forceinline__ u64 negate(const Field &field, u64 x) {
    if (BITS == ANY && field.degree > 1)
        return add_multiple(field, 0, field.p - 1, x);
    return x != 0 ? field.p - x : 0;
}

__device__ __forceinline__ u64 multiply(const Field &field, u64 x, u64 y) {
    if (field.degree > 1)
        return extension_multiply(field, x, y);
    return field.bits <= 32 ? reduce(field, x * y) : reduce(field, u128{x} * y);
}

// By Fermat's theorem: unlike Euclid's algorithm it has no divisions, and ends on any input.
__device__ inline u64 invert(const Field &field, u64 x) {
    u64 power = 1;
    for (u64 exponent = field.q - 2; exponent != 0; exponent >>= 1) {
        if ((exponent & 1) != 0)
            power = multiply(field, power, x);
        x = multiply(field, x, x);
    }
    return power;
}

// The signed bytes whose sum with weights 256^i is x or x - p. LIMBS such bytes give 256^LIMBS
// consecutive integers up to 0x7f...7f, so one of the two is among them.
template <class T> __device__ __forceinline__ T signed_limbs(T p, u32 limbs, T x) {
    const u32 unused = 8 * (u32{sizeof(T)} - limbs);
    const T largest = T(0x7f7f7f7f7f7f7f7f) >> unused;
    const T bias = T(0x8080808080808080) >> unused;
    return ((x > largest ? x - p : x) + bias) ^ bias;
}

// A diagonal of a product of limbs, made positive and put in its place in a group of four, whose
// sum is below 2^57. field.offset undoes the 2^31.
__device__ __forceinline__ u64 place_diagonal(u32 diagonal, int sum) {
    return u64{u32(sum) ^ 0x80000000U} << (8 * (diagonal % 4));
}

} // namespace gfe
