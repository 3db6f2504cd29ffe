/* The rows of a Schur complement themselves. */
#include "device/engine/panel.h"
#include "host/memory.h"

typedef struct reduction {
    gfe_row_consumer *consume;
    void *user;
    const gfe_field *field;
    const gfe_problem *problem;
    gfe_program program;
    size_t delivered;   /* a job that is run again goes on from here */
    gfe_status refusal; /* the consumer's, which no other back end can mend */
} reduction;

static gfe_status run(gfe_backend *be, void *argument) {
    reduction *job = argument;
    const gfe_problem *problem = job->problem;
    gfe_status status = GFE_OK;
    gfe_panel panel = {0};
    gfe_view batch = {0};
    gfe_view host = {0};
    GFE_TRY(job->refusal);
    GFE_TRY(gfe_panel_open(be, &panel, job->field, problem, &job->program));
    const size_t most = gfe_min(panel.widest, problem->sources);
    GFE_TRY(GFE_RUN(be, alloc, job->field, &batch, most, problem->free));
    if (!be->host_memory)
        GFE_TRY(gfe_view_new(be->ctx, &host, job->field, most, problem->free));
    while (job->delivered < problem->sources) {
        const size_t count = gfe_min(most, problem->sources - job->delivered);
        const gfe_view rows = gfe_view_rows(batch, 0, count);
        const gfe_view result = be->host_memory ? rows : gfe_view_rows(host, 0, count);
        GFE_TRY(gfe_panel_rows(&panel, rows, job->delivered));
        if (!be->host_memory)
            GFE_TRY(GFE_RUN(be, download, job->field, result, rows));
        gfe_view_negate(job->field, result);
        job->refusal = job->consume(job->user, job->delivered, result);
        GFE_TRY(job->refusal);
        job->delivered += count;
    }
done:
    gfe_free(host.data);
    be->kernels->release(be, batch);
    gfe_panel_close(&panel);
    return status;
}

gfe_status gfe_engine_reduce(gfe_context *ctx, gfe_row_consumer *consume, void *user,
                             gfe_work *work, const gfe_field *field, const gfe_problem *problem) {
    reduction job = {.consume = consume, .user = user, .field = field, .problem = problem};
    const double start = gfe_now();
    gfe_status status = gfe_plan(ctx, &job.program, problem);
    if (status == GFE_OK)
        status = gfe_dispatch(ctx, field, gfe_panel_cost(field, &job.program, problem->sources),
                              run, &job);
    if (work) {
        work->lanes += problem->sources;
        work->entries += job.program.products + problem->pivots;
        work->sweep_seconds += gfe_now() - start;
    }
    gfe_program_clear(&job.program);
    return status;
}
