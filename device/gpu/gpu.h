/* The GPU back end: the kernels of backend.h as launches on one card, through the plugin's table.
 *
 * Nothing that it computes is trusted until gfe_gpu_verify, or a download, has succeeded. After a
 * failure of the card every kernel fails, and the back end can only be emptied and closed. */
#ifndef GFE_DEVICE_GPU_GPU_H
#define GFE_DEVICE_GPU_GPU_H

#include "device/backend.h"
#include "device/cuda/plugin.h"

GFE_BEGIN

/* What the card was asked to do. docs/gpu.md explains each. */
typedef enum gfe_counter {
    GFE_COUNT_LAUNCHES,
    GFE_COUNT_SYNCS,
    GFE_COUNT_BYTES_UP,
    GFE_COUNT_BYTES_DOWN,
    GFE_COUNT_PRODUCTS,
    GFE_COUNT_TENSOR_PRODUCTS,
    GFE_COUNT_BLAS_INT8,
    GFE_COUNT_FUSED_INT8,
    GFE_COUNT_SCALAR,
    GFE_COUNT_TRAFFIC,
    GFE_COUNT_ROUND_TRIPS,
    GFE_COUNT_PIVOTS,
    GFE_COUNTERS
} gfe_counter;

typedef struct gfe_gpu gfe_gpu;

/* With a NULL plugin, the back end counts its work without doing any: its views lie in host memory
 * and the results of its kernels mean nothing. On failure `*opened` is NULL. */
gfe_status gfe_gpu_open(gfe_context *ctx, gfe_gpu **opened, const gfe_plugin *plugin, int index);
/* Accepts NULL. */
void gfe_gpu_close(gfe_gpu *gpu);

gfe_backend *gfe_gpu_backend(gfe_gpu *gpu);
const gfe_card_info *gfe_gpu_info(const gfe_gpu *gpu);

/* Waits for all work, and fails unless every check so far has passed. */
gfe_status gfe_gpu_verify(gfe_gpu *gpu);

/* Caps the bytes of matrices, plans and workspace, within what the card has. */
void gfe_gpu_set_limit(gfe_gpu *gpu, size_t bytes);
/* Whether a kernel has failed for that cap since the last call. */
bool gfe_gpu_overflowed(gfe_gpu *gpu);

/* Products of about this size in each dimension, and larger ones, go to cuBLAS. The self-test
 * lowers it, to reach cuBLAS with small matrices; 0 restores the default. */
void gfe_gpu_set_blas_edge(gfe_gpu *gpu, size_t edge);

/* Adds the counters to `sums` and resets them. */
void gfe_gpu_collect(gfe_gpu *gpu, double sums[GFE_COUNTERS]);

GFE_END

#endif
