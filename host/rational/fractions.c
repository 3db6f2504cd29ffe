/* Many fractions over a running common denominator. Once that is known, each numerator is a small
 * residue, and needs neither Euclid's algorithm nor primes for the denominator. */
#include "host/rational/crt.h"

enum {
    MARGIN = 20, /* bits by which a guess must be smaller than chance would make it */
    PROBES = 3,  /* fractions that are tried before all the rest */
    BLOCK = 48   /* fractions that come to lowest terms together */
};

typedef struct guesser {
    gfe_context *ctx;
    gfe_crt *crt;
    const uint64_t *residues;
    size_t stride;
    mpz_t common; /* the denominator, by which the primes are scaled */
    mpz_t next;   /* a denominator that is to replace it */
    mpz_t numerator, value;

    gfe_rationals *pool;
    uint64_t *indices;  /* of the next fraction */
    mpz_t block[BLOCK]; /* numerators over `common` that wait */
    size_t waiting;
    mpz_t least; /* the least common denominator of those in the pool */
    mpz_t shared, rest;
    mpq_t fraction;
} guesser;

/* Takes out of the block and its denominator what all have in common, and leaves that in `rest`. */
static void cancel_common_factor(guesser *g) {
    mpz_set(g->shared, g->common);
    for (size_t j = 0; j < g->waiting && mpz_cmp_ui(g->shared, 1); j++)
        if (!mpz_divisible_p(g->block[j], g->shared))
            mpz_gcd(g->shared, g->shared, g->block[j]);
    mpz_divexact(g->rest, g->common, g->shared);
    for (size_t j = 0; j < g->waiting && mpz_cmp_ui(g->shared, 1); j++)
        mpz_divexact(g->block[j], g->block[j], g->shared);
}

/* What one numerator shares with the denominator, their product does too; and that is seldom more
 * than a few small primes. So one long gcd serves the block. */
static void find_shared_factors(guesser *g) {
    mpz_set_ui(g->shared, 1);
    for (size_t j = 0; j < g->waiting; j++) {
        if (!mpz_sgn(g->block[j]) || mpz_cmpabs(g->block[j], g->rest) == 0)
            continue;
        mpz_mul(g->value, g->shared, g->block[j]);
        mpz_tdiv_r(g->shared, g->value, g->rest);
    }
    mpz_gcd(g->shared, g->shared, g->rest);
}

static gfe_status flush(guesser *g) {
    if (!g->waiting)
        return GFE_OK;
    cancel_common_factor(g);
    find_shared_factors(g);
    GFE_CHECK(gfe_widen_multiple(g->ctx, g->least, g->rest));
    for (size_t j = 0; j < g->waiting; j++) {
        GFE_CHECK(gfe_poll(g->ctx));
        if (!mpz_sgn(g->block[j]) || mpz_cmpabs(g->block[j], g->rest) == 0)
            mpz_set(g->value, g->rest);
        else
            mpz_gcd(g->value, g->block[j], g->shared);
        mpz_divexact(mpq_numref(g->fraction), g->block[j], g->value);
        mpz_divexact(mpq_denref(g->fraction), g->rest, g->value);
        GFE_CHECK(gfe_rationals_add(g->ctx, g->pool, g->indices++, g->fraction));
    }
    g->waiting = 0;
    return GFE_OK;
}

/* Tries the fraction over a multiple of the common denominator, and failing that by itself. */
static gfe_status find_denominator(guesser *g, bool *found, size_t j) {
    mpz_srcptr modulus = gfe_crt_modulus(g->crt);
    const size_t bits = mpz_sizeinbase(modulus, 2);
    const unsigned margin = MARGIN + g->crt->caution + (unsigned)(63 - __builtin_clzll(bits));
    GFE_CHECK(gfe_find_fraction(g->ctx, found, g->numerator, g->next, g->value, modulus, margin));
    if (*found) {
        mpz_mul(g->next, g->next, g->common);
    } else if (mpz_cmp_ui(g->common, 1)) {
        mpz_set_ui(g->next, 1);
        gfe_crt_scale(g->crt, g->next);
        gfe_crt_combine(g->crt, g->value, g->residues + j, g->stride);
        GFE_CHECK(
            gfe_find_fraction(g->ctx, found, g->numerator, g->next, g->value, modulus, margin));
    }
    if (!*found)
        return GFE_OK;
    GFE_CHECK(flush(g));
    mpz_swap(g->common, g->next);
    gfe_crt_scale(g->crt, g->common);
    return gfe_require_limbs(g->ctx, mpz_size(g->common));
}

/* Leaves fraction j as `numerator` over `common`. */
static gfe_status guess(guesser *g, bool *found, size_t j) {
    GFE_CHECK(gfe_poll(g->ctx));
    gfe_crt_combine(g->crt, g->value, g->residues + j, g->stride);
    *found = mpz_sizeinbase(g->value, 2) + MARGIN + g->crt->caution <=
             mpz_sizeinbase(gfe_crt_modulus(g->crt), 2);
    if (!*found)
        return find_denominator(g, found, j);
    mpz_swap(g->numerator, g->value);
    return GFE_OK;
}

static gfe_status guess_all(guesser *g, bool *found, size_t count) {
    *found = true;
    for (size_t i = 0; *found && count > PROBES && i < PROBES; i++)
        GFE_CHECK(guess(g, found, count - 1 - i * count / PROBES));
    for (size_t j = 0; *found && j < count; j++) {
        GFE_CHECK(guess(g, found, j));
        mpz_swap(g->block[g->waiting++], g->numerator);
        if (*found && (g->waiting == BLOCK || j + 1 == count))
            GFE_CHECK(flush(g));
    }
    return GFE_OK;
}

gfe_status gfe_reconstruct_all(gfe_context *ctx, bool *found, gfe_rationals *pool,
                               uint64_t *indices, mpz_ptr denominator, gfe_crt *crt,
                               const uint64_t *residues, size_t stride, size_t count) {
    *found = false;
    GFE_CHECK(gfe_crt_prepare(ctx, crt));
    GFE_CHECK(gfe_require_room(ctx, gfe_min(count, BLOCK), crt->count));
    const size_t mark = pool->count;
    guesser g = {.ctx = ctx, .crt = crt, .residues = residues, .stride = stride, .pool = pool};
    g.indices = indices;
    mpz_inits(g.common, g.next, g.numerator, g.value, g.least, g.shared, g.rest, NULL);
    mpq_init(g.fraction);
    for (size_t j = 0; j < BLOCK; j++)
        mpz_init(g.block[j]);
    mpz_set(g.common, denominator);
    mpz_set_ui(g.least, 1);
    gfe_crt_scale(crt, g.common);

    const gfe_status status = guess_all(&g, found, count);
    *found = *found && status == GFE_OK;
    if (*found)
        mpz_swap(denominator, g.least);
    else
        gfe_rationals_truncate(pool, mark);

    mpz_set_ui(g.common, 1);
    gfe_crt_scale(crt, g.common);
    for (size_t j = 0; j < BLOCK; j++)
        mpz_clear(g.block[j]);
    mpq_clear(g.fraction);
    mpz_clears(g.common, g.next, g.numerator, g.value, g.least, g.shared, g.rest, NULL);
    return status;
}
