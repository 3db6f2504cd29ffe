/* Rules that keep the least weight of a cover, and a lower bound on it. */
#include "homology/cover/minimum.h"

enum {
    MOST_ROUNDS = 64 /* a long chain loses only its ends in a round, and suits the programme */
};

typedef struct pass {
    gfe_cover_kernel *kernel;
    const uint32_t *weights;
    gfe_sets stars;
    uint32_t *image; /* what each vertex becomes */
    bool *touched;   /* its image is settled */
    bool *met;       /* for each edge */
    bool changed;
} pass;

/* Another vertex, which weighs no more, lies in all its edges. */
static bool is_dominated(const pass *p, uint32_t vertex) {
    const gfe_set star = gfe_set_at(&p->stars, vertex);
    const gfe_set edge = gfe_set_at(&p->kernel->edges, star.items[0]);
    for (size_t i = 0; i < edge.size; i++, p->kernel->steps++) {
        const uint32_t other = edge.items[i];
        if (other != vertex && !p->touched[other] && p->weights[other] <= p->weights[vertex] &&
            gfe_set_includes(gfe_set_at(&p->stars, other), star))
            return true;
    }
    return false;
}

/* A vertex whose only edges are {middle, a} and {middle, b}, all of one weight: some least cover
 * has either it alone, or a and b. So a and b become one vertex. */
static void try_fold(pass *p, uint32_t middle) {
    const gfe_set star = gfe_set_at(&p->stars, middle);
    uint32_t ends[2];
    if (star.size != 2 || p->touched[middle])
        return;
    for (size_t i = 0; i < 2; i++) {
        const gfe_set edge = gfe_set_at(&p->kernel->edges, star.items[i]);
        if (edge.size != 2)
            return;
        ends[i] = edge.items[edge.items[0] == middle];
        if (p->touched[ends[i]] || p->weights[ends[i]] != p->weights[middle])
            return;
    }
    p->kernel->folds[p->kernel->fold_count++] = (gfe_fold){middle, ends[0], ends[1]};
    p->kernel->weight += p->weights[middle];
    p->image[ends[1]] = ends[0];
    p->touched[middle] = p->touched[ends[0]] = p->touched[ends[1]] = true;
    p->met[star.items[0]] = p->met[star.items[1]] = p->changed = true;
}

/* No edge includes another, so a vertex that is an edge lies in no other. */
static void apply_rules(pass *p, bool *taken) {
    const gfe_sets *edges = &p->kernel->edges;
    for (uint32_t v = 0; v < p->stars.count; v++) {
        p->touched[v] = gfe_set_at(&p->stars, v).size == 0;
        p->image[v] = v;
    }
    for (size_t e = 0; e < edges->count; e++) {
        const gfe_set edge = gfe_set_at(edges, e);
        p->met[e] = edge.size == 1;
        if (p->met[e]) {
            taken[edge.items[0]] = p->touched[edge.items[0]] = true;
            p->kernel->weight += p->weights[edge.items[0]];
        }
    }
    for (uint32_t v = 0; v < p->stars.count; v++)
        if (!p->touched[v] && is_dominated(p, v)) {
            p->image[v] = GFE_NONE;
            p->touched[v] = p->changed = true;
        }
    for (uint32_t v = 0; v < p->stars.count; v++)
        try_fold(p, v);
}

gfe_status gfe_cover_reduce(gfe_context *ctx, gfe_cover_kernel *kernel, bool *taken,
                            size_t vertices, const uint32_t *weights) {
    gfe_status status = GFE_OK;
    pass p = {.kernel = kernel, .weights = weights, .changed = true};
    gfe_sets next = {0};
    GFE_TRY(GFE_NEW(ctx, kernel->folds, vertices / 2));
    GFE_TRY(GFE_NEW(ctx, p.image, vertices));
    GFE_TRY(GFE_NEW(ctx, p.touched, vertices));
    GFE_TRY(GFE_NEW(ctx, p.met, kernel->edges.count));
    for (size_t round = 0; p.changed && round < MOST_ROUNDS; round++) {
        kernel->steps += vertices + gfe_sets_total(&kernel->edges);
        p.changed = false;
        gfe_sets_clear(&p.stars);
        GFE_TRY(gfe_sets_minimise(ctx, &kernel->edges));
        GFE_TRY(gfe_sets_transpose(ctx, &p.stars, &kernel->edges, vertices));
        apply_rules(&p, taken);
        for (size_t e = 0; e < kernel->edges.count; e++)
            if (!p.met[e])
                GFE_TRY(gfe_sets_add_image(ctx, &next, gfe_set_at(&kernel->edges, e), p.image));
        gfe_sets_replace(&kernel->edges, &next);
    }
done:
    gfe_sets_clear(&next);
    gfe_sets_clear(&p.stars);
    gfe_free(p.image);
    gfe_free(p.touched);
    gfe_free(p.met);
    return status;
}

