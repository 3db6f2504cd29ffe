/* The Matrix Market format: coordinate or array; integer, real or pattern; general, symmetric or
 * skew-symmetric. */
#include <inttypes.h>
#include <strings.h>

#include "host/io/matrix/reader.h"

typedef enum symmetry {
    GENERAL,
    SYMMETRIC,
    SKEW
} symmetry;

typedef struct banner {
    bool is_array, is_pattern;
    symmetry symmetry;
} banner;

static bool take_word(gfe_matrix_reader *reader, const char *word) {
    const size_t length = strlen(word);
    if (strncasecmp(reader->at, word, length) != 0 || !gfe_is_one_of(reader->at[length], " \t\n"))
        return false;
    reader->at = gfe_skip_blanks(reader->at + length);
    return true;
}

static gfe_status read_banner(gfe_matrix_reader *reader, banner *kind) {
    const gfe_text *text = &reader->text;
    reader->at += strspn(reader->at, "% ");
    if (!take_word(reader, "MatrixMarket") || !take_word(reader, "matrix"))
        return GFE_EXPECTED(text, reader->at, "'%%MatrixMarket matrix'");
    kind->is_array = take_word(reader, "array");
    if (!kind->is_array && !take_word(reader, "coordinate"))
        return GFE_EXPECTED(text, reader->at, "'coordinate' or 'array'");
    const char *type = reader->at;
    if (take_word(reader, "complex"))
        return GFE_REFUSE(text, type, "complex entries have no value in a finite field or in Q");
    kind->is_pattern = !kind->is_array && take_word(reader, "pattern");
    if (!kind->is_pattern && !take_word(reader, "integer") && !take_word(reader, "real") &&
        !take_word(reader, "double") && !take_word(reader, "unsigned-integer"))
        return GFE_EXPECTED(text, type, "'integer', 'real' or, for coordinates, 'pattern'");
    if (take_word(reader, "symmetric") || take_word(reader, "hermitian"))
        kind->symmetry = SYMMETRIC;
    else if (take_word(reader, "skew-symmetric"))
        kind->symmetry = SKEW;
    else if (!take_word(reader, "general"))
        return GFE_EXPECTED(text, reader->at, "'general', 'symmetric' or 'skew-symmetric'");
    return GFE_OK;
}

static gfe_status end_line(const gfe_matrix_reader *reader) {
    return gfe_ends_line(reader->at) ? GFE_OK
                                     : GFE_EXPECTED(&reader->text, reader->at, "the line's end");
}

static gfe_status next_entry(gfe_matrix_reader *reader, uint64_t found, uint64_t promised) {
    GFE_CHECK(gfe_next_data_line(reader));
    if (!reader->at)
        return GFE_REFUSE(&reader->text, NULL,
                          "the header promises %" PRIu64
                          " entries, but the input ends after %" PRIu64,
                          promised, found);
    return GFE_OK;
}

static gfe_status end_entries(gfe_matrix_reader *reader, uint64_t promised) {
    GFE_CHECK(gfe_next_data_line(reader));
    if (reader->at)
        return GFE_REFUSE(&reader->text, reader->at,
                          "more entries than the %" PRIu64 " that the header promises", promised);
    return GFE_OK;
}

static gfe_status mirror(const gfe_matrix_reader *reader, banner kind, uint64_t *value) {
    return kind.symmetry == SKEW
               ? gfe_entry_negate(reader->text.ctx, reader->matrix, value, reader->matrix)
               : GFE_OK;
}

/* `side` is that of the diagonal on which the entries have been so far, or 0. */
static gfe_status add_mirror(gfe_matrix_reader *reader, banner kind, gfe_triplet entry, int *side,
                             const char *line) {
    if (entry.row == entry.col && kind.symmetry == SKEW && entry.value)
        return GFE_REFUSE(&reader->text, line, "a skew-symmetric matrix has a zero diagonal");
    if (entry.row == entry.col)
        return GFE_OK;
    const int this_side = entry.row < entry.col ? 1 : -1;
    if (*side == -this_side)
        return GFE_REFUSE(&reader->text, line,
                          "a symmetric matrix lists one triangle, but this entry is in the other");
    *side = this_side;
    GFE_CHECK(mirror(reader, kind, &entry.value));
    return gfe_add_triplet(reader, (gfe_triplet){entry.col, entry.row, entry.value});
}

