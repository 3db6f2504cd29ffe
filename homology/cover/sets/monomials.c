/* Square-free monomial ideals, as the sets of variables of their generators. */
#include <stdlib.h>

#include "homology/cover/sets/sets.h"
#include "host/complex.h"
#include "host/ideal/ideal.h"

enum {
    FEWEST_PRODUCTS = 1 << 16 /* that are formed before the redundant ones are dropped */
};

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

typedef struct intersection {
    gfe_context *ctx;
    size_t limit;
    gfe_sets meet;     /* of the ideals taken so far */
    bool *seen;        /* their variables */
    uint32_t *scratch; /* room for the variables of two monomials */
} intersection;

static gfe_status read_supports(const intersection *job, gfe_sets *supports, const gfe_ideal *ideal,
                                size_t number) {
    for (size_t i = 0; i < ideal->size; i++) {
        const size_t terms = gfe_ideal_terms(ideal, i);
        if (terms == 0)
            continue;
        size_t count = 0;
        const gfe_power *powers =
            gfe_ideal_powers(ideal, &count, ideal->monomials[ideal->term_offsets[i]]);
        bool fits = terms == 1;
        for (size_t j = 0; j < count; j++) {
            job->scratch[j] = powers[j].variable;
            fits = fits && powers[j].exponent == 1;
        }
        if (!fits)
            return GFE_FAIL(job->ctx, GFE_ERROR_INPUT,
                            "generator %zu of ideal %zu is not a square-free monomial, and other "
                            "ideals cannot be intersected yet",
                            i + 1, number + 1);
        GFE_CHECK(gfe_sets_add(job->ctx, supports, (gfe_set){job->scratch, count}));
    }
    return gfe_sets_minimise(job->ctx, supports);
}

/* New variables multiply the generators, while old ones prune them. So the next ideal is the one
 * that brings the fewest, and among those the smallest. */
static size_t next_ideal(const intersection *job, const gfe_sets *ideals, size_t count) {
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        size_t fresh = 0;
        for (size_t at = 0; at < gfe_sets_total(ideals + i); at++)
            fresh += !job->seen[ideals[i].items[at]];
        if (fresh < fewest || (fresh == fewest && ideals[i].count < ideals[best].count)) {
            best = i;
            fewest = fresh;
        }
    }
    return best;
}

static gfe_set unite(uint32_t *items, gfe_set a, gfe_set b) {
    size_t size = 0;
    for (size_t i = 0, j = 0; i < a.size || j < b.size;)
        items[size++] =
            j == b.size || (i < a.size && a.items[i] < b.items[j]) ? a.items[i++] : b.items[j++];
    return (gfe_set){items, size};
}

/* A generator that lies in the other ideal divides all its common multiples, and goes straight to
 * the result. The others go to `rest`. */
static gfe_status sift(gfe_context *ctx, gfe_sets *result, gfe_sets *rest, const gfe_sets *ideal,
                       const gfe_sets *other) {
    for (size_t i = 0; i < ideal->count; i++) {
        const gfe_set set = gfe_set_at(ideal, i);
        GFE_CHECK(gfe_sets_add(ctx, gfe_sets_divide(other, set) ? result : rest, set));
    }
    return GFE_OK;
}

static gfe_status prune(const intersection *job, gfe_sets *result) {
    GFE_CHECK(gfe_sets_minimise(job->ctx, result));
    if (result->count > job->limit)
        return GFE_FAIL(job->ctx, GFE_ERROR_LIMIT,
                        "a step of the intersection has more generators than the limit of %zu",
                        job->limit);
    return GFE_OK;
}

