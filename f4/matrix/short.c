/* Reducers of a few terms. A group costs more than their entries do, so they become sparse rows. */
#include "device/sparse/rows.h"
#include "f4/matrix/builder.h"
#include "host/memory.h"

enum {
    SHORT_TAIL = 8
};

static const gfe_family *family_of(const gfe_builder *b, uint32_t element) {
    return b->basis->families[b->basis->elements[element].family];
}

static const void *tail_of(const gfe_builder *b, uint32_t element) {
    return gfe_view_row(family_of(b, element)->block.tails, b->basis->elements[element].row);
}

/* A trace has no short rows, since they copy coefficients. */
bool gfe_builder_is_short(const gfe_builder *b, size_t monomial) {
    const uint32_t element = b->reducers[monomial];
    return element != GFE_NONE && monomial >= b->lcm_count && !b->basis->traced &&
           family_of(b, element)->block.tails.cols <= SHORT_TAIL;
}

gfe_status gfe_builder_add_short(gfe_builder *b, size_t monomial) {
    const gfe_ring *ring = &b->basis->ring;
    const uint32_t element = b->reducers[monomial];
    const gfe_family *family = family_of(b, element);
    uint64_t *product = b->scratch + ring->layout.words;
    gfe_monomial_divide(&ring->layout, b->scratch, gfe_table_key(&b->matrix->monomials, monomial),
                        gfe_basis_lead(b->basis, element));
    GFE_CHECK(GFE_RESERVE(b->ctx, b->short_terms, b->short_count + SHORT_TAIL));
    for (size_t j = 0; j < family->block.tails.cols; j++) {
        if (!gfe_load(&b->basis->field, tail_of(b, element), j))
            continue;
        b->overflow |= !gfe_monomial_multiply(&ring->layout, product, b->scratch,
                                              gfe_ring_key(ring, family->support[j]));
        GFE_CHECK(gfe_table_add(b->ctx, &b->matrix->monomials, &b->short_terms[b->short_count++],
                                product));
    }
    return GFE_OK;
}

/* Stores a reducer's coefficients from `values` on, and counts them. */
static size_t list_values(const gfe_builder *b, uint64_t *values, size_t monomial) {
    const uint32_t element = b->reducers[monomial];
    size_t count = 0;
    for (size_t j = 0; j < family_of(b, element)->block.tails.cols; j++) {
        values[count] = gfe_load(&b->basis->field, tail_of(b, element), j);
        count += values[count] != 0;
    }
    return count;
}

gfe_status gfe_builder_place_short(gfe_builder *b, const uint32_t *slot_of) {
    gfe_problem *problem = &b->matrix->problem;
    gfe_sparse *sparse = &problem->sparse;
    const size_t active = problem->sources + problem->pivots;
    const size_t count = b->matrix->monomials.count;
    uint64_t values[SHORT_TAIL];
    if (!b->short_count)
        return GFE_OK;
    const size_t first_row = sparse->rows;
    GFE_CHECK(GFE_RESERVE(b->ctx, sparse->offsets, active + 2));
    GFE_CHECK(gfe_sparse_open_row(b->ctx, sparse, &b->basis->field, b->short_count));
    sparse->rows = active;

    for (size_t slot = first_row; slot < active; slot++)
        sparse->offsets[slot + 1] = 0;
    for (size_t m = 0; m < count; m++)
        if (gfe_builder_is_short(b, m))
            sparse->offsets[slot_of[m] + 1] = list_values(b, values, m);
    for (size_t slot = first_row; slot < active; slot++)
        sparse->offsets[slot + 1] += sparse->offsets[slot];
    for (size_t m = 0, term = 0; m < count; m++) {
        const size_t length = gfe_builder_is_short(b, m) ? list_values(b, values, m) : 0;
        for (size_t j = 0; j < length; j++) {
            sparse->columns[sparse->offsets[slot_of[m]] + j] = slot_of[b->short_terms[term++]];
            gfe_store(&b->basis->field, sparse->values, sparse->offsets[slot_of[m]] + j, values[j]);
        }
    }
    return GFE_OK;
}
