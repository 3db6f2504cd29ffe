/* Arithmetic on coefficients in any field: over Q they are indices into a pool, which every result
 * joins. A failure is kept, and later results are 1, so callers check now and then. */
#ifndef GFE_HOST_RATIONAL_SCALARS_H
#define GFE_HOST_RATIONAL_SCALARS_H

#include "host/rational/pool.h"

GFE_BEGIN

typedef struct gfe_scalars {
    gfe_context *ctx;
    gfe_field field;
    gfe_status status;
    gfe_rationals pool;
    /* If they are rationed, the steps that are left. A step takes about as long as hashing a word
     * and finding it in a table. */
    bool is_rationed;
    uint64_t steps;
    mpq_t result;
} gfe_scalars;

void gfe_scalars_init(gfe_context *ctx, gfe_scalars *scalars, const gfe_field *field);
/* Also of scalars that are zeroed. */
void gfe_scalars_clear(gfe_scalars *scalars);

/* Takes steps from the ration before work is done, or fails the scalars. Arithmetic over Q takes
 * its own, and a number that is read from digits brings enough for a few operations on it. */
gfe_status gfe_scalars_spend(gfe_scalars *scalars, gfe_u128 steps);

/* For Q alone. */
uint64_t gfe_rational_add(gfe_scalars *scalars, uint64_t x, uint64_t y);
uint64_t gfe_rational_mul(gfe_scalars *scalars, uint64_t x, uint64_t y);
/* `value` is in lowest terms, and no view of the scalars' pool. */
uint64_t gfe_rational_from(gfe_scalars *scalars, mpq_srcptr value);
/* The digits from `begin` to `end`, without a point that is among them, times 10^scale. */
uint64_t gfe_rational_from_digits(gfe_scalars *scalars, const char *begin, const char *end,
                                  int64_t scale);

static inline uint64_t gfe_scalar_add(gfe_scalars *scalars, uint64_t x, uint64_t y) {
    return scalars->field.p ? gfe_add(&scalars->field, x, y) : gfe_rational_add(scalars, x, y);
}

static inline uint64_t gfe_scalar_mul(gfe_scalars *scalars, uint64_t x, uint64_t y) {
    return scalars->field.p ? gfe_mul(&scalars->field, x, y) : gfe_rational_mul(scalars, x, y);
}

static inline uint64_t gfe_scalar_neg(gfe_scalars *scalars, uint64_t x) {
    return scalars->field.p ? gfe_neg(&scalars->field, x)
                            : gfe_rational_mul(scalars, x, GFE_MINUS_ONE);
}

/* `n` must be below the characteristic, if that is not 0. */
uint64_t gfe_scalar_whole(gfe_scalars *scalars, uint64_t n);
/* `x` must not be 0. */
uint64_t gfe_scalar_inv(gfe_scalars *scalars, uint64_t x);
uint64_t gfe_scalar_pow(gfe_scalars *scalars, uint64_t x, uint64_t exponent);

/* Of the numbers that came after the pool had `mark`, keeps only those in `count` coefficients that
 * lie `stride` bytes apart, and renumbers them there. UINT64_MAX stands for none. */
void gfe_scalars_keep(gfe_scalars *scalars, size_t mark, uint64_t *first, size_t stride,
                      size_t count);

GFE_END

#endif
