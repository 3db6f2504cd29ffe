#include "host/roots/polynomial.h"

#include <math.h>

static gfe_status init_like(gfe_context *ctx, gfe_zpoly *made, const gfe_zpoly *f, size_t length) {
    *made = (gfe_zpoly){0};
    GFE_CHECK(gfe_room_for_bits(ctx, (double)length * (double)gfe_integers_bits(f)));
    return gfe_integers_init(ctx, made, length);
}

gfe_status gfe_zpoly_copy(gfe_context *ctx, gfe_zpoly *copy, const gfe_zpoly *f) {
    GFE_CHECK(init_like(ctx, copy, f, f->length));
    for (size_t i = 0; i < f->length; i++)
        mpz_set(copy->c[i], f->c[i]);
    return GFE_OK;
}

gfe_status gfe_zpoly_derive(gfe_context *ctx, gfe_zpoly *derivative, const gfe_zpoly *f) {
    GFE_CHECK(init_like(ctx, derivative, f, f->length - 1));
    for (size_t i = 1; i < f->length; i++)
        mpz_mul_ui(derivative->c[i - 1], f->c[i], i);
    return GFE_OK;
}

gfe_status gfe_zpoly_evaluate(gfe_context *ctx, mpz_t value, const gfe_zpoly *f, const mpq_t x) {
    const long height = gfe_bit_length(mpq_numref(x)) + gfe_bit_length(mpq_denref(x));
    gfe_status status = gfe_room_for_bits(ctx, 8 * (double)f->length * (double)height);
    mpz_t power;
    mpz_init_set_ui(power, 1);
    mpz_set_ui(value, 0);
    for (size_t i = f->length; i-- > 0 && status == GFE_OK;) {
        mpz_mul(value, value, mpq_numref(x));
        mpz_addmul(value, f->c[i], power);
        mpz_mul(power, power, mpq_denref(x));
        status = gfe_poll(ctx);
    }
    mpz_clear(power);
    return status;
}

void gfe_ball_init(gfe_ball *ball) {
    mpz_inits(ball->middle, ball->radius, NULL);
    ball->exponent = 0;
}

void gfe_ball_clear(gfe_ball *ball) {
    mpz_clears(ball->middle, ball->radius, NULL);
}

/* About the bits of the largest term at x 2^exponent. It decides the accuracy, not the bounds. */
static long largest_term(const gfe_zpoly *f, const mpz_t x, long exponent) {
    long whole = 0;
    const double fraction = mpz_get_d_2exp(&whole, x);
    const double size = log2(fraction) + (double)(whole + exponent);
    double largest = -INFINITY;
    for (size_t i = 0; i < f->length; i++)
        if (mpz_sgn(f->c[i]))
            largest = fmax(largest, (double)gfe_bit_length(f->c[i]) + (double)i * size);
    return isinf(largest) ? 0 : (long)largest;
}

/* Horner's rule in y = x / 2^bits, which is at most 1 in size, so no error grows. A step rounds
 * twice, by less than 1. Over an interval it also adds the partial value times the width. */
gfe_status gfe_zpoly_enclose(gfe_context *ctx, gfe_ball *value, const gfe_zpoly *f, const mpz_t x,
                             long exponent, bool wide, size_t precision) {
    gfe_status status = gfe_room_for_bits(ctx, 32 * (double)(precision + f->length));
    mpz_t reach;
    mpz_t term;
    mpz_inits(reach, term, NULL);
    mpz_abs(reach, x);
    mpz_add_ui(reach, reach, 1);
    const long bits = gfe_bit_length(reach);
    value->exponent = largest_term(f, reach, exponent) - (long)precision;
    mpz_set_ui(value->middle, 0);
    mpz_set_ui(value->radius, wide ? 0 : 2 * f->length);
    for (size_t i = f->length; i-- > 0 && status == GFE_OK;) {
        if (wide) {
            mpz_abs(term, value->middle);
            mpz_addmul(term, value->radius, reach);
            gfe_shift(value->radius, term, -bits);
            mpz_add_ui(value->radius, value->radius, 3);
        }
        mpz_mul(term, value->middle, x);
        gfe_shift(value->middle, term, -bits);
        gfe_shift(term, f->c[i], (exponent + bits) * (long)i - value->exponent);
        mpz_add(value->middle, value->middle, term);
        status = gfe_poll(ctx);
    }
    mpz_clears(reach, term, NULL);
    return status;
}
