/* What the GPU's kernels receive. The library fills these structs and the plugin reads them, so
 * any change here needs a new GFE_PLUGIN_VERSION. Every pointer is to device memory. */
#ifndef GFE_DEVICE_CUDA_ARGUMENTS_H
#define GFE_DEVICE_CUDA_ARGUMENTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    GFE_GPU_THREADS = 256,  /* in every block */
    GFE_GPU_STRIPES = 1024, /* words over which a sum is spread, so that its atomics do not queue */

    GFE_GPU_TILE_ROWS = 64,
    GFE_GPU_TILE_COLS = 32,
    /* A tile's accumulator sums at most 8 * 8192 products of at most 2^14, which is 2^30. */
    GFE_GPU_TILE_DEPTH = 8192,
    /* A shallower product would leave more than half of each tensor operation empty. */
    GFE_GPU_TENSOR_DEPTH = 8,

    GFE_GPU_MODULI = 19,
    GFE_GPU_PLANE_PADDING = 32,

    GFE_GPU_STRIP = 64,
    GFE_GPU_SPARE_ROWS = 16,
    GFE_GPU_SWAPS = 64,
    GFE_GPU_RANGES = 64
};

typedef struct gfe_gpu_field {
    uint64_t p, q, modulus; /* as in gfe_field */
    uint32_t degree, bits;
    uint64_t reciprocal;      /* floor((2^64 - 1) / p) */
    uint64_t wide_reciprocal; /* floor((2^128 - 1) / (p << shift)) - 2^64 */
    uint32_t shift;           /* the leading zeros of p */
    uint64_t weights[4];      /* 2^(32 i) mod p */
    uint64_t offset; /* -2^31 times the sum of 256^d over the diagonals d of a product of limbs */
} gfe_gpu_field;

/* The first argument of every kernel. */
typedef struct gfe_gpu_frame {
    gfe_gpu_field field;
    uint64_t *ledger; /* GFE_GPU_STRIPES words: see device/gpu/memory.c */
} gfe_gpu_frame;

/* Entry (i, j) is element first + j of the row at words + stride * (index ? index[i] : i). Elements
 * are packed from the low bits of each word. */
typedef struct gfe_gpu_matrix {
    uint64_t *words;
    size_t stride;
    const uint32_t *index;
    uint32_t first, rows, cols;
} gfe_gpu_matrix;

typedef enum gfe_gpu_source {
    GFE_GPU_ZEROS,
    GFE_GPU_RANDOM,
    GFE_GPU_COPY,
    GFE_GPU_GATHER,
    GFE_GPU_TRANSPOSE
} gfe_gpu_source;

typedef struct gfe_gpu_fill {
    gfe_gpu_source source;
    gfe_gpu_matrix dst, src;
    const uint32_t *cols;
    uint64_t seed;
    uint32_t *alarm; /* if given, every bit is set if an entry is not an element of the field */
} gfe_gpu_fill;

/* Sets every bit of the flag if the matrix is not zero. */
typedef struct gfe_gpu_detect {
    gfe_gpu_matrix src;
    uint32_t *flag;
} gfe_gpu_detect;

typedef struct gfe_gpu_swap {
    gfe_gpu_matrix dst;
    uint32_t count;
    uint32_t pairs[GFE_GPU_SWAPS][2];
} gfe_gpu_swap;

typedef struct gfe_gpu_range {
    uint64_t *words;
    size_t count;
} gfe_gpu_range;

/* Subtracts the checksum of the ranges from `sum`, which has GFE_GPU_STRIPES words. */
typedef struct gfe_gpu_audit {
    uint64_t *sum;
    uint32_t count;
    gfe_gpu_range ranges[GFE_GPU_RANGES];
} gfe_gpu_audit;

/* c += a b or c -= a b, where `a` may be stored transposed. */
typedef struct gfe_gpu_product {
    gfe_gpu_matrix c, a, b;
    bool transposed, subtract;
    uint32_t slice; /* the part of the inner dimension that one block or thread takes */
} gfe_gpu_product;

