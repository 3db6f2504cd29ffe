/* Topological ranking. The sets are taken in lexicographic order, in runs that share all members
 * but the last. Threads rank a batch of runs, which is then tallied in order and forgotten. */
#include <omp.h>
#include <string.h>

#include "homology/derived/builder.h"
#include "homology/ranking/tally.h"
#include "host/memory.h"
#include "linalg/verify/verify.h"

#define MOST_SETS UINT64_C(1000000000000)

typedef struct walk {
    gfe_context *ctx;
    gfe_ranking_options options;
    gfe_ranking *ranking;
    gfe_chains chains;
    gfe_ranker ranker;
    size_t simplices;
    int64_t betti; /* of the whole complex; -1 until it is needed */
    uint64_t deferred;
    unsigned threads;
    uint32_t *prefix; /* of the next run */
    size_t first;     /* of the next run; `simplices` after the last */
    size_t room;      /* for runs in a batch */
    gfe_set_run *runs;
    uint32_t *prefixes;
    int32_t *ranks;
    uint32_t *vertices; /* of one set, for the visitor */
} walk;

static gfe_status count_sets(const walk *w, uint64_t *sets) {
    const size_t order = w->options.order;
    gfe_u128 count = order <= w->simplices;
    for (size_t i = 0; count && i < gfe_min(order, w->simplices - order); i++) {
        count = count * (w->simplices - i) / (i + 1);
        if (count > MOST_SETS)
            return GFE_FAIL(w->ctx, GFE_ERROR_LIMIT,
                            "too many sets: the ways to choose %zu of %zu simplices pass the "
                            "limit of 10^12",
                            order, w->simplices);
    }
    *sets = (uint64_t)count;
    return GFE_OK;
}

static gfe_status choose_ranker(walk *w) {
    const gfe_ranking_options *options = &w->options;
    /* H_d depends on the faces up to dimension d + 1 alone. */
    if (options->degree >= w->chains.faces.size || options->simplex_dim > options->degree + 1) {
        w->ranker = (gfe_ranker){.longest_run = SIZE_MAX, .cost = w->simplices};
        return GFE_OK;
    }
    if (options->degree)
        return gfe_rank_by_updates(w->ctx, &w->ranker, &w->chains, options, w->threads);
    return gfe_rank_by_components(w->ctx, &w->ranker, &w->chains.faces, options->simplex_dim,
                                  w->threads);
}

/* A batch is long enough to pay for waking the threads, and short enough to be interrupted. */
static gfe_status allocate_batch(walk *w, uint64_t sets) {
    const size_t order = w->options.order;
    const size_t length = w->ranker.longest_run = gfe_min(w->ranker.longest_run, w->simplices);
    const size_t share = gfe_ceil_div((size_t)1 << 20, w->ranker.cost + order + 256);
    w->room = order == 1 && length == sets ? 1 : w->threads * share;
    GFE_CHECK(GFE_NEW(w->ctx, w->runs, w->room));
    GFE_CHECK(GFE_NEW(w->ctx, w->prefixes, w->room * order));
    GFE_CHECK(GFE_NEW(w->ctx, w->ranks, w->room * length));
    GFE_CHECK(GFE_NEW(w->ctx, w->vertices, order * w->ranking->width));
    GFE_CHECK(GFE_NEW(w->ctx, w->prefix, order));
    for (uint32_t i = 0; i < order; i++)
        w->prefix[i] = i;
    w->first = order - 1;
    return GFE_OK;
}

static size_t fill_batch(walk *w) {
    const size_t size = w->options.order - 1;
    size_t count = 0;
    for (; count < w->room && w->first < w->simplices; count++) {
        const size_t end = gfe_min(w->first + w->ranker.longest_run, w->simplices);
        w->runs[count] = (gfe_set_run){w->prefixes + count * size, size, (uint32_t)w->first,
                                       (uint32_t)end, w->ranks + count * w->ranker.longest_run};
        memcpy(w->runs[count].prefix, w->prefix, size * sizeof *w->prefix);
        w->first = end;
        if (end == w->simplices && gfe_next_subset(w->prefix, size, w->simplices - 1))
            w->first = w->prefix[size - 1] + 1;
    }
    return count;
}

static gfe_status rank_batch(const walk *w, size_t count) {
    unsigned worst = GFE_OK;
#pragma omp parallel for schedule(guided) reduction(max                                            \
                                                    : worst)                                       \
    num_threads(w->threads) if (count > 1)
    for (size_t i = 0; i < count; i++) {
        const gfe_set_run *run = &w->runs[i];
        memset(run->ranks, 0, (run->end - run->first) * sizeof *run->ranks);
        if (w->ranker.rank && worst == GFE_OK)
            worst = w->ranker.rank(w->ranker.state, (unsigned)omp_get_thread_num(), run);
    }
    return worst == GFE_OK || worst == GFE_INTERRUPTED ? gfe_poll(w->ctx) : (gfe_status)worst;
}

