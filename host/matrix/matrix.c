#include "host/matrix/matrix.h"

#include <stdlib.h>

#include "host/memory.h"

gfe_status gfe_sparse_init(gfe_context *ctx, gfe_sparse *sparse, const gfe_field *field,
                           size_t rows, size_t cols, size_t entries) {
    *sparse = (gfe_sparse){.rows = rows, .cols = cols};
    if (GFE_NEW_ZEROED(ctx, sparse->offsets, rows + 1) == GFE_OK &&
        GFE_NEW(ctx, sparse->columns, entries) == GFE_OK)
        sparse->values = gfe_alloc_zeroed(ctx, gfe_row_bytes(field, entries), 1);
    if (sparse->values)
        return GFE_OK;
    gfe_sparse_clear(sparse);
    return GFE_ERROR_LIMIT;
}

void gfe_sparse_clear(gfe_sparse *sparse) {
    gfe_free(sparse->offsets);
    gfe_free(sparse->columns);
    gfe_free(sparse->values);
    *sparse = (gfe_sparse){0};
}

void gfe_sort_indices(uint32_t *indices, size_t count) {
    qsort(indices, count, sizeof *indices, gfe_compare_indices);
}

const uint32_t *gfe_find_index(const uint32_t *indices, size_t count, size_t index) {
    const uint32_t key = (uint32_t)index;
    return bsearch(&key, indices, count, sizeof key, gfe_compare_indices);
}

void gfe_matrix_free(gfe_matrix *matrix) {
    if (!matrix)
        return;
    gfe_free(matrix->dense.data);
    gfe_sparse_clear(&matrix->sparse);
    gfe_free(matrix->row_numbers);
    gfe_free(matrix);
}

size_t gfe_matrix_rows(const gfe_matrix *matrix) {
    return matrix->is_sparse ? matrix->sparse.rows + matrix->omitted_rows : matrix->dense.rows;
}

size_t gfe_matrix_cols(const gfe_matrix *matrix) {
    return matrix->is_sparse ? matrix->sparse.cols : matrix->dense.cols;
}
