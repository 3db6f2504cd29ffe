#ifndef GFE_F4_ORDERS_SETTLE_H
#define GFE_F4_ORDERS_SETTLE_H

#include "f4/f4.h"

/* The basis of an ideal in which some generator is a x + b, by way of the ring of the variables
 * that such generators leave open. NULL, with GFE_OK, if there is none. A degree bound holds in
 * that ring, so it must not be below the degree of a variable. */
gfe_status gfe_basis_by_settling(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                 gfe_f4_settings settings);

#endif
