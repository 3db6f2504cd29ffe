/* A cell (s, m) of the Koszul complex is a set of variables and a standard monomial. Its boundary
 * is the alternating sum of (s - v, the normal form of v m) over the variables v in s.
 *
 * Let v be the last variable in s and m together. If v is in s and v m is standard, the boundary
 * leads with (s - v, v m); so such pairs are known pivots, an algebraic Morse matching. The
 * critical cells, those left over, have v in s and v m not standard. For a stable ideal they are as
 * few as the frame's (Eliahou and Kervaire), and the ranks of the Schur complements between them do
 * what those of the scalar blocks do. Each comes from the multiplication of one degree into the
 * next alone.
 *
 * If a degree has no critical cell, and no leading monomial lies past the next, then no later
 * degree has one: a monomial that is not standard stays so without its last variable. That comes to
 * pass for a quotient of finite length, and in generic coordinates. */
#include "f4/resolution/betti/koszul.h"

#include <stdlib.h>

#include "f4/resolution/complex/cascade.h"
#include "f4/resolution/complex/grading.h"
#include "host/memory.h"

/* For the meter. */
#define ENTRY_TIME 20.0
#define PRODUCT_TIME 0.03

enum {
    MOST_VARIABLES = 32,
    /* For each cell of the frame. */
    MOST_CRITICAL = 4,
    MOST_STANDARD = 32
};

typedef struct standard {
    uint32_t monomial;
    uint32_t last, rest; /* its last variable, and the standard monomial without it */
    uint32_t critical;   /* a bit for each variable, from the last on, whose multiple is not */
} standard;

/* The standard monomials of one degree. */
typedef struct layer {
    size_t first, size;
    uint32_t *products; /* the row of `forms` for each and each variable; NULL until needed */
    gfe_sparse forms;   /* over the standard monomials */
} layer;

typedef struct source {
    uint64_t grade, key;
} source;

typedef struct koszul {
    gfe_frame *frame;
    gfe_context *ctx;
    uint32_t variable_count, variables[MOST_VARIABLES];
    uint64_t binomials[MOST_VARIABLES][MOST_VARIABLES];
    standard *standards;
    size_t standard_count;
    layer *layers;
    size_t layer_count;
    const layer *layer; /* of the block at hand */
} koszul;

static gfe_status prepare(koszul *k) {
    for (uint32_t v = 0; v < k->variable_count; v++) {
        GFE_CHECK(gfe_ring_add_powers(&k->frame->ring, &k->variables[v], &(gfe_power){v, 1}, 1));
        k->binomials[v][0] = 1;
        for (size_t i = 1; i <= v; i++)
            k->binomials[v][i] = k->binomials[v - 1][i - 1] + k->binomials[v - 1][i];
    }
    k->standard_count = 1;
    return GFE_NEW_ZEROED(k->ctx, k->standards, 1);
}

/* Marks the critical variables of a layer, and lists the next one's monomials. */
static gfe_status add_layer(koszul *k, size_t first) {
    const size_t end = k->standard_count;
    GFE_CHECK(GFE_RESERVE(k->ctx, k->layers, k->layer_count + 1));
    k->layers[k->layer_count++] = (layer){.first = first, .size = end - first};
    for (uint32_t m = (uint32_t)first; m < end; m++) {
        GFE_CHECK(gfe_poll(k->ctx));
        GFE_CHECK(GFE_RESERVE(k->ctx, k->standards, k->standard_count + k->variable_count));
        for (uint32_t v = k->standards[m].last; v < k->variable_count; v++) {
            uint32_t product = 0;
            GFE_CHECK(gfe_ring_multiply(&k->frame->ring, &product, k->variables[v],
                                        k->standards[m].monomial));
            if (gfe_frame_reducer(k->frame, gfe_ring_key(&k->frame->ring, product)) == GFE_NONE)
                k->standards[k->standard_count++] = (standard){product, v, m, 0};
            else
                k->standards[m].critical |= UINT32_C(1) << v;
        }
    }
    return GFE_OK;
}

