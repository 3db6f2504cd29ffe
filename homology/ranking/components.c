/* Degree 0. With the prefix removed, one depth-first search finds the cut vertices and the bridges
 * by Hopcroft and Tarjan's low points, and so the rank of every set that extends the prefix. */
#include <string.h>

#include "homology/ranking/ranker.h"
#include "host/memory.h"

typedef struct arc {
    uint32_t head, edge;
} arc;

/* A vertex on the path from the root. */
typedef struct frame {
    uint32_t vertex, edge; /* and the edge by which it was reached */
    uint32_t next;         /* arc */
    uint32_t low;          /* the earliest time that its subtree has an edge to */
} frame;

typedef struct scratch {
    uint32_t *times; /* of discovery: 0 before it, and GFE_NONE for a removed vertex */
    bool *cut;       /* for each edge, whether it is removed */
    frame *path;
} scratch;

typedef struct graph {
    size_t vertices;
    bool of_edges;    /* rather than of vertices, the ranking */
    uint32_t *starts; /* of each vertex's arcs */
    arc *arcs;
    int32_t components;
    unsigned threads;
    scratch *scratches;
} graph;

static inline void credit(const gfe_set_run *run, uint32_t simplex, int32_t change) {
    if (simplex >= run->first && simplex < run->end)
        run->ranks[simplex - run->first] += change;
}

/* Credits a vertex with the subtrees that only it holds on, and an edge if it is a bridge. */
static void search_from(const graph *g, const scratch *s, const gfe_set_run *run, uint32_t root) {
    uint32_t *times = s->times;
    uint32_t time = times[root] = 1;
    size_t depth = 0;
    frame top = {root, GFE_NONE, g->starts[root], time};
    if (!g->of_edges)
        credit(run, root, -1); /* no part of its component lies above it */
    for (;;) {
        while (top.next < g->starts[top.vertex + 1]) {
            const arc a = g->arcs[top.next++];
            if (a.edge == top.edge || s->cut[a.edge])
                continue;
            if (times[a.head]) {
                top.low = times[a.head] < top.low ? times[a.head] : top.low;
                continue;
            }
            s->path[depth++] = top;
            times[a.head] = ++time;
            top = (frame){a.head, a.edge, g->starts[a.head], time};
        }
        if (!depth)
            return;
        const frame child = top;
        top = s->path[--depth];
        top.low = child.low < top.low ? child.low : top.low;
        if (child.low >= times[top.vertex] + g->of_edges)
            credit(run, g->of_edges ? child.edge : top.vertex, 1);
    }
}

static int32_t search(const graph *g, const scratch *s, const gfe_set_run *run) {
    int32_t components = 0;
    memset(s->times, 0, g->vertices * sizeof *s->times);
    for (size_t i = 0; i < run->prefix_size; i++)
        if (g->of_edges)
            s->cut[run->prefix[i]] = true;
        else
            s->times[run->prefix[i]] = GFE_NONE;
    for (uint32_t root = 0; root < g->vertices; root++)
        if (!s->times[root]) {
            search_from(g, s, run, root);
            components++;
        }
    for (size_t i = 0; g->of_edges && i < run->prefix_size; i++)
        s->cut[run->prefix[i]] = false;
    return components;
}

static gfe_status rank_run(void *state, unsigned thread, const gfe_set_run *run) {
    const graph *g = state;
    const int32_t change = search(g, &g->scratches[thread], run) - g->components;
    for (size_t i = 0; i < run->end - run->first; i++)
        run->ranks[i] += change;
    return GFE_OK;
}

static void free_graph(void *state) {
    graph *g = state;
    for (unsigned i = 0; g->scratches && i < g->threads; i++) {
        gfe_free(g->scratches[i].times);
        gfe_free(g->scratches[i].cut);
        gfe_free(g->scratches[i].path);
    }
    gfe_free(g->scratches);
    gfe_free(g->starts);
    gfe_free(g->arcs);
    gfe_free(g);
}

static gfe_status list_arcs(gfe_context *ctx, graph *g, const uint32_t *ends, size_t edges) {
    GFE_CHECK(GFE_NEW_ZEROED(ctx, g->starts, g->vertices + 1));
    GFE_CHECK(GFE_NEW(ctx, g->arcs, 2 * edges));
    for (size_t i = 0; i < 2 * edges; i++)
        g->starts[ends[i]]++;
    for (size_t v = 0; v < g->vertices; v++)
        g->starts[v + 1] += g->starts[v];
    for (size_t i = 2 * edges; i-- > 0;)
        g->arcs[--g->starts[ends[i]]] = (arc){ends[i ^ 1], (uint32_t)(i / 2)};
    return GFE_OK;
}

gfe_status gfe_rank_by_components(gfe_context *ctx, gfe_ranker *ranker, const gfe_faces *faces,
                                  size_t simplex_dim, unsigned threads) {
    graph *g = NULL;
    const size_t edges = faces->counts[1];
    GFE_CHECK(GFE_NEW_ZEROED(ctx, g, 1));
    *ranker = (gfe_ranker){g, SIZE_MAX, faces->counts[0] + 2 * edges, rank_run, free_graph};
    *g = (graph){.vertices = faces->counts[0], .of_edges = simplex_dim == 1, .threads = threads};
    GFE_CHECK(list_arcs(ctx, g, faces->boundaries[1], edges));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, g->scratches, threads));
    for (unsigned i = 0; i < threads; i++) {
        GFE_CHECK(GFE_NEW(ctx, g->scratches[i].times, g->vertices));
        GFE_CHECK(GFE_NEW_ZEROED(ctx, g->scratches[i].cut, edges));
        GFE_CHECK(GFE_NEW(ctx, g->scratches[i].path, g->vertices));
    }
    g->components = search(g, g->scratches, &(gfe_set_run){0});
    return GFE_OK;
}
