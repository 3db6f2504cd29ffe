/* Linear systems and inverses, read from the reduced form of [A B]. */
#include "host/memory.h"
#include "linalg/build.h"
#include "linalg/eliminate.h"

static size_t pivots_before(const gfe_matrix *rref, size_t col) {
    size_t count = gfe_matrix_rows(rref);
    while (count && gfe_leading_column(rref, count - 1) >= col)
        count--;
    return count;
}

static gfe_status reduce_system(gfe_context *ctx, gfe_matrix **rref, const gfe_matrix *a,
                                const gfe_matrix *b) {
    gfe_matrix *joined = NULL;
    gfe_status status = gfe_build_joined(ctx, &joined, a, b, gfe_stays_sparse(a));
    if (status == GFE_OK)
        status = gfe_reduced_form(ctx, rref, joined, GFE_MAY_OVERWRITE);
    gfe_matrix_free(joined);
    return status;
}

/* Every pivot lies among the unknowns. */
static gfe_status write_solution(gfe_context *ctx, gfe_matrix **x, gfe_matrix *rref,
                                 size_t unknowns) {
    GFE_CHECK(gfe_build_start(ctx, x, &rref->field, unknowns, gfe_matrix_cols(rref) - unknowns,
                              rref->is_sparse));
    gfe_build_inherit(*x, rref);
    size_t unknown = 0;
    for (size_t row = 0; row < gfe_matrix_rows(rref); row++) {
        for (const size_t lead = gfe_leading_column(rref, row); unknown < lead; unknown++)
            GFE_CHECK(gfe_build_row(ctx, *x, 0));
        GFE_CHECK(gfe_build_row(ctx, *x, gfe_row_room(rref, row)));
        gfe_build_copy(*x, unknown++, 0, rref, row, unknowns);
    }
    for (; unknown < unknowns; unknown++)
        GFE_CHECK(gfe_build_row(ctx, *x, 0));
    return GFE_OK;
}

gfe_status gfe_linsolve(gfe_context *ctx, gfe_matrix **x, const gfe_matrix *a,
                        const gfe_matrix *b) {
    gfe_status status = GFE_OK;
    const size_t unknowns = gfe_matrix_cols(a);
    gfe_matrix *rref = NULL;
    *x = NULL;
    GFE_TRY(gfe_require_operands(ctx, a, b, gfe_matrix_rows(a) == gfe_matrix_rows(b),
                                 "A X = B needs as many rows in B as in A"));
    GFE_TRY(reduce_system(ctx, &rref, a, b));
    const size_t rank = pivots_before(rref, unknowns);
    if (rank < gfe_matrix_rows(rref))
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_INPUT,
                         "the system is inconsistent: it has no solution for column %zu of B",
                         gfe_leading_column(rref, rank) - unknowns + 1));
    status = write_solution(ctx, x, rref, unknowns);
done:
    gfe_matrix_free(rref);
    return gfe_build_finish(x, status);
}

static gfe_status refuse_singular(gfe_context *ctx, size_t rank, size_t size) {
    return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                    "the matrix is singular, so it has no inverse: its rank is %zu, not %zu", rank,
                    size);
}

gfe_status gfe_inverse(gfe_context *ctx, gfe_matrix **inverse, const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    const size_t size = gfe_matrix_rows(matrix);
    gfe_matrix *identity = NULL;
    gfe_matrix *rref = NULL;
    size_t rank = size;
    *inverse = NULL;
    GFE_TRY(gfe_require_square(ctx, matrix, "an inverse"));
    /* A sparse rank costs much less than an inverse, which is usually dense. */
    if (gfe_stays_sparse(matrix))
        GFE_TRY(gfe_rank(ctx, &rank, matrix));
    if (rank < size)
        GFE_TRY(refuse_singular(ctx, rank, size));
    GFE_TRY(gfe_build_start(ctx, &identity, &matrix->field, size, size, true));
    for (size_t i = 0; i < size; i++) {
        GFE_TRY(gfe_build_row(ctx, identity, 1));
        gfe_build_entry(identity, i, i, 1);
    }
    GFE_TRY(reduce_system(ctx, &rref, matrix, identity));
    rank = pivots_before(rref, size);
    status =
        rank < size ? refuse_singular(ctx, rank, size) : write_solution(ctx, inverse, rref, size);
done:
    gfe_matrix_free(identity);
    gfe_matrix_free(rref);
    return gfe_build_finish(inverse, status);
}
