#include "device/cluster/batches.h"

#include "host/cluster.h"
#include "host/memory.h"

enum {
    /* Below these, a sweep takes about as long as an exchange, or one panel holds all the rows. */
    LEAST_PRODUCTS = 1 << 14,
    LEAST_SOURCES = 32
};

static uint64_t mix_indices(uint64_t hash, const uint32_t *indices, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ hash >> 32 ^ indices[i]) * UINT64_C(0x9e3779b97f4a7c15);
    return gfe_random_word(hash, count);
}

/* Remainders can be put together only if all ranks number the rows and columns alike. */
static uint64_t hash_layout(const gfe_field *field, const gfe_problem *problem) {
    const gfe_sparse *sparse = &problem->sparse;
    const uint64_t sizes[] = {problem->sources,    problem->pivots,        problem->free,
                              problem->rank_limit, problem->expected_rank, problem->cheap_first};
    uint64_t hash = field->q;
    for (size_t i = 0; i < GFE_COUNT(sizes); i++)
        hash = gfe_random_word(hash, sizes[i]);
    for (size_t i = 0; i < sparse->rows; i++)
        hash = mix_indices(hash, sparse->columns + sparse->offsets[i],
                           sparse->offsets[i + 1] - sparse->offsets[i]);
    for (size_t g = 0; g < problem->group_count; g++) {
        const gfe_group *group = &problem->groups[g];
        const size_t first = group->size ? group->starts[group->rows[0]] : group->block->tails.cols;
        hash += mix_indices(mix_indices(0, group->slots, group->size), group->columns + first,
                            group->block->tails.cols - first);
    }
    return hash;
}

gfe_status gfe_share_open(gfe_share *share, gfe_panel *panel) {
    gfe_context *ctx = panel->be->ctx;
    *share = (gfe_share){.on_hosts = panel->be->host_memory};
    if (gfe_ranks(ctx) == 1 || panel->program->products < LEAST_PRODUCTS ||
        panel->problem->sources < LEAST_SOURCES)
        return GFE_OK;
    /* Ranks that have drawn different random numbers may have different coefficients. The least
     * complement gives the greatest value. */
    const uint64_t hash = hash_layout(panel->field, panel->problem) + ctx->peers->place;
    uint64_t least[] = {hash,          ~hash,           panel->narrowest,
                        panel->widest, share->on_hosts, ~ctx->randomised};
    GFE_CHECK(gfe_peers_least(ctx, ctx->exact, least, GFE_COUNT(least), GFE_OK));
    if (least[0] != ~least[1])
        return GFE_OK;
    *share = (gfe_share){.own = panel, .whole = *panel, .on_hosts = least[4]};
    share->whole.narrowest = least[2] * gfe_ranks(ctx);
    share->whole.widest = least[3] * gfe_ranks(ctx);
    ctx->randomised = ~least[5];
    return GFE_OK;
}

static gfe_status sweep_own(gfe_share *share, const gfe_span *span, gfe_work *work, gfe_view host,
                            bool exact, size_t at) {
    gfe_status status = GFE_OK;
    gfe_backend *be = span->be;
    gfe_view rows = {0};
    gfe_view spare = {0};
    const double start = gfe_now();
    GFE_TRY(GFE_RUN(be, alloc, span->field, &rows, host.rows, span->cols));
    GFE_TRY(exact ? gfe_panel_rows(share->own, rows, at)
                  : gfe_panel_combinations(share->own, rows, at));
    const double middle = gfe_now();
    gfe_view reduced = rows;
    GFE_TRY(gfe_span_reduce(span, &reduced, &spare));
    GFE_TRY(GFE_RUN(be, download, span->field, host, reduced));
    work->lanes += host.rows;
    work->sweep_seconds += middle - start;
    work->dense_seconds += gfe_now() - middle;
done:
    be->kernels->release(be, spare);
    be->kernels->release(be, rows);
    return status;
}

gfe_status gfe_share_batch(gfe_share *share, gfe_span *span, gfe_work *work, bool exact, size_t at,
                           size_t size) {
    gfe_status status = GFE_OK;
    gfe_backend *be = span->be;
    gfe_context *ctx = be->ctx;
    const size_t each = gfe_ceil_div(size, gfe_ranks(ctx));
    const size_t first = gfe_min(each * gfe_own_rank(ctx), size);
    const size_t count = gfe_min(each, size - first);
    gfe_view all = {0};
    gfe_view copy = {0};
    GFE_TRY(gfe_view_new(ctx, &all, span->field, each * gfe_ranks(ctx), span->cols - span->rank));
    if (count)
        GFE_TRY(sweep_own(share, span, work, gfe_view_rows(all, first, count), exact,
                          exact ? at + first : at));
    GFE_TRY(gfe_peers_gather(ctx, gfe_random_word(++share->batches, at), all.data,
                             each * all.stride, GFE_OK));
    const double start = gfe_now();
    all.rows = size;
    if (!be->host_memory) {
        GFE_TRY(GFE_RUN(be, alloc, span->field, &copy, all.rows, all.cols));
        GFE_TRY(GFE_RUN(be, upload, span->field, copy, all));
    }
    GFE_TRY(gfe_span_append(span, be->host_memory ? all : copy));
    work->dense_seconds += gfe_now() - start;
done:
    be->kernels->release(be, copy);
    gfe_free(all.data);
    return status;
}
