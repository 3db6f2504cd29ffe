/* Any degree d. Removing simplices removes their stars: the faces U_j of each dimension j. The
 * j-cycles that survive are those that vanish on U_j. So with r_j the rank of all j-cycles
 * restricted to U_j, the cycles lose r_d dimensions, and the boundaries |U_(d+1)| - r_(d+1).
 *
 * The j-cycles are spanned by the boundaries and by a basis of the homology. Hence a face gets a
 * vector: its coboundary, followed by its coefficients in that basis, which the engine finds once.
 * Then r_j is the rank of the few vectors of U_j. Those of a prefix are reduced once for a run.
 *
 * A star can be a large part of the complex. An update is given up once it has cost about as much
 * as eliminating what is left, which the engine then does. */
#include <omp.h>
#include <string.h>

#include "homology/ranking/ranker.h"
#include "host/memory.h"
#include "linalg/build.h"

enum {
    LONGEST_RUN = 64,
    STEPS_PER_INCIDENCE = 8, /* that an update may take */
    LEAST_BUDGET = 1 << 14
};

typedef struct entry {
    uint64_t value;
    uint32_t col;
} entry;

/* One thread's echelon form of the vectors of the removed faces. It grows and shrinks at its end.
 * Its rows are sorted, and start with a 1 that is not stored. */
typedef struct stack {
    size_t rank, removed;
    size_t steps;     /* entries handled in this update */
    uint32_t *row_at; /* for each column, the row that starts there, or GFE_NONE */
    uint32_t *leads;
    size_t *offsets;
    entry *entries;
    size_t capacity;
    entry *work, *spare;
    uint32_t *faces; /* those removed, in turn */
    bool *is_removed;
} stack;

typedef struct layer {
    gfe_sparse vectors;
    gfe_sparse stars; /* without values: the faces that contain each simplex */
    stack *stacks;
} layer;

typedef struct updater {
    gfe_context *ctx;
    gfe_field field;
    unsigned threads;
    size_t budget;   /* of steps */
    layer layers[2]; /* of dimensions d and d + 1 */
    omp_lock_t lock; /* for allocations, since a failure writes the context's message */
} updater;

/* Writes a + factor b to `sum`, and returns its length. */
static size_t add_multiple(const gfe_field *field, entry *sum, const entry *a, const entry *a_end,
                           uint64_t factor, const entry *b, const entry *b_end) {
    size_t length = 0;
    for (; b < b_end; b++) {
        while (a < a_end && a->col < b->col)
            sum[length++] = *a++;
        uint64_t value = factor == 1 ? b->value : gfe_mul(field, factor, b->value);
        if (a < a_end && a->col == b->col)
            value = gfe_add(field, value, a++->value);
        if (value)
            sum[length++] = (entry){value, b->col};
    }
    while (a < a_end)
        sum[length++] = *a++;
    return length;
}

static gfe_status push_row(updater *u, stack *s, const entry *row, size_t length) {
    const size_t start = s->offsets[s->rank];
    if (start + length > s->capacity) {
        omp_set_lock(&u->lock);
        const gfe_status status = GFE_RESERVE(u->ctx, s->entries, 2 * (start + length));
        omp_unset_lock(&u->lock);
        GFE_CHECK(status);
        s->capacity = 2 * (start + length);
    }
    const uint64_t lead = row[0].value;
    const uint64_t inverse = lead == 1 || lead == u->field.p - 1 ? lead : gfe_inv(&u->field, lead);
    s->offsets[s->rank + 1] = start + add_multiple(&u->field, s->entries + start, row, row, inverse,
                                                   row + 1, row + length);
    s->leads[s->rank] = row[0].col;
    s->row_at[row[0].col] = (uint32_t)s->rank++;
    return GFE_OK;
}

