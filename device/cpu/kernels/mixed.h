/* Primes from 2^24 to 2^31: a rounded sum in doubles, put right by its low 16 bits.
 *
 * Products of centred elements have up to 60 bits, so a sum of them in a double is off, but by less
 * than 2^15 while it is short: 26 products at 31 bits. The same sum mod 2^16 comes from the low
 * halves of the elements, two products to a term, and determines that error. So two products take
 * five terms for a unit of lanes, where exact limbs (real.h) take eight.
 *
 * Two rows are packed together, as five vectors: the even and the odd lanes of the first, those of
 * the second, and the low halves of both. The microkernel finishes its own sums. */
#ifndef GFE_DEVICE_CPU_KERNELS_MIXED_H
#define GFE_DEVICE_CPU_KERNELS_MIXED_H

#include "device/cpu/kernels/real.h"

#define MIXED_BELOW (UINT64_C(1) << 31)
#define MIXED_DEPTH ((size_t)160)
#define PAIR_BYTES (5 * VECTOR)
/* Along a row, the low halves follow the doubles. */
#define LOW_HALVES (8 * MIXED_DEPTH)

/* Packs one row's doubles, and returns its centred elements. */
INLINE vu32 pack_mixed_unit(uint64_t p, char *out, vu32 elements, bool negate) {
    const vu32 centred = (vu32)centre32(elements, p);
    const vu32 x = negate ? -centred : centred;
    store(out, (vu64)signed_alternate_to_real(x, 0));
    store(out + VECTOR, (vu64)signed_alternate_to_real(x, 1));
    return x;
}

INLINE void pack_mixed_pair(uint64_t p, char *out, const char *first, const char *second,
                            size_t count, bool negate) {
    vu32 low = pack_mixed_unit(p, out, load32(first, count, 4), negate) & 0xffff;
    if (second)
        low |= pack_mixed_unit(p, out + 2 * VECTOR, load32(second, count, 4), negate) << 16;
    store(out + 4 * VECTOR, (vu64)low);
}

INLINE void pack_mixed(uint64_t p, const gfe_pack *restrict pack, bool negate) {
    const char *const *rows = pack->rows;
    const size_t count = pack->count;
    char *data = pack->data;
    for (size_t j = 0; j < pack->width; j += LANES32, data += pack->vector_pitch) {
        const size_t at = 4 * (pack->first + j);
        const size_t left = pack->width - j;
        char *out = data;
        size_t r = 0;
        for (; left >= LANES32 && r + 1 < count; r += 2, out += PAIR_BYTES) {
            __builtin_prefetch(rows[r] + at + pack->ahead);
            __builtin_prefetch(rows[r + 1] + at + pack->ahead);
            pack_mixed_pair(p, out, rows[r] + at, rows[r + 1] + at, LANES32, negate);
        }
        for (; r < count; r += 2, out += PAIR_BYTES) {
            __builtin_prefetch(rows[r] + at + pack->ahead);
            pack_mixed_pair(p, out, rows[r] + at, r + 1 < count ? rows[r + 1] + at : NULL,
                            gfe_min(left, LANES32), negate);
        }
    }
}

/* The sums are subtracted in the end. */
static void pack_mixed_lanes(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    if (pack->negate)
        pack_mixed(method->field.p, pack, false);
    else
        pack_mixed(method->field.p, pack, true);
}

static void pack_mixed_across(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    pack_mixed(method->field.p, pack, false);
}

static void pack_mixed_along(const gfe_method *restrict method, const gfe_pack *restrict pack) {
    for (size_t r = 0; r < pack->count; r++) {
        const char *in = pack->rows[r] + 4 * pack->first;
        char *out = pack->data + r * pack->row_pitch;
        for (size_t k = 0; k < pack->width; k += LANES32) {
            const size_t left = pack->width - k;
            const vi32 c = centre32(left >= LANES32 ? load32(in + 4 * k, LANES32, 4)
                                                    : load32(in + 4 * k, left, 4),
                                    method->field.p);
            store_reals(out + 8 * k, VECTOR, c);
            store32(out + LOW_HALVES + 2 * k, (vu32)c & 0xffff, LANES32, 2);
        }
    }
}

/* The sums of a tile: for each row its even lanes, its odd lanes, and the low bits of all. */
typedef struct mixed_sums {
    vu64 even[TILE_ROWS], odd[TILE_ROWS], low[TILE_ROWS];
} mixed_sums;

/* Adds the products of the first (0) or the second (1) row of a pair. */
INLINE void add_reals(mixed_sums *sums, bool along, const char *words, const char *lanes,
                      size_t second) {
    const vu64 even = load(lanes + 2 * second * VECTOR);
    const vu64 odd = load(lanes + (2 * second + 1) * VECTOR);
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        const size_t at =
            along ? r * ALONG_PITCH + 8 * second : (2 * second + r % 2) * VECTOR + r / 2 * 8;
        const vu64 word = broadcast_word(words + at, 8);
        sums->even[r] = real_term(sums->even[r], even, word);
        sums->odd[r] = real_term(sums->odd[r], odd, word);
    }
}

INLINE void add_low_halves(mixed_sums *sums, bool along, const char *words, const char *lanes) {
    const vu64 low = load(lanes + 4 * VECTOR);
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        sums->low[r] = words_term_at(sums->low[r], low, words + r * (along ? ALONG_PITCH : 4));
    }
}

/* The rounded sum less q p is exact, the product being fused, and at most p / 2 + 2^16 in
 * magnitude. The true sum less q p is the nearest number to it that has the right low bits. */
