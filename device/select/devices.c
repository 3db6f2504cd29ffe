/* The context's choice of device. */
#include <stdio.h>
#include <string.h>

#include "host/context.h"

gfe_status gfe_context_set_device(gfe_context *ctx, const char *device) {
    if (strcmp(device, "auto") == 0 || strcmp(device, "cpu") == 0)
        return GFE_OK;
    if (strncmp(device, "cuda", 4) == 0)
        return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "this build has no CUDA plugin");
    return GFE_FAIL(ctx, GFE_ERROR_INPUT, "unknown device '%s'", device);
}

const char *gfe_context_device(gfe_context *ctx) {
    (void)ctx;
    return "cpu";
}

gfe_status gfe_devices_write(gfe_context *ctx, gfe_sink *sink, void *user, gfe_format format) {
    const char *text = format == GFE_FORMAT_JSON ? "{\"cpu\": {}, \"gpus\": []}\n" : "cpu\n";
    if (!sink(user, text, strlen(text)))
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "the output was refused");
    return GFE_OK;
}
