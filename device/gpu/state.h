/* The GPU back end's state, and what its files share.
 *
 * A failure of the card is kept in the state and makes later calls do nothing. So functions that
 * only enqueue work return nothing, and each kernel ends by returning gfe_gpu_status. */
#ifndef GFE_DEVICE_GPU_STATE_H
#define GFE_DEVICE_GPU_STATE_H

#include "device/gpu/gpu.h"

enum {
    GFE_GPU_BUFFERS = 3, /* for transfers; each has the mark of its number */
    GFE_GPU_RESULT_MARK = GFE_GPU_BUFFERS
};

/* Where kernels leave what the host asks about. */
typedef struct gfe_gpu_mailbox {
    uint64_t ledger[GFE_GPU_STRIPES], audit[GFE_GPU_STRIPES];
    uint32_t alarm, nonzero; /* 0 or all ones */
    gfe_gpu_found found;
    uint64_t echelon[GFE_GPU_STRIP * GFE_GPU_STRIP];
} gfe_gpu_mailbox;

/* Pinned memory and its twin on the card. */
typedef struct gfe_gpu_buffer {
    uint64_t *host, *device;
} gfe_gpu_buffer;

struct gfe_gpu {
    gfe_backend backend;
    const gfe_plugin *plugin;
    bool counting;
    gfe_card card;
    gfe_card_info info;
    gfe_fault fault;
    gfe_gpu_frame frame;
    size_t blas_edge;
    double counters[GFE_COUNTERS];

    gfe_gpu_mailbox *mailbox, *mail; /* on the card, and its pinned copy */

    size_t limit, used;
    bool overflowed;
    gfe_gpu_range *allocations;
    size_t allocation_count;
    uint64_t sent; /* the host's side of the ledger */

    gfe_gpu_buffer buffers[GFE_GPU_BUFFERS];
    unsigned buffer;     /* the one being filled */
    size_t buffer_words; /* of each */
    size_t buffer_used;

    struct gfe_gpu_slab *slabs;
    struct gfe_gpu_resident *residents; /* by increasing id */
    size_t slab_count, resident_count;
    uint64_t loads, held_from; /* slabs used since load number `held_from` must stay */
    size_t loaded;             /* programs */
};

/* ---- card.c ------------------------------------------------------------------------------- */

/* Calls a function of the plugin, unless the card has failed. */
#define GFE_GPU_CALL(gpu, function, ...)                                                           \
    ((gpu)->fault.call                                                                             \
         ? (void)0                                                                                 \
         : (void)((gpu)->fault = (gpu)->plugin->function(&(gpu)->card, __VA_ARGS__)))

gfe_status gfe_gpu_status(gfe_gpu *gpu);
/* Fails the card because a check did. */
void gfe_gpu_distrust(gfe_gpu *gpu, const char *cause);

/* The start of each kernel: makes `field` the field of later launches. */
gfe_gpu *gfe_gpu_enter(gfe_backend *be, const gfe_field *field);
/* Launches enough threads for `items`, if there are any. */
void gfe_gpu_launch(gfe_gpu *gpu, gfe_gpu_kernel kernel, size_t items, const void *argument);
void gfe_gpu_zero(gfe_gpu *gpu, void *memory, size_t bytes);
void gfe_gpu_wait(gfe_gpu *gpu, unsigned mark);
/* Waits for all work, and copies the mailbox's bytes from `start` to `end` into `mail`. */
void gfe_gpu_read_mail(gfe_gpu *gpu, size_t start, size_t end);

extern const gfe_plugin gfe_counting_plugin;
extern const gfe_kernels gfe_gpu_kernels;

/* ---- memory.c ----------------------------------------------------------------------------- */

/* Zeroed words that the ledger covers. On failure `*words` is NULL, which gfe_gpu_free accepts. */
gfe_status gfe_gpu_alloc(gfe_gpu *gpu, uint64_t **words, size_t count);
void gfe_gpu_free(gfe_gpu *gpu, uint64_t *words);
gfe_status gfe_gpu_new_matrix(gfe_gpu *gpu, gfe_gpu_matrix *matrix, size_t rows, size_t cols);
/* The bytes that could be allocated, if need be by evicting blocks. */
size_t gfe_gpu_room(const gfe_gpu *gpu);
void gfe_gpu_note_overflow(gfe_gpu *gpu, double bytes);

/* The failure of a job that needs more bytes than there is room for. */
static inline gfe_status gfe_gpu_overflow(gfe_gpu *gpu, double bytes) {
    gfe_gpu_note_overflow(gpu, bytes);
    return GFE_ERROR_LIMIT;
}

/* Memory outside the ledger, for which gfe_gpu_room has shown that there is room. */
void *gfe_gpu_borrow(gfe_gpu *gpu, size_t bytes);
void gfe_gpu_give_back(gfe_gpu *gpu, void *memory, size_t bytes);

