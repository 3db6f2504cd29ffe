/* Truncated transforms (van der Hoeven, 2004) in plain loops, compiled for each instruction set.
 *
 * Node j of size n holds a polynomial modulo y^n - w^2, where w = roots[j]; its children 2j and
 * 2j + 1 hold it modulo y^(n/2) - w and y^(n/2) + w.
 *
 * Bounds, in units of p < 2^50. `reduce` gives at most 1/2. `mul` is exact for |a b| <= 2, and
 * gives at most 1/2 + |a b| / 4. Roots are at most 1/2. So from entries up to B, two forward levels
 * give at most 25/16 + 17 B / 64, which keeps B = 2.2, and they multiply nothing above 3. Two
 * inverse levels keep B = 1, and multiply nothing above 4. */
#include <math.h>
#include <string.h>

#include "host/univariate/ntt.h"

#define INLINE static inline __attribute__((always_inline))
#define VECTORISED _Pragma("omp simd")
#define UNROLLED _Pragma("GCC unroll 8")

/* Adding it rounds a number below 2^51 in magnitude to an integer. */
#define ROUNDER 0x1.8p52

typedef struct modulus {
    double p, reciprocal;
} modulus;

INLINE modulus modulus_of(const gfe_ntt_prime *prime) {
    return (modulus){prime->p, prime->reciprocal};
}

INLINE double reduce(modulus m, double a) {
    return fma(ROUNDER - fma(a, m.reciprocal, ROUNDER), m.p, a);
}

INLINE double mul(modulus m, double a, double b) {
    const double high = a * b;
    return reduce(m, high) + fma(a, b, -high);
}

/* Conversions below 2^52, for which AVX2 has no instruction. */
typedef union word {
    double real;
    uint64_t bits;
} word;

INLINE double to_real(uint64_t a) {
    return (word){.bits = a | (word){.real = 0x1p52}.bits}.real - 0x1p52;
}

INLINE uint64_t to_element(modulus m, double a) {
    const double rest = reduce(m, a);
    return (word){.real = rest + (rest < 0 ? 0x1p52 + m.p : 0x1p52)}.bits ^
           (word) { .real = 0x1p52 }.bits;
}

/* One or two levels on entries that lie `gap` apart. */

INLINE void split2(modulus m, double *x, size_t gap, double w) {
    const double a = reduce(m, x[0]);
    const double b = mul(m, x[gap], w);
    x[0] = a + b;
    x[gap] = a - b;
}

INLINE void join2(modulus m, double *x, size_t gap, double w) {
    const double a = x[0];
    const double b = x[gap];
    x[0] = reduce(m, a + b);
    x[gap] = mul(m, a - b, w);
}

INLINE void split4(modulus m, double *x, size_t gap, double w, double left, double right) {
    const double a = reduce(m, x[0]);
    const double c = mul(m, x[2 * gap], w);
    const double d = mul(m, x[3 * gap], w);
    const double sum = mul(m, x[gap] + d, left);
    const double difference = mul(m, x[gap] - d, right);
    x[0] = a + c + sum;
    x[gap] = a + c - sum;
    x[2 * gap] = a - c + difference;
    x[3 * gap] = a - c - difference;
}

INLINE void join4(modulus m, double *x, size_t gap, double w, double left, double right) {
    const double a = x[0] + x[gap];
    const double b = mul(m, x[0] - x[gap], left);
    const double c = x[2 * gap] + x[3 * gap];
    const double d = mul(m, x[2 * gap] - x[3 * gap], right);
    x[0] = reduce(m, a + c);
    x[gap] = reduce(m, b + d);
    x[2 * gap] = mul(m, a - c, w);
    x[3 * gap] = mul(m, b - d, w);
}

INLINE void split8(modulus m, double *x, const double *w, size_t j) {
    UNROLLED for (size_t k = 0; k < 4; k++) split2(m, x + 8 * k, 32, w[j]);
    split4(m, x, 8, w[2 * j], w[4 * j], w[4 * j + 1]);
    split4(m, x + 32, 8, w[2 * j + 1], w[4 * j + 2], w[4 * j + 3]);
}

INLINE void join8(modulus m, double *x, const double *w, size_t j) {
    join4(m, x, 8, w[2 * j], w[4 * j], w[4 * j + 1]);
    join4(m, x + 32, 8, w[2 * j + 1], w[4 * j + 2], w[4 * j + 3]);
    UNROLLED for (size_t k = 0; k < 4; k++) join2(m, x + 8 * k, 32, w[j]);
}

/* A leaf is an 8 x 8 square, whose values stay transposed so that every level fills vectors. */
INLINE void transpose(double *restrict out, const double *restrict x) {
    VECTORISED for (size_t i = 0; i < 8; i++) {
        UNROLLED for (size_t k = 0; k < 8; k++) out[8 * k + i] = x[8 * i + k];
    }
}

static void split_leaf(modulus m, double *restrict x, const double *restrict w, size_t j) {
    double square[GFE_NTT_LEAF];
    memcpy(square, x, sizeof square);
    VECTORISED for (size_t i = 0; i < 8; i++) split8(m, square + i, w, j);
    transpose(x, square);
    VECTORISED for (size_t i = 0; i < 8; i++) split8(m, x + i, w, 8 * j + i);
}

static void join_leaf(modulus m, double *restrict x, const double *restrict w, size_t j) {
    double square[GFE_NTT_LEAF];
    memcpy(square, x, sizeof square);
    VECTORISED for (size_t i = 0; i < 8; i++) join8(m, square + i, w, 8 * j + i);
    transpose(x, square);
    VECTORISED for (size_t i = 0; i < 8; i++) join8(m, x + i, w, j);
}

