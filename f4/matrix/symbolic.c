/* Symbolic preprocessing, in waves: hash the monomials of the new multiples, then find reducers
 * for the monomials that are new. Threads share the look-ups, which only read; the few that miss
 * are inserted by one, in a fixed order. */
#include <string.h>

#include "f4/matrix/builder.h"
#include "host/memory.h"

enum {
    BATCH = 16,                  /* look-ups whose buckets are fetched together */
    SHORT_WORDS = 16,            /* longer monomials are left to the insertions */
    PARALLEL_PRODUCTS = 1 << 14, /* for each thread, between two rounds of insertions */
    PARALLEL_SEARCHES = 1 << 10
};

gfe_status gfe_builder_add_row(gfe_builder *b, uint32_t element, uint32_t monomial, bool source) {
    const gfe_layout *layout = &b->basis->ring.layout;
    const gfe_element *e = &b->basis->elements[element];
    const gfe_family *family = b->basis->families[e->family];
    const uint64_t *lead = gfe_basis_lead(b->basis, element);
    gfe_monomial_divide(
        layout, b->scratch,
        monomial == GFE_NONE ? lead : gfe_table_key(&b->matrix->monomials, monomial), lead);
    b->scratch[layout->words] = e->family;
    const size_t known = b->keys.count;
    uint32_t number = 0;
    GFE_CHECK(gfe_table_add(b->ctx, &b->keys, &number, b->scratch));
    if (number == known) {
        const uint32_t cols = (uint32_t)family->block.tails.cols;
        GFE_CHECK(GFE_RESERVE(b->ctx, b->multiples, known + 1));
        b->multiples[number] = (gfe_multiple){family, b->column_count, cols, cols, 0};
        b->column_count += cols;
    }
    gfe_multiple *multiple = &b->multiples[number];
    if (family->starts[e->row] < multiple->first) {
        if (multiple->first == multiple->hashed) {
            GFE_CHECK(GFE_RESERVE(b->ctx, b->pending, b->pending_count + 1));
            b->pending[b->pending_count++] = number;
        }
        multiple->first = family->starts[e->row];
    }
    multiple->size++;
    GFE_CHECK(GFE_RESERVE(b->ctx, b->rows, b->row_count + 1));
    b->rows[b->row_count++] = (gfe_multiple_row){
        number, e->row, monomial, source ? (uint32_t)b->matrix->problem.sources++ : GFE_NONE};
    return GFE_OK;
}

/* Looks up the products of a multiplier with `count` monomials of the ring. A product that does
 * not fit is in no table. */
static inline __attribute__((always_inline)) void
look_up_short(const gfe_builder *b, uint32_t *found, const uint64_t *multiplier,
              const uint32_t *support, size_t count, size_t words) {
    const gfe_table table = b->matrix->monomials;
    const uint64_t *keys = b->basis->ring.table.keys;
    for (size_t first = 0; first < count; first += BATCH) {
        const size_t size = gfe_min(BATCH, count - first);
        uint64_t products[BATCH][SHORT_WORDS];
        uint32_t hashes[BATCH];
        for (size_t j = 0; j < size; j++) {
            for (size_t w = 0; w < words; w++)
                products[j][w] = multiplier[w] + keys[support[first + j] * words + w];
            hashes[j] = gfe_table_hash(products[j], words);
            __builtin_prefetch(&table.buckets[hashes[j] & table.mask]);
        }
        for (size_t j = 0; j < size; j++)
            found[first + j] = gfe_table_find(&table, products[j], hashes[j], words);
    }
}

static void look_up(const gfe_builder *b, uint32_t number) {
    const gfe_multiple *multiple = &b->multiples[number];
    uint32_t *found = b->matrix->columns + multiple->columns + multiple->first;
    const uint64_t *multiplier = gfe_table_key(&b->keys, number);
    const uint32_t *support = multiple->family->support + multiple->first;
    const size_t count = multiple->hashed - multiple->first;
    const size_t words = b->basis->ring.layout.words;
    switch (words) {
    case 1:
        look_up_short(b, found, multiplier, support, count, 1);
        break;
    case 2:
        look_up_short(b, found, multiplier, support, count, 2);
        break;
    case 3:
        look_up_short(b, found, multiplier, support, count, 3);
        break;
    default:
        if (words <= SHORT_WORDS)
            look_up_short(b, found, multiplier, support, count, words);
        else
            memset(found, 0xff, count * sizeof *found);
    }
}

