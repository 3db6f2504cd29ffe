/* Macaulay matrices: the rows to reduce, and a reducer for every monomial that has one. */
#ifndef GFE_F4_MATRIX_MACAULAY_H
#define GFE_F4_MATRIX_MACAULAY_H

#include "f4/basis/pairs.h"
#include "f4/matrix/report.h"

GFE_BEGIN

/* The rows to reduce. They become the matrix's sources in this order. */
typedef struct gfe_request {
    /* Polynomials of a list, and the S-polynomials of pairs. */
    const gfe_polys *polys;
    const gfe_pair *pairs;
    size_t pair_count;
    /* Elements of the basis without their leading terms. */
    const uint32_t *tails;
    size_t tail_count;
    size_t most_columns; /* past which the matrix is abandoned; 0 for no bound */
} gfe_request;

/* It points into the basis's families. If the basis is traced it copies no coefficient of theirs,
 * so it serves again when they are refilled. */
typedef struct gfe_macaulay {
    gfe_problem problem;
    bool abandoned;
    uint32_t *polynomials; /* those of the list that are the first sources */
    size_t polynomial_count;
    gfe_table monomials; /* sealed, in the layout that the ring has afterwards */
    uint32_t *free;      /* the monomial of each free column, decreasing */
    uint32_t *places;
    gfe_group *groups;
    uint32_t *rows, *slots, *columns; /* the groups' lists */
} gfe_macaulay;

/* Widens the ring if it has to. Clear the matrix after a failure too. */
gfe_status gfe_macaulay_build(gfe_macaulay *matrix, gfe_basis *basis, const gfe_request *request);
/* Makes the sparse rows of a traced basis's matrix anew, for other coefficients of the list, which
 * may be zero. Clear the rows after a failure too. */
gfe_status gfe_macaulay_refill(const gfe_macaulay *matrix, gfe_sparse *rows, const gfe_basis *basis,
                               const gfe_polys *polys);
/* Renumbers the free columns' monomials as the ring's, and frees the matrix's own. */
gfe_status gfe_macaulay_keep_free(gfe_macaulay *matrix, gfe_ring *ring);
void gfe_macaulay_clear(gfe_macaulay *matrix);

/* Appends the reduced echelon form of what is left of the sources to the basis. `echelon` is that
 * form if the basis is traced, and in any case the caller's to clear. */
gfe_status gfe_macaulay_eliminate(const gfe_macaulay *matrix, gfe_basis *basis,
                                  gfe_echelon *echelon, gfe_report *report);

/* Receives the normal form of source `index`: one row, over decreasing monomials. */
typedef gfe_status gfe_form_consumer(void *user, size_t index, gfe_view row,
                                     const uint32_t *monomials);

/* Gives each source's normal form, in order. */
gfe_status gfe_macaulay_reduce(const gfe_macaulay *matrix, const gfe_basis *basis,
                               gfe_form_consumer *consume, void *user, gfe_report *report);

GFE_END

#endif
