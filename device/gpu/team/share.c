/* Lanes are independent, so each member sweeps a slice of them with its own copy of the program. */
#include "device/gpu/team/team.h"

#include "host/memory.h"

enum {
    BANDS = 8 /* of slots; most of a panel starts as zeros, which need not be sent */
};

void gfe_share_unload(gfe_team *team, gfe_shared_program *shared) {
    for (size_t i = 0; i < team->size; i++)
        GFE_RUN(team->members[i], unload, shared->handles[i]);
    *shared = (gfe_shared_program){0};
}

gfe_status gfe_share_load(gfe_team *team, const gfe_field *field, gfe_shared_program *shared,
                          const gfe_program *program) {
    gfe_status status = GFE_OK;
    *shared = (gfe_shared_program){0};
    for (size_t i = 0; status == GFE_OK && i < team->size; i++)
        status = GFE_RUN(team->members[i], load, field, &shared->handles[i], program);
    if (status != GFE_OK)
        gfe_share_unload(team, shared);
    return status;
}

size_t gfe_share_slot_bytes(const gfe_field *field, size_t lanes) {
    return gfe_round_up(gfe_row_bytes(field, lanes), 32) + 16;
}

typedef struct sharing {
    gfe_team *team;
    const gfe_field *field;
    const gfe_program *program;
    const gfe_shared_program *shared;
    size_t wanted;
    size_t band;
    bool zero[BANDS];
    gfe_view slices[GFE_MAX_GPUS], copies[GFE_MAX_GPUS];
} sharing;

/* Between cards a matrix goes by way of the host, where each card's ledger is checked. */
static gfe_status move(const gfe_field *field, gfe_backend *to, gfe_view dst, gfe_backend *from,
                       gfe_view src) {
    if (from->host_memory)
        return GFE_RUN(to, upload, field, dst, src);
    if (to->host_memory)
        return GFE_RUN(from, download, field, dst, src);
    gfe_view host;
    GFE_CHECK(gfe_view_new(to->ctx, &host, field, src.rows, src.cols));
    gfe_status status = GFE_RUN(from, download, field, host, src);
    if (status == GFE_OK)
        status = GFE_RUN(to, upload, field, dst, host);
    gfe_free(host.data);
    return status;
}

static gfe_view band_of(const sharing *job, gfe_view view, size_t band) {
    const size_t first = gfe_min(band * job->band, view.rows);
    return gfe_view_rows(view, first, gfe_min(job->band, view.rows - first));
}

static gfe_status start(sharing *job, size_t index) {
    gfe_backend *home = job->team->relay.home;
    gfe_backend *member = job->team->members[index];
    gfe_view slice = job->slices[index];
    if (member != home) {
        gfe_view *copy = &job->copies[index];
        GFE_CHECK(GFE_RUN(member, alloc, job->field, copy, slice.rows, slice.cols));
        for (size_t band = 0; band < BANDS; band++)
            if (!job->zero[band])
                GFE_CHECK(move(job->field, member, band_of(job, *copy, band), home,
                               band_of(job, slice, band)));
        slice = *copy;
    }
    return GFE_RUN(member, sweep, job->field, slice, job->program, job->shared->handles[index]);
}

static gfe_status run_slices(sharing *job, size_t count) {
    gfe_status status = GFE_OK;
    gfe_team *team = job->team;
    const size_t rows = job->slices[0].rows - job->wanted;
    /* The first member last: if it is the home, the others' slices would wait for its sweep. */
    for (size_t i = count; i-- > 0;)
        GFE_TRY(start(job, i));
    for (size_t i = 0; i < count; i++)
        if (job->copies[i].data)
            GFE_TRY(move(job->field, team->relay.home,
                         gfe_view_rows(job->slices[i], job->wanted, rows), team->members[i],
                         gfe_view_rows(job->copies[i], job->wanted, rows)));
done:
    for (size_t i = 0; i < count; i++) {
        GFE_RUN(team->members[i], release, job->copies[i]);
        job->copies[i] = (gfe_view){0};
    }
    return status;
}

static size_t slice_width(const gfe_team *team, const gfe_field *field, gfe_view panel) {
    const size_t unit = field->bits == 1 ? 64 : 8;
    size_t lanes = gfe_round_up(gfe_ceil_div(panel.cols, team->size), unit);
    while (team->relay.home->host_memory && lanes > unit &&
           (panel.rows + lanes) * gfe_share_slot_bytes(field, lanes) > gfe_team_room(team))
        lanes = gfe_round_up(lanes / 2, unit);
    return lanes;
}

gfe_status gfe_share_sweep(gfe_team *team, const gfe_field *field, gfe_view panel,
                           const gfe_program *program, const gfe_shared_program *shared,
                           size_t wanted) {
    sharing job = {.team = team,
                   .field = field,
                   .program = program,
                   .shared = shared,
                   .wanted = wanted,
                   .band = gfe_ceil_div(panel.rows, BANDS)};
    for (size_t band = 0; band < BANDS; band++)
        GFE_CHECK(
            GFE_RUN(team->relay.home, is_zero, field, &job.zero[band], band_of(&job, panel, band)));
    const size_t width = slice_width(team, field, panel);
    for (size_t lane = 0; lane < panel.cols;) {
        size_t count = 0;
        for (; count < team->size && lane < panel.cols; lane += width)
            job.slices[count++] =
                gfe_view_cols(field, panel, lane, gfe_min(width, panel.cols - lane));
        GFE_CHECK(gfe_poll(team->relay.backend.ctx));
        GFE_CHECK(run_slices(&job, count));
    }
    return GFE_OK;
}
