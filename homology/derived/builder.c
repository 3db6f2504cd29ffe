#include "homology/derived/builder.h"

#include <string.h>

#include "device/sparse/rows.h"
#include "host/memory.h"

size_t gfe_complex_width(const gfe_complex *complex) {
    size_t width = 0;
    for (size_t i = 0; i < complex->facet_count; i++)
        width = gfe_max(width, gfe_facet_width(complex, i));
    return width;
}

gfe_status gfe_derived_start(gfe_context *ctx, gfe_complex **complex, size_t vertex_count) {
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *complex, 1));
    (*complex)->vertex_count = vertex_count;
    return GFE_NEW_ZEROED(ctx, (*complex)->offsets, 1);
}

gfe_status gfe_derived_add(gfe_context *ctx, gfe_complex *complex, const uint32_t *facet,
                           size_t width) {
    const size_t start = complex->offsets[complex->facet_count];
    GFE_CHECK(GFE_RESERVE(ctx, complex->offsets, complex->facet_count + 2));
    GFE_CHECK(GFE_RESERVE(ctx, complex->vertices, start + width));
    memcpy(complex->vertices + start, facet, width * sizeof *facet);
    complex->offsets[++complex->facet_count] = start + width;
    return gfe_poll(ctx);
}

gfe_status gfe_derived_finish(gfe_complex **complex, gfe_status status) {
    if (status != GFE_OK) {
        gfe_complex_free(*complex);
        *complex = NULL;
    }
    return status;
}

gfe_status gfe_vertex_facets(gfe_context *ctx, gfe_sparse *incidence, const gfe_complex *complex) {
    if (complex->facet_count > GFE_MAX_DIMENSION)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "too many sets: the limit is 2^31 - 1");
    const gfe_sparse facets = {.rows = complex->facet_count,
                               .cols = complex->vertex_count,
                               .offsets = complex->offsets,
                               .columns = complex->vertices};
    return gfe_sparse_transpose(ctx, incidence, NULL, &facets);
}
