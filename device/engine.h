/* The elimination engine, as the layers above see it: host memory in, host memory out, on
 * whichever device the context chooses. */
#ifndef GFE_DEVICE_ENGINE_H
#define GFE_DEVICE_ENGINE_H

#include "device/backend.h"

GFE_BEGIN

/* The reduced echelon form of a matrix. */
typedef struct gfe_echelon {
    size_t rank, cols;
    /* The pivot columns (the column rank profile), increasing; then the others, increasing. */
    uint32_t *columns;
    /* On request. Row i of the form is 1 in columns[i], and tails(i, j) in columns[rank + j]. */
    gfe_view tails;
    uint64_t det; /* of a square dense matrix */
    /* With GFE_WANT_FACTORS: the matrix's row for each row of L, and the size of the blocks. */
    uint32_t *rows;
    size_t block;
} gfe_echelon;

void gfe_echelon_clear(gfe_echelon *echelon);

/* Flags */
enum {
    GFE_WANT_TAILS = 1,
    GFE_MAY_OVERWRITE = 2, /* the dense matrix is the engine's to use as workspace */
    /* With GFE_MAY_OVERWRITE, leaves the factors L U of a non-singular matrix in its place: L on
     * and below the diagonal blocks, and above them U, whose own diagonal blocks are identities. */
    GFE_WANT_FACTORS = 4
};

gfe_status gfe_engine_eliminate(gfe_context *ctx, gfe_echelon *echelon, const gfe_field *field,
                                gfe_view matrix, unsigned flags);

/* c = a b */
gfe_status gfe_engine_product(gfe_context *ctx, gfe_view c, const gfe_field *field, gfe_view a,
                              gfe_view b);

/* Rows of one block that lie over the same columns. */
typedef struct gfe_group {
    const gfe_block *block;
    /* For each row of the block, a column before which it is zero; they do not decrease. */
    const uint32_t *starts;
    size_t size;
    const uint32_t *rows;  /* of the block; they do not decrease */
    const uint32_t *slots; /* the slot of each of those rows */
    /* The slot of each column of the block; those before starts[rows[0]] are not read. */
    const uint32_t *columns;
} gfe_group;

/* A matrix [A B; C D] in which A is unit upper triangular.
 *
 * Everything is numbered by slots: first the `sources` rows of [C D]; then the `pivots`, each a
 * column of A and the row of [A B] that starts there; then the `free` columns, those of B. A row's
 * entries, less a pivot's leading 1, are the sum of its sparse row and of its rows in groups, and
 * lie in columns whose slots are past its own. There are fewer than 2^32 - 1 slots. */
typedef struct gfe_problem {
    size_t sources, pivots, free;
    gfe_sparse sparse; /* indexed by slots; it may have fewer rows than sources + pivots, or none */
    const gfe_group *groups;
    size_t group_count;
    /* NULL, or for each slot that is a column its place in an order in which every row, from its
     * leading 1 on, lists its columns; so do the pivots, and the free ones. For speed alone. */
    const uint32_t *places;
    bool cheap_first;     /* the earlier sources reach fewer pivots; for speed alone */
    size_t expected_rank; /* a guess at the rank of the Schur complement, or 0; for speed alone */
    size_t rank_limit;    /* unless 0: past this rank, an echelon form may be left incomplete */
} gfe_problem;

/* What a call did. Calls add to it; it may be NULL. */
typedef struct gfe_work {
    uint64_t lanes;   /* rows or combinations swept */
    uint64_t entries; /* of the matrix, as stored */
    double sweep_seconds, dense_seconds, rowwise_seconds;
} gfe_work;

/* The echelon form of the Schur complement D - C A^-1 B, whose columns count from 0. Unless the
 * context is exact, it comes from random combinations of the rows: see combine.c. */
gfe_status gfe_engine_echelon(gfe_context *ctx, gfe_echelon *echelon, gfe_work *work,
                              const gfe_field *field, const gfe_problem *problem, unsigned flags);

/* Receives the rows of a matrix from `first` on; they last until it returns. */
typedef gfe_status gfe_row_consumer(void *user, size_t first, gfe_view rows);

/* The Schur complement itself: each row once, in order, a panel at a time. Never randomised. */
gfe_status gfe_engine_reduce(gfe_context *ctx, gfe_row_consumer *consume, void *user,
                             gfe_work *work, const gfe_field *field, const gfe_problem *problem);

/* For a very sparse problem, on the host and never randomised: the rows of the Schur complement,
 * or those of its reduced echelon form with their leading 1s, by increasing columns. Where one of
 * the calls above promises to be faster it gives up early, and is not `finished`. */
gfe_status gfe_engine_rowwise(gfe_context *ctx, gfe_sparse *rows, bool *finished, gfe_work *work,
                              const gfe_field *field, const gfe_problem *problem, bool echelon);

GFE_END

#endif
