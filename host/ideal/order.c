#include "host/ideal/order.h"

#include <string.h>

#include "host/memory.h"

/* 0 unless there are digits; a large number stops growing past GFE_MAX_WEIGHT_SUM. */
static uint64_t read_number(const char **at) {
    uint64_t number = 0;
    *at += strspn(*at, " ");
    for (; **at >= '0' && **at <= '9'; ++*at)
        number = gfe_min(number * 10 + (uint64_t)(**at - '0'), (size_t)GFE_MAX_WEIGHT_SUM + 1);
    *at += strspn(*at, " ");
    return number;
}

static gfe_status parse_block(gfe_context *ctx, gfe_order *order, const char *at,
                              size_t variables) {
    const uint64_t block = read_number(&at);
    if (*at || block == 0 || block > variables)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "in the order elim:K, K must be from 1 to the number of variables, %zu",
                        variables);
    order->kind = block == variables ? GFE_ORDER_GREVLEX : GFE_ORDER_ELIMINATION;
    order->block = (uint32_t)block;
    return GFE_OK;
}

static gfe_status parse_weights(gfe_context *ctx, gfe_order *order, const char *at,
                                size_t variables) {
    order->kind = GFE_ORDER_WEIGHTED;
    GFE_CHECK(GFE_NEW(ctx, order->weights, variables));
    uint64_t sum = 0;
    for (size_t v = 0; v < variables; v++) {
        sum += order->weights[v] = (uint32_t)read_number(&at);
        if (!order->weights[v] || *at++ != (v + 1 < variables ? ',' : '\0'))
            return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                            "the order weights:W1,W2,... needs a positive whole number for each "
                            "of the %zu variables",
                            variables);
    }
    if (sum > GFE_MAX_WEIGHT_SUM)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "the weights add up to more than the limit of 2^30");
    return GFE_OK;
}

gfe_status gfe_order_parse(gfe_context *ctx, gfe_order *order, const char *text, size_t variables) {
    static const char block[] = "elim:";
    static const char weights[] = "weights:";
    *order = (gfe_order){.kind = GFE_ORDER_GREVLEX};
    if (!text || strcmp(text, "grevlex") == 0 || strcmp(text, "degrevlex") == 0)
        return GFE_OK;
    if (strncmp(text, block, strlen(block)) == 0)
        return parse_block(ctx, order, text + strlen(block), variables);
    if (strncmp(text, weights, strlen(weights)) == 0)
        return parse_weights(ctx, order, text + strlen(weights), variables);
    if (strcmp(text, "deglex") == 0 || strcmp(text, "grlex") == 0)
        order->kind = GFE_ORDER_DEGLEX;
    else if (strcmp(text, "lex") == 0)
        order->kind = GFE_ORDER_LEX;
    else
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "unknown order '%.60s': choose grevlex, deglex, lex, elim:K or "
                        "weights:W1,W2,...",
                        text);
    return GFE_OK;
}

gfe_status gfe_order_copy(gfe_context *ctx, gfe_order *order, gfe_order model, size_t variables) {
    gfe_order_clear(order);
    *order = (gfe_order){model.kind, model.block, NULL, model.positions};
    if (model.weights) {
        GFE_CHECK(GFE_NEW(ctx, order->weights, variables));
        memcpy(order->weights, model.weights, variables * sizeof *model.weights);
    }
    return GFE_OK;
}

void gfe_order_clear(gfe_order *order) {
    gfe_free(order->weights);
    *order = (gfe_order){0};
}
