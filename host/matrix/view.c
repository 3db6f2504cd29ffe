#include "host/matrix/view.h"

#include "host/memory.h"

gfe_status gfe_view_new(gfe_context *ctx, gfe_view *view, const gfe_field *field, size_t rows,
                        size_t cols) {
    enum {
        LINE = 64,
        ALIASING = 1024
    };
    *view = (gfe_view){0};
    if (cols > SIZE_MAX / 16)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "a row of %zu entries is too large", cols);
    /* Long rows start on cache lines, and on different sets of the cache. */
    size_t stride = gfe_row_bytes(field, cols);
    if (stride > LINE)
        stride = gfe_round_up(stride, LINE);
    if (stride && stride % ALIASING == 0)
        stride += LINE;
    void *data = gfe_alloc_zeroed(ctx, rows, stride);
    if (!data)
        return GFE_ERROR_LIMIT;
    *view = (gfe_view){data, rows, cols, stride};
    return GFE_OK;
}

void gfe_view_negate(const gfe_field *field, gfe_view view) {
    const gfe_field local = *field; /* which the stores cannot alias */
    for (size_t i = 0; local.p != 2 && i < view.rows; i++)
        for (size_t j = 0; j < view.cols; j++)
            gfe_set(&local, view, i, j, gfe_neg(&local, gfe_get(&local, view, i, j)));
}

void gfe_view_transpose(const gfe_field *field, gfe_view dst, gfe_view src) {
    enum {
        TILE = 64
    };
    const gfe_field local = *field;
    for (size_t first = 0; first < src.rows; first += TILE)
        for (size_t j = 0; j < src.cols; j++)
            for (size_t i = first; i < gfe_min(first + TILE, src.rows); i++)
                gfe_set(&local, dst, j, i, gfe_get(&local, src, i, j));
}
