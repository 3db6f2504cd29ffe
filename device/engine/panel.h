/* Makes rows of a problem's Schur complement, or combinations of them, by sweeping panels. */
#ifndef GFE_DEVICE_ENGINE_PANEL_H
#define GFE_DEVICE_ENGINE_PANEL_H

#include "device/dispatch.h"
#include "device/plan.h"

GFE_BEGIN

typedef struct gfe_panel {
    gfe_backend *be;
    const gfe_field *field;
    const gfe_problem *problem;
    const gfe_program *program;
    void *handle;
    size_t narrowest, widest; /* the numbers of lanes worth a sweep */
    gfe_view slots;
} gfe_panel;

/* The cost of sweeping `lanes` lanes. */
gfe_cost gfe_panel_cost(const gfe_field *field, const gfe_program *program, size_t lanes);

/* Close it after a failure too. */
gfe_status gfe_panel_open(gfe_backend *be, gfe_panel *panel, const gfe_field *field,
                          const gfe_problem *problem, gfe_program *program);
void gfe_panel_close(gfe_panel *panel);

/* Fills `rows` with the rows from `first` on, negated. */
gfe_status gfe_panel_rows(gfe_panel *panel, gfe_view rows, size_t first);
/* Fills `rows` with independent, uniformly random combinations of the first `sources` rows. */
gfe_status gfe_panel_combinations(gfe_panel *panel, gfe_view rows, size_t sources);

GFE_END

#endif
