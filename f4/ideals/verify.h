#ifndef GFE_F4_IDEALS_VERIFY_H
#define GFE_F4_IDEALS_VERIFY_H

#include "f4/basis/pairs.h"

GFE_BEGIN

/* GFE_ERROR_DEVICE unless `basis` is a reduced Groebner basis of an ideal that holds `generators`.
 * That it holds no more is not checked: its elements were made as combinations of them. */
gfe_status gfe_verify_groebner(gfe_context *ctx, const gfe_ideal *basis,
                               const gfe_ideal *generators);

/* Lists the waiting pairs that no criterion removes, by increasing degree. */
gfe_status gfe_select_all_pairs(const gfe_basis *basis, gfe_pairs *pairs, gfe_pair **all,
                                size_t *count);

GFE_END

#endif
