/* Reduced echelon forms and kernels. */
#include "host/memory.h"
#include "linalg/build.h"
#include "linalg/eliminate.h"
#include "linalg/rational/rational.h"

/* Tails are copied in runs of neighbouring columns. */
static gfe_status write_dense(gfe_context *ctx, gfe_matrix *rref, const gfe_echelon *echelon) {
    const gfe_field *field = &rref->field;
    const uint32_t *free_cols = echelon->columns + echelon->rank;
    const size_t count = echelon->cols - echelon->rank;
    uint32_t *run_ends = NULL;
    GFE_CHECK(GFE_NEW(ctx, run_ends, count));
    for (size_t j = count; j-- > 0;)
        run_ends[j] = j + 1 < count && free_cols[j + 1] == free_cols[j] + 1 ? run_ends[j + 1]
                                                                            : (uint32_t)j + 1;
    for (size_t i = 0; i < echelon->rank; i++) {
        gfe_set(field, rref->dense, i, echelon->columns[i], 1);
        for (size_t j = 0; j < count; j = run_ends[j])
            gfe_copy_elements(field, gfe_view_row(rref->dense, i), free_cols[j],
                              gfe_view_row(echelon->tails, i), j, run_ends[j] - j);
    }
    gfe_free(run_ends);
    return GFE_OK;
}

gfe_status gfe_solve_tails(gfe_context *ctx, gfe_sparse *solved, uint32_t *solution,
                           const gfe_field *field, const gfe_reduction *reduction) {
    gfe_status status = GFE_OK;
    const gfe_echelon *rest = &reduction->rest;
    gfe_row_sum sum = {0};
    GFE_TRY(gfe_row_sum_init(ctx, &sum, field, solved->cols));
    for (size_t i = 0; i < rest->rank; i++) {
        solution[rest->columns[i]] = (uint32_t)solved->rows;
        GFE_TRY(gfe_sparse_open_row(ctx, solved, field, rest->tails.cols));
        for (gfe_cursor c = gfe_dense_cursor(field, rest->tails, i); gfe_cursor_next(&c);)
            gfe_sparse_push(solved, field, rest->columns[rest->rank + c.col], c.value);
    }
    for (size_t i = reduction->upper.rows; i-- > 0;) {
        gfe_row_sum_substitute(&sum, &reduction->upper, i, solved, solution);
        solution[reduction->leads[i]] = (uint32_t)solved->rows;
        GFE_TRY(gfe_row_sum_move(ctx, solved, &sum));
    }
    status = gfe_sort_rows(ctx, solved, field);
done:
    gfe_row_sum_clear(&sum);
    return status;
}

static gfe_status write_sparse(gfe_context *ctx, gfe_matrix *rref,
                               const gfe_elimination *elimination) {
    gfe_status status = GFE_OK;
    gfe_sparse solved = {.cols = elimination->cols};
    uint32_t *solution = NULL;
    GFE_TRY(gfe_indices_new(ctx, &solution, solved.cols));
    GFE_TRY(gfe_solve_tails(ctx, &solved, solution, &rref->field, &elimination->reduction));
    for (size_t col = 0, row = 0; col < solved.cols; col++) {
        if (solution[col] == GFE_NONE)
            continue;
        gfe_cursor c = gfe_sparse_cursor(&rref->field, &solved, solution[col]);
        GFE_TRY(gfe_build_row(ctx, rref, 1 + c.end - c.at));
        gfe_build_entry(rref, row, gfe_given_column(elimination, col), 1);
        while (gfe_cursor_next(&c))
            gfe_build_entry(rref, row, gfe_given_column(elimination, c.col), c.value);
        row++;
    }
done:
    gfe_sparse_clear(&solved);
    gfe_free(solution);
    return status;
}

