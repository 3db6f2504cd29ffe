/* The table of kernels, and those of them that take a single launch. */
#include "device/gpu/state.h"

static gfe_gpu_matrix matrix_of(const gfe_field *field, gfe_view view) {
    const size_t bytes = (uintptr_t)view.data % 8;
    return (gfe_gpu_matrix){.words = bytes ? (uint64_t *)((char *)view.data - bytes) : view.data,
                            .stride = view.stride / 8,
                            .first = (uint32_t)(bytes * 8 / field->bits),
                            .rows = (uint32_t)view.rows,
                            .cols = (uint32_t)view.cols};
}

static gfe_tuning tuning(gfe_backend *be, const gfe_field *field) {
    (void)be;
    /* One block eliminates a strip, in a time that grows with its cube times a product's cost. */
    return (gfe_tuning){.strip = field->degree > 1 ? 16 : GFE_GPU_STRIP,
                        .lanes = field->bits == 1 ? 256 : 128};
}

static gfe_status alloc(gfe_backend *be, const gfe_field *field, gfe_view *view, size_t rows,
                        size_t cols) {
    gfe_gpu_matrix matrix;
    const gfe_status status = gfe_gpu_new_matrix(gfe_gpu_enter(be, field), &matrix, rows, cols);
    *view = (gfe_view){matrix.words, matrix.rows, matrix.cols, 8 * matrix.stride};
    return status;
}

static void release(gfe_backend *be, gfe_view view) {
    gfe_gpu_free((gfe_gpu *)be, view.data);
}

static size_t available(gfe_backend *be) {
    /* Checks and cuBLAS need workspace. */
    return gfe_gpu_room((gfe_gpu *)be) / 4 * 3;
}

static gfe_status upload(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view host) {
    gfe_gpu *gpu = gfe_gpu_enter(be, field);
    gfe_gpu_upload(gpu, matrix_of(field, dst), host);
    return gfe_gpu_status(gpu);
}

static gfe_status download(gfe_backend *be, const gfe_field *field, gfe_view host, gfe_view src) {
    return gfe_gpu_download(gfe_gpu_enter(be, field), host, matrix_of(field, src));
}

void gfe_gpu_fill_matrix(gfe_gpu *gpu, gfe_gpu_fill fill) {
    const size_t words = gfe_gpu_words(gpu, fill.dst);
    gfe_gpu_launch(gpu, GFE_GPU_FILL, words, &fill);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC, 8 * words * (fill.src.words ? 3 : 2));
}

static gfe_status fill(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_gpu_fill how) {
    gfe_gpu *gpu = gfe_gpu_enter(be, field);
    how.dst = matrix_of(field, dst);
    gfe_gpu_fill_matrix(gpu, how);
    return gfe_gpu_status(gpu);
}

static gfe_status copy(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    return fill(be, field, dst,
                (gfe_gpu_fill){.source = GFE_GPU_COPY, .src = matrix_of(field, src)});
}

static gfe_status clear(gfe_backend *be, const gfe_field *field, gfe_view dst) {
    return fill(be, field, dst, (gfe_gpu_fill){.source = GFE_GPU_ZEROS});
}

static gfe_status set_random(gfe_backend *be, const gfe_field *field, gfe_view dst, uint64_t seed) {
    return fill(be, field, dst, (gfe_gpu_fill){.source = GFE_GPU_RANDOM, .seed = seed});
}

static gfe_status transpose(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    return fill(be, field, dst,
                (gfe_gpu_fill){.source = GFE_GPU_TRANSPOSE, .src = matrix_of(field, src)});
}

static gfe_status set_diagonal(gfe_backend *be, const gfe_field *field, gfe_view dst) {
    gfe_gpu *gpu = gfe_gpu_enter(be, field);
    const gfe_gpu_matrix matrix = matrix_of(field, dst);
    gfe_gpu_launch(gpu, GFE_GPU_DIAGONAL, gfe_min(dst.rows, dst.cols), &matrix);
    return gfe_gpu_status(gpu);
}

static void detect(gfe_gpu *gpu, gfe_gpu_detect job) {
    gfe_gpu_launch(gpu, GFE_GPU_DETECT, gfe_gpu_words(gpu, job.src), &job);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC, 8 * gfe_gpu_words(gpu, job.src));
}

