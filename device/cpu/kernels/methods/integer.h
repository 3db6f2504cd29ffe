/* Primes below 2^16, summed in 32-bit integers. With h = (p - 1) / 2:
 *
 *   method  lane                coefficient               products a term  a product is at most
 *   bytes   x in 0..p           c, centred                4                p h
 *   pairs   x, centred          c, centred                2                h^2
 *   halves  x and 256 x mod p   the two signed bytes of c 1                256 h
 */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_INTEGER_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_INTEGER_H

#include "device/cpu/kernels/multiples.h"

/* Past it a sum of pairs would be shorter than 128 products. */
#define PAIRS_BELOW 8192

/* A residue of at most p / 2 + 3 |x| / 2^24 in magnitude, as three roundings to 24 bits disturb the
 * quotient. For |x| <= 2^21 p that is less than p, and the quotient fits the rounder's low bits. */
INLINE vu32 reduce_integer(const gfe_method *method, vi32 x) {
    const uint32_t p = (uint32_t)method->field.p;
    const vf32 rounder = splat_float(0x1.8p23F);
    const vf32 quotient = mul_add_float(__builtin_convertvector(x, vf32),
                                        splat_float(method->short_inverse), rounder);
    return (vu32)x + (vu32)rounder * p - (vu32)quotient * p;
}

/* How many products of at most `product`, and one element, reduce_integer can take. */
static size_t integer_depth(uint64_t p, uint64_t product) {
    return (gfe_min(INT32_MAX, p << 21) - p) / product;
}

INLINE void finish_integer_unit(const gfe_method *method, char *row, const char *sums, size_t count,
                                size_t size) {
    const vu32 residue =
        reduce_integer(method, (vi32)((vu32)load(sums) + load32(row, count, size)));
    store32(row, lift31(residue, (uint32_t)method->field.p), count, size);
}

static void finish_integer(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    if (method->field.bits == 8)
        finish_rows(method, tile, finish_integer_unit, LANES32, 1, 1);
    else
        finish_rows(method, tile, finish_integer_unit, LANES32, 1, 2);
}

DEFINE_MULTIPLY(words, 4, TWO_STEP_VECTORS, 1)

/* Makes one term of `fuse` rows' elements, which lie side by side in each lane. */
typedef vu64 fused_term(uint64_t p, vu32 elements, bool negate);

INLINE vu32 fuse_unit(const char *const *rows, size_t present, size_t fuse, size_t offset,
                      size_t count, size_t size, size_t ahead) {
    vu32 elements = {0};
    UNROLL for (size_t i = 0; i < fuse; i++) {
        if (i < present) {
            __builtin_prefetch(rows[i] + offset + ahead);
            elements |= load32(rows[i] + offset, count, size) << (uint32_t)(32 / fuse * i);
        }
    }
    return elements;
}

INLINE void pack_fused(const gfe_method *restrict method, const gfe_pack *restrict pack,
                       fused_term *convert, size_t fuse, size_t size) {
    for (size_t r = 0; r < pack->count; r += fuse) {
        const char *const *restrict rows = pack->rows + r;
        const size_t present = pack->count - r;
        char *out = pack->data + r / fuse * pack->row_pitch;
        for (size_t j = 0; j < pack->width; j += LANES32, out += pack->vector_pitch) {
            const size_t offset = (pack->first + j) * size;
            const size_t left = pack->width - j;
            const vu32 elements =
                left >= LANES32 ? fuse_unit(rows, present, fuse, offset, LANES32, size, pack->ahead)
                                : fuse_unit(rows, present, fuse, offset, left, size, 0);
            store(out, convert(method->field.p, elements, pack->negate));
        }
    }
}

#if GFE_VNNI
DEFINE_MULTIPLY(bytes, 4, 3, 1)

INLINE vu64 unsigned_bytes(uint64_t p, vu32 elements, bool negate) {
    return negate ? (vu64)((uint8_t)p - (vu8)elements) : (vu64)elements;
}

INLINE vu64 signed_bytes(uint64_t p, vu32 elements, bool negate) {
    (void)negate;
    const vu8 x = (vu8)elements;
    return (vu64)(x - ((vu8)(x > (uint8_t)(p / 2)) & (uint8_t)p));
}

static void pack_bytes_lanes(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_fused(method, pack, unsigned_bytes, 4, 1);
}

static void pack_bytes_across(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_fused(method, pack, signed_bytes, 4, 1);
}

INLINE void bytes_along_unit(const gfe_method *method, const gfe_pack *pack, char *out,
                             const char *in, size_t count, size_t size) {
    (void)pack;
    store(out, signed_bytes(method->field.p, (vu32)load_part(in, count * size), false));
}

static void pack_bytes_along(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, bytes_along_unit, VECTOR, 1, 1);
}
#endif

INLINE vu64 signed_words(uint64_t p, vu32 elements, bool negate) {
    const vu16 x = (vu16)elements;
    const vu16 centred = x - ((vu16)(x > (uint16_t)(p / 2)) & (uint16_t)p);
    return (vu64)(negate ? -centred : centred);
}

