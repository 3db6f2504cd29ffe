/* Normal forms of sparse polynomials with high powers, by repeated squaring. */
#include <math.h>

#include "f4/plane/module.h"

/* A span of powers of y up to twice the modulus, and this much more, is written out in full. */
enum {
    DENSE_SPAN = 256
};

double gfe_xmodule_cost(const gfe_xmodule *module, const gfe_plane_generator *generator) {
    const size_t monic = gfe_xmodule_monic(module);
    const double modulus = (double)module->rows[0].c[0].length;
    double length = generator->y_degree + 1.0;
    if (monic == module->width && generator->x_degree >= GFE_PLANE_WIDTH)
        return INFINITY;
    /* Modulo the monic row, each power of x adds to the degree in y at most its steepest slope. */
    double slope = 0;
    for (size_t i = 0; i < monic && monic < module->width; i++)
        slope = fmax(slope, ((double)module->rows[monic].c[i].length - 1) / (double)(monic - i));
    length += slope * generator->x_degree;
    const size_t width = monic < module->width ? monic : generator->x_degree + 1;
    return (double)width * (modulus > 0 ? fmin(length, modulus) : length);
}

static gfe_status evaluate_y(const gfe_xmodule *module, gfe_upoly *f, const gfe_plane_term *terms,
                             size_t count, uint32_t base);

/* f = the terms, over y^base, as y^gap (the terms, over the lowest power among them) */
static gfe_status evaluate_far(const gfe_xmodule *module, gfe_upoly *f, const gfe_plane_term *terms,
                               size_t count, uint32_t base) {
    gfe_status status = GFE_OK;
    const gfe_upoly modulus = module->rows[0].c[0];
    uint64_t y[] = {0, 1};
    gfe_upoly power = {0};
    GFE_TRY(evaluate_y(module, f, terms, count, terms->y));
    GFE_TRY(gfe_upoly_power(module->ring, &power, (gfe_upoly){y, 2}, terms->y - base, modulus));
    GFE_TRY(gfe_upoly_mul(module->ring, f, *f, power));
    GFE_TRY(gfe_upoly_divide(module->ring, NULL, f, modulus));
done:
    gfe_upoly_clear(&power);
    return status;
}

/* From zero, f = terms with one power of x, over that power and y^base. */
static gfe_status evaluate_y(const gfe_xmodule *module, gfe_upoly *f, const gfe_plane_term *terms,
                             size_t count, uint32_t base) {
    const size_t modulus = module->rows[0].c[0].length;
    const size_t span = (size_t)terms[count - 1].y - base + 1;
    if (!modulus || span <= 2 * modulus + DENSE_SPAN + 8 * count) {
        GFE_CHECK(gfe_upoly_pad(module->ring, f, span));
        for (size_t t = 0; t < count; t++)
            f->c[terms[t].y - base] = terms[t].coefficient;
        return GFE_OK;
    }
    if (count == 1)
        return evaluate_far(module, f, terms, 1, base);
    gfe_status status = GFE_OK;
    const size_t half = count / 2;
    gfe_upoly high = {0};
    GFE_TRY(evaluate_y(module, f, terms, half, base));
    GFE_TRY(evaluate_far(module, &high, terms + half, count - half, base));
    GFE_TRY(gfe_upoly_add(module->ring, f, 1, 0, high));
done:
    gfe_upoly_clear(&high);
    return status;
}

/* f = f g, reduced; g may be f. */
static gfe_status multiply(const gfe_xmodule *module, gfe_xrow *f, const gfe_xrow *g) {
    gfe_status status = GFE_OK;
    gfe_xrow product = {0};
    const size_t width = gfe_xrow_width(f);
    for (size_t i = 0; i < width; i++)
        GFE_TRY(gfe_xrow_add_product(module->ring, &product, 1, f->c[i], i, g,
                                     f == g ? i : gfe_xrow_width(g)));
    /* A square needs each mixed product once. */
    for (size_t i = 0; f == g && i < 2 * width; i++)
        GFE_TRY(gfe_upoly_add(module->ring, &product.c[i], 1, 0, product.c[i]));
    for (size_t i = 0; f == g && i < width; i++) {
        GFE_TRY(gfe_upoly_mul(module->ring, &f->c[i], f->c[i], f->c[i]));
        GFE_TRY(gfe_upoly_add(module->ring, &product.c[2 * i], 1, 0, f->c[i]));
    }
    GFE_TRY(gfe_xmodule_reduce(module, &product, SIZE_MAX));
done:
    gfe_xrow_clear(f);
    *f = product;
    return status;
}

/* f = x^exponent f, for a reduced f and a module with a monic row. */
static gfe_status raise_x(const gfe_xmodule *module, gfe_xrow *f, uint32_t exponent) {
    gfe_status status = GFE_OK;
    gfe_xrow power = {0};
    GFE_TRY(gfe_upoly_add_term(module->ring, &power.c[0], 1, 0));
    for (int bit = 31 - __builtin_clz(exponent | 1); bit >= 0; bit--) {
        GFE_TRY(multiply(module, &power, &power));
        if (!(exponent >> bit & 1))
            continue;
        for (size_t i = gfe_xrow_width(&power); i > 0; i--)
            gfe_upoly_swap(&power.c[i], &power.c[i - 1]);
        GFE_TRY(gfe_xmodule_reduce(module, &power, SIZE_MAX));
    }
    GFE_TRY(multiply(module, f, &power));
done:
    gfe_xrow_clear(&power);
    return status;
}

/* From zero, f = the terms, over x^base, reduced. */
static gfe_status evaluate(const gfe_xmodule *module, gfe_xrow *f, const gfe_plane_term *terms,
                           size_t count, uint32_t base) {
    const uint32_t span = terms[count - 1].x - base;
    if (span < GFE_PLANE_WIDTH) {
        for (size_t first = 0, end = 0; first < count; first = end) {
            while (end < count && terms[end].x == terms[first].x)
                end++;
            GFE_CHECK(
                evaluate_y(module, &f->c[terms[first].x - base], terms + first, end - first, 0));
        }
        return gfe_xmodule_reduce(module, f, SIZE_MAX);
    }
    gfe_status status = GFE_OK;
    gfe_xrow high = {0};
    size_t low = 0;
    while (terms[low].x - base <= span / 2)
        low++;
    if (low)
        GFE_TRY(evaluate(module, f, terms, low, base));
    GFE_TRY(evaluate(module, &high, terms + low, count - low, terms[low].x));
    GFE_TRY(raise_x(module, &high, terms[low].x - base));
    for (size_t i = 0; i < module->width; i++)
        GFE_TRY(gfe_upoly_add(module->ring, &f->c[i], 1, 0, high.c[i]));
done:
    gfe_xrow_clear(&high);
    return status;
}

gfe_status gfe_xmodule_evaluate(const gfe_xmodule *module, gfe_xrow *f,
                                const gfe_plane_generator *generator) {
    return generator->count ? evaluate(module, f, generator->terms, generator->count, 0) : GFE_OK;
}
