/* A network as an SVG picture. Graphviz places the nodes; it never sees a label. */
#ifndef GFE_CLI_PICTURE_PICTURE_H
#define GFE_CLI_PICTURE_PICTURE_H

#include "cli.h"

enum {
    NODE_HEIGHT = 28 /* all lengths are in points */
};

typedef struct picture_node {
    double x, y, width;
    bool has_rank, has_unit, is_lost, is_forbidden;
    int64_t rank;
} picture_node;

typedef struct picture_link {
    uint32_t from, to; /* increasing */
    char *curve;       /* SVG path data that avoids the other nodes; NULL for a straight line */
} picture_link;

typedef struct ranked_simplex {
    int64_t rank;
    size_t size;
    uint32_t vertices[];
} ranked_simplex;

/* The nodes are the vertices, and after them a hub for each hyperedge. */
typedef struct picture {
    const gfe_complex *network;
    size_t vertex_count, node_count, link_count;
    picture_node *nodes;
    picture_link *links;
    double width, height;
    char title[160];
    const char *caption; /* what a colour means */

    /* The ranked simplices of a ranking, but for vertices. */
    gfe_ranking_options ranking;
    size_t simplex_count;
    ranked_simplex **simplices;
    void *index; /* for tsearch */
} picture;

/* A facet of three or more vertices is drawn as a hub, or else by its edges. Refuses a network that
 * is too large. Clear the picture after a failure too. */
gfe_status start_picture(job *run, picture *drawing, const gfe_complex *network, bool with_hubs);
void clear_picture(picture *drawing);

/* NULL if the nodes have no link. */
picture_link *find_link(const picture *drawing, uint32_t from, uint32_t to);

gfe_status lay_out(job *run, picture *drawing);
/* Lays the picture out, and writes it to the file that --svg names. */
gfe_status save_picture(job *run, picture *drawing);

/* gfe_rank_removals, and a picture in which each simplex has the highest rank of its sets. */
gfe_status rank_and_draw(job *run, gfe_ranking **ranking, const gfe_complex *complex,
                         gfe_ranking_options settings);

#endif
