#include <stdlib.h>

#include "f4/modules/encoding.h"
#include "f4/monomial/ring.h"
#include "f4/orders/rewrite.h"
#include "host/memory.h"

typedef struct encoder {
    gfe_context *ctx;
    const gfe_encoding *encoding;
    gfe_ideal *encoded;
    uint32_t own;      /* the ring's variables */
    gfe_power *powers; /* of the monomial in hand */
    size_t count;
} encoder;

static size_t variables_of(const gfe_encoding *encoding) {
    return encoding->generators->entries->variable_count +
           gfe_position_variables(encoding->order.positions);
}

static gfe_status push(encoder *e, uint32_t variable, uint64_t exponent) {
    if (exponent > GFE_MAX_EXPONENT)
        return GFE_FAIL(e->ctx, GFE_ERROR_LIMIT, "a vector's degree is past the limit of 2^31");
    if (exponent)
        e->powers[e->count++] = (gfe_power){variable, (uint32_t)exponent};
    return GFE_OK;
}

/* Ends the monomial in hand with a position. */
static gfe_status add_monomial(encoder *e, uint32_t *monomial, size_t position) {
    const gfe_positions positions = e->encoding->order.positions;
    size_t unit = 1;
    for (uint32_t d = 1; d < positions.digits; d++)
        unit *= GFE_POSITION_BASE;
    uint32_t variable = e->own + 1;
    for (; unit; unit /= GFE_POSITION_BASE) {
        const size_t digit = position / unit % GFE_POSITION_BASE;
        GFE_CHECK(push(e, variable++, GFE_POSITION_BASE - 1 - digit));
        GFE_CHECK(push(e, variable++, digit));
    }
    GFE_CHECK(push(e, variable, positions.tracking && position < e->encoding->generators->length));
    const size_t count = e->count;
    e->count = 0;
    return gfe_ideal_add_monomial(e->ctx, e->encoded, monomial, e->powers, count);
}

/* With tracking the order is ours to choose, and the best one compares shifted degrees. In grevlex,
 * a power of the first variable does that. */
static gfe_status encode_term(encoder *e, uint32_t *monomial, const gfe_ideal *entries, size_t term,
                              size_t position, uint64_t degree) {
    const gfe_encoding *encoding = e->encoding;
    const gfe_module_grading *grading = &encoding->grading;
    const uint64_t shift = grading->shifts ? grading->shifts[position] : 0;
    const uint64_t first_shift = encoding->tracking && e->own && !grading->weights ? shift : 0;
    const uint64_t filling =
        encoding->homogenise ? degree - shift - gfe_term_degree(grading, entries, term) : 0;
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(entries, &count, entries->monomials[term]);
    const bool has_first = count && powers[0].variable == 0;
    GFE_CHECK(push(e, 0, first_shift + (has_first ? powers[0].exponent : 0)));
    for (size_t k = has_first; k < count; k++)
        e->powers[e->count++] = powers[k];
    GFE_CHECK(push(e, e->own, shift - first_shift + filling));
    return add_monomial(e, monomial, position);
}

/* A label starts as 1. */
static gfe_status encode_vector(encoder *e, const gfe_module *vectors, size_t i, bool labelled) {
    const gfe_ideal *entries = vectors->entries;
    gfe_ideal *encoded = e->encoded;
    const size_t *offsets = entries->term_offsets + i * vectors->length;
    const uint64_t degree =
        e->encoding->homogenise ? gfe_vector_degree(&e->encoding->grading, vectors, i) : 0;
    size_t at = 0;
    GFE_CHECK(gfe_poll(e->ctx));
    GFE_CHECK(gfe_ideal_add_polynomial(e->ctx, encoded, &at,
                                       offsets[vectors->length] - offsets[0] + labelled));
    for (size_t j = 0; j < vectors->length; j++)
        for (size_t t = offsets[j]; t < offsets[j + 1]; t++, at++) {
            GFE_CHECK(encode_term(e, &encoded->monomials[at], entries, t, j, degree));
            GFE_CHECK(gfe_ideal_add_coefficient(e->ctx, encoded, &encoded->coefficients[at],
                                                entries, entries->coefficients[t]));
        }
    if (!labelled)
        return GFE_OK;
    encoded->coefficients[at] = 1;
    return add_monomial(e, &encoded->monomials[at], vectors->length + i);
}

typedef struct lead {
    uint32_t generator;
    uint32_t monomial, number; /* the ideal's, and the ring's */
} lead;

static int by_increasing_lead(const void *a, const void *b, void *user) {
    const gfe_ring *ring = user;
    const lead *x = a;
    const lead *y = b;
    const int order = gfe_monomial_compare(&ring->layout, gfe_ring_key(ring, x->number),
                                           gfe_ring_key(ring, y->number));
    return order ? order : x->generator < y->generator ? -1 : 1;
}

