#include "host/field/dot.h"

#include "host/matrix/view.h"

#ifdef GFE_X86_TIERS
#include <immintrin.h>
#endif

/* Of fewer than 2^32 words, the high halves add up to less than 2^64. So do the low halves, which
 * the sum modulo 2^64 therefore gives. */
typedef struct split_sum {
    uint64_t wrapped, high;
} split_sum;

enum {
    STRETCH = 16 /* entries, four for each lane: so many products of 31 bits fit a word */
};

#ifdef GFE_X86_TIERS
/* The even and the odd entries of eight, in four lanes. */
__attribute__((target("avx2"))) static __m256i pair_sums(const uint32_t *a, const uint32_t *b) {
    const __m256i x = _mm256_loadu_si256((const __m256i *)a);
    const __m256i y = _mm256_loadu_si256((const __m256i *)b);
    return _mm256_add_epi64(
        _mm256_mul_epu32(x, y),
        _mm256_mul_epu32(_mm256_shuffle_epi32(x, 0xF5), _mm256_shuffle_epi32(y, 0xF5)));
}

__attribute__((target("avx2"))) static split_sum add_stretches(const uint32_t *a, const uint32_t *b,
                                                               size_t count) {
    __m256i wrapped = _mm256_setzero_si256();
    __m256i high = wrapped;
    for (size_t i = 0; i < count; i += STRETCH) {
        const __m256i words =
            _mm256_add_epi64(pair_sums(a + i, b + i), pair_sums(a + i + 8, b + i + 8));
        wrapped = _mm256_add_epi64(wrapped, words);
        high = _mm256_add_epi64(high, _mm256_srli_epi64(words, 32));
    }
    split_sum sum = {0, 0};
    for (int lane = 0; lane < 4; lane++) {
        sum.wrapped += (uint64_t)wrapped[lane];
        sum.high += (uint64_t)high[lane];
    }
    return sum;
}
#endif

static uint64_t narrow_dot(uint64_t p, const uint32_t *a, const uint32_t *b, size_t count) {
    split_sum sum = {0, 0};
    size_t i = 0;
#ifdef GFE_X86_TIERS
    if (p >> 31 == 0 && __builtin_cpu_supports("avx2")) {
        i = count - count % STRETCH;
        sum = add_stretches(a, b, i);
    }
#endif
    for (; i < count; i++) {
        const uint64_t product = (uint64_t)a[i] * b[i];
        sum.wrapped += product;
        sum.high += product >> 32;
    }
    const uint64_t low = sum.wrapped - (sum.high << 32);
    return ((sum.high + (low >> 32)) % p << 32 | (uint32_t)low) % p;
}

/* Four products of 63 bits fit 128, and their sums' two halves are added apart. */
static uint64_t wide_dot(uint64_t p, const uint64_t *a, const uint64_t *b, size_t count) {
    gfe_u128 low = 0;
    gfe_u128 high = 0;
    for (size_t i = 0; i < count;) {
        gfe_u128 sum = (gfe_u128)a[i] * b[i];
        if (i + 4 <= count) {
            sum += (gfe_u128)a[i + 1] * b[i + 1] + (gfe_u128)a[i + 2] * b[i + 2] +
                   (gfe_u128)a[i + 3] * b[i + 3];
            i += 3;
        }
        i++;
        low += (uint64_t)sum;
        high += sum >> 64;
    }
    return (uint64_t)(((high % p << 64) + low) % p);
}

static uint64_t small_dot(const gfe_field *field, const void *a, const void *b, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += gfe_load(field, a, i) * gfe_load(field, b, i);
    return sum % field->p;
}

uint64_t gfe_dot(const gfe_field *field, const void *a, const void *b, size_t count) {
    if (field->bits < 32)
        return small_dot(field, a, b, count);
    return field->bits == 32 ? narrow_dot(field->p, a, b, count) : wide_dot(field->p, a, b, count);
}
