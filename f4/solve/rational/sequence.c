/* In grevlex, the last variable takes most standard monomials to others, so few rows of its matrix
 * cost anything (Faugere and Mou, "Sparse FGLM algorithms", 2017). */
#include "f4/solve/rational/sequence.h"

#include <string.h>

#include "host/field/dot.h"
#include "host/memory.h"

/* A matrix in which each row that is a unit vector is known by its column. */
typedef struct map {
    gfe_view rows;
    uint32_t *units; /* GFE_NONE for the other rows */
} map;

static gfe_status map_init(gfe_context *ctx, map *m, const gfe_field *field, size_t rows,
                           size_t cols) {
    GFE_CHECK(gfe_view_new(ctx, &m->rows, field, rows, cols));
    return GFE_NEW(ctx, m->units, rows);
}

static void map_clear(map *m) {
    gfe_free(m->rows.data);
    gfe_free(m->units);
}

static void find_units(map *m, const gfe_field *field) {
    for (size_t i = 0; i < m->rows.rows; i++) {
        const void *row = gfe_view_row(m->rows, i);
        m->units[i] = GFE_NONE;
        if (gfe_row_support(field, NULL, row, m->rows.cols) == 1)
            for (uint32_t j = 0; j < m->rows.cols; j++)
                if (gfe_load(field, row, j) == 1)
                    m->units[i] = j;
    }
}

static uint64_t map_entry(const map *m, const gfe_field *field, size_t row, const void *vector) {
    return m->units[row] != GFE_NONE
               ? gfe_load(field, vector, m->units[row])
               : gfe_dot(field, gfe_view_row(m->rows, row), vector, m->rows.cols);
}

/* Of two vectors, the one numbered step % 2 is mapped to the other. */
static void advance(const map *m, const gfe_field *field, gfe_view vectors, size_t step) {
    for (size_t i = 0; i < m->rows.rows; i++)
        gfe_set(field, vectors, (step + 1) % 2, i,
                map_entry(m, field, i, gfe_view_row(vectors, step % 2)));
}

/* to -= factor * from, by Shoup's product. */
static void subtract_multiple(const gfe_field *field, gfe_view rows, size_t to, size_t shift,
                              size_t from, size_t count, uint64_t factor) {
    const uint64_t p = field->p;
    const uint64_t scaled = (uint64_t)(((gfe_u128)(p - factor) << 64) / p);
    const gfe_field local = *field; /* which no entry can alias */
    for (size_t i = 0; i < count; i++) {
        const uint64_t x = gfe_get(&local, rows, from, i);
        const uint64_t product = x * (p - factor) - (uint64_t)((gfe_u128)x * scaled >> 64) * p;
        gfe_set(&local, rows, to, shift + i,
                gfe_add(&local, gfe_get(&local, rows, to, shift + i),
                        product < p ? product : product - p));
    }
}

/* Berlekamp and Massey, on a sequence that is stored from its last term to its first. */
static gfe_status find_recurrence(gfe_uring *ring, gfe_upoly *minimal, gfe_view reversed) {
    gfe_status status = GFE_OK;
    const gfe_field *field = &ring->field;
    gfe_view rows = {0};
    GFE_CHECK(gfe_view_new(ring->ctx, &rows, field, 3, reversed.cols + 1));
    size_t order = 0;      /* of the recurrence in row 0 */
    size_t old = 1;        /* the row of the one before its order last grew */
    size_t old_length = 1; /* and its length, its age, and the inverse of its discrepancy */
    size_t age = 1;
    uint64_t inverse = 1;
    gfe_set(field, rows, 0, 0, 1);
    gfe_set(field, rows, old, 0, 1);
    for (size_t k = 0; k < reversed.cols; k++, age++) {
        const gfe_view terms = gfe_view_cols(field, reversed, reversed.cols - 1 - k, order + 1);
        const uint64_t discrepancy = gfe_dot(field, rows.data, terms.data, order + 1);
        const bool grows = 2 * order <= k;
        if (!discrepancy)
            continue;
        if (grows)
            memcpy(gfe_view_row(rows, 3 - old), rows.data, gfe_row_bytes(field, order + 1));
        subtract_multiple(field, rows, 0, age, old, old_length,
                          gfe_mul(field, discrepancy, inverse));
        if (grows) {
            old = 3 - old;
            old_length = order + 1;
            order = k + 1 - order;
            inverse = gfe_inv(field, discrepancy);
            age = 0;
        }
        GFE_TRY(gfe_poll(ring->ctx));
    }
    minimal->length = 0;
    GFE_TRY(gfe_upoly_pad(ring, minimal, order + 1));
    for (size_t i = 0; i <= order; i++)
        minimal->c[i] = gfe_get(field, rows, 0, order - i);
done:
    gfe_free(rows.data);
    return status;
}

