/* Hands a Macaulay matrix to the engine: row by row if it is very sparse, else in panels. */
#include "device/sparse/rows.h"
#include "f4/matrix/macaulay.h"
#include "host/memory.h"

static gfe_status append_echelon(gfe_basis *basis, const gfe_macaulay *matrix,
                                 const gfe_echelon *echelon) {
    uint32_t *monomials = NULL;
    GFE_CHECK(GFE_NEW(basis->ctx, monomials, echelon->cols));
    for (size_t j = 0; j < echelon->cols; j++)
        monomials[j] = matrix->free[echelon->columns[j]];
    const gfe_rows rows = {echelon->tails, &matrix->monomials, monomials,
                           monomials + echelon->rank};
    const gfe_status status = gfe_basis_append(basis, &rows);
    gfe_free(monomials);
    return status;
}

gfe_status gfe_macaulay_eliminate(const gfe_macaulay *matrix, gfe_basis *basis,
                                  gfe_echelon *echelon, gfe_report *report) {
    gfe_status status = GFE_OK;
    gfe_sparse rows = {0};
    bool sparse = false;
    *echelon = (gfe_echelon){0};
    if (!basis->traced)
        GFE_TRY(gfe_engine_rowwise(basis->ctx, &rows, &sparse, &report->work, &basis->field,
                                   &matrix->problem, true));
    if (!sparse)
        GFE_TRY(gfe_engine_echelon(basis->ctx, echelon, &report->work, &basis->field,
                                   &matrix->problem, GFE_WANT_TAILS));
    gfe_report_phase(report, &report->engine_seconds);
    GFE_TRY(sparse ? gfe_basis_append_sparse(basis, &rows, &matrix->monomials, matrix->free)
                   : append_echelon(basis, matrix, echelon));
    gfe_report_phase(report, &report->store_seconds);
done:
    gfe_sparse_clear(&rows);
    return status;
}

typedef struct relay {
    gfe_form_consumer *consume;
    void *user;
    const uint32_t *monomials;
} relay;

static gfe_status pass_dense(void *user, size_t first, gfe_view rows) {
    const relay *to = user;
    for (size_t i = 0; i < rows.rows; i++)
        GFE_CHECK(to->consume(to->user, first + i, gfe_view_rows(rows, i, 1), to->monomials));
    return GFE_OK;
}

static gfe_status pass_sparse(const relay *to, const gfe_basis *basis, gfe_sparse *rows) {
    gfe_status status = GFE_OK;
    gfe_view row = {0};
    GFE_TRY(gfe_view_new(basis->ctx, &row, &basis->field, 1, rows->cols));
    for (size_t i = 0; i < rows->rows; i++) {
        uint32_t *monomials = rows->columns + rows->offsets[i];
        row.cols = gfe_sparse_length(rows, i);
        for (size_t j = 0; j < row.cols; j++) {
            monomials[j] = to->monomials[monomials[j]];
            gfe_store(&basis->field, row.data, j,
                      gfe_load(&basis->field, rows->values, rows->offsets[i] + j));
        }
        GFE_TRY(to->consume(to->user, i, row, monomials));
    }
done:
    gfe_free(row.data);
    return status;
}

gfe_status gfe_macaulay_reduce(const gfe_macaulay *matrix, const gfe_basis *basis,
                               gfe_form_consumer *consume, void *user, gfe_report *report) {
    relay to = {consume, user, matrix->free};
    gfe_sparse rows = {0};
    bool sparse = false;
    if (!matrix->problem.sources)
        return GFE_OK;
    GFE_CHECK(gfe_engine_rowwise(basis->ctx, &rows, &sparse, &report->work, &basis->field,
                                 &matrix->problem, false));
    const gfe_status status = sparse ? pass_sparse(&to, basis, &rows)
                                     : gfe_engine_reduce(basis->ctx, pass_dense, &to, &report->work,
                                                         &basis->field, &matrix->problem);
    gfe_sparse_clear(&rows);
    gfe_report_phase(report, &report->engine_seconds);
    return status;
}
