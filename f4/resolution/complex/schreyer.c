/* The image of a cell m e is m e less the multiples of other cells whose images cancel that of m e.
 * The cells of one level and degree share a Macaulay matrix, and their images are its multipliers.
 * Terms that no leading term divides cancel of themselves, so they get no columns (Erocal, Motsak,
 * Schreyer and Steenpass, "Refined algorithms to compute syzygies").
 *
 * For Betti numbers, less will do. A term on a cell without children leads to nothing. And where no
 * later level needs the images, only their scalar part counts: the multipliers of the cells of the
 * same degree. Those cells' rows are triangular, so the rank is the same if they are left out, and
 * their leading terms taken as free columns. */
#include "f4/resolution/complex/schreyer.h"

#include <stdlib.h>

#include "device/sparse/reduce.h"
#include "host/memory.h"

typedef enum goal {
    RANK,
    USEFUL_TERMS, /* and the rank, if it is asked for */
    ALL_TERMS
} goal;

/* Masks of variables, for the work on one level. */
typedef struct sieve {
    uint64_t *monomials; /* the ring's */
    uint64_t *cells;     /* of the level below */
    uint64_t *triggers;  /* for each cell two levels below, one variable of each child */
} sieve;

typedef struct step {
    gfe_frame *frame;
    gfe_level *level;
    goal goal;
    bool wants_rank;
    const sieve *sieve;
    gfe_cascade_totals totals;
} step;

static int by_block(const void *a, const void *b) {
    const gfe_place *x = a;
    const gfe_place *y = b;
    if (x->degree != y->degree)
        return x->degree < y->degree ? -1 : 1;
    return (x->grade > y->grade) - (x->grade < y->grade);
}

static int by_place(const void *a, const void *b) {
    const int order = by_block(a, b);
    return order
               ? order
               : gfe_compare_indices(&((const gfe_place *)a)->cell, &((const gfe_place *)b)->cell);
}

gfe_status gfe_level_sort(gfe_context *ctx, gfe_place **places, const gfe_level *level,
                          bool by_grade) {
    GFE_CHECK(GFE_NEW(ctx, *places, level->size));
    for (uint32_t i = 0; i < level->size; i++)
        (*places)[i] = (gfe_place){level->cells[i].degree, i, by_grade ? level->cells[i].grade : 0};
    qsort(*places, level->size, sizeof **places, by_place);
    return gfe_poll(ctx);
}

gfe_status gfe_push_multiple(gfe_cascade *cascade, gfe_frame *frame, uint32_t monomial,
                             const gfe_vectors *vectors, size_t row, size_t first, uint32_t shift) {
    const gfe_sparse *terms = &vectors->terms;
    GFE_CHECK(gfe_cascade_open_row(cascade, gfe_sparse_length(terms, row)));
    for (size_t t = terms->offsets[row] + first; t < terms->offsets[row + 1]; t++) {
        uint32_t product = 0;
        GFE_CHECK(gfe_frame_multiply(frame, &product, monomial, vectors->monomials[t]));
        GFE_CHECK(gfe_cascade_push(cascade, gfe_term_key(terms->columns[t] + shift, product),
                                   gfe_load(&frame->field, terms->values, t)));
    }
    return GFE_OK;
}

gfe_status gfe_push_relation(gfe_cascade *cascade, gfe_frame *frame, bool *pushed, uint64_t key) {
    const uint32_t element =
        frame->over_quotient ? gfe_frame_reducer(frame, gfe_ring_key(&frame->ring, (uint32_t)key))
                             : GFE_NONE;
    uint32_t multiplier = 0;
    *pushed = element != GFE_NONE;
    if (!*pushed)
        return GFE_OK;
    GFE_CHECK(gfe_frame_divide(frame, &multiplier, (uint32_t)key, frame->leads.numbers[element]));
    return gfe_push_multiple(cascade, frame, multiplier, &frame->basis, element, 1,
                             (uint32_t)(key >> 32));
}

static void sieve_clear(sieve *s) {
    gfe_free(s->monomials);
    gfe_free(s->cells);
    gfe_free(s->triggers);
    *s = (sieve){0};
}

static gfe_status sieve_prepare(sieve *s, const gfe_frame *f, const gfe_level *level) {
    const gfe_level *below = level - 1;
    sieve_clear(s);
    GFE_CHECK(GFE_NEW(f->ctx, s->monomials, f->ring.table.count));
    GFE_CHECK(GFE_NEW(f->ctx, s->cells, below->size));
    GFE_CHECK(GFE_NEW_ZEROED(f->ctx, s->triggers, below[-1].size));
    for (size_t m = 0; m < f->ring.table.count; m++)
        s->monomials[m] = gfe_monomial_mask(&f->ring.layout, gfe_ring_key(&f->ring, m));
    for (size_t i = 0; i < below->size; i++) {
        const uint64_t mask = s->cells[i] = s->monomials[below->cells[i].monomial];
        s->triggers[below->cells[i].parent] |= mask & (0 - mask);
    }
    return GFE_OK;
}

