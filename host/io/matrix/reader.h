/* What the readers of the three matrix formats share. They go line by line, so the text is never
 * held as a whole. */
#ifndef GFE_HOST_IO_MATRIX_READER_H
#define GFE_HOST_IO_MATRIX_READER_H

#include <endian.h>

#include "host/io/system/parser.h"
#include "host/io/text/scan.h"
#include "host/matrix/matrix.h"

GFE_BEGIN

typedef struct gfe_triplet {
    uint32_t row, col;
    uint64_t value;
} gfe_triplet;

/* The rows of a dense matrix are dealt out to so many hands in turn, and one is kept. */
typedef struct gfe_deal {
    size_t hands, hand;
    size_t rows; /* in all hands */
} gfe_deal;

/* gfe_matrix_read, but a dense result is one hand. A sparse one is whole. */
gfe_status gfe_matrix_read_dealt(gfe_context *ctx, gfe_matrix **matrix, gfe_deal *deal,
                                 const char *path, const gfe_field *field);

static inline bool gfe_deal_keeps(const gfe_deal *deal, size_t row) {
    return deal->hands == 1 || row % deal->hands == deal->hand;
}

typedef struct gfe_matrix_reader {
    gfe_text text;
    gfe_parser parser;
    gfe_matrix *matrix;
    const char *at; /* in the current line; NULL after the last */
    size_t rows, cols;
    gfe_deal deal;
    size_t names;    /* of columns, in the last heading; 0 if that looks like a title */
    char after_name; /* the separator after the name that each row starts with; 0 if it has none */
    gfe_triplet *triplets;
    size_t triplet_count;
} gfe_matrix_reader;

/* Whether the line at `at` is a title or a row of names, of which it then warns. */
bool gfe_take_heading(gfe_matrix_reader *reader);

/* Each starts with `at` on the format's first line. */
gfe_status gfe_read_dense(gfe_matrix_reader *reader);
gfe_status gfe_read_sms(gfe_matrix_reader *reader);
gfe_status gfe_read_market(gfe_matrix_reader *reader);

/* Moves to the first character of the next line that is neither blank nor a comment. */
gfe_status gfe_next_data_line(gfe_matrix_reader *reader);
/* Reads "rows columns". */
gfe_status gfe_read_shape(gfe_matrix_reader *reader);
/* The entry, of any form, from `begin` to `end`. */
gfe_status gfe_read_entry(gfe_matrix_reader *reader, uint64_t *value, const char *begin,
                          const char *end);
/* Reads the entry that fills the rest of the line. */
gfe_status gfe_read_last_entry(gfe_matrix_reader *reader, uint64_t *value);
/* Reads "row column", counted from 1. */
gfe_status gfe_read_position(gfe_matrix_reader *reader, gfe_triplet *triplet);
gfe_status gfe_add_triplet(gfe_matrix_reader *reader, gfe_triplet triplet);
/* Makes the sparse matrix. Entries in the same position are added. */
gfe_status gfe_compress_triplets(gfe_matrix_reader *reader);

typedef struct gfe_plain_row {
    gfe_field field;
    void *entries; /* zero from `col` on */
    size_t col, room;
    char separator;
} gfe_plain_row;

/* Takes entries for as long as each is a plain integer with the separator and another number after
 * it, and leaves room for that one. Returns where it stopped. */
const char *gfe_read_plain_entries(gfe_plain_row *row, const char *at);

/* The fast paths for entries take eight bytes at once, so that a number's length costs no branch.
 * This gives them with the first in the lowest byte, and with digits turned into their values. */
static inline uint64_t gfe_load_digits(const char *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return le64toh(word) ^ UINT64_C(0x3030303030303030);
}

/* The top bit of each byte that is no digit. */
static inline uint64_t gfe_find_others(uint64_t word) {
    const uint64_t tops = UINT64_C(0x8080808080808080);
    return (((word & ~tops) + UINT64_C(0x7676767676767676)) | word) & tops;
}

/* The number in the first 1 to 8 bytes. */
static inline uint64_t gfe_join_digits(uint64_t word, size_t count) {
    word <<= 64 - 8 * count;
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000ffff0000ffff);
    return (word * 10000 + (word >> 32)) & UINT32_MAX;
}

enum {
    GFE_WORD_DIGITS = 19 /* so many always fit 64 bits */
};

/* The number in 1 to GFE_WORD_DIGITS digits, modulo p. */
static inline uint64_t gfe_digits_residue(const char *at, size_t count, uint64_t p) {
    const size_t first = (count - 1) % 8 + 1;
    uint64_t value = gfe_join_digits(gfe_load_digits(at), first);
    for (size_t i = first; i < count; i += 8)
        value = value * 100000000 + gfe_join_digits(gfe_load_digits(at + i), 8);
    return value < p ? value : value % p;
}

/* Reads an integer of up to GFE_WORD_DIGITS digits and returns its end, or else `at`. */
static inline const char *gfe_scan_residue(uint64_t *residue, const char *at, uint64_t p) {
    const bool negative = *at == '-';
    const char *const digits = at + negative;
    const uint64_t others = gfe_find_others(gfe_load_digits(digits));
    size_t count = others ? (size_t)__builtin_ctzll(others) / 8 : 8;
    while (gfe_is_digit(digits[count]))
        count++;
    if (!count || count > GFE_WORD_DIGITS)
        return at;
    const uint64_t value = gfe_digits_residue(digits, count, p);
    *residue = negative && value ? p - value : value;
    return digits + count;
}

GFE_END

#endif
