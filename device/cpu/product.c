/* Products: c is cut into blocks, which threads take one at a time. */
#include "device/cpu/state.h"

enum {
    /* A block packs b anew, which costs about as much as multiplying a tenth of this many rows. */
    LEAST_HEIGHT = 128,
    /* Bounds the time between two looks at the interrupt flag. */
    MOST_HEIGHT = 1 << 15,
    BLOCKS_PER_THREAD = 4
};

typedef struct product_job {
    gfe_cpu *cpu;
    gfe_view c, a, b;
    bool subtract;
    size_t height, width; /* of a block */
    size_t workspace;     /* of a thread */
} product_job;

static void multiply_block(const void *argument, size_t task, size_t thread) {
    const product_job *job = argument;
    const gfe_cpu *cpu = job->cpu;
    const gfe_field *field = &cpu->method.field;
    const size_t across = gfe_ceil_div(job->c.cols, job->width);
    const size_t row = task / across * job->height;
    const size_t col = task % across * job->width;
    const size_t rows = gfe_min(job->height, job->c.rows - row);
    const size_t cols = gfe_min(job->width, job->c.cols - col);
    cpu->tier->product(&cpu->method, cpu->workspace + thread * job->workspace,
                       gfe_view_cols(field, gfe_view_rows(job->c, row, rows), col, cols),
                       gfe_view_rows(job->a, row, rows), gfe_view_cols(field, job->b, col, cols),
                       job->subtract, &GFE_ROOT(cpu->base.ctx)->interrupted);
}

/* Returns the number of blocks. */
static size_t cut(product_job *job, const gfe_method *method, size_t threads) {
    const gfe_view c = job->c;
    const size_t unit = (size_t)1 << method->unit_log;
    size_t across = gfe_ceil_div(c.cols, method->block_lanes);
    size_t down = gfe_ceil_div(c.rows, MOST_HEIGHT);
    if (threads > 1) {
        const size_t wanted = gfe_round_up(gfe_ceil_div(BLOCKS_PER_THREAD * threads, across), 2);
        if (across < 2 * threads * BLOCKS_PER_THREAD)
            down = gfe_max(down, gfe_min(wanted, c.rows / LEAST_HEIGHT));
        if (down == 1)
            across = gfe_round_up(across, threads);
    }
    /* Threads share no cache line of c, unless the cache leaves no room for blocks that wide. */
    const size_t line = gfe_max(512 / method->field.bits, unit);
    job->width = gfe_min(gfe_round_up(gfe_ceil_div(c.cols, across), line), method->block_lanes);
    job->height = gfe_round_up(gfe_ceil_div(c.rows, down), 8);
    return gfe_ceil_div(c.cols, job->width) * gfe_ceil_div(c.rows, job->height);
}

gfe_status gfe_cpu_product(gfe_backend *be, const gfe_field *field, gfe_view c, gfe_view a,
                           gfe_view b, gfe_product_mode mode) {
    gfe_cpu *cpu = (gfe_cpu *)be;
    if (mode == GFE_PRODUCT_SET)
        GFE_CHECK(gfe_cpu_clear(be, field, c));
    if (!c.rows || !c.cols || !a.cols)
        return GFE_OK;
    const gfe_method *method = gfe_cpu_method(cpu, field);
    if (gfe_cpu_strassen_pays(cpu, c, a))
        return gfe_cpu_strassen(cpu, field, c, a, b, mode == GFE_PRODUCT_SUB);
    /* Finishing a sum costs about as much as 16 more terms. */
    const size_t depth = a.cols + ((size_t)16 << method->fuse_log);
    const double products = (double)c.rows * (double)c.cols * (double)depth;
    size_t threads = gfe_threads_for(cpu->base.ctx, products * gfe_method_terms(method) / 2);
    product_job job = {.cpu = cpu, .c = c, .a = a, .b = b, .subtract = mode == GFE_PRODUCT_SUB};
    const size_t blocks = cut(&job, method, threads);
    threads = gfe_min(threads, blocks);
    job.workspace = gfe_round_up(cpu->tier->workspace(method, a.cols, job.width), 64);
    GFE_CHECK(gfe_cpu_reserve(cpu, threads * job.workspace));
    gfe_run_tasks(cpu->base.ctx, multiply_block, &job, blocks, threads);
    return gfe_poll(be->ctx);
}
