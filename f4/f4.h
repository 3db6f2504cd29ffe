/* Faugere's F4, in one monomial order. */
#ifndef GFE_F4_F4_H
#define GFE_F4_F4_H

#include "f4/matrix/macaulay.h"

GFE_BEGIN

typedef struct gfe_f4_settings {
    gfe_order order;
    uint64_t max_degree; /* 0 for none */
    size_t most_columns; /* in all matrices together, past which the run is abandoned; or 0 */
    bool leading;
    const struct gfe_guide *guide; /* or NULL; it is read during the run alone */
} gfe_f4_settings;

typedef struct gfe_f4 {
    gfe_f4_settings settings;
    gfe_basis basis;
    gfe_polys generators;
    bool truncated; /* `max_degree` left work undone */
    bool abandoned;
    gfe_trace *trace; /* that records the run, or NULL */
} gfe_f4;

/* The least field that holds an ideal's coefficients: its own, or its prime field. */
gfe_field gfe_coefficient_field(const gfe_ideal *ideal);

/* Runs F4 with `settings` and `trace` set, and the rest zero. Clear it after a failure too. */
gfe_status gfe_f4_run(gfe_context *ctx, gfe_f4 *f4, const gfe_ideal *ideal);
void gfe_f4_clear(gfe_f4 *f4);

/* The reduced basis; NULL, with GFE_OK, if the run was abandoned. */
gfe_status gfe_f4_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                        gfe_f4_settings settings);

GFE_END

#endif
