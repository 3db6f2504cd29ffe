/* Checks each step against the textbook's construction. That takes a whole basis in a block order,
 * which in a verifying context has to pass Buchberger's criterion. */
#include <stdio.h>

#include "f4/operations/steps.h"

gfe_status gfe_check_agreement(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *other) {
    if (gfe_same_basis(result, other))
        return GFE_OK;
    return GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                    "the result failed its verification: another method gives another ideal");
}

static gfe_status project_plainly(gfe_context *ctx, gfe_ideal **rest, const gfe_ideal *ideal,
                                  uint32_t removed) {
    char order[32];
    gfe_ideal *basis = NULL;
    (void)snprintf(order, sizeof order, "elim:%u", removed);
    GFE_CHECK(
        gfe_gb(ctx, &basis, ideal, &(gfe_gb_options){sizeof(gfe_gb_options), .order = order}));
    const gfe_status status = gfe_keep_second_block(ctx, rest, basis, removed);
    gfe_ideal_free(basis);
    return status;
}

gfe_status gfe_check_projection(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *ideal,
                                uint32_t removed) {
    gfe_status status = GFE_OK;
    gfe_ideal *expected = NULL;
    gfe_ideal *found = NULL;
    GFE_TRY(project_plainly(ctx, &expected, ideal, removed));
    GFE_TRY(gfe_grevlex_basis(ctx, &found, result));
    GFE_TRY(gfe_check_agreement(ctx, found, expected));
done:
    gfe_ideal_free(found);
    gfe_ideal_free(expected);
    return status;
}

/* Eliminates t from t I + (1 - t) J, where J is a part of a list. */
static gfe_status check_with_t(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *ideal,
                               const gfe_ideal *list, size_t first, size_t end) {
    gfe_status status = GFE_OK;
    gfe_ideal *both = NULL;
    GFE_TRY(gfe_rewrite(ctx, &both, ideal->variable_count + 1, ideal,
                        (gfe_rewriting){.shift = 1, .factor = {{1, 0}}}));
    GFE_TRY(gfe_rewrite_some(ctx, both, list, first, end,
                             (gfe_rewriting){.shift = 1, .factor = {{1, GFE_NONE}, {-1, 0}}}));
    GFE_TRY(gfe_check_projection(ctx, result, both, 1));
done:
    gfe_ideal_free(both);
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
    GFE_TRY(project_plainly(ctx, &product, both, 1));
    GFE_TRY(check_with_t(ctx, product, ideal, list, polynomial, polynomial + 1));
done:
    gfe_ideal_free(product);
    gfe_ideal_free(both);
    return status;
}
