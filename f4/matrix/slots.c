/* Turns a closed Macaulay matrix into a problem for the engine. */
#include "f4/matrix/builder.h"
#include "host/memory.h"
#include "host/threads.h"

enum {
    COLUMN_CYCLES = 3,
    MULTIPLES_PER_TASK = 64
};

/* Pivots, and then free columns, from the greatest monomial to the least. */
static gfe_status number_slots(gfe_builder *b, uint32_t *slot_of) {
    gfe_macaulay *matrix = b->matrix;
    gfe_problem *problem = &matrix->problem;
    const size_t count = matrix->monomials.count;
    GFE_CHECK(GFE_NEW(b->ctx, matrix->free, count));
    for (uint32_t m = 0; m < count; m++) {
        matrix->free[m] = m;
        problem->pivots += b->reducers[m] != GFE_NONE;
    }
    GFE_CHECK(
        gfe_table_sort(b->ctx, matrix->free, count, &matrix->monomials, &b->basis->ring.layout));
    if (b->ctx->threads > 1)
        GFE_CHECK(GFE_NEW(b->ctx, matrix->places, problem->sources + count));
    problem->places = matrix->places;
    size_t next_pivot = problem->sources;
    for (size_t i = 0; i < count; i++) {
        const uint32_t m = matrix->free[i];
        if (b->reducers[m] != GFE_NONE) {
            slot_of[m] = (uint32_t)next_pivot++;
        } else {
            slot_of[m] = (uint32_t)(problem->sources + problem->pivots + problem->free);
            matrix->free[problem->free++] = m;
        }
        if (matrix->places)
            matrix->places[slot_of[m]] = (uint32_t)i;
    }
    return GFE_OK;
}

typedef struct renumbering {
    const gfe_builder *b;
    const uint32_t *slot_of;
} renumbering;

static void renumber_multiples(const void *argument, size_t task, size_t thread) {
    const renumbering *job = argument;
    const gfe_builder *b = job->b;
    const size_t first = task * MULTIPLES_PER_TASK;
    (void)thread;
    for (size_t g = first; g < gfe_min(first + MULTIPLES_PER_TASK, b->keys.count); g++) {
        const gfe_multiple *multiple = &b->multiples[g];
        uint32_t *columns = b->matrix->columns + multiple->columns;
        for (size_t j = multiple->first, end = multiple->family->block.tails.cols; j < end; j++)
            columns[j] = job->slot_of[columns[j]];
    }
}

static void renumber_columns(gfe_builder *b, const uint32_t *slot_of) {
    gfe_sparse *sparse = &b->matrix->problem.sparse;
    for (size_t e = 0; e < sparse->offsets[sparse->rows]; e++)
        sparse->columns[e] = slot_of[sparse->columns[e]];
    gfe_run_tasks(b->ctx, renumber_multiples, &(renumbering){b, slot_of},
                  gfe_ceil_div(b->keys.count, MULTIPLES_PER_TASK),
                  gfe_threads_for(b->ctx, (double)b->column_count * COLUMN_CYCLES));
}

/* Sorts the rows by their place in the family, and deals them out to their groups. */
static gfe_status fill_groups(gfe_builder *b, const uint32_t *slot_of) {
    gfe_status status = GFE_OK;
    gfe_macaulay *matrix = b->matrix;
    uint32_t *places = NULL;
    uint32_t *sorted = NULL;
    size_t tallest = 0;
    GFE_TRY(GFE_NEW(b->ctx, matrix->groups, b->keys.count));
    GFE_TRY(GFE_NEW(b->ctx, matrix->rows, b->row_count));
    GFE_TRY(GFE_NEW(b->ctx, matrix->slots, b->row_count));
    for (size_t g = 0, first = 0; g < b->keys.count; first += b->multiples[g++].size) {
        const gfe_family *family = b->multiples[g].family;
        matrix->groups[g] = (gfe_group){.block = &family->block,
                                        .starts = family->starts,
                                        .rows = matrix->rows + first,
                                        .slots = matrix->slots + first,
                                        .columns = matrix->columns + b->multiples[g].columns};
        tallest = gfe_max(tallest, family->block.tails.rows);
    }
    matrix->problem.groups = matrix->groups;
    matrix->problem.group_count = b->keys.count;

    GFE_TRY(GFE_NEW_ZEROED(b->ctx, places, tallest + 1));
    GFE_TRY(GFE_NEW(b->ctx, sorted, b->row_count));
    for (size_t i = 0; i < b->row_count; i++)
        places[b->rows[i].row + 1]++;
    for (size_t row = 0; row < tallest; row++)
        places[row + 1] += places[row];
    for (uint32_t i = 0; i < b->row_count; i++)
        sorted[places[b->rows[i].row]++] = i;
    for (size_t i = 0; i < b->row_count; i++) {
        const gfe_multiple_row *row = &b->rows[sorted[i]];
        gfe_group *group = &matrix->groups[row->multiple];
        const size_t at = (size_t)(group->rows - matrix->rows) + group->size++;
        matrix->rows[at] = row->row;
        matrix->slots[at] = row->source != GFE_NONE ? row->source : slot_of[row->monomial];
    }
done:
    gfe_free(places);
    gfe_free(sorted);
    return status;
}

gfe_status gfe_builder_finish(gfe_builder *b) {
    gfe_status status = GFE_OK;
    gfe_problem *problem = &b->matrix->problem;
    uint32_t *slot_of = NULL;
    if (problem->sources > INT32_MAX)
        return GFE_FAIL(b->ctx, GFE_ERROR_LIMIT, "more rows to reduce than the limit of 2^31 - 1");
    gfe_table_seal(&b->matrix->monomials);
    gfe_table_seal(&b->keys);
    GFE_TRY(GFE_NEW(b->ctx, slot_of, b->matrix->monomials.count));
    GFE_TRY(number_slots(b, slot_of));
    problem->sparse.cols = problem->sources + problem->pivots + problem->free;
    renumber_columns(b, slot_of);
    GFE_TRY(gfe_builder_place_short(b, slot_of));
    GFE_TRY(fill_groups(b, slot_of));
done:
    gfe_free(slot_of);
    return status;
}
