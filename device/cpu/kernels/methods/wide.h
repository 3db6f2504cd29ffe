/* Primes from 2^32 to 2^63, by Toom and Cook's method in doubles.
 *
 * A centred element is a polynomial in t = 2^21 with three coefficients of at most 2^20 in
 * magnitude. The five planes are the sums of products at t = 0, 1, -1, 2 and infinity. With
 * n <= 96 products in a sum, no plane and no step of the interpolation passes 58 n 2^40 < 2^53. */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_WIDE_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_WIDE_H

#include "device/cpu/kernels/methods/real.h"

enum {
    WIDE_PLANES = 5,
    WIDE_DEPTH = 96,
    WIDE_LIMB = 21
};

/* Adds p to the lanes that are negative. */
INLINE vu64 lift64(vu64 x, uint64_t p) {
    return x + ((vu64)((vi64)x < 0) & p);
}

INLINE void wide_unit(const gfe_method *method, const gfe_pack *pack, char *out, const char *in,
                      size_t count, size_t size) {
    const uint64_t p = method->field.p;
    const uint64_t mask = (UINT64_C(1) << WIDE_LIMB) - 1;
    const vu64 element = load64(in, count, size);
    const vu64 centred = element - ((vu64)((vi64)element > (int64_t)(p / 2)) & p);
    /* With 2^20 added to each limb, they are the digits of a natural number. */
    const vu64 x = (pack->negate ? -centred : centred) + UINT64_C(0x4000020000100000);
    const double bias = 0x1p52 + 0x1p20;
    const vf64 x0 = (vf64)((x & mask) | EXPONENT_52) - bias;
    const vf64 x1 = (vf64)((x >> WIDE_LIMB & mask) | EXPONENT_52) - bias;
    const vf64 x2 = (vf64)(x >> 2 * WIDE_LIMB | EXPONENT_52) - bias;
    const vf64 values[WIDE_PLANES] = {x0, x0 + x2 + x1, x0 + x2 - x1,
                                      mul_add(x2, splat(4), mul_add(x1, splat(2), x0)), x2};
    UNROLL for (size_t i = 0; i < WIDE_PLANES; i++) {
        store(out + i * pack->limb_pitch, (vu64)values[i]);
    }
}

static void pack_wide(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, wide_unit, LANES64, 1, 8);
}

/* Every step is exact: a multiple of 3, times the double nearest 1/3, rounds to its third. */
INLINE void interpolate(vf64 c[WIDE_PLANES], const char *sums) {
    const vf64 at_one = (vf64)load(sums + VECTOR);
    const vf64 at_minus_one = (vf64)load(sums + 2 * VECTOR);
    const vf64 at_two = (vf64)load(sums + 3 * VECTOR);
    c[0] = (vf64)load(sums);
    c[4] = (vf64)load(sums + 4 * VECTOR);
    const vf64 odd = (at_one - at_minus_one) * 0.5;         /* c1 + c3 */
    const vf64 mixed = (at_two - at_minus_one) * (1.0 / 3); /* c1 + c2 + 3 c3 + 5 c4 */
    c[2] = at_one - odd - c[0] - c[4];
    c[3] = mul_add(c[4], splat(-5), mixed - odd - c[2]) * 0.5;
    c[1] = odd - c[3];
}

/* The sum is that of c[i] weights[i], and its quotient by p that of c[i] ratios[i]. Those terms add
 * up to at most 4.5 n 2^40 < 2^49 in magnitude, and each passes eight roundings, so the quotient
 * errs by less than 1/2. The remainder is then below p in magnitude, and 64 bits determine it. */
INLINE void finish_wide_unit(const gfe_method *method, char *row, const char *sums, size_t count,
                             size_t size) {
    const uint64_t p = method->field.p;
    vf64 c[WIDE_PLANES];
    interpolate(c, sums);
    vf64 quotient = c[0] * method->wide.ratios[0];
    vu64 total = to_integer(c[0]);
    UNROLL for (size_t i = 1; i < WIDE_PLANES; i++) {
        quotient = mul_add(c[i], splat(method->wide.ratios[i]), quotient);
        total += i == 1 ? to_integer(c[i]) << WIDE_LIMB
                        : to_integer(c[i]) * (uint64_t)method->wide.weights[i];
    }
    const vu64 residue = lift64(total - to_integer(quotient) * p, p);
    store64(row, lift64(load64(row, count, size) + residue - p, p), count, size);
}

static void finish_wide(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    finish_rows(method, tile, finish_wide_unit, LANES64, WIDE_PLANES, 8);
}

static void choose_wide(gfe_method *method) {
    const uint64_t p = method->field.p;
    use_reals(method);
    method->unit_log = log2_of(LANES64);
    method->planes = WIDE_PLANES;
    method->depth = WIDE_DEPTH;
    method->pack_lanes = method->pack_along = method->pack_across = pack_wide;
    method->finish = finish_wide;
    uint64_t power = 1;
    for (size_t i = 0; i < WIDE_PLANES; i++) {
        method->wide.weights[i] = power > p / 2 ? -(int64_t)(p - power) : (int64_t)power;
        method->wide.ratios[i] = (double)method->wide.weights[i] / (double)p;
        power = gfe_mul(&method->field, power, UINT64_C(1) << WIDE_LIMB);
    }
}

#endif