gfe_status gfe_reduced_form(gfe_context *ctx, gfe_matrix **rref, const gfe_matrix *matrix,
                            unsigned flags) {
    gfe_status status = GFE_OK;
    gfe_elimination elimination;
    *rref = NULL;
    if (gfe_is_rational(&matrix->field))
        return gfe_rational_rref(ctx, rref, matrix);
    GFE_TRY(gfe_eliminate(ctx, &elimination, matrix, GFE_GOAL_ECHELON, flags | GFE_WANT_TAILS));
    const bool sparse = elimination.is_sparse || elimination.columns;
    GFE_TRY(gfe_build_start(ctx, rref, &matrix->field, elimination.reduction.rank,
                            gfe_matrix_cols(matrix), sparse));
    status = sparse ? write_sparse(ctx, *rref, &elimination)
                    : write_dense(ctx, *rref, &elimination.reduction.rest);
done:
    gfe_elimination_clear(&elimination);
    return gfe_build_finish(rref, status);
}

gfe_status gfe_rref(gfe_context *ctx, gfe_matrix **rref, const gfe_matrix *matrix) {
    return gfe_reduced_form(ctx, rref, matrix, 0);
}

/* The transposed kernel of a matrix, from the reduced form of its mirror image. There a free
 * column's vector has its other entries in pivots to the left, which are to the right once the
 * mirror is undone: so the vectors are in reduced echelon form as they come. */
static gfe_status write_kernel(gfe_context *ctx, gfe_matrix **transposed, const gfe_matrix *rref) {
    gfe_status status = GFE_OK;
    const size_t rank = gfe_matrix_rows(rref);
    const size_t cols = gfe_matrix_cols(rref);
    gfe_matrix *mirrored = NULL;
    uint32_t *vectors = NULL; /* the number of each free column's */
    GFE_TRY(gfe_build_mirrored(ctx, &mirrored, rref));
    GFE_TRY(GFE_NEW_ZEROED(ctx, vectors, cols));
    for (size_t row = 0; row < rank; row++)
        vectors[cols - 1 - gfe_leading_column(rref, row)] = GFE_NONE;
    for (uint32_t col = 0, count = 0; col < cols; col++)
        vectors[col] = vectors[col] == GFE_NONE ? GFE_NONE : count++;
    GFE_TRY(gfe_build_start(ctx, transposed, &rref->field, cols, cols - rank,
                            rref->is_sparse || rank < cols / 64));
    for (size_t col = 0, row = rank; col < cols; col++) {
        if (vectors[col] != GFE_NONE) {
            GFE_TRY(gfe_build_row(ctx, *transposed, 1));
            gfe_build_entry(*transposed, col, vectors[col], 1);
            continue;
        }
        GFE_TRY(gfe_build_row(ctx, *transposed, gfe_row_room(mirrored, --row)));
        for (gfe_cursor c = gfe_cursor_at(mirrored, row); gfe_cursor_next(&c) && c.col < col;) {
            GFE_TRY(gfe_entry_negate(ctx, *transposed, &c.value, rref));
            gfe_build_entry(*transposed, col, vectors[c.col], c.value);
        }
    }
done:
    gfe_matrix_free(mirrored);
    gfe_free(vectors);
    return status;
}

gfe_status gfe_kernel(gfe_context *ctx, gfe_matrix **kernel, const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    gfe_matrix *mirrored = NULL;
    gfe_matrix *rref = NULL;
    gfe_matrix *transposed = NULL;
    *kernel = NULL;
    gfe_matrix stored = *matrix;
    stored.omitted_rows = 0;
    GFE_TRY(gfe_build_mirrored(ctx, &mirrored, &stored));
    GFE_TRY(gfe_reduced_form(ctx, &rref, mirrored, GFE_MAY_OVERWRITE));
    GFE_TRY(write_kernel(ctx, &transposed, rref));
    GFE_TRY(gfe_build_transposed(ctx, kernel, transposed));
    gfe_build_inherit(*kernel, transposed);
done:
    gfe_matrix_free(mirrored);
    gfe_matrix_free(rref);
    gfe_matrix_free(transposed);
    return gfe_build_finish(kernel, status);
}
