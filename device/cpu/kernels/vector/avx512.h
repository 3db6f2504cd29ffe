/* The operations of plain.h in AVX-512 (F, BW, DQ and VL). */
#ifndef GFE_DEVICE_CPU_KERNELS_VECTOR_AVX512_H
#define GFE_DEVICE_CPU_KERNELS_VECTOR_AVX512_H

#include <immintrin.h>

INLINE uint64_t first_lanes(size_t count) {
    return __builtin_constant_p(count) && count < 64 ? (UINT64_C(1) << count) - 1
                                                     : _bzhi_u64(UINT64_MAX, (unsigned)count);
}

/* Bytes that are masked off still cost their cache line, so short parts use short registers. */
INLINE vu64 load_part(const void *from, size_t bytes) {
    if (__builtin_constant_p(bytes) && bytes == VECTOR)
        return load(from);
    if (bytes <= VECTOR / 2)
        return (vu64)_mm512_zextsi256_si512(
            _mm256_maskz_loadu_epi8((__mmask32)first_lanes(bytes), from));
    return (vu64)_mm512_maskz_loadu_epi8(first_lanes(bytes), from);
}

INLINE void store_part(void *to, vu64 x, size_t bytes) {
    if (__builtin_constant_p(bytes) && bytes == VECTOR)
        store(to, x);
    else if (bytes <= VECTOR / 2)
        _mm256_mask_storeu_epi8(to, (__mmask32)first_lanes(bytes),
                                _mm512_castsi512_si256((__m512i)x));
    else
        _mm512_mask_storeu_epi8(to, first_lanes(bytes), (__m512i)x);
}

INLINE vu32 load32(const char *from, size_t count, size_t size) {
    const __mmask16 mask = (__mmask16)first_lanes(count);
    const bool full = __builtin_constant_p(count) && count == LANES32;
    if (size == 1)
        return (vu32)_mm512_cvtepu8_epi32(full ? _mm_loadu_si128((const __m128i *)from)
                                               : _mm_maskz_loadu_epi8(mask, from));
    if (size == 2)
        return (vu32)_mm512_cvtepu16_epi32(full ? _mm256_loadu_si256((const __m256i *)from)
                                                : _mm256_maskz_loadu_epi16(mask, from));
    return (vu32)load_part(from, 4 * count);
}

INLINE void store32(char *to, vu32 x, size_t count, size_t size) {
    const __mmask16 mask = (__mmask16)first_lanes(count);
    if (size == 1)
        _mm_mask_storeu_epi8(to, mask, _mm512_cvtepi32_epi8((__m512i)x));
    else if (size == 2)
        _mm256_mask_storeu_epi16(to, mask, _mm512_cvtepi32_epi16((__m512i)x));
    else
        store_part(to, (vu64)x, 4 * count);
}

INLINE vu64 load64(const char *from, size_t count, size_t size) {
    const __mmask8 mask = (__mmask8)first_lanes(count);
    if (size == 1)
        return (vu64)_mm512_cvtepu8_epi64(_mm_maskz_loadu_epi8(mask, from));
    if (size == 2)
        return (vu64)_mm512_cvtepu16_epi64(_mm_maskz_loadu_epi16(mask, from));
    if (size == 4)
        return (vu64)_mm512_cvtepu32_epi64(_mm256_maskz_loadu_epi32(mask, from));
    return load_part(from, 8 * count);
}

INLINE void store64(char *to, vu64 x, size_t count, size_t size) {
    const __mmask8 mask = (__mmask8)first_lanes(count);
    if (size == 1)
        _mm512_mask_cvtepi64_storeu_epi8(to, mask, (__m512i)x);
    else if (size == 2)
        _mm512_mask_cvtepi64_storeu_epi16(to, mask, (__m512i)x);
    else if (size == 4)
        _mm512_mask_cvtepi64_storeu_epi32(to, mask, (__m512i)x);
    else
        store_part(to, x, 8 * count);
}

INLINE bool any_bit(vu64 x) {
    return _mm512_test_epi32_mask((__m512i)x, (__m512i)x) != 0;
}

INLINE vf64 mul_add(vf64 x, vf64 y, vf64 z) {
    return _mm512_fmadd_pd(x, y, z);
}

INLINE vf32 mul_add_float(vf32 x, vf32 y, vf32 z) {
    return _mm512_fmadd_ps(x, y, z);
}

/* Given intrinsics for the terms, GCC copies each sum to another register and back. */
#define TERM(instruction) __asm__(instruction " %2, %1, %0" : "+v"(sum) : "v"(x), "v"(y))

INLINE vu64 words_term(vu64 sum, vu64 x, vu64 y) {
#if GFE_VNNI
    TERM("vpdpwssd");
#else
    y = (vu64)_mm512_madd_epi16((__m512i)x, (__m512i)y);
    __asm__("vpaddd %1, %0, %0" : "+v"(sum) : "v"(y));
#endif
    return sum;
}

