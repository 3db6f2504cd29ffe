#include "device/reference.h"

#include "host/memory.h"

static gfe_tuning tuning(gfe_backend *be, const gfe_field *field) {
    (void)be;
    /* Small, so that small tests reach deep recursions and many panels. */
    return (gfe_tuning){.strip = field->bits == 1 ? 64 : 8, .lanes = 4};
}

static gfe_status alloc(gfe_backend *be, const gfe_field *field, gfe_view *view, size_t rows,
                        size_t cols) {
    return gfe_view_new(be->ctx, view, field, rows, cols);
}

static void release(gfe_backend *be, gfe_view view) {
    (void)be;
    gfe_free(view.data);
}

static size_t available(gfe_backend *be) {
    return gfe_memory_left(be->ctx);
}

static gfe_status gather_cols(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src,
                              const uint32_t *cols) {
    (void)be;
    for (size_t i = 0; i < dst.rows; i++)
        for (size_t j = 0; j < dst.cols; j++)
            gfe_set(field, dst, i, j, gfe_get(field, src, i, cols ? cols[j] : j));
    return GFE_OK;
}

static gfe_status copy(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    return gather_cols(be, field, dst, src, NULL);
}

static gfe_status clear(gfe_backend *be, const gfe_field *field, gfe_view dst) {
    (void)be;
    for (size_t i = 0; i < dst.rows; i++)
        for (size_t j = 0; j < dst.cols; j++)
            gfe_set(field, dst, i, j, 0);
    return GFE_OK;
}

static gfe_status set_diagonal(gfe_backend *be, const gfe_field *field, gfe_view dst) {
    (void)be;
    for (size_t i = 0; i < gfe_min(dst.rows, dst.cols); i++)
        gfe_set(field, dst, i, i, 1);
    return GFE_OK;
}

static gfe_status set_random(gfe_backend *be, const gfe_field *field, gfe_view dst, uint64_t seed) {
    (void)be;
    const size_t words = gfe_ceil_div(dst.cols, 64);
    for (size_t i = 0; i < dst.rows; i++)
        for (size_t j = 0; j < dst.cols; j++)
            gfe_set(field, dst, i, j,
                    field->bits == 1
                        ? (gfe_random_word(seed, i * words + j / 64) >> (j % 64)) & 1
                        : gfe_random_element(field, gfe_random_word(seed, i * dst.cols + j)));
    return GFE_OK;
}

static gfe_status is_zero(gfe_backend *be, const gfe_field *field, bool *zero, gfe_view src) {
    (void)be;
    *zero = true;
    for (size_t i = 0; i < src.rows; i++)
        for (size_t j = 0; j < src.cols; j++)
            *zero = *zero && gfe_get(field, src, i, j) == 0;
    return GFE_OK;
}

static gfe_status transpose(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    (void)be;
    for (size_t i = 0; i < src.rows; i++)
        for (size_t j = 0; j < src.cols; j++)
            gfe_set(field, dst, j, i, gfe_get(field, src, i, j));
    return GFE_OK;
}

static gfe_status swap_rows(gfe_backend *be, const gfe_field *field, gfe_view dst,
                            const uint32_t *with, size_t count) {
    (void)be;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < dst.cols; j++) {
            const uint64_t value = gfe_get(field, dst, i, j);
            gfe_set(field, dst, i, j, gfe_get(field, dst, with[i], j));
            gfe_set(field, dst, with[i], j, value);
        }
    return GFE_OK;
}

/* dst[to] -= factor * src[from] */
static void subtract_row(const gfe_field *field, gfe_view dst, size_t to, uint64_t factor,
                         gfe_view src, size_t from) {
    for (size_t j = 0; factor && j < dst.cols; j++) {
        const uint64_t term = gfe_mul(field, factor, gfe_get(field, src, from, j));
        gfe_set(field, dst, to, j, gfe_sub(field, gfe_get(field, dst, to, j), term));
    }
}

static gfe_status product(gfe_backend *be, const gfe_field *field, gfe_view c, gfe_view a,
                          gfe_view b, gfe_product_mode mode) {
    if (mode == GFE_PRODUCT_SET)
        clear(be, field, c);
    for (size_t i = 0; i < c.rows; i++)
        for (size_t k = 0; k < a.cols; k++) {
            const uint64_t factor = gfe_get(field, a, i, k);
            subtract_row(field, c, i, mode == GFE_PRODUCT_SUB ? factor : gfe_neg(field, factor), b,
                         k);
        }
    return GFE_OK;
}

