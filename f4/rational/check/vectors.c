#include "f4/rational/check/vectors.h"

#include "host/memory.h"

typedef struct gfe_stored_vector {
    size_t first, end; /* of its entries */
    uint64_t denominator;
} stored_vector;

typedef struct gfe_stored_entry {
    uint32_t column;
    uint64_t integer;
} stored_entry;

typedef struct gfe_column_sum {
    mpz_t value;
    bool listed;
} column_sum;

void gfe_qvectors_init(gfe_context *ctx, gfe_qvectors *vectors) {
    *vectors = (gfe_qvectors){.ctx = ctx};
    mpz_inits(vectors->common, vectors->factor, NULL);
    mpq_init(vectors->integer);
}

void gfe_qvectors_clear(gfe_qvectors *vectors) {
    for (size_t j = 0; j < vectors->columns; j++)
        mpz_clear(vectors->sums[j].value);
    mpz_clears(vectors->common, vectors->factor, NULL);
    mpq_clear(vectors->integer);
    gfe_rationals_clear(&vectors->pool);
    gfe_free(vectors->list);
    gfe_free(vectors->entries);
    gfe_free(vectors->sums);
    gfe_free(vectors->sum_columns);
}

static mpz_srcptr integer_at(const gfe_qvectors *vectors, mpq_ptr view, uint64_t index) {
    return mpq_numref(gfe_rationals_view(view, &vectors->pool, index));
}

static gfe_status keep_integer(gfe_qvectors *vectors, uint64_t *index) {
    return gfe_rationals_add(vectors->ctx, &vectors->pool, index, vectors->integer);
}

gfe_status gfe_qvectors_add_integers(gfe_qvectors *vectors, uint64_t *indices,
                                     const gfe_ideal *ideal, size_t polynomial) {
    mpz_ptr scaled = mpq_numref(vectors->integer);
    GFE_CHECK(gfe_common_denominator(vectors->ctx, vectors->common, ideal, polynomial));
    for (size_t t = ideal->term_offsets[polynomial]; t < ideal->term_offsets[polynomial + 1]; t++) {
        mpq_t view;
        gfe_rationals_view(view, &ideal->rationals, ideal->coefficients[t]);
        GFE_CHECK(gfe_poll(vectors->ctx));
        mpz_divexact(scaled, vectors->common, mpq_denref(view));
        mpz_mul(scaled, scaled, mpq_numref(view));
        GFE_CHECK(keep_integer(vectors, indices + t));
    }
    return GFE_OK;
}

/* With room for its entries, of which it has none yet. */
static gfe_status open_vector(gfe_qvectors *vectors, size_t *vector, size_t room) {
    GFE_CHECK(GFE_RESERVE(vectors->ctx, vectors->list, vectors->count + 1));
    GFE_CHECK(GFE_RESERVE(vectors->ctx, vectors->entries, vectors->entry_count + room));
    *vector = vectors->count++;
    vectors->list[*vector] = (stored_vector){vectors->entry_count, vectors->entry_count + room, 1};
    return GFE_OK;
}

static gfe_status add_entry(gfe_qvectors *vectors, size_t column) {
    stored_entry *entry = &vectors->entries[vectors->entry_count++];
    entry->column = (uint32_t)column;
    return keep_integer(vectors, &entry->integer);
}

gfe_status gfe_qvectors_add_unit(gfe_qvectors *vectors, size_t *vector, bool in_first,
                                 uint64_t value) {
    if (!in_first || !vectors->columns) {
        GFE_CHECK(GFE_RESERVE(vectors->ctx, vectors->sums, vectors->columns + 1));
        GFE_CHECK(GFE_RESERVE(vectors->ctx, vectors->sum_columns, vectors->columns + 1));
        vectors->sums[vectors->columns].listed = false;
        mpz_init(vectors->sums[vectors->columns++].value);
    }
    GFE_CHECK(open_vector(vectors, vector, 1));
    mpz_set_ui(mpq_numref(vectors->integer), value);
    return add_entry(vectors, in_first ? 0 : vectors->columns - 1);
}

static gfe_status add_multiple(gfe_qvectors *vectors, const stored_vector *operand,
                               uint64_t factor) {
    mpq_t view;
    GFE_CHECK(gfe_poll(vectors->ctx));
    mpz_divexact(vectors->factor, vectors->common, integer_at(vectors, view, operand->denominator));
    mpz_mul(vectors->factor, vectors->factor, integer_at(vectors, view, factor));
    for (size_t e = operand->first; e < operand->end; e++) {
        const stored_entry *entry = &vectors->entries[e];
        column_sum *sum = &vectors->sums[entry->column];
        if (!sum->listed) {
            vectors->sum_columns[vectors->sum_size++] = entry->column;
            mpz_set_ui(sum->value, 0);
            sum->listed = true;
        }
        mpz_addmul(sum->value, vectors->factor, integer_at(vectors, view, entry->integer));
    }
    return GFE_OK;
}

gfe_status gfe_qvectors_sum(gfe_qvectors *vectors, const size_t *operands, const uint64_t *factors,
                            size_t count) {
    mpz_set_ui(vectors->common, 1);
    for (size_t i = 0; i < count; i++) {
        mpq_t view;
        mpz_srcptr denominator = integer_at(vectors, view, vectors->list[operands[i]].denominator);
        GFE_CHECK(gfe_widen_multiple(vectors->ctx, vectors->common, denominator));
    }
    GFE_CHECK(gfe_require_room(vectors->ctx, vectors->columns, mpz_size(vectors->common)));
    vectors->sum_size = 0;
    for (size_t i = 0; i < count; i++)
        GFE_CHECK(add_multiple(vectors, &vectors->list[operands[i]], factors[i]));
    size_t kept = 0;
    for (size_t i = 0; i < vectors->sum_size; i++) {
        column_sum *sum = &vectors->sums[vectors->sum_columns[i]];
        sum->listed = false;
        vectors->sum_columns[kept] = vectors->sum_columns[i];
        kept += mpz_sgn(sum->value) != 0;
    }
    vectors->sum_size = kept;
    return GFE_OK;
}

gfe_status gfe_qvectors_add_sum(gfe_qvectors *vectors, size_t *vector, uint64_t divisor) {
    mpq_t view;
    mpz_ptr result = mpq_numref(vectors->integer);
    mpz_ptr shared = vectors->factor;
    mpz_mul(vectors->common, vectors->common, integer_at(vectors, view, divisor));
    mpz_set(shared, vectors->common);
    for (size_t i = 0; i < vectors->sum_size; i++)
        if (!mpz_divisible_p(vectors->sums[vectors->sum_columns[i]].value, shared))
            mpz_gcd(shared, shared, vectors->sums[vectors->sum_columns[i]].value);
    GFE_CHECK(open_vector(vectors, vector, vectors->sum_size));
    mpz_divexact(result, vectors->common, shared);
    GFE_CHECK(keep_integer(vectors, &vectors->list[*vector].denominator));
    mpz_neg(shared, shared);
    for (size_t i = 0; i < vectors->sum_size; i++) {
        mpz_divexact(result, vectors->sums[vectors->sum_columns[i]].value, shared);
        GFE_CHECK(add_entry(vectors, vectors->sum_columns[i]));
    }
    return GFE_OK;
}
