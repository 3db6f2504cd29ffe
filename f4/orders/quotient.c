#include "f4/orders/quotient.h"

#include <string.h>

#include "f4/f4.h"
#include "f4/ideals/normal_form.h"
#include "host/memory.h"

static uint32_t coordinate_of(const gfe_quotient *quotient, uint64_t monomial) {
    return gfe_table_find(&quotient->standard, &monomial, gfe_table_hash(&monomial, 1), 1);
}

static gfe_status times_variable(gfe_quotient *quotient, uint32_t *product, size_t coordinate,
                                 uint32_t variable) {
    gfe_ring *ring = &quotient->basis.ring;
    GFE_CHECK(gfe_ring_add_powers(ring, product, &(gfe_power){variable, 1}, 1));
    return gfe_ring_multiply(ring, product, *product,
                             (uint32_t)*gfe_table_key(&quotient->standard, coordinate));
}

static gfe_status add_if_standard(gfe_quotient *quotient, uint64_t monomial) {
    const gfe_basis *basis = &quotient->basis;
    uint32_t coordinate = 0;
    if (gfe_basis_reducer(basis, gfe_ring_key(&basis->ring, monomial)) != GFE_NONE)
        return GFE_OK;
    return gfe_table_add(basis->ctx, &quotient->standard, &coordinate, &monomial);
}

gfe_status gfe_quotient_init(gfe_context *ctx, gfe_quotient *quotient, const gfe_ideal *basis) {
    const gfe_field field = gfe_coefficient_field(basis);
    uint32_t monomial = 0;
    *quotient = (gfe_quotient){0};
    GFE_CHECK(gfe_basis_from_ideal(ctx, &quotient->basis, &field, basis, basis->order));
    GFE_CHECK(gfe_basis_prefer_least(&quotient->basis));
    GFE_CHECK(gfe_table_init(ctx, &quotient->standard, 1));
    GFE_CHECK(gfe_ring_add_powers(&quotient->basis.ring, &monomial, NULL, 0));
    GFE_CHECK(add_if_standard(quotient, monomial));
    /* Each variable in turn multiplies all that is there, its own products too. */
    for (uint32_t variable = 0; variable < basis->variable_count; variable++)
        for (size_t i = 0; i < quotient->standard.count; i++) {
            GFE_CHECK(times_variable(quotient, &monomial, i, variable));
            GFE_CHECK(add_if_standard(quotient, monomial));
        }
    return GFE_OK;
}

void gfe_quotient_clear(gfe_quotient *quotient) {
    gfe_table_clear(&quotient->standard);
    gfe_basis_clear(&quotient->basis);
}

/* The products that are not standard. */
typedef struct border {
    const gfe_quotient *quotient;
    gfe_view rows;
    uint32_t *row_of;
} border;

static gfe_status store_form(void *user, size_t index, gfe_view row, const uint32_t *monomials) {
    const border *b = user;
    const gfe_field *field = &b->quotient->basis.field;
    for (size_t j = 0; j < row.cols; j++)
        gfe_set(field, b->rows, b->row_of[index], coordinate_of(b->quotient, monomials[j]),
                gfe_load(field, row.data, j));
    return GFE_OK;
}

gfe_status gfe_quotient_multiply(gfe_quotient *quotient, gfe_view rows, uint32_t variable) {
    gfe_status status = GFE_OK;
    gfe_basis *basis = &quotient->basis;
    border b = {quotient, rows, NULL};
    size_t *offsets = NULL;
    uint64_t *ones = NULL;
    gfe_polys products = {0};
    GFE_TRY(GFE_NEW(basis->ctx, b.row_of, rows.rows));
    GFE_TRY(GFE_NEW_ZEROED(basis->ctx, offsets, rows.rows + 1));
    GFE_TRY(GFE_NEW(basis->ctx, ones, rows.rows));
    GFE_TRY(GFE_NEW(basis->ctx, products.monomials, rows.rows));
    products.offsets = offsets;
    products.coefficients = ones;
    for (uint32_t i = 0; i < rows.rows; i++) {
        uint32_t product = 0;
        GFE_TRY(times_variable(quotient, &product, i, variable));
        memset(gfe_view_row(rows, i), 0, gfe_row_bytes(&basis->field, rows.cols));
        const uint32_t coordinate = coordinate_of(quotient, product);
        if (coordinate != GFE_NONE) {
            gfe_set(&basis->field, rows, i, coordinate, 1);
            continue;
        }
        b.row_of[products.size] = i;
        ones[products.size] = 1;
        products.monomials[products.size++] = product;
        offsets[products.size] = products.size;
    }
    GFE_TRY(gfe_normal_forms(basis, store_form, &b, &products));
done:
    gfe_free(products.monomials);
    gfe_free(ones);
    gfe_free(offsets);
    gfe_free(b.row_of);
    return status;
}
