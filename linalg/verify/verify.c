#include "linalg/verify/verify.h"

#include <string.h>

#include "host/flint.h"
#include "host/memory.h"
#include "linalg/build.h"

/* An element for each of the vectors; those past their count stay zero. */
typedef struct sample {
    uint64_t values[GFE_MAX_PROBES];
} sample;

static sample dot(gfe_probes *probes, gfe_cursor row) {
    sample result = {{0}};
    gfe_probes_dot(probes, result.values, row);
    return result;
}

static sample plus_coordinate(sample sum, const gfe_probes *probes, size_t coordinate) {
    sample term;
    gfe_probes_get(probes, term.values, coordinate);
    for (size_t t = 0; t < probes->count; t++)
        sum.values[t] = gfe_add(&probes->field, sum.values[t], term.values[t]);
    return sum;
}

static bool equal(sample a, sample b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

static bool is_zero(sample a) {
    return equal(a, (sample){{0}});
}

gfe_status gfe_check_failed(gfe_context *ctx, const char *cause) {
    return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "the result failed its check and is withheld: %s",
                    cause);
}

/* Also the place to notice an interruption, since every row of a check comes here. */
static gfe_status require(gfe_context *ctx, bool holds, const char *cause) {
    return holds ? gfe_poll(ctx) : gfe_check_failed(ctx, cause);
}

gfe_status gfe_pose_challenge(gfe_context *ctx, gfe_matrix **images, gfe_probes *secret,
                              const gfe_matrix *matrix) {
    const gfe_field *field = &matrix->field;
    const size_t cols = gfe_matrix_cols(matrix);
    const size_t count = gfe_probe_count(field);
    GFE_CHECK(gfe_probes_init(ctx, secret, field, cols + count, cols));
    GFE_CHECK(gfe_build_start(ctx, images, field, gfe_matrix_rows(matrix), count, false));
    for (size_t row = 0; row < gfe_matrix_rows(matrix); row++) {
        const sample image = dot(secret, gfe_cursor_at(matrix, row));
        GFE_CHECK(gfe_build_row(ctx, *images, count));
        for (size_t t = 0; t < count; t++)
            gfe_build_entry(*images, row, t, image.values[t]);
    }
    /* With -I below X, a row [u v] gives u X - v. */
    for (size_t t = 0; t < count; t++) {
        sample unit = {{0}};
        unit.values[t] = gfe_neg(field, 1);
        gfe_probes_set(secret, cols + t, unit.values);
    }
    return GFE_OK;
}

typedef struct basis_row {
    size_t lead;
    gfe_cursor entries;
    const uint32_t *names;
} basis_row;

static size_t basis_size(const gfe_reduction *reduction) {
    return reduction->upper.rows + reduction->rest.rank;
}

static basis_row row_of_basis(const gfe_field *field, const gfe_reduction *reduction, size_t i) {
    const gfe_echelon *rest = &reduction->rest;
    if (i < reduction->upper.rows)
        return (basis_row){reduction->leads[i], gfe_sparse_cursor(field, &reduction->upper, i),
                           NULL};
    i -= reduction->upper.rows;
    return (basis_row){rest->columns[i], gfe_dense_cursor(field, rest->tails, i),
                       rest->columns + rest->rank};
}

static gfe_status check_triangular(gfe_context *ctx, const gfe_field *field,
                                   const gfe_reduction *reduction, size_t cols, bool echelon) {
    bool *is_lead = NULL;
    bool holds = reduction->rank == basis_size(reduction);
    GFE_CHECK(GFE_NEW_ZEROED(ctx, is_lead, cols + GFE_MAX_PROBES));
    for (size_t i = 0; holds && i < reduction->rank; i++) {
        basis_row row = row_of_basis(field, reduction, i);
        holds = row.lead < cols && !is_lead[row.lead];
        is_lead[row.lead] = true;
        if (row.names) {
            /* Tails lie in increasing columns, so the first entry is the leftmost. */
            holds = holds && (!echelon || !gfe_cursor_next(&row.entries) ||
                              row.names[row.entries.col] > row.lead);
            continue;
        }
        while (holds && gfe_cursor_next(&row.entries))
            holds = !is_lead[row.entries.col] && (!echelon || row.entries.col > row.lead);
    }
    const gfe_echelon *rest = &reduction->rest;
    for (size_t j = rest->rank; holds && j < rest->cols; j++)
        holds = !is_lead[rest->columns[j]] &&
                (j == rest->rank || rest->columns[j] > rest->columns[j - 1]);
    gfe_free(is_lead);
    return require(ctx, holds, "the rows found are not triangular");
}

