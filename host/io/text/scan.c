#include "host/io/text/scan.h"

static const char *scan_any(const char *at, const char *const *signs, size_t count) {
    for (size_t i = 0; (unsigned char)*at >= 0x80 && i < count; i++)
        if (gfe_starts_with(at, signs[i]))
            return at + strlen(signs[i]);
    return at;
}

const char *gfe_scan_minus(const char *at) {
    static const char *const signs[] = {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014"};
    return *at == '-' ? at + 1 : scan_any(at, signs, GFE_COUNT(signs));
}

const char *gfe_scan_times(const char *at) {
    static const char *const signs[] = {"\u00b7", "\u00d7", "\u22c5", "\u2217", "\u2219", "\u2022"};
    return at[0] == '*' && at[1] != '*' ? at + 1 : scan_any(at, signs, GFE_COUNT(signs));
}

const char *gfe_scan_raised_minus(const char *at) {
    static const char *const signs[] = {"\u207b", "\u00af"};
    return scan_any(at, signs, GFE_COUNT(signs));
}

const char *gfe_scan_superscript(uint64_t *value, const char *at) {
    static const char *const digits[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                         "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    *value = 0;
    while ((unsigned char)*at >= 0x80) {
        size_t digit = 0;
        while (digit < GFE_COUNT(digits) && !gfe_starts_with(at, digits[digit]))
            digit++;
        if (digit == GFE_COUNT(digits))
            break;
        *value = *value < UINT64_MAX / 10 ? *value * 10 + digit : UINT64_MAX;
        at += strlen(digits[digit]);
    }
    return at;
}

/* Beyond ASCII: all but the signs of Latin-1 and U+2000 to U+2FFF, of which subscripts count. */
static bool is_name_byte(const char *at) {
    const unsigned char first = (unsigned char)at[0];
    if (first < 0x80)
        return gfe_is_letter(*at) || gfe_is_digit(*at) || *at == '_';
    if (first == 0xe2)
        return (unsigned char)at[1] == 0x82;
    return first != 0xc2 && !gfe_starts_with(at, "\u00f7") && gfe_scan_times(at) == at &&
           gfe_scan_minus(at) == at;
}

const char *gfe_scan_name(const char *at) {
    if (gfe_is_digit(*at) || !is_name_byte(at))
        return at;
    while (is_name_byte(at))
        at++;
    while (*at == '[' || *at == '(') {
        uint64_t index = 0;
        const char *end = gfe_scan_digits(&index, at + 1);
        if (end == at + 1 || *end != (*at == '[' ? ']' : ')'))
            break;
        at = end + 1;
    }
    return at;
}

/* Reads "e-05" and the like, if it is there. */
static const char *scan_scale(int64_t *scale, const char *at) {
    *scale = 0;
    if (*at != 'e' && *at != 'E')
        return at;
    const char *digits = at[1] == '+' ? at + 2 : gfe_scan_minus(at + 1);
    uint64_t size = 0;
    const char *end = gfe_scan_digits(&size, digits);
    if (end == digits || size > INT32_MAX)
        return at;
    *scale = digits == at + 1 || at[1] == '+' ? (int64_t)size : -(int64_t)size;
    return end;
}

const char *gfe_scan_decimal(gfe_decimal *number, const char *at) {
    uint64_t ignored = 0;
    const char *const point = gfe_scan_digits(&ignored, at);
    const char *const end = *point == '.' ? gfe_scan_digits(&ignored, point + 1) : point;
    *number = (gfe_decimal){.begin = at, .end = end};
    if (point == at && end <= point + 1)
        return at;
    int64_t scale = 0;
    const char *const after = scan_scale(&scale, end);
    number->whole_digits = point - at + scale;
    number->is_whole = true;
    int64_t position = 0;
    for (const char *digit = at; digit < end; digit++)
        if (digit != point && position++ >= number->whole_digits && *digit != '0')
            number->is_whole = false;
    return after;
}

uint64_t gfe_decimal_residue(const gfe_decimal *number, uint64_t modulus) {
    const gfe_field ring = gfe_prime_field(modulus);
    uint64_t value = 0;
    int64_t left = number->whole_digits;
    for (const char *digit = number->begin; digit < number->end && left > 0; digit++) {
        if (*digit == '.')
            continue;
        value = (uint64_t)(((gfe_u128)value * 10 + (unsigned)(*digit - '0')) % modulus);
        left--;
    }
    return left > 0 ? gfe_mul(&ring, value, gfe_pow(&ring, 10 % modulus, (uint64_t)left)) : value;
}

gfe_status gfe_scan_number(const gfe_text *text, uint64_t *residue, const char **at, uint64_t p) {
    const char *const begin = *at;
    *at = gfe_scan_digits(residue, begin);
    if (*at > begin && *residue < p && !gfe_is_one_of(**at, ".eE"))
        return GFE_OK;
    gfe_decimal number;
    *at = gfe_scan_decimal(&number, begin);
    if (*at == begin)
        return GFE_EXPECTED(text, begin, "a number");
    if (!number.is_whole)
        return GFE_REFUSE(text, begin,
                          "%.*s is not a whole number: write an exact fraction, such as 1/2",
                          gfe_quoted_length(begin, *at), begin);
    *residue = gfe_decimal_residue(&number, p);
    return GFE_OK;
}
