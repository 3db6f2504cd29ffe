#include "host/cluster.h"

#include <string.h>
#include <unistd.h>

#include "host/memory.h"

typedef enum exchange {
    JOIN = 1,
    LEAST,
    BROADCAST,
    GATHER,
    CALLERS_GATHER
} exchange;

typedef struct gfe_greeting {
    uint32_t status, exchange;
    uint64_t tag;
    uint64_t values[GFE_AGREED_VALUES];
} greeting;

enum {
    LARGEST_MESSAGE = 1 << 30,
    PIECE = 1 << 20, /* of a larger one, for each rank */
    CAUSE_PIECE = sizeof(greeting)
};

void gfe_peers_free(gfe_peers *peers) {
    if (peers)
        gfe_free(peers->greetings);
    gfe_free(peers);
}

static gfe_status spend(gfe_context *ctx, gfe_status failure) {
    ctx->peers->failure = failure;
    memcpy(ctx->peers->cause, ctx->error, sizeof ctx->error);
    return failure;
}

static gfe_status transfer(gfe_context *ctx, bool from_all, void *bytes, size_t size) {
    gfe_peers *peers = ctx->peers;
    const gfe_cluster *table = &peers->table;
    const double start = gfe_now();
    if (size && !(from_all ? table->gather : table->broadcast)(table->user, bytes, size))
        return spend(ctx, GFE_FAIL(ctx, GFE_ERROR_DEVICE, "the ranks failed to communicate"));
    peers->bytes += (double)size * (from_all ? table->ranks - 1 : 1);
    peers->seconds += gfe_now() - start;
    return GFE_OK;
}

/* The message travels in the greetings' memory, since there may be no other. */
static gfe_status share_failure(gfe_context *ctx, size_t culprit) {
    gfe_peers *peers = ctx->peers;
    const gfe_status failure = (gfe_status)peers->greetings[culprit].status;
    char cause[sizeof ctx->error] = "";
    for (size_t at = 0; at + CAUSE_PIECE < sizeof cause && (!at || cause[at - 1]);
         at += CAUSE_PIECE) {
        memcpy(&peers->greetings[peers->table.rank], ctx->error + at, CAUSE_PIECE);
        GFE_CHECK(transfer(ctx, true, peers->greetings, CAUSE_PIECE));
        memcpy(cause + at, &peers->greetings[culprit], CAUSE_PIECE);
    }
    return spend(ctx, culprit ? GFE_FAIL(ctx, failure, "rank %zu: %s", culprit, cause)
                              : GFE_FAIL(ctx, failure, "%s", cause));
}

static gfe_status greet(gfe_context *ctx, greeting own) {
    gfe_peers *peers = ctx->peers;
    const greeting *all = peers->greetings;
    if (peers->failure != GFE_OK)
        return GFE_FAIL(ctx, peers->failure, "%s", peers->cause);
    peers->greetings[peers->table.rank] = own;
    peers->exchanges++;
    GFE_CHECK(transfer(ctx, true, peers->greetings, sizeof own));
    for (size_t r = 0; r < peers->table.ranks; r++)
        if (all[r].status != GFE_OK)
            return share_failure(ctx, r);
    for (size_t r = 1; r < peers->table.ranks; r++)
        if (all[r].exchange != all->exchange || all[r].tag != all->tag)
            return spend(ctx, GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                                       "ranks 0 and %zu are at different work: they need the same "
                                       "version, options and kind of device",
                                       r));
    return GFE_OK;
}

static gfe_status take_least(gfe_context *ctx, greeting own, uint64_t *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        own.values[i] = values[i];
    GFE_CHECK(greet(ctx, own));
    for (size_t r = 0; r < ctx->peers->table.ranks; r++)
        for (size_t i = 0; i < count; i++)
            values[i] = gfe_min(values[i], ctx->peers->greetings[r].values[i]);
    return GFE_OK;
}

gfe_status gfe_peers_least(gfe_context *ctx, uint64_t tag, uint64_t *values, size_t count,
                           gfe_status status) {
    return gfe_is_shared(ctx) ? take_least(ctx, (greeting){status, LEAST, tag, {0}}, values, count)
                              : status;
}

gfe_status gfe_peers_broadcast(gfe_context *ctx, void *bytes, size_t *size, size_t room,
                               gfe_status status) {
    if (!gfe_is_shared(ctx))
        return status;
    GFE_CHECK(greet(ctx, (greeting){status, BROADCAST, room, {*size}}));
    *size = ctx->peers->greetings->values[0];
    for (size_t at = 0; at < *size; at += LARGEST_MESSAGE)
        GFE_CHECK(transfer(ctx, false, (char *)bytes + at, gfe_min(*size - at, LARGEST_MESSAGE)));
    return GFE_OK;
}

