/* Block LU decomposition, recursive in the columns.
 *
 * The columns are cut into strips. A strip's pivot rows move to the top of the rows left, and the
 * inverse K of its pivot block is kept aside. To the right of the strip, those rows are multiplied
 * by K and become rows of U. Below them, the pivot columns stay as they are and serve as L. So
 * there are no triangular kernels: all but the pivot search is products, and a part of the matrix
 * always starts at a strip, as packed bits require. */
#include "device/engine/dense.h"

#include "host/memory.h"

enum {
    LONG_FROM = 2048 /* rows and columns; a smaller matrix is a step of something else */
};

typedef struct factoring {
    gfe_backend *be;
    const gfe_field *field;
    gfe_view a;
    bool want_tails;
    size_t width; /* of a strip */
    size_t rank;
    size_t *ranks;     /* ranks[s] pivots lie before strip s */
    uint32_t *columns; /* of the pivots so far */
    uint32_t *rows;    /* the given row in each place, or NULL */
    uint64_t det;
    bool barren;       /* the last strip had no pivot */
    gfe_view inverses; /* each strip's K, beside its pivot rows */
    gfe_view scratch;  /* `width` rows */
} factoring;

/* The strips from `first` to `end` - 1. */
typedef struct strips {
    size_t first, end;
} strips;

static strips left_half(strips s) {
    return (strips){s.first, (s.first + s.end + 1) / 2};
}

static strips right_half(strips s) {
    return (strips){left_half(s).end, s.end};
}

static size_t rank_of(const factoring *f, strips s) {
    return f->ranks[s.end] - f->ranks[s.first];
}

static gfe_view columns_of(const factoring *f, strips s) {
    const size_t first = s.first * f->width;
    return gfe_view_cols(f->field, f->a, first, gfe_min(s.end * f->width, f->a.cols) - first);
}

static gfe_view pivot_rows(const factoring *f, gfe_view view, strips s) {
    return gfe_view_rows(view, f->ranks[s.first], rank_of(f, s));
}

static gfe_view rows_from(gfe_view view, size_t first) {
    return gfe_view_rows(view, first, view.rows - first);
}

/* x[first ...] -= a[first ..., the pivot columns of s] x[the pivot rows of s], in `count` rows. */
static gfe_status subtract_multiples(factoring *f, gfe_view x, size_t first, size_t count,
                                     strips s) {
    const size_t rank = rank_of(f, s);
    if (!rank || !count || !x.cols)
        return GFE_OK;
    const uint32_t *pivots = f->columns + f->ranks[s.first];
    const gfe_view known = pivot_rows(f, x, s);
    if (pivots[0] % f->width == 0 && pivots[rank - 1] - pivots[0] == rank - 1) {
        const gfe_view factors = gfe_view_cols(f->field, f->a, pivots[0], rank);
        return GFE_RUN(f->be, product, f->field, gfe_view_rows(x, first, count),
                       gfe_view_rows(factors, first, count), known, GFE_PRODUCT_SUB);
    }

    /* Scattered pivot columns are gathered, for at most a quarter of a large matrix at a time. */
    gfe_status status = GFE_OK;
    const size_t band = gfe_min(count, gfe_max(512, f->a.rows / 4));
    gfe_view gathered = {0};
    GFE_TRY(GFE_RUN(f->be, alloc, f->field, &gathered, band, rank));
    for (size_t row = first; row < first + count; row += band) {
        const size_t rows = gfe_min(band, first + count - row);
        const gfe_view factors = gfe_view_rows(gathered, 0, rows);
        GFE_TRY(
            GFE_RUN(f->be, gather_cols, f->field, factors, gfe_view_rows(f->a, row, rows), pivots));
        GFE_TRY(GFE_RUN(f->be, product, f->field, gfe_view_rows(x, row, rows), factors, known,
                        GFE_PRODUCT_SUB));
    }
done:
    f->be->kernels->release(f->be, gathered);
    return status;
}

