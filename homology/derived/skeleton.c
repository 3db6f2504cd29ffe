/* A skeleton: each facet that is too wide gives way to its faces of the width allowed. */
#include "homology/derived/builder.h"
#include "homology/faces.h"
#include "host/io/intern.h"
#include "host/memory.h"

gfe_status gfe_check_simplex(gfe_context *ctx, size_t n, size_t width) {
    /* While a skeleton is made, a face is held in the list, the table and the sort. */
    const double bytes_per_vertex = width < n ? 32 : 4;
    double count = 1;
    double entries = 0;
    width = gfe_min(width, n);
    for (size_t j = 1; j <= width && j <= GFE_MAX_FACET; j++) {
        count *= (double)(n - j + 1) / (double)j;
        entries += count * (double)j;
    }
    const bool too_many = width > GFE_MAX_FACET || count * (double)width >= GFE_NONE;
    if (!too_many && entries * bytes_per_vertex <= (double)gfe_memory_left(ctx))
        return GFE_OK;
    if (width < n)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "a facet of %zu vertices has more faces of dimension up to %zu than %s", n,
                        width - 1, too_many ? "the limit" : "memory can hold");
    if (too_many)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "a facet of %zu vertices has 2^%zu - 1 faces; the limit is %d vertices, "
                        "unless only low dimensions are asked for",
                        n, n, GFE_MAX_FACET);
    return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                    "out of memory: a facet of %zu vertices has 2^%zu - 1 faces", n, n);
}

/* Wide facets overlap, so only the faces that are new are kept. */
static gfe_status add_subsets(gfe_context *ctx, gfe_complex *skeleton, gfe_interner *seen,
                              const uint32_t *facet, size_t n, size_t width) {
    uint32_t positions[GFE_MAX_FACET] = {0};
    uint32_t face[GFE_MAX_FACET];
    for (uint32_t i = 0; i < width; i++)
        positions[i] = i;
    do {
        const size_t known = seen->count;
        uint32_t number = 0;
        for (size_t i = 0; i < width; i++)
            face[i] = facet[positions[i]];
        GFE_CHECK(gfe_intern(ctx, seen, &number, face, width * sizeof *face));
        GFE_CHECK(number == known ? gfe_derived_add(ctx, skeleton, face, width) : gfe_poll(ctx));
    } while (gfe_next_subset(positions, width, n));
    return GFE_OK;
}

gfe_status gfe_skeleton(gfe_context *ctx, gfe_complex **skeleton, const gfe_complex *complex,
                        size_t width) {
    gfe_status status = GFE_OK;
    gfe_interner seen = {0};
    *skeleton = NULL;
    GFE_TRY(gfe_check_simplex(ctx, gfe_complex_width(complex), width));
    GFE_TRY(gfe_derived_start(ctx, skeleton, complex->vertex_count));
    for (size_t i = 0; i < complex->facet_count; i++) {
        const uint32_t *facet = complex->vertices + complex->offsets[i];
        const size_t n = gfe_facet_width(complex, i);
        GFE_TRY(n <= width ? gfe_derived_add(ctx, *skeleton, facet, n)
                           : add_subsets(ctx, *skeleton, &seen, facet, n, width));
    }
done:
    gfe_interner_clear(&seen);
    return gfe_derived_finish(skeleton, status);
}
