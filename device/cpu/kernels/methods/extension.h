/* F_(p^k) for odd p, in doubles.
 *
 * c x is the sum over i of digit i of c, times a^i x: one term for each digit. The centred digits
 * of a^i x are packed several to a double, far enough apart that their sums do not meet
 * (Kronecker's substitution). Digits too long for one exact product are split as in real.h. */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_EXTENSION_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_EXTENSION_H

#include "device/cpu/kernels/methods/real.h"

enum {
    MAX_DIGITS = 39, /* 3^40 > 2^63 */
    /* Sums stay below 2^50 in magnitude, where reduce_real gives the centred residue. */
    PACKED_BITS = 51,
    /* Digits are packed as closely as sums of this many products allow. */
    LEAST_DEPTH = 32
};

/* The digits of x < 2^50, in 0, ..., p - 1. */
INLINE void split_real(const gfe_method *method, vf64 *digits, size_t count, vf64 x) {
    const double p = -method->minus_p;
    for (size_t i = 0; i + 1 < count; i++) {
        const vf64 quotient = rounded_product(x - (p - 1) / 2, method->inverse);
        digits[i] = mul_add(quotient, splat(-p), x);
        x = quotient;
    }
    digits[count - 1] = x;
}

/* An element of 64 bits is first cut in two, each below 2^42. */
static void load_digits(const gfe_method *restrict method, vf64 *digits, const char *in,
                        size_t count, size_t size) {
    const size_t degree = method->field.degree;
    const vu64 x = load64(in, count, size);
    if (size < 8) {
        split_real(method, digits, degree, to_real(x));
        return;
    }
    const uint64_t split = method->extension.split;
    const vf64 nearly = mul_add(to_real(x >> 32), splat(0x1p32), to_real(x & UINT32_MAX));
    const vu64 high = to_integer(nearly * (1 / (double)(int64_t)split));
    const vu64 low = x - high * split;
    const vu64 borrow = (vu64)((vi64)low < 0);
    split_real(method, digits, degree / 2, to_real(low + (borrow & split)));
    split_real(method, digits + degree / 2, degree - degree / 2, to_real(high + borrow));
}

INLINE vu64 join_digits(const gfe_method *method, const vf64 *digits, size_t count) {
    vf64 x = digits[count - 1];
    for (size_t i = count - 1; i-- > 0;)
        x = mul_add(x, splat(-method->minus_p), digits[i]);
    return to_integer(x);
}

/* The multiple of 2^16 nearest x, over 2^16, and what is left. */
INLINE vf64 high_limb(vf64 x) {
    return rounded_product(x, 0x1p-16);
}

INLINE vf64 low_limb(vf64 x) {
    return mul_add(high_limb(x), splat(-0x1p16), x);
}

INLINE void multiply_by_generator(const gfe_method *method, vf64 *digits) {
    const size_t degree = method->field.degree;
    const vf64 top = digits[degree - 1];
    for (size_t i = degree; i-- > 0;) {
        const vf64 factor = splat(method->extension.modulus[i]);
        const vf64 below = i ? digits[i - 1] : splat(0);
        digits[i] =
            reduce_real(method, method->extension.halves
                                    ? top * low_limb(factor) + below +
                                          reduce_real(method, top * 0x1p16) * high_limb(factor)
                                    : mul_add(top, factor, below));
    }
}

INLINE void store_packed(const gfe_method *method, char *out, size_t pitch, const vf64 *digits) {
    const size_t per_word = method->extension.per_word;
    for (size_t first = 0; first < method->field.degree; first += per_word, out += pitch) {
        vf64 packed = splat(0);
        for (size_t i = gfe_min(first + per_word, method->field.degree); i-- > first;)
            packed = mul_add(packed, splat(method->extension.spacing), digits[i]);
        store(out, (vu64)packed);
    }
}

static void extension_lanes_unit(const gfe_method *restrict method, const gfe_pack *restrict pack,
                                 char *out, const char *in, size_t count, size_t size) {
    const size_t degree = method->field.degree;
    vf64 digits[MAX_DIGITS];
    load_digits(method, digits, in, count, size);
    for (size_t i = 0; i < degree; i++)
        digits[i] = reduce_real(method, pack->negate ? -digits[i] : digits[i]);
    for (size_t power = 0; power < degree; power++, out += pack->limb_pitch) {
        if (power)
            multiply_by_generator(method, digits);
        store_packed(method, out, pack->vector_pitch, digits);
        if (method->extension.halves) {
            out += pack->limb_pitch;
            for (size_t i = 0; i < degree; i++)
                store(out + i * pack->vector_pitch, (vu64)reduce_real(method, digits[i] * 0x1p16));
        }
    }
}

