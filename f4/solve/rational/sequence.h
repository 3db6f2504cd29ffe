/* Wiedemann's method in the quotient by an ideal of dimension 0, over a prime field. */
#ifndef GFE_F4_SOLVE_RATIONAL_SEQUENCE_H
#define GFE_F4_SOLVE_RATIONAL_SEQUENCE_H

#include "f4/orders/quotient.h"
#include "host/univariate/univariate.h"

/* For a variable t and a random linear form L on the quotient, the series of L(t^k) / T^(k + 1) is
 * numerators[0] / minimal, and that of L(x t^k) is numerators[1 + x] / minimal for each of the
 * first `variables` x. With probability at most degree / p, `minimal` is a proper factor of the
 * minimal polynomial of t. */
gfe_status gfe_sum_series(gfe_uring *ring, gfe_upoly *minimal, gfe_upoly *numerators,
                          size_t variables, gfe_quotient *quotient, uint32_t t);

/* Stores the coordinates of f(t) in a row. */
gfe_status gfe_quotient_evaluate(gfe_quotient *quotient, gfe_view row, gfe_upoly f, uint32_t t);

#endif
