/* The rank and determinant of a matrix that no one rank of a cluster can hold. */
#include "host/cluster.h"
#include "device/cluster/rows.h"
#include "host/io/matrix/reader.h"
#include "linalg/build.h"
#include "linalg/eliminate.h"

static gfe_status eliminate_whole(gfe_context *ctx, size_t *rank, uint64_t *det,
                                  gfe_matrix *matrix) {
    *rank = gfe_matrix_rows(matrix);
    if (det)
        GFE_CHECK(gfe_det(ctx, det, matrix));
    return det && *det ? GFE_OK : gfe_rank_in_place(ctx, rank, matrix);
}

static gfe_status eliminate_share(gfe_context *ctx, size_t *rank, uint64_t *det, gfe_matrix *share,
                                  size_t rows) {
    const size_t cols = share->dense.cols;
    const double start = gfe_now();
    gfe_reduction reduction = {.rest_rows = rows, .rest_cols = cols};
    if (det)
        GFE_CHECK(gfe_require_square(ctx, &(gfe_matrix){.dense = {.rows = rows, .cols = cols}},
                                     "a determinant"));
    GFE_CHECK(gfe_eliminate_dealt(ctx, rank, det, &share->field, share->dense, rows));
    reduction.rank = *rank;
    reduction.work.dense_seconds = gfe_now() - start;
    gfe_reduction_report(ctx, "matrix", &reduction, rows, cols, start);
    return GFE_OK;
}

gfe_status gfe_cluster_rank(gfe_context *ctx, size_t *rank, size_t shape[2], uint64_t *det,
                            const char *path, const gfe_field *field) {
    gfe_status status = GFE_OK;
    gfe_matrix *matrix = NULL;
    gfe_deal deal = {.hands = ctx->verify ? 1 : gfe_ranks(ctx),
                     .hand = ctx->verify ? 0 : gfe_own_rank(ctx)};
    if (field)
        GFE_TRY(gfe_require_finite(ctx, field, "a matrix that is shared out"));
    GFE_TRY(gfe_matrix_read_dealt(ctx, &matrix, &deal, path, field));
    const bool is_whole = deal.hands == 1 || matrix->is_sparse;
    shape[0] = is_whole ? gfe_matrix_rows(matrix) : deal.rows;
    shape[1] = gfe_matrix_cols(matrix);
    GFE_TRY(is_whole ? eliminate_whole(ctx, rank, det, matrix)
                     : eliminate_share(ctx, rank, det, matrix, deal.rows));
done:
    if (status != GFE_OK)
        *rank = shape[0] = shape[1] = 0;
    if (status != GFE_OK && det)
        *det = 0;
    gfe_matrix_free(matrix);
    return status;
}