INLINE vu32 mixed_residue(const gfe_method *method, vu64 even, vu64 odd, vu64 low) {
    const uint32_t p = (uint32_t)method->field.p;
    const vf64 sums[2] = {(vf64)even, (vf64)odd};
    vf64 quotients[2];
    vf64 rests[2];
    UNROLL for (size_t i = 0; i < 2; i++) {
        quotients[i] = mul_add(sums[i], splat(method->inverse), splat(ROUNDER));
        rests[i] = mul_add(quotients[i] - ROUNDER, splat(method->minus_p), sums[i]) + ROUNDER;
    }
    const vu32 nearly = interleave((vu64)rests[0], (vu64)rests[1]);
    const vu32 bits = (vu32)words_term(
        low, (vu64)interleave((vu64)quotients[0], (vu64)quotients[1]), (vu64)splat32(-p & 0xffff));
    return lift32((vu32)words_term((vu64)nearly, (vu64)(bits - nearly), (vu64)splat32(1)), p);
}

/* Subtracts from `count` lanes of some rows, from byte `at` on. */
INLINE void finish_mixed(const gfe_method *method, const mixed_sums *sums, char *const *rows,
                         size_t height, size_t at, size_t count) {
    const vu32 p = splat32((uint32_t)method->field.p);
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        if (r < height) {
            char *row = rows[r] + at;
            const vu32 residue = mixed_residue(method, sums->even[r], sums->odd[r], sums->low[r]);
            store32(row, difference32(load32(row, count, 4), residue, p), count, 4);
        }
    }
}

/* One tile of rows and one unit of lanes, through the whole depth, a short sum at a time. */
INLINE void mixed_kernel(const gfe_method *restrict method, const gfe_tile *restrict tile,
                         bool along, char *const *rows, size_t height, const char *words,
                         size_t unit) {
    const char *lanes = tile->lanes + unit * tile->pitch;
    const char *halves = words + (along ? LOW_HALVES : 4 * VECTOR);
    const size_t count = tile->target.cols - unit * LANES32;
    for (size_t left = tile->depth, take = 0; left; left -= take) {
        take = gfe_min(left, method->short_depth);
        mixed_sums sums;
        UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
            sums.even[r] = sums.odd[r] = sums.low[r] = (vu64){0};
        }
        for (const char *end = lanes + take / 2 * PAIR_BYTES; lanes != end; lanes += PAIR_BYTES) {
            add_reals(&sums, along, words, lanes, 0);
            add_low_halves(&sums, along, halves, lanes);
            add_reals(&sums, along, words, lanes, 1);
            words += along ? 16 : PAIR_BYTES;
            halves += along ? 4 : PAIR_BYTES;
        }
        if (take % 2) {
            add_reals(&sums, along, words, lanes, 0);
            add_low_halves(&sums, along, halves, lanes);
        }
        if (height == TILE_ROWS && count >= LANES32)
            finish_mixed(method, &sums, rows, TILE_ROWS, unit * VECTOR, LANES32);
        else
            finish_mixed(method, &sums, rows, height, unit * VECTOR, gfe_min(count, LANES32));
    }
}

INLINE void multiply_mixed(const gfe_method *restrict method, const gfe_tile *restrict tile,
                           bool along) {
    for (size_t row = 0; row < tile->count; row += TILE_ROWS) {
        const char *words = tile->coefficients + row / LANES32 * tile->pitch + row % LANES32 * 4;
        const size_t height = gfe_min(TILE_ROWS, tile->count - row);
        char *rows[TILE_ROWS];
        const char *later[TILE_ROWS];
        UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
            rows[r] = gfe_view_row(tile->target, tile->to[gfe_min(row + r, tile->count - 1)]);
            later[r] = along
                           ? rows[r] + TILE_ROWS * tile->target.stride
                           : gfe_view_row(tile->target,
                                          tile->to[gfe_min(row + r + TILE_ROWS, tile->known - 1)]);
        }
        size_t done[2] = {SIZE_MAX, 0};
        for (size_t unit = 0; unit < tile->vectors; unit++) {
            UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
                __builtin_prefetch(later[r] + unit * VECTOR, 1);
            }
            prefetch_share(tile, along, row, unit + 1, done);
            mixed_kernel(method, tile, along, rows, height, words, unit);
        }
    }
}

static void mixed_along(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    multiply_mixed(method, tile, true);
}

static void mixed_across(const gfe_method *restrict method, const gfe_tile *restrict tile) {
    multiply_mixed(method, tile, false);
}

/* The greatest even number of products whose rounding errors add up to less than 2^15. Each errs by
 * at most half a unit in the last of 53 places of the largest sum that there may be so far. */
static size_t short_depth(uint64_t p) {
    gfe_u128 largest = 0;
    uint64_t error = 0;
    size_t depth = 0;
    for (; depth < MIXED_DEPTH; depth++) {
        largest += (gfe_u128)(p / 2) * (p / 2) + error;
        uint64_t rounding = 0;
        for (gfe_u128 rest = largest >> 53; rest; rest >>= 1)
            rounding = rounding ? 2 * rounding : 1;
        error += rounding;
        if (error >= 0x8000)
            break;
    }
    return depth - depth % 2;
}

static void choose_mixed(gfe_method *method) {
    method->unit_log = log2_of(LANES32);
    method->word = 8;
    method->fuse_log = 1;
    method->limbs = PAIR_BYTES / VECTOR;
    method->short_depth = short_depth(method->field.p);
    method->depth = gfe_max(128 / method->short_depth, 1) * method->short_depth;
    method->pack_lanes = pack_mixed_lanes;
    method->pack_along = pack_mixed_along;
    method->pack_across = pack_mixed_across;
    method->multiply_along = mixed_along;
    method->multiply_across = mixed_across;
}

#endif
