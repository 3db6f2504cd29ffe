/* Intersections and quotients, as the part of a module in R t + R s that is free of t:
 *
 *   t I + (t - s) J    has s (I meet J),  and the Hilbert series of t I + s J;
 *   t I + (t f + s) R  has s (I : f),     and that of t I + s R, where s is as heavy as t f.
 *
 * Both commute with homogenising. The ring of the module has the variables t, s, those of I, h. */
#include "device/workers.h"
#include "f4/operations/monomial.h"
#include "f4/operations/steps.h"
#include "host/memory.h"

enum {
    T,
    S,
    POSITIONS
};

static gfe_rewriting into_module(gfe_unit_term first, gfe_unit_term second) {
    return (gfe_rewriting){.shift = POSITIONS, .homogenise = true, .factor = {first, second}};
}

static gfe_status times_t(gfe_context *ctx, gfe_ideal **module, const gfe_ideal *basis) {
    return gfe_rewrite(ctx, module, basis->variable_count + POSITIONS + 1, basis,
                       into_module((gfe_unit_term){1, T}, (gfe_unit_term){0}));
}

/* The first terms of the module's generators are its model. */
static gfe_status part_free_of_t(gfe_context *ctx, gfe_ideal **part, const gfe_ideal *module,
                                 const uint32_t *grading) {
    gfe_ideal *basis = NULL;
    const gfe_guide guide = {
        .grading = grading, .positions = POSITIONS, .model = module, .removed = T + 1};
    GFE_CHECK(gfe_project_graded(ctx, &basis, module, &guide));
    const gfe_status status = gfe_rewrite(ctx, part, module->variable_count - POSITIONS - 1, basis,
                                          (gfe_rewriting){.shift = -POSITIONS});
    if (status == GFE_OK)
        gfe_mark_grevlex_basis(*part);
    gfe_ideal_free(basis);
    return status;
}

static gfe_status meet_bases(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *a,
                             const gfe_ideal *b) {
    gfe_status status = GFE_OK;
    gfe_ideal *module = NULL;
    if (gfe_is_rational(&a->field))
        return gfe_meet_plainly(ctx, meet, a, b, 0, b->size);
    if (!a->size || gfe_is_unit_ideal(b) || gfe_same_basis(a, b))
        return gfe_grevlex_basis(ctx, meet, a);
    if (!b->size || gfe_is_unit_ideal(a))
        return gfe_grevlex_basis(ctx, meet, b);
    /* The shorter basis is the one that is doubled. */
    const bool swap = a->term_offsets[a->size] < b->term_offsets[b->size];
    const gfe_ideal *shorter = swap ? a : b;
    GFE_TRY(times_t(ctx, &module, swap ? b : a));
    GFE_TRY(gfe_rewrite_some(ctx, module, shorter, 0, shorter->size,
                             into_module((gfe_unit_term){-1, S}, (gfe_unit_term){1, T})));
    GFE_TRY(part_free_of_t(ctx, meet, module, NULL));
    if (ctx->verify)
        GFE_TRY(gfe_check_meet(ctx, *meet, a, b));
done:
    gfe_ideal_free(module);
    return gfe_ideal_deliver(meet, status);
}

/* A balanced tree. The nodes of the level in hand lie `stride` apart. */
typedef struct tree {
    const gfe_ideal *const *leaves;
    gfe_ideal **nodes;
    size_t stride;
} tree;

static gfe_status make_leaf(gfe_context *ctx, void *user, size_t index) {
    const tree *all = user;
    return gfe_grevlex_basis(ctx, &all->nodes[index], all->leaves[index]);
}

static gfe_status meet_pair(gfe_context *ctx, void *user, size_t index) {
    const tree *all = user;
    gfe_ideal **left = all->nodes + 2 * index * all->stride;
    gfe_ideal **right = left + all->stride;
    gfe_ideal *meet = NULL;
    GFE_CHECK(meet_bases(ctx, &meet, *left, *right));
    gfe_ideal_free(*left);
    gfe_ideal_free(*right);
    *left = meet;
    *right = NULL;
    return GFE_OK;
}

static gfe_status meet_in_tree(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *const *ideals,
                               size_t count) {
    gfe_status status = GFE_OK;
    tree all = {.leaves = ideals, .stride = 1};
    GFE_CHECK(GFE_NEW_ZEROED(ctx, all.nodes, count));
    GFE_TRY(gfe_run_side_by_side(ctx, make_leaf, &all, count));
    for (size_t left = count; left > 1; left -= left / 2, all.stride *= 2)
        GFE_TRY(gfe_run_side_by_side(ctx, meet_pair, &all, left / 2));
    *meet = all.nodes[0];
    all.nodes[0] = NULL;
done:
    for (size_t i = 0; i < count; i++)
        gfe_ideal_free(all.nodes[i]);
    gfe_free(all.nodes);
    return status;
}

gfe_status gfe_meet(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *const *ideals,
                    size_t count, size_t limit) {
    gfe_status status = GFE_OK;
    gfe_ideal *other = NULL;
    *meet = NULL;
    for (size_t i = 0; i < count; i++)
        if (!gfe_is_monomial_ideal(ideals[i]))
            return meet_in_tree(ctx, meet, ideals, count);
    GFE_TRY(gfe_meet_monomial(ctx, meet, ideals, count, limit));
    if (ctx->verify) {
        GFE_TRY(meet_in_tree(ctx, &other, ideals, count));
        GFE_TRY(gfe_check_agreement(ctx, *meet, other));
    }
done:
    gfe_ideal_free(other);
    return gfe_ideal_deliver(meet, status);
}

gfe_status gfe_colon(gfe_context *ctx, gfe_ideal **quotient, const gfe_ideal *basis,
                     const gfe_ideal *list, size_t polynomial) {
    gfe_status status = GFE_OK;
    gfe_ideal *module = NULL;
    uint32_t *grading = NULL;
    gfe_rewriting how = into_module((gfe_unit_term){1, T}, (gfe_unit_term){0});
    how.addend = (gfe_unit_term){1, S};
    *quotient = NULL;
    if (gfe_is_rational(&basis->field))
        return gfe_colon_plainly(ctx, quotient, basis, list, polynomial);
    GFE_TRY(times_t(ctx, &module, basis));
    GFE_TRY(gfe_rewrite_some(ctx, module, list, polynomial, polynomial + 1, how));
    size_t count = 0;
    const gfe_power *last =
        gfe_ideal_powers(module, &count, module->monomials[module->term_offsets[module->size] - 1]);
    const uint64_t degree = gfe_weighted_degree(last, count, NULL);
    if (degree > GFE_MAX_WEIGHT_SUM / 2)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                         "the degree of a divisor is past the limit of 2^29 for a quotient"));
    GFE_TRY(GFE_NEW(ctx, grading, module->variable_count));
    for (size_t v = 0; v < module->variable_count; v++)
        grading[v] = v == S ? (uint32_t)degree : 1;
    GFE_TRY(part_free_of_t(ctx, quotient, module, grading));
    if (ctx->verify)
        GFE_TRY(gfe_check_colon(ctx, *quotient, basis, list, polynomial));
done:
    gfe_free(grading);
    gfe_ideal_free(module);
    return gfe_ideal_deliver(quotient, status);
}