INLINE vu64 words_term_at(vu64 sum, vu64 x, const char *y) {
#if GFE_VNNI
    __asm__("vpdpwssd %2%{1to16%}, %1, %0" : "+v"(sum) : "v"(x), "m"(*(const char(*)[4])y));
    return sum;
#else
    return words_term(sum, x, broadcast_word(y, 4));
#endif
}

#if GFE_VNNI
INLINE vu64 bytes_term(vu64 sum, vu64 x, vu64 y) {
    TERM("vpdpbusd");
    return sum;
}

INLINE vu64 affine_term(vu64 sum, vu64 x, vu64 y) {
    y = (vu64)_mm512_gf2p8affine_epi64_epi8((__m512i)y, (__m512i)x, 0);
    __asm__("vpxorq %1, %0, %0" : "+v"(sum) : "v"(y));
    return sum;
}

INLINE void transpose_lanes(vu64 x[LANES64]) {
    const vu64 evens = {0, 2, 4, 6, 8, 10, 12, 14};
    UNROLL for (size_t round = 0; round < 3; round++) {
        vu64 y[LANES64];
        UNROLL for (size_t i = 0; i < LANES64; i++) {
            y[i] = (vu64)_mm512_permutex2var_epi64((__m512i)x[i % 4 * 2], (__m512i)(evens + i / 4),
                                                   (__m512i)x[i % 4 * 2 + 1]);
        }
        UNROLL for (size_t i = 0; i < LANES64; i++) x[i] = y[i];
    }
}
#endif

INLINE vu64 real_term(vu64 sum, vu64 x, vu64 y) {
    TERM("vfmadd231pd");
    return sum;
}

INLINE vu64 masks_term(vu64 sum, vu64 x, vu64 y) {
    TERM("vpternlogq $0x78,");
    return sum;
}

INLINE vu16 mul_high16(vu16 x, vu16 y) {
    return (vu16)_mm512_mulhi_epu16((__m512i)x, (__m512i)y);
}

INLINE vu64 mul_low_halves(vu64 x, vu64 y) {
    return (vu64)_mm512_mul_epu32((__m512i)x, (__m512i)y);
}

INLINE vu16 difference16(vu16 x, vu16 y, vu16 p) {
    const __m512i z = (__m512i)(x - y);
    return (vu16)_mm512_mask_add_epi16(z, _mm512_cmplt_epu16_mask((__m512i)x, (__m512i)y), z,
                                       (__m512i)p);
}

INLINE vu32 difference32(vu32 x, vu32 y, vu32 p) {
    const __m512i z = (__m512i)(x - y);
    return (vu32)_mm512_mask_add_epi32(z, _mm512_cmplt_epu32_mask((__m512i)x, (__m512i)y), z,
                                       (__m512i)p);
}

INLINE vu32 least32(vu32 x, vu32 y) {
    return (vu32)_mm512_min_epu32((__m512i)x, (__m512i)y);
}

/* The compiler would clear one register and copy it, which is not free. */
INLINE vu64 zero_sum(void) {
    vu64 sum;
    __asm__ volatile("vpxord %x0, %x0, %x0" : "=v"(sum));
    return sum;
}

INLINE vu32 lift32(vu32 x, uint32_t p) {
    const __m512i y = (__m512i)x;
    return (vu32)_mm512_mask_add_epi32(y, _mm512_movepi32_mask(y), y, (__m512i)splat32(p));
}

INLINE vf64 half_to_real(vi32 x, size_t half) {
    return _mm512_cvtepi32_pd(half ? _mm512_extracti64x4_epi64((__m512i)x, 1)
                                   : _mm512_castsi512_si256((__m512i)x));
}

INLINE vi16 widen_signed_bytes(vu8 x, size_t half) {
    return (vi16)_mm512_cvtepi8_epi16(half ? _mm512_extracti64x4_epi64((__m512i)x, 1)
                                           : _mm512_castsi512_si256((__m512i)x));
}

INLINE vf64 biased_alternate(vu32 x, size_t odd) {
    const __m512i exponent = (__m512i)splat64(EXPONENT_52);
    return (vf64)(odd ? _mm512_mask_shuffle_epi32(exponent, 0x5555, (__m512i)x, _MM_PERM_CDAB)
                      : _mm512_mask_blend_epi32(0x5555, exponent, (__m512i)x));
}

INLINE vu32 interleave(vu64 even, vu64 odd) {
    return (vu32)_mm512_mask_shuffle_epi32((__m512i)even, 0xaaaa, (__m512i)odd, _MM_PERM_CDAB);
}

INLINE vu32 interleave_high(vu64 even, vu64 odd) {
    return (vu32)_mm512_mask_shuffle_epi32((__m512i)odd, 0x5555, (__m512i)even, _MM_PERM_CDAB);
}

#endif
