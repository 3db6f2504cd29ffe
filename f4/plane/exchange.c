/* Between an ideal's lists of terms and the rows of a module. */
#include <stdlib.h>

#include "f4/plane/state.h"
#include "host/memory.h"

static int compare_terms(const void *left, const void *right) {
    const gfe_plane_term *a = left;
    const gfe_plane_term *b = right;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

gfe_status gfe_plane_import(gfe_plane *plane) {
    const gfe_ideal *ideal = plane->ideal;
    GFE_CHECK(GFE_NEW(plane->ring.ctx, plane->terms, ideal->term_offsets[ideal->size]));
    GFE_CHECK(GFE_NEW(plane->ring.ctx, plane->generators, ideal->size));
    for (size_t i = 0; i < ideal->size; i++) {
        gfe_plane_term *terms = plane->terms + ideal->term_offsets[i];
        gfe_plane_generator *generator = &plane->generators[i];
        *generator = (gfe_plane_generator){terms, gfe_ideal_terms(ideal, i), 0, 0};
        for (size_t t = 0; t < generator->count; t++) {
            uint32_t exponents[2] = {0, 0};
            terms[t].coefficient = gfe_ideal_term(ideal, exponents, i, t);
            terms[t].x = exponents[plane->x_variable];
            terms[t].y = exponents[!plane->x_variable];
            generator->x_degree = (uint32_t)gfe_max(generator->x_degree, terms[t].x);
            generator->y_degree = (uint32_t)gfe_max(generator->y_degree, terms[t].y);
        }
        qsort(terms, generator->count, sizeof *terms, compare_terms);
    }
    return GFE_OK;
}

static gfe_status add_monomial(const gfe_plane *plane, gfe_ideal *basis, uint32_t *monomial,
                               size_t i, size_t k) {
    gfe_power powers[2];
    size_t count = 0;
    if (k > GFE_MAX_EXPONENT)
        return GFE_FAIL(plane->ring.ctx, GFE_ERROR_LIMIT, "an exponent is past the limit of 2^31");
    for (uint32_t v = 0; v < 2; v++) {
        const size_t exponent = v == plane->x_variable ? i : k;
        if (exponent)
            powers[count++] = (gfe_power){v, (uint32_t)exponent};
    }
    return gfe_ideal_add_monomial(plane->ring.ctx, basis, monomial, powers, count);
}

static gfe_status export_row(const gfe_plane *plane, gfe_ideal *basis, const gfe_xrow *row,
                             gfe_plane_order order, bool leading) {
    const size_t width = gfe_xrow_width(row);
    gfe_xrow rest = *row; /* a view, which loses its leading terms one by one */
    size_t count = leading;
    size_t first = 0;
    for (size_t i = 0; i < width && !leading; i++)
        for (size_t k = 0; k < row->c[i].length; k++)
            count += row->c[i].c[k] != 0;
    GFE_CHECK(gfe_ideal_add_polynomial(plane->ring.ctx, basis, &first, count));
    for (size_t t = first; t < first + count; t++) {
        const size_t i = gfe_xrow_pivot(&rest, width, order);
        const size_t k = --rest.c[i].length;
        basis->coefficients[t] = rest.c[i].c[k];
        gfe_upoly_trim(&rest.c[i]);
        GFE_CHECK(add_monomial(plane, basis, &basis->monomials[t], i, k));
    }
    return GFE_OK;
}

gfe_status gfe_plane_export(gfe_ideal **basis, const gfe_plane *plane, const gfe_xmodule *module,
                            gfe_plane_order order, bool leading) {
    const gfe_xrow *rows = module->rows;
    size_t sorted[GFE_PLANE_WIDTH];
    size_t count = 0;
    for (size_t i = 0; i < module->width; i++) {
        if (!gfe_xmodule_is_minimal(module, i))
            continue;
        size_t at = count++;
        for (; at; at--) {
            const size_t j = sorted[at - 1];
            if (gfe_plane_less(order, j, rows[j].c[j].length, i, rows[i].c[i].length))
                break;
            sorted[at] = j;
        }
        sorted[at] = i;
    }
    gfe_status status = gfe_ideal_new_like(plane->ring.ctx, basis, plane->ideal);
    for (size_t k = 0; k < count && status == GFE_OK; k++)
        status = export_row(plane, *basis, &rows[sorted[k]], order, leading);
    return gfe_ideal_deliver(basis, status);
}
