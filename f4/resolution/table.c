#include "f4/resolution/table.h"

#include <string.h>

#include "host/memory.h"

#define LARGEST_TOTAL (UINT64_C(1) << 53)

gfe_status gfe_betti_table_init(gfe_context *ctx, gfe_betti_table *table, size_t columns,
                                size_t rows) {
    *table = (gfe_betti_table){columns, rows, NULL};
    return GFE_NEW_ZEROED(ctx, table->counts, columns * rows);
}

void gfe_betti_table_clear(gfe_betti_table *table) {
    gfe_free(table->counts);
    *table = (gfe_betti_table){0};
}

uint64_t gfe_betti_top_degree(const gfe_betti_table *table, size_t column) {
    for (size_t row = table->rows; column < table->columns && row-- > 0;)
        if (*gfe_betti_at(table, column, row))
            return column + row;
    return 0;
}

void gfe_betti_table_trim(gfe_betti_table *table, size_t columns) {
    gfe_betti_table trimmed = {0, 0, table->counts};
    for (size_t i = 0; i < gfe_min(columns, table->columns); i++)
        for (size_t r = 0; r < table->rows; r++)
            if (*gfe_betti_at(table, i, r)) {
                trimmed.columns = i + 1;
                trimmed.rows = gfe_max(trimmed.rows, r + 1);
            }
    for (size_t i = 1; i < trimmed.columns; i++)
        memmove(gfe_betti_at(&trimmed, i, 0), gfe_betti_at(table, i, 0),
                trimmed.rows * sizeof *table->counts);
    *table = trimmed;
}

bool gfe_betti_tables_equal(const gfe_betti_table *a, const gfe_betti_table *b) {
    return a->columns == b->columns && a->rows == b->rows &&
           memcmp(a->counts, b->counts, a->columns * a->rows * sizeof *a->counts) == 0;
}

/* Adds `times` the table, moved by a column and a row; false if a total would grow too large. */
static bool add_multiple(gfe_betti_table *sum, uint64_t *totals, const gfe_betti_table *table,
                         uint64_t times, size_t column, size_t row) {
    for (size_t i = 0; i < table->columns && column + i < sum->columns; i++)
        for (size_t r = 0; r < table->rows; r++) {
            const gfe_u128 added = (gfe_u128)times * *gfe_betti_at(table, i, r);
            if (added + totals[column + i] > LARGEST_TOTAL)
                return false;
            totals[column + i] += (uint64_t)added;
            *gfe_betti_at(sum, column + i, row + r) += (uint64_t)added;
        }
    return true;
}

gfe_status gfe_betti_table_multiply(gfe_context *ctx, gfe_betti_table *table,
                                    const gfe_betti_table *factor, size_t columns) {
    gfe_status status = GFE_OK;
    gfe_betti_table product = {0};
    uint64_t *totals = NULL;
    GFE_TRY(gfe_betti_table_init(ctx, &product,
                                 gfe_min(columns, table->columns + factor->columns - 1),
                                 table->rows + factor->rows - 1));
    GFE_TRY(GFE_NEW_ZEROED(ctx, totals, product.columns));
    for (size_t i = 0; i < factor->columns; i++)
        for (size_t r = 0; r < factor->rows; r++) {
            const uint64_t times = *gfe_betti_at(factor, i, r);
            if (!times)
                continue;
            GFE_TRY(gfe_poll(ctx));
            if (!add_multiple(&product, totals, table, times, i, r))
                GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                                 "a module of the resolution has a rank past the limit of 2^53"));
        }
    gfe_betti_table_trim(&product, columns);
    const gfe_betti_table old = *table;
    *table = product;
    product = old;
done:
    gfe_betti_table_clear(&product);
    gfe_free(totals);
    return status;
}

void gfe_betti_cancel(gfe_betti_table *table, size_t column, size_t row, size_t rank) {
    if (!rank)
        return;
    *gfe_betti_at(table, column, row) -= rank;
    *gfe_betti_at(table, column - 1, row + 1) -= rank;
}

/* In a minimal resolution no column starts in an earlier row than the one before it. So what is
 * left at the block's target must all go, unless the column before that has started by then. */
bool gfe_betti_rank_is_forced(size_t *rank, const gfe_betti_table *table, size_t column,
                              size_t row) {
    *rank = 0;
    if (row + 1 >= table->rows || !*gfe_betti_at(table, column, row) ||
        !*gfe_betti_at(table, column - 1, row + 1))
        return true;
    for (size_t r = 0; column >= 2 && r <= row + 1; r++)
        if (*gfe_betti_at(table, column - 2, r))
            return false;
    *rank = *gfe_betti_at(table, column - 1, row + 1);
    return true;
}
