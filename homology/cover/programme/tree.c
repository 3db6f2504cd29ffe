/* Vertices are eliminated by least fill. A large edge, such as a zone, would be a clique that
 * ruins the order; it is left out, and later strung along a depth-first walk of the tree. */
#include "homology/cover/programme/tree.h"

#include "host/io/intern.h"

enum {
    MOST_DEGREE = 40,     /* beyond it the order no longer matters: there are too many states */
    MOST_PROBES = 1 << 22 /* for pairs of neighbours, and 256 more for each vertex */
};

typedef struct node {
    uint32_t *neighbours; /* may still list eliminated vertices */
    uint32_t listed, degree;
} node;

typedef struct graph {
    gfe_context *ctx;
    size_t size;
    node *nodes;
    gfe_interner pairs;
    uint64_t *tournament; /* each entry is the least score below it; the vertex is its low half */
    uint32_t *position;   /* in the order; GFE_NONE until the vertex is eliminated */
    size_t probes;
} graph;

static uint64_t pair_of(uint32_t a, uint32_t b) {
    return a < b ? (uint64_t)a << 32 | b : (uint64_t)b << 32 | a;
}

static gfe_status add_neighbour(const graph *g, node *to, uint32_t neighbour) {
    GFE_CHECK(GFE_RESERVE(g->ctx, to->neighbours, to->listed + 1));
    to->neighbours[to->listed++] = neighbour;
    to->degree++;
    return GFE_OK;
}

static gfe_status add_clique(graph *g, gfe_set clique) {
    for (size_t i = 0; i < clique.size; i++)
        for (size_t j = 0; j < i; j++) {
            const uint64_t pair = pair_of(clique.items[i], clique.items[j]);
            const size_t known = g->pairs.count;
            uint32_t number = 0;
            GFE_CHECK(gfe_intern(g->ctx, &g->pairs, &number, &pair, sizeof pair));
            if (number < known)
                continue;
            GFE_CHECK(add_neighbour(g, g->nodes + clique.items[i], clique.items[j]));
            GFE_CHECK(add_neighbour(g, g->nodes + clique.items[j], clique.items[i]));
        }
    return GFE_OK;
}

static gfe_set neighbours_of(const graph *g, uint32_t vertex) {
    node *own = g->nodes + vertex;
    uint32_t kept = 0;
    for (size_t i = 0; i < own->listed; i++)
        if (g->position[own->neighbours[i]] == GFE_NONE)
            own->neighbours[kept++] = own->neighbours[i];
    own->listed = kept;
    return (gfe_set){own->neighbours, kept};
}

static void rescore(graph *g, uint32_t vertex) {
    uint64_t score = UINT64_MAX;
    if (g->position[vertex] == GFE_NONE && g->nodes[vertex].degree <= MOST_DEGREE) {
        const gfe_set around = neighbours_of(g, vertex);
        uint64_t fill = 0;
        for (size_t i = 0; i < around.size; i++)
            for (size_t j = 0; j < i; j++, g->probes++) {
                const uint64_t pair = pair_of(around.items[i], around.items[j]);
                fill += gfe_interner_find(&g->pairs, &pair, sizeof pair) == GFE_NONE;
            }
        score = fill << 40 | around.size << 32 | vertex;
    }
    size_t at = g->size + vertex;
    for (g->tournament[at] = score; at > 1; at /= 2)
        g->tournament[at / 2] = gfe_min(g->tournament[at], g->tournament[at ^ 1]);
}

static gfe_status eliminate_all(graph *g) {
    uint32_t next = 0;
    for (uint32_t v = 0; v < g->size; v++)
        rescore(g, v);
    while (g->tournament[1] != UINT64_MAX && g->probes < MOST_PROBES + 256 * g->size) {
        const uint32_t vertex = (uint32_t)g->tournament[1];
        const gfe_set around = neighbours_of(g, vertex);
        GFE_CHECK(gfe_poll(g->ctx));
        GFE_CHECK(add_clique(g, around));
        g->position[vertex] = next++;
        rescore(g, vertex);
        for (size_t i = 0; i < around.size; i++) {
            g->nodes[around.items[i]].degree--;
            rescore(g, around.items[i]);
        }
    }
    for (size_t v = 0; v < g->size; v++)
        if (g->position[v] == GFE_NONE)
            g->position[v] = next++;
    return GFE_OK;
}

static gfe_status order_by_fill(gfe_context *ctx, uint32_t *position, const gfe_sets *edges,
                                size_t vertices, size_t clique) {
    gfe_status status = GFE_OK;
    graph g = {.ctx = ctx, .size = vertices, .position = position};
    GFE_TRY(GFE_NEW_ZEROED(ctx, g.nodes, vertices));
    GFE_TRY(GFE_NEW(ctx, g.tournament, 2 * vertices + 2));
    for (size_t i = 0; i < 2 * vertices + 2; i++)
        g.tournament[i] = UINT64_MAX;
    for (size_t v = 0; v < vertices; v++)
        position[v] = GFE_NONE;
    for (size_t e = 0; e < edges->count; e++)
        if (gfe_set_at(edges, e).size <= clique)
            GFE_TRY(add_clique(&g, gfe_set_at(edges, e)));
    GFE_TRY(eliminate_all(&g));
done:
    for (size_t v = 0; g.nodes && v < vertices; v++)
        gfe_free(g.nodes[v].neighbours);
    gfe_free(g.nodes);
    gfe_free(g.tournament);
    gfe_interner_clear(&g.pairs);
    return status;
}

