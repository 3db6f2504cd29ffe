#include "linalg/eliminate.h"

#include "host/memory.h"
#include "linalg/build.h"
#include "linalg/verify/verify.h"

bool gfe_stays_sparse(const gfe_matrix *matrix) {
    return matrix->is_sparse &&
           gfe_matrix_nonzeros(matrix) <= gfe_matrix_rows(matrix) * gfe_matrix_cols(matrix) / 8;
}

static gfe_status reduce(gfe_context *ctx, gfe_reduction *reduction, const gfe_matrix *matrix,
                         gfe_request request, unsigned flags) {
    if (matrix->is_sparse)
        return gfe_sparse_reduce(ctx, reduction, &matrix->field, &matrix->sparse, &request);
    const double start = gfe_now();
    GFE_CHECK(gfe_engine_eliminate(ctx, &reduction->rest, &matrix->field, matrix->dense, flags));
    reduction->rank = reduction->rest.rank;
    reduction->rest_rows = matrix->dense.rows;
    reduction->rest_cols = matrix->dense.cols;
    reduction->work.dense_seconds = gfe_now() - start;
    return GFE_OK;
}

/* Leaves out the columns from `cols` on, which hold no pivot. */
static void cut_columns(gfe_reduction *reduction, const gfe_field *field, size_t cols) {
    gfe_sparse *upper = &reduction->upper;
    gfe_echelon *rest = &reduction->rest;
    size_t kept = 0;
    for (size_t row = 0, at = 0; row < upper->rows; upper->offsets[++row] = kept)
        for (; at < upper->offsets[row + 1]; at++)
            if (upper->columns[at] < cols) {
                upper->columns[kept] = upper->columns[at];
                gfe_store(field, upper->values, kept++, gfe_load(field, upper->values, at));
            }
    upper->cols = cols;
    while (rest->cols > rest->rank && rest->columns[rest->cols - 1] >= cols)
        rest->cols--;
    rest->tails.cols = rest->cols - rest->rank;
}

static gfe_status reduce_checked(gfe_context *ctx, gfe_reduction *reduction,
                                 const gfe_matrix *matrix, bool sparse, gfe_goal goal) {
    gfe_status status = GFE_OK;
    gfe_probes secret = {0};
    gfe_matrix *images = NULL;
    gfe_matrix *joined = NULL;
    GFE_TRY(gfe_pose_challenge(ctx, &images, &secret, matrix));
    GFE_TRY(gfe_build_joined(ctx, &joined, matrix, images, sparse));
    const gfe_request request = {.goal = goal == GFE_GOAL_RANK ? GFE_GOAL_BASIS : goal,
                                 .barred = secret.count};
    GFE_TRY(reduce(ctx, reduction, joined, request, GFE_WANT_TAILS | GFE_MAY_OVERWRITE));
    GFE_TRY(gfe_verify_basis(ctx, matrix, reduction, &secret, goal == GFE_GOAL_ECHELON));
    cut_columns(reduction, &matrix->field, gfe_matrix_cols(matrix));
done:
    gfe_matrix_free(joined);
    gfe_matrix_free(images);
    gfe_probes_clear(&secret);
    return status;
}

static gfe_status eliminate(gfe_context *ctx, gfe_elimination *elimination, const gfe_matrix *given,
                            gfe_goal goal, unsigned flags, bool checked) {
    gfe_status status = GFE_OK;
    gfe_reduction *reduction = &elimination->reduction;
    gfe_matrix *compact = NULL;
    gfe_matrix *dense = NULL;
    const gfe_matrix *matrix = given;
    const size_t rows = gfe_matrix_rows(given);
    const size_t cols = gfe_matrix_cols(given);
    const double start = gfe_now();
    *elimination = (gfe_elimination){0};
    if (given->is_sparse && gfe_nearly_empty(gfe_max(rows, cols), gfe_matrix_nonzeros(given))) {
        GFE_TRY(gfe_build_compact(ctx, &compact, &elimination->columns, given));
        compact->omitted_rows = 0;
        matrix = compact;
    }
    elimination->cols = gfe_matrix_cols(matrix);
    elimination->is_sparse = gfe_stays_sparse(matrix);
    if (checked) {
        GFE_TRY(reduce_checked(ctx, reduction, matrix, elimination->is_sparse, goal));
    } else if (matrix->is_sparse && !elimination->is_sparse) {
        GFE_TRY(gfe_build_joined(ctx, &dense, matrix, NULL, false));
        GFE_TRY(reduce(ctx, reduction, dense, (gfe_request){0}, flags | GFE_MAY_OVERWRITE));
    } else {
        GFE_TRY(reduce(ctx, reduction, matrix, (gfe_request){.goal = goal}, flags));
    }
    gfe_reduction_report(ctx, "matrix", reduction, rows, cols, start);
done:
    gfe_matrix_free(compact);
    gfe_matrix_free(dense);
    return status;
}

gfe_status gfe_eliminate(gfe_context *ctx, gfe_elimination *elimination, const gfe_matrix *matrix,
                         gfe_goal goal, unsigned flags) {
    return eliminate(ctx, elimination, matrix, goal, flags, ctx->verify);
}

void gfe_elimination_clear(gfe_elimination *elimination) {
    gfe_reduction_clear(&elimination->reduction);
    gfe_free(elimination->columns);
    *elimination = (gfe_elimination){0};
}

gfe_status gfe_verify_rank(gfe_context *ctx, const gfe_field *field, const gfe_sparse *matrix,
                           size_t rank) {
    const gfe_matrix whole = {.field = *field, .is_sparse = true, .sparse = *matrix};
    gfe_elimination elimination;
    gfe_status status = eliminate(ctx, &elimination, &whole, GFE_GOAL_RANK, 0, true);
    if (status == GFE_OK && elimination.reduction.rank != rank)
        status = gfe_check_failed(ctx, "two eliminations found different ranks");
    gfe_elimination_clear(&elimination);
    return status;
}
