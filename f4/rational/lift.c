#include "f4/rational/lift.h"

#include "f4/rational/tally.h"
#include "host/memory.h"

static gfe_status run_job(gfe_context *ctx, gfe_ideal **result, const gfe_lifting *lifting,
                          uint64_t p) {
    gfe_status status = GFE_OK;
    gfe_ideal **images = NULL;
    *result = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, images, lifting->input_count));
    for (size_t i = 0; i < lifting->input_count; i++) {
        GFE_TRY(gfe_ideal_image(ctx, images + i, lifting->inputs[i], p));
        if (!images[i])
            goto done;
    }
    GFE_TRY(lifting->job(ctx, result, (const gfe_ideal *const *)images, lifting->user));
done:
    for (size_t i = 0; i < lifting->input_count; i++)
        gfe_ideal_free(images[i]);
    gfe_free(images);
    return status;
}

gfe_status gfe_lift(gfe_context *ctx, gfe_ideal **result, const gfe_lifting *lifting) {
    gfe_status status = GFE_OK;
    gfe_tally *tally = NULL;
    gfe_ideal *image = NULL;
    const bool verify = ctx->verify;
    ctx->verify = false;
    *result = NULL;
    while (!*result) {
        gfe_ideal_free(image);
        GFE_TRY(run_job(ctx, &image, lifting, gfe_random_prime(ctx, 62)));
        if (!image)
            continue;
        bool fits = false;
        if (!tally)
            GFE_TRY(gfe_tally_new(ctx, &tally, image));
        if (tally->crt.count && tally->finished == tally->size) {
            GFE_TRY(gfe_tally_confirm(tally, &fits, image));
            if (fits)
                GFE_TRY(gfe_tally_deliver(tally, result));
        } else {
            GFE_TRY(gfe_tally_add(tally, &fits, image));
            GFE_TRY(gfe_tally_reconstruct(tally));
        }
        if (!fits) {
            gfe_tally_free(tally);
            tally = NULL;
        }
    }
done:
    ctx->verify = verify;
    gfe_ideal_free(image);
    gfe_tally_free(tally);
    return status;
}
