/* The echelon form of a Schur complement, from random combinations of its rows.
 *
 * Combinations are drawn until t of them have added nothing to the span of those before. While the
 * span lacks j dimensions, that happens to a combination with probability at most e^j, where
 * e = 1/q + 2^-64 bounds the probability of any one multiplier. Summing over the ways to share t
 * such events among j = 1, 2, ..., the span is left incomplete with probability at most
 * e^t / ((1 - e)(1 - e^2)...) < 4 e^t. The context's i-th step takes a t for which this is at most
 * 2^-64 / (i (i + 1)); these add up to less than 2^-64, however long the run. The bound treats the
 * seeded stream as random. No step errs the other way: every row found is in the span. */
#include "device/engine/combine.h"

#include <math.h>

#include "device/cluster/batches.h"

enum {
    CHEAP_START_ROWS = 16 /* for each lane of the narrowest panel */
};

size_t gfe_required_surplus(const gfe_field *field, uint64_t step) {
    const double wanted_bits = 66 + log2((double)step * ((double)step + 1));
    const double bits_each = -log2(1 / (double)field->q + 0x1p-64);
    return (size_t)(wanted_bits / bits_each + 0x1p-20) + 1;
}

typedef struct schur_job {
    gfe_echelon *echelon;
    gfe_work *work;
    const gfe_field *field;
    const gfe_problem *problem;
    gfe_program program;
    bool want_tails;
    gfe_share share;
} schur_job;

/* Lanes past the rank are wasted, and narrow batches are slow: start narrow, or at the caller's
 * guess, and grow with the rank found. */
static size_t batch_size(const gfe_panel *panel, size_t rank) {
    const size_t expected = panel->problem->expected_rank;
    size_t size = gfe_max(gfe_min(rank / 2, panel->widest), rank / 8);
    if (expected > rank)
        size = gfe_max(size, expected - rank);
    return gfe_max(size - size % panel->narrowest, panel->narrowest);
}

/* Exact rows from `at` on, or combinations of the rows before it. */
static gfe_status add_batch(schur_job *job, gfe_panel *panel, gfe_span *span, bool exact, size_t at,
                            size_t size) {
    gfe_status status = GFE_OK;
    gfe_view rows = {0};
    GFE_PROGRESS(panel->be->ctx, "eliminating", {"rank", (double)span->rank});
    if (job->share.own)
        return gfe_share_batch(&job->share, span, job->work, exact, at, size);
    const double start = gfe_now();
    GFE_TRY(GFE_RUN(panel->be, alloc, job->field, &rows, size, job->problem->free));
    GFE_TRY(exact ? gfe_panel_rows(panel, rows, at) : gfe_panel_combinations(panel, rows, at));
    const double middle = gfe_now();
    GFE_TRY(gfe_span_add(span, rows));
    job->work->lanes += size;
    job->work->sweep_seconds += middle - start;
    job->work->dense_seconds += gfe_now() - middle;
done:
    panel->be->kernels->release(panel->be, rows);
    return status;
}

/* A sweep on the host skips the pivots that its lanes do not reach, so much of the span comes
 * cheaply from combinations of the first rows alone. They take in more rows as they go, and faster
 * each time that some vanish. This only gives the combinations of all rows a start. */
static gfe_status start_cheaply(schur_job *job, gfe_panel *panel, gfe_span *span, size_t most) {
    const size_t sources = job->problem->sources;
    double pace = 2.5; /* rows taken in for each lane */
    for (size_t taken = 0; span->rank < most;) {
        const size_t before = span->rank;
        const size_t size = gfe_min(
            gfe_max(before / 2 - before / 2 % panel->narrowest, panel->narrowest), panel->widest);
        taken += (size_t)(pace * (double)size);
        if (taken >= sources)
            break;
        GFE_CHECK(add_batch(job, panel, span, false, taken, size));
        const size_t found = span->rank - before;
        if (2 * found < size && 4 * span->rank < taken)
            break;
        if (found < size)
            pace *= 2;
    }
    return GFE_OK;
}