/* Those of a layer whose sets have `size` variables, from 1 to all. */
static uint64_t count_critical(const koszul *k, const layer *l, size_t size) {
    uint64_t count = 0;
    for (size_t m = l->first; m < l->first + l->size; m++)
        for (uint32_t bits = k->standards[m].critical; bits; bits &= bits - 1)
            count += k->binomials[__builtin_ctz(bits)][size - 1];
    return count;
}

/* Lists the layers up to the first without critical cells, unless there are too many. */
static gfe_status survey(koszul *k, bool *fits, size_t levels) {
    const gfe_frame *f = k->frame;
    const size_t top = f->levels[1].cells[f->levels[1].size - 1].degree;
    size_t cells = 0;
    for (size_t i = 0; i < f->level_count; i++)
        cells += f->levels[i].size;
    GFE_CHECK(prepare(k));
    for (size_t first = 0, critical = 0;;) {
        const size_t before = critical;
        GFE_CHECK(add_layer(k, first));
        const layer *last = &k->layers[k->layer_count - 1];
        for (size_t i = 1; i < levels; i++)
            critical += count_critical(k, last, i);
        *fits = critical <= MOST_CRITICAL * cells && k->standard_count <= MOST_STANDARD * cells;
        if (!*fits || (critical == before && k->layer_count >= top))
            return GFE_OK;
        first += last->size;
    }
}

/* The distinct products of a layer with the variables. */
static gfe_status list_products(koszul *k, gfe_ideal *products, layer *l) {
    gfe_ring *ring = &k->frame->ring;
    uint32_t *rows = NULL;
    const size_t count = l->size * k->variable_count;
    GFE_CHECK(GFE_NEW(k->ctx, l->products, count));
    for (size_t i = 0; i < count; i++)
        GFE_CHECK(gfe_ring_multiply(ring, &l->products[i], k->variables[i % k->variable_count],
                                    k->standards[l->first + i / k->variable_count].monomial));
    gfe_status status = GFE_OK;
    GFE_TRY(gfe_indices_new(k->ctx, &rows, ring->table.count));
    for (uint32_t *product = l->products; product < l->products + count; product++) {
        if (rows[*product] == GFE_NONE) {
            size_t term = 0;
            rows[*product] = (uint32_t)products->size;
            GFE_TRY(gfe_ideal_add_polynomial(k->ctx, products, &term, 1));
            products->monomials[term] = *product;
            products->coefficients[term] = 1;
        }
        *product = rows[*product];
    }
    GFE_TRY(gfe_ring_export(ring, products));
done:
    gfe_free(rows);
    return status;
}

static gfe_status find_forms(koszul *k, layer *l) {
    gfe_status status = GFE_OK;
    gfe_frame *f = k->frame;
    gfe_ideal *products = NULL;
    gfe_ideal *forms = NULL;
    gfe_polys polys = {0};
    uint32_t *numbers = NULL;
    GFE_TRY(gfe_ideal_new_like(k->ctx, &products, f->ideal));
    GFE_TRY(list_products(k, products, l));
    GFE_TRY(gfe_reduce(k->ctx, &forms, f->ideal, products));
    GFE_TRY(gfe_ring_import(&f->ring, &polys, forms));
    GFE_TRY(GFE_NEW(k->ctx, numbers, f->ring.table.count));
    for (uint32_t m = (uint32_t)l[1].first; m < l[1].first + l[1].size; m++)
        numbers[k->standards[m].monomial] = m;
    for (size_t i = 0; i < polys.size; i++) {
        GFE_TRY(gfe_sparse_open_row(k->ctx, &l->forms, &f->field, gfe_ideal_terms(forms, i)));
        for (size_t t = polys.offsets[i]; t < polys.offsets[i + 1]; t++)
            gfe_sparse_push(&l->forms, &f->field, numbers[polys.monomials[t]],
                            polys.coefficients[t]);
    }
done:
    gfe_free(numbers);
    gfe_free(polys.monomials);
    gfe_ideal_free(forms);
    gfe_ideal_free(products);
    return status;
}

