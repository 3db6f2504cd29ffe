/* Runs a job on the GPUs if they were asked for or promise to be faster, and otherwise on the
 * processor, which under `auto` also takes over from a GPU that fails. */
#include "device/dispatch.h"

#include <math.h>

#include "device/select/devices.h"
#include "host/cluster.h"

enum {
    SHORT_TEST_SIZE = 34,
    SHORT_TEST_SIZE_FOR_EXTENSIONS = 12
};

/* A smaller job ends in milliseconds, and is not worth a thought. */
static const double least_products = 1e8;
/* About what the driver and cuBLAS take to start. They are started once the processor has spent, or
 * is about to spend, as long; so a run takes at most this much longer than it might have. */
static const double start_up_seconds = 0.5;

typedef struct task {
    const gfe_field *field;
    gfe_cost cost;
    gfe_job *job;
    void *argument;
} task;

static void report_counters(gfe_devices *devices) {
    double *sums = devices->counters;
    for (size_t i = 0; i < devices->gpu_count; i++)
        gfe_gpu_collect(devices->gpus[i], sums);
    if (sums[GFE_COUNT_LAUNCHES] == 0)
        return;
    const double all = fmax(sums[GFE_COUNT_PRODUCTS] + devices->cpu_products, 1);
    const gfe_figure figures[] = {{"launches", sums[GFE_COUNT_LAUNCHES]},
                                  {"syncs", sums[GFE_COUNT_SYNCS]},
                                  {"bytes_up", sums[GFE_COUNT_BYTES_UP]},
                                  {"bytes_down", sums[GFE_COUNT_BYTES_DOWN]},
                                  {"products", sums[GFE_COUNT_PRODUCTS]},
                                  {"device_share", sums[GFE_COUNT_PRODUCTS] / all},
                                  {"tensor_share", sums[GFE_COUNT_TENSOR_PRODUCTS] / all},
                                  {"blas_int8", sums[GFE_COUNT_BLAS_INT8]},
                                  {"fused_int8", sums[GFE_COUNT_FUSED_INT8]},
                                  {"scalar", sums[GFE_COUNT_SCALAR]},
                                  {"traffic", sums[GFE_COUNT_TRAFFIC]},
                                  {"round_trips", sums[GFE_COUNT_ROUND_TRIPS]},
                                  {"pivots", sums[GFE_COUNT_PIVOTS]},
                                  {"jobs_s", devices->job_seconds},
                                  {"stand_in_s", devices->stand_in_seconds}};
    gfe_report_counters(devices->ctx, figures,
                        GFE_COUNT(figures) - (devices->choice.kind == GFE_DEVICE_MODEL ? 0 : 2));
}

/* The cap does not apply to tests and probes, and neither are they counted. */
static gfe_status prepare_gpus(gfe_devices *devices, const gfe_field *field) {
    GFE_CHECK(gfe_devices_open_gpus(devices));
    if (gfe_same_kind(&devices->tested, field))
        return GFE_OK;
    const size_t size = field->degree > 1 ? SHORT_TEST_SIZE_FOR_EXTENSIONS : SHORT_TEST_SIZE;
    for (size_t i = 0; i < devices->gpu_count; i++) {
        gfe_gpu *gpu = devices->gpus[i];
        gfe_gpu_set_limit(gpu, SIZE_MAX);
        for (size_t trial = 0; gfe_trial_name(trial); trial++)
            GFE_CHECK(gfe_trial_run_gpu(gpu, field, trial, size));
        if (i == 0 && devices->choice.kind == GFE_DEVICE_AUTO && !devices->prefer_gpu)
            GFE_CHECK(gfe_rates_measure(&devices->gpu_rates, gfe_gpu_backend(gpu), field));
        gfe_gpu_collect(gpu, (double[GFE_COUNTERS]){0});
    }
    devices->tested = *field;
    return GFE_OK;
}

static gfe_status run_on_cpu(gfe_devices *devices, const task *t) {
    devices->cpu_worked = true;
    devices->cpu_products += t->cost.products;
    return t->job(devices->cpu, t->argument);
}

/* In the cards' memory if the job fits there, and else streamed from the host's. */
static gfe_status run_on_gpus(gfe_devices *devices, const task *t) {
    GFE_CHECK(prepare_gpus(devices, t->field));
    for (size_t i = 0; i < devices->gpu_count; i++)
        gfe_gpu_set_limit(devices->gpus[i],
                          gfe_min(devices->choice.card_memory, devices->ctx->memory_limit));
    gfe_backend *first = gfe_gpu_backend(devices->gpus[0]);
    gfe_team team;
    gfe_team_init(&team, first, devices->gpus, devices->gpu_count);
    gfe_status status = t->job(devices->gpu_count > 1 ? &team.relay.backend : first, t->argument);
    if (gfe_team_overflowed(&team) && status == GFE_ERROR_LIMIT) {
        gfe_team_init(&team, devices->cpu, devices->gpus, devices->gpu_count);
        status = t->job(&team.relay.backend, t->argument);
        devices->cpu_worked = true;
    }
    GFE_CHECK(status);
    gfe_devices_note_gpus(devices);
    devices->cpu_products += team.host_products;
    return GFE_OK;
}

