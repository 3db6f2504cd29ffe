/* Betti numbers: b_d = faces_d - rank(boundary_d) - rank(boundary_(d+1)).
 *
 * From the vertices up, faces are paired with faces of their boundaries, by peeling each boundary
 * matrix without the columns that the one below has paired. These coreductions and collapses form a
 * Morse matching, whose pairs are structural pivots.
 *
 * Since a boundary has no boundary, a face that is paired in one matrix is a redundant row or
 * column of the other matrix in which it appears, and is cleared from it. What is left to rank is
 * the Schur complement on the few unpaired faces: the boundary map of the Morse complex.
 * The pairs do not depend on the field, so several fields share them. */
#include "device/sparse/reduce.h"
#include "homology/state.h"
#include "host/memory.h"
#include "host/rational/crt.h"
#include "linalg/eliminate.h"
#include "linalg/rational/rational.h"
#include "linalg/verify/verify.h"

/* One dimension of the chain complex. */
typedef struct layer {
    gfe_sparse boundary; /* into the dimension below */
    gfe_pivots pairs;    /* with the dimension below */
    bool *paired;        /* for each face, up or down */
    double seconds;      /* that pairing took */
} layer;

typedef struct task {
    gfe_context *ctx;
    gfe_betti_options options;
    gfe_chains chains;
    layer *layers;
    gfe_homology **results;
    size_t count; /* of fields */
    gfe_known_ranks known;
} task;

static void layer_clear(layer *l) {
    gfe_sparse_clear(&l->boundary);
    gfe_pivots_clear(&l->pairs);
    gfe_free(l->paired);
    *l = (layer){0};
}

/* A part of the face index that is needed once becomes the matrix, which saves its memory. */
static gfe_status make_boundary(task *t, size_t d, const gfe_field *field) {
    gfe_sparse *boundary = &t->layers[d].boundary;
    gfe_sparse_clear(boundary);
    if (t->count > 1 || t->chains.matrices || t->chains.omitted[0] || t->options.cycles ||
        t->options.cocycles || gfe_is_rational(&t->results[0]->field))
        return gfe_chains_boundary(t->ctx, boundary, &t->chains, field, d);
    return gfe_faces_take_boundary(t->ctx, boundary, &t->chains.faces, field, d);
}

static gfe_status pair_faces(task *t, size_t d) {
    layer *l = &t->layers[d];
    const double start = gfe_now();
    GFE_CHECK(GFE_NEW_ZEROED(t->ctx, l->paired, gfe_chains_cells(&t->chains, d)));
    if (d == 0)
        return GFE_OK;
    GFE_PROGRESS(t->ctx, "pairing faces", {"dimension", (double)d},
                 {"of", (double)t->chains.size - 1});
    bool *paired_below = t->layers[d - 1].paired;
    GFE_CHECK(make_boundary(t, d, &t->results[0]->field));
    GFE_CHECK(gfe_pivots_find(t->ctx, &l->pairs, &l->boundary, paired_below, GFE_PIVOTS_IN_ORDER));
    for (size_t i = 0; i < l->pairs.count; i++) {
        l->paired[l->pairs.rows[i]] = true;
        paired_below[l->pairs.cols[i]] = true;
    }
    l->seconds = gfe_now() - start;
    return GFE_OK;
}

static gfe_status rank_cleared(task *t, uint64_t *rank, const gfe_field *field, size_t d,
                               double start) {
    const layer *l = &t->layers[d];
    const gfe_request request = {.goal = GFE_GOAL_RANK,
                                 .pivots = &l->pairs,
                                 .skipped_rows = l->paired,
                                 .skipped_cols = t->layers[d - 1].paired};
    gfe_reduction reduction = {0};
    const gfe_status status = gfe_sparse_reduce(t->ctx, &reduction, field, &l->boundary, &request);
    if (status == GFE_OK)
        gfe_reduction_report(t->ctx, "boundary", &reduction, l->boundary.rows, l->boundary.cols,
                             start);
    *rank = reduction.rank;
    gfe_reduction_clear(&reduction);
    return status;
}

static size_t count_unpaired(const task *t, size_t d) {
    size_t count = 0;
    for (size_t i = gfe_chains_cells(&t->chains, d); i-- > 0;)
        count += !t->layers[d].paired[i];
    return count;
}

/* Transposed, because that puts the entries of each row in order. */
static gfe_status rank_whole(task *t, uint64_t *rank, size_t d) {
    gfe_matrix whole = {.field = gfe_rational_field(), .is_sparse = true};
    size_t found = 0;
    gfe_status status = GFE_OK;
    if (!t->chains.matrices)
        GFE_TRY(gfe_chains_transposed(t->ctx, &whole.sparse, &t->chains, &whole.field, d));
    GFE_TRY(gfe_rank(t->ctx, &found, t->chains.matrices ? t->chains.matrices[d - 1] : &whole));
    *rank = found;
done:
    gfe_sparse_clear(&whole.sparse);
    return status;
}

