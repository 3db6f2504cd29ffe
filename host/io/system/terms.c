#include "host/io/system/terms.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

static const gfe_power *powers_of(const gfe_terms *terms, size_t *count, uint32_t monomial) {
    const gfe_power *powers = gfe_interned(&terms->monomials, count, monomial);
    *count /= sizeof *powers;
    return powers;
}

static gfe_status refuse_exponent(gfe_context *ctx) {
    return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "an exponent is past the limit of 2^31");
}

static int by_variable(const void *a, const void *b) {
    const uint32_t first = ((const gfe_power *)a)->variable;
    const uint32_t second = ((const gfe_power *)b)->variable;
    return (first > second) - (first < second);
}

static void sort_powers(gfe_power *powers, size_t count) {
    enum {
        FEW = 32
    };
    if (count > FEW) {
        qsort(powers, count, sizeof *powers, by_variable);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const gfe_power power = powers[i];
        size_t at = i;
        for (; at > 0 && powers[at - 1].variable > power.variable; at--)
            powers[at] = powers[at - 1];
        powers[at] = power;
    }
}

/* Pops the powers from `first` on, and numbers their product. */
static gfe_status pop_monomial(gfe_terms *terms, uint32_t *monomial, size_t first) {
    gfe_power *powers = terms->powers + first;
    const size_t given = terms->power_top - first;
    terms->power_top = first;
    sort_powers(powers, given);
    size_t count = 0;
    for (size_t i = 0; i < given; i++) {
        if (!count || powers[count - 1].variable != powers[i].variable)
            powers[count++] = powers[i];
        else if (powers[i].exponent <= GFE_MAX_EXPONENT - powers[count - 1].exponent)
            powers[count - 1].exponent += powers[i].exponent;
        else
            return refuse_exponent(terms->ctx);
    }
    const size_t known = terms->monomials.count;
    GFE_CHECK(GFE_RESERVE(terms->ctx, terms->notes, known + 1));
    GFE_CHECK(gfe_intern(terms->ctx, &terms->monomials, monomial, powers, count * sizeof *powers));
    if (*monomial == known)
        terms->notes[known] = (gfe_monomial_notes){.exported = GFE_NONE};
    return GFE_OK;
}

gfe_status gfe_terms_init(gfe_context *ctx, gfe_terms *terms, const gfe_field *field) {
    *terms = (gfe_terms){.ctx = ctx};
    gfe_scalars_init(ctx, &terms->scalars, field);
    GFE_CHECK(GFE_NEW(ctx, terms->stack, 1));
    GFE_CHECK(GFE_NEW(ctx, terms->powers, 1));
    uint32_t one = 0;
    return pop_monomial(terms, &one, 0);
}

void gfe_terms_clear(gfe_terms *terms) {
    gfe_free(terms->stack);
    gfe_free(terms->notes);
    gfe_free(terms->powers);
    gfe_interner_clear(&terms->monomials);
    gfe_scalars_clear(&terms->scalars);
    *terms = (gfe_terms){0};
}

gfe_status gfe_terms_push_power(gfe_terms *terms, uint32_t variable, uint64_t exponent) {
    if (exponent > GFE_MAX_EXPONENT)
        return refuse_exponent(terms->ctx);
    GFE_CHECK(GFE_RESERVE(terms->ctx, terms->powers, terms->power_top + 1));
    if (exponent)
        terms->powers[terms->power_top++] = (gfe_power){variable, (uint32_t)exponent};
    return GFE_OK;
}

/* Pushes the powers of monomial^exponent. */
static gfe_status push_powers_of(gfe_terms *terms, uint32_t monomial, uint64_t exponent) {
    size_t count = 0;
    const gfe_power *powers = powers_of(terms, &count, monomial);
    GFE_CHECK(GFE_RESERVE(terms->ctx, terms->powers, terms->power_top + count));
    for (size_t i = 0; exponent && i < count; i++) {
        const gfe_u128 product = (gfe_u128)powers[i].exponent * exponent;
        if (product > GFE_MAX_EXPONENT)
            return refuse_exponent(terms->ctx);
        terms->powers[terms->power_top++] = (gfe_power){powers[i].variable, (uint32_t)product};
    }
    return GFE_OK;
}

gfe_status gfe_terms_push(gfe_terms *terms, uint64_t coefficient, size_t first_power) {
    gfe_term term = {.coefficient = coefficient};
    GFE_CHECK(terms->scalars.status);
    if (terms->power_top > first_power)
        GFE_CHECK(pop_monomial(terms, &term.monomial, first_power));
    GFE_CHECK(GFE_RESERVE(terms->ctx, terms->stack, terms->top + 1));
    terms->stack[terms->top++] = term;
    return GFE_OK;
}

