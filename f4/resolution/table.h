/* Betti tables: how many generators each module of a graded free complex has in each degree. */
#ifndef GFE_F4_RESOLUTION_TABLE_H
#define GFE_F4_RESOLUTION_TABLE_H

#include "host/context.h"

GFE_BEGIN

/* Row r of column i counts the generators of F_i of degree i + r. */
typedef struct gfe_betti_table {
    size_t columns, rows;
    uint64_t *counts;
} gfe_betti_table;

/* All 0. Clear it after a failure too. */
gfe_status gfe_betti_table_init(gfe_context *ctx, gfe_betti_table *table, size_t columns,
                                size_t rows);
void gfe_betti_table_clear(gfe_betti_table *table);

static inline uint64_t *gfe_betti_at(const gfe_betti_table *table, size_t column, size_t row) {
    return &table->counts[column * table->rows + row];
}

/* The greatest degree in a column, or 0. */
uint64_t gfe_betti_top_degree(const gfe_betti_table *table, size_t column);

/* Keeps at most so many columns, and drops the last columns and rows that are 0. */
void gfe_betti_table_trim(gfe_betti_table *table, size_t columns);
bool gfe_betti_tables_equal(const gfe_betti_table *a, const gfe_betti_table *b);

/* Makes it the table of the tensor product, up to so many columns. No total may pass 2^53. */
gfe_status gfe_betti_table_multiply(gfe_context *ctx, gfe_betti_table *table,
                                    const gfe_betti_table *factor, size_t columns);

/* A complex loses its surplus column by column. The scalar block at (column, row) maps those
 * generators to the ones of the same degree at (column - 1, row + 1), and both lose its rank. */
void gfe_betti_cancel(gfe_betti_table *table, size_t column, size_t row, size_t rank);
/* Whether that rank follows from the columns before, once their blocks have been cancelled. */
bool gfe_betti_rank_is_forced(size_t *rank, const gfe_betti_table *table, size_t column,
                              size_t row);

GFE_END

#endif