static gfe_status meet_with(intersection *job, const gfe_sets *ideal) {
    gfe_status status = GFE_OK;
    gfe_sets result = {0};
    gfe_sets left = {0};
    gfe_sets right = {0};
    GFE_TRY(sift(job->ctx, &result, &left, &job->meet, ideal));
    GFE_TRY(sift(job->ctx, &result, &right, ideal, &job->meet));
    size_t most = 2 * result.count + FEWEST_PRODUCTS;
    for (size_t i = 0; i < left.count; i++) {
        for (size_t j = 0; j < right.count; j++)
            GFE_TRY(gfe_sets_add(job->ctx, &result,
                                 unite(job->scratch, gfe_set_at(&left, i), gfe_set_at(&right, j))));
        if (result.count > most) {
            GFE_TRY(prune(job, &result));
            most = 2 * result.count + FEWEST_PRODUCTS;
        }
    }
    GFE_TRY(prune(job, &result));
    gfe_sets_replace(&job->meet, &result);
    for (size_t at = 0; at < gfe_sets_total(ideal); at++)
        job->seen[ideal->items[at]] = true;
done:
    gfe_sets_clear(&result);
    gfe_sets_clear(&left);
    gfe_sets_clear(&right);
    return status;
}

static int by_grevlex(const void *a, const void *b) {
    const gfe_set *first = a;
    const gfe_set *second = b;
    if (first->size != second->size)
        return first->size < second->size ? -1 : 1;
    for (size_t i = first->size; i-- > 0;)
        if (first->items[i] != second->items[i])
            return first->items[i] > second->items[i] ? -1 : 1;
    return 0;
}

static gfe_status write_monomials(gfe_context *ctx, gfe_ideal *ideal, const gfe_sets *supports) {
    gfe_status status = GFE_OK;
    gfe_set *sorted = NULL;
    gfe_power *powers = NULL;
    GFE_TRY(GFE_NEW(ctx, sorted, supports->count));
    GFE_TRY(GFE_NEW(ctx, powers, ideal->variable_count));
    for (size_t i = 0; i < supports->count; i++)
        sorted[i] = gfe_set_at(supports, i);
    qsort(sorted, supports->count, sizeof *sorted, by_grevlex);
    for (size_t i = 0; i < supports->count; i++) {
        for (size_t j = 0; j < sorted[i].size; j++)
            powers[j] = (gfe_power){sorted[i].items[j], 1};
        size_t term = 0;
        GFE_TRY(gfe_ideal_add_polynomial(ctx, ideal, &term, 1));
        ideal->coefficients[term] = 1;
        GFE_TRY(
            gfe_ideal_add_monomial(ctx, ideal, ideal->monomials + term, powers, sorted[i].size));
    }
    ideal->order.kind = GFE_ORDER_GREVLEX;
    ideal->is_basis = true;
done:
    gfe_free(sorted);
    gfe_free(powers);
    return status;
}

gfe_status gfe_intersect_square_free(gfe_context *ctx, gfe_ideal **basis,
                                     const gfe_ideal *const *ideals, size_t count, size_t limit) {
    gfe_status status = GFE_OK;
    intersection job = {.ctx = ctx, .limit = limit ? limit : GFE_DEFAULT_LIST_LIMIT};
    gfe_sets *supports = NULL;
    *basis = NULL;
    if (count == 0)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "an intersection needs at least one ideal");
    for (size_t i = 1; i < count; i++)
        GFE_CHECK(gfe_ideal_same_ring(ctx, ideals[0], ideals[i]));
    GFE_TRY(GFE_NEW_ZEROED(ctx, supports, count));
    GFE_TRY(GFE_NEW_ZEROED(ctx, job.seen, ideals[0]->variable_count));
    GFE_TRY(GFE_NEW(ctx, job.scratch, 2 * ideals[0]->variable_count));
    for (size_t i = 0; i < count; i++)
        GFE_TRY(read_supports(&job, supports + i, ideals[i], i));
    GFE_TRY(gfe_sets_add(ctx, &job.meet, (gfe_set){0}));
    for (size_t left = count; left > 0; left--) {
        gfe_sets *next = supports + next_ideal(&job, supports, left);
        GFE_TRY(meet_with(&job, next));
        gfe_sets_replace(next, supports + left - 1);
    }
    GFE_TRY(gfe_ideal_new_like(ctx, basis, ideals[0]));
    GFE_TRY(write_monomials(ctx, *basis, &job.meet));
done:
    for (size_t i = 0; supports && i < count; i++)
        gfe_sets_clear(supports + i);
    gfe_free(supports);
    gfe_sets_clear(&job.meet);
    gfe_free(job.seen);
    gfe_free(job.scratch);
    return gfe_ideal_deliver(basis, status);
}
