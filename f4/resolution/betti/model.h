/* A basis with an ideal's Hilbert series and Betti numbers, perhaps far easier than its own. */
#ifndef GFE_F4_RESOLUTION_BETTI_MODEL_H
#define GFE_F4_RESOLUTION_BETTI_MODEL_H

#include "f4/resolution/betti/betti.h"

GFE_BEGIN

/* As gfe_graded_basis, but the basis may be that of the ideal plus a regular sequence of linear
 * forms; perhaps over a larger field, and in nameless variables. It then sets the request's `forms`
 * and `syzygy_degree`. */
gfe_status gfe_model_basis(gfe_context *ctx, gfe_ideal **basis, gfe_betti_request *request,
                           const gfe_ideal *ideal, bool leading, const char *purpose);
/* The search for such forms alone, over a finite field and for homogeneous generators of positive
 * degree. It may find none, and then gives no basis. */
gfe_status gfe_model_section(gfe_context *ctx, gfe_ideal **basis, gfe_betti_request *request,
                             const gfe_ideal *ideal);

GFE_END

#endif
