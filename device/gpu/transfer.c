/* Copies between host and card, through a ring of pinned buffers. While the host fills or empties
 * one, the bus and the card work on the others. */
#include <string.h>

#include "device/gpu/state.h"

enum {
    PARALLEL_WORDS = 1 << 16
};

/* Every launch that uses the present buffer has been made. */
static void next_buffer(gfe_gpu *gpu) {
    gfe_gpu_retire(gpu, (gfe_gpu_range){gpu->buffers[gpu->buffer].device, gpu->buffer_used});
    GFE_GPU_CALL(gpu, mark, gpu->buffer);
    gpu->buffer = (gpu->buffer + 1) % GFE_GPU_BUFFERS;
    gpu->buffer_used = 0;
    gfe_gpu_wait(gpu, gpu->buffer);
}

/* False if the card has failed, for then a copy may still be using the buffer. */
static bool make_room(gfe_gpu *gpu, size_t words) {
    if (gpu->buffer_used + words > gpu->buffer_words)
        next_buffer(gpu);
    return !gpu->fault.call;
}

static gfe_gpu_buffer unused_part(const gfe_gpu *gpu) {
    const gfe_gpu_buffer *buffer = &gpu->buffers[gpu->buffer];
    return (gfe_gpu_buffer){buffer->host + gpu->buffer_used, buffer->device + gpu->buffer_used};
}

static uint64_t checksum(const gfe_gpu *gpu, gfe_gpu_buffer part, size_t words) {
    uint64_t sum = 0;
#pragma omp parallel for reduction(+ : sum) num_threads(gpu->backend.ctx->threads)                 \
    if (words >= PARALLEL_WORDS)
    for (size_t i = 0; i < words; i++)
        sum += gfe_gpu_checksum(part.device + i, part.host[i]);
    return sum;
}

/* Sends the first words of the unused part. */
static uint64_t *send(gfe_gpu *gpu, size_t words) {
    const gfe_gpu_buffer part = unused_part(gpu);
    gpu->sent += checksum(gpu, part, words);
    gpu->buffer_used += words;
    GFE_GPU_CALL(gpu, send, part.device, part.host, 8 * words);
    gfe_gpu_count(gpu, GFE_COUNT_BYTES_UP, 8 * words);
    return part.device;
}

const uint32_t *gfe_gpu_send_list(gfe_gpu *gpu, const uint32_t *list, size_t count) {
    const size_t words = gfe_ceil_div(count, 2);
    if (!make_room(gpu, words))
        return NULL;
    unused_part(gpu).host[words - 1] = 0;
    memcpy(unused_part(gpu).host, list, count * sizeof *list);
    return (const uint32_t *)send(gpu, words);
}

void gfe_gpu_flush(gfe_gpu *gpu, gfe_gpu_batch *batch) {
    const size_t words = batch->pending / 8;
    if (words && !gpu->fault.call) {
        const uint32_t cols = (uint32_t)(words * 64 / gpu->frame.field.bits);
        const gfe_gpu_matrix dst = {.words = batch->dst, .rows = 1, .cols = cols};
        const gfe_gpu_matrix src = {.words = send(gpu, words), .rows = 1, .cols = cols};
        gfe_gpu_fill_matrix(gpu, (gfe_gpu_fill){.source = GFE_GPU_COPY, .dst = dst, .src = src});
    }
    *batch = (gfe_gpu_batch){batch->dst + words, 0};
}

void *gfe_gpu_append(gfe_gpu *gpu, gfe_gpu_batch *batch, const void *piece, size_t bytes) {
    void *place = batch->dst + batch->pending / 8;
    for (size_t done = 0; done < bytes;) {
        if (gpu->buffer_used + batch->pending / 8 >= gpu->buffer_words)
            gfe_gpu_flush(gpu, batch);
        if (!make_room(gpu, 1))
            break;
        const size_t room = 8 * (gpu->buffer_words - gpu->buffer_used) - batch->pending;
        const size_t size = gfe_min(room, bytes - done);
        uint64_t *end = unused_part(gpu).host + batch->pending / 8;
        end[(size - 1) / 8] = 0;
        memcpy(end, (const char *)piece + done, size);
        batch->pending += gfe_round_up(size, 8);
        done += size;
    }
    return place;
}

/* A rectangle of a matrix that fits in a buffer, where its rows are packed into whole words. */
typedef struct piece {
    gfe_gpu_matrix matrix, packed;
    char *host;
    size_t host_stride, row_bits;
    gfe_gpu_buffer part;
    unsigned buffer;
} piece;

