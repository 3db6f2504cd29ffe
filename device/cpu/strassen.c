/* Large products by Strassen's method in Winograd's form: seven products of quarters, not eight.
 *
 * Each level needs one quarter of each operand as workspace, a third of them in all. Where memory
 * is short, the product is done plainly. */
#include "device/cpu/state.h"

#include "host/memory.h"

enum {
    A11,
    A12,
    A21,
    A22,
    B11,
    B12,
    B21,
    B22,
    C11,
    C12,
    C21,
    C22,
    X,
    Y,
    Z, /* shaped like quarters of a, b and c */
    OPERANDS
};

typedef enum operation {
    SUM,        /* out = left + right */
    DIFFERENCE, /* out = left - right */
    SET,        /* out = left right */
    ADD,        /* out += left right */
    SUBTRACT    /* out -= left right */
} operation;

typedef struct instruction {
    operation op;
    int out, left, right;
} instruction;

/* c += a b. To subtract instead, every change to c changes sign. */
static const instruction schedule[] = {
    {SUM, X, A21, A22},
    {DIFFERENCE, Y, B12, B11},
    {SET, Z, X, Y},
    {SUM, C12, C12, Z},
    {SUM, C22, C22, Z},
    {SET, Z, A11, B11},
    {SUM, C11, C11, Z},
    {ADD, C11, A12, B21},
    {DIFFERENCE, X, X, A11},
    {DIFFERENCE, Y, B22, Y},
    {ADD, Z, X, Y},
    {SUM, C12, C12, Z},
    {DIFFERENCE, X, A12, X},
    {ADD, C12, X, B22},
    {DIFFERENCE, Y, Y, B21},
    {SUBTRACT, C21, A22, Y},
    {DIFFERENCE, X, A11, A21},
    {DIFFERENCE, Y, B22, B12},
    {ADD, Z, X, Y},
    {SUM, C21, C21, Z},
    {SUM, C22, C22, Z},
};

enum {
    BAND = 64 /* the rows of a sum that a thread takes at a time */
};

typedef struct sum_job {
    const gfe_cpu *cpu;
    gfe_view out, left, right;
    bool subtract;
} sum_job;

static void add_band(const void *argument, size_t task, size_t thread) {
    const sum_job *job = argument;
    (void)thread;
    for (size_t i = task * BAND; i < gfe_min((task + 1) * BAND, job->out.rows); i++)
        job->cpu->tier->add(&job->cpu->method, gfe_view_row(job->out, i),
                            gfe_view_row(job->left, i), gfe_view_row(job->right, i), job->out.cols,
                            job->subtract);
}

static gfe_status execute(gfe_cpu *cpu, const gfe_field *field, instruction step,
                          const gfe_view *views, bool subtract) {
    const bool flip = subtract && step.out >= C11 && step.out <= C22;
    const gfe_view out = views[step.out];
    if (step.op == SUM || step.op == DIFFERENCE) {
        const sum_job job = {cpu, out, views[step.left], views[step.right],
                             (step.op == DIFFERENCE) != flip};
        const double bytes = (double)out.rows * (double)gfe_row_bytes(field, out.cols);
        gfe_run_tasks(cpu->base.ctx, add_band, &job, gfe_ceil_div(out.rows, BAND),
                      gfe_threads_for(cpu->base.ctx, bytes));
        return GFE_OK;
    }
    const gfe_product_mode mode = step.op == SET                  ? GFE_PRODUCT_SET
                                  : (step.op == SUBTRACT) != flip ? GFE_PRODUCT_SUB
                                                                  : GFE_PRODUCT_ADD;
    return gfe_cpu_product(&cpu->base, field, out, views[step.left], views[step.right], mode);
}

static gfe_view part(const gfe_field *field, gfe_view view, size_t row, size_t col, size_t rows,
                     size_t cols) {
    return gfe_view_cols(field, gfe_view_rows(view, row, rows), col, cols);
}

/* Quarters start on cache lines. */
static size_t half_width(const gfe_field *field, size_t cols) {
    const size_t line = 512 / field->bits;
    return cols / 2 / line * line;
}

bool gfe_cpu_strassen_pays(const gfe_cpu *cpu, gfe_view c, gfe_view a) {
    const gfe_field *field = &cpu->method.field;
    const size_t from = cpu->method.strassen_from;
    if (!from || c.rows < from || c.cols < from || a.cols < from)
        return false;
    const size_t operands =
        (c.rows + a.cols) * gfe_row_bytes(field, c.cols) + c.rows * gfe_row_bytes(field, a.cols);
    return operands <= gfe_memory_left(cpu->base.ctx);
}

gfe_status gfe_cpu_strassen(gfe_cpu *cpu, const gfe_field *field, gfe_view c, gfe_view a,
                            gfe_view b, bool subtract) {
    gfe_status status = GFE_OK;
    gfe_backend *be = &cpu->base;
    const gfe_product_mode mode = subtract ? GFE_PRODUCT_SUB : GFE_PRODUCT_ADD;
    const size_t m = c.rows / 2;
    const size_t k = half_width(field, a.cols);
    const size_t n = half_width(field, c.cols);
    gfe_view views[OPERANDS] = {0};
    for (size_t i = 0; i < 4; i++) {
        views[A11 + i] = part(field, a, i / 2 * m, i % 2 * k, m, k);
        views[B11 + i] = part(field, b, i / 2 * k, i % 2 * n, k, n);
        views[C11 + i] = part(field, c, i / 2 * m, i % 2 * n, m, n);
    }
    GFE_TRY(gfe_view_new(be->ctx, &views[X], field, m, k));
    GFE_TRY(gfe_view_new(be->ctx, &views[Y], field, k, n));
    GFE_TRY(gfe_view_new(be->ctx, &views[Z], field, m, n));
    for (size_t i = 0; i < GFE_COUNT(schedule); i++)
        GFE_TRY(execute(cpu, field, schedule[i], views, subtract));

    /* What the quarters leave out: the end of the sum, the last columns, and the last row. */
    GFE_TRY(gfe_cpu_product(be, field, part(field, c, 0, 0, 2 * m, 2 * n),
                            part(field, a, 0, 2 * k, 2 * m, a.cols - 2 * k),
                            part(field, b, 2 * k, 0, a.cols - 2 * k, 2 * n), mode));
    GFE_TRY(gfe_cpu_product(be, field, part(field, c, 0, 2 * n, 2 * m, c.cols - 2 * n),
                            gfe_view_rows(a, 0, 2 * m),
                            gfe_view_cols(field, b, 2 * n, c.cols - 2 * n), mode));
    GFE_TRY(gfe_cpu_product(be, field, gfe_view_rows(c, 2 * m, c.rows % 2),
                            gfe_view_rows(a, 2 * m, c.rows % 2), b, mode));
done:
    for (size_t i = X; i < OPERANDS; i++)
        gfe_free(views[i].data);
    return status;
}
