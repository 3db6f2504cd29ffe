/* Monomial orders. In each, the first variable is the largest. */
#ifndef GFE_HOST_IDEAL_ORDER_H
#define GFE_HOST_IDEAL_ORDER_H

#include "host/context.h"

GFE_BEGIN

#define GFE_MAX_WEIGHT_SUM (UINT32_C(1) << 30)
#define GFE_POSITION_BASE 128U /* a digit fits the narrowest field of a packed monomial */

typedef enum gfe_order_kind {
    GFE_ORDER_NONE = 0,
    GFE_ORDER_GREVLEX,
    GFE_ORDER_DEGLEX,
    GFE_ORDER_LEX,
    GFE_ORDER_ELIMINATION, /* grevlex in the first `block` variables, then in the rest */
    GFE_ORDER_WEIGHTED     /* the weighted degree, then as in grevlex */
} gfe_order_kind;

typedef enum gfe_tracking {
    GFE_TRACK_NOTHING = 0,
    GFE_TRACK_COFACTORS, /* syzygies reduce the cofactors, but make no pairs */
    GFE_TRACK_SYZYGIES,  /* of homogeneous generators; the result is their minimal syzygies */
    GFE_TRACK_EVERYTHING /* syzygies are elements like any other */
} gfe_tracking;

/* The terms of a free module are monomials in more variables, which follow the ring's own:
 * - one that has a degree but is compared last: it shifts degrees, and homogenises;
 * - for each digit d of the position, two with the exponents GFE_POSITION_BASE - 1 - d and d, so
 *   that no term divides one in another position, and the first position is the largest;
 * - with tracking, one that is compared first. It marks the terms of the module itself; the others
 *   record a combination of the generators, and an element with only those is a syzygy. */
typedef struct gfe_positions {
    uint32_t digits; /* 0 in a ring */
    gfe_tracking tracking;
    bool first; /* position over term */
} gfe_positions;

typedef struct gfe_order {
    gfe_order_kind kind;
    uint32_t block;
    /* Positive, one for each variable; NULL in the other orders. In a module they are always there,
     * and 0 for the variables that have no degree. */
    uint32_t *weights;
    gfe_positions positions;
} gfe_order;

/* From "grevlex" (also NULL), "deglex", "lex", "elim:K" or "weights:W1,W2,...". Clear the order
 * after a failure too. */
gfe_status gfe_order_parse(gfe_context *ctx, gfe_order *order, const char *text, size_t variables);
/* Replaces an order by a copy of another. */
gfe_status gfe_order_copy(gfe_context *ctx, gfe_order *order, gfe_order model, size_t variables);
void gfe_order_clear(gfe_order *order);

/* Whether the order compares the (weighted) degree first. */
static inline bool gfe_order_is_graded(gfe_order order) {
    return order.kind != GFE_ORDER_LEX && order.kind != GFE_ORDER_ELIMINATION &&
           !order.positions.first;
}

static inline size_t gfe_position_variables(gfe_positions positions) {
    return positions.digits ? 1 + 2 * positions.digits + (positions.tracking != 0) : 0;
}

GFE_END

#endif
