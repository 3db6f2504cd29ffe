/* Sweeps: lanes are independent, so threads run the whole program on slices of them. */
#include "device/cpu/state.h"

enum {
    LINE_BITS = 512,
    /* Wider slices share the work on coefficients among more lanes, but fill the cache sooner. */
    MOST_LINES = 4
};

typedef struct sweep_job {
    gfe_cpu *cpu;
    gfe_view panel;
    const gfe_program *program;
    size_t depth;     /* of the deepest step */
    size_t width;     /* of a slice */
    size_t workspace; /* of a thread */
} sweep_job;

static void sweep_slice(const void *argument, size_t task, size_t thread) {
    const sweep_job *job = argument;
    const gfe_cpu *cpu = job->cpu;
    const size_t first = task * job->width;
    const gfe_view slice = gfe_view_cols(&cpu->method.field, job->panel, first,
                                         gfe_min(job->width, job->panel.cols - first));
    cpu->tier->sweep(&cpu->method, cpu->workspace + thread * job->workspace, slice, job->program,
                     job->depth, &GFE_ROOT(cpu->base.ctx)->interrupted);
}

gfe_status gfe_cpu_sweep(gfe_backend *be, const gfe_field *field, gfe_view panel,
                         const gfe_program *program, void *handle) {
    gfe_cpu *cpu = (gfe_cpu *)be;
    (void)handle;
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
    const size_t threads = gfe_min(gfe_cpu_threads(cpu, cycles), lines);
    const size_t most = gfe_max(gfe_min(MOST_LINES, method->block_lanes / line), 1);
    const size_t slices = gfe_round_up(gfe_ceil_div(lines, most), threads);
    job.width = gfe_min(gfe_ceil_div(lines, slices) * line, panel.cols);
    job.workspace = gfe_round_up(cpu->tier->workspace(method, job.depth, job.width), 64);
    GFE_CHECK(gfe_cpu_reserve(cpu, threads * job.workspace));
    gfe_cpu_run(cpu, sweep_slice, &job, gfe_ceil_div(panel.cols, job.width), threads);
    return gfe_poll(be->ctx);
}
