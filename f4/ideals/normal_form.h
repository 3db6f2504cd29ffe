/* Normal forms of many polynomials, from one matrix. */
#ifndef GFE_F4_IDEALS_NORMAL_FORM_H
#define GFE_F4_IDEALS_NORMAL_FORM_H

#include "f4/matrix/macaulay.h"

/* Gives each polynomial's form, in order, over the ring's monomials. */
gfe_status gfe_normal_forms(gfe_basis *basis, gfe_form_consumer *consume, void *user,
                            const gfe_polys *polys);

#endif
