#include "device/gpu/team/team.h"

#include <math.h>

#include "host/memory.h"

enum {
    THINNEST_STREAMED = 64,
    FEWEST_LANES = 16
};

size_t gfe_team_room(const gfe_team *team) {
    size_t room = SIZE_MAX;
    for (size_t i = 0; i < team->size; i++)
        room = gfe_min(room, team->members[i]->kernels->available(team->members[i]));
    return room;
}

/* ---- Streamed products -------------------------------------------------------------------- */

/* A member keeps a tile of c while slices of a and b pass through. */
typedef struct station {
    gfe_backend *be;
    gfe_view c, a, b;
    size_t row, col;
} station;

typedef struct streamed {
    const gfe_field *field;
    gfe_view c, a, b;
    gfe_product_mode mode;
    size_t rows, cols, depth; /* of a tile */
    station stations[GFE_MAX_GPUS];
} streamed;

static gfe_view part(const gfe_field *field, gfe_view view, size_t row, size_t rows, size_t col,
                     size_t cols) {
    view = gfe_view_rows(view, row, gfe_min(rows, view.rows - row));
    return gfe_view_cols(field, view, col, gfe_min(cols, view.cols - col));
}

static gfe_view corner(const gfe_field *field, gfe_view view, gfe_view shape) {
    return part(field, view, 0, shape.rows, 0, shape.cols);
}

static gfe_view tile_of(const streamed *job, const station *at) {
    return part(job->field, job->c, at->row, job->rows, at->col, job->cols);
}

/* Transfers shrink with the tile's edge, so c takes most of the half that is not workspace. */
static void choose_tiles(streamed *job, const gfe_team *team) {
    const size_t unit = job->field->bits == 1 ? 64 : 8;
    const double entries = (double)gfe_team_room(team) / 2 * 8 / job->field->bits;
    const size_t edge = gfe_max((size_t)sqrt(entries / 2) / unit, 1) * unit;
    job->rows = gfe_min(edge, gfe_ceil_div(job->c.rows, team->size));
    job->cols = gfe_min(edge, job->c.cols);
    job->depth = gfe_min(gfe_round_up(edge / 2, unit), job->b.rows);
}

static gfe_status pass_slice(const streamed *job, const station *at, size_t inner) {
    const gfe_field *field = job->field;
    const gfe_view a = part(field, job->a, at->row, job->rows, inner, job->depth);
    const gfe_view b = part(field, job->b, inner, job->depth, at->col, job->cols);
    const gfe_view c = corner(field, at->c, tile_of(job, at));
    const bool set = job->mode == GFE_PRODUCT_SET;
    if (inner == 0 && !set)
        GFE_CHECK(GFE_RUN(at->be, upload, field, c, tile_of(job, at)));
    GFE_CHECK(GFE_RUN(at->be, upload, field, corner(field, at->a, a), a));
    GFE_CHECK(GFE_RUN(at->be, upload, field, corner(field, at->b, b), b));
    return GFE_RUN(at->be, product, field, c, corner(field, at->a, a), corner(field, at->b, b),
                   set && inner ? GFE_PRODUCT_ADD : job->mode);
}

/* The members take turns, so that one multiplies while the next is being fed. */
static gfe_status run_tiles(streamed *job, size_t first, size_t count) {
    const size_t across = gfe_ceil_div(job->c.cols, job->cols);
    for (size_t i = 0; i < count; i++) {
        job->stations[i].row = (first + i) / across * job->rows;
        job->stations[i].col = (first + i) % across * job->cols;
    }
    for (size_t inner = 0; inner < job->b.rows; inner += job->depth) {
        GFE_CHECK(gfe_poll(job->stations[0].be->ctx));
        for (size_t i = 0; i < count; i++)
            GFE_CHECK(pass_slice(job, &job->stations[i], inner));
    }
    for (size_t i = 0; i < count; i++) {
        const station *at = &job->stations[i];
        const gfe_view tile = tile_of(job, at);
        GFE_CHECK(GFE_RUN(at->be, download, job->field, tile, corner(job->field, at->c, tile)));
    }
    return GFE_OK;
}