static gfe_status run_model(gfe_devices *devices, const task *t) {
    GFE_CHECK(gfe_devices_open_gpus(devices));
    gfe_relay relay;
    gfe_relay_init(&relay, devices->cpu, gfe_gpu_backend(devices->gpus[0]));
    const double start = gfe_thread_seconds();
    GFE_CHECK(t->job(&relay.backend, t->argument));
    devices->job_seconds += gfe_thread_seconds() - start;
    devices->stand_in_seconds += relay.home_seconds;
    return GFE_OK;
}

/* A card that has failed once is not trusted again. */
static gfe_status fall_back(gfe_devices *devices, const task *t, gfe_status failure) {
    if (failure != GFE_ERROR_DEVICE && failure != GFE_ERROR_LIMIT)
        return failure;
    gfe_warn(devices->ctx, "%s; going on with the CPU", devices->ctx->error);
    gfe_devices_close_gpus(devices);
    devices->without_gpu = true;
    return run_on_cpu(devices, t);
}

static gfe_status try_gpus(gfe_devices *devices, const task *t) {
    const gfe_status status = run_on_gpus(devices, t);
    return status == GFE_OK ? GFE_OK : fall_back(devices, t, status);
}

static gfe_status run_where_faster(gfe_devices *devices, const task *t) {
    gfe_rates *cpu = &devices->cpu_rates;
    gfe_rates *gpu = &devices->gpu_rates;
    gfe_status status = gfe_rates_measure(cpu, devices->cpu, t->field);
    if (status != GFE_OK)
        return status == GFE_ERROR_LIMIT ? run_on_cpu(devices, t) : status;
    const double cpu_seconds = gfe_rates_predict(cpu, t->cost);
    const bool started = devices->cpu_seconds + cpu_seconds >= start_up_seconds;
    if (started && (status = prepare_gpus(devices, t->field)) != GFE_OK)
        return fall_back(devices, t, status);

    const bool on_gpu = started && gfe_rates_predict(gpu, t->cost) < cpu_seconds;
    const double start = gfe_now();
    GFE_CHECK(on_gpu ? try_gpus(devices, t) : run_on_cpu(devices, t));
    const double seconds = gfe_now() - start;
    devices->cpu_seconds += started ? start_up_seconds : seconds;
    gfe_rates_learn(on_gpu ? gpu : cpu, on_gpu ? cpu : gpu, t->cost, seconds);
    return GFE_OK;
}

/* A card that lacks only its driver is worth a warning, once it would have been started. */
static gfe_status run_without_driver(gfe_devices *devices, const task *t) {
    const double start = gfe_now();
    GFE_CHECK(run_on_cpu(devices, t));
    devices->cpu_seconds += gfe_now() - start;
    devices->without_gpu = devices->cpu_seconds >= start_up_seconds;
    if (devices->without_gpu && gfe_card_present("/sys/bus/pci/devices/*"))
        gfe_warn(devices->ctx, "an NVIDIA card is present, but not its driver; using the CPU");
    return GFE_OK;
}

static gfe_status run_auto(gfe_devices *devices, const task *t) {
    if (devices->prefer_gpu && !devices->without_gpu)
        return try_gpus(devices, t);
    if (devices->without_gpu || t->cost.products < least_products)
        return run_on_cpu(devices, t);
    if (devices->gpu_count || gfe_driver_present())
        return run_where_faster(devices, t);
    return run_without_driver(devices, t);
}

static gfe_status run_on_chosen(gfe_devices *devices, const task *t) {
    switch (devices->choice.kind) {
    case GFE_DEVICE_AUTO:
        return run_auto(devices, t);
    case GFE_DEVICE_CUDA:
        return run_on_gpus(devices, t);
    case GFE_DEVICE_MODEL:
        return run_model(devices, t);
    default:
        return run_on_cpu(devices, t);
    }
}

gfe_status gfe_dispatch(gfe_context *ctx, const gfe_field *field, gfe_cost cost, gfe_job *job,
                        void *argument) {
    gfe_devices *devices = NULL;
    GFE_CHECK(gfe_devices_get(ctx, &devices));
    const task t = {field, cost, job, argument};
    /* A job within a job must not close the cards under it. */
    if (devices->busy)
        return run_on_cpu(devices, &t);
    devices->busy = true;
    const gfe_seeds common = gfe_seeds_part(ctx);
    const gfe_status status = run_on_chosen(devices, &t);
    gfe_seeds_rejoin(ctx, common);
    report_counters(devices);
    devices->busy = false;
    if (status == GFE_ERROR_DEVICE)
        gfe_devices_close_gpus(devices);
    return status;
}
