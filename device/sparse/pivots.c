/* Peeling: a row with one column left is a pivot, and takes that column out of play, which leaves
 * other rows with one. Where none has, a column is given up to the Schur complement. The order of
 * discovery is triangular, so no search for cycles is needed. */
#include "device/sparse/pivots.h"

#include <string.h>

#include "host/memory.h"

enum {
    /* Rows with more columns left than this do not guide the choice of a column. */
    MAX_DEGREE = 8,
    /* The engine takes a Schur complement this small in one sweep: more pivots gain nothing. */
    SMALL_REST = 64
};

/* The rows of a matrix, or its columns. */
typedef struct side {
    const gfe_sparse *lines;
    bool *gone;      /* for each line */
    uint32_t *found; /* the line of each pivot */
} side;

/* A line enters the queue of a degree at most once, as degrees only fall. */
typedef struct queue {
    uint32_t *lines;
    size_t head, tail;
} queue;

/* Named for peeling rows; with the sides exchanged it peels columns. */
typedef struct peeler {
    side rows, cols;
    uint32_t *degrees; /* how many columns each row has left */
    queue queues[MAX_DEGREE + 1];
    size_t max_degree;
    size_t first_col; /* those before it are gone */
} peeler;

void gfe_pivots_clear(gfe_pivots *pivots) {
    gfe_free(pivots->rows);
    gfe_free(pivots->cols);
    *pivots = (gfe_pivots){0};
}

static gfe_status pivots_init(gfe_context *ctx, gfe_pivots *pivots, const gfe_sparse *matrix) {
    const size_t most = gfe_min(matrix->rows, matrix->cols);
    GFE_CHECK(GFE_NEW(ctx, pivots->rows, most));
    return GFE_NEW(ctx, pivots->cols, most);
}

static inline void set_degree(peeler *p, uint32_t row, uint32_t degree) {
    p->degrees[row] = degree;
    if (degree && degree <= p->max_degree)
        p->queues[degree].lines[p->queues[degree].tail++] = row;
}

/* The row that has had this degree for longest, or GFE_NONE. */
static inline uint32_t oldest_row(peeler *p, size_t degree) {
    for (queue *q = &p->queues[degree]; q->head < q->tail; q->head++)
        if (p->degrees[q->lines[q->head]] == degree)
            return q->lines[q->head];
    return GFE_NONE;
}

static void remove_col(peeler *p, uint32_t col) {
    const gfe_sparse *cols = p->cols.lines;
    p->cols.gone[col] = true;
    for (size_t at = cols->offsets[col]; at < cols->offsets[col + 1]; at++) {
        const uint32_t row = cols->columns[at];
        if (p->degrees[row])
            set_degree(p, row, p->degrees[row] - 1);
    }
}

/* The column of a row whose removal brings most rows close to being pivots. It is about the
 * longest of those read, which bounds the cost of all choices by a multiple of the entries. */
static uint32_t busiest_col(const peeler *p, uint32_t row) {
    const gfe_sparse *rows = p->rows.lines;
    const gfe_sparse *cols = p->cols.lines;
    uint32_t best = GFE_NONE;
    size_t best_score = 0;
    for (size_t i = rows->offsets[row]; i < rows->offsets[row + 1]; i++) {
        const uint32_t col = rows->columns[i];
        if (p->cols.gone[col])
            continue;
        size_t score = 0;
        for (size_t at = cols->offsets[col]; at < cols->offsets[col + 1]; at++)
            score += p->degrees[cols->columns[at]] == 2 ? MAX_DEGREE : 1;
        if (score > best_score) {
            best_score = score;
            best = col;
        }
    }
    return best;
}

static uint32_t col_to_give_up(peeler *p) {
    for (size_t degree = 2; degree <= p->max_degree; degree++) {
        const uint32_t row = oldest_row(p, degree);
        if (row != GFE_NONE)
            return busiest_col(p, row);
    }
    for (; p->first_col < p->cols.lines->rows; p->first_col++)
        if (!p->cols.gone[p->first_col])
            return (uint32_t)p->first_col;
    return GFE_NONE;
}

