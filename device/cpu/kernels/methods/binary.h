/* Characteristic 2, where nothing overflows: c x is the exclusive or, over the bits i of c that are
 * set, of a^i x. Each bit of c becomes a mask, and rows stay as they are stored. */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_BINARY_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_BINARY_H

#include "device/cpu/kernels/tile.h"

DEFINE_MULTIPLY(masks, 8, TWO_STEP_VECTORS, 1)

/* Bits past the last lane are packed as zeros, so `finish` leaves those of its rows unchanged. */
static void pack_binary_lanes(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    const gfe_field *field = &method->field;
    const size_t bits = pack->width * field->bits;
    uint64_t ones = 1; /* the lowest bit of each element in a word */
    for (unsigned shift = field->bits; shift < 64; shift *= 2)
        ones |= ones << shift;
    for (size_t r = 0; r < pack->count; r++) {
        const char *in = pack->rows[r] + gfe_row_bytes(field, pack->first);
        char *out = pack->data + r * pack->row_pitch;
        for (size_t at = 0; at < bits; at += 8 * VECTOR, out += pack->vector_pitch) {
            vu64 x = load_bits(in + at / 8, bits - at);
            store(out, x);
            for (size_t i = 1; i < method->limbs; i++) {
                const vu64 top = x >> (field->degree - 1) & ones;
                const vu64 carry = top << field->degree;
                x = (x << 1 ^ carry) ^ ((carry - top) & field->modulus * ones);
                store(out + i * pack->limb_pitch, x);
            }
        }
    }
}

INLINE void masks_unit(const gfe_method *method, const gfe_pack *pack, char *out, const char *in,
                       size_t count, size_t size) {
    vu64 c = load64(in, count, size);
    for (size_t i = 0; i < method->limbs; i++, c >>= 1)
        store(out + i * pack->limb_pitch, -(c & 1));
}

static void pack_masks(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, masks_unit, LANES64, 1, method->field.bits / 8);
}

/* Over GF(2), where coefficients may start anywhere in a byte. */
static void pack_bit_masks(const gfe_method *method, const gfe_pack *restrict pack) {
    static const uint64_t places[] = {1, 2, 4, 8, 16, 32, 64, 128};
    (void)method;
    for (size_t r = 0; r < pack->count; r++) {
        const uint8_t *in = (const uint8_t *)pack->rows[r];
        char *out = pack->data + r * pack->row_pitch;
        for (size_t j = 0; j < pack->width; j += LANES64, out += pack->vector_pitch) {
            const size_t first = pack->first + j;
            const size_t last = pack->first + gfe_min(j + LANES64, pack->width) - 1;
            const uint64_t bits = (in[first / 8] | (uint64_t)in[last / 8] << 8) >> first % 8;
            store(out, (vu64)((load(places) & bits) != 0));
        }
    }
}

INLINE void finish_binary_unit(const gfe_method *method, char *row, const char *sums, size_t count,
                               size_t size) {
    (void)method, (void)size;
    store_part(row, load_part(row, count) ^ load(sums), count);
}

static void finish_binary(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    gfe_tile bytes = *tile;
    bytes.target.cols = gfe_ceil_div(tile->target.cols * method->field.bits, 8);
    finish_rows(method, &bytes, finish_binary_unit, VECTOR, 1, 1);
}

#if GFE_VNNI
/* On bytes, GFNI applies the matrix of a coefficient in one term. */
INLINE vu64 matrices_term(vu64 sum, vu64 vector, vu64 word) {
    return affine_term(sum, word, vector);
}

DEFINE_MULTIPLY(matrices, 8, 3, 1)

INLINE void matrices_unit(const gfe_method *method, const gfe_pack *pack, char *out, const char *in,
                          size_t count, size_t size) {
    (void)pack, (void)size;
    for (size_t j = 0; j < LANES64; j++)
        memcpy(out + 8 * j, &method->matrices[j < count ? (uint8_t)in[j] : 0], 8);
}

static void pack_matrices(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_rows(method, pack, matrices_unit, LANES64, 1, 1);
}

/* Bit j of byte 7 - i of c's matrix is bit i of c a^j. That is linear in c. */
static void use_matrices(gfe_method *method) {
    const gfe_field *field = &method->field;
    method->limbs = 1;
    method->depth = TERMS;
    method->pack_along = method->pack_across = pack_matrices;
    method->multiply_along = matrices_along;
    method->multiply_across = matrices_across;
    method->matrices[0] = 0;
    for (size_t power = 1; power < field->q; power *= 2) {
        uint64_t matrix = 0;
        for (size_t j = 0; j < field->degree; j++) {
            const uint64_t image = gfe_mul(field, power, UINT64_C(1) << j);
            for (size_t i = 0; i < field->degree; i++)
                matrix |= (image >> i & 1) << (8 * (7 - i) + j);
        }
        for (size_t c = 0; c < power; c++)
            method->matrices[power + c] = method->matrices[c] ^ matrix;
    }
}
#endif

static void choose_binary(gfe_method *method) {
    method->unit_log = log2_of(8 * VECTOR / method->field.bits);
    method->word = 8;
    method->limbs = method->field.degree;
    method->depth = gfe_max(TERMS / method->limbs, 8);
    method->pack_lanes = pack_binary_lanes;
    method->pack_along = method->pack_across = method->field.q == 2 ? pack_bit_masks : pack_masks;
    method->multiply_along = masks_along;
    method->multiply_across = masks_across;
    method->finish = finish_binary;
#if GFE_VNNI
    if (method->field.bits == 8)
        use_matrices(method);
#endif
}

#endif
