/* Elimination of a sparse matrix: structural pivots, then the same on the Schur complement while
 * that stays sparse and cheap, then the engine. */
#ifndef GFE_DEVICE_SPARSE_REDUCE_H
#define GFE_DEVICE_SPARSE_REDUCE_H

#include "device/engine.h"
#include "device/sparse/pivots.h"

GFE_BEGIN

typedef enum gfe_goal {
    GFE_GOAL_RANK,
    GFE_GOAL_DET,    /* of a square matrix, as `det` times that of `schur`; the rank is not found */
    GFE_GOAL_BASIS,  /* the rank and a triangular basis of the row space */
    GFE_GOAL_ECHELON /* the same, with each row zero to the left of its pivot */
} gfe_goal;

typedef struct gfe_request {
    gfe_goal goal;
    size_t barred; /* how many of the last columns may hold no structural pivot */
    /* Optional: the first pivots, and rows and columns to leave out unless they hold one. */
    const gfe_pivots *pivots;
    const bool *skipped_rows, *skipped_cols;
} gfe_request;

/* Row i of a basis is row i of `upper` with a 1 in column leads[i], and has nothing in the leads
 * before its own. The rows of `rest` follow; it may leave out columns in which they are zero. */
typedef struct gfe_reduction {
    size_t rank;
    gfe_sparse upper;
    uint32_t *leads;
    gfe_echelon rest;
    uint64_t det;
    gfe_view schur; /* unless det is 0: the dense Schur complement of `upper`, in the given order */

    size_t pivots, sparse_steps; /* structural pivots, and sparse Schur complements */
    size_t rest_rows, rest_cols; /* of the Schur complement that the engine took */
    gfe_work work;
} gfe_reduction;

gfe_status gfe_sparse_reduce(gfe_context *ctx, gfe_reduction *reduction, const gfe_field *field,
                             const gfe_sparse *matrix, const gfe_request *request);
void gfe_reduction_clear(gfe_reduction *reduction);

/* Reports a round that started at time `start`. */
void gfe_reduction_report(gfe_context *ctx, const char *name, const gfe_reduction *reduction,
                          size_t rows, size_t cols, double start);

GFE_END

#endif
