#include <inttypes.h>
#include <string.h>

#include "picture/picture.h"

enum {
    MARGIN = 24,
    TOP = 56,
    LEAST_WIDTH = 480,
    KEY_WIDTH = 120,
    KEY_HEIGHT = 32,
    MOST_KEYS = 12 /* for ranks; with more, the legend skips some */
};

typedef struct canvas {
    output *out;
    const picture *drawing;
    int64_t least, most; /* of the ranks; least > most if there is none */
    double width;
    size_t keys;
} canvas;

/* Characters that XML cannot hold become U+FFFD. */
static void print_text(output *out, const char *text) {
    for (; *text; text++) {
        const bool is_noncharacter =
            strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0;
        if (is_noncharacter || (unsigned char)*text < ' ')
            print(out, "&#xfffd;");
        else if (strchr("&<>", *text))
            print(out, "&#%d;", *text);
        else
            write_output(out, text, 1);
        text += is_noncharacter ? 2 : 0;
    }
}

/* Pale for 0, amber to red above it, blue below. Black labels stay legible on all of them. */
static unsigned colour_of(const canvas *c, int64_t rank) {
    if (rank == 0)
        return 0xcfe3d4;
    const unsigned first = rank > 0 ? 0xffd97a : 0xc2d9f7;
    const unsigned last = rank > 0 ? 0xf2614b : 0x6690e8;
    const double far = (double)(rank > 0 ? c->most : -c->least);
    const double share = far > 1 ? ((double)(rank > 0 ? rank : -rank) - 1) / (far - 1) : 0.5;
    unsigned colour = 0;
    for (unsigned shift = 0; shift < 24; shift += 8)
        colour |= (unsigned)((1 - share) * (first >> shift & 255) + share * (last >> shift & 255))
                  << shift;
    return colour;
}

static void draw_node(const canvas *c, const picture_node *node) {
    const double left = node->x - node->width / 2;
    const double top = node->y - NODE_HEIGHT / 2.0;
    const unsigned plain = node->is_forbidden ? 0xb5b5b5 : 0xffffff;
    print(c->out,
          "<rect x='%.1f' y='%.1f' width='%.1f' height='%d' rx='%d' fill='#%06x' stroke='%s' "
          "stroke-width='%d'/>\n",
          left, top, node->width, NODE_HEIGHT, node->has_unit ? 3 : NODE_HEIGHT / 2,
          node->has_rank ? colour_of(c, node->rank) : plain, node->has_unit ? "#14213d" : "#777",
          node->has_unit ? 4 : 1);
    if (node->is_lost)
        print(c->out,
              "<rect x='%.1f' y='%.1f' width='%.1f' height='%d' rx='9' fill='none' stroke='#c00' "
              "stroke-width='2.5' stroke-dasharray='5 3'/>\n",
              left - 6, top - 6, node->width + 12, NODE_HEIGHT + 12);
}

static void draw_hub(const canvas *c, const picture_node *hub) {
    print(c->out, "<circle cx='%.1f' cy='%.1f' r='4' fill='#777'/>\n", hub->x, hub->y);
}

static void draw_link(const canvas *c, const picture_link *link, unsigned colour, int width) {
    const picture_node *from = c->drawing->nodes + link->from;
    const picture_node *to = c->drawing->nodes + link->to;
    print(c->out, "<path fill='none' stroke='#%06x' stroke-width='%d' d='", colour, width);
    if (link->curve)
        print(c->out, "%s'/>\n", link->curve);
    else
        print(c->out, "M%.1f,%.1fL%.1f,%.1f'/>\n", from->x, from->y, to->x, to->y);
}

static void draw_simplex(const canvas *c, const ranked_simplex *simplex) {
    const unsigned colour = colour_of(c, simplex->rank);
    if (simplex->size == 2) {
        draw_link(c, find_link(c->drawing, simplex->vertices[0], simplex->vertices[1]), colour, 7);
        return;
    }
    print(c->out, "<polygon fill='#%06x' fill-opacity='0.6' points='", colour);
    for (size_t i = 0; i < simplex->size; i++) {
        const picture_node *node = c->drawing->nodes + simplex->vertices[i];
        print(c->out, "%s%.1f,%.1f", i ? " " : "", node->x, node->y);
    }
    print(c->out, "'/>\n");
}

static void draw_network(const canvas *c) {
    const picture *drawing = c->drawing;
    print(c->out, "<g transform='translate(%.1f %d)' text-anchor='middle'>\n",
          (c->width - drawing->width) / 2, TOP);
    for (size_t i = 0; i < drawing->simplex_count; i++)
        draw_simplex(c, drawing->simplices[i]);
    for (size_t i = 0; i < drawing->link_count; i++)
        draw_link(c, drawing->links + i, 0x777777, 1);
    for (size_t v = drawing->vertex_count; v < drawing->node_count; v++)
        draw_hub(c, drawing->nodes + v);
    for (size_t v = 0; v < drawing->vertex_count; v++) {
        draw_node(c, drawing->nodes + v);
        print(c->out, "<text x='%.1f' y='%.1f'>", drawing->nodes[v].x, drawing->nodes[v].y + 4);
        print_text(c->out, gfe_complex_label(drawing->network, v));
        print(c->out, "</text>\n");
    }
    print(c->out, "</g>\n");
}