static gfe_status product(gfe_backend *be, const gfe_field *field, gfe_view c, gfe_view a,
                          gfe_view b, gfe_product_mode mode) {
    gfe_team *team = (gfe_team *)be;
    if (gfe_min(gfe_min(c.rows, c.cols), b.rows) < THINNEST_STREAMED) {
        team->host_products += (double)c.rows * (double)c.cols * (double)b.rows;
        return GFE_RUN(team->relay.home, product, field, c, a, b, mode);
    }
    gfe_status status = GFE_OK;
    streamed job = {.field = field, .c = c, .a = a, .b = b, .mode = mode};
    choose_tiles(&job, team);
    for (size_t i = 0; i < team->size; i++) {
        station *at = &job.stations[i];
        at->be = team->members[i];
        GFE_TRY(GFE_RUN(at->be, alloc, field, &at->c, job.rows, job.cols));
        GFE_TRY(GFE_RUN(at->be, alloc, field, &at->a, job.rows, job.depth));
        GFE_TRY(GFE_RUN(at->be, alloc, field, &at->b, job.depth, job.cols));
    }
    const size_t tiles = gfe_ceil_div(c.rows, job.rows) * gfe_ceil_div(c.cols, job.cols);
    for (size_t first = 0; first < tiles; first += team->size)
        GFE_TRY(run_tiles(&job, first, gfe_min(team->size, tiles - first)));
done:
    for (size_t i = 0; i < team->size; i++) {
        GFE_RUN(team->members[i], release, job.stations[i].c);
        GFE_RUN(team->members[i], release, job.stations[i].a);
        GFE_RUN(team->members[i], release, job.stations[i].b);
    }
    return status;
}

/* ---- Sweeps: the handle is a gfe_shared_program, or NULL for a program that does not fit --- */

static gfe_tuning tuning(gfe_backend *be, const gfe_field *field) {
    const gfe_team *team = (gfe_team *)be;
    return (gfe_tuning){.strip = GFE_RUN(team->relay.home, tuning, field).strip,
                        .lanes = GFE_RUN(team->members[0], tuning, field).lanes * team->size};
}

static void unload(gfe_backend *be, void *handle) {
    if (handle)
        gfe_share_unload((gfe_team *)be, handle);
    gfe_free(handle);
}

bool gfe_team_overflowed(const gfe_team *team) {
    bool any = false;
    for (size_t i = 0; i < team->size; i++)
        any = gfe_gpu_overflowed(team->gpus[i]) || any;
    return any;
}

static gfe_status load(gfe_backend *be, const gfe_field *field, void **handle,
                       const gfe_program *program) {
    gfe_team *team = (gfe_team *)be;
    const bool streams = team->relay.home->host_memory;
    gfe_shared_program *shared = NULL;
    *handle = NULL;
    GFE_CHECK(GFE_NEW(be->ctx, shared, 1));
    const gfe_status status = gfe_share_load(team, field, shared, program);
    const size_t least = (program->slots + 64) * gfe_share_slot_bytes(field, FEWEST_LANES);
    if (status == GFE_OK && (!streams || least <= gfe_team_room(team))) {
        *handle = shared;
        return GFE_OK;
    }
    unload(be, shared);
    return status == GFE_ERROR_LIMIT && streams && gfe_team_overflowed(team) ? GFE_OK : status;
}

static gfe_status sweep(gfe_backend *be, const gfe_field *field, gfe_view panel,
                        const gfe_program *program, void *handle) {
    gfe_team *team = (gfe_team *)be;
    if (!handle)
        return gfe_sweep_in_segments(team, field, panel, program);
    return gfe_share_sweep(team, field, panel, program, handle, program->active);
}

void gfe_team_init(gfe_team *team, gfe_backend *home, gfe_gpu *const *gpus, size_t size) {
    *team = (gfe_team){.size = size};
    for (size_t i = 0; i < size; i++) {
        team->gpus[i] = gpus[i];
        team->members[i] = gfe_gpu_backend(gpus[i]);
    }
    gfe_relay_init(&team->relay, home, NULL);
    team->relay.kernels.tuning = tuning;
    team->relay.kernels.load = load;
    team->relay.kernels.unload = unload;
    team->relay.kernels.sweep = sweep;
    if (home->host_memory)
        team->relay.kernels.product = product;
}
