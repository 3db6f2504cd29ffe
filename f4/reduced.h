/* From a Groebner basis in families to the reduced basis as an ideal. */
#ifndef GFE_F4_REDUCED_H
#define GFE_F4_REDUCED_H

#include "f4/matrix/macaulay.h"

/* What that takes, whatever the coefficients. */
typedef struct gfe_ending {
    bool leading;     /* only the leading monomials are wanted */
    uint32_t *sorted; /* the active elements, by increasing leading monomial */
    uint32_t *tails;  /* those of them whose tails may be reducible: the matrix's sources */
    gfe_macaulay matrix;
    double seconds;
} gfe_ending;

/* Clear it after a failure too. */
gfe_status gfe_ending_plan(gfe_ending *ending, gfe_basis *basis, bool leading);
/* Makes an ideal in the ring of `model`. */
gfe_status gfe_ending_write(gfe_ideal **ideal, gfe_ending *ending, gfe_basis *basis,
                            const gfe_ideal *model);
void gfe_ending_clear(gfe_ending *ending);

/* All three. */
gfe_status gfe_reduced_basis(gfe_ideal **ideal, gfe_basis *basis, const gfe_ideal *model,
                             bool leading);

/* Appends a polynomial: a monomial with coefficient 1 unless it is GFE_NONE, then a row over the
 * given monomials. All are a ring's, for gfe_ring_export. */
gfe_status gfe_append_row(gfe_context *ctx, gfe_ideal *ideal, const gfe_field *field, uint32_t lead,
                          gfe_view row, const uint32_t *monomials);

#endif
