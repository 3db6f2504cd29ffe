/* If m polynomials generate an ideal of codimension m, or the unit ideal, their Koszul complex is
 * exact: at each prime they are a regular sequence or hold a unit. So f_j e_i - f_i e_j generate
 * the syzygies, and the leading terms of a basis, without cofactors, show it. */
#include "f4/modules/modules.h"

static gfe_status is_exact(gfe_context *ctx, bool *exact, const gfe_ideal *ideal, size_t count,
                           bool is_homogeneous, const gfe_module_settings *settings) {
    const gfe_gb_options options = {
        sizeof options, settings->order.weights ? settings->order_name : NULL, .leading = true};
    gfe_ideal *basis = NULL;
    int64_t dimension = 0;
    const char *degree = NULL;
    GFE_CHECK(gfe_gb(ctx, &basis, ideal, &options));
    const gfe_status status = gfe_basis_dimension(ctx, &dimension, &degree, basis);
    gfe_ideal_free(basis);
    /* Where a homogeneous generator is a constant, the trivial syzygies are not minimal. */
    *exact = status == GFE_OK &&
             (dimension < 0 ? !is_homogeneous : (size_t)dimension + count == ideal->variable_count);
    /* Past a limit of the search for the dimension, the general method remains. */
    return status == GFE_ERROR_LIMIT ? GFE_OK : status;
}

/* Generator i, or its negative; any other `i` stands for 0. */
static gfe_status add_entry(gfe_context *ctx, gfe_ideal *entries, const gfe_ideal *ideal, size_t i,
                            bool negative) {
    size_t at = 0;
    const size_t terms = i < ideal->size ? gfe_ideal_terms(ideal, i) : 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, entries, &at, terms));
    for (size_t k = 0; k < terms; k++) {
        const size_t t = ideal->term_offsets[i] + k;
        entries->monomials[at + k] = ideal->monomials[t];
        entries->coefficients[at + k] =
            negative ? gfe_neg(&ideal->field, ideal->coefficients[t]) : ideal->coefficients[t];
    }
    return GFE_OK;
}

static gfe_status add_relation(gfe_context *ctx, gfe_ideal *entries, const gfe_ideal *ideal,
                               size_t i, size_t j) {
    GFE_CHECK(gfe_poll(ctx));
    for (size_t k = 0; k < ideal->size; k++)
        GFE_CHECK(add_entry(ctx, entries, ideal, k == i ? j : k == j ? i : SIZE_MAX, k == j));
    return GFE_OK;
}

static gfe_status add_unit_vector(gfe_context *ctx, gfe_ideal *entries, size_t length, size_t i) {
    for (size_t k = 0; k < length; k++) {
        size_t at = 0;
        GFE_CHECK(gfe_ideal_add_polynomial(ctx, entries, &at, k == i));
        if (k == i) {
            entries->coefficients[at] = 1;
            GFE_CHECK(gfe_ideal_add_monomial(ctx, entries, &entries->monomials[at], NULL, 0));
        }
    }
    return GFE_OK;
}

static gfe_status list_relations(gfe_context *ctx, gfe_ideal **entries, const gfe_ideal *ideal) {
    GFE_CHECK(gfe_ideal_new_like(ctx, entries, ideal));
    GFE_CHECK(gfe_ideal_add_monomials(ctx, *entries, ideal));
    for (size_t i = 0; i < ideal->size; i++)
        if (!gfe_ideal_terms(ideal, i))
            GFE_CHECK(add_unit_vector(ctx, *entries, ideal->size, i));
    for (size_t i = 0; i < ideal->size; i++)
        for (size_t j = i + 1; j < ideal->size && gfe_ideal_terms(ideal, i); j++)
            if (gfe_ideal_terms(ideal, j))
                GFE_CHECK(add_relation(ctx, *entries, ideal, i, j));
    return GFE_OK;
}

gfe_status gfe_koszul_syzygies(gfe_context *ctx, gfe_module **syzygies, const gfe_ideal *ideal,
                               bool is_homogeneous, const gfe_module_settings *settings) {
    size_t count = 0;
    bool exact = false;
    gfe_ideal *entries = NULL;
    *syzygies = NULL;
    for (size_t i = 0; i < ideal->size; i++)
        count += gfe_ideal_terms(ideal, i) != 0;
    if (count && (count <= ideal->variable_count || !is_homogeneous))
        GFE_CHECK(is_exact(ctx, &exact, ideal, count, is_homogeneous, settings));
    if (!exact)
        return GFE_OK;
    GFE_CHECK(gfe_ideal_deliver(&entries, list_relations(ctx, &entries, ideal)));
    return gfe_module_adopt(ctx, syzygies, &entries, entries->size / ideal->size, ideal->size);
}
