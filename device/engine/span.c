#include "device/engine/span.h"

#include <stdlib.h>

#include "device/engine/dense.h"
#include "host/memory.h"

void gfe_span_clear(gfe_span *span) {
    for (size_t i = 0; i < span->layer_count; i++)
        gfe_dense_clear(span->be, &span->layers[i]);
    gfe_free(span->layers);
    span->layers = NULL;
    span->layer_count = 0;
}

/* out = in[:, the last columns listed] - in[:, the first `known.rows` columns listed] known */
static gfe_status reduce_by(const gfe_span *span, gfe_view out, gfe_view in,
                            const uint32_t *columns, gfe_view known) {
    gfe_status status = GFE_OK;
    gfe_backend *be = span->be;
    gfe_view factors = {0};
    GFE_TRY(gfe_poll(be->ctx));
    GFE_TRY(GFE_RUN(be, alloc, span->field, &factors, in.rows, known.rows));
    GFE_TRY(GFE_RUN(be, gather_cols, span->field, factors, in, columns));
    GFE_TRY(GFE_RUN(be, gather_cols, span->field, out, in, columns + known.rows));
    GFE_TRY(GFE_RUN(be, product, span->field, out, factors, known, GFE_PRODUCT_SUB));
done:
    be->kernels->release(be, factors);
    return status;
}

gfe_status gfe_span_reduce(const gfe_span *span, gfe_view *rows, gfe_view *spare) {
    if (span->layer_count)
        GFE_CHECK(
            GFE_RUN(span->be, alloc, span->field, spare, rows->rows, span->layers[0].tails.cols));
    gfe_view other = *spare;
    for (size_t i = 0; i < span->layer_count; i++) {
        const gfe_echelon *layer = &span->layers[i];
        const gfe_view reduced = gfe_view_cols(span->field, other, 0, layer->tails.cols);
        GFE_CHECK(reduce_by(span, reduced, *rows, layer->columns, layer->tails));
        other = *rows;
        *rows = reduced;
    }
    return GFE_OK;
}

gfe_status gfe_span_append(gfe_span *span, gfe_view reduced) {
    gfe_backend *be = span->be;
    GFE_CHECK(GFE_RESERVE(be->ctx, span->layers, span->layer_count + 1));
    gfe_echelon *added = &span->layers[span->layer_count];
    GFE_CHECK(gfe_dense_eliminate(be, added, span->field, reduced, GFE_WANT_TAILS));
    span->rank += added->rank;
    if (added->rank)
        span->layer_count++;
    else
        gfe_dense_clear(be, added);
    return GFE_OK;
}

gfe_status gfe_span_add(gfe_span *span, gfe_view rows) {
    gfe_status status = GFE_OK;
    gfe_view spare = {0};
    GFE_TRY(gfe_span_reduce(span, &rows, &spare));
    GFE_TRY(gfe_span_append(span, rows));
done:
    span->be->kernels->release(span->be, spare);
    return status;
}

/* Lists the pivots layer by layer, then the free columns. */
static void list_columns(const gfe_span *span, uint32_t *columns, uint32_t *spare) {
    for (uint32_t col = 0; col < span->cols; col++)
        columns[col] = col;
    for (size_t i = 0; i < span->layer_count; i++) {
        const gfe_echelon *layer = &span->layers[i];
        for (size_t j = 0; j < layer->cols; j++)
            spare[j] = columns[layer->columns[j]];
        for (size_t j = 0; j < layer->cols; j++)
            columns[j] = spare[j];
        columns += layer->rank;
    }
}

/* Reduces each layer, from the last to the first, by the finished rows below it. `places` says
 * where the columns after a layer's pivots, as list_columns orders them, lie in its tails. */
static gfe_status substitute_back(gfe_span *span, gfe_view *tails, uint32_t *places) {
    gfe_backend *be = span->be;
    if (span->layer_count == 1) {
        *tails = span->layers[0].tails;
        span->layers[0].tails = (gfe_view){0};
        return GFE_OK;
    }
    GFE_CHECK(GFE_RUN(be, alloc, span->field, tails, span->rank, span->cols - span->rank));
    size_t end = span->rank;
    for (size_t j = end; j < span->cols; j++)
        places[j] = (uint32_t)(j - end);
    for (size_t i = span->layer_count; i-- > 0;) {
        gfe_echelon *layer = &span->layers[i];
        const size_t first = end - layer->rank;
        GFE_CHECK(reduce_by(span, gfe_view_rows(*tails, first, layer->rank), layer->tails,
                            places + end, gfe_view_rows(*tails, end, span->rank - end)));
        for (size_t j = first; j < span->cols; j++)
            places[j] = layer->columns[j < end ? j - first : layer->rank + places[j]];
        gfe_dense_clear(be, layer);
        end = first;
    }
    return GFE_OK;
}

static void exchange_rows(gfe_view view, size_t i, size_t j) {
    unsigned char *a = gfe_view_row(view, i);
    unsigned char *b = gfe_view_row(view, j);
    for (size_t at = 0; at < view.stride; at++) {
        const unsigned char byte = a[at];
        a[at] = b[at];
        b[at] = byte;
    }
}

/* A later layer may have an earlier pivot. */
static void sort_rows(gfe_echelon *echelon, uint32_t *places) {
    uint32_t *pivots = echelon->columns;
    const uint32_t *free_columns = pivots + echelon->rank;
    for (uint32_t col = 0, passed = 0; col < echelon->cols; col++) {
        places[col] = col - passed;
        passed += echelon->rank + passed < echelon->cols && free_columns[passed] == col;
    }
    for (size_t i = 0; i < echelon->rank; i++)
        for (size_t j = places[pivots[i]]; j != i; j = places[pivots[i]]) {
            const uint32_t pivot = pivots[i];
            pivots[i] = pivots[j];
            pivots[j] = pivot;
            if (echelon->tails.data)
                exchange_rows(echelon->tails, i, j);
        }
}

gfe_status gfe_span_finish(gfe_span *span, gfe_echelon *echelon, bool want_tails) {
    gfe_status status = GFE_OK;
    uint32_t *spare = NULL;
    *echelon = (gfe_echelon){.rank = span->rank, .cols = span->cols};
    GFE_TRY(GFE_NEW(span->be->ctx, spare, span->cols));
    GFE_TRY(GFE_NEW(span->be->ctx, echelon->columns, span->cols));
    list_columns(span, echelon->columns, spare);
    if (want_tails)
        GFE_TRY(substitute_back(span, &echelon->tails, spare));
    GFE_TRY(gfe_dense_fetch(span->be, echelon, span->field));
    sort_rows(echelon, spare);
done:
    gfe_free(spare);
    if (status != GFE_OK)
        gfe_dense_clear(span->be, echelon);
    return status;
}
