/* The checks of a resolution. Each fails with GFE_ERROR_DEVICE. */
#ifndef GFE_F4_RESOLUTION_VERIFY_H
#define GFE_F4_RESOLUTION_VERIFY_H

#include "f4/resolution/betti/betti.h"
#include "f4/resolution/complex/frame.h"

GFE_BEGIN

/* Of a minimised frame and its table: no entry is a scalar,
 * consecutive maps multiply to 0, the table gives the Hilbert series, and it is the one that
 * gfe_betti_numbers finds. */
gfe_status gfe_verify_resolution(gfe_frame *frame, const gfe_betti_table *table,
                                 gfe_betti_request request);

GFE_END

#endif
