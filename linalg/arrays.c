/* Matrices from and to a caller's own arrays. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "host/memory.h"
#include "linalg/build.h"

typedef struct integer {
    uint64_t magnitude;
    bool negative;
} integer;

static size_t size_of(gfe_type type) {
    return (size_t)llabs(type);
}

/* Refuses what is no type, or cannot hold `largest`. */
static gfe_status check_type(gfe_context *ctx, gfe_type type, uint64_t largest) {
    const size_t size = size_of(type);
    if (size != 1 && size != 2 && size != 4 && size != 8)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "%d is not a gfe_type", (int)type);
    if (largest > UINT64_MAX >> (64 - 8 * size + (type < 0)))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the array's type is too narrow to hold %" PRIu64,
                        largest);
    return GFE_OK;
}

/* Strides need not keep an array aligned, so its integers are moved as bytes. */
typedef union word {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
} word;

static inline integer read_integer(const void *array, ptrdiff_t offset, gfe_type type) {
    const char *at = (const char *)array + offset;
    const size_t size = size_of(type);
    word w;
    uint64_t bits = 0;
    if (size == 1)
        bits = *(const uint8_t *)memcpy(&w.u8, at, 1);
    else if (size == 2)
        bits = *(const uint16_t *)memcpy(&w.u16, at, 2);
    else if (size == 4)
        bits = *(const uint32_t *)memcpy(&w.u32, at, 4);
    else
        bits = *(const uint64_t *)memcpy(&w.u64, at, 8);
    const uint64_t sign = type < 0 ? bits & UINT64_C(1) << (8 * size - 1) : 0;
    return (integer){sign ? 2 * sign - bits : bits, sign != 0};
}

static inline void write_integer(void *array, ptrdiff_t offset, gfe_type type, uint64_t value) {
    char *at = (char *)array + offset;
    if (size_of(type) == 1)
        memcpy(at, &(word){.u8 = (uint8_t)value}, 1);
    else if (size_of(type) == 2)
        memcpy(at, &(word){.u16 = (uint16_t)value}, 2);
    else if (size_of(type) == 4)
        memcpy(at, &(word){.u32 = (uint32_t)value}, 4);
    else
        memcpy(at, &value, 8);
}

static ptrdiff_t item(gfe_type type, size_t index) {
    return (ptrdiff_t)(index * size_of(type));
}

static gfe_status to_rational(gfe_context *ctx, uint64_t *element, gfe_matrix *matrix, integer n) {
    const mp_limb_t limb = n.magnitude;
    mpq_t view;
    gfe_rationals_view(view, &matrix->rationals, 1);
    mpz_roinit_n(mpq_numref(view), &limb, n.negative ? -1 : 1);
    return gfe_rationals_add(ctx, &matrix->rationals, element, view);
}

static inline gfe_status to_element(gfe_context *ctx, uint64_t *element, gfe_matrix *matrix,
                                    integer n, size_t row, size_t col) {
    const gfe_field *field = &matrix->field;
    *element = n.magnitude;
    if (!n.negative && n.magnitude < field->q)
        return GFE_OK;
    if (gfe_is_rational(field))
        return to_rational(ctx, element, matrix, n);
    if (field->degree > 1)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "entry (%zu, %zu) is %s%" PRIu64
                        ", but the elements of this field are 0 to %" PRIu64,
                        row, col, n.negative ? "-" : "", n.magnitude, field->q - 1);
    *element = n.negative ? gfe_neg(field, n.magnitude % field->p) : n.magnitude % field->p;
    return GFE_OK;
}

gfe_status gfe_matrix_from_array(gfe_context *ctx, gfe_matrix **matrix, const gfe_field *field,
                                 size_t rows, size_t cols, const void *entries, gfe_type type,
                                 ptrdiff_t row_stride, ptrdiff_t col_stride) {
    gfe_status status = GFE_OK;
    *matrix = NULL;
    GFE_TRY(check_type(ctx, type, 0));
    GFE_TRY(gfe_build_start(ctx, matrix, field, rows, cols, false));
    for (size_t row = 0; row < rows; row++) {
        void *packed = gfe_view_row((*matrix)->dense, row);
        for (size_t col = 0; col < cols; col++) {
            const ptrdiff_t offset = (ptrdiff_t)row * row_stride + (ptrdiff_t)col * col_stride;
            uint64_t element = 0;
            GFE_TRY(
                to_element(ctx, &element, *matrix, read_integer(entries, offset, type), row, col));
            gfe_store(field, packed, col, element);
        }
    }
done:
    return gfe_build_finish(matrix, status);
}

typedef struct csr {
    const void *offsets, *columns, *values;
    gfe_type index_type, type;
} csr;

typedef struct entry {
    uint64_t col, value;
} entry;

static int compare_entries(const void *left, const void *right) {
    const uint64_t a = ((const entry *)left)->col;
    const uint64_t b = ((const entry *)right)->col;
    return (a > b) - (a < b);
}

