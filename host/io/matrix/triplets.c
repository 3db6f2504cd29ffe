/* Matrices given as lines of "row column entry". */
#include "host/io/matrix/reader.h"
#include "host/memory.h"

/* Leaves `at` on the next word, and gives where the number is. */
static gfe_status read_count(gfe_matrix_reader *reader, uint64_t *count, const char **begin,
                             int *length, const char *what) {
    *begin = reader->at;
    const char *end = gfe_scan_digits(count, *begin);
    if (end == *begin || !(gfe_is_blank(*end) || gfe_ends_line(end)))
        return GFE_EXPECTED(&reader->text, *begin, what);
    *length = (int)gfe_min((size_t)(end - *begin), 40);
    reader->at = gfe_skip_blanks(end);
    return GFE_OK;
}

static gfe_status read_size(gfe_matrix_reader *reader, size_t *size, const char *what) {
    uint64_t count = 0;
    const char *at = NULL;
    int length = 0;
    GFE_CHECK(read_count(reader, &count, &at, &length, what));
    if (count > GFE_MAX_DIMENSION)
        return GFE_FAIL_AT(&reader->text, at, GFE_ERROR_LIMIT,
                           "%s, %.*s, is past the limit of 2^31 - 1", what, length, at);
    *size = count;
    return GFE_OK;
}

gfe_status gfe_read_shape(gfe_matrix_reader *reader) {
    GFE_CHECK(read_size(reader, &reader->rows, "the number of rows"));
    return read_size(reader, &reader->cols, "the number of columns");
}

static gfe_status read_index(gfe_matrix_reader *reader, uint32_t *index, size_t size,
                             const char *what) {
    uint64_t count = 0;
    const char *at = NULL;
    int length = 0;
    GFE_CHECK(read_count(reader, &count, &at, &length, what));
    if (count < 1 || count > size)
        return GFE_REFUSE(&reader->text, at, "%.*s is out of range: %s is from 1 to %zu", length,
                          at, what, size);
    *index = (uint32_t)(count - 1);
    return GFE_OK;
}

gfe_status gfe_read_position(gfe_matrix_reader *reader, gfe_triplet *triplet) {
    GFE_CHECK(read_index(reader, &triplet->row, reader->rows, "a row index"));
    return read_index(reader, &triplet->col, reader->cols, "a column index");
}

gfe_status gfe_read_last_entry(gfe_matrix_reader *reader, uint64_t *value) {
    const char *at = reader->at;
    if (gfe_ends_line(at))
        return GFE_EXPECTED(&reader->text, at, "an entry");
    const uint64_t p = reader->matrix->field.p;
    const char *end = p ? gfe_scan_residue(value, at, p) : at;
    if (*end == '\n')
        return GFE_OK;
    while (!gfe_ends_line(end))
        end++;
    return gfe_read_entry(reader, value, at, gfe_trim_end(at, end));
}

gfe_status gfe_add_triplet(gfe_matrix_reader *reader, gfe_triplet triplet) {
    if (!triplet.value)
        return GFE_OK;
    GFE_CHECK(GFE_RESERVE(reader->text.ctx, reader->triplets, reader->triplet_count + 1));
    reader->triplets[reader->triplet_count++] = triplet;
    return GFE_OK;
}

static uint64_t position_of(const gfe_triplet *triplet) {
    return (uint64_t)triplet->row << 32 | triplet->col;
}

static bool is_sorted(const gfe_triplet *triplets, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (position_of(&triplets[i - 1]) > position_of(&triplets[i]))
            return false;
    return true;
}

/* A radix sort by position, which skips the digits that no triplet uses. */
static gfe_status sort_triplets(gfe_matrix_reader *reader) {
    enum {
        DIGIT_BITS = 11,
        DIGITS = 1 << DIGIT_BITS
    };
    const size_t count = reader->triplet_count;
    gfe_triplet *sorted = NULL;
    GFE_CHECK(GFE_NEW(reader->text.ctx, sorted, count));
    uint64_t used = 0;
    for (size_t i = 0; i < count; i++)
        used |= position_of(&reader->triplets[i]);
    while (used) {
        const int shift = __builtin_ctzll(used);
        used &= ~((uint64_t)(DIGITS - 1) << shift);
        gfe_triplet *given = reader->triplets;
        size_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(position_of(&given[i]) >> shift) % DIGITS + 1]++;
        for (size_t digit = 0; digit < DIGITS; digit++)
            starts[digit + 1] += starts[digit];
        for (size_t i = 0; i < count; i++)
            sorted[starts[(position_of(&given[i]) >> shift) % DIGITS]++] = given[i];
        reader->triplets = sorted;
        sorted = given;
    }
    gfe_free(sorted);
    return GFE_OK;
}

static gfe_status add_repeated_entries(gfe_matrix_reader *reader) {
    gfe_triplet *triplets = reader->triplets;
    size_t count = 0;
    bool warned = false;
    for (size_t i = 0; i < reader->triplet_count; i++) {
        if (!count || position_of(&triplets[count - 1]) != position_of(&triplets[i])) {
            triplets[count++] = triplets[i];
            continue;
        }
        if (!warned)
            gfe_warn(reader->text.ctx,
                     "%s: entries in the same position are added, first in row %u, column %u",
                     reader->text.name, triplets[i].row + 1, triplets[i].col + 1);
        warned = true;
        uint64_t *sum = &triplets[count - 1].value;
        GFE_CHECK(gfe_entry_add(reader->text.ctx, reader->matrix, sum, triplets[i].value));
        count -= *sum == 0;
    }
    reader->triplet_count = count;
    return GFE_OK;
}

gfe_status gfe_compress_triplets(gfe_matrix_reader *reader) {
    if (!is_sorted(reader->triplets, reader->triplet_count))
        GFE_CHECK(sort_triplets(reader));
    GFE_CHECK(add_repeated_entries(reader));
    gfe_matrix *matrix = reader->matrix;
    gfe_sparse *sparse = &matrix->sparse;
    matrix->is_sparse = true;
    const size_t count = reader->triplet_count;
    const bool omit = gfe_nearly_empty(reader->rows, count);
    GFE_CHECK(gfe_sparse_init(reader->text.ctx, sparse, &matrix->field, omit ? count : reader->rows,
                              reader->cols, count));
    if (omit) {
        GFE_CHECK(GFE_NEW(reader->text.ctx, matrix->row_numbers, count));
        sparse->rows = 0;
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t row = reader->triplets[i].row;
        if (omit && (!i || row != reader->triplets[i - 1].row))
            matrix->row_numbers[sparse->rows++] = row;
        sparse->offsets[omit ? sparse->rows : row + 1]++;
        sparse->columns[i] = reader->triplets[i].col;
        gfe_store(&matrix->field, sparse->values, i, reader->triplets[i].value);
    }
    matrix->omitted_rows = reader->rows - sparse->rows;
    for (size_t row = 0; row < sparse->rows; row++)
        sparse->offsets[row + 1] += sparse->offsets[row];
    return GFE_OK;
}
