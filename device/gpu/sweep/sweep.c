/* Loads a program onto the card and runs it. Unlike the contract, it leaves every slot defined. */
#include "device/gpu/sweep/schedule.h"
#include "host/memory.h"

typedef struct loaded {
    gfe_schedule schedule;
    gfe_gpu_step *steps; /* the host's copy */
    uint64_t *memory;
    gfe_gpu_sweep arrays;
} loaded;

static size_t list_words(size_t count, size_t size) {
    return gfe_ceil_div(count * size, 8);
}

static size_t plan_words(const gfe_gpu *gpu, const gfe_schedule *schedule,
                         const gfe_program *program) {
    size_t words = list_words(program->step_count, sizeof(gfe_gpu_step)) +
                   list_words(schedule->pull_count, sizeof(gfe_gpu_pull)) +
                   list_words(schedule->task_count, sizeof(gfe_gpu_task)) +
                   list_words(schedule->entries, sizeof(uint32_t)) +
                   gfe_gpu_row_words(gpu, schedule->entries);
    for (size_t i = 0; i < program->step_count; i++)
        words += 2 * list_words(program->steps[i].depth, sizeof(uint32_t)) +
                 list_words(program->steps[i].width, sizeof(uint32_t));
    return words;
}

static void send_plan(gfe_gpu *gpu, loaded *plan, const gfe_program *program) {
    const gfe_schedule *schedule = &plan->schedule;
    gfe_gpu_batch batch = {plan->memory, 0};
    for (size_t i = 0; i < program->step_count; i++) {
        const gfe_step *step = &program->steps[i];
        gfe_gpu_step *copy = &plan->steps[i];
        copy->tails = gfe_gpu_cols(gfe_gpu_block(gpu, step->block), step->first, step->width);
        copy->tails.rows = step->depth;
        copy->tails.index = gfe_gpu_append(gpu, &batch, step->rows, step->depth * sizeof(uint32_t));
        copy->from = gfe_gpu_append(gpu, &batch, step->from, step->depth * sizeof(uint32_t));
        copy->to = gfe_gpu_append(gpu, &batch, step->to, step->width * sizeof(uint32_t));
    }
    gfe_gpu_sweep *arrays = &plan->arrays;
    arrays->steps =
        gfe_gpu_append(gpu, &batch, plan->steps, program->step_count * sizeof(gfe_gpu_step));
    arrays->pulls =
        gfe_gpu_append(gpu, &batch, schedule->pulls, schedule->pull_count * sizeof(gfe_gpu_pull));
    arrays->tasks =
        gfe_gpu_append(gpu, &batch, schedule->tasks, schedule->task_count * sizeof(gfe_gpu_task));
    arrays->sources =
        gfe_gpu_append(gpu, &batch, schedule->sources, schedule->entries * sizeof(uint32_t));
    arrays->values = gfe_gpu_append(gpu, &batch, schedule->values,
                                    8 * gfe_gpu_row_words(gpu, schedule->entries));
    gfe_gpu_flush(gpu, &batch);
}

gfe_status gfe_gpu_load(gfe_gpu *gpu, void **handle, const gfe_field *field,
                        const gfe_program *program) {
    gfe_status status = GFE_OK;
    loaded *plan = NULL;
    *handle = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(gpu->backend.ctx, plan, 1));
    gpu->loads++;
    if (gpu->loaded++ == 0)
        gpu->held_from = gpu->loads;
    GFE_TRY(gfe_gpu_hold_blocks(gpu, program));
    GFE_TRY(gfe_schedule_init(gpu, &plan->schedule, field, program));
    GFE_TRY(GFE_NEW_ZEROED(gpu->backend.ctx, plan->steps, program->step_count));
    GFE_TRY(gfe_gpu_alloc(gpu, &plan->memory, plan_words(gpu, &plan->schedule, program)));
    send_plan(gpu, plan, program);
    gfe_schedule_trim(&plan->schedule);
    /* Before kernels follow the plan's pointers. */
    GFE_TRY(gfe_gpu_verify(gpu));
    *handle = plan;
done:
    if (status != GFE_OK)
        gfe_gpu_unload(&gpu->backend, plan);
    return status;
}

void gfe_gpu_unload(gfe_backend *be, void *handle) {
    gfe_gpu *gpu = (gfe_gpu *)be;
    loaded *plan = handle;
    if (!plan)
        return;
    gpu->loaded--;
    gfe_gpu_free(gpu, plan->memory);
    gfe_schedule_clear(&plan->schedule);
    gfe_free(plan->steps);
    gfe_free(plan);
}

