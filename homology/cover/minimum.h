/* One cover of least weight, for hypergraphs that are too wide to count. */
#ifndef GFE_HOMOLOGY_COVER_MINIMUM_H
#define GFE_HOMOLOGY_COVER_MINIMUM_H

#include "homology/cover/sets/transversals.h"

GFE_BEGIN

typedef struct gfe_hypergraph {
    size_t vertices;
    gfe_sets edges;
    uint32_t *weights; /* positive */
} gfe_hypergraph;

typedef struct gfe_cover_effort {
    size_t clique; /* see tree.h */
    size_t states; /* for one programme */
    size_t steps;  /* for one search; a step reads one vertex of one edge */
} gfe_cover_effort;

/* No edge is empty. Stores whether each vertex is taken. */
gfe_status gfe_least_cover(gfe_context *ctx, bool *taken, const gfe_hypergraph *graph,
                           gfe_cover_effort effort);

/* Either `middle` is in the cover, or both `kept` and `merged` are. */
typedef struct gfe_fold {
    uint32_t middle, kept, merged;
} gfe_fold;

/* What the reductions leave. Starts zeroed but for `edges`. */
typedef struct gfe_cover_kernel {
    gfe_sets edges;
    uint64_t weight; /* that a cover gains when it is lifted */
    size_t steps;
    size_t fold_count;
    gfe_fold *folds;
} gfe_cover_kernel;

/* Shrinks the kernel's edges, and marks in `taken` the vertices that are forced. */
gfe_status gfe_cover_reduce(gfe_context *ctx, gfe_cover_kernel *kernel, bool *taken,
                            size_t vertices, const uint32_t *weights);
/* From a least cover of the kernel, with the forced vertices, to one of the whole. */
void gfe_cover_lift(bool *taken, const gfe_cover_kernel *kernel);

/* A weight that no cover is below. */
gfe_status gfe_cover_bound(gfe_context *ctx, uint64_t *bound, const gfe_hypergraph *graph);

GFE_END

#endif
