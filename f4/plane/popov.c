/* From the triangular basis to that of another order: the shifted Popov form.
 *
 * Give x^i the degree shift[i], and write each row as a series in z = 1/y from its top degree down.
 * While the constant terms are dependent, a combination of rows is divisible by z, so its degree
 * falls. Such steps depend on few terms, so they are found by halving, as in the half-gcd: it is
 * the order basis of Giorgi, Jeannerod and Villard (2003). */
#include <string.h>

#include "f4/plane/module.h"
#include "host/memory.h"

enum {
    PLAIN_STEPS = 32
};

/* Its matrices are n x n, row by row. */
typedef struct reduction {
    gfe_uring *ring;
    size_t n;
    size_t degrees[GFE_PLANE_WIDTH]; /* of the rows, plus `steps` */
    size_t steps;
    bool finished; /* the constant terms are independent */
} reduction;

static uint64_t constant_of(gfe_upoly f) {
    return f.length ? f.c[0] : 0;
}

static gfe_status add_row(gfe_uring *ring, gfe_upoly *f, uint64_t factor, size_t shift,
                          const gfe_upoly *g, size_t n) {
    for (size_t j = 0; j < n; j++)
        GFE_CHECK(gfe_upoly_add(ring, &f[j], factor, shift, g[j]));
    return GFE_OK;
}

/* Clears what constant terms it can by rows of no greater degree. pivots[i] is n for those rows. */
static gfe_status eliminate(const reduction *r, gfe_upoly *basis, gfe_upoly *series,
                            size_t *pivots) {
    const gfe_field *field = &r->ring->field;
    const size_t n = r->n;
    bool taken[GFE_PLANE_WIDTH] = {false};
    for (size_t round = 0; round < n; round++) {
        size_t i = n;
        for (size_t k = 0; k < n; k++)
            if (!taken[k] && (i == n || r->degrees[k] < r->degrees[i]))
                i = k;
        taken[i] = true;
        size_t j = 0;
        while (j < n && !constant_of(series[i * n + j]))
            j++;
        pivots[i] = j;
        const uint64_t scale = j < n ? gfe_neg(field, gfe_inv(field, series[i * n + j].c[0])) : 0;
        for (size_t k = 0; k < n && scale; k++) {
            const uint64_t factor =
                taken[k] ? 0 : gfe_mul(field, scale, constant_of(series[k * n + j]));
            GFE_CHECK(add_row(r->ring, series + k * n, factor, 0, series + i * n, n));
            GFE_CHECK(add_row(r->ring, basis + k * n, factor, 0, basis + i * n, n));
        }
    }
    return GFE_OK;
}

/* It keeps series = basis * (the first series) / z^steps. */
static gfe_status step(reduction *r, gfe_upoly *basis, gfe_upoly *series) {
    const size_t n = r->n;
    size_t pivots[GFE_PLANE_WIDTH] = {0};
    GFE_CHECK(eliminate(r, basis, series, pivots));
    r->finished = true;
    r->steps++;
    for (size_t i = 0; i < n; i++) {
        r->finished &= pivots[i] < n;
        r->degrees[i] += pivots[i] < n;
        for (size_t e = i * n; e < (i + 1) * n; e++) {
            if (pivots[i] == n) {
                GFE_CHECK(
                    gfe_upoly_copy(r->ring, &series[e], gfe_upoly_part(series[e], 1, SIZE_MAX)));
            } else if (basis[e].length) {
                GFE_CHECK(gfe_upoly_pad(r->ring, &basis[e], basis[e].length + 1));
                memmove(basis[e].c + 1, basis[e].c, (basis[e].length - 1) * sizeof(uint64_t));
                basis[e].c[0] = 0;
            }
        }
    }
    return GFE_OK;
}

/* out = basis * series / z^steps, modulo z^length */
static gfe_status apply(const reduction *r, gfe_upoly *out, const gfe_upoly *basis,
                        const gfe_upoly *series, size_t steps, size_t length) {
    GFE_CHECK(gfe_upoly_mul_matrices(r->ring, out, basis, series, r->n, r->n, r->n));
    for (size_t e = 0; e < r->n * r->n; e++)
        GFE_CHECK(gfe_upoly_copy(r->ring, &out[e], gfe_upoly_part(out[e], steps, steps + length)));
    return GFE_OK;
}

/* Takes `count` steps, or fewer if that finishes, and gives their matrix in a zero `basis`. */
static gfe_status descend(reduction *r, gfe_upoly *basis, const gfe_upoly *series, size_t count) {
    gfe_status status = GFE_OK;
    const size_t size = r->n * r->n;
    const size_t start = r->steps;
    gfe_upoly *head = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(r->ring->ctx, head, 4 * size));
    gfe_upoly *first = head + size;
    gfe_upoly *rest = first + size;
    gfe_upoly *second = rest + size;
    for (size_t e = 0; e < size; e++)
        GFE_TRY(gfe_upoly_copy(r->ring, &head[e], gfe_upoly_part(series[e], 0, count)));
    if (count <= PLAIN_STEPS) {
        for (size_t e = 0; e < size; e += r->n + 1)
            GFE_TRY(gfe_upoly_add_term(r->ring, &basis[e], 1, 0));
        while (r->steps < start + count && !r->finished)
            GFE_TRY(step(r, basis, head));
        goto done;
    }
    GFE_TRY(descend(r, first, head, count / 2));
    if (r->finished) {
        for (size_t e = 0; e < size; e++)
            gfe_upoly_swap(&basis[e], &first[e]);
        goto done;
    }
    GFE_TRY(apply(r, rest, first, head, count / 2, count - count / 2));
    GFE_TRY(descend(r, second, rest, count - count / 2));
    GFE_TRY(gfe_upoly_mul_matrices(r->ring, basis, second, first, r->n, r->n, r->n));
