/* A generator a x + b gives x a value, and with that substituted others may do the same. F4 would
 * find those values too, but only after it has expanded every generator by every linear one, in one
 * matrix. For a system of constraints with some known values, that is nearly all its work. */
#include "f4/orders/settle.h"

#include "f4/orders/convert.h"
#include "f4/orders/rewrite.h"
#include "host/io/system/terms.h"
#include "host/memory.h"

enum {
    MOST_SWEEPS = 64 /* what is left then is F4's */
};

#define OPEN UINT64_MAX

typedef struct settler {
    gfe_context *ctx;
    const gfe_ideal *ideal;
    uint64_t *values; /* of each variable, or OPEN */
    uint32_t *places; /* of each open one among those */
    uint32_t *open;   /* the inverse */
    uint32_t open_count;
} settler;

/* A term's coefficient once the values are in. Also counts its open powers, and gives the last. */
static uint64_t substitute(const settler *s, size_t *left, gfe_power *last, size_t term) {
    const gfe_field *field = &s->ideal->field;
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(s->ideal, &count, s->ideal->monomials[term]);
    uint64_t coefficient = s->ideal->coefficients[term];
    *left = 0;
    for (const gfe_power *x = powers; x < powers + count; x++) {
        const uint64_t value = s->values[x->variable];
        if (value == OPEN) {
            ++*left;
            *last = *x;
        } else if (value != 1) {
            coefficient = gfe_mul(field, coefficient, gfe_pow(field, value, x->exponent));
        }
    }
    return coefficient;
}

/* Whether a generator gives a variable its value. */
static bool settles(settler *s, size_t polynomial) {
    const gfe_field *field = &s->ideal->field;
    const size_t *offsets = s->ideal->term_offsets + polynomial;
    uint32_t variable = GFE_NONE;
    uint64_t sums[2] = {0, 0}; /* b and a */
    for (size_t t = offsets[0]; t < offsets[1]; t++) {
        size_t left = 0;
        gfe_power x = {variable, 1};
        const uint64_t coefficient = substitute(s, &left, &x, t);
        if (!coefficient)
            continue;
        if (left > 1 || x.exponent > 1 || (variable != GFE_NONE && x.variable != variable))
            return false;
        variable = x.variable;
        sums[left] = gfe_add(field, sums[left], coefficient);
    }
    if (sums[1])
        s->values[variable] = gfe_mul(field, gfe_neg(field, sums[0]), gfe_inv(field, sums[1]));
    return sums[1] != 0;
}

static gfe_status find_values(settler *s) {
    const size_t size = s->ideal->size;
    for (size_t v = 0; v < s->ideal->variable_count; v++)
        s->values[v] = OPEN;
    for (size_t sweep = 0, found = 1; found && sweep < MOST_SWEEPS; sweep++) {
        GFE_CHECK(gfe_poll(s->ctx));
        found = 0;
        for (size_t i = 0; i < size; i++)
            found += settles(s, sweep % 2 ? size - 1 - i : i);
    }
    for (uint32_t v = 0; v < s->ideal->variable_count; v++)
        if (s->values[v] == OPEN)
            s->open[s->places[v] = s->open_count++] = v;
    return GFE_OK;
}

static gfe_status push_term(const settler *s, gfe_terms *terms, size_t term) {
    size_t count = 0;
    gfe_power last;
    const uint64_t coefficient = substitute(s, &count, &last, term);
    if (!coefficient)
        return GFE_OK;
    const gfe_power *powers = gfe_ideal_powers(s->ideal, &count, s->ideal->monomials[term]);
    for (const gfe_power *x = powers; x < powers + count; x++)
        if (s->values[x->variable] == OPEN)
            GFE_CHECK(gfe_terms_push_power(terms, s->places[x->variable], x->exponent));
    return gfe_terms_push(terms, coefficient, 0);
}