/* Gauss-Jordan elimination of a copy of the strip. Column `width + r` tracks the multiples of the
 * r-th pivot row, so the pivot rows end with the inverse there. */
static gfe_status find_pivots(gfe_backend *be, const gfe_field *field, gfe_strip *pivots,
                              gfe_view inverse, gfe_view strip) {
    const size_t width = strip.cols;
    gfe_view work;
    GFE_CHECK(gfe_view_new(be->ctx, &work, field, strip.rows, 2 * width));
    copy(be, field, gfe_view_cols(field, work, 0, width), strip);
    *pivots = (gfe_strip){.det = 1};
    for (uint32_t col = 0; col < width; col++) {
        uint32_t row = 0;
        for (; row < work.rows; row++) {
            bool taken = false;
            for (uint32_t r = 0; r < pivots->rank; r++)
                taken = taken || pivots->rows[r] == row;
            if (!taken && gfe_get(field, work, row, col))
                break;
        }
        if (row == work.rows)
            continue;
        const uint64_t pivot = gfe_get(field, work, row, col);
        const uint64_t scale = gfe_inv(field, pivot);
        gfe_set(field, work, row, width + pivots->rank, 1);
        for (size_t j = 0; j < work.cols; j++)
            gfe_set(field, work, row, j, gfe_mul(field, scale, gfe_get(field, work, row, j)));
        for (size_t i = 0; i < work.rows; i++)
            if (i != row)
                subtract_row(field, work, i, gfe_get(field, work, i, col), work, row);
        pivots->det = gfe_mul(field, pivots->det, pivot);
        pivots->rows[pivots->rank] = row;
        pivots->cols[pivots->rank++] = col;
    }
    for (size_t i = 0; i < pivots->rank; i++)
        for (size_t j = 0; j < pivots->rank; j++)
            gfe_set(field, inverse, i, j, gfe_get(field, work, pivots->rows[i], width + j));
    gfe_free(work.data);
    return GFE_OK;
}

static gfe_status load(gfe_backend *be, const gfe_field *field, void **handle,
                       const gfe_program *program) {
    (void)be, (void)field, (void)program;
    *handle = NULL;
    return GFE_OK;
}

static void unload(gfe_backend *be, void *handle) {
    (void)be, (void)handle;
}

static gfe_status sweep(gfe_backend *be, const gfe_field *field, gfe_view panel,
                        const gfe_program *program, void *handle) {
    (void)be, (void)handle;
    const gfe_sparse *sparse = program->sparse;
    size_t next = 0;
    for (size_t slot = 0; slot < program->active; slot++) {
        if (slot < sparse->rows)
            for (size_t e = sparse->offsets[slot]; e < sparse->offsets[slot + 1]; e++)
                subtract_row(field, panel, sparse->columns[e], gfe_load(field, sparse->values, e),
                             panel, slot);
        for (; next < program->step_count && program->steps[next].after == slot; next++) {
            const gfe_step *step = &program->steps[next];
            for (size_t i = 0; i < step->depth; i++)
                for (size_t j = 0; j < step->width; j++)
                    subtract_row(field, panel, step->to[j],
                                 gfe_get(field, step->block->tails, step->rows[i], step->first + j),
                                 panel, step->from[i]);
        }
    }
    return GFE_OK;
}

gfe_backend gfe_reference_backend(gfe_context *ctx) {
    static const gfe_kernels kernels = {
        .tuning = tuning,
        .alloc = alloc,
        .release = release,
        .available = available,
        .upload = copy,
        .download = copy,
        .copy = copy,
        .clear = clear,
        .set_diagonal = set_diagonal,
        .set_random = set_random,
        .is_zero = is_zero,
        .transpose = transpose,
        .gather_cols = gather_cols,
        .swap_rows = swap_rows,
        .product = product,
        .find_pivots = find_pivots,
        .load = load,
        .unload = unload,
        .sweep = sweep,
    };
    return (gfe_backend){.kernels = &kernels, .ctx = ctx, .host_memory = true};
}
