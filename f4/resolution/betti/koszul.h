/* Betti numbers of S/I as the homology of its Koszul complex, with no syzygies at all. */
#ifndef GFE_F4_RESOLUTION_BETTI_KOSZUL_H
#define GFE_F4_RESOLUTION_BETTI_KOSZUL_H

#include "f4/resolution/complex/frame.h"

GFE_BEGIN

/* Gives a table whose first `columns` columns are right; or none, with no counts, if the frame
 * promises to be faster. Clear it after a failure too. */
gfe_status gfe_koszul_table(gfe_frame *frame, gfe_betti_table *table, size_t columns);

GFE_END

#endif
