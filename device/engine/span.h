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
/* Its two halves. The first leaves `*rows` reduced, in the span's free columns: in their own memory
 * or in `*spare`, which starts empty and is the caller's to release, after a failure too. */
gfe_status gfe_span_reduce(const gfe_span *span, gfe_view *rows, gfe_view *spare);
gfe_status gfe_span_append(gfe_span *span, gfe_view reduced);
/* Gives the reduced echelon form in host memory. Afterwards the span can only be cleared. */
gfe_status gfe_span_finish(gfe_span *span, gfe_echelon *echelon, bool want_tails);
void gfe_span_clear(gfe_span *span);

GFE_END

#endif