static void pack_pairs(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    if (method->field.bits == 8)
        pack_fused(method, pack, signed_words, 2, 1);
    else
        pack_fused(method, pack, signed_words, 2, 2);
}

INLINE void pairs_along_unit(const gfe_method *method, const gfe_pack *pack, char *out,
                             const char *in, size_t count, size_t size) {
    (void)pack;
    vu32 elements;
    if (size == 1) {
        const vu32 two = load32(in, count / 2, 2);
        elements = (two & 0xff) | (two & 0xff00) << 8;
        if (count % 2)
            elements[count / 2] = (uint8_t)in[count - 1];
    } else {
        elements = (vu32)load_part(in, 2 * count);
    }
    store(out, signed_words(method->field.p, elements, false));
}

static void pack_pairs_along(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    if (method->field.bits == 8)
        pack_rows(method, pack, pairs_along_unit, 2 * LANES32, 1, 1);
    else
        pack_rows(method, pack, pairs_along_unit, 2 * LANES32, 1, 2);
}

/* Lanes are packed times -2^16, for Montgomery's reduction and a last subtraction. A unit of them
 * makes two vectors: its even lanes and its odd ones. */
INLINE void halves_lanes_unit(const gfe_method *method, const gfe_pack *pack, char *out,
                              const char *in, size_t count, size_t size) {
    const uint64_t p = method->field.p;
    const vu16 x = (vu16)load_part(in, count * size);
    const vu32 low = (vu32)signed_words(
        p, (vu32)montgomery16(method, x, splat16(method->r_squared)), !pack->negate);
    const vu32 high = (vu32)signed_words(
        p, (vu32)montgomery16(method, x, splat16(method->shifted_r_squared)), !pack->negate);
    store(out, (vu64)((low & 0xffff) | high << 16));
    store(out + pack->vector_pitch, (vu64)(low >> 16 | (high & 0xffff0000)));
}

static void pack_halves_lanes(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, halves_lanes_unit, 2 * LANES32, 2, 2);
}

/* A sum of 256 products is at most 2^16 h in magnitude, so its high half is a centred residue. */
INLINE void finish_halves_unit(const gfe_method *method, char *row, const char *sums, size_t count,
                               size_t size) {
    const vu16 p = splat16((uint32_t)method->field.p);
    const vu32 even = (vu32)load(sums);
    const vu32 odd = (vu32)load(sums + VECTOR);
    const vu16 low = (vu16)((even & 0xffff) | odd << 16);
    const vu16 high = (vu16)(even >> 16 | (odd & 0xffff0000));
    const vu16 residue = difference16(high + ((vu16)((vi16)high >> 15) & p),
                                      mul_high16(low * splat16(method->p_inverse), p), p);
    store_part(row, (vu64)difference16((vu16)load_part(row, count * size), residue, p),
               count * size);
}

static void finish_halves(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    finish_rows(method, tile, finish_halves_unit, 2 * LANES32, 2, 2);
}

INLINE void halves_unit(const gfe_method *method, const gfe_pack *pack, char *out, const char *in,
                        size_t count, size_t size) {
    /* The low byte of c, taken as signed, and the high byte of c + 128. As that must not pass
     * 2^15 - 1, a few elements below p / 2 count as negative too. */
    const uint16_t p = (uint16_t)method->field.p;
    const vu16 x = (vu16)load_part(in, count * size);
    const vu16 c = x - ((vu16)(x > (uint16_t)gfe_min(p / 2, INT16_MAX - 128)) & p);
    const vu8 bytes = (vu8)((c + 128) ^ 128);
    store(out, (vu64)widen_signed_bytes(bytes, 0));
    store(out + pack->vector_pitch, (vu64)widen_signed_bytes(bytes, 1));
}

static void pack_halves(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, halves_unit, 2 * LANES32, 2, 2);
}

static void choose_integer(gfe_method *method) {
    const uint64_t p = method->field.p;
    const uint64_t h = p / 2;
    method->unit_log = log2_of(LANES32);
    method->word = 4;
    method->multiply_along = words_along;
    method->multiply_across = words_across;
    method->finish = finish_integer;
#if GFE_VNNI
    if (method->field.bits == 8) {
        method->fuse_log = 2;
        method->depth = gfe_min(4 * TERMS, integer_depth(p, p * h));
        method->pack_lanes = pack_bytes_lanes;
        method->pack_along = pack_bytes_along;
        method->pack_across = pack_bytes_across;
        method->multiply_along = bytes_along;
        method->multiply_across = bytes_across;
        return;
    }
#endif
    if (p < PAIRS_BELOW) {
        method->fuse_log = 1;
        method->depth = gfe_min(2 * TERMS, integer_depth(p, h * h));
        method->pack_lanes = method->pack_across = pack_pairs;
        method->pack_along = pack_pairs_along;
    } else {
        method->unit_log++;
        method->vectors = 2;
        method->depth = 256;
        method->finish = finish_halves;
        method->pack_lanes = pack_halves_lanes;
        method->pack_along = method->pack_across = pack_halves;
    }
}

#endif