static gfe_status remove_face(updater *u, const layer *l, stack *s, uint32_t face) {
    entry *row = s->work;
    entry *spare = s->spare;
    size_t length = 0;
    s->is_removed[face] = true;
    s->faces[s->removed++] = face;
    for (gfe_cursor c = gfe_sparse_cursor(&u->field, &l->vectors, face); gfe_cursor_next(&c);)
        row[length++] = (entry){c.value, (uint32_t)c.col};
    s->steps += length;
    while (length && s->row_at[row->col] != GFE_NONE) {
        const size_t *bounds = s->offsets + s->row_at[row->col];
        s->steps += length + bounds[1] - bounds[0];
        entry *sum = spare;
        length = add_multiple(&u->field, sum, row + 1, row + length, gfe_neg(&u->field, row->value),
                              s->entries + bounds[0], s->entries + bounds[1]);
        spare = row;
        row = sum;
    }
    return length ? push_row(u, s, row, length) : GFE_OK;
}

static gfe_status remove_star(updater *u, const layer *l, stack *s, uint32_t simplex) {
    for (size_t at = l->stars.offsets[simplex];
         at < l->stars.offsets[simplex + 1] && s->steps <= u->budget; at++) {
        if (__atomic_load_n(&u->ctx->interrupted, __ATOMIC_RELAXED))
            return GFE_INTERRUPTED;
        if (!s->is_removed[l->stars.columns[at]])
            GFE_CHECK(remove_face(u, l, s, l->stars.columns[at]));
    }
    return GFE_OK;
}

static void restore(stack *s, size_t rank, size_t removed) {
    while (s->rank > rank)
        s->row_at[s->leads[--s->rank]] = GFE_NONE;
    while (s->removed > removed)
        s->is_removed[s->faces[--s->removed]] = false;
}

static gfe_status rank_run(void *state, unsigned thread, const gfe_set_run *run) {
    updater *u = state;
    for (size_t above = 0; above < 2; above++) {
        const layer *l = &u->layers[above];
        stack s = l->stacks[thread]; /* a copy, as threads must not write to one cache line */
        gfe_status status = GFE_OK;
        s.steps = 0;
        for (size_t i = 0; i < run->prefix_size && status == GFE_OK; i++)
            status = remove_star(u, l, &s, run->prefix[i]);
        const size_t rank = s.rank;
        const size_t removed = s.removed;
        const bool is_affordable = s.steps <= u->budget;
        for (uint32_t last = run->first; last < run->end && status == GFE_OK; last++) {
            int32_t *result = &run->ranks[last - run->first];
            s.steps = is_affordable && *result != GFE_DEFERRED ? 0 : SIZE_MAX;
            status = remove_star(u, l, &s, last);
            *result = s.steps > u->budget
                          ? GFE_DEFERRED
                          : *result + ((int32_t)(above * s.removed) - (int32_t)s.rank);
            restore(&s, rank, removed);
        }
        restore(&s, 0, 0);
        l->stacks[thread] = s;
        GFE_CHECK(status);
    }
    return GFE_OK;
}

static void free_updater(void *state) {
    updater *u = state;
    for (layer *l = u->layers; l < u->layers + 2; l++) {
        for (unsigned i = 0; l->stacks && i < u->threads; i++) {
            const stack *s = &l->stacks[i];
            void *arrays[] = {s->row_at, s->leads, s->offsets, s->entries,
                              s->work,   s->spare, s->faces,   s->is_removed};
            for (size_t j = 0; j < GFE_COUNT(arrays); j++)
                gfe_free(arrays[j]);
        }
        gfe_free(l->stacks);
        gfe_sparse_clear(&l->vectors);
        gfe_sparse_clear(&l->stars);
    }
    omp_destroy_lock(&u->lock);
    gfe_free(u);
}

static gfe_status stack_init(gfe_context *ctx, stack *s, const gfe_sparse *vectors) {
    GFE_CHECK(gfe_indices_new(ctx, &s->row_at, vectors->cols));
    GFE_CHECK(GFE_NEW(ctx, s->leads, vectors->rows));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, s->offsets, vectors->rows + 1));
    GFE_CHECK(GFE_NEW(ctx, s->work, vectors->cols));
    GFE_CHECK(GFE_NEW(ctx, s->spare, vectors->cols));
    GFE_CHECK(GFE_NEW(ctx, s->faces, vectors->rows));
    return GFE_NEW_ZEROED(ctx, s->is_removed, vectors->rows);
}

