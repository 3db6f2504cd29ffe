/* One attempt at the route, with one choice of the variable of bounded degree. */
#ifndef GFE_F4_PLANE_STATE_H
#define GFE_F4_PLANE_STATE_H

#include "f4/plane/module.h"

typedef struct gfe_plane {
    const gfe_ideal *ideal;
    uint32_t x_variable; /* 0 or 1; an ideal in one variable has y alone */
    gfe_plane_order order;
    gfe_plane_term *terms;
    gfe_plane_generator *generators;
    gfe_uring ring;
    gfe_xmodule lex;
    gfe_xmodule popov;
} gfe_plane;

/* Whether the leading term of row i, which must be at x^i, is a multiple of no other. */
static inline bool gfe_xmodule_is_minimal(const gfe_xmodule *module, size_t i) {
    const size_t length = module->rows[i].c[i].length;
    for (size_t j = 0; j < i; j++)
        if (module->rows[j].c[j].length && module->rows[j].c[j].length <= length)
            return false;
    return length != 0;
}

/* Fills the terms and the generators. */
gfe_status gfe_plane_import(gfe_plane *plane);
/* The minimal rows as a list of polynomials, sorted in `order`. */
gfe_status gfe_plane_export(gfe_ideal **basis, const gfe_plane *plane, const gfe_xmodule *module,
                            gfe_plane_order order, bool leading);
/* Checks that `lex` is a Groebner basis that reduces the generators to zero, and that `popov`,
 * unless it is empty, spans the same module. */
gfe_status gfe_plane_verify(gfe_plane *plane);

#endif
