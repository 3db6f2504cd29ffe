/* Covers of a network. The programme gives the minimum, the counts, the list and the ranks. Where
 * the network is too wide for it, a search still finds the minimum and the ranks. */
#include <stdlib.h>

#include "homology/cover/model.h"
#include "homology/cover/programme/programme.h"

struct gfe_covers {
    size_t vertices, minimum, observed;
    char *minimum_count, *minimal_count;
    bool *taken;
    int8_t *ranks;
    gfe_sets list, generators; /* empty unless they were asked for */
};

typedef struct task {
    gfe_context *ctx;
    gfe_cover_options options;
    gfe_cover_model model;
    gfe_cover_tree tree;
    gfe_covers *result;
    bool *used; /* the vertices that are known to lie in a minimum cover */
} task;

/* strtod errs only past 2^53, where no list fits in memory. */
static gfe_status check_list(const task *t, const char *count, const char *kind) {
    if (count && strtod(count, NULL) > (double)t->options.limit)
        return GFE_FAIL(t->ctx, GFE_ERROR_LIMIT,
                        "a list has a limit of %zu, but the number of %s covers is %s",
                        t->options.limit, kind, count);
    return GFE_OK;
}

static gfe_status read_minimum(const task *t, gfe_programme *programme) {
    gfe_covers *result = t->result;
    GFE_CHECK(gfe_programme_optimise(t->ctx, programme, NULL));
    GFE_CHECK(gfe_programme_count(t->ctx, &result->minimum_count, programme));
    if (t->options.list)
        GFE_CHECK(check_list(t, result->minimum_count, "minimum"));
    GFE_CHECK(gfe_programme_list(t->ctx, &result->list, programme, t->options.list ? SIZE_MAX : 1));
    for (size_t i = 0; i < result->list.offsets[1]; i++)
        result->taken[result->list.items[i]] = true;
    if (!t->options.list)
        gfe_sets_clear(&result->list);
    GFE_CHECK(gfe_sets_sort(t->ctx, &result->list));
    return t->options.ranks ? gfe_programme_support(t->ctx, t->used, programme) : GFE_OK;
}

static gfe_status count_covers(task *t) {
    gfe_status status = GFE_OK;
    const gfe_cover_model *model = &t->model;
    gfe_programme programme = {0};
    GFE_TRY(gfe_cover_tree_init(t->ctx, &t->tree, &model->graph.edges, model->graph.vertices,
                                model->effort.clique));
    GFE_TRY(gfe_programme_init(t->ctx, &programme, &t->tree, 2, model->effort.states));
    if (!programme.stages)
        goto done;
    GFE_TRY(read_minimum(t, &programme));
    gfe_programme_clear(&programme);
    GFE_TRY(gfe_programme_init(t->ctx, &programme, &t->tree, 3, model->effort.states));
    if (programme.stages)
        GFE_TRY(gfe_programme_count(t->ctx, &t->result->minimal_count, &programme));
    else
        GFE_TRY(gfe_count_minimal_loosely(t->ctx, &t->result->minimal_count, &model->graph.edges,
                                          &model->zones, model->graph.vertices,
                                          model->effort.clique, model->effort.states));
done:
    gfe_programme_clear(&programme);
    return status;
}

static size_t count_taken(const bool *taken, size_t vertices) {
    size_t count = 0;
    for (size_t v = 0; v < vertices; v++)
        count += taken[v];
    return count;
}

/* Requires each vertex in turn, unless an earlier minimum cover had it. */
static gfe_status search_support(task *t) {
    gfe_status status = GFE_OK;
    gfe_hypergraph *graph = &t->model.graph;
    bool *taken = NULL;
    GFE_CHECK(GFE_NEW(t->ctx, taken, graph->vertices));
    for (uint32_t v = 0; v < graph->vertices; v++) {
        t->used[v] |= t->result->taken[v];
        if (t->used[v] || t->model.allowed[v] == GFE_NONE)
            continue;
        GFE_TRY(gfe_sets_add(t->ctx, &graph->edges, (gfe_set){&v, 1}));
        GFE_TRY(gfe_least_cover(t->ctx, taken, graph, t->model.effort));
        graph->edges.count--;
        if (count_taken(taken, graph->vertices) == t->result->minimum)
            for (size_t u = 0; u < graph->vertices; u++)
                t->used[u] |= taken[u];
    }
done:
    gfe_free(taken);
    return status;
}

/* Adding a vertex to a minimum cover gives a cover, so a rank is 0 or 1. */
static gfe_status find_ranks(task *t) {
    gfe_covers *result = t->result;
    if (!result->minimum_count)
        GFE_CHECK(search_support(t));
    GFE_CHECK(GFE_NEW(t->ctx, result->ranks, result->vertices));
    for (size_t v = 0; v < result->vertices; v++)
        result->ranks[v] = (int8_t)(t->model.allowed[v] == GFE_NONE ? -1 : !t->used[v]);
    return GFE_OK;
}

