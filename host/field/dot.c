#include "host/field/dot.h"

#if defined(__x86_64__) && defined(__GLIBC__)
#define WIDEST_VECTORS __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

/* The sum of the high halves is below 2^64. So is that of the low halves, which the sum modulo
 * 2^64 therefore gives. */
WIDEST_VECTORS static gfe_u128 narrow_sum(const uint32_t *a, const uint32_t *b, size_t count) {
    uint64_t wrapped = 0;
    uint64_t high = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t product = (uint64_t)a[i] * b[i];
        wrapped += product;
        high += product >> 32;
    }
    return ((gfe_u128)high << 32) + (wrapped - (high << 32));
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

uint64_t gfe_dot(const gfe_field *field, const void *a, const void *b, size_t count) {
    return field->bits == 32 ? (uint64_t)(narrow_sum(a, b, count) % field->p)
                             : wide_dot(field->p, a, b, count);
}
