/* What the readers of the three matrix formats share. They go line by line, so the text is never
 * held as a whole. */
#ifndef GFE_HOST_IO_MATRIX_READER_H
#define GFE_HOST_IO_MATRIX_READER_H

#include <endian.h>

#include "host/io/system/parser.h"
#include "host/io/text/scan.h"
#include "host/matrix.h"

GFE_BEGIN

typedef struct gfe_triplet {
    uint32_t row, col;
    uint64_t value;
} gfe_triplet;

typedef struct gfe_matrix_reader {
    gfe_text text;
    gfe_parser parser;
    gfe_matrix *matrix;
    const char *at; /* in the current line; NULL after the last */
    size_t rows, cols;
    gfe_triplet *triplets;
    size_t triplet_count;
} gfe_matrix_reader;

/* Each starts with `at` on the format's first line. */
gfe_status gfe_read_dense(gfe_matrix_reader *reader);
gfe_status gfe_read_sms(gfe_matrix_reader *reader);
gfe_status gfe_read_market(gfe_matrix_reader *reader);

/* Moves to the first character of the next line that is neither blank nor a comment. */
gfe_status gfe_next_data_line(gfe_matrix_reader *reader);
/* Reads "rows columns". */
gfe_status gfe_read_shape(gfe_matrix_reader *reader);
/* Reads the entry that fills the rest of the line. */
gfe_status gfe_read_last_entry(gfe_matrix_reader *reader, uint64_t *value);
/* Reads "row column", counted from 1. */
gfe_status gfe_read_position(gfe_matrix_reader *reader, gfe_triplet *triplet);
gfe_status gfe_add_triplet(gfe_matrix_reader *reader, gfe_triplet triplet);
/* Makes the sparse matrix. Entries in the same position are added. */
gfe_status gfe_compress_triplets(gfe_matrix_reader *reader);

/* The fast path for entries: reads an integer of up to 19 digits and returns its end, or `at`.
 * The first eight bytes are taken at once, so that short numbers cost no branch on their length. */
static inline const char *gfe_scan_residue(uint64_t *residue, const char *at, uint64_t p) {
    const bool negative = *at == '-';
    const char *const digits = at + negative;
    uint64_t word = 0;
    memcpy(&word, digits, sizeof word);
    word = le64toh(word) ^ UINT64_C(0x3030303030303030);
    const uint64_t others =
        ((word + UINT64_C(0x7676767676767676)) | word) & UINT64_C(0x8080808080808080);
    const unsigned count = others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
    if (!count)
        return at;
    word <<= 64 - 8 * count;
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000ffff0000ffff);
    uint64_t value = (word * 10000 + (word >> 32)) & UINT32_MAX;
    const char *end = digits + count;
    for (; gfe_is_digit(*end); end++)
        value = value * 10 + (uint64_t)(*end - '0');
    if (end - digits > 19)
        return at;
    if (value >= p)
        value %= p;
    *residue = negative && value ? p - value : value;
    return end;
}

GFE_END

#endif