static uint32_t last_of(uint32_t set) {
    return set ? 31 - (uint32_t)__builtin_clz(set) : 0;
}

/* Whether a cell is the first of a pair. No cycle needs its column, nor any boundary its row. */
static bool is_paired_below(const standard *m, uint32_t set) {
    return set && last_of(set) >= m->last && !(m->critical >> last_of(set) & 1);
}

/* The boundary of (set, m), from the faces that lack one of `faces`. The last variable has +. */
static gfe_status push_boundary(const koszul *k, gfe_cascade *cascade, uint32_t set, uint32_t m,
                                uint32_t faces) {
    const gfe_field *field = &k->frame->field;
    const gfe_sparse *forms = &k->layer->forms;
    const uint32_t *products = k->layer->products + (m - k->layer->first) * k->variable_count;
    size_t room = 0;
    for (uint32_t bits = faces; bits; bits &= bits - 1)
        room += gfe_sparse_length(forms, products[__builtin_ctz(bits)]);
    GFE_CHECK(gfe_cascade_open_row(cascade, room));
    for (uint32_t bits = faces; bits; bits &= bits - 1) {
        const int v = __builtin_ctz(bits);
        const uint32_t face = set ^ UINT32_C(1) << v;
        const bool negative = gfe_count_bits(face >> v) % 2;
        for (size_t t = forms->offsets[products[v]]; t < forms->offsets[products[v] + 1]; t++) {
            const uint64_t value = gfe_load(field, forms->values, t);
            if (!is_paired_below(&k->standards[forms->columns[t]], face))
                GFE_CHECK(gfe_cascade_push(cascade, gfe_term_key(face, forms->columns[t]),
                                           negative ? gfe_neg(field, value) : value));
        }
    }
    return GFE_OK;
}

static gfe_status expand(void *user, gfe_cascade *cascade, uint64_t *label, uint64_t key) {
    const koszul *k = user;
    const uint32_t set = (uint32_t)(key >> 32);
    const standard *m = &k->standards[(uint32_t)key];
    if (set >> m->last == 0)
        return push_boundary(k, cascade, set | UINT32_C(1) << m->last, m->rest, set);
    *label = key;
    return GFE_OK;
}

/* The next set of the same size. */
static uint64_t next_set(uint64_t set) {
    if (!set)
        return UINT64_MAX;
    const uint64_t carried = set + (set & (0 - set));
    return carried | ((set ^ carried) >> 2) >> __builtin_ctzll(set);
}

static void list_sources(const koszul *k, source *sources, size_t size) {
    const gfe_frame *f = k->frame;
    for (uint32_t m = (uint32_t)k->layer->first; m < k->layer[1].first; m++) {
        const uint64_t base = gfe_grade(f->weights, &f->ring, k->standards[m].monomial, 0);
        for (uint32_t bits = k->standards[m].critical; bits; bits &= bits - 1) {
            const uint32_t last = bits & (0 - bits);
            for (uint64_t set = (UINT64_C(1) << (size - 1)) - 1; set < last; set = next_set(set)) {
                uint64_t grade = base;
                for (uint64_t rest = set | last; rest; rest &= rest - 1)
                    grade =
                        gfe_grade(f->weights, &f->ring, k->variables[__builtin_ctzll(rest)], grade);
                *sources++ = (source){grade, gfe_term_key((uint32_t)set | last, m)};
            }
        }
    }
}

static int by_grade(const void *a, const void *b) {
    const source *x = a;
    const source *y = b;
    if (x->grade != y->grade)
        return x->grade < y->grade ? -1 : 1;
    return (x->key > y->key) - (x->key < y->key);
}

