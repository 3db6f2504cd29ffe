#include "host/state/checkpoint.h"

#include <math.h>
#include <string.h>

#include "host/cluster.h"
#include "host/memory.h"
#include "host/state/file.h"

/* Saving takes at most one part in this many of the time, whatever the interval. */
static const double patience = 10;
/* A shorter run is computed again rather than kept. */
static const double least_run_seconds = 0.01;
/* A finished run does not wait for the interval: what follows it may have no steps. */
static const double finished_run_seconds = 1;
static const double interrupted_seconds = 0.4;

struct gfe_checkpoint {
    char *name;
    double interval;
    bool is_claimed;
    bool has_warned;        /* since the last save */
    gfe_record_store store; /* open on rank 0 */
    double saved, cost;     /* when the last save ended, and how long it took */
};

void gfe_checkpoint_free(gfe_checkpoint *checkpoint) {
    if (!checkpoint)
        return;
    gfe_store_close(&checkpoint->store);
    gfe_free(checkpoint->name);
    gfe_free(checkpoint);
}

gfe_status gfe_context_set_checkpoint(gfe_context *ctx, const char *path, double seconds) {
    gfe_status status = GFE_OK;
    gfe_checkpoint *made = NULL;
    if (path && !(*path && seconds >= 0))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "a checkpoint needs a path, and an interval of 0 or more");
    gfe_checkpoint_free(ctx->checkpoint);
    ctx->checkpoint = NULL;
    if (!path)
        return GFE_OK;
    GFE_TRY(GFE_NEW_ZEROED(ctx, made, 1));
    GFE_TRY(GFE_NEW(ctx, made->name, strlen(path) + 1));
    memcpy(made->name, path, strlen(path) + 1);
    made->interval = seconds;
    ctx->checkpoint = made;
    made = NULL;
done:
    gfe_checkpoint_free(made);
    return status;
}

bool gfe_checkpoint_is_in_use(const gfe_context *ctx) {
    return ctx->checkpoint && !ctx->unrepeatable && !(ctx->peers && ctx->alone);
}

static gfe_status claim(gfe_context *ctx, const gfe_key *job) {
    gfe_checkpoint *checkpoint = ctx->checkpoint;
    gfe_record_store *store = &checkpoint->store;
    if (checkpoint->is_claimed)
        return GFE_OK;
    gfe_status status =
        gfe_own_rank(ctx) ? GFE_OK : gfe_store_open(ctx, store, checkpoint->name, job);
    size_t size = sizeof store->randomised;
    status = gfe_peers_broadcast(ctx, &store->randomised, &size, size, status);
    if (status != GFE_OK) {
        gfe_store_close(store);
        return status;
    }
    /* The saved state has drawn on the error budget, which thus holds for all runs together. */
    ctx->randomised += store->randomised;
    checkpoint->is_claimed = true;
    checkpoint->saved = gfe_now();
    return GFE_OK;
}

gfe_status gfe_checkpoint_claim(gfe_context *ctx, gfe_packer *describe, const void *user) {
    gfe_key job;
    if (!gfe_checkpoint_is_in_use(ctx) || ctx->checkpoint->is_claimed)
        return GFE_OK;
    GFE_CHECK(gfe_digest(ctx, &job, describe, user));
    return claim(ctx, &job);
}

typedef struct ideal_list {
    const gfe_ideal *const *ideals;
    size_t count;
} ideal_list;

static void describe_ideals(gfe_writer *writer, const void *user) {
    const ideal_list *list = user;
    gfe_pack_string(writer, "ideals");
    gfe_pack_number(writer, writer->ctx->exact);
    for (size_t i = 0; i < list->count; i++)
        gfe_describe_ideal(writer, list->ideals[i]);
}

gfe_status gfe_checkpoint_claim_ideals(gfe_context *ctx, const gfe_ideal *const *ideals,
                                       size_t count) {
    return gfe_checkpoint_claim(ctx, describe_ideals, &(ideal_list){ideals, count});
}

typedef struct reading {
    gfe_context *ctx;
    uint64_t offset;
} reading;

static gfe_status read_on(void *user, unsigned char *bytes, size_t size) {
    reading *r = user;
    const gfe_status status =
        gfe_own_rank(r->ctx) ? GFE_OK
                             : gfe_store_read(&r->ctx->checkpoint->store, bytes, size, r->offset);
    r->offset += size;
    return gfe_peers_broadcast(r->ctx, bytes, &size, size, status);
}

