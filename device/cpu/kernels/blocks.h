/* Products and steps, cut into tiles. Both pack the rows once, to stay in the L2 cache, and then
 * run through the coefficients a few target rows at a time. */
#ifndef GFE_DEVICE_CPU_KERNELS_BLOCKS_H
#define GFE_DEVICE_CPU_KERNELS_BLOCKS_H

#include "device/cpu/kernels/tile.h"

/* A share of the L2 cache of the processors that have the tier. */
#define PACKED_BYTES ((size_t)(GFE_VECTOR_BYTES == 64 ? 512 : 192) << 10)
/* The most target rows that a step takes at a time. */
#define CHUNK (2 * LANES32)
/* No method's depth is greater. */
#define MAX_DEPTH (4 * TERMS)

INLINE bool stopped(const int *stop) {
    return __atomic_load_n(stop, __ATOMIC_RELAXED) != 0;
}

INLINE size_t terms_of(const gfe_method *method, size_t depth) {
    return (((depth - 1) >> method->fuse_log) + 1) * method->limbs;
}

INLINE size_t vectors_of(const gfe_method *method, size_t lanes) {
    return (((lanes - 1) >> method->unit_log) + 1) * method->vectors;
}

/* Odd in vectors, so that neighbours fall on different sets of the cache. */
INLINE size_t pitch_of(const gfe_method *method, size_t depth) {
    return (terms_of(method, depth) * method->planes | 1) * VECTOR;
}

/* The workspace holds the sums, then the coefficients, then the lanes. */
typedef struct workspace_plan {
    size_t coefficients, lanes, end;
} workspace_plan;

static workspace_plan plan_workspace(const gfe_method *method, size_t depth, size_t lanes) {
    const size_t vectors = vectors_of(method, lanes);
    const size_t pitch = pitch_of(method, gfe_min(depth, method->depth));
    workspace_plan plan;
    plan.coefficients = CHUNK * vectors * method->planes * VECTOR;
    plan.lanes = plan.coefficients + gfe_max(TILE_ROWS * ALONG_PITCH, CHUNK / LANES64 * pitch);
    plan.end = plan.lanes + vectors * pitch;
    return plan;
}

/* A tile, and the two packings that feed it. */
typedef struct pipeline {
    gfe_tile tile;
    gfe_pack lanes, coefficients;
} pipeline;

static void open_pipeline(pipeline *pipe, const gfe_method *method, char *workspace,
                          gfe_view target, size_t depth) {
    const workspace_plan plan = plan_workspace(method, depth, target.cols);
    const size_t vectors = vectors_of(method, target.cols);
    const size_t misalignment = (uintptr_t)target.data % CACHE_LINE;
    pipe->lanes =
        (gfe_pack){.width = target.cols, .data = workspace + plan.lanes, .row_pitch = VECTOR};
    pipe->coefficients = (gfe_pack){.data = workspace + plan.coefficients};
    pipe->tile = (gfe_tile){
        .lanes = pipe->lanes.data,
        .coefficients = pipe->coefficients.data,
        .vectors = vectors,
        .sums = workspace,
        .target = target,
        .fetch_step =
            gfe_ceil_div(gfe_row_bytes(&method->field, target.cols) + misalignment, vectors),
    };
}

INLINE void pack_lanes(pipeline *pipe, const gfe_method *method, const char *const *rows,
                       size_t depth) {
    pipe->tile.depth = depth;
    pipe->tile.terms = terms_of(method, depth);
    pipe->tile.pitch = pipe->lanes.vector_pitch = pitch_of(method, depth);
    pipe->lanes.rows = rows;
    pipe->lanes.count = depth;
    pipe->lanes.limb_pitch = depth * VECTOR;
    method->pack_lanes(method, &pipe->lanes);
}

