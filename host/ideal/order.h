/* Monomial orders. In each, the first variable is the largest. */
#ifndef GFE_HOST_IDEAL_ORDER_H
#define GFE_HOST_IDEAL_ORDER_H

#include "host/context.h"

GFE_BEGIN

#define GFE_MAX_WEIGHT_SUM (UINT32_C(1) << 30)

typedef enum gfe_order_kind {
    GFE_ORDER_NONE = 0,
    GFE_ORDER_GREVLEX,
    GFE_ORDER_DEGLEX,
    GFE_ORDER_LEX,
    GFE_ORDER_ELIMINATION, /* grevlex in the first `block` variables, then in the rest */
    GFE_ORDER_WEIGHTED     /* the weighted degree, then as in grevlex */
} gfe_order_kind;

typedef struct gfe_order {
    gfe_order_kind kind;
    uint32_t block;
    uint32_t *weights; /* positive, one for each variable; NULL in the other orders */
} gfe_order;

/* From "grevlex" (also NULL), "deglex", "lex", "elim:K" or "weights:W1,W2,...". Clear the order
 * after a failure too. */
gfe_status gfe_order_parse(gfe_context *ctx, gfe_order *order, const char *text, size_t variables);
/* Replaces an order by a copy of another. */
gfe_status gfe_order_copy(gfe_context *ctx, gfe_order *order, gfe_order model, size_t variables);
void gfe_order_clear(gfe_order *order);

/* Whether the order compares the (weighted) degree first. */
static inline bool gfe_order_is_graded(gfe_order order) {
    return order.kind != GFE_ORDER_LEX && order.kind != GFE_ORDER_ELIMINATION;
}

GFE_END

#endif
