/* Elimination. A basis in a graded order comes first, since it is cheap and tells the Hilbert
 * series. That then guides F4 in an elimination order, on an ideal that is homogeneous for some
 * weights or has been made so. In dimension 0 it may be linear algebra instead. */
#include <stdlib.h>

#include "f4/operations/steps.h"
#include "f4/orders/convert.h"
#include "host/memory.h"

typedef struct projection {
    gfe_context *ctx;
    const gfe_ideal *ideal;
    uint32_t variables, removed;
    uint32_t *weights; /* of the variables, and of one more that homogenises */
} projection;

static bool weights_agree(const projection *p, uint32_t first, uint32_t end) {
    for (uint32_t v = first; v < end; v++)
        if (p->weights[v] != p->weights[first])
            return false;
    return true;
}

/* Homogenising with a basis leaves no leading monomial a factor h, so h = 1 keeps it reduced. */
static gfe_status project_homogeneous(const projection *p, gfe_ideal **rest,
                                      const gfe_ideal *generators, const gfe_ideal *model) {
    gfe_ideal *basis = NULL;
    const gfe_guide guide = {.grading = p->weights, .model = model, .removed = p->removed};
    GFE_CHECK(gfe_project_graded(p->ctx, &basis, generators, &guide));
    const gfe_status status = gfe_rewrite(p->ctx, rest, p->variables - p->removed, basis,
                                          (gfe_rewriting){.shift = -(int)p->removed});
    if (status == GFE_OK && weights_agree(p, p->removed, p->variables))
        gfe_mark_grevlex_basis(*rest);
    gfe_ideal_free(basis);
    return status;
}

/* A basis for the weights with the removed variables last, in the ring as it was. The generators
 * y - f(t) of a map's graph are one already. */
static gfe_status basis_with_block_last(const projection *p, gfe_ideal **basis, bool leading) {
    gfe_status status = GFE_OK;
    const uint32_t n = p->variables;
    gfe_f4_settings settings = {.order = {.kind = GFE_ORDER_WEIGHTED}, .leading = leading};
    uint32_t *places = NULL;
    gfe_ideal *turned = NULL;
    gfe_ideal *found = NULL;
    GFE_TRY(GFE_NEW(p->ctx, settings.order.weights, n));
    GFE_TRY(GFE_NEW(p->ctx, places, n));
    for (uint32_t v = 0; v < n; v++) {
        places[v] = (v + n - p->removed) % n;
        settings.order.weights[places[v]] = p->weights[v];
    }
    GFE_TRY(gfe_rewrite(p->ctx, &turned, n, p->ideal, (gfe_rewriting){.places = places}));
    GFE_TRY(gfe_f4_basis(p->ctx, &found, turned, settings));
    for (uint32_t v = 0; v < n; v++)
        places[v] = (v + p->removed) % n;
    GFE_TRY(gfe_rewrite(p->ctx, basis, n, found, (gfe_rewriting){.places = places}));
done:
    gfe_ideal_free(found);
    gfe_ideal_free(turned);
    gfe_free(places);
    gfe_order_clear(&settings.order);
    return status;
}

static gfe_status project_with_grading(const projection *p, gfe_ideal **rest) {
    gfe_ideal *model = NULL;
    const gfe_f4_settings plain = {.order = {.kind = GFE_ORDER_GREVLEX}, .leading = true};
    GFE_CHECK(weights_agree(p, 0, p->variables) ? gfe_f4_basis(p->ctx, &model, p->ideal, plain)
                                                : basis_with_block_last(p, &model, true));
    const gfe_status status = project_homogeneous(p, rest, p->ideal, model);
    gfe_ideal_free(model);
    return status;
}

/* F4 takes a round for each degree up to that in which the kept variables have as many monomials
 * as the quotient. FGLM pays where that is well past the degree of the basis. */