/* Liu's algorithm, with path compression through `ancestor`. */
static gfe_status find_parents(gfe_context *ctx, gfe_cover_tree *tree, const gfe_sets *edges,
                               const uint32_t *position, size_t clique) {
    gfe_status status = GFE_OK;
    gfe_sets stars = {0};
    uint32_t *ancestor = NULL;
    size_t *next = NULL; /* each edge's first node that has not been reached */
    gfe_sets_clear(&tree->edges);
    for (size_t e = 0; e < edges->count; e++)
        if (gfe_set_at(edges, e).size <= clique)
            GFE_TRY(gfe_sets_add_image(ctx, &tree->edges, gfe_set_at(edges, e), position));
    GFE_TRY(gfe_sets_transpose(ctx, &stars, &tree->edges, tree->size));
    GFE_TRY(GFE_NEW(ctx, ancestor, tree->size));
    GFE_TRY(GFE_NEW_ZEROED(ctx, next, tree->edges.count));
    for (uint32_t v = 0; v < tree->size; v++) {
        tree->parent[v] = ancestor[v] = (uint32_t)tree->size;
        for (size_t at = stars.offsets[v]; at < stars.offsets[v + 1]; at++) {
            const size_t index = next[stars.items[at]]++;
            uint32_t below = index ? gfe_set_at(&tree->edges, stars.items[at]).items[index - 1] : v;
            while (below < v) {
                const uint32_t above = ancestor[below];
                ancestor[below] = v;
                if (above == tree->size)
                    tree->parent[below] = v;
                below = above;
            }
        }
    }
done:
    gfe_sets_clear(&stars);
    gfe_free(ancestor);
    gfe_free(next);
    return status;
}

typedef struct subtree {
    uint32_t size, largest_child;
    uint32_t next; /* the end of the numbers that are left for its other children */
    uint32_t first;
} subtree;

/* Renumbers in postorder, largest child first. A walk down then enters the largest child last, so
 * at most log n nodes are waiting for it to come back. */
static gfe_status walk_depth_first(gfe_context *ctx, uint32_t *position,
                                   const gfe_cover_tree *tree) {
    subtree *all = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, all, tree->size + 1));
    for (uint32_t v = 0; v < tree->size; v++) {
        subtree *parent = all + tree->parent[v];
        all[v].size++;
        if (!parent->size || all[v].size > all[parent->largest_child].size)
            parent->largest_child = v;
        parent->size += all[v].size;
    }
    all[tree->size].next = (uint32_t)tree->size;
    for (size_t v = tree->size; v-- > 0;) {
        subtree *parent = all + tree->parent[v];
        if (parent->largest_child != v)
            parent->next -= all[v].size;
        all[v].first = parent->largest_child == v ? parent->first : parent->next;
        all[v].next = all[v].first + all[v].size - 1;
    }
    for (size_t v = 0; v < tree->size; v++)
        position[v] = all[position[v]].first + all[position[v]].size - 1;
    gfe_free(all);
    return GFE_OK;
}

gfe_status gfe_cover_tree_init(gfe_context *ctx, gfe_cover_tree *tree, const gfe_sets *edges,
                               size_t vertices, size_t clique) {
    gfe_status status = GFE_OK;
    uint32_t *position = NULL;
    gfe_sets parents = {0};
    *tree = (gfe_cover_tree){.size = vertices};
    GFE_TRY(GFE_NEW(ctx, position, vertices));
    GFE_TRY(GFE_NEW(ctx, tree->vertex, vertices));
    GFE_TRY(GFE_NEW(ctx, tree->parent, vertices));
    GFE_TRY(order_by_fill(ctx, position, edges, vertices, clique));
    GFE_TRY(find_parents(ctx, tree, edges, position, clique));
    GFE_TRY(walk_depth_first(ctx, position, tree));
    GFE_TRY(find_parents(ctx, tree, edges, position, SIZE_MAX));
    for (uint32_t v = 0; v < vertices; v++) {
        tree->vertex[position[v]] = v;
        GFE_TRY(gfe_sets_add(ctx, &parents, (gfe_set){tree->parent + v, 1}));
    }
    GFE_TRY(gfe_sets_transpose(ctx, &tree->children, &parents, vertices + 1));
done:
    gfe_free(position);
    gfe_sets_clear(&parents);
    return status;
}

void gfe_cover_tree_clear(gfe_cover_tree *tree) {
    gfe_free(tree->vertex);
    gfe_free(tree->parent);
    gfe_sets_clear(&tree->children);
    gfe_sets_clear(&tree->edges);
}