/* No grade is cut in two, so the batches' ranks add up. */
static gfe_status block_rank(koszul *k, gfe_cascade_totals *totals, size_t size, size_t row) {
    gfe_status status = GFE_OK;
    source *sources = NULL;
    gfe_cascade cascade = {0};
    k->layer = &k->layers[row];
    if (!k->layer->products)
        GFE_TRY(find_forms(k, &k->layers[row]));
    const size_t count = count_critical(k, k->layer, size);
    GFE_TRY(GFE_NEW(k->ctx, sources, count));
    list_sources(k, sources, size);
    qsort(sources, count, sizeof *sources, by_grade);
    for (size_t i = 0; i < count;) {
        size_t rank = 0;
        gfe_cascade_clear(&cascade);
        GFE_TRY(gfe_cascade_init(k->ctx, &cascade, &k->frame->field));
        for (const size_t least = i + GFE_LEAST_BATCH;
             i < count && (i < least || sources[i].grade == sources[i - 1].grade); i++) {
            const uint32_t set = (uint32_t)(sources[i].key >> 32);
            GFE_TRY(push_boundary(k, &cascade, set, (uint32_t)sources[i].key, set));
        }
        GFE_TRY(gfe_cascade_close(&cascade, expand, k));
        gfe_cascade_totals_add(totals, &cascade);
        GFE_TRY(gfe_cascade_rank(&cascade, &rank));
        totals->rank += rank;
    }
    gfe_cascade_totals_report(k->ctx, totals, "koszul", size, size + row);
done:
    gfe_cascade_clear(&cascade);
    gfe_free(sources);
    return status;
}

/* As if every block were dense, and none forced. */
static double work_of(const gfe_betti_table *table) {
    double work = 0;
    for (size_t i = 2; i < table->columns; i++)
        for (size_t row = 0; row + 1 < table->rows; row++) {
            const uint64_t rows = *gfe_betti_at(table, i, row);
            const uint64_t cols = *gfe_betti_at(table, i - 1, row + 1);
            work += (double)rows * (double)cols *
                    (ENTRY_TIME + PRODUCT_TIME * (double)gfe_min(rows, cols));
        }
    return work;
}

static gfe_status find_table(koszul *k, gfe_betti_table *table, size_t levels) {
    GFE_CHECK(gfe_betti_table_init(k->ctx, table, levels, k->layer_count));
    *gfe_betti_at(table, 0, 0) = 1;
    for (size_t i = 1; i < levels; i++)
        for (size_t row = 0; row < table->rows; row++)
            *gfe_betti_at(table, i, row) = count_critical(k, &k->layers[row], i);
    GFE_CHECK(gfe_meter_spend(k->frame->meter, work_of(table)));
    for (size_t i = 2; i < levels; i++)
        for (size_t row = 0; row < table->rows; row++) {
            gfe_cascade_totals totals = {.start = gfe_now()};
            if (!gfe_betti_rank_is_forced(&totals.rank, table, i, row))
                GFE_CHECK(block_rank(k, &totals, i, row));
            gfe_betti_cancel(table, i, row, totals.rank);
        }
    return GFE_OK;
}

gfe_status gfe_koszul_table(gfe_frame *frame, gfe_betti_table *table, size_t columns) {
    const size_t variables = frame->ideal->variable_count;
    const size_t levels = gfe_min(columns, variables) + 1;
    *table = (gfe_betti_table){0};
    if (frame->over_quotient || frame->level_count < 3 || variables > MOST_VARIABLES)
        return GFE_OK;
    gfe_status status = GFE_OK;
    koszul k = {.frame = frame, .ctx = frame->ctx, .variable_count = (uint32_t)variables};
    bool fits = false;
    GFE_TRY(survey(&k, &fits, levels));
    if (fits)
        GFE_TRY(find_table(&k, table, levels));
done:
    for (size_t i = 0; i < k.layer_count; i++) {
        gfe_free(k.layers[i].products);
        gfe_sparse_clear(&k.layers[i].forms);
    }
    gfe_free(k.layers);
    gfe_free(k.standards);
    return status;
}