/* Adds a term to those from `first` to `end`, which are distinct; returns their new end. */
static size_t add_term(gfe_terms *terms, size_t first, size_t end, gfe_term term) {
    size_t *position = &terms->notes[term.monomial].position;
    if (*position >= first && *position < end &&
        terms->stack[*position].monomial == term.monomial) {
        uint64_t *sum = &terms->stack[*position].coefficient;
        *sum = gfe_scalar_add(&terms->scalars, *sum, term.coefficient);
        return end;
    }
    *position = end;
    terms->stack[end] = term;
    return end + 1;
}

/* Moves the non-zero terms from `from` on down to `to`. */
static void move_down(gfe_terms *terms, size_t to, size_t from) {
    for (; from < terms->top; from++)
        if (terms->stack[from].coefficient)
            terms->stack[to++] = terms->stack[from];
    terms->top = to;
}

void gfe_terms_collect(gfe_terms *terms, size_t first) {
    size_t end = first;
    for (size_t i = first; i < terms->top; i++)
        end = add_term(terms, first, end, terms->stack[i]);
    terms->top = end;
    move_down(terms, first, first);
}

void gfe_terms_scale(gfe_terms *terms, size_t first, uint64_t factor) {
    for (size_t i = first; i < terms->top; i++)
        terms->stack[i].coefficient =
            gfe_scalar_mul(&terms->scalars, terms->stack[i].coefficient, factor);
    move_down(terms, first, first);
}

static gfe_status require_budget(const gfe_terms *terms, gfe_u128 products) {
    if (products > GFE_MAX_EXPANSION - terms->products)
        return GFE_FAIL(terms->ctx, GFE_ERROR_LIMIT,
                        "too large to expand: the limit is 2^24 products of terms in a polynomial");
    return GFE_OK;
}

static gfe_status spend(gfe_terms *terms, gfe_u128 products) {
    GFE_CHECK(require_budget(terms, products));
    terms->products += (uint64_t)products;
    return gfe_poll(terms->ctx);
}

/* For the arithmetic since the scalars had done `work`. */
static gfe_status spend_on_numbers(gfe_terms *terms, uint64_t work) {
    enum {
        LIMBS_PER_PRODUCT = 8
    };
    GFE_CHECK(terms->scalars.status);
    const uint64_t products = (terms->scalars.work - work) / LIMBS_PER_PRODUCT;
    return products ? spend(terms, products) : GFE_OK;
}

/* Pushes coefficient * a^i * b^j, for monomials a and b. */
static gfe_status push_product(gfe_terms *terms, uint64_t coefficient, uint32_t a, uint64_t i,
                               uint32_t b, uint64_t j) {
    const size_t first_power = terms->power_top;
    GFE_CHECK(push_powers_of(terms, a, i));
    GFE_CHECK(push_powers_of(terms, b, j));
    return gfe_terms_push(terms, coefficient, first_power);
}

gfe_status gfe_terms_multiply(gfe_terms *terms, size_t first, size_t second) {
    const size_t result = terms->top;
    const size_t mark = terms->scalars.pool.count;
    GFE_CHECK(spend(terms, (gfe_u128)(second - first) * (result - second)));
    for (size_t i = first; i < second; i++) {
        for (size_t j = second; j < result; j++) {
            const gfe_term a = terms->stack[i];
            const gfe_term b = terms->stack[j];
            const uint64_t work = terms->scalars.work;
            GFE_CHECK(push_product(terms,
                                   gfe_scalar_mul(&terms->scalars, a.coefficient, b.coefficient),
                                   a.monomial, 1, b.monomial, 1));
            terms->top = add_term(terms, result, terms->top - 1, terms->stack[terms->top - 1]);
            GFE_CHECK(spend_on_numbers(terms, work));
        }
        if (terms->scalars.pool.count - mark > 4 * (terms->top - result))
            gfe_scalars_keep(&terms->scalars, mark, &terms->stack[result].coefficient,
                             sizeof(gfe_term), terms->top - result);
    }
    move_down(terms, first, result);
    return GFE_OK;
}

static gfe_status push_copy(gfe_terms *terms, size_t first, size_t end) {
    GFE_CHECK(GFE_RESERVE(terms->ctx, terms->stack, terms->top + end - first));
    memcpy(terms->stack + terms->top, terms->stack + first, (end - first) * sizeof(gfe_term));
    terms->top += end - first;
    return GFE_OK;
}

/* Pushes (a + b)^n by the binomial theorem, whose divisions need n < p. */
static gfe_status push_binomial_power(gfe_terms *terms, gfe_term a, gfe_term b, uint64_t n) {
    enum {
        PRODUCTS_PER_TERM = 16 /* an inversion and a new monomial take as long */
    };
    gfe_scalars *scalars = &terms->scalars;
    GFE_CHECK(spend(terms, (gfe_u128)n * PRODUCTS_PER_TERM));
    const uint64_t ratio =
        gfe_scalar_mul(scalars, b.coefficient, gfe_scalar_inv(scalars, a.coefficient));
    uint64_t coefficient = gfe_scalar_pow(scalars, a.coefficient, n);
    for (uint64_t k = 0; k < n; k++) {
        const uint64_t work = scalars->work;
        GFE_CHECK(push_product(terms, coefficient, a.monomial, n - k, b.monomial, k));
        const uint64_t step =
            gfe_scalar_mul(scalars, gfe_scalar_whole(scalars, n - k),
                           gfe_scalar_inv(scalars, gfe_scalar_whole(scalars, k + 1)));
        coefficient = gfe_scalar_mul(scalars, coefficient, gfe_scalar_mul(scalars, ratio, step));
        GFE_CHECK(spend_on_numbers(terms, work));
    }
    return push_product(terms, coefficient, a.monomial, 0, b.monomial, n);
}

