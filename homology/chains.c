#include "homology/chains.h"

#include <stdio.h>
#include <string.h>

#include "host/memory.h"
#include "linalg/build.h"

gfe_status gfe_chains_of_pair(gfe_context *ctx, gfe_chains *chains, const gfe_complex *complex,
                              const gfe_complex *subcomplex, size_t size) {
    *chains = (gfe_chains){0};
    GFE_CHECK(gfe_faces_init(ctx, &chains->faces, complex, size));
    chains->size = chains->faces.size;
    if (!subcomplex || !subcomplex->facet_count)
        return GFE_OK;
    return gfe_omit_subcomplex(ctx, chains, complex, subcomplex, size);
}

void gfe_chains_clear(gfe_chains *chains) {
    for (size_t d = 0; d < chains->faces.size; d++)
        gfe_free(chains->omitted[d]);
    gfe_faces_clear(&chains->faces);
}

static size_t side(const gfe_matrix *matrix, bool columns) {
    return columns ? gfe_matrix_cols(matrix) : gfe_matrix_rows(matrix);
}

size_t gfe_chains_cells(const gfe_chains *chains, size_t d) {
    if (!chains->matrices || d >= chains->size)
        return gfe_faces_count(&chains->faces, d);
    return d ? side(chains->matrices[d - 1], chains->by_columns)
             : side(chains->matrices[0], !chains->by_columns);
}

void gfe_zero_columns(gfe_sparse *matrix, const gfe_field *field, const bool *marked) {
    size_t kept = 0;
    for (size_t row = 0, at = 0; row < matrix->rows; matrix->offsets[++row] = kept)
        for (; at < matrix->offsets[row + 1]; at++)
            if (!marked[matrix->columns[at]]) {
                matrix->columns[kept] = matrix->columns[at];
                gfe_store(field, matrix->values, kept++, gfe_load(field, matrix->values, at));
            }
}

static gfe_status copy_matrix(gfe_context *ctx, gfe_sparse *copy, const gfe_matrix *matrix) {
    const size_t rows = gfe_matrix_rows(matrix);
    GFE_CHECK(gfe_sparse_init(ctx, copy, &matrix->field, rows, gfe_matrix_cols(matrix),
                              gfe_matrix_nonzeros(matrix)));
    for (size_t row = 0, at = 0; row < rows; copy->offsets[++row] = at)
        for (gfe_cursor c = gfe_cursor_at(matrix, row); gfe_cursor_next(&c); at++) {
            copy->columns[at] = (uint32_t)c.col;
            gfe_store(&matrix->field, copy->values, at, c.value);
        }
    return GFE_OK;
}

static gfe_status transpose_in_place(gfe_context *ctx, gfe_sparse *matrix, const gfe_field *field) {
    gfe_sparse given = *matrix;
    const gfe_status status = gfe_sparse_transpose(ctx, matrix, field, &given);
    gfe_sparse_clear(&given);
    return status;
}

static gfe_status augmentation(gfe_context *ctx, gfe_sparse *map, const gfe_field *field,
                               size_t vertices) {
    GFE_CHECK(gfe_sparse_init(ctx, map, field, vertices, 1, vertices));
    for (size_t v = 0; v < vertices; v++) {
        map->offsets[v + 1] = v + 1;
        map->columns[v] = 0;
        gfe_store(field, map->values, v, 1);
    }
    return GFE_OK;
}

gfe_status gfe_chains_boundary(gfe_context *ctx, gfe_sparse *boundary, const gfe_chains *chains,
                               const gfe_field *field, size_t d) {
    const size_t rows = gfe_chains_cells(chains, d);
    *boundary = (gfe_sparse){0};
    if (d == 0 && chains->augmented)
        return augmentation(ctx, boundary, field, rows);
    if (d == 0 || d >= chains->size)
        return gfe_sparse_init(ctx, boundary, field, rows, d ? gfe_chains_cells(chains, d - 1) : 0,
                               0);
    if (chains->matrices) {
        GFE_CHECK(copy_matrix(ctx, boundary, chains->matrices[d - 1]));
        return chains->by_columns ? transpose_in_place(ctx, boundary, field) : GFE_OK;
    }
    gfe_faces copy = chains->faces;
    GFE_CHECK(GFE_NEW(ctx, copy.boundaries[d], rows * (d + 1)));
    memcpy(copy.boundaries[d], chains->faces.boundaries[d], rows * (d + 1) * sizeof(uint32_t));
    GFE_CHECK(gfe_faces_take_boundary(ctx, boundary, &copy, field, d));
    /* This empties the omitted rows too, as their boundaries lie in the subcomplex. */
    if (chains->omitted[d - 1])
        gfe_zero_columns(boundary, field, chains->omitted[d - 1]);
    return GFE_OK;
}

gfe_status gfe_chains_transposed(gfe_context *ctx, gfe_sparse *transposed, const gfe_chains *chains,
                                 const gfe_field *field, size_t d) {
    GFE_CHECK(gfe_chains_boundary(ctx, transposed, chains, field, d));
    return transpose_in_place(ctx, transposed, field);
}

