/* What is left after a removal, eliminated afresh on the engine. It shares no step with the
 * rankers. */
#include "homology/ranking/ranker.h"
#include "host/memory.h"

/* Takes the rank of the boundary map on the faces of dimension j that remain from `*betti`. */
static gfe_status subtract_rank(gfe_context *ctx, int64_t *betti, const gfe_chains *chains,
                                const gfe_field *field, size_t j, const bool *removed) {
    gfe_status status = GFE_OK;
    gfe_matrix map = {.field = *field, .is_sparse = true};
    size_t rank = 0;
    GFE_TRY(gfe_chains_transposed(ctx, &map.sparse, chains, field, j));
    gfe_zero_columns(&map.sparse, field, removed);
    GFE_TRY(gfe_rank(ctx, &rank, &map));
    *betti -= (int64_t)rank;
done:
    gfe_sparse_clear(&map.sparse);
    return status;
}

gfe_status gfe_betti_without(gfe_context *ctx, int64_t *betti, const gfe_chains *chains,
                             const gfe_ranking_options *options, const gfe_set_run *run,
                             uint32_t last) {
    gfe_status status = GFE_OK;
    const gfe_faces *faces = &chains->faces;
    bool *removed[GFE_MAX_FACET] = {0};
    *betti = 0;
    for (size_t j = 0; j < faces->size && (j == 0 || j - 1 <= options->degree); j++) {
        GFE_TRY(GFE_NEW_ZEROED(ctx, removed[j], faces->counts[j]));
        for (size_t i = 0; run && j == options->simplex_dim && i <= run->prefix_size; i++)
            removed[j][i < run->prefix_size ? run->prefix[i] : last] = true;
        for (size_t at = 0; j && at < faces->counts[j] * (j + 1); at++)
            removed[j][at / (j + 1)] |= removed[j - 1][faces->boundaries[j][at]];
        for (size_t face = 0; j == options->degree && face < faces->counts[j]; face++)
            *betti += !removed[j][face];
        if (j && j >= options->degree)
            GFE_TRY(subtract_rank(ctx, betti, chains, options->field, j, removed[j]));
    }
done:
    for (size_t j = 0; j < faces->size; j++)
        gfe_free(removed[j]);
    return status;
}
