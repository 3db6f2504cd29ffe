/* Plans the sweep of a problem. */
#ifndef GFE_DEVICE_PLAN_H
#define GFE_DEVICE_PLAN_H

#include "device/engine.h"

GFE_BEGIN

/* The program points into the problem, which must outlive it. It has no levels yet. */
gfe_status gfe_plan(gfe_context *ctx, gfe_program *program, const gfe_problem *problem);
/* Fills in the levels of any program, unless it has them. */
gfe_status gfe_plan_levels(gfe_context *ctx, gfe_program *program);
/* Frees the steps and the levels. */
void gfe_program_clear(gfe_program *program);

GFE_END

#endif
