/* A source is swept like a pivot whose multiplier is given: a unit vector across the lanes picks
 * one row for each lane, and random multipliers make combinations. */
#include "device/engine/panel.h"

#include "host/memory.h"

enum {
    WIDEST_OVER_NARROWEST = 4
};

gfe_cost gfe_panel_cost(const gfe_field *field, const gfe_program *program, size_t lanes) {
    double indices =
        program->sparse->rows ? (double)program->sparse->offsets[program->sparse->rows] : 0;
    for (size_t i = 0; i < program->step_count; i++)
        indices += program->steps[i].width + 2.0 * program->steps[i].depth;
    const double results =
        (double)lanes * (double)gfe_row_bytes(field, program->slots - program->active);
    return (gfe_cost){(double)program->products * (double)lanes,
                      indices * sizeof(uint32_t) + results};
}

gfe_status gfe_panel_open(gfe_backend *be, gfe_panel *panel, const gfe_field *field,
                          const gfe_problem *problem, gfe_program *program) {
    *panel = (gfe_panel){.be = be, .field = field, .problem = problem, .program = program};
    if (be->needs_levels)
        GFE_CHECK(gfe_plan_levels(be->ctx, program));
    GFE_CHECK(GFE_RUN(be, load, field, &panel->handle, program));
    const gfe_tuning tuning = GFE_RUN(be, tuning, field);
    panel->narrowest =
        program->places && tuning.ordered_lanes ? tuning.ordered_lanes : tuning.lanes;
    panel->widest = WIDEST_OVER_NARROWEST * panel->narrowest;
    /* A panel leaves most of the memory to the dense remainder. */
    const size_t row_bytes = be->kernels->available(be) / 4 / gfe_max(program->slots, 1);
    const size_t least = field->bits == 1 ? 64 : 1;
    while (panel->widest / 2 >= least && gfe_row_bytes(field, panel->widest) > row_bytes)
        panel->widest /= 2;
    panel->narrowest = gfe_min(panel->narrowest, panel->widest);
    return GFE_OK;
}

void gfe_panel_close(gfe_panel *panel) {
    if (!panel->be)
        return;
    panel->be->kernels->release(panel->be, panel->slots);
    panel->be->kernels->unload(panel->be, panel->handle);
    *panel = (gfe_panel){0};
}

/* A zero panel of `lanes` lanes. */
static gfe_status prepare(gfe_panel *panel, gfe_view *slots, size_t lanes) {
    gfe_backend *be = panel->be;
    if (lanes <= panel->slots.cols) {
        *slots = gfe_view_cols(panel->field, panel->slots, 0, lanes);
        return GFE_RUN(be, clear, panel->field, *slots);
    }
    be->kernels->release(be, panel->slots);
    GFE_CHECK(GFE_RUN(be, alloc, panel->field, &panel->slots, panel->program->slots, lanes));
    *slots = panel->slots;
    return GFE_OK;
}

/* With combinations of the first `combined` rows, or if that is 0 with the rows from `first` on. */
static gfe_status fill(gfe_panel *panel, gfe_view rows, size_t combined, size_t first) {
    gfe_backend *be = panel->be;
    const gfe_field *field = panel->field;
    const gfe_problem *problem = panel->problem;
    for (size_t row = 0; row < rows.rows; row += panel->widest) {
        const size_t lanes = gfe_min(panel->widest, rows.rows - row);
        gfe_view slots;
        GFE_CHECK(gfe_poll(be->ctx));
        GFE_CHECK(prepare(panel, &slots, lanes));
        if (combined)
            GFE_CHECK(GFE_RUN(be, set_random, field, gfe_view_rows(slots, 0, combined),
                              gfe_next_seed(be->ctx)));
        else
            GFE_CHECK(GFE_RUN(be, set_diagonal, field, gfe_view_rows(slots, first + row, lanes)));
        GFE_CHECK(GFE_RUN(be, sweep, field, slots, panel->program, panel->handle));
        GFE_CHECK(GFE_RUN(be, transpose, field, gfe_view_rows(rows, row, lanes),
                          gfe_view_rows(slots, panel->program->active, problem->free)));
    }
    return GFE_OK;
}

gfe_status gfe_panel_rows(gfe_panel *panel, gfe_view rows, size_t first) {
    return fill(panel, rows, 0, first);
}

gfe_status gfe_panel_combinations(gfe_panel *panel, gfe_view rows, size_t sources) {
    return fill(panel, rows, sources, 0);
}