/* The greatest rank modulo some random primes, which is certain if the Morse complex allows no
 * more. A row's length is below 2^4, which bounds the minors. */
static gfe_status rank_rational(task *t, uint64_t *rank, size_t d) {
    _Static_assert(GFE_MAX_FACET < 1 << 8, "a row must be shorter than 2^4");
    if (t->chains.matrices || t->ctx->verify)
        return rank_whole(t, rank, d);
    const size_t most =
        t->layers[d].pairs.count + gfe_min(count_unpaired(t, d), count_unpaired(t, d - 1));
    const size_t primes = gfe_primes_for_rank(1 + 4 * (double)most);
    *rank = t->layers[d].pairs.count;
    for (size_t i = 0; i < primes && *rank < most; i++) {
        const gfe_field field = gfe_prime_field(gfe_random_prime(t->ctx, GFE_MATRIX_PRIME_BITS));
        uint64_t found = 0;
        GFE_CHECK(make_boundary(t, d, &field));
        GFE_CHECK(rank_cleared(t, &found, &field, d, gfe_now()));
        *rank = gfe_max(*rank, found);
    }
    return t->ctx->exact && *rank < most ? rank_whole(t, rank, d) : GFE_OK;
}

static gfe_status rank_boundary(task *t, size_t index, size_t d) {
    const layer *l = &t->layers[d];
    const gfe_field *field = &t->results[index]->field;
    const double start = gfe_now() - (index ? 0 : l->seconds);
    uint64_t *rank = &t->results[index]->groups[d - 1].boundaries;
    const bool is_known = (d - 1) * t->count + index < t->known.count;
    GFE_PROGRESS(t->ctx, "ranking boundaries", {"dimension", (double)d},
                 {"of", (double)t->chains.size - 1});
    if (gfe_is_rational(field)) {
        if (!is_known || t->ctx->verify)
            GFE_CHECK(rank_rational(t, rank, d));
    } else {
        if (index)
            GFE_CHECK(make_boundary(t, d, field));
        if (!is_known)
            GFE_CHECK(rank_cleared(t, rank, field, d, start));
        if (t->ctx->verify)
            GFE_CHECK(gfe_verify_rank(t->ctx, field, &l->boundary, *rank));
    }
    if (is_known)
        return GFE_OK;
    t->known.count++;
    return gfe_record_step(t->ctx, &t->known.record);
}

/* A matrix is ranked once the dimension above has cleared its rows. */
static gfe_status rank_boundaries(task *t) {
    t->known.options = &t->options;
    t->known.chains = &t->chains;
    t->known.results = t->results;
    t->known.fields = t->count;
    GFE_CHECK(gfe_ranks_resume(t->ctx, &t->known));
    if (t->known.count + t->count == t->chains.size * t->count && !t->ctx->verify)
        return GFE_OK;
    GFE_CHECK(GFE_NEW_ZEROED(t->ctx, t->layers, t->chains.size));
    for (size_t d = 0; d <= t->chains.size; d++) {
        if (d < t->chains.size)
            GFE_CHECK(pair_faces(t, d));
        if (d < 2)
            continue;
        for (size_t i = 0; i < t->count; i++)
            GFE_CHECK(rank_boundary(t, i, d - 1));
        gfe_sparse_clear(&t->layers[d - 1].boundary);
        layer_clear(&t->layers[d - 2]);
    }
    return GFE_OK;
}

static gfe_status find_representatives(task *t, gfe_homology *result, size_t d, bool cocycles) {
    gfe_status status = GFE_OK;
    gfe_homology_group *group = &result->groups[d];
    const size_t cells = gfe_chains_cells(&t->chains, d);
    gfe_sparse basis = {0};
    GFE_TRY(GFE_NEW_ZEROED(t->ctx, group->bases[cocycles], 1));
    gfe_matrix *matrix = group->bases[cocycles];
    *matrix = (gfe_matrix){.field = result->field, .is_sparse = true};
    if (!group->betti)
        return gfe_sparse_init(t->ctx, &matrix->sparse, &result->field, 0, cells, 0);
    GFE_TRY(gfe_class_basis(t->ctx, &basis, &t->chains, &result->field, d, cocycles));
    if (basis.cols != group->betti)
        GFE_TRY(gfe_check_failed(t->ctx, "two eliminations found different Betti numbers"));
    GFE_TRY(gfe_sparse_transpose(t->ctx, &matrix->sparse, &result->field, &basis));
    if (!t->chains.matrices && !group->vertices) {
        GFE_TRY(gfe_faces_list(t->ctx, &group->vertices, &t->chains.faces, d));
        group->listed = cells;
    }
done:
    gfe_sparse_clear(&basis);
    return status;
}

