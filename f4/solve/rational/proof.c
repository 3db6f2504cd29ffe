/* The representation is substituted into each generator, exactly.
 *
 * With the denominators cleared, a generator becomes a polynomial H in T, which f must divide. All
 * of it is done on integers, at T = 2^k. If H(2^k) = f(2^k) q(2^k), where q has the digits of the
 * quotient, and the coefficients of both H and f q are below 2^(k - 1), then H = f q. By Mignotte's
 * bound a true quotient meets that once 2^(k - 2) exceeds 2^deg(H) times the 1-norm of H. */
#include <math.h>
#include <stdlib.h>

#include "f4/solve/rational/representation.h"
#include "host/memory.h"

/* Factors in all terms, times the limbs of H(2^k): some hundredths of a second. */
#define AFFORDABLE 0x1p19

typedef struct substitution {
    gfe_context *ctx;
    const gfe_representation *found;
    const gfe_ideal *ideal;
    size_t limbs;        /* k, in limbs */
    gfe_integers values; /* of the numerators, the denominator and f */
    mpz_t multiple;      /* of the current generator's denominators */
    mpz_t sum, term, power;
} substitution;

/* A variable that is t itself needs no denominator. */
static bool is_t(const substitution *s, size_t variable) {
    return s->found->is_variable && variable + 1 == s->found->variables;
}

/* In the variables that are fractions, or else in t. */
static uint64_t term_degree(const substitution *s, size_t term, bool in_t) {
    size_t count = 0;
    uint64_t degree = 0;
    const gfe_power *powers = gfe_ideal_powers(s->ideal, &count, s->ideal->monomials[term]);
    for (size_t i = 0; i < count; i++)
        degree += is_t(s, powers[i].variable) == in_t ? powers[i].exponent : 0;
    return degree;
}

static uint64_t generator_degree(const substitution *s, size_t generator, bool in_t) {
    const size_t *bounds = s->ideal->term_offsets + generator;
    uint64_t degree = 0;
    for (size_t t = bounds[0]; t < bounds[1]; t++)
        degree = gfe_max(degree, term_degree(s, t, in_t));
    return degree;
}

static gfe_status find_multiple(substitution *s, size_t generator) {
    mpz_set_ui(s->multiple, 1);
    return gfe_widen_by_denominators(s->ctx, s->multiple, &s->ideal->rationals,
                                     s->ideal->coefficients + s->ideal->term_offsets[generator],
                                     gfe_ideal_terms(s->ideal, generator));
}

/* Chooses k, and gives the limbs of the longest H(2^k) and the number of products. */
static gfe_status measure(substitution *s, double *limbs, double *products) {
    const gfe_representation *found = s->found;
    const double points = (double)found->denominator.length;
    size_t height = gfe_integers_bits(&found->denominator);
    for (size_t v = 0; v < found->variables; v++)
        height = gfe_max(height, gfe_integers_bits(&found->numerators[v]));
    const double norm = (double)height + log2(points) + 1;
    double bits = norm + 2;
    double length = points + 1;
    *products = 0;
    for (size_t i = 0; i < s->ideal->size; i++) {
        const double terms = (double)gfe_ideal_terms(s->ideal, i);
        const double degree = (double)generator_degree(s, i, false);
        const double in_t = degree * points + (double)generator_degree(s, i, true);
        long largest = 0;
        GFE_CHECK(find_multiple(s, i));
        for (size_t t = s->ideal->term_offsets[i]; t < s->ideal->term_offsets[i + 1]; t++) {
            gfe_scale_rational(s->term, &s->ideal->rationals, s->ideal->coefficients[t],
                               s->multiple);
            largest = gfe_bit_length(s->term) > largest ? gfe_bit_length(s->term) : largest;
        }
        bits = fmax(bits, (double)largest + log2(terms + 1) + degree * norm + in_t + 4);
        length = fmax(length, in_t + 1);
        *products += terms * fmax(degree, 1);
    }
    s->limbs = (size_t)fmin(ceil(bits / GMP_NUMB_BITS), GFE_MAX_LIMBS);
    *limbs = (double)s->limbs * length;
    return GFE_OK;
}

