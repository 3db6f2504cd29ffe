/* Primes below 2^32, summed exactly in doubles. With h = (p - 1) / 2:
 *
 *   limbs  lane                 coefficient                        a product is at most
 *   1      x, centred           c, centred                         h^2
 *   2      x and 2^16 x mod p   the two signed 16-bit limbs of c   (h + 1) (2^15 + 1 + h / 2^16)
 *
 * A unit of lanes makes two vectors: its even lanes and its odd ones. */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_REAL_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_REAL_H

#include "device/cpu/kernels/tile.h"

/* Past it a sum of one limb would be shorter than 128 products. */
#define ONE_LIMB_BELOW (UINT64_C(1) << 24)

/* For |x| <= 2^53 - p and |x| < 2^50 p, a residue of at most p / 2 + |x| / 2^52 in magnitude, which
 * for p <= 2^32 - 5 fits 32 signed bits. For |x| < 2^50 and odd p, it is the centred residue. */
INLINE vf64 reduce_real(const gfe_method *method, vf64 x) {
    return mul_add(rounded_product(x, method->inverse), splat(method->minus_p), x);
}

DEFINE_MULTIPLY(real, 8, 3, method->planes)

INLINE vf64 signed_alternate_to_real(vu32 x, size_t odd) {
    return biased_alternate(x ^ 0x80000000, odd) - (0x1p52 + 0x1p31);
}

INLINE vf64 alternate_to_real(vu32 x, size_t odd) {
    return biased_alternate(x, odd) - 0x1p52;
}

INLINE void real_lanes_unit(const gfe_method *method, const gfe_pack *pack, char *out,
                            const char *in, size_t count, size_t size) {
    const vu32 centred = (vu32)centre32(load32(in, count, size), method->field.p);
    UNROLL for (size_t odd = 0; odd < 2; odd++, out += pack->vector_pitch) {
        const vf64 x = signed_alternate_to_real(pack->negate ? -centred : centred, odd);
        store(out, (vu64)x);
        if (method->limbs == 2)
            store(out + pack->limb_pitch, (vu64)reduce_real(method, x * 0x1p16));
    }
}

INLINE void store_reals(char *out, size_t pitch, vi32 x) {
    store(out, (vu64)half_to_real(x, 0));
    store(out + pitch, (vu64)half_to_real(x, 1));
}

INLINE void real_unit(const gfe_method *method, const gfe_pack *pack, char *out, const char *in,
                      size_t count, size_t size) {
    const vi32 c = centre32(load32(in, count, size), method->field.p);
    if (method->limbs == 1) {
        store_reals(out, pack->vector_pitch, c);
        return;
    }
    const vi32 low = (vi32)((vu32)c << 16) >> 16;
    store_reals(out, pack->vector_pitch, low);
    store_reals(out + pack->limb_pitch, pack->vector_pitch, (c >> 16) - (low >> 31));
}

INLINE void finish_real_unit(const gfe_method *method, char *row, const char *sums, size_t count,
                             size_t size) {
    const vu32 old = load32(row, count, size);
    const vf64 even = reduce_real(method, (vf64)load(sums) + alternate_to_real(old, 0));
    const vf64 odd = reduce_real(method, (vf64)load(sums + VECTOR) + alternate_to_real(old, 1));
    const vu32 residue = interleave((vu64)(even + ROUNDER), (vu64)(odd + ROUNDER));
    store32(row, lift32(residue, (uint32_t)method->field.p), count, size);
}

/* The portable tier has no fast products of small integers, and takes those primes here too. */
#define REAL_SIZE(method) (GFE_VECTOR_BYTES == 16 ? (method)->field.bits / 8 : 4)

static void pack_real_lanes(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, real_lanes_unit, LANES32, 2, REAL_SIZE(method));
}

static void pack_real(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, real_unit, LANES32, 2, REAL_SIZE(method));
}

static void finish_real(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    if (REAL_SIZE(method) == 4)
        finish_rows(method, tile, finish_real_unit, LANES32, 2, 4);
    else if (REAL_SIZE(method) == 2)
        finish_rows(method, tile, finish_real_unit, LANES32, 2, 2);
    else
        finish_rows(method, tile, finish_real_unit, LANES32, 2, 1);
}

static void use_reals(gfe_method *method) {
    method->word = 8;
    method->multiply_along = real_along;
    method->multiply_across = real_across;
}

static void choose_real(gfe_method *method) {
    const uint64_t p = method->field.p;
    const uint64_t h = p / 2;
    const uint64_t product =
        p < ONE_LIMB_BELOW ? h * h : (h + 1) * (0x8000 + (h + 0x8000) / 0x10000);
    use_reals(method);
    method->unit_log = log2_of(LANES32);
    method->vectors = 2;
    method->limbs = p < ONE_LIMB_BELOW ? 1 : 2;
    method->depth = gfe_min(TERMS / method->limbs, ((UINT64_C(1) << 53) - 2 * p) / product);
    method->pack_lanes = pack_real_lanes;
    method->pack_along = method->pack_across = pack_real;
    method->finish = finish_real;
}

#endif
