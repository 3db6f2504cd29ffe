/* Finite fields and their scalar arithmetic. Elements are the integers that gfelim.h describes. */
#ifndef GFE_HOST_FIELD_FIELD_H
#define GFE_HOST_FIELD_FIELD_H

#include "host/context.h"

GFE_BEGIN

enum {
    GFE_MAX_FIELD_DEGREE = 62
};

/* Plain data: it is copied freely, also to devices. The rationals have p = q = 0, and none of the
 * arithmetic below: see host/rational/. */
struct gfe_field {
    uint64_t p;       /* the characteristic */
    uint64_t q;       /* p^degree, below 2^63 */
    uint64_t modulus; /* for degree > 1: the element a^degree */
    unsigned degree;
    unsigned bits; /* of a stored element: 1 for GF(2), else the least of 8, 16, 32, 64 that fits */
};

/* The generator `a` is a root of the Conway polynomial where FLINT knows one. */
gfe_status gfe_field_init(gfe_context *ctx, gfe_field *field, uint64_t size);
/* From the `length` bytes of "101", "25", "5^2" or "Q". */
gfe_status gfe_field_init_text(gfe_context *ctx, gfe_field *field, const char *text, size_t length);
/* `p` must be a prime below 2^63. */
gfe_field gfe_prime_field(uint64_t p);
bool gfe_is_prime(uint64_t n);

static inline gfe_field gfe_rational_field(void) {
    const gfe_field rationals = {0, 0, 0, 1, 64};
    return rationals;
}

static inline bool gfe_is_rational(const gfe_field *field) {
    return field->p == 0;
}

/* What a caller gets in 64 bits: no index into a pool may pass for a number. */
static inline uint64_t gfe_public_element(const gfe_field *field, uint64_t element) {
    return element && gfe_is_rational(field) ? UINT64_MAX : element;
}

/* Refuses the rationals: "<what> needs a finite field". */
gfe_status gfe_require_finite(gfe_context *ctx, const gfe_field *field, const char *what);
/* The end of "Q" or another name of the rationals, or `at` if none starts there. */
const char *gfe_scan_rationals(const char *at, size_t length);

uint64_t gfe_extension_add(const gfe_field *field, uint64_t x, uint64_t y);
uint64_t gfe_extension_neg(const gfe_field *field, uint64_t x);
uint64_t gfe_extension_mul(const gfe_field *field, uint64_t x, uint64_t y);

static inline uint64_t gfe_add(const gfe_field *field, uint64_t x, uint64_t y) {
    if (field->degree > 1)
        return gfe_extension_add(field, x, y);
    return x + y >= field->p ? x + y - field->p : x + y;
}

static inline uint64_t gfe_neg(const gfe_field *field, uint64_t x) {
    if (field->degree > 1)
        return gfe_extension_neg(field, x);
    return x ? field->p - x : 0;
}

static inline uint64_t gfe_sub(const gfe_field *field, uint64_t x, uint64_t y) {
    return gfe_add(field, x, gfe_neg(field, y));
}

static inline uint64_t gfe_mul(const gfe_field *field, uint64_t x, uint64_t y) {
    if (field->degree > 1)
        return gfe_extension_mul(field, x, y);
    return field->bits <= 32 ? x * y % field->p : (uint64_t)((gfe_u128)x * y % field->p);
}

uint64_t gfe_pow(const gfe_field *field, uint64_t x, uint64_t exponent);
/* `x` must not be 0. */
uint64_t gfe_inv(const gfe_field *field, uint64_t x);

/* The least element that generates the multiplicative group. */
gfe_status gfe_primitive_element(gfe_context *ctx, uint64_t *element, const gfe_field *field);

/* From a uniform word, an element; none has probability above 1/q + 2^-64. */
static inline uint64_t gfe_random_element(const gfe_field *field, uint64_t word) {
    return (uint64_t)(((gfe_u128)word * field->q) >> 64);
}

GFE_END

#endif
