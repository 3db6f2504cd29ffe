/* Dense products: the choice of route, and Freivalds' check. */
#include <math.h>

#include "device/gpu/state.h"

enum {
    /* A wrong product or sweep passes its check with probability about 2^-CHECK_BITS at most. */
    CHECK_BITS = 20,
    SHALLOWEST_SLICE = 128
};

uint32_t gfe_gpu_check_vectors(const gfe_gpu *gpu) {
    uint32_t count = 1;
    for (uint64_t odds = gpu->frame.field.q; odds >> CHECK_BITS == 0; odds *= gpu->frame.field.q)
        count++;
    return count;
}

void gfe_gpu_project(gfe_gpu *gpu, gfe_gpu_product product) {
    /* A thread's terms come one after another, and so do the slices' additions to one word. */
    product.slice = 16 + 2 * (uint32_t)sqrt(product.b.rows);
    const size_t slices = gfe_ceil_div(product.b.rows, product.slice);
    const size_t words = gfe_gpu_words(gpu, product.c);
    gfe_gpu_launch(gpu, GFE_GPU_SCALAR_PRODUCT, slices * words, &product);
    gfe_gpu_count(gpu, GFE_COUNT_SCALAR, product.b.rows * words);
    gfe_gpu_count(gpu, GFE_COUNT_ROUND_TRIPS, gfe_min(product.slice, product.b.rows) + slices);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC,
                  8 * (gfe_gpu_words(gpu, product.a) + gfe_gpu_words(gpu, product.b) + 2 * words));
}

static void fused_product(gfe_gpu *gpu, gfe_gpu_product product) {
    const size_t depth = product.b.rows;
    const size_t down = gfe_ceil_div(product.c.rows, GFE_GPU_TILE_ROWS);
    const size_t across = gfe_ceil_div(product.c.cols, GFE_GPU_TILE_COLS);
    /* Too few tiles to fill the card are cut along the inner dimension. */
    const size_t wanted = gfe_ceil_div(2 * (size_t)gpu->info.multiprocessors, down * across);
    const size_t slice = gfe_max(gfe_round_up(gfe_ceil_div(depth, wanted), 32), SHALLOWEST_SLICE);
    product.slice = (uint32_t)gfe_min(slice, GFE_GPU_TILE_DEPTH);
    const size_t slices = gfe_ceil_div(depth, product.slice);
    gfe_gpu_launch(gpu, GFE_GPU_TILE_PRODUCT, down * across * slices * GFE_GPU_THREADS, &product);

    const size_t limbs = gfe_gpu_limbs(gpu);
    gfe_gpu_count(gpu, GFE_COUNT_FUSED_INT8,
                  down * GFE_GPU_TILE_ROWS * across * GFE_GPU_TILE_COLS * gfe_round_up(depth, 16) *
                      limbs * limbs);
    gfe_gpu_count(gpu, GFE_COUNT_ROUND_TRIPS, gfe_min(depth, product.slice) / 16 + slices + 2);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC,
                  8 * (gfe_gpu_words(gpu, product.a) + down * gfe_gpu_words(gpu, product.b) +
                       2 * slices * gfe_gpu_words(gpu, product.c)));
}

/* Bands of about `most` multiply-adds keep a grid within its limit, and a kernel short: a card that
 * drives a display ends any that runs for seconds. */
static void in_bands(gfe_gpu *gpu, gfe_gpu_product product, size_t most,
                     void multiply(gfe_gpu *, gfe_gpu_product)) {
    const size_t rows = gfe_round_up(most / product.c.cols / product.b.rows + 1, GFE_GPU_TILE_ROWS);
    gfe_gpu_product band = product;
    for (size_t row = 0; row < product.c.rows; row += rows) {
        band.c = gfe_gpu_rows(product.c, row, rows);
        band.a = (product.transposed ? gfe_gpu_cols : gfe_gpu_rows)(product.a, row, rows);
        multiply(gpu, band);
    }
}

void gfe_gpu_multiply(gfe_gpu *gpu, gfe_gpu_product product) {
    const size_t depth = product.b.rows;
    const size_t degree = gpu->frame.field.degree;
    const size_t products = (size_t)product.c.rows * product.c.cols * depth;
    gfe_gpu_count(gpu, GFE_COUNT_PRODUCTS, products);
    if (gfe_gpu_suits_blas(gpu, product.c.rows, product.c.cols, depth) &&
        gfe_gpu_blas_product(gpu, product)) {
        gfe_gpu_count(gpu, GFE_COUNT_TENSOR_PRODUCTS, products);
    } else if (degree == 1 && depth >= GFE_GPU_TENSOR_DEPTH) {
        in_bands(gpu, product, (size_t)1 << 38, fused_product);
        gfe_gpu_count(gpu, GFE_COUNT_TENSOR_PRODUCTS, products);
    } else {
        in_bands(gpu, product, ((size_t)1 << 34) / degree / degree, gfe_gpu_project);
    }
}

/* For random rows u, the new u c must be the old u c plus or minus (u a) b. */
gfe_status gfe_gpu_checked_product(gfe_gpu *gpu, gfe_gpu_product product) {
    const gfe_gpu_matrix a = product.a;
    const gfe_gpu_matrix b = product.b;
    const gfe_gpu_matrix c = product.c;
    if (c.rows == 0 || c.cols == 0 || b.rows == 0)
        return gfe_gpu_status(gpu);
    /* Each part starts on a word. */
    const size_t each = 64 / gpu->frame.field.bits;
    const size_t ua_at = gfe_round_up(c.rows, each);
    const size_t uc_at = ua_at + gfe_round_up(b.rows, each);
    gfe_gpu_matrix work;
    GFE_CHECK(gfe_gpu_new_matrix(gpu, &work, gfe_gpu_check_vectors(gpu), uc_at + c.cols));
    const gfe_gpu_matrix u = gfe_gpu_cols(work, 0, c.rows);
    const gfe_gpu_matrix ua = gfe_gpu_cols(work, ua_at, b.rows);
    const gfe_gpu_matrix uc = gfe_gpu_cols(work, uc_at, c.cols);

    const uint64_t seed = gfe_next_seed(gpu->backend.ctx);
    gfe_gpu_fill_matrix(gpu, (gfe_gpu_fill){.source = GFE_GPU_RANDOM, .dst = u, .seed = seed});
    gfe_gpu_project(gpu, (gfe_gpu_product){.c = uc, .a = u, .b = c});
    gfe_gpu_project(gpu, (gfe_gpu_product){.c = ua, .a = u, .b = a});
    gfe_gpu_project(gpu, (gfe_gpu_product){.c = uc, .a = ua, .b = b, .subtract = product.subtract});
    gfe_gpu_multiply(gpu, product);
    gfe_gpu_project(gpu, (gfe_gpu_product){.c = uc, .a = u, .b = c, .subtract = true});
    gfe_gpu_expect_zero(gpu, uc);
    gfe_gpu_free(gpu, work.words);
    return gfe_gpu_status(gpu);
}
