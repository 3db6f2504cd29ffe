#include "host/ideal/ideal.h"

#include <inttypes.h>
#include <string.h>

#include "host/memory.h"

gfe_status gfe_ideal_new(gfe_context *ctx, gfe_ideal **ideal, const gfe_field *field) {
    gfe_status status = GFE_OK;
    gfe_ideal *made = NULL;
    *ideal = NULL;
    GFE_TRY(GFE_NEW_ZEROED(ctx, made, 1));
    made->field = *field;
    GFE_TRY(GFE_NEW_ZEROED(ctx, made->name_offsets, 1));
    GFE_TRY(GFE_NEW_ZEROED(ctx, made->power_offsets, 1));
    GFE_TRY(GFE_NEW_ZEROED(ctx, made->term_offsets, 1));
    *ideal = made;
    made = NULL;
done:
    gfe_ideal_free(made);
    return status;
}

gfe_status gfe_ideal_new_like(gfe_context *ctx, gfe_ideal **ideal, const gfe_ideal *model) {
    gfe_status status = gfe_ideal_new(ctx, ideal, &model->field);
    for (size_t i = 0; status == GFE_OK && i < model->variable_count; i++) {
        const char *name = gfe_ideal_variable(model, i);
        status = gfe_ideal_add_variable(ctx, *ideal, name, strlen(name));
    }
    return gfe_ideal_deliver(ideal, status);
}

gfe_status gfe_ideal_deliver(gfe_ideal **ideal, gfe_status status) {
    if (status != GFE_OK) {
        gfe_ideal_free(*ideal);
        *ideal = NULL;
    }
    return status;
}

gfe_status gfe_ideal_same_ring(gfe_context *ctx, const gfe_ideal *a, const gfe_ideal *b) {
    if (gfe_is_rational(&a->field) != gfe_is_rational(&b->field))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "the fields differ: one is the rationals, and one has %" PRIu64 " elements",
                        a->field.q + b->field.q);
    if (a->field.q != b->field.q)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "the fields differ: they have %" PRIu64 " and %" PRIu64 " elements",
                        a->field.q, b->field.q);
    const size_t common = gfe_min(a->variable_count, b->variable_count);
    for (size_t v = 0; v < common; v++)
        if (strcmp(gfe_ideal_variable(a, v), gfe_ideal_variable(b, v)) != 0)
            return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the rings differ: variable %zu is %s and %s",
                            v + 1, gfe_ideal_variable(a, v), gfe_ideal_variable(b, v));
    if (a->variable_count != b->variable_count)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "the rings differ: they have %zu and %zu variables, and one lacks %s",
                        a->variable_count, b->variable_count,
                        gfe_ideal_variable(a->variable_count > common ? a : b, common));
    return GFE_OK;
}

bool gfe_ideal_is_basis(const gfe_ideal *ideal) {
    return ideal->is_basis;
}

void gfe_ideal_free(gfe_ideal *ideal) {
    if (!ideal)
        return;
    gfe_free(ideal->name_offsets);
    gfe_free(ideal->names);
    gfe_free(ideal->power_offsets);
    gfe_free(ideal->powers);
    gfe_free(ideal->term_offsets);
    gfe_free(ideal->monomials);
    gfe_free(ideal->coefficients);
    gfe_rationals_clear(&ideal->rationals);
    gfe_order_clear(&ideal->order);
    gfe_free(ideal->degree);
    gfe_free(ideal);
}

gfe_status gfe_ideal_add_variable(gfe_context *ctx, gfe_ideal *ideal, const char *name,
                                  size_t length) {
    if (ideal->variable_count == GFE_MAX_VARIABLES)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "more variables than the limit of %u",
                        GFE_MAX_VARIABLES);
    const size_t at = ideal->name_offsets[ideal->variable_count];
    GFE_CHECK(GFE_RESERVE(ctx, ideal->name_offsets, ideal->variable_count + 2));
    GFE_CHECK(GFE_RESERVE(ctx, ideal->names, at + length + 1));
    memcpy(ideal->names + at, name, length);
    ideal->names[at + length] = '\0';
    ideal->name_offsets[++ideal->variable_count] = at + length + 1;
    return GFE_OK;
}

