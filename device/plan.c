/* The rows of a group form a staircase: each starts at or after the one before. The columns from
 * the start of row i to that of row i + 1 meet rows 0 to i alone, and no pivot among them is needed
 * before those rows are known. So each such stair is one step, which waits for its last row. Every
 * column of a group is then written once, by a product as deep as it can be, however the rows are
 * spread over the levels; the last stair, which holds most columns, is the deferred product. */
#include "device/plan.h"

#include "host/memory.h"

/* Gathering a row for a step costs about as much as this many of its columns. */
enum {
    GATHER_COST = 6,
    /* Narrower steps, or more sparse entries, would not repay their cutting into ranges. */
    ORDERED_WIDTH = 32,
    ORDERED_PRODUCTS_PER_ENTRY = 16
};

/* Whether a step had better wait for the deeper `next`, and become part of it. */
static bool can_join(const gfe_problem *problem, const gfe_step *step, const gfe_step *next) {
    if ((uint64_t)step->width * (next->depth - step->depth) > (uint64_t)GATHER_COST * step->depth)
        return false;
    if (problem->places && next->after >= problem->sources)
        return problem->places[step->to[0]] > problem->places[next->after];
    for (uint32_t j = 0; j < step->width; j++)
        if (step->to[j] <= next->after)
            return false;
    return true;
}

/* Writes at most one step for each row, and returns their number. */
static size_t cut_stairs(gfe_step *steps, const gfe_problem *problem, const gfe_group *group) {
    size_t count = 0;
    uint32_t after = 0;
    for (uint32_t i = 0; i < group->size; i++) {
        after = group->slots[i] > after ? group->slots[i] : after;
        const uint32_t first = group->starts[group->rows[i]];
        const uint32_t end = i + 1 < group->size ? group->starts[group->rows[i + 1]]
                                                 : (uint32_t)group->block->tails.cols;
        if (first == end)
            continue;
        gfe_step step = {.block = group->block,
                         .rows = group->rows,
                         .from = group->slots,
                         .to = group->columns + first,
                         .depth = i + 1,
                         .first = first,
                         .width = end - first,
                         .after = after};
        if (count && can_join(problem, &steps[count - 1], &step)) {
            const gfe_step *joined = &steps[--count];
            step.to = joined->to;
            step.first = joined->first;
            step.width += joined->width;
        }
        steps[count++] = step;
    }
    return count;
}

static gfe_status plan_steps(gfe_context *ctx, gfe_program *program, const gfe_problem *problem) {
    gfe_status status = GFE_OK;
    gfe_step *unsorted = NULL;
    size_t *places = NULL;
    size_t count = 0;
    for (size_t g = 0; g < problem->group_count; g++) {
        GFE_TRY(GFE_RESERVE(ctx, unsorted, count + problem->groups[g].size));
        count += cut_stairs(unsorted + count, problem, &problem->groups[g]);
    }
    if (!count)
        goto done;

    GFE_TRY(GFE_NEW_ZEROED(ctx, places, program->active + 1));
    GFE_TRY(GFE_NEW(ctx, program->steps, count));
    for (size_t i = 0; i < count; i++)
        places[unsorted[i].after + 1]++;
    for (size_t slot = 0; slot < program->active; slot++)
        places[slot + 1] += places[slot];
    const uint64_t entries = program->products;
    uint64_t columns = 0;
    for (size_t i = 0; i < count; i++) {
        columns += unsorted[i].width;
        program->steps[places[unsorted[i].after]++] = unsorted[i];
        program->products += (uint64_t)unsorted[i].depth * unsorted[i].width;
    }
    program->step_count = count;
    if (columns >= ORDERED_WIDTH * count &&
        program->products / ORDERED_PRODUCTS_PER_ENTRY >= entries)
        program->places = problem->places;
done:
    gfe_free(unsorted);
    gfe_free(places);
    return status;
}

gfe_status gfe_plan(gfe_context *ctx, gfe_program *program, const gfe_problem *problem) {
    const gfe_sparse *sparse = &problem->sparse;
    *program = (gfe_program){.slots = problem->sources + problem->pivots + problem->free,
                             .active = problem->sources + problem->pivots,
                             .sources = problem->sources,
                             .sparse = sparse,
                             .products = sparse->rows ? sparse->offsets[sparse->rows] : 0};
    if (program->slots >= GFE_NONE)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "a matrix has more rows and columns than 2^32 - 2");
    return plan_steps(ctx, program, problem);
}

static void raise_levels(gfe_program *program, const uint32_t *slots, size_t count,
                         uint32_t level) {
    for (size_t i = 0; i < count; i++)
        if (slots[i] < program->active && program->slot_levels[slots[i]] < level)
            program->slot_levels[slots[i]] = level;
}

gfe_status gfe_plan_levels(gfe_context *ctx, gfe_program *program) {
    if (program->slot_levels)
        return GFE_OK;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, program->slot_levels, program->active));
    const uint32_t *levels = program->slot_levels;
    const gfe_sparse *sparse = program->sparse;
    size_t next = 0;
    program->level_count = 0;
    for (size_t slot = 0; slot < program->active; slot++) {
        if (levels[slot] >= program->level_count)
            program->level_count = levels[slot] + 1;
        if (slot < sparse->rows)
            raise_levels(program, sparse->columns + sparse->offsets[slot],
                         sparse->offsets[slot + 1] - sparse->offsets[slot], levels[slot] + 1);
        for (; next < program->step_count && program->steps[next].after == slot; next++) {
            gfe_step *step = &program->steps[next];
            step->level = 0;
            for (uint32_t i = 0; i < step->depth; i++)
                step->level = (uint32_t)gfe_max(step->level, levels[step->from[i]]);
            raise_levels(program, step->to, step->width, step->level + 1);
        }
    }
    return GFE_OK;
}

void gfe_program_clear(gfe_program *program) {
    gfe_free(program->steps);
    gfe_free(program->slot_levels);
    *program = (gfe_program){0};
}
