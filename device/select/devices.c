#include "device/select/devices.h"

#include <stdio.h>
#include <string.h>

#include "device/cpu/cpu.h"
#include "host/cluster.h"
#include "host/memory.h"

void gfe_devices_close_gpus(gfe_devices *devices) {
    while (devices->gpu_count)
        gfe_gpu_close(devices->gpus[--devices->gpu_count]);
    devices->tested = (gfe_field){0};
}

static void close_devices(gfe_devices *devices) {
    gfe_devices_close_gpus(devices);
    gfe_cpu_close(devices->cpu);
    gfe_free(devices);
}

gfe_status gfe_devices_open(gfe_context *ctx, const gfe_device_choice *choice) {
    gfe_status status = GFE_OK;
    gfe_devices *devices = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, devices, 1));
    devices->ctx = ctx;
    devices->choice = *choice;
    GFE_TRY(gfe_cpu_open(ctx, &devices->cpu, choice->tier));
    if (choice->kind == GFE_DEVICE_CUDA) {
        /* They reopen on demand, and would keep memory from the new ones. */
        if (ctx->devices)
            gfe_devices_close_gpus(ctx->devices);
        GFE_TRY(gfe_devices_open_gpus(devices));
    }
    if (ctx->devices)
        close_devices(ctx->devices);
    ctx->devices = devices;
    ctx->close_devices = close_devices;
done:
    if (status != GFE_OK)
        close_devices(devices);
    return status;
}

gfe_status gfe_context_set_device(gfe_context *ctx, const char *device) {
    if (ctx->devices && ctx->devices->busy)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the device cannot change during a job");
    gfe_device_choice choice;
    GFE_CHECK(gfe_device_choice_parse(ctx, &choice, device ? device : "auto"));
    return gfe_devices_open(ctx, &choice);
}

gfe_status gfe_devices_get(gfe_context *ctx, gfe_devices **devices) {
    const gfe_status status = ctx->devices ? GFE_OK : gfe_context_set_device(ctx, "auto");
    *devices = ctx->devices;
    return status;
}

gfe_status gfe_devices_open_gpus(gfe_devices *devices) {
    if (devices->gpu_count)
        return GFE_OK;
    gfe_context *ctx = devices->ctx;
    const gfe_device_choice *choice = &devices->choice;
    const gfe_plugin *plugin = NULL;
    int cards = 1;
    if (choice->kind != GFE_DEVICE_MODEL)
        GFE_CHECK(gfe_plugin_load(ctx, &plugin, &cards));
    if (ctx->peers && !choice->names_cards)
        devices->choice.cards[0] = (int)(ctx->peers->table.local_rank % (unsigned)cards);
    gfe_status status = GFE_OK;
    for (size_t i = 0; i < choice->card_count; i++) {
        if (choice->cards[i] >= cards)
            GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_DEVICE, "there is no cuda:%d; the last card is cuda:%d",
                             choice->cards[i], cards - 1));
        GFE_TRY(gfe_gpu_open(ctx, &devices->gpus[i], plugin, choice->cards[i]));
        devices->gpu_count++;
    }
done:
    if (status != GFE_OK)
        gfe_devices_close_gpus(devices);
    return status;
}

void gfe_devices_note_gpus(gfe_devices *devices) {
    size_t length = 0;
    for (size_t i = 0; i < devices->gpu_count; i++) {
        (void)snprintf(devices->gpus_worked + length, sizeof devices->gpus_worked - length,
                       "%scuda:%d (%.40s)", i ? ", " : "", devices->choice.cards[i],
                       gfe_gpu_info(devices->gpus[i])->name);
        length = strlen(devices->gpus_worked);
    }
}

const char *gfe_context_device(gfe_context *ctx) {
    gfe_devices *devices = NULL;
    if (gfe_devices_get(ctx, &devices) != GFE_OK)
        return "cpu";
    const char *gpus = devices->gpus_worked;
    if (*gpus && !devices->cpu_worked)
        return gpus;
    (void)snprintf(devices->description, sizeof devices->description, "%s%scpu (%s, %u thread%s)",
                   gpus, *gpus ? ", " : "", gfe_cpu_tier(devices->cpu), ctx->threads,
                   ctx->threads == 1 ? "" : "s");
    return devices->description;
}
