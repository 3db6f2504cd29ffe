/* Reduction one row at a time, for matrices so sparse that a row meets few of the pivots.
 *
 * A lane of a panel passes every slot, and the dense remainder is as wide as the matrix; where a
 * row touches a thousandth of that, no vector unit makes up for it. Which kind a matrix is shows
 * only on trying, so this keeps count, and gives up as soon as the panels promise to be faster. */
#include "device/engine.h"
#include "device/sparse/rows.h"
#include "host/memory.h"

/* Times, in nanoseconds on one core; only their ratios matter. */
#define ENTRY_TIME 2.5       /* a multiply-add here, modulo a prime below 2^32 */
#define VISIT_TIME 25.0      /* taking a slot, and fetching its row */
#define LANE_BIT_TIME 0.0025 /* a multiply-add in a lane, for each bit of an element */
#define SLOT_PRODUCTS 16.0   /* a slot costs a lane about as much as this many of those */
#define PLAN_TIME 100.0      /* for each slot, whatever the number of lanes */
#define NEGLIGIBLE_TIME 1e6

enum {
    GRACE_ROWS = 4, /* rows differ, so the first may take this many times their share */
    REVIEW_ROWS = 32,
    LONG_ROW = 100
};

/* A row of a group. */
typedef struct piece {
    const void *values;
    const uint32_t *columns;
    uint32_t first, end;
    uint32_t next; /* of the same slot */
} piece;

typedef struct reducer {
    gfe_context *ctx;
    gfe_field field;
    const gfe_problem *problem;
    size_t active, slots;
    uint32_t *first_piece; /* of each active slot */
    piece *pieces;
    double entries;

    uint64_t *sums;  /* of each slot; modulo a prime below 2^32 they are reduced late */
    uint64_t wrap;   /* 2^64 mod p, for those */
    uint64_t *marks; /* a bit for each slot that has a sum, and above, for each word of those */
    uint64_t *upper_marks;
    gfe_sparse found; /* over slots; in an echelon form monic, the leading entry first */
    uint32_t *row_at; /* for each free column, the row found that leads there; else NULL */

    double time, allowed;
} reducer;

static bool is_lazy(const gfe_field *field) {
    return field->degree == 1 && field->bits <= 32;
}

static inline __attribute__((always_inline)) void
add_entries(reducer *r, const gfe_field *width, bool lazy, uint64_t factor, const void *values,
            const uint32_t *columns, size_t first, size_t end) {
    uint64_t *restrict sums = r->sums;
    uint64_t *restrict marks = r->marks;
    uint64_t *restrict upper_marks = r->upper_marks;
    const uint64_t wrap = r->wrap;
    for (size_t j = first; j < end; j++) {
        const size_t slot = columns[j];
        const uint64_t value = gfe_load(width, values, j);
        const uint64_t old = sums[slot];
        if (lazy) {
            /* After a carry the sum is below the product, at most (2^32 - 6)^2: `wrap` fits. */
            const uint64_t sum = old + factor * value;
            sums[slot] = sum + (sum < old ? wrap : 0);
        } else {
            sums[slot] = gfe_add(&r->field, old, gfe_mul(&r->field, factor, value));
        }
        marks[slot / 64] |= UINT64_C(1) << (slot % 64);
        upper_marks[slot / 4096] |= UINT64_C(1) << (slot / 64 % 64);
    }
}

static void add_multiple(reducer *r, uint64_t factor, const void *values, const uint32_t *columns,
                         size_t first, size_t end) {
    const gfe_field *field = &r->field;
    const bool lazy = is_lazy(field);
    if (lazy && field->bits == 32)
        add_entries(r, &(const gfe_field){.bits = 32}, true, factor, values, columns, first, end);
    else if (lazy && field->bits == 16)
        add_entries(r, &(const gfe_field){.bits = 16}, true, factor, values, columns, first, end);
    else
        add_entries(r, field, lazy, factor, values, columns, first, end);
    r->time += (double)(end - first) * ENTRY_TIME * (lazy ? 1 : 10 * field->degree);
}

static void add_row(reducer *r, uint64_t factor, size_t slot) {
    const gfe_sparse *sparse = &r->problem->sparse;
    if (slot < sparse->rows)
        add_multiple(r, factor, sparse->values, sparse->columns, sparse->offsets[slot],
                     sparse->offsets[slot + 1]);
    for (uint32_t i = r->first_piece[slot]; i != GFE_NONE; i = r->pieces[i].next)
        add_multiple(r, factor, r->pieces[i].values, r->pieces[i].columns, r->pieces[i].first,
                     r->pieces[i].end);
}

static void add_tail(reducer *r, uint64_t factor, size_t row) {
    add_multiple(r, factor, r->found.values, r->found.columns, r->found.offsets[row] + 1,
                 r->found.offsets[row + 1]);
}

