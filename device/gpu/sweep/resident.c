/* Blocks of coefficients stay on the card between programs. Those that one program brings share an
 * allocation, a slab, which arrives in a few transfers and is evicted as a whole. */
#include <stdlib.h>

#include "device/gpu/state.h"
#include "host/memory.h"

enum {
    /* The host does not say when a block dies, and every verification reads all slabs. */
    IDLE_LOADS = 64
};

typedef struct gfe_gpu_slab {
    gfe_gpu_range range;
    uint64_t born, used; /* numbers of loads */
} slab;

typedef struct gfe_gpu_resident {
    uint64_t id;
    uint64_t born;
    uint64_t *words;
    const gfe_block *block; /* only while it is being brought */
} resident;

static int by_id(const void *left, const void *right) {
    const uint64_t x = ((const resident *)left)->id;
    const uint64_t y = ((const resident *)right)->id;
    return (x > y) - (x < y);
}

static const resident *find(const gfe_gpu *gpu, uint64_t id) {
    if (gpu->resident_count == 0)
        return NULL;
    return bsearch(&(resident){.id = id}, gpu->residents, gpu->resident_count, sizeof(resident),
                   by_id);
}

gfe_gpu_matrix gfe_gpu_block(const gfe_gpu *gpu, const gfe_block *block) {
    return (gfe_gpu_matrix){.words = find(gpu, block->id)->words,
                            .stride = gfe_gpu_row_words(gpu, block->tails.cols),
                            .rows = (uint32_t)block->tails.rows,
                            .cols = (uint32_t)block->tails.cols};
}

static bool may_go(const gfe_gpu *gpu, const slab *candidate) {
    return gpu->loaded == 0 || candidate->used < gpu->held_from;
}

size_t gfe_gpu_evictable(const gfe_gpu *gpu) {
    size_t words = 0;
    for (size_t i = 0; i < gpu->slab_count; i++)
        words += may_go(gpu, &gpu->slabs[i]) ? gpu->slabs[i].range.count : 0;
    return 8 * words;
}

static bool evict_unused_since(gfe_gpu *gpu, uint64_t load) {
    slab *oldest = NULL;
    for (size_t i = 0; i < gpu->slab_count; i++)
        if (!oldest || gpu->slabs[i].used < oldest->used)
            oldest = &gpu->slabs[i];
    if (!oldest || oldest->used >= load || !may_go(gpu, oldest))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < gpu->resident_count; i++)
        if (gpu->residents[i].born != oldest->born)
            gpu->residents[kept++] = gpu->residents[i];
    gpu->resident_count = kept;
    gfe_gpu_free(gpu, oldest->range.words);
    *oldest = gpu->slabs[--gpu->slab_count];
    return true;
}

bool gfe_gpu_evict(gfe_gpu *gpu) {
    return evict_unused_since(gpu, UINT64_MAX);
}

static void touch(gfe_gpu *gpu, const resident *present) {
    for (size_t i = 0; i < gpu->slab_count; i++)
        if (gpu->slabs[i].born == present->born)
            gpu->slabs[i].used = gpu->loads;
}

/* Marks the blocks that are present as used, and lists the others, each once. */
static size_t list_missing(gfe_gpu *gpu, resident *missing, const gfe_program *program) {
    size_t count = 0;
    for (size_t i = 0; i < program->step_count; i++) {
        const gfe_block *block = program->steps[i].block;
        if (count == 0 || missing[count - 1].id != block->id)
            missing[count++] = (resident){block->id, gpu->loads, NULL, block};
    }
    qsort(missing, count, sizeof *missing, by_id);
    size_t kept = 0;
    uint64_t previous = 0;
    for (size_t i = 0; i < count; previous = missing[i++].id) {
        if (missing[i].id == previous)
            continue;
        const resident *present = find(gpu, missing[i].id);
        if (present)
            touch(gpu, present);
        else
            missing[kept++] = missing[i];
    }
    return kept;
}

static gfe_status bring(gfe_gpu *gpu, resident *missing, size_t count) {
    gfe_context *ctx = gpu->backend.ctx;
    slab fresh = {.born = gpu->loads, .used = gpu->loads};
    for (size_t i = 0; i < count; i++) {
        const gfe_view tails = missing[i].block->tails;
        fresh.range.count += tails.rows * gfe_gpu_row_words(gpu, tails.cols);
    }
    GFE_CHECK(GFE_RESERVE(ctx, gpu->slabs, gpu->slab_count + 1));
    GFE_CHECK(GFE_RESERVE(ctx, gpu->residents, gpu->resident_count + count));
    GFE_CHECK(gfe_gpu_alloc(gpu, &fresh.range.words, fresh.range.count));
    gpu->slabs[gpu->slab_count++] = fresh;

    gfe_gpu_batch batch = {fresh.range.words, 0};
    for (size_t i = 0; i < count; i++) {
        const gfe_view tails = missing[i].block->tails;
        const size_t bytes = gfe_ceil_div(tails.cols * gpu->frame.field.bits, 8);
        missing[i].words = gfe_gpu_append(gpu, &batch, tails.data, bytes);
        for (size_t row = 1; row < tails.rows; row++)
            gfe_gpu_append(gpu, &batch, gfe_view_row(tails, row), bytes);
        gpu->residents[gpu->resident_count++] = missing[i];
    }
    gfe_gpu_flush(gpu, &batch);
    qsort(gpu->residents, gpu->resident_count, sizeof(resident), by_id);
    return gfe_gpu_status(gpu);
}

gfe_status gfe_gpu_hold_blocks(gfe_gpu *gpu, const gfe_program *program) {
    resident *missing = NULL;
    GFE_CHECK(GFE_NEW(gpu->backend.ctx, missing, program->step_count));
    const size_t count = list_missing(gpu, missing, program);
    while (gpu->loads > IDLE_LOADS && evict_unused_since(gpu, gpu->loads - IDLE_LOADS))
        continue;
    const gfe_status status = count ? bring(gpu, missing, count) : GFE_OK;
    gfe_free(missing);
    return status;
}