static gfe_status describe_groups(task *t, gfe_homology *result) {
    result->size = gfe_min(t->chains.size, t->options.dimensions);
    result->is_cut = result->size < t->chains.size;
    for (size_t d = 0; d < result->size; d++) {
        gfe_homology_group *group = &result->groups[d];
        group->faces = gfe_chains_cells(&t->chains, d) -
                       (t->chains.matrices ? 0 : t->chains.omitted_counts[d]);
        group->betti =
            group->faces - group->boundaries - (d ? group[-1].boundaries : t->chains.augmented);
        if (t->options.cycles)
            GFE_CHECK(find_representatives(t, result, d, false));
        if (t->options.cocycles)
            GFE_CHECK(find_representatives(t, result, d, true));
    }
    return GFE_OK;
}

static gfe_status start_task(task *t, const gfe_betti_options *options) {
    for (size_t i = 0; i < t->count; i++)
        t->results[i] = NULL;
    GFE_CHECK(gfe_copy_options(t->ctx, &t->options, sizeof t->options, options));
    if (!t->options.dimensions || t->options.dimensions > GFE_MAX_DIMENSION)
        t->options.dimensions = GFE_MAX_DIMENSION;
    return GFE_OK;
}

static gfe_status check_field(const task *t, const gfe_field *field) {
    return t->options.cycles || t->options.cocycles
               ? gfe_require_finite(t->ctx, field, "a list of cycles or cocycles")
               : GFE_OK;
}

static gfe_status add_result(task *t, size_t index, gfe_field field) {
    GFE_CHECK(GFE_NEW_ZEROED(t->ctx, t->results[index], 1));
    t->results[index]->field = field;
    return GFE_NEW_ZEROED(t->ctx, t->results[index]->groups, t->chains.size);
}

/* Does the work if all is well so far, and cleans up. */
static gfe_status finish_task(task *t, gfe_status status) {
    if (status == GFE_OK)
        status = rank_boundaries(t);
    for (size_t d = 0; t->layers && d < t->chains.size; d++)
        layer_clear(&t->layers[d]);
    status = gfe_record_close(t->ctx, &t->known.record, status);
    for (size_t i = 0; i < t->count && status == GFE_OK; i++)
        status = describe_groups(t, t->results[i]);
    for (size_t i = 0; i < t->count && status != GFE_OK; i++) {
        gfe_homology_free(t->results[i]);
        t->results[i] = NULL;
    }
    gfe_free(t->layers);
    gfe_chains_clear(&t->chains);
    return status;
}

gfe_status gfe_betti_fields(gfe_context *ctx, gfe_homology **homologies, const gfe_complex *complex,
                            const gfe_field *const *fields, size_t count,
                            const gfe_betti_options *options) {
    gfe_status status = GFE_OK;
    task t = {.ctx = ctx, .results = homologies, .count = count, .known.complex = complex};
    const double start = gfe_now();
    if (!count)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "homology needs at least one field");
    GFE_TRY(start_task(&t, options));
    for (size_t i = 0; i < count; i++)
        GFE_TRY(check_field(&t, fields[i]));
    gfe_report_progress(ctx, "listing faces", NULL, 0);
    GFE_TRY(gfe_chains_of_pair(ctx, &t.chains, complex, t.options.subcomplex,
                               t.options.dimensions + 1));
    t.chains.augmented = t.options.reduced && !t.chains.omitted[0];
    gfe_figure figures[] = {{"faces", 0}, {"total_s", gfe_now() - start}};
    for (size_t d = 0; d < t.chains.size; d++)
        figures[0].value += (double)t.chains.faces.counts[d];
    gfe_report_round(ctx, "index", figures, GFE_COUNT(figures));
    /* The rank of a matrix does not change when its field is extended. */
    for (size_t i = 0; i < count; i++)
        GFE_TRY(add_result(&t, i, fields[i]->p ? gfe_prime_field(fields[i]->p) : *fields[i]));
done:
    return finish_task(&t, status);
}

gfe_status gfe_betti(gfe_context *ctx, gfe_homology **homology, const gfe_complex *complex,
                     const gfe_field *field, const gfe_betti_options *options) {
    return gfe_betti_fields(ctx, homology, complex, &field, 1, options);
}

gfe_status gfe_chain_betti(gfe_context *ctx, gfe_homology **homology,
                           const gfe_matrix *const *boundaries, size_t count,
                           const gfe_betti_options *options) {
    gfe_status status = GFE_OK;
    task t = {.ctx = ctx, .results = homology, .count = 1};
    GFE_TRY(start_task(&t, options));
    if (t.options.reduced || t.options.subcomplex)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_INPUT,
                         "reduced and relative homology need a simplicial complex"));
    for (size_t i = 0; i < count; i++)
        GFE_TRY(check_field(&t, &boundaries[i]->field));
    GFE_TRY(gfe_chains_of_matrices(ctx, &t.chains, boundaries, count, t.options.by_columns,
                                   t.options.dimensions + 1));
    GFE_TRY(add_result(&t, 0, boundaries[0]->field));
done:
    return finish_task(&t, status);
}