/* The value at 2^k of some coefficients, by halves. */
static void pack(const substitution *s, mpz_t value, const mpz_t *c, size_t count) {
    if (count == 1) {
        mpz_set(value, c[0]);
        return;
    }
    mpz_t low;
    mpz_init(low);
    pack(s, low, c, count / 2);
    pack(s, value, c + count / 2, count - count / 2);
    mpz_mul_2exp(value, value, count / 2 * s->limbs * GMP_NUMB_BITS);
    mpz_add(value, value, low);
    mpz_clear(low);
}

static gfe_status add_term(substitution *s, size_t term) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(s->ideal, &count, s->ideal->monomials[term]);
    gfe_scale_rational(s->term, &s->ideal->rationals, s->ideal->coefficients[term], s->multiple);
    for (size_t i = 0; i < count; i++) {
        GFE_CHECK(gfe_poll(s->ctx));
        if (is_t(s, powers[i].variable))
            continue;
        mpz_pow_ui(s->power, s->values.c[powers[i].variable], powers[i].exponent);
        mpz_mul(s->term, s->term, s->power);
    }
    mpz_mul_2exp(s->term, s->term, term_degree(s, term, true) * s->limbs * GMP_NUMB_BITS);
    mpz_add(s->sum, s->sum, s->term);
    return gfe_poll(s->ctx);
}

/* H(2^k), by Horner's rule in the denominator. */
static gfe_status substitute(substitution *s, size_t generator) {
    const size_t *bounds = s->ideal->term_offsets + generator;
    const uint64_t most = generator_degree(s, generator, false);
    GFE_CHECK(find_multiple(s, generator));
    mpz_set_ui(s->sum, 0);
    for (uint64_t degree = 0; degree <= most; degree++) {
        GFE_CHECK(gfe_poll(s->ctx));
        mpz_mul(s->sum, s->sum, s->values.c[s->found->variables]);
        for (size_t t = bounds[0]; t < bounds[1]; t++)
            if (term_degree(s, t, false) == degree)
                GFE_CHECK(add_term(s, t));
    }
    return GFE_OK;
}

/* Whether f divides the H whose value is the sum. The digits of the quotient are signed. */
static bool is_multiple(substitution *s) {
    const gfe_zpoly *f = &s->found->f;
    const size_t bits = s->limbs * GMP_NUMB_BITS;
    mpz_tdiv_qr(s->sum, s->term, s->sum, s->values.c[s->found->variables + 1]);
    bool holds = mpz_sgn(s->term) == 0;
    bool borrowed = false;
    mpz_set_ui(s->power, 0);
    for (size_t i = 0; i < f->length; i++)
        (mpz_sgn(f->c[i]) < 0 ? mpz_sub : mpz_add)(s->power, s->power, f->c[i]);
    const size_t norm = mpz_sizeinbase(s->power, 2);
    mpz_set_ui(s->power, 0);
    mpz_setbit(s->power, bits);
    for (size_t at = 0; holds && at < mpz_size(s->sum); at += s->limbs) {
        mpz_t digit;
        mpz_roinit_n(digit, mpz_limbs_read(s->sum) + at,
                     (mp_size_t)gfe_min(s->limbs, mpz_size(s->sum) - at));
        mpz_add_ui(s->term, digit, borrowed);
        borrowed = mpz_sizeinbase(s->term, 2) >= bits;
        if (borrowed)
            mpz_sub(s->term, s->term, s->power);
        holds = mpz_sizeinbase(s->term, 2) + norm < bits;
    }
    return holds;
}

/* That the form takes the value T at the point of T, so that the points are distinct: its numerator
 * is T f' - deg(f) f, in which the coefficient of T^i is (i - deg(f)) f_i. */
