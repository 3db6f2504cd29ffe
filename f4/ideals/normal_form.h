/* Normal forms of many polynomials, from one matrix. */
#ifndef GFE_F4_IDEALS_NORMAL_FORM_H
#define GFE_F4_IDEALS_NORMAL_FORM_H

#include "f4/basis/basis.h"

/* Receives the normal form of polynomial `index`: one row, over the ring's `monomials`. */
typedef gfe_status gfe_form_consumer(void *user, size_t index, gfe_view row,
                                     const uint32_t *monomials);

/* Gives each polynomial's form, in order. */
gfe_status gfe_normal_forms(gfe_basis *basis, gfe_form_consumer *consume, void *user,
                            const gfe_polys *polys);

#endif