/* Ranks the deferred sets from the definition, and checks the others by it if that is asked for. */
static gfe_status complete_run(walk *w, const gfe_set_run *run) {
    for (uint32_t last = run->first; last < run->end; last++) {
        int32_t *rank = &run->ranks[last - run->first];
        int64_t after = 0;
        if (*rank != GFE_DEFERRED && !w->ctx->verify)
            continue;
        if (w->betti < 0)
            GFE_CHECK(gfe_betti_without(w->ctx, &w->betti, &w->chains, &w->options, NULL, 0));
        GFE_CHECK(gfe_betti_without(w->ctx, &after, &w->chains, &w->options, run, last));
        if (*rank != GFE_DEFERRED && *rank != after - w->betti)
            return gfe_check_failed(w->ctx, "a set's rank differs from its definition");
        w->deferred += *rank == GFE_DEFERRED;
        *rank = (int32_t)(after - w->betti);
    }
    return GFE_OK;
}

static void place_simplex(const walk *w, size_t member, size_t simplex) {
    const size_t width = w->ranking->width;
    memcpy(w->vertices + member * width, w->ranking->simplices + simplex * width,
           width * sizeof *w->vertices);
}

static gfe_status visit_run(const walk *w, const gfe_set_run *run) {
    for (size_t i = 0; i < run->prefix_size; i++)
        place_simplex(w, i, run->prefix[i]);
    for (size_t last = run->first; last < run->end; last++) {
        place_simplex(w, run->prefix_size, last);
        if (!w->options.visitor(w->options.user, w->vertices, run->ranks[last - run->first]))
            return GFE_FAIL(w->ctx, GFE_ERROR_LIMIT, "the visitor stopped the ranking");
    }
    return GFE_OK;
}

static gfe_status rank_sets(walk *w, uint64_t sets) {
    GFE_CHECK(
        gfe_faces_list(w->ctx, &w->ranking->simplices, &w->chains.faces, w->options.simplex_dim));
    GFE_CHECK(choose_ranker(w));
    GFE_CHECK(allocate_batch(w, sets));
    for (size_t count = fill_batch(w), done = 0; count; count = fill_batch(w)) {
        GFE_PROGRESS(w->ctx, "ranking", {"sets", (double)done}, {"of", (double)sets});
        GFE_CHECK(rank_batch(w, count));
        for (size_t i = 0; i < count; i++) {
            done += w->runs[i].end - w->runs[i].first;
            if (w->options.degree || w->ctx->verify)
                GFE_CHECK(complete_run(w, &w->runs[i]));
            gfe_tally_run(w->ranking, &w->runs[i]);
            if (w->options.visitor)
                GFE_CHECK(visit_run(w, &w->runs[i]));
        }
    }
    return GFE_OK;
}

static gfe_status compute(walk *w, const gfe_complex *complex) {
    const gfe_ranking_options *options = &w->options;
    const size_t dimension = gfe_min(options->simplex_dim, GFE_MAX_DIMENSION);
    const size_t degree = gfe_min(options->degree, GFE_MAX_DIMENSION);
    const double start = gfe_now();
    uint64_t sets = 0;
    GFE_CHECK(gfe_chains_of_pair(w->ctx, &w->chains, complex, NULL,
                                 gfe_max(dimension + 1, degree ? degree + 3 : 2)));
    w->simplices = gfe_faces_count(&w->chains.faces, dimension);
    w->threads = options->order == 1 && degree == 0 ? 1 : w->ctx->threads;
    GFE_CHECK(count_sets(w, &sets));
    GFE_CHECK(GFE_NEW(w->ctx, w->ranking, 1));
    *w->ranking = (gfe_ranking){.order = sets ? options->order : 1,
                                .width = dimension + 1,
                                .bound = (int64_t)gfe_faces_count(&w->chains.faces, degree),
                                .wanted = gfe_min(options->top, sets)};
    GFE_CHECK(gfe_tally_start(w->ctx, w->ranking));
    if (sets)
        GFE_CHECK(rank_sets(w, sets));
    gfe_tally_finish(w->ranking);
    const gfe_figure figures[] = {{"simplices", (double)w->simplices},
                                  {"sets", (double)sets},
                                  {"afresh", (double)w->deferred},
                                  {"total_s", gfe_now() - start}};
    gfe_report_round(w->ctx, "ranking", figures, GFE_COUNT(figures));
    return GFE_OK;
}

gfe_status gfe_rank_removals(gfe_context *ctx, gfe_ranking **ranking, const gfe_complex *complex,
                             const gfe_ranking_options *options) {
    walk w = {.ctx = ctx, .betti = -1};
    *ranking = NULL;
    GFE_CHECK(gfe_copy_options(ctx, &w.options, sizeof w.options, options));
    w.options.order = gfe_max(w.options.order, 1);
    if (w.options.field)
        GFE_CHECK(gfe_require_finite(ctx, w.options.field, "a ranking"));
    const gfe_field prime_field = gfe_prime_field(w.options.field ? w.options.field->p : 2);
    w.options.field = &prime_field;
    const gfe_status status = compute(&w, complex);
    if (status == GFE_OK)
        *ranking = w.ranking;
    else
        gfe_ranking_free(w.ranking);
    if (w.ranker.state)
        w.ranker.free(w.ranker.state);
    gfe_chains_clear(&w.chains);
    gfe_free(w.prefix);
    gfe_free(w.runs);
    gfe_free(w.prefixes);
    gfe_free(w.ranks);
    gfe_free(w.vertices);
    return status;
}
