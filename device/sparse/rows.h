/* Building sparse matrices row by row. */
#ifndef GFE_DEVICE_SPARSE_ROWS_H
#define GFE_DEVICE_SPARSE_ROWS_H

#include "host/matrix/matrix.h"

GFE_BEGIN

static inline size_t gfe_sparse_entries(const gfe_sparse *matrix) {
    return matrix->offsets ? matrix->offsets[matrix->rows] : 0;
}

static inline size_t gfe_sparse_length(const gfe_sparse *matrix, size_t row) {
    return matrix->offsets[row + 1] - matrix->offsets[row];
}

/* Appends an empty row, with room for `room` entries. A matrix may start as all zeros. */
gfe_status gfe_sparse_open_row(gfe_context *ctx, gfe_sparse *matrix, const gfe_field *field,
                               size_t room);

/* Appends an entry to the last row, unless it is zero. */
static inline void gfe_sparse_push(gfe_sparse *matrix, const gfe_field *field, size_t col,
                                   uint64_t value) {
    if (!value)
        return;
    const size_t at = matrix->offsets[matrix->rows]++;
    matrix->columns[at] = (uint32_t)col;
    gfe_store(field, matrix->values, at, value);
}

/* Columns increase along each row of the result. A NULL field leaves the values out. */
gfe_status gfe_sparse_transpose(gfe_context *ctx, gfe_sparse *transposed, const gfe_field *field,
                                const gfe_sparse *matrix);

/* Indices that are all GFE_NONE. */
gfe_status gfe_indices_new(gfe_context *ctx, uint32_t **indices, size_t count);

/* A sum of sparse rows, at a cost that depends on their entries alone. */
typedef struct gfe_row_sum {
    const gfe_field *field;
    uint64_t *values;  /* by column; the top bit says that it is in `touched` */
    uint32_t *touched; /* `count` columns */
    size_t count;
    size_t work; /* multiply-adds so far */
} gfe_row_sum;

gfe_status gfe_row_sum_init(gfe_context *ctx, gfe_row_sum *sum, const gfe_field *field,
                            size_t cols);
void gfe_row_sum_clear(gfe_row_sum *sum);
void gfe_row_sum_add(gfe_row_sum *sum, uint64_t factor, const gfe_sparse *matrix, size_t row);
/* Adds a row in which column c stands for minus row solution[c] of `solved`, unless that is
 * GFE_NONE: one step of a back substitution. */
void gfe_row_sum_substitute(gfe_row_sum *sum, const gfe_sparse *matrix, size_t row,
                            const gfe_sparse *solved, const uint32_t *solution);
/* Moves the sum to a new last row of `matrix`, in no order, and starts again from zero. */
gfe_status gfe_row_sum_move(gfe_context *ctx, gfe_sparse *matrix, gfe_row_sum *sum);

GFE_END

#endif
