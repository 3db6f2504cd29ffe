#include "linalg/build.h"

#include <inttypes.h>
#include <string.h>

#include "host/memory.h"

gfe_status gfe_build_start(gfe_context *ctx, gfe_matrix **matrix, const gfe_field *field,
                           size_t rows, size_t cols, bool sparse) {
    *matrix = NULL;
    if (rows > GFE_MAX_DIMENSION || cols > GFE_MAX_DIMENSION)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "a %zu x %zu matrix is too large: the limit is %zu rows and columns", rows,
                        cols, GFE_MAX_DIMENSION);
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *matrix, 1));
    (*matrix)->field = *field;
    (*matrix)->is_sparse = sparse;
    return sparse ? gfe_sparse_init(ctx, &(*matrix)->sparse, field, 0, cols, 0)
                  : gfe_view_new(ctx, &(*matrix)->dense, field, rows, cols);
}

gfe_status gfe_build_row(gfe_context *ctx, gfe_matrix *matrix, size_t room) {
    GFE_CHECK(gfe_poll(ctx));
    return matrix->is_sparse ? gfe_sparse_open_row(ctx, &matrix->sparse, &matrix->field, room)
                             : GFE_OK;
}

gfe_status gfe_build_finish(gfe_matrix **matrix, gfe_status status) {
    if (status != GFE_OK) {
        gfe_matrix_free(*matrix);
        *matrix = NULL;
    }
    return status;
}

void gfe_copy_elements(const gfe_field *field, void *row, size_t to, const void *source,
                       size_t from, size_t count) {
    if (field->bits > 1) {
        const size_t size = field->bits / 8;
        memcpy((char *)row + to * size, (const char *)source + from * size, count * size);
        return;
    }
    while (count) {
        const size_t bits = gfe_min(count, 64 - gfe_max(to % 64, from % 64));
        const uint64_t mask = UINT64_MAX >> (64 - bits) << (to % 64);
        const uint64_t moved = ((const uint64_t *)source)[from / 64] >> (from % 64) << (to % 64);
        uint64_t *word = (uint64_t *)row + to / 64;
        *word = (*word & ~mask) | (moved & mask);
        to += bits;
        from += bits;
        count -= bits;
    }
}

void gfe_build_copy(gfe_matrix *matrix, size_t row, size_t to, const gfe_matrix *source,
                    size_t source_row, size_t from) {
    if (!matrix->is_sparse && !source->is_sparse) {
        gfe_copy_elements(&matrix->field, gfe_view_row(matrix->dense, row), to,
                          gfe_view_row(source->dense, source_row), from, source->dense.cols - from);
        return;
    }
    for (gfe_cursor c = gfe_cursor_at(source, source_row); gfe_cursor_next(&c);)
        if (c.col >= from)
            gfe_build_entry(matrix, row, to + c.col - from, c.value);
}

void gfe_build_borrow(gfe_matrix *matrix, const gfe_matrix *source) {
    matrix->rationals = source->rationals;
    matrix->borrows = true;
}

void gfe_build_inherit(gfe_matrix *matrix, gfe_matrix *source) {
    matrix->rationals = source->rationals;
    matrix->borrows = source->borrows;
    source->borrows = true;
}

/* gfe_build_copy for a matrix that has its own numbers. */
static gfe_status adopt_row(gfe_context *ctx, gfe_matrix *matrix, size_t row, size_t to,
                            const gfe_matrix *source) {
    if (!gfe_is_rational(&matrix->field) || matrix->borrows) {
        gfe_build_copy(matrix, row, to, source, row, 0);
        return GFE_OK;
    }
    for (gfe_cursor c = gfe_cursor_at(source, row); gfe_cursor_next(&c);) {
        GFE_CHECK(
            gfe_rationals_copy(ctx, &matrix->rationals, &c.value, &source->rationals, c.value));
        gfe_build_entry(matrix, row, to + c.col, c.value);
    }
    return GFE_OK;
}

gfe_status gfe_build_joined(gfe_context *ctx, gfe_matrix **joined, const gfe_matrix *left,
                            const gfe_matrix *right, bool sparse) {
    const size_t rows = gfe_matrix_rows(left);
    const size_t cols = gfe_matrix_cols(left);
    GFE_CHECK(gfe_build_start(ctx, joined, &left->field, rows,
                              cols + (right ? gfe_matrix_cols(right) : 0), sparse));
    if (!right)
        gfe_build_borrow(*joined, left);
    for (size_t row = 0; row < rows; row++) {
        GFE_CHECK(gfe_build_row(ctx, *joined,
                                gfe_row_room(left, row) + (right ? gfe_row_room(right, row) : 0)));
        GFE_CHECK(adopt_row(ctx, *joined, row, 0, left));
        if (right)
            GFE_CHECK(adopt_row(ctx, *joined, row, cols, right));
    }
    return GFE_OK;
}

