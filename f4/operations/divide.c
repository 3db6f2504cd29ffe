/* The quotient or the saturation by an ideal is the intersection of those by its generators.
 *
 * Saturation by one polynomial f is by eliminating t from 1 - t f or, for a monomial and a
 * homogeneous ideal, after Bayer and Stillman: in grevlex, the last variable divides a leading
 * monomial as often as its polynomial, so taking it out of a basis saturates by it. */
#include "device/workers.h"
#include "f4/operations/steps.h"
#include "host/memory.h"

gfe_status gfe_invert(gfe_context *ctx, gfe_ideal **inverted, const gfe_ideal *ideal,
                      const gfe_ideal *list, size_t polynomial) {
    const gfe_rewriting how = {.shift = 1, .factor = {{-1, 0}}, .addend = {1, GFE_NONE}};
    GFE_CHECK(
        gfe_rewrite(ctx, inverted, ideal->variable_count + 1, ideal, (gfe_rewriting){.shift = 1}));
    return gfe_ideal_deliver(
        inverted, gfe_rewrite_some(ctx, *inverted, list, polynomial, polynomial + 1, how));
}

static void swap_with_last(uint32_t *items, size_t count, size_t index) {
    const uint32_t item = items[index];
    items[index] = items[count - 1];
    items[count - 1] = item;
}

/* In place. Setting the variable to 1 and homogenising with it again takes it out. */
static gfe_status saturate_by_variable(gfe_context *ctx, gfe_ideal **ideal, uint32_t *weights,
                                       uint32_t variable) {
    gfe_status status = GFE_OK;
    const size_t n = (*ideal)->variable_count;
    const gfe_f4_settings settings = {.order = {.kind = GFE_ORDER_WEIGHTED, .weights = weights}};
    uint32_t *places = NULL;
    gfe_ideal *stages[4] = {NULL};
    swap_with_last(weights, n, variable);
    GFE_TRY(GFE_NEW(ctx, places, n));
    for (uint32_t v = 0; v < n; v++)
        places[v] = v;
    swap_with_last(places, n, variable);
    GFE_TRY(gfe_rewrite(ctx, &stages[0], n, *ideal, (gfe_rewriting){.places = places}));
    GFE_TRY(gfe_f4_basis(ctx, &stages[1], stages[0], settings));
    GFE_TRY(gfe_rewrite(ctx, &stages[2], n - 1, stages[1], (gfe_rewriting){0}));
    GFE_TRY(gfe_rewrite(ctx, &stages[3], n, stages[2],
                        (gfe_rewriting){.homogenise = true, .weights = weights}));
    gfe_ideal_free(*ideal);
    GFE_TRY(gfe_rewrite(ctx, ideal, n, stages[3], (gfe_rewriting){.places = places}));
done:
    swap_with_last(weights, n, variable);
    for (size_t i = 0; i < GFE_COUNT(stages); i++)
        gfe_ideal_free(stages[i]);
    gfe_free(places);
    return status;
}

/* Gives NULL unless the ideal has a grading. */
static gfe_status saturate_by_monomial(gfe_context *ctx, gfe_ideal **saturation,
                                       const gfe_ideal *ideal, const gfe_power *powers,
                                       size_t count) {
    gfe_status status = GFE_OK;
    uint32_t *weights = NULL;
    bool graded = false;
    GFE_TRY(GFE_NEW(ctx, weights, ideal->variable_count));
    GFE_TRY(gfe_find_grading(ctx, weights, &graded, ideal));
    if (graded)
        GFE_TRY(gfe_rewrite(ctx, saturation, ideal->variable_count, ideal, (gfe_rewriting){0}));
    for (size_t i = 0; graded && i < count; i++)
        GFE_TRY(saturate_by_variable(ctx, saturation, weights, powers[i].variable));
done:
    gfe_free(weights);
    return status;
}

static gfe_status saturate_by_one(gfe_context *ctx, gfe_ideal **saturation, const gfe_ideal *ideal,
                                  const gfe_ideal *list, size_t polynomial) {
    gfe_status status = GFE_OK;
    gfe_ideal *inverted = NULL;
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_leading(list, &count, polynomial);
    *saturation = NULL;
    GFE_TRY(gfe_invert(ctx, &inverted, ideal, list, polynomial));
    if (gfe_ideal_terms(list, polynomial) == 1 && !gfe_is_rational(&ideal->field))
        GFE_TRY(saturate_by_monomial(ctx, saturation, ideal, powers, count));
    if (!*saturation)
        GFE_TRY(gfe_project(ctx, saturation, inverted, 1));
    else if (ctx->verify)
        GFE_TRY(gfe_check_projection(ctx, *saturation, inverted, 1));
    GFE_TRY(gfe_make_grevlex_basis(ctx, saturation));
done:
    gfe_ideal_free(inverted);
    return gfe_ideal_deliver(saturation, status);
}

typedef struct division {
    gfe_status (*by_one)(gfe_context *ctx, gfe_ideal **part, const gfe_ideal *ideal,
                         const gfe_ideal *list, size_t polynomial);
    const gfe_ideal *ideal, *divisor;
    gfe_ideal **parts; /* one for each generator of the divisor; NULL for 0 */
} division;

static gfe_status find_part(gfe_context *ctx, void *user, size_t index) {
    const division *d = user;
    if (!gfe_ideal_terms(d->divisor, index))
        return GFE_OK;
    return d->by_one(ctx, &d->parts[index], d->ideal, d->divisor, index);
}

static gfe_status whole_ring(gfe_context *ctx, gfe_ideal **unit, const gfe_ideal *model) {
    gfe_status status = GFE_OK;
    size_t at = 0;
    GFE_TRY(gfe_ideal_new_nameless(ctx, unit, &model->field, model->variable_count));
    GFE_TRY(gfe_ideal_add_polynomial(ctx, *unit, &at, 1));
    GFE_TRY(gfe_ideal_add_monomial(ctx, *unit, (*unit)->monomials, NULL, 0));
    (*unit)->coefficients[0] = 1;
    gfe_mark_grevlex_basis(*unit);
done:
    return gfe_ideal_deliver(unit, status);
}

static gfe_status divide(gfe_context *ctx, gfe_ideal **result, division d) {
    gfe_status status = GFE_OK;
    const size_t count = d.divisor->size;
    *result = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, d.parts, count));
    GFE_TRY(gfe_run_side_by_side(ctx, find_part, &d, count));
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        gfe_ideal *part = d.parts[i];
        d.parts[i] = NULL;
        d.parts[found] = part;
        found += part != NULL;
    }
    GFE_TRY(found ? gfe_meet(ctx, result, (const gfe_ideal *const *)d.parts, found, SIZE_MAX)
                  : whole_ring(ctx, result, d.ideal));
done:
    for (size_t i = 0; i < count; i++)
        gfe_ideal_free(d.parts[i]);
    gfe_free(d.parts);
    return status;
}

gfe_status gfe_quotient_by(gfe_context *ctx, gfe_ideal **result, const gfe_ideal *ideal,
                           const gfe_ideal *divisor) {
    gfe_ideal *basis = NULL;
    *result = NULL;
    GFE_CHECK(gfe_grevlex_basis(ctx, &basis, ideal));
    const gfe_status status = divide(ctx, result, (division){gfe_colon, basis, divisor, NULL});
    gfe_ideal_free(basis);
    return status;
}

gfe_status gfe_saturation_by(gfe_context *ctx, gfe_ideal **result, const gfe_ideal *ideal,
                             const gfe_ideal *divisor) {
    return divide(ctx, result, (division){saturate_by_one, ideal, divisor, NULL});
}