/* The centre of a key's sample. */
static picture_node place_of_key(const canvas *c, size_t key) {
    const size_t columns = (size_t)(c->width - 2 * MARGIN) / (KEY_WIDTH + NODE_HEIGHT);
    const size_t row = key / columns;
    return (picture_node){
        .x = MARGIN + NODE_HEIGHT / 2.0 + (double)(key % columns * (KEY_WIDTH + NODE_HEIGHT)),
        .y = TOP + c->drawing->height + 2 * MARGIN + (double)(row * (KEY_HEIGHT + 12))};
}

/* Without an output, it only counts the key. A sample of width 0 is a hub. */
static void add_key(canvas *c, picture_node sample, const char *text) {
    const picture_node place = place_of_key(c, c->keys++);
    if (!c->out)
        return;
    sample.x = place.x;
    sample.y = place.y;
    (sample.width > 0 ? draw_node : draw_hub)(c, &sample);
    print(c->out, "<text x='%.1f' y='%.1f'>%s</text>\n", sample.x + MARGIN, sample.y + 4, text);
}

static void add_rank_key(canvas *c, int64_t rank) {
    char text[64];
    (void)snprintf(text, sizeof text, "%s %" PRId64, c->drawing->caption, rank);
    add_key(c, (picture_node){.width = NODE_HEIGHT, .has_rank = true, .rank = rank}, text);
}

static void draw_legend(canvas *c) {
    picture_node any = {0};
    c->keys = 0;
    for (size_t v = 0; v < c->drawing->vertex_count; v++) {
        any.has_unit |= c->drawing->nodes[v].has_unit;
        any.is_lost |= c->drawing->nodes[v].is_lost;
        any.is_forbidden |= c->drawing->nodes[v].is_forbidden;
    }
    if (any.has_unit)
        add_key(c, (picture_node){.width = NODE_HEIGHT, .has_unit = true}, "unit");
    if (c->least <= c->most) {
        for (int64_t rank = c->least; rank < c->most; rank += 1 + (c->most - c->least) / MOST_KEYS)
            add_rank_key(c, rank);
        add_rank_key(c, c->most);
    }
    if (any.is_forbidden)
        add_key(c, (picture_node){.width = NODE_HEIGHT, .is_forbidden = true}, "forbidden");
    if (any.is_lost)
        add_key(c, (picture_node){.width = NODE_HEIGHT, .is_lost = true}, "outage");
    if (c->drawing->node_count > c->drawing->vertex_count)
        add_key(c, (picture_node){0}, "hyperedge");
}

static void include_rank(canvas *c, int64_t rank) {
    c->least = rank < c->least ? rank : c->least;
    c->most = rank > c->most ? rank : c->most;
}

static void draw(output *out, const picture *drawing) {
    canvas c = {.drawing = drawing, .least = INT64_MAX, .most = INT64_MIN};
    c.width = 2 * MARGIN + (drawing->width > LEAST_WIDTH ? drawing->width : LEAST_WIDTH);
    for (size_t v = 0; v < drawing->vertex_count; v++)
        if (drawing->nodes[v].has_rank)
            include_rank(&c, drawing->nodes[v].rank);
    for (size_t i = 0; i < drawing->simplex_count; i++)
        include_rank(&c, drawing->simplices[i]->rank);
    draw_legend(&c);
    const double height = place_of_key(&c, c.keys ? c.keys - 1 : 0).y + KEY_HEIGHT;
    c.out = out;
    print(out,
          "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%.0f' viewBox='0 0 %.0f "
          "%.0f' font-family='sans-serif' font-size='12'>\n<title>%s</title>\n"
          "<rect width='100%%' height='100%%' fill='#fff'/>\n"
          "<text x='%d' y='30' font-size='15' font-weight='bold'>%s</text>\n",
          c.width, height, c.width, height, drawing->title, MARGIN, drawing->title);
    draw_network(&c);
    draw_legend(&c);
    print(out, "</svg>\n");
}

gfe_status save_picture(job *run, picture *drawing) {
    const char *path = run->values[OPTION_SVG];
    if (strcmp(path, "-") == 0 && run->out.file == stdout)
        return refuse(run, "--svg - needs -o FILE, since the result goes to standard output too");
    CHECK(lay_out(run, drawing));
    output out = {.file = stdout, .name = "standard output"};
    const bool opened = open_output(&out, path);
    if (opened)
        draw(&out, drawing);
    run->reported = !close_output(&out, opened);
    if (run->reported)
        return opened ? GFE_ERROR_LIMIT : GFE_ERROR_INPUT;
    return GFE_OK;
}
