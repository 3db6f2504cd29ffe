/* Collects rows of labels. */
#include "host/io/complex/reader.h"
#include "host/memory.h"

gfe_status gfe_add_cell(gfe_complex_reader *reader, const char *begin, const char *end) {
    gfe_context *ctx = reader->text.ctx;
    uint32_t label = GFE_NONE;
    if (end > begin)
        GFE_CHECK(gfe_intern(ctx, &reader->labels, &label, begin, (size_t)(end - begin)));
    GFE_CHECK(GFE_RESERVE(ctx, reader->cells, reader->cell_count + 1));
    reader->cells[reader->cell_count++] = label;
    return GFE_OK;
}

gfe_status gfe_add_quoted_cell(gfe_complex_reader *reader, const char **at,
                               bool backslash_escapes) {
    const char quote = **at;
    const char *next = *at + 1;
    size_t length = 0;
    for (;; next++) {
        GFE_CHECK(GFE_RESERVE(reader->text.ctx, reader->unquoted, length + 1));
        if (*next == (backslash_escapes ? '\\' : quote) && (next[1] == quote || next[1] == *next))
            next++;
        else if (*next == quote)
            break;
        else if (*next == '\n')
            return GFE_REFUSE(&reader->text, *at, "this quote is not closed on its line");
        reader->unquoted[length++] = *next;
    }
    *at = next + 1;
    reader->unquoted[length] = '\0';
    const char *begin = gfe_skip_blanks(reader->unquoted);
    return gfe_add_cell(reader, begin, gfe_trim_end(begin, reader->unquoted + length));
}

gfe_status gfe_end_row(gfe_complex_reader *reader) {
    enum {
        ROWS_BETWEEN_POLLS = 1 << 14
    };
    const size_t first = reader->offsets[reader->row_count];
    while (reader->cell_count > first && reader->cells[reader->cell_count - 1] == GFE_NONE)
        reader->cell_count--;
    if (reader->cell_count == first)
        return GFE_OK;
    GFE_CHECK(GFE_RESERVE(reader->text.ctx, reader->offsets, reader->row_count + 2));
    reader->offsets[++reader->row_count] = reader->cell_count;
    return reader->row_count % ROWS_BETWEEN_POLLS ? GFE_OK : gfe_poll(reader->text.ctx);
}

bool gfe_label_value(const gfe_complex_reader *reader, int64_t *value, uint32_t label) {
    enum {
        MOST_DIGITS = 18
    };
    char text[64] = "";
    size_t size = 0;
    const void *bytes = gfe_interned(&reader->labels, &size, label);
    if (size >= sizeof text)
        return false;
    memcpy(text, bytes, size);
    gfe_decimal number;
    const char *digits = text + (*text == '-');
    if (gfe_scan_decimal(&number, digits) != text + size || !number.is_whole ||
        number.whole_digits > MOST_DIGITS)
        return false;
    const int64_t magnitude = (int64_t)gfe_decimal_residue(&number, INT64_MAX);
    *value = digits == text ? magnitude : -magnitude;
    return true;
}
