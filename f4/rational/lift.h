/* A result over Q from the same job over many prime fields. docs/rationals.md has the method and
 * the error bound. */
#ifndef GFE_F4_RATIONAL_LIFT_H
#define GFE_F4_RATIONAL_LIFT_H

#include "host/ideal/ideal.h"

GFE_BEGIN

/* Computes a list of polynomials, zeros allowed, from the images of the inputs in one prime field.
 * For all but finitely many primes, it must be the image of one list over Q, whatever the seed.
 * Where the result has an order, its terms decrease in it.
 *
 * An image has the terms, the order and the flags of its input. The job uses the context that it is
 * given, in which `verify` is off but for the last run. Its calls of gfe_f4_basis may be replays of
 * those at an earlier prime. A refusal (GFE_ERROR_INPUT) counts once a second prime
 * repeats it; any other failure ends the lift. */
typedef gfe_status gfe_modular_job(gfe_context *ctx, gfe_ideal **result,
                                   const gfe_ideal *const *images, void *user);

typedef struct gfe_lifting {
    const gfe_ideal *const *inputs; /* over Q, in any rings */
    size_t input_count;
    gfe_modular_job *job;
    void *user;
    bool reentrant; /* the job only reads `user`, so several threads may run it at once */
    bool proved;    /* the caller checks over Q, or else `exact` and `verify` get a warning */
    /* For tests: these primes come first, lucky or not, but for the checks. */
    const uint64_t *first_primes;
    size_t first_prime_count;
} gfe_lifting;

/* The result has the variables, the order and the flags of the job's. The job's last run is at the
 * prime that confirmed the result, so what that run left in `user` belongs to it. */
gfe_status gfe_lift(gfe_context *ctx, gfe_ideal **result, const gfe_lifting *lifting);

/* An ideal over Q modulo a prime; NULL, with GFE_OK, if that divides a numerator or denominator. */
gfe_status gfe_ideal_image(gfe_context *ctx, gfe_ideal **image, const gfe_ideal *ideal, uint64_t p);

GFE_END

#endif
