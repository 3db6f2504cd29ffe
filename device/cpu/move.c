/* The kernels that move and fill. Memory bounds them, so one version serves every tier. */
#include "device/cpu/state.h"

#include <string.h>

/* Columns that are consecutive in both views of a gather. */
typedef struct column_run {
    uint32_t from, count;
} column_run;

typedef struct move_job move_job;
/* Does rows `first` to `end - 1` of dst. */
typedef void move_function(const move_job *job, size_t first, size_t end);

struct move_job {
    move_function *move;
    gfe_field field;
    gfe_view dst, src;
    uint64_t seed;
    const uint32_t *cols;
    const column_run *runs;
    size_t height; /* of a thread's band of rows */
};

static void move_band(const void *argument, size_t task, size_t thread) {
    const move_job *job = argument;
    (void)thread;
    job->move(job, task * job->height, gfe_min((task + 1) * job->height, job->dst.rows));
}

static gfe_status run(gfe_backend *be, move_job *job) {
    const gfe_view dst = job->dst;
    if (!dst.rows || !dst.cols)
        return GFE_OK;
    const double bytes = (double)dst.rows * (double)gfe_row_bytes(&job->field, dst.cols);
    const size_t threads = gfe_threads_for(be->ctx, bytes / 4);
    if (threads == 1) {
        job->move(job, 0, dst.rows);
        return GFE_OK;
    }
    job->height = gfe_round_up(gfe_ceil_div(dst.rows, threads), 64);
    gfe_run_tasks(be->ctx, move_band, job, gfe_ceil_div(dst.rows, job->height), threads);
    return GFE_OK;
}

/* `count` is 1 to 64. */
static uint64_t low_bits(size_t count) {
    return UINT64_MAX >> (64 - count);
}

/* Changes only the low `count` bits of the word. */
static void merge_bits(uint64_t *word, uint64_t bits, size_t count) {
    *word ^= (*word ^ bits) & low_bits(count);
}

/* A row is some whole bytes; over GF(2) whole words, and then part of one. */
static size_t whole_bytes(const gfe_field *field, size_t cols) {
    return field->bits == 1 ? cols / 64 * 8 : gfe_row_bytes(field, cols);
}

static size_t loose_bits(const gfe_field *field, size_t cols) {
    return field->bits == 1 ? cols % 64 : 0;
}

static void copy_rows(const move_job *job, size_t first, size_t end) {
    const size_t bytes = whole_bytes(&job->field, job->dst.cols);
    const size_t loose = loose_bits(&job->field, job->dst.cols);
    for (size_t i = first; i < end; i++) {
        char *dst = gfe_view_row(job->dst, i);
        const char *src = gfe_view_row(job->src, i);
        memcpy(dst, src, bytes);
        if (loose)
            merge_bits((uint64_t *)(dst + bytes), *(const uint64_t *)(src + bytes), loose);
    }
}

gfe_status gfe_cpu_copy(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    return run(be, &(move_job){.move = copy_rows, .field = *field, .dst = dst, .src = src});
}

static void clear_rows(const move_job *job, size_t first, size_t end) {
    const size_t bytes = whole_bytes(&job->field, job->dst.cols);
    const size_t loose = loose_bits(&job->field, job->dst.cols);
    if (bytes == job->dst.stride) {
        memset(gfe_view_row(job->dst, first), 0, (end - first) * bytes);
        return;
    }
    for (size_t i = first; i < end; i++) {
        char *dst = gfe_view_row(job->dst, i);
        memset(dst, 0, bytes);
        if (loose)
            merge_bits((uint64_t *)(dst + bytes), 0, loose);
    }
}

gfe_status gfe_cpu_clear(gfe_backend *be, const gfe_field *field, gfe_view dst) {
    return run(be, &(move_job){.move = clear_rows, .field = *field, .dst = dst});
}

