/* F4 runs on the generators with their labels: what reduces to zero leaves a syzygy behind. They
 * are homogenised first. A syzygy of theirs, homogenised, is one of the homogenised generators; so
 * the minimal ones of those still generate when the new variable is set to 1, and are few. */
#include "f4/f4.h"
#include "f4/modules/modules.h"
#include "f4/orders/rewrite.h"
#include "host/memory.h"

/* Cuts a basis with tracking down to its syzygies, which are its least elements, and returns their
 * highest degree. */
static uint64_t keep_syzygies(gfe_ideal *basis) {
    uint64_t degree = 0;
    for (size_t i = 0; i < basis->size; i++) {
        size_t count = 0;
        const gfe_power *lead = gfe_ideal_leading(basis, &count, i);
        if (lead[count - 1].variable + 1 == basis->variable_count)
            basis->size = i;
        else
            degree = gfe_max(degree, gfe_weighted_degree(lead, count, basis->order.weights));
    }
    return degree;
}

/* A run with no pairs of syzygies leaves all of Schreyer's, which must lie in the module found. */
static gfe_status verify_complete(gfe_context *ctx, const gfe_ideal *found,
                                  const gfe_encoding *encoding) {
    gfe_status status = GFE_OK;
    gfe_f4_settings settings = {.order = encoding->order};
    gfe_ideal *all = NULL;
    gfe_ideal *basis = NULL;
    gfe_ideal *forms = NULL;
    settings.order.positions.tracking = GFE_TRACK_COFACTORS;
    GFE_TRY(gfe_f4_basis(ctx, &all, encoding->encoded, settings));
    settings.order.positions.tracking = GFE_TRACK_EVERYTHING;
    settings.max_degree = gfe_max(keep_syzygies(all), 1);
    GFE_TRY(gfe_f4_basis(ctx, &basis, found, settings));
    basis->is_basis = true;
    GFE_TRY(gfe_reduce(ctx, &forms, basis, all));
    if (forms->term_offsets[forms->size])
        status = GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                          "the syzygies failed their verification: some are missing");
done:
    gfe_ideal_free(forms);
    gfe_ideal_free(basis);
    gfe_ideal_free(all);
    return status;
}

gfe_status gfe_find_syzygies(gfe_context *ctx, gfe_module **syzygies, const gfe_module *generators,
                             const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_encoding encoding = {
        .base = gfe_tracking_order(settings), .tracking = GFE_TRACK_SYZYGIES, .homogenise = true};
    gfe_ideal *found = NULL;
    *syzygies = NULL;
    GFE_TRY(gfe_shifts_find(ctx, &encoding.grading, generators, encoding.base.weights));
    if (generators->length == 1)
        GFE_TRY(gfe_monomial_syzygies(ctx, syzygies, generators->entries));
    if (generators->length == 1 && !*syzygies)
        GFE_TRY(gfe_koszul_syzygies(ctx, syzygies, generators->entries,
                                    encoding.grading.is_homogeneous, settings));
    if (*syzygies)
        goto done;
    GFE_TRY(gfe_encoding_open(ctx, &encoding, generators));
    GFE_TRY(
        gfe_f4_basis(ctx, &found, encoding.encoded, (gfe_f4_settings){.order = encoding.order}));
    if (ctx->verify)
        GFE_TRY(verify_complete(ctx, found, &encoding));
    GFE_TRY(gfe_decode_vectors(ctx, syzygies, &encoding, found, GFE_DECODE_COMBINATIONS));
done:
    gfe_ideal_free(found);
    gfe_free(encoding.grading.shifts);
    gfe_encoding_clear(&encoding);
    return status;
}
