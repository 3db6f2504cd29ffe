/* A card that does nothing, under which the back end only counts. Its memory is the host's, so that
 * the processor can do the work on the same views. */
#include "device/gpu/state.h"
#include "host/memory.h"

static const gfe_fault success = {0};

static gfe_fault describe(gfe_card_info *info, int index) {
    (void)index;
    *info = (gfe_card_info){.name = "model", .multiprocessors = 128, .memory = (size_t)24 << 30};
    return success;
}

static gfe_fault open_card(gfe_card *card) {
    card->free_memory = (size_t)24 << 30;
    return success;
}

static void close_card(gfe_card *card) {
    (void)card;
}

static gfe_fault alloc(gfe_card *card, void **memory, size_t bytes) {
    const gfe_gpu *gpu = (gfe_gpu *)((char *)card - offsetof(gfe_gpu, card));
    *memory = gfe_alloc_zeroed(gpu->backend.ctx, bytes, 1);
    return *memory ? success : (gfe_fault){"the model's memory is the host's", "out of memory"};
}

static void unpin(gfe_card *card, void *memory) {
    (void)card;
    gfe_free(memory);
}

static gfe_fault release(gfe_card *card, void *memory) {
    unpin(card, memory);
    return success;
}

static gfe_fault zero(gfe_card *card, void *memory, size_t bytes) {
    (void)card, (void)memory, (void)bytes;
    return success;
}

static gfe_fault copy(gfe_card *card, void *dst, const void *src, size_t bytes) {
    (void)card, (void)dst, (void)src, (void)bytes;
    return success;
}

static gfe_fault mark(gfe_card *card, unsigned number) {
    (void)card, (void)number;
    return success;
}

static gfe_fault launch(gfe_card *card, gfe_gpu_kernel kernel, unsigned blocks,
                        const gfe_gpu_frame *frame, const void *argument) {
    (void)card, (void)kernel, (void)blocks, (void)frame, (void)argument;
    return success;
}

static gfe_fault gemm(gfe_card *card, const gfe_gemm *job) {
    (void)card, (void)job;
    return success;
}

const gfe_plugin gfe_counting_plugin = {
    .version = GFE_PLUGIN_VERSION,
    .describe = describe,
    .open = open_card,
    .close = close_card,
    .alloc = alloc,
    .release = release,
    .pin = alloc,
    .unpin = unpin,
    .zero = zero,
    .send = copy,
    .fetch = copy,
    .mark = mark,
    .wait = mark,
    .launch = launch,
    .gemm = gemm,
};