static gfe_status find_vectors(const updater *u, gfe_sparse *vectors, const gfe_chains *chains,
                               size_t j) {
    gfe_status status = GFE_OK;
    gfe_sparse parts[2] = {{0}};
    GFE_TRY(gfe_class_basis(u->ctx, &parts[1], chains, &u->field, j, false));
    GFE_TRY(gfe_chains_transposed(u->ctx, &parts[0], chains, &u->field, j + 1));
    vectors->cols = parts[0].cols + parts[1].cols;
    for (size_t face = 0; face < parts[0].rows; face++) {
        const size_t length =
            gfe_sparse_length(&parts[0], face) + gfe_sparse_length(&parts[1], face);
        GFE_TRY(gfe_sparse_open_row(u->ctx, vectors, &u->field, length));
        for (size_t i = 0; i < 2; i++)
            for (gfe_cursor c = gfe_sparse_cursor(&u->field, &parts[i], face); gfe_cursor_next(&c);)
                gfe_sparse_push(vectors, &u->field, i * parts[0].cols + c.col, c.value);
    }
done:
    gfe_sparse_clear(&parts[0]);
    gfe_sparse_clear(&parts[1]);
    return status;
}

/* Lists the faces of dimension s that come of dropping vertices before `limit` from a face of
 * dimension j. They are dropped from the last to the first, so each face comes once. */
static uint32_t *list_subfaces(const gfe_faces *faces, uint32_t *list, size_t s, size_t j,
                               uint32_t face, size_t limit) {
    if (j == s)
        *list++ = face;
    for (size_t i = j - s - 1; j > s && i < limit; i++)
        list = list_subfaces(faces, list, s, j - 1, faces->boundaries[j][face * (j + 1) + i], i);
    return list;
}

static gfe_status find_stars(gfe_context *ctx, gfe_sparse *stars, const gfe_faces *faces, size_t s,
                             size_t j) {
    const gfe_field bits = gfe_prime_field(2);
    const size_t count = gfe_faces_count(faces, j);
    size_t each = count && s <= j; /* faces of dimension s in one of dimension j */
    for (size_t i = 0; each && i <= s; i++)
        each = each * (j + 1 - i) / (i + 1);
    gfe_sparse subfaces;
    GFE_CHECK(gfe_sparse_init(ctx, &subfaces, &bits, count, faces->counts[s], count * each));
    for (uint32_t face = 0; face < count; face++) {
        list_subfaces(faces, subfaces.columns + face * each, s, j, face, j + 1);
        subfaces.offsets[face + 1] = (face + 1) * each;
    }
    const gfe_status status = gfe_sparse_transpose(ctx, stars, NULL, &subfaces);
    gfe_sparse_clear(&subfaces);
    return status;
}

gfe_status gfe_rank_by_updates(gfe_context *ctx, gfe_ranker *ranker, const gfe_chains *chains,
                               const gfe_ranking_options *options, unsigned threads) {
    updater *u = NULL;
    const size_t s = options->simplex_dim;
    GFE_CHECK(GFE_NEW(ctx, u, 1));
    *u =
        (updater){.ctx = ctx, .field = *options->field, .threads = threads, .budget = LEAST_BUDGET};
    omp_init_lock(&u->lock);
    *ranker = (gfe_ranker){u, LONGEST_RUN, LONGEST_RUN * 64, rank_run, free_updater};
    for (size_t above = 0; above < 2; above++) {
        layer *l = &u->layers[above];
        const size_t j = options->degree + above;
        u->budget += STEPS_PER_INCIDENCE * gfe_chains_cells(chains, j) * (j + 1);
        GFE_CHECK(find_stars(ctx, &l->stars, &chains->faces, s, j));
        if (gfe_sparse_entries(&l->stars))
            GFE_CHECK(find_vectors(u, &l->vectors, chains, j));
        GFE_CHECK(GFE_NEW_ZEROED(ctx, l->stacks, threads));
        for (unsigned i = 0; i < threads; i++)
            GFE_CHECK(stack_init(ctx, &l->stacks[i], &l->vectors));
    }
    return GFE_OK;
}