/* Takes the first marked slot, which is not before `*slot`, out of the sum. */
static bool take_slot(reducer *r, size_t *slot, uint64_t *value) {
    size_t upper = *slot / 4096;
    const size_t end = gfe_ceil_div(r->slots, 4096);
    while (upper < end && !r->upper_marks[upper])
        upper++;
    if (upper == end)
        return false;
    const size_t word = upper * 64 + (size_t)__builtin_ctzll(r->upper_marks[upper]);
    *slot = word * 64 + (size_t)__builtin_ctzll(r->marks[word]);
    r->marks[word] &= r->marks[word] - 1;
    if (!r->marks[word])
        r->upper_marks[upper] &= r->upper_marks[upper] - 1;
    *value = is_lazy(&r->field) ? r->sums[*slot] % r->field.p : r->sums[*slot];
    r->sums[*slot] = 0;
    r->time += VISIT_TIME;
    return true;
}

/* Eliminates all that can be from the sum, and appends the rest to the last row found. */
static void drain(reducer *r) {
    uint64_t value = 0;
    for (size_t slot = 0; r->time <= r->allowed && take_slot(r, &slot, &value);) {
        if (!value)
            continue;
        if (slot < r->active)
            add_row(r, gfe_neg(&r->field, value), slot);
        else if (r->row_at && r->row_at[slot - r->active] != GFE_NONE)
            add_tail(r, gfe_neg(&r->field, value), r->row_at[slot - r->active]);
        else
            gfe_sparse_push(&r->found, &r->field, slot, value);
    }
}

/* Makes the last row found a pivot, or drops it if it is zero. */
static void adopt_last_row(reducer *r) {
    gfe_sparse *found = &r->found;
    const size_t first = found->offsets[found->rows - 1];
    const size_t end = found->offsets[found->rows];
    if (first == end) {
        found->rows--;
        return;
    }
    const uint64_t scale = gfe_inv(&r->field, gfe_load(&r->field, found->values, first));
    for (size_t e = first; scale != 1 && e < end; e++)
        gfe_store(&r->field, found->values, e,
                  gfe_mul(&r->field, scale, gfe_load(&r->field, found->values, e)));
    r->row_at[found->columns[first] - r->active] = (uint32_t)found->rows - 1;
}

/* What the panels would take for `lanes` lanes, of which `rank` enter the dense elimination. */
static double panel_time(const reducer *r, double lanes, double rank) {
    const double product =
        LANE_BIT_TIME * r->field.bits * (r->field.bits == 64 ? 3 : r->field.degree);
    const double lane =
        r->entries + SLOT_PRODUCTS * (double)r->slots + rank * (double)r->problem->free;
    const double threads = (double)gfe_min(r->ctx->threads, 4);
    return PLAN_TIME * (double)r->slots + (lanes + 16) * lane * product / threads;
}

/* Allows the next rows their share of what the panels would take for the whole matrix, if half the
 * rate at which rows have lately been new holds up. */
static void review(reducer *r, size_t done, size_t lately_new, size_t lately) {
    const double left = (double)(r->problem->sources - done);
    const double rank =
        (double)r->found.rows + left * ((double)lately_new + 0.5) / ((double)lately + 1) / 2;
    const double bounded = rank < (double)r->problem->free ? rank : (double)r->problem->free;
    const double lanes = r->ctx->exact || !r->row_at ? (double)r->problem->sources : bounded;
    const double rows = done ? REVIEW_ROWS * 1.5 : GRACE_ROWS;
    r->allowed =
        r->time + panel_time(r, lanes, r->row_at ? bounded : 0) * (rows < left ? rows / left : 1);
}

static gfe_status reduce_sources(reducer *r) {
    const size_t sources = r->problem->sources;
    for (size_t source = 0, reviewed = 0, rank = 0; source < sources && r->time <= r->allowed;
         source++) {
        if (source <= 1 || source % REVIEW_ROWS == 0) {
            review(r, source, source ? r->found.rows - rank : 1, source - reviewed);
            reviewed = source;
            rank = r->found.rows;
            GFE_CHECK(gfe_poll(r->ctx));
        }
        GFE_CHECK(gfe_sparse_open_row(r->ctx, &r->found, &r->field, r->problem->free));
        add_row(r, 1, source);
        drain(r);
        if (r->row_at)
            adopt_last_row(r);
    }
    return GFE_OK;
}

