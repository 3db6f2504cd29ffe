#include "device/workers.h"

#include "device/select/devices.h"
#include "host/memory.h"
#include "host/state/checkpoint.h"
#include "host/threads.h"

typedef struct crew {
    gfe_context *workers;
    size_t size;
    gfe_status status; /* of the first failure; accessed atomically */
    size_t culprit;
} crew;

static void note_failure(crew *all, size_t worker, gfe_status status) {
    gfe_status none = GFE_OK;
    if (!__atomic_compare_exchange_n(&all->status, &none, status, false, __ATOMIC_RELAXED,
                                     __ATOMIC_RELAXED))
        return;
    all->culprit = worker;
    for (size_t i = 0; i < all->size; i++)
        gfe_context_interrupt(&all->workers[i]);
}

typedef struct batch {
    crew *all;
    gfe_work_item *item;
    void *user;
    size_t first;
} batch;

static void run_item(const void *job, size_t task, size_t worker) {
    const batch *b = job;
    if (__atomic_load_n(&b->all->status, __ATOMIC_RELAXED) != GFE_OK)
        return;
    const gfe_status status = b->item(&b->all->workers[worker], b->user, b->first + task);
    if (status != GFE_OK)
        note_failure(b->all, worker, status);
}

static gfe_status work(gfe_context *ctx, crew *all, gfe_work_item *item, void *user, size_t count) {
    batch b = {all, item, user, 0};
    /* The length of an item is unknown, so those that start soon after a stall run in turn. */
    for (; b.first < count && gfe_is_crowded(ctx); b.first++)
        gfe_run_tasks(ctx, run_item, &b, 1, 1);
    gfe_run_tasks(ctx, run_item, &b, count - b.first, all->size);
    /* Workers leave an interrupt standing, for each other to see. */
    GFE_CHECK(gfe_poll(ctx));
    if (all->status != GFE_OK)
        gfe_set_error(ctx, "%s", gfe_context_error(&all->workers[all->culprit]));
    return all->status;
}

gfe_status gfe_run_side_by_side(gfe_context *ctx, gfe_work_item *item, void *user, size_t count) {
    gfe_status status = GFE_OK;
    gfe_devices *devices = NULL;
    GFE_CHECK(gfe_devices_get(ctx, &devices));
    crew all = {.size = gfe_min(count, ctx->threads)};
    if (all.size < 2 || 2 * count < ctx->threads || devices->choice.kind == GFE_DEVICE_CUDA ||
        devices->choice.kind == GFE_DEVICE_MODEL || gfe_checkpoint_is_in_use(ctx)) {
        for (size_t i = 0; i < count; i++)
            GFE_CHECK(item(ctx, user, i));
        return GFE_OK;
    }
    const gfe_device_choice choice = {.kind = GFE_DEVICE_CPU, .tier = devices->choice.tier};
    GFE_CHECK(GFE_NEW_ZEROED(ctx, all.workers, all.size));
    for (gfe_context *worker = all.workers; worker < all.workers + all.size; worker++) {
        worker->parent = ctx;
        worker->threads = 1;
        worker->exact = ctx->exact;
        worker->verify = ctx->verify;
        worker->seed = gfe_next_seed(ctx);
        GFE_TRY(gfe_devices_open(worker, &choice) == GFE_OK
                    ? GFE_OK
                    : GFE_FAIL(ctx, GFE_ERROR_LIMIT, "%s", gfe_context_error(worker)));
    }
    devices->cpu_worked = true;
    status = work(ctx, &all, item, user, count);
done:
    for (gfe_context *worker = all.workers; worker < all.workers + all.size; worker++)
        if (worker->devices)
            worker->close_devices(worker->devices);
    gfe_free(all.workers);
    return status;
}