void gfe_cover_lift(bool *taken, const gfe_cover_kernel *kernel) {
    for (size_t i = kernel->fold_count; i-- > 0;) {
        const gfe_fold fold = kernel->folds[i];
        taken[fold.merged] = taken[fold.kept];
        taken[fold.middle] = !taken[fold.kept];
    }
}

typedef struct packing {
    const gfe_hypergraph *graph;
    gfe_sets stars;
    bool *used;
    uint32_t *seed;  /* of the last clique that reached the vertex */
    uint32_t *links; /* to that clique */
} packing;

static uint32_t partner(const packing *p, uint32_t vertex, size_t at) {
    const gfe_set edge = gfe_set_at(&p->graph->edges, p->stars.items[at]);
    return edge.size == 2 ? edge.items[edge.items[0] == vertex] : GFE_NONE;
}

/* Counts a link from the clique's member number `index` once, even over parallel edges. */
static void join_clique(const packing *p, uint32_t seed, uint32_t member, uint32_t index) {
    for (size_t at = p->stars.offsets[member]; at < p->stars.offsets[member + 1]; at++) {
        const uint32_t other = partner(p, member, at);
        if (other == GFE_NONE || (index && (p->seed[other] != seed || p->links[other] != index)))
            continue;
        p->seed[other] = seed;
        p->links[other] = index + 1;
    }
}

/* A cover leaves out at most one vertex of a clique. */
static uint64_t pack_clique(const packing *p, uint32_t seed) {
    uint64_t sum = p->graph->weights[seed];
    uint64_t heaviest = sum;
    uint32_t size = 0;
    join_clique(p, seed, seed, size++);
    for (size_t at = p->stars.offsets[seed]; at < p->stars.offsets[seed + 1]; at++) {
        const uint32_t other = partner(p, seed, at);
        if (other == GFE_NONE || p->used[other] || p->links[other] != size)
            continue;
        p->used[seed] = p->used[other] = true;
        sum += p->graph->weights[other];
        heaviest = gfe_max(heaviest, p->graph->weights[other]);
        join_clique(p, seed, other, size++);
    }
    return sum - heaviest;
}

static uint64_t pack_edge(const packing *p, gfe_set edge) {
    uint64_t lightest = UINT32_MAX;
    for (size_t i = 0; i < edge.size; i++) {
        if (p->used[edge.items[i]])
            return 0;
        lightest = gfe_min(lightest, p->graph->weights[edge.items[i]]);
    }
    for (size_t i = 0; i < edge.size; i++)
        p->used[edge.items[i]] = true;
    return lightest;
}

/* Packs disjoint cliques and edges greedily. */
gfe_status gfe_cover_bound(gfe_context *ctx, uint64_t *bound, const gfe_hypergraph *graph) {
    gfe_status status = GFE_OK;
    packing p = {.graph = graph};
    *bound = 0;
    GFE_TRY(gfe_sets_transpose(ctx, &p.stars, &graph->edges, graph->vertices));
    GFE_TRY(GFE_NEW_ZEROED(ctx, p.used, graph->vertices));
    GFE_TRY(GFE_NEW_ZEROED(ctx, p.seed, graph->vertices));
    GFE_TRY(GFE_NEW_ZEROED(ctx, p.links, graph->vertices));
    for (uint32_t v = 0; v < graph->vertices; v++)
        if (!p.used[v])
            *bound += pack_clique(&p, v);
    for (size_t e = 0; e < graph->edges.count; e++)
        *bound += pack_edge(&p, gfe_set_at(&graph->edges, e));
done:
    gfe_sets_clear(&p.stars);
    gfe_free(p.used);
    gfe_free(p.seed);
    gfe_free(p.links);
    return status;
}
