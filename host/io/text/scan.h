/* Small steps through the window of a gfe_text. */
#ifndef GFE_HOST_IO_TEXT_SCAN_H
#define GFE_HOST_IO_TEXT_SCAN_H

#include <string.h>

#include "host/field/field.h"
#include "host/io/text/text.h"

GFE_BEGIN

static inline bool gfe_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool gfe_is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool gfe_is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline bool gfe_is_one_of(char c, const char *set) {
    for (; *set; set++)
        if (c == *set)
            return true;
    return false;
}

static inline bool gfe_starts_with(const char *at, const char *prefix) {
    return strncmp(at, prefix, strlen(prefix)) == 0;
}

static inline const char *gfe_skip_blanks(const char *at) {
    while (gfe_is_blank(*at))
        at++;
    return at;
}

static inline const char *gfe_trim_end(const char *begin, const char *end) {
    while (end > begin && gfe_is_blank(end[-1]))
        end--;
    return end;
}

static inline const char *gfe_line_end(const char *at) {
    return at + strcspn(at, "\n");
}

/* Skips blanks, line ends and `#` comments. */
static inline const char *gfe_skip_space(const char *at) {
    for (;; at++) {
        if (*at == '#')
            at = gfe_line_end(at);
        if (!gfe_is_blank(*at) && *at != '\n')
            return at;
    }
}

/* Whether only a comment, of any tool, is left of the line. */
static inline bool gfe_ends_line(const char *at) {
    return *at == '\n' || *at == '#' || *at == '%' || (at[0] == '/' && at[1] == '/');
}

/* Reads the digits at `at` and returns their end. A number past 64 bits gives UINT64_MAX. */
static inline const char *gfe_scan_digits(uint64_t *value, const char *at) {
    uint64_t number = 0;
    for (; gfe_is_digit(*at); at++)
        if (__builtin_mul_overflow(number, 10, &number) ||
            __builtin_add_overflow(number, (uint64_t)(*at - '0'), &number))
            number = UINT64_MAX;
    *value = number;
    return at;
}

/* The end of a minus sign, which may be a typographic one, or `at` if there is none. */
const char *gfe_scan_minus(const char *at);
/* The same for a multiplication sign. */
const char *gfe_scan_times(const char *at);
/* The same for a superscript minus. */
const char *gfe_scan_raised_minus(const char *at);
/* Like gfe_scan_digits, for superscript digits. */
const char *gfe_scan_superscript(uint64_t *value, const char *at);
/* The end of a variable's name, such as x, x_1, x[1], x(1) or a Greek letter; `at` if none. */
const char *gfe_scan_name(const char *at);

/* An unsigned number of any length, such as 12 or 1.20e+01. */
typedef struct gfe_decimal {
    const char *begin, *end; /* of the digits and the point */
    int64_t whole_digits;    /* how many come before the point once it is moved by the exponent */
    bool is_whole;
} gfe_decimal;

/* Returns the number's end, or `at` if there is none. */
const char *gfe_scan_decimal(gfe_decimal *number, const char *at);
/* The whole part, for 1 < modulus < 2^63. */
uint64_t gfe_decimal_residue(const gfe_decimal *number, uint64_t modulus);
/* Reads a decimal that must be whole, modulo p. */
gfe_status gfe_scan_number(const gfe_text *text, uint64_t *residue, const char **at, uint64_t p);

GFE_END

#endif
