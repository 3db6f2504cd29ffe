/* The children of a cell with the monomial m are the minimal generators of (J : m), where J has the
 * monomials of its earlier siblings. Over S/I, J has the leading monomials of I too, and generators
 * that are among their multiples are left out. Siblings go by increasing degree, and then decrease:
 * for a stable ideal, such as generic coordinates give, the quotients are then variables. */
#include "f4/resolution/complex/frame.h"

#include "device/sparse/rows.h"
#include "f4/f4.h"
#include "f4/ideals/numerator.h"
#include "f4/resolution/complex/grading.h"
#include "host/memory.h"

/* For the meter. */
#define QUOTIENT_TIME 30.0
#define CELL_TIME 300.0

gfe_status gfe_vectors_open(const gfe_frame *frame, gfe_vectors *vectors, size_t room) {
    GFE_CHECK(gfe_sparse_open_row(frame->ctx, &vectors->terms, &frame->field, room));
    return GFE_RESERVE(frame->ctx, vectors->monomials, gfe_sparse_entries(&vectors->terms) + room);
}

void gfe_vectors_push(const gfe_frame *frame, gfe_vectors *vectors, uint64_t key, uint64_t value) {
    vectors->monomials[gfe_sparse_entries(&vectors->terms)] = (uint32_t)key;
    gfe_sparse_push(&vectors->terms, &frame->field, key >> 32, value);
}

void gfe_vectors_clear(gfe_vectors *vectors) {
    gfe_sparse_clear(&vectors->terms);
    gfe_free(vectors->monomials);
    vectors->monomials = NULL;
}

uint32_t gfe_frame_reducer(const gfe_frame *frame, const uint64_t *monomial) {
    return gfe_divisors_find(&frame->leads, &frame->ring.table, &frame->ring.layout, monomial, 0,
                             NULL, NULL);
}

gfe_status gfe_frame_divide(gfe_frame *frame, uint32_t *quotient, uint32_t a, uint32_t b) {
    gfe_ring *ring = &frame->ring;
    gfe_monomial_divide(&ring->layout, ring->scratch, gfe_ring_key(ring, a), gfe_ring_key(ring, b));
    return gfe_ring_add(ring, quotient, ring->scratch);
}

static uint64_t degree_of(const gfe_ring *ring, uint32_t monomial) {
    return gfe_monomial_degree(&ring->layout, gfe_ring_key(ring, monomial));
}

/* The basis increases, so each degree's elements are taken in reverse. */
static gfe_status load_basis(gfe_frame *f) {
    gfe_status status = GFE_OK;
    gfe_polys polys = {0};
    GFE_TRY(gfe_ring_import(&f->ring, &polys, f->ideal));
    GFE_TRY(GFE_NEW(f->ctx, f->leads.numbers, polys.size));
    for (size_t first = 0, end = 0; first < polys.size; first = end) {
        const uint64_t degree = degree_of(&f->ring, polys.monomials[polys.offsets[first]]);
        while (end < polys.size &&
               degree_of(&f->ring, polys.monomials[polys.offsets[end]]) == degree)
            end++;
        for (size_t i = end; i-- > first;) {
            f->leads.numbers[f->leads.count++] = polys.monomials[polys.offsets[i]];
            GFE_TRY(gfe_vectors_open(f, &f->basis, polys.offsets[i + 1] - polys.offsets[i]));
            for (size_t t = polys.offsets[i]; t < polys.offsets[i + 1]; t++)
                gfe_vectors_push(f, &f->basis, polys.monomials[t], polys.coefficients[t]);
        }
    }
    GFE_TRY(gfe_divisors_build(f->ctx, &f->leads, &f->ring.table, &f->ring.layout));
done:
    gfe_free(polys.monomials);
    return status;
}

static bool comes_before(const gfe_ring *ring, const gfe_cell *a, const gfe_cell *b) {
    if (a->degree != b->degree)
        return a->degree < b->degree;
    return gfe_monomial_compare(&ring->layout, gfe_ring_key(ring, a->monomial),
                                gfe_ring_key(ring, b->monomial)) > 0;
}

