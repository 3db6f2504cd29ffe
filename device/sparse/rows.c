#include "device/sparse/rows.h"

#include <string.h>

#include "host/memory.h"

#define TOUCHED (UINT64_C(1) << 63)

gfe_status gfe_sparse_open_row(gfe_context *ctx, gfe_sparse *matrix, const gfe_field *field,
                               size_t room) {
    const size_t entries = gfe_sparse_entries(matrix);
    bool failed = false;
    GFE_CHECK(GFE_RESERVE(ctx, matrix->offsets, matrix->rows + 2));
    matrix->offsets[matrix->rows] = entries;
    GFE_CHECK(GFE_RESERVE(ctx, matrix->columns, entries + room));
    matrix->values =
        gfe_grow(ctx, &failed, matrix->values, gfe_row_bytes(field, entries + room), 1);
    if (failed)
        return GFE_ERROR_LIMIT;
    matrix->offsets[++matrix->rows] = entries;
    return GFE_OK;
}

gfe_status gfe_sparse_transpose(gfe_context *ctx, gfe_sparse *transposed, const gfe_field *field,
                                const gfe_sparse *matrix) {
    const gfe_field narrowest = gfe_prime_field(2);
    const size_t entries = gfe_sparse_entries(matrix);
    GFE_CHECK(gfe_sparse_init(ctx, transposed, field ? field : &narrowest, matrix->cols,
                              matrix->rows, entries));
    /* Each offset starts at the end of its row, and moves back as the row fills. */
    size_t *offsets = transposed->offsets;
    for (size_t at = 0; at < entries; at++)
        offsets[matrix->columns[at]]++;
    for (size_t col = 0; col < matrix->cols; col++)
        offsets[col + 1] += offsets[col];
    for (size_t row = matrix->rows; row-- > 0;)
        for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++) {
            const size_t to = --offsets[matrix->columns[at]];
            transposed->columns[to] = (uint32_t)row;
            if (field)
                gfe_store(field, transposed->values, to, gfe_load(field, matrix->values, at));
        }
    return GFE_OK;
}

gfe_status gfe_indices_new(gfe_context *ctx, uint32_t **indices, size_t count) {
    GFE_CHECK(GFE_NEW(ctx, *indices, count));
    memset(*indices, 0xff, count * sizeof **indices);
    return GFE_OK;
}

gfe_status gfe_row_sum_init(gfe_context *ctx, gfe_row_sum *sum, const gfe_field *field,
                            size_t cols) {
    *sum = (gfe_row_sum){.field = field};
    GFE_CHECK(GFE_NEW_ZEROED(ctx, sum->values, cols));
    return GFE_NEW(ctx, sum->touched, cols);
}

void gfe_row_sum_clear(gfe_row_sum *sum) {
    gfe_free(sum->values);
    gfe_free(sum->touched);
    *sum = (gfe_row_sum){0};
}

static inline void add_entry(gfe_row_sum *sum, uint32_t col, uint64_t value) {
    const uint64_t old = sum->values[col];
    if (!old)
        sum->touched[sum->count++] = col;
    sum->values[col] = gfe_add(sum->field, old & ~TOUCHED, value) | TOUCHED;
}

void gfe_row_sum_add(gfe_row_sum *sum, uint64_t factor, const gfe_sparse *matrix, size_t row) {
    const gfe_field *field = sum->field;
    for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++) {
        const uint64_t value = gfe_load(field, matrix->values, at);
        add_entry(sum, matrix->columns[at], factor == 1 ? value : gfe_mul(field, factor, value));
    }
    sum->work += gfe_sparse_length(matrix, row);
}

void gfe_row_sum_substitute(gfe_row_sum *sum, const gfe_sparse *matrix, size_t row,
                            const gfe_sparse *solved, const uint32_t *solution) {
    for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++) {
        const uint32_t col = matrix->columns[at];
        const uint64_t value = gfe_load(sum->field, matrix->values, at);
        if (solution[col] == GFE_NONE)
            add_entry(sum, col, value);
        else
            gfe_row_sum_add(sum, gfe_neg(sum->field, value), solved, solution[col]);
    }
}

gfe_status gfe_row_sum_move(gfe_context *ctx, gfe_sparse *matrix, gfe_row_sum *sum) {
    GFE_CHECK(gfe_sparse_open_row(ctx, matrix, sum->field, sum->count));
    for (size_t i = 0; i < sum->count; i++) {
        const uint32_t col = sum->touched[i];
        gfe_sparse_push(matrix, sum->field, col, sum->values[col] & ~TOUCHED);
        sum->values[col] = 0;
    }
    sum->count = 0;
    return gfe_poll(ctx);
}
