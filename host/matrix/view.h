/* A view is a rectangle of field elements, row by row, in host or device memory.
 *
 * An element takes `field->bits` bits. Over GF(2), column j of a row is bit j % 64 of its 64-bit
 * word j / 64, so a view starts on a word; the bits past its last column belong to someone else,
 * and are neither trusted nor changed. Nothing else is assumed about alignment or padding. */
#ifndef GFE_HOST_MATRIX_VIEW_H
#define GFE_HOST_MATRIX_VIEW_H

#include "host/field/field.h"

GFE_BEGIN

/* A part of a view may start at any multiple of this column, in every field. */
enum {
    GFE_COLUMN_ALIGNMENT = 64
};

typedef struct gfe_view {
    void *data;
    size_t rows, cols;
    size_t stride; /* bytes from one row to the next */
} gfe_view;

/* The bytes that hold `cols` elements. */
static inline size_t gfe_row_bytes(const gfe_field *field, size_t cols) {
    return field->bits == 1 ? gfe_ceil_div(cols, 64) * 8 : cols * (field->bits / 8);
}

static inline void *gfe_view_row(gfe_view view, size_t row) {
    return (char *)view.data + row * view.stride;
}

static inline gfe_view gfe_view_rows(gfe_view view, size_t first, size_t count) {
    view.data = gfe_view_row(view, first);
    view.rows = count;
    return view;
}

/* Over GF(2), `first` must be a multiple of 64 unless `count` is 0. */
static inline gfe_view gfe_view_cols(const gfe_field *field, gfe_view view, size_t first,
                                     size_t count) {
    view.data = (char *)view.data + gfe_row_bytes(field, first);
    view.cols = count;
    return view;
}

static inline uint64_t gfe_load(const gfe_field *field, const void *row, size_t col) {
    switch (field->bits) {
    case 1:
        return (((const uint64_t *)row)[col / 64] >> (col % 64)) & 1;
    case 8:
        return ((const uint8_t *)row)[col];
    case 16:
        return ((const uint16_t *)row)[col];
    case 32:
        return ((const uint32_t *)row)[col];
    default:
        return ((const uint64_t *)row)[col];
    }
}

static inline void gfe_store(const gfe_field *field, void *row, size_t col, uint64_t value) {
    switch (field->bits) {
    case 1: {
        uint64_t *word = (uint64_t *)row + col / 64;
        *word = (*word & ~(UINT64_C(1) << (col % 64))) | value << (col % 64);
        break;
    }
    case 8:
        ((uint8_t *)row)[col] = (uint8_t)value;
        break;
    case 16:
        ((uint16_t *)row)[col] = (uint16_t)value;
        break;
    case 32:
        ((uint32_t *)row)[col] = (uint32_t)value;
        break;
    default:
        ((uint64_t *)row)[col] = value;
    }
}

static inline uint64_t gfe_get(const gfe_field *field, gfe_view view, size_t row, size_t col) {
    return gfe_load(field, gfe_view_row(view, row), col);
}

static inline void gfe_set(const gfe_field *field, gfe_view view, size_t row, size_t col,
                           uint64_t value) {
    gfe_store(field, gfe_view_row(view, row), col, value);
}

/* A zero matrix in host memory; gfe_free(view->data) frees it. */
gfe_status gfe_view_new(gfe_context *ctx, gfe_view *view, const gfe_field *field, size_t rows,
                        size_t cols);

/* Negates a matrix in host memory. */
void gfe_view_negate(const gfe_field *field, gfe_view view);

/* dst(j, i) = src(i, j), in host memory. */
void gfe_view_transpose(const gfe_field *field, gfe_view dst, gfe_view src);

/* Counts the non-zero entries of a row; `set`, unless NULL, gets a bit for each column. */
size_t gfe_row_support(const gfe_field *field, uint64_t *set, const void *row, size_t cols);
/* Lists the non-zero entries with the names of their columns, and returns their number. */
size_t gfe_row_terms(const gfe_field *field, uint32_t *names_out, uint64_t *values, const void *row,
                     const uint32_t *names, size_t cols);
/* dst[j] = src[cols[j]] for first <= j < end */
void gfe_row_gather(const gfe_field *field, void *dst, const void *src, const uint32_t *cols,
                    size_t first, size_t end);

GFE_END

#endif