static gfe_status insert_missing(gfe_builder *b, uint32_t number) {
    const gfe_ring *ring = &b->basis->ring;
    gfe_multiple *multiple = &b->multiples[number];
    uint32_t *found = b->matrix->columns + multiple->columns;
    for (size_t j = multiple->first, end = multiple->hashed; j < end; j++) {
        if (found[j] != GFE_NONE)
            continue;
        b->overflow |=
            !gfe_monomial_multiply(&ring->layout, b->scratch, gfe_table_key(&b->keys, number),
                                   gfe_ring_key(ring, multiple->family->support[j]));
        if (b->overflow)
            return GFE_OK;
        GFE_CHECK(gfe_table_add(b->ctx, &b->matrix->monomials, &found[j], b->scratch));
    }
    multiple->hashed = multiple->first;
    return GFE_OK;
}

static gfe_status hash_pending(gfe_builder *b) {
    const size_t threads = b->ctx->threads;
    GFE_CHECK(GFE_RESERVE(b->ctx, b->matrix->columns, b->column_count));
    for (size_t first = 0, end = 0; first < b->pending_count && !b->overflow; first = end) {
        size_t products = 0;
        do {
            const gfe_multiple *multiple = &b->multiples[b->pending[end++]];
            products += multiple->hashed - multiple->first;
        } while (threads > 1 && end < b->pending_count && products < threads * PARALLEL_PRODUCTS);
        if (end - first > 1 && products >= PARALLEL_PRODUCTS) {
#pragma omp parallel for schedule(guided) num_threads(threads)
            for (size_t i = first; i < end; i++)
                look_up(b, b->pending[i]);
        } else {
            for (size_t i = first; i < end; i++)
                look_up(b, b->pending[i]);
        }
        for (size_t i = first; i < end; i++)
            GFE_CHECK(insert_missing(b, b->pending[i]));
        GFE_CHECK(gfe_poll(b->ctx));
    }
    b->pending_count = 0;
    return GFE_OK;
}

static gfe_status add_reducers(gfe_builder *b) {
    const gfe_table *monomials = &b->matrix->monomials;
    const size_t first = b->reducer_count;
    const size_t end = monomials->count;
    GFE_CHECK(GFE_RESERVE(b->ctx, b->reducers, end));
    if (b->ctx->threads > 1 && end - first >= PARALLEL_SEARCHES) {
#pragma omp parallel for schedule(static, 64) num_threads(b->ctx->threads)
        for (size_t m = first; m < end; m++)
            b->reducers[m] = gfe_basis_reducer(b->basis, gfe_table_key(monomials, m));
    } else {
        for (size_t m = first; m < end; m++)
            b->reducers[m] = gfe_basis_reducer(b->basis, gfe_table_key(monomials, m));
    }
    b->reducer_count = end;
    for (size_t m = first; m < end && !b->overflow; m++)
        if (gfe_builder_is_short(b, m))
            GFE_CHECK(gfe_builder_add_short(b, m));
        else if (b->reducers[m] != GFE_NONE)
            GFE_CHECK(gfe_builder_add_row(b, b->reducers[m], (uint32_t)m, false));
    return GFE_OK;
}

gfe_status gfe_builder_close(gfe_builder *b, size_t most_columns) {
    do {
        GFE_CHECK(hash_pending(b));
        b->matrix->abandoned = most_columns && b->matrix->monomials.count > most_columns;
        if (b->overflow || b->matrix->abandoned)
            return GFE_OK;
        GFE_CHECK(add_reducers(b));
        GFE_CHECK(gfe_poll(b->ctx));
    } while (b->pending_count || b->reducer_count < b->matrix->monomials.count);
    return GFE_OK;
}
