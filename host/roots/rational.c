/* Loos, "Computing rational zeros of integral polynomials by p-adic expansion" (1983). Modulo a
 * prime that keeps the degree, every rational root is a root. Newton's method lifts each of those
 * until it is a fraction that divides out, or is too long to be one. */
#include "host/field/roots.h"
#include "host/memory.h"
#include "host/rational/crt.h"
#include "host/roots/roots.h"

enum {
    PRIME_BITS = 31,
    MARGIN = 8 /* of a reconstruction; a false one only costs a trial */
};

/* The value and the slope of f at x, modulo m. */
static gfe_status evaluate(gfe_context *ctx, mpz_t value, mpz_t slope, const gfe_zpoly *f,
                           const mpz_t x, const mpz_t m) {
    mpz_set_ui(value, 0);
    mpz_set_ui(slope, 0);
    for (size_t i = f->length; i-- > 0;) {
        mpz_mul(slope, slope, x);
        mpz_add(slope, slope, value);
        mpz_mod(slope, slope, m);
        mpz_mul(value, value, x);
        mpz_add(value, value, f->c[i]);
        mpz_mod(value, value, m);
        GFE_CHECK(gfe_poll(ctx));
    }
    return GFE_OK;
}

/* Divides f by b x - a if that leaves no remainder. By Gauss's lemma the quotient is integral. */
static gfe_status try_root(gfe_context *ctx, bool *is_root, gfe_zpoly *f, const mpq_t root) {
    mpz_srcptr a = mpq_numref(root);
    mpz_srcptr b = mpq_denref(root);
    *is_root = mpz_divisible_p(f->c[0], a) && mpz_divisible_p(f->c[f->length - 1], b);
    if (!*is_root)
        return GFE_OK;
    /* Mignotte: a factor's coefficients are less than 2^length times the largest of f. */
    const size_t most = gfe_integers_bits(f) + f->length;
    gfe_zpoly quotient;
    GFE_CHECK(gfe_room_for_bits(ctx, (double)f->length * (double)most));
    GFE_CHECK(gfe_integers_init(ctx, &quotient, f->length - 1));
    mpz_t rest;
    mpz_init_set(rest, f->c[quotient.length]);
    for (size_t i = quotient.length; *is_root && i-- > 0;) {
        mpz_tdiv_qr(quotient.c[i], rest, rest, b);
        *is_root = !mpz_sgn(rest) && mpz_sizeinbase(quotient.c[i], 2) <= most;
        mpz_mul(rest, quotient.c[i], a);
        mpz_add(rest, rest, f->c[i]);
    }
    *is_root = *is_root && !mpz_sgn(rest);
    gfe_integers_clear(*is_root ? f : &quotient);
    if (*is_root)
        *f = quotient;
    mpz_clear(rest);
    return GFE_OK;
}

typedef enum outcome {
    IRRATIONAL,
    DIVIDED,
    MULTIPLE /* modulo p, so Newton's method does not apply */
} outcome;

/* The leading coefficient times a rational root is an integer, of at most `most` bits by Cauchy's
 * bound. Past that, it is the one candidate; before, a smaller fraction may show. */
static gfe_status lift_root(gfe_context *ctx, outcome *result, mpq_t root, gfe_zpoly *f,
                            uint64_t residue, uint64_t p) {
    gfe_status status = GFE_OK;
    const long most = (long)gfe_integers_bits(f) + 1;
    bool is_root = false;
    mpz_t x;
    mpz_t m;
    mpz_t value;
    mpz_t slope;
    mpz_inits(x, m, value, slope, NULL);
    mpz_set_ui(x, residue);
    mpz_set_ui(m, p);
    *result = MULTIPLE;
    for (bool is_last = false; !is_root && !is_last;) {
        GFE_TRY(gfe_require_limbs(ctx, 4 * mpz_size(m)));
        mpz_mul(m, m, m);
        GFE_TRY(evaluate(ctx, value, slope, f, x, m));
        if (!mpz_invert(slope, slope, m))
            goto done;
        mpz_submul(x, value, slope);
        mpz_mod(x, x, m);
        is_last = gfe_bit_length(m) > most + 2;
        if (is_last) {
            mpz_set(mpq_denref(root), f->c[f->length - 1]);
            mpz_tdiv_q_2exp(slope, m, 1);
            mpz_set(value, slope);
            mpz_addmul(value, x, mpq_denref(root));
            mpz_mod(value, value, m);
            mpz_sub(mpq_numref(root), value, slope);
        } else if (!gfe_reconstruct(mpq_numref(root), mpq_denref(root), x, m, MARGIN)) {
            continue;
        }
        mpq_canonicalize(root);
        GFE_TRY(try_root(ctx, &is_root, f, root));
    }
    *result = is_root ? DIVIDED : IRRATIONAL;
done:
    mpz_clears(x, m, value, slope, NULL);
    return status;
}

gfe_status gfe_remove_rational_roots(gfe_context *ctx, gfe_rationals *pool, uint64_t *roots,
                                     size_t *count, gfe_zpoly *f) {
    gfe_status status = GFE_OK;
    gfe_field field;
    gfe_root_finder finder = {.ctx = ctx, .field = &field};
    uint64_t *image = NULL;
    uint64_t *residues = NULL;
    mpq_t root;
    mpq_init(root);
    *count = 0;
    GFE_TRY(GFE_NEW(ctx, image, f->length));
    GFE_TRY(GFE_NEW(ctx, residues, f->length));
    for (bool is_lucky = false; !is_lucky && f->length > 1;) {
        size_t found = 0;
        field = gfe_prime_field(gfe_random_prime(ctx, PRIME_BITS));
        for (size_t i = 0; i < f->length; i++)
            image[i] = mpz_fdiv_ui(f->c[i], field.p);
        is_lucky = image[f->length - 1] != 0;
        if (is_lucky)
            GFE_TRY(gfe_find_roots(&finder, residues, &found, image, f->length - 1));
        for (size_t i = 0; i < found && is_lucky; i++) {
            outcome result = IRRATIONAL;
            GFE_TRY(lift_root(ctx, &result, root, f, residues[i], field.p));
            is_lucky = result != MULTIPLE;
            if (result == DIVIDED)
                GFE_TRY(gfe_rationals_add(ctx, pool, &roots[(*count)++], root));
        }
    }
done:
    mpq_clear(root);
    gfe_free(residues);
    gfe_free(image);
    gfe_root_finder_clear(&finder);
    return status;
}
