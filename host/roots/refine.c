/* Abbott, "Quadratic interval refinement for real roots" (2014). The secant picks one of 2^step
 * parts of the interval. If the sign changes there, the step doubles; if not, the interval is
 * bisected and the step halves. Every sign comes from an enclosure that excludes 0. */
#include "host/roots/roots.h"

typedef struct refinement {
    gfe_context *ctx;
    const gfe_zpoly *f;
    gfe_real_root *root;
    gfe_ball ends[2], tried[2];
    mpz_t x, y;
} refinement;

/* With `accuracy` correct bits, which the next secant needs. */
static gfe_status evaluate(refinement *r, gfe_ball *value, const mpz_t x, long exponent,
                           size_t accuracy) {
    for (;; r->root->guard *= 2) {
        const size_t precision = mpz_sizeinbase(x, 2) + accuracy + r->root->guard;
        GFE_CHECK(gfe_zpoly_enclose(r->ctx, value, r->f, x, exponent, false, precision));
        if (gfe_bit_length(value->middle) > gfe_bit_length(value->radius) + (long)accuracy + 4)
            return GFE_OK;
    }
}

static gfe_status evaluate_ends(refinement *r, gfe_ball *values, const mpz_t low, long exponent,
                                size_t accuracy) {
    mpz_add_ui(r->y, low, 1);
    GFE_CHECK(evaluate(r, &values[0], low, exponent, accuracy));
    return evaluate(r, &values[1], r->y, exponent, accuracy);
}

static void swap_balls(gfe_ball *a, gfe_ball *b) {
    const gfe_ball kept = *a;
    *a = *b;
    *b = kept;
}

/* The lower end of the part that the secant meets: low + a / (a - b), where a b < 0. */
static void follow_secant(refinement *r, size_t step) {
    const gfe_ball *a = &r->ends[0];
    const gfe_ball *b = &r->ends[1];
    const long unit = a->exponent < b->exponent ? a->exponent : b->exponent;
    gfe_shift(r->x, a->middle, a->exponent - unit);
    gfe_shift(r->y, b->middle, b->exponent - unit);
    mpz_sub(r->y, r->x, r->y);
    mpz_mul_2exp(r->x, r->x, step);
    mpz_tdiv_q(r->x, r->x, r->y);
    mpz_mul_2exp(r->y, r->root->low, step);
    mpz_add(r->x, r->x, r->y);
}

static gfe_status bisect(refinement *r) {
    gfe_real_root *root = r->root;
    mpz_mul_2exp(r->x, root->low, 1);
    mpz_add_ui(r->x, r->x, 1);
    GFE_CHECK(evaluate(r, r->tried, r->x, root->exponent - 1, root->step));
    const bool is_below = mpz_sgn(r->tried->middle) != mpz_sgn(r->ends[0].middle);
    swap_balls(&r->ends[is_below], r->tried);
    mpz_sub_ui(root->low, r->x, is_below);
    root->exponent--;
    return GFE_OK;
}

static gfe_status narrow(refinement *r, size_t missing) {
    gfe_real_root *root = r->root;
    const size_t step = gfe_min(root->step, missing);
    follow_secant(r, step);
    GFE_CHECK(evaluate_ends(r, r->tried, r->x, root->exponent - (long)step,
                            gfe_min(2 * step, missing - step)));
    if (mpz_sgn(r->tried[0].middle) == mpz_sgn(r->tried[1].middle)) {
        root->step = gfe_max(step / 2, 1);
        return bisect(r);
    }
    swap_balls(&r->ends[0], &r->tried[0]);
    swap_balls(&r->ends[1], &r->tried[1]);
    mpz_swap(root->low, r->x);
    root->exponent -= (long)step;
    root->step += step;
    return GFE_OK;
}

gfe_status gfe_refine_root(gfe_context *ctx, gfe_real_root *root, const gfe_zpoly *f,
                           long exponent) {
    if (root->exponent <= exponent)
        return GFE_OK;
    refinement r = {.ctx = ctx, .f = f, .root = root};
    mpz_inits(r.x, r.y, NULL);
    for (int i = 0; i < 2; i++) {
        gfe_ball_init(&r.ends[i]);
        gfe_ball_init(&r.tried[i]);
    }
    gfe_status status = evaluate_ends(&r, r.ends, root->low, root->exponent,
                                      gfe_min(root->step, (size_t)(root->exponent - exponent)));
    while (status == GFE_OK && root->exponent > exponent)
        status = narrow(&r, (size_t)(root->exponent - exponent));
    for (int i = 0; i < 2; i++) {
        gfe_ball_clear(&r.ends[i]);
        gfe_ball_clear(&r.tried[i]);
    }
    mpz_clears(r.x, r.y, NULL);
    return status;
}
