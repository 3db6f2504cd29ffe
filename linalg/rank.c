/* Ranks, rank profiles and determinants. */
#include "host/memory.h"
#include "linalg/build.h"
#include "linalg/eliminate.h"
#include "linalg/rational/rational.h"
#include "linalg/verify/verify.h"

static gfe_status find_rank(gfe_context *ctx, size_t *rank, const gfe_matrix *matrix,
                            unsigned flags) {
    if (gfe_is_rational(&matrix->field))
        return gfe_rational_profile(ctx, rank, NULL, matrix);
    gfe_elimination elimination;
    const gfe_status status = gfe_eliminate(ctx, &elimination, matrix, GFE_GOAL_RANK, flags);
    *rank = status == GFE_OK ? elimination.reduction.rank : 0;
    gfe_elimination_clear(&elimination);
    return status;
}

gfe_status gfe_rank(gfe_context *ctx, size_t *rank, const gfe_matrix *matrix) {
    return find_rank(ctx, rank, matrix, 0);
}

gfe_status gfe_rank_in_place(gfe_context *ctx, size_t *rank, gfe_matrix *matrix) {
    return find_rank(ctx, rank, matrix, GFE_MAY_OVERWRITE);
}

static gfe_status find_profile(gfe_context *ctx, size_t *rank, size_t *indices,
                               const gfe_matrix *matrix, unsigned flags) {
    if (gfe_is_rational(&matrix->field))
        return gfe_rational_profile(ctx, rank, indices, matrix);
    gfe_status status = GFE_OK;
    gfe_elimination elimination;
    uint32_t *pivots = NULL;
    GFE_TRY(gfe_eliminate(ctx, &elimination, matrix, GFE_GOAL_ECHELON, flags));
    const gfe_reduction *reduction = &elimination.reduction;
    const size_t structural = reduction->upper.rows;
    GFE_TRY(GFE_NEW(ctx, pivots, reduction->rank));
    *rank = reduction->rank;
    for (size_t i = 0; i < *rank; i++)
        pivots[i] = i < structural ? reduction->leads[i] : reduction->rest.columns[i - structural];
    gfe_sort_indices(pivots, *rank);
    for (size_t i = 0; i < *rank; i++)
        indices[i] = gfe_given_column(&elimination, pivots[i]);
done:
    gfe_free(pivots);
    gfe_elimination_clear(&elimination);
    return status;
}

gfe_status gfe_column_profile(gfe_context *ctx, size_t *rank, size_t *indices,
                              const gfe_matrix *matrix) {
    *rank = 0;
    return find_profile(ctx, rank, indices, matrix, 0);
}

gfe_status gfe_row_profile(gfe_context *ctx, size_t *rank, size_t *indices,
                           const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    gfe_matrix *compact = NULL;
    gfe_matrix *transposed = NULL;
    uint32_t *columns = NULL;
    *rank = 0;
    if (matrix->is_sparse && gfe_nearly_empty(matrix->sparse.cols, gfe_matrix_nonzeros(matrix)))
        GFE_TRY(gfe_build_compact(ctx, &compact, &columns, matrix));
    GFE_TRY(gfe_build_transposed(ctx, &transposed, compact ? compact : matrix));
    status = find_profile(ctx, rank, indices, transposed, GFE_MAY_OVERWRITE);
done:
    gfe_free(columns);
    gfe_matrix_free(compact);
    gfe_matrix_free(transposed);
    return status;
}

static gfe_status dense_det(gfe_context *ctx, uint64_t *det, const gfe_field *field, gfe_view view,
                            unsigned flags) {
    gfe_status status = GFE_OK;
    const gfe_matrix matrix = {.field = *field, .dense = view};
    gfe_matrix *factors = NULL;
    gfe_echelon echelon = {0};
    if (ctx->verify) {
        GFE_TRY(gfe_build_joined(ctx, &factors, &matrix, NULL, false));
        GFE_TRY(gfe_engine_eliminate(ctx, &echelon, field, factors->dense,
                                     GFE_MAY_OVERWRITE | GFE_WANT_FACTORS));
        if (echelon.det)
            GFE_TRY(gfe_verify_factors(ctx, field, view, factors->dense, &echelon));
    } else {
        GFE_TRY(gfe_engine_eliminate(ctx, &echelon, field, view, flags));
    }
    *det = echelon.det;
done:
    gfe_echelon_clear(&echelon);
    gfe_matrix_free(factors);
    return status;
}

/* Leaves the determinant of a square matrix in `reduction`. */
static gfe_status reduce_for_det(gfe_context *ctx, gfe_reduction *reduction,
                                 const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    gfe_matrix *dense = NULL;
    gfe_view rest = matrix->dense;
    uint64_t det = 1;
    reduction->det = 1;
    if (gfe_stays_sparse(matrix)) {
        const gfe_request request = {.goal = GFE_GOAL_DET};
        if (gfe_matrix_nonzeros(matrix) < gfe_matrix_rows(matrix))
            reduction->det = 0;
        else
            GFE_TRY(gfe_sparse_reduce(ctx, reduction, &matrix->field, &matrix->sparse, &request));
        rest = reduction->schur;
    } else if (matrix->is_sparse) {
        GFE_TRY(gfe_build_joined(ctx, &dense, matrix, NULL, false));
        rest = dense->dense;
    }
    const double start = gfe_now();
    if (rest.rows)
        GFE_TRY(
            dense_det(ctx, &det, &matrix->field, rest, matrix->is_sparse ? GFE_MAY_OVERWRITE : 0));
    reduction->det = gfe_mul(&matrix->field, reduction->det, det);
    reduction->rest_rows = reduction->rest_cols = rest.rows;
    reduction->work.dense_seconds += gfe_now() - start;
done:
    gfe_matrix_free(dense);
    return status;
}

gfe_status gfe_det(gfe_context *ctx, uint64_t *det, const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    const size_t size = gfe_matrix_rows(matrix);
    const double start = gfe_now();
    gfe_reduction reduction = {0};
    *det = 0;
    GFE_TRY(gfe_require_finite(ctx, &matrix->field, "a determinant in 64 bits"));
    GFE_TRY(gfe_require_square(ctx, matrix, "a determinant"));
    GFE_TRY(reduce_for_det(ctx, &reduction, matrix));
    gfe_reduction_report(ctx, "matrix", &reduction, size, size, start);
    if (ctx->verify && !reduction.det) {
        size_t rank = 0;
        GFE_TRY(gfe_rank(ctx, &rank, matrix));
        if (rank == size)
            GFE_TRY(gfe_check_failed(ctx, "the determinant is 0, but the rank is full"));
    } else if (ctx->verify && gfe_stays_sparse(matrix)) {
        GFE_TRY(gfe_verify_schur(ctx, matrix, &reduction));
    }
    *det = reduction.det;
done:
    gfe_reduction_clear(&reduction);
    return status;
}

gfe_status gfe_det_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_matrix *matrix) {
    uint64_t entry = 0;
    gfe_matrix det = {.field = matrix->field, .dense = {&entry, 1, 1, sizeof entry}};
    uint64_t value = 0;
    gfe_status status = gfe_is_rational(&matrix->field)
                            ? gfe_rational_det(ctx, &det.rationals, &value, matrix)
                            : gfe_det(ctx, &value, matrix);
    gfe_set(&det.field, det.dense, 0, 0, value);
    if (status == GFE_OK)
        status = gfe_matrix_entry_write(ctx, sink, user, &det, 0, 0);
    gfe_rationals_clear(&det.rationals);
    return status;
}