/* Over S, most terms have no reducer, and the masks nearly always show it. */
static bool may_reduce(const sieve *s, const gfe_cell *cells, uint32_t component, uint64_t mask) {
    if (!(s->triggers[component] & mask))
        return false;
    const uint64_t *child = s->cells + cells[component].children;
    const uint64_t *end = child + cells[component].child_count;
    while (child < end && (*child & ~mask))
        child++;
    return child < end;
}

/* The row of a monomial times the image of a cell of the level below. */
static gfe_status push_image(const step *s, gfe_cascade *cascade, uint32_t monomial, uint32_t cell,
                             size_t first) {
    gfe_frame *f = s->frame;
    const gfe_vectors *images = &s->level[-1].images;
    const gfe_sparse *terms = &images->terms;
    const size_t row = s->level[-1].cells[cell].image;
    if (f->over_quotient || s->level == f->levels + 2)
        return gfe_push_multiple(cascade, f, monomial, images, row, first, 0);
    const uint64_t mask = gfe_monomial_mask(&f->ring.layout, gfe_ring_key(&f->ring, monomial));
    GFE_CHECK(gfe_cascade_open_row(cascade, gfe_sparse_length(terms, row)));
    for (size_t t = terms->offsets[row] + first; t < terms->offsets[row + 1]; t++) {
        uint32_t product = 0;
        if (!may_reduce(s->sieve, s->level[-2].cells, terms->columns[t],
                        mask | s->sieve->monomials[images->monomials[t]]))
            continue;
        GFE_CHECK(gfe_frame_multiply(f, &product, monomial, images->monomials[t]));
        GFE_CHECK(gfe_cascade_push(cascade, gfe_term_key(terms->columns[t], product),
                                   gfe_load(&f->field, terms->values, t)));
    }
    return GFE_OK;
}

/* The first child of the term's cell that divides it. As it is the first, a cell's leading term
 * goes to an earlier sibling of its parent. */
static uint32_t find_reducer(const step *s, uint64_t key) {
    const gfe_frame *f = s->frame;
    const uint64_t *m = gfe_ring_key(&f->ring, (uint32_t)key);
    if (s->level == f->levels + 2 && !f->over_quotient)
        return gfe_frame_reducer(f, m);
    const gfe_cell *cell = &s->level[-2].cells[key >> 32];
    for (uint32_t i = cell->children; i < cell->children + cell->child_count; i++)
        if (gfe_monomial_divides(&f->ring.layout,
                                 gfe_ring_key(&f->ring, s->level[-1].cells[i].monomial), m))
            return i;
    return GFE_NONE;
}

static gfe_status expand(void *user, gfe_cascade *cascade, uint64_t *label, uint64_t key) {
    const step *s = user;
    const gfe_level *below = s->level - 1;
    bool is_relation = false;
    GFE_CHECK(gfe_push_relation(cascade, s->frame, &is_relation, key));
    const uint32_t reducer = is_relation ? GFE_NONE : find_reducer(s, key);
    if (reducer == GFE_NONE)
        return GFE_OK;
    const gfe_cell *cell = &below->cells[reducer];
    uint32_t multiplier = 0;
    GFE_CHECK(gfe_frame_divide(s->frame, &multiplier, (uint32_t)key, cell->monomial));
    if (!multiplier || s->goal == ALL_TERMS || (s->goal == USEFUL_TERMS && cell->child_count))
        *label = gfe_term_key(reducer, multiplier);
    if (!multiplier && s->goal == RANK)
        return GFE_OK;
    return push_image(s, cascade, multiplier, reducer, 1);
}

static gfe_status store_images(step *s, const gfe_place *places, const gfe_sparse *multipliers,
                               const uint64_t *labels) {
    const gfe_frame *f = s->frame;
    gfe_vectors *images = &s->level->images;
    for (size_t i = 0; i < multipliers->rows; i++) {
        gfe_cell *cell = &s->level->cells[places[i].cell];
        cell->image = (uint32_t)images->terms.rows;
        GFE_CHECK(gfe_vectors_open(f, images, gfe_sparse_length(multipliers, i) + 1));
        gfe_vectors_push(f, images, gfe_term_key(cell->parent, cell->monomial), 1);
        for (size_t t = multipliers->offsets[i]; t < multipliers->offsets[i + 1]; t++) {
            const uint64_t key = labels[multipliers->columns[t]];
            if (s->goal == ALL_TERMS || s->level[-1].cells[key >> 32].child_count)
                gfe_vectors_push(f, images, key,
                                 gfe_neg(&f->field, gfe_load(&f->field, multipliers->values, t)));
        }
    }
    return GFE_OK;
}

