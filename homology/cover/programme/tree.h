/* An elimination tree of a hypergraph: every edge lies on one path from the root. */
#ifndef GFE_HOMOLOGY_COVER_PROGRAMME_TREE_H
#define GFE_HOMOLOGY_COVER_PROGRAMME_TREE_H

#include "host/sets.h"

GFE_BEGIN

/* Nodes are numbered so that children come before their parent. The last one, number `size`, is a
 * root that stands for no vertex. */
typedef struct gfe_cover_tree {
    size_t size;
    uint32_t *vertex, *parent; /* of each node */
    gfe_sets children;
    gfe_sets edges; /* as sets of nodes */
} gfe_cover_tree;

/* Edges of more than `clique` vertices have no say in the order of elimination. Clear the tree
 * after a failure too. */
gfe_status gfe_cover_tree_init(gfe_context *ctx, gfe_cover_tree *tree, const gfe_sets *edges,
                               size_t vertices, size_t clique);
void gfe_cover_tree_clear(gfe_cover_tree *tree);

GFE_END

#endif
