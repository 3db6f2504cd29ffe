/* Matrices over Q, by the engine modulo random primes. Kernels, systems and inverses are read from
 * the echelon form as in any field. docs/linear-algebra.md says what is proved. */
#ifndef GFE_LINALG_RATIONAL_RATIONAL_H
#define GFE_LINALG_RATIONAL_RATIONAL_H

#include "linalg/build.h"

GFE_BEGIN

enum {
    /* There are over 2^55 such primes, and at most b / 61 of them divide a number of b bits. */
    GFE_MATRIX_PRIME_BITS = 62
};

/* So many random primes all divide a given minor, not 0 and of at most so many bits, with
 * probability below 2^-72. */
size_t gfe_primes_for_rank(double bits);

gfe_status gfe_rational_rref(gfe_context *ctx, gfe_matrix **rref, const gfe_matrix *matrix);
/* The column profile, or without `indices` the rank alone. */
gfe_status gfe_rational_profile(gfe_context *ctx, size_t *rank, size_t *indices,
                                const gfe_matrix *matrix);
/* Adds the determinant to a pool. */
gfe_status gfe_rational_det(gfe_context *ctx, gfe_rationals *pool, uint64_t *det,
                            const gfe_matrix *matrix);
/* The shapes must match. */
gfe_status gfe_rational_product(gfe_context *ctx, gfe_matrix **product, const gfe_matrix *a,
                                const gfe_matrix *b);

GFE_END

#endif
