#include "host/io/system/terms.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

enum {
    FEW_POWERS = 32,
    PRODUCT_STEPS = 2,   /* and one for each power, or more if there are many to sort */
    MONOMIAL_STEPS = 14, /* for a new one, which misses the cache */
    INVERSE_STEPS = 6
};

static const gfe_power *powers_of(const gfe_terms *terms, size_t *count, uint32_t monomial) {
    const gfe_power *powers = gfe_interned(&terms->monomials, count, monomial);
    *count /= sizeof *powers;
    return powers;
}

static gfe_status refuse_exponent(gfe_context *ctx) {
    return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "an exponent is past the limit of 2^31");
}

static void sort_powers(gfe_power *powers, size_t count) {
    if (count > FEW_POWERS) {
        qsort(powers, count, sizeof *powers, gfe_compare_powers);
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
    if (field->degree > 1)
        terms->field_steps = field->degree * (field->p == 2 ? 1 : field->degree + 4) / 4;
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

void gfe_terms_start(gfe_terms *terms) {
    terms->top = 0;
    terms->scalars.is_rationed = true;
    terms->scalars.steps = GFE_MAX_EXPANSION;
    gfe_rationals_truncate(&terms->scalars.pool, 0);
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

/* Refuses at once what is sure to take more steps than are left. */
static gfe_status require_steps(gfe_terms *terms, gfe_u128 steps) {
    return steps > terms->scalars.steps ? gfe_scalars_spend(&terms->scalars, steps) : GFE_OK;
}

/* gfe_terms_push, for a term that is not in the text. */
static gfe_status push_made(gfe_terms *terms, uint64_t coefficient, size_t first_power) {
    const size_t powers = terms->power_top - first_power;
    const size_t known = terms->monomials.count;
    GFE_CHECK(gfe_terms_push(terms, coefficient, first_power));
    return gfe_scalars_spend(&terms->scalars,
                             PRODUCT_STEPS + terms->field_steps +
                                 powers * (powers > FEW_POWERS ? 4 : 1) +
                                 MONOMIAL_STEPS * (terms->monomials.count - known));
}

/* Pushes coefficient * a^i * b^j, for monomials a and b. */
static gfe_status push_product(gfe_terms *terms, uint64_t coefficient, uint32_t a, uint64_t i,
                               uint32_t b, uint64_t j) {
    const size_t first_power = terms->power_top;
    GFE_CHECK(push_powers_of(terms, a, i));
    GFE_CHECK(push_powers_of(terms, b, j));
    return push_made(terms, coefficient, first_power);
}

gfe_status gfe_terms_multiply(gfe_terms *terms, size_t first, size_t second) {
    const size_t result = terms->top;
    const size_t mark = terms->scalars.pool.count;
    GFE_CHECK(require_steps(terms, (gfe_u128)(second - first) * (result - second) * PRODUCT_STEPS));
    for (size_t i = first; i < second; i++) {
        GFE_CHECK(gfe_poll(terms->ctx));
        for (size_t j = second; j < result; j++) {
            const gfe_term a = terms->stack[i];
            const gfe_term b = terms->stack[j];
            GFE_CHECK(push_product(terms,
                                   gfe_scalar_mul(&terms->scalars, a.coefficient, b.coefficient),
                                   a.monomial, 1, b.monomial, 1));
            terms->top = add_term(terms, result, terms->top - 1, terms->stack[terms->top - 1]);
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

/* Pushes coefficient * prefix * (t[first] + ... + t[last])^n / c^n, where c is the coefficient of
 * the last term, and those of the others have been divided by it. */
static gfe_status push_multinomials(gfe_terms *terms, size_t first, size_t last, uint64_t n,
                                    uint64_t coefficient, uint32_t prefix) {
    gfe_scalars *scalars = &terms->scalars;
    const gfe_term term = terms->stack[first];
    for (uint64_t k = 0; k <= n; k++) {
        const size_t first_power = terms->power_top;
        const bool is_whole = first + 1 == last || k == n;
        GFE_CHECK(push_powers_of(terms, prefix, 1));
        GFE_CHECK(push_powers_of(terms, term.monomial, k));
        GFE_CHECK(push_powers_of(terms, terms->stack[last].monomial, is_whole ? n - k : 0));
        GFE_CHECK(push_made(terms, coefficient, first_power));
        if (!is_whole)
            GFE_CHECK(push_multinomials(terms, first + 1, last, n - k, coefficient,
                                        terms->stack[--terms->top].monomial));
        if (k == n)
            break;
        GFE_CHECK(gfe_scalars_spend(scalars, INVERSE_STEPS + 2 * terms->field_steps));
        const uint64_t step =
            gfe_scalar_mul(scalars, gfe_scalar_whole(scalars, n - k),
                           gfe_scalar_inv(scalars, gfe_scalar_whole(scalars, k + 1)));
        coefficient =
            gfe_scalar_mul(scalars, coefficient, gfe_scalar_mul(scalars, term.coefficient, step));
    }
    return gfe_poll(terms->ctx);
}

/* Replaces the terms from `first` on by their n-th power, by the multinomial theorem, whose
 * divisions need n < p. Its recursion is as deep as there are terms, which n > 2 and the ration
 * keep to a few hundred. */
static gfe_status raise_by_theorem(gfe_terms *terms, size_t first, uint64_t n) {
    gfe_scalars *scalars = &terms->scalars;
    const size_t last = terms->top - 1;
    gfe_u128 count = 1;
    for (size_t i = 1; i <= last - first; i++) {
        count = count * ((gfe_u128)n + i) / i;
        GFE_CHECK(require_steps(terms, count * (PRODUCT_STEPS + INVERSE_STEPS + MONOMIAL_STEPS)));
    }
    GFE_CHECK(gfe_scalars_spend(scalars, (gfe_u128)terms->field_steps * 128));
    const uint64_t divisor = terms->stack[last].coefficient;
    gfe_terms_scale(terms, first, gfe_scalar_inv(scalars, divisor));
    GFE_CHECK(push_multinomials(terms, first, last, n, gfe_scalar_pow(scalars, divisor, n), 0));
    move_down(terms, first, last + 1);
    for (size_t i = first, j = terms->top - 1; i < j; i++, j--) { /* x^n first, as one writes it */
        const gfe_term term = terms->stack[i];
        terms->stack[i] = terms->stack[j];
        terms->stack[j] = term;
    }
    gfe_terms_collect(terms, first);
    return GFE_OK;
}

/* Pushes the n-th power, 0 < n < p, of the terms from `first` to `end`. The theorem serves if their
 * products differ, for which the square is the test. Otherwise multiplying by the base n times
 * takes fewer products than squaring does, once there are a few variables. */
static gfe_status push_small_power(gfe_terms *terms, size_t first, size_t end, uint64_t n) {
    const size_t count = end - first;
    const size_t power = terms->top;
    GFE_CHECK(require_steps(terms, n));
    GFE_CHECK(push_copy(terms, first, end));
    size_t previous = 1;
    for (uint64_t left = n - 1; left > 0; left--) {
        const size_t size = terms->top - power;
        if (left == n - 2 && (count <= 3 || size == count * (count + 1) / 2)) {
            terms->top = power;
            GFE_CHECK(push_copy(terms, first, end));
            return raise_by_theorem(terms, power, n);
        }
        /* To refuse early: the powers to come grow no slower than the last one did. */
        const gfe_u128 growth = size - gfe_min(size, previous);
        if (left < n - 1)
            GFE_CHECK(require_steps(terms, count * (2 * size + growth * (left - 1)) * left / 2 *
                                               PRODUCT_STEPS));
        previous = size;
        const size_t base = terms->top;
        GFE_CHECK(push_copy(terms, first, end));
        GFE_CHECK(gfe_terms_multiply(terms, power, base));
    }
    return GFE_OK;
}

/* Raises each of the terms from `first` to `end` to the n-th power. */
static gfe_status raise_each(gfe_terms *terms, size_t first, size_t end, uint64_t n) {
    const uint64_t bits = 64 - (uint64_t)__builtin_clzll(n);
    GFE_CHECK(gfe_scalars_spend(&terms->scalars,
                                (gfe_u128)(end - first) * bits * (1 + terms->field_steps)));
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
    /* Every pair of parentheses has the terms in it collected and scaled once more. */
    GFE_CHECK(
        gfe_scalars_spend(&terms->scalars, (gfe_u128)(end - first) * (1 + terms->field_steps)));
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
    gfe_rationals_truncate(&terms->scalars.pool, 0);
    return GFE_OK;
}