void gfe_gpu_expect_zero(gfe_gpu *gpu, gfe_gpu_matrix matrix) {
    detect(gpu, (gfe_gpu_detect){matrix, &gpu->mailbox->alarm});
}

static gfe_status is_zero(gfe_backend *be, const gfe_field *field, bool *zero, gfe_view src) {
    gfe_gpu *gpu = gfe_gpu_enter(be, field);
    gfe_gpu_zero(gpu, &gpu->mailbox->nonzero, sizeof gpu->mailbox->nonzero);
    detect(gpu, (gfe_gpu_detect){matrix_of(field, src), &gpu->mailbox->nonzero});
    gfe_gpu_read_mail(gpu, offsetof(gfe_gpu_mailbox, nonzero), offsetof(gfe_gpu_mailbox, found));
    GFE_CHECK(gfe_gpu_status(gpu));
    *zero = gpu->mail->nonzero == 0;
    if (!*zero && gpu->mail->nonzero != UINT32_MAX)
        gfe_gpu_distrust(gpu, "a flag is neither set nor clear");
    return gfe_gpu_status(gpu);
}

static gfe_status gather_cols(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src,
                              const uint32_t *cols) {
    gfe_gpu *gpu = gfe_gpu_enter(be, field);
    for (size_t first = 0; dst.rows && first < dst.cols; first += gpu->buffer_words) {
        gfe_gpu_fill job = {.source = GFE_GPU_GATHER,
                            .dst = gfe_gpu_cols(matrix_of(field, dst), first, gpu->buffer_words),
                            .src = matrix_of(field, src)};
        job.cols = gfe_gpu_send_list(gpu, cols + first, job.dst.cols);
        gfe_gpu_fill_matrix(gpu, job);
    }
    return gfe_gpu_status(gpu);
}

static gfe_status swap_rows(gfe_backend *be, const gfe_field *field, gfe_view dst,
                            const uint32_t *with, size_t count) {
    gfe_gpu *gpu = gfe_gpu_enter(be, field);
    gfe_gpu_swap swap = {.dst = matrix_of(field, dst)};
    const size_t words = gfe_gpu_row_words(gpu, dst.cols);
    for (uint32_t i = 0; i < count; i++) {
        if (with[i] != i) {
            swap.pairs[swap.count][0] = i;
            swap.pairs[swap.count++][1] = with[i];
        }
        if (swap.count == GFE_GPU_SWAPS || (swap.count && i + 1 == count)) {
            gfe_gpu_launch(gpu, GFE_GPU_SWAP, words, &swap);
            gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC, 32 * words * swap.count);
            gfe_gpu_count(gpu, GFE_COUNT_ROUND_TRIPS, swap.count);
            swap.count = 0;
        }
    }
    return gfe_gpu_status(gpu);
}

static gfe_status product(gfe_backend *be, const gfe_field *field, gfe_view c, gfe_view a,
                          gfe_view b, gfe_product_mode mode) {
    if (mode == GFE_PRODUCT_SET)
        GFE_CHECK(clear(be, field, c));
    return gfe_gpu_checked_product(gfe_gpu_enter(be, field),
                                   (gfe_gpu_product){.c = matrix_of(field, c),
                                                     .a = matrix_of(field, a),
                                                     .b = matrix_of(field, b),
                                                     .subtract = mode == GFE_PRODUCT_SUB});
}

static gfe_status find_pivots(gfe_backend *be, const gfe_field *field, gfe_strip *pivots,
                              gfe_view inverse, gfe_view strip) {
    return gfe_gpu_find_pivots(gfe_gpu_enter(be, field), field, pivots, matrix_of(field, inverse),
                               matrix_of(field, strip));
}

static gfe_status load(gfe_backend *be, const gfe_field *field, void **handle,
                       const gfe_program *program) {
    return gfe_gpu_load(gfe_gpu_enter(be, field), handle, field, program);
}

static gfe_status sweep(gfe_backend *be, const gfe_field *field, gfe_view panel,
                        const gfe_program *program, void *handle) {
    (void)program;
    return gfe_gpu_run_sweep(gfe_gpu_enter(be, field), matrix_of(field, panel), handle);
}

const gfe_kernels gfe_gpu_kernels = {
    .tuning = tuning,
    .alloc = alloc,
    .release = release,
    .available = available,
    .upload = upload,
    .download = download,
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
    .unload = gfe_gpu_unload,
    .sweep = sweep,
};