/* Takes words out of the ledger. */
void gfe_gpu_retire(gfe_gpu *gpu, gfe_gpu_range range);
/* The two halves of gfe_gpu_verify; `sent` may change between them. */
void gfe_gpu_audit_memory(gfe_gpu *gpu);
gfe_status gfe_gpu_settle(gfe_gpu *gpu);

/* ---- transfer.c --------------------------------------------------------------------------- */

void gfe_gpu_upload(gfe_gpu *gpu, gfe_gpu_matrix dst, gfe_view host);
gfe_status gfe_gpu_download(gfe_gpu *gpu, gfe_view host, gfe_gpu_matrix src);
/* A copy on the card, for launches before the next transfer. It must fit in a buffer. */
const uint32_t *gfe_gpu_send_list(gfe_gpu *gpu, const uint32_t *list, size_t count);

/* Writes many small pieces to consecutive places with few transfers. No other transfer may come
 * between the first piece and the flush. */
typedef struct gfe_gpu_batch {
    uint64_t *dst;
    size_t pending; /* bytes */
} gfe_gpu_batch;

/* Pads the piece to whole words, and returns where it will lie. */
void *gfe_gpu_append(gfe_gpu *gpu, gfe_gpu_batch *batch, const void *piece, size_t bytes);
void gfe_gpu_flush(gfe_gpu *gpu, gfe_gpu_batch *batch);

/* ---- kernels.c, product.c, planes.c, pivots.c, sweep.c ------------------------------------ */

void gfe_gpu_fill_matrix(gfe_gpu *gpu, gfe_gpu_fill fill);
/* Raises the alarm, which the next verification hears, unless the matrix is zero. */
void gfe_gpu_expect_zero(gfe_gpu *gpu, gfe_gpu_matrix matrix);

/* By the fastest route, unchecked. The slice is chosen here. */
void gfe_gpu_multiply(gfe_gpu *gpu, gfe_gpu_product product);
/* For a check: one side is a few random vectors. */
void gfe_gpu_project(gfe_gpu *gpu, gfe_gpu_product product);
/* How many. */
uint32_t gfe_gpu_check_vectors(const gfe_gpu *gpu);
gfe_status gfe_gpu_checked_product(gfe_gpu *gpu, gfe_gpu_product product);

bool gfe_gpu_suits_blas(const gfe_gpu *gpu, size_t rows, size_t cols, size_t depth);
/* False if there is no room for the workspace. */
bool gfe_gpu_blas_product(gfe_gpu *gpu, gfe_gpu_product product);

gfe_status gfe_gpu_find_pivots(gfe_gpu *gpu, const gfe_field *field, gfe_strip *pivots,
                               gfe_gpu_matrix inverse, gfe_gpu_matrix strip);

gfe_status gfe_gpu_load(gfe_gpu *gpu, void **handle, const gfe_field *field,
                        const gfe_program *program);
void gfe_gpu_unload(gfe_backend *be, void *handle);
gfe_status gfe_gpu_run_sweep(gfe_gpu *gpu, gfe_gpu_matrix panel, const void *handle);

/* ---- resident.c --------------------------------------------------------------------------- */

/* Brings a program's blocks to the card, where they stay at least while a program is loaded. */
gfe_status gfe_gpu_hold_blocks(gfe_gpu *gpu, const gfe_program *program);
gfe_gpu_matrix gfe_gpu_block(const gfe_gpu *gpu, const gfe_block *block);
/* Frees the blocks that have gone unused for longest; false if none may go. */
bool gfe_gpu_evict(gfe_gpu *gpu);
size_t gfe_gpu_evictable(const gfe_gpu *gpu);

/* ---- Matrices ----------------------------------------------------------------------------- */

static inline size_t gfe_gpu_row_words(const gfe_gpu *gpu, size_t cols) {
    return gfe_ceil_div(cols * gpu->frame.field.bits, 64);
}

static inline size_t gfe_gpu_words(const gfe_gpu *gpu, gfe_gpu_matrix matrix) {
    return matrix.rows * gfe_gpu_row_words(gpu, matrix.cols);
}

/* At most `count` rows or columns from `first`. */
static inline gfe_gpu_matrix gfe_gpu_rows(gfe_gpu_matrix matrix, size_t first, size_t count) {
    if (matrix.index)
        matrix.index += first;
    else
        matrix.words += first * matrix.stride;
    matrix.rows = (uint32_t)gfe_min(count, matrix.rows - first);
    return matrix;
}

static inline gfe_gpu_matrix gfe_gpu_cols(gfe_gpu_matrix matrix, size_t first, size_t count) {
    matrix.first += (uint32_t)first;
    matrix.cols = (uint32_t)gfe_min(count, matrix.cols - first);
    return matrix;
}

/* The bytes into which a tile cuts an element of a prime field. */
static inline size_t gfe_gpu_limbs(const gfe_gpu *gpu) {
    return gfe_ceil_div(gpu->frame.field.bits, 8);
}

static inline void gfe_gpu_count(gfe_gpu *gpu, gfe_counter counter, size_t amount) {
    gpu->counters[counter] += (double)amount;
}

#endif
