/* A grevlex basis, made homogeneous with a new least variable h, generates the homogenised ideal,
 * and tells its Hilbert series. There F4 goes up degree by degree in any order, with no swell.
 * Among monomials of one degree, lex and the elimination orders with h last agree with themselves
 * without h; so setting h = 1 gives a basis again, which remains to be reduced. */
#include "f4/orders/convert.h"

#include "f4/orders/affine.h"
#include "f4/orders/guide.h"
#include "f4/orders/rewrite.h"

gfe_status gfe_convert_by_homogenising(gfe_context *ctx, gfe_ideal **basis,
                                       const gfe_ideal *grevlex, gfe_f4_settings settings) {
    gfe_status status = GFE_OK;
    const size_t variables = grevlex->variable_count;
    gfe_ideal *projective = NULL;
    gfe_ideal *converted = NULL;
    gfe_ideal *affine = NULL;
    GFE_TRY(
        gfe_rewrite(ctx, &projective, variables + 1, grevlex, (gfe_rewriting){.homogenise = true}));
    const gfe_guide guide = {.model = projective};
    gfe_f4_settings guided = settings;
    guided.guide = &guide;
    GFE_TRY(gfe_f4_basis(ctx, &converted, projective, guided));
    GFE_TRY(gfe_affine_elements(ctx, &affine, converted, settings));
    GFE_TRY(gfe_interreduce(ctx, basis, affine, grevlex, settings));
done:
    gfe_ideal_free(affine);
    gfe_ideal_free(converted);
    gfe_ideal_free(projective);
    return status;
}
