/* What a picture shows: nodes, links and ranks. */
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "picture/picture.h"

enum {
    MOST_NODES = 10000,
    MOST_LINKS = 50000,
    MOST_SIMPLICES = 50000
};

/* A guess, since the font is the viewer's. Characters of three bytes or more are mostly wide. */
static double label_width(const char *label) {
    double width = 8;
    for (const unsigned char *at = (const unsigned char *)label; *at; at++)
        width += *at >= 0xe0 ? 12 : (*at & 0xc0) == 0x80 ? 0 : 7.5;
    return width > NODE_HEIGHT ? width : NODE_HEIGHT;
}

static bool add_link(picture *drawing, size_t from, size_t to) {
    if (drawing->link_count == MOST_LINKS)
        return false;
    drawing->links[drawing->link_count++] = (picture_link){(uint32_t)from, (uint32_t)to, NULL};
    return true;
}

static bool add_facet(picture *drawing, const uint32_t *vertices, size_t size, bool with_hubs) {
    bool fits = true;
    if (with_hubs && size > 2) {
        for (size_t i = 0; fits && i < size; i++)
            fits = add_link(drawing, vertices[i], drawing->node_count);
        return fits && ++drawing->node_count <= MOST_NODES;
    }
    for (size_t i = 0; fits && i < size; i++)
        for (size_t j = 0; fits && j < i; j++)
            fits = add_link(drawing, vertices[j], vertices[i]);
    return fits;
}

static int by_ends(const void *a, const void *b) {
    const picture_link *first = a;
    const picture_link *second = b;
    if (first->from != second->from)
        return first->from < second->from ? -1 : 1;
    return (first->to > second->to) - (first->to < second->to);
}

picture_link *find_link(const picture *drawing, uint32_t from, uint32_t to) {
    const picture_link key = {from, to, NULL};
    return bsearch(&key, drawing->links, drawing->link_count, sizeof key, by_ends);
}

static void drop_parallel_links(picture *drawing) {
    size_t kept = 0;
    qsort(drawing->links, drawing->link_count, sizeof *drawing->links, by_ends);
    for (size_t i = 0; i < drawing->link_count; i++)
        if (kept == 0 || by_ends(drawing->links + kept - 1, drawing->links + i) != 0)
            drawing->links[kept++] = drawing->links[i];
    drawing->link_count = kept;
}

gfe_status start_picture(job *run, picture *drawing, const gfe_complex *network, bool with_hubs) {
    const size_t vertices = gfe_complex_vertex_count(network);
    *drawing = (picture){.network = network,
                         .vertex_count = vertices,
                         .node_count = vertices,
                         .nodes = calloc(MOST_NODES, sizeof *drawing->nodes),
                         .links = calloc(MOST_LINKS, sizeof *drawing->links)};
    if (!drawing->nodes || !drawing->links)
        return refuse_memory(run);
    bool fits = vertices <= MOST_NODES;
    for (size_t i = 0; fits && i < gfe_complex_facet_count(network); i++) {
        size_t size = 0;
        const uint32_t *facet = gfe_complex_facet(network, &size, i);
        fits = add_facet(drawing, facet, size, with_hubs);
    }
    if (!fits)
        return give_up(run, "a picture has a limit of %d nodes and %d links", MOST_NODES,
                       MOST_LINKS);
    drop_parallel_links(drawing);
    for (size_t v = 0; v < drawing->node_count; v++)
        drawing->nodes[v].width = v < vertices ? label_width(gfe_complex_label(network, v)) : 8;
    return GFE_OK;
}

void clear_picture(picture *drawing) {
    tdestroy(drawing->index, free);
    free((void *)drawing->simplices);
    free(drawing->nodes);
    for (size_t i = 0; i < drawing->link_count; i++)
        free(drawing->links[i].curve);
    free(drawing->links);
}

static int by_vertices(const void *a, const void *b) {
    const ranked_simplex *first = a;
    const ranked_simplex *second = b;
    return memcmp(first->vertices, second->vertices, first->size * sizeof *first->vertices);
}

static bool rank_simplex(picture *drawing, const uint32_t *vertices, size_t size, int64_t rank) {
    if (!drawing->simplices)
        drawing->simplices = (ranked_simplex **)calloc(MOST_SIMPLICES + 1, sizeof(void *));
    ranked_simplex *own = malloc(sizeof *own + size * sizeof *vertices);
    ranked_simplex *const *found = NULL;
    if (own && drawing->simplices) {
        *own = (ranked_simplex){rank, size};
        memcpy(own->vertices, vertices, size * sizeof *vertices);
        found = (ranked_simplex *const *)tsearch(own, &drawing->index, by_vertices);
    }
    if (found && *found == own) {
        drawing->simplices[drawing->simplex_count++] = own;
        return drawing->simplex_count <= MOST_SIMPLICES;
    }
    if (found && (*found)->rank < rank)
        (*found)->rank = rank;
    free(own);
    return found;
}

static bool visit(void *user, const uint32_t *vertices, int64_t rank) {
    picture *drawing = user;
    const size_t size = drawing->ranking.simplex_dim + 1;
    for (size_t i = 0; i < drawing->ranking.order; i++) {
        picture_node *node = drawing->nodes + vertices[i];
        if (size > 1 && !rank_simplex(drawing, vertices + i * size, size, rank))
            return false;
        if (size == 1 && (!node->has_rank || node->rank < rank)) {
            node->has_rank = true;
            node->rank = rank;
        }
    }
    return true;
}

gfe_status rank_and_draw(job *run, gfe_ranking **ranking, const gfe_complex *complex,
                         gfe_ranking_options settings) {
    picture drawing;
    gfe_status status = start_picture(run, &drawing, complex, false);
    settings.visitor = visit;
    settings.user = &drawing;
    drawing.ranking = settings;
    drawing.caption = settings.order > 1 ? "highest rank" : "rank";
    (void)snprintf(drawing.title, sizeof drawing.title,
                   "The %zu-ranking of order %zu, in degree %zu", settings.simplex_dim,
                   settings.order, settings.degree);
    if (status == GFE_OK)
        status = gfe_rank_removals(run->ctx, ranking, complex, &settings);
    if (drawing.simplex_count > MOST_SIMPLICES)
        status = give_up(run, "a picture has a limit of %d ranked simplices", MOST_SIMPLICES);
    if (status == GFE_OK)
        status = save_picture(run, &drawing);
    clear_picture(&drawing);
    return status;
}
