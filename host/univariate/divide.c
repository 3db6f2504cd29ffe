/* Division with remainder: term by term, or by Newton's iteration on the reversed divisor. */
#include "host/univariate/ntt.h"

enum {
    SHORT = 32,    /* a quotient or a divisor up to this length is not worth an inverse */
    FEW_TERMS = 8, /* nor is a divisor with so few terms */
};

/* These two leave the quotient in place of the terms of f that it cancels. */

static void divide_by_rows(const gfe_uring *ring, gfe_upoly *f, gfe_upoly g, uint64_t inverse) {
    const size_t degree = g.length - 1;
    for (size_t i = f->length; i-- > degree;) {
        if (!f->c[i])
            continue;
        f->c[i] = gfe_mul(&ring->field, f->c[i], inverse);
        gfe_uring_add_multiple(ring, f->c + i - degree, gfe_neg(&ring->field, f->c[i]), g.c,
                               degree);
    }
}

static void divide_by_terms(const gfe_field *field, gfe_upoly *f, gfe_upoly g, uint64_t inverse) {
    const size_t degree = g.length - 1;
    size_t exponents[FEW_TERMS];
    size_t count = 0;
    for (size_t i = 0; i < degree; i++)
        if (g.c[i])
            exponents[count++] = i;
    for (size_t i = f->length; i-- > degree;) {
        if (!f->c[i])
            continue;
        if (inverse != 1)
            f->c[i] = gfe_mul(field, f->c[i], inverse);
        for (size_t t = 0; t < count; t++) {
            uint64_t *target = &f->c[i - degree + exponents[t]];
            *target = gfe_sub(field, *target, gfe_mul(field, f->c[i], g.c[exponents[t]]));
        }
    }
}

/* out = f g modulo y^length */
static gfe_status mul_low(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, gfe_upoly g,
                          size_t length) {
    GFE_CHECK(gfe_upoly_mul(ring, out, gfe_upoly_part(f, 0, length), gfe_upoly_part(g, 0, length)));
    out->length = gfe_upoly_part(*out, 0, length).length;
    return GFE_OK;
}

/* out = 1 / f modulo y^length, from zero. */
static gfe_status invert(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, size_t length) {
    if (length == 1)
        return gfe_upoly_add_term(ring, out, gfe_inv(&ring->field, f.c[0]), 0);
    gfe_status status = GFE_OK;
    const size_t known = (length + 1) / 2;
    gfe_upoly error = {0};
    GFE_TRY(invert(ring, out, f, known));
    GFE_TRY(mul_low(ring, &error, f, *out, length));
    GFE_TRY(mul_low(ring, &error, gfe_upoly_part(error, known, length), *out, length - known));
    GFE_TRY(gfe_upoly_add(ring, out, ring->field.p - 1, known, error));
done:
    gfe_upoly_clear(&error);
    return status;
}

/* The quotient comes in two or more blocks, so that a short inverse serves. */
static gfe_status divide_by_newton(gfe_uring *ring, gfe_upoly *quotient, gfe_upoly *f,
                                   gfe_upoly g) {
    gfe_status status = GFE_OK;
    const size_t degree = g.length - 1;
    const size_t block = gfe_min((f->length - degree + 1) / 2, g.length);
    gfe_upoly inverse = {0};
    gfe_upoly part = {0};
    GFE_TRY(gfe_upoly_reverse(ring, &part, gfe_upoly_part(g, g.length - block, g.length), block));
    GFE_TRY(invert(ring, &inverse, part, block));
    while (f->length > degree) {
        const size_t count = gfe_min(block, f->length - degree);
        const size_t shift = f->length - degree - count;
        GFE_TRY(gfe_poll(ring->ctx));
        GFE_TRY(
            gfe_upoly_reverse(ring, &part, gfe_upoly_part(*f, shift + degree, SIZE_MAX), count));
        GFE_TRY(mul_low(ring, &part, part, inverse, count));
        GFE_TRY(gfe_upoly_reverse(ring, &part, part, count));
        if (quotient)
            GFE_TRY(gfe_upoly_add(ring, quotient, 1, shift, part));
        GFE_TRY(mul_low(ring, &part, part, g, degree));
        f->length = shift + degree;
        GFE_TRY(gfe_upoly_add(ring, f, ring->field.p - 1, shift, part));
        gfe_upoly_trim(f);
    }
done:
    gfe_upoly_clear(&inverse);
    gfe_upoly_clear(&part);
    return status;
}

gfe_status gfe_upoly_divide(gfe_uring *ring, gfe_upoly *quotient, gfe_upoly *f, gfe_upoly g) {
    if (quotient)
        quotient->length = 0;
    if (f->length < g.length)
        return GFE_OK;
    const size_t degree = g.length - 1;
    const bool is_short = f->length - degree <= SHORT;
    const uint64_t inverse = gfe_inv(&ring->field, g.c[degree]);
    if (!is_short && gfe_upoly_is_sparse(g, FEW_TERMS))
        divide_by_terms(&ring->field, f, g, inverse);
    else if (is_short || g.length <= SHORT)
        divide_by_rows(ring, f, g, inverse);
    else
        return divide_by_newton(ring, quotient, f, g);
    if (quotient)
        GFE_CHECK(gfe_upoly_copy(ring, quotient, gfe_upoly_part(*f, degree, f->length)));
    f->length = degree;
    gfe_upoly_trim(f);
    return gfe_poll(ring->ctx);
}

gfe_status gfe_upoly_power(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, uint64_t exponent,
                           gfe_upoly g) {
    gfe_status status = GFE_OK;
    gfe_upoly power = {0};
    GFE_TRY(gfe_upoly_add_term(ring, &power, g.length > 1, 0));
    for (int bit = 63 - __builtin_clzll(exponent | 1); bit >= 0; bit--) {
        GFE_TRY(gfe_upoly_mul(ring, &power, power, power));
        GFE_TRY(gfe_upoly_divide(ring, NULL, &power, g));
        if (exponent >> bit & 1) {
            GFE_TRY(gfe_upoly_mul(ring, &power, power, f));
            GFE_TRY(gfe_upoly_divide(ring, NULL, &power, g));
        }
    }
    gfe_upoly_swap(out, &power);
done:
    gfe_upoly_clear(&power);
    return status;
}