static gfe_status resume(gfe_context *ctx, gfe_record *record) {
    gfe_status status = GFE_OK;
    const gfe_file_entry *entry = gfe_store_find(&ctx->checkpoint->store, &record->key);
    reading r = {ctx, entry ? entry->offset : 0};
    gfe_unpacker from = {.ctx = ctx,
                         .name = ctx->checkpoint->name,
                         .left = entry ? entry->size : UINT64_MAX,
                         .source = read_on,
                         .user = &r};
    uint64_t tag = 0;
    memcpy(&tag, &record->key, sizeof tag);
    GFE_CHECK(gfe_peers_least(ctx, tag, &from.left, 1, GFE_OK));
    if (from.left == UINT64_MAX)
        return GFE_OK;
    const double start = gfe_now();
    gfe_figure figures[] = {{"bytes", (double)from.left}, {"checkpoint_s", 0}};
    gfe_report_progress(ctx, "resuming", figures, 1);
    GFE_TRY(GFE_NEW(ctx, from.buffer, GFE_WRITER_BUFFER));
    from.at = from.end = from.buffer;
    GFE_TRY(record->unpack(&from, record->user));
    GFE_TRY(gfe_unpack_require(&from, !from.left && from.at == from.end));
    figures[1].value = gfe_now() - start;
    gfe_report_round(ctx, "resumed", figures, GFE_COUNT(figures));
done:
    gfe_free(from.buffer);
    return status;
}

gfe_status gfe_record_open(gfe_context *ctx, gfe_record *record) {
    if (!gfe_checkpoint_is_in_use(ctx))
        return GFE_OK;
    GFE_CHECK(gfe_digest(ctx, &record->key, record->describe, record->user));
    GFE_CHECK(claim(ctx, &record->key));
    GFE_CHECK(resume(ctx, record));
    record->is_open = gfe_own_rank(ctx) == 0;
    record->since = gfe_now();
    return GFE_OK;
}

static bool is_due(const gfe_checkpoint *checkpoint, double interval) {
    return !interval ||
           gfe_now() - checkpoint->saved >= fmax(interval, patience * checkpoint->cost);
}

static gfe_status save(gfe_context *ctx, gfe_record *record, bool commit) {
    gfe_checkpoint *checkpoint = ctx->checkpoint;
    gfe_record_store *store = &checkpoint->store;
    const double start = gfe_now();
    gfe_status status = record->is_unsaved
                            ? gfe_store_add(store, &record->key, record->pack, record->user)
                            : GFE_OK;
    if (status == GFE_OK && commit)
        status = gfe_store_commit(store);
    record->since = gfe_now();
    record->is_unsaved = status != GFE_OK;
    if (commit) {
        checkpoint->saved = record->since;
        checkpoint->cost = record->since - start;
    }
    const gfe_figure figures[] = {{"bytes", (double)store->kept.size},
                                  {"checkpoint_s", checkpoint->cost}};
    if (status == GFE_OK && commit)
        gfe_report_round(ctx, "saved", figures, GFE_COUNT(figures));
    if (status != GFE_OK && status != GFE_INTERRUPTED && !checkpoint->has_warned)
        gfe_warn(ctx, "%s; the checkpoint keeps its earlier state", ctx->error);
    if (status != GFE_OK || commit)
        checkpoint->has_warned = status != GFE_OK;
    return status == GFE_INTERRUPTED ? status : GFE_OK;
}

gfe_status gfe_record_step(gfe_context *ctx, gfe_record *record) {
    record->is_unsaved = true;
    if (!record->is_open || !is_due(ctx->checkpoint, ctx->checkpoint->interval))
        return GFE_OK;
    return save(ctx, record, true);
}

static void rescue(gfe_context *ctx, gfe_record *record, gfe_status failure) {
    gfe_record_store *store = &ctx->checkpoint->store;
    char cause[sizeof ctx->error];
    memcpy(cause, ctx->error, sizeof cause);
    store->deadline = failure == GFE_INTERRUPTED ? gfe_now() + interrupted_seconds : 0;
    if (record->is_unsaved || store->draft.count)
        save(ctx, record, true);
    store->deadline = 0;
    memcpy(ctx->error, cause, sizeof cause);
}

gfe_status gfe_record_close(gfe_context *ctx, gfe_record *record, gfe_status status) {
    const gfe_checkpoint *checkpoint = ctx->checkpoint;
    if (!record->is_open)
        return status;
    record->is_open = false;
    if (status != GFE_OK) {
        if (status != GFE_ERROR_DEVICE) /* which may mean that the state has failed a check */
            rescue(ctx, record, status);
        return status;
    }
    if (!record->is_unsaved ||
        (checkpoint->interval && gfe_now() - record->since < least_run_seconds))
        return GFE_OK;
    return save(ctx, record, is_due(checkpoint, fmin(checkpoint->interval, finished_run_seconds)));
}

gfe_status gfe_record_put(gfe_context *ctx, gfe_record *record) {
    if (!gfe_checkpoint_is_in_use(ctx) || gfe_own_rank(ctx))
        return GFE_OK;
    GFE_CHECK(gfe_digest(ctx, &record->key, record->describe, record->user));
    record->is_unsaved = true;
    return save(ctx, record, is_due(ctx->checkpoint, ctx->checkpoint->interval));
}

gfe_status gfe_checkpoint_settle(gfe_context *ctx, gfe_status status) {
    gfe_record none = {.is_open =
                           gfe_checkpoint_is_in_use(ctx) && ctx->checkpoint->store.draft.count};
    if (none.is_open && status == GFE_OK && is_due(ctx->checkpoint, finished_run_seconds))
        return save(ctx, &none, true);
    return gfe_record_close(ctx, &none, status);
}
