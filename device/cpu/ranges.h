/* An ordered program cut into ranges of the slots that it writes, so that threads can share a
 * narrow panel. Whatever is written to a range is read from that range or from earlier ones, so a
 * range only ever waits for those before it. */
#ifndef GFE_DEVICE_CPU_RANGES_H
#define GFE_DEVICE_CPU_RANGES_H

#include "device/backend.h"

GFE_BEGIN

enum {
    GFE_THREADS_PER_SLICE = 4, /* more would mostly wait */
    GFE_RANGES_PER_THREAD = 2,
    GFE_MOST_RANGES = GFE_RANGES_PER_THREAD * GFE_THREADS_PER_SLICE
};

typedef struct gfe_ranges {
    size_t count;
    uint8_t *range_of; /* each slot */
    /* Range r writes columns cuts[r * steps + i] to cuts[(r + 1) * steps + i] - 1 of step i. */
    uint32_t *cuts;
    /* Of the active slots it has those from firsts[r] to firsts[r + 1] - 1. Nothing writes those
     * before firsts[0]. */
    size_t firsts[GFE_MOST_RANGES + 1];
} gfe_ranges;

/* One range's part in the sweep of a slice. */
typedef struct gfe_leg {
    const gfe_ranges *ranges; /* NULL for the whole program */
    size_t range;
    size_t *frontier; /* the active slots before it are final; accessed atomically */
} gfe_leg;

/* The kernels `load` and `unload`. A handle is a gfe_ranges, or NULL for a program left whole. */
gfe_status gfe_cpu_load(gfe_backend *be, const gfe_field *field, void **handle,
                        const gfe_program *program);
void gfe_cpu_unload(gfe_backend *be, void *handle);

GFE_END

#endif