/* Turns the pivot rows of s into rows of U, in the columns x. */
static gfe_status solve_lower(factoring *f, gfe_view x, strips s) {
    const size_t rank = rank_of(f, s);
    if (!rank)
        return GFE_OK;
    if (s.end - s.first == 1) {
        const gfe_view rows = pivot_rows(f, x, s);
        const gfe_view copy =
            gfe_view_cols(f->field, gfe_view_rows(f->scratch, 0, rank), 0, x.cols);
        const gfe_view inverse = gfe_view_cols(f->field, pivot_rows(f, f->inverses, s), 0, rank);
        GFE_CHECK(GFE_RUN(f->be, copy, f->field, copy, rows));
        return GFE_RUN(f->be, product, f->field, rows, inverse, copy, GFE_PRODUCT_SET);
    }
    const strips right = right_half(s);
    GFE_CHECK(solve_lower(f, x, left_half(s)));
    GFE_CHECK(subtract_multiples(f, x, f->ranks[right.first], rank_of(f, right), left_half(s)));
    return solve_lower(f, x, right);
}

/* Clears U above its pivots, in the columns x. */
static gfe_status solve_upper(factoring *f, gfe_view x, strips s) {
    if (s.end - s.first == 1 || !rank_of(f, s))
        return GFE_OK;
    const strips left = left_half(s);
    const strips right = right_half(s);
    GFE_CHECK(solve_upper(f, x, right));
    /* The right half's rows are zero in the free columns before it. */
    size_t zeros = right.first * f->width - f->ranks[right.first];
    zeros -= zeros % GFE_COLUMN_ALIGNMENT;
    GFE_CHECK(subtract_multiples(f, gfe_view_cols(f->field, x, zeros, x.cols - zeros),
                                 f->ranks[left.first], rank_of(f, left), right));
    return solve_upper(f, x, left);
}

static gfe_status factor_strip(factoring *f, strips s) {
    const gfe_view strip = rows_from(columns_of(f, s), f->rank);
    const gfe_view inverse =
        gfe_view_cols(f->field, gfe_view_rows(f->inverses, f->rank, strip.cols), 0, strip.cols);
    gfe_strip pivots;
    if (gfe_min(f->a.rows, f->a.cols) > LONG_FROM)
        GFE_PROGRESS(f->be->ctx, "eliminating", {"column", (double)(s.first * f->width)},
                     {"of", (double)f->a.cols});
    GFE_CHECK(gfe_poll(f->be->ctx));
    GFE_CHECK(GFE_RUN(f->be, find_pivots, f->field, &pivots, inverse, strip));

    /* Each exchange may move a later pivot row, so `rows` follows them. */
    bool moved = false;
    for (uint32_t i = 0; i < pivots.rank; i++) {
        f->columns[f->rank + i] = (uint32_t)(s.first * f->width) + pivots.cols[i];
        if (pivots.rows[i] == i)
            continue;
        moved = true;
        f->det = gfe_neg(f->field, f->det);
        if (f->rows) {
            const uint32_t row = f->rows[f->rank + i];
            f->rows[f->rank + i] = f->rows[f->rank + pivots.rows[i]];
            f->rows[f->rank + pivots.rows[i]] = row;
        }
        for (uint32_t j = i + 1; j < pivots.rank; j++)
            if (pivots.rows[j] == i)
                pivots.rows[j] = pivots.rows[i];
    }
    if (moved)
        GFE_CHECK(GFE_RUN(f->be, swap_rows, f->field, rows_from(f->a, f->rank), pivots.rows,
                          pivots.rank));
    f->det = gfe_mul(f->field, f->det, pivots.det);
    f->barren = pivots.rank == 0;
    f->rank += pivots.rank;
    f->ranks[s.end] = f->rank;
    return GFE_OK;
}

/* Factors strips from which all earlier pivots have been eliminated. */
static gfe_status factor(factoring *f, strips s) {
    bool zero = f->rank == f->a.rows;
    if (!zero && f->barren && s.end - s.first > 1)
        GFE_CHECK(GFE_RUN(f->be, is_zero, f->field, &zero, rows_from(columns_of(f, s), f->rank)));
    if (zero) {
        for (size_t i = s.first; i < s.end; i++)
            f->ranks[i + 1] = f->rank;
        return GFE_OK;
    }
    if (s.end - s.first == 1)
        return factor_strip(f, s);

    const strips left = left_half(s);
    const gfe_view right = columns_of(f, right_half(s));
    GFE_CHECK(factor(f, left));
    if (f->rank < f->a.rows || f->want_tails) {
        GFE_CHECK(solve_lower(f, right, left));
        GFE_CHECK(subtract_multiples(f, right, f->rank, f->a.rows - f->rank, left));
    }
    return factor(f, right_half(s));
}

