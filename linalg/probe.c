#include "linalg/probe.h"

#include <string.h>

#include "host/memory.h"

size_t gfe_probe_count(const gfe_field *field) {
    size_t count = 0;
    for (gfe_u128 power = 1; !(power >> 64); power *= field->q)
        count++;
    return count;
}

/* The words for one element. */
static size_t digits_of(const gfe_field *field) {
    return field->p == 2 ? 1 : field->degree;
}

/* By rejection, so that the error bounds hold exactly. */
static uint64_t uniform_element(const gfe_field *field, uint64_t seed, uint64_t *drawn) {
    for (;;) {
        const uint64_t x = gfe_random_word(seed, (*drawn)++) >> __builtin_clzll(field->q - 1);
        if (x < field->q)
            return x;
    }
}

gfe_status gfe_probes_init(gfe_context *ctx, gfe_probes *probes, const gfe_field *field,
                           size_t length, size_t random) {
    const size_t count = gfe_probe_count(field);
    *probes = (gfe_probes){.field = *field,
                           .count = count,
                           .length = length,
                           .width = field->q == 2 ? 1 : count * digits_of(field)};
    GFE_CHECK(GFE_NEW_ZEROED(ctx, probes->words, length * probes->width));
    GFE_CHECK(GFE_NEW(ctx, probes->sums, field->degree * probes->width));
    const uint64_t seed = gfe_next_seed(ctx);
    uint64_t drawn = 0;
    uint64_t values[GFE_MAX_PROBES] = {0};
    for (size_t i = 0; i < random; i++) {
        for (size_t t = 0; t < count; t++)
            values[t] = uniform_element(field, seed, &drawn);
        gfe_probes_set(probes, i, values);
    }
    return GFE_OK;
}

void gfe_probes_clear(gfe_probes *probes) {
    gfe_free(probes->words);
    gfe_free(probes->sums);
    *probes = (gfe_probes){0};
}

void gfe_probes_set(gfe_probes *probes, size_t coordinate, const uint64_t *values) {
    const gfe_field *field = &probes->field;
    const size_t digits = digits_of(field);
    uint64_t *words = probes->words + coordinate * probes->width;
    for (size_t t = 0; t < probes->count; t++) {
        uint64_t value = values[t];
        if (field->q == 2) {
            gfe_store(field, words, t, value);
            continue;
        }
        for (size_t d = 0; d + 1 < digits; d++, value /= field->p)
            *words++ = value % field->p;
        *words++ = value;
    }
}

static uint64_t decode(const gfe_field *field, const uint64_t *words, size_t t) {
    if (field->q == 2)
        return gfe_load(field, words, t);
    const size_t digits = digits_of(field);
    uint64_t value = 0;
    for (size_t d = digits; d-- > 0;)
        value = value * field->p + words[t * digits + d];
    return value;
}

void gfe_probes_get(const gfe_probes *probes, uint64_t *values, size_t coordinate) {
    for (size_t t = 0; t < probes->count; t++)
        values[t] = decode(&probes->field, probes->words + coordinate * probes->width, t);
}

static inline const uint64_t *words_at(const gfe_probes *probes, const uint32_t *names,
                                       size_t col) {
    return probes->words + (names ? names[col] : col) * probes->width;
}

/* Each of these leaves in row d of `sums` the products with the entries' coefficients of a^d. */

static void sum_binary(gfe_probes *probes, gfe_cursor row, const uint32_t *names) {
    const size_t width = probes->width;
    while (gfe_cursor_next(&row)) {
        const uint64_t *words = words_at(probes, names, row.col);
        for (uint64_t bits = row.value; bits; bits &= bits - 1) {
            uint64_t *restrict sums = probes->sums + (size_t)__builtin_ctzll(bits) * width;
            for (size_t i = 0; i < width; i++)
                sums[i] ^= words[i];
        }
    }
}

static void reduce_sums(gfe_probes *probes) {
    for (size_t i = 0; i < probes->field.degree * probes->width; i++)
        probes->sums[i] %= probes->field.p;
}

/* For p < 2^32: a residue and `period` products of two stay below 2^64. */
static void sum_digits(gfe_probes *probes, gfe_cursor row, const uint32_t *names) {
    const uint64_t p = probes->field.p;
    const uint64_t period = (UINT64_MAX - p) / ((p - 1) * (p - 1));
    const size_t width = probes->width;
    for (uint64_t pending = 0; gfe_cursor_next(&row);) {
        const uint64_t *words = words_at(probes, names, row.col);
        uint64_t *restrict sums = probes->sums;
        for (uint64_t rest = row.value; rest; sums += width) {
            const uint32_t digit = (uint32_t)(rest < p ? rest : rest % p);
            rest = rest < p ? 0 : rest / p;
            for (size_t i = 0; i < width; i++)
                sums[i] += (uint64_t)digit * (uint32_t)words[i];
        }
        if (++pending == period) {
            reduce_sums(probes);
            pending = 0;
        }
    }
    reduce_sums(probes);
}

/* For a large prime. A sum stays below p 2^64, so with a
 * product it is below 2^128. */
static void sum_wide(gfe_probes *probes, gfe_cursor row, const uint32_t *names) {
    const gfe_u128 bound = (gfe_u128)probes->field.p << 64;
    for (size_t t = 0; t < probes->count; t++) {
        gfe_u128 sum = 0;
        for (gfe_cursor c = row; gfe_cursor_next(&c);) {
            sum += (gfe_u128)c.value * words_at(probes, names, c.col)[t];
            sum -= sum >= bound ? bound : 0;
        }
        probes->sums[t] = (uint64_t)(sum % probes->field.p);
    }
}

void gfe_probes_dot(gfe_probes *probes, uint64_t *values, gfe_cursor row, const uint32_t *names) {
    const gfe_field *field = &probes->field;
    memset(probes->sums, 0, field->degree * probes->width * sizeof *probes->sums);
    if (field->p == 2)
        sum_binary(probes, row, names);
    else if (field->degree == 1 && field->p >> 30)
        sum_wide(probes, row, names);
    else
        sum_digits(probes, row, names);
    /* Horner's rule in a, which is the element p. */
    for (size_t t = 0; t < probes->count; t++) {
        size_t d = field->degree - 1;
        values[t] = decode(field, probes->sums + d * probes->width, t);
        while (d-- > 0)
            values[t] = gfe_add(field, gfe_mul(field, values[t], field->p),
                                decode(field, probes->sums + d * probes->width, t));
    }
}
