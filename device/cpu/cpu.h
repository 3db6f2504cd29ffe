/* The CPU back end: tuned kernels in several tiers, of which one is chosen at run time. */
#ifndef GFE_DEVICE_CPU_CPU_H
#define GFE_DEVICE_CPU_CPU_H

#include "device/backend.h"

GFE_BEGIN

/* The name of tier `index`, from the slowest ("portable") to the fastest; NULL past the last. */
const char *gfe_cpu_tier_name(size_t index);
/* Whether this processor has the instructions of tier `index`. */
bool gfe_cpu_tier_runs(size_t index);

/* Opens the named tier, or for NULL the fastest that runs here. An unknown tier is
 * GFE_ERROR_INPUT, and one that the processor lacks GFE_ERROR_DEVICE. On failure `*be` is NULL. */
gfe_status gfe_cpu_open(gfe_context *ctx, gfe_backend **be, const char *tier);
/* Accepts NULL. */
void gfe_cpu_close(gfe_backend *be);
const char *gfe_cpu_tier(const gfe_backend *be);

GFE_END

#endif
