/* Finds a subcomplex in the face index. */
#include <string.h>

#include "homology/chains.h"
#include "homology/derived/builder.h"
#include "host/io/intern.h"
#include "host/memory.h"

/* The vertex of `complex` for each of the subcomplex, or GFE_NONE. */
static gfe_status match_labels(gfe_context *ctx, uint32_t *matches, const gfe_complex *complex,
                               const gfe_complex *subcomplex) {
    gfe_status status = GFE_OK;
    gfe_interner labels = {0};
    for (size_t v = 0; v < complex->vertex_count; v++) {
        const char *label = gfe_complex_label(complex, v);
        uint32_t number = 0;
        GFE_TRY(gfe_intern(ctx, &labels, &number, label, strlen(label)));
    }
    for (size_t v = 0; v < subcomplex->vertex_count; v++) {
        const char *label = gfe_complex_label(subcomplex, v);
        matches[v] = gfe_interner_find(&labels, label, strlen(label));
    }
done:
    gfe_interner_clear(&labels);
    return status;
}

/* Faces are sorted by the face without their last vertex, and then by that without their first. */
static uint32_t find_join(const gfe_faces *faces, size_t d, uint32_t front, uint32_t back) {
    const uint64_t wanted = (uint64_t)front << 32 | back;
    for (size_t low = 0, high = gfe_faces_count(faces, d); low < high;) {
        const size_t middle = (low + high) / 2;
        const uint32_t *sides = faces->boundaries[d] + middle * (d + 1);
        const uint64_t key = (uint64_t)sides[d] << 32 | sides[0];
        if (key == wanted)
            return (uint32_t)middle;
        if (key < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return GFE_NONE;
}

/* Each step replaces the faces on d neighbouring vertices by those on d + 1. */
static uint32_t find_face(const gfe_faces *faces, uint32_t *vertices, size_t width) {
    gfe_sort_indices(vertices, width);
    for (size_t d = 1; d < width; d++)
        for (size_t i = 0; i + d < width; i++)
            vertices[i] = find_join(faces, d, vertices[i], vertices[i + 1]);
    return vertices[0];
}

static gfe_status refuse_face(gfe_context *ctx, const gfe_complex *subcomplex, const uint32_t *face,
                              size_t width) {
    gfe_set_error(ctx, "not a subcomplex: the complex lacks the %s", width > 1 ? "face" : "vertex");
    for (size_t i = 0; i < width; i++)
        gfe_set_error(ctx, "%s%s %.60s", gfe_context_error(ctx), i ? "," : "",
                      gfe_complex_label(subcomplex, face[i]));
    return GFE_ERROR_INPUT;
}

static gfe_status mark_facets(gfe_context *ctx, gfe_chains *chains, const gfe_complex *subcomplex,
                              const gfe_complex *skeleton, const uint32_t *matches) {
    for (size_t i = 0; i < skeleton->facet_count; i++) {
        const uint32_t *facet = skeleton->vertices + skeleton->offsets[i];
        const size_t width = gfe_facet_width(skeleton, i);
        uint32_t vertices[GFE_MAX_FACET] = {0};
        if (width > chains->size)
            return refuse_face(ctx, subcomplex, facet, width);
        for (size_t j = 0; j < width; j++)
            if ((vertices[j] = matches[facet[j]]) == GFE_NONE)
                return refuse_face(ctx, subcomplex, facet + j, 1);
        const uint32_t face = find_face(&chains->faces, vertices, width);
        if (face == GFE_NONE)
            return refuse_face(ctx, subcomplex, facet, width);
        chains->omitted[width - 1][face] = true;
        GFE_CHECK(gfe_poll(ctx));
    }
    return GFE_OK;
}

static void close_downwards(gfe_chains *chains) {
    for (size_t d = chains->size; d-- > 0;)
        for (size_t face = 0; face < chains->faces.counts[d]; face++) {
            if (!chains->omitted[d][face])
                continue;
            chains->omitted_counts[d]++;
            for (size_t j = 0; d && j <= d; j++)
                chains->omitted[d - 1][chains->faces.boundaries[d][face * (d + 1) + j]] = true;
        }
}

gfe_status gfe_omit_subcomplex(gfe_context *ctx, gfe_chains *chains, const gfe_complex *complex,
                               const gfe_complex *subcomplex, size_t width) {
    gfe_status status = GFE_OK;
    uint32_t *matches = NULL;
    gfe_complex *skeleton = NULL;
    for (size_t d = 0; d < chains->size; d++)
        GFE_TRY(GFE_NEW_ZEROED(ctx, chains->omitted[d], chains->faces.counts[d]));
    GFE_TRY(GFE_NEW(ctx, matches, subcomplex->vertex_count));
    GFE_TRY(match_labels(ctx, matches, complex, subcomplex));
    if (gfe_complex_width(subcomplex) > width)
        GFE_TRY(gfe_skeleton(ctx, &skeleton, subcomplex, width));
    GFE_TRY(mark_facets(ctx, chains, subcomplex, skeleton ? skeleton : subcomplex, matches));
    close_downwards(chains);
done:
    gfe_free(matches);
    gfe_complex_free(skeleton);
    return status;
}
