/* The dynamic programme over an elimination tree.
 *
 * Going down the tree, each vertex is left out of the cover or taken. All that a subtree must know
 * of those choices is what the edges that enter it still need: that is its state. states.c finds
 * the states that occur, from the root down; values.c and counts.c go back up.
 *
 * A cover is minimal if none of its vertices is spare, that is, has all its edges met by others.
 * Minimal covers are counted by inclusion and exclusion: a third choice takes the vertex, demands
 * that it be spare, and counts -1. */
#ifndef GFE_HOMOLOGY_COVER_PROGRAMME_PROGRAMME_H
#define GFE_HOMOLOGY_COVER_PROGRAMME_PROGRAMME_H

#include "homology/cover/programme/tree.h"

GFE_BEGIN

enum {
    GFE_LEFT_OUT,
    GFE_TAKEN,
    GFE_SPARE
};

/* A move is a state and a choice, and has the number state * choices + choice. */
typedef struct gfe_stage {
    size_t states;
    uint8_t *allowed; /* for each move */
    uint32_t *entry;  /* the state to which each allowed move of the parent leads */
} gfe_stage;

typedef struct gfe_programme {
    const gfe_cover_tree *tree;
    size_t choices;
    gfe_stage *stages; /* for each node; NULL if the hypergraph is too wide */
} gfe_programme;

/* `choices` is 3 for minimal covers, else 2. No edge is empty. The hypergraph is too wide if it
 * needs more than about `most_states` states, or more memory than is left. Clear the programme
 * after a failure too. */
gfe_status gfe_programme_init(gfe_context *ctx, gfe_programme *programme,
                              const gfe_cover_tree *tree, size_t choices, size_t most_states);
void gfe_programme_clear(gfe_programme *programme);

/* Allows only the moves that lead to covers of least weight. NULL weights are all 1. */
gfe_status gfe_programme_optimise(gfe_context *ctx, gfe_programme *programme,
                                  const uint32_t *weights);
/* The signed number of ways through the allowed moves, in decimal. The caller frees it. */
gfe_status gfe_programme_count(gfe_context *ctx, char **count, const gfe_programme *programme);
/* After optimising: appends the first `most` covers. */
gfe_status gfe_programme_list(gfe_context *ctx, gfe_sets *covers, const gfe_programme *programme,
                              size_t most);
/* After optimising: marks the vertices that lie in some cover. */
gfe_status gfe_programme_support(gfe_context *ctx, bool *used, const gfe_programme *programme);

/* Counts minimal covers where a few scattered edges make the tree too wide: the sorted `zones`, and
 * edges of more than `clique` vertices. They stay out of it, and each multiplies the time by its
 * size plus 2. Leaves `count` alone if there are none, or if that too is past `most_states`. */
gfe_status gfe_count_minimal_loosely(gfe_context *ctx, char **count, const gfe_sets *edges,
                                     const gfe_sets *zones, size_t vertices, size_t clique,
                                     size_t most_states);

GFE_END

#endif
