/* Lists of sets of vertices: the edges of a hypergraph, its covers, or square-free monomials. */
#ifndef GFE_HOST_SETS_H
#define GFE_HOST_SETS_H

#include "host/memory.h"

GFE_BEGIN

enum {
    GFE_DEFAULT_LIST_LIMIT = 1000000
};

/* Starts zeroed. Set i is items[offsets[i]] to items[offsets[i + 1] - 1], increasing. */
struct gfe_sets {
    size_t count;
    size_t *offsets;
    uint32_t *items;
};

typedef struct gfe_set {
    const uint32_t *items;
    size_t size;
} gfe_set;

static inline gfe_set gfe_set_at(const gfe_sets *sets, size_t i) {
    return (gfe_set){sets->items + sets->offsets[i], sets->offsets[i + 1] - sets->offsets[i]};
}

static inline size_t gfe_sets_total(const gfe_sets *sets) {
    return sets->count ? sets->offsets[sets->count] : 0;
}

bool gfe_set_includes(gfe_set whole, gfe_set part);

void gfe_sets_clear(gfe_sets *sets);
/* Clears `sets`, and moves `other` into it. */
void gfe_sets_replace(gfe_sets *sets, gfe_sets *other);
/* Appends a set, whose items may come in any order and more than once. */
gfe_status gfe_sets_add(gfe_context *ctx, gfe_sets *sets, gfe_set set);
/* The same for the images under `map`. GFE_NONE is no image. */
gfe_status gfe_sets_add_image(gfe_context *ctx, gfe_sets *sets, gfe_set set, const uint32_t *map);
/* For each of the vertices, the sets that hold it. `stars` starts empty. */
gfe_status gfe_sets_transpose(gfe_context *ctx, gfe_sets *stars, const gfe_sets *sets,
                              size_t vertices);

/* Sorts lexicographically, and drops repeats. */
gfe_status gfe_sets_sort(gfe_context *ctx, gfe_sets *sets);
/* Also drops each set that includes another. */
gfe_status gfe_sets_minimise(gfe_context *ctx, gfe_sets *sets);
/* Whether `set` includes one of the sorted `sets`. */
bool gfe_sets_divide(const gfe_sets *sets, gfe_set set);

GFE_END

#endif
