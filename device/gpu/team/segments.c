/* A program too large for the cards runs in segments. A segment is a stretch of its work in the
 * order of time, with long rows and steps cut into pieces; with the slots that it touches numbered
 * anew, in their order, it is a program itself. Those rows of the panel travel with it. */
#include <stdlib.h>
#include <string.h>

#include "device/gpu/team/team.h"
#include "device/plan.h"
#include "host/memory.h"

enum {
    /* Upper bounds on what the parts of a plan take on a card. */
    ENTRY_BYTES = 40,
    STEP_BYTES = 128,
    INDEX_BYTES = 16
};

typedef struct entry {
    uint32_t row;
    size_t place;
} entry;

typedef struct segment {
    gfe_team *team;
    gfe_context *ctx;
    const gfe_field *field;
    const gfe_program *program;
    gfe_view panel;

    size_t budget, slot_bytes; /* on a card */
    size_t edge;               /* a piece of a step this deep and wide fits in the budget */
    size_t used;

    uint32_t *numbers; /* of each slot in the segment, or GFE_NONE */
    uint32_t *slots;
    entry *entries;
    gfe_step *steps; /* pieces, with the program's own slots */
    size_t slot_count, entry_count, step_count, index_count;
} segment;

/* A segment as a program. */
typedef struct renumbered {
    gfe_program program;
    gfe_sparse sparse;
    gfe_block *blocks;
    uint32_t *indices;
} renumbered;

static void touch(segment *s, uint32_t slot) {
    if (s->numbers[slot] != GFE_NONE)
        return;
    s->numbers[slot] = 0;
    s->slots[s->slot_count++] = slot;
    s->used += s->slot_bytes;
}

static void renumber_entries(const segment *s, gfe_sparse *sparse) {
    const gfe_sparse *whole = s->program->sparse;
    for (size_t e = 0; e < s->entry_count; e++) {
        sparse->offsets[s->numbers[s->entries[e].row] + 1]++;
        sparse->columns[e] = s->numbers[whole->columns[s->entries[e].place]];
        gfe_store(s->field, sparse->values, e,
                  gfe_load(s->field, whole->values, s->entries[e].place));
    }
    for (size_t row = 0; row < sparse->rows; row++)
        sparse->offsets[row + 1] += sparse->offsets[row];
}

/* The piece's own block is the rectangle of coefficients around it. */
static gfe_step renumber_step(const segment *s, gfe_step step, gfe_block *block,
                              uint32_t *indices) {
    uint32_t top = GFE_NONE;
    uint32_t bottom = 0;
    for (size_t i = 0; i < step.depth; i++) {
        top = step.rows[i] < top ? step.rows[i] : top;
        bottom = step.rows[i] > bottom ? step.rows[i] : bottom;
    }
    const uint32_t margin = s->field->bits == 1 ? step.first % 64 : 0;
    const gfe_view rows = gfe_view_rows(step.block->tails, top, bottom - top + 1);
    *block = (gfe_block){gfe_view_cols(s->field, rows, step.first - margin, step.width + margin),
                         gfe_next_serial(s->ctx)};
    uint32_t *from = indices + step.depth;
    uint32_t *to = from + step.depth;
    for (size_t i = 0; i < step.depth; i++) {
        indices[i] = step.rows[i] - top;
        from[i] = s->numbers[step.from[i]];
    }
    for (size_t j = 0; j < step.width; j++)
        to[j] = s->numbers[step.to[j]];
    return (gfe_step){
        block, indices, from, to, step.depth, margin, step.width, s->numbers[step.after], 0};
}

static gfe_status renumber(segment *s, renumbered *out) {
    qsort(s->slots, s->slot_count, sizeof *s->slots, gfe_compare_indices);
    size_t active = 0;
    for (uint32_t i = 0; i < s->slot_count; i++) {
        s->numbers[s->slots[i]] = i;
        active += s->slots[i] < s->program->active;
    }
    out->program = (gfe_program){.slots = s->slot_count,
                                 .active = active,
                                 .sparse = &out->sparse,
                                 .step_count = s->step_count};
    GFE_CHECK(
        gfe_sparse_init(s->ctx, &out->sparse, s->field, active, s->slot_count, s->entry_count));
    GFE_CHECK(GFE_NEW(s->ctx, out->program.steps, s->step_count));
    GFE_CHECK(GFE_NEW(s->ctx, out->blocks, s->step_count));
    GFE_CHECK(GFE_NEW(s->ctx, out->indices, s->index_count));
    renumber_entries(s, &out->sparse);
    uint32_t *indices = out->indices;
    for (size_t i = 0; i < s->step_count; i++) {
        out->program.steps[i] = renumber_step(s, s->steps[i], &out->blocks[i], indices);
        indices += 2 * (size_t)s->steps[i].depth + s->steps[i].width;
    }
    return gfe_plan_levels(s->ctx, &out->program);
}

