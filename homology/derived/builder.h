/* Complexes made from other complexes. */
#ifndef GFE_HOMOLOGY_DERIVED_BUILDER_H
#define GFE_HOMOLOGY_DERIVED_BUILDER_H

#include "host/complex.h"
#include "host/matrix/matrix.h"

GFE_BEGIN

static inline size_t gfe_facet_width(const gfe_complex *complex, size_t facet) {
    return complex->offsets[facet + 1] - complex->offsets[facet];
}

size_t gfe_complex_width(const gfe_complex *complex);

/* A complex without facets or labels. */
gfe_status gfe_derived_start(gfe_context *ctx, gfe_complex **complex, size_t vertex_count);
gfe_status gfe_derived_add(gfe_context *ctx, gfe_complex *complex, const uint32_t *facet,
                           size_t width);
/* Hands over the result, or frees it after a failure. Returns `status`. */
gfe_status gfe_derived_finish(gfe_complex **complex, gfe_status status);

/* Row v lists the facets that have vertex v, increasing. It has no values. */
gfe_status gfe_vertex_facets(gfe_context *ctx, gfe_sparse *incidence, const gfe_complex *complex);

/* Refuses a simplex of n vertices if its faces of up to `width` vertices cannot be indexed. */
gfe_status gfe_check_simplex(gfe_context *ctx, size_t n, size_t width);

/* The faces of up to `width` vertices, without labels. */
gfe_status gfe_skeleton(gfe_context *ctx, gfe_complex **skeleton, const gfe_complex *complex,
                        size_t width);

/* Steps to the next increasing list of `size` numbers below n. False after the last. */
static inline bool gfe_next_subset(uint32_t *subset, size_t size, size_t n) {
    size_t i = size;
    while (i > 0 && subset[i - 1] + (size - i) + 1 == n)
        i--;
    if (i == 0)
        return false;
    for (subset[i - 1]++; i < size; i++)
        subset[i] = subset[i - 1] + 1;
    return true;
}

GFE_END

#endif