gfe_status gfe_ideal_add_monomial(gfe_context *ctx, gfe_ideal *ideal, uint32_t *monomial,
                                  const gfe_power *powers, size_t count) {
    if (ideal->monomial_count == INT32_MAX)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "more monomials than the limit of 2^31 - 1");
    const size_t at = ideal->power_offsets[ideal->monomial_count];
    GFE_CHECK(GFE_RESERVE(ctx, ideal->power_offsets, ideal->monomial_count + 2));
    GFE_CHECK(GFE_RESERVE(ctx, ideal->powers, at + count));
    for (size_t i = 0; i < count; i++)
        ideal->powers[at + i] = powers[i];
    *monomial = (uint32_t)ideal->monomial_count;
    ideal->power_offsets[++ideal->monomial_count] = at + count;
    return GFE_OK;
}

gfe_status gfe_ideal_add_polynomial(gfe_context *ctx, gfe_ideal *ideal, size_t *first,
                                    size_t terms) {
    *first = ideal->term_offsets[ideal->size];
    GFE_CHECK(GFE_RESERVE(ctx, ideal->term_offsets, ideal->size + 2));
    GFE_CHECK(GFE_RESERVE(ctx, ideal->monomials, *first + terms));
    GFE_CHECK(GFE_RESERVE(ctx, ideal->coefficients, *first + terms));
    ideal->term_offsets[++ideal->size] = *first + terms;
    return GFE_OK;
}

gfe_status gfe_ideal_add_coefficient(gfe_context *ctx, gfe_ideal *ideal, uint64_t *coefficient,
                                     const gfe_ideal *from, uint64_t from_coefficient) {
    *coefficient = from_coefficient;
    if (!gfe_is_rational(&ideal->field) || from == ideal)
        return GFE_OK;
    return gfe_rationals_copy(ctx, &ideal->rationals, coefficient, &from->rationals,
                              from_coefficient);
}

gfe_status gfe_common_denominator(gfe_context *ctx, mpz_ptr common, const gfe_ideal *ideal,
                                  size_t polynomial) {
    mpz_set_ui(common, 1);
    for (size_t t = ideal->term_offsets[polynomial + 1]; t-- > ideal->term_offsets[polynomial];) {
        mpq_t view;
        gfe_rationals_view(view, &ideal->rationals, ideal->coefficients[t]);
        GFE_CHECK(gfe_widen_multiple(ctx, common, mpq_denref(view)));
    }
    return GFE_OK;
}

const gfe_field *gfe_ideal_field(const gfe_ideal *ideal) {
    return &ideal->field;
}

size_t gfe_ideal_variable_count(const gfe_ideal *ideal) {
    return ideal->variable_count;
}

const char *gfe_ideal_variable(const gfe_ideal *ideal, size_t index) {
    return ideal->names + ideal->name_offsets[index];
}

size_t gfe_ideal_size(const gfe_ideal *ideal) {
    return ideal->size;
}

size_t gfe_ideal_terms(const gfe_ideal *ideal, size_t polynomial) {
    return ideal->term_offsets[polynomial + 1] - ideal->term_offsets[polynomial];
}

uint64_t gfe_ideal_term(const gfe_ideal *ideal, uint32_t *exponents, size_t polynomial,
                        size_t term) {
    const size_t at = ideal->term_offsets[polynomial] + term;
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[at]);
    for (size_t i = 0; i < ideal->variable_count; i++)
        exponents[i] = 0;
    for (size_t i = 0; i < count; i++)
        exponents[powers[i].variable] = powers[i].exponent;
    return gfe_is_rational(&ideal->field) ? 0 : ideal->coefficients[at];
}
