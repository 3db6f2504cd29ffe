#include "device/sparse/reduce.h"

#include <string.h>

#include "device/sparse/split.h"
#include "host/memory.h"

typedef struct reducer {
    gfe_context *ctx;
    const gfe_field *field;
    gfe_request request;
    gfe_reduction *out;
    size_t first_barred;
    gfe_sparse matrix; /* what is left; the caller's until the first sparse step */
    uint32_t *names;   /* the caller's column for each of its columns */
    gfe_split split;
} reducer;

static bool wants_rows(const reducer *r) {
    return r->request.goal != GFE_GOAL_RANK;
}

static gfe_status find_pivots(reducer *r, gfe_pivots *pivots) {
    bool *barred = NULL;
    if (r->request.barred) {
        GFE_CHECK(GFE_NEW(r->ctx, barred, r->matrix.cols));
        for (size_t col = 0; col < r->matrix.cols; col++)
            barred[col] = r->names[col] >= r->first_barred;
    }
    const gfe_status status = gfe_pivots_find(
        r->ctx, pivots, &r->matrix, barred,
        r->request.goal == GFE_GOAL_ECHELON ? GFE_PIVOTS_LEFTMOST : GFE_PIVOTS_MOST);
    gfe_free(barred);
    return status;
}

static gfe_status record_pivots(reducer *r, const gfe_pivots *pivots) {
    gfe_reduction *out = r->out;
    out->pivots += pivots->count;
    if (r->request.goal == GFE_GOAL_DET) {
        uint64_t factor = 0;
        GFE_CHECK(gfe_pivots_det(r->ctx, &factor, r->field, &r->matrix, pivots));
        out->det = gfe_mul(r->field, out->det, factor);
    }
    if (!wants_rows(r))
        return GFE_OK;
    GFE_CHECK(GFE_RESERVE(r->ctx, out->leads, out->pivots));
    for (size_t i = 0; i < pivots->count; i++) {
        out->leads[out->upper.rows] = r->names[pivots->cols[i]];
        GFE_CHECK(
            gfe_append_pivot_row(r->ctx, &out->upper, r->field, &r->matrix, pivots, i, r->names));
    }
    return GFE_OK;
}

/* Splits the matrix at its pivots; from then on `names` are those of the free columns. */
static gfe_status take_pivots(reducer *r) {
    gfe_status status = GFE_OK;
    gfe_pivots found = {0};
    const gfe_request request = r->request;
    const gfe_pivots *pivots = request.pivots ? request.pivots : &found;
    if (!request.pivots)
        GFE_TRY(find_pivots(r, &found));
    GFE_TRY(record_pivots(r, pivots));
    GFE_TRY(gfe_split_init(r->ctx, &r->split, r->field, &r->matrix, pivots, request.skipped_rows,
                           request.skipped_cols));
    const gfe_problem *problem = &r->split.problem;
    for (size_t i = 0; i < problem->free; i++)
        r->names[i] = r->names[r->split.columns[i]];
    if (gfe_min(problem->sources, problem->free) + pivots->count < r->matrix.rows)
        r->out->det = 0;
    r->request = (gfe_request){.goal = request.goal, .barred = request.barred};
done:
    gfe_pivots_clear(&found);
    return status;
}

/* The engine sweeps a lane for each source, or with random combinations for each unit of rank and
 * a few more; its dense work grows with the free columns. */
static bool better_transposed(const reducer *r) {
    enum {
        FEW_LANES = 64
    };
    const gfe_problem *problem = &r->split.problem;
    if (r->request.goal != GFE_GOAL_RANK)
        return false;
    if (r->ctx->exact)
        return problem->free < problem->sources;
    return problem->sources > FEW_LANES && problem->free > problem->sources;
}

/* The engine's time for a given rank, in the time of a sparse multiply-add on the host. */
static double engine_cost(const reducer *r, size_t rank) {
    const gfe_problem *problem = &r->split.problem;
    const bool every_row = r->ctx->exact || r->request.goal == GFE_GOAL_DET;
    const double lanes = (double)(every_row ? problem->sources : rank);
    const size_t swept = gfe_sparse_entries(&problem->sparse) + problem->sparse.cols;
    return lanes * ((double)swept / 16 + (double)rank * (double)problem->free / 256);
}

static gfe_status collect_rows(void *user, size_t first, gfe_view rows) {
    const reducer *r = user;
    for (size_t i = 0; i < rows.rows; i++)
        memcpy(gfe_view_row(r->out->schur, first + i), gfe_view_row(rows, i),
               gfe_row_bytes(r->field, rows.cols));
    return GFE_OK;
}

static gfe_status collect_schur(reducer *r) {
    const gfe_problem *problem = &r->split.problem;
    GFE_CHECK(gfe_view_new(r->ctx, &r->out->schur, r->field, problem->sources, problem->free));
    return gfe_engine_reduce(r->ctx, collect_rows, r, &r->out->work, r->field, problem);
}

