/* Splits a basis into smaller ones, whose resolutions' tensor product has its Betti numbers.
 *
 * A variable that is in no leading monomial is no zero divisor, and with it set to 0 the basis
 * stays one. A linear element goes with its leading variable. What is left may fall into parts in
 * disjoint variables. */
#ifndef GFE_F4_RESOLUTION_BETTI_PARTS_H
#define GFE_F4_RESOLUTION_BETTI_PARTS_H

#include "host/ideal/ideal.h"

GFE_BEGIN

typedef gfe_status gfe_part_visitor(void *user, const gfe_ideal *part);

/* Of a basis as a frame takes it. Counts the linear elements, and the variables set to 0. */
gfe_status gfe_parts_visit(gfe_context *ctx, size_t *linear, size_t *regular,
                           gfe_part_visitor *visit, void *user, const gfe_ideal *basis);

GFE_END

#endif
