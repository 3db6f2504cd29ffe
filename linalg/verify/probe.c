#include "linalg/verify/probe.h"

#include <string.h>

#include "host/memory.h"

size_t gfe_probe_count(const gfe_field *field) {
    size_t count = 0;
    for (gfe_u128 power = 1; !(power >> 64); power *= field->q)
        count++;
    return count;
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
    const size_t width =
        field->p == 2 ? gfe_ceil_div(count * field->bits, 64) : count * field->degree;
    *probes = (gfe_probes){.field = *field, .count = count, .length = length, .width = width};
    GFE_CHECK(GFE_NEW_ZEROED(ctx, probes->words, length * probes->width));
    GFE_CHECK(GFE_NEW(ctx, probes->sums, field->degree * probes->width));
    if (field->degree == 1 && field->bits <= 8) {
        const gfe_field storage = {.bits = field->bits == 1 ? 1 : 16};
        GFE_CHECK(gfe_view_new(ctx, &probes->vectors, &storage, count, length));
    }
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

gfe_status gfe_probes_select(gfe_context *ctx, gfe_probes *selected, const gfe_probes *probes,
                             const uint32_t *coordinates, size_t length) {
    uint64_t values[GFE_MAX_PROBES] = {0};
    GFE_CHECK(gfe_probes_init(ctx, selected, &probes->field, length, 0));
    for (size_t i = 0; i < length; i++) {
        gfe_probes_get(probes, values, coordinates[i]);
        gfe_probes_set(selected, i, values);
    }
    return GFE_OK;
}

void gfe_probes_clear(gfe_probes *probes) {
    gfe_free(probes->words);
    gfe_free(probes->vectors.data);
    gfe_free(probes->sums);
    *probes = (gfe_probes){0};
}

void gfe_probes_set(gfe_probes *probes, size_t coordinate, const uint64_t *values) {
    const gfe_field *field = &probes->field;
    const gfe_field storage = {.bits = field->bits == 1 ? 1 : 16};
    uint64_t *words = probes->words + coordinate * probes->width;
    if (field->p == 2)
        memset(words, 0, probes->width * sizeof *words);
    for (size_t t = 0; t < probes->count; t++) {
        uint64_t value = values[t];
        if (probes->vectors.data)
            gfe_set(&storage, probes->vectors, t, coordinate, value);
        if (field->p == 2) {
            words[t * field->bits / 64] |= value << (t * field->bits % 64);
            continue;
        }
        for (size_t d = 1; d < field->degree; d++, value /= field->p)
            *words++ = value % field->p;
        *words++ = value;
    }
}

static uint64_t decode(const gfe_field *field, const uint64_t *words, size_t t) {
    if (field->p == 2)
        return (words[t * field->bits / 64] >> (t * field->bits % 64)) & (field->q - 1);
    uint64_t value = 0;
    for (size_t d = field->degree; d-- > 0;)
        value = value * field->p + words[t * field->degree + d];
    return value;
}

void gfe_probes_get(const gfe_probes *probes, uint64_t *values, size_t coordinate) {
    for (size_t t = 0; t < probes->count; t++)
        values[t] = decode(&probes->field, probes->words + coordinate * probes->width, t);
}

static inline const uint64_t *words_at(const gfe_probes *probes, size_t coordinate) {
    return probes->words + coordinate * probes->width;
}

/* Each of these leaves in row d of `sums` the products with the entries' coefficients of a^d. */

static void sum_dense_bits(gfe_probes *probes, gfe_cursor row) {
    if (row.at == row.end)
        return;
    const uint64_t *entries = row.values;
    const size_t first = row.at / 64;
    const size_t last = (row.end - 1) / 64;
    const uint64_t before = entries[first] & ~(UINT64_MAX << (row.at % 64));
    const uint64_t after = entries[last] & ~(UINT64_MAX >> (63 - (row.end - 1) % 64));
    for (size_t t = 0; t < probes->count; t++) {
        const uint64_t *vector = gfe_view_row(probes->vectors, t);
        uint64_t sum = (before & vector[first]) ^ (after & vector[last]);
        for (size_t i = first; i <= last; i++)
            sum ^= entries[i] & vector[i];
        probes->sums[0] |= (uint64_t)__builtin_parityll(sum) << t;
    }
}

/* A chunk's sum is below 2^10 2^16, and a row's below 2^31 2^16. */
static void sum_dense_bytes(gfe_probes *probes, gfe_cursor row) {
    int16_t chunk[1 << 10];
    for (; row.at < row.end; row.at += GFE_COUNT(chunk)) {
        const size_t length = gfe_min(GFE_COUNT(chunk), row.end - row.at);
        for (size_t i = 0; i < length; i++)
            chunk[i] = ((const uint8_t *)row.values)[row.at + i];
        for (size_t t = 0; t < probes->count; t++) {
            const int16_t *vector = (const int16_t *)gfe_view_row(probes->vectors, t) + row.at;
            int32_t sum = 0;
            for (size_t i = 0; i < length; i++)
                sum += chunk[i] * vector[i];
            probes->sums[t] += (uint64_t)sum;
        }
    }
    for (size_t t = 0; t < probes->count; t++)
        probes->sums[t] %= probes->field.p;
}

static void sum_binary(gfe_probes *probes, gfe_cursor row) {
    const size_t width = probes->width;
    const size_t degree = probes->field.degree;
    for (size_t i = 0; i < width; i++) {
        uint64_t sums[GFE_MAX_FIELD_DEGREE] = {0};
        for (gfe_cursor c = row; gfe_cursor_next(&c);) {
            const uint64_t word = words_at(probes, c.col)[i];
            for (size_t d = 0; d < degree; d++, c.value >>= 1)
                sums[d] ^= word & -(c.value & 1);
        }
        for (size_t d = 0; d < degree; d++)
            probes->sums[d * width + i] = sums[d];
    }
}

static void reduce_sums(gfe_probes *probes) {
    for (size_t i = 0; i < probes->field.degree * probes->width; i++)
        probes->sums[i] %= probes->field.p;
}

/* For p < 2^32: a residue and `period` products of two stay below 2^64. */
static void sum_digits(gfe_probes *probes, gfe_cursor row) {
    const uint64_t p = probes->field.p;
    const uint64_t period = (UINT64_MAX - p) / ((p - 1) * (p - 1));
    const size_t width = probes->width;
    for (uint64_t pending = 0; gfe_cursor_next(&row);) {
        const uint64_t *words = words_at(probes, row.col);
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
static void sum_wide(gfe_probes *probes, gfe_cursor row) {
    const gfe_u128 bound = (gfe_u128)probes->field.p << 64;
    for (size_t t = 0; t < probes->count; t++) {
        gfe_u128 sum = 0;
        for (gfe_cursor c = row; gfe_cursor_next(&c);) {
            sum += (gfe_u128)c.value * words_at(probes, c.col)[t];
            sum -= sum >= bound ? bound : 0;
        }
        probes->sums[t] = (uint64_t)(sum % probes->field.p);
    }
}

void gfe_probes_dot(gfe_probes *probes, uint64_t *values, gfe_cursor row) {
    const gfe_field *field = &probes->field;
    memset(probes->sums, 0, field->degree * probes->width * sizeof *probes->sums);
    if (probes->vectors.data && !row.columns)
        (field->p == 2 ? sum_dense_bits : sum_dense_bytes)(probes, row);
    else if (field->p == 2)
        sum_binary(probes, row);
    else if (field->degree == 1 && field->p >> 30)
        sum_wide(probes, row);
    else
        sum_digits(probes, row);
    /* Horner's rule in a, which is the element p. */
    for (size_t t = 0; t < probes->count; t++) {
        size_t d = field->degree - 1;
        values[t] = decode(field, probes->sums + d * probes->width, t);
        while (d-- > 0)
            values[t] = gfe_add(field, gfe_mul(field, values[t], field->p),
                                decode(field, probes->sums + d * probes->width, t));
    }
}
