/* Reduce, split into components, and give each to the programme or else to branch and bound. */
#include "homology/cover/minimum.h"

#include "homology/cover/programme/programme.h"

enum {
    DEEPEST = 1000 /* of the branching, which recurses */
};

typedef struct solver {
    gfe_context *ctx;
    gfe_cover_effort effort;
    size_t depth;
    size_t core; /* the size of the component that was too wide */
} solver;

typedef struct component {
    gfe_hypergraph graph;
    uint64_t bound;
    bool *taken;
} component;

typedef struct partition {
    size_t count;
    component *parts;
    uint32_t *part, *local; /* each vertex's component or GFE_NONE, and its number there */
} partition;

static uint32_t find_root(uint32_t *links, uint32_t vertex) {
    while (links[vertex] != vertex)
        vertex = links[vertex] = links[links[vertex]];
    return vertex;
}

/* Roots are the least vertices of their components, so they are numbered first. */
static void number_parts(partition *all, const gfe_sets *edges, size_t vertices) {
    uint32_t *links = all->local;
    for (uint32_t v = 0; v < vertices; v++) {
        links[v] = v;
        all->part[v] = GFE_NONE;
    }
    for (size_t e = 0; e < edges->count; e++)
        for (size_t at = edges->offsets[e]; at < edges->offsets[e + 1]; at++) {
            const uint32_t a = find_root(links, edges->items[edges->offsets[e]]);
            const uint32_t b = find_root(links, edges->items[at]);
            links[gfe_max(a, b)] = (uint32_t)gfe_min(a, b);
            all->part[edges->items[at]] = 0;
        }
    for (size_t v = 0; v < vertices; v++)
        if (all->part[v] != GFE_NONE)
            all->part[v] = links[v] == v ? (uint32_t)all->count++ : all->part[links[v]];
}

static gfe_status split(gfe_context *ctx, partition *all, const gfe_sets *edges,
                        const gfe_hypergraph *whole) {
    GFE_CHECK(GFE_NEW(ctx, all->part, whole->vertices));
    GFE_CHECK(GFE_NEW(ctx, all->local, whole->vertices));
    number_parts(all, edges, whole->vertices);
    GFE_CHECK(GFE_NEW_ZEROED(ctx, all->parts, all->count));
    for (size_t v = 0; v < whole->vertices; v++) {
        if (all->part[v] == GFE_NONE)
            continue;
        gfe_hypergraph *graph = &all->parts[all->part[v]].graph;
        GFE_CHECK(GFE_RESERVE(ctx, graph->weights, graph->vertices + 1));
        all->local[v] = (uint32_t)graph->vertices;
        graph->weights[graph->vertices++] = whole->weights[v];
    }
    for (size_t e = 0; e < edges->count; e++) {
        const gfe_set edge = gfe_set_at(edges, e);
        GFE_CHECK(gfe_sets_add_image(ctx, &all->parts[all->part[edge.items[0]]].graph.edges, edge,
                                     all->local));
    }
    for (size_t i = 0; i < all->count; i++) {
        GFE_CHECK(GFE_NEW_ZEROED(ctx, all->parts[i].taken, all->parts[i].graph.vertices));
        GFE_CHECK(gfe_cover_bound(ctx, &all->parts[i].bound, &all->parts[i].graph));
    }
    return GFE_OK;
}

static void partition_clear(partition *all) {
    for (size_t i = 0; all->parts && i < all->count; i++) {
        gfe_sets_clear(&all->parts[i].graph.edges);
        gfe_free(all->parts[i].graph.weights);
        gfe_free(all->parts[i].taken);
    }
    gfe_free(all->parts);
    gfe_free(all->part);
    gfe_free(all->local);
}

/* Leaves `weight` alone if the component is too wide. */
static gfe_status try_programme(const solver *s, uint64_t *weight, const component *part) {
    gfe_status status = GFE_OK;
    gfe_cover_tree tree = {0};
    gfe_programme programme = {0};
    gfe_sets covers = {0};
    GFE_TRY(gfe_cover_tree_init(s->ctx, &tree, &part->graph.edges, part->graph.vertices,
                                s->effort.clique));
    GFE_TRY(gfe_programme_init(s->ctx, &programme, &tree, 2, s->effort.states));
    if (!programme.stages)
        goto done;
    GFE_TRY(gfe_programme_optimise(s->ctx, &programme, part->graph.weights));
    GFE_TRY(gfe_programme_list(s->ctx, &covers, &programme, 1));
    *weight = 0;
    for (size_t i = 0; i < gfe_sets_total(&covers); i++) {
        part->taken[covers.items[i]] = true;
        *weight += part->graph.weights[covers.items[i]];
    }
done:
    gfe_sets_clear(&covers);
    gfe_programme_clear(&programme);
    gfe_cover_tree_clear(&tree);
    return status;
}

