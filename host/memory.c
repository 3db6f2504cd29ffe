#include "host/memory.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    ALIGNMENT = 64,
    /* From here on memory is mapped: it comes zeroed, in huge pages, grows without a copy, and
     * goes back to the system when it is freed. */
    MAPPED_FROM = 2 << 20,
    /* What the process holds beyond the count, in freed blocks and in the ends of huge pages, stays
     * below one part in this many of the limit for each. */
    SLACK_PARTS = 16
};

/* Lies in the ALIGNMENT bytes before the caller's memory. */
typedef struct header {
    gfe_context *ctx;
    size_t bytes; /* the caller's */
} header;

static header *header_of(void *memory) {
    return (header *)((char *)memory - ALIGNMENT);
}

static bool is_mapped(size_t bytes) {
#if defined(__SANITIZE_ADDRESS__) || defined(GFE_PLAIN_MALLOC)
    (void)bytes;
    return false; /* the sanitizer guards only what malloc gives */
#else
    return bytes >= MAPPED_FROM;
#endif
}

/* Whole huge pages, which the system then aligns: a fault for each small page costs far more. */
static size_t mapping_size(size_t bytes) {
    return gfe_round_up(bytes + ALIGNMENT, MAPPED_FROM);
}

size_t gfe_memory_left(const gfe_context *ctx) {
    ctx = GFE_ROOT(ctx);
    const size_t used = __atomic_load_n(&ctx->memory_used, __ATOMIC_RELAXED);
    return used < ctx->memory_limit ? ctx->memory_limit - used : 0;
}

size_t gfe_context_peak_memory(gfe_context *ctx) {
    return __atomic_exchange_n(&ctx->memory_peak, ctx->memory_used, __ATOMIC_RELAXED);
}

typedef struct size_text {
    char text[48];
} size_text;

static size_text spell_size(double bytes) {
    const double mib = 1 << 20;
    size_text size;
    if (bytes < mib)
        (void)snprintf(size.text, sizeof size.text, "%.0f bytes", bytes);
    else
        (void)snprintf(size.text, sizeof size.text, "%.1f MiB", bytes / mib);
    return size;
}

static void *refuse(gfe_context *ctx, double bytes, bool by_limit) {
    const size_text wanted = spell_size(bytes);
    const size_text used =
        spell_size((double)__atomic_load_n(&GFE_ROOT(ctx)->memory_used, __ATOMIC_RELAXED));
    const size_text limit = spell_size((double)GFE_ROOT(ctx)->memory_limit);
    if (by_limit)
        gfe_set_error(ctx, "out of memory: %s more are needed, with %s in use and a limit of %s",
                      wanted.text, used.text, limit.text);
    else
        gfe_set_error(ctx, "out of memory: the system refused %s, with %s in use", wanted.text,
                      used.text);
    return NULL;
}

static bool injected_failure(gfe_context *ctx) {
    ctx = GFE_ROOT(ctx);
    return __atomic_add_fetch(&ctx->allocations, 1, __ATOMIC_RELAXED) == ctx->fail_allocation;
}

/* The C library keeps freed blocks, which could take the process past the limit. */
static void trim_heap(gfe_context *ctx, size_t used) {
    const size_t freed = __atomic_load_n(&ctx->memory_freed, __ATOMIC_RELAXED);
    if (freed <= gfe_max(ctx->memory_limit / SLACK_PARTS, MAPPED_FROM) ||
        used + gfe_min(freed, __atomic_load_n(&ctx->memory_peak, __ATOMIC_RELAXED)) <=
            ctx->memory_limit)
        return;
    __atomic_store_n(&ctx->memory_freed, 0, __ATOMIC_RELAXED);
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

static void *adopt(gfe_context *ctx, void *base, size_t bytes, size_t old_bytes) {
    ctx = GFE_ROOT(ctx);
    const size_t used = __atomic_add_fetch(&ctx->memory_used, bytes - old_bytes, __ATOMIC_RELAXED);
    const bool is_huge =
        bytes / SLACK_PARTS >= MAPPED_FROM || used <= ctx->memory_limit / SLACK_PARTS;
    if (is_mapped(bytes)) /* only a hint */
        (void)madvise(base, mapping_size(bytes), is_huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    *(header *)base = (header){ctx, bytes};
    trim_heap(ctx, used);
    if (used > __atomic_load_n(&ctx->memory_peak, __ATOMIC_RELAXED))
        __atomic_store_n(&ctx->memory_peak, used, __ATOMIC_RELAXED);
    return (char *)base + ALIGNMENT;
}

void *gfe_alloc(gfe_context *ctx, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > gfe_memory_left(ctx))
        return refuse(ctx, (double)count * (double)size, true);
    if (injected_failure(ctx))
        return refuse(ctx, (double)bytes, false);
    void *base = NULL;
    if (is_mapped(bytes)) {
        base = mmap(NULL, mapping_size(bytes), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
                    -1, 0);
        if (base == MAP_FAILED)
            return refuse(ctx, (double)bytes, false);
    } else if (posix_memalign(&base, ALIGNMENT, bytes + ALIGNMENT) != 0) {
        return refuse(ctx, (double)bytes, false);
    }
    return adopt(ctx, base, bytes, 0);
}

void *gfe_alloc_zeroed(gfe_context *ctx, size_t count, size_t size) {
    void *memory = gfe_alloc(ctx, count, size);
    if (memory && !is_mapped(count * size))
        memset(memory, 0, count * size);
    return memory;
}

void gfe_free(void *memory) {
    if (!memory)
        return;
    header *head = header_of(memory);
    __atomic_sub_fetch(&head->ctx->memory_used, head->bytes, __ATOMIC_RELAXED);
    if (is_mapped(head->bytes)) {
        (void)munmap(head, mapping_size(head->bytes));
    } else {
        __atomic_add_fetch(&head->ctx->memory_freed, head->bytes, __ATOMIC_RELAXED);
        free(head);
    }
}

static void *enlarge(gfe_context *ctx, void *memory, size_t old_bytes, size_t bytes) {
    if (!is_mapped(old_bytes)) {
        void *larger = gfe_alloc(ctx, bytes, 1);
        if (larger && memory) {
            memcpy(larger, memory, old_bytes);
            gfe_free(memory);
        }
        return larger;
    }
    if (bytes - old_bytes > gfe_memory_left(ctx))
        return refuse(ctx, (double)(bytes - old_bytes), true);
    void *base = injected_failure(ctx) ? MAP_FAILED
                                       : mremap(header_of(memory), mapping_size(old_bytes),
                                                mapping_size(bytes), MREMAP_MAYMOVE);
    if (base == MAP_FAILED)
        return refuse(ctx, (double)bytes, false);
    return adopt(ctx, base, bytes, old_bytes);
}

void *gfe_grow(gfe_context *ctx, bool *failed, void *memory, size_t count, size_t size) {
    const size_t old_bytes = memory ? header_of(memory)->bytes : 0;
    size_t bytes = 0;
    void *larger = NULL;
    if (__builtin_mul_overflow(count, size, &bytes)) {
        refuse(ctx, (double)count * (double)size, true);
    } else if (memory && bytes <= old_bytes) {
        return memory;
    } else {
        const size_t spare = gfe_min(old_bytes / 2 + ALIGNMENT, gfe_memory_left(ctx) / 4);
        larger = enlarge(ctx, memory, old_bytes, gfe_max(bytes, old_bytes + spare));
    }
    *failed = !larger;
    return larger ? larger : memory;
}