/* Runs the segment and empties it. */
static gfe_status run(segment *s) {
    gfe_status status = GFE_OK;
    renumbered part = {0};
    gfe_shared_program shared = {0};
    gfe_view rows = {0};
    const size_t bytes = gfe_row_bytes(s->field, s->panel.cols);
    GFE_TRY(renumber(s, &part));
    GFE_TRY(gfe_view_new(s->ctx, &rows, s->field, s->slot_count, s->panel.cols));
    for (size_t i = 0; i < s->slot_count; i++)
        memcpy(gfe_view_row(rows, i), gfe_view_row(s->panel, s->slots[i]), bytes);
    GFE_TRY(gfe_share_load(s->team, s->field, &shared, &part.program));
    GFE_TRY(gfe_share_sweep(s->team, s->field, rows, &part.program, &shared, 0));
    for (size_t i = 0; i < s->slot_count; i++) {
        memcpy(gfe_view_row(s->panel, s->slots[i]), gfe_view_row(rows, i), bytes);
        s->numbers[s->slots[i]] = GFE_NONE;
    }
    s->used = s->slot_count = s->entry_count = s->step_count = s->index_count = 0;
done:
    gfe_share_unload(s->team, &shared);
    gfe_free(rows.data);
    gfe_program_clear(&part.program);
    gfe_sparse_clear(&part.sparse);
    gfe_free(part.blocks);
    gfe_free(part.indices);
    return status;
}

/* For a piece with its own bytes that touches some slots. */
static gfe_status make_room(segment *s, size_t bytes, size_t slots) {
    if (s->slot_count && s->used + bytes + slots * s->slot_bytes > s->budget)
        GFE_CHECK(run(s));
    s->used += bytes;
    return GFE_OK;
}

static gfe_status add_row(segment *s, uint32_t row) {
    const gfe_sparse *sparse = s->program->sparse;
    for (size_t e = sparse->offsets[row]; e < sparse->offsets[row + 1]; e++) {
        GFE_CHECK(make_room(s, ENTRY_BYTES, 2));
        GFE_CHECK(GFE_RESERVE(s->ctx, s->entries, s->entry_count + 1));
        s->entries[s->entry_count++] = (entry){row, e};
        touch(s, row);
        touch(s, sparse->columns[e]);
    }
    return GFE_OK;
}

static size_t piece_bytes(const segment *s, size_t height, size_t depth, size_t width) {
    return STEP_BYTES + INDEX_BYTES * (depth + width) +
           height * (gfe_row_bytes(s->field, width) + 8);
}

static gfe_status add_piece(segment *s, gfe_step piece, size_t height) {
    GFE_CHECK(make_room(s, piece_bytes(s, height, piece.depth, piece.width),
                        (size_t)piece.depth + piece.width + 1));
    GFE_CHECK(GFE_RESERVE(s->ctx, s->steps, s->step_count + 1));
    s->steps[s->step_count++] = piece;
    s->index_count += 2 * (size_t)piece.depth + piece.width;
    touch(s, piece.after);
    for (size_t i = 0; i < piece.depth; i++)
        touch(s, piece.from[i]);
    for (size_t j = 0; j < piece.width; j++)
        touch(s, piece.to[j]);
    return GFE_OK;
}

static gfe_status add_step(segment *s, const gfe_step *step) {
    for (uint32_t start = 0, end = 0; start < step->depth; start = end) {
        /* Rows that lie close together in the block, in its order. */
        for (end++; end < step->depth && end - start < s->edge; end++)
            if (step->rows[end] < step->rows[end - 1] ||
                step->rows[end] - step->rows[start] >= s->edge)
                break;
        for (size_t col = 0; col < step->width; col += s->edge) {
            const gfe_step piece = {.block = step->block,
                                    .rows = step->rows + start,
                                    .from = step->from + start,
                                    .to = step->to + col,
                                    .depth = end - start,
                                    .first = step->first + (uint32_t)col,
                                    .width = (uint32_t)gfe_min(s->edge, step->width - col),
                                    .after = step->after};
            GFE_CHECK(add_piece(s, piece, step->rows[end - 1] - step->rows[start] + 1));
        }
    }
    return GFE_OK;
}

gfe_status gfe_sweep_in_segments(gfe_team *team, const gfe_field *field, gfe_view panel,
                                 const gfe_program *program) {
    gfe_status status = GFE_OK;
    segment s = {.team = team,
                 .ctx = team->relay.backend.ctx,
                 .field = field,
                 .program = program,
                 .panel = panel,
                 .budget = gfe_team_room(team) / 4 * 3,
                 .slot_bytes = gfe_share_slot_bytes(field, 32),
                 .edge = 1 << 16};
    while (s.edge > 1 &&
           piece_bytes(&s, s.edge, s.edge, s.edge) + (2 * s.edge + 1) * s.slot_bytes > s.budget / 2)
        s.edge /= 2;
    GFE_TRY(GFE_NEW(s.ctx, s.numbers, program->slots));
    GFE_TRY(GFE_NEW(s.ctx, s.slots, program->slots));
    memset(s.numbers, 0xff, program->slots * sizeof *s.numbers);
    for (size_t slot = 0, next = 0; slot < program->active; slot++) {
        if (slot < program->sparse->rows)
            GFE_TRY(add_row(&s, (uint32_t)slot));
        for (; next < program->step_count && program->steps[next].after == slot; next++)
            GFE_TRY(add_step(&s, &program->steps[next]));
    }
    if (s.slot_count)
        status = run(&s);
done:
    gfe_free(s.numbers);
    gfe_free(s.slots);
    gfe_free(s.entries);
    gfe_free(s.steps);
    return status;
}
