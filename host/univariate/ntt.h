/* Number-theoretic transforms in double precision, and what else the files here share. */
#ifndef GFE_HOST_UNIVARIATE_NTT_H
#define GFE_HOST_UNIVARIATE_NTT_H

#include "host/univariate/univariate.h"

GFE_BEGIN

enum {
    GFE_NTT_LEAF = 64 /* sizes and counts of values are multiples of it */
};

/* Doubles do the arithmetic modulo any number below this. */
#define GFE_NTT_MODULUS_LIMIT (UINT64_C(1) << 50)

/* The loops of kernels.c, which has their bounds, for one instruction set. */
typedef struct gfe_ntt_kernels {
    /* Balanced residues from elements of F_p. */
    void (*load)(const gfe_ntt_prime *m, double *x, const uint64_t *c, size_t count, uint64_t p);
    /* The first `count` values of the transform of `length` coefficients. It overwrites up to
     * `size` entries, a power of two. */
    void (*forward)(const gfe_ntt_prime *m, double *x, size_t size, size_t count, size_t length);
    /* From `count` values, `size` times the polynomial with as many coefficients. */
    void (*inverse)(const gfe_ntt_prime *m, double *x, size_t size, size_t count);
    /* x += a b, entry by entry */
    void (*multiply)(const gfe_ntt_prime *m, double *x, const double *a, const double *b,
                     size_t count);
    /* x = alpha x + beta y */
    void (*blend)(const gfe_ntt_prime *m, double *x, double alpha, double beta, const double *y,
                  size_t count);
    /* c += factor x and c += factor d, in F_p for p below the limit. */
    void (*add_digits)(uint64_t *c, uint64_t factor, const double *x, size_t count, uint64_t p);
    void (*add_elements)(uint64_t *c, uint64_t factor, const uint64_t *d, size_t count, uint64_t p);
} gfe_ntt_kernels;

/* The instruction sets that this processor runs, from the plainest on; NULL past the last. */
const gfe_ntt_kernels *gfe_ntt_tier(size_t index);

/* How many primes determine a sum of `terms` products of elements of F_p. */
size_t gfe_ntt_primes_needed(uint64_t p, size_t terms);

/* gfe_upoly_mul_matrices over a prime field. No product is longer than `length`, and no
 * coefficient is a sum of more than `terms` products. */
typedef struct gfe_ntt_product {
    const gfe_upoly *a, *b;
    size_t rows, inner, cols;
    size_t length, terms;
} gfe_ntt_product;

gfe_status gfe_ntt_multiply(gfe_uring *ring, gfe_upoly *out, const gfe_ntt_product *product);

/* c += factor d */
void gfe_uring_add_multiple(const gfe_uring *ring, uint64_t *c, uint64_t factor, const uint64_t *d,
                            size_t count);

/* Whether f has at most `most` terms. */
bool gfe_upoly_is_sparse(gfe_upoly f, size_t most);

/* For f, not 0, as y^a F(y^k): the greatest a; and the greatest such k that divides `step`, which
 * is 0 if both `step` is and f is a monomial. */
size_t gfe_upoly_valuation(gfe_upoly f);
size_t gfe_upoly_step(gfe_upoly f, size_t step);
/* From f = y^shift F(y^step) to F, in another polynomial; and back, in place. */
gfe_status gfe_upoly_deflate(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, size_t shift,
                             size_t step);
gfe_status gfe_upoly_inflate(gfe_uring *ring, gfe_upoly *f, size_t shift, size_t step);

GFE_END

#endif