static gfe_status find_tails(factoring *f, gfe_view *tails, strips all) {
    GFE_CHECK(GFE_RUN(f->be, alloc, f->field, tails, f->rank, f->a.cols - f->rank));
    if (!tails->rows || !tails->cols)
        return GFE_OK;
    /* A strip with both pivots and free columns is still as its search found it. */
    const gfe_view u = gfe_view_rows(f->a, 0, f->rank);
    for (size_t i = all.first; i < all.end; i++) {
        const strips s = {i, i + 1};
        gfe_view strip = columns_of(f, s);
        strip.rows = f->rank;
        if (rank_of(f, s) == 0 || rank_of(f, s) == strip.cols)
            continue;
        GFE_CHECK(solve_lower(f, strip, s));
        GFE_CHECK(GFE_RUN(f->be, clear, f->field, rows_from(strip, f->ranks[s.end])));
    }
    GFE_CHECK(GFE_RUN(f->be, gather_cols, f->field, *tails, u, f->columns + f->rank));
    return solve_upper(f, *tails, all);
}

static void list_free_columns(uint32_t *columns, size_t rank, size_t cols) {
    size_t passed = 0;
    for (uint32_t col = 0; col < cols; col++) {
        if (passed < rank && columns[passed] == col)
            passed++;
        else
            columns[rank + col - passed] = col;
    }
}

gfe_status gfe_dense_eliminate(gfe_backend *be, gfe_echelon *echelon, const gfe_field *field,
                               gfe_view matrix, unsigned flags) {
    const bool want_tails = flags & GFE_WANT_TAILS;
    gfe_status status = GFE_OK;
    factoring f = {.be = be, .field = field, .a = matrix, .want_tails = want_tails, .det = 1};
    f.width = GFE_RUN(be, tuning, field).strip;
    const strips all = {0, gfe_ceil_div(matrix.cols, f.width)};
    const size_t narrow = gfe_min(f.width, matrix.cols);
    *echelon = (gfe_echelon){.cols = matrix.cols};

    GFE_TRY(GFE_NEW(be->ctx, echelon->columns, matrix.cols));
    f.columns = echelon->columns;
    if (flags & GFE_WANT_FACTORS) {
        GFE_TRY(GFE_NEW(be->ctx, echelon->rows, matrix.rows));
        for (uint32_t row = 0; row < matrix.rows; row++)
            echelon->rows[row] = row;
        f.rows = echelon->rows;
        echelon->block = f.width;
    }
    GFE_TRY(GFE_NEW_ZEROED(be->ctx, f.ranks, all.end + 1));
    GFE_TRY(
        GFE_RUN(be, alloc, field, &f.inverses, gfe_min(matrix.rows, matrix.cols) + narrow, narrow));
    GFE_TRY(GFE_RUN(be, alloc, field, &f.scratch, gfe_min(narrow, matrix.rows),
                    gfe_max(narrow, matrix.cols / 2)));
    if (matrix.cols)
        GFE_TRY(factor(&f, all));
    list_free_columns(f.columns, f.rank, matrix.cols);
    echelon->rank = f.rank;
    echelon->det = f.rank == matrix.rows && f.rank == matrix.cols ? f.det : 0;
    if (want_tails)
        GFE_TRY(find_tails(&f, &echelon->tails, all));
done:
    be->kernels->release(be, f.scratch);
    be->kernels->release(be, f.inverses);
    gfe_free(f.ranks);
    if (status != GFE_OK)
        gfe_dense_clear(be, echelon);
    return status;
}

void gfe_dense_clear(gfe_backend *be, gfe_echelon *echelon) {
    be->kernels->release(be, echelon->tails);
    gfe_free(echelon->columns);
    gfe_free(echelon->rows);
    *echelon = (gfe_echelon){0};
}

gfe_status gfe_dense_fetch(gfe_backend *be, gfe_echelon *echelon, const gfe_field *field) {
    if (be->host_memory)
        return GFE_OK;
    gfe_view host = {0};
    gfe_status status = GFE_OK;
    if (echelon->tails.data)
        status = gfe_view_new(be->ctx, &host, field, echelon->tails.rows, echelon->tails.cols);
    if (status == GFE_OK)
        status = GFE_RUN(be, download, field, host, echelon->tails);
    if (status != GFE_OK) {
        gfe_free(host.data);
        gfe_dense_clear(be, echelon);
        return status;
    }
    be->kernels->release(be, echelon->tails);
    echelon->tails = host;
    return GFE_OK;
}
