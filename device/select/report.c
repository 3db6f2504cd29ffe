/* The context's choice of device. */
#include <stdio.h>
#include <string.h>

#include "host/context.h"

gfe_status gfe_devices_write(gfe_context *ctx, gfe_sink *sink, void *user, gfe_format format) {
    const char *text = format == GFE_FORMAT_JSON ? "{\"cpu\": {}, \"gpus\": []}\n" : "cpu\n";
    if (!sink(user, text, strlen(text)))
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "the output was refused");
    return GFE_OK;
}
