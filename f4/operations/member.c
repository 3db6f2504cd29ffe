/* A member has the normal form 0. A power of f is one just when 1 - t f makes the ideal whole. */
#include "f4/operations/steps.h"

static gfe_status has_power_in(gfe_context *ctx, bool *member, const gfe_ideal *basis,
                               const gfe_ideal *list, size_t polynomial) {
    gfe_ideal *inverted = NULL;
    GFE_CHECK(gfe_invert(ctx, &inverted, basis, list, polynomial));
    GFE_CHECK(gfe_make_grevlex_basis(ctx, &inverted));
    *member = gfe_is_unit_ideal(inverted);
    gfe_ideal_free(inverted);
    return GFE_OK;
}

gfe_status gfe_judge_members(gfe_context *ctx, gfe_ideal **verdicts, const gfe_ideal *ideal,
                             const gfe_ideal *polynomials, bool radical) {
    gfe_status status = GFE_OK;
    gfe_ideal *basis = NULL;
    gfe_ideal *forms = NULL;
    uint32_t one = 0;
    GFE_TRY(gfe_ideal_new_like(ctx, verdicts, ideal));
    GFE_TRY(gfe_ideal_add_monomial(ctx, *verdicts, &one, NULL, 0));
    (*verdicts)->order.kind = GFE_ORDER_GREVLEX;
    if (!gfe_is_grevlex_basis(ideal))
        GFE_TRY(gfe_gb(ctx, &basis, ideal, NULL));
    ideal = basis ? basis : ideal;
    GFE_TRY(gfe_reduce(ctx, &forms, ideal, polynomials));
    for (size_t i = 0; i < forms->size; i++) {
        bool member = !gfe_ideal_terms(forms, i);
        size_t at = 0;
        if (radical && !member) {
            const bool shorter = gfe_ideal_terms(forms, i) <= gfe_ideal_terms(polynomials, i);
            GFE_TRY(has_power_in(ctx, &member, ideal, shorter ? forms : polynomials, i));
        }
        GFE_TRY(gfe_ideal_add_polynomial(ctx, *verdicts, &at, !member));
        if (!member) {
            (*verdicts)->monomials[at] = one;
            (*verdicts)->coefficients[at] = 1;
        }
    }
done:
    gfe_ideal_free(forms);
    gfe_ideal_free(basis);
    return gfe_ideal_deliver(verdicts, status);
}
