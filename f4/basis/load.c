/* Brings the polynomials of an ideal into a basis as they are. */
#include <stdlib.h>

#include "device/sparse/rows.h"
#include "f4/basis/basis.h"
#include "host/memory.h"

typedef struct entry {
    uint32_t column; /* of the leading monomial; first, for gfe_compare_indices */
    uint32_t polynomial;
    size_t lead; /* the place of that term */
} entry;

static gfe_status add_monic_row(gfe_basis *basis, gfe_sparse *rows, const gfe_polys *polys, entry e,
                                const uint32_t *column_of) {
    const gfe_field *field = &basis->field;
    const size_t first = polys->offsets[e.polynomial];
    const size_t end = polys->offsets[e.polynomial + 1];
    const uint64_t scale = gfe_inv(field, polys->coefficients[e.lead]);
    GFE_CHECK(gfe_sparse_open_row(basis->ctx, rows, field, end - first));
    gfe_sparse_push(rows, field, e.column, 1);
    for (size_t t = first; t < end; t++)
        if (t != e.lead)
            gfe_sparse_push(rows, field, column_of[polys->monomials[t]],
                            scale == 1 ? polys->coefficients[t]
                                       : gfe_mul(field, scale, polys->coefficients[t]));
    return GFE_OK;
}

gfe_status gfe_basis_load(gfe_basis *basis, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_ring *ring = &basis->ring;
    gfe_polys polys = {0};
    gfe_sparse rows = {0};
    uint32_t *monomials = NULL;
    uint32_t *column_of = NULL;
    entry *entries = NULL;
    GFE_TRY(gfe_ring_import(ring, &polys, ideal));
    rows.cols = ring->table.count;
    GFE_TRY(GFE_NEW(basis->ctx, monomials, rows.cols));
    GFE_TRY(GFE_NEW(basis->ctx, column_of, rows.cols));
    GFE_TRY(GFE_NEW(basis->ctx, entries, ideal->size));
    for (uint32_t j = 0; j < rows.cols; j++)
        monomials[j] = j;
    GFE_TRY(gfe_table_sort(basis->ctx, monomials, rows.cols, &ring->table, &ring->layout));
    for (uint32_t j = 0; j < rows.cols; j++)
        column_of[monomials[j]] = j;

    size_t count = 0;
    for (uint32_t i = 0; i < ideal->size; i++) {
        if (!gfe_ideal_terms(ideal, i))
            continue;
        const size_t lead = gfe_polys_leading(&polys, ring, i);
        entries[count++] = (entry){column_of[polys.monomials[lead]], i, lead};
    }
    qsort(entries, count, sizeof *entries, gfe_compare_indices);
    for (size_t i = 0; i < count; i++)
        GFE_TRY(add_monic_row(basis, &rows, &polys, entries[i], column_of));
    GFE_TRY(gfe_basis_append_sparse(basis, &rows, &ring->table, monomials));
done:
    gfe_free(entries);
    gfe_free(column_of);
    gfe_free(monomials);
    gfe_sparse_clear(&rows);
    gfe_free(polys.monomials);
    return status;
}

gfe_status gfe_basis_from_ideal(gfe_context *ctx, gfe_basis *basis, const gfe_field *field,
                                const gfe_ideal *ideal, gfe_order order) {
    GFE_CHECK(gfe_basis_init(ctx, basis, field, order, ideal->variable_count));
    GFE_CHECK(gfe_basis_load(basis, ideal));
    for (uint32_t element = 0; element < basis->size; element++)
        GFE_CHECK(gfe_basis_activate(basis, element));
    return gfe_basis_index(basis);
}

gfe_status gfe_basis_prefer_least(gfe_basis *basis) {
    for (size_t i = 0, j = basis->active_count; i + 1 < j; i++, j--) {
        const uint32_t element = basis->active[i];
        basis->active[i] = basis->active[j - 1];
        basis->active[j - 1] = element;
    }
    return gfe_basis_index(basis);
}
