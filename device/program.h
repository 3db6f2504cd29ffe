/* A program is the planned form of a sweep: what a back end runs on a panel.
 *
 * A panel has one row for each slot, and one column, or lane, for each vector being reduced. The
 * first `active` slots act on later ones. For s = 0, 1, ..., active - 1 in turn:
 *   - for each entry (t, v) of sparse row s: panel[t] -= v * panel[s];
 *   - for each step whose `after` is s, and each j < width:
 *         panel[to[j]] -= sum over i < depth of tails(rows[i], first + j) * panel[from[i]].
 * Whatever is done at time s reads slots up to s and writes slots past s. Lanes are independent. */
#ifndef GFE_DEVICE_PROGRAM_H
#define GFE_DEVICE_PROGRAM_H

#include "host/matrix/matrix.h"

GFE_BEGIN

/* Coefficients in host memory that never change, so that a device may keep its copy between
 * programs. */
typedef struct gfe_block {
    gfe_view tails;
    uint64_t id; /* from gfe_next_serial */
} gfe_block;

/* A gather, a product and a scatter. Neither depth nor width is 0; the slots in `to` differ. */
typedef struct gfe_step {
    const gfe_block *block;
    const uint32_t *rows;
    const uint32_t *from;
    const uint32_t *to;
    uint32_t depth, first, width;
    uint32_t after;
    uint32_t level; /* the greatest level of a slot in `from` */
} gfe_step;

typedef struct gfe_program {
    size_t slots, active;
    const gfe_sparse *sparse; /* has at most `active` rows; the slots past them have no entries */
    gfe_step *steps;          /* by increasing `after` */
    size_t step_count;
    uint64_t products; /* multiply-adds for one lane */

    /* NULL unless the program is ordered: then the slots from `sources` on, which alone are
     * written, have places. These increase through the active slots, through the others, and
     * through each `to`; and an active slot acts only on greater places than its own. */
    const uint32_t *places;
    size_t sources;

    /* Only for a back end that `needs_levels`. An active slot that nothing writes has level 0, and
     * any other has a greater level than every step and every sparse row's slot that writes it. So
     * the work of one level may run at once, except that it may write the same slots. */
    uint32_t *slot_levels;
    uint32_t level_count;
} gfe_program;

GFE_END

#endif
