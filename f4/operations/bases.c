#include <string.h>

#include "f4/operations/steps.h"
#include "host/memory.h"

bool gfe_is_grevlex_basis(const gfe_ideal *ideal) {
    return ideal->is_basis && !ideal->is_leading && ideal->order.kind == GFE_ORDER_GREVLEX;
}

void gfe_mark_grevlex_basis(gfe_ideal *ideal) {
    ideal->order.kind = GFE_ORDER_GREVLEX;
    ideal->is_basis = true;
}

bool gfe_is_unit_ideal(const gfe_ideal *basis) {
    size_t count = 1;
    if (basis->size)
        gfe_ideal_leading(basis, &count, 0);
    return count == 0;
}

bool gfe_same_basis(const gfe_ideal *a, const gfe_ideal *b) {
    if (a->size != b->size ||
        memcmp(a->term_offsets, b->term_offsets, (a->size + 1) * sizeof *a->term_offsets) != 0)
        return false;
    for (size_t t = 0; t < a->term_offsets[a->size]; t++) {
        size_t count = 0;
        size_t other = 0;
        const gfe_power *x = gfe_ideal_powers(a, &count, a->monomials[t]);
        const gfe_power *y = gfe_ideal_powers(b, &other, b->monomials[t]);
        if (a->coefficients[t] != b->coefficients[t] || count != other ||
            memcmp(x, y, count * sizeof *x) != 0)
            return false;
    }
    return true;
}

gfe_status gfe_make_grevlex_basis(gfe_context *ctx, gfe_ideal **ideal) {
    gfe_ideal *given = *ideal;
    if (gfe_is_grevlex_basis(given))
        return GFE_OK;
    const gfe_status status = gfe_gb(ctx, ideal, given, NULL);
    gfe_ideal_free(given);
    return status;
}

gfe_status gfe_grevlex_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal) {
    GFE_CHECK(gfe_rewrite(ctx, basis, ideal->variable_count, ideal, (gfe_rewriting){0}));
    if (gfe_is_grevlex_basis(ideal))
        gfe_mark_grevlex_basis(*basis);
    return gfe_make_grevlex_basis(ctx, basis);
}

gfe_status gfe_keep_second_block(gfe_context *ctx, gfe_ideal **rest, const gfe_ideal *basis,
                                 uint32_t removed) {
    size_t end = 0;
    for (size_t count = 0; end < basis->size; end++) {
        const gfe_power *lead = gfe_ideal_leading(basis, &count, end);
        if (count && lead->variable < removed)
            break;
    }
    GFE_CHECK(gfe_ideal_new_nameless(ctx, rest, &basis->field, basis->variable_count - removed));
    gfe_mark_grevlex_basis(*rest);
    return gfe_ideal_deliver(
        rest, gfe_rewrite_some(ctx, *rest, basis, 0, end, (gfe_rewriting){.shift = -(int)removed}));
}

/* The order is that of Bayer and Stillman, the nearest to grevlex that eliminates: among the terms
 * of a homogeneous polynomial, these weights compare the degree in the removed variables. */
gfe_status gfe_project_graded(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                              const gfe_guide *guide) {
    gfe_f4_settings settings = {.order = {.kind = GFE_ORDER_WEIGHTED}, .guide = guide};
    *basis = NULL;
    GFE_CHECK(GFE_NEW(ctx, settings.order.weights, ideal->variable_count));
    for (size_t v = 0; v < ideal->variable_count; v++)
        settings.order.weights[v] = (guide->grading ? guide->grading[v] : 1) + (v < guide->removed);
    const gfe_status status = gfe_f4_basis(ctx, basis, ideal, settings);
    gfe_order_clear(&settings.order);
    return status;
}
