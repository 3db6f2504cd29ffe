/* Elimination of a dense matrix whose rows are dealt out to the ranks of a cluster in turn. */
#ifndef GFE_DEVICE_CLUSTER_ROWS_H
#define GFE_DEVICE_CLUSTER_ROWS_H

#include "device/engine.h"

GFE_BEGIN

/* `own` holds the rows r, r + ranks, ... on rank r, of `rows` in all, and is destroyed. `det` may
 * be NULL, and otherwise the matrix is square. */
gfe_status gfe_eliminate_dealt(gfe_context *ctx, size_t *rank, uint64_t *det,
                               const gfe_field *field, gfe_view own, size_t rows);

GFE_END

#endif
