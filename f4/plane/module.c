/* The triangular basis: Hermite's normal form, closed under multiplication by x. */
#include "f4/plane/module.h"

void gfe_xrow_clear(gfe_xrow *f) {
    gfe_upolys_clear(f->c, GFE_COUNT(f->c));
}

size_t gfe_xrow_width(const gfe_xrow *f) {
    size_t width = GFE_COUNT(f->c);
    while (width && !f->c[width - 1].length)
        width--;
    return width;
}

gfe_status gfe_xrow_add_product(gfe_uring *ring, gfe_xrow *f, int sign, gfe_upoly factor,
                                size_t shift, const gfe_xrow *g, size_t width) {
    gfe_status status = GFE_OK;
    gfe_upoly product = {0};
    for (size_t i = 0; i < width && factor.length; i++) {
        GFE_TRY(gfe_upoly_mul(ring, &product, factor, g->c[i]));
        if (sign > 0 && !f->c[shift + i].length)
            gfe_upoly_swap(&f->c[shift + i], &product);
        else
            GFE_TRY(gfe_upoly_add(ring, &f->c[shift + i], sign > 0 ? 1 : ring->field.p - 1, 0,
                                  product));
    }
done:
    gfe_upoly_clear(&product);
    return status;
}

void gfe_xmodule_clear(gfe_xmodule *module) {
    for (size_t i = 0; i < module->width; i++) {
        gfe_xrow_clear(&module->rows[i]);
        module->unclosed[i] = false;
    }
    module->width = 0;
}

size_t gfe_xmodule_monic(const gfe_xmodule *module) {
    size_t i = 0;
    while (i < module->width && module->rows[i].c[i].length != 1)
        i++;
    return i;
}

/* Divides the coefficient of x^i by the leading one of a row no wider. */
static gfe_status divide(const gfe_xmodule *module, gfe_xrow *f, size_t i, size_t row) {
    const gfe_xrow *g = &module->rows[row];
    if (!g->c[row].length || f->c[i].length < g->c[row].length)
        return GFE_OK;
    gfe_upoly quotient = {0};
    gfe_status status = GFE_OK;
    if (g->c[row].length == 1)
        gfe_upoly_swap(&quotient, &f->c[i]);
    else
        GFE_TRY(gfe_upoly_divide(module->ring, row ? &quotient : NULL, &f->c[i], g->c[row]));
    GFE_TRY(gfe_xrow_add_product(module->ring, f, -1, quotient, i - row, g, row));
done:
    gfe_upoly_clear(&quotient);
    return status;
}

gfe_status gfe_xmodule_reduce(const gfe_xmodule *module, gfe_xrow *f, size_t end) {
    const size_t monic = gfe_xmodule_monic(module);
    for (size_t i = gfe_min(end, gfe_xrow_width(f)); i-- > 0;) {
        const size_t row = monic < module->width ? gfe_min(i, monic) : i;
        GFE_CHECK(divide(module, f, i, 0)); /* which keeps the quotient short */
        if (row && row < module->width)
            GFE_CHECK(divide(module, f, i, row));
    }
    return GFE_OK;
}

static bool has_tail(const gfe_xrow *f, size_t lead) {
    for (size_t i = 0; i < lead; i++)
        if (f->c[i].length)
            return true;
    return false;
}

/* An invertible step that leaves the gcd of the coefficients of x^i in the row, and 0 in f. */
static gfe_status merge(gfe_uring *ring, gfe_xrow *row, gfe_xrow *f, size_t i) {
    gfe_status status = GFE_OK;
    const bool has_tails = has_tail(row, i) || has_tail(f, i);
    gfe_upoly cofactors[4] = {{0}};
    gfe_upoly mixed[2] = {{0}};
    GFE_TRY(gfe_upoly_gcd(ring, &row->c[i], has_tails ? cofactors : NULL, row->c[i], f->c[i]));
    gfe_upoly_clear(&f->c[i]);
    for (size_t j = 0; has_tails && j < i; j++) {
        const gfe_upoly column[] = {row->c[j], f->c[j]};
        GFE_TRY(gfe_upoly_mul_matrices(ring, mixed, cofactors, column, 2, 2, 1));
        gfe_upoly_swap(&row->c[j], &mixed[0]);
        gfe_upoly_swap(&f->c[j], &mixed[1]);
    }
done:
    gfe_upolys_clear(cofactors, 4);
    gfe_upolys_clear(mixed, 2);
    return status;
}

/* Below x^i it uses multiples of rows by powers of x that may not be in the module yet. They are in
 * the end, by induction on i. */
static gfe_status insert(gfe_xmodule *module, gfe_xrow *f) {
    for (size_t i = gfe_xrow_width(f); i-- > 0;) {
        GFE_CHECK(divide(module, f, i, i));
        if (f->c[i].length) {
            GFE_CHECK(merge(module->ring, &module->rows[i], f, i));
            GFE_CHECK(gfe_xmodule_reduce(module, &module->rows[i], i));
            module->unclosed[i] = true;
        }
        for (size_t j = 0; j < i; j++)
            GFE_CHECK(divide(module, f, j, 0));
    }
    return gfe_poll(module->ring->ctx);
}

static gfe_status close_row(gfe_xmodule *module, gfe_xrow *zero, size_t i) {
    module->unclosed[i] = false;
    for (size_t j = 0; j <= i; j++)
        GFE_CHECK(gfe_upoly_copy(module->ring, &zero->c[j + 1], module->rows[i].c[j]));
    return insert(module, zero);
}

gfe_status gfe_xmodule_extend(gfe_xmodule *module, gfe_xrow *f, size_t width) {
    module->width = gfe_max(module->width, gfe_max(width, gfe_xrow_width(f)));
    GFE_CHECK(insert(module, f));
    for (size_t i = 0; i + 1 < module->width;) {
        if (module->unclosed[i]) {
            GFE_CHECK(close_row(module, f, i));
            i = 0;
        } else {
            i++;
        }
    }
    for (size_t i = 1; i < module->width; i++)
        GFE_CHECK(gfe_xmodule_reduce(module, &module->rows[i], i));
    return GFE_OK;
}
