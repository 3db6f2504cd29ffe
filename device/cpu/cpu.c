#include "device/cpu/cpu.h"

#include <string.h>

#include "device/reference.h"
#include "host/memory.h"

const char *gfe_cpu_tier_name(size_t index) {
    return index == 0 ? "portable" : NULL;
}

bool gfe_cpu_tier_runs(size_t index) {
    return index == 0;
}

gfe_status gfe_cpu_open(gfe_context *ctx, gfe_backend **be, const char *tier) {
    *be = NULL;
    if (tier && strcmp(tier, "portable") != 0)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "there is no CPU tier '%.60s'", tier);
    GFE_CHECK(GFE_NEW(ctx, *be, 1));
    **be = gfe_reference_backend(ctx);
    return GFE_OK;
}

void gfe_cpu_close(gfe_backend *be) {
    gfe_free(be);
}

const char *gfe_cpu_tier(const gfe_backend *be) {
    (void)be;
    return "portable";
}