static bool form_is_t(substitution *s) {
    const gfe_representation *found = s->found;
    const size_t points = found->denominator.length;
    bool holds = true;
    mpz_divexact(s->multiple, found->denominator.c[points - 1], found->f.c[points]);
    mpz_divexact_ui(s->multiple, s->multiple, points);
    for (size_t i = 0; holds && i < points; i++) {
        mpz_mul(s->sum, found->f.c[i], s->multiple);
        mpz_mul_ui(s->sum, s->sum, points - i);
        for (size_t v = 0; v < found->variables; v++) {
            mpz_mul_si(s->term, found->numerators[v].c[i], found->form[v]);
            mpz_add(s->sum, s->sum, s->term);
        }
        holds = mpz_sgn(s->sum) == 0;
    }
    return holds;
}

static gfe_status prove(substitution *s, bool *proved) {
    const gfe_representation *found = s->found;
    const size_t variables = found->variables;
    double limbs = 0;
    double products = 0;
    if (!form_is_t(s))
        return GFE_FAIL(s->ctx, GFE_ERROR_DEVICE,
                        "the solutions failed their check: they are not distinct");
    GFE_CHECK(measure(s, &limbs, &products));
    if (!s->ctx->verify && !s->ctx->exact && limbs * products > AFFORDABLE)
        return GFE_OK;
    if (limbs > GFE_MAX_LIMBS)
        return GFE_FAIL(s->ctx, GFE_ERROR_LIMIT,
                        "substituting the solutions takes numbers of %.3g bits, and the limit is "
                        "2^30: solve without verifying",
                        limbs * GMP_NUMB_BITS);
    GFE_CHECK(gfe_require_limbs(s->ctx, (size_t)limbs));
    GFE_CHECK(gfe_room_for_bits(s->ctx, (double)((variables + 2) * found->f.length) *
                                            (double)(s->limbs * GMP_NUMB_BITS)));
    GFE_CHECK(gfe_integers_init(s->ctx, &s->values, variables + 2));
    for (size_t v = 0; v < variables + 2; v++) {
        const gfe_zpoly *g = v < variables    ? &found->numerators[v]
                             : v == variables ? &found->denominator
                                              : &found->f;
        pack(s, s->values.c[v], g->c, g->length);
    }
    for (size_t i = 0; i < s->ideal->size; i++) {
        GFE_CHECK(substitute(s, i));
        if (!is_multiple(s))
            return GFE_FAIL(s->ctx, GFE_ERROR_DEVICE,
                            "the solutions failed their check: polynomial %zu is not zero there",
                            i + 1);
    }
    *proved = true;
    return GFE_OK;
}

gfe_status gfe_prove_representation(gfe_context *ctx, bool *proved, const gfe_representation *found,
                                    const gfe_ideal *ideal) {
    substitution s = {.ctx = ctx, .found = found, .ideal = ideal};
    *proved = found->f.length == 1;
    if (*proved)
        return GFE_OK;
    mpz_inits(s.multiple, s.sum, s.term, s.power, NULL);
    const gfe_status status = prove(&s, proved);
    gfe_integers_clear(&s.values);
    mpz_clears(s.multiple, s.sum, s.term, s.power, NULL);
    return status;
}

gfe_status gfe_prove_complete(gfe_context *ctx, const gfe_representation *found,
                              const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_ideal *leads = NULL;
    int64_t dimension = 0;
    const char *degree = NULL;
    GFE_TRY(gfe_gb(ctx, &leads, ideal, &(gfe_gb_options){sizeof(gfe_gb_options), .leading = true}));
    GFE_TRY(gfe_basis_dimension(ctx, &dimension, &degree, leads));
    if (dimension > 0 || strtod(degree, NULL) != (double)found->degree)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                         "the solutions failed their check: the ideal has another degree"));
    if (found->f.length <= found->degree)
        gfe_warn(ctx, "some solutions are multiple, so that none is missing is checked at a random "
                      "63-bit prime, not proved");
done:
    gfe_ideal_free(leads);
    return status;
}
