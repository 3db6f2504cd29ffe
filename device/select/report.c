#include "device/select/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "device/cpu/cpu.h"

void gfe_survey_print(gfe_survey *survey, const char *format, ...) {
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    gfe_write(&survey->out, line);
}

static void name_processor(char *name, size_t size) {
    (void)snprintf(name, size, "processor");
    FILE *file = fopen("/proc/cpuinfo", "re");
    if (!file)
        return;
    char line[256];
    while (fgets(line, sizeof line, file)) {
        const char *colon = strstr(line, ": ");
        if (colon && strncmp(line, "model name", strlen("model name")) == 0) {
            (void)snprintf(name, size, "%.*s", (int)strcspn(colon + 2, "\n"), colon + 2);
            break;
        }
    }
    (void)fclose(file);
}

static void list_processor(gfe_survey *survey) {
    const char *tier = gfe_cpu_tier(survey->devices->cpu);
    const unsigned threads = survey->out.ctx->threads;
    char name[256];
    name_processor(name, sizeof name);
    if (survey->json) {
        gfe_survey_print(survey, "{\"version\": \"%s\", \"cpu\": {\"name\": ", gfe_version());
        gfe_write_json_string(&survey->out, name);
        gfe_survey_print(survey, ", \"tier\": \"%s\", \"threads\": %u, \"tiers\": [", tier,
                         threads);
    } else {
        gfe_survey_print(survey, "gfelim %s\ncpu     %s: %u thread%s, tier %s (of ", gfe_version(),
                         name, threads, threads == 1 ? "" : "s", tier);
    }
    /* The first tier runs everywhere. */
    for (size_t i = 0; gfe_cpu_tier_name(i); i++)
        if (gfe_cpu_tier_runs(i))
            gfe_survey_print(survey, survey->json ? "%s\"%s\"" : "%s%s", i ? ", " : "",
                             gfe_cpu_tier_name(i));
    gfe_write(&survey->out, survey->json ? "]}" : ")\n");
}

static void list_card(gfe_survey *survey, int index) {
    gfe_card_info info = {0};
    const gfe_fault fault = survey->plugin->describe(&info, index);
    const char *name = fault.call ? fault.cause : info.name;
    if (survey->json) {
        gfe_survey_print(survey, "%s{\"device\": \"cuda:%d\", \"name\": ", index ? ", " : "",
                         index);
        gfe_write_json_string(&survey->out, name);
    } else {
        gfe_survey_print(survey, "cuda:%d  %s", index, name);
    }
    gfe_survey_print(survey,
                     survey->json ? ", \"capability\": \"%d.%d\", \"multiprocessors\": %d, "
                                    "\"memory_mib\": %zu, \"driver\": \"%d.%d\", \"runtime\": "
                                    "\"%d.%d\"}"
                                  : ": capability %d.%d, %d multiprocessors, %zu MiB, driver for "
                                    "CUDA %d.%d, runtime %d.%d\n",
                     info.major, info.minor, info.multiprocessors, info.memory >> 20,
                     info.driver / 1000, info.driver % 1000 / 10, info.runtime / 1000,
                     info.runtime % 1000 / 10);
}

gfe_status gfe_survey_open(gfe_context *ctx, gfe_survey *survey, gfe_sink *sink, void *user,
                           gfe_format format) {
    if (format != GFE_FORMAT_TEXT && format != GFE_FORMAT_JSON)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "devices are described as text or as JSON");
    *survey = (gfe_survey){.json = format == GFE_FORMAT_JSON};
    GFE_CHECK(gfe_devices_get(ctx, &survey->devices));
    GFE_CHECK(gfe_writer_open(ctx, &survey->out, sink, user));
    list_processor(survey);
    if (gfe_plugin_load(ctx, &survey->plugin, &survey->cards) != GFE_OK)
        survey->cards = 0;
    gfe_write(&survey->out, survey->json ? ", \"gpus\": [" : "");
    for (int i = 0; i < survey->cards; i++)
        list_card(survey, i);
    gfe_write(&survey->out, survey->json ? "]" : "");
    if (survey->cards == 0 && survey->json) {
        gfe_write(&survey->out, ", \"no_gpu\": ");
        gfe_write_json_string(&survey->out, ctx->error);
    } else if (survey->cards == 0) {
        gfe_survey_print(survey, "no GPU  %.480s\n", ctx->error);
    }
    return GFE_OK;
}

gfe_status gfe_devices_write(gfe_context *ctx, gfe_sink *sink, void *user, gfe_format format) {
    gfe_survey survey;
    GFE_CHECK(gfe_survey_open(ctx, &survey, sink, user, format));
    gfe_write(&survey.out, survey.json ? "}\n" : "");
    return gfe_writer_close(&survey.out);
}
