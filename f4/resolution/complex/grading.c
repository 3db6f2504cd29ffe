#include "f4/resolution/complex/grading.h"

#include "host/memory.h"

#define PRIME ((UINT64_C(1) << 61) - 1)

enum {
    MOST_VARIABLES = 256 /* the search is cubic in them; with more, all weights are 0 */
};

/* The exponent is at most 2^31, so one fold leaves less than twice the prime. */
static uint64_t add_power(uint64_t grade, uint64_t weight, uint64_t exponent) {
    const gfe_u128 sum = (gfe_u128)weight * exponent + grade;
    const uint64_t folded = (uint64_t)(sum & PRIME) + (uint64_t)(sum >> 61);
    return folded >= PRIME ? folded - PRIME : folded;
}

uint64_t gfe_grade(const uint64_t *weights, const gfe_ring *ring, uint32_t monomial,
                   uint64_t base) {
    GFE_EACH_POWER (power, &ring->layout, gfe_ring_key(ring, monomial))
        base = add_power(base, weights[power.variable], power.exponent);
    return base;
}

static uint64_t term_grade(const uint64_t *weights, const gfe_ideal *ideal, size_t term) {
    size_t count = 0;
    uint64_t grade = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[term]);
    for (size_t i = 0; i < count; i++)
        grade = add_power(grade, weights[powers[i].variable], powers[i].exponent);
    return grade;
}

/* The gradings that are still possible: row 0 is a combination of the `count` rows after it. */
typedef struct space {
    gfe_field field;
    const gfe_ideal *ideal;
    uint64_t *rows;
    size_t count;
} space;

static uint64_t *row_of(const space *s, size_t row) {
    return s->rows + row * s->ideal->variable_count;
}

static uint64_t gap(const space *s, size_t row, size_t a, size_t b) {
    return gfe_sub(&s->field, term_grade(row_of(s, row), s->ideal, a),
                   term_grade(row_of(s, row), s->ideal, b));
}

/* Keeps the gradings in which two terms agree. In row 0 they do not, so neither in some other. */
static void equate(space *s, size_t a, size_t b) {
    const gfe_field *field = &s->field;
    const size_t variables = s->ideal->variable_count;
    size_t pivot = 1;
    while (!gap(s, pivot, a, b))
        pivot++;
    const uint64_t inverse = gfe_inv(field, gap(s, pivot, a, b));
    for (size_t row = 0; row <= s->count; row++) {
        const uint64_t factor = row == pivot ? 0 : gfe_mul(field, gap(s, row, a, b), inverse);
        for (size_t v = 0; factor && v < variables; v++)
            row_of(s, row)[v] =
                gfe_sub(field, row_of(s, row)[v], gfe_mul(field, factor, row_of(s, pivot)[v]));
    }
    for (size_t v = 0; v < variables; v++)
        row_of(s, pivot)[v] = row_of(s, s->count)[v];
    s->count--;
}

/* A pass that changes nothing has checked every term against row 0. */
static void narrow(space *s) {
    const gfe_ideal *ideal = s->ideal;
    for (size_t before = 0; before != s->count;) {
        before = s->count;
        for (size_t i = 0; i < ideal->size; i++)
            for (size_t t = ideal->term_offsets[i] + 1; t < ideal->term_offsets[i + 1]; t++)
                if (gap(s, 0, t - 1, t))
                    equate(s, t - 1, t);
    }
}

gfe_status gfe_grading_find(gfe_context *ctx, uint64_t **weights, const gfe_ideal *ideal) {
    const size_t variables = ideal->variable_count;
    if (variables > MOST_VARIABLES)
        return GFE_NEW_ZEROED(ctx, *weights, variables);
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *weights, (variables + 1) * variables));
    space s = {gfe_prime_field(PRIME), ideal, *weights, variables};
    for (size_t v = 0; v < variables; v++) {
        row_of(&s, 0)[v] = gfe_random_element(&s.field, gfe_random_word(0, v));
        row_of(&s, v + 1)[v] = 1;
    }
    narrow(&s);
    return GFE_OK;
}
