/* A ranker ranks sets of simplices that differ only in their last member. */
#ifndef GFE_HOMOLOGY_RANKING_RANKER_H
#define GFE_HOMOLOGY_RANKING_RANKER_H

#include "homology/chains.h"

GFE_BEGIN

/* The sets made of `prefix` and one of the simplices `first` to `end` - 1, which come after it. */
typedef struct gfe_set_run {
    uint32_t *prefix;
    size_t prefix_size;
    uint32_t first, end;
    int32_t *ranks; /* starts zeroed, with simplex `first` */
} gfe_set_run;

/* In place of a rank: the set is cheaper to rank from the definition. */
#define GFE_DEFERRED INT32_MIN

typedef struct gfe_ranker {
    void *state;
    size_t longest_run;
    size_t cost; /* of a run, roughly, in memory accesses */
    /* Threads, counted from 0, call it at once. NULL if every rank is 0. */
    gfe_status (*rank)(void *state, unsigned thread, const gfe_set_run *run);
    void (*free)(void *state);
} gfe_ranker;

/* After a failure too, the caller frees `state` if it is set. */
gfe_status gfe_rank_by_components(gfe_context *ctx, gfe_ranker *ranker, const gfe_faces *faces,
                                  size_t simplex_dim, unsigned threads);
/* The options' field must be a prime field. */
gfe_status gfe_rank_by_updates(gfe_context *ctx, gfe_ranker *ranker, const gfe_chains *chains,
                               const gfe_ranking_options *options, unsigned threads);

/* The Betti number without a run's prefix and `last`; of the whole complex if `run` is NULL. */
gfe_status gfe_betti_without(gfe_context *ctx, int64_t *betti, const gfe_chains *chains,
                             const gfe_ranking_options *options, const gfe_set_run *run,
                             uint32_t last);

GFE_END

#endif
