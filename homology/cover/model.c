#include "homology/cover/model.h"

#include <stdio.h>
#include <string.h>

enum {
    STATES = 1 << 21,
    STATES_PER_VERTEX = 64, /* more, so that size alone makes nothing too wide */
    STEPS = 1 << 24,
    SMALL_ZONE = 4,
    LARGEST_CLIQUE = 24
};

gfe_status gfe_neighbourhoods(gfe_context *ctx, gfe_sets *around, const gfe_complex *network,
                              const uint32_t *map) {
    gfe_status status = GFE_OK;
    const gfe_sets facets = {network->facet_count, network->offsets, network->vertices};
    gfe_sets stars = {0};
    uint32_t *members = NULL;
    uint32_t *seen = NULL; /* one more than the last vertex that it was next to */
    GFE_TRY(gfe_sets_transpose(ctx, &stars, &facets, network->vertex_count));
    GFE_TRY(GFE_NEW(ctx, members, network->vertex_count));
    GFE_TRY(GFE_NEW_ZEROED(ctx, seen, network->vertex_count));
    for (uint32_t v = 0; v < network->vertex_count; v++) {
        size_t count = 0;
        for (size_t at = stars.offsets[v]; at < stars.offsets[v + 1]; at++) {
            const gfe_set facet = gfe_set_at(&facets, stars.items[at]);
            for (size_t i = 0; i < facet.size; i++)
                if (seen[facet.items[i]] <= v) {
                    seen[facet.items[i]] = v + 1;
                    members[count++] = facet.items[i];
                }
        }
        GFE_TRY(gfe_poll(ctx));
        GFE_TRY(gfe_sets_add_image(ctx, around, (gfe_set){members, count}, map));
    }
done:
    gfe_sets_clear(&stars);
    gfe_free(members);
    gfe_free(seen);
    return status;
}

static const char *label_of(const gfe_complex *network, size_t vertex) {
    return network->labels + network->label_offsets[vertex];
}

static gfe_status check_vertices(gfe_context *ctx, const gfe_complex *network,
                                 gfe_vertex_list list) {
    for (size_t i = 0; i < list.count; i++)
        if (list.vertices[i] >= network->vertex_count)
            return GFE_FAIL(ctx, GFE_ERROR_INPUT, "there is no vertex number %u among %zu",
                            list.vertices[i], network->vertex_count);
    return GFE_OK;
}

static gfe_status check_options(gfe_context *ctx, const gfe_complex *network,
                                const gfe_cover_options *options) {
    if (options->model && strcmp(options->model, "edges") != 0 &&
        strcmp(options->model, "buses") != 0)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the model is edges or buses, not '%s'",
                        options->model);
    GFE_CHECK(check_vertices(ctx, network, options->required));
    GFE_CHECK(check_vertices(ctx, network, options->forbidden));
    GFE_CHECK(check_vertices(ctx, network, options->outage));
    for (size_t i = 0; i < options->zone_count; i++) {
        if (options->zones[i].count == 0)
            return GFE_FAIL(ctx, GFE_ERROR_INPUT, "zone %zu is empty", i + 1);
        GFE_CHECK(check_vertices(ctx, network, options->zones[i]));
    }
    return GFE_OK;
}

/* `kind` and `name` say what the edge stands for. */
static gfe_status add_edge(gfe_context *ctx, gfe_cover_model *model, const gfe_complex *network,
                           gfe_set edge, const char *kind, const char *name) {
    gfe_sets *edges = &model->graph.edges;
    GFE_CHECK(gfe_sets_add_image(ctx, edges, edge, model->allowed));
    if (gfe_set_at(edges, edges->count - 1).size > 0)
        return GFE_OK;
    char list[256] = "";
    size_t used = 0;
    for (size_t i = 0; i < edge.size && used < sizeof list; i++)
        used += (size_t)snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "",
                                 label_of(network, edge.items[i]));
    return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                    "the constraints contradict each other: %s%s needs a unit in {%s%s}, where "
                    "every bus is forbidden",
                    kind, name, list, used < sizeof list ? "" : "...");
}

