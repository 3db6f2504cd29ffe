/* The host's side of the search for a strip's pivots: see kernels/pivots.cuh. */
#include <string.h>

#include "device/gpu/state.h"

static void run_round(gfe_gpu *gpu, gfe_gpu_search *search) {
    const size_t width = search->strip.cols;
    gfe_gpu_launch(gpu, GFE_GPU_ELIMINATE, GFE_GPU_THREADS, search);
    gfe_gpu_launch(gpu, GFE_GPU_CERTIFY, gfe_max(search->strip.rows, width) * width / 4 + 1,
                   search);
    gfe_gpu_count(gpu, GFE_COUNT_ROUND_TRIPS, width + 8);
    search->round++;
}

static bool is_sealed(const gfe_gpu_found *found) {
    uint64_t seal = found->det;
    for (uint32_t i = 0; i < gfe_min(found->rank, GFE_GPU_STRIP); i++)
        seal += gfe_gpu_seal(i, found->rows[i], found->cols[i]);
    return found->rank <= GFE_GPU_STRIP && seal == found->seal;
}

/* The card has checked the inverse, so the scales that made it are right, and their product checks
 * the determinant. It clamped the pivots' places, by which the host will index its own arrays. */
static bool is_sound(const gfe_field *field, const gfe_gpu_found *found, gfe_gpu_matrix strip) {
    if (!is_sealed(found) || found->det >= field->q || found->inverse_det >= field->q)
        return false;
    for (uint32_t i = 0; i < found->rank; i++)
        if (found->rows[i] >= strip.rows || found->cols[i] >= strip.cols ||
            (i && found->cols[i] <= found->cols[i - 1]))
            return false;
    return gfe_mul(field, found->det, found->inverse_det) == 1;
}

static bool is_complete(const gfe_gpu_found *found) {
    for (size_t i = 0; i < GFE_COUNT(found->wanted); i++)
        if (found->wanted[i] != UINT64_MAX)
            return false;
    return true;
}

gfe_status gfe_gpu_find_pivots(gfe_gpu *gpu, const gfe_field *field, gfe_strip *pivots,
                               gfe_gpu_matrix inverse, gfe_gpu_matrix strip) {
    *pivots = (gfe_strip){.det = 1};
    if (strip.rows == 0 || strip.cols == 0)
        return gfe_gpu_status(gpu);
    gfe_gpu_mailbox *box = gpu->mailbox;
    gfe_gpu_search search = {strip, inverse, 0, &box->found, box->echelon, &box->alarm};
    const gfe_gpu_found *found = &gpu->mail->found;
    gfe_gpu_count(gpu, GFE_COUNT_PIVOTS, gfe_min(strip.rows, strip.cols));
    /* A round that is not the last wants a row that raises the rank. */
    for (uint32_t least_rank = 0;; least_rank = found->rank + 1) {
        run_round(gpu, &search);
        /* A round with nothing to do costs less than asking whether it is needed. */
        if (strip.rows > strip.cols + GFE_GPU_SPARE_ROWS)
            run_round(gpu, &search);
        gfe_gpu_read_mail(gpu, offsetof(gfe_gpu_mailbox, alarm),
                          offsetof(gfe_gpu_mailbox, echelon));
        GFE_CHECK(gfe_gpu_status(gpu));
        if (gpu->mail->alarm || !is_sound(field, found, strip) || found->rank < least_rank)
            gfe_gpu_distrust(gpu, "it failed its algebraic check");
        GFE_CHECK(gfe_gpu_status(gpu));
        if (gpu->counting || is_complete(found))
            break;
    }
    pivots->rank = found->rank;
    pivots->det = found->det;
    memcpy(pivots->rows, found->rows, found->rank * sizeof *found->rows);
    memcpy(pivots->cols, found->cols, found->rank * sizeof *found->cols);
    return GFE_OK;
}
