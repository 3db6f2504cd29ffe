/* Rows of plain integers, which are nearly all the bytes of a large matrix. Three loops, from the
 * fastest to the most general, each go as far as they can. */
#include "host/io/matrix/reader.h"

/* "1 0 0 1 ": four entries in a word. */
static const char *read_single_digits(gfe_plain_row *row, const char *at) {
    const uint64_t lanes = UINT64_C(0x0001000100010001);
    const uint64_t separators = lanes * (uint64_t)(row->separator ^ '0') << 8;
    const uint64_t past_largest = lanes * (0x100 - gfe_min(row->field.p, 10));
    for (; row->col + 4 < row->room; row->col += 4, at += 8) {
        const uint64_t digits = gfe_load_digits(at) ^ separators;
        if (((digits | (digits + past_largest)) & lanes * 0xff00) || !gfe_is_digit(at[8]))
            break;
        if (row->field.bits == 1) {
            const uint64_t bits = digits * UINT64_C(0x1000200040008000) >> 60;
            ((uint64_t *)row->entries)[row->col / 64] |= bits << row->col % 64;
            continue;
        }
        for (size_t i = 0; i < 4; i++)
            gfe_store(&row->field, row->entries, row->col + i, digits >> 16 * i & 0xff);
    }
    return at;
}

/* A bit for each of 64 bytes that is no digit. */
static uint64_t find_ends(const char *at) {
    uint64_t ends = 0;
    for (size_t i = 0; i < 64; i += 8)
        ends |= gfe_find_others(gfe_load_digits(at + i)) * UINT64_C(0x0002040810204081) >> 56 << i;
    return ends;
}

/* With the ends of several numbers found at once, none waits for the one before it. */
static const char *read_unsigned(gfe_plain_row *row, const char *at) {
    for (uint64_t ends = find_ends(at); ends; ends = find_ends(at)) {
        for (const char *const block = at; ends; ends &= ends - 1) {
            const char *end = block + __builtin_ctzll(ends);
            if (end == at || end - at > GFE_WORD_DIGITS || *end != row->separator ||
                !gfe_is_digit(end[1]) || row->col + 1 == row->room)
                return at;
            gfe_store(&row->field, row->entries, row->col++,
                      gfe_digits_residue(at, (size_t)(end - at), row->field.p));
            at = end + 1;
        }
    }
    return at;
}

static const char *read_padded(gfe_plain_row *row, const char *at) {
    while (row->col + 1 < row->room) {
        uint64_t value = 0;
        const char *end = gfe_scan_residue(&value, at, row->field.p);
        if (end == at || (*end != row->separator && (*end != '\t' || row->separator != ' ')))
            break;
        do
            end++;
        while (*end == ' ');
        if (!gfe_is_digit(*end) && *end != '-')
            break;
        gfe_store(&row->field, row->entries, row->col++, value);
        at = end;
    }
    return at;
}

const char *gfe_read_plain_entries(gfe_plain_row *row, const char *at) {
    gfe_plain_row local = *row; /* which no entry can alias, so it stays in registers */
    if (local.col == 0)
        at = read_unsigned(&local, read_single_digits(&local, at));
    at = read_padded(&local, at);
    row->col = local.col;
    return at;
}
