/* Elimination of any matrix: dense or sparse as suits it, and checked if the context asks. */
#ifndef GFE_LINALG_ELIMINATE_H
#define GFE_LINALG_ELIMINATE_H

#include "device/sparse/reduce.h"

GFE_BEGIN

typedef struct gfe_elimination {
    gfe_reduction reduction; /* of a dense matrix, `rest` is all of it */
    bool is_sparse;
    /* Empty columns may be left out. Then the reduction has `cols` of them, and `columns` gives the
     * matrix's for each; otherwise it is NULL. */
    size_t cols;
    uint32_t *columns;
} gfe_elimination;

/* For a rank or an echelon form. The flags are the engine's, and apply to a dense matrix. */
gfe_status gfe_eliminate(gfe_context *ctx, gfe_elimination *elimination, const gfe_matrix *matrix,
                         gfe_goal goal, unsigned flags);
void gfe_elimination_clear(gfe_elimination *elimination);

/* The matrix's column for one of the reduction's. */
static inline size_t gfe_given_column(const gfe_elimination *elimination, size_t col) {
    return elimination->columns ? elimination->columns[col] : col;
}

/* gfe_rref with the engine's flags. */
gfe_status gfe_reduced_form(gfe_context *ctx, gfe_matrix **rref, const gfe_matrix *matrix,
                            unsigned flags);

/* Back substitution: row solution[c] of `solved` becomes the tail of the row whose pivot is c. */
gfe_status gfe_solve_tails(gfe_context *ctx, gfe_sparse *solved, uint32_t *solution,
                           const gfe_field *field, const gfe_reduction *reduction);

/* Whether the sparse methods are worth trying. */
bool gfe_stays_sparse(const gfe_matrix *matrix);

/* Fails unless this is the matrix's rank, by a second elimination that `verify` checks. */
gfe_status gfe_verify_rank(gfe_context *ctx, const gfe_field *field, const gfe_sparse *matrix,
                           size_t rank);

GFE_END

#endif