static void random_rows(const move_job *job, size_t first, size_t end) {
    const gfe_field field = job->field;
    const uint64_t seed = job->seed;
    const size_t cols = job->dst.cols;
    const size_t words = gfe_ceil_div(cols, 64);
    for (size_t i = first; i < end; i++) {
        void *row = gfe_view_row(job->dst, i);
        if (field.bits == 1)
            for (size_t w = 0; w < words; w++)
                merge_bits((uint64_t *)row + w, gfe_random_word(seed, i * words + w),
                           gfe_min(64, cols - 64 * w));
        else
            for (size_t j = 0; j < cols; j++)
                gfe_store(&field, row, j,
                          gfe_random_element(&field, gfe_random_word(seed, i * cols + j)));
    }
}

gfe_status gfe_cpu_set_random(gfe_backend *be, const gfe_field *field, gfe_view dst,
                              uint64_t seed) {
    return run(be, &(move_job){.move = random_rows, .field = *field, .dst = dst, .seed = seed});
}

size_t gfe_cpu_leading(const gfe_field *field, const void *row, size_t cols) {
    const size_t bytes = gfe_row_bytes(field, cols);
    size_t at = 0;
    for (uint64_t word = 0; at + 8 <= bytes; at += 8) {
        memcpy(&word, (const char *)row + at, 8);
        if (word)
            return gfe_min((8 * at + (size_t)__builtin_ctzll(word)) / field->bits, cols);
    }
    for (; at < bytes; at++)
        if (((const char *)row)[at])
            return 8 * at / field->bits;
    return cols;
}

gfe_status gfe_cpu_is_zero(gfe_backend *be, const gfe_field *field, bool *zero, gfe_view src) {
    (void)be;
    *zero = true;
    for (size_t i = 0; *zero && src.cols && i < src.rows; i++)
        *zero = gfe_cpu_leading(field, gfe_view_row(src, i), src.cols) == src.cols;
    return GFE_OK;
}

/* Transposes a square of elements of `bits` bits, one word a row, by exchanging ever smaller
 * off-diagonal blocks. */
static inline void transpose_words(uint64_t *words, size_t bits) {
    const size_t side = 64 / bits;
    uint64_t mask = UINT32_MAX;
#pragma GCC unroll 6
    for (size_t step = side / 2; step; step /= 2, mask ^= mask << step * bits) {
        for (size_t block = 0; block < side; block += 2 * step) {
            for (size_t i = block; i < block + step; i++) {
                const uint64_t change = (words[i] >> step * bits ^ words[i + step]) & mask;
                words[i] ^= change << step * bits;
                words[i + step] ^= change;
            }
        }
    }
}

/* The square of dst at (row, col), cut to `rows` by `cols`; only over GF(2) may it be partial. */
static inline void transpose_square(gfe_view dst, gfe_view src, size_t row, size_t col, size_t rows,
                                    size_t cols, size_t bits) {
    uint64_t words[64];
    for (size_t j = 0; j < 64 / bits; j++) {
        words[j] = 0;
        if (j < cols)
            memcpy(&words[j], (char *)gfe_view_row(src, col + j) + row * bits / 8, 8);
    }
    transpose_words(words, bits);
    for (size_t i = 0; i < rows; i++) {
        char *out = (char *)gfe_view_row(dst, row + i) + col * bits / 8;
        if (bits == 1)
            merge_bits((uint64_t *)out, words[i], cols);
        else
            memcpy(out, &words[i], 8);
    }
}

/* Goes through blocks that use whole cache lines of both views. */
static inline __attribute__((always_inline)) void transpose_sized(const move_job *job, size_t first,
                                                                  size_t end, size_t bits) {
    const gfe_field field = {.bits = (unsigned)bits};
    const gfe_view dst = job->dst;
    const gfe_view src = job->src;
    const size_t side = 64 / bits;
    const size_t block = gfe_max(8 * side, 32);
    for (size_t left = 0; left < dst.cols; left += block) {
        for (size_t row = first; row < end; row += side) {
            for (size_t col = left; col < gfe_min(left + block, dst.cols); col += side) {
                const size_t rows = gfe_min(side, end - row);
                const size_t cols = gfe_min(side, dst.cols - col);
                if (bits == 1)
                    transpose_square(dst, src, row, col, rows, cols, bits);
                else if (rows == side && cols == side)
                    transpose_square(dst, src, row, col, side, side, bits);
                else
                    for (size_t k = 0; k < rows * cols; k++)
                        gfe_set(&field, dst, row + k / cols, col + k % cols,
                                gfe_get(&field, src, col + k % cols, row + k / cols));
            }
        }
    }
}

