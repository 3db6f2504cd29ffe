/* A sparse matrix and its pivots, laid out as a problem for the engine. */
#ifndef GFE_DEVICE_SPARSE_SPLIT_H
#define GFE_DEVICE_SPARSE_SPLIT_H

#include "device/engine.h"
#include "device/sparse/pivots.h"

GFE_BEGIN

/* Only what lies on a path from a source through pivots to a free column is kept, so the Schur
 * complement loses rows and columns that are zero by structure. The others keep their order. */
typedef struct gfe_split {
    gfe_problem problem;
    uint32_t *columns; /* the matrix's column for each free one */
} gfe_split;

/* Rows and columns that are marked and have no pivot are left out. The marks may be NULL. */
gfe_status gfe_split_init(gfe_context *ctx, gfe_split *split, const gfe_field *field,
                          const gfe_sparse *matrix, const gfe_pivots *pivots,
                          const bool *skipped_rows, const bool *skipped_cols);
void gfe_split_clear(gfe_split *split);

/* Appends the row of a pivot, divided by the pivot and without it. Column c becomes names[c], and
 * is left out if that is GFE_NONE. */
gfe_status gfe_append_pivot_row(gfe_context *ctx, gfe_sparse *rows, const gfe_field *field,
                                const gfe_sparse *matrix, const gfe_pivots *pivots, size_t index,
                                const uint32_t *names);

/* Makes the Schur complement its own transpose, with rows and columns reversed. `columns` loses its
 * meaning. */
gfe_status gfe_split_transpose(gfe_context *ctx, gfe_split *split, const gfe_field *field);

typedef enum gfe_schur_outcome {
    GFE_SCHUR_DONE,
    GFE_SCHUR_COSTLY, /* it needs more multiply-adds than allowed */
    GFE_SCHUR_DENSE   /* it fills in */
} gfe_schur_outcome;

/* Tries to compute the Schur complement as a sparse matrix. */
gfe_status gfe_split_schur(gfe_context *ctx, gfe_schur_outcome *outcome, gfe_sparse *schur,
                           const gfe_field *field, const gfe_split *split, double budget);

GFE_END

#endif