/* Adds a child of a cell to the last level, in its place among the siblings. */
static gfe_status add_cell(gfe_frame *f, uint32_t parent, uint32_t monomial, uint64_t top) {
    gfe_level *level = &f->levels[f->level_count - 1];
    gfe_cell *above = &level[-1].cells[parent];
    const uint64_t degree = above->degree + degree_of(&f->ring, monomial);
    if (degree > top)
        return GFE_OK;
    if (degree > GFE_MAX_GRADED_DEGREE)
        return GFE_FAIL(f->ctx, GFE_ERROR_LIMIT,
                        "the resolution reaches degree %llu, past the limit of 2^20",
                        (unsigned long long)degree);
    if (level->size == GFE_MAX_DIMENSION)
        return GFE_FAIL(f->ctx, GFE_ERROR_LIMIT, "a module has more generators than 2^31 - 1");
    GFE_CHECK(GFE_RESERVE(f->ctx, level->cells, level->size + 1));
    const gfe_cell cell = {.parent = parent,
                           .monomial = monomial,
                           .degree = (uint32_t)degree,
                           .image = GFE_NONE,
                           .grade = gfe_grade(f->weights, &f->ring, monomial, above->grade)};
    if (!above->child_count++)
        above->children = (uint32_t)level->size;
    size_t at = level->size++;
    for (; at > above->children && comes_before(&f->ring, &cell, &level->cells[at - 1]); at--)
        level->cells[at] = level->cells[at - 1];
    level->cells[at] = cell;
    return GFE_OK;
}

/* The basis; or over the quotient, the variables that do not lead a linear element. */
static gfe_status add_first_level(gfe_frame *f, uint64_t top) {
    for (size_t i = 0; !f->over_quotient && i < f->leads.count; i++)
        GFE_CHECK(add_cell(f, 0, f->leads.numbers[i], top));
    for (uint32_t v = 0; f->over_quotient && v < f->ideal->variable_count; v++) {
        uint32_t variable = 0;
        GFE_CHECK(gfe_ring_add_powers(&f->ring, &variable, &(gfe_power){v, 1}, 1));
        if (gfe_frame_reducer(f, gfe_ring_key(&f->ring, variable)) == GFE_NONE)
            GFE_CHECK(add_cell(f, 0, variable, top));
    }
    return GFE_OK;
}

/* Minimal generators, as words of exponents alone. */
typedef struct quotients {
    size_t count;
    uint64_t *words;
} quotients;

/* Includes a : m. */
static void include_quotient(quotients *q, const gfe_layout *layout, const uint64_t *a,
                             const uint64_t *m) {
    const size_t words = layout->words;
    uint64_t *fresh = q->words + q->count * words;
    for (size_t w = 0; w < words; w++)
        fresh[w] = gfe_word_excess(layout, a[w], m[w]) & layout->exponents[w];
    for (const uint64_t *old = fresh; old > q->words;)
        if (gfe_monomial_divides(layout, old -= words, fresh))
            return;
    uint64_t *kept = q->words;
    for (const uint64_t *old = q->words; old <= fresh; old += words)
        if (old == fresh || !gfe_monomial_divides(layout, fresh, old)) {
            for (size_t w = 0; w < words; w++)
                kept[w] = old[w];
            kept += words;
        }
    q->count = (size_t)(kept - q->words) / words;
}

/* A quotient fits where its dividend does, so the layout stays as it is. */
static gfe_status add_children(gfe_frame *f, quotients *q, uint32_t parent, uint64_t top) {
    gfe_ring *ring = &f->ring;
    const gfe_level *level = &f->levels[f->level_count - 2];
    const gfe_cell *cell = &level->cells[parent];
    const uint64_t *m = gfe_ring_key(ring, cell->monomial);
    const uint32_t eldest = level[-1].cells[cell->parent].children;
    const size_t relations = f->over_quotient ? f->leads.count : 0;
    q->count = 0;
    GFE_CHECK(
        GFE_RESERVE(f->ctx, q->words, (parent - eldest + relations + 1) * ring->layout.words));
    for (uint32_t i = eldest; i < parent; i++)
        include_quotient(q, &ring->layout, gfe_ring_key(ring, level->cells[i].monomial), m);
    for (size_t i = 0; i < relations; i++)
        include_quotient(q, &ring->layout, gfe_ring_key(ring, f->leads.numbers[i]), m);
    GFE_CHECK(gfe_meter_spend(f->meter, QUOTIENT_TIME * (double)(parent - eldest + relations) +
                                            CELL_TIME * (double)q->count));
    for (size_t i = 0; i < q->count; i++) {
        uint32_t monomial = 0;
        const size_t count =
            gfe_monomial_unpack(&ring->layout, ring->powers, q->words + i * ring->layout.words);
        GFE_CHECK(gfe_ring_add_powers(ring, &monomial, ring->powers, count));
        if (!relations || gfe_frame_reducer(f, gfe_ring_key(ring, monomial)) == GFE_NONE)
            GFE_CHECK(add_cell(f, parent, monomial, top));
    }
    return GFE_OK;
}