/* The cover meets every edge, and the search finds none that is smaller. */
static gfe_status verify_cover(const task *t) {
    const gfe_hypergraph *graph = &t->model.graph;
    bool *taken = NULL;
    GFE_CHECK(GFE_NEW(t->ctx, taken, graph->vertices));
    const gfe_status status = gfe_least_cover(t->ctx, taken, graph, t->model.effort);
    bool holds = status == GFE_OK && count_taken(taken, graph->vertices) == t->result->minimum;
    gfe_free(taken);
    GFE_CHECK(status);
    for (size_t e = 0; holds && e < graph->edges.count; e++) {
        const gfe_set edge = gfe_set_at(&graph->edges, e);
        holds = false;
        for (size_t i = 0; i < edge.size; i++)
            holds = holds || t->result->taken[edge.items[i]];
    }
    return holds ? GFE_OK : GFE_FAIL(t->ctx, GFE_ERROR_DEVICE, "the cover failed its check");
}

static gfe_status find_covers(task *t, const gfe_complex *network) {
    gfe_covers *result = t->result;
    const gfe_cover_model *model = &t->model;
    result->vertices = network->vertex_count;
    GFE_CHECK(GFE_NEW_ZEROED(t->ctx, result->taken, result->vertices));
    GFE_CHECK(GFE_NEW_ZEROED(t->ctx, t->used, result->vertices));
    if (!t->options.skip_counts || t->options.list)
        GFE_CHECK(count_covers(t));
    if (t->options.list && !result->minimum_count)
        return GFE_FAIL(t->ctx, GFE_ERROR_LIMIT,
                        "the network is too wide to count or list its minimum covers");
    if (t->options.generators) {
        GFE_CHECK(check_list(t, result->minimal_count, "minimal"));
        GFE_CHECK(gfe_minimal_transversals(t->ctx, &result->generators, &model->graph.edges,
                                           result->vertices, false, t->options.limit));
    }
    if (t->options.outage.count)
        GFE_CHECK(gfe_robust_cover(t->ctx, result->taken, &result->observed, model, network,
                                   t->options.outage));
    else if (!result->minimum_count)
        GFE_CHECK(gfe_least_cover(t->ctx, result->taken, &model->graph, model->effort));
    result->minimum = count_taken(result->taken, result->vertices);
    if (t->ctx->verify)
        GFE_CHECK(verify_cover(t));
    return t->options.ranks ? find_ranks(t) : GFE_OK;
}

gfe_status gfe_cover(gfe_context *ctx, gfe_covers **covers, const gfe_complex *network,
                     const gfe_cover_options *options) {
    gfe_status status = GFE_OK;
    task t = {.ctx = ctx};
    *covers = NULL;
    GFE_CHECK(gfe_copy_options(ctx, &t.options, sizeof t.options, options));
    if (!t.options.limit)
        t.options.limit = GFE_DEFAULT_LIST_LIMIT;
    GFE_TRY(GFE_NEW_ZEROED(ctx, t.result, 1));
    GFE_TRY(gfe_cover_model_init(ctx, &t.model, network, &t.options));
    GFE_TRY(find_covers(&t, network));
    *covers = t.result;
    t.result = NULL;
done:
    gfe_covers_free(t.result);
    gfe_cover_tree_clear(&t.tree);
    gfe_cover_model_clear(&t.model);
    gfe_free(t.used);
    return status;
}

void gfe_covers_free(gfe_covers *covers) {
    if (!covers)
        return;
    gfe_free(covers->minimum_count);
    gfe_free(covers->minimal_count);
    gfe_free(covers->taken);
    gfe_free(covers->ranks);
    gfe_sets_clear(&covers->list);
    gfe_sets_clear(&covers->generators);
    gfe_free(covers);
}

size_t gfe_covers_minimum(const gfe_covers *covers) {
    return covers->minimum;
}

const char *gfe_covers_minimum_count(const gfe_covers *covers) {
    return covers->minimum_count;
}

const char *gfe_covers_minimal_count(const gfe_covers *covers) {
    return covers->minimal_count;
}

bool gfe_covers_has_unit(const gfe_covers *covers, size_t vertex) {
    return vertex < covers->vertices && covers->taken[vertex];
}

size_t gfe_covers_observed(const gfe_covers *covers) {
    return covers->observed;
}

int gfe_covers_rank(const gfe_covers *covers, size_t vertex) {
    return covers->ranks && vertex < covers->vertices ? covers->ranks[vertex] : -1;
}

const gfe_sets *gfe_covers_list(const gfe_covers *covers) {
    return &covers->list;
}

const gfe_sets *gfe_covers_generators(const gfe_covers *covers) {
    return &covers->generators;
}
