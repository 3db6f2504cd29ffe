/* Independent jobs side by side, each on one thread with a context of its own. */
#ifndef GFE_DEVICE_WORKERS_H
#define GFE_DEVICE_WORKERS_H

#include "host/context.h"

GFE_BEGIN

/* What it allocates belongs to the caller's context, and outlives `ctx`. */
typedef gfe_status gfe_work_item(gfe_context *ctx, void *user, size_t index);

/* Runs the items from 0 to `count` - 1, up to the first failure. Workers share the context's memory
 * limit, interrupt and error budget, and report no events. Where the items are too few to occupy
 * half the threads, a GPU was asked for, or a checkpoint is to keep them, they run in turn on the
 * context itself. */
gfe_status gfe_run_side_by_side(gfe_context *ctx, gfe_work_item *item, void *user, size_t count);

GFE_END

#endif
