/* Sharing work among a context's threads. */
#ifndef GFE_HOST_THREADS_H
#define GFE_HOST_THREADS_H

#include "host/context.h"

GFE_BEGIN

/* Whether threads have lately waited for a core, so that short work is faster on one. */
bool gfe_is_crowded(const gfe_context *ctx);

/* How many threads are worth waking for work that would take one about this many cycles. */
size_t gfe_threads_for(const gfe_context *ctx, double cycles);

/* Runs tasks 0 to count - 1, rounding to nearest. They start in order, so one may wait for an
 * earlier one. No two run at once with the same `thread` < threads; thread 0 is the
 * caller. */
typedef void gfe_task(const void *job, size_t task, size_t thread);
void gfe_run_tasks(gfe_context *ctx, gfe_task *task, const void *job, size_t count, size_t threads);

/* One turn of a loop that waits for another task. Long waits give the core away. */
void gfe_idle(size_t turn);

GFE_END

#endif
