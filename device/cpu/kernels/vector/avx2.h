/* The operations of plain.h in AVX2 and FMA. */
#ifndef GFE_DEVICE_CPU_KERNELS_VECTOR_AVX2_H
#define GFE_DEVICE_CPU_KERNELS_VECTOR_AVX2_H

#include <immintrin.h>

/* Masks cover whole 32-bit lanes only; up to three bytes past them are moved singly. */
INLINE vu64 load_part(const void *from, size_t bytes) {
    if (bytes == VECTOR)
        return load(from);
    if (__builtin_constant_p(bytes) && bytes == 16)
        return (vu64)_mm256_zextsi128_si256(_mm_loadu_si128(from));
    if (__builtin_constant_p(bytes) && bytes == 8)
        return (vu64)_mm256_zextsi128_si256(_mm_loadl_epi64(from));
    const vi32 indices = {0, 1, 2, 3, 4, 5, 6, 7};
    const int32_t whole = (int32_t)(bytes / 4);
    uint32_t rest = 0;
    for (size_t i = bytes; i % 4; i--)
        rest = rest << 8 | ((const uint8_t *)from)[i - 1];
    return (vu64)_mm256_maskload_epi32(from, (__m256i)(indices < whole)) |
           (vu64)((vu32)(indices == whole) & rest);
}

INLINE void store_part(void *to, vu64 x, size_t bytes) {
    if (__builtin_constant_p(bytes) || bytes == VECTOR) {
        memcpy(to, &x, __builtin_constant_p(bytes) ? bytes : VECTOR);
        return;
    }
    const vi32 indices = {0, 1, 2, 3, 4, 5, 6, 7};
    const int32_t whole = (int32_t)(bytes / 4);
    _mm256_maskstore_epi32(to, (__m256i)(indices < whole), (__m256i)x);
    uint32_t rest = ((vu32)_mm256_permutevar8x32_epi32((__m256i)x, _mm256_set1_epi32(whole)))[0];
    for (size_t i = bytes - bytes % 4; i < bytes; i++, rest >>= 8)
        ((uint8_t *)to)[i] = (uint8_t)rest;
}

INLINE vu32 load32(const char *from, size_t count, size_t size) {
    const __m256i x = (__m256i)load_part(from, count * size);
    if (size == 4)
        return (vu32)x;
    const __m128i low = _mm256_castsi256_si128(x);
    return (vu32)(size == 1 ? _mm256_cvtepu8_epi32(low) : _mm256_cvtepu16_epi32(low));
}

INLINE void store32(char *to, vu32 x, size_t count, size_t size) {
    if (size < 4) {
        const __m128i words = _mm_packus_epi32(_mm256_castsi256_si128((__m256i)x),
                                               _mm256_extracti128_si256((__m256i)x, 1));
        x = (vu32)_mm256_castsi128_si256(size == 2 ? words : _mm_packus_epi16(words, words));
    }
    store_part(to, (vu64)x, count * size);
}

INLINE vu64 load64(const char *from, size_t count, size_t size) {
    if (size == 8)
        return load_part(from, 8 * count);
    return (vu64)_mm256_cvtepu32_epi64(_mm256_castsi256_si128((__m256i)load32(from, count, size)));
}

INLINE void store64(char *to, vu64 x, size_t count, size_t size) {
    const vi32 evens = {0, 2, 4, 6, 0, 2, 4, 6};
    if (size == 8)
        store_part(to, x, 8 * count);
    else
        store32(to, (vu32)_mm256_permutevar8x32_epi32((__m256i)x, (__m256i)evens), count, size);
}

INLINE bool any_bit(vu64 x) {
    return !_mm256_testz_si256((__m256i)x, (__m256i)x);
}

INLINE vf64 mul_add(vf64 x, vf64 y, vf64 z) {
    return _mm256_fmadd_pd(x, y, z);
}

INLINE vf32 mul_add_float(vf32 x, vf32 y, vf32 z) {
    return _mm256_fmadd_ps(x, y, z);
}