static gfe_status add_later_level(gfe_frame *f, uint64_t top) {
    gfe_status status = GFE_OK;
    quotients q = {0};
    const gfe_level *parents = &f->levels[f->level_count - 2];
    for (uint32_t i = 0; i < parents->size; i++) {
        GFE_TRY(gfe_poll(f->ctx));
        if (parents->cells[i].degree < top)
            GFE_TRY(add_children(f, &q, i, top));
    }
done:
    gfe_free(q.words);
    return status;
}

static size_t top_degree(const gfe_level *level) {
    size_t top = 0;
    for (size_t i = 0; i < level->size; i++)
        top = gfe_max(top, level->cells[i].degree);
    return top;
}

static gfe_status open_level(gfe_frame *f) {
    GFE_CHECK(GFE_RESERVE(f->ctx, f->levels, f->level_count + 1));
    f->levels[f->level_count++] = (gfe_level){0};
    return GFE_OK;
}

gfe_status gfe_frame_build(gfe_context *ctx, gfe_frame *frame, const gfe_ideal *basis,
                           gfe_frame_extent extent, gfe_meter *meter) {
    uint32_t one = 0;
    *frame = (gfe_frame){.ctx = ctx,
                         .ideal = basis,
                         .field = gfe_coefficient_field(basis),
                         .over_quotient = extent.over_quotient,
                         .meter = meter};
    GFE_CHECK(gfe_ring_init(ctx, &frame->ring, (gfe_order){.kind = GFE_ORDER_GREVLEX},
                            basis->variable_count));
    GFE_CHECK(gfe_ring_add_powers(&frame->ring, &one, NULL, 0));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, frame->products, 1 << GFE_PRODUCT_CACHE_BITS));
    GFE_CHECK(gfe_grading_find(ctx, &frame->weights, basis));
    GFE_CHECK(load_basis(frame));
    GFE_CHECK(open_level(frame));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, frame->levels[0].cells, 1));
    frame->levels[0].size = 1;
    for (size_t i = 1; i <= extent.columns; i++) {
        const uint64_t top = i < extent.columns ? extent.degree : top_degree(&frame->levels[i - 1]);
        GFE_CHECK(open_level(frame));
        GFE_CHECK(i == 1 ? add_first_level(frame, top) : add_later_level(frame, top));
        if (!frame->levels[i].size) {
            frame->level_count--;
            break;
        }
    }
    return GFE_OK;
}

void gfe_level_clear(gfe_level *level) {
    gfe_free(level->cells);
    gfe_vectors_clear(&level->images);
}

void gfe_frame_clear(gfe_frame *frame) {
    for (size_t i = 0; i < frame->level_count; i++)
        gfe_level_clear(&frame->levels[i]);
    gfe_free(frame->levels);
    gfe_divisors_clear(&frame->leads);
    gfe_vectors_clear(&frame->basis);
    gfe_free(frame->weights);
    gfe_free(frame->products);
    gfe_ring_clear(&frame->ring);
    *frame = (gfe_frame){0};
}

gfe_status gfe_frame_table(const gfe_frame *frame, gfe_betti_table *table) {
    size_t rows = 0;
    for (size_t i = 0; i < frame->level_count; i++)
        rows = gfe_max(rows, top_degree(&frame->levels[i]) - i + 1);
    GFE_CHECK(gfe_betti_table_init(frame->ctx, table, frame->level_count, rows));
    for (size_t i = 0; i < frame->level_count; i++)
        for (size_t c = 0; c < frame->levels[i].size; c++)
            ++*gfe_betti_at(table, i, frame->levels[i].cells[c].degree - i);
    return GFE_OK;
}
