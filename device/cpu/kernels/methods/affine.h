/* Products over GF(2) by GFNI, whose affine instruction multiplies eight pairs of 8 by 8 bit
 * matrices. A term is one such block of a, times a vector of blocks of b; so a "row" of the tile is
 * eight rows of c, and eight vectors hold 512 of its columns. */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_AFFINE_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_AFFINE_H

#include "device/cpu/kernels/blocks.h"

#define AFFINE_VECTORS ((size_t)24)
#define BIT_PRODUCT_COLS (64 * AFFINE_VECTORS)
#define AFFINE_ROWS (8 * TILE_ROWS)
#define AFFINE_SUMS (TILE_ROWS * AFFINE_VECTORS * VECTOR)

static size_t bit_workspace(size_t depth) {
    const size_t terms = gfe_min(gfe_ceil_div(depth, 8), TERMS);
    return AFFINE_SUMS + TILE_ROWS * ALONG_PITCH + AFFINE_VECTORS * (terms | 1) * VECTOR;
}

/* In each 64-bit lane, byte j of x[i] changes places with byte i of x[j]. */
INLINE void exchange_bytes(vu64 x[8]) {
    static const uint64_t masks[] = {0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff};
    UNROLL for (size_t level = 0; level < 3; level++) {
        const size_t step = (size_t)1 << level;
        UNROLL for (size_t i = 0; i < 8; i++) {
            if (i & step)
                continue;
            const vu64 change = (x[i] >> 8 * step ^ x[i + step]) & masks[level];
            x[i] ^= change << 8 * step;
            x[i + step] ^= change;
        }
    }
}

/* Rows past the last count as zero, so stray bits of a do no harm. */
static void pack_blocks_of_b(char *lanes, size_t pitch, gfe_view b) {
    /* With the rows in reverse, this leaves column i of a block in its byte 7 - i. */
    const vu64 columns = splat64(0x0102040810204080);
    for (size_t k = 0; k < b.rows; k += 8, lanes += VECTOR) {
        for (size_t at = 0; at < b.cols; at += 8 * VECTOR) {
            vu64 x[8];
            UNROLL for (size_t i = 0; i < 8; i++) {
                x[7 - i] = (vu64){0};
                if (k + i < b.rows) {
                    const char *in = (char *)gfe_view_row(b, k + i) + at / 8;
                    __builtin_prefetch(in + 16 * b.stride);
                    x[7 - i] = load_bits(in, b.cols - at);
                }
            }
            exchange_bytes(x);
            UNROLL for (size_t i = 0; i < 8; i++) {
                store(lanes + (at / 64 + i) * pitch, affine_term((vu64){0}, x[i], columns));
            }
        }
    }
}

static void pack_blocks_of_a(char *words, gfe_view a) {
    const size_t bytes = gfe_ceil_div(a.cols, 8);
    for (size_t row = 0; row < a.rows; row += 8, words += ALONG_PITCH) {
        for (size_t at = 0; at < bytes; at += VECTOR) {
            vu64 x[8];
            UNROLL for (size_t i = 0; i < 8; i++) {
                const char *in = gfe_view_row(a, gfe_min(row + i, a.rows - 1));
                x[i] = load_part(in + at, gfe_min(VECTOR, bytes - at));
            }
            exchange_bytes(x);
            transpose_lanes(x);
            UNROLL for (size_t i = 0; i < 8; i++) store(words + 8 * at + i * VECTOR, x[i]);
        }
    }
}

static void finish_blocks(gfe_view c, const char *sums) {
    const size_t bytes = gfe_ceil_div(c.cols, 8);
    for (size_t row = 0; row < c.rows; row += 8) {
        for (size_t at = 0; at < bytes; at += VECTOR, sums += 8 * VECTOR) {
            const size_t count = gfe_min(VECTOR, bytes - at);
            vu64 x[8];
            UNROLL for (size_t i = 0; i < 8; i++) x[i] = load(sums + i * VECTOR);
            exchange_bytes(x);
            UNROLL for (size_t i = 0; i < 8; i++) {
                char *out = (char *)gfe_view_row(c, row + i) + at;
                if (row + i < c.rows)
                    store_part(out, load_part(out, count) ^ x[i], count);
            }
        }
    }
}

static void prefetch_rows(gfe_view view, size_t first, size_t count) {
    for (size_t row = first; row < gfe_min(first + count, view.rows); row++)
        for (size_t at = 0; at < view.cols; at += 8 * CACHE_LINE)
            __builtin_prefetch((char *)gfe_view_row(view, row) + at / 8, 0, 2);
}

/* c has at most BIT_PRODUCT_COLS columns, and b at most 8 TERMS rows. */
static void affine_block(char *workspace, gfe_view c, gfe_view a, gfe_view b) {
    char *words = workspace + AFFINE_SUMS;
    char *lanes = words + TILE_ROWS * ALONG_PITCH;
    gfe_tile tile = {.lanes = lanes, .coefficients = words, .sums = workspace};
    tile.terms = gfe_ceil_div(b.rows, 8);
    tile.pitch = (tile.terms | 1) * VECTOR;
    tile.vectors = gfe_round_up(c.cols, 8 * VECTOR) / 64;
    pack_blocks_of_b(lanes, tile.pitch, b);
    for (size_t i = 0; i < c.rows; i += AFFINE_ROWS) {
        const size_t rows = gfe_min(AFFINE_ROWS, c.rows - i);
        tile.count = gfe_ceil_div(rows, 8);
        pack_blocks_of_a(words, gfe_view_rows(a, i, rows));
        prefetch_rows(c, i, rows);
        prefetch_rows(a, i + rows, AFFINE_ROWS);
        multiply((kernel_shape){affine_term, 8, 3, true}, 1, &tile);
        finish_blocks(gfe_view_rows(c, i, rows), workspace);
    }
}

static void bit_product(const gfe_field *field, void *workspace, gfe_view c, gfe_view a, gfe_view b,
                        const int *stop) {
    const size_t part = gfe_round_up(gfe_ceil_div(a.cols, gfe_ceil_div(a.cols, 8 * TERMS)), 512);
    for (size_t j = 0; j < c.cols; j += BIT_PRODUCT_COLS) {
        const size_t cols = gfe_min(BIT_PRODUCT_COLS, c.cols - j);
        for (size_t k = 0; k < a.cols && !stopped(stop); k += part) {
            const size_t depth = gfe_min(part, a.cols - k);
            affine_block(workspace, gfe_view_cols(field, c, j, cols),
                         gfe_view_cols(field, a, k, depth),
                         gfe_view_cols(field, gfe_view_rows(b, k, depth), j, cols));
        }
    }
}

#endif
