#ifndef GFE_F4_OPERATIONS_MONOMIAL_H
#define GFE_F4_OPERATIONS_MONOMIAL_H

#include "host/ideal/ideal.h"

bool gfe_is_monomial_ideal(const gfe_ideal *ideal);
/* The intersection of such ideals, as a basis. No step may have more generators than `limit`. */
gfe_status gfe_meet_monomial(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *const *ideals,
                             size_t count, size_t limit);

#endif