gfe_status gfe_build_transposed(gfe_context *ctx, gfe_matrix **transposed,
                                const gfe_matrix *matrix) {
    enum {
        TILE = 64
    };
    const gfe_field field = matrix->field;
    const size_t height = gfe_matrix_rows(matrix);
    const size_t width = gfe_matrix_cols(matrix);
    GFE_CHECK(gfe_build_start(ctx, transposed, &field, width, height, matrix->is_sparse));
    gfe_build_borrow(*transposed, matrix);
    if (matrix->is_sparse) {
        gfe_sparse *sparse = &(*transposed)->sparse;
        gfe_sparse_clear(sparse);
        GFE_CHECK(gfe_sparse_transpose(ctx, sparse, &field, &matrix->sparse));
        for (size_t at = 0; matrix->omitted_rows && at < gfe_sparse_entries(sparse); at++)
            sparse->columns[at] = matrix->row_numbers[sparse->columns[at]];
        sparse->cols = height;
        return GFE_OK;
    }
    for (size_t first = 0; first < height; first += TILE) {
        const size_t count = gfe_min(TILE, height - first);
        gfe_view_transpose(&field, gfe_view_cols(&field, (*transposed)->dense, first, count),
                           gfe_view_rows(matrix->dense, first, count));
        GFE_CHECK(gfe_poll(ctx));
    }
    return GFE_OK;
}

gfe_status gfe_build_mirrored(gfe_context *ctx, gfe_matrix **mirrored, const gfe_matrix *matrix) {
    const size_t rows = gfe_matrix_rows(matrix);
    const size_t cols = gfe_matrix_cols(matrix);
    GFE_CHECK(gfe_build_start(ctx, mirrored, &matrix->field, rows, cols, matrix->is_sparse));
    gfe_build_borrow(*mirrored, matrix);
    for (size_t row = 0; row < rows; row++) {
        const gfe_cursor c = gfe_cursor_at(matrix, row);
        GFE_CHECK(gfe_build_row(ctx, *mirrored, c.end - c.at));
        for (size_t at = c.end; at-- > c.at;)
            gfe_build_entry(*mirrored, row, cols - 1 - (c.columns ? c.columns[at] : at),
                            gfe_load(c.field, c.values, at));
    }
    return GFE_OK;
}

gfe_status gfe_build_compact(gfe_context *ctx, gfe_matrix **compact, uint32_t **columns,
                             const gfe_matrix *matrix) {
    const gfe_sparse *sparse = &matrix->sparse;
    const size_t entries = gfe_sparse_entries(sparse);
    GFE_CHECK(GFE_NEW(ctx, *columns, entries));
    uint32_t *used = *columns;
    size_t count = 0;
    for (size_t at = 0; at < entries; at++)
        used[at] = sparse->columns[at];
    gfe_sort_indices(used, entries);
    for (size_t at = 0; at < entries; at++)
        if (!count || used[at] != used[count - 1])
            used[count++] = used[at];
    GFE_CHECK(gfe_build_start(ctx, compact, &matrix->field, 0, count, true));
    gfe_build_borrow(*compact, matrix);
    GFE_CHECK(GFE_NEW(ctx, (*compact)->row_numbers, gfe_min(sparse->rows, entries)));
    for (uint32_t row = 0; row < sparse->rows; row++) {
        if (!gfe_sparse_length(sparse, row))
            continue;
        (*compact)->row_numbers[(*compact)->sparse.rows] = (uint32_t)gfe_row_number(matrix, row);
        GFE_CHECK(gfe_build_row(ctx, *compact, gfe_sparse_length(sparse, row)));
        for (gfe_cursor c = gfe_sparse_cursor(&matrix->field, sparse, row); gfe_cursor_next(&c);) {
            const uint32_t *found = gfe_find_index(used, count, c.col);
            gfe_sparse_push(&(*compact)->sparse, c.field, (size_t)(found - used), c.value);
        }
    }
    (*compact)->omitted_rows = gfe_matrix_rows(matrix) - (*compact)->sparse.rows;
    return GFE_OK;
}

gfe_status gfe_sort_rows(gfe_context *ctx, gfe_sparse *matrix, const gfe_field *field) {
    gfe_sparse transposed;
    GFE_CHECK(gfe_sparse_transpose(ctx, &transposed, field, matrix));
    gfe_sparse_clear(matrix);
    const gfe_status status = gfe_sparse_transpose(ctx, matrix, field, &transposed);
    gfe_sparse_clear(&transposed);
    return status;
}

gfe_status gfe_require_square(gfe_context *ctx, const gfe_matrix *matrix, const char *result) {
    if (gfe_matrix_rows(matrix) == gfe_matrix_cols(matrix))
        return GFE_OK;
    return GFE_FAIL(ctx, GFE_ERROR_INPUT, "%s needs a square matrix, but this one is %zu x %zu",
                    result, gfe_matrix_rows(matrix), gfe_matrix_cols(matrix));
}

gfe_status gfe_require_operands(gfe_context *ctx, const gfe_matrix *a, const gfe_matrix *b,
                                bool shapes_match, const char *rule) {
    if (gfe_is_rational(&a->field) != gfe_is_rational(&b->field))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the fields differ: only %s is over the rationals",
                        gfe_is_rational(&a->field) ? "A" : "B");
    if (a->field.q != b->field.q)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "the fields differ: A's has %" PRIu64 " elements, and B's %" PRIu64,
                        a->field.q, b->field.q);
    if (shapes_match)
        return GFE_OK;
    return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                    "the shapes do not match: %s, but A is %zu x %zu and B is %zu x %zu", rule,
                    gfe_matrix_rows(a), gfe_matrix_cols(a), gfe_matrix_rows(b), gfe_matrix_cols(b));
}
