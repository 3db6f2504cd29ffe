/* Matrices over Q whose entries are integers, and their images modulo primes. After a failure, an
 * output may hold part of a matrix, which the caller frees. */
#ifndef GFE_LINALG_RATIONAL_INTEGRAL_H
#define GFE_LINALG_RATIONAL_INTEGRAL_H

#include "host/rational/crt.h"
#include "host/rational/integers.h"
#include "linalg/rational/rational.h"

/* Multiplies each row, or each column, by the least common denominator of its entries. The rows
 * that `matrix` omits are dropped. `scales` may be NULL; clear it after a failure too. */
gfe_status gfe_make_integral(gfe_context *ctx, gfe_matrix **integral, gfe_integers *scales,
                             const gfe_matrix *matrix, bool by_columns);

/* Stored as `integral` is. */
gfe_status gfe_integral_image(gfe_context *ctx, gfe_matrix **image, const gfe_matrix *integral,
                              uint64_t p);

/* Hadamard's bound: every minor is less than 2 to this power. */
double gfe_minor_bits(const gfe_matrix *integral);

/* A random prime that `crt` did not have, and now has. */
gfe_status gfe_add_prime(gfe_context *ctx, gfe_crt *crt, uint64_t *p);

/* Reports the round "rational". */
void gfe_report_primes(gfe_context *ctx, size_t primes, size_t unlucky, size_t steps, bool proved,
                       double start);

/* A guess at the echelon form, from the sparse one modulo a prime, by Dixon's lifting; NULL if the
 * prime is seen to be unlucky. It adds its steps to `steps`. */
gfe_status gfe_dixon_rref(gfe_context *ctx, gfe_matrix **rref, size_t *steps,
                          const gfe_matrix *integral, const gfe_matrix *modular);

/* For each column of an echelon form, its number among the free ones, or GFE_NONE for a pivot. */
gfe_status gfe_number_free_columns(gfe_context *ctx, uint32_t **numbers, const gfe_matrix *rref);

#endif