/* From the last pivot to the first, replaces each row by a new one with a reduced tail. */
static gfe_status substitute_back(reducer *r) {
    const double rank = (double)r->found.rows;
    r->allowed = r->time + panel_time(r, rank, rank);
    for (size_t col = r->problem->free; col-- > 0 && r->time <= r->allowed;) {
        if (r->row_at[col] == GFE_NONE)
            continue;
        GFE_CHECK(gfe_poll(r->ctx));
        GFE_CHECK(gfe_sparse_open_row(r->ctx, &r->found, &r->field, r->problem->free));
        gfe_sparse_push(&r->found, &r->field, r->active + col, 1);
        add_tail(r, 1, r->row_at[col]);
        drain(r);
        r->row_at[col] = (uint32_t)r->found.rows - 1;
    }
    return GFE_OK;
}

/* Copies the rows from `first` on, perhaps in reverse, with columns that count from 0. */
static gfe_status deliver(reducer *r, gfe_sparse *rows, size_t first, bool reverse) {
    const gfe_sparse *found = &r->found;
    for (size_t i = first; i < found->rows; i++) {
        const size_t row = reverse ? found->rows - 1 - (i - first) : i;
        GFE_CHECK(gfe_sparse_open_row(r->ctx, rows, &r->field, gfe_sparse_length(found, row)));
        for (size_t e = found->offsets[row]; e < found->offsets[row + 1]; e++)
            gfe_sparse_push(rows, &r->field, found->columns[e] - r->active,
                            gfe_load(&r->field, found->values, e));
    }
    rows->cols = r->problem->free;
    return GFE_OK;
}

/* Returns the number of pieces; with room for them, also links them to their slots. */
static size_t list_pieces(reducer *r) {
    const gfe_problem *problem = r->problem;
    uint32_t count = 0;
    r->entries = (double)gfe_sparse_entries(&problem->sparse);
    for (const gfe_group *g = problem->groups; g < problem->groups + problem->group_count; g++)
        for (size_t i = 0; i < g->size; i++, count++) {
            const gfe_view tails = g->block->tails;
            const uint32_t first = g->starts[g->rows[i]];
            r->entries += (double)(tails.cols - first);
            if (!r->pieces)
                continue;
            r->pieces[count] = (piece){gfe_view_row(tails, g->rows[i]), g->columns, first,
                                       (uint32_t)tails.cols, r->first_piece[g->slots[i]]};
            r->first_piece[g->slots[i]] = count;
        }
    return count;
}

/* Long rows soon reach every pivot, so they are tried only for the sake of a vast remainder. */
static bool is_worth_trying(const reducer *r, bool echelon) {
    const double sources = (double)r->problem->sources;
    if (r->entries > LONG_ROW * (double)r->slots &&
        r->entries > sources * (double)r->problem->free / 4)
        return false;
    return panel_time(r, sources, echelon ? sources : 0) > NEGLIGIBLE_TIME;
}

gfe_status gfe_engine_rowwise(gfe_context *ctx, gfe_sparse *rows, bool *finished, gfe_work *work,
                              const gfe_field *field, const gfe_problem *problem, bool echelon) {
    gfe_status status = GFE_OK;
    const double start = gfe_now();
    reducer r = {
        .ctx = ctx, .field = *field, .problem = problem, .wrap = (0 - field->p) % field->p};
    r.active = problem->sources + problem->pivots;
    r.slots = r.active + problem->free;
    *rows = (gfe_sparse){0};
    *finished = false;
    const size_t piece_count = list_pieces(&r);
    if (!is_worth_trying(&r, echelon))
        return GFE_OK;

    GFE_TRY(gfe_indices_new(ctx, &r.first_piece, r.active));
    GFE_TRY(GFE_NEW(ctx, r.pieces, piece_count));
    GFE_TRY(GFE_NEW_ZEROED(ctx, r.sums, r.slots));
    GFE_TRY(GFE_NEW_ZEROED(ctx, r.marks, gfe_ceil_div(r.slots, 64)));
    GFE_TRY(GFE_NEW_ZEROED(ctx, r.upper_marks, gfe_ceil_div(r.slots, 4096)));
    if (echelon)
        GFE_TRY(gfe_indices_new(ctx, &r.row_at, problem->free));
    list_pieces(&r);
    GFE_TRY(reduce_sources(&r));
    const size_t unreduced = echelon ? r.found.rows : 0;
    if (echelon && r.time <= r.allowed)
        GFE_TRY(substitute_back(&r));
    if (r.time > r.allowed)
        goto done;
    GFE_TRY(deliver(&r, rows, unreduced, echelon));
    *finished = true;
    work->lanes += problem->sources;
    work->entries += (uint64_t)r.entries + problem->pivots;
done:
    work->rowwise_seconds += gfe_now() - start;
    if (!*finished)
        gfe_sparse_clear(rows);
    gfe_sparse_clear(&r.found);
    gfe_free(r.row_at);
    gfe_free(r.upper_marks);
    gfe_free(r.marks);
    gfe_free(r.sums);
    gfe_free(r.pieces);
    gfe_free(r.first_piece);
    return status;
}
