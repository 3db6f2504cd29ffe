#include "host/rational/scalars.h"

#include <math.h>
#include <stdlib.h>

#include "host/memory.h"

void gfe_scalars_init(gfe_context *ctx, gfe_scalars *scalars, const gfe_field *field) {
    *scalars = (gfe_scalars){.ctx = ctx, .field = *field};
    if (gfe_is_rational(field))
        mpq_init(scalars->result);
}

void gfe_scalars_clear(gfe_scalars *scalars) {
    if (scalars->ctx && gfe_is_rational(&scalars->field))
        mpq_clear(scalars->result);
    gfe_rationals_clear(&scalars->pool);
    *scalars = (gfe_scalars){0};
}

static size_t limbs_of(mpq_srcptr x) {
    return mpz_size(mpq_numref(x)) + mpz_size(mpq_denref(x));
}

gfe_status gfe_scalars_spend(gfe_scalars *scalars, gfe_u128 steps) {
    if (scalars->status != GFE_OK || !scalars->is_rationed)
        return scalars->status;
    if (steps > scalars->steps)
        return scalars->status =
                   GFE_FAIL(scalars->ctx, GFE_ERROR_LIMIT,
                            "too large to expand: past the limit on the work for one polynomial");
    scalars->steps -= (uint64_t)steps;
    return GFE_OK;
}

/* GMP's times, roughly, for operands of so many limbs. */

static double product_steps(size_t a, size_t b) {
    return (double)gfe_max(a, b) * (0.25 + sqrt((double)gfe_min(a, b)) / 8);
}

static double gcd_steps(size_t a, size_t b) {
    const double least = (double)gfe_min(a, b);
    return 2 * product_steps(a, b) + least * (8 + 2 * sqrt(least));
}

static size_t limbs_below(mpq_srcptr x) {
    return mpz_cmp_ui(mpq_denref(x), 1) ? mpz_size(mpq_denref(x)) : 0;
}

static double operation_steps(mpq_srcptr a, mpq_srcptr b, bool is_sum) {
    const size_t above[] = {mpz_size(mpq_numref(a)), mpz_size(mpq_numref(b))};
    const size_t below[] = {limbs_below(a), limbs_below(b)};
    const double both = 4 + product_steps(below[0], below[1]);
    if (is_sum)
        return both + product_steps(above[0], below[1]) + product_steps(above[1], below[0]) +
               gcd_steps(below[0], below[1]);
    return both + product_steps(above[0], above[1]) +
           (below[1] ? gcd_steps(above[0], below[1]) : 0) +
           (below[0] ? gcd_steps(above[1], below[0]) : 0);
}

/* Whether a result of so many limbs may be made. */
static bool admit(gfe_scalars *scalars, size_t limbs) {
    if (scalars->status == GFE_OK)
        scalars->status = gfe_poll(scalars->ctx);
    if (scalars->status == GFE_OK)
        scalars->status = gfe_require_limbs(scalars->ctx, limbs);
    return scalars->status == GFE_OK;
}

uint64_t gfe_rational_from(gfe_scalars *scalars, mpq_srcptr value) {
    uint64_t index = 1;
    if (scalars->status == GFE_OK)
        scalars->status = gfe_rationals_add(scalars->ctx, &scalars->pool, &index, value);
    return index;
}

static uint64_t apply(gfe_scalars *scalars, void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr),
                      uint64_t x, uint64_t y) {
    mpq_t a;
    mpq_t b;
    gfe_rationals_view(a, &scalars->pool, x);
    gfe_rationals_view(b, &scalars->pool, y);
    if (scalars->is_rationed)
        gfe_scalars_spend(scalars, (uint64_t)operation_steps(a, b, operation == mpq_add));
    if (!admit(scalars, limbs_of(a) + limbs_of(b)))
        return 1;
    operation(scalars->result, a, b);
    return gfe_rational_from(scalars, scalars->result);
}

uint64_t gfe_rational_add(gfe_scalars *scalars, uint64_t x, uint64_t y) {
    return x && y ? apply(scalars, mpq_add, x, y) : x + y;
}

uint64_t gfe_rational_mul(gfe_scalars *scalars, uint64_t x, uint64_t y) {
    return x > 1 && y > 1 ? apply(scalars, mpq_mul, x, y) : x * y;
}

uint64_t gfe_scalar_inv(gfe_scalars *scalars, uint64_t x) {
    return scalars->field.p ? gfe_inv(&scalars->field, x) : apply(scalars, mpq_div, 1, x);
}

