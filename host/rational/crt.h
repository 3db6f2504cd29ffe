/* Integers and fractions from their residues. Callers keep the residues, a word for each prime, and
 * combine them only when a number is wanted: adding a prime costs nothing for each number. */
#ifndef GFE_HOST_RATIONAL_CRT_H
#define GFE_HOST_RATIONAL_CRT_H

#include "host/rational/pool.h"

GFE_BEGIN

/* Uniform among the primes of 3 to 63 bits, from the context's seed. It may repeat. */
uint64_t gfe_random_prime(gfe_context *ctx, unsigned bits);

/* Distinct primes below 2^63. Starts zeroed. */
typedef struct gfe_crt {
    size_t count;
    uint64_t *primes;
    unsigned caution; /* more bits of evidence for gfe_reconstruct_all to demand */
    struct gfe_crt_tree *tree;
} gfe_crt;

void gfe_crt_clear(gfe_crt *crt);
bool gfe_crt_has(const gfe_crt *crt, uint64_t p);
gfe_status gfe_crt_add(gfe_context *ctx, gfe_crt *crt, uint64_t p);

/* The next three need this, after the last prime has been added. There must be one. */
gfe_status gfe_crt_prepare(gfe_context *ctx, gfe_crt *crt);
mpz_srcptr gfe_crt_modulus(const gfe_crt *crt);
/* The integer of least size that is residues[i * stride] modulo prime i. */
void gfe_crt_combine(gfe_crt *crt, mpz_ptr value, const uint64_t *residues, size_t stride);

/* From now on, until the next prime, it gives the integers times `factor`. */
void gfe_crt_scale(gfe_crt *crt, mpz_srcptr factor);

/* Finds the n and d > 0 with n = d * value modulo `modulus` for which |n| d is least, if that is
 * below modulus / 2^margin. A random value passes with probability about bits / 2^margin. Where a
 * few residues were wrong, their primes divide both n and d, and n / d is still right. */
bool gfe_reconstruct(mpz_ptr n, mpz_ptr d, mpz_srcptr value, mpz_srcptr modulus, unsigned margin);
/* The same, and it can be interrupted. */
gfe_status gfe_find_fraction(gfe_context *ctx, bool *found, mpz_ptr n, mpz_ptr d, mpz_srcptr value,
                             mpz_srcptr modulus, unsigned margin);

/* Guesses `count` fractions, of which number j is residues[i * stride + j] modulo prime i, and adds
 * them to the pool. If the primes do not suffice, it adds none, and finds that out cheaply. A guess
 * is rarely wrong, but is to be checked.
 *
 * The more the fractions share a denominator, the fewer primes they need. `denominator` is a guess
 * at it (1 for none), and on success becomes their least common one. It prepares the primes. */
gfe_status gfe_reconstruct_all(gfe_context *ctx, bool *found, gfe_rationals *pool,
                               uint64_t *indices, mpz_ptr denominator, gfe_crt *crt,
                               const uint64_t *residues, size_t stride, size_t count);

GFE_END

#endif
