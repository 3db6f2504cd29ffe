/* The textbook's constructions, which check each step over a finite field and prove it over Q. They
 * take a whole basis in a block order, which in a verifying context has to pass its own checks. */
#include <stdio.h>

#include "f4/operations/steps.h"

gfe_status gfe_check_agreement(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *other) {
    if (gfe_same_basis(result, other))
        return GFE_OK;
    return GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                    "the result failed its verification: another method gives another ideal");
}

gfe_status gfe_project_plainly(gfe_context *ctx, gfe_ideal **rest, const gfe_ideal *ideal,
                               uint32_t removed) {
    char order[32];
    gfe_ideal *basis = NULL;
    (void)snprintf(order, sizeof order, "elim:%u", removed);
    const bool two_blocks = removed && removed < ideal->variable_count;
    const gfe_gb_options options = {sizeof options, .order = two_blocks ? order : NULL};
    GFE_CHECK(gfe_gb(ctx, &basis, ideal, &options));
    const gfe_status status = gfe_keep_second_block(ctx, rest, basis, removed);
    gfe_ideal_free(basis);
    return status;
}

gfe_status gfe_check_projection(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *ideal,
                                uint32_t removed) {
    gfe_status status = GFE_OK;
    gfe_ideal *expected = NULL;
    gfe_ideal *found = NULL;
    GFE_TRY(gfe_project_plainly(ctx, &expected, ideal, removed));
    GFE_TRY(gfe_grevlex_basis(ctx, &found, result));
    GFE_TRY(gfe_check_agreement(ctx, found, expected));
done:
    gfe_ideal_free(found);
    gfe_ideal_free(expected);
    return status;
}

/* Eliminates t from t I + (1 - t) J. */
gfe_status gfe_meet_plainly(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *ideal,
                            const gfe_ideal *list, size_t first, size_t end) {
    gfe_status status = GFE_OK;
    gfe_ideal *both = NULL;
    *meet = NULL;
    GFE_TRY(gfe_rewrite(ctx, &both, ideal->variable_count + 1, ideal,
                        (gfe_rewriting){.shift = 1, .factor = {{1, 0}}}));
    GFE_TRY(gfe_rewrite_some(ctx, both, list, first, end,
                             (gfe_rewriting){.shift = 1, .factor = {{1, GFE_NONE}, {-1, 0}}}));
    GFE_TRY(gfe_project_plainly(ctx, meet, both, 1));
done:
    gfe_ideal_free(both);
    return status;
}

static gfe_status pick(gfe_context *ctx, gfe_ideal **one, const gfe_ideal *list, size_t index) {
    GFE_CHECK(gfe_ideal_new_nameless(ctx, one, &list->field, list->variable_count));
    return gfe_ideal_deliver(
        one, gfe_rewrite_some(ctx, *one, list, index, index + 1, (gfe_rewriting){0}));
}

static gfe_status append_quotient(gfe_context *ctx, gfe_ideal *to, const gfe_ideal *list,
                                  size_t index, const gfe_ideal *divisor) {
    gfe_status status = GFE_OK;
    gfe_ideal *dividend = NULL;
    gfe_ideal *quotient = NULL;
    gfe_ideal *remainder = NULL;
    GFE_TRY(pick(ctx, &dividend, list, index));
    GFE_TRY(gfe_divide(ctx, &quotient, &remainder, dividend, divisor, NULL));
    GFE_TRY(gfe_rewrite_some(ctx, to, quotient, 0, 1, (gfe_rewriting){0}));
done:
    gfe_ideal_free(remainder);
    gfe_ideal_free(quotient);
    gfe_ideal_free(dividend);
    return status;
}

/* Divides the intersection of I and (f) by f. */
gfe_status gfe_colon_plainly(gfe_context *ctx, gfe_ideal **quotient, const gfe_ideal *ideal,
                             const gfe_ideal *list, size_t polynomial) {
    gfe_status status = GFE_OK;
    gfe_ideal *divisor = NULL;
    gfe_ideal *meet = NULL;
    GFE_TRY(gfe_ideal_new_nameless(ctx, quotient, &ideal->field, ideal->variable_count));
    GFE_TRY(pick(ctx, &divisor, list, polynomial));
    GFE_TRY(gfe_meet_plainly(ctx, &meet, ideal, divisor, 0, 1));
    for (size_t i = 0; i < meet->size; i++)
        GFE_TRY(append_quotient(ctx, *quotient, meet, i, divisor));
    GFE_TRY(gfe_make_grevlex_basis(ctx, quotient));
done:
    gfe_ideal_free(meet);
    gfe_ideal_free(divisor);
    return gfe_ideal_deliver(quotient, status);
}

static gfe_status check_with_t(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *ideal,
                               const gfe_ideal *list, size_t first, size_t end) {
    gfe_ideal *expected = NULL;
    GFE_CHECK(gfe_meet_plainly(ctx, &expected, ideal, list, first, end));
    const gfe_status status = gfe_check_agreement(ctx, result, expected);
    gfe_ideal_free(expected);
    return status;
}

gfe_status gfe_check_meet(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *a,
                          const gfe_ideal *b) {
    return check_with_t(ctx, result, a, b, 0, b->size);
}

/* f (I : f) is the intersection of I and (f). The product comes from t (I : f) and t - f. */
gfe_status gfe_check_colon(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *ideal,
                           const gfe_ideal *list, size_t polynomial) {
    gfe_status status = GFE_OK;
    gfe_ideal *both = NULL;
    gfe_ideal *product = NULL;
    GFE_TRY(gfe_rewrite(ctx, &both, ideal->variable_count + 1, result,
                        (gfe_rewriting){.shift = 1, .factor = {{1, 0}}}));
    GFE_TRY(gfe_rewrite_some(ctx, both, list, polynomial, polynomial + 1,
                             (gfe_rewriting){.shift = 1, .addend = {-1, 0}}));
    GFE_TRY(gfe_project_plainly(ctx, &product, both, 1));
    GFE_TRY(check_with_t(ctx, product, ideal, list, polynomial, polynomial + 1));
done:
    gfe_ideal_free(product);
    gfe_ideal_free(both);
    return status;
}
