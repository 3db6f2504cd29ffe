/* The vector operations over which every kernel is written.
 *
 * The build sets GFE_VECTOR_BYTES; GFE_VNNI, for a tier with VNNI and GFNI; and GFE_NATIVE, to use
 * the x86 instructions of that width. Without it each operation is plain C, which serves the
 * portable tier and lets tests run the other tiers on any processor. What the compiler's vector
 * types express well is written with their operators. */
#ifndef GFE_DEVICE_CPU_KERNELS_VECTOR_VECTOR_H
#define GFE_DEVICE_CPU_KERNELS_VECTOR_VECTOR_H

#include <string.h>

#include "host/base.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanes are numbered from the low end");

#define VECTOR ((size_t)GFE_VECTOR_BYTES)
#define LANES32 (VECTOR / 4)
#define LANES64 (VECTOR / 8)
#define CACHE_LINE ((size_t)64)

typedef uint8_t vu8 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef uint16_t vu16 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef int16_t vi16 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef uint32_t vu32 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef int32_t vi32 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef uint64_t vu64 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef int64_t vi64 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef float vf32 __attribute__((vector_size(GFE_VECTOR_BYTES)));
typedef double vf64 __attribute__((vector_size(GFE_VECTOR_BYTES)));

/* A twin for tests, or a sanitized tier, need not be fast, and compiles much sooner as written. */
#if GFE_UNROLLED
#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 8")
#else
#define INLINE static inline
#define UNROLL
#endif

INLINE vu64 load(const void *from) {
    vu64 x;
    memcpy(&x, from, sizeof x);
    return x;
}

INLINE void store(void *to, vu64 x) {
    memcpy(to, &x, sizeof x);
}

/* Subtracting 0, unlike adding it, changes no number, so these cost only the broadcast. */
INLINE vf64 splat(double x) {
    return x - (vf64){0};
}

INLINE vf32 splat_float(float x) {
    return x - (vf32){0};
}

INLINE vu16 splat16(uint32_t x) {
    return (uint16_t)x - (vu16){0};
}

INLINE vu32 splat32(uint32_t x) {
    return x - (vu32){0};
}

INLINE vu64 splat64(uint64_t x) {
    return x - (vu64){0};
}

INLINE vu64 broadcast_word(const char *from, size_t bytes) {
    uint32_t narrow = 0;
    uint64_t wide = 0;
    memcpy(bytes == 4 ? (void *)&narrow : (void *)&wide, from, bytes);
    return bytes == 4 ? (vu64)splat32(narrow) : splat64(wide);
}

/* The bits of the double 2^52. Its low bits hold any smaller natural number. */
#define EXPONENT_52 UINT64_C(0x4330000000000000)

#if !GFE_NATIVE
#include "device/cpu/kernels/vector/plain.h"
#elif GFE_VECTOR_BYTES == 32
#include "device/cpu/kernels/vector/avx2.h"
#else
#include "device/cpu/kernels/vector/avx512.h"
#endif

#if !GFE_NATIVE || GFE_VECTOR_BYTES != 32
/* Adds x and y, each times the double at `word`, to two sums. */
INLINE void real_terms_at(vu64 *first, vu64 *second, vu64 x, vu64 y, const char *word) {
    const vu64 factor = broadcast_word(word, 8);
    *first = real_term(*first, x, factor);
    *second = real_term(*second, y, factor);
}
#endif

/* Adding it rounds a number below 2^51 in magnitude to an integer, held in the low bits. */
#define ROUNDER 0x1.8p52

/* These three are for numbers below 2^51 in magnitude. */
INLINE vf64 rounded_product(vf64 x, double y) {
    return mul_add(x, splat(y), splat(ROUNDER)) - ROUNDER;
}

INLINE vu64 to_integer(vf64 x) {
    return (vu64)(x + ROUNDER) - (vu64)splat(ROUNDER);
}

INLINE vf64 to_real(vu64 x) {
    return (vf64)(x + (vu64)splat(ROUNDER)) - ROUNDER;
}

/* From -p, ..., p - 1 to 0, ..., p - 1, for p < 2^31. */
INLINE vu32 lift31(vu32 x, uint32_t p) {
    return least32(x, x + p);
}

/* The first `bits` bits at `from`, then zeros. Reads no byte past them. */
INLINE vu64 load_bits(const void *from, size_t bits) {
    if (bits >= 8 * VECTOR)
        return load(from);
    const vu64 x = load_part(from, (bits + 7) / 8);
    if (bits % 8 == 0)
        return x;
    static const uint64_t indices[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return x & ~((vu64)(load(indices) == bits / 64) & ~UINT64_C(0) << bits % 64);
}

#endif
