/* The weights in which all generators are homogeneous form a vector space. Each two terms of a
 * generator cut it down; what is left is tried at the sum of its basis. */
#include <stdlib.h>
#include <string.h>

#include "f4/operations/steps.h"
#include "host/memory.h"

enum {
    MOST_VARIABLES = 256,
    /* With exponents up to 2^31, no sum of products overflows, and the weights add up to 2^20. */
    MOST_WEIGHT = 1 << 12
};

typedef struct space {
    int64_t *vectors; /* each has a variable of its own, in which it alone is not 0, but positive */
    int64_t *values;  /* one for each */
    size_t size, variables;
} space;

static int64_t degree_in(const int64_t *weights, const gfe_ideal *ideal, size_t term) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[term]);
    int64_t degree = 0;
    for (size_t i = 0; i < count; i++)
        degree += weights[powers[i].variable] * powers[i].exponent;
    return degree;
}

/* Takes out the common factor; false if an entry is still too large. */
static bool shorten(int64_t *vector, size_t length) {
    uint64_t factor = 0;
    for (size_t v = 0; v < length; v++)
        factor = gfe_gcd(factor, (uint64_t)llabs(vector[v]));
    for (size_t v = 0; factor && v < length; v++)
        if (llabs(vector[v] /= (int64_t)factor) > MOST_WEIGHT)
            return false;
    return true;
}

/* Keeps the weights in which two terms have the same degree. The variable that comes to depend on
 * others is the last of the least exponent, as y in y - t^2. */
static void cut(space *s, const gfe_ideal *ideal, size_t a, size_t b) {
    const size_t n = s->variables;
    size_t pivot = SIZE_MAX;
    for (size_t i = 0; i < s->size; i++) {
        s->values[i] =
            degree_in(s->vectors + i * n, ideal, a) - degree_in(s->vectors + i * n, ideal, b);
        if (s->values[i] && (pivot == SIZE_MAX || llabs(s->values[i]) <= llabs(s->values[pivot])))
            pivot = i;
    }
    if (pivot == SIZE_MAX)
        return;
    const int64_t *removed = s->vectors + pivot * n;
    const int64_t sign = s->values[pivot] < 0 ? -1 : 1;
    bool fits = shorten(s->values, s->size);
    for (size_t i = 0; fits && i < s->size; i++) {
        int64_t *vector = s->vectors + i * n;
        if (i == pivot || !s->values[i])
            continue;
        for (size_t v = 0; v < n; v++)
            vector[v] = sign * (vector[v] * s->values[pivot] - removed[v] * s->values[i]);
        fits = shorten(vector, n);
    }
    memmove(s->vectors + pivot * n, removed + n, (s->size - 1 - pivot) * n * sizeof *removed);
    s->size = fits ? s->size - 1 : 0;
}

gfe_status gfe_find_grading(gfe_context *ctx, uint32_t *weights, bool *found,
                            const gfe_ideal *ideal) {
    const size_t n = ideal->variable_count;
    for (size_t v = 0; v < n; v++)
        weights[v] = 1;
    *found = gfe_ideal_is_homogeneous(ideal);
    if (*found || n > MOST_VARIABLES)
        return GFE_OK;
    space s = {.size = n, .variables = n};
    GFE_CHECK(GFE_NEW_ZEROED(ctx, s.vectors, n * n + n));
    s.values = s.vectors + n * n;
    for (size_t v = 0; v < n; v++)
        s.vectors[v * n + v] = 1;
    for (size_t i = 0; i < ideal->size; i++)
        for (size_t t = ideal->term_offsets[i] + 1; s.size && t < ideal->term_offsets[i + 1]; t++)
            cut(&s, ideal, t - 1, t);
    int64_t *sum = s.values;
    *found = true;
    for (size_t v = 0; v < n; v++) {
        sum[v] = 0;
        for (size_t i = 0; i < s.size; i++)
            sum[v] += s.vectors[i * n + v];
        *found = *found && sum[v] > 0;
    }
    *found = *found && shorten(sum, n);
    for (size_t v = 0; *found && v < n; v++)
        weights[v] = (uint32_t)sum[v];
    gfe_free(s.vectors);
    return GFE_OK;
}
