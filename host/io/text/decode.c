#include "host/io/text/decode.h"

#include <string.h>

enum {
    LONGEST_CHARACTER = 4,
    BLOCK = 64
};

static void detect(gfe_decoder *decoder, const unsigned char *bytes, size_t size) {
    unsigned char head[4] = {1, 1, 1, 1};
    memcpy(head, bytes, gfe_min(size, sizeof head));
    const bool little = (head[0] == 0xff && head[1] == 0xfe) || (head[0] && !head[1]);
    decoder->big_endian = (head[0] == 0xfe && head[1] == 0xff) || !head[0];
    if ((little && !head[2] && !head[3]) || (!head[0] && !head[1]))
        decoder->unit = 4;
    else
        decoder->unit = little || decoder->big_endian ? 2 : 1;
}

static bool is_surrogate(uint32_t code) {
    return code >= 0xd800 && code <= 0xdfff;
}

static uint32_t windows_1252(unsigned char byte) {
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

/* These return the length of the character that they read. Bad text gives the code 0. */

/* Leaves `code` alone unless there is a valid character of several bytes. */
static size_t read_utf8(uint32_t *code, const unsigned char *bytes, size_t size) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = 2 + (size_t)(bytes[0] >= 0xe0) + (size_t)(bytes[0] >= 0xf0);
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > size)
        return 1;
    uint32_t value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 1;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || is_surrogate(value))
        return 1;
    *code = value;
    return length;
}

static size_t read_narrow(gfe_decoder *decoder, uint32_t *code, const unsigned char *bytes,
                          size_t size) {
    *code = windows_1252(bytes[0]);
    if (bytes[0] < 0x80 || decoder->is_1252)
        return 1;
    const size_t length = read_utf8(code, bytes, size);
    decoder->is_utf8 = decoder->is_utf8 || length > 1;
    decoder->is_1252 = !decoder->is_utf8;
    return length;
}

static uint32_t unit_at(const gfe_decoder *decoder, const unsigned char *bytes) {
    uint32_t value = 0;
    for (unsigned i = 0; i < decoder->unit; i++)
        value = value << 8 | bytes[decoder->big_endian ? i : decoder->unit - 1 - i];
    return value;
}

static size_t read_wide(const gfe_decoder *decoder, uint32_t *code, const unsigned char *bytes,
                        size_t size) {
    *code = size >= decoder->unit ? unit_at(decoder, bytes) : 0;
    if (decoder->unit == 2 && size >= 4 && *code >> 10 == 0xd800 >> 10 &&
        unit_at(decoder, bytes + 2) >> 10 == 0xdc00 >> 10) {
        *code = 0x10000 + ((*code & 0x3ff) << 10) + (unit_at(decoder, bytes + 2) & 0x3ff);
        return 4;
    }
    if (is_surrogate(*code) || *code > 0x10ffff)
        *code = 0;
    return decoder->unit;
}

static char *put_utf8(char *out, uint32_t code) {
    if (code < 0x80) {
        *out = (char)code;
        return out + 1;
    }
    const unsigned length = 2 + (unsigned)(code >= 0x800) + (unsigned)(code >= 0x10000);
    for (unsigned i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)((0xff00U >> length) | code);
    return out + length;
}

static bool is_space(uint32_t code) {
    return code == '\v' || code == '\f' || code == 0xa0 || (code >= 0x2000 && code <= 0x200a) ||
           code == 0x202f || code == 0x205f || code == 0x3000;
}

/* Byte-order and direction marks, the soft hyphen, and the end-of-file mark of DOS. */
static bool is_invisible(uint32_t code) {
    return code == 0xfeff || code == 0x200b || code == 0x200e || code == 0x200f || code == 0x2060 ||
           code == 0xad || code == 0x1a;
}

static char *put_character(gfe_decoder *decoder, char *out, uint32_t code) {
    const bool same_line_end = decoder->after_return && code == '\n';
    decoder->after_return = code == '\r';
    if (same_line_end || is_invisible(code))
        return out;
    if (code == '\r' || code == '\n' || code == 0x85 || code == 0x2028 || code == 0x2029)
        return put_utf8(out, '\n');
    if (code >= 0xff01 && code <= 0xff5e)
        return put_utf8(out, code - 0xff01 + '!');
    if (is_space(code))
        return put_utf8(out, ' ');
    decoder->failed = code < ' ' && code != '\t';
    return decoder->failed ? out : put_utf8(out, code);
}

/* Has no branch, so that it compiles to vector code. */
static bool is_plain_block(const unsigned char *bytes) {
    unsigned char special = 0;
    for (size_t i = 0; i < BLOCK; i++)
        special |= (unsigned char)(((signed char)bytes[i] < ' ') & (bytes[i] != '\n') &
                                   (bytes[i] != '\t'));
    return !special;
}

size_t gfe_decode(gfe_decoder *decoder, char **out, const unsigned char *bytes, size_t size,
                  bool last) {
    if (!decoder->unit)
        detect(decoder, bytes, size);
    const size_t safe = last ? size : size - gfe_min(size, LONGEST_CHARACTER);
    char *to = *out;
    size_t at = 0;
    while (at < safe && !decoder->failed) {
        if (decoder->unit == 1 && !decoder->after_return && size - at >= BLOCK &&
            is_plain_block(bytes + at)) {
            memcpy(to, bytes + at, BLOCK);
            to += BLOCK;
            at += BLOCK;
            continue;
        }
        for (const size_t stop = gfe_min(safe, at + BLOCK); at < stop && !decoder->failed;) {
            uint32_t code = 0;
            at += decoder->unit == 1 ? read_narrow(decoder, &code, bytes + at, size - at)
                                     : read_wide(decoder, &code, bytes + at, size - at);
            to = put_character(decoder, to, code);
        }
    }
    *out = to;
    return gfe_min(at, size);
}
