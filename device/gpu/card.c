/* Opening and closing a card, its failures, and launches. */
#include <string.h>

#include "device/gpu/state.h"
#include "host/memory.h"

enum {
    DEFAULT_BLAS_EDGE = 512,
    BLOCKS_PER_MULTIPROCESSOR = 32,
    SMALLEST_BUFFER = 16 << 10,
    LARGEST_BUFFER = 8 << 20,
    LEAST_RESERVE = 512 << 20,
    OLDEST_CARD = 75
};

gfe_status gfe_gpu_status(gfe_gpu *gpu) {
    if (!gpu->fault.call)
        return GFE_OK;
    return GFE_FAIL(gpu->backend.ctx, GFE_ERROR_DEVICE, "cuda:%d failed: %s (%s)", gpu->card.index,
                    gpu->fault.cause, gpu->fault.call);
}

void gfe_gpu_distrust(gfe_gpu *gpu, const char *cause) {
    if (!gpu->fault.call && !gpu->counting)
        gpu->fault = (gfe_fault){cause, "a result is corrupted"};
}

static gfe_gpu_field device_field(const gfe_field *field) {
    const uint64_t p = field->p;
    gfe_gpu_field result = {.p = p,
                            .q = field->q,
                            .modulus = field->modulus,
                            .degree = field->degree,
                            .bits = field->bits,
                            .reciprocal = UINT64_MAX / p,
                            .shift = (uint32_t)__builtin_clzll(p)};
    result.wide_reciprocal = (uint64_t)(~(gfe_u128)0 / (p << result.shift));
    gfe_u128 weight = 1;
    gfe_u128 sum = 0;
    for (size_t d = 0; d < 2 * gfe_ceil_div(field->bits, 8) - 1; d++, weight = (weight << 8) % p) {
        if (d % 4 == 0)
            result.weights[d / 4] = (uint64_t)weight;
        sum += weight;
    }
    result.offset = (p - (uint64_t)((sum << 31) % p)) % p;
    return result;
}

gfe_gpu *gfe_gpu_enter(gfe_backend *be, const gfe_field *field) {
    gfe_gpu *gpu = (gfe_gpu *)be;
    if (gpu->frame.field.q != field->q || gpu->frame.field.modulus != field->modulus)
        gpu->frame.field = device_field(field);
    return gpu;
}

void gfe_gpu_launch(gfe_gpu *gpu, gfe_gpu_kernel kernel, size_t items, const void *argument) {
    size_t blocks = gfe_ceil_div(items, GFE_GPU_THREADS);
    if (kernel != GFE_GPU_TILE_PRODUCT)
        blocks = gfe_min(blocks, BLOCKS_PER_MULTIPROCESSOR * (size_t)gpu->info.multiprocessors);
    if (blocks == 0)
        return;
    GFE_GPU_CALL(gpu, launch, kernel, (unsigned)blocks, &gpu->frame, argument);
    gfe_gpu_count(gpu, GFE_COUNT_LAUNCHES, 1);
}

void gfe_gpu_zero(gfe_gpu *gpu, void *memory, size_t bytes) {
    GFE_GPU_CALL(gpu, zero, memory, bytes);
    gfe_gpu_count(gpu, GFE_COUNT_LAUNCHES, 1);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC, bytes);
}

void gfe_gpu_wait(gfe_gpu *gpu, unsigned mark) {
    GFE_GPU_CALL(gpu, wait, mark);
    gfe_gpu_count(gpu, GFE_COUNT_SYNCS, 1);
}

void gfe_gpu_read_mail(gfe_gpu *gpu, size_t start, size_t end) {
    GFE_GPU_CALL(gpu, fetch, (char *)gpu->mail + start, (char *)gpu->mailbox + start, end - start);
    gfe_gpu_count(gpu, GFE_COUNT_BYTES_DOWN, end - start);
    GFE_GPU_CALL(gpu, mark, GFE_GPU_RESULT_MARK);
    gfe_gpu_wait(gpu, GFE_GPU_RESULT_MARK);
}