static gfe_gpu_product step_product(const gfe_gpu_step *step, gfe_gpu_matrix panel) {
    gfe_gpu_product product = {panel, step->tails, panel, true, true, 0};
    product.c.index = step->to;
    product.c.rows = step->tails.cols;
    product.b.index = step->from;
    product.b.rows = step->tails.rows;
    return product;
}

static void run_pass(gfe_gpu *gpu, const loaded *plan, gfe_gpu_sweep job, const gfe_pass *pass) {
    if (pass->kind == GFE_PASS_PRODUCT) {
        gfe_gpu_multiply(gpu, step_product(&plan->steps[pass->first], job.panel));
        gfe_gpu_project(gpu, step_product(&plan->steps[pass->first], job.check));
        return;
    }
    job.tasks += pass->first;
    job.count = pass->count;
    job.in_turn = pass->kind == GFE_PASS_IN_TURN;
    /* Pulls alone take a cache line of lanes. */
    const size_t line = 1024 / gpu->frame.field.bits;
    job.span = (uint32_t)gfe_max(pass->has_steps ? 0 : line, GFE_GPU_TILE_COLS);
    const size_t blocks =
        (gfe_ceil_div(job.panel.cols, job.span) + 1) * (job.in_turn ? 1 : job.count);
    gfe_gpu_launch(gpu, GFE_GPU_SWEEP, blocks * GFE_GPU_THREADS, &job);
    gfe_gpu_count(gpu, GFE_COUNT_ROUND_TRIPS, pass->round_trips);
}

static void count_tasks(gfe_gpu *gpu, const gfe_schedule *schedule, const gfe_gpu_sweep *job) {
    const size_t lanes = job->panel.cols;
    const size_t words = gfe_gpu_row_words(gpu, lanes) + job->check.stride;
    const size_t tile_lanes = gfe_round_up(lanes, GFE_GPU_TILE_COLS) + GFE_GPU_TILE_COLS;
    const size_t limbs = gfe_gpu_limbs(gpu);
    gfe_gpu_count(gpu, GFE_COUNT_PRODUCTS, (schedule->tensor + schedule->scalar) * lanes);
    gfe_gpu_count(gpu, GFE_COUNT_TENSOR_PRODUCTS, schedule->tensor * lanes);
    gfe_gpu_count(gpu, GFE_COUNT_FUSED_INT8, schedule->padded * tile_lanes * limbs * limbs);
    gfe_gpu_count(gpu, GFE_COUNT_SCALAR, schedule->scalar * words);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC,
                  8 * (schedule->panel_rows * words +
                       gfe_gpu_row_words(gpu, schedule->tensor + schedule->scalar)));
}

/* A sweep is linear and the same in every lane. So a few random combinations of the lanes, swept
 * by other blocks, must end as the same combinations of the result. */
gfe_status gfe_gpu_run_sweep(gfe_gpu *gpu, gfe_gpu_matrix panel, const void *handle) {
    const loaded *plan = handle;
    const gfe_schedule *schedule = &plan->schedule;
    if (panel.cols == 0 || schedule->pass_count == 0)
        return gfe_gpu_status(gpu);
    gfe_gpu_matrix work;
    GFE_CHECK(gfe_gpu_new_matrix(gpu, &work, (size_t)panel.rows + panel.cols,
                                 gfe_gpu_check_vectors(gpu)));
    gfe_gpu_sweep job = plan->arrays;
    job.panel = panel;
    job.check = gfe_gpu_rows(work, 0, panel.rows);
    gfe_gpu_product combine = {
        .c = job.check, .a = panel, .b = gfe_gpu_rows(work, panel.rows, panel.cols)};

    const uint64_t seed = gfe_next_seed(gpu->backend.ctx);
    gfe_gpu_fill_matrix(gpu,
                        (gfe_gpu_fill){.source = GFE_GPU_RANDOM, .dst = combine.b, .seed = seed});
    gfe_gpu_project(gpu, combine);
    for (size_t i = 0; i < schedule->pass_count; i++)
        run_pass(gpu, plan, job, &schedule->passes[i]);
    combine.subtract = true;
    gfe_gpu_project(gpu, combine);
    gfe_gpu_expect_zero(gpu, job.check);
    gfe_gpu_free(gpu, work.words);
    count_tasks(gpu, schedule, &job);
    return gfe_gpu_status(gpu);
}
