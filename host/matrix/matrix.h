/* Matrices in host memory, dense or sparse. */
#ifndef GFE_HOST_MATRIX_MATRIX_H
#define GFE_HOST_MATRIX_MATRIX_H

#include "host/matrix/view.h"
#include "host/rational/pool.h"

GFE_BEGIN

/* Rows and columns are indexed by 32 bits, also when both are numbered in one range. */
#define GFE_MAX_DIMENSION ((size_t)INT32_MAX)

/* Compressed sparse rows. Row i has the entries offsets[i] to offsets[i + 1] - 1: none is zero,
 * and no column comes twice. */
typedef struct gfe_sparse {
    size_t rows, cols;
    size_t *offsets;
    uint32_t *columns;
    void *values; /* one long row of elements, for gfe_load */
} gfe_sparse;

/* Room for `entries` entries, with every offset 0. */
gfe_status gfe_sparse_init(gfe_context *ctx, gfe_sparse *sparse, const gfe_field *field,
                           size_t rows, size_t cols, size_t entries);
void gfe_sparse_clear(gfe_sparse *sparse);

struct gfe_matrix {
    gfe_field field;
    bool is_sparse;
    gfe_view dense;
    gfe_sparse sparse; /* columns increase along each row */
    /* A nearly empty matrix may omit empty rows from `sparse`. Then these are the numbers of the
     * rows that are there, increasing. */
    size_t omitted_rows;
    uint32_t *row_numbers;
    /* Over Q, entries are indices into this. A passing rearrangement borrows its source's. */
    gfe_rationals rationals;
    bool borrows;
};

/* The entry as it is stored; 0 outside the matrix. */
uint64_t gfe_stored_entry(const gfe_matrix *matrix, size_t row, size_t col);

/* Arithmetic on entries in any field. Over Q, the results join the matrix's pool. */
gfe_status gfe_entry_add(gfe_context *ctx, gfe_matrix *matrix, uint64_t *sum, uint64_t term);
/* `*entry` is one of `source`, which may be the matrix itself. */
gfe_status gfe_entry_negate(gfe_context *ctx, gfe_matrix *matrix, uint64_t *entry,
                            const gfe_matrix *source);

/* Whether the shape would cost more than the entries. */
static inline bool gfe_nearly_empty(size_t lines, size_t entries) {
    return lines > 4 * entries;
}

/* In increasing indices; NULL if it is not there. */
const uint32_t *gfe_find_index(const uint32_t *indices, size_t count, size_t index);
void gfe_sort_indices(uint32_t *indices, size_t count);

GFE_END

#endif
