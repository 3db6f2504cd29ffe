/* Polynomials in one variable over the integers, and their values. */
#ifndef GFE_HOST_ROOTS_POLYNOMIAL_H
#define GFE_HOST_ROOTS_POLYNOMIAL_H

#include "host/rational/integers.h"

GFE_BEGIN

/* The coefficients, from the constant term on. */
typedef gfe_integers gfe_zpoly;

gfe_status gfe_zpoly_copy(gfe_context *ctx, gfe_zpoly *copy, const gfe_zpoly *f);
/* Of a polynomial whose length is not 0. */
gfe_status gfe_zpoly_derive(gfe_context *ctx, gfe_zpoly *derivative, const gfe_zpoly *f);
/* b^(length - 1) f(a / b) */
gfe_status gfe_zpoly_evaluate(gfe_context *ctx, mpz_t value, const gfe_zpoly *f, const mpq_t x);

/* The numbers within radius 2^exponent of middle 2^exponent. */
typedef struct gfe_ball {
    mpz_t middle, radius;
    long exponent;
} gfe_ball;

void gfe_ball_init(gfe_ball *ball);
void gfe_ball_clear(gfe_ball *ball);

/* Encloses the value at x 2^exponent, or if `wide` all values from there to (x + 1) 2^exponent. It
 * keeps `precision` bits of the largest term, so its cost does not depend on the coefficients. */
gfe_status gfe_zpoly_enclose(gfe_context *ctx, gfe_ball *value, const gfe_zpoly *f, const mpz_t x,
                             long exponent, bool wide, size_t precision);

GFE_END

#endif