/* The generators, in the open variables. */
static gfe_status restrict_ideal(const settler *s, gfe_ideal **rest) {
    gfe_status status = GFE_OK;
    const gfe_ideal *ideal = s->ideal;
    gfe_terms terms;
    GFE_TRY(gfe_terms_init(s->ctx, &terms, &ideal->field));
    GFE_TRY(gfe_ideal_new_nameless(s->ctx, rest, &ideal->field, s->open_count));
    for (size_t i = 0; i < ideal->size; i++) {
        GFE_TRY(gfe_poll(s->ctx));
        for (size_t t = ideal->term_offsets[i]; t < ideal->term_offsets[i + 1]; t++)
            GFE_TRY(push_term(s, &terms, t));
        gfe_terms_collect(&terms, 0);
        if (terms.top)
            GFE_TRY(gfe_terms_export(&terms, *rest));
    }
done:
    gfe_terms_clear(&terms);
    return status;
}

static void restrict_order(const settler *s, gfe_order *order) {
    uint32_t block = 0;
    for (uint32_t i = 0; i < s->open_count; i++) {
        block += s->open[i] < order->block;
        if (order->weights)
            order->weights[i] = order->weights[s->open[i]];
    }
    if (order->kind == GFE_ORDER_ELIMINATION && (block == 0 || block == s->open_count))
        order->kind = GFE_ORDER_GREVLEX;
    order->block = block;
}

/* Appends x - c for each value. */
static gfe_status add_values(const settler *s, gfe_ideal *ideal) {
    uint32_t one = 0;
    GFE_CHECK(gfe_ideal_add_monomial(s->ctx, ideal, &one, NULL, 0));
    for (uint32_t v = 0; v < ideal->variable_count; v++) {
        size_t at = 0;
        if (s->values[v] == OPEN)
            continue;
        GFE_CHECK(gfe_ideal_add_polynomial(s->ctx, ideal, &at, s->values[v] ? 2 : 1));
        GFE_CHECK(
            gfe_ideal_add_monomial(s->ctx, ideal, &ideal->monomials[at], &(gfe_power){v, 1}, 1));
        ideal->coefficients[at] = 1;
        if (s->values[v]) {
            ideal->monomials[at + 1] = one;
            ideal->coefficients[at + 1] = gfe_neg(&ideal->field, s->values[v]);
        }
    }
    return GFE_OK;
}

static gfe_status basis_with_values(const settler *s, gfe_ideal **basis, gfe_f4_settings settings) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = s->ctx;
    const size_t variables = s->ideal->variable_count;
    gfe_f4_settings inner = {.max_degree = settings.max_degree, .leading = settings.leading};
    gfe_ideal *rest = NULL;
    gfe_ideal *found = NULL;
    gfe_ideal *whole = NULL;
    GFE_TRY(restrict_ideal(s, &rest));
    GFE_TRY(gfe_order_copy(ctx, &inner.order, settings.order, variables));
    restrict_order(s, &inner.order);
    GFE_TRY(gfe_order_is_graded(inner.order) || inner.max_degree
                ? gfe_f4_basis(ctx, &found, rest, inner)
                : gfe_basis_by_way_of_grevlex(ctx, &found, rest, inner, GFE_METHOD_AUTO));
    GFE_TRY(gfe_rewrite(ctx, &whole, variables, found, (gfe_rewriting){.places = s->open}));
    GFE_TRY(add_values(s, whole));
    GFE_TRY(gfe_interreduce(ctx, basis, whole, s->ideal, settings));
    (*basis)->is_basis = found->is_basis;
done:
    gfe_ideal_free(whole);
    gfe_ideal_free(found);
    gfe_ideal_free(rest);
    gfe_order_clear(&inner.order);
    return status;
}

gfe_status gfe_basis_by_settling(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                 gfe_f4_settings settings) {
    gfe_status status = GFE_OK;
    settler s = {.ctx = ctx, .ideal = ideal};
    *basis = NULL;
    GFE_TRY(GFE_NEW(ctx, s.values, ideal->variable_count));
    GFE_TRY(GFE_NEW(ctx, s.places, ideal->variable_count));
    GFE_TRY(GFE_NEW(ctx, s.open, ideal->variable_count));
    GFE_TRY(find_values(&s));
    if (s.open_count < ideal->variable_count)
        GFE_TRY(basis_with_values(&s, basis, settings));
done:
    gfe_free(s.values);
    gfe_free(s.places);
    gfe_free(s.open);
    return status;
}
