/* Choosing a tier, and the table of kernels. */
#include "device/cpu/cpu.h"

#include <string.h>

#include "device/cpu/state.h"
#include "device/reference.h"
#include "host/memory.h"

static const gfe_tier *const tiers[] = {
    &gfe_tier_portable,
#ifdef GFE_X86_TIERS
    &gfe_tier_avx2,
    &gfe_tier_avx512,
    &gfe_tier_avx512_vnni,
#endif
};

/* Each tier needs all that the one before it does. */
static size_t tiers_that_run(void) {
#ifdef GFE_X86_TIERS
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        !__builtin_cpu_supports("bmi2"))
        return 1;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512bw") ||
        !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512vl"))
        return 2;
    if (!__builtin_cpu_supports("avx512vnni") || !__builtin_cpu_supports("gfni"))
        return 3;
#endif
    return GFE_COUNT(tiers);
}

const char *gfe_cpu_tier_name(size_t index) {
    return index < GFE_COUNT(tiers) ? tiers[index]->name : NULL;
}

bool gfe_cpu_tier_runs(size_t index) {
    return index < tiers_that_run();
}

static gfe_tuning tuning(gfe_backend *be, const gfe_field *field) {
    enum {
        MOST_SLICES = 8
    };
    if (field->bits == 1)
        return (gfe_tuning){.strip = 128, .lanes = 256};
    /* One cache line of each row for each thread, or for each team that shares it by ranges. */
    const size_t line = 512 / field->bits;
    const size_t teams = gfe_ceil_div(be->ctx->threads, GFE_THREADS_PER_SLICE);
    return (gfe_tuning){.strip = 32,
                        .lanes = line * gfe_min(be->ctx->threads, MOST_SLICES),
                        .ordered_lanes = line * gfe_min(teams, MOST_SLICES)};
}

gfe_status gfe_cpu_open_tier(gfe_context *ctx, gfe_backend **be, const gfe_tier *tier) {
    gfe_cpu *cpu = NULL;
    *be = NULL;
    GFE_CHECK(GFE_NEW(ctx, cpu, 1));
    /* Host memory is as in the reference. */
    *cpu = (gfe_cpu){.base = gfe_reference_backend(ctx), .tier = tier};
    gfe_kernels *kernels = &cpu->kernels;
    *kernels = *cpu->base.kernels;
    kernels->tuning = tuning;
    kernels->upload = kernels->download = kernels->copy = gfe_cpu_copy;
    kernels->clear = gfe_cpu_clear;
    kernels->set_random = gfe_cpu_set_random;
    kernels->is_zero = gfe_cpu_is_zero;
    kernels->transpose = gfe_cpu_transpose;
    kernels->gather_cols = gfe_cpu_gather_cols;
    kernels->swap_rows = gfe_cpu_swap_rows;
    kernels->product = gfe_cpu_product;
    kernels->find_pivots = gfe_cpu_find_pivots;
    kernels->load = gfe_cpu_load;
    kernels->unload = gfe_cpu_unload;
    kernels->sweep = gfe_cpu_sweep;
    cpu->base.kernels = kernels;
    *be = &cpu->base;
    return GFE_OK;
}

gfe_status gfe_cpu_open(gfe_context *ctx, gfe_backend **be, const char *tier) {
    const size_t best = tiers_that_run() - 1;
    *be = NULL;
    if (!tier)
        return gfe_cpu_open_tier(ctx, be, tiers[best]);
    for (size_t i = 0; i < GFE_COUNT(tiers); i++) {
        if (strcmp(tier, tiers[i]->name) != 0)
            continue;
        if (i > best)
            return GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                            "this processor lacks the instructions of tier %s; its best is %s",
                            tier, tiers[best]->name);
        return gfe_cpu_open_tier(ctx, be, tiers[i]);
    }
    return GFE_FAIL(ctx, GFE_ERROR_INPUT, "there is no CPU tier '%.60s'; the tiers are %s", tier,
                    GFE_COUNT(tiers) > 1 ? "portable, avx2, avx512 and avx512-vnni" : "portable");
}

void gfe_cpu_close(gfe_backend *be) {
    if (be)
        gfe_free(((gfe_cpu *)be)->workspace);
    gfe_free(be);
}

const char *gfe_cpu_tier(const gfe_backend *be) {
    return ((const gfe_cpu *)be)->tier->name;
}
