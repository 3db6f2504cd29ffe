/* Let S/I have dimension d. Take d arbitrary linear forms, set the first k equal to new variables,
 * and the others to 0. They are a regular sequence on (S/I)[the new variables] just when the
 * reduced Hilbert numerator stays the same and the dimension is k. So the choice of the forms can
 * cost time, but never changes the answer. With k = d it is a change of coordinates, and for
 * generic forms the least k that passes is d less the depth. */
#include "f4/resolution/betti/section.h"

#include "f4/f4.h"
#include "f4/orders/rewrite.h"

enum {
    MOST_VARIABLES = 128,
    MOST_CODIMENSION = 32,
    LEAST_FIELD = 50 /* a smaller prime field has too few generic forms, so it is extended */
};

static gfe_status measure(gfe_context *ctx, gfe_numerator *reduced, size_t *dimension,
                          const gfe_ideal *basis) {
    size_t codimension = 0;
    GFE_CHECK(gfe_numerator_of_basis(ctx, reduced, basis));
    GFE_CHECK(gfe_numerator_divide(ctx, &codimension, reduced, SIZE_MAX));
    *dimension = basis->variable_count - codimension;
    return GFE_OK;
}

static gfe_status start(gfe_context *ctx, gfe_section *s) {
    GFE_CHECK(measure(ctx, &s->reduced, &s->dimension, s->whole));
    s->is_hopeless = !s->dimension || s->whole->variable_count - s->dimension > MOST_CODIMENSION;
    /* A section of dimension 0 would have the numerator for its Hilbert series. */
    for (size_t i = 0; i < s->reduced.size; i++)
        s->kept |= mpz_sgn(s->reduced.coefficients[i]) <= 0;
    return GFE_OK;
}

static gfe_status add_form(gfe_context *ctx, gfe_ideal *ideal, size_t form, size_t kept) {
    const uint32_t variables = (uint32_t)(ideal->variable_count - kept);
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, ideal, &at, variables + (form < kept)));
    for (uint32_t v = 0; v < variables + (form < kept); v++, at++) {
        const gfe_power power = {v < variables ? v : variables + (uint32_t)form, 1};
        ideal->coefficients[at] =
            gfe_random_element(&ideal->field, gfe_random_word(kept, (uint64_t)form << 32 | v));
        ideal->coefficients[at] += !ideal->coefficients[at];
        GFE_CHECK(gfe_ideal_add_monomial(ctx, ideal, &ideal->monomials[at], &power, 1));
    }
    return GFE_OK;
}

gfe_status gfe_section_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                             size_t generators, size_t forms, size_t kept, size_t most_columns) {
    gfe_status status = GFE_OK;
    gfe_ideal *sum = NULL;
    gfe_field field = gfe_coefficient_field(ideal);
    const gfe_f4_settings settings = {.order.kind = GFE_ORDER_GREVLEX,
                                      .most_columns = most_columns};
    uint64_t size = field.q;
    *basis = NULL;
    while (field.degree == 1 && size < LEAST_FIELD)
        size *= field.p;
    if (size != field.q)
        GFE_TRY(gfe_field_init(ctx, &field, size));
    GFE_TRY(gfe_ideal_new_nameless(ctx, &sum, &field, ideal->variable_count + kept));
    GFE_TRY(gfe_rewrite_some(ctx, sum, ideal, 0, generators, (gfe_rewriting){0}));
    for (size_t form = 0; form < forms; form++)
        GFE_TRY(add_form(ctx, sum, form, kept));
    GFE_TRY(gfe_f4_basis(ctx, basis, sum, settings));
done:
    gfe_ideal_free(sum);
    return status;
}

static uint64_t degree_of(const gfe_ideal *basis, size_t element) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_leading(basis, &count, element);
    return gfe_weighted_degree(powers, count, NULL);
}

static size_t count_generators(const gfe_section *s) {
    size_t count = 0;
    while (count < s->whole->size && degree_of(s->whole, count) <= s->degree)
        count++;
    return count;
}

/* Keeps the basis if it passes, or else raises `kept`; or does neither if F4 is abandoned. */
static gfe_status attempt(gfe_context *ctx, gfe_section *s, size_t most_columns) {
    gfe_status status = GFE_OK;
    gfe_ideal *basis = NULL;
    gfe_numerator reduced = {0};
    size_t dimension = 0;
    GFE_TRY(gfe_section_basis(ctx, &basis, s->whole, count_generators(s), s->dimension, s->kept,
                              most_columns));
    if (!basis)
        goto done;
    GFE_TRY(measure(ctx, &reduced, &dimension, basis));
    if (dimension == s->kept && gfe_numerators_equal(&reduced, &s->reduced)) {
        s->basis = basis;
        basis = NULL;
    } else {
        s->kept++;
    }
done:
    gfe_numerator_clear(&reduced);
    gfe_ideal_free(basis);
    return status;
}

/* The forms turn a generator into all the monomials of its degree. */
bool gfe_section_can_start(size_t variables, uint64_t degree, size_t most_columns) {
    double monomials = 1;
    for (size_t v = 1; v < variables && monomials <= (double)most_columns; v++)
        monomials *= (double)(degree + v) / (double)v;
    return variables <= MOST_VARIABLES && monomials <= (double)most_columns;
}

gfe_status gfe_section_seek(gfe_context *ctx, gfe_section *section, size_t most_columns) {
    if (section->is_hopeless ||
        !gfe_section_can_start(section->whole->variable_count,
                               degree_of(section->whole, count_generators(section) - 1),
                               most_columns))
        return GFE_OK;
    if (!section->reduced.size)
        GFE_CHECK(start(ctx, section));
    for (size_t tried = SIZE_MAX;
         !section->is_hopeless && !section->basis && tried != section->kept;) {
        tried = section->kept;
        GFE_CHECK(attempt(ctx, section, most_columns));
    }
    return GFE_OK;
}

void gfe_section_clear(gfe_section *section) {
    gfe_numerator_clear(&section->reduced);
    gfe_ideal_free(section->basis);
}
