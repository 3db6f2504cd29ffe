/* Intersections of monomial ideals, by least common multiples. A monomial is held as the set of the
 * powers x^e in the input that divide it, so that divisibility is inclusion. */
#include "f4/operations/monomial.h"

#include <stdlib.h>

#include "f4/orders/rewrite.h"
#include "host/sets.h"

enum {
    FEWEST_PRODUCTS = 1 << 16 /* that are formed before the redundant ones are dropped */
};

typedef struct intersection {
    gfe_context *ctx;
    size_t limit;
    gfe_power *powers; /* distinct and increasing: the items of the sets */
    size_t power_count;
    gfe_sets meet;     /* of the ideals taken so far */
    bool *seen;        /* their powers */
    uint32_t *scratch; /* room for the items of two monomials */
} intersection;

bool gfe_is_monomial_ideal(const gfe_ideal *ideal) {
    for (size_t i = 0; i < ideal->size; i++)
        if (gfe_ideal_terms(ideal, i) > 1)
            return false;
    return true;
}

static int by_power(const void *a, const void *b) {
    const gfe_power *x = a;
    const gfe_power *y = b;
    return x->variable != y->variable ? gfe_compare_indices(&x->variable, &y->variable)
                                      : gfe_compare_indices(&x->exponent, &y->exponent);
}

static gfe_status list_powers(intersection *job, const gfe_ideal *const *ideals, size_t count) {
    size_t total = 0;
    GFE_CHECK(GFE_NEW(job->ctx, job->powers, 0));
    for (size_t i = 0; i < count; i++) {
        const size_t more = ideals[i]->power_offsets[ideals[i]->monomial_count];
        GFE_CHECK(GFE_RESERVE(job->ctx, job->powers, total + more));
        for (size_t j = 0; j < more; j++)
            job->powers[total++] = ideals[i]->powers[j];
    }
    qsort(job->powers, total, sizeof *job->powers, by_power);
    for (size_t j = 0; j < total; j++)
        if (!j || by_power(&job->powers[j], &job->powers[job->power_count - 1]))
            job->powers[job->power_count++] = job->powers[j];
    return GFE_OK;
}

static gfe_status read_supports(const intersection *job, gfe_sets *supports,
                                const gfe_ideal *ideal) {
    for (size_t t = 0; t < ideal->term_offsets[ideal->size]; t++) {
        size_t count = 0;
        size_t size = 0;
        const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[t]);
        for (const gfe_power *x = powers; x < powers + count; x++) {
            const gfe_power *found = bsearch(x, job->powers, job->power_count, sizeof *x, by_power);
            for (size_t item = (size_t)(found - job->powers) + 1;
                 item && job->powers[item - 1].variable == x->variable; item--)
                job->scratch[size++] = (uint32_t)item - 1;
        }
        GFE_CHECK(gfe_sets_add(job->ctx, supports, (gfe_set){job->scratch, size}));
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

typedef struct monomial {
    gfe_set set;
    uint64_t degree;
} monomial;

static int by_grevlex(const void *a, const void *b) {
    const monomial *x = a;
    const monomial *y = b;
    if (x->degree != y->degree)
        return x->degree < y->degree ? -1 : 1;
    for (size_t i = x->set.size, j = y->set.size; i-- > 0 && j-- > 0;)
        if (x->set.items[i] != y->set.items[j])
            return x->set.items[i] > y->set.items[j] ? -1 : 1;
    return 0;
}

/* The highest power of each variable. */
static size_t powers_of(const intersection *job, gfe_power *powers, gfe_set set) {
    size_t count = 0;
    for (size_t j = 0; j < set.size; j++) {
        const gfe_power x = job->powers[set.items[j]];
        count -= count && powers[count - 1].variable == x.variable;
        powers[count++] = x;
    }
    return count;
}

static gfe_status write_monomials(const intersection *job, gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    monomial *sorted = NULL;
    gfe_power *powers = NULL;
    GFE_TRY(GFE_NEW(job->ctx, sorted, job->meet.count));
    GFE_TRY(GFE_NEW(job->ctx, powers, ideal->variable_count));
    for (size_t i = 0; i < job->meet.count; i++) {
        const gfe_set set = gfe_set_at(&job->meet, i);
        sorted[i] = (monomial){set, gfe_weighted_degree(powers, powers_of(job, powers, set), NULL)};
    }
    qsort(sorted, job->meet.count, sizeof *sorted, by_grevlex);
    for (size_t i = 0; i < job->meet.count; i++) {
        size_t term = 0;
        GFE_TRY(gfe_ideal_add_polynomial(job->ctx, ideal, &term, 1));
        ideal->coefficients[term] = 1;
        GFE_TRY(gfe_ideal_add_monomial(job->ctx, ideal, ideal->monomials + term, powers,
                                       powers_of(job, powers, sorted[i].set)));
    }
    ideal->order.kind = GFE_ORDER_GREVLEX;
    ideal->is_basis = true;
done:
    gfe_free(sorted);
    gfe_free(powers);
    return status;
}

gfe_status gfe_meet_monomial(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *const *ideals,
                             size_t count, size_t limit) {
    gfe_status status = GFE_OK;
    intersection job = {.ctx = ctx, .limit = limit ? limit : GFE_DEFAULT_LIST_LIMIT};
    gfe_sets *supports = NULL;
    *meet = NULL;
    GFE_TRY(list_powers(&job, ideals, count));
    GFE_TRY(GFE_NEW_ZEROED(ctx, supports, count));
    GFE_TRY(GFE_NEW_ZEROED(ctx, job.seen, job.power_count));
    GFE_TRY(GFE_NEW(ctx, job.scratch, 2 * job.power_count));
    for (size_t i = 0; i < count; i++)
        GFE_TRY(read_supports(&job, supports + i, ideals[i]));
    GFE_TRY(gfe_sets_add(ctx, &job.meet, (gfe_set){0}));
    for (size_t left = count; left > 0; left--) {
        gfe_sets *next = supports + next_ideal(&job, supports, left);
        GFE_TRY(meet_with(&job, next));
        gfe_sets_replace(next, supports + left - 1);
    }
    GFE_TRY(gfe_ideal_new_nameless(ctx, meet, &ideals[0]->field, ideals[0]->variable_count));
    GFE_TRY(write_monomials(&job, *meet));
done:
    for (size_t i = 0; supports && i < count; i++)
        gfe_sets_clear(supports + i);
    gfe_free(supports);
    gfe_sets_clear(&job.meet);
    gfe_free(job.powers);
    gfe_free(job.seen);
    gfe_free(job.scratch);
    return gfe_ideal_deliver(meet, status);
}