uint64_t gfe_scalar_whole(gfe_scalars *scalars, uint64_t n) {
    if (scalars->field.p)
        return n;
    mpq_set_ui(scalars->result, n, 1);
    return gfe_rational_from(scalars, scalars->result);
}

/* A few characters must not ask for hours of work. */
static bool admit_power(gfe_scalars *scalars, gfe_u128 bits) {
    if (scalars->status == GFE_OK && bits > UINT64_C(1) << 24)
        scalars->status = GFE_FAIL(scalars->ctx, GFE_ERROR_LIMIT,
                                   "a power of a number is past the limit of 2^24 bits");
    if (scalars->status != GFE_OK)
        return false;
    const size_t limbs = (size_t)(bits / GMP_NUMB_BITS);
    gfe_scalars_spend(scalars, (uint64_t)product_steps(limbs / 2, limbs / 2));
    return admit(scalars, limbs);
}

uint64_t gfe_scalar_pow(gfe_scalars *scalars, uint64_t x, uint64_t exponent) {
    if (scalars->field.p)
        return gfe_pow(&scalars->field, x, exponent);
    if (!exponent || (x == GFE_MINUS_ONE && exponent % 2 == 0))
        return 1;
    if (exponent == 1 || x < GFE_FIRST_STORED)
        return x;
    mpq_t base;
    gfe_rationals_view(base, &scalars->pool, x);
    const size_t bits =
        gfe_max(mpz_sizeinbase(mpq_numref(base), 2), mpz_sizeinbase(mpq_denref(base), 2));
    if (!admit_power(scalars, (gfe_u128)(bits - 1) * exponent))
        return 1;
    mpz_pow_ui(mpq_numref(scalars->result), mpq_numref(base), exponent);
    mpz_pow_ui(mpq_denref(scalars->result), mpq_denref(base), exponent);
    return gfe_rational_from(scalars, scalars->result);
}

uint64_t gfe_rational_from_digits(gfe_scalars *scalars, const char *begin, const char *end,
                                  int64_t scale) {
    enum {
        LIMB_DIGITS = 19
    };
    const size_t length = (size_t)(end - begin);
    const uint64_t places = (uint64_t)llabs(scale);
    char *digits = NULL;
    scalars->steps += (uint64_t)(2 * gcd_steps(length / LIMB_DIGITS + 1, length / LIMB_DIGITS + 1));
    if (!admit(scalars, length / LIMB_DIGITS) ||
        !admit_power(scalars, (gfe_u128)(places - gfe_min(places, length)) * 10 / 3))
        return 1;
    scalars->status = GFE_NEW(scalars->ctx, digits, length + 1);
    if (!digits)
        return 1;
    char *out = digits;
    for (; begin < end; begin++)
        if (*begin != '.')
            *out++ = *begin;
    *out = '\0';
    mpz_ptr above = mpq_numref(scalars->result);
    mpz_ptr below = mpq_denref(scalars->result);
    (void)mpz_set_str(above, digits, 10);
    gfe_free(digits);
    mpz_ui_pow_ui(below, 10, places);
    if (scale > 0) {
        mpz_mul(above, above, below);
        mpz_set_ui(below, 1);
    } else if (scale < 0) {
        mpq_canonicalize(scalars->result);
    }
    return gfe_rational_from(scalars, scalars->result);
}

void gfe_scalars_keep(gfe_scalars *scalars, size_t mark, uint64_t *first, size_t stride,
                      size_t count) {
    if (scalars->status != GFE_OK || scalars->pool.count == mark)
        return;
    gfe_rationals kept = {0};
    const size_t step = stride / sizeof *first;
    for (size_t i = 0; scalars->status == GFE_OK && i < count; i++) {
        uint64_t *x = first + i * step;
        if (*x < GFE_FIRST_STORED + mark || *x == UINT64_MAX)
            continue;
        scalars->status = gfe_rationals_copy(scalars->ctx, &kept, x, &scalars->pool, *x);
        *x += mark;
    }
    gfe_rationals_truncate(&scalars->pool, mark);
    for (uint64_t i = 0, index = 0; scalars->status == GFE_OK && i < kept.count; i++)
        scalars->status =
            gfe_rationals_copy(scalars->ctx, &scalars->pool, &index, &kept, GFE_FIRST_STORED + i);
    /* After a failure, no index may point past the pool. */
    for (size_t i = 0; scalars->status != GFE_OK && i < count; i++)
        first[i * step] = 1;
    gfe_rationals_clear(&kept);
}
