#include "host/rational/pool.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

_Static_assert(GMP_NUMB_BITS == 64 && sizeof(unsigned long) == 8, "a limb must hold a prime");

void gfe_rationals_clear(gfe_rationals *pool) {
    gfe_free(pool->fractions);
    gfe_free(pool->limbs);
    *pool = (gfe_rationals){0};
}

gfe_status gfe_require_room(gfe_context *ctx, size_t count, size_t limbs) {
    enum {
        WORKING_BYTES = 64 /* for each limb of a product, a gcd or a conversion to decimal */
    };
    if (limbs > GFE_MAX_LIMBS)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "a number is past the limit of 2^30 bits");
    if (limbs * (WORKING_BYTES + count * sizeof(mp_limb_t)) > gfe_memory_left(ctx))
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "out of memory: no room for numbers of %zu bits",
                        limbs * GMP_NUMB_BITS);
    return GFE_OK;
}

gfe_status gfe_require_limbs(gfe_context *ctx, size_t limbs) {
    return gfe_require_room(ctx, 1, limbs);
}

gfe_status gfe_widen_multiple(gfe_context *ctx, mpz_ptr multiple, mpz_srcptr value) {
    if (mpz_divisible_p(multiple, value))
        return GFE_OK;
    GFE_CHECK(gfe_poll(ctx));
    GFE_CHECK(gfe_require_limbs(ctx, mpz_size(multiple) + mpz_size(value)));
    mpz_lcm(multiple, multiple, value);
    return GFE_OK;
}

gfe_status gfe_rationals_add(gfe_context *ctx, gfe_rationals *pool, uint64_t *index,
                             mpq_srcptr value) {
    const int sign = mpq_sgn(value);
    const size_t above = mpz_size(mpq_numref(value));
    const size_t below = mpz_cmp_ui(mpq_denref(value), 1) ? mpz_size(mpq_denref(value)) : 0;
    if (!below && mpz_cmpabs_ui(mpq_numref(value), 1) <= 0) {
        *index = sign < 0 ? GFE_MINUS_ONE : (uint64_t)sign;
        return GFE_OK;
    }
    GFE_CHECK(gfe_require_limbs(ctx, gfe_max(above, below)));
    GFE_CHECK(GFE_RESERVE(ctx, pool->fractions, pool->count + 1));
    GFE_CHECK(GFE_RESERVE(ctx, pool->limbs, pool->limb_count + above + below));
    mp_limb_t *limbs = pool->limbs + pool->limb_count;
    memcpy(limbs, mpz_limbs_read(mpq_numref(value)), above * sizeof *limbs);
    memcpy(limbs + above, mpz_limbs_read(mpq_denref(value)), below * sizeof *limbs);
    pool->fractions[pool->count] =
        (gfe_fraction){pool->limb_count, sign * (int32_t)above, (int32_t)below};
    pool->limb_count += above + below;
    *index = GFE_FIRST_STORED + pool->count++;
    return GFE_OK;
}

gfe_status gfe_rationals_copy(gfe_context *ctx, gfe_rationals *pool, uint64_t *index,
                              const gfe_rationals *from, uint64_t from_index) {
    mpq_t view;
    return gfe_rationals_add(ctx, pool, index, gfe_rationals_view(view, from, from_index));
}

gfe_status gfe_rationals_copy_signed(gfe_context *ctx, gfe_rationals *pool, uint64_t *index,
                                     int sign, const gfe_rationals *from, uint64_t from_index) {
    mpq_t view;
    mpz_ptr above = mpq_numref(view);
    gfe_rationals_view(view, from, from_index);
    if (sign < 0)
        mpz_roinit_n(above, mpz_limbs_read(above), -mpz_sgn(above) * (mp_size_t)mpz_size(above));
    return gfe_rationals_add(ctx, pool, index, view);
}

void gfe_rationals_truncate(gfe_rationals *pool, size_t count) {
    if (count < pool->count) {
        pool->limb_count = pool->fractions[count].at;
        pool->count = count;
    }
}

mpq_srcptr gfe_rationals_view(mpq_ptr view, const gfe_rationals *pool, uint64_t index) {
    static const mp_limb_t one = 1;
    mpz_roinit_n(mpq_denref(view), &one, 1);
    if (index < GFE_FIRST_STORED) {
        mpz_roinit_n(mpq_numref(view), &one, index == GFE_MINUS_ONE ? -1 : (mp_size_t)index);
        return view;
    }
    const gfe_fraction *stored = &pool->fractions[index - GFE_FIRST_STORED];
    const mp_limb_t *limbs = pool->limbs + stored->at;
    mpz_roinit_n(mpq_numref(view), limbs, stored->numerator_size);
    if (stored->denominator_size)
        mpz_roinit_n(mpq_denref(view), limbs + abs(stored->numerator_size),
                     stored->denominator_size);
    return view;
}

bool gfe_rational_residue(uint64_t *residue, mpq_srcptr value, uint64_t p) {
    const gfe_field field = gfe_prime_field(p);
    const uint64_t below = mpz_fdiv_ui(mpq_denref(value), p);
    if (below)
        *residue = gfe_mul(&field, mpz_fdiv_ui(mpq_numref(value), p), gfe_inv(&field, below));
    return below != 0;
}

/* Montgomery's trick: each numerator takes in the denominators before it, and on the way back the
 * inverse of all of them sheds those after it. */
bool gfe_rationals_residues(uint64_t *residues, uint64_t *scratch, const gfe_rationals *pool,
                            const uint64_t *indices, size_t count, uint64_t p) {
    const gfe_field field = gfe_prime_field(p);
    uint64_t product = 1;
    for (size_t i = 0; i < count; i++) {
        mpq_t view;
        gfe_rationals_view(view, pool, indices[i]);
        scratch[i] = mpz_fdiv_ui(mpq_denref(view), p);
        residues[i] = gfe_mul(&field, mpz_fdiv_ui(mpq_numref(view), p), product);
        product = gfe_mul(&field, product, scratch[i]);
    }
    if (!product)
        return false;
    uint64_t inverse = gfe_inv(&field, product);
    for (size_t i = count; i-- > 0;) {
        residues[i] = gfe_mul(&field, residues[i], inverse);
        inverse = gfe_mul(&field, inverse, scratch[i]);
    }
    return true;
}
