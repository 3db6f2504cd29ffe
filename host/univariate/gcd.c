/* The half-gcd. The quotients of Euclid's algorithm whose degrees add up to at most k depend on the
 * top 2k + 1 coefficients alone (von zur Gathen and Gerhard, Modern Computer Algebra, ch. 11).
 *
 * `pair` is two successive remainders; `steps`, a 2 x 2 matrix, takes an earlier pair to it. */
#include "host/univariate/ntt.h"

static size_t plain_degrees(const gfe_uring *ring) {
    return ring->field.degree == 1 && ring->field.p < GFE_NTT_MODULUS_LIMIT ? 96 : 24;
}

static gfe_status set_identity(gfe_uring *ring, gfe_upoly *steps) {
    for (size_t i = 0; steps && i < 4; i++) {
        steps[i].length = 0;
        GFE_CHECK(gfe_upoly_add_term(ring, &steps[i], i == 0 || i == 3, 0));
    }
    return GFE_OK;
}

/* f -= quotient g */
static gfe_status subtract(gfe_uring *ring, gfe_upoly *f, gfe_upoly quotient, gfe_upoly g) {
    if (quotient.length <= 4) {
        for (size_t i = quotient.length; i-- > 0;)
            GFE_CHECK(gfe_upoly_add(ring, f, gfe_neg(&ring->field, quotient.c[i]), i, g));
        return GFE_OK;
    }
    gfe_upoly product = {0};
    gfe_status status = gfe_upoly_mul(ring, &product, quotient, g);
    if (status == GFE_OK)
        status = gfe_upoly_add(ring, f, ring->field.p - 1, 0, product);
    gfe_upoly_clear(&product);
    return status;
}

static gfe_status step(gfe_uring *ring, gfe_upoly *steps, gfe_upoly *pair, gfe_upoly *quotient) {
    GFE_CHECK(gfe_upoly_divide(ring, steps ? quotient : NULL, &pair[0], pair[1]));
    gfe_upoly_swap(&pair[0], &pair[1]);
    for (size_t j = 0; steps && j < 2; j++) {
        GFE_CHECK(subtract(ring, &steps[j], *quotient, steps[2 + j]));
        gfe_upoly_swap(&steps[j], &steps[2 + j]);
    }
    return GFE_OK;
}

static gfe_status advance(gfe_uring *ring, gfe_upoly *steps, gfe_upoly *pair, size_t least);

/* The terms below this degree do not bear on the quotients down to `least`; 0 if they are few. */
static size_t cut_of(const gfe_upoly *pair, size_t least) {
    return pair[1].length > least && 2 * least > pair[0].length + 7
               ? 2 * least - (pair[0].length - 1)
               : 0;
}

/* Advances the terms above the cut, and then brings the lower ones along. The `earlier` steps,
 * unless NULL, go into the same product, and are part of `steps` afterwards. */
static gfe_status advance_top(gfe_uring *ring, gfe_upoly *steps, gfe_upoly *pair, size_t least,
                              const gfe_upoly *earlier) {
    gfe_status status = GFE_OK;
    const size_t cut = cut_of(pair, least);
    const size_t cols = earlier ? 3 : 1;
    gfe_upoly own[4] = {{0}};
    gfe_upoly top[2] = {{0}};
    gfe_upoly low[6] = {{0}};
    gfe_upoly moved[6] = {{0}};
    for (size_t i = 0; i < 2; i++) {
        GFE_TRY(gfe_upoly_copy(ring, &top[i], gfe_upoly_part(pair[i], cut, SIZE_MAX)));
        low[i * cols] = gfe_upoly_part(pair[i], 0, cut);
        for (size_t j = 1; j < cols; j++)
            low[i * cols + j] = earlier[2 * i + j - 1];
    }
    GFE_TRY(advance(ring, own, top, least - cut));
    GFE_TRY(gfe_upoly_mul_matrices(ring, moved, own, low, 2, 2, cols));
    for (size_t i = 0; i < 2; i++) {
        GFE_TRY(gfe_upoly_copy(ring, &pair[i], moved[i * cols]));
        GFE_TRY(gfe_upoly_add(ring, &pair[i], 1, cut, top[i]));
        for (size_t j = 0; steps && j < 2; j++)
            gfe_upoly_swap(&steps[2 * i + j], earlier ? &moved[i * cols + j + 1] : &own[2 * i + j]);
    }
done:
    gfe_upolys_clear(own, 4);
    gfe_upolys_clear(top, 2);
    gfe_upolys_clear(moved, 6);
    return status;
}

