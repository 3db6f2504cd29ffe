/* Most sources of a matrix reduce to zero. Traverso, "Groebner trace algorithms" (1988): keep those
 * that did not. The first independent ones have the least lcms, and reach the fewest pivots. */
#include <string.h>

#include "device/sparse/rows.h"
#include "f4/trace/learnt.h"
#include "host/memory.h"

enum {
    SPARE_SOURCES = 64
};

typedef struct selection {
    gfe_context *ctx;
    const gfe_field *field;
    const gfe_learnt_round *round;
    gfe_view seen;     /* a column for each candidate: its reduced row, in the learnt pivots */
    uint32_t *sources; /* the candidates */
    size_t count;
    bool complete;
} selection;

static gfe_status drop_dependent(selection *s) {
    gfe_echelon profile = {0};
    const gfe_status status = gfe_engine_eliminate(
        s->ctx, &profile, s->field, gfe_view_cols(s->field, s->seen, 0, s->count), 0);
    if (status == GFE_OK) {
        s->count = profile.rank;
        s->complete = profile.rank == s->round->rank;
        for (size_t j = 0; j < profile.rank; j++)
            s->sources[j] = s->sources[profile.columns[j]];
        for (size_t i = 0; i < s->seen.rows; i++)
            for (size_t j = 0; j < profile.rank; j++)
                gfe_set(s->field, s->seen, i, j, gfe_get(s->field, s->seen, i, profile.columns[j]));
    }
    gfe_echelon_clear(&profile);
    return status;
}

/* Ends the sweep, as if interrupted, once it has the rank. */
static gfe_status take_rows(void *user, size_t first, gfe_view rows) {
    selection *s = user;
    for (size_t i = 0; i < rows.rows && !s->complete; i++) {
        for (size_t j = 0; j < s->round->rank; j++)
            gfe_set(s->field, s->seen, j, s->count,
                    gfe_get(s->field, rows, i, s->round->pivots[j]));
        s->sources[s->count++] = (uint32_t)(first + i);
        if (s->count == s->seen.cols || first + i + 1 == s->round->matrix.problem.sources)
            GFE_CHECK(drop_dependent(s));
    }
    return s->complete ? GFE_INTERRUPTED : GFE_OK;
}

typedef struct pruning {
    gfe_macaulay *matrix;
    uint32_t *numbers; /* each slot's new one; GFE_NONE unless it is reached */
    uint32_t *owners;  /* the place of each slot's row in `matrix->rows`, or GFE_NONE */
    uint32_t *groups;  /* the group of each such place */
    uint32_t *reached; /* for each group, the first column that its kept rows meet */
} pruning;

static void find_owners(pruning *p) {
    const gfe_macaulay *matrix = p->matrix;
    for (uint32_t g = 0; g < matrix->problem.group_count; g++) {
        const gfe_group *group = &matrix->groups[g];
        const size_t first = (size_t)(group->rows - matrix->rows);
        p->reached[g] = (uint32_t)group->block->tails.cols;
        for (size_t i = 0; i < group->size; i++) {
            p->owners[group->slots[i]] = (uint32_t)(first + i);
            p->groups[first + i] = g;
        }
    }
}

/* A row's entries lie past its own slot, so one pass numbers all that the marked sources reach. */
static uint32_t number_reached(pruning *p) {
    const gfe_problem *problem = &p->matrix->problem;
    const gfe_sparse *sparse = &problem->sparse;
    uint32_t count = 0;
    for (size_t slot = 0; slot < problem->sources + problem->pivots; slot++) {
        if (p->numbers[slot] == GFE_NONE)
            continue;
        p->numbers[slot] = count++;
        for (size_t e = 0; slot < sparse->rows && e < gfe_sparse_length(sparse, slot); e++)
            p->numbers[sparse->columns[sparse->offsets[slot] + e]] = 0;
        if (p->owners[slot] == GFE_NONE)
            continue;
        const uint32_t g = p->groups[p->owners[slot]];
        const gfe_group *group = &problem->groups[g];
        while (p->reached[g] > group->starts[p->matrix->rows[p->owners[slot]]])
            p->numbers[group->columns[--p->reached[g]]] = 0;
    }
    for (uint32_t j = 0; j < problem->free; j++)
        p->numbers[problem->sources + problem->pivots + j] = count + j;
    return count;
}