static gfe_status improve(solver *s, uint64_t *best, bool *taken, const gfe_hypergraph *graph,
                          uint32_t vertex, bool is_taken);

static gfe_status branch(solver *s, uint64_t *best, const component *part) {
    const gfe_sets *edges = &part->graph.edges;
    size_t *degrees = NULL;
    uint32_t vertex = 0;
    GFE_CHECK(GFE_NEW_ZEROED(s->ctx, degrees, part->graph.vertices));
    for (size_t at = 0; at < gfe_sets_total(edges); at++)
        if (++degrees[edges->items[at]] > degrees[vertex])
            vertex = edges->items[at];
    gfe_free(degrees);
    s->depth++;
    GFE_CHECK(improve(s, best, part->taken, &part->graph, vertex, true));
    if (*best > part->bound)
        GFE_CHECK(improve(s, best, part->taken, &part->graph, vertex, false));
    s->depth--;
    return GFE_OK;
}

/* Adds the components' least weights to `weight`, but stops once it must reach `best`. */
static gfe_status solve_parts(solver *s, uint64_t *weight, const partition *all, uint64_t best) {
    for (size_t i = 0; i < all->count; i++)
        *weight += all->parts[i].bound;
    for (size_t i = 0; i < all->count && *weight < best; i++) {
        const component *part = all->parts + i;
        *weight -= part->bound;
        const uint64_t room = best - *weight;
        uint64_t own = room;
        if (s->depth == 0) {
            s->core = part->graph.vertices;
            GFE_CHECK(try_programme(s, &own, part));
        }
        if (own == room)
            GFE_CHECK(branch(s, &own, part));
        *weight += own;
    }
    return GFE_OK;
}

/* The edges once the vertex, unless it is GFE_NONE, is decided. */
static gfe_status decide(gfe_context *ctx, gfe_sets *edges, bool *possible,
                         const gfe_hypergraph *graph, uint32_t vertex, bool is_taken) {
    gfe_status status = GFE_OK;
    uint32_t *image = NULL;
    GFE_CHECK(GFE_NEW(ctx, image, graph->vertices));
    for (uint32_t v = 0; v < graph->vertices; v++)
        image[v] = v == vertex && !is_taken ? GFE_NONE : v;
    for (size_t e = 0; e < graph->edges.count; e++) {
        GFE_TRY(gfe_sets_add_image(ctx, edges, gfe_set_at(&graph->edges, e), image));
        *possible = *possible && gfe_set_at(edges, e).size > 0;
    }
    if (is_taken)
        GFE_TRY(gfe_sets_add(ctx, edges, (gfe_set){&vertex, 1}));
done:
    gfe_free(image);
    return status;
}

static gfe_status spend(solver *s, size_t steps) {
    if (s->depth == 0)
        return GFE_OK;
    if (steps > s->effort.steps || s->depth > DEEPEST)
        return GFE_FAIL(s->ctx, GFE_ERROR_LIMIT,
                        "the network is too wide: the reductions leave a core of %zu vertices, on "
                        "which the dynamic programme and then branch and bound reached the limit "
                        "of their effort",
                        s->core);
    s->effort.steps -= steps;
    return GFE_OK;
}

/* If a cover with the given decision weighs less than `best`, stores the least and its weight. */
static gfe_status improve(solver *s, uint64_t *best, bool *taken, const gfe_hypergraph *graph,
                          uint32_t vertex, bool is_taken) {
    gfe_status status = GFE_OK;
    gfe_cover_kernel kernel = {0};
    partition all = {0};
    bool *own = NULL;
    bool possible = true;
    GFE_TRY(GFE_NEW_ZEROED(s->ctx, own, graph->vertices));
    GFE_TRY(decide(s->ctx, &kernel.edges, &possible, graph, vertex, is_taken));
    if (!possible)
        goto done;
    GFE_TRY(gfe_cover_reduce(s->ctx, &kernel, own, graph->vertices, graph->weights));
    GFE_TRY(spend(s, kernel.steps));
    GFE_TRY(split(s->ctx, &all, &kernel.edges, graph));
    GFE_TRY(solve_parts(s, &kernel.weight, &all, *best));
    if (kernel.weight >= *best)
        goto done;
    for (size_t v = 0; v < graph->vertices; v++)
        taken[v] = all.part[v] == GFE_NONE ? own[v] : all.parts[all.part[v]].taken[all.local[v]];
    gfe_cover_lift(taken, &kernel);
    *best = kernel.weight;
done:
    partition_clear(&all);
    gfe_sets_clear(&kernel.edges);
    gfe_free(kernel.folds);
    gfe_free(own);
    return status;
}

gfe_status gfe_least_cover(gfe_context *ctx, bool *taken, const gfe_hypergraph *graph,
                           gfe_cover_effort effort) {
    solver s = {.ctx = ctx, .effort = effort};
    uint64_t best = UINT64_MAX;
    return improve(&s, &best, taken, graph, GFE_NONE, false);
}
