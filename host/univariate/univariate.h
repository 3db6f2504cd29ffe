/* Dense polynomials in one variable over any finite field, in quasi-linear time.
 *
 * An output is a polynomial that owns its memory, or zeroed; it may also be an input. After a
 * failure its value is unspecified, and it must still be cleared. Inputs go by value, so that a
 * part of a polynomial, or a caller's array, serves without a copy. */
#ifndef GFE_HOST_UNIVARIATE_UNIVARIATE_H
#define GFE_HOST_UNIVARIATE_UNIVARIATE_H

#include "host/field/field.h"

GFE_BEGIN

typedef struct gfe_upoly {
    uint64_t *c;   /* from the constant term on */
    size_t length; /* 0, or else c[length - 1] is not 0 */
} gfe_upoly;

enum {
    GFE_NTT_PRIMES = 4
};

/* A prime of the transforms, and its roots of unity. Residues are balanced around 0. */
typedef struct gfe_ntt_prime {
    double p, reciprocal;
    double *roots, *inverse_roots; /* in bit-reversed order */
    size_t root_count;
    double garner[GFE_NTT_PRIMES]; /* [j]: 1 / (prime j * ... * the prime before this) */
} gfe_ntt_prime;

/* The ring F[y], with the tables and the work space of its products. It serves one thread. */
typedef struct gfe_uring {
    gfe_context *ctx;
    gfe_field field;
    const struct gfe_ntt_kernels *kernels;
    gfe_ntt_prime primes[GFE_NTT_PRIMES];
    double *work;
} gfe_uring;

void gfe_uring_init(gfe_context *ctx, gfe_uring *ring, const gfe_field *field);
void gfe_uring_clear(gfe_uring *ring);

/* Leaves the zero polynomial. */
void gfe_upoly_clear(gfe_upoly *f);
void gfe_upolys_clear(gfe_upoly *list, size_t count);

static inline void gfe_upoly_swap(gfe_upoly *f, gfe_upoly *g) {
    const gfe_upoly kept = *f;
    *f = *g;
    *g = kept;
}

/* Drops leading zeros. */
static inline void gfe_upoly_trim(gfe_upoly *f) {
    while (f->length && !f->c[f->length - 1])
        f->length--;
}

/* The terms of degree `first` to `end` - 1, divided by y^first, in the memory of f. */
static inline gfe_upoly gfe_upoly_part(gfe_upoly f, size_t first, size_t end) {
    end = gfe_min(end, f.length);
    gfe_upoly part = {first < end ? f.c + first : NULL, first < end ? end - first : 0};
    gfe_upoly_trim(&part);
    return part;
}

/* Pads with zeros to at least `length` coefficients, for the caller to fill and then trim. */
gfe_status gfe_upoly_pad(gfe_uring *ring, gfe_upoly *f, size_t length);
gfe_status gfe_upoly_copy(gfe_uring *ring, gfe_upoly *out, gfe_upoly f);
/* out = y^(length - 1) f(1/y), for a length no less than that of f. */
gfe_status gfe_upoly_reverse(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, size_t length);
/* f += factor y^shift g, where g is no part of f. */
gfe_status gfe_upoly_add(gfe_uring *ring, gfe_upoly *f, uint64_t factor, size_t shift, gfe_upoly g);
/* f += factor y^exponent */
gfe_status gfe_upoly_add_term(gfe_uring *ring, gfe_upoly *f, uint64_t factor, size_t exponent);
/* `factor` must not be 0. */
void gfe_upoly_scale(const gfe_uring *ring, gfe_upoly *f, uint64_t factor);

gfe_status gfe_upoly_mul(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, gfe_upoly g);
/* The product of a rows x inner and an inner x cols matrix, each stored row by row. Every entry is
 * transformed once. Here the outputs must not be inputs. */
gfe_status gfe_upoly_mul_matrices(gfe_uring *ring, gfe_upoly *out, const gfe_upoly *a,
                                  const gfe_upoly *b, size_t rows, size_t inner, size_t cols);

/* Replaces f by its remainder modulo g, which is neither 0 nor f. `quotient` may be NULL. */
gfe_status gfe_upoly_divide(gfe_uring *ring, gfe_upoly *quotient, gfe_upoly *f, gfe_upoly g);
/* out = f^exponent modulo g, which is neither 0 nor `out`. */
gfe_status gfe_upoly_power(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, uint64_t exponent,
                           gfe_upoly g);

/* The monic gcd, or 0 for two zeros. `cofactors`, unless NULL, gets a matrix [s t; u v] of constant
 * determinant, not 0, with s f + t g = gcd and u f + v g = 0; these four must not be inputs. */
gfe_status gfe_upoly_gcd(gfe_uring *ring, gfe_upoly *gcd, gfe_upoly *cofactors, gfe_upoly f,
                         gfe_upoly g);

GFE_END

#endif
