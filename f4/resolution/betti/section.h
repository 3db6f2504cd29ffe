/* A generic linear section of S/I: the same Betti numbers from fewer variables and a smaller frame,
 * at the price of dense polynomials. */
#ifndef GFE_F4_RESOLUTION_BETTI_SECTION_H
#define GFE_F4_RESOLUTION_BETTI_SECTION_H

#include "f4/ideals/numerator.h"

GFE_BEGIN

/* The basis of an ideal's first generators plus so many generic linear forms, of which the first
 * `kept` equal new variables; NULL if F4 would need more columns. */
gfe_status gfe_section_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                             size_t generators, size_t forms, size_t kept, size_t most_columns);
/* False if generators of that degree alone would need more. */
bool gfe_section_can_start(size_t variables, uint64_t degree, size_t most_columns);

/* The search for the smallest section. Starts zeroed, but for the first two members. */
typedef struct gfe_section {
    const gfe_ideal *whole; /* a basis as a frame takes it, with no linear element */
    uint64_t degree;        /* its elements up to this one generate the ideal */

    bool is_hopeless;
    gfe_numerator reduced; /* of the whole */
    size_t dimension;      /* of the whole */
    size_t kept;           /* the section's dimension, or the least that it can be */
    /* Once it is found: that of S/I modulo a regular sequence of `dimension - kept` linear forms,
     * with `dimension` linear elements to spare. */
    gfe_ideal *basis;
} gfe_section;

/* Goes on with the search, in runs of F4 with at most so many columns. */
gfe_status gfe_section_seek(gfe_context *ctx, gfe_section *section, size_t most_columns);
void gfe_section_clear(gfe_section *section);

GFE_END

#endif
