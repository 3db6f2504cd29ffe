/* The textbook division algorithm. The terms still to be divided wait in a heap. */
#include "f4/monomial/ring.h"
#include "host/memory.h"
#include "host/rational/scalars.h"

/* In `coefficients`: the monomial is not in the heap. No element is that large. */
#define ABSENT UINT64_MAX

typedef struct term {
    uint32_t monomial;
    uint32_t owner; /* the divisor whose quotient it is in; one past the last for the remainder */
    uint64_t coefficient;
} term;

typedef struct division {
    gfe_ring ring;
    gfe_scalars scalars;
    gfe_polys dividend, divisors;
    uint64_t *given[2];     /* over Q, their coefficients among the scalars */
    size_t given_count;     /* the scalars that those take */
    gfe_rationals found;    /* over Q, the results' coefficients */
    size_t *leads;          /* each divisor's leading term, or SIZE_MAX */
    uint64_t *coefficients; /* of the ring's first `known` monomials */
    size_t known;
    uint32_t *heap; /* the greatest monomial first */
    size_t heap_size;
    term *results;
    size_t result_count;
} division;

static bool is_greater(const division *d, uint32_t a, uint32_t b) {
    return gfe_monomial_compare(&d->ring.layout, gfe_ring_key(&d->ring, a),
                                gfe_ring_key(&d->ring, b)) > 0;
}

static gfe_status add_term(division *d, uint32_t monomial, uint64_t coefficient) {
    GFE_CHECK(GFE_RESERVE(d->ring.ctx, d->coefficients, d->ring.table.count));
    while (d->known < d->ring.table.count)
        d->coefficients[d->known++] = ABSENT;
    if (d->coefficients[monomial] != ABSENT) {
        d->coefficients[monomial] =
            gfe_scalar_add(&d->scalars, d->coefficients[monomial], coefficient);
        return GFE_OK;
    }
    d->coefficients[monomial] = coefficient;
    GFE_CHECK(GFE_RESERVE(d->ring.ctx, d->heap, d->heap_size + 1));
    size_t at = d->heap_size++;
    for (; at && is_greater(d, monomial, d->heap[(at - 1) / 2]); at = (at - 1) / 2)
        d->heap[at] = d->heap[(at - 1) / 2];
    d->heap[at] = monomial;
    return GFE_OK;
}

/* All later terms are less, so a monomial that has been taken never returns. */
static uint32_t take_greatest(division *d) {
    const uint32_t greatest = d->heap[0];
    const uint32_t moving = d->heap[--d->heap_size];
    size_t at = 0;
    for (size_t child = 1; child < d->heap_size; at = child, child = 2 * at + 1) {
        child += child + 1 < d->heap_size && is_greater(d, d->heap[child + 1], d->heap[child]);
        if (!is_greater(d, d->heap[child], moving))
            break;
        d->heap[at] = d->heap[child];
    }
    d->heap[at] = moving;
    return greatest;
}

/* Turns a term into its quotient by a divisor's leading term, and subtracts that multiple. */
static gfe_status subtract_multiple(division *d, term *t) {
    gfe_ring *ring = &d->ring;
    const gfe_polys *divisors = &d->divisors;
    const size_t lead = d->leads[t->owner];
    gfe_monomial_divide(&ring->layout, ring->scratch, gfe_ring_key(ring, t->monomial),
                        gfe_ring_key(ring, divisors->monomials[lead]));
    GFE_CHECK(gfe_ring_add(ring, &t->monomial, ring->scratch));
    t->coefficient = gfe_scalar_mul(&d->scalars, t->coefficient,
                                    gfe_scalar_inv(&d->scalars, divisors->coefficients[lead]));
    const uint64_t factor = gfe_scalar_neg(&d->scalars, t->coefficient);
    for (size_t at = divisors->offsets[t->owner]; at < divisors->offsets[t->owner + 1]; at++) {
        uint32_t product = 0;
        if (at == lead)
            continue;
        GFE_CHECK(gfe_ring_multiply(ring, &product, t->monomial, divisors->monomials[at]));
        GFE_CHECK(
            add_term(d, product, gfe_scalar_mul(&d->scalars, factor, divisors->coefficients[at])));
    }
    return GFE_OK;
}

static bool can_take(const division *d, size_t divisor, uint32_t monomial) {
    return d->leads[divisor] != SIZE_MAX &&
           gfe_monomial_divides(&d->ring.layout,
                                gfe_ring_key(&d->ring, d->divisors.monomials[d->leads[divisor]]),
                                gfe_ring_key(&d->ring, monomial));
}

/* Over Q, all numbers but the given ones and those in the heap are garbage. */
static gfe_status keep_result(division *d, term t) {
    gfe_scalars *scalars = &d->scalars;
    GFE_CHECK(scalars->status);
    if (gfe_is_rational(&scalars->field))
        GFE_CHECK(gfe_rationals_copy(scalars->ctx, &d->found, &t.coefficient, &scalars->pool,
                                     t.coefficient));
    GFE_CHECK(GFE_RESERVE(scalars->ctx, d->results, d->result_count + 1));
    d->results[d->result_count++] = t;
    if (scalars->pool.count - d->given_count > 2 * d->known)
        gfe_scalars_keep(scalars, d->given_count, d->coefficients, sizeof *d->coefficients,
                         d->known);
    return scalars->status;
}