static gfe_status read_coordinates(gfe_matrix_reader *reader, banner kind) {
    uint64_t count = 0;
    if (!gfe_is_digit(*reader->at))
        return GFE_EXPECTED(&reader->text, reader->at, "the number of entries");
    reader->at = gfe_skip_blanks(gfe_scan_digits(&count, reader->at));
    GFE_CHECK(end_line(reader));
    int side = 0;
    for (uint64_t i = 0; i < count; i++) {
        GFE_CHECK(next_entry(reader, i, count));
        const char *line = reader->at;
        gfe_triplet entry = {.value = 1};
        GFE_CHECK(gfe_read_position(reader, &entry));
        GFE_CHECK(kind.is_pattern ? end_line(reader) : gfe_read_last_entry(reader, &entry.value));
        GFE_CHECK(gfe_add_triplet(reader, entry));
        if (kind.symmetry != GENERAL)
            GFE_CHECK(add_mirror(reader, kind, entry, &side, line));
    }
    GFE_CHECK(end_entries(reader, count));
    return gfe_compress_triplets(reader);
}

static void set_entry(gfe_matrix_reader *reader, size_t row, size_t col, uint64_t value) {
    const size_t hands = reader->deal.hands;
    if (gfe_deal_keeps(&reader->deal, row))
        gfe_set(&reader->matrix->field, reader->matrix->dense, hands == 1 ? row : row / hands, col,
                value);
}

/* Column by column; a symmetric matrix from the diagonal down, a skew one from below it. */
static gfe_status read_array(gfe_matrix_reader *reader, banner kind) {
    const gfe_field *field = &reader->matrix->field;
    const size_t rows = reader->rows;
    const size_t kept = (rows + reader->deal.hands - 1 - reader->deal.hand) / reader->deal.hands;
    const size_t below = kind.symmetry == SKEW;
    const uint64_t count =
        kind.symmetry == GENERAL ? rows * reader->cols : rows * (rows + 1) / 2 - below * rows;
    GFE_CHECK(end_line(reader));
    GFE_CHECK(gfe_text_blame(
        &reader->text, reader->at,
        gfe_view_new(reader->text.ctx, &reader->matrix->dense, field, kept, reader->cols)));
    uint64_t found = 0;
    for (size_t col = 0; found < count; col++) {
        for (size_t row = kind.symmetry == GENERAL ? 0 : col + below; row < rows; row++) {
            uint64_t value = 0;
            GFE_CHECK(next_entry(reader, found++, count));
            GFE_CHECK(gfe_read_last_entry(reader, &value));
            set_entry(reader, row, col, value);
            GFE_CHECK(mirror(reader, kind, &value));
            if (kind.symmetry != GENERAL)
                set_entry(reader, col, row, value);
        }
    }
    return end_entries(reader, count);
}

gfe_status gfe_read_market(gfe_matrix_reader *reader) {
    banner kind = {0};
    GFE_CHECK(read_banner(reader, &kind));
    GFE_CHECK(gfe_next_data_line(reader));
    const char *line = reader->at;
    if (!line)
        return GFE_EXPECTED(&reader->text, NULL, "the numbers of rows and columns");
    GFE_CHECK(gfe_read_shape(reader));
    if (kind.symmetry != GENERAL && reader->rows != reader->cols)
        return GFE_REFUSE(&reader->text, line, "a symmetric matrix is square, not %zu by %zu",
                          reader->rows, reader->cols);
    return kind.is_array ? read_array(reader, kind) : read_coordinates(reader, kind);
}