/* Spoils the multipliers. */
static gfe_status scalar_rank(const gfe_frame *f, size_t *rank, gfe_sparse *multipliers,
                              const uint64_t *labels) {
    size_t kept = 0;
    for (size_t i = 0, t = 0; i < multipliers->rows; multipliers->offsets[++i] = kept)
        for (; t < multipliers->offsets[i + 1]; t++)
            if (!(uint32_t)labels[multipliers->columns[t]]) {
                multipliers->columns[kept] = multipliers->columns[t];
                gfe_store(&f->field, multipliers->values, kept++,
                          gfe_load(&f->field, multipliers->values, t));
            }
    if (!kept)
        return GFE_OK;
    gfe_reduction reduction = {0};
    const gfe_status status = gfe_sparse_reduce(f->ctx, &reduction, &f->field, multipliers,
                                                &(gfe_request){.goal = GFE_GOAL_RANK});
    *rank = reduction.rank;
    gfe_reduction_clear(&reduction);
    return status;
}

static gfe_status run_batch(step *s, const gfe_place *places, size_t count) {
    gfe_status status = GFE_OK;
    gfe_frame *f = s->frame;
    gfe_cascade cascade = {0};
    gfe_sparse multipliers = {0};
    size_t rank = 0;
    GFE_TRY(gfe_cascade_init(f->ctx, &cascade, &f->field));
    for (size_t i = 0; i < count; i++) {
        const gfe_cell *cell = &s->level->cells[places[i].cell];
        GFE_TRY(push_image(s, &cascade, cell->monomial, cell->parent, 0));
    }
    GFE_TRY(gfe_cascade_close(&cascade, expand, s));
    gfe_cascade_totals_add(&s->totals, &cascade);
    GFE_TRY(gfe_meter_spend(f->meter, gfe_cascade_work(&cascade)));
    if (s->goal == RANK) {
        GFE_TRY(gfe_cascade_rank(&cascade, &rank));
    } else {
        GFE_TRY(gfe_cascade_reduce(&cascade, &multipliers));
        GFE_TRY(store_images(s, places, &multipliers, cascade.labels));
        if (s->wants_rank)
            GFE_TRY(scalar_rank(f, &rank, &multipliers, cascade.labels));
    }
    s->totals.rank += rank;
done:
    gfe_sparse_clear(&multipliers);
    gfe_cascade_clear(&cascade);
    return status;
}

/* Cells of one degree, by grade. No grade is cut in two, so the batches' ranks add up. */
static gfe_status run_degree(step *s, const gfe_place *places, size_t count) {
    s->totals.start = gfe_now();
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = gfe_min(first + GFE_LEAST_BATCH, count);
        while (end < count && places[end].grade == places[end - 1].grade)
            end++;
        GFE_CHECK(run_batch(s, places + first, end - first));
    }
    gfe_cascade_totals_report(s->frame->ctx, &s->totals, "schreyer",
                              (size_t)(s->level - s->frame->levels), places->degree);
    return GFE_OK;
}

/* The images of level 1 are given: the basis, or the variables. */
static gfe_status fill_first_level(gfe_frame *f) {
    const gfe_sparse *basis = &f->basis.terms;
    gfe_level *level = &f->levels[1];
    for (uint32_t i = 0; f->level_count > 1 && i < level->size; i++) {
        const size_t length = f->over_quotient ? 1 : gfe_sparse_length(basis, i);
        level->cells[i].image = i;
        GFE_CHECK(gfe_vectors_open(f, &level->images, length));
        gfe_vectors_push(f, &level->images, level->cells[i].monomial, 1);
        for (size_t t = 1; t < length; t++)
            gfe_vectors_push(f, &level->images, f->basis.monomials[basis->offsets[i] + t],
                             gfe_load(&f->field, basis->values, basis->offsets[i] + t));
    }
    return GFE_OK;
}

size_t gfe_same_degree(const gfe_place *places, size_t count) {
    size_t end = 1;
    while (end < count && places[end].degree == places->degree)
        end++;
    return end;
}