/* Gives up, and leaves `rest` empty, if the rank passes a `limit` that is not 0. */
static gfe_status run_engine(reducer *r, bool *finished, size_t limit) {
    gfe_problem *problem = &r->split.problem;
    gfe_echelon *rest = &r->out->rest;
    r->out->rest_rows = problem->sources;
    r->out->rest_cols = problem->free;
    *finished = true;
    if (r->request.goal == GFE_GOAL_DET)
        return collect_schur(r);
    problem->rank_limit = limit;
    GFE_CHECK(gfe_engine_echelon(r->ctx, rest, &r->out->work, r->field, problem,
                                 wants_rows(r) ? GFE_WANT_TAILS : 0));
    if (limit && rest->rank > limit) {
        *finished = false;
        r->out->rest_rows = r->out->rest_cols = 0;
        gfe_echelon_clear(rest);
    } else if (wants_rows(r)) {
        for (size_t i = 0; i < rest->cols; i++)
            rest->columns[i] = r->names[rest->columns[i]];
    }
    return GFE_OK;
}

/* Neither the fill of the Schur complement nor its rank, which sets the engine's cost, is known in
 * advance. So both ways are tried in turn on a growing budget, which costs a constant times the
 * better one. Sets `finished`, or else `schur`. */
static gfe_status eliminate_split(reducer *r, bool *finished, gfe_sparse *schur) {
    enum {
        GROWTH = 8,
        ENGINE_SHARE = 16 /* it is the more likely to win */
    };
    const gfe_problem *problem = &r->split.problem;
    const size_t most = gfe_min(problem->sources, problem->free);
    double budget = 4 * (double)(gfe_sparse_entries(&problem->sparse) + problem->sparse.cols);
    if (better_transposed(r))
        GFE_CHECK(gfe_split_transpose(r->ctx, &r->split, r->field));
    while (engine_cost(r, most) > 2 * budget) {
        gfe_schur_outcome outcome = GFE_SCHUR_DONE;
        GFE_CHECK(gfe_split_schur(r->ctx, &outcome, schur, r->field, &r->split, budget));
        if (outcome == GFE_SCHUR_DONE)
            return GFE_OK;
        size_t limit = most;
        while (limit && engine_cost(r, limit) > ENGINE_SHARE * budget)
            limit = limit * 3 / 4;
        if (outcome == GFE_SCHUR_DENSE || limit > most / 8)
            break;
        if (limit)
            GFE_CHECK(run_engine(r, finished, limit));
        if (*finished)
            return GFE_OK;
        budget *= GROWTH;
    }
    return run_engine(r, finished, 0);
}

static gfe_status step(reducer *r, bool *finished) {
    const gfe_problem *problem = &r->split.problem;
    const size_t pivots_before = r->out->pivots;
    gfe_sparse schur = {0};
    GFE_CHECK(take_pivots(r));
    if (r->out->sparse_steps)
        gfe_sparse_clear(&r->matrix);
    *finished = !problem->sources || (r->request.goal == GFE_GOAL_DET && !r->out->det);
    if (*finished)
        return GFE_OK;
    if (r->out->pivots == pivots_before)
        return run_engine(r, finished, 0);
    GFE_CHECK(eliminate_split(r, finished, &schur));
    if (*finished)
        return GFE_OK;
    r->matrix = schur;
    r->out->sparse_steps++;
    gfe_split_clear(&r->split);
    return GFE_OK;
}

gfe_status gfe_sparse_reduce(gfe_context *ctx, gfe_reduction *reduction, const gfe_field *field,
                             const gfe_sparse *matrix, const gfe_request *request) {
    gfe_status status = GFE_OK;
    reducer r = {.ctx = ctx,
                 .field = field,
                 .request = *request,
                 .out = reduction,
                 .first_barred = matrix->cols - request->barred,
                 .matrix = *matrix};
    /* After a transposition the names mean nothing, but there must be enough of them. */
    const size_t most_cols = gfe_max(matrix->rows, matrix->cols);
    *reduction = (gfe_reduction){.det = 1, .upper.cols = matrix->cols};
    GFE_TRY(GFE_NEW(ctx, r.names, most_cols));
    for (uint32_t col = 0; col < most_cols; col++)
        r.names[col] = col;
    for (bool finished = false; !finished;)
        GFE_TRY(step(&r, &finished));
    reduction->rank = reduction->pivots + reduction->rest.rank;
done:
    if (reduction->sparse_steps)
        gfe_sparse_clear(&r.matrix);
    gfe_split_clear(&r.split);
    gfe_free(r.names);
    return status;
}

void gfe_reduction_clear(gfe_reduction *reduction) {
    gfe_sparse_clear(&reduction->upper);
    gfe_free(reduction->leads);
    gfe_free(reduction->schur.data);
    gfe_echelon_clear(&reduction->rest);
    *reduction = (gfe_reduction){0};
}

void gfe_reduction_report(gfe_context *ctx, const char *name, const gfe_reduction *reduction,
                          size_t rows, size_t cols, double start) {
    const gfe_figure figures[] = {{"rows", (double)rows},
                                  {"cols", (double)cols},
                                  {"pivots", (double)reduction->pivots},
                                  {"steps", (double)reduction->sparse_steps},
                                  {"rest_rows", (double)reduction->rest_rows},
                                  {"rest_cols", (double)reduction->rest_cols},
                                  {"rest_rank", (double)reduction->rest.rank},
                                  {"lanes", (double)reduction->work.lanes},
                                  {"sweep_s", reduction->work.sweep_seconds},
                                  {"dense_s", reduction->work.dense_seconds},
                                  {"total_s", gfe_now() - start}};
    gfe_report_round(ctx, name, figures, GFE_COUNT(figures));
}
