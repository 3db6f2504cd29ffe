/* Symbolic preprocessing, in waves: hash the monomials of the new multiples, then find reducers
 * for the monomials that are new. */
#include "f4/matrix/builder.h"
#include "host/memory.h"
#include "host/threads.h"

enum {
    SEARCH_CYCLES = 150,
    SEARCHES_PER_TASK = 256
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

static void find_reducers(const void *argument, size_t task, size_t thread) {
    const gfe_builder *b = argument;
    const gfe_table *monomials = &b->matrix->monomials;
    const size_t first = b->reducer_count + task * SEARCHES_PER_TASK;
    (void)thread;
    for (size_t m = first; m < gfe_min(first + SEARCHES_PER_TASK, monomials->count); m++)
        b->reducers[m] = gfe_basis_reducer(b->basis, gfe_table_key(monomials, m));
}

static gfe_status add_reducers(gfe_builder *b) {
    const gfe_table *monomials = &b->matrix->monomials;
    const size_t first = b->reducer_count;
    const size_t end = monomials->count;
    GFE_CHECK(GFE_RESERVE(b->ctx, b->reducers, end));
    gfe_run_tasks(b->ctx, find_reducers, b, gfe_ceil_div(end - first, SEARCHES_PER_TASK),
                  gfe_threads_for(b->ctx, (double)(end - first) * SEARCH_CYCLES));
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
        GFE_CHECK(gfe_builder_hash(b));
        b->matrix->abandoned = most_columns && b->matrix->monomials.count > most_columns;
        if (b->overflow || b->matrix->abandoned)
            return GFE_OK;
        GFE_CHECK(add_reducers(b));
        GFE_CHECK(gfe_poll(b->ctx));
    } while (b->pending_count || b->reducer_count < b->matrix->monomials.count);
    return GFE_OK;
}
