/* Representatives of a basis of homology, from two eliminations.
 *
 * The boundaries have a triangular basis, so each class has exactly one cycle that is zero on the
 * pivots of that basis. Those cycles are the kernel of the boundary map on the other cells: a
 * kernel no larger than the homology. For cocycles, the two maps change places. */
#include <string.h>

#include "homology/chains.h"
#include "host/memory.h"
#include "linalg/build.h"
#include "linalg/eliminate.h"
#include "linalg/verify/verify.h"

/* Both maps have a column for each cell. */
typedef struct quotient {
    gfe_context *ctx;
    const gfe_field *field;
    gfe_sparse trivial;   /* its rows span the chains of class 0 */
    gfe_sparse equations; /* of a cycle */
    size_t trivial_rank;
    bool *excluded;
} quotient;

static gfe_status triangulate(const quotient *q, gfe_reduction *reduction, const gfe_sparse *map) {
    const double start = gfe_now();
    const gfe_request request = {.goal = GFE_GOAL_BASIS};
    GFE_CHECK(gfe_sparse_reduce(q->ctx, reduction, q->field, map, &request));
    gfe_reduction_report(q->ctx, "basis", reduction, map->rows, map->cols, start);
    return GFE_OK;
}

static gfe_status exclude_pivots(quotient *q) {
    gfe_reduction reduction = {0};
    const gfe_status status = triangulate(q, &reduction, &q->trivial);
    if (status == GFE_OK) {
        q->trivial_rank = reduction.rank;
        for (size_t i = 0; i < reduction.upper.rows; i++)
            q->excluded[reduction.leads[i]] = true;
        for (size_t i = 0; i < reduction.rest.rank; i++)
            q->excluded[reduction.rest.columns[i]] = true;
        gfe_zero_columns(&q->equations, q->field, q->excluded);
    }
    gfe_reduction_clear(&reduction);
    return status;
}

/* Each free cell has a vector, which is 1 there. */
static gfe_status solve_equations(const quotient *q, gfe_sparse *basis) {
    gfe_status status = GFE_OK;
    const size_t cells = q->equations.cols;
    gfe_reduction reduction = {0};
    gfe_sparse solved = {.cols = cells};
    uint32_t *solution = NULL;
    uint32_t *vectors = NULL;
    GFE_TRY(triangulate(q, &reduction, &q->equations));
    GFE_TRY(gfe_indices_new(q->ctx, &solution, cells));
    GFE_TRY(gfe_indices_new(q->ctx, &vectors, cells));
    GFE_TRY(gfe_solve_tails(q->ctx, &solved, solution, q->field, &reduction));
    for (size_t cell = 0; cell < cells; cell++)
        if (!q->excluded[cell] && solution[cell] == GFE_NONE)
            vectors[cell] = (uint32_t)basis->cols++;
    GFE_TRY(GFE_NEW_ZEROED(q->ctx, basis->offsets, 1));
    for (size_t cell = 0; cell < cells; cell++) {
        const uint32_t row = solution[cell];
        GFE_TRY(gfe_sparse_open_row(q->ctx, basis, q->field,
                                    row == GFE_NONE ? 1 : gfe_sparse_length(&solved, row)));
        if (row == GFE_NONE) {
            gfe_sparse_push(basis, q->field, vectors[cell], vectors[cell] != GFE_NONE);
            continue;
        }
        for (gfe_cursor c = gfe_sparse_cursor(q->field, &solved, row); gfe_cursor_next(&c);)
            gfe_sparse_push(basis, q->field, vectors[c.col], gfe_neg(q->field, c.value));
    }
done:
    gfe_reduction_clear(&reduction);
    gfe_sparse_clear(&solved);
    gfe_free(solution);
    gfe_free(vectors);
    return status;
}

/* The vectors solve the equations, and each adds to the rank of the trivial chains. */
static gfe_status verify_basis(quotient *q, const gfe_sparse *basis) {
    gfe_status status = GFE_OK;
    gfe_sparse vectors = {0};
    size_t unsolved = 0;
    GFE_TRY(gfe_first_nonzero_product(q->ctx, &unsolved, q->field, &q->equations, basis));
    if (unsolved != SIZE_MAX)
        GFE_TRY(gfe_check_failed(q->ctx, "a representative is not a cycle"));
    GFE_TRY(gfe_verify_rank(q->ctx, q->field, &q->trivial, q->trivial_rank));
    GFE_TRY(gfe_sparse_transpose(q->ctx, &vectors, q->field, basis));
    for (size_t i = 0; i < vectors.rows; i++) {
        GFE_TRY(gfe_sparse_open_row(q->ctx, &q->trivial, q->field, gfe_sparse_length(&vectors, i)));
        for (gfe_cursor c = gfe_sparse_cursor(q->field, &vectors, i); gfe_cursor_next(&c);)
            gfe_sparse_push(&q->trivial, q->field, c.col, c.value);
    }
    status = gfe_verify_rank(q->ctx, q->field, &q->trivial, q->trivial_rank + vectors.rows);
done:
    gfe_sparse_clear(&vectors);
    return status;
}

gfe_status gfe_class_basis(gfe_context *ctx, gfe_sparse *basis, const gfe_chains *chains,
                           const gfe_field *field, size_t d, bool cocycles) {
    gfe_status status = GFE_OK;
    quotient q = {.ctx = ctx, .field = field};
    const size_t cells = gfe_chains_cells(chains, d);
    *basis = (gfe_sparse){0};
    GFE_TRY(gfe_chains_boundary(ctx, cocycles ? &q.equations : &q.trivial, chains, field, d + 1));
    GFE_TRY(gfe_chains_transposed(ctx, cocycles ? &q.trivial : &q.equations, chains, field, d));
    GFE_TRY(GFE_NEW_ZEROED(ctx, q.excluded, cells));
    if (d < chains->faces.size && chains->omitted[d])
        memcpy(q.excluded, chains->omitted[d], cells * sizeof(bool));
    GFE_TRY(exclude_pivots(&q));
    GFE_TRY(solve_equations(&q, basis));
    if (ctx->verify)
        status = verify_basis(&q, basis);
done:
    gfe_sparse_clear(&q.trivial);
    gfe_sparse_clear(&q.equations);
    gfe_free(q.excluded);
    return status;
}
