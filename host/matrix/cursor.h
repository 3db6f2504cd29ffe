/* Walks over the non-zero entries of a row, whether the matrix is dense or sparse:
 *
 *     for (gfe_cursor c = gfe_cursor_at(matrix, row); gfe_cursor_next(&c);)
 *         use(c.col, c.value); */
#ifndef GFE_HOST_MATRIX_CURSOR_H
#define GFE_HOST_MATRIX_CURSOR_H

#include "host/matrix/matrix.h"

GFE_BEGIN

typedef struct gfe_cursor {
    size_t col;
    uint64_t value;
    const gfe_field *field;
    const void *values;
    const uint32_t *columns; /* NULL for a dense row */
    size_t at, end;
} gfe_cursor;

static inline gfe_cursor gfe_dense_cursor(const gfe_field *field, gfe_view view, size_t row) {
    const gfe_cursor c = {0, 0, field, gfe_view_row(view, row), NULL, 0, view.cols};
    return c;
}

static inline gfe_cursor gfe_sparse_cursor(const gfe_field *field, const gfe_sparse *matrix,
                                           size_t row) {
    const size_t *bounds = matrix->offsets + row;
    const gfe_cursor c = {0, 0, field, matrix->values, matrix->columns, bounds[0], bounds[1]};
    return c;
}

/* For loops that must not visit the omitted rows: how many rows are stored, and the number and the
 * entries of the i-th. */
static inline size_t gfe_stored_rows(const gfe_matrix *matrix) {
    return matrix->is_sparse ? matrix->sparse.rows : matrix->dense.rows;
}

static inline size_t gfe_row_number(const gfe_matrix *matrix, size_t i) {
    return matrix->omitted_rows ? matrix->row_numbers[i] : i;
}

static inline gfe_cursor gfe_stored_cursor(const gfe_matrix *matrix, size_t i) {
    return matrix->is_sparse ? gfe_sparse_cursor(&matrix->field, &matrix->sparse, i)
                             : gfe_dense_cursor(&matrix->field, matrix->dense, i);
}

static inline gfe_cursor gfe_cursor_at(const gfe_matrix *matrix, size_t row) {
    if (matrix->is_sparse && matrix->omitted_rows) {
        const gfe_sparse *sparse = &matrix->sparse;
        const gfe_cursor empty = {0, 0, &matrix->field, sparse->values, sparse->columns, 0, 0};
        const uint32_t *stored = gfe_find_index(matrix->row_numbers, sparse->rows, row);
        if (!stored)
            return empty;
        row = (size_t)(stored - matrix->row_numbers);
    }
    return gfe_stored_cursor(matrix, row);
}

/* Moves to the next set bit, a word at a time. */
static inline void gfe_cursor_skip_zero_bits(gfe_cursor *c) {
    for (; c->at < c->end; c->at = (c->at | 63) + 1) {
        const uint64_t rest = ((const uint64_t *)c->values)[c->at / 64] >> (c->at % 64);
        if (rest) {
            c->at += (size_t)__builtin_ctzll(rest);
            return;
        }
    }
}

static inline bool gfe_cursor_next(gfe_cursor *c) {
    if (c->field->bits == 1)
        gfe_cursor_skip_zero_bits(c);
    for (; c->at < c->end; c->at++) {
        c->value = gfe_load(c->field, c->values, c->at);
        if (c->value) {
            c->col = c->columns ? c->columns[c->at] : c->at;
            c->at++;
            return true;
        }
    }
    return false;
}

GFE_END

#endif
