/* The engine's jobs on dense matrices: to the back end, and back. */
#include "device/dispatch.h"
#include "device/engine/dense.h"
#include "host/memory.h"

void gfe_echelon_clear(gfe_echelon *echelon) {
    gfe_free(echelon->columns);
    gfe_free(echelon->rows);
    gfe_free(echelon->tails.data);
    *echelon = (gfe_echelon){0};
}

static double bytes_of(const gfe_field *field, gfe_view view) {
    return (double)view.rows * (double)gfe_row_bytes(field, view.cols);
}

static gfe_status send(gfe_backend *be, gfe_view *copy, const gfe_field *field, gfe_view host) {
    GFE_CHECK(GFE_RUN(be, alloc, field, copy, host.rows, host.cols));
    return GFE_RUN(be, upload, field, *copy, host);
}

typedef struct elimination {
    gfe_echelon *echelon;
    const gfe_field *field;
    gfe_view matrix;
    unsigned flags;
    gfe_status spoilt;
} elimination;

static gfe_status eliminate(gfe_backend *be, void *argument) {
    elimination *job = argument;
    GFE_CHECK(job->spoilt);
    if (be->host_memory && (job->flags & GFE_MAY_OVERWRITE))
        return gfe_dense_eliminate(be, job->echelon, job->field, job->matrix, job->flags);
    gfe_view copy = {0};
    gfe_status status = send(be, &copy, job->field, job->matrix);
    if (status == GFE_OK)
        status = gfe_dense_eliminate(be, job->echelon, job->field, copy, job->flags);
    if (status == GFE_OK)
        status = gfe_dense_fetch(be, job->echelon, job->field);
    /* Last, so that nothing fails once the factors have replaced the matrix. */
    if (status == GFE_OK && (job->flags & GFE_WANT_FACTORS)) {
        /* A download that fails may have spoilt the matrix, so the job is not run again. */
        status = job->spoilt = GFE_RUN(be, download, job->field, job->matrix, copy);
        if (status != GFE_OK)
            gfe_echelon_clear(job->echelon);
    }
    be->kernels->release(be, copy);
    return status;
}

gfe_status gfe_engine_eliminate(gfe_context *ctx, gfe_echelon *echelon, const gfe_field *field,
                                gfe_view matrix, unsigned flags) {
    *echelon = (gfe_echelon){0};
    if (matrix.rows > GFE_MAX_DIMENSION || matrix.cols > GFE_MAX_DIMENSION)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "a matrix has more rows or columns than 2^31 - 1");
    const double least = (double)gfe_min(matrix.rows, matrix.cols);
    const double most = (double)gfe_max(matrix.rows, matrix.cols);
    const gfe_cost cost = {least * least * (most / 2 - least / 6), bytes_of(field, matrix)};
    elimination job = {echelon, field, matrix, flags, GFE_OK};
    return gfe_dispatch(ctx, field, cost, eliminate, &job);
}

typedef struct multiplication {
    const gfe_field *field;
    gfe_view c, a, b;
} multiplication;

static gfe_status multiply(gfe_backend *be, void *argument) {
    const multiplication *job = argument;
    const gfe_field *field = job->field;
    if (be->host_memory)
        return GFE_RUN(be, product, field, job->c, job->a, job->b, GFE_PRODUCT_SET);
    gfe_status status = GFE_OK;
    gfe_view a = {0};
    gfe_view b = {0};
    gfe_view c = {0};
    GFE_TRY(send(be, &a, field, job->a));
    GFE_TRY(send(be, &b, field, job->b));
    GFE_TRY(GFE_RUN(be, alloc, field, &c, a.rows, b.cols));
    GFE_TRY(GFE_RUN(be, product, field, c, a, b, GFE_PRODUCT_SET));
    GFE_TRY(GFE_RUN(be, download, field, job->c, c));
done:
    be->kernels->release(be, c);
    be->kernels->release(be, b);
    be->kernels->release(be, a);
    return status;
}

gfe_status gfe_engine_product(gfe_context *ctx, gfe_view c, const gfe_field *field, gfe_view a,
                              gfe_view b) {
    const gfe_cost cost = {(double)a.rows * (double)a.cols * (double)b.cols,
                           bytes_of(field, a) + bytes_of(field, b) + bytes_of(field, c)};
    multiplication job = {field, c, a, b};
    return gfe_dispatch(ctx, field, cost, multiply, &job);
}
