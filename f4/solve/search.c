/* Depth first, from the last variable to the first. Once the later variables have values, the
 * polynomials that begin with a variable are univariate: its candidates are the roots of one that
 * the others share, or the whole field if all of them vanish. */
#include "f4/solve/search.h"

#include <string.h>

#include "host/memory.h"

typedef struct level {
    size_t first, end; /* its polynomials */
    bool is_free;      /* the candidates are the numbers below `left`, not a list */
    uint64_t left;     /* candidates not yet tried */
    size_t base;       /* where their list begins */
} level;

typedef struct search {
    gfe_harvest *harvest;
    const gfe_ideal *lex;
    level *levels;
    bool *skipped;
    uint64_t *point;
    uint64_t *candidates; /* a stack of the levels' lists */
    uint64_t *coefficients;
    gfe_u128 found;
} search;

uint64_t gfe_term_value(const gfe_ideal *ideal, size_t term, const uint64_t *point, size_t first) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[term]);
    uint64_t value = ideal->coefficients[term];
    for (size_t i = 0; i < count; i++)
        if (powers[i].variable >= first)
            value = gfe_mul(&ideal->field, value,
                            gfe_pow(&ideal->field, point[powers[i].variable], powers[i].exponent));
    return value;
}

gfe_status gfe_skip_variables(gfe_context *ctx, bool *skipped, size_t *absent,
                              const gfe_ideal *basis) {
    bool *occurs = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, occurs, basis->variable_count));
    size_t determined = 0;
    for (size_t i = 0; i < basis->size; i++) {
        size_t count = 0;
        const gfe_power *lead = gfe_ideal_leading(basis, &count, i);
        if (count == 1 && lead->exponent == 1) {
            determined++;
            continue;
        }
        for (size_t t = basis->term_offsets[i]; t < basis->term_offsets[i + 1]; t++) {
            const gfe_power *powers = gfe_ideal_powers(basis, &count, basis->monomials[t]);
            for (size_t k = 0; k < count; k++)
                occurs[powers[k].variable] = true;
        }
    }
    size_t unused = 0;
    for (size_t v = 0; v < basis->variable_count; v++) {
        unused += !occurs[v];
        if (skipped)
            skipped[v] = !occurs[v];
    }
    *absent = unused - determined;
    gfe_free(occurs);
    return GFE_OK;
}

/* Of the variable in a term, brought below q: as functions on the field, x^q and x are the same. */
static size_t exponent_in(const gfe_ideal *lex, size_t term, size_t variable) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(lex, &count, lex->monomials[term]);
    return count && powers->variable == variable ? (powers->exponent - 1) % (lex->field.q - 1) + 1
                                                 : 0;
}

/* Substitutes the later variables, and gives the number of coefficients up to the last non-zero. */
static gfe_status specialise(search *s, size_t *length, size_t polynomial, size_t variable) {
    const gfe_ideal *lex = s->lex;
    *length = 0;
    for (size_t t = lex->term_offsets[polynomial]; t < lex->term_offsets[polynomial + 1]; t++) {
        const size_t exponent = exponent_in(lex, t, variable);
        if (exponent >= *length) {
            GFE_CHECK(GFE_RESERVE(s->harvest->roots.ctx, s->coefficients, exponent + 1));
            memset(s->coefficients + *length, 0,
                   (exponent + 1 - *length) * sizeof *s->coefficients);
            *length = exponent + 1;
        }
        s->coefficients[exponent] = gfe_add(&lex->field, s->coefficients[exponent],
                                            gfe_term_value(lex, t, s->point, variable + 1));
    }
    while (*length && !s->coefficients[*length - 1])
        --*length;
    return GFE_OK;
}

static void keep_roots(const search *s, level *at, size_t length) {
    const gfe_field *field = &s->lex->field;
    uint64_t *candidates = s->candidates + at->base;
    size_t kept = 0;
    for (size_t i = 0; i < at->left; i++) {
        uint64_t value = 0;
        for (size_t j = length; j-- > 0;)
            value = gfe_add(field, gfe_mul(field, value, candidates[i]), s->coefficients[j]);
        if (!value)
            candidates[kept++] = candidates[i];
    }
    at->left = kept;
}

