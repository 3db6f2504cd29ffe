/* A program runs in phases: one for each level, and a last one for all that writes no active slot.
 * A step runs at its level, and a slot pulls its sparse entries in the phase before its own. */
#include "device/gpu/sweep/schedule.h"

#include <math.h>

#include "host/memory.h"

enum {
    PULLS_PER_TASK = 16,
    /* A launch takes about as long as this many tasks in turn. */
    NARROW_TASKS = 3,
    /* A card that drives a display ends any kernel that runs for seconds. */
    LONGEST_CHAIN = 4096
};

/* Items sorted by phase: those of phase f end at ends[f]. */
typedef struct phased {
    uint32_t *items;
    size_t *ends;
} phased;

typedef struct builder {
    gfe_gpu *gpu;
    gfe_context *ctx;
    gfe_schedule *schedule;
    const gfe_program *program;
    size_t phases;
    size_t *entry_ends; /* of each target slot */
    phased slots, steps;
} builder;

static void counts_to_starts(size_t *counts, size_t size) {
    size_t start = 0;
    for (size_t i = 0; i < size; i++) {
        const size_t count = counts[i];
        counts[i] = start;
        start += count;
    }
}

static size_t start_of(const size_t *ends, size_t index) {
    return index ? ends[index - 1] : 0;
}

static gfe_status transpose_rows(builder *build, const gfe_field *field) {
    gfe_schedule *schedule = build->schedule;
    const gfe_sparse *sparse = build->program->sparse;
    const size_t first = sparse->rows ? sparse->offsets[0] : 0;
    schedule->entries = sparse->rows ? sparse->offsets[sparse->rows] - first : 0;
    if (schedule->entries > GFE_MAX_DIMENSION)
        return gfe_gpu_overflow(build->gpu, 4 * (double)schedule->entries);
    GFE_CHECK(GFE_NEW_ZEROED(build->ctx, build->entry_ends, build->program->slots));
    GFE_CHECK(GFE_NEW(build->ctx, schedule->sources, schedule->entries));
    GFE_CHECK(GFE_NEW_ZEROED(build->ctx, schedule->values,
                             gfe_gpu_row_words(build->gpu, schedule->entries)));
    for (size_t e = first; e < first + schedule->entries; e++)
        build->entry_ends[sparse->columns[e]]++;
    counts_to_starts(build->entry_ends, build->program->slots);
    for (size_t row = 0; row < sparse->rows; row++)
        for (size_t e = sparse->offsets[row]; e < sparse->offsets[row + 1]; e++) {
            const size_t place = build->entry_ends[sparse->columns[e]]++;
            schedule->sources[place] = (uint32_t)row;
            gfe_store(field, schedule->values, place, gfe_load(field, sparse->values, e));
        }
    return GFE_OK;
}

/* GFE_NONE for a slot that pulls nothing. */
static uint32_t slot_phase(const builder *build, size_t slot) {
    const gfe_program *program = build->program;
    if (build->entry_ends[slot] == start_of(build->entry_ends, slot))
        return GFE_NONE;
    return slot < program->active ? program->slot_levels[slot] - 1 : program->level_count;
}

static uint32_t step_phase(const builder *build, size_t index) {
    const gfe_step *step = &build->program->steps[index];
    for (size_t j = 0; j < step->width; j++)
        if (step->to[j] < build->program->active)
            return step->level;
    return build->program->level_count;
}

static gfe_status sort_by_phase(const builder *build, phased *sorted, size_t count,
                                uint32_t phase_of(const builder *, size_t)) {
    uint32_t *phases = NULL;
    GFE_CHECK(GFE_NEW(build->ctx, sorted->items, count));
    GFE_CHECK(GFE_NEW_ZEROED(build->ctx, sorted->ends, build->phases));
    GFE_CHECK(GFE_NEW(build->ctx, phases, count));
    for (size_t i = 0; i < count; i++) {
        phases[i] = phase_of(build, i);
        if (phases[i] != GFE_NONE)
            sorted->ends[phases[i]]++;
    }
    counts_to_starts(sorted->ends, build->phases);
    for (size_t i = 0; i < count; i++)
        if (phases[i] != GFE_NONE)
            sorted->items[sorted->ends[phases[i]]++] = (uint32_t)i;
    gfe_free(phases);
    return GFE_OK;
}

static gfe_status add_task(builder *build, gfe_pass *pass, gfe_gpu_task task) {
    gfe_schedule *schedule = build->schedule;
    if (schedule->task_count == GFE_MAX_DIMENSION)
        return gfe_gpu_overflow(build->gpu, sizeof task * (double)schedule->task_count);
    GFE_CHECK(GFE_RESERVE(build->ctx, schedule->tasks, schedule->task_count + 1));
    schedule->tasks[schedule->task_count++] = task;
    pass->count++;
    return GFE_OK;
}

static gfe_status add_pulls(builder *build, gfe_pass *pass, size_t phase) {
    gfe_schedule *schedule = build->schedule;
    const size_t first_pull = schedule->pull_count;
    for (size_t i = start_of(build->slots.ends, phase); i < build->slots.ends[phase]; i++) {
        const uint32_t slot = build->slots.items[i];
        const size_t start = start_of(build->entry_ends, slot);
        const size_t count = build->entry_ends[slot] - start;
        /* A long list is shared among threads, whose additions to the slot then queue. */
        const size_t part = count <= 32 ? count : 16 + 3 * (size_t)sqrt((double)count);
        const size_t parts = gfe_ceil_div(count, part);
        GFE_CHECK(GFE_RESERVE(build->ctx, schedule->pulls, schedule->pull_count + parts));
        for (size_t done = 0; done < count; done += part)
            schedule->pulls[schedule->pull_count++] = (gfe_gpu_pull){
                slot, (uint32_t)(start + done), (uint32_t)gfe_min(part, count - done)};
        pass->round_trips = gfe_max(pass->round_trips, part + parts + 4);
        schedule->scalar += count;
        schedule->panel_rows += count + 2 * parts;
    }
    for (size_t first = first_pull; first < schedule->pull_count; first += PULLS_PER_TASK) {
        const size_t count = gfe_min(PULLS_PER_TASK, schedule->pull_count - first);
        GFE_CHECK(add_task(build, pass, (gfe_gpu_task){0, (uint32_t)first, (uint32_t)count}));
    }
    return GFE_OK;
}

