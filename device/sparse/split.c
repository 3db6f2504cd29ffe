#include "device/sparse/split.h"

#include "host/memory.h"

/* What is known of a column. */
enum {
    PIVOT = 1,
    USEFUL = 2, /* it is free, or its pivot's row leads to a free column */
    REACHED = 4 /* it is useful, and a source leads to it */
};

static bool has_useful_col(const gfe_sparse *matrix, size_t row, const uint8_t *marks) {
    for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++)
        if (marks[matrix->columns[at]] & USEFUL)
            return true;
    return false;
}

static void reach_useful_cols(const gfe_sparse *matrix, size_t row, uint8_t *marks) {
    for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++)
        if (marks[matrix->columns[at]] & USEFUL)
            marks[matrix->columns[at]] |= REACHED;
}

static void mark_useful(uint8_t *marks, const gfe_sparse *matrix, const gfe_pivots *pivots,
                        const bool *skipped_cols) {
    for (size_t col = 0; col < matrix->cols; col++)
        marks[col] = skipped_cols && skipped_cols[col] ? 0 : USEFUL;
    for (size_t i = 0; i < pivots->count; i++)
        marks[pivots->cols[i]] = PIVOT;
    for (size_t i = pivots->count; i-- > 0;)
        if (has_useful_col(matrix, pivots->rows[i], marks))
            marks[pivots->cols[i]] |= USEFUL;
}

/* Returns the number of sources. */
static size_t mark_reached(uint8_t *marks, bool *is_source, const gfe_sparse *matrix,
                           const gfe_pivots *pivots, const bool *skipped_rows) {
    size_t sources = 0;
    for (size_t row = 0; row < matrix->rows; row++)
        is_source[row] = !skipped_rows || !skipped_rows[row];
    for (size_t i = 0; i < pivots->count; i++)
        is_source[pivots->rows[i]] = false;
    for (size_t row = 0; row < matrix->rows; row++) {
        is_source[row] = is_source[row] && has_useful_col(matrix, row, marks);
        if (is_source[row]) {
            reach_useful_cols(matrix, row, marks);
            sources++;
        }
    }
    for (size_t i = 0; i < pivots->count; i++)
        if (marks[pivots->cols[i]] & REACHED)
            reach_useful_cols(matrix, pivots->rows[i], marks);
    return sources;
}

static gfe_status append_row(gfe_context *ctx, gfe_sparse *rows, const gfe_field *field,
                             const gfe_sparse *matrix, size_t row, uint32_t without,
                             uint64_t factor, const uint32_t *names) {
    GFE_CHECK(gfe_sparse_open_row(ctx, rows, field, gfe_sparse_length(matrix, row)));
    for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++) {
        const uint32_t col = matrix->columns[at];
        const uint64_t value = gfe_load(field, matrix->values, at);
        if (col != without && names[col] != GFE_NONE)
            gfe_sparse_push(rows, field, names[col],
                            factor == 1 ? value : gfe_mul(field, factor, value));
    }
    return GFE_OK;
}

gfe_status gfe_append_pivot_row(gfe_context *ctx, gfe_sparse *rows, const gfe_field *field,
                                const gfe_sparse *matrix, const gfe_pivots *pivots, size_t index,
                                const uint32_t *names) {
    const uint64_t factor = gfe_inv(field, gfe_pivot_value(field, matrix, pivots, index));
    return append_row(ctx, rows, field, matrix, pivots->rows[index], pivots->cols[index], factor,
                      names);
}

static gfe_status number_slots(gfe_context *ctx, gfe_split *split, uint32_t *slots,
                               const uint8_t *marks, size_t cols, const gfe_pivots *pivots) {
    gfe_problem *problem = &split->problem;
    for (size_t i = 0; i < pivots->count; i++)
        if (marks[pivots->cols[i]] & REACHED)
            slots[pivots->cols[i]] = (uint32_t)(problem->sources + problem->pivots++);
    GFE_CHECK(GFE_NEW(ctx, split->columns, cols - pivots->count));
    for (uint32_t col = 0; col < cols; col++)
        if (marks[col] == (USEFUL | REACHED)) {
            slots[col] = (uint32_t)(problem->sources + problem->pivots + problem->free);
            split->columns[problem->free++] = col;
        }
    problem->sparse.cols = problem->sources + problem->pivots + problem->free;
    return GFE_OK;
}

