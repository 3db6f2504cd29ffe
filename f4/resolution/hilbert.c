/* The Hilbert series of a homogeneous ideal is that of its leading monomials. */
#include <string.h>

#include "f4/ideals/numerator.h"
#include "f4/resolution/betti/model.h"
#include "host/memory.h"
#include "host/state/checkpoint.h"

enum {
    PARTS = GFE_SERIES_POLYNOMIAL + 1,
    MOST_DIMENSIONS = 1024 /* for the polynomial, whose cost is cubic in them */
};

/* Numbers as text. */
typedef struct numbers {
    size_t count, used;
    size_t *starts;
    char *text;
} numbers;

struct gfe_series {
    int64_t dimension;
    numbers parts[PARTS], degree;
};

static gfe_status append(gfe_context *ctx, numbers *list, const mpq_t x) {
    const size_t room = mpz_sizeinbase(mpq_numref(x), 10) + mpz_sizeinbase(mpq_denref(x), 10) + 3;
    GFE_CHECK(gfe_poll(ctx));
    GFE_CHECK(GFE_RESERVE(ctx, list->starts, list->count + 1));
    GFE_CHECK(GFE_RESERVE(ctx, list->text, list->used + room));
    list->starts[list->count++] = list->used;
    list->used += strlen(mpq_get_str(list->text + list->used, 10, x)) + 1;
    return GFE_OK;
}

/* Each coefficient over the denominator. */
static gfe_status append_all(gfe_context *ctx, numbers *list, const gfe_numerator *n,
                             const mpz_t denominator) {
    gfe_status status = GFE_OK;
    mpq_t x;
    mpq_init(x);
    for (size_t i = 0; i < n->size && status == GFE_OK; i++) {
        mpq_set_num(x, n->coefficients[i]);
        mpq_set_den(x, denominator);
        mpq_canonicalize(x);
        status = append(ctx, list, x);
    }
    mpq_clear(x);
    return status;
}

/* Let the reduced numerator be the sum of c_k (1 - t)^k, and m = dimension - 1. The polynomial is
 * the sum of c_k binomial(d + m - k, m - k), or c_m + (d + 1)/1 (c_(m-1) + (d + 2)/2 (...)).
 * Horner's rule gives m! times that. It spoils the numerator. */
static gfe_status find_polynomial(gfe_context *ctx, gfe_series *series, gfe_numerator *reduced) {
    gfe_status status = GFE_OK;
    const size_t size = (size_t)series->dimension;
    gfe_numerator polynomial = {0};
    mpz_t scale;
    mpz_init_set_ui(scale, 1);
    GFE_TRY(gfe_numerator_init(ctx, &polynomial, size));
    mpz_t *p = polynomial.coefficients;
    mpz_t *h = reduced->coefficients;
    for (size_t k = 0; k < size; k++) {
        GFE_TRY(gfe_poll(ctx));
        if (k)
            mpz_mul_ui(scale, scale, size - k);
        for (size_t i = k; i-- > 0;) {
            mpz_add(p[i + 1], p[i + 1], p[i]);
            mpz_mul_ui(p[i], p[i], size - k);
        }
        /* A step of Taylor's shift leaves the coefficient of (t - 1)^k in h[k]. */
        for (size_t i = reduced->size - 1; i > k; i--)
            mpz_add(h[i - 1], h[i - 1], h[i]);
        if (k < reduced->size)
            (k % 2 ? mpz_submul : mpz_addmul)(p[0], h[k], scale);
    }
    polynomial.size = size;
    GFE_TRY(append_all(ctx, &series->parts[GFE_SERIES_POLYNOMIAL], &polynomial, scale));
done:
    mpz_clear(scale);
    gfe_numerator_clear(&polynomial);
    return status;
}

static gfe_status describe(gfe_context *ctx, gfe_series *series, const gfe_ideal *basis,
                           size_t forms) {
    gfe_status status = GFE_OK;
    gfe_numerator n = {0};
    size_t codimension = 0;
    mpq_t degree;
    mpq_init(degree);
    mpz_srcptr one = mpq_denref(degree);
    GFE_TRY(gfe_numerator_of_basis(ctx, &n, basis));
    GFE_TRY(gfe_numerator_divide(ctx, &codimension, &n, forms));
    GFE_TRY(append_all(ctx, &series->parts[GFE_SERIES_NUMERATOR], &n, one));
    GFE_TRY(gfe_numerator_divide(ctx, &codimension, &n, SIZE_MAX));
    GFE_TRY(append_all(ctx, &series->parts[GFE_SERIES_REDUCED], &n, one));
    series->dimension = n.size ? (int64_t)(basis->variable_count - codimension) : -1;
    for (size_t i = 0; i < n.size; i++)
        mpz_add(mpq_numref(degree), mpq_numref(degree), n.coefficients[i]);
    GFE_TRY(append(ctx, &series->degree, degree));
    /* Each step of the shift adds at most 20 bits to a coefficient. */
    if (series->dimension > 0 && series->dimension <= MOST_DIMENSIONS) {
        if (3 * (size_t)series->dimension * n.size > gfe_memory_left(ctx))
            GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                             "the Hilbert polynomial may not fit in the memory that is left"));
        GFE_TRY(find_polynomial(ctx, series, &n));
    }
done:
    mpq_clear(degree);
    gfe_numerator_clear(&n);
    return status;
}

/* The basis has been verified. The search for its dimension takes no series. */
static gfe_status verify(gfe_context *ctx, const gfe_series *series, gfe_ideal *basis) {
    int64_t dimension = 0;
    const char *degree = NULL;
    GFE_CHECK(gfe_basis_dimension(ctx, &dimension, &degree, basis));
    if (dimension != series->dimension || strcmp(degree, series->degree.text) != 0)
        return GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                        "the Hilbert series failed its check: its dimension or degree is wrong");
    return GFE_OK;
}

gfe_status gfe_hilbert(gfe_context *ctx, gfe_series **series, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_ideal *basis = NULL;
    gfe_betti_request model = {0};
    *series = NULL;
    GFE_CHECK(gfe_checkpoint_claim_ideal(ctx, ideal));
    GFE_TRY(gfe_model_basis(ctx, &basis, &model, ideal, true, "a Hilbert series"));
    GFE_TRY(GFE_NEW_ZEROED(ctx, *series, 1));
    GFE_TRY(describe(ctx, *series, basis, model.forms));
    if (ctx->verify)
        GFE_TRY(verify(ctx, *series, basis));
done:
    if (status != GFE_OK) {
        gfe_series_free(*series);
        *series = NULL;
    }
    gfe_ideal_free(basis);
    return status;
}

void gfe_series_free(gfe_series *series) {
    for (size_t i = 0; series && i <= PARTS; i++) {
        const numbers *list = i < PARTS ? &series->parts[i] : &series->degree;
        gfe_free(list->starts);
        gfe_free(list->text);
    }
    gfe_free(series);
}

int64_t gfe_series_dimension(const gfe_series *series) {
    return series->dimension;
}

const char *gfe_series_degree(const gfe_series *series) {
    return series->degree.text;
}

size_t gfe_series_size(const gfe_series *series, gfe_series_part part) {
    return (unsigned)part < PARTS ? series->parts[part].count : 0;
}

const char *gfe_series_coefficient(const gfe_series *series, gfe_series_part part, size_t power) {
    if (power >= gfe_series_size(series, part))
        return "0";
    return series->parts[part].text + series->parts[part].starts[power];
}
