/* What is kept of the stream of ranks: the histogram and the top sets. */
#ifndef GFE_HOMOLOGY_RANKING_TALLY_H
#define GFE_HOMOLOGY_RANKING_TALLY_H

#include "homology/ranking/ranker.h"

GFE_BEGIN

struct gfe_ranking {
    size_t order, width;
    uint32_t *simplices; /* `width` vertices for each */
    uint64_t sets;
    int64_t bound;    /* on the size of a rank */
    uint64_t *counts; /* from rank -bound */
    int64_t least, most;
    size_t wanted, kept; /* top sets; up to twice as many as wanted wait for the next cut */
    int64_t threshold;   /* the rank that a new one must pass */
    unsigned char *records;
};

/* With `order`, `width`, `bound` and `wanted` set. */
gfe_status gfe_tally_start(gfe_context *ctx, gfe_ranking *ranking);
/* Runs come in lexicographic order. */
void gfe_tally_run(gfe_ranking *ranking, const gfe_set_run *run);
void gfe_tally_finish(gfe_ranking *ranking);

GFE_END

#endif
