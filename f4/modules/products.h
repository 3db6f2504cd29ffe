/* Sums and products of matrices of polynomials, term by term. */
#ifndef GFE_F4_MODULES_PRODUCTS_H
#define GFE_F4_MODULES_PRODUCTS_H

#include "host/ideal/module.h"

GFE_BEGIN

/* Of two modules of one shape over a finite field. */
gfe_status gfe_module_subtract(gfe_context *ctx, gfe_module **difference, const gfe_module *a,
                               const gfe_module *b);

/* GFE_ERROR_DEVICE unless rows * generators + forms = vectors, exactly and in any field. The last
 * two are both NULL for zero. */
gfe_status gfe_verify_combinations(gfe_context *ctx, const gfe_module *rows,
                                   const gfe_module *generators, const gfe_module *forms,
                                   const gfe_module *vectors);

GFE_END

#endif
