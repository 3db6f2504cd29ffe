#include "f4/basis/multidegree.h"

#include <string.h>

#include "host/memory.h"

enum {
    MOST_VARIABLES = 256, /* the search takes their cube */
    MODULUS = 2147483647,
    FOLDING_FACTOR = 48271
};

/* A weight and an exponent are at most 2^31, so no sum overflows. */
uint32_t gfe_multidegree(const gfe_layout *layout, const uint32_t *weights, const uint64_t *m) {
    uint64_t sum = 0;
    GFE_EACH_POWER (power, layout, m)
        if (power.variable <= layout->own_variables)
            sum = (sum + weights[power.variable] * power.exponent) % MODULUS;
    return (uint32_t)sum;
}

/* row = a * row + b * other */
static void combine(uint32_t *row, uint64_t a, const uint32_t *other, uint64_t b, size_t n) {
    for (size_t v = 0; v < n; v++)
        row[v] = (uint32_t)((a * row[v] + b * other[v]) % MODULUS);
}

/* Of the space that `count` gradings span, keeps the part that agrees on two monomials, and returns
 * its dimension. */
static size_t impose(const gfe_layout *layout, uint32_t *gradings, size_t count, const uint64_t *a,
                     const uint64_t *b) {
    const size_t n = layout->own_variables + 1;
    uint32_t *pivot = NULL;
    uint64_t pivot_gap = 0;
    for (uint32_t *row = gradings; row < gradings + count * n; row += n) {
        const uint64_t gap =
            (MODULUS + gfe_multidegree(layout, row, a) - gfe_multidegree(layout, row, b)) % MODULUS;
        if (gap && pivot) {
            combine(row, pivot_gap, pivot, MODULUS - gap, n);
        } else if (gap) {
            pivot = row;
            pivot_gap = gap;
        }
    }
    if (pivot)
        memmove(pivot, gradings + --count * n, n * sizeof *pivot);
    return count;
}

static void fold(uint32_t *weights, const uint32_t *gradings, size_t count, size_t n) {
    for (size_t i = 0; i < count; i++)
        combine(weights, i ? FOLDING_FACTOR : 0, gradings + i * n, 1, n);
}

/* A term that the folded grading already suits needs no look at the others. Should that be an
 * accident, a later pass finds it: the last changes nothing, and so proves the weights. */
static gfe_status refine(const gfe_ring *ring, uint32_t *weights, uint32_t *gradings, size_t *count,
                         const gfe_polys *generators) {
    const gfe_layout *layout = &ring->layout;
    for (size_t i = 0; i < generators->size; i++) {
        const size_t first = generators->offsets[i];
        GFE_CHECK(gfe_poll(ring->ctx));
        for (size_t t = first + 1; t < generators->offsets[i + 1] && *count > 1; t++) {
            const uint64_t *a = gfe_ring_key(ring, generators->monomials[first]);
            const uint64_t *b = gfe_ring_key(ring, generators->monomials[t]);
            if (gfe_multidegree(layout, weights, a) == gfe_multidegree(layout, weights, b))
                continue;
            *count = impose(layout, gradings, *count, a, b);
            fold(weights, gradings, *count, layout->own_variables + 1);
        }
    }
    return GFE_OK;
}

gfe_status gfe_multidegree_weights(const gfe_ring *ring, uint32_t **weights,
                                   const gfe_polys *generators) {
    gfe_status status = GFE_OK;
    const size_t n = ring->layout.own_variables + 1;
    size_t count = n;
    uint32_t *gradings = NULL;
    *weights = NULL;
    if (n > MOST_VARIABLES)
        return GFE_OK;
    GFE_TRY(GFE_NEW_ZEROED(ring->ctx, *weights, n));
    GFE_TRY(GFE_NEW_ZEROED(ring->ctx, gradings, n * n));
    for (size_t v = 0; v < n; v++)
        gradings[v * n + v] = 1;
    fold(*weights, gradings, count, n);
    for (size_t before = 0; count != before;) {
        before = count;
        GFE_TRY(refine(ring, *weights, gradings, &count, generators));
    }
done:
    if (status != GFE_OK || count <= 1) {
        gfe_free(*weights);
        *weights = NULL;
    }
    gfe_free(gradings);
    return status;
}