static gfe_status gather_in_pieces(gfe_context *ctx, char *bytes, size_t size, char *pieces) {
    const gfe_cluster *table = &ctx->peers->table;
    for (size_t at = 0; at < size; at += PIECE) {
        const size_t piece = gfe_min(size - at, PIECE);
        memcpy(pieces + table->rank * piece, bytes + table->rank * size + at, piece);
        GFE_CHECK(transfer(ctx, true, pieces, piece));
        for (size_t r = 0; r < table->ranks; r++)
            memcpy(bytes + r * size + at, pieces + r * piece, piece);
    }
    return GFE_OK;
}

static gfe_status gather(gfe_context *ctx, greeting own, void *bytes, size_t size) {
    gfe_status status = GFE_OK;
    char *pieces = NULL;
    if (size > LARGEST_MESSAGE && own.status == GFE_OK)
        own.status = GFE_NEW(ctx, pieces, (size_t)ctx->peers->table.ranks * PIECE);
    own.tag = gfe_random_word(own.tag, size);
    GFE_TRY(greet(ctx, own));
    GFE_TRY(pieces ? gather_in_pieces(ctx, bytes, size, pieces) : transfer(ctx, true, bytes, size));
done:
    gfe_free(pieces);
    return status;
}

gfe_status gfe_peers_gather(gfe_context *ctx, uint64_t tag, void *bytes, size_t size,
                            gfe_status status) {
    return gfe_is_shared(ctx) ? gather(ctx, (greeting){status, GATHER, tag, {0}}, bytes, size)
                              : status;
}

gfe_status gfe_cluster_gather(gfe_context *ctx, void *bytes, size_t size, gfe_status status) {
    const gfe_peers *peers = ctx->peers;
    if (!peers)
        return status;
    GFE_CHECK(gather(ctx, (greeting){status, CALLERS_GATHER, 0, {0}}, bytes, size));
    const gfe_figure figures[] = {{"ranks", peers->table.ranks},
                                  {"exchanges", peers->exchanges},
                                  {"bytes", peers->bytes},
                                  {"wait_s", peers->seconds}};
    if (ctx->observer)
        ctx->observer(ctx->observer_user,
                      &(gfe_event){GFE_EVENT_COUNTERS, "cluster", figures, GFE_COUNT(figures)});
    return GFE_OK;
}

gfe_seeds gfe_seeds_part(gfe_context *ctx) {
    const gfe_seeds common = {ctx->seed, ctx->draws + 1};
    if (ctx->peers) {
        ctx->peers->place = gfe_next_seed(ctx);
        ctx->seed = gfe_random_word(ctx->peers->place, ctx->peers->table.rank);
    }
    return common;
}

void gfe_seeds_rejoin(gfe_context *ctx, gfe_seeds common) {
    if (!ctx->peers)
        return;
    ctx->seed = common.seed;
    ctx->draws = common.draws;
}

void gfe_context_set_alone(gfe_context *ctx, bool alone) {
    if (ctx->peers && alone && !ctx->alone)
        ctx->peers->common = gfe_seeds_part(ctx);
    if (ctx->peers && !alone && ctx->alone)
        gfe_seeds_rejoin(ctx, ctx->peers->common);
    ctx->alone = alone;
}

/* The threads and the memory take part in choosing methods, so all ranks get the least. */
static gfe_status join(gfe_context *ctx) {
    const gfe_cluster *table = &ctx->peers->table;
    const size_t cores = (size_t)sysconf(_SC_NPROCESSORS_ONLN);
    uint64_t values[] = {table->rank ? UINT64_MAX : ctx->seed,
                         gfe_min(ctx->threads, gfe_max(cores / table->local_ranks, 1)),
                         ctx->memory_limit / table->local_ranks};
    uint64_t version = 0;
    for (const char *c = gfe_version(); *c; c++)
        version = gfe_random_word(version, (unsigned char)*c);
    GFE_CHECK(take_least(ctx, (greeting){GFE_OK, JOIN, version, {0}}, values, GFE_COUNT(values)));
    ctx->seed = values[0];
    ctx->draws = 0;
    ctx->threads = (unsigned)values[1];
    ctx->memory_limit = values[2];
    return GFE_OK;
}

gfe_status gfe_context_set_cluster(gfe_context *ctx, const gfe_cluster *cluster) {
    gfe_status status = GFE_OK;
    gfe_cluster table;
    gfe_peers *peers = NULL;
    GFE_CHECK(gfe_copy_options(ctx, &table, sizeof table, cluster));
    if (ctx->peers || table.rank >= table.ranks || table.local_rank >= table.local_ranks ||
        !table.broadcast || !table.gather)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "a context takes one cluster, with both functions and its ranks in range");
    GFE_TRY(GFE_NEW_ZEROED(ctx, peers, 1));
    GFE_TRY(GFE_NEW(ctx, peers->greetings, table.ranks));
    peers->table = table;
    ctx->peers = peers;
    return join(ctx);
done:
    gfe_peers_free(peers);
    return status;
}