/* One modulus m of a residue system whose product is M. */
typedef struct gfe_gpu_modulus {
    uint32_t m, reciprocal; /* floor(2^32 / m) */
    uint32_t bias;          /* a multiple of m just past 2^30 */
    /* Byte j is 256^j mod m: [0] as it is, [1] divided by M / m. */
    uint64_t powers[2];
    uint64_t weight; /* M / m mod p */
} gfe_gpu_modulus;

/* How an element is cut into signed bytes, one in each plane: its residues if there are moduli,
 * else its digits over F_p in an extension, else its limbs. */
typedef struct gfe_gpu_planes {
    uint32_t inputs, outputs, moduli;
    uint64_t wrap; /* -M mod p */
    gfe_gpu_modulus residues[GFE_GPU_MODULI];
} gfe_gpu_planes;

/* Writes planes of lines x depth bytes, padded with zeros. A line is a row of `src`, or a column.
 */
typedef struct gfe_gpu_split {
    gfe_gpu_planes planes;
    gfe_gpu_matrix src;
    bool by_columns, scaled;
    uint32_t lines, depth;
    uint32_t *dst;
} gfe_gpu_split;

/* Adds or subtracts the elements that planes of rows x cols sums stand for. */
typedef struct gfe_gpu_join {
    gfe_gpu_planes planes;
    gfe_gpu_matrix dst;
    bool subtract;
    uint32_t rows, cols;
    const int32_t *sums;
} gfe_gpu_join;

/* What a search has found so far. */
typedef struct gfe_gpu_found {
    uint64_t det, inverse_det; /* of the pivot block and of its inverse, by different warps */
    uint64_t seal;             /* det plus gfe_gpu_seal of each pivot */
    uint32_t rank;
    uint32_t cols[GFE_GPU_STRIP], rows[GFE_GPU_STRIP];
    /* In the low halves, rows outside the span of the pivots' rows; all ones stands for none. */
    uint64_t wanted[GFE_GPU_STRIP + GFE_GPU_SPARE_ROWS];
} gfe_gpu_found;

typedef struct gfe_gpu_search {
    gfe_gpu_matrix strip, inverse;
    uint32_t round;
    gfe_gpu_found *found;
    uint64_t *echelon; /* GFE_GPU_STRIP rows of as many elements, one in each word */
    uint32_t *alarm;
} gfe_gpu_search;

/* panel[to] -= transpose(tails) panel[from] */
typedef struct gfe_gpu_step {
    gfe_gpu_matrix tails;
    const uint32_t *from, *to;
} gfe_gpu_step;

/* panel[slot] -= the sum of values[e] * panel[sources[e]] over `count` entries from `first`. */
typedef struct gfe_gpu_pull {
    uint32_t slot, first, count;
} gfe_gpu_pull;

/* What one block does to its lanes: `count` pulls from `first`; or, for a count of 0, a tile of the
 * step's targets from `first`. */
typedef struct gfe_gpu_task {
    uint32_t step, first, count;
} gfe_gpu_task;

typedef struct gfe_gpu_sweep {
    gfe_gpu_matrix panel, check; /* the same is done to both */
    const gfe_gpu_step *steps;
    const gfe_gpu_pull *pulls;
    const uint32_t *sources;
    const uint64_t *values;
    const gfe_gpu_task *tasks;
    uint32_t count;
    bool in_turn;  /* the tasks depend on each other, so one block takes them all */
    uint32_t span; /* lanes for each block */
} gfe_gpu_sweep;

#ifdef __CUDACC__
#define GFE_GPU_SHARED_CODE static inline __host__ __device__
#else
#define GFE_GPU_SHARED_CODE static inline
#endif

/* A word's part in a checksum. The factor is odd, so a change to any one word changes the sum. */
GFE_GPU_SHARED_CODE uint64_t gfe_gpu_checksum(const uint64_t *address, uint64_t word) {
    return word * (((uint64_t)(uintptr_t)address >> 2) | 1);
}

GFE_GPU_SHARED_CODE uint64_t gfe_gpu_seal(uint32_t pivot, uint32_t row, uint32_t col) {
    return (((uint64_t)row << 32 | col) + 1) * (2 * (uint64_t)pivot + 1);
}

#endif