/* Pushes the n-th power, 0 < n < p, of the terms from `first` to `end`. Multiplying by the base n
 * times takes fewer products than squaring does, once there are a few variables. */
static gfe_status push_small_power(gfe_terms *terms, size_t first, size_t end, uint64_t n) {
    if (end - first == 2)
        return push_binomial_power(terms, terms->stack[first], terms->stack[first + 1], n);
    GFE_CHECK(require_budget(terms, n));
    const size_t power = terms->top;
    GFE_CHECK(push_copy(terms, first, end));
    size_t previous = 1;
    for (uint64_t left = n - 1; left > 0; left--) {
        /* To refuse early: the powers to come grow no slower than the last one did. */
        const size_t size = terms->top - power;
        const gfe_u128 growth = size - gfe_min(size, previous);
        GFE_CHECK(
            require_budget(terms, (end - first) * (2 * size + growth * (left - 1)) * left / 2));
        previous = size;
        const size_t base = terms->top;
        GFE_CHECK(push_copy(terms, first, end));
        GFE_CHECK(gfe_terms_multiply(terms, power, base));
    }
    return GFE_OK;
}

/* Raises each of the terms from `first` to `end` to the n-th power. */
static gfe_status raise_each(gfe_terms *terms, size_t first, size_t end, uint64_t n) {
    for (size_t i = first; i < end; i++) {
        const gfe_term term = terms->stack[i];
        GFE_CHECK(push_product(terms, gfe_scalar_pow(&terms->scalars, term.coefficient, n),
                               term.monomial, n, 0, 0));
        terms->stack[i] = terms->stack[--terms->top];
    }
    return GFE_OK;
}

/* Goes by the digits of the exponent in base p, since the p-th power of a sum is term by term.
 * Over Q, it is one digit. */
gfe_status gfe_terms_raise(gfe_terms *terms, size_t first, uint64_t exponent) {
    const uint64_t p = terms->scalars.field.p ? terms->scalars.field.p : UINT64_MAX;
    const size_t end = terms->top;
    if (exponent == 1 || (exponent && end - first <= 1))
        return exponent == 1 ? GFE_OK : raise_each(terms, first, end, exponent);
    GFE_CHECK(gfe_terms_push(terms, 1, terms->power_top));
    for (; exponent; exponent /= p) {
        if (exponent % p) {
            const size_t factor = terms->top;
            GFE_CHECK(push_small_power(terms, first, end, exponent % p));
            GFE_CHECK(gfe_terms_multiply(terms, end, factor));
        }
        if (exponent >= p)
            GFE_CHECK(raise_each(terms, first, end, p));
    }
    move_down(terms, first, end);
    return GFE_OK;
}

bool gfe_terms_pop_constant(gfe_terms *terms, uint64_t *value, size_t first) {
    if (terms->top > first + 1 || (terms->top > first && terms->stack[first].monomial))
        return false;
    *value = terms->top > first ? terms->stack[first].coefficient : 0;
    terms->top = first;
    return true;
}

gfe_status gfe_terms_export(gfe_terms *terms, gfe_ideal *ideal) {
    GFE_CHECK(terms->scalars.status);
    for (size_t i = 0; i < terms->top; i++) {
        uint64_t *coefficient = &terms->stack[i].coefficient;
        if (gfe_is_rational(&ideal->field))
            GFE_CHECK(gfe_rationals_copy(terms->ctx, &ideal->rationals, coefficient,
                                         &terms->scalars.pool, *coefficient));
        const uint32_t monomial = terms->stack[i].monomial;
        size_t count = 0;
        const gfe_power *powers = powers_of(terms, &count, monomial);
        if (terms->notes[monomial].exported == GFE_NONE)
            GFE_CHECK(gfe_ideal_add_monomial(terms->ctx, ideal, &terms->notes[monomial].exported,
                                             powers, count));
    }
    size_t first = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(terms->ctx, ideal, &first, terms->top));
    for (size_t i = 0; i < terms->top; i++) {
        ideal->monomials[first + i] = terms->notes[terms->stack[i].monomial].exported;
        ideal->coefficients[first + i] = terms->stack[i].coefficient;
    }
    terms->top = 0;
    terms->products = 0;
    gfe_rationals_truncate(&terms->scalars.pool, 0);
    return GFE_OK;
}
