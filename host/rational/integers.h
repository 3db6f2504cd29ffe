/* Arrays of GMP's integers. Their limbs lie outside the context's memory, so whoever makes them
 * large asks for room first. */
#ifndef GFE_HOST_RATIONAL_INTEGERS_H
#define GFE_HOST_RATIONAL_INTEGERS_H

#include "host/rational/pool.h"

GFE_BEGIN

typedef struct gfe_integers {
    mpz_t *c;
    size_t length;
} gfe_integers;

/* `length` zeros. An array that is zeroed, or whose making failed, may be cleared. */
gfe_status gfe_integers_init(gfe_context *ctx, gfe_integers *array, size_t length);
void gfe_integers_clear(gfe_integers *array);
/* Of the largest. */
size_t gfe_integers_bits(const gfe_integers *array);

/* Fails unless the limit leaves room for so many bits in all. */
gfe_status gfe_room_for_bits(gfe_context *ctx, double bits);

/* Makes `multiple` the least multiple of itself and the denominators of numbers in a pool. */
gfe_status gfe_widen_by_denominators(gfe_context *ctx, mpz_ptr multiple, const gfe_rationals *pool,
                                     const uint64_t *indices, size_t count);
/* A number of a pool, times a multiple of its denominator. */
void gfe_scale_rational(mpz_ptr scaled, const gfe_rationals *pool, uint64_t index,
                        mpz_srcptr multiple);

static inline long gfe_bit_length(mpz_srcptr x) {
    return (long)mpz_sizeinbase(x, 2);
}

/* x 2^bits, rounded towards 0. */
static inline void gfe_shift(mpz_ptr shifted, mpz_srcptr x, long bits) {
    if (bits < 0)
        mpz_tdiv_q_2exp(shifted, x, (mp_bitcnt_t)-bits);
    else
        mpz_mul_2exp(shifted, x, (mp_bitcnt_t)bits);
}

GFE_END

#endif
