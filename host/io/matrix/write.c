/* Writes matrices, and the elements and modulus of a field. */
#include "host/rational/write.h"
#include "host/matrix/cursor.h"

static const char generator[] = "a";

static void write_row(gfe_writer *writer, const gfe_matrix *matrix, size_t row, bool json) {
    gfe_cursor c = gfe_cursor_at(matrix, row);
    bool more = gfe_cursor_next(&c);
    for (size_t col = 0; col < gfe_matrix_cols(matrix) && writer->status == GFE_OK; col++) {
        if (col)
            gfe_write_char(writer, json ? ',' : ' ');
        if (json)
            gfe_write_char(writer, '"');
        if (more && c.col == col) {
            gfe_write_scalar(writer, c.field, generator, &matrix->rationals, c.value);
            more = gfe_cursor_next(&c);
        } else {
            gfe_write_char(writer, '0');
        }
        if (json)
            gfe_write_char(writer, '"');
    }
}

static void write_json(gfe_writer *writer, const gfe_matrix *matrix) {
    gfe_write_char(writer, '[');
    for (size_t row = 0; row < gfe_matrix_rows(matrix) && writer->status == GFE_OK; row++) {
        gfe_write(writer, row ? ",\n[" : "[");
        write_row(writer, matrix, row, true);
        gfe_write_char(writer, ']');
    }
    gfe_write_char(writer, ']');
}

static void write_pair(gfe_writer *writer, size_t first, size_t second) {
    gfe_write_number(writer, first);
    gfe_write_char(writer, ' ');
    gfe_write_number(writer, second);
    gfe_write_char(writer, ' ');
}

static void write_market(gfe_writer *writer, const gfe_matrix *matrix, size_t nonzeros) {
    gfe_write(writer, "%%MatrixMarket matrix coordinate ");
    gfe_write(writer, gfe_is_rational(&matrix->field) ? "real general\n" : "integer general\n");
    write_pair(writer, gfe_matrix_rows(matrix), gfe_matrix_cols(matrix));
    gfe_write_number(writer, nonzeros);
    gfe_write_char(writer, '\n');
    for (size_t i = 0; i < gfe_stored_rows(matrix) && writer->status == GFE_OK; i++)
        for (gfe_cursor c = gfe_stored_cursor(matrix, i); gfe_cursor_next(&c);) {
            write_pair(writer, gfe_row_number(matrix, i) + 1, c.col + 1);
            gfe_write_scalar(writer, c.field, generator, &matrix->rationals, c.value);
            gfe_write_char(writer, '\n');
        }
}

/* Rows cannot show the shape of a matrix that has no entries. */
static void write_text(gfe_writer *writer, const gfe_matrix *matrix) {
    enum {
        LARGE = 1000000
    };
    const size_t size = gfe_matrix_rows(matrix) * gfe_matrix_cols(matrix);
    const size_t nonzeros = gfe_matrix_nonzeros(matrix);
    if (!size || (size > LARGE && nonzeros < size / 16)) {
        write_market(writer, matrix, nonzeros);
        return;
    }
    for (size_t row = 0; row < gfe_matrix_rows(matrix) && writer->status == GFE_OK; row++) {
        write_row(writer, matrix, row, false);
        gfe_write_char(writer, '\n');
    }
}

gfe_status gfe_matrix_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_matrix *matrix,
                            gfe_format format) {
    gfe_writer writer;
    if (format != GFE_FORMAT_TEXT && format != GFE_FORMAT_JSON)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "a matrix is written as text or as JSON");
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, user));
    (format == GFE_FORMAT_JSON ? write_json : write_text)(&writer, matrix);
    return gfe_writer_close(&writer);
}

gfe_status gfe_matrix_entry_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                  const gfe_matrix *matrix, size_t row, size_t col) {
    gfe_writer writer;
    if (row >= gfe_matrix_rows(matrix) || col >= gfe_matrix_cols(matrix))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "a %zu x %zu matrix has no entry (%zu, %zu)",
                        gfe_matrix_rows(matrix), gfe_matrix_cols(matrix), row, col);
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, user));
    gfe_write_scalar(&writer, &matrix->field, generator, &matrix->rationals,
                     gfe_stored_entry(matrix, row, col));
    return gfe_writer_close(&writer);
}

gfe_status gfe_element_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_field *field,
                             uint64_t element) {
    gfe_writer writer;
    GFE_CHECK(gfe_require_finite(ctx, field, "an element in 64 bits"));
    if (element >= field->q)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "an element must be less than the field's size");
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, user));
    gfe_write_element(&writer, field, generator, element);
    return gfe_writer_close(&writer);
}

gfe_status gfe_modulus_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_field *field) {
    gfe_writer writer;
    gfe_field described = *field;
    GFE_CHECK(gfe_require_finite(ctx, field, "a modulus"));
    if (field->degree == 1)
        GFE_CHECK(gfe_primitive_element(ctx, &described.modulus, field));
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, user));
    gfe_write_modulus(&writer, &described, generator);
    return gfe_writer_close(&writer);
}
