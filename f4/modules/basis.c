/* Groebner bases and normal forms in a submodule. */
#include "f4/ideals/verify.h"
#include "f4/modules/modules.h"
#include "f4/orders/convert.h"
#include "f4/rational/check/forms.h"
#include "f4/rational/check/proof.h"
#include "f4/reduced.h"
#include "host/memory.h"

static gfe_encoding encoding_for(const gfe_module_settings *settings) {
    return (gfe_encoding){.base = settings->order, .position_first = settings->position_first};
}

/* It takes the encoding. A brief try leaves the basis NULL unless it ends soon. */
static gfe_status run_f4(gfe_context *ctx, gfe_module **basis, const gfe_module *generators,
                         gfe_encoding encoding, bool leading, bool briefly) {
    gfe_status status = GFE_OK;
    gfe_ideal *encoded = NULL;
    GFE_TRY(gfe_encoding_open(ctx, &encoding, generators));
    const gfe_f4_settings settings = {.order = encoding.order, .leading = leading};
    GFE_TRY((briefly ? gfe_try_briefly : gfe_f4_basis)(ctx, &encoded, encoding.encoded, settings));
    if (encoded || !briefly)
        GFE_TRY(gfe_decode_vectors(ctx, basis, &encoding, encoded, GFE_DECODE_VECTORS));
done:
    gfe_ideal_free(encoded);
    gfe_encoding_clear(&encoding);
    return status;
}

static gfe_status interreduce(gfe_context *ctx, gfe_module **reduced, const gfe_module *basis,
                              const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_encoding encoding = encoding_for(settings);
    gfe_basis loaded = {0};
    gfe_ideal *encoded = NULL;
    const gfe_field field = gfe_coefficient_field(basis->entries);
    GFE_TRY(gfe_encoding_open(ctx, &encoding, basis));
    GFE_TRY(gfe_basis_from_ideal(ctx, &loaded, &field, encoding.encoded, encoding.order));
    GFE_TRY(gfe_reduced_basis(&encoded, &loaded, encoding.encoded, settings->leading));
    GFE_TRY(gfe_decode_vectors(ctx, reduced, &encoding, encoded, GFE_DECODE_VECTORS));
done:
    gfe_ideal_free(encoded);
    gfe_basis_clear(&loaded);
    gfe_encoding_clear(&encoding);
    return status;
}

/* Position over term swells as lex does, and has the same cure: the graded basis is homogenised,
 * and then converted degree by degree. */
static gfe_status convert(gfe_context *ctx, gfe_module **basis, const gfe_module *generators,
                          const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_module *graded = NULL;
    gfe_module *converted = NULL;
    gfe_encoding projective = encoding_for(settings);
    projective.grading.weights = settings->order.weights;
    projective.homogenise = true;
    GFE_TRY(run_f4(ctx, &graded, generators, (gfe_encoding){.base = gfe_tracking_order(settings)},
                   false, false));
    GFE_TRY(run_f4(ctx, &converted, graded, projective, settings->leading, false));
    GFE_TRY(interreduce(ctx, basis, converted, settings));
done:
    gfe_module_free(converted);
    gfe_module_free(graded);
    return status;
}

static gfe_status ideal_basis(gfe_context *ctx, gfe_module **basis, const gfe_ideal *ideal,
                              const gfe_module_settings *settings) {
    const gfe_gb_options options = {sizeof options, settings->order_name,
                                    .leading = settings->leading};
    gfe_ideal *found = NULL;
    GFE_CHECK(gfe_gb(ctx, &found, ideal, &options));
    return gfe_module_adopt(ctx, basis, &found, found->size, 1);
}

static gfe_status find_basis(gfe_context *ctx, gfe_module **basis, const gfe_module *generators,
                             const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_encoding encoding = encoding_for(settings);
    gfe_module_grading grading;
    GFE_TRY(gfe_shifts_find(ctx, &grading, generators, settings->order.weights));
    if (grading.is_homogeneous)
        encoding.grading = grading;
    const bool swells = !grading.is_homogeneous &&
                        (settings->position_first || !gfe_order_is_graded(settings->order));
    GFE_TRY(run_f4(ctx, basis, generators, encoding, settings->leading, swells));
    if (!*basis)
        GFE_TRY(convert(ctx, basis, generators, settings));
done:
    gfe_free(grading.shifts);
    return status;
}