/* For i < depth and j < width: target[to[j]] -= factors[i][first + j] * rows[i]. */
static void run_step(pipeline *pipe, const gfe_method *method, const char *const *rows,
                     const char *const *factors, size_t depth, size_t first, const uint32_t *to,
                     size_t width) {
    gfe_tile *tile = &pipe->tile;
    gfe_pack *pack = &pipe->coefficients;
    pipe->lanes.negate = true;
    pack_lanes(pipe, method, rows, depth);
    pack->rows = factors;
    pack->count = depth;
    pack->row_pitch = VECTOR;
    pack->limb_pitch = depth * VECTOR;
    pack->vector_pitch = tile->pitch;
    pack->ahead = 2 * CACHE_LINE;
    /* Deep or wide steps of long words take fewer rows at a time, to stay in the L1 cache. */
    const bool large = (tile->terms + 4 * tile->vectors) * method->planes > 96;
    const size_t chunk = large && method->word == 8 ? CHUNK / 2 : CHUNK;
    for (size_t j = 0; j < width; j += chunk) {
        tile->to = to + j;
        tile->known = width - j;
        tile->count = pack->width = gfe_min(chunk, width - j);
        pack->first = first + j;
        method->pack_across(method, pack);
        method->multiply_across(method, tile);
        if (method->finish)
            method->finish(method, tile);
    }
}

/* Adds columns `first` to `first + depth - 1` of a, times the packed rows, to c. */
static void run_columns(pipeline *pipe, const gfe_method *method, gfe_view c, gfe_view a,
                        size_t first, size_t depth) {
    static const uint32_t in_order[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const char *rows[TILE_ROWS];
    gfe_tile *tile = &pipe->tile;
    gfe_pack *pack = &pipe->coefficients;
    pack->rows = rows;
    pack->first = first;
    pack->width = depth;
    pack->row_pitch = ALONG_PITCH;
    pack->limb_pitch = depth * method->word;
    pack->vector_pitch = VECTOR;
    tile->to = in_order;
    tile->next_stride = a.stride;
    tile->next_step = gfe_ceil_div(gfe_row_bytes(&method->field, depth) + 1, tile->vectors);
    for (size_t i = 0; i < c.rows; i += TILE_ROWS) {
        tile->count = pack->count = gfe_min(TILE_ROWS, c.rows - i);
        for (size_t r = 0; r < tile->count; r++)
            rows[r] = gfe_view_row(a, i + r);
        tile->target.data = gfe_view_row(c, i);
        tile->next = rows[tile->count - 1] + a.stride + first * method->field.bits / 8;
        method->pack_along(method, pack);
        method->multiply_along(method, tile);
        if (method->finish)
            method->finish(method, tile);
    }
    pack->rows = NULL;
}

static void tiled_product(const gfe_method *method, void *workspace, gfe_view c, gfe_view a,
                          gfe_view b, bool subtract, const int *stop) {
    const char *rows[MAX_DEPTH];
    pipeline pipe;
    open_pipeline(&pipe, method, workspace, c, a.cols);
    pipe.lanes.negate = subtract;
    pipe.lanes.ahead = b.stride << (method->fuse_log + 1);
    /* A partial tile multiplies rows that were never packed: they must not be subnormal numbers. */
    if (c.rows < TILE_ROWS)
        memset(pipe.coefficients.data, 0, TILE_ROWS * ALONG_PITCH);
    /* Parts of nearly one depth, in whole vectors of coefficients where the method allows. */
    const size_t even = gfe_ceil_div(a.cols, gfe_ceil_div(a.cols, method->depth));
    const size_t part = gfe_min(gfe_round_up(even, LANES32 << method->fuse_log), method->depth);
    for (size_t first = 0; first < a.cols && !stopped(stop); first += part) {
        const size_t depth = gfe_min(part, a.cols - first);
        for (size_t k = 0; k < depth; k++)
            rows[k] = gfe_view_row(b, first + k);
        pack_lanes(&pipe, method, rows, depth);
        run_columns(&pipe, method, c, a, first, depth);
    }
}

#endif
