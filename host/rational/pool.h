/* Rational numbers in the context's memory, each known by its index in a pool.
 *
 * The indices 0 and 1 are those numbers in every pool, and 0 has no other index. So code that only
 * tests a coefficient for zero, or stores a 1, serves all fields. Other numbers may repeat. */
#ifndef GFE_HOST_RATIONAL_POOL_H
#define GFE_HOST_RATIONAL_POOL_H

#include <gmp.h>

#include "host/field/field.h"

GFE_BEGIN

enum {
    GFE_MINUS_ONE = 2, /* the index of -1 */
    GFE_FIRST_STORED = 3,
    GFE_MAX_LIMBS = 1 << 24 /* of a numerator or a denominator */
};

typedef struct gfe_fraction {
    size_t at;                /* of the numerator's limbs, which the denominator's follow */
    int32_t numerator_size;   /* with the number's sign */
    int32_t denominator_size; /* 0 for an integer */
} gfe_fraction;

/* Starts zeroed. */
typedef struct gfe_rationals {
    size_t count, limb_count;
    gfe_fraction *fractions;
    mp_limb_t *limbs;
} gfe_rationals;

void gfe_rationals_clear(gfe_rationals *pool);
/* `value` must be in lowest terms, and no view of this pool. */
gfe_status gfe_rationals_add(gfe_context *ctx, gfe_rationals *pool, uint64_t *index,
                             mpq_srcptr value);
/* Adds a number of another pool. */
gfe_status gfe_rationals_copy(gfe_context *ctx, gfe_rationals *pool, uint64_t *index,
                              const gfe_rationals *from, uint64_t from_index);
/* The same, or with a negative sign its negative. */
gfe_status gfe_rationals_copy_signed(gfe_context *ctx, gfe_rationals *pool, uint64_t *index,
                                     int sign, const gfe_rationals *from, uint64_t from_index);
/* Forgets the numbers that came after the pool had `count`. */
void gfe_rationals_truncate(gfe_rationals *pool, size_t count);

/* Fills and returns `view`, which is neither initialised nor cleared. It is for reading, and lasts
 * until the pool changes. */
mpq_srcptr gfe_rationals_view(mpq_ptr view, const gfe_rationals *pool, uint64_t index);

/* False if the prime divides the denominator. */
bool gfe_rational_residue(uint64_t *residue, mpq_srcptr value, uint64_t p);
/* The same for many numbers of a pool, with a single inversion. `scratch` has room for `count`. */
bool gfe_rationals_residues(uint64_t *residues, uint64_t *scratch, const gfe_rationals *pool,
                            const uint64_t *indices, size_t count, uint64_t p);

/* GMP aborts when memory runs out, so this comes before it makes a number of so many limbs. */
gfe_status gfe_require_limbs(gfe_context *ctx, size_t limbs);
/* The same for `count` such numbers at once. */
gfe_status gfe_require_room(gfe_context *ctx, size_t count, size_t limbs);

/* Makes `multiple` a multiple of `value` too: their lcm. */
gfe_status gfe_widen_multiple(gfe_context *ctx, mpz_ptr multiple, mpz_srcptr value);

GFE_END

#endif