gfe_status gfe_schreyer_fill(gfe_frame *frame) {
    gfe_status status = GFE_OK;
    gfe_place *places = NULL;
    sieve masks = {0};
    GFE_TRY(fill_first_level(frame));
    for (gfe_level *level = frame->levels + 2; level < frame->levels + frame->level_count;
         level++) {
        gfe_free(places);
        GFE_TRY(gfe_level_sort(frame->ctx, &places, level, true));
        GFE_TRY(sieve_prepare(&masks, frame, level));
        for (size_t first = 0, count = 0; first < level->size; first += count) {
            count = gfe_same_degree(places + first, level->size - first);
            GFE_TRY(run_degree(
                &(step){.frame = frame, .level = level, .goal = ALL_TERMS, .sieve = &masks},
                places + first, count));
        }
    }
done:
    sieve_clear(&masks);
    gfe_free(places);
    return status;
}

/* What the ranks need of a level. */
typedef struct need {
    gfe_place *places;
    uint32_t images; /* up to this degree */
} need;

/* Keeps the places that the level below has too: only those can have a scalar part. */
static size_t keep_shared(gfe_place *kept, const gfe_place *places, size_t count,
                          const gfe_place *below, size_t below_count) {
    size_t shared = 0;
    for (size_t i = 0, j = 0; i < count; i++) {
        while (j < below_count && by_block(&below[j], &places[i]) < 0)
            j++;
        if (j < below_count && by_block(&below[j], &places[i]) == 0)
            kept[shared++] = places[i];
    }
    return shared;
}

/* Images need those of the level below up to their own degree, and a rank up to one less. */
static gfe_status find_needs(const gfe_frame *f, need *needs, gfe_place *shared) {
    for (size_t i = 1; i < f->level_count; i++)
        GFE_CHECK(gfe_level_sort(f->ctx, &needs[i].places, &f->levels[i], true));
    for (size_t i = f->level_count - 1; i >= 2; i--) {
        const size_t count = keep_shared(shared, needs[i].places, f->levels[i].size,
                                         needs[i - 1].places, f->levels[i - 1].size);
        needs[i - 1].images = (uint32_t)gfe_max(needs[i].images >= i ? needs[i].images : 0,
                                                count ? shared[count - 1].degree - 1 : 0);
    }
    return GFE_OK;
}

static gfe_status cancel_level(gfe_frame *f, gfe_betti_table *table, size_t i, const need *needs,
                               gfe_place *shared, const sieve *masks) {
    gfe_level *level = &f->levels[i];
    for (size_t first = 0, count = 0; first < level->size; first += count) {
        const gfe_place *places = needs[i].places + first;
        count = gfe_same_degree(places, level->size - first);
        const size_t row = places->degree - i;
        size_t forced = 0;
        step s = {.frame = f, .level = level, .goal = USEFUL_TERMS, .sieve = masks};
        s.wants_rank = !gfe_betti_rank_is_forced(&forced, table, i, row);
        if (places->degree <= needs[i].images) {
            GFE_CHECK(run_degree(&s, places, count));
        } else if (s.wants_rank) {
            const size_t kept =
                keep_shared(shared, places, count, needs[i - 1].places, level[-1].size);
            s.goal = RANK;
            if (kept)
                GFE_CHECK(run_degree(&s, shared, kept));
        }
        gfe_betti_cancel(table, i, row, s.totals.rank + forced);
    }
    return GFE_OK;
}

gfe_status gfe_schreyer_cancel(gfe_frame *frame, gfe_betti_table *table) {
    gfe_status status = GFE_OK;
    need *needs = NULL;
    gfe_place *shared = NULL;
    sieve masks = {0};
    size_t widest = 0;
    for (size_t i = 0; i < frame->level_count; i++)
        widest = gfe_max(widest, frame->levels[i].size);
    GFE_TRY(GFE_NEW_ZEROED(frame->ctx, needs, frame->level_count));
    GFE_TRY(GFE_NEW(frame->ctx, shared, widest));
    GFE_TRY(find_needs(frame, needs, shared));
    GFE_TRY(fill_first_level(frame));
    for (size_t i = 2; i < frame->level_count; i++) {
        /* Once a module is 0, all later ranks are forced. */
        if (i > 2 && !gfe_betti_top_degree(table, i - 2))
            needs[i].images = 0;
        GFE_TRY(sieve_prepare(&masks, frame, &frame->levels[i]));
        GFE_TRY(cancel_level(frame, table, i, needs, shared, &masks));
        gfe_vectors_clear(&frame->levels[i - 1].images);
    }
done:
    for (size_t i = 0; needs && i < frame->level_count; i++)
        gfe_free(needs[i].places);
    sieve_clear(&masks);
    gfe_free(needs);
    gfe_free(shared);
    return status;
}
