#include "f4/resolution/complex/cascade.h"

#include "device/sparse/reduce.h"
#include "host/memory.h"

/* For a meter. */
#define KEY_TIME 200.0
#define ENTRY_TIME 40.0
#define LANE_TIME 0.1 /* for each entry */

enum {
    POLL_PERIOD = 1024
};

gfe_status gfe_cascade_init(gfe_context *ctx, gfe_cascade *cascade, const gfe_field *field) {
    *cascade = (gfe_cascade){.ctx = ctx, .field = field};
    return gfe_table_init(ctx, &cascade->keys, 1);
}

void gfe_cascade_clear(gfe_cascade *cascade) {
    gfe_table_clear(&cascade->keys);
    gfe_sparse_clear(&cascade->rows);
    gfe_sparse_clear(&cascade->problem.sparse);
    gfe_free(cascade->labels);
    *cascade = (gfe_cascade){0};
}

static gfe_status expand_keys(gfe_cascade *c, gfe_expander *expand, void *user) {
    for (size_t k = 0; k < c->keys.count; k++) {
        if (k % POLL_PERIOD == 0) {
            GFE_CHECK(gfe_poll(c->ctx));
            GFE_CHECK(GFE_RESERVE(c->ctx, c->labels, k + POLL_PERIOD));
        }
        c->labels[k] = GFE_NO_LABEL;
        GFE_CHECK(expand(user, c, &c->labels[k], c->keys.keys[k]));
        if (c->rows.rows == c->problem.sources + k)
            GFE_CHECK(gfe_cascade_open_row(c, 0));
    }
    return GFE_OK;
}

typedef enum key_state {
    UNSEEN,
    USELESS,
    FREE, /* it has a label, and leads to no other */
    PIVOT
} key_state;

typedef struct visit {
    uint32_t key;
    size_t next; /* entry of its row */
} visit;

typedef struct layout {
    uint8_t *states;
    uint32_t *pivots; /* each after all that it leads to */
    size_t pivot_count, entries;
    visit *stack;
    uint32_t *slots; /* of each key */
} layout;

/* Depth first from one key. */
static void classify(layout *l, const gfe_cascade *c, uint32_t root) {
    const size_t *offsets = c->rows.offsets + c->problem.sources;
    const uint32_t *columns = c->rows.columns;
    size_t depth = 0;
    l->stack[depth++] = (visit){root, offsets[root]};
    while (depth) {
        visit *top = &l->stack[depth - 1];
        const size_t end = offsets[top->key + 1];
        while (top->next < end && l->states[columns[top->next]] != UNSEEN)
            top->next++;
        if (top->next < end) {
            const uint32_t key = columns[top->next];
            l->stack[depth++] = (visit){key, offsets[key]};
            continue;
        }
        size_t useful = 0;
        for (size_t at = offsets[top->key]; at < end; at++)
            useful += l->states[columns[at]] != USELESS;
        l->states[top->key] = useful ? PIVOT : c->labels[top->key] == GFE_NO_LABEL ? USELESS : FREE;
        if (useful) {
            l->pivots[l->pivot_count++] = top->key;
            l->entries += useful + 1;
        }
        depth--;
    }
}

static void copy_row(gfe_cascade *c, const layout *l, size_t row) {
    gfe_sparse *to = &c->problem.sparse;
    const gfe_field field = *c->field;
    to->offsets[to->rows + 1] = to->offsets[to->rows];
    to->rows++;
    for (size_t at = c->rows.offsets[row]; at < c->rows.offsets[row + 1]; at++) {
        const uint32_t slot = l->slots[c->rows.columns[at]];
        if (slot != GFE_NONE)
            gfe_sparse_push(to, &field, slot, gfe_load(&field, c->rows.values, at));
    }
}

/* The free columns are the keys that are free, and then one for each pivot with a label. Such a
 * pivot has -1 there, so that its elimination leaves its coefficient behind. */
