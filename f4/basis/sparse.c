/* Brings sparse rows into a basis: a batch at a time, laid out over the columns that it uses. */
#include <stdlib.h>

#include "device/sparse/rows.h"
#include "f4/basis/basis.h"
#include "host/memory.h"

enum {
    BATCH = 128
};

typedef struct batcher {
    gfe_basis *basis;
    const gfe_sparse *rows;
    const gfe_table *table;
    const uint32_t *monomials;
    uint32_t *places;  /* for each column, its place in the batch, or GFE_NONE */
    uint32_t *used;    /* the reverse */
    uint32_t *columns; /* the monomials of those */
} batcher;

static size_t list_columns(batcher *b, size_t first, size_t end) {
    const gfe_sparse *rows = b->rows;
    size_t cols = 0;
    for (size_t i = first; i < end; i++)
        for (size_t e = rows->offsets[i] + 1; e < rows->offsets[i + 1]; e++)
            if (b->places[rows->columns[e]] == GFE_NONE) {
                b->places[rows->columns[e]] = 0;
                b->used[cols++] = rows->columns[e];
            }
    qsort(b->used, cols, sizeof *b->used, gfe_compare_indices);
    for (uint32_t j = 0; j < cols; j++) {
        b->places[b->used[j]] = j;
        b->columns[j] = b->monomials[b->used[j]];
    }
    return cols;
}

static gfe_status append_batch(batcher *b, size_t first, size_t end) {
    const gfe_field field = b->basis->field;
    const gfe_sparse *rows = b->rows;
    uint32_t leads[BATCH];
    gfe_rows dense = {.table = b->table, .leads = leads, .columns = b->columns};
    const size_t cols = list_columns(b, first, end);
    GFE_CHECK(gfe_poll(b->basis->ctx));
    GFE_CHECK(gfe_view_new(b->basis->ctx, &dense.tails, &field, end - first, cols));
    for (size_t i = first; i < end; i++) {
        leads[i - first] = b->monomials[rows->columns[rows->offsets[i]]];
        for (size_t e = rows->offsets[i] + 1; e < rows->offsets[i + 1]; e++)
            gfe_set(&field, dense.tails, i - first, b->places[rows->columns[e]],
                    gfe_load(&field, rows->values, e));
    }
    for (size_t j = 0; j < cols; j++)
        b->places[b->used[j]] = GFE_NONE;
    const gfe_status status = gfe_basis_append(b->basis, &dense);
    gfe_free(dense.tails.data);
    return status;
}

gfe_status gfe_basis_append_sparse(gfe_basis *basis, const gfe_sparse *rows, const gfe_table *table,
                                   const uint32_t *monomials) {
    gfe_status status = GFE_OK;
    batcher b = {.basis = basis, .rows = rows, .table = table, .monomials = monomials};
    GFE_TRY(gfe_indices_new(basis->ctx, &b.places, rows->cols));
    GFE_TRY(GFE_NEW(basis->ctx, b.used, rows->cols));
    GFE_TRY(GFE_NEW(basis->ctx, b.columns, rows->cols));
    for (size_t first = 0; first < rows->rows; first += BATCH)
        GFE_TRY(append_batch(&b, first, gfe_min(first + BATCH, rows->rows)));
done:
    gfe_free(b.columns);
    gfe_free(b.used);
    gfe_free(b.places);
    return status;
}
