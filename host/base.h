/* What every internal header needs: C linkage for C++ users, and the error convention. */
#ifndef GFE_HOST_BASE_H
#define GFE_HOST_BASE_H

#include "gfelim.h"

#ifdef __cplusplus
#define GFE_BEGIN extern "C" {
#define GFE_END }
#else
#define GFE_BEGIN
#define GFE_END
#endif

/* Returns a failure at once: for functions that have nothing to clean up. */
#define GFE_CHECK(call)                                                                            \
    do {                                                                                           \
        const gfe_status checked_ = (call);                                                        \
        if (checked_ != GFE_OK)                                                                    \
            return checked_;                                                                       \
    } while (0)

/* Stores a failure in `status` and jumps to the function's one exit, `done`. */
#define GFE_TRY(call)                                                                              \
    do {                                                                                           \
        status = (call);                                                                           \
        if (status != GFE_OK)                                                                      \
            goto done;                                                                             \
    } while (0)

#define GFE_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* No index: every count of 32-bit indices stays below it. */
#define GFE_NONE UINT32_MAX

__extension__ typedef unsigned __int128 gfe_u128;

static inline size_t gfe_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t gfe_max(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline size_t gfe_ceil_div(size_t a, size_t b) {
    return a / b + (a % b != 0);
}

static inline size_t gfe_round_up(size_t a, size_t multiple) {
    return gfe_ceil_div(a, multiple) * multiple;
}

static inline uint64_t gfe_gcd(uint64_t a, uint64_t b) {
    while (b) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* For qsort: increasing uint32_t. */
static inline int gfe_compare_indices(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

/* Without an instruction for it, the built-in is a call. */
static inline size_t gfe_count_bits(uint64_t word) {
    word -= (word >> 1) & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + ((word >> 2) & UINT64_C(0x3333333333333333));
    word = (word + (word >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return word * UINT64_C(0x0101010101010101) >> 56;
}

/* Word `index` of the random stream `seed` (SplitMix64). Being counter-based, it gives the same
 * stream on any device and with any number of threads. */
static inline uint64_t gfe_random_word(uint64_t seed, uint64_t index) {
    uint64_t z = seed + (index + 1) * UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

#endif