static gfe_status fill_problem(gfe_cascade *c, const layout *l) {
    gfe_problem *problem = &c->problem;
    uint64_t *labels = NULL;
    problem->pivots = l->pivot_count;
    const size_t active = problem->sources + problem->pivots;
    if (active + c->keys.count > GFE_MAX_DIMENSION)
        return GFE_FAIL(c->ctx, GFE_ERROR_LIMIT, "a matrix has more columns than 2^31 - 1");
    GFE_CHECK(gfe_sparse_init(c->ctx, &problem->sparse, c->field, active, 0,
                              l->entries + c->rows.offsets[problem->sources]));
    GFE_CHECK(GFE_NEW(c->ctx, labels, c->keys.count));
    for (size_t k = 0; k < c->keys.count; k++)
        if (l->states[k] == FREE) {
            l->slots[k] = (uint32_t)(active + problem->free);
            labels[problem->free++] = c->labels[k];
        }
    for (size_t i = 0; i < problem->pivots; i++)
        l->slots[l->pivots[i]] = (uint32_t)(active - 1 - i);
    problem->sparse.rows = 0;
    for (size_t row = 0; row < problem->sources; row++)
        copy_row(c, l, row);
    for (size_t i = problem->pivots; i-- > 0;) {
        const uint32_t key = l->pivots[i];
        copy_row(c, l, problem->sources + key);
        if (c->labels[key] == GFE_NO_LABEL)
            continue;
        gfe_sparse_push(&problem->sparse, c->field, active + problem->free, gfe_neg(c->field, 1));
        labels[problem->free++] = c->labels[key];
    }
    problem->sparse.cols = active + problem->free;
    gfe_free(c->labels);
    c->labels = labels;
    return GFE_OK;
}

gfe_status gfe_cascade_close(gfe_cascade *cascade, gfe_expander *expand, void *user) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = cascade->ctx;
    layout l = {0};
    cascade->problem.sources = cascade->rows.rows;
    if (!cascade->problem.sources)
        return GFE_OK;
    GFE_TRY(expand_keys(cascade, expand, user));
    gfe_table_seal(&cascade->keys);
    const size_t keys = cascade->keys.count;
    GFE_TRY(GFE_NEW_ZEROED(ctx, l.states, keys));
    GFE_TRY(GFE_NEW(ctx, l.pivots, keys));
    GFE_TRY(GFE_NEW(ctx, l.stack, keys));
    GFE_TRY(gfe_indices_new(ctx, &l.slots, keys));
    for (uint32_t k = 0; k < keys; k++)
        if (l.states[k] == UNSEEN)
            classify(&l, cascade, k);
    GFE_TRY(gfe_poll(ctx));
    GFE_TRY(fill_problem(cascade, &l));
    gfe_sparse_clear(&cascade->rows);
done:
    gfe_free(l.states);
    gfe_free(l.pivots);
    gfe_free(l.stack);
    gfe_free(l.slots);
    return status;
}

double gfe_cascade_work(const gfe_cascade *cascade) {
    const gfe_problem *problem = &cascade->problem;
    const double entries = (double)gfe_sparse_entries(&problem->sparse);
    return KEY_TIME * (double)(cascade->keys.count + problem->sources) +
           entries * (ENTRY_TIME + LANE_TIME * (double)gfe_min(problem->sources, problem->free));
}

typedef struct collector {
    const gfe_cascade *cascade;
    gfe_sparse *result;
    uint32_t *identity, *columns;
    uint64_t *values;
} collector;

static gfe_status collect(void *user, size_t first, gfe_view rows) {
    const collector *c = user;
    const gfe_field field = *c->cascade->field;
    (void)first;
    for (size_t i = 0; i < rows.rows; i++) {
        const size_t count = gfe_row_terms(&field, c->columns, c->values, gfe_view_row(rows, i),
                                           c->identity, rows.cols);
        GFE_CHECK(gfe_sparse_open_row(c->cascade->ctx, c->result, &field, count));
        for (size_t j = 0; j < count; j++)
            gfe_sparse_push(c->result, &field, c->columns[j], c->values[j]);
    }
    return GFE_OK;
}

