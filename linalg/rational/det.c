/* Determinants over Q, by Chinese remaindering up to Hadamard's bound.
 *
 * The denominator of the solution of a random system divides the determinant, and is usually most
 * of it, which leaves little for the primes (Abbott, Bronstein and Mulders, 1999). */
#include "host/memory.h"
#include "linalg/eliminate.h"
#include "linalg/rational/integral.h"

enum {
    /* A wrong value differs from the right one by a number of at most 2^30 bits, so it survives a
     * random prime with probability below 2^-30. Fewer than 2^25 values are tried. */
    CONFIRMATIONS = 3,
    NEAR_BITS = 1000, /* so near to the bound, the proof is worth its primes */
    LEAST_LIFTED = 24 /* rows, below which a system costs more than it saves */
};

typedef struct determinant {
    gfe_context *ctx;
    gfe_matrix *integral;
    mpz_t divisor;
    mpz_t value, modulus; /* of the cofactor; the value is the one of least size */
    size_t primes, unchanged;
} determinant;

static gfe_status find_divisor(determinant *d) {
    gfe_status status = GFE_OK;
    const size_t size = gfe_matrix_rows(d->integral);
    const uint64_t seed = gfe_next_seed(d->ctx);
    gfe_matrix *b = NULL;
    gfe_matrix *x = NULL;
    uint8_t *entries = NULL;
    GFE_TRY(GFE_NEW(d->ctx, entries, size));
    for (size_t i = 0; i < size; i++)
        entries[i] = (uint8_t)gfe_random_word(seed, i);
    GFE_TRY(
        gfe_matrix_from_array(d->ctx, &b, &d->integral->field, size, 1, entries, GFE_UINT8, 1, 1));
    GFE_TRY(gfe_linsolve(d->ctx, &x, d->integral, b));
    GFE_TRY(gfe_widen_by_denominators(d->ctx, d->divisor, &x->rationals, x->sparse.values,
                                      gfe_matrix_nonzeros(x)));
    mpz_set_ui(d->value, 0);
    mpz_set_ui(d->modulus, 1);
done:
    gfe_matrix_free(x);
    gfe_matrix_free(b);
    gfe_free(entries);
    return status;
}

/* Garner's step, which shows at once whether the value changes. */
static gfe_status add_prime(determinant *d) {
    const gfe_field field = gfe_prime_field(gfe_random_prime(d->ctx, GFE_MATRIX_PRIME_BITS));
    const uint64_t divisor = mpz_fdiv_ui(d->divisor, field.p);
    const uint64_t unit = gfe_mul(&field, divisor, mpz_fdiv_ui(d->modulus, field.p));
    gfe_matrix *image = NULL;
    uint64_t det = 0;
    if (!unit)
        return GFE_OK;
    gfe_status status = gfe_integral_image(d->ctx, &image, d->integral, field.p);
    if (status == GFE_OK)
        status = gfe_det(d->ctx, &det, image);
    gfe_matrix_free(image);
    const uint64_t known = gfe_mul(&field, divisor, mpz_fdiv_ui(d->value, field.p));
    const uint64_t digit = gfe_mul(&field, gfe_sub(&field, det, known), gfe_inv(&field, unit));
    if (digit > field.p / 2)
        mpz_submul_ui(d->value, d->modulus, field.p - digit);
    else
        mpz_addmul_ui(d->value, d->modulus, digit);
    mpz_mul_ui(d->modulus, d->modulus, field.p);
    d->unchanged = digit ? 0 : d->unchanged + 1;
    d->primes++;
    return status;
}

/* How far the modulus is from twice the bound on the cofactor. */
static double missing_bits(const determinant *d, double bound) {
    return bound + 3 - (double)(gfe_bit_length(d->divisor) + gfe_bit_length(d->modulus));
}

static gfe_status find_integral_det(determinant *d) {
    const double start = gfe_now();
    const double bound = gfe_minor_bits(d->integral);
    const bool must_prove = d->ctx->exact || d->ctx->verify;
    GFE_CHECK(gfe_require_limbs(d->ctx, (size_t)(bound / GMP_NUMB_BITS) + 2));
    GFE_CHECK(add_prime(d));
    if (mpz_sgn(d->value) && bound > NEAR_BITS / 2.0 && !gfe_stays_sparse(d->integral) &&
        gfe_matrix_rows(d->integral) >= LEAST_LIFTED)
        GFE_CHECK(find_divisor(d));
    while (missing_bits(d, bound) > 0 &&
           (must_prove || d->unchanged < CONFIRMATIONS || missing_bits(d, bound) < NEAR_BITS))
        GFE_CHECK(add_prime(d));
    gfe_report_primes(d->ctx, d->primes, 0, 0, missing_bits(d, bound) <= 0, start);
    return GFE_OK;
}

gfe_status gfe_rational_det(gfe_context *ctx, gfe_rationals *pool, uint64_t *det,
                            const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    *det = 0;
    GFE_CHECK(gfe_require_square(ctx, matrix, "a determinant"));
    if (matrix->omitted_rows || gfe_matrix_nonzeros(matrix) < gfe_matrix_rows(matrix))
        return GFE_OK;
    determinant d = {.ctx = ctx};
    gfe_integers scales = {0};
    mpq_t result;
    mpq_init(result);
    mpz_init(d.value);
    mpz_init_set_ui(d.divisor, 1);
    mpz_init_set_ui(d.modulus, 1);
    GFE_TRY(gfe_make_integral(ctx, &d.integral, &scales, matrix, false));
    GFE_TRY(find_integral_det(&d));
    mpz_mul(mpq_numref(result), d.value, d.divisor);
    for (size_t row = 0; row < scales.length; row++) {
        GFE_TRY(gfe_poll(ctx));
        GFE_TRY(gfe_require_limbs(ctx, mpz_size(mpq_denref(result)) + mpz_size(scales.c[row])));
        mpz_mul(mpq_denref(result), mpq_denref(result), scales.c[row]);
    }
    mpq_canonicalize(result);
    GFE_TRY(gfe_rationals_add(ctx, pool, det, result));
done:
    mpz_clears(d.divisor, d.value, d.modulus, NULL);
    mpq_clear(result);
    gfe_integers_clear(&scales);
    gfe_matrix_free(d.integral);
    return status;
}
