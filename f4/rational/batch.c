#include "f4/rational/batch.h"

#include "device/workers.h"
#include "host/memory.h"

static gfe_status run_job(gfe_context *ctx, const gfe_batch *batch, gfe_sample *sample,
                          const gfe_ideal *const *images) {
    gfe_rerun rerun = batch->rerun;
    gfe_observer *observer = ctx->observer;
    /* The rounds of one run tell all, and there may be thousands of runs. */
    if (rerun.lessons && !rerun.learning)
        ctx->observer = NULL;
    ctx->rerun = rerun.lessons ? &rerun : NULL;
    const gfe_status status =
        batch->lifting->job(ctx, &sample->image, images, batch->lifting->user);
    ctx->rerun = NULL;
    ctx->observer = observer;
    sample->strayed = rerun.strayed;
    sample->refused = status == GFE_ERROR_INPUT;
    return sample->refused ? GFE_OK : status;
}

static gfe_status run_sample(gfe_context *ctx, void *user, size_t index) {
    gfe_status status = GFE_OK;
    const gfe_batch *batch = user;
    const gfe_lifting *lifting = batch->lifting;
    gfe_sample *sample = &batch->samples[index];
    gfe_ideal **images = NULL;
    GFE_CHECK(gfe_poll(ctx));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, images, lifting->input_count));
    for (size_t i = 0; i < lifting->input_count; i++) {
        GFE_TRY(gfe_ideal_image(ctx, images + i, lifting->inputs[i], sample->prime));
        if (!images[i])
            goto done;
    }
    GFE_TRY(run_job(ctx, batch, sample, (const gfe_ideal *const *)images));
done:
    for (size_t i = 0; i < lifting->input_count; i++)
        gfe_ideal_free(images[i]);
    gfe_free(images);
    return status;
}

gfe_status gfe_batch_run(gfe_context *ctx, gfe_batch *batch) {
    const bool unrepeatable = ctx->unrepeatable;
    ctx->unrepeatable = true;
    const gfe_status status = batch->count == 1
                                  ? run_sample(ctx, batch, 0)
                                  : gfe_run_side_by_side(ctx, run_sample, batch, batch->count);
    ctx->unrepeatable = unrepeatable;
    return status;
}