static gfe_status find_span(schur_job *job, gfe_panel *panel, gfe_span *span) {
    gfe_context *ctx = panel->be->ctx;
    const size_t sources = job->problem->sources;
    const size_t most = gfe_min(sources, job->problem->free);
    uint64_t *randomised = &GFE_ROOT(ctx)->randomised;
    size_t surplus =
        gfe_required_surplus(job->field, __atomic_load_n(randomised, __ATOMIC_RELAXED) + 1);
    const bool exact = ctx->exact || sources <= gfe_round_up(surplus, panel->narrowest);
    if (!exact) /* another worker may have drawn on the budget meanwhile */
        surplus =
            gfe_required_surplus(job->field, __atomic_add_fetch(randomised, 1, __ATOMIC_RELAXED));
    const size_t limit = job->problem->rank_limit ? job->problem->rank_limit : most;
    if (!exact && job->problem->cheap_first && job->share.on_hosts &&
        sources >= CHEAP_START_ROWS * panel->narrowest)
        GFE_CHECK(start_cheaply(job, panel, span, most));
    for (size_t swept = span->rank; span->rank < most && span->rank <= limit;) {
        const size_t vanished = swept - span->rank;
        if (exact ? swept == sources : vanished >= surplus)
            break;
        size_t size = batch_size(panel, exact ? swept : span->rank);
        if (exact)
            size = gfe_min(gfe_max(size, panel->widest), sources - swept);
        else
            size =
                gfe_min(size, gfe_round_up(surplus - vanished + (vanished ? 0 : most - span->rank),
                                           panel->narrowest));
        GFE_CHECK(add_batch(job, panel, span, exact, exact ? swept : sources, size));
        swept += size;
    }
    return GFE_OK;
}

static gfe_status run(gfe_backend *be, void *argument) {
    schur_job *job = argument;
    gfe_status status = GFE_OK;
    gfe_panel panel = {0};
    gfe_span span = {.be = be, .field = job->field, .cols = job->problem->free};
    GFE_TRY(gfe_panel_open(be, &panel, job->field, job->problem, &job->program));
    GFE_TRY(gfe_share_open(&job->share, &panel));
    GFE_TRY(find_span(job, job->share.own ? &job->share.whole : &panel, &span));
    gfe_panel_close(&panel);
    const double start = gfe_now();
    GFE_TRY(gfe_span_finish(&span, job->echelon, job->want_tails));
    job->work->dense_seconds += gfe_now() - start;
done:
    gfe_panel_close(&panel);
    gfe_span_clear(&span);
    return status;
}

gfe_status gfe_engine_echelon(gfe_context *ctx, gfe_echelon *echelon, gfe_work *work,
                              const gfe_field *field, const gfe_problem *problem, unsigned flags) {
    gfe_work unread = {0};
    schur_job job = {.echelon = echelon,
                     .work = work ? work : &unread,
                     .field = field,
                     .problem = problem,
                     .want_tails = flags & GFE_WANT_TAILS};
    *echelon = (gfe_echelon){0};
    gfe_status status = gfe_plan(ctx, &job.program, problem);
    if (status == GFE_OK) {
        /* Without a guess, most rows of a large matrix are taken to reduce to zero. */
        const size_t guess = gfe_max(problem->expected_rank, problem->sources / 4);
        const size_t rank = gfe_min(guess, problem->free);
        gfe_cost cost = gfe_panel_cost(field, &job.program, ctx->exact ? problem->sources : rank);
        cost.products += (double)rank * (double)rank * (double)problem->free;
        job.work->entries += job.program.products + problem->pivots;
        status = gfe_dispatch(ctx, field, cost, run, &job);
    }
    gfe_program_clear(&job.program);
    return status;
}
