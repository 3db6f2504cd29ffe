/* Sweeps: lanes are independent, so threads run the program on slices of them, and share a slice
 * by the program's ranges if it has any. */
#include "device/cpu/state.h"

enum {
    LINE_BITS = 512,
    /* Wider slices share the work on coefficients among more lanes, but fill the cache sooner. */
    MOST_LINES = 4
};

typedef struct frontier {
    _Alignas(64) size_t slot;
} frontier;

typedef struct sweep_job {
    gfe_cpu *cpu;
    gfe_view panel;
    const gfe_program *program;
    const gfe_ranges *ranges; /* or NULL */
    frontier *frontiers;      /* one for each slice, with ranges */
    size_t slices;
    size_t depth;     /* of the deepest step */
    size_t width;     /* of a slice */
    size_t workspace; /* of a thread */
} sweep_job;

static void sweep_slice(const void *argument, size_t task, size_t thread) {
    const sweep_job *job = argument;
    const gfe_cpu *cpu = job->cpu;
    const size_t first = task % job->slices * job->width;
    const gfe_view slice = gfe_view_cols(&cpu->method.field, job->panel, first,
                                         gfe_min(job->width, job->panel.cols - first));
    const gfe_leg leg = {job->ranges, task / job->slices,
                         job->ranges ? &job->frontiers[task % job->slices].slot : NULL};
    cpu->tier->sweep(&cpu->method, cpu->workspace + thread * job->workspace, slice, job->program,
                     leg, job->depth, &GFE_ROOT(cpu->base.ctx)->interrupted);
}

gfe_status gfe_cpu_sweep(gfe_backend *be, const gfe_field *field, gfe_view panel,
                         const gfe_program *program, void *handle) {
    gfe_cpu *cpu = (gfe_cpu *)be;
    if (!panel.rows || !panel.cols)
        return GFE_OK;
    const gfe_method *method = gfe_cpu_method(cpu, field);
    sweep_job job = {.cpu = cpu, .panel = panel, .program = program, .depth = 1};
    for (size_t i = 0; i < program->step_count; i++)
        job.depth = gfe_max(job.depth, program->steps[i].depth);

    /* Slices are whole cache lines, so that no two threads write to one. */
    const size_t line = LINE_BITS / field->bits;
    const size_t lines = gfe_ceil_div(panel.cols, line);
    const double cycles = (double)program->products * (double)panel.cols * gfe_method_terms(method);
    size_t threads = gfe_threads_for(be->ctx, cycles);
    job.ranges = threads > 1 ? handle : NULL;
    const size_t team = job.ranges ? GFE_THREADS_PER_SLICE : 1;
    const size_t teams = gfe_min(gfe_ceil_div(threads, team), lines);
    threads = gfe_min(threads, teams * team);
    const size_t most = gfe_max(gfe_min(MOST_LINES, method->block_lanes / line), 1);
    const size_t slices = gfe_round_up(gfe_ceil_div(lines, most), teams);
    job.width = gfe_min(gfe_ceil_div(lines, slices) * line, panel.cols);
    job.slices = gfe_ceil_div(panel.cols, job.width);
    job.workspace = gfe_round_up(cpu->tier->workspace(method, job.depth, job.width), 64);
    GFE_CHECK(gfe_cpu_reserve(cpu, threads * job.workspace + job.slices * sizeof(frontier)));
    job.frontiers = (frontier *)(void *)(cpu->workspace + threads * job.workspace);
    for (size_t i = 0; job.ranges && i < job.slices; i++)
        job.frontiers[i].slot = job.ranges->firsts[0];
    gfe_run_tasks(be->ctx, sweep_slice, &job, job.slices * (job.ranges ? job.ranges->count : 1),
                  threads);
    return gfe_poll(be->ctx);
}