/* The polynomial part of `minimal` times a series, of which `terms` has the first `count`, from the
 * highest power of T down. */
static gfe_status find_numerator(gfe_uring *ring, gfe_upoly *terms, size_t count,
                                 gfe_upoly minimal) {
    gfe_upoly product = {0};
    gfe_upoly_trim(terms);
    gfe_status status = gfe_upoly_mul(ring, &product, *terms, minimal);
    if (status == GFE_OK)
        status = gfe_upoly_copy(ring, terms, gfe_upoly_part(product, count, SIZE_MAX));
    gfe_upoly_clear(&product);
    return status;
}

gfe_status gfe_sum_series(gfe_uring *ring, gfe_upoly *minimal, gfe_upoly *numerators,
                          size_t variables, gfe_quotient *quotient, uint32_t t) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = ring->ctx;
    const gfe_field *field = &ring->field;
    const size_t degree = quotient->standard.count;
    const uint64_t seed = gfe_next_seed(ctx);
    map times_t = {0};
    map observed = {0};   /* 1 and the variables */
    gfe_view forms = {0}; /* the values of L(t^k m) for the standard monomials m */
    gfe_view reversed = {0};
    GFE_TRY(map_init(ctx, &times_t, field, degree, degree));
    GFE_TRY(map_init(ctx, &observed, field, 1 + variables, degree));
    GFE_TRY(gfe_view_new(ctx, &forms, field, 2, degree));
    GFE_TRY(gfe_view_new(ctx, &reversed, field, 1, 2 * degree));
    GFE_TRY(gfe_quotient_multiply(quotient, times_t.rows, t));
    gfe_set(field, observed.rows, 0, 0, 1);
    for (uint32_t v = 0; v < variables; v++)
        GFE_TRY(gfe_quotient_multiply(quotient, gfe_view_rows(observed.rows, 1 + v, 1), v));
    find_units(&times_t, field);
    find_units(&observed, field);
    for (size_t v = 0; v <= variables; v++)
        GFE_TRY(gfe_upoly_pad(ring, &numerators[v], degree));
    for (size_t i = 0; i < degree; i++)
        gfe_set(field, forms, 0, i, gfe_random_element(field, gfe_random_word(seed, i)));

    for (size_t k = 0; k < 2 * degree; k++) {
        gfe_set(field, reversed, 0, 2 * degree - 1 - k, gfe_get(field, forms, k % 2, 0));
        for (size_t v = 0; k < degree && v <= variables; v++)
            numerators[v].c[degree - 1 - k] =
                map_entry(&observed, field, v, gfe_view_row(forms, k % 2));
        advance(&times_t, field, forms, k);
        GFE_TRY(gfe_poll(ctx));
    }
    GFE_TRY(find_recurrence(ring, minimal, reversed));
    for (size_t v = 0; v <= variables; v++)
        GFE_TRY(find_numerator(ring, &numerators[v], degree, *minimal));
done:
    gfe_free(reversed.data);
    gfe_free(forms.data);
    map_clear(&observed);
    map_clear(&times_t);
    return status;
}

/* By Horner's rule. */
gfe_status gfe_quotient_evaluate(gfe_quotient *quotient, gfe_view row, gfe_upoly f, uint32_t t) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = quotient->basis.ctx;
    const gfe_field *field = &quotient->basis.field;
    gfe_view matrix = {0};
    gfe_view values = {0};
    map transposed = {0};
    GFE_TRY(gfe_view_new(ctx, &matrix, field, row.cols, row.cols));
    GFE_TRY(gfe_view_new(ctx, &values, field, 2, row.cols));
    GFE_TRY(map_init(ctx, &transposed, field, row.cols, row.cols));
    GFE_TRY(gfe_quotient_multiply(quotient, matrix, t));
    gfe_view_transpose(field, transposed.rows, matrix);
    find_units(&transposed, field);
    for (size_t i = f.length; i-- > 0;) {
        advance(&transposed, field, values, i + 1);
        gfe_set(field, values, i % 2, 0, gfe_add(field, gfe_get(field, values, i % 2, 0), f.c[i]));
        GFE_TRY(gfe_poll(ctx));
    }
    memcpy(row.data, values.data, gfe_row_bytes(field, row.cols));
done:
    map_clear(&transposed);
    gfe_free(values.data);
    gfe_free(matrix.data);
    return status;
}