static void renumber_groups(const pruning *p) {
    gfe_macaulay *matrix = p->matrix;
    size_t count = 0;
    for (size_t g = 0; g < matrix->problem.group_count; g++) {
        gfe_group group = matrix->groups[g];
        uint32_t *rows = matrix->rows + (group.rows - matrix->rows);
        uint32_t *slots = matrix->slots + (group.slots - matrix->slots);
        uint32_t *columns = matrix->columns + (group.columns - matrix->columns);
        size_t size = 0;
        for (size_t i = 0; i < group.size; i++) {
            rows[size] = rows[i];
            slots[size] = p->numbers[slots[i]];
            size += slots[size] != GFE_NONE;
        }
        for (size_t j = p->reached[g]; j < group.block->tails.cols; j++)
            columns[j] = p->numbers[columns[j]];
        group.size = size;
        if (size)
            matrix->groups[count++] = group;
    }
    matrix->problem.group_count = count;
}

/* In a trace only sources have sparse rows, and their values are made anew for each replay. */
static void renumber_sparse(const pruning *p) {
    gfe_macaulay *matrix = p->matrix;
    gfe_sparse *sparse = &matrix->problem.sparse;
    size_t rows = 0;
    size_t polynomials = 0;
    for (size_t slot = 0, first = 0; slot < sparse->rows; slot++) {
        const size_t end = sparse->offsets[slot + 1];
        if (p->numbers[slot] != GFE_NONE) {
            size_t at = sparse->offsets[rows];
            for (size_t e = first; e < end; e++)
                sparse->columns[at++] = p->numbers[sparse->columns[e]];
            sparse->offsets[++rows] = at;
            if (slot < matrix->polynomial_count)
                matrix->polynomials[polynomials++] = matrix->polynomials[slot];
        }
        first = end;
    }
    sparse->rows = rows;
    matrix->polynomial_count = polynomials;
}

static gfe_status keep_sources(gfe_context *ctx, gfe_macaulay *matrix, const uint32_t *sources,
                               size_t count) {
    gfe_status status = GFE_OK;
    gfe_problem *problem = &matrix->problem;
    const size_t active = problem->sources + problem->pivots;
    pruning p = {.matrix = matrix};
    GFE_TRY(gfe_indices_new(ctx, &p.numbers, active + problem->free));
    GFE_TRY(gfe_indices_new(ctx, &p.owners, active));
    GFE_TRY(GFE_NEW(ctx, p.groups, active));
    GFE_TRY(GFE_NEW(ctx, p.reached, problem->group_count));
    find_owners(&p);
    for (size_t i = 0; i < count; i++)
        p.numbers[sources[i]] = 0;
    const size_t kept = number_reached(&p);
    renumber_groups(&p);
    renumber_sparse(&p);
    for (size_t slot = problem->sources; matrix->places && slot < active + problem->free; slot++)
        if (p.numbers[slot] != GFE_NONE)
            matrix->places[p.numbers[slot]] = matrix->places[slot];
    problem->sources = count;
    problem->pivots = kept - count;
    problem->sparse.cols = kept + problem->free;
done:
    gfe_free(p.numbers);
    gfe_free(p.owners);
    gfe_free(p.groups);
    gfe_free(p.reached);
    return status;
}

gfe_status gfe_round_prune(gfe_context *ctx, gfe_learnt_round *round, const gfe_field *field,
                           const gfe_problem *filled) {
    gfe_status status = GFE_OK;
    selection s = {.ctx = ctx, .field = field, .round = round};
    const size_t room = round->rank + round->rank / 2 + SPARE_SOURCES;
    GFE_TRY(gfe_view_new(ctx, &s.seen, field, round->rank, room));
    GFE_TRY(GFE_NEW(ctx, s.sources, room));
    status = gfe_engine_reduce(ctx, take_rows, &s, NULL, field, filled);
    if (s.complete)
        status = keep_sources(ctx, &round->matrix, s.sources, s.count);
done:
    gfe_free(s.seen.data);
    gfe_free(s.sources);
    return status;
}
