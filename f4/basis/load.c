/* Brings the polynomials of an ideal into a basis as they are. */
#include <stdlib.h>
#include <string.h>

#include "f4/basis/basis.h"
#include "host/memory.h"

enum {
    BATCH = 256 /* polynomials laid out densely at a time */
};

typedef struct entry {
    uint32_t polynomial;
    size_t lead; /* the place of its leading term */
} entry;

typedef struct loader {
    gfe_basis *basis;
    gfe_polys polys;
    uint32_t *places;  /* for each monomial of the ring, its column in the batch, or GFE_NONE */
    uint32_t *columns; /* the reverse */
} loader;

static int by_decreasing_lead(const void *a, const void *b, void *user) {
    const loader *l = user;
    const gfe_ring *ring = &l->basis->ring;
    return gfe_monomial_compare(&ring->layout,
                                gfe_ring_key(ring, l->polys.monomials[((const entry *)b)->lead]),
                                gfe_ring_key(ring, l->polys.monomials[((const entry *)a)->lead]));
}

static size_t list_columns(loader *l, const entry *batch, size_t count) {
    const gfe_polys *polys = &l->polys;
    size_t cols = 0;
    for (const entry *e = batch; e < batch + count; e++)
        for (size_t t = polys->offsets[e->polynomial]; t < polys->offsets[e->polynomial + 1]; t++)
            if (t != e->lead && l->places[polys->monomials[t]] == GFE_NONE) {
                l->places[polys->monomials[t]] = 0;
                l->columns[cols++] = polys->monomials[t];
            }
    return cols;
}

static gfe_status load_batch(loader *l, const entry *batch, size_t count) {
    gfe_basis *basis = l->basis;
    const gfe_field *field = &basis->field;
    const gfe_polys *polys = &l->polys;
    uint32_t leads[BATCH];
    gfe_rows rows = {.table = &basis->ring.table, .leads = leads, .columns = l->columns};
    const size_t cols = list_columns(l, batch, count);
    GFE_CHECK(gfe_poll(basis->ctx));
    GFE_CHECK(gfe_table_sort(basis->ctx, l->columns, cols, rows.table, &basis->ring.layout));
    GFE_CHECK(gfe_view_new(basis->ctx, &rows.tails, field, count, cols));
    for (uint32_t j = 0; j < cols; j++)
        l->places[l->columns[j]] = j;
    for (size_t i = 0; i < count; i++) {
        const entry e = batch[i];
        const uint64_t scale = gfe_inv(field, polys->coefficients[e.lead]);
        leads[i] = polys->monomials[e.lead];
        for (size_t t = polys->offsets[e.polynomial]; t < polys->offsets[e.polynomial + 1]; t++)
            if (t != e.lead)
                gfe_set(field, rows.tails, i, l->places[polys->monomials[t]],
                        scale == 1 ? polys->coefficients[t]
                                   : gfe_mul(field, scale, polys->coefficients[t]));
    }
    for (size_t j = 0; j < cols; j++)
        l->places[l->columns[j]] = GFE_NONE;
    const gfe_status status = gfe_basis_append(basis, &rows);
    gfe_free(rows.tails.data);
    return status;
}

gfe_status gfe_basis_load(gfe_basis *basis, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    loader l = {.basis = basis};
    entry *entries = NULL;
    size_t count = 0;
    GFE_TRY(gfe_ring_import(&basis->ring, &l.polys, ideal));
    GFE_TRY(GFE_NEW(basis->ctx, l.places, basis->ring.table.count));
    GFE_TRY(GFE_NEW(basis->ctx, l.columns, basis->ring.table.count));
    GFE_TRY(GFE_NEW(basis->ctx, entries, ideal->size));
    memset(l.places, 0xff, basis->ring.table.count * sizeof *l.places);
    for (uint32_t i = 0; i < ideal->size; i++)
        if (gfe_ideal_terms(ideal, i))
            entries[count++] = (entry){i, gfe_polys_leading(&l.polys, &basis->ring, i)};
    qsort_r(entries, count, sizeof *entries, by_decreasing_lead, &l);
    for (size_t first = 0; first < count; first += BATCH)
        GFE_TRY(load_batch(&l, entries + first, gfe_min(BATCH, count - first)));
done:
    gfe_free(entries);
    gfe_free(l.columns);
    gfe_free(l.places);
    gfe_free(l.polys.monomials);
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