static bool is_large(const builder *build, const gfe_step *step) {
    return step->depth > GFE_GPU_TILE_DEPTH ||
           gfe_gpu_suits_blas(build->gpu, step->width, build->gpu->blas_edge, step->depth);
}

static gfe_status add_tiles(builder *build, gfe_pass *pass, size_t phase) {
    gfe_schedule *schedule = build->schedule;
    for (size_t i = start_of(build->steps.ends, phase); i < build->steps.ends[phase]; i++) {
        const gfe_step *step = &build->program->steps[build->steps.items[i]];
        if (is_large(build, step))
            continue;
        for (uint32_t first = 0; first < step->width; first += GFE_GPU_TILE_ROWS)
            GFE_CHECK(add_task(build, pass, (gfe_gpu_task){build->steps.items[i], first, 0}));
        const size_t depth = step->depth;
        const size_t tiles = gfe_ceil_div(step->width, GFE_GPU_TILE_ROWS);
        const bool tensor = build->gpu->frame.field.degree == 1 && depth >= GFE_GPU_TENSOR_DEPTH;
        *(tensor ? &schedule->tensor : &schedule->scalar) += depth * step->width;
        schedule->padded += tensor ? gfe_round_up(depth, 16) * tiles * GFE_GPU_TILE_ROWS : 0;
        schedule->panel_rows += depth * tiles + 2 * (size_t)step->width;
        pass->round_trips = gfe_max(pass->round_trips, 12 + (tensor ? depth / 8 : depth));
        pass->has_steps = true;
    }
    return GFE_OK;
}

static gfe_status add_pass(builder *build, gfe_pass pass) {
    gfe_schedule *schedule = build->schedule;
    if (pass.count == 0)
        return GFE_OK;
    if (pass.kind == GFE_PASS_IN_TURN) {
        pass.round_trips *= pass.count;
        gfe_pass *last = schedule->pass_count ? &schedule->passes[schedule->pass_count - 1] : NULL;
        if (last && last->kind == GFE_PASS_IN_TURN && last->count < LONGEST_CHAIN) {
            last->count += pass.count;
            last->has_steps = last->has_steps || pass.has_steps;
            last->round_trips += pass.round_trips;
            return GFE_OK;
        }
    }
    GFE_CHECK(GFE_RESERVE(build->ctx, schedule->passes, schedule->pass_count + 1));
    schedule->passes[schedule->pass_count++] = pass;
    return GFE_OK;
}

static gfe_status add_phase(builder *build, size_t phase) {
    gfe_pass pulls = {.first = (uint32_t)build->schedule->task_count};
    GFE_CHECK(add_pulls(build, &pulls, phase));
    gfe_pass tiles = {.first = (uint32_t)build->schedule->task_count};
    GFE_CHECK(add_tiles(build, &tiles, phase));
    if (pulls.count + tiles.count <= NARROW_TASKS)
        pulls.kind = tiles.kind = GFE_PASS_IN_TURN;
    GFE_CHECK(add_pass(build, pulls));
    GFE_CHECK(add_pass(build, tiles));
    for (size_t i = start_of(build->steps.ends, phase); i < build->steps.ends[phase]; i++)
        if (is_large(build, &build->program->steps[build->steps.items[i]]))
            GFE_CHECK(add_pass(
                build,
                (gfe_pass){.kind = GFE_PASS_PRODUCT, .first = build->steps.items[i], .count = 1}));
    return GFE_OK;
}

gfe_status gfe_schedule_init(gfe_gpu *gpu, gfe_schedule *schedule, const gfe_field *field,
                             const gfe_program *program) {
    gfe_status status = GFE_OK;
    builder build = {.gpu = gpu,
                     .ctx = gpu->backend.ctx,
                     .schedule = schedule,
                     .program = program,
                     .phases = (size_t)program->level_count + 1};
    GFE_TRY(transpose_rows(&build, field));
    GFE_TRY(sort_by_phase(&build, &build.slots, program->slots, slot_phase));
    GFE_TRY(sort_by_phase(&build, &build.steps, program->step_count, step_phase));
    for (size_t phase = 0; phase < build.phases; phase++)
        GFE_TRY(add_phase(&build, phase));
done:
    gfe_free(build.entry_ends);
    gfe_free(build.slots.items);
    gfe_free(build.slots.ends);
    gfe_free(build.steps.items);
    gfe_free(build.steps.ends);
    return status;
}

void gfe_schedule_trim(gfe_schedule *schedule) {
    gfe_free(schedule->pulls);
    gfe_free(schedule->sources);
    gfe_free(schedule->values);
    gfe_free(schedule->tasks);
    schedule->pulls = NULL;
    schedule->sources = NULL;
    schedule->values = NULL;
    schedule->tasks = NULL;
}

void gfe_schedule_clear(gfe_schedule *schedule) {
    gfe_schedule_trim(schedule);
    gfe_free(schedule->passes);
}
