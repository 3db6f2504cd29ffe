/* Products over GF(2) by the method of the four Russians.
 *
 * For 64 rows of b and 1024 columns, sixteen tables hold every sum of four neighbouring rows. They
 * fit the L1 cache, and each four bits of a then cost one look-up. */
#ifndef GFE_DEVICE_CPU_KERNELS_METHODS_RUSSIANS_H
#define GFE_DEVICE_CPU_KERNELS_METHODS_RUSSIANS_H

#include "device/cpu/kernels/blocks.h"

#define ENTRY_BYTES ((size_t)(GFE_VECTOR_BYTES == 16 ? 64 : 128))
#define ENTRY_VECTORS (ENTRY_BYTES / VECTOR)
#define TABLES_BYTES (256 * ENTRY_BYTES)
/* Sums of this many rows of c, and as many words of their rows of a, are kept side by side. */
#define RUSSIAN_ROWS (PACKED_BYTES / 256)
#define RUSSIAN_WORDS ((size_t)8)
#define BIT_PRODUCT_COLS (8 * ENTRY_BYTES)

static size_t bit_workspace(size_t depth) {
    return TABLES_BYTES +
           RUSSIAN_ROWS * (ENTRY_BYTES + 8 * gfe_min(gfe_ceil_div(depth, 64), RUSSIAN_WORDS));
}

/* Rows past the last count as zero, so stray bits of a do no harm. */
INLINE void build_tables(char *tables, gfe_view b, size_t first, size_t vectors) {
    for (size_t k = first; k < first + 64; k += 4, tables += 16 * ENTRY_BYTES) {
        for (size_t v = 0; v < vectors; v++) {
            const size_t at = 8 * VECTOR * v;
            vu64 sums[16] = {{0}};
            UNROLL for (size_t i = 0; i < 4; i++) {
                vu64 row = {0};
                if (k + i < b.rows && at < b.cols) {
                    const char *in = (char *)gfe_view_row(b, k + i) + at / 8;
                    __builtin_prefetch(in + 64 * b.stride, 0, 2);
                    row = load_bits(in, b.cols - at);
                }
                UNROLL for (size_t j = 0; j < (size_t)1 << i; j++) {
                    sums[((size_t)1 << i) + j] = sums[j] ^ row;
                    store(tables + (((size_t)1 << i) + j) * ENTRY_BYTES + v * VECTOR,
                          sums[j] ^ row);
                }
            }
            store(tables + v * VECTOR, sums[0]);
        }
    }
}

INLINE void look_up(char *sums, const char *tables, const uint64_t *words, size_t rows,
                    size_t vectors) {
    for (size_t r = 0; r < rows; r++, sums += vectors * VECTOR) {
        vu64 sum[ENTRY_VECTORS];
        UNROLL for (size_t v = 0; v < vectors; v++) sum[v] = load(sums + v * VECTOR);
        const uint64_t word = words[r];
        _Pragma("GCC unroll 16") for (size_t t = 0; t < 16; t++) {
            /* Bits 4 t to 4 t + 3, times ENTRY_BYTES, by one rotation. */
            const unsigned turn = (4 * (unsigned)t - log2_of(ENTRY_BYTES)) % 64;
            const char *entry = tables + ((word >> turn | word << -turn % 64) & 15 * ENTRY_BYTES);
            __asm__("" : "+r"(entry)); /* or the compiler adds the table's offset at run time */
            UNROLL for (size_t v = 0; v < vectors; v++) {
                sum[v] ^= load(entry + 16 * t * ENTRY_BYTES + v * VECTOR);
            }
        }
        UNROLL for (size_t v = 0; v < vectors; v++) store(sums + v * VECTOR, sum[v]);
    }
}

/* c has at most RUSSIAN_ROWS rows of at most `vectors` vectors. */
INLINE void russian_block(char *workspace, gfe_view c, gfe_view a, gfe_view b, size_t vectors) {
    char *sums = workspace + TABLES_BYTES;
    uint64_t *words = (uint64_t *)(sums + RUSSIAN_ROWS * ENTRY_BYTES);
    const size_t word_count = gfe_ceil_div(a.cols, 64);
    memset(sums, 0, c.rows * vectors * VECTOR);
    for (size_t first = 0; first < word_count; first += RUSSIAN_WORDS) {
        const size_t count = gfe_min(RUSSIAN_WORDS, word_count - first);
        for (size_t r = 0; r < c.rows; r++) {
            const uint64_t *row = (uint64_t *)gfe_view_row(a, r) + first;
            __builtin_prefetch((const char *)row + 16 * a.stride);
            for (size_t w = 0; w < count; w++)
                words[w * c.rows + r] = row[w];
        }
        for (size_t w = 0; w < count; w++) {
            build_tables(workspace, b, 64 * (first + w), vectors);
            look_up(sums, workspace, words + w * c.rows, c.rows, vectors);
        }
    }
    const size_t bytes = gfe_ceil_div(c.cols, 8);
    for (size_t r = 0; r < c.rows; r++, sums += vectors * VECTOR) {
        char *row = gfe_view_row(c, r);
        for (size_t at = 0; at < bytes; at += VECTOR) {
            const size_t count = gfe_min(VECTOR, bytes - at);
            __builtin_prefetch(row + at + 16 * c.stride, 1);
            store_part(row + at, load_part(row + at, count) ^ load(sums + at), count);
        }
    }
}

static void bit_product(const gfe_field *field, void *workspace, gfe_view c, gfe_view a, gfe_view b,
                        const int *stop) {
    const size_t height = gfe_ceil_div(c.rows, gfe_ceil_div(c.rows, RUSSIAN_ROWS));
    for (size_t i = 0; i < c.rows; i += height) {
        const size_t rows = gfe_min(height, c.rows - i);
        for (size_t j = 0; j < c.cols && !stopped(stop); j += 8 * ENTRY_BYTES) {
            const size_t cols = gfe_min(8 * ENTRY_BYTES, c.cols - j);
            const gfe_view block = gfe_view_cols(field, gfe_view_rows(c, i, rows), j, cols);
            const gfe_view right = gfe_view_cols(field, b, j, cols);
            if (cols > 4 * ENTRY_BYTES)
                russian_block(workspace, block, gfe_view_rows(a, i, rows), right, ENTRY_VECTORS);
            else
                russian_block(workspace, block, gfe_view_rows(a, i, rows), right,
                              ENTRY_VECTORS / 2);
        }
    }
}

#endif
