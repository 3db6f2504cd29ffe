/* Primes from 2^24 to 2^31: a rounded sum in doubles, put right by its low 16 bits.
 *
 * Products of centred elements have up to 60 bits, so a sum of them in a double is off, but by less
 * than 2^15 while it is short: 26 products at 31 bits. The same sum mod 2^16 comes from the low
 * halves of the elements, two products to a term, and determines that error. So two products take
 * five terms for a unit of lanes, where exact limbs (real.h) take eight.
 *
 * Two rows are packed together, as five vectors: the even and the odd lanes of the first, those of
 * the second, and the low halves of both. The microkernel finishes its own sums. */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_MIXED_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_MIXED_H

#include "device/cpu/kernels/blocks.h"
#include "device/cpu/kernels/methods/real.h"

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
        real_terms_at(&sums->even[r], &sums->odd[r], even, odd, words + at);
    }
}

INLINE void add_low_halves(mixed_sums *sums, bool along, const char *words, const char *lanes) {
    const vu64 low = load(lanes + 4 * VECTOR);
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        sums->low[r] = words_term_at(sums->low[r], low, words + r * (along ? ALONG_PITCH : 4));
    }
}

/* Takes q p, for the nearest q, from the sums of two rows. What is left of a rounded sum is exact,
 * the product being fused, and at most p / 2 + 2^16 in magnitude; it goes to `even`, as integers.
 */
INLINE void take_quotients(const gfe_method *method, mixed_sums *sums, size_t first) {
    const vu64 minus_p = (vu64)splat32(-(uint32_t)method->field.p & 0xffff);
    vf64 x[4];
    vf64 q[4];
    UNROLL for (size_t i = 0; i < 4; i++) {
        x[i] = (vf64)(i % 2 ? sums->odd : sums->even)[first + i / 2];
        q[i] = mul_add(x[i], splat(method->inverse), splat(ROUNDER));
    }
    UNROLL for (size_t i = 0; i < 4; i++) {
        x[i] = mul_add(q[i] - ROUNDER, splat(method->minus_p), x[i]);
    }
    UNROLL for (size_t i = 0; i < 4; i += 2) {
        const size_t r = first + i / 2;
        sums->low[r] =
            words_term(sums->low[r], (vu64)interleave((vu64)q[i], (vu64)q[i + 1]), minus_p);
        sums->even[r] = (vu64)interleave((vu64)(x[i] + ROUNDER), (vu64)(x[i + 1] + ROUNDER));
    }
}

/* Turns `even` into the residues. The true sum less q p is the number nearest the rounded one that
 * has the right low bits. Each stage goes through all rows, to hide its latency. */
INLINE void reduce_mixed(const gfe_method *method, mixed_sums *sums) {
    UNROLL for (size_t r = 0; r < TILE_ROWS; r += 2) take_quotients(method, sums, r);
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        const vu32 error = (vu32)sums->low[r] - (vu32)sums->even[r];
        sums->even[r] = words_term(sums->even[r], (vu64)error, (vu64)splat32(1));
    }
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        sums->even[r] = (vu64)lift31((vu32)sums->even[r], (uint32_t)method->field.p);
    }
}

/* Subtracts from `count` lanes of some rows, from byte `at` on. */
INLINE void subtract_residues(uint32_t p, const vu64 *residues, char *const *rows, size_t height,
                              size_t at, size_t count) {
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        if (r < height) {
            char *row = rows[r] + at;
            store32(row, lift31(load32(row, count, 4) - (vu32)residues[r], p), count, 4);
        }
    }
}

/* One tile of rows and one unit of lanes, through the whole depth, a short sum at a time. */
INLINE void mixed_kernel(const gfe_method *restrict method, const gfe_tile *restrict tile,
                         bool along, char *const *rows, size_t height, const char *words,
                         size_t unit) {
    const char *lanes = tile->lanes + unit * tile->pitch;
    const uint32_t p = (uint32_t)method->field.p;
    const char *halves = words + (along ? LOW_HALVES : 4 * VECTOR);
    const size_t count = tile->target.cols - unit * LANES32;
    for (size_t left = tile->depth, take = 0; left; left -= take) {
        take = gfe_min(left, method->short_depth);
        mixed_sums sums;
        UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
            sums.even[r] = zero_sum();
            sums.odd[r] = zero_sum();
            sums.low[r] = zero_sum();
        }
        for (size_t pairs = take / 2; pairs; pairs--, lanes += PAIR_BYTES) {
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
        reduce_mixed(method, &sums);
        if (height >= TILE_ROWS && count >= LANES32)
            subtract_residues(p, sums.even, rows, TILE_ROWS, unit * VECTOR, LANES32);
        else
            subtract_residues(p, sums.even, rows, height, unit * VECTOR, gfe_min(count, LANES32));
    }
}

INLINE void multiply_mixed(const gfe_method *restrict method, const gfe_tile *restrict tile,
                           bool along) {
    /* Each tile of rows prefetches the next. */
    char *rows[CHUNK + TILE_ROWS];
    const size_t end = gfe_round_up(tile->count, TILE_ROWS) + TILE_ROWS;
    const size_t known = along ? end : gfe_min(end, tile->known);
    for (size_t r = 0; r < known; r++)
        rows[r] = gfe_view_row(tile->target, along ? r : tile->to[r]);
    for (size_t r = known; r < end; r++)
        rows[r] = tile->target.data;
    for (size_t row = 0; row < tile->count; row += TILE_ROWS) {
        const char *words = tile->coefficients + row / LANES32 * tile->pitch + row % LANES32 * 4;
        size_t done[2] = {SIZE_MAX, 0};
        for (size_t unit = 0; unit < tile->vectors; unit++) {
            UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
                __builtin_prefetch(rows[row + TILE_ROWS + r] + unit * VECTOR, 1);
            }
            prefetch_share(tile, along, row, unit + 1, done);
            mixed_kernel(method, tile, along, rows + row, tile->count - row, words, unit);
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
