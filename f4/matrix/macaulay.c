/* The sources of a Macaulay matrix, and the steps that build it. */
#include <stdlib.h>

#include "device/sparse/rows.h"
#include "f4/matrix/builder.h"
#include "host/memory.h"

/* One side of an S-polynomial: the multiple of an element that leads with a monomial. */
typedef struct side {
    uint32_t monomial, element;
    uint32_t place; /* of the monomial among the lcms, from the least */
} side;

static int by_monomial(const void *a, const void *b) {
    const side *x = a;
    const side *y = b;
    if (x->place != y->place)
        return x->place < y->place ? -1 : 1;
    return (x->element > y->element) - (x->element < y->element);
}

/* A source with a lesser lcm reaches fewer pivots. */
static gfe_status sort_sides(gfe_builder *b, side *sides, size_t count) {
    gfe_status status = GFE_OK;
    uint32_t *sorted = NULL;
    uint32_t *places = NULL;
    GFE_TRY(GFE_NEW(b->ctx, sorted, b->lcm_count));
    GFE_TRY(GFE_NEW(b->ctx, places, b->lcm_count));
    for (uint32_t m = 0; m < b->lcm_count; m++)
        sorted[m] = m;
    GFE_TRY(gfe_table_sort(b->ctx, sorted, b->lcm_count, &b->matrix->monomials,
                           &b->basis->ring.layout));
    for (size_t i = 0; i < b->lcm_count; i++)
        places[sorted[i]] = (uint32_t)(b->lcm_count - 1 - i);
    for (size_t i = 0; i < count; i++)
        sides[i].place = places[sides[i].monomial];
    qsort(sides, count, sizeof *sides, by_monomial);
done:
    gfe_free(places);
    gfe_free(sorted);
    return status;
}

/* The lcms become the first monomials of the matrix. */
static gfe_status list_sides(gfe_builder *b, side *sides, size_t *count,
                             const gfe_request *request) {
    const gfe_basis *basis = b->basis;
    for (size_t i = 0; i < request->pair_count; i++) {
        const gfe_pair pair = request->pairs[i];
        if (pair.newer == GFE_NONE)
            continue;
        b->overflow =
            !gfe_monomial_lcm(&basis->ring.layout, b->scratch, gfe_basis_lead(basis, pair.older),
                              gfe_basis_lead(basis, pair.newer));
        if (b->overflow)
            return GFE_OK;
        uint32_t lcm = 0;
        GFE_CHECK(gfe_table_add(b->ctx, &b->matrix->monomials, &lcm, b->scratch));
        sides[(*count)++] = (side){lcm, pair.older, 0};
        sides[(*count)++] = (side){lcm, pair.newer, 0};
    }
    b->reducer_count = b->lcm_count = b->matrix->monomials.count;
    GFE_CHECK(GFE_RESERVE(b->ctx, b->reducers, b->reducer_count));
    b->matrix->problem.cheap_first = *count != 0;
    return sort_sides(b, sides, *count);
}

static gfe_status add_polynomials(gfe_builder *b, const gfe_request *request) {
    gfe_macaulay *matrix = b->matrix;
    const gfe_polys *polys = request->polys;
    for (size_t i = 0; i < request->pair_count; i++) {
        const gfe_pair pair = request->pairs[i];
        if (pair.newer != GFE_NONE)
            continue;
        const size_t first = polys->offsets[pair.older];
        const size_t end = polys->offsets[pair.older + 1];
        GFE_CHECK(
            gfe_sparse_open_row(b->ctx, &matrix->problem.sparse, &b->basis->field, end - first));
        for (size_t t = first; t < end; t++) {
            uint32_t monomial = 0;
            GFE_CHECK(gfe_table_add(b->ctx, &matrix->monomials, &monomial,
                                    gfe_ring_key(&b->basis->ring, polys->monomials[t])));
            gfe_sparse_push(&matrix->problem.sparse, &b->basis->field, monomial,
                            polys->coefficients[t]);
        }
        GFE_CHECK(GFE_RESERVE(b->ctx, matrix->polynomials, matrix->polynomial_count + 1));
        matrix->polynomials[matrix->polynomial_count++] = pair.older;
        matrix->problem.sources++;
    }
    return GFE_OK;
}

/* Of the sides with one lcm, the oldest is its reducer; reducing the others gives the
 * S-polynomials. */
