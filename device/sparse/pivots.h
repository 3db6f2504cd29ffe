/* Structural pivots: entries that form a triangular submatrix, found without arithmetic. They are
 * a matching of rows with columns that has no alternating cycle (Bouillaguet, Delaplace and Voge,
 * "Parallel sparse PLUQ factorization modulo p"). No search reads the matrix's values. */
#ifndef GFE_DEVICE_SPARSE_PIVOTS_H
#define GFE_DEVICE_SPARSE_PIVOTS_H

#include "device/sparse/rows.h"

GFE_BEGIN

/* Row rows[i] has an entry in column cols[i], and none in cols[j] for j < i. */
typedef struct gfe_pivots {
    size_t count;
    uint32_t *rows, *cols;
} gfe_pivots;

void gfe_pivots_clear(gfe_pivots *pivots);

typedef enum gfe_pivot_search {
    /* Peels singletons, and gives up the first column left whenever there is none. Best where
     * the order of the columns follows the structure, as with sorted faces of a complex. */
    GFE_PIVOTS_IN_ORDER,
    /* The best of several ways of peeling, by rows and by columns. */
    GFE_PIVOTS_MOST,
    /* First entries of rows, which are pivots of the reduced echelon form too. */
    GFE_PIVOTS_LEFTMOST
} gfe_pivot_search;

/* Finds pivots outside the columns marked in `barred`, which may be NULL, in linear time. There is
 * at least one unless all entries are barred. For leftmost pivots, barred columns come last. */
gfe_status gfe_pivots_find(gfe_context *ctx, gfe_pivots *pivots, const gfe_sparse *matrix,
                           const bool *barred, gfe_pivot_search search);

/* The entry of the matrix at pivot `index`. */
uint64_t gfe_pivot_value(const gfe_field *field, const gfe_sparse *matrix, const gfe_pivots *pivots,
                         size_t index);

/* Turns a permutation into the identity, and tells whether it was odd. */
bool gfe_undo_permutation(uint32_t *image, size_t count);

/* The determinant of a square matrix over that of its Schur complement, whose rows and columns
 * keep their order. */
gfe_status gfe_pivots_det(gfe_context *ctx, uint64_t *det, const gfe_field *field,
                          const gfe_sparse *matrix, const gfe_pivots *pivots);

GFE_END

#endif
