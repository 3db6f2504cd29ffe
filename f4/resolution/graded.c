#include "f4/resolution/graded.h"

#include <inttypes.h>

#include "f4/orders/rewrite.h"

static uint64_t term_degree(const gfe_ideal *ideal, size_t term) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[term]);
    return gfe_weighted_degree(powers, count, NULL);
}

uint64_t gfe_top_degree(const gfe_ideal *ideal) {
    uint64_t top = 0;
    for (size_t t = 0; t < ideal->term_offsets[ideal->size]; t++)
        top = gfe_max(top, term_degree(ideal, t));
    return top;
}

/* The first polynomial with terms of two degrees, or the ideal's size. */
static size_t first_mixed(uint64_t degrees[2], const gfe_ideal *ideal) {
    for (size_t i = 0; i < ideal->size; i++)
        for (size_t t = ideal->term_offsets[i]; t < ideal->term_offsets[i + 1]; t++) {
            degrees[1] = term_degree(ideal, t);
            if (t == ideal->term_offsets[i])
                degrees[0] = degrees[1];
            if (degrees[0] != degrees[1])
                return i;
        }
    return ideal->size;
}

bool gfe_has_homogeneous_generators(const gfe_ideal *ideal) {
    uint64_t degrees[2] = {0};
    return first_mixed(degrees, ideal) == ideal->size;
}

/* An ideal is homogeneous just when its reduced basis is. */
gfe_status gfe_graded_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                            bool leading, const char *purpose) {
    uint64_t degrees[2] = {0};
    const size_t mixed = first_mixed(degrees, ideal);
    const gfe_gb_options options = {.size = sizeof options,
                                    .leading = leading && mixed == ideal->size};
    GFE_CHECK(gfe_gb(ctx, basis, ideal, &options));
    if (mixed == ideal->size || gfe_has_homogeneous_generators(*basis))
        return GFE_OK;
    return gfe_ideal_deliver(
        basis, GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "%s needs a homogeneous ideal, and this one is not: polynomial %zu has "
                        "terms of degrees %" PRIu64 " and %" PRIu64,
                        purpose, mixed + 1, degrees[0], degrees[1]));
}
