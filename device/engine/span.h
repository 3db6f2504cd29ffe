/* The span of rows that arrive in batches, kept in a back end's memory. */
#ifndef GFE_DEVICE_ENGINE_SPAN_H
#define GFE_DEVICE_ENGINE_SPAN_H

#include "device/engine.h"

GFE_BEGIN

/* Starts as {be, field, cols}. Each layer is the reduced echelon form of what one batch added, in
 * the columns that the layers before it left free. */
typedef struct gfe_span {
    gfe_backend *be;
    const gfe_field *field;
    size_t cols;
    size_t rank;
    gfe_echelon *layers;
    size_t layer_count;
} gfe_span;

/* Destroys `rows`. */
gfe_status gfe_span_add(gfe_span *span, gfe_view rows);
/* Gives the reduced echelon form in host memory. Afterwards the span can only be cleared. */
gfe_status gfe_span_finish(gfe_span *span, gfe_echelon *echelon, bool want_tails);
void gfe_span_clear(gfe_span *span);

GFE_END

#endif