/* Cuts piece number `index`, or returns false if there is none or the card has failed. */
static bool cut_piece(gfe_gpu *gpu, piece *cut, gfe_gpu_matrix matrix, gfe_view host,
                      size_t index) {
    const size_t bits = gpu->frame.field.bits;
    const size_t width = gfe_min(matrix.cols, gpu->buffer_words * 64 / bits);
    if (width == 0)
        return false;
    const size_t height = gpu->buffer_words / gfe_gpu_row_words(gpu, width);
    const size_t across = gfe_ceil_div(matrix.cols, width);
    const size_t row = index / across * height;
    const size_t col = index % across * width;
    if (row >= matrix.rows)
        return false;
    matrix = gfe_gpu_cols(gfe_gpu_rows(matrix, row, height), col, width);
    if (!make_room(gpu, gfe_gpu_words(gpu, matrix)))
        return false;
    *cut = (piece){.matrix = matrix,
                   .packed = {unused_part(gpu).device, gfe_gpu_row_words(gpu, matrix.cols), NULL, 0,
                              matrix.rows, matrix.cols},
                   .host = (char *)gfe_view_row(host, row) + col * bits / 8,
                   .host_stride = host.stride,
                   .row_bits = matrix.cols * bits,
                   .part = unused_part(gpu),
                   .buffer = gpu->buffer};
    return true;
}

void gfe_gpu_upload(gfe_gpu *gpu, gfe_gpu_matrix dst, gfe_view host) {
    piece cut;
    for (size_t index = 0; cut_piece(gpu, &cut, dst, host, index); index++) {
        const size_t words = gfe_gpu_words(gpu, cut.matrix);
#pragma omp parallel for num_threads(gpu->backend.ctx->threads) if (words >= PARALLEL_WORDS)
        for (size_t i = 0; i < cut.packed.rows; i++) {
            uint64_t *row = cut.part.host + i * cut.packed.stride;
            row[cut.packed.stride - 1] = 0;
            memcpy(row, cut.host + i * cut.host_stride, gfe_ceil_div(cut.row_bits, 8));
        }
        send(gpu, words);
        gfe_gpu_fill_matrix(
            gpu, (gfe_gpu_fill){.source = GFE_GPU_COPY, .dst = cut.matrix, .src = cut.packed});
    }
}

/* The piece leaves the ledger by the checksum of what the host received, which checks the bus. */
static void receive(gfe_gpu *gpu, const piece *cut) {
    if (gpu->fault.call)
        return;
    const size_t words = gfe_gpu_words(gpu, cut->matrix);
    const size_t bytes = cut->row_bits / 8;
    const unsigned spare_bits = (1U << (cut->row_bits % 8)) - 1;
    gpu->sent -= checksum(gpu, cut->part, words);
#pragma omp parallel for num_threads(gpu->backend.ctx->threads) if (words >= PARALLEL_WORDS)
    for (size_t i = 0; i < cut->packed.rows; i++) {
        const uint8_t *from = (const uint8_t *)(cut->part.host + i * cut->packed.stride);
        uint8_t *to = (uint8_t *)cut->host + i * cut->host_stride;
        memcpy(to, from, bytes);
        if (spare_bits)
            to[bytes] = (uint8_t)((to[bytes] & ~spare_bits) | (from[bytes] & spare_bits));
    }
}

static void request(gfe_gpu *gpu, const piece *cut) {
    const size_t bytes = 8 * gfe_gpu_words(gpu, cut->matrix);
    gpu->buffer_used += bytes / 8;
    gfe_gpu_zero(gpu, cut->part.device, bytes);
    /* The projections work modulo p, and cannot see an entry that is wrong by a multiple of p. */
    gfe_gpu_fill_matrix(gpu, (gfe_gpu_fill){.source = GFE_GPU_COPY,
                                            .dst = cut->packed,
                                            .src = cut->matrix,
                                            .alarm = &gpu->mailbox->alarm});
    GFE_GPU_CALL(gpu, fetch, cut->part.host, cut->part.device, bytes);
    gfe_gpu_zero(gpu, cut->part.device, bytes);
    GFE_GPU_CALL(gpu, mark, cut->buffer);
    gfe_gpu_count(gpu, GFE_COUNT_BYTES_DOWN, bytes);
}

gfe_status gfe_gpu_download(gfe_gpu *gpu, gfe_view host, gfe_gpu_matrix src) {
    piece cuts[2];
    size_t count = 0;
    for (; cut_piece(gpu, &cuts[count % 2], src, host, count); count++) {
        request(gpu, &cuts[count % 2]);
        if (count == 0)
            continue;
        gfe_gpu_wait(gpu, cuts[(count - 1) % 2].buffer);
        receive(gpu, &cuts[(count - 1) % 2]);
    }
    gfe_gpu_audit_memory(gpu);
    if (count)
        receive(gpu, &cuts[(count - 1) % 2]);
    return gfe_gpu_settle(gpu);
}
