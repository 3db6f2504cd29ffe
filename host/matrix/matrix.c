#include "host/matrix/matrix.h"

#include <stdlib.h>

#include "host/matrix/cursor.h"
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
    if (!matrix->borrows)
        gfe_rationals_clear(&matrix->rationals);
    gfe_free(matrix);
}

uint64_t gfe_stored_entry(const gfe_matrix *matrix, size_t row, size_t col) {
    if (row >= gfe_matrix_rows(matrix) || col >= gfe_matrix_cols(matrix))
        return 0;
    if (!matrix->is_sparse)
        return gfe_get(&matrix->field, matrix->dense, row, col);
    const gfe_cursor c = gfe_cursor_at(matrix, row);
    const uint32_t *found = gfe_find_index(c.columns + c.at, c.end - c.at, col);
    return found ? gfe_load(c.field, c.values, (size_t)(found - c.columns)) : 0;
}

/* *entry becomes operation(*entry, other), where `other` is a number of `pool`. */
static gfe_status combine(gfe_context *ctx, gfe_matrix *matrix, uint64_t *entry,
                          void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr),
                          const gfe_rationals *pool, uint64_t other) {
    mpq_t x;
    mpq_t y;
    mpq_t result;
    mpq_init(result);
    operation(result, gfe_rationals_view(x, &matrix->rationals, *entry),
              gfe_rationals_view(y, pool, other));
    const gfe_status status = gfe_rationals_add(ctx, &matrix->rationals, entry, result);
    mpq_clear(result);
    return status;
}

gfe_status gfe_entry_add(gfe_context *ctx, gfe_matrix *matrix, uint64_t *sum, uint64_t term) {
    if (gfe_is_rational(&matrix->field))
        return combine(ctx, matrix, sum, mpq_add, &matrix->rationals, term);
    *sum = gfe_add(&matrix->field, *sum, term);
    return GFE_OK;
}

gfe_status gfe_entry_negate(gfe_context *ctx, gfe_matrix *matrix, uint64_t *entry,
                            const gfe_matrix *source) {
    const uint64_t given = *entry;
    const bool is_rational = gfe_is_rational(&matrix->field);
    *entry = is_rational ? 0 : gfe_neg(&matrix->field, given);
    return is_rational ? combine(ctx, matrix, entry, mpq_sub, &source->rationals, given) : GFE_OK;
}

size_t gfe_matrix_rows(const gfe_matrix *matrix) {
    return matrix->is_sparse ? matrix->sparse.rows + matrix->omitted_rows : matrix->dense.rows;
}

size_t gfe_matrix_cols(const gfe_matrix *matrix) {
    return matrix->is_sparse ? matrix->sparse.cols : matrix->dense.cols;
}
