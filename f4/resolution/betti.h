/* Betti numbers without the maps. */
#ifndef GFE_F4_RESOLUTION_BETTI_H
#define GFE_F4_RESOLUTION_BETTI_H

#include "f4/resolution/table.h"
#include "host/ideal/ideal.h"

GFE_BEGIN

/* At most `columns` columns for S/I over S, or for the residue field over S/I. The basis is as a
 * frame takes it. Clear the table after a failure too. */
gfe_status gfe_betti_numbers(gfe_context *ctx, gfe_betti_table *table, const gfe_ideal *basis,
                             bool over_quotient, size_t columns);

GFE_END

#endif