static gfe_status import(division *d, gfe_polys *polys, uint64_t **given, const gfe_ideal *ideal) {
    const size_t terms = ideal->term_offsets[ideal->size];
    GFE_CHECK(gfe_ring_import(&d->ring, polys, ideal));
    if (!gfe_is_rational(&ideal->field))
        return GFE_OK;
    GFE_CHECK(GFE_NEW(d->ring.ctx, *given, terms));
    for (size_t t = 0; t < terms; t++)
        GFE_CHECK(gfe_rationals_copy(d->ring.ctx, &d->scalars.pool, *given + t, &ideal->rationals,
                                     ideal->coefficients[t]));
    polys->coefficients = *given;
    d->given_count = d->scalars.pool.count;
    return GFE_OK;
}

static gfe_status divide(division *d) {
    gfe_context *ctx = d->ring.ctx;
    const gfe_polys *divisors = &d->divisors;
    GFE_CHECK(GFE_NEW(ctx, d->leads, divisors->size));
    for (size_t i = 0; i < divisors->size; i++)
        d->leads[i] = divisors->offsets[i] < divisors->offsets[i + 1]
                          ? gfe_polys_leading(divisors, &d->ring, i)
                          : SIZE_MAX;
    for (size_t t = 0; t < d->dividend.offsets[1]; t++)
        GFE_CHECK(add_term(d, d->dividend.monomials[t], d->dividend.coefficients[t]));
    while (d->heap_size) {
        GFE_CHECK(gfe_poll(ctx));
        term t = {.monomial = take_greatest(d)};
        t.coefficient = d->coefficients[t.monomial];
        d->coefficients[t.monomial] = 0;
        if (!t.coefficient)
            continue;
        while (t.owner < divisors->size && !can_take(d, t.owner, t.monomial))
            t.owner++;
        if (t.owner < divisors->size)
            GFE_CHECK(subtract_multiple(d, &t));
        GFE_CHECK(keep_result(d, t));
    }
    return d->scalars.status;
}

/* One polynomial for each owner from `first` to `end` - 1. */
static gfe_status collect(division *d, gfe_ideal **ideal, const gfe_ideal *model, size_t first,
                          size_t end) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = d->ring.ctx;
    size_t *places = NULL; /* each owner's number of terms, and then the place of its next */
    GFE_TRY(GFE_NEW_ZEROED(ctx, places, d->divisors.size + 1));
    GFE_TRY(gfe_ideal_new_like(ctx, ideal, model));
    for (size_t i = 0; i < d->result_count; i++)
        places[d->results[i].owner]++;
    for (size_t owner = first; owner < end; owner++)
        GFE_TRY(gfe_ideal_add_polynomial(ctx, *ideal, &places[owner], places[owner]));
    for (size_t i = 0; i < d->result_count; i++) {
        term t = d->results[i];
        if (t.owner < first || t.owner >= end)
            continue;
        if (gfe_is_rational(&model->field))
            GFE_TRY(gfe_rationals_copy(ctx, &(*ideal)->rationals, &t.coefficient, &d->found,
                                       t.coefficient));
        (*ideal)->monomials[places[t.owner]] = t.monomial;
        (*ideal)->coefficients[places[t.owner]++] = t.coefficient;
    }
    GFE_TRY(gfe_ring_export(&d->ring, *ideal));
done:
    gfe_free(places);
    return status;
}

gfe_status gfe_divide(gfe_context *ctx, gfe_ideal **quotients, gfe_ideal **remainder,
                      const gfe_ideal *dividend, const gfe_ideal *divisors, const char *order) {
    *quotients = NULL;
    *remainder = NULL;
    if (dividend->size != 1)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "division takes one polynomial, not %zu",
                        dividend->size);
    GFE_CHECK(gfe_ideal_same_ring(ctx, divisors, dividend));
    gfe_status status = GFE_OK;
    gfe_order parsed = {0};
    division d = {0};
    gfe_scalars_init(ctx, &d.scalars, &divisors->field);
    GFE_TRY(gfe_order_parse(ctx, &parsed, order, divisors->variable_count));
    GFE_TRY(gfe_ring_init(ctx, &d.ring, parsed, divisors->variable_count));
    GFE_TRY(import(&d, &d.dividend, d.given, dividend));
    GFE_TRY(import(&d, &d.divisors, d.given + 1, divisors));
    GFE_TRY(divide(&d));
    GFE_TRY(collect(&d, quotients, divisors, 0, divisors->size));
    GFE_TRY(collect(&d, remainder, divisors, divisors->size, divisors->size + 1));
done:
    gfe_free(d.results);
    gfe_free(d.heap);
    gfe_free(d.coefficients);
    gfe_free(d.leads);
    gfe_free(d.divisors.monomials);
    gfe_free(d.dividend.monomials);
    gfe_free(d.given[0]);
    gfe_free(d.given[1]);
    gfe_rationals_clear(&d.found);
    gfe_scalars_clear(&d.scalars);
    gfe_ring_clear(&d.ring);
    gfe_order_clear(&parsed);
    return gfe_ideal_deliver(quotients, gfe_ideal_deliver(remainder, status));
}
