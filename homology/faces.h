/* The face index of a complex: the faces of each dimension, numbered in the lexicographic order of
 * their vertices. A face is known by its boundary alone, so its vertices are not stored. */
#ifndef GFE_HOMOLOGY_FACES_H
#define GFE_HOMOLOGY_FACES_H

#include "host/complex.h"
#include "host/matrix/matrix.h"

GFE_BEGIN

/* A simplex of more vertices has over 2^32 incidences between two of its dimensions. */
enum {
    GFE_MAX_FACET = 30
};

typedef struct gfe_faces {
    size_t size; /* one more than the largest dimension */
    size_t counts[GFE_MAX_FACET];
    /* For d > 0, boundaries[d][i * (d + 1) + j] is face i of dimension d without its vertex j. */
    uint32_t *boundaries[GFE_MAX_FACET];
} gfe_faces;

/* Indexes the faces of up to `width` vertices, and builds no others. */
gfe_status gfe_faces_init(gfe_context *ctx, gfe_faces *faces, const gfe_complex *complex,
                          size_t width);
void gfe_faces_clear(gfe_faces *faces);

static inline size_t gfe_faces_count(const gfe_faces *faces, size_t d) {
    return d < faces->size ? faces->counts[d] : 0;
}

/* The d + 1 vertices of one face of dimension d, and those of all in a new array. */
void gfe_face_vertices(const gfe_faces *faces, uint32_t *vertices, size_t d, size_t index);
gfe_status gfe_faces_list(gfe_context *ctx, uint32_t **vertices, const gfe_faces *faces, size_t d);

/* The boundary matrix, with a row for each face of dimension d > 0. It takes over that dimension's
 * part of the index. */
gfe_status gfe_faces_take_boundary(gfe_context *ctx, gfe_sparse *boundary, gfe_faces *faces,
                                   const gfe_field *field, size_t d);

GFE_END

#endif