static void open_memory(gfe_gpu *gpu) {
    GFE_GPU_CALL(gpu, alloc, (void **)&gpu->mailbox, sizeof *gpu->mailbox);
    GFE_GPU_CALL(gpu, pin, (void **)&gpu->mail, sizeof *gpu->mail);
    for (unsigned i = 0; i < GFE_GPU_BUFFERS; i++) {
        GFE_GPU_CALL(gpu, alloc, (void **)&gpu->buffers[i].device, LARGEST_BUFFER);
        GFE_GPU_CALL(gpu, pin, (void **)&gpu->buffers[i].host, LARGEST_BUFFER);
    }
    if (gpu->fault.call)
        return;
    memset(gpu->mail, 0, sizeof *gpu->mail);
    gpu->frame.ledger = gpu->mailbox->ledger;
    gfe_gpu_zero(gpu, gpu->mailbox, sizeof *gpu->mailbox);
    /* The pool's memory exists in the order of the work, which uploads do not wait for. */
    for (unsigned mark = 0; mark < GFE_CARD_MARKS; mark++)
        GFE_GPU_CALL(gpu, mark, mark);
    gfe_gpu_wait(gpu, GFE_GPU_RESULT_MARK);
}

gfe_status gfe_gpu_open(gfe_context *ctx, gfe_gpu **opened, const gfe_plugin *plugin, int index) {
    gfe_gpu *gpu = NULL;
    *opened = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, gpu, 1));
    gpu->backend = (gfe_backend){.kernels = &gfe_gpu_kernels, .ctx = ctx, .needs_levels = true};
    gpu->counting = !plugin;
    gpu->plugin = plugin ? plugin : &gfe_counting_plugin;
    gpu->card.index = index;
    gpu->fault = gpu->plugin->describe(&gpu->info, index);
    if (plugin && !gpu->fault.call && 10 * gpu->info.major + gpu->info.minor < OLDEST_CARD)
        gpu->fault = (gfe_fault){"sm_75 or later is needed", "the card is older than Turing"};
    if (!gpu->fault.call)
        gpu->fault = gpu->plugin->open(&gpu->card);
    open_memory(gpu);
    gfe_gpu_set_limit(gpu, SIZE_MAX);
    gfe_gpu_set_blas_edge(gpu, 0);
    memset(gpu->counters, 0, sizeof gpu->counters);
    const gfe_status status = gfe_gpu_status(gpu);
    if (status == GFE_OK)
        *opened = gpu;
    else
        gfe_gpu_close(gpu);
    return status;
}

static void close_buffer(gfe_gpu *gpu, void *host, void *device) {
    /* In this order: unpinning waits for an upload that a failure may have left running. */
    if (host)
        gpu->plugin->unpin(&gpu->card, host);
    if (device)
        (void)gpu->plugin->release(&gpu->card, device);
}

void gfe_gpu_close(gfe_gpu *gpu) {
    if (!gpu)
        return;
    gpu->fault.call = "closed"; /* so that nothing more is launched */
    while (gpu->allocation_count)
        gfe_gpu_free(gpu, gpu->allocations[gpu->allocation_count - 1].words);
    for (unsigned i = 0; i < GFE_GPU_BUFFERS; i++)
        close_buffer(gpu, gpu->buffers[i].host, gpu->buffers[i].device);
    close_buffer(gpu, gpu->mail, gpu->mailbox);
    gpu->plugin->close(&gpu->card);
    gfe_free(gpu->allocations);
    gfe_free(gpu->slabs);
    gfe_free(gpu->residents);
    gfe_free(gpu);
}

gfe_backend *gfe_gpu_backend(gfe_gpu *gpu) {
    return &gpu->backend;
}

const gfe_card_info *gfe_gpu_info(const gfe_gpu *gpu) {
    return &gpu->info;
}

void gfe_gpu_set_limit(gfe_gpu *gpu, size_t bytes) {
    /* For the buffers, the pool's fragments, code that is loaded at its first launch, and a desktop
     * on the same card. None of them shrinks when the card is nearly full. */
    const size_t vacant = gpu->card.free_memory;
    const size_t reserve = gfe_max(vacant / 8, gfe_min(vacant / 2, LEAST_RESERVE));
    gpu->limit = gfe_min(bytes, vacant - reserve);
    gpu->buffer_words = gfe_min(gfe_max(gpu->limit / 8, SMALLEST_BUFFER), LARGEST_BUFFER) / 8;
    while (gpu->used > gpu->limit && gfe_gpu_evict(gpu))
        continue;
}

bool gfe_gpu_overflowed(gfe_gpu *gpu) {
    const bool overflowed = gpu->overflowed;
    gpu->overflowed = false;
    return overflowed;
}

void gfe_gpu_set_blas_edge(gfe_gpu *gpu, size_t edge) {
    gpu->blas_edge = edge ? edge : DEFAULT_BLAS_EDGE;
}

void gfe_gpu_collect(gfe_gpu *gpu, double sums[GFE_COUNTERS]) {
    for (size_t i = 0; i < GFE_COUNTERS; i++) {
        sums[i] += gpu->counters[i];
        gpu->counters[i] = 0;
    }
}
