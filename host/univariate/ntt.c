/* Products over the integers, from transforms modulo up to four primes and Garner's algorithm. */
#include "host/univariate/ntt.h"

#include <string.h>

#include "host/memory.h"

/* Primes between 0.999 * 2^50 and 2^50, each with a root of unity of order 2^32. */
static const struct {
    uint64_t p, root;
} moduli[GFE_NTT_PRIMES] = {{UINT64_C(0x3fff300000001), UINT64_C(786008014450235)},
                            {UINT64_C(0x3ffed00000001), UINT64_C(147641925747491)},
                            {UINT64_C(0x3ffeb00000001), UINT64_C(981578757977294)},
                            {UINT64_C(0x3ffc100000001), UINT64_C(471535527357524)}};

#define LONGEST (UINT64_C(1) << 32)

extern const gfe_ntt_kernels gfe_ntt_portable, gfe_ntt_avx2, gfe_ntt_avx512;

const gfe_ntt_kernels *gfe_ntt_tier(size_t index) {
#ifdef GFE_X86_TIERS
    if (index == 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &gfe_ntt_avx2;
    if (index == 2 && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return &gfe_ntt_avx512;
#endif
    return index == 0 ? &gfe_ntt_portable : NULL;
}

/* Elements are at most p / 2 in magnitude, and the sum must stay clear of half the primes'
 * product. Four primes serve 2^74 terms. */
size_t gfe_ntt_primes_needed(uint64_t p, size_t terms) {
    const uint64_t half = p / 2;
    double span = 2.02 * (double)terms * (double)half * (double)half;
    size_t count = 1;
    for (; span >= 0x1p50; count++)
        span /= 0x1p50;
    return count;
}

static double balanced(uint64_t x, uint64_t p) {
    return x > p / 2 ? -(double)(p - x) : (double)x;
}

static void start_prime(gfe_ntt_prime *prime, size_t index) {
    const gfe_field field = gfe_prime_field(moduli[index].p);
    prime->p = (double)field.p;
    prime->reciprocal = 1 / prime->p;
    uint64_t product = 1;
    for (size_t j = index; j-- > 0;) {
        product = gfe_mul(&field, product, moduli[j].p % field.p);
        prime->garner[j] = balanced(gfe_inv(&field, product), field.p);
    }
    prime->roots[0] = prime->inverse_roots[0] = 1;
    prime->root_count = 1;
}

/* roots[n + j] = roots[j] * (a root of order 4 n), for a power of two n > j. */
static gfe_status prepare_roots(gfe_uring *ring, size_t index, size_t count) {
    gfe_ntt_prime *prime = &ring->primes[index];
    if (prime->root_count >= count)
        return GFE_OK;
    GFE_CHECK(GFE_RESERVE(ring->ctx, prime->roots, count));
    GFE_CHECK(GFE_RESERVE(ring->ctx, prime->inverse_roots, count));
    if (!prime->root_count)
        start_prime(prime, index);
    const gfe_field field = gfe_prime_field(moduli[index].p);
    while (prime->root_count < count) {
        const size_t n = (size_t)1 << (63 - __builtin_clzll(prime->root_count));
        const size_t first = prime->root_count;
        const size_t more = gfe_min(2 * n, count) - first;
        const uint64_t root = gfe_pow(&field, moduli[index].root, LONGEST / 4 / n);
        const uint64_t factors[] = {root, gfe_inv(&field, root)};
        double *const tables[] = {prime->roots + first, prime->inverse_roots + first};
        for (size_t t = 0; t < 2; t++) {
            memset(tables[t], 0, more * sizeof(double));
            ring->kernels->blend(prime, tables[t], 0, balanced(factors[t], field.p), tables[t] - n,
                                 more);
        }
        prime->root_count += more;
    }
    return GFE_OK;
}

/* Transforms lie `count` apart and are made in order, so each has the next ones as work space. */
typedef struct plan {
    size_t size, count, primes;
    double *operands; /* all of a, and one column of b */
    double *results;  /* by prime, column and row */
} plan;

static void transform(const gfe_uring *ring, const gfe_ntt_prime *prime, const plan *shape,
                      double *x, gfe_upoly f) {
    const size_t length = gfe_min(f.length, shape->count); /* a longer one meets only zeros */
    if (!length)
        return;
    ring->kernels->load(prime, x, f.c, length, ring->field.p);
    ring->kernels->forward(prime, x, shape->size, shape->count, length);
}

static gfe_status multiply_modulo(gfe_uring *ring, const gfe_ntt_product *job, const plan *shape,
                                  size_t index) {
    const gfe_ntt_prime *prime = &ring->primes[index];
    const size_t count = shape->count;
    const size_t entries = job->rows * job->inner;
    const bool is_square =
        entries * job->cols == 1 && job->a->c == job->b->c && job->a->length == job->b->length;
    double *column = shape->operands + (is_square ? 0 : entries * count);
    double *result = shape->results + index * job->rows * job->cols * count;
    for (size_t e = 0; e < entries; e++)
        transform(ring, prime, shape, shape->operands + e * count, job->a[e]);
    for (size_t j = 0; j < job->cols; j++) {
        for (size_t k = 0; k < job->inner && !is_square; k++)
            transform(ring, prime, shape, column + k * count, job->b[k * job->cols + j]);
        for (size_t i = 0; i < job->rows; i++, result += count) {
            GFE_CHECK(gfe_poll(ring->ctx));
            memset(result, 0, count * sizeof *result);
            for (size_t k = 0; k < job->inner; k++)
                if (job->a[i * job->inner + k].length && job->b[k * job->cols + j].length)
                    ring->kernels->multiply(prime, result,
                                            shape->operands + (i * job->inner + k) * count,
                                            column + k * count, count);
            ring->kernels->inverse(prime, result, shape->size, count);
        }
    }
    return GFE_OK;
}

static void add_digits(const gfe_uring *ring, gfe_upoly *f, uint64_t place, const double *x) {
    const uint64_t p = ring->field.p;
    if (p < GFE_NTT_MODULUS_LIMIT) {
        ring->kernels->add_digits(f->c, place, x, f->length, p);
        return;
    }
    for (size_t i = 0; i < f->length; i++)
        f->c[i] = (uint64_t)((f->c[i] + (gfe_u128)place * (p + (uint64_t)(int64_t)x[i])) % p);
}

/* Turns residues that lie `gap` apart into balanced digits in the primes' mixed radix. */
static void combine(const gfe_uring *ring, gfe_upoly *f, const plan *shape, double *x, size_t gap) {
    uint64_t place = 1;
    for (size_t i = 0; i < shape->primes; i++) {
        const gfe_ntt_prime *prime = &ring->primes[i];
        const uint64_t p = moduli[i].p;
        double *digits = x + i * gap;
        double scale = balanced(p - (p - 1) / shape->size, p);
        if (i == 0)
            ring->kernels->blend(prime, digits, scale, 0, digits, f->length);
        else
            ring->kernels->blend(prime, &scale, prime->garner[0], 0, &scale, 1);
        for (size_t j = 0; j < i; j++)
            ring->kernels->blend(prime, digits, j ? 1 : scale, -prime->garner[j], x + j * gap,
                                 f->length);
        add_digits(ring, f, place, digits);
        place = gfe_mul(&ring->field, place, p % ring->field.p);
    }
    gfe_upoly_trim(f);
}

gfe_status gfe_ntt_multiply(gfe_uring *ring, gfe_upoly *out, const gfe_ntt_product *product) {
    if (product->length > LONGEST)
        return GFE_FAIL(ring->ctx, GFE_ERROR_LIMIT, "a product's degree is past the limit of 2^32");
    plan shape = {.size = GFE_NTT_LEAF,
                  .count = gfe_round_up(product->length, GFE_NTT_LEAF),
                  .primes = gfe_ntt_primes_needed(ring->field.p, product->terms)};
    while (shape.size < shape.count)
        shape.size *= 2;
    const size_t outputs = product->rows * product->cols;
    const size_t operands = (product->rows + 1) * product->inner * shape.count;
    const size_t results = outputs * shape.primes * shape.count;
    const size_t slack = shape.size - shape.count;
    GFE_CHECK(GFE_RESERVE(ring->ctx, ring->work, results + operands + 2 * slack));
    shape.results = ring->work;
    shape.operands = ring->work + results + slack;
    for (size_t i = 0; i < shape.primes; i++) {
        GFE_CHECK(prepare_roots(ring, i, shape.count / 2));
        GFE_CHECK(multiply_modulo(ring, product, &shape, i));
    }
    for (size_t e = 0; e < outputs; e++) {
        gfe_upoly *f = &out[e % product->rows * product->cols + e / product->rows];
        f->length = 0;
        GFE_CHECK(gfe_poll(ring->ctx));
        GFE_CHECK(gfe_upoly_pad(ring, f, product->length));
        combine(ring, f, &shape, shape.results + e * shape.count, outputs * shape.count);
    }
    return GFE_OK;
}