gfe_status gfe_split_init(gfe_context *ctx, gfe_split *split, const gfe_field *field,
                          const gfe_sparse *matrix, const gfe_pivots *pivots,
                          const bool *skipped_rows, const bool *skipped_cols) {
    gfe_status status = GFE_OK;
    uint8_t *marks = NULL;
    bool *is_source = NULL;
    uint32_t *slots = NULL;
    gfe_sparse *rows = &split->problem.sparse;
    *split = (gfe_split){0};
    GFE_TRY(GFE_NEW(ctx, marks, matrix->cols));
    GFE_TRY(GFE_NEW(ctx, is_source, matrix->rows));
    GFE_TRY(gfe_indices_new(ctx, &slots, matrix->cols));
    mark_useful(marks, matrix, pivots, skipped_cols);
    split->problem.sources = mark_reached(marks, is_source, matrix, pivots, skipped_rows);
    GFE_TRY(number_slots(ctx, split, slots, marks, matrix->cols, pivots));
    for (size_t row = 0; row < matrix->rows; row++)
        if (is_source[row])
            GFE_TRY(append_row(ctx, rows, field, matrix, row, GFE_NONE, 1, slots));
    for (size_t i = 0; i < pivots->count; i++)
        if (marks[pivots->cols[i]] & REACHED)
            GFE_TRY(gfe_append_pivot_row(ctx, rows, field, matrix, pivots, i, slots));
done:
    gfe_free(marks);
    gfe_free(is_source);
    gfe_free(slots);
    return status;
}

void gfe_split_clear(gfe_split *split) {
    gfe_sparse_clear(&split->problem.sparse);
    gfe_free(split->columns);
    *split = (gfe_split){0};
}

/* Reversing all slots keeps the transposed pivots upper triangular. */
gfe_status gfe_split_transpose(gfe_context *ctx, gfe_split *split, const gfe_field *field) {
    gfe_problem *problem = &split->problem;
    gfe_sparse *rows = &problem->sparse;
    const size_t last = rows->cols - 1;
    const size_t entries = gfe_sparse_entries(rows);
    for (size_t at = 0; at < entries; at++)
        rows->columns[at] = (uint32_t)(last - rows->columns[at]);
    gfe_sparse transposed;
    GFE_CHECK(gfe_sparse_transpose(ctx, &transposed, field, rows));
    for (size_t at = 0; at < entries; at++)
        transposed.columns[at] = (uint32_t)(last - transposed.columns[at]);
    transposed.rows = problem->free + problem->pivots;
    transposed.cols = last + 1;
    gfe_sparse_clear(rows);
    *problem = (gfe_problem){.sources = problem->free,
                             .pivots = problem->pivots,
                             .free = problem->sources,
                             .sparse = transposed};
    return GFE_OK;
}

/* A matrix that is fuller than this is eliminated faster by dense kernels. */
static bool filled_in(size_t entries, size_t rows, size_t cols) {
    return (double)entries > (double)rows * (double)cols / 16;
}

/* Back substitution writes each pivot's row in the free columns alone, and then each source's. */
gfe_status gfe_split_schur(gfe_context *ctx, gfe_schur_outcome *outcome, gfe_sparse *schur,
                           const gfe_field *field, const gfe_split *split, double budget) {
    gfe_status status = GFE_OK;
    const gfe_problem *problem = &split->problem;
    const size_t active = problem->sources + problem->pivots;
    /* An entry takes at most 12 bytes, and the next step makes a few copies. */
    const size_t most_entries = gfe_memory_left(ctx) / 64;
    gfe_sparse solved = {0};
    gfe_row_sum sum = {0};
    uint32_t *solution = NULL;
    *schur = (gfe_sparse){.cols = problem->free};
    *outcome = GFE_SCHUR_DONE;
    GFE_TRY(gfe_row_sum_init(ctx, &sum, field, active + problem->free));
    GFE_TRY(gfe_indices_new(ctx, &solution, active + problem->free));
    for (size_t i = 0; i < active && *outcome == GFE_SCHUR_DONE; i++) {
        const bool is_pivot = i < problem->pivots;
        const size_t slot = is_pivot ? active - 1 - i : i - problem->pivots;
        gfe_row_sum_substitute(&sum, &problem->sparse, slot, &solved, solution);
        GFE_TRY(gfe_row_sum_move(ctx, is_pivot ? &solved : schur, &sum));
        solution[slot] = (uint32_t)i;
        if (filled_in(gfe_sparse_entries(schur), problem->sources, problem->free) ||
            filled_in(gfe_sparse_entries(&solved), problem->pivots + problem->sources,
                      problem->free) ||
            gfe_sparse_entries(schur) + gfe_sparse_entries(&solved) > most_entries)
            *outcome = GFE_SCHUR_DENSE;
        else if ((double)sum.work > budget)
            *outcome = GFE_SCHUR_COSTLY;
    }
    for (size_t at = 0; at < gfe_sparse_entries(schur); at++)
        schur->columns[at] -= (uint32_t)active;
done:
    if (status != GFE_OK || *outcome != GFE_SCHUR_DONE)
        gfe_sparse_clear(schur);
    gfe_sparse_clear(&solved);
    gfe_row_sum_clear(&sum);
    gfe_free(solution);
    return status;
}