static void extension_unit(const gfe_method *restrict method, const gfe_pack *restrict pack,
                           char *out, const char *in, size_t count, size_t size) {
    vf64 digits[MAX_DIGITS];
    load_digits(method, digits, in, count, size);
    for (size_t i = 0; i < method->field.degree; i++, out += pack->limb_pitch) {
        const vf64 digit = reduce_real(method, digits[i]);
        if (method->extension.halves) {
            store(out, (vu64)low_limb(digit));
            out += pack->limb_pitch;
        }
        store(out, (vu64)(method->extension.halves ? high_limb(digit) : digit));
    }
}

static void finish_extension_unit(const gfe_method *restrict method, char *row, const char *sums,
                                  size_t count, size_t size) {
    const size_t degree = method->field.degree;
    const double spacing = method->extension.spacing;
    const double unspacing = 1 / spacing;
    const double h = (double)(int64_t)(method->field.p / 2);
    vf64 digits[MAX_DIGITS];
    load_digits(method, digits, row, count, size);
    for (size_t first = 0; first < degree; first += method->extension.per_word, sums += VECTOR) {
        vf64 packed = (vf64)load(sums);
        for (size_t i = first; i < gfe_min(first + method->extension.per_word, degree); i++) {
            const vf64 above = rounded_product(packed, unspacing);
            const vf64 sum = mul_add(above, splat(-spacing), packed);
            digits[i] = reduce_real(method, sum + (digits[i] - h)) + h;
            packed = above;
        }
    }
    const size_t low = size < 8 ? degree : degree / 2;
    vu64 x = join_digits(method, digits, low);
    if (low < degree)
        x += join_digits(method, digits + low, degree - low) * method->extension.split;
    store64(row, x, count, size);
}

static void pack_extension_lanes(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, extension_lanes_unit, LANES64, method->vectors, method->field.bits / 8);
}

static void pack_extension(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, extension_unit, LANES64, 1, method->field.bits / 8);
}

static void finish_extension(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    finish_rows(method, tile, finish_extension_unit, LANES64, method->vectors,
                method->field.bits / 8);
}

/* How many products, each adding at most `product` to a digit, keep `per_word` digits apart; with
 * room for the digit h that `finish` adds. */
static size_t packed_depth(size_t per_word, uint64_t product, uint64_t h) {
    const uint64_t room = (UINT64_C(1) << (PACKED_BITS / per_word - 1)) - 1;
    return room > h ? (room - h) / product : 0;
}

static void choose_extension(gfe_method *method) {
    const gfe_field *field = &method->field;
    const uint64_t h = field->p / 2;
    const bool halves = packed_depth(1, field->degree * h * h, h) < LEAST_DEPTH / 2;
    const uint64_t product = field->degree * h * (halves ? 0x8001 + h / 0x10000 : h);
    use_reals(method);
    method->unit_log = log2_of(LANES64);
    method->limbs = (size_t)field->degree * (halves ? 2 : 1);
    const size_t most = MAX_TERMS / method->limbs;
    size_t per_word = 1;
    while (!halves && per_word < field->degree &&
           packed_depth(per_word + 1, product, h) >= gfe_min(most, LEAST_DEPTH))
        per_word++;
    method->vectors = gfe_ceil_div(field->degree, per_word);
    per_word = gfe_ceil_div(field->degree, method->vectors);
    method->depth = gfe_min(most, packed_depth(per_word, product, h));
    method->pack_lanes = pack_extension_lanes;
    method->pack_along = method->pack_across = pack_extension;
    method->finish = finish_extension;

    method->extension.halves = halves;
    method->extension.per_word = per_word;
    method->extension.spacing = (double)(UINT64_C(1) << PACKED_BITS / per_word);
    method->extension.split = 1;
    for (size_t i = 0; i < field->degree / 2; i++)
        method->extension.split *= field->p;
    uint64_t modulus = field->modulus;
    for (size_t i = 0; i < field->degree; i++, modulus /= field->p) {
        const uint64_t digit = modulus % field->p;
        method->extension.modulus[i] = (double)digit - (digit > h ? (double)field->p : 0);
    }
}

#endif