static gfe_status raise_labels(encoder *e) {
    gfe_status status = GFE_OK;
    gfe_ideal *encoded = e->encoded;
    gfe_ring ring = {0};
    gfe_polys polys = {0};
    lead *leads = NULL;
    GFE_TRY(gfe_ring_init(e->ctx, &ring, e->encoding->order, encoded->variable_count));
    GFE_TRY(gfe_ring_import(&ring, &polys, encoded));
    GFE_TRY(GFE_NEW(e->ctx, leads, encoded->size));
    for (uint32_t i = 0; i < encoded->size; i++) {
        const size_t term = gfe_polys_leading(&polys, &ring, i);
        leads[i] = (lead){i, encoded->monomials[term], polys.monomials[term]};
    }
    qsort_r(leads, encoded->size, sizeof *leads, by_increasing_lead, &ring);
    for (size_t k = 0; k < encoded->size; k++) {
        const uint32_t i = e->encoding->labelled[k] = leads[k].generator;
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(encoded, &count, leads[k].monomial);
        for (; e->count < count && powers[e->count].variable <= e->own; e->count++)
            e->powers[e->count] = powers[e->count];
        GFE_TRY(add_monomial(e, &encoded->monomials[encoded->term_offsets[i + 1] - 1],
                             e->encoding->generators->length + k));
    }
done:
    gfe_free(leads);
    gfe_free(polys.monomials);
    gfe_ring_clear(&ring);
    return status;
}

static gfe_status encode(gfe_context *ctx, gfe_ideal **encoded, const gfe_encoding *encoding,
                         const gfe_module *vectors, bool labelled) {
    gfe_status status = GFE_OK;
    encoder e = {ctx, encoding, .own = (uint32_t)vectors->entries->variable_count};
    GFE_CHECK(
        gfe_ideal_new_nameless(ctx, encoded, &vectors->entries->field, variables_of(encoding)));
    e.encoded = *encoded;
    GFE_TRY(GFE_NEW(ctx, e.powers, variables_of(encoding)));
    for (size_t i = 0; i < vectors->size; i++)
        GFE_TRY(encode_vector(&e, vectors, i, labelled));
    if (labelled)
        GFE_TRY(raise_labels(&e));
done:
    gfe_free(e.powers);
    return gfe_ideal_deliver(encoded, status);
}

gfe_status gfe_encode_vectors(gfe_context *ctx, gfe_ideal **encoded, const gfe_encoding *encoding,
                              const gfe_module *vectors) {
    return encode(ctx, encoded, encoding, vectors, false);
}

gfe_status gfe_encoding_open(gfe_context *ctx, gfe_encoding *encoding,
                             const gfe_module *generators) {
    const size_t own = generators->entries->variable_count;
    const size_t positions = generators->length + (encoding->tracking ? generators->size : 0);
    if (positions > GFE_MAX_LENGTH)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "more positions than the limit of 2^28");
    gfe_order *order = &encoding->order;
    encoding->generators = generators;
    *order = (gfe_order){encoding->base.kind,
                         encoding->base.block,
                         NULL,
                         {1, encoding->tracking, encoding->position_first}};
    for (size_t room = GFE_POSITION_BASE; room < positions; room *= GFE_POSITION_BASE)
        order->positions.digits++;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, order->weights, variables_of(encoding)));
    for (size_t v = 0; v <= own; v++)
        order->weights[v] = v < own && encoding->base.weights ? encoding->base.weights[v] : 1;
    GFE_CHECK(GFE_NEW(ctx, encoding->labelled, positions - generators->length));
    return encode(ctx, &encoding->encoded, encoding, generators, encoding->tracking != 0);
}

typedef struct sorted_term {
    uint32_t monomial, number; /* the ideal's, and the ring's */
    uint64_t coefficient;
} sorted_term;

static int by_decreasing_monomial(const void *a, const void *b, void *user) {
    const gfe_ring *ring = user;
    return gfe_monomial_compare(&ring->layout, gfe_ring_key(ring, ((const sorted_term *)b)->number),
                                gfe_ring_key(ring, ((const sorted_term *)a)->number));
}

gfe_status gfe_encoding_sort(gfe_context *ctx, gfe_encoding *encoding) {
    gfe_status status = GFE_OK;
    gfe_ideal *encoded = encoding->encoded;
    gfe_ring ring = {0};
    gfe_polys polys = {0};
    sorted_term *terms = NULL;
    GFE_TRY(gfe_order_copy(ctx, &encoded->order, encoding->order, encoded->variable_count));
    GFE_TRY(gfe_ring_init(ctx, &ring, encoding->order, encoded->variable_count));
    GFE_TRY(gfe_ring_import(&ring, &polys, encoded));
    for (size_t i = 0; i < encoded->size; i++) {
        const size_t first = encoded->term_offsets[i];
        const size_t count = gfe_ideal_terms(encoded, i);
        GFE_TRY(gfe_poll(ctx));
        GFE_TRY(GFE_RESERVE(ctx, terms, count + 1));
        for (size_t k = 0, t = first; k < count; k++, t++)
            terms[k] =
                (sorted_term){encoded->monomials[t], polys.monomials[t], encoded->coefficients[t]};
        qsort_r(terms, count, sizeof *terms, by_decreasing_monomial, &ring);
        for (size_t k = 0; k < count; k++) {
            encoded->monomials[first + k] = terms[k].monomial;
            encoded->coefficients[first + k] = terms[k].coefficient;
        }
    }
done:
    gfe_free(terms);
    gfe_free(polys.monomials);
    gfe_ring_clear(&ring);
    return status;
}

void gfe_encoding_clear(gfe_encoding *encoding) {
    gfe_order_clear(&encoding->order);
    gfe_ideal_free(encoding->encoded);
    gfe_free(encoding->labelled);
    encoding->encoded = NULL;
    encoding->labelled = NULL;
}