static void take_singletons(peeler *p, size_t *count) {
    const gfe_sparse *rows = p->rows.lines;
    for (uint32_t row = oldest_row(p, 1); row != GFE_NONE; row = oldest_row(p, 1)) {
        const uint32_t *col = rows->columns + rows->offsets[row];
        while (p->cols.gone[*col])
            col++;
        p->rows.found[*count] = row;
        p->cols.found[(*count)++] = *col;
        p->rows.gone[row] = true;
        remove_col(p, *col);
    }
}

/* Appends pivots whose rows have no entry in the columns of later ones. Columns are given up by
 * looking at rows up to `max_degree`; at 0, none is. */
static gfe_status peel(gfe_context *ctx, size_t *count, side rows, side cols, size_t max_degree) {
    gfe_status status = GFE_OK;
    const gfe_sparse *matrix = rows.lines;
    peeler p = {.rows = rows, .cols = cols, .max_degree = gfe_max(max_degree, 1)};
    uint32_t *room = NULL;
    GFE_TRY(GFE_NEW(ctx, p.degrees, matrix->rows));
    GFE_TRY(GFE_NEW(ctx, room, matrix->rows * p.max_degree));
    for (size_t degree = 1; degree <= p.max_degree; degree++)
        p.queues[degree].lines = room + (degree - 1) * matrix->rows;
    for (uint32_t row = 0; row < matrix->rows; row++) {
        uint32_t degree = 0;
        for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++)
            degree += !cols.gone[matrix->columns[at]];
        set_degree(&p, row, rows.gone[row] ? 0 : degree);
    }
    for (;;) {
        take_singletons(&p, count);
        const uint32_t col = max_degree ? col_to_give_up(&p) : GFE_NONE;
        if (col == GFE_NONE)
            break;
        remove_col(&p, col);
    }
    status = gfe_poll(ctx);
done:
    gfe_free(p.degrees);
    gfe_free(room);
    return status;
}

static void reverse_pivots(gfe_pivots *pivots, size_t first) {
    for (size_t i = first, j = pivots->count; i + 1 < j; i++, j--) {
        const uint32_t row = pivots->rows[i];
        const uint32_t col = pivots->cols[i];
        pivots->rows[i] = pivots->rows[j - 1];
        pivots->cols[i] = pivots->cols[j - 1];
        pivots->rows[j - 1] = row;
        pivots->cols[j - 1] = col;
    }
}

typedef struct strategy {
    size_t max_degree;
    bool by_cols;
} strategy;

/* Singletons of the other side come first: peeling this side never makes new ones. */
static gfe_status peel_both_sides(gfe_context *ctx, gfe_pivots *pivots, const gfe_sparse *matrix,
                                  const gfe_sparse *transposed, const bool *barred, strategy how) {
    gfe_status status = GFE_OK;
    bool *gone = NULL;
    GFE_TRY(pivots_init(ctx, pivots, matrix));
    GFE_TRY(GFE_NEW_ZEROED(ctx, gone, matrix->cols + matrix->rows));
    if (barred)
        memcpy(gone, barred, matrix->cols);
    const side sides[2] = {{matrix, gone + matrix->cols, pivots->rows},
                           {transposed, gone, pivots->cols}};
    GFE_TRY(peel(ctx, &pivots->count, sides[!how.by_cols], sides[how.by_cols], 0));
    const size_t singletons = pivots->count;
    GFE_TRY(peel(ctx, &pivots->count, sides[how.by_cols], sides[!how.by_cols], how.max_degree));
    reverse_pivots(pivots, singletons);
    if (how.by_cols)
        reverse_pivots(pivots, 0);
done:
    gfe_free(gone);
    return status;
}