static gfe_status add_facets(gfe_context *ctx, gfe_cover_model *model, const gfe_complex *network) {
    const gfe_sets facets = {network->facet_count, network->offsets, network->vertices};
    bool warned = false;
    for (size_t i = network->declared; i < facets.count; i++) {
        const gfe_set facet = gfe_set_at(&facets, i);
        if (facet.size == 1 && !warned)
            gfe_warn(ctx, "'%s' is a loop or an edge by itself, so every cover has it",
                     label_of(network, facet.items[0]));
        warned = warned || facet.size == 1;
        GFE_CHECK(add_edge(ctx, model, network, facet, "an edge", ""));
    }
    return GFE_OK;
}

static gfe_status add_buses(gfe_context *ctx, gfe_cover_model *model, const gfe_complex *network) {
    gfe_status status = GFE_OK;
    gfe_sets around = {0};
    GFE_TRY(gfe_neighbourhoods(ctx, &around, network, NULL));
    for (size_t v = 0; v < around.count; v++)
        GFE_TRY(
            add_edge(ctx, model, network, gfe_set_at(&around, v), "bus ", label_of(network, v)));
done:
    gfe_sets_clear(&around);
    return status;
}

static gfe_cover_effort effort_for(const gfe_hypergraph *graph, size_t factor) {
    size_t clique = SMALL_ZONE;
    for (size_t e = 0; e < graph->edges.count; e++)
        if (gfe_set_at(&graph->edges, e).size <= LARGEST_CLIQUE)
            clique = gfe_max(clique, gfe_set_at(&graph->edges, e).size);
    factor = gfe_min(gfe_max(factor, 1), 1 << 24); /* no product overflows */
    return (gfe_cover_effort){clique, factor * (STATES + STATES_PER_VERTEX * graph->vertices),
                              factor * STEPS};
}

gfe_status gfe_cover_model_init(gfe_context *ctx, gfe_cover_model *model,
                                const gfe_complex *network, const gfe_cover_options *options) {
    *model = (gfe_cover_model){.graph.vertices = network->vertex_count};
    GFE_CHECK(check_options(ctx, network, options));
    GFE_CHECK(GFE_NEW(ctx, model->allowed, network->vertex_count));
    GFE_CHECK(GFE_NEW(ctx, model->graph.weights, network->vertex_count));
    for (uint32_t v = 0; v < network->vertex_count; v++) {
        model->allowed[v] = v;
        model->graph.weights[v] = 1;
    }
    for (size_t i = 0; i < options->forbidden.count; i++)
        model->allowed[options->forbidden.vertices[i]] = GFE_NONE;
    for (size_t i = 0; i < options->required.count; i++)
        if (model->allowed[options->required.vertices[i]] == GFE_NONE)
            return GFE_FAIL(ctx, GFE_ERROR_INPUT, "bus %s is both required and forbidden",
                            label_of(network, options->required.vertices[i]));
    const bool of_buses = options->model && strcmp(options->model, "buses") == 0;
    GFE_CHECK((of_buses ? add_buses : add_facets)(ctx, model, network));
    model->effort = effort_for(&model->graph, options->effort);
    for (size_t i = 0; i < options->required.count; i++)
        GFE_CHECK(
            gfe_sets_add(ctx, &model->graph.edges, (gfe_set){options->required.vertices + i, 1}));
    for (size_t i = 0; i < options->zone_count; i++) {
        const gfe_set zone = {options->zones[i].vertices, options->zones[i].count};
        GFE_CHECK(add_edge(ctx, model, network, zone, "a zone", ""));
        GFE_CHECK(gfe_sets_add_image(ctx, &model->zones, zone, model->allowed));
    }
    GFE_CHECK(gfe_sets_sort(ctx, &model->zones));
    return gfe_sets_minimise(ctx, &model->graph.edges);
}

void gfe_cover_model_clear(gfe_cover_model *model) {
    gfe_sets_clear(&model->graph.edges);
    gfe_free(model->graph.weights);
    gfe_free(model->allowed);
    gfe_sets_clear(&model->zones);
}