static gfe_status add_sides(gfe_builder *b, const side *sides, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const side s = sides[i];
        if (!i || sides[i - 1].monomial != s.monomial) {
            b->reducers[s.monomial] = s.element;
            GFE_CHECK(gfe_builder_add_row(b, s.element, s.monomial, false));
            continue;
        }
        if (sides[i - 1].element == s.element)
            continue;
        GFE_CHECK(gfe_sparse_open_row(b->ctx, &b->matrix->problem.sparse, &b->basis->field, 1));
        gfe_sparse_push(&b->matrix->problem.sparse, &b->basis->field, s.monomial, 1);
        GFE_CHECK(gfe_builder_add_row(b, s.element, s.monomial, true));
    }
    return GFE_OK;
}

static gfe_status build(gfe_builder *b, const gfe_request *request) {
    gfe_status status = GFE_OK;
    const size_t words = b->basis->ring.layout.words;
    side *sides = NULL;
    size_t side_count = 0;
    GFE_TRY(gfe_table_init(b->ctx, &b->matrix->monomials, words));
    GFE_TRY(gfe_table_init(b->ctx, &b->keys, words + 1));
    GFE_TRY(GFE_NEW(b->ctx, b->scratch, 2 * words));
    GFE_TRY(GFE_NEW_ZEROED(b->ctx, b->matrix->problem.sparse.offsets, 1));
    GFE_TRY(GFE_NEW(b->ctx, sides, 2 * request->pair_count));
    GFE_TRY(list_sides(b, sides, &side_count, request));
    if (b->overflow)
        goto done;
    GFE_TRY(add_polynomials(b, request));
    GFE_TRY(add_sides(b, sides, side_count));
    for (size_t i = 0; i < request->tail_count; i++)
        GFE_TRY(gfe_builder_add_row(b, request->tails[i], GFE_NONE, true));
    GFE_TRY(gfe_builder_close(b, request->most_columns));
    if (b->overflow || b->matrix->abandoned)
        goto done;
    GFE_TRY(gfe_builder_finish(b));
done:
    gfe_free(sides);
    gfe_table_clear(&b->keys);
    gfe_free(b->multiples);
    gfe_free(b->pending);
    gfe_free(b->rows);
    gfe_free(b->reducers);
    gfe_free(b->short_terms);
    gfe_free(b->scratch);
    return status;
}

gfe_status gfe_macaulay_build(gfe_macaulay *matrix, gfe_basis *basis, const gfe_request *request) {
    *matrix = (gfe_macaulay){0};
    for (;;) {
        gfe_builder builder = {.ctx = basis->ctx, .basis = basis, .matrix = matrix};
        GFE_CHECK(build(&builder, request));
        basis->last_columns = matrix->monomials.count;
        if (!builder.overflow)
            return GFE_OK;
        gfe_macaulay_clear(matrix);
        GFE_CHECK(gfe_ring_widen(&basis->ring));
    }
}

gfe_status gfe_macaulay_refill(const gfe_macaulay *matrix, gfe_sparse *rows, const gfe_basis *basis,
                               const gfe_polys *polys) {
    const gfe_sparse *pattern = &matrix->problem.sparse;
    *rows = (gfe_sparse){.cols = pattern->cols};
    for (size_t i = 0; i < pattern->rows; i++) {
        const uint32_t *columns = pattern->columns + pattern->offsets[i];
        GFE_CHECK(
            gfe_sparse_open_row(basis->ctx, rows, &basis->field, gfe_sparse_length(pattern, i)));
        for (size_t j = 0; j < gfe_sparse_length(pattern, i); j++)
            gfe_sparse_push(rows, &basis->field, columns[j],
                            i < matrix->polynomial_count
                                ? polys->coefficients[polys->offsets[matrix->polynomials[i]] + j]
                                : 1);
    }
    return GFE_OK;
}

gfe_status gfe_macaulay_keep_free(gfe_macaulay *matrix, gfe_ring *ring) {
    for (size_t j = 0; j < matrix->problem.free; j++)
        GFE_CHECK(gfe_ring_add(ring, &matrix->free[j],
                               gfe_table_key(&matrix->monomials, matrix->free[j])));
    gfe_table_clear(&matrix->monomials);
    return GFE_OK;
}

void gfe_macaulay_clear(gfe_macaulay *matrix) {
    gfe_sparse_clear(&matrix->problem.sparse);
    gfe_table_clear(&matrix->monomials);
    gfe_free(matrix->polynomials);
    gfe_free(matrix->free);
    gfe_free(matrix->places);
    gfe_free(matrix->groups);
    gfe_free(matrix->rows);
    gfe_free(matrix->slots);
    gfe_free(matrix->columns);
    *matrix = (gfe_macaulay){0};
}
