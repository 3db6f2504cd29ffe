/* The minimum cover that best survives an outage, as one weighted cover problem.
 *
 * A surviving vertex is observed if a surviving unit is on it or next to it. It gets one more edge:
 * those places, and a new vertex of weight 1 that stands for giving it up. A unit weighs more than
 * all the new vertices together, so the fewest units come first and the fewest losses second. */
#include "homology/cover/model.h"

static gfe_status add_losses(gfe_context *ctx, gfe_hypergraph *graph, const gfe_cover_model *model,
                             const gfe_sets *around, const bool *lost) {
    gfe_status status = GFE_OK;
    uint32_t *edge = NULL;
    GFE_CHECK(GFE_NEW(ctx, edge, around->count + 1));
    for (size_t e = 0; e < model->graph.edges.count; e++)
        GFE_TRY(gfe_sets_add(ctx, &graph->edges, gfe_set_at(&model->graph.edges, e)));
    for (size_t v = 0; v < around->count; v++) {
        const gfe_set places = gfe_set_at(around, v);
        if (lost[v] || gfe_sets_divide(&model->graph.edges, places))
            continue;
        for (size_t i = 0; i < places.size; i++)
            edge[i] = places.items[i];
        edge[places.size] = (uint32_t)graph->vertices++;
        GFE_TRY(gfe_sets_add(ctx, &graph->edges, (gfe_set){edge, places.size + 1}));
    }
    GFE_TRY(GFE_NEW(ctx, graph->weights, graph->vertices));
    for (size_t v = 0; v < graph->vertices; v++)
        graph->weights[v] = v < around->count ? (uint32_t)(graph->vertices - around->count) + 1 : 1;
done:
    gfe_free(edge);
    return status;
}

gfe_status gfe_robust_cover(gfe_context *ctx, bool *taken, size_t *observed,
                            const gfe_cover_model *model, const gfe_complex *network,
                            gfe_vertex_list outage) {
    gfe_status status = GFE_OK;
    const size_t vertices = network->vertex_count;
    gfe_hypergraph graph = {.vertices = vertices};
    gfe_sets around = {0};
    uint32_t *places = NULL;
    bool *lost = NULL;
    bool *chosen = NULL;
    GFE_TRY(GFE_NEW(ctx, places, vertices));
    GFE_TRY(GFE_NEW_ZEROED(ctx, lost, vertices));
    for (size_t i = 0; i < outage.count; i++)
        lost[outage.vertices[i]] = true;
    for (size_t v = 0; v < vertices; v++)
        places[v] = lost[v] ? GFE_NONE : model->allowed[v];
    GFE_TRY(gfe_neighbourhoods(ctx, &around, network, places));
    GFE_TRY(add_losses(ctx, &graph, model, &around, lost));
    GFE_TRY(GFE_NEW(ctx, chosen, graph.vertices));
    GFE_TRY(gfe_least_cover(ctx, chosen, &graph, model->effort));
    *observed = 0;
    for (size_t v = 0; v < vertices; v++) {
        taken[v] = chosen[v];
        *observed += !lost[v];
    }
    for (size_t v = vertices; v < graph.vertices; v++)
        *observed -= chosen[v];
done:
    gfe_sets_clear(&graph.edges);
    gfe_free(graph.weights);
    gfe_sets_clear(&around);
    gfe_free(places);
    gfe_free(lost);
    gfe_free(chosen);
    return status;
}
