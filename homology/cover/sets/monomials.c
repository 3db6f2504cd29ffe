/* The Stanley-Reisner ideal, as the sets of variables of its generators. */
#include "homology/cover/sets/transversals.h"
#include "host/complex.h"

/* Each missing edge is a generator, which gives a lower bound on their number
 * that is known at once. */
static double missing_edges(const gfe_sets *facets, size_t vertices) {
    double missing = (double)vertices * ((double)vertices - 1) / 2;
    for (size_t i = 0; i < facets->count; i++) {
        const double size = (double)gfe_set_at(facets, i).size;
        missing -= size * (size - 1) / 2;
    }
    return missing;
}

gfe_status gfe_stanley_reisner(gfe_context *ctx, gfe_sets **generators, const gfe_complex *complex,
                               size_t limit) {
    const gfe_sets facets = {complex->facet_count, complex->offsets, complex->vertices};
    const double least = missing_edges(&facets, complex->vertex_count);
    *generators = NULL;
    limit = limit ? limit : GFE_DEFAULT_LIST_LIMIT;
    if (least > (double)limit)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "the ideal has at least %.0f generators, past the limit of %zu for a list",
                        least, limit);
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *generators, 1));
    const gfe_status status =
        gfe_minimal_transversals(ctx, *generators, &facets, complex->vertex_count, true, limit);
    if (status != GFE_OK) {
        gfe_sets_free(*generators);
        *generators = NULL;
    }
    return status;
}