static gfe_status enter_level(search *s, size_t variable) {
    level *at = &s->levels[variable];
    const level *above = at + 1;
    at->base = above->base + (above->is_free ? 0 : above->left);
    at->is_free = true;
    at->left = s->skipped[variable] ? 1 : s->lex->field.q;
    for (size_t i = at->first; i < at->end && at->left && !s->skipped[variable]; i++) {
        size_t length = 0;
        GFE_CHECK(specialise(s, &length, i, variable));
        if (!at->is_free) {
            keep_roots(s, at, length);
        } else if (length) {
            size_t count = 0;
            GFE_CHECK(GFE_RESERVE(s->harvest->roots.ctx, s->candidates, at->base + length));
            GFE_CHECK(gfe_find_roots(&s->harvest->roots, s->candidates + at->base, &count,
                                     s->coefficients, length - 1));
            at->is_free = false;
            at->left = count;
        }
    }
    return GFE_OK;
}

static gfe_status keep_point(search *s) {
    gfe_harvest *harvest = s->harvest;
    const size_t n = s->lex->variable_count;
    s->found++;
    if (harvest->count_only)
        return GFE_OK;
    GFE_CHECK(GFE_RESERVE(harvest->roots.ctx, harvest->coordinates, (harvest->listed + 1) * n));
    memcpy(harvest->coordinates + harvest->listed++ * n, s->point, n * sizeof *s->point);
    return GFE_OK;
}

static gfe_status walk(search *s) {
    const size_t n = s->lex->variable_count;
    /* A level above the last variable, with one candidate, starts the search. */
    s->levels[n] = (level){.is_free = true, .left = 1};
    for (size_t variable = n; variable <= n;) {
        level *at = &s->levels[variable];
        if (!at->left) {
            variable++;
            continue;
        }
        GFE_CHECK(gfe_poll(s->harvest->roots.ctx));
        at->left--;
        s->point[variable] = at->is_free ? at->left : s->candidates[at->base + at->left];
        if (variable) {
            GFE_CHECK(enter_level(s, --variable));
            continue;
        }
        GFE_CHECK(keep_point(s));
        if (s->harvest->count_only) {
            s->found += at->left;
            at->left = 0;
        }
    }
    return GFE_OK;
}

static void add_count(gfe_harvest *harvest, gfe_u128 found, size_t absent) {
    mpz_t count;
    mpz_t scale;
    mpz_init_set_ui(count, (uint64_t)(found >> 64));
    mpz_mul_2exp(count, count, 64);
    mpz_add_ui(count, count, (uint64_t)found);
    mpz_init(scale);
    mpz_ui_pow_ui(scale, harvest->roots.field->q, absent);
    mpz_addmul(harvest->count, count, scale);
    mpz_clear(scale);
    mpz_clear(count);
}

gfe_status gfe_search_points(gfe_harvest *harvest, const gfe_ideal *lex) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = harvest->roots.ctx;
    const size_t n = lex->variable_count;
    search s = {.harvest = harvest, .lex = lex};
    size_t absent = 0;
    GFE_TRY(GFE_NEW_ZEROED(ctx, s.levels, n + 1));
    GFE_TRY(GFE_NEW_ZEROED(ctx, s.skipped, n));
    GFE_TRY(GFE_NEW_ZEROED(ctx, s.point, n + 1));
    for (size_t i = 0; i < lex->size; i++) {
        size_t count = 0;
        const gfe_power *lead = gfe_ideal_leading(lex, &count, i);
        if (!count)
            goto done;
        level *at = &s.levels[lead->variable];
        at->first = at->end ? at->first : i;
        at->end = i + 1;
    }
    if (harvest->count_only)
        GFE_TRY(gfe_skip_variables(ctx, s.skipped, &absent, lex));
    GFE_TRY(walk(&s));
    add_count(harvest, s.found, absent);
done:
    gfe_free(s.coefficients);
    gfe_free(s.candidates);
    gfe_free(s.point);
    gfe_free(s.skipped);
    gfe_free(s.levels);
    return status;
}
