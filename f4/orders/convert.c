/* F4 in lex or in an elimination order can swell far past its result, while grevlex seldom does.
 * So, after a short try in the order itself, the grevlex basis is computed and converted. */
#include "f4/orders/convert.h"

#include <stdlib.h>

#include "f4/reduced.h"
#include "host/memory.h"

enum {
    /* The short try: columns in all, and more for each term of the input. It settles the inputs
     * that are nearly bases already, whose grevlex basis may be the hard one. */
    TRY_COLUMNS = 2000,
    TRY_COLUMNS_PER_TERM = 4,
    FGLM_SQUARES = 10 /* the most that FGLM holds of square matrices of the ideal's degree */
};

static double square_bytes(const gfe_ideal *grevlex, double degree) {
    return degree * degree * gfe_coefficient_field(grevlex).bits / 8;
}

bool gfe_fglm_fits(const gfe_context *ctx, const gfe_ideal *grevlex, double degree, size_t more) {
    return (double)(FGLM_SQUARES + more) * square_bytes(grevlex, degree) <
           (double)gfe_memory_left(ctx);
}

gfe_status gfe_interreduce(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *given,
                           const gfe_ideal *model, gfe_f4_settings settings) {
    gfe_basis loaded = {0};
    const gfe_field field = gfe_coefficient_field(given);
    gfe_status status = gfe_basis_from_ideal(ctx, &loaded, &field, given, settings.order);
    if (status == GFE_OK)
        status = gfe_basis_prefer_least(&loaded);
    if (status == GFE_OK)
        status = gfe_reduced_basis(basis, &loaded, model, settings.leading);
    gfe_basis_clear(&loaded);
    return status;
}

/* If every element keeps its leading term, the basis is one for the new order too: the monomials
 * that those terms do not divide are independent, and no other order has fewer. */
static gfe_status reorder(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *grevlex,
                          gfe_f4_settings settings) {
    gfe_status status = GFE_OK;
    gfe_ring ring = {0};
    gfe_polys polys = {0};
    GFE_TRY(gfe_ring_init(ctx, &ring, settings.order, grevlex->variable_count));
    GFE_TRY(gfe_ring_import(&ring, &polys, grevlex));
    for (size_t i = 0; i < polys.size; i++)
        if (gfe_polys_leading(&polys, &ring, i) != polys.offsets[i])
            goto done;
    GFE_TRY(gfe_interreduce(ctx, basis, grevlex, grevlex, settings));
done:
    gfe_free(polys.monomials);
    gfe_ring_clear(&ring);
    return status;
}

gfe_status gfe_convert_basis(gfe_context *ctx, gfe_ideal **basis, gfe_ideal *grevlex,
                             gfe_f4_settings settings, gfe_method method) {
    *basis = NULL;
    int64_t dimension = 1;
    const char *degree_text = "0";
    if (method == GFE_METHOD_AUTO)
        GFE_CHECK(reorder(ctx, basis, grevlex, settings));
    if (*basis)
        return GFE_OK;
    if (settings.order.kind == GFE_ORDER_LEX)
        GFE_CHECK(gfe_basis_dimension(ctx, &dimension, &degree_text, grevlex));
    if (dimension < 0)
        return reorder(ctx, basis, grevlex, settings);
    const double degree = strtod(degree_text, NULL);
    if (dimension == 0 && gfe_fglm_fits(ctx, grevlex, degree, 0))
        return gfe_convert_by_fglm(ctx, basis, grevlex, (size_t)degree);
    if (method == GFE_METHOD_AUTO)
        return gfe_convert_by_homogenising(ctx, basis, grevlex, settings);
    if (dimension > 0)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "the method fglm needs dimension 0, and this ideal has %lld",
                        (long long)dimension);
    return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                    "the method fglm needs %.3g bytes of memory for degree %.40s",
                    FGLM_SQUARES * square_bytes(grevlex, degree), degree_text);
}

gfe_status gfe_try_briefly(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                           gfe_f4_settings settings) {
    settings.most_columns = TRY_COLUMNS + TRY_COLUMNS_PER_TERM * ideal->term_offsets[ideal->size];
    return gfe_f4_basis(ctx, basis, ideal, settings);
}

gfe_status gfe_basis_by_way_of_grevlex(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                       gfe_f4_settings settings, gfe_method method) {
    *basis = NULL;
    if (method == GFE_METHOD_AUTO)
        GFE_CHECK(gfe_try_briefly(ctx, basis, ideal, settings));
    if (*basis)
        return GFE_OK;
    gfe_ideal *grevlex = NULL;
    GFE_CHECK(gfe_f4_basis(ctx, &grevlex, ideal,
                           (gfe_f4_settings){.order = {.kind = GFE_ORDER_GREVLEX}}));
    const gfe_status status = gfe_convert_basis(ctx, basis, grevlex, settings, method);
    gfe_ideal_free(grevlex);
    return status;
}