/* The coordinates that the tails of the dense rows cover. */
static gfe_status select_tails(gfe_context *ctx, gfe_probes *selected, const gfe_probes *probes,
                               const gfe_echelon *rest) {
    if (!rest->rank)
        return GFE_OK;
    return gfe_probes_select(ctx, selected, probes, rest->columns + rest->rank, rest->tails.cols);
}

/* Random vectors on which the basis vanishes, with zeros past the first `cols` coordinates. */
static gfe_status draw_kernel(gfe_context *ctx, gfe_probes *kernel, const gfe_field *field,
                              const gfe_reduction *reduction, size_t cols) {
    gfe_status status = GFE_OK;
    gfe_probes selected = {0};
    GFE_TRY(gfe_probes_init(ctx, kernel, field, cols + GFE_MAX_PROBES, cols));
    GFE_TRY(select_tails(ctx, &selected, kernel, &reduction->rest));
    for (size_t i = basis_size(reduction); i-- > 0;) {
        const basis_row row = row_of_basis(field, reduction, i);
        sample value = dot(row.names ? &selected : kernel, row.entries);
        for (size_t t = 0; t < kernel->count; t++)
            value.values[t] = gfe_neg(field, value.values[t]);
        gfe_probes_set(kernel, row.lead, value.values);
    }
done:
    gfe_probes_clear(&selected);
    return status;
}

gfe_status gfe_verify_basis(gfe_context *ctx, const gfe_matrix *matrix,
                            const gfe_reduction *reduction, gfe_probes *secret, bool echelon) {
    gfe_status status = GFE_OK;
    const gfe_field *field = &matrix->field;
    const size_t cols = gfe_matrix_cols(matrix);
    gfe_probes selected = {0};
    gfe_probes kernel = {0};
    GFE_TRY(check_triangular(ctx, field, reduction, cols, echelon));
    GFE_TRY(select_tails(ctx, &selected, secret, &reduction->rest));
    for (size_t i = 0; i < reduction->rank; i++) {
        const basis_row row = row_of_basis(field, reduction, i);
        const sample tail = dot(row.names ? &selected : secret, row.entries);
        GFE_TRY(require(ctx, is_zero(plus_coordinate(tail, secret, row.lead)),
                        "a row found is not a combination of the given rows"));
    }
    if (reduction->rank == cols)
        goto done;
    GFE_TRY(draw_kernel(ctx, &kernel, field, reduction, cols));
    for (size_t row = 0; row < gfe_matrix_rows(matrix); row++)
        GFE_TRY(require(ctx, is_zero(dot(&kernel, gfe_cursor_at(matrix, row))),
                        "a given row is not a combination of the rows found"));
done:
    gfe_probes_clear(&selected);
    gfe_probes_clear(&kernel);
    return status;
}

/* On the kernel of the pivots' rows, the other rows act as the Schur complement does. */
gfe_status gfe_verify_schur(gfe_context *ctx, const gfe_matrix *matrix,
                            const gfe_reduction *reduction) {
    static const char cause[] = "the Schur complement is wrong";
    gfe_status status = GFE_OK;
    const gfe_field *field = &matrix->field;
    const size_t size = gfe_matrix_rows(matrix);
    gfe_probes kernel = {0};
    gfe_probes selected = {0};
    uint32_t *free_cols = NULL;
    GFE_TRY(draw_kernel(ctx, &kernel, field, reduction, size));
    GFE_TRY(GFE_NEW_ZEROED(ctx, free_cols, size));
    for (size_t i = 0; i < reduction->upper.rows; i++)
        free_cols[reduction->leads[i]] = GFE_NONE;
    for (uint32_t col = 0, count = 0; col < size; col++)
        if (free_cols[col] != GFE_NONE)
            free_cols[count++] = col;
    GFE_TRY(gfe_probes_select(ctx, &selected, &kernel, free_cols, reduction->schur.cols));
    size_t matched = 0;
    for (size_t row = 0; row < size; row++) {
        const sample image = dot(&kernel, gfe_cursor_at(matrix, row));
        if (is_zero(image))
            continue;
        GFE_TRY(require(ctx, matched < reduction->schur.rows, cause));
        const gfe_cursor found = gfe_dense_cursor(field, reduction->schur, matched++);
        GFE_TRY(require(ctx, equal(image, dot(&selected, found)), cause));
    }
    status = require(ctx, matched == reduction->schur.rows, cause);
done:
    gfe_probes_clear(&kernel);
    gfe_probes_clear(&selected);
    gfe_free(free_cols);
    return status;
}

static uint64_t small_prime_det(const gfe_flint *flint, uint64_t p, const uint64_t *a, slong n) {
    nmod_mat_t matrix;
    flint->nmod_mat_init(matrix, n, n, p);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++)
            nmod_mat_entry(matrix, i, j) = *a++;
    const uint64_t det = flint->nmod_mat_det(matrix);
    flint->nmod_mat_clear(matrix);
    return det;
}