/* Given intrinsics for the terms, GCC copies each sum to another register and back. */
INLINE vu64 words_term(vu64 sum, vu64 x, vu64 y) {
    __asm__("vpaddd %1, %0, %0" : "+x"(sum) : "x"(_mm256_madd_epi16((__m256i)x, (__m256i)y)));
    return sum;
}

/* These two use one register for their word. Left to GCC, the words push a sum out to memory. */
INLINE vu64 words_term_at(vu64 sum, vu64 x, const char *y) {
    __asm__("vpbroadcastd %2, %%ymm15; vpmaddwd %%ymm15, %1, %%ymm15; vpaddd %%ymm15, %0, %0"
            : "+x"(sum)
            : "x"(x), "m"(*(const char(*)[4])y)
            : "xmm15");
    return sum;
}

INLINE void real_terms_at(vu64 *first, vu64 *second, vu64 x, vu64 y, const char *word) {
    vu64 a = *first;
    vu64 b = *second;
    __asm__("vbroadcastsd %4, %%ymm15; vfmadd231pd %%ymm15, %2, %0; vfmadd231pd %%ymm15, %3, %1"
            : "+&x"(a), "+x"(b)
            : "x"(x), "x"(y), "m"(*(const char(*)[8])word)
            : "xmm15");
    *first = a;
    *second = b;
}

INLINE vu64 real_term(vu64 sum, vu64 x, vu64 y) {
    __asm__("vfmadd231pd %2, %1, %0" : "+x"(sum) : "x"(x), "x"(y));
    return sum;
}

INLINE vu64 masks_term(vu64 sum, vu64 x, vu64 y) {
    return sum ^ (x & y);
}

INLINE vu16 mul_high16(vu16 x, vu16 y) {
    return (vu16)_mm256_mulhi_epu16((__m256i)x, (__m256i)y);
}

INLINE vu64 mul_low_halves(vu64 x, vu64 y) {
    return (vu64)_mm256_mul_epu32((__m256i)x, (__m256i)y);
}

INLINE vu16 difference16(vu16 x, vu16 y, vu16 p) {
    return x - y + (~(vu16)((vu16)_mm256_max_epu16((__m256i)x, (__m256i)y) == x) & p);
}

INLINE vu32 difference32(vu32 x, vu32 y, vu32 p) {
    return x - y + (~(vu32)((vu32)_mm256_max_epu32((__m256i)x, (__m256i)y) == x) & p);
}

INLINE vu32 least32(vu32 x, vu32 y) {
    return (vu32)_mm256_min_epu32((__m256i)x, (__m256i)y);
}

/* The compiler would clear one register and copy it, which is not free. */
INLINE vu64 zero_sum(void) {
    vu64 sum;
    __asm__ volatile("vpxor %x0, %x0, %x0" : "=x"(sum));
    return sum;
}

INLINE vu32 lift32(vu32 x, uint32_t p) {
    return x + ((vu32)((vi32)x >> 31) & p);
}

INLINE vf64 half_to_real(vi32 x, size_t half) {
    return _mm256_cvtepi32_pd(half ? _mm256_extracti128_si256((__m256i)x, 1)
                                   : _mm256_castsi256_si128((__m256i)x));
}

INLINE vi16 widen_signed_bytes(vu8 x, size_t half) {
    return (vi16)_mm256_cvtepi8_epi16(half ? _mm256_extracti128_si256((__m256i)x, 1)
                                           : _mm256_castsi256_si128((__m256i)x));
}

INLINE vf64 biased_alternate(vu32 x, size_t odd) {
    const __m256i low = (__m256i)(odd ? (vu64)x >> 32 : (vu64)x);
    return (vf64)_mm256_blend_epi32(low, (__m256i)splat64(EXPONENT_52), 0xaa);
}

INLINE vu32 interleave(vu64 even, vu64 odd) {
    return (vu32)_mm256_blend_epi32((__m256i)even, (__m256i)(odd << 32), 0xaa);
}

INLINE vu32 interleave_high(vu64 even, vu64 odd) {
    return (vu32)_mm256_blend_epi32((__m256i)(even >> 32), (__m256i)odd, 0xaa);
}

#endif
