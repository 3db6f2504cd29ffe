/* The pivots of a strip, by Gauss-Jordan elimination of as few of its rows as give the rank.
 *
 * The work matrix has two halves: a row, and the combination of chosen rows that gives it. Its
 * first `width` rows are the reduced echelon form so far, each at the index of its pivot column.
 * Below them lies a batch of new rows, which one product reduces by that form. */
#include "device/cpu/state.h"

#include <string.h>

enum {
    BATCH = 64
};

typedef struct search {
    gfe_cpu *cpu;
    const gfe_field *field;
    gfe_view strip;
    gfe_strip *pivots; /* with `cols` in the order of `rows`, until the end */
    gfe_view work;
    gfe_view fresh; /* the batch as it was read */
    size_t half;    /* the first column of the second half */
    uint32_t origins[BATCH];
} search;

/* Work rows, as far as they can be non-zero once there is one more pivot. */
static gfe_view in_use(const search *s) {
    const size_t cols = gfe_round_up(s->half + s->pivots->rank + 1, 512 / s->field->bits);
    return gfe_view_cols(s->field, s->work, 0, gfe_min(cols, s->work.cols));
}

/* Reads the next rows that are not zero, and returns how many. */
static size_t read_batch(search *s, size_t *next) {
    const gfe_field *field = s->field;
    const size_t width = s->strip.cols;
    const size_t bytes = gfe_row_bytes(field, width);
    /* Rows that are read in vain still have to be reduced, so hope for the best at first. */
    const size_t missing = width - s->pivots->rank;
    const size_t wanted = *next < 2 * width ? gfe_min(missing + 2, BATCH) : BATCH;
    size_t count = 0;
    for (; count < wanted && *next < s->strip.rows; ++*next) {
        const char *row = gfe_view_row(s->strip, *next);
        __builtin_prefetch(row + 8 * s->strip.stride);
        if (gfe_cpu_leading(field, row, width) == width)
            continue;
        char *copy = gfe_view_row(s->work, width + count);
        memset(copy, 0, s->work.stride);
        memcpy(copy, row, bytes);
        if (field->bits == 1 && width % 64)
            ((uint64_t *)copy)[width / 64] &= ~(UINT64_MAX << width % 64);
        memcpy(gfe_view_row(s->fresh, count), row, bytes);
        s->origins[count++] = (uint32_t)*next;
    }
    return count;
}

/* Makes row `index` of the batch, which starts at `col`, a row of the form, and clears that column
 * in the form and in the rest of the batch. */
static void add_pivot(search *s, size_t index, size_t count, uint32_t col) {
    const gfe_cpu *cpu = s->cpu;
    const gfe_field *field = s->field;
    const gfe_view work = in_use(s);
    gfe_strip *pivots = s->pivots;
    void *row = gfe_view_row(work, s->strip.cols + index);
    const uint64_t pivot = gfe_load(field, row, col);
    uint64_t factors[GFE_MAX_STRIP + BATCH] = {0};
    uint32_t to[GFE_MAX_STRIP + BATCH];

    gfe_store(field, row, s->half + pivots->rank, 1);
    gfe_store(field, factors, 0, gfe_neg(field, gfe_inv(field, pivot)));
    cpu->tier->subtract(&cpu->method, cpu->workspace, work,
                        &(gfe_multiples){row, (char *)factors, 0, &col, 1, 1});

    gfe_multiples others = {.row = gfe_view_row(work, col), .factors = (char *)factors, .to = to};
    for (size_t i = 0; i < pivots->rank + count - index - 1; i++) {
        const size_t other =
            i < pivots->rank ? pivots->cols[i] : s->strip.cols + index + 1 + i - pivots->rank;
        const uint64_t factor = gfe_get(field, work, other, col);
        to[others.count] = (uint32_t)other;
        gfe_store(field, factors, others.count, factor);
        others.count += factor != 0;
    }
    others.known = others.count;
    cpu->tier->subtract(&cpu->method, cpu->workspace, work, &others);

    pivots->det = gfe_mul(field, pivots->det, pivot);
    pivots->rows[pivots->rank] = s->origins[index];
    pivots->cols[pivots->rank++] = col;
}

static void run_search(const void *argument, size_t task, size_t thread) {
    (void)task, (void)thread;
    search *s = *(search *const *)argument;
    const gfe_cpu *cpu = s->cpu;
    const int *stop = &GFE_ROOT(cpu->base.ctx)->interrupted;
    const size_t width = s->strip.cols;
    size_t next = 0;
    while (next < s->strip.rows && s->pivots->rank < width &&
           !__atomic_load_n(stop, __ATOMIC_RELAXED)) {
        const size_t count = read_batch(s, &next);
        const gfe_view work = in_use(s);
        if (count && s->pivots->rank)
            cpu->tier->product(&cpu->method, cpu->workspace, gfe_view_rows(work, width, count),
                               gfe_view_rows(s->fresh, 0, count), gfe_view_rows(work, 0, width),
                               true, stop);
        for (size_t i = 0; i < count && s->pivots->rank < width; i++) {
            const size_t col = gfe_cpu_leading(s->field, gfe_view_row(work, width + i), width);
            if (col < width)
                add_pivot(s, i, count, (uint32_t)col);
        }
    }
}

/* Each exchange of two columns changes the determinant's sign. */
static void sort_columns(const gfe_field *field, gfe_strip *pivots) {
    bool negative = false;
    for (size_t i = 1; i < pivots->rank; i++) {
        const uint32_t col = pivots->cols[i];
        size_t j = i;
        for (; j > 0 && pivots->cols[j - 1] > col; j--, negative = !negative)
            pivots->cols[j] = pivots->cols[j - 1];
        pivots->cols[j] = col;
    }
    if (negative)
        pivots->det = gfe_neg(field, pivots->det);
}

gfe_status gfe_cpu_find_pivots(gfe_backend *be, const gfe_field *field, gfe_strip *pivots,
                               gfe_view inverse, gfe_view strip) {
    gfe_cpu *cpu = (gfe_cpu *)be;
    const size_t width = strip.cols;
    pivots->rank = 0;
    pivots->det = 1;
    if (!width || !strip.rows)
        return GFE_OK;
    search s = {.cpu = cpu, .field = field, .strip = strip, .pivots = pivots};
    s.half = field->bits == 1 ? gfe_round_up(width, 64) : width;
    const size_t cols = s.half + width;
    const size_t stride = gfe_round_up(gfe_row_bytes(field, cols), 64);
    const size_t packing =
        gfe_round_up(cpu->tier->workspace(gfe_cpu_method(cpu, field), width, cols), 64);
    GFE_CHECK(gfe_cpu_reserve(cpu, packing + (width + BATCH + BATCH) * stride));
    s.work = (gfe_view){cpu->workspace + packing, width + BATCH, cols, stride};
    s.fresh = (gfe_view){gfe_view_row(s.work, s.work.rows), BATCH, width, stride};
    memset(s.work.data, 0, width * stride);

    search *const job = &s;
    gfe_run_tasks(cpu->base.ctx, run_search, &job, 1, 1);
    sort_columns(field, pivots);
    const gfe_view combinations = gfe_view_cols(field, s.work, s.half, pivots->rank);
    for (size_t i = 0; i < pivots->rank; i++)
        GFE_CHECK(gfe_cpu_copy(be, field,
                               gfe_view_cols(field, gfe_view_rows(inverse, i, 1), 0, pivots->rank),
                               gfe_view_rows(combinations, pivots->cols[i], 1)));
    return gfe_poll(be->ctx);
}