gfe_status gfe_first_nonzero_product(gfe_context *ctx, size_t *row, const gfe_field *field,
                                     const gfe_sparse *a, const gfe_sparse *b) {
    gfe_status status = GFE_OK;
    gfe_row_sum sum = {0};
    gfe_sparse product = {0};
    *row = SIZE_MAX;
    GFE_TRY(gfe_row_sum_init(ctx, &sum, field, b->cols));
    for (size_t i = 0; i < a->rows && *row == SIZE_MAX; i++) {
        for (gfe_cursor c = gfe_sparse_cursor(field, a, i); gfe_cursor_next(&c);)
            gfe_row_sum_add(&sum, c.value, b, c.col);
        product.rows = 0;
        GFE_TRY(gfe_row_sum_move(ctx, &product, &sum));
        if (gfe_sparse_entries(&product))
            *row = i;
    }
done:
    gfe_row_sum_clear(&sum);
    gfe_sparse_clear(&product);
    return status;
}

static gfe_status check_shapes(gfe_context *ctx, const gfe_chains *chains, size_t d) {
    const gfe_matrix *lower = chains->matrices[d - 1];
    const gfe_matrix *upper = chains->matrices[d];
    const bool columns = chains->by_columns;
    if (lower->field.q != upper->field.q)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "boundary matrices %zu and %zu differ in their field",
                        d, d + 1);
    if (side(lower, columns) == side(upper, !columns))
        return GFE_OK;
    const char *own = columns ? "column" : "row";
    const char *other = columns ? "row" : "column";
    const bool transposed = side(lower, !columns) == side(upper, columns);
    return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                    "boundary matrix %zu has %zu %ss, but matrix %zu has %zu %ss: both must count "
                    "the cells of dimension %zu%s",
                    d, side(lower, columns), own, d + 1, side(upper, !columns), other, d,
                    transposed ? "; their transposes would fit (--by-columns tells which is meant)"
                               : "");
}

/* The first cell of dimension d + 1 whose boundary has a boundary, or SIZE_MAX. */
static gfe_status find_open_cell(gfe_context *ctx, size_t *cell, const gfe_chains *chains,
                                 size_t d) {
    gfe_status status = GFE_OK;
    const gfe_field *field = &chains->matrices[0]->field;
    gfe_sparse lower = {0};
    gfe_sparse upper = {0};
    GFE_TRY(gfe_chains_boundary(ctx, &lower, chains, field, d));
    GFE_TRY(gfe_chains_boundary(ctx, &upper, chains, field, d + 1));
    GFE_TRY(gfe_first_nonzero_product(ctx, cell, field, &upper, &lower));
done:
    gfe_sparse_clear(&lower);
    gfe_sparse_clear(&upper);
    return status;
}

static gfe_status find_rational_open_cell(gfe_context *ctx, size_t *cell, const gfe_chains *chains,
                                          size_t d) {
    const bool columns = chains->by_columns;
    gfe_matrix *product = NULL;
    GFE_CHECK(gfe_matrix_mul(ctx, &product, chains->matrices[d - columns],
                             chains->matrices[d - !columns]));
    *cell = SIZE_MAX;
    for (size_t row = 0; row < gfe_matrix_rows(product); row++)
        for (gfe_cursor c = gfe_cursor_at(product, row); gfe_cursor_next(&c);)
            *cell = gfe_min(*cell, columns ? c.col : row);
    gfe_matrix_free(product);
    return GFE_OK;
}

static gfe_status check_square(gfe_context *ctx, const gfe_chains *chains, size_t d) {
    const uint64_t size = chains->matrices[0]->field.q;
    char name[32] = "Q";
    size_t cell = 0;
    GFE_CHECK((size ? find_open_cell : find_rational_open_cell)(ctx, &cell, chains, d));
    if (cell == SIZE_MAX)
        return GFE_OK;
    if (size)
        (void)snprintf(name, sizeof name, "F_%llu", (unsigned long long)size);
    return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                    "not a chain complex over %s: the boundary in %s %zu of matrix %zu has a "
                    "boundary by matrix %zu that is not zero",
                    name, chains->by_columns ? "column" : "row", cell + 1, d + 1, d);
}

gfe_status gfe_chains_of_matrices(gfe_context *ctx, gfe_chains *chains,
                                  const gfe_matrix *const *matrices, size_t count, bool by_columns,
                                  size_t size) {
    *chains = (gfe_chains){.size = count + 1, .matrices = matrices, .by_columns = by_columns};
    if (!count)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "a chain complex needs at least one matrix");
    for (size_t d = 1; d < count; d++)
        GFE_CHECK(check_shapes(ctx, chains, d));
    for (size_t d = 1; d < count; d++)
        GFE_CHECK(check_square(ctx, chains, d));
    chains->size = gfe_min(chains->size, size);
    return GFE_OK;
}
