/* A simplicial complex as it was given: labelled vertices, and faces that generate it. */
#ifndef GFE_HOST_COMPLEX_H
#define GFE_HOST_COMPLEX_H

#include "host/context.h"

GFE_BEGIN

/* Vertices are numbered by increasing label where all labels are whole numbers, and otherwise as
 * they first appear. Facet i is vertices[offsets[i]] to vertices[offsets[i + 1] - 1], increasing
 * and not empty. A facet may be repeated or lie in another. Every vertex is in a facet. */
struct gfe_complex {
    size_t vertex_count;
    size_t *label_offsets; /* of each vertex's label, as typed and ended by NUL, in `labels` */
    char *labels;
    size_t facet_count;
    size_t declared; /* so many first facets only name a vertex, and are no edges to be covered */
    size_t *offsets;
    uint32_t *vertices;
};

GFE_END

#endif
