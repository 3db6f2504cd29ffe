/* What the ranks of a cluster exchange.
 *
 * Every exchange starts with a greeting of one size, which holds each rank's status and a tag of
 * what it is about to do. So a rank that has failed, or has taken another path, meets the others at
 * their next exchange whatever that is, and all fail together: none hangs, or misreads a message.
 *
 * The tag is any number on which the ranks must agree. A `status` that is not GFE_OK is passed on.
 * Unless the work is shared, each function here returns that status and does nothing. */
#ifndef GFE_HOST_CLUSTER_H
#define GFE_HOST_CLUSTER_H

#include "host/context.h"

GFE_BEGIN

enum {
    GFE_AGREED_VALUES = 6
};

/* A context's place in its random stream. */
typedef struct gfe_seeds {
    uint64_t seed, draws;
} gfe_seeds;

typedef struct gfe_peers {
    gfe_cluster table;
    struct gfe_greeting *greetings;
    gfe_seeds common;                 /* while the caller has the rank alone */
    uint64_t place;                   /* a hash of the common stream when the ranks last parted */
    double bytes, exchanges, seconds; /* received, and spent in them */
    gfe_status failure;               /* that has spent the cluster */
    char cause[sizeof((gfe_context *)0)->error];
} gfe_peers;

static inline bool gfe_is_shared(const gfe_context *ctx) {
    return ctx->peers && !ctx->alone;
}

/* How many ranks share the work in hand, and which of them this is. */
static inline size_t gfe_ranks(const gfe_context *ctx) {
    return gfe_is_shared(ctx) ? ctx->peers->table.ranks : 1;
}

static inline size_t gfe_own_rank(const gfe_context *ctx) {
    return gfe_is_shared(ctx) ? ctx->peers->table.rank : 0;
}

/* Replaces each of up to GFE_AGREED_VALUES values by the least that any rank has. */
gfe_status gfe_peers_least(gfe_context *ctx, uint64_t tag, uint64_t *values, size_t count,
                           gfe_status status);
/* Gives all ranks rank 0's `*size`, and so many of its bytes. They have room for `room`. */
gfe_status gfe_peers_broadcast(gfe_context *ctx, void *bytes, size_t *size, size_t room,
                               gfe_status status);
/* Gives every rank the `size` bytes at `bytes + r * size` of each rank r. */
gfe_status gfe_peers_gather(gfe_context *ctx, uint64_t tag, void *bytes, size_t size,
                            gfe_status status);

/* For work that differs from rank to rank: each gets a random stream of its own, and afterwards all
 * go on from the same place in the common one. */
gfe_seeds gfe_seeds_part(gfe_context *ctx);
void gfe_seeds_rejoin(gfe_context *ctx, gfe_seeds common);

void gfe_peers_free(gfe_peers *peers);

GFE_END

#endif