static gfe_status add_csr_row(gfe_context *ctx, gfe_matrix *matrix, entry **scratch, csr given,
                              size_t row) {
    const gfe_type index = given.index_type;
    const integer first = read_integer(given.offsets, item(index, row), index);
    const integer end = read_integer(given.offsets, item(index, row + 1), index);
    if (first.negative || end.negative || end.magnitude < first.magnitude)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the offsets of row %zu are negative or decrease",
                        row);
    const size_t count = end.magnitude - first.magnitude;
    GFE_CHECK(GFE_RESERVE(ctx, *scratch, count));
    entry *entries = *scratch;
    for (size_t i = 0; i < count; i++) {
        const size_t at = first.magnitude + i;
        const integer col = read_integer(given.columns, item(index, at), index);
        if (col.negative || col.magnitude >= matrix->sparse.cols)
            return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                            "row %zu has an entry in column %s%" PRIu64 ", but there are %zu", row,
                            col.negative ? "-" : "", col.magnitude, matrix->sparse.cols);
        entries[i].col = col.magnitude;
        GFE_CHECK(to_element(ctx, &entries[i].value, matrix,
                             read_integer(given.values, item(given.type, at), given.type), row,
                             col.magnitude));
    }
    qsort(entries, count, sizeof *entries, compare_entries);
    GFE_CHECK(gfe_build_row(ctx, matrix, count));
    for (size_t i = 0; i < count; i++)
        if (i + 1 < count && entries[i + 1].col == entries[i].col)
            GFE_CHECK(gfe_entry_add(ctx, matrix, &entries[i + 1].value, entries[i].value));
        else
            gfe_build_entry(matrix, row, entries[i].col, entries[i].value);
    return GFE_OK;
}

gfe_status gfe_matrix_from_csr(gfe_context *ctx, gfe_matrix **matrix, const gfe_field *field,
                               size_t rows, size_t cols, const void *offsets, const void *columns,
                               gfe_type index_type, const void *values, gfe_type type) {
    gfe_status status = GFE_OK;
    const csr given = {offsets, columns, values, index_type, type};
    entry *scratch = NULL;
    *matrix = NULL;
    GFE_TRY(check_type(ctx, index_type, 0));
    GFE_TRY(check_type(ctx, type, 0));
    GFE_TRY(gfe_build_start(ctx, matrix, field, rows, cols, true));
    for (size_t row = 0; row < rows; row++)
        GFE_TRY(add_csr_row(ctx, *matrix, &scratch, given, row));
done:
    gfe_free(scratch);
    return gfe_build_finish(matrix, status);
}

gfe_status gfe_matrix_to_array(gfe_context *ctx, void *entries, gfe_type type, ptrdiff_t row_stride,
                               ptrdiff_t col_stride, const gfe_matrix *matrix) {
    const size_t cols = gfe_matrix_cols(matrix);
    GFE_CHECK(gfe_require_finite(ctx, &matrix->field, "an array of entries"));
    GFE_CHECK(check_type(ctx, type, matrix->field.q - 1));
    for (size_t row = 0; row < gfe_matrix_rows(matrix); row++) {
        const ptrdiff_t start = (ptrdiff_t)row * row_stride;
        for (size_t col = 0; col < cols; col++)
            write_integer(entries, start + (ptrdiff_t)col * col_stride, type, 0);
        for (gfe_cursor c = gfe_cursor_at(matrix, row); gfe_cursor_next(&c);)
            write_integer(entries, start + (ptrdiff_t)c.col * col_stride, type, c.value);
    }
    return GFE_OK;
}

gfe_status gfe_matrix_to_csr(gfe_context *ctx, void *offsets, void *columns, gfe_type index_type,
                             void *values, gfe_type type, const gfe_matrix *matrix) {
    GFE_CHECK(gfe_require_finite(ctx, &matrix->field, "an array of entries"));
    GFE_CHECK(check_type(ctx, type, matrix->field.q - 1));
    GFE_CHECK(check_type(ctx, index_type,
                         gfe_max(gfe_matrix_nonzeros(matrix) + 1, gfe_matrix_cols(matrix)) - 1));
    size_t count = 0;
    write_integer(offsets, 0, index_type, 0);
    for (size_t row = 0; row < gfe_matrix_rows(matrix); row++) {
        for (gfe_cursor c = gfe_cursor_at(matrix, row); gfe_cursor_next(&c); count++) {
            write_integer(columns, item(index_type, count), index_type, c.col);
            write_integer(values, item(type, count), type, c.value);
        }
        write_integer(offsets, item(index_type, row + 1), index_type, count);
    }
    return GFE_OK;
}

size_t gfe_matrix_nonzeros(const gfe_matrix *matrix) {
    if (matrix->is_sparse)
        return gfe_sparse_entries(&matrix->sparse);
    size_t count = 0;
    for (size_t row = 0; row < matrix->dense.rows; row++)
        for (gfe_cursor c = gfe_cursor_at(matrix, row); gfe_cursor_next(&c);)
            count++;
    return count;
}

uint64_t gfe_matrix_entry(const gfe_matrix *matrix, size_t row, size_t col) {
    return gfe_public_element(&matrix->field, gfe_stored_entry(matrix, row, col));
}
