/* The table that the CUDA plugin exports. The plugin holds the kernels and every call of CUDA and
 * cuBLAS, and nothing else: what to launch is decided in device/gpu/, which needs no CUDA. */
#ifndef GFE_DEVICE_CUDA_PLUGIN_H
#define GFE_DEVICE_CUDA_PLUGIN_H

#include "device/cuda/arguments.h"

#define GFE_PLUGIN_FILE "libgfelim-cuda.so"
#define GFE_PLUGIN_SYMBOL "gfe_cuda_plugin" /* a gfe_plugin_entry */

enum {
    GFE_PLUGIN_VERSION = 3,
    GFE_CARD_MARKS = 4
};

/* The call that failed and why, as static strings; NULL after a success. */
typedef struct gfe_fault {
    const char *call, *cause;
} gfe_fault;

typedef struct gfe_card_info {
    char name[256];
    int major, minor, multiprocessors;
    int driver, runtime; /* 1000 * major + 10 * minor */
    size_t memory;
} gfe_card_info;

/* An open card. It starts as zeros but for its index. */
typedef struct gfe_card {
    int index;
    size_t free_memory; /* when it was opened */
    struct CUstream_st *work, *uploads;
    struct CUevent_st *uploaded, *marks[GFE_CARD_MARKS];
    struct CUmemPoolHandle_st *pool;
    struct cublasContext *blas;
} gfe_card;

/* Each is named after its argument in arguments.h, or else the argument is given here. */
typedef enum gfe_gpu_kernel {
    GFE_GPU_FILL,
    GFE_GPU_DIAGONAL, /* matrix */
    GFE_GPU_DETECT,
    GFE_GPU_SWAP,
    GFE_GPU_AUDIT,
    GFE_GPU_TILE_PRODUCT,   /* product; one block for each tile of each slice */
    GFE_GPU_SCALAR_PRODUCT, /* product */
    GFE_GPU_SPLIT,
    GFE_GPU_JOIN,
    GFE_GPU_ELIMINATE, /* search; one block */
    GFE_GPU_CERTIFY,   /* search */
    GFE_GPU_SWEEP
} gfe_gpu_kernel;

/* sums (rows x cols) = or += a (rows x depth) times the transpose of b (cols x depth), all stored
 * row by row without gaps. Dimensions are multiples of 16 and at most 32768, and pointers are
 * multiples of 128: the form in which cuBLAS's 8-bit product is dependable. */
typedef struct gfe_gemm {
    int32_t *sums;
    const int8_t *a, *b;
    int rows, cols, depth;
    bool accumulate;
} gfe_gemm;

/* All work on a card takes effect in the order of the calls, except as `send` says. */
typedef struct gfe_plugin {
    uint32_t version; /* the first member in every version */

    gfe_fault (*count)(int *cards);
    gfe_fault (*describe)(gfe_card_info *info, int index);
    /* `close` follows `open` even after a failure, once all memory has been given back. */
    gfe_fault (*open)(gfe_card *card);
    void (*close)(gfe_card *card);

    /* Device memory from the card's pool, aligned to 256 bytes. */
    gfe_fault (*alloc)(gfe_card *card, void **memory, size_t bytes);
    gfe_fault (*release)(gfe_card *card, void *memory);
    /* Host memory that copies can reach while the host works. `unpin` waits for all work. */
    gfe_fault (*pin)(gfe_card *card, void **memory, size_t bytes);
    void (*unpin)(gfe_card *card, void *memory);

    gfe_fault (*zero)(gfe_card *card, void *memory, size_t bytes);
    /* Overlaps earlier work, none of which may use `device`; later work waits for it. */
    gfe_fault (*send)(gfe_card *card, void *device, const void *pinned, size_t bytes);
    gfe_fault (*fetch)(gfe_card *card, void *pinned, const void *device, size_t bytes);
    /* `wait` returns when the work before the last `mark` of that number is done. */
    gfe_fault (*mark)(gfe_card *card, unsigned mark);
    gfe_fault (*wait)(gfe_card *card, unsigned mark);

    /* Any positive number of blocks gives the same result, unless the kernel says how many. */
    gfe_fault (*launch)(gfe_card *card, gfe_gpu_kernel kernel, unsigned blocks,
                        const gfe_gpu_frame *frame, const void *argument);
    gfe_fault (*gemm)(gfe_card *card, const gfe_gemm *gemm);
} gfe_plugin;

typedef const gfe_plugin *gfe_plugin_entry(void);

#endif
