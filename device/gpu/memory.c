/* Device memory, and the ledger that stands in for ECC.
 *
 * The checksum of memory is the sum of gfe_gpu_checksum over the words in use. Each write adds the
 * change that it means to make to the ledger: a kernel from its registers, the host from what it
 * sent. Memory that is freed is read once more and subtracted. So the ledger equals the checksum
 * unless some word has changed by itself, whenever that was and even if it has been overwritten
 * since (offline memory checking: Blum, Evans, Gemmell, Kannan and Naor). */
#include "host/memory.h"
#include "device/gpu/state.h"

size_t gfe_gpu_room(const gfe_gpu *gpu) {
    const size_t needed = gpu->used - gfe_gpu_evictable(gpu);
    return gpu->limit > needed ? gpu->limit - needed : 0;
}

void gfe_gpu_note_overflow(gfe_gpu *gpu, double bytes) {
    const double mib = 1 << 20;
    gpu->overflowed = true;
    gfe_set_error(gpu->backend.ctx,
                  "out of memory on cuda:%d: %.3f MiB more are needed, with %.3f MiB in use and "
                  "a limit of %.3f MiB",
                  gpu->card.index, bytes / mib, (double)gpu->used / mib, (double)gpu->limit / mib);
}

void *gfe_gpu_borrow(gfe_gpu *gpu, size_t bytes) {
    while (gpu->used + bytes > gpu->limit && gfe_gpu_evict(gpu))
        continue;
    void *memory = NULL;
    GFE_GPU_CALL(gpu, alloc, &memory, bytes);
    if (gpu->fault.call)
        return NULL;
    gpu->used += bytes;
    return memory;
}

void gfe_gpu_give_back(gfe_gpu *gpu, void *memory, size_t bytes) {
    const gfe_fault fault = gpu->plugin->release(&gpu->card, memory);
    if (!gpu->fault.call)
        gpu->fault = fault;
    gpu->used -= bytes;
}

gfe_status gfe_gpu_alloc(gfe_gpu *gpu, uint64_t **words, size_t count) {
    *words = NULL;
    count = gfe_max(count, 1);
    if (count > gfe_gpu_room(gpu) / 8)
        return gfe_gpu_overflow(gpu, 8 * (double)count);
    GFE_CHECK(GFE_RESERVE(gpu->backend.ctx, gpu->allocations, gpu->allocation_count + 1));
    *words = gfe_gpu_borrow(gpu, 8 * count);
    if (!*words)
        return gfe_gpu_status(gpu);
    gpu->allocations[gpu->allocation_count++] = (gfe_gpu_range){*words, count};
    gfe_gpu_zero(gpu, *words, 8 * count);
    return GFE_OK;
}

gfe_status gfe_gpu_new_matrix(gfe_gpu *gpu, gfe_gpu_matrix *matrix, size_t rows, size_t cols) {
    enum {
        SECTOR = 4 /* words that the memory system moves together */
    };
    *matrix = (gfe_gpu_matrix){0};
    /* Kernels count rows and columns in 32 bits, and round up. */
    if (gfe_max(rows, cols) > GFE_MAX_DIMENSION)
        return gfe_gpu_overflow(gpu, (double)rows * (double)cols * gpu->frame.field.bits / 8);
    size_t stride = gfe_gpu_row_words(gpu, cols);
    if (stride > 4 * (size_t)SECTOR)
        stride = gfe_round_up(stride, SECTOR);
    uint64_t *words = NULL;
    GFE_CHECK(gfe_gpu_alloc(gpu, &words, rows * stride));
    *matrix = (gfe_gpu_matrix){words, stride, NULL, 0, (uint32_t)rows, (uint32_t)cols};
    return GFE_OK;
}

static void subtract_checksums(gfe_gpu *gpu, gfe_gpu_audit *audit, const gfe_gpu_range *ranges,
                               size_t count) {
    for (size_t first = 0; first < count; first += GFE_GPU_RANGES) {
        size_t longest = 0;
        audit->count = (uint32_t)gfe_min(GFE_GPU_RANGES, count - first);
        for (size_t i = 0; i < audit->count; i++) {
            audit->ranges[i] = ranges[first + i];
            longest = gfe_max(longest, ranges[first + i].count);
            gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC, 8 * ranges[first + i].count);
        }
        gfe_gpu_launch(gpu, GFE_GPU_AUDIT, gfe_ceil_div(longest, 4), audit);
        gfe_gpu_count(gpu, GFE_COUNT_ROUND_TRIPS, audit->count);
    }
}

void gfe_gpu_retire(gfe_gpu *gpu, gfe_gpu_range range) {
    subtract_checksums(gpu, &(gfe_gpu_audit){.sum = gpu->frame.ledger}, &range, 1);
}

void gfe_gpu_free(gfe_gpu *gpu, uint64_t *words) {
    for (size_t i = gpu->allocation_count; words && i-- > 0;) {
        const gfe_gpu_range range = gpu->allocations[i];
        if (range.words != words)
            continue;
        gfe_gpu_retire(gpu, range);
        gfe_gpu_give_back(gpu, words, 8 * range.count);
        gpu->allocations[i] = gpu->allocations[--gpu->allocation_count];
        return;
    }
}

void gfe_gpu_audit_memory(gfe_gpu *gpu) {
    gfe_gpu_audit audit = {.sum = gpu->mailbox->audit};
    const gfe_gpu_range buffer = {gpu->buffers[gpu->buffer].device, gpu->buffer_used};
    gfe_gpu_zero(gpu, audit.sum, sizeof gpu->mailbox->audit);
    subtract_checksums(gpu, &audit, &buffer, 1);
    subtract_checksums(gpu, &audit, gpu->allocations, gpu->allocation_count);
    gfe_gpu_read_mail(gpu, 0, offsetof(gfe_gpu_mailbox, found));
}

gfe_status gfe_gpu_settle(gfe_gpu *gpu) {
    GFE_CHECK(gfe_gpu_status(gpu));
    uint64_t balance = gpu->sent;
    for (size_t i = 0; i < GFE_GPU_STRIPES; i++)
        balance += gpu->mail->ledger[i] + gpu->mail->audit[i];
    if (balance)
        gfe_gpu_distrust(gpu, "the checksum of the card's memory is wrong");
    if (gpu->mail->alarm)
        gfe_gpu_distrust(gpu, "it failed its algebraic check");
    return gfe_gpu_status(gpu);
}

gfe_status gfe_gpu_verify(gfe_gpu *gpu) {
    gfe_gpu_audit_memory(gpu);
    return gfe_gpu_settle(gpu);
}
