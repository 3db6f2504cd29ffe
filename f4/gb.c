/* The public entries to Groebner bases: options, the choice of a method, and verification. */
#include <string.h>

#include "f4/ideals/verify.h"
#include "f4/orders/convert.h"
#include "f4/orders/settle.h"
#include "f4/plane/plane.h"
#include "f4/rational/check/proof.h"
#include "f4/state.h"
#include "f4/trace/trace.h"

/* Clear the order after a failure too. */
static gfe_status read_options(gfe_context *ctx, gfe_f4_settings *settings, gfe_method *method,
                               const gfe_ideal *ideal, const gfe_gb_options *given) {
    gfe_gb_options options;
    GFE_CHECK(gfe_copy_options(ctx, &options, sizeof options, given));
    GFE_CHECK(gfe_order_parse(ctx, &settings->order, options.order, ideal->variable_count));
    if (ctx->verify && options.max_degree)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "a basis with a degree bound cannot be verified");
    settings->max_degree = options.max_degree;
    settings->leading = options.leading;
    if (!options.method || strcmp(options.method, "auto") == 0)
        *method = GFE_METHOD_AUTO;
    else if (strcmp(options.method, "f4") == 0)
        *method = GFE_METHOD_F4;
    else if (strcmp(options.method, "fglm") == 0)
        *method = GFE_METHOD_FGLM;
    else
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "unknown method '%.60s': choose auto, f4 or fglm",
                        options.method);
    if (*method == GFE_METHOD_FGLM && (settings->order.kind != GFE_ORDER_LEX || options.max_degree))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "the method fglm is for the order lex, with no degree bound");
    return GFE_OK;
}

static gfe_status verify(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal) {
    return gfe_ideal_deliver(basis, ctx->verify && *basis ? gfe_verify_groebner(ctx, *basis, ideal)
                                                          : GFE_OK);
}

/* Leading monomials cannot be verified: it takes the whole basis, which is then cut down. */
static void keep_leading(gfe_ideal *basis) {
    for (size_t i = 0; i < basis->size; i++) {
        basis->monomials[i] = basis->monomials[basis->term_offsets[i]];
        basis->coefficients[i] = 1;
        basis->term_offsets[i] = i;
    }
    basis->term_offsets[basis->size] = basis->size;
    basis->is_leading = true;
}

/* A basis that a degree bound may have cut short is not checked over Q. */
static gfe_status rational_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                 const gfe_gb_options *given) {
    gfe_gb_options options;
    GFE_CHECK(gfe_copy_options(ctx, &options, sizeof options, given));
    options.size = sizeof options;
    const bool proving = (ctx->verify || ctx->exact) && !options.max_degree;
    const bool leading = options.leading;
    options.leading = leading && !proving;
    GFE_CHECK(gfe_lift_basis(ctx, basis, ideal, &options, proving));
    if (proving)
        GFE_CHECK(gfe_ideal_deliver(basis, gfe_prove_basis(ctx, *basis, ideal)));
    if (leading)
        keep_leading(*basis);
    return GFE_OK;
}

static gfe_status general_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                gfe_f4_settings settings, gfe_method method) {
    if (method == GFE_METHOD_AUTO && !(settings.max_degree && settings.order.weights))
        GFE_CHECK(gfe_basis_by_settling(ctx, basis, ideal, settings));
    if (*basis)
        return GFE_OK;
    if (method == GFE_METHOD_F4 || gfe_order_is_graded(settings.order) || settings.max_degree)
        return gfe_f4_basis(ctx, basis, ideal, settings);
    return gfe_basis_by_way_of_grevlex(ctx, basis, ideal, settings, method);
}

gfe_status gfe_gb(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                  const gfe_gb_options *options) {
    gfe_status status = GFE_OK;
    gfe_f4_settings settings = {0};
    gfe_method method = GFE_METHOD_AUTO;
    *basis = NULL;
    GFE_TRY(read_options(ctx, &settings, &method, ideal, options));
    GFE_TRY(gfe_f4_claim(ctx, ideal, settings));
    if (gfe_is_rational(&ideal->field)) {
        status = rational_basis(ctx, basis, ideal, options);
        goto done;
    }
    const bool leading = settings.leading;
    settings.leading = leading && !ctx->verify;
    if (method == GFE_METHOD_AUTO)
        GFE_TRY(gfe_plane_basis(ctx, basis, ideal, settings, false));
    if (!*basis) {
        GFE_TRY(general_basis(ctx, basis, ideal, settings, method));
        GFE_TRY(verify(ctx, basis, ideal));
    }
    if (leading)
        keep_leading(*basis);
done:
    gfe_order_clear(&settings.order);
    return status;
}

gfe_status gfe_gb_learn(gfe_context *ctx, gfe_ideal **basis, gfe_trace **trace,
                        const gfe_ideal *ideal, const gfe_gb_options *options) {
    gfe_status status = GFE_OK;
    gfe_f4_settings settings = {0};
    gfe_method method = GFE_METHOD_AUTO;
    *basis = NULL;
    *trace = NULL;
    GFE_TRY(gfe_require_finite(ctx, &ideal->field, "a trace"));
    GFE_TRY(read_options(ctx, &settings, &method, ideal, options));
    if (method == GFE_METHOD_FGLM)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_INPUT, "a trace records F4, not the method fglm"));
    if (ctx->verify && settings.leading)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_INPUT,
                         "a trace of leading monomials alone cannot be verified"));
    GFE_TRY(gfe_trace_learn(ctx, basis, trace, ideal, settings, false));
    GFE_TRY(verify(ctx, basis, ideal));
done:
    if (status != GFE_OK) {
        gfe_trace_free(*trace);
        *trace = NULL;
    }
    gfe_order_clear(&settings.order);
    return status;
}

gfe_status gfe_gb_replay(gfe_context *ctx, gfe_ideal **basis, gfe_trace *trace,
                         const gfe_ideal *ideal) {
    *basis = NULL;
    GFE_CHECK(gfe_require_finite(ctx, &ideal->field, "a trace"));
    GFE_CHECK(gfe_trace_replay(ctx, basis, trace, ideal, GFE_REPLAY_CHECKED));
    return verify(ctx, basis, ideal);
}