static gfe_status reduce_in_panels(gfe_cascade *cascade, gfe_sparse *result) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = cascade->ctx;
    const gfe_problem *problem = &cascade->problem;
    collector c = {.cascade = cascade, .result = result};
    GFE_TRY(GFE_NEW(ctx, c.identity, problem->free));
    GFE_TRY(GFE_NEW(ctx, c.columns, problem->free + 1));
    GFE_TRY(GFE_NEW(ctx, c.values, problem->free + 1));
    for (uint32_t j = 0; j < problem->free; j++)
        c.identity[j] = j;
    GFE_TRY(gfe_engine_reduce(ctx, collect, &c, &cascade->work, cascade->field, problem));
    result->cols = problem->free;
done:
    gfe_free(c.identity);
    gfe_free(c.columns);
    gfe_free(c.values);
    return status;
}

gfe_status gfe_cascade_reduce(gfe_cascade *cascade, gfe_sparse *result) {
    const gfe_problem *problem = &cascade->problem;
    bool finished = false;
    if (!problem->free)
        return gfe_sparse_init(cascade->ctx, result, cascade->field, problem->sources, 0, 0);
    GFE_CHECK(gfe_engine_rowwise(cascade->ctx, result, &finished, &cascade->work, cascade->field,
                                 problem, false));
    return finished ? GFE_OK : reduce_in_panels(cascade, result);
}

/* The sparse elimination, which chooses among the engine's methods, wants the leading 1s. */
gfe_status gfe_cascade_rank(gfe_cascade *cascade, size_t *rank) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = cascade->ctx;
    const gfe_field field = *cascade->field;
    const gfe_sparse *rows = &cascade->problem.sparse;
    gfe_sparse matrix = {0};
    gfe_reduction reduction = {0};
    gfe_pivots pivots = {.count = cascade->problem.pivots};
    *rank = 0;
    if (!cascade->problem.free)
        return GFE_OK;
    GFE_TRY(gfe_sparse_init(ctx, &matrix, &field, rows->rows, rows->cols,
                            gfe_sparse_entries(rows) + pivots.count));
    GFE_TRY(GFE_NEW(ctx, pivots.rows, pivots.count));
    pivots.cols = pivots.rows;
    matrix.rows = 0;
    for (uint32_t row = 0; row < rows->rows; row++) {
        matrix.offsets[row + 1] = matrix.offsets[row];
        matrix.rows++;
        if (row >= cascade->problem.sources) {
            pivots.rows[row - cascade->problem.sources] = row;
            gfe_sparse_push(&matrix, &field, row, 1);
        }
        for (size_t at = rows->offsets[row]; at < rows->offsets[row + 1]; at++)
            gfe_sparse_push(&matrix, &field, rows->columns[at], gfe_load(&field, rows->values, at));
    }
    gfe_sparse_clear(&cascade->problem.sparse);
    const gfe_request request = {.goal = GFE_GOAL_RANK, .pivots = pivots.count ? &pivots : NULL};
    GFE_TRY(gfe_sparse_reduce(ctx, &reduction, &field, &matrix, &request));
    *rank = reduction.rank - pivots.count;
done:
    gfe_reduction_clear(&reduction);
    gfe_sparse_clear(&matrix);
    gfe_free(pivots.rows);
    return status;
}

void gfe_cascade_totals_add(gfe_cascade_totals *totals, const gfe_cascade *cascade) {
    totals->sources += cascade->problem.sources;
    totals->pivots += cascade->problem.pivots;
    totals->entries += gfe_sparse_entries(&cascade->problem.sparse);
}

void gfe_cascade_totals_report(gfe_context *ctx, const gfe_cascade_totals *totals, const char *name,
                               size_t level, size_t degree) {
    const gfe_figure figures[] = {{"level", (double)level},
                                  {"degree", (double)degree},
                                  {"rows", (double)totals->sources},
                                  {"pivots", (double)totals->pivots},
                                  {"entries", (double)totals->entries},
                                  {"rank", (double)totals->rank},
                                  {"total_s", gfe_now() - totals->start}};
    gfe_report_round(ctx, name, figures, GFE_COUNT(figures));
    gfe_report_progress(ctx, "resolving", figures, 2);
}