static gfe_status find_by_peeling(gfe_context *ctx, gfe_pivots *best, const gfe_sparse *matrix,
                                  const bool *barred, bool try_all) {
    static const strategy strategies[] = {{1, false}, {MAX_DEGREE, false}, {MAX_DEGREE, true}};
    gfe_status status = GFE_OK;
    gfe_sparse transposed = {0};
    gfe_pivots other = {0};
    GFE_TRY(gfe_sparse_transpose(ctx, &transposed, NULL, matrix));
    GFE_TRY(peel_both_sides(ctx, best, matrix, &transposed, barred, strategies[0]));
    for (size_t i = 1; try_all && i < GFE_COUNT(strategies); i++) {
        if (best->count + SMALL_REST >= gfe_min(matrix->rows, matrix->cols))
            break;
        GFE_TRY(peel_both_sides(ctx, &other, matrix, &transposed, barred, strategies[i]));
        if (other.count > best->count) {
            const gfe_pivots worse = *best;
            *best = other;
            other = worse;
        }
        gfe_pivots_clear(&other);
    }
done:
    gfe_pivots_clear(&other);
    gfe_sparse_clear(&transposed);
    return status;
}

/* Of the rows that start in a column, the shortest causes least fill. */
static gfe_status find_leftmost(gfe_context *ctx, gfe_pivots *pivots, const gfe_sparse *matrix,
                                const bool *barred) {
    uint32_t *shortest = NULL;
    GFE_CHECK(pivots_init(ctx, pivots, matrix));
    GFE_CHECK(gfe_indices_new(ctx, &shortest, matrix->cols));
    for (uint32_t row = 0; row < matrix->rows; row++) {
        size_t first = GFE_NONE;
        for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++)
            first = gfe_min(first, matrix->columns[at]);
        if (first == GFE_NONE || (barred && barred[first]))
            continue;
        if (shortest[first] == GFE_NONE ||
            gfe_sparse_length(matrix, row) < gfe_sparse_length(matrix, shortest[first]))
            shortest[first] = row;
    }
    for (uint32_t col = 0; col < matrix->cols; col++)
        if (shortest[col] != GFE_NONE) {
            pivots->rows[pivots->count] = shortest[col];
            pivots->cols[pivots->count++] = col;
        }
    gfe_free(shortest);
    return GFE_OK;
}

gfe_status gfe_pivots_find(gfe_context *ctx, gfe_pivots *pivots, const gfe_sparse *matrix,
                           const bool *barred, gfe_pivot_search search) {
    *pivots = (gfe_pivots){0};
    if (search == GFE_PIVOTS_LEFTMOST)
        return find_leftmost(ctx, pivots, matrix, barred);
    return find_by_peeling(ctx, pivots, matrix, barred, search == GFE_PIVOTS_MOST);
}

uint64_t gfe_pivot_value(const gfe_field *field, const gfe_sparse *matrix, const gfe_pivots *pivots,
                         size_t index) {
    size_t at = matrix->offsets[pivots->rows[index]];
    while (matrix->columns[at] != pivots->cols[index])
        at++;
    return gfe_load(field, matrix->values, at);
}

bool gfe_undo_permutation(uint32_t *image, size_t count) {
    bool odd = false;
    for (uint32_t i = 0; i < count; i++)
        for (; image[i] != i; odd = !odd) {
            const uint32_t other = image[i];
            image[i] = image[other];
            image[other] = other;
        }
    return odd;
}

/* The sign is that of the permutation that sends each pivot's row to its column, and the other
 * rows to the other columns in order. */
gfe_status gfe_pivots_det(gfe_context *ctx, uint64_t *det, const gfe_field *field,
                          const gfe_sparse *matrix, const gfe_pivots *pivots) {
    gfe_status status = GFE_OK;
    uint32_t *image = NULL;
    bool *taken = NULL;
    GFE_TRY(gfe_indices_new(ctx, &image, matrix->rows));
    GFE_TRY(GFE_NEW_ZEROED(ctx, taken, matrix->cols));
    *det = 1;
    for (size_t i = 0; i < pivots->count; i++) {
        *det = gfe_mul(field, *det, gfe_pivot_value(field, matrix, pivots, i));
        image[pivots->rows[i]] = pivots->cols[i];
        taken[pivots->cols[i]] = true;
    }
    for (uint32_t row = 0, col = 0; row < matrix->rows; row++)
        while (image[row] == GFE_NONE) {
            image[row] = taken[col] ? GFE_NONE : col;
            col++;
        }
    if (gfe_undo_permutation(image, matrix->rows))
        *det = gfe_neg(field, *det);
done:
    gfe_free(image);
    gfe_free(taken);
    return status;
}
