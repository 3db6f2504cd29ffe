/* Betti numbers: b_d = faces_d - rank(boundary_d) - rank(boundary_(d+1)).
 *
 * From the vertices up, faces are paired with faces of their boundaries, by peeling each boundary
 * matrix without the columns that the one below has paired. These coreductions and collapses form a
 * Morse matching, whose pairs are structural pivots.
 *
 * Since a boundary has no boundary, a face that is paired in one matrix is a redundant row or
 * column of the other matrix in which it appears, and is cleared from it. What is left to rank is
 * the Schur complement on the few unpaired faces: the boundary map of the Morse complex. */
#include "device/sparse/reduce.h"
#include "homology/faces.h"
#include "host/memory.h"
#include "linalg/eliminate.h"

struct gfe_homology {
    size_t size;
    uint64_t faces[GFE_MAX_FACET];
    uint64_t betti[GFE_MAX_FACET];
};

/* One dimension of the chain complex. */
typedef struct layer {
    gfe_sparse boundary; /* into the dimension below */
    gfe_pivots pairs;    /* with the dimension below */
    bool *paired;        /* for each face, up or down */
    double seconds;      /* that pairing took */
} layer;

static void layer_clear(layer *l) {
    gfe_sparse_clear(&l->boundary);
    gfe_pivots_clear(&l->pairs);
    gfe_free(l->paired);
    *l = (layer){0};
}

static gfe_status pair_faces(gfe_context *ctx, layer *layers, gfe_faces *faces,
                             const gfe_field *field, size_t d) {
    layer *l = &layers[d];
    const double start = gfe_now();
    GFE_CHECK(GFE_NEW_ZEROED(ctx, l->paired, faces->counts[d]));
    if (d == 0)
        return GFE_OK;
    bool *paired_below = layers[d - 1].paired;
    GFE_CHECK(gfe_faces_take_boundary(ctx, &l->boundary, faces, field, d));
    GFE_CHECK(gfe_pivots_find(ctx, &l->pairs, &l->boundary, paired_below, GFE_PIVOTS_IN_ORDER));
    for (size_t i = 0; i < l->pairs.count; i++) {
        l->paired[l->pairs.rows[i]] = true;
        paired_below[l->pairs.cols[i]] = true;
    }
    l->seconds = gfe_now() - start;
    return GFE_OK;
}

static gfe_status rank_boundary(gfe_context *ctx, size_t *rank, const layer *layers,
                                const gfe_field *field, size_t d) {
    const layer *l = &layers[d];
    const double start = gfe_now() - l->seconds;
    const gfe_request request = {.goal = GFE_GOAL_RANK,
                                 .pivots = &l->pairs,
                                 .skipped_rows = l->paired,
                                 .skipped_cols = layers[d - 1].paired};
    gfe_reduction reduction;
    gfe_status status = gfe_sparse_reduce(ctx, &reduction, field, &l->boundary, &request);
    *rank = reduction.rank;
    if (status == GFE_OK)
        gfe_reduction_report(ctx, "boundary", &reduction, l->boundary.rows, l->boundary.cols,
                             start);
    gfe_reduction_clear(&reduction);
    if (status == GFE_OK && ctx->verify)
        status = gfe_verify_rank(ctx, field, &l->boundary, *rank);
    return status;
}

static gfe_status compute(gfe_context *ctx, gfe_homology *homology, const gfe_complex *complex,
                          const gfe_field *field) {
    gfe_status status = GFE_OK;
    gfe_faces faces = {0};
    layer layers[GFE_MAX_FACET] = {0};
    const double start = gfe_now();
    GFE_TRY(gfe_faces_init(ctx, &faces, complex, SIZE_MAX));
    homology->size = faces.size;
    gfe_figure figures[] = {{"faces", 0}, {"total_s", gfe_now() - start}};
    for (size_t d = 0; d < faces.size; d++) {
        homology->faces[d] = homology->betti[d] = faces.counts[d];
        figures[0].value += (double)faces.counts[d];
    }
    gfe_report_round(ctx, "index", figures, GFE_COUNT(figures));
    /* A matrix is ranked once the dimension above has cleared its rows. */
    for (size_t d = 0; d <= faces.size; d++) {
        if (d < faces.size)
            GFE_TRY(pair_faces(ctx, layers, &faces, field, d));
        if (d < 2)
            continue;
        size_t rank = 0;
        GFE_TRY(rank_boundary(ctx, &rank, layers, field, d - 1));
        homology->betti[d - 1] -= rank;
        homology->betti[d - 2] -= rank;
        gfe_sparse_clear(&layers[d - 1].boundary);
        layer_clear(&layers[d - 2]);
    }
done:
    for (size_t d = 0; d < faces.size; d++)
        layer_clear(&layers[d]);
    gfe_faces_clear(&faces);
    return status;
}

gfe_status gfe_betti(gfe_context *ctx, gfe_homology **homology, const gfe_complex *complex,
                     const gfe_field *field, const gfe_betti_options *options) {
    gfe_betti_options given;
    gfe_homology result = {0};
    /* The rank of a matrix does not change when its field is extended. */
    const gfe_field prime_field = gfe_prime_field(field->p);
    *homology = NULL;
    GFE_CHECK(gfe_copy_options(ctx, &given, sizeof given, options));
    GFE_CHECK(compute(ctx, &result, complex, &prime_field));
    if (given.reduced && result.size)
        result.betti[0]--;
    GFE_CHECK(GFE_NEW(ctx, *homology, 1));
    **homology = result;
    return GFE_OK;
}

void gfe_homology_free(gfe_homology *homology) {
    gfe_free(homology);
}

size_t gfe_homology_size(const gfe_homology *homology) {
    return homology->size;
}

uint64_t gfe_homology_betti(const gfe_homology *homology, size_t dimension) {
    return dimension < homology->size ? homology->betti[dimension] : 0;
}

uint64_t gfe_homology_faces(const gfe_homology *homology, size_t dimension) {
    return dimension < homology->size ? homology->faces[dimension] : 0;
}

int64_t gfe_homology_euler(const gfe_homology *homology) {
    int64_t euler = 0;
    for (size_t d = 0; d < homology->size; d++)
        euler += d % 2 ? -(int64_t)homology->faces[d] : (int64_t)homology->faces[d];
    return euler;
}
