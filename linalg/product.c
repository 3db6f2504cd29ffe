/* Matrix products: on the engine, or row by row where few entries meet (Gustavson). */
#include "host/memory.h"
#include "linalg/build.h"
#include "linalg/rational/rational.h"
#include "linalg/verify/verify.h"

/* Dense kernels do a few hundred multiply-adds in the time of one sparse one. */
static bool better_sparse(const gfe_matrix *a, const gfe_matrix *b) {
    if (!a->is_sparse && !b->is_sparse)
        return false;
    const double rows = (double)gfe_matrix_rows(a);
    const double inner = (double)gfe_matrix_cols(a);
    const double cols = (double)gfe_matrix_cols(b);
    double products = 0;
    for (size_t i = 0; i < gfe_stored_rows(a); i++)
        for (gfe_cursor c = gfe_stored_cursor(a, i); gfe_cursor_next(&c);)
            products += (double)gfe_row_room(b, c.col);
    return products <= rows * inner * cols / 256 + (rows * inner + inner * cols + rows * cols) / 16;
}

static gfe_status multiply_sparse(gfe_context *ctx, gfe_matrix *c, const gfe_matrix *a,
                                  const gfe_sparse *b) {
    gfe_status status = GFE_OK;
    gfe_row_sum sum = {0};
    GFE_TRY(gfe_row_sum_init(ctx, &sum, &c->field, b->cols));
    for (size_t row = 0; row < gfe_matrix_rows(a); row++) {
        for (gfe_cursor entry = gfe_cursor_at(a, row); gfe_cursor_next(&entry);)
            gfe_row_sum_add(&sum, entry.value, b, entry.col);
        gfe_sort_indices(sum.touched, sum.count);
        GFE_TRY(gfe_row_sum_move(ctx, &c->sparse, &sum));
    }
done:
    gfe_row_sum_clear(&sum);
    return status;
}

gfe_status gfe_matrix_mul(gfe_context *ctx, gfe_matrix **product, const gfe_matrix *a,
                          const gfe_matrix *b) {
    gfe_status status = GFE_OK;
    gfe_matrix *a_copy = NULL;
    gfe_matrix *b_copy = NULL;
    *product = NULL;
    GFE_TRY(gfe_require_operands(ctx, a, b, gfe_matrix_cols(a) == gfe_matrix_rows(b),
                                 "a product A B needs as many rows in B as columns in A"));
    if (gfe_is_rational(&a->field))
        return gfe_rational_product(ctx, product, a, b);
    const double start = gfe_now();
    const bool sparse = better_sparse(a, b);
    GFE_TRY(
        gfe_build_start(ctx, product, &a->field, gfe_matrix_rows(a), gfe_matrix_cols(b), sparse));
    if (a->is_sparse && !sparse)
        GFE_TRY(gfe_build_joined(ctx, &a_copy, a, NULL, false));
    if (b->is_sparse != sparse || b->omitted_rows)
        GFE_TRY(gfe_build_joined(ctx, &b_copy, b, NULL, sparse));
    const gfe_matrix *left = a_copy ? a_copy : a;
    const gfe_matrix *right = b_copy ? b_copy : b;
    GFE_TRY(sparse
                ? multiply_sparse(ctx, *product, left, &right->sparse)
                : gfe_engine_product(ctx, (*product)->dense, &a->field, left->dense, right->dense));
    const gfe_figure figures[] = {{"rows", (double)gfe_matrix_rows(a)},
                                  {"inner", (double)gfe_matrix_cols(a)},
                                  {"cols", (double)gfe_matrix_cols(b)},
                                  {"total_s", gfe_now() - start}};
    gfe_report_round(ctx, "product", figures, GFE_COUNT(figures));
    if (ctx->verify)
        status = gfe_verify_product(ctx, *product, a, b);
done:
    gfe_matrix_free(a_copy);
    gfe_matrix_free(b_copy);
    return gfe_build_finish(product, status);
}
