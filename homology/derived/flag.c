/* The flag complex of a graph. A clique grows by its candidates: the later vertices that are
 * adjacent to all of it. */
#include <string.h>

#include "homology/derived/builder.h"
#include "homology/faces.h"
#include "host/memory.h"

typedef struct search {
    gfe_context *ctx;
    gfe_complex *flag;
    size_t width;
    size_t *starts;        /* of each vertex's edges to later ones */
    const uint32_t *edges; /* the later and the earlier end of each, sorted */
    uint32_t *clique;
    uint32_t *candidates; /* `room` for each size of clique */
    size_t room;
} search;

/* How many of `candidates` are later neighbours of v. They go to `common`. */
static size_t intersect(const search *s, uint32_t *common, uint32_t v, const uint32_t *candidates,
                        size_t count) {
    size_t found = 0;
    for (size_t i = 0, edge = s->starts[v]; i < count && edge < s->starts[v + 1];) {
        const uint32_t neighbour = s->edges[2 * edge];
        const uint32_t candidate = candidates[i];
        if (neighbour == candidate)
            common[found++] = neighbour;
        i += candidate <= neighbour;
        edge += neighbour <= candidate;
    }
    return found;
}

static bool is_clique(const search *s, uint32_t *scratch, const uint32_t *vertices, size_t count) {
    for (size_t i = 0; i + 1 < count; i++)
        if (intersect(s, scratch, vertices[i], vertices + i + 1, count - i - 1) < count - i - 1)
            return false;
    return true;
}

/* The check of the size keeps the depth within GFE_MAX_FACET. */
static gfe_status extend(search *s, size_t size, size_t count) {
    const uint32_t *candidates = s->candidates + (size - 1) * s->room;
    uint32_t *next = s->candidates + size * s->room;
    if (is_clique(s, next, candidates, count)) {
        memcpy(s->clique + size, candidates, count * sizeof *candidates);
        GFE_CHECK(gfe_check_simplex(s->ctx, size + count, s->width));
        return gfe_derived_add(s->ctx, s->flag, s->clique, size + count);
    }
    GFE_CHECK(gfe_check_simplex(s->ctx, size, s->width));
    if (size == s->width)
        return gfe_derived_add(s->ctx, s->flag, s->clique, size);
    for (size_t i = 0; i < count; i++) {
        const size_t later = count - i - 1;
        const size_t common = intersect(s, next, candidates[i], candidates + i + 1, later);
        s->clique[size] = candidates[i];
        GFE_CHECK(extend(s, size + 1, common));
        /* Every clique still to come is then a face of one just found, unless that was cut. */
        if (common == later && size + 1 + common <= s->width)
            break;
    }
    return GFE_OK;
}

static gfe_status copy_labels(gfe_context *ctx, gfe_complex *copy, const gfe_complex *complex) {
    const size_t count = complex->vertex_count;
    GFE_CHECK(GFE_NEW(ctx, copy->label_offsets, count + 1));
    GFE_CHECK(GFE_NEW(ctx, copy->labels, complex->label_offsets[count]));
    memcpy(copy->label_offsets, complex->label_offsets, (count + 1) * sizeof(size_t));
    memcpy(copy->labels, complex->labels, complex->label_offsets[count]);
    return GFE_OK;
}

static gfe_status find_cliques(search *s, size_t vertices, size_t edges) {
    GFE_CHECK(GFE_NEW_ZEROED(s->ctx, s->starts, vertices + 1));
    for (size_t edge = 0; edge < edges; edge++)
        s->starts[s->edges[2 * edge + 1] + 1]++;
    for (size_t v = 0; v < vertices; v++) {
        s->room = gfe_max(s->room, s->starts[v + 1]);
        s->starts[v + 1] += s->starts[v];
    }
    GFE_CHECK(GFE_NEW(s->ctx, s->clique, s->room + 1));
    GFE_CHECK(GFE_NEW(s->ctx, s->candidates, s->room * (GFE_MAX_FACET + 2)));
    for (uint32_t v = 0; v < vertices; v++) {
        size_t count = 0;
        for (size_t edge = s->starts[v]; edge < s->starts[v + 1]; edge++)
            s->candidates[count++] = s->edges[2 * edge];
        s->clique[0] = v;
        GFE_CHECK(extend(s, 1, count));
    }
    return GFE_OK;
}

gfe_status gfe_complex_flag(gfe_context *ctx, gfe_complex **flag, const gfe_complex *graph,
                            size_t max_dimension) {
    gfe_status status = GFE_OK;
    gfe_faces faces = {0};
    search s = {.ctx = ctx, .width = gfe_min(max_dimension, GFE_MAX_DIMENSION) + 1};
    *flag = NULL;
    GFE_TRY(gfe_faces_init(ctx, &faces, graph, 2));
    GFE_TRY(gfe_derived_start(ctx, flag, graph->vertex_count));
    GFE_TRY(copy_labels(ctx, *flag, graph));
    s.flag = *flag;
    s.edges = faces.boundaries[1];
    status = find_cliques(&s, graph->vertex_count, faces.counts[1]);
done:
    gfe_free(s.starts);
    gfe_free(s.clique);
    gfe_free(s.candidates);
    gfe_faces_clear(&faces);
    return gfe_derived_finish(flag, status);
}
