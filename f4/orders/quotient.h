/* The quotient by an ideal of dimension 0, as a vector space on its standard monomials. */
#ifndef GFE_F4_ORDERS_QUOTIENT_H
#define GFE_F4_ORDERS_QUOTIENT_H

#include "f4/basis/basis.h"

typedef struct gfe_quotient {
    gfe_basis basis;
    gfe_table standard; /* the ring's number of each coordinate's monomial; coordinate 0 is 1 */
} gfe_quotient;

/* From a Groebner basis of a proper ideal. Clear it after a failure too. */
gfe_status gfe_quotient_init(gfe_context *ctx, gfe_quotient *quotient, const gfe_ideal *basis);
void gfe_quotient_clear(gfe_quotient *quotient);

/* Overwrites row i with the product of a variable and the i-th standard monomial. With all rows,
 * that is the matrix by which the variable multiplies row vectors. */
gfe_status gfe_quotient_multiply(gfe_quotient *quotient, gfe_view rows, uint32_t variable);

#endif
