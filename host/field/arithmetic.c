/* The scalar operations of field.h that are not inline. */
#include "host/field/field.h"

uint64_t gfe_extension_add(const gfe_field *field, uint64_t x, uint64_t y) {
    const uint64_t p = field->p;
    if (p == 2)
        return x ^ y;
    uint64_t sum = 0;
    for (uint64_t place = 1; x || y; place *= p, x /= p, y /= p) {
        const uint64_t digit = x % p + y % p;
        sum += place * (digit >= p ? digit - p : digit);
    }
    return sum;
}

uint64_t gfe_extension_neg(const gfe_field *field, uint64_t x) {
    const uint64_t p = field->p;
    if (p == 2)
        return x;
    uint64_t negative = 0;
    for (uint64_t place = 1; x; place *= p, x /= p)
        negative += place * (x % p ? p - x % p : 0);
    return negative;
}

static uint64_t binary_mul(const gfe_field *field, uint64_t x, uint64_t y) {
    uint64_t product = 0;
    for (; y; y >>= 1) {
        product ^= (y & 1) ? x : 0;
        x <<= 1;
        x ^= (x & field->q) ? field->q ^ field->modulus : 0;
    }
    return product;
}

static void split_digits(const gfe_field *field, uint64_t *digits, uint64_t x) {
    for (unsigned i = 0; i < field->degree; i++, x /= field->p)
        digits[i] = x % field->p;
}

uint64_t gfe_extension_mul(const gfe_field *field, uint64_t x, uint64_t y) {
    const uint64_t p = field->p;
    if (p == 2)
        return binary_mul(field, x, y);
    uint64_t a[GFE_MAX_FIELD_DEGREE];
    uint64_t b[GFE_MAX_FIELD_DEGREE];
    uint64_t modulus[GFE_MAX_FIELD_DEGREE];
    uint64_t sum[GFE_MAX_FIELD_DEGREE] = {0};
    split_digits(field, a, x);
    split_digits(field, b, y);
    split_digits(field, modulus, field->modulus);
    /* Horner's rule. As p^2 < 2^63, two products of digits and a digit stay below 2^64. */
    for (unsigned i = field->degree; i-- > 0;) {
        const uint64_t top = sum[field->degree - 1];
        for (unsigned j = field->degree; j-- > 0;)
            sum[j] = ((j ? sum[j - 1] : 0) + top * modulus[j] + a[i] * b[j]) % p;
    }
    uint64_t product = 0;
    for (unsigned i = field->degree; i-- > 0;)
        product = product * p + sum[i];
    return product;
}

uint64_t gfe_pow(const gfe_field *field, uint64_t x, uint64_t exponent) {
    uint64_t power = 1;
    for (; exponent; exponent >>= 1) {
        if (exponent & 1)
            power = gfe_mul(field, power, x);
        x = gfe_mul(field, x, x);
    }
    return power;
}

uint64_t gfe_inv(const gfe_field *field, uint64_t x) {
    if (x >= field->p)
        return gfe_pow(field, x, field->q - 2);
    /* Extended Euclid; the cofactors never pass p in magnitude. */
    uint64_t previous = field->p;
    int64_t previous_cofactor = 0;
    int64_t cofactor = 1;
    while (x > 1) {
        const uint64_t remainder = previous % x;
        const int64_t next = previous_cofactor - (int64_t)(previous / x) * cofactor;
        previous = x;
        x = remainder;
        previous_cofactor = cofactor;
        cofactor = next;
    }
    return cofactor < 0 ? field->p - (uint64_t)-cofactor : (uint64_t)cofactor;
}