/* Opens an encoding of a reduced basis, and encodes more vectors in it. */
static gfe_status open_basis(gfe_context *ctx, gfe_encoding *encoding, gfe_ideal **encoded,
                             const gfe_module *basis, const gfe_module *vectors) {
    GFE_CHECK(gfe_encoding_open(ctx, encoding, basis));
    GFE_CHECK(gfe_encoding_sort(ctx, encoding));
    encoding->encoded->is_basis = true;
    return gfe_encode_vectors(ctx, encoded, encoding, vectors);
}

gfe_status gfe_module_verify_groebner(gfe_context *ctx, const gfe_module *basis,
                                      const gfe_module *generators,
                                      const gfe_module_settings *settings) {
    gfe_encoding encoding = encoding_for(settings);
    gfe_ideal *encoded = NULL;
    gfe_status status = open_basis(ctx, &encoding, &encoded, basis, generators);
    if (status == GFE_OK)
        status = (gfe_is_rational(&encoded->field) ? gfe_prove_groebner : gfe_verify_groebner)(
            ctx, encoding.encoded, encoded);
    gfe_ideal_free(encoded);
    gfe_encoding_clear(&encoding);
    return status;
}

/* Leading terms cannot be verified: it takes the whole basis, which is then cut down. */
static gfe_status verified_basis(gfe_context *ctx, gfe_module **basis, const gfe_module *generators,
                                 const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_module_settings with_tails = *settings;
    gfe_module *whole = NULL;
    with_tails.leading = false;
    GFE_TRY(find_basis(ctx, &whole, generators, &with_tails));
    GFE_TRY(gfe_module_verify_groebner(ctx, whole, generators, settings));
    GFE_TRY(interreduce(ctx, basis, whole, settings));
done:
    gfe_module_free(whole);
    return status;
}

gfe_status gfe_module_basis(gfe_context *ctx, gfe_module **basis, const gfe_module *generators,
                            const gfe_module_settings *settings) {
    *basis = NULL;
    if (generators->length == 1)
        return ideal_basis(ctx, basis, generators->entries, settings);
    return (ctx->verify ? verified_basis : find_basis)(ctx, basis, generators, settings);
}

gfe_status gfe_module_forms(gfe_context *ctx, gfe_module **forms, const gfe_module *generators,
                            const gfe_module *vectors, const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_encoding encoding = encoding_for(settings);
    gfe_module *basis = NULL;
    gfe_ideal *encoded = NULL;
    gfe_ideal *reduced = NULL;
    *forms = NULL;
    GFE_TRY(gfe_module_basis(ctx, &basis, generators, settings));
    GFE_TRY(open_basis(ctx, &encoding, &encoded, basis, vectors));
    GFE_TRY(gfe_reduce(ctx, &reduced, encoding.encoded, encoded));
    GFE_TRY(gfe_decode_vectors(ctx, forms, &encoding, reduced, GFE_DECODE_VECTORS));
done:
    gfe_ideal_free(reduced);
    gfe_ideal_free(encoded);
    gfe_encoding_clear(&encoding);
    gfe_module_free(basis);
    return status;
}

gfe_status gfe_module_prove_forms(gfe_context *ctx, const gfe_module *forms,
                                  const gfe_module *basis, const gfe_module *vectors,
                                  const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_encoding encoding = encoding_for(settings);
    gfe_ideal *given = NULL;
    gfe_ideal *reduced = NULL;
    GFE_TRY(open_basis(ctx, &encoding, &given, basis, vectors));
    GFE_TRY(gfe_encode_vectors(ctx, &reduced, &encoding, forms));
    GFE_TRY(gfe_prove_forms(ctx, reduced, encoding.encoded, given));
done:
    gfe_ideal_free(reduced);
    gfe_ideal_free(given);
    gfe_encoding_clear(&encoding);
    return status;
}

gfe_status gfe_module_leads(gfe_context *ctx, gfe_module **leads, const gfe_module *basis,
                            const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_encoding encoding = encoding_for(settings);
    gfe_ideal *monomials = NULL;
    GFE_TRY(gfe_encoding_open(ctx, &encoding, basis));
    GFE_TRY(gfe_encoding_sort(ctx, &encoding));
    GFE_TRY(gfe_first_monomials(ctx, &monomials, encoding.encoded));
    GFE_TRY(gfe_decode_vectors(ctx, leads, &encoding, monomials, GFE_DECODE_VECTORS));
    (*leads)->entries->field = basis->entries->field;
done:
    gfe_ideal_free(monomials);
    gfe_encoding_clear(&encoding);
    return status;
}