static gfe_status try_linear_algebra(const projection *p, gfe_ideal **rest, gfe_ideal *grevlex) {
    const size_t kept = p->variables - p->removed;
    size_t powers = 0;
    size_t count = 0;
    const gfe_power *lead = NULL;
    for (size_t i = 0; i < grevlex->size; i++) {
        lead = gfe_ideal_leading(grevlex, &count, i);
        powers += count == 1;
    }
    if (powers < p->variables)
        return GFE_OK;
    int64_t dimension = 0;
    const char *text = NULL;
    GFE_CHECK(gfe_basis_dimension(p->ctx, &dimension, &text, grevlex));
    const double degree = strtod(text, NULL);
    const double top = (double)gfe_weighted_degree(lead, count, NULL);
    double monomials = 1;
    for (size_t k = 1; k <= kept; k++)
        monomials *= (top + (double)k) / (double)k;
    if (monomials > degree || !gfe_fglm_fits(p->ctx, grevlex, degree, 3 * kept))
        return GFE_OK;
    gfe_ideal *relations = NULL;
    GFE_CHECK(gfe_project_by_fglm(p->ctx, &relations, grevlex, (size_t)degree, p->removed));
    const gfe_status status = gfe_keep_second_block(p->ctx, rest, relations, p->removed);
    gfe_ideal_free(relations);
    return status;
}

/* Gives each kept variable y that has a generator y - f(t) the degree of f as its weight. */
static void weigh_graph(const projection *p) {
    const gfe_ideal *ideal = p->ideal;
    for (size_t i = 0; i < ideal->size; i++) {
        uint32_t y = GFE_NONE;
        size_t others = 0;
        uint64_t degree = 1;
        for (size_t t = ideal->term_offsets[i], count = 0; t < ideal->term_offsets[i + 1]; t++) {
            const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[t]);
            degree = gfe_max(degree, gfe_weighted_degree(powers, count, NULL));
            if (!count || powers[count - 1].variable < p->removed)
                continue;
            others++;
            y = count == 1 && powers->exponent == 1 ? powers->variable : GFE_NONE;
        }
        if (others == 1 && y != GFE_NONE && degree * p->variables < GFE_MAX_WEIGHT_SUM / 2)
            p->weights[y] = (uint32_t)degree;
    }
}

static gfe_status project_by_homogenising(const projection *p, gfe_ideal **rest) {
    gfe_status status = GFE_OK;
    gfe_ideal *basis = NULL;
    gfe_ideal *projective = NULL;
    weigh_graph(p);
    if (weights_agree(p, 0, p->variables + 1)) {
        GFE_TRY(gfe_gb(p->ctx, &basis, p->ideal, NULL));
        GFE_TRY(try_linear_algebra(p, rest, basis));
    } else {
        GFE_TRY(basis_with_block_last(p, &basis, false));
    }
    if (*rest)
        goto done;
    GFE_TRY(gfe_rewrite(p->ctx, &projective, p->variables + 1, basis,
                        (gfe_rewriting){.homogenise = true, .weights = p->weights}));
    GFE_TRY(project_homogeneous(p, rest, projective, projective));
done:
    gfe_ideal_free(projective);
    gfe_ideal_free(basis);
    return status;
}

/* Settles generators that are nearly a basis for the block order, and the cases of one block. */
static gfe_status try_block_order(const projection *p, gfe_ideal **rest) {
    gfe_ideal *basis = NULL;
    const gfe_order order = {.kind = GFE_ORDER_ELIMINATION, .block = p->removed};
    if (p->removed == 0 || p->removed == p->variables)
        GFE_CHECK(gfe_gb(p->ctx, &basis, p->ideal, NULL));
    else
        GFE_CHECK(gfe_try_briefly(p->ctx, &basis, p->ideal, (gfe_f4_settings){.order = order}));
    const gfe_status status =
        basis ? gfe_keep_second_block(p->ctx, rest, basis, p->removed) : GFE_OK;
    gfe_ideal_free(basis);
    return status;
}

gfe_status gfe_project(gfe_context *ctx, gfe_ideal **rest, const gfe_ideal *ideal,
                       uint32_t removed) {
    gfe_status status = GFE_OK;
    projection p = {ctx, ideal, (uint32_t)ideal->variable_count, removed, NULL};
    bool graded = false;
    *rest = NULL;
    if (gfe_is_rational(&ideal->field))
        return gfe_project_plainly(ctx, rest, ideal, removed);
    GFE_TRY(try_block_order(&p, rest));
    if (!*rest) {
        GFE_TRY(GFE_NEW(ctx, p.weights, p.variables + 1));
        GFE_TRY(gfe_find_grading(ctx, p.weights, &graded, ideal));
        p.weights[p.variables] = 1;
        GFE_TRY(graded ? project_with_grading(&p, rest) : project_by_homogenising(&p, rest));
    }
    if (ctx->verify && removed)
        GFE_TRY(gfe_check_projection(ctx, *rest, ideal, removed));
done:
    gfe_free(p.weights);
    return gfe_ideal_deliver(rest, status);
}