static gfe_status advance_twice(gfe_uring *ring, gfe_upoly *steps, gfe_upoly *pair, size_t least) {
    gfe_status status = GFE_OK;
    gfe_upoly first[4] = {{0}};
    gfe_upoly second[4] = {{0}};
    gfe_upoly quotient = {0};
    GFE_TRY(advance(ring, steps ? first : NULL, pair, (pair[0].length - 1 + least) / 2));
    if (pair[1].length > least)
        GFE_TRY(step(ring, steps ? first : NULL, pair, &quotient));
    if (steps && cut_of(pair, least)) {
        status = advance_top(ring, steps, pair, least, first);
        goto done;
    }
    GFE_TRY(advance(ring, steps ? second : NULL, pair, least));
    if (steps)
        GFE_TRY(gfe_upoly_mul_matrices(ring, steps, second, first, 2, 2, 2));
done:
    gfe_upolys_clear(first, 4);
    gfe_upolys_clear(second, 4);
    gfe_upoly_clear(&quotient);
    return status;
}

/* Divides while the divisor's degree is at least `least`. `steps` is an output, or NULL. The first
 * of the pair is no shorter than the second. */
static gfe_status advance(gfe_uring *ring, gfe_upoly *steps, gfe_upoly *pair, size_t least) {
    if (pair[1].length <= least)
        return set_identity(ring, steps);
    const size_t degree = pair[0].length - 1;
    if (cut_of(pair, least))
        return advance_top(ring, steps, pair, least, NULL);
    if (degree - least > plain_degrees(ring))
        return advance_twice(ring, steps, pair, least);
    gfe_upoly quotient = {0};
    gfe_status status = set_identity(ring, steps);
    while (status == GFE_OK && pair[1].length > least)
        status = step(ring, steps, pair, &quotient);
    gfe_upoly_clear(&quotient);
    return status;
}

/* The pair becomes the monic gcd and 0. */
static gfe_status finish(gfe_uring *ring, gfe_upoly *steps, gfe_upoly *pair) {
    const bool swapped = pair[0].length < pair[1].length;
    if (swapped)
        gfe_upoly_swap(&pair[0], &pair[1]);
    GFE_CHECK(advance(ring, steps, pair, 0));
    const uint64_t inverse =
        pair[0].length ? gfe_inv(&ring->field, pair[0].c[pair[0].length - 1]) : 1;
    gfe_upoly_scale(ring, &pair[0], inverse);
    for (size_t i = 0; steps && i < 2; i++)
        gfe_upoly_scale(ring, &steps[i], inverse);
    for (size_t i = 0; steps && swapped && i < 2; i++)
        gfe_upoly_swap(&steps[2 * i], &steps[2 * i + 1]);
    return GFE_OK;
}

/* Each is y^shift F(y^step). The gcd alone needs no common shift; cofactors do. */
static size_t common_step(size_t *shifts, gfe_upoly f, gfe_upoly g, bool with_cofactors) {
    if (!f.length || !g.length)
        return 1;
    shifts[0] = gfe_upoly_valuation(f);
    shifts[1] = gfe_upoly_valuation(g);
    size_t gap = 0;
    if (with_cofactors) {
        gap = gfe_max(shifts[0], shifts[1]) - gfe_min(shifts[0], shifts[1]);
        shifts[0] = shifts[1] = gfe_min(shifts[0], shifts[1]);
    }
    return gfe_max(1, gfe_upoly_step(g, gfe_upoly_step(f, gap)));
}

gfe_status gfe_upoly_gcd(gfe_uring *ring, gfe_upoly *gcd, gfe_upoly *cofactors, gfe_upoly f,
                         gfe_upoly g) {
    gfe_status status = GFE_OK;
    gfe_upoly pair[2] = {{0}};
    size_t shifts[2] = {0, 0};
    const size_t spacing = common_step(shifts, f, g, cofactors != NULL);
    GFE_TRY(gfe_upoly_deflate(ring, &pair[0], f, shifts[0], spacing));
    GFE_TRY(gfe_upoly_deflate(ring, &pair[1], g, shifts[1], spacing));
    GFE_TRY(finish(ring, cofactors, pair));
    GFE_TRY(gfe_upoly_inflate(ring, &pair[0], gfe_min(shifts[0], shifts[1]), spacing));
    for (size_t i = 0; cofactors && i < 4; i++)
        GFE_TRY(gfe_upoly_inflate(ring, &cofactors[i], 0, spacing));
    gfe_upoly_swap(gcd, &pair[0]);
done:
    gfe_upolys_clear(pair, 2);
    return status;
}
