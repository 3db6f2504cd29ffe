/* Betti numbers without the maps. */
#ifndef GFE_F4_RESOLUTION_BETTI_BETTI_H
#define GFE_F4_RESOLUTION_BETTI_BETTI_H

#include "f4/resolution/table.h"
#include "host/ideal/ideal.h"

GFE_BEGIN

typedef struct gfe_betti_request {
    bool over_quotient;     /* for the residue field over S/I, not for S/I over S */
    size_t columns;         /* at most */
    uint64_t degree;        /* the elements up to it generate the ideal */
    size_t forms;           /* the basis is of I plus a regular sequence of so many linear forms */
    uint64_t syzygy_degree; /* at least that of each first syzygy; or 0 if none is known */
} gfe_betti_request;

/* The basis is as a frame takes it. Clear the table after a failure too. */
gfe_status gfe_betti_numbers(gfe_context *ctx, gfe_betti_table *table, const gfe_ideal *basis,
                             gfe_betti_request request);

GFE_END

#endif
