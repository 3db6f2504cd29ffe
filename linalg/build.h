/* Making matrices, and rearranging them without arithmetic. After a failure, an output may hold
 * part of a matrix, which the caller frees. */
#ifndef GFE_LINALG_BUILD_H
#define GFE_LINALG_BUILD_H

#include "device/sparse/rows.h"
#include "host/matrix/cursor.h"

GFE_BEGIN

/* A matrix to be filled: each of its rows is opened in turn, and then given at most `room` entries
 * from left to right. */
gfe_status gfe_build_start(gfe_context *ctx, gfe_matrix **matrix, const gfe_field *field,
                           size_t rows, size_t cols, bool sparse);
gfe_status gfe_build_row(gfe_context *ctx, gfe_matrix *matrix, size_t room);

static inline void gfe_build_entry(gfe_matrix *matrix, size_t row, size_t col, uint64_t value) {
    if (matrix->is_sparse)
        gfe_sparse_push(&matrix->sparse, &matrix->field, col, value);
    else
        gfe_set(&matrix->field, matrix->dense, row, col, value);
}

/* Gives the open row, from column `to` on, the entries of a row of `source` from column `from`. */
void gfe_build_copy(gfe_matrix *matrix, size_t row, size_t to, const gfe_matrix *source,
                    size_t source_row, size_t from);

/* At least the number of non-zero entries in a row. */
static inline size_t gfe_row_room(const gfe_matrix *matrix, size_t row) {
    const gfe_cursor c = gfe_cursor_at(matrix, row);
    return c.end - c.at;
}

/* Of a row that is not zero. */
static inline size_t gfe_leading_column(const gfe_matrix *matrix, size_t row) {
    gfe_cursor c = gfe_cursor_at(matrix, row);
    gfe_cursor_next(&c);
    return c.col;
}

/* Copies elements between dense rows. */
void gfe_copy_elements(const gfe_field *field, void *row, size_t to, const void *source,
                       size_t from, size_t count);

/* Hands over a result, or frees what there is of it after a failure. Returns `status`. */
gfe_status gfe_build_finish(gfe_matrix **matrix, gfe_status status);

/* Over Q, the rearrangements below borrow the numbers of their source, and must not outlive it,
 * unless they then inherit those. */
void gfe_build_borrow(gfe_matrix *matrix, const gfe_matrix *source);
void gfe_build_inherit(gfe_matrix *matrix, gfe_matrix *source);

/* [left right], which has its own numbers; or a copy of `left` if `right` is NULL. */
gfe_status gfe_build_joined(gfe_context *ctx, gfe_matrix **joined, const gfe_matrix *left,
                            const gfe_matrix *right, bool sparse);
gfe_status gfe_build_transposed(gfe_context *ctx, gfe_matrix **transposed,
                                const gfe_matrix *matrix);
/* The columns in reverse order. */
gfe_status gfe_build_mirrored(gfe_context *ctx, gfe_matrix **mirrored, const gfe_matrix *matrix);
/* A sparse matrix without its empty columns, and with its empty rows omitted; `columns` lists those
 * that stay. Its cost depends on what is stored, not on the shape. */
gfe_status gfe_build_compact(gfe_context *ctx, gfe_matrix **compact, uint32_t **columns,
                             const gfe_matrix *matrix);

/* Puts the entries of each row in order. */
gfe_status gfe_sort_rows(gfe_context *ctx, gfe_sparse *matrix, const gfe_field *field);

/* These name the shapes or the fields that do not suit an operation. */
gfe_status gfe_require_square(gfe_context *ctx, const gfe_matrix *matrix, const char *result);
gfe_status gfe_require_operands(gfe_context *ctx, const gfe_matrix *a, const gfe_matrix *b,
                                bool shapes_match, const char *rule);

GFE_END

#endif