done:
    gfe_upolys_clear(head, 4 * size);
    gfe_free(head);
    return status;
}

static size_t shift_of(gfe_plane_order order, size_t i) {
    return i * order.x_weight / order.y_weight;
}

/* Entry j of a row of this degree has at most so many coefficients. */
static size_t room(gfe_plane_order order, size_t degree, size_t j) {
    return degree >= shift_of(order, j) ? degree - shift_of(order, j) + 1 : 0;
}

/* Makes the sum of the rows' degrees least. Each step but the last lowers it. */
static gfe_status lower_degrees(gfe_xmodule *module, gfe_plane_order order) {
    gfe_status status = GFE_OK;
    const size_t n = module->width;
    reduction r = {.ring = module->ring, .n = n};
    size_t excess = 1; /* over the degree of the determinant */
    gfe_upoly *series = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(r.ring->ctx, series, 3 * n * n));
    gfe_upoly *basis = series + n * n;
    gfe_upoly *lowered = basis + n * n;
    for (size_t i = 0; i < n; i++) {
        const gfe_upoly *row = module->rows[i].c;
        const size_t pivot = gfe_xrow_pivot(&module->rows[i], n, order);
        r.degrees[i] = row[pivot].length - 1 + shift_of(order, pivot);
        excess += r.degrees[i] - (row[i].length - 1 + shift_of(order, i));
        for (size_t j = 0; j < n; j++)
            GFE_TRY(gfe_upoly_reverse(r.ring, &series[i * n + j], row[j],
                                      room(order, r.degrees[i], j)));
    }
    GFE_TRY(descend(&r, basis, series, excess));
    GFE_TRY(apply(&r, lowered, basis, series, r.steps, SIZE_MAX / 2));
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            GFE_TRY(gfe_upoly_reverse(r.ring, &module->rows[i].c[j], lowered[i * n + j],
                                      room(order, r.degrees[i] - r.steps, j)));
done:
    gfe_upolys_clear(series, 3 * n * n);
    gfe_free(series);
    return status;
}

size_t gfe_xrow_pivot(const gfe_xrow *f, size_t width, gfe_plane_order order) {
    size_t pivot = 0;
    for (size_t i = 1; i < width; i++)
        if (f->c[i].length && (!f->c[pivot].length ||
                               gfe_plane_less(order, pivot, f->c[pivot].length, i, f->c[i].length)))
            pivot = i;
    return pivot;
}

/* Mulders and Storjohann's steps, which now cancel terms of the top degrees alone. */
static gfe_status separate_pivots(gfe_xmodule *module, gfe_plane_order order) {
    const gfe_field *field = &module->ring->field;
    const size_t n = module->width;
    for (size_t i = 0; i < n;) {
        gfe_xrow *f = &module->rows[i];
        const size_t j = gfe_xrow_pivot(f, n, order);
        gfe_xrow *g = &module->rows[j];
        if (j == i) {
            i++;
        } else if (gfe_xrow_pivot(g, n, order) != j || g->c[j].length > f->c[j].length) {
            const gfe_xrow kept = *f;
            *f = *g;
            *g = kept;
        } else {
            const uint64_t ratio = gfe_mul(field, f->c[j].c[f->c[j].length - 1],
                                           gfe_inv(field, g->c[j].c[g->c[j].length - 1]));
            GFE_CHECK(add_row(module->ring, f->c, gfe_neg(field, ratio),
                              f->c[j].length - g->c[j].length, g->c, n));
        }
    }
    return GFE_OK;
}

static gfe_status reduce_tail(gfe_xmodule *module, size_t i) {
    gfe_status status = GFE_OK;
    const size_t n = module->width;
    gfe_xrow *f = &module->rows[i];
    gfe_upoly quotient = {0};
    gfe_upoly rest = {0};
    for (size_t j = 0, idle = 0; idle < n; j = (j + 1) % n, idle++) {
        const gfe_xrow *g = &module->rows[j];
        if (j == i || f->c[j].length < g->c[j].length)
            continue;
        GFE_TRY(gfe_upoly_copy(module->ring, &rest, f->c[j]));
        GFE_TRY(gfe_upoly_divide(module->ring, &quotient, &rest, g->c[j]));
        GFE_TRY(gfe_xrow_add_product(module->ring, f, -1, quotient, 0, g, n));
        idle = 0;
    }
    const uint64_t inverse = gfe_inv(&module->ring->field, f->c[i].c[f->c[i].length - 1]);
    for (size_t j = 0; j < n; j++)
        gfe_upoly_scale(module->ring, &f->c[j], inverse);
done:
    gfe_upoly_clear(&quotient);
    gfe_upoly_clear(&rest);
    return status;
}

gfe_status gfe_xmodule_popov(gfe_xmodule *module, gfe_plane_order order) {
    GFE_CHECK(lower_degrees(module, order));
    GFE_CHECK(separate_pivots(module, order));
    for (size_t i = 0; i < module->width; i++)
        GFE_CHECK(reduce_tail(module, i));
    return GFE_OK;
}