static void split(modulus m, double *x, const double *w, size_t j, size_t size, size_t count) {
    if (size == GFE_NTT_LEAF) {
        split_leaf(m, x, w, j);
        return;
    }
    const size_t ways = size == 2 * GFE_NTT_LEAF ? 2 : 4;
    const size_t gap = size / ways;
    const double root = w[j];
    const double left = w[2 * j];
    const double right = w[2 * j + 1];
    if (ways == 2) {
        VECTORISED for (size_t i = 0; i < gap; i++) split2(m, x + i, gap, root);
    } else {
        VECTORISED for (size_t i = 0; i < gap; i++) split4(m, x + i, gap, root, left, right);
    }
    for (size_t k = 0; k * gap < count; k++)
        split(m, x + k * gap, w, ways * j + k, gap, gfe_min(gap, count - k * gap));
}

static void join_halves(modulus m, double *x, size_t half, double root) {
    VECTORISED for (size_t i = 0; i < half; i++) join2(m, x + i, half, root);
}

static void join(modulus m, double *x, const double *w, size_t j, size_t size) {
    if (size == GFE_NTT_LEAF) {
        join_leaf(m, x, w, j);
        return;
    }
    const size_t ways = size == 2 * GFE_NTT_LEAF ? 2 : 4;
    const size_t gap = size / ways;
    const double root = w[j];
    const double left = w[2 * j];
    const double right = w[2 * j + 1];
    for (size_t k = 0; k < ways; k++)
        join(m, x + k * gap, w, ways * j + k, gap);
    if (ways == 2) {
        join_halves(m, x, gap, root);
    } else {
        VECTORISED for (size_t i = 0; i < gap; i++) join4(m, x + i, gap, root, left, right);
    }
}

/* A polynomial is its own remainder in every node that is long enough. */
static void forward(const gfe_ntt_prime *m, double *x, size_t size, size_t count, size_t length) {
    while (size > GFE_NTT_LEAF && length <= size / 2)
        size /= 2;
    memset(x + length, 0, (size - length) * sizeof *x);
    for (size_t j = gfe_ceil_div(count, size); j-- > 0;) {
        if (j)
            memcpy(x + j * size, x, size * sizeof *x);
        split(modulus_of(m), x + j * size, m->roots, j, size, gfe_min(size, count - j * size));
    }
}

static void blend(const gfe_ntt_prime *prime, double *x, double alpha, double beta, const double *y,
                  size_t count) {
    const modulus m = modulus_of(prime);
    VECTORISED for (size_t i = 0; i < count; i++) {
        x[i] = reduce(m, mul(m, x[i], alpha) + mul(m, y[i], beta));
    }
}

/* From `count` values and then the remaining coefficients, to all the coefficients. */
static void recover(const gfe_ntt_prime *prime, double *x, size_t j, size_t size, size_t count) {
    const modulus m = modulus_of(prime);
    const size_t half = size / 2;
    const double w = prime->roots[j];
    if (count == size) {
        join(m, x, prime->inverse_roots, j, size);
    } else if (count >= half) {
        join(m, x, prime->inverse_roots, 2 * j, half);
        blend(prime, x + count, -w, 1, x + count - half, size - count);
        recover(prime, x + half, 2 * j + 1, half, count - half);
        join_halves(m, x, half, prime->inverse_roots[j]);
    } else if (count) {
        const double halve = (1 - m.p) / 2;
        blend(prime, x + count, halve, reduce(m, mul(m, w, halve)), x + half + count, half - count);
        recover(prime, x, 2 * j, half, count);
        blend(prime, x, 2, -w, x + half, half);
    }
}

static void inverse(const gfe_ntt_prime *m, double *x, size_t size, size_t count) {
    memset(x + count, 0, (size - count) * sizeof *x);
    recover(m, x, 0, size, count);
}

static void multiply(const gfe_ntt_prime *prime, double *x, const double *a, const double *b,
                     size_t count) {
    const modulus m = modulus_of(prime);
    VECTORISED for (size_t i = 0; i < count; i++) {
        x[i] = reduce(m, x[i] + mul(m, reduce(m, a[i]), b[i]));
    }
}

static void load(const gfe_ntt_prime *prime, double *x, const uint64_t *c, size_t count,
                 uint64_t p) {
    const modulus m = modulus_of(prime);
    const double real = (double)p;
    if (p < GFE_NTT_MODULUS_LIMIT) {
        VECTORISED for (size_t i = 0; i < count; i++) {
            x[i] = to_real(c[i]) - (to_real(c[i]) > real / 2 ? real : 0);
        }
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const int64_t balanced = (int64_t)c[i] - (c[i] > p / 2 ? (int64_t)p : 0);
        const int64_t low = balanced & UINT32_MAX;
        x[i] = reduce(m, (double)(balanced - low)) + (double)low;
    }
}

static void add_digits(uint64_t *c, uint64_t factor, const double *x, size_t count, uint64_t p) {
    const modulus m = {(double)p, 1 / (double)p};
    const double w = to_real(factor);
    VECTORISED for (size_t i = 0; i < count; i++) {
        c[i] = to_element(m, to_real(c[i]) + mul(m, reduce(m, x[i]), w));
    }
}

static void add_elements(uint64_t *c, uint64_t factor, const uint64_t *d, size_t count,
                         uint64_t p) {
    const modulus m = {(double)p, 1 / (double)p};
    const double w = to_real(factor);
    VECTORISED for (size_t i = 0; i < count; i++) {
        c[i] = to_element(m, to_real(c[i]) + mul(m, to_real(d[i]), w));
    }
}

const gfe_ntt_kernels GFE_NTT_TIER = {load,  forward,    inverse,     multiply,
                                      blend, add_digits, add_elements};
