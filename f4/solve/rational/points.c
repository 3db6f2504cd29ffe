/* A solution is rational, or real, just when the value of the separating form there is. */
#include "f4/solve/rational/points.h"

#include <stdlib.h>

#include "host/memory.h"
#include "host/rational/scalars.h"

int gfe_compare_rational_points(const void *a, const void *b, void *solutions) {
    const gfe_solutions *all = solutions;
    int order = 0;
    for (size_t v = 0; !order && v < all->variables; v++) {
        mpq_t x;
        mpq_t y;
        order = mpq_cmp(gfe_rationals_view(x, &all->rationals, ((const uint64_t *)a)[v]),
                        gfe_rationals_view(y, &all->rationals, ((const uint64_t *)b)[v]));
    }
    return order;
}

static gfe_status add_point(gfe_context *ctx, gfe_solutions *solutions,
                            const gfe_representation *found, const mpq_t t) {
    gfe_status status = GFE_OK;
    uint64_t *point = solutions->coordinates + solutions->listed++ * found->variables;
    mpz_t denominator;
    mpq_t x;
    mpz_init(denominator);
    mpq_init(x);
    GFE_TRY(gfe_zpoly_evaluate(ctx, denominator, &found->denominator, t));
    for (size_t v = 0; v < found->variables; v++) {
        GFE_TRY(gfe_zpoly_evaluate(ctx, mpq_numref(x), &found->numerators[v], t));
        mpz_set(mpq_denref(x), denominator);
        mpq_canonicalize(x);
        GFE_TRY(gfe_rationals_add(ctx, &solutions->rationals, &point[v], x));
    }
done:
    mpq_clear(x);
    mpz_clear(denominator);
    return status;
}

/* Leaves f with the roots that are not rational. */
static gfe_status find_rational_points(gfe_context *ctx, gfe_solutions *solutions,
                                       gfe_representation *found) {
    gfe_status status = GFE_OK;
    gfe_rationals pool = {0};
    uint64_t *roots = NULL;
    size_t count = 0;
    GFE_TRY(GFE_NEW(ctx, roots, found->f.length));
    GFE_TRY(gfe_remove_rational_roots(ctx, &pool, roots, &count, &found->f));
    GFE_TRY(GFE_NEW(ctx, solutions->coordinates, count * found->variables));
    for (size_t k = 0; k < count; k++) {
        mpq_t view;
        GFE_TRY(add_point(ctx, solutions, found, gfe_rationals_view(view, &pool, roots[k])));
    }
    qsort_r(solutions->coordinates, count, found->variables * sizeof(uint64_t),
            gfe_compare_rational_points, solutions);
done:
    gfe_free(roots);
    gfe_rationals_clear(&pool);
    return status;
}

static uint64_t value_at(gfe_scalars *scalars, const gfe_ideal *ideal, size_t polynomial,
                         const gfe_rationals *pool, const uint64_t *point) {
    uint64_t sum = 0;
    mpq_t view;
    for (size_t t = ideal->term_offsets[polynomial]; t < ideal->term_offsets[polynomial + 1]; t++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[t]);
        uint64_t term = gfe_rational_from(
            scalars, gfe_rationals_view(view, &ideal->rationals, ideal->coefficients[t]));
        for (size_t i = 0; i < count; i++) {
            const uint64_t x = gfe_rational_from(
                scalars, gfe_rationals_view(view, pool, point[powers[i].variable]));
            term = gfe_rational_mul(scalars, term, gfe_scalar_pow(scalars, x, powers[i].exponent));
        }
        sum = gfe_rational_add(scalars, sum, term);
        gfe_scalars_keep(scalars, 0, &sum, sizeof sum, 1);
    }
    return sum;
}

static gfe_status check_rational_points(gfe_context *ctx, const gfe_solutions *solutions,
                                        const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_scalars scalars;
    gfe_scalars_init(ctx, &scalars, &ideal->field);
    for (size_t k = 0; k < solutions->listed; k++)
        for (size_t i = 0; i < ideal->size; i++) {
            const uint64_t value = value_at(&scalars, ideal, i, &solutions->rationals,
                                            solutions->coordinates + k * solutions->variables);
            GFE_TRY(scalars.status);
            GFE_TRY(value ? gfe_refuse_point(ctx, i) : gfe_poll(ctx));
        }
done:
    gfe_scalars_clear(&scalars);
    return status;
}

gfe_status gfe_solve_rational(gfe_context *ctx, gfe_solutions *solutions, const gfe_ideal *ideal,
                              size_t precision) {
    gfe_status status = GFE_OK;
    gfe_representation found;
    gfe_real_roots real = {0};
    bool proved = false;
    const double start = gfe_now();
    GFE_TRY(gfe_represent(ctx, &found, ideal));
    const double lifted = gfe_now();
    const size_t bits = gfe_integers_bits(&found.f);
    solutions->degree = found.degree;
    solutions->complex_count = found.f.length - 1;
    GFE_TRY(gfe_prove_representation(ctx, &proved, &found, ideal));
    if (ctx->verify || ctx->exact)
        GFE_TRY(gfe_prove_complete(ctx, &found, ideal));
    const double checked = gfe_now();
    GFE_TRY(find_rational_points(ctx, solutions, &found));
    if (!proved || ctx->verify)
        GFE_TRY(check_rational_points(ctx, solutions, ideal));
    GFE_TRY(gfe_isolate_roots(ctx, &real, &found.f));
    const double isolated = gfe_now();
    solutions->real_count = solutions->listed + real.count;
    if (precision)
        GFE_TRY(gfe_find_boxes(ctx, solutions, &found, real.roots, precision));
    const gfe_figure figures[] = {{"points", (double)solutions->complex_count},
                                  {"bits", (double)bits},
                                  {"proved", proved},
                                  {"lift_s", lifted - start},
                                  {"proof_s", checked - lifted},
                                  {"roots_s", isolated - checked},
                                  {"boxes_s", gfe_now() - isolated}};
    gfe_report_round(ctx, "solve", figures, GFE_COUNT(figures));
done:
    gfe_real_roots_clear(&real);
    gfe_representation_clear(&found);
    return status;
}