/* Of n x n elements, at most a strip's, which it may destroy. */
static uint64_t small_det(const gfe_flint *flint, const gfe_field *field, uint64_t *a, size_t n) {
    if (field->degree == 1)
        return small_prime_det(flint, field->p, a, (slong)n);
    uint64_t det = 1;
    for (size_t k = 0; k < n && det; k++) {
        uint64_t *pivot = a + k * n;
        for (size_t i = k + 1; i < n && !pivot[k]; i++)
            for (size_t j = k; j < n; j++)
                pivot[j] = gfe_add(field, pivot[j], a[i * n + j]);
        det = gfe_mul(field, det, pivot[k]);
        const uint64_t scale = det ? gfe_neg(field, gfe_inv(field, pivot[k])) : 0;
        for (size_t i = k + 1; i < n; i++) {
            const uint64_t factor = gfe_mul(field, scale, a[i * n + k]);
            for (size_t j = k + 1; factor && j < n; j++)
                a[i * n + j] = gfe_add(field, a[i * n + j], gfe_mul(field, factor, pivot[j]));
        }
    }
    return det;
}

static gfe_status check_diagonal(gfe_context *ctx, const gfe_field *field, gfe_view factors,
                                 gfe_echelon *echelon) {
    uint64_t *block = NULL;
    uint64_t det = gfe_undo_permutation(echelon->rows, factors.rows) ? gfe_neg(field, 1) : 1;
    gfe_flint flint;
    GFE_CHECK(gfe_flint_load(ctx, &flint));
    GFE_CHECK(GFE_NEW(ctx, block, echelon->block * echelon->block));
    for (size_t first = 0; first < factors.rows; first += echelon->block) {
        const size_t n = gfe_min(echelon->block, factors.rows - first);
        for (size_t i = 0; i < n; i++)
            for (size_t j = 0; j < n; j++)
                block[i * n + j] = gfe_get(field, factors, first + i, first + j);
        det = gfe_mul(field, det, small_det(&flint, field, block, n));
    }
    gfe_free(block);
    return require(ctx, det == echelon->det, "the factors have another determinant");
}

gfe_status gfe_verify_factors(gfe_context *ctx, const gfe_field *field, gfe_view matrix,
                              gfe_view factors, gfe_echelon *echelon) {
    gfe_status status = GFE_OK;
    const size_t size = matrix.rows;
    gfe_probes x = {0};
    gfe_probes ux = {0};
    GFE_TRY(gfe_probes_init(ctx, &x, field, size, size));
    GFE_TRY(gfe_probes_init(ctx, &ux, field, size, 0));
    for (size_t row = 0; row < size; row++) {
        gfe_cursor upper = gfe_dense_cursor(field, factors, row);
        upper.at = gfe_min(gfe_round_up(row + 1, echelon->block), size);
        gfe_probes_set(&ux, row, plus_coordinate(dot(&x, upper), &x, row).values);
    }
    for (size_t row = 0; row < size; row++) {
        gfe_cursor lower = gfe_dense_cursor(field, factors, row);
        lower.end = gfe_min(gfe_round_up(row + 1, echelon->block), size);
        const sample given = dot(&x, gfe_dense_cursor(field, matrix, echelon->rows[row]));
        GFE_TRY(require(ctx, equal(given, dot(&ux, lower)),
                        "the factors do not multiply to the matrix"));
    }
    status = check_diagonal(ctx, field, factors, echelon);
done:
    gfe_probes_clear(&x);
    gfe_probes_clear(&ux);
    return status;
}

gfe_status gfe_verify_product(gfe_context *ctx, const gfe_matrix *c, const gfe_matrix *a,
                              const gfe_matrix *b) {
    gfe_status status = GFE_OK;
    gfe_probes x = {0};
    gfe_probes bx = {0};
    GFE_TRY(gfe_probes_init(ctx, &x, &b->field, gfe_matrix_cols(b), gfe_matrix_cols(b)));
    GFE_TRY(gfe_probes_init(ctx, &bx, &b->field, gfe_matrix_rows(b), 0));
    for (size_t row = 0; row < gfe_matrix_rows(b); row++)
        gfe_probes_set(&bx, row, dot(&x, gfe_cursor_at(b, row)).values);
    for (size_t row = 0; row < gfe_matrix_rows(a); row++) {
        const sample expected = dot(&bx, gfe_cursor_at(a, row));
        GFE_TRY(require(ctx, equal(expected, dot(&x, gfe_cursor_at(c, row))),
                        "a row of the product is wrong"));
    }
done:
    gfe_probes_clear(&x);
    gfe_probes_clear(&bx);
    return status;
}
