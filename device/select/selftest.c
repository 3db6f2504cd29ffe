/* The long self-test: every trial in every kind of field, on the processor and on each card. */
#include <stdio.h>

#include "device/select/report.h"

enum {
    TRIAL_SIZE = 90, /* more than a tile, and than the rows of a first search for pivots */
    TRIAL_SIZE_FOR_EXTENSIONS = 20,
    FIRST_LOAD_SIZE = 128,
    LAST_LOAD_SIZE = 8192
};

/* The ends of each width, and each way of multiplying in an extension. */
static const uint64_t field_sizes[] = {2,   251, 65521,     4294967291, 9223372036854775783,
                                       256, 243, 4295098369};

/* The load grows until one product takes this long. */
static const double load_seconds = 0.03;

typedef struct tester {
    gfe_survey survey;
    gfe_context *ctx;
    int card; /* -1 for the processor */
    gfe_gpu *gpu;
    size_t results, failures;
} tester;

/* Products at full speed, of sizes that the reference could not check; the back end's own checks
 * do. This is where an overclocked card shows, or a fault of cuBLAS at large sizes. */
static gfe_status try_load(gfe_gpu *gpu, const gfe_field *field) {
    gfe_backend *be = gfe_gpu_backend(gpu);
    double seconds = 0;
    for (size_t size = FIRST_LOAD_SIZE / field->degree / field->degree;
         size <= LAST_LOAD_SIZE && seconds < load_seconds &&
         4 * size * gfe_row_bytes(field, size) < be->kernels->available(be);
         size *= 2) {
        GFE_CHECK(gfe_rates_time_product(&seconds, NULL, be, field, size));
        GFE_CHECK(gfe_gpu_verify(gpu));
    }
    return GFE_OK;
}

static gfe_status try_field(tester *t, const gfe_field *field, size_t trial) {
    const size_t size = field->degree > 1 ? TRIAL_SIZE_FOR_EXTENSIONS : TRIAL_SIZE;
    if (t->card < 0)
        return gfe_trial_run(t->survey.devices->cpu, field, trial, size);
    if (!t->gpu)
        GFE_CHECK(gfe_gpu_open(t->ctx, &t->gpu, t->survey.plugin, t->card));
    return gfe_trial_name(trial) ? gfe_trial_run_gpu(t->gpu, field, trial, size)
                                 : try_load(t->gpu, field);
}

/* `failed` is the field in which it failed, or NULL. */
static void print_result(tester *t, const char *trial, const gfe_field *failed, double seconds) {
    gfe_survey *survey = &t->survey;
    char device[32] = "cpu";
    if (t->card >= 0)
        (void)snprintf(device, sizeof device, "cuda:%d", t->card);
    if (!survey->json) {
        gfe_survey_print(survey, "%-8s%-9s%7.3f s  ", device, trial, seconds);
        if (failed)
            gfe_survey_print(survey, "FAILED over %llu elements: %.400s\n",
                             (unsigned long long)failed->q, t->ctx->error);
        else
            gfe_survey_print(survey, "passed in %zu fields\n", GFE_COUNT(field_sizes));
        gfe_writer_flush(&survey->out);
        return;
    }
    gfe_survey_print(survey, "%s{\"device\": \"%s\", \"test\": \"%s\", \"passed\": %s",
                     t->results ? ", " : "", device, trial, failed ? "false" : "true");
    if (failed) {
        gfe_survey_print(survey,
                         ", \"field\": \"%llu\", \"error\": ", (unsigned long long)failed->q);
        gfe_write_json_string(&survey->out, t->ctx->error);
    }
    gfe_write(&survey->out, "}");
}

/* The trial past the last is the load. */
static gfe_status run_trial(tester *t, size_t trial) {
    const double start = gfe_now();
    gfe_status status = GFE_OK;
    gfe_field field;
    for (size_t i = 0; status == GFE_OK && i < GFE_COUNT(field_sizes); i++) {
        GFE_CHECK(gfe_poll(t->ctx));
        GFE_CHECK(gfe_field_init(t->ctx, &field, field_sizes[i]));
        status = try_field(t, &field, trial);
    }
    if (status != GFE_OK && status != GFE_ERROR_DEVICE)
        return status;
    print_result(t, gfe_trial_name(trial) ? gfe_trial_name(trial) : "load",
                 status == GFE_OK ? NULL : &field, gfe_now() - start);
    t->results++;
    if (status != GFE_OK) {
        /* The next trial starts afresh. */
        t->failures++;
        gfe_gpu_close(t->gpu);
        t->gpu = NULL;
    }
    return GFE_OK;
}

static gfe_status test_device(tester *t, int card) {
    gfe_status status = GFE_OK;
    size_t trial = 0;
    t->card = card;
    for (; gfe_trial_name(trial); trial++)
        GFE_TRY(run_trial(t, trial));
    if (card >= 0)
        status = run_trial(t, trial);
done:
    gfe_gpu_close(t->gpu);
    t->gpu = NULL;
    return status;
}

static gfe_status test_devices(tester *t) {
    const gfe_device_choice *choice = &t->survey.devices->choice;
    gfe_devices_close_gpus(t->survey.devices);
    if (choice->kind != GFE_DEVICE_CUDA)
        GFE_CHECK(test_device(t, -1));
    for (int card = 0; choice->kind == GFE_DEVICE_AUTO && card < t->survey.cards; card++)
        GFE_CHECK(test_device(t, card));
    for (size_t i = 0; choice->kind == GFE_DEVICE_CUDA && i < choice->card_count; i++)
        GFE_CHECK(t->survey.cards ? test_device(t, choice->cards[i]) : GFE_ERROR_DEVICE);
    return GFE_OK;
}

gfe_status gfe_selftest(gfe_context *ctx, gfe_sink *sink, void *user, gfe_format format) {
    tester t = {.ctx = ctx};
    GFE_CHECK(gfe_survey_open(ctx, &t.survey, sink, user, format));
    gfe_write(&t.survey.out, t.survey.json ? ", \"tests\": [" : "\n");
    const gfe_status status = test_devices(&t);
    if (t.survey.json)
        gfe_survey_print(&t.survey, "], \"passed\": %s}\n",
                         status == GFE_OK && !t.failures ? "true" : "false");
    GFE_CHECK(gfe_writer_close(&t.survey.out));
    GFE_CHECK(status);
    if (t.failures)
        return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "%zu of %zu tests failed", t.failures, t.results);
    return GFE_OK;
}