static void transpose_rows(const move_job *job, size_t first, size_t end) {
    switch (job->field.bits) {
    case 1:
        transpose_sized(job, first, end, 1);
        break;
    case 8:
        transpose_sized(job, first, end, 8);
        break;
    case 16:
        transpose_sized(job, first, end, 16);
        break;
    case 32:
        transpose_sized(job, first, end, 32);
        break;
    default:
        transpose_sized(job, first, end, 64);
    }
}

gfe_status gfe_cpu_transpose(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    return run(be, &(move_job){.move = transpose_rows, .field = *field, .dst = dst, .src = src});
}

static void copy_bits(uint64_t *dst, size_t to, const uint64_t *src, size_t from, size_t count) {
    for (size_t take = 0; count; to += take, from += take, count -= take) {
        take = gfe_min(count, 64 - to % 64);
        uint64_t bits = src[from / 64] >> from % 64;
        if (from % 64 + take > 64)
            bits |= src[from / 64 + 1] << (64 - from % 64);
        dst[to / 64] ^= (dst[to / 64] ^ bits << to % 64) & low_bits(take) << to % 64;
    }
}

static void gather_runs(const move_job *job, size_t first, size_t end) {
    const size_t size = job->field.bits / 8;
    for (size_t i = first; i < end; i++) {
        void *dst = gfe_view_row(job->dst, i);
        const void *src = gfe_view_row(job->src, i);
        const column_run *next = job->runs;
        for (size_t to = 0; to < job->dst.cols; to += next++->count) {
            if (size)
                memcpy((char *)dst + to * size, (const char *)src + next->from * size,
                       next->count * size);
            else
                copy_bits(dst, to, src, next->from, next->count);
        }
    }
}

static void gather_singly(const move_job *job, size_t first, size_t end) {
    const gfe_field field = job->field;
    const uint32_t *cols = job->cols;
    const size_t count = job->dst.cols;
    for (size_t i = first; i < end; i++) {
        void *dst = gfe_view_row(job->dst, i);
        const void *src = gfe_view_row(job->src, i);
        for (size_t j = 0; j < count; j++)
            gfe_store(&field, dst, j, gfe_load(&field, src, cols[j]));
    }
}

gfe_status gfe_cpu_gather_cols(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src,
                               const uint32_t *cols) {
    enum {
        SHORT_RUN = 8
    };
    gfe_cpu *cpu = (gfe_cpu *)be;
    move_job job = {.move = gather_singly, .field = *field, .dst = dst, .src = src, .cols = cols};
    size_t count = 1;
    for (size_t j = 1; j < dst.cols; j++)
        count += cols[j] != cols[j - 1] + 1;
    if (count * SHORT_RUN <= dst.cols) {
        GFE_CHECK(gfe_cpu_reserve(cpu, count * sizeof(column_run)));
        column_run *last = (column_run *)cpu->workspace;
        job.move = gather_runs;
        job.runs = last;
        *last = (column_run){cols[0], 0};
        for (size_t j = 0; j < dst.cols; j++, last->count++)
            if (cols[j] != last->from + last->count)
                *++last = (column_run){cols[j], 0};
    }
    return run(be, &job);
}

gfe_status gfe_cpu_swap_rows(gfe_backend *be, const gfe_field *field, gfe_view dst,
                             const uint32_t *with, size_t count) {
    (void)be;
    const size_t bytes = whole_bytes(field, dst.cols);
    const size_t loose = loose_bits(field, dst.cols);
    for (size_t i = 0; dst.cols && i < count; i++) {
        if (with[i] == i)
            continue;
        char *restrict x = gfe_view_row(dst, i);
        char *restrict y = gfe_view_row(dst, with[i]);
        for (size_t at = 0; at < bytes; at++) {
            const char byte = x[at];
            x[at] = y[at];
            y[at] = byte;
        }
        if (loose) {
            const uint64_t word = *(uint64_t *)(x + bytes);
            merge_bits((uint64_t *)(x + bytes), *(uint64_t *)(y + bytes), loose);
            merge_bits((uint64_t *)(y + bytes), word, loose);
        }
    }
    return GFE_OK;
}
