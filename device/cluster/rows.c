/* Each step gathers the next block of rows. Every rank brings it to reduced echelon form, and
 * clears its pivot columns from the rank's own rows, which thereby shrink in place. With n columns,
 * blocks of b rows and P ranks, a rank holds about n (n / P + 3 b) elements and receives n^2 / 2;
 * it does n^3 / (3 P) products on its rows and b n^2 / 2 on the blocks. */
#include "device/cluster/rows.h"

#include <string.h>

#include "device/dispatch.h"
#include "device/engine/span.h"
#include "host/cluster.h"
#include "host/memory.h"

enum {
    /* Products are slow when they are shallower, and gain nothing when they are deeper. */
    LEAST_BLOCK = 128,
    MOST_BLOCK = 1024,
    BLOCKS_IN_A_SHARE = 8
};

typedef struct update {
    const gfe_field *field;
    const gfe_echelon *pivots;
    gfe_view rows;
    size_t chunk;
    size_t done;       /* a job that is run again goes on from here */
    gfe_status spoilt; /* by a download that failed */
} update;

static gfe_status update_chunk(const gfe_span *span, update *job, gfe_view rows) {
    gfe_status status = GFE_OK;
    gfe_backend *be = span->be;
    gfe_view copy = {0};
    gfe_view spare = {0};
    if (!be->host_memory) {
        GFE_TRY(GFE_RUN(be, alloc, job->field, &copy, rows.rows, rows.cols));
        GFE_TRY(GFE_RUN(be, upload, job->field, copy, rows));
    }
    gfe_view reduced = be->host_memory ? rows : copy;
    GFE_TRY(gfe_span_reduce(span, &reduced, &spare));
    rows.cols = reduced.cols;
    status = job->spoilt = GFE_RUN(be, download, job->field, rows, reduced);
done:
    be->kernels->release(be, spare);
    be->kernels->release(be, copy);
    return status;
}

static gfe_status update_rows(gfe_backend *be, void *argument) {
    gfe_status status = GFE_OK;
    update *job = argument;
    gfe_echelon layer = *job->pivots;
    gfe_view copy = {0};
    GFE_TRY(job->spoilt);
    if (!be->host_memory) {
        GFE_TRY(GFE_RUN(be, alloc, job->field, &copy, layer.tails.rows, layer.tails.cols));
        GFE_TRY(GFE_RUN(be, upload, job->field, copy, layer.tails));
        layer.tails = copy;
    }
    const gfe_span span = {.be = be, .field = job->field, .layers = &layer, .layer_count = 1};
    while (job->done < job->rows.rows) {
        const size_t count = gfe_min(job->chunk, job->rows.rows - job->done);
        GFE_TRY(update_chunk(&span, job, gfe_view_rows(job->rows, job->done, count)));
        job->done += count;
    }
done:
    be->kernels->release(be, copy);
    return status;
}

/* The next `count` rows, in their order. Free the block after a failure too. */
static gfe_status gather_block(gfe_context *ctx, gfe_view *block, const gfe_field *field,
                               gfe_view own, size_t count) {
    gfe_status status = GFE_OK;
    const size_t ranks = gfe_ranks(ctx);
    const size_t each = gfe_ceil_div(count, ranks);
    const size_t bytes = gfe_row_bytes(field, own.cols);
    char *all = NULL;
    GFE_TRY(gfe_view_new(ctx, block, field, count, own.cols));
    GFE_TRY(GFE_NEW_ZEROED(ctx, all, ranks * each * bytes));
    for (size_t i = 0; i < gfe_min(each, own.rows); i++)
        memcpy(all + (gfe_own_rank(ctx) * each + i) * bytes, gfe_view_row(own, i), bytes);
    GFE_TRY(gfe_peers_gather(ctx, own.cols, all, each * bytes, GFE_OK));
    for (size_t i = 0; i < count; i++)
        memcpy(gfe_view_row(*block, i), all + (i % ranks * each + i / ranks) * bytes, bytes);
done:
    gfe_free(all);
    return status;
}

/* The block's factor of the determinant: the minor on its pivots, with the sign of moving them to
 * the front. */
static gfe_status multiply_det(gfe_context *ctx, uint64_t *det, const gfe_field *field,
                               gfe_view block, const gfe_echelon *pivots) {
    gfe_status status = GFE_OK;
    gfe_view minor = {0};
    gfe_echelon echelon = {0};
    if (pivots->rank < block.rows) {
        *det = 0;
        return GFE_OK;
    }
    GFE_TRY(gfe_view_new(ctx, &minor, field, block.rows, block.rows));
    for (size_t i = 0; i < block.rows; i++) {
        gfe_row_gather(field, gfe_view_row(minor, i), gfe_view_row(block, i), pivots->columns, 0,
                       block.rows);
        *det = (pivots->columns[i] - i) % 2 ? gfe_neg(field, *det) : *det;
    }
    GFE_TRY(gfe_engine_eliminate(ctx, &echelon, field, minor, GFE_MAY_OVERWRITE));
    *det = gfe_mul(field, *det, echelon.det);
done:
    gfe_echelon_clear(&echelon);
    gfe_free(minor.data);
    return status;
}

/* Takes the block and its pivot columns out of `own`. */
static gfe_status take_block(gfe_context *ctx, uint64_t *det, const gfe_field *field, gfe_view *own,
                             size_t count) {
    gfe_status status = GFE_OK;
    gfe_view block = {0};
    gfe_echelon pivots = {0};
    const bool wants_det = det && *det;
    GFE_TRY(gather_block(ctx, &block, field, *own, count));
    GFE_TRY(gfe_engine_eliminate(ctx, &pivots, field, block,
                                 GFE_WANT_TAILS | (wants_det ? 0 : GFE_MAY_OVERWRITE)));
    if (wants_det)
        GFE_TRY(multiply_det(ctx, det, field, block, &pivots));
    gfe_free(block.data);
    block.data = NULL;
    const size_t taken = gfe_min(gfe_ceil_div(count, gfe_ranks(ctx)), own->rows);
    *own = gfe_view_rows(*own, taken, own->rows - taken);
    update job = {.field = field, .pivots = &pivots, .rows = *own, .chunk = count};
    const gfe_cost cost = {(double)own->rows * (double)pivots.rank * (double)own->cols,
                           2 * (double)own->rows * (double)gfe_row_bytes(field, own->cols)};
    own->cols -= pivots.rank;
    if (pivots.rank && own->cols)
        GFE_TRY(gfe_dispatch(ctx, field, cost, update_rows, &job));
done:
    gfe_echelon_clear(&pivots);
    gfe_free(block.data);
    return status;
}

gfe_status gfe_eliminate_dealt(gfe_context *ctx, size_t *rank, uint64_t *det,
                               const gfe_field *field, gfe_view own, size_t rows) {
    const size_t cols = own.cols;
    const size_t wanted = gfe_min(rows, cols) / gfe_ranks(ctx) / BLOCKS_IN_A_SHARE;
    const size_t block = gfe_round_up(
        gfe_min(gfe_round_up(gfe_max(wanted, 1), LEAST_BLOCK), MOST_BLOCK), gfe_ranks(ctx));
    if (det)
        *det = 1;
    for (size_t row = 0; row < rows && own.cols; row += block) {
        GFE_PROGRESS(ctx, "eliminating", {"row", (double)row}, {"of", (double)rows});
        GFE_CHECK(gfe_poll(ctx));
        GFE_CHECK(take_block(ctx, det, field, &own, gfe_min(block, rows - row)));
    }
    *rank = cols - own.cols;
    return GFE_OK;
}
