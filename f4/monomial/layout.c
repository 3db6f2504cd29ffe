#include "f4/monomial/layout.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

static size_t word_of(const gfe_layout *layout, size_t field) {
    return field * layout->width / 64;
}

static unsigned shift_of(const gfe_layout *layout, size_t field) {
    return 64 - layout->width - (unsigned)(field * layout->width % 64);
}

static uint64_t largest_value(const gfe_layout *layout) {
    return UINT64_MAX >> (65 - layout->width);
}

static void put(const gfe_layout *layout, uint64_t *m, size_t field, uint64_t value) {
    m[word_of(layout, field)] |= value << shift_of(layout, field);
}

static uint64_t get(const gfe_layout *layout, const uint64_t *m, size_t field) {
    return (m[word_of(layout, field)] >> shift_of(layout, field)) & largest_value(layout);
}

/* The variables of the first block; an order that is not an elimination order has one block. */
static size_t first_block(const gfe_layout *layout) {
    return layout->order.kind == GFE_ORDER_ELIMINATION ? layout->order.block
                                                       : layout->own_variables;
}

static size_t degree_fields(gfe_order order) {
    return order.kind == GFE_ORDER_LEX ? 0 : order.kind == GFE_ORDER_ELIMINATION ? 2 : 1;
}

/* The fields that a module compares before the ring's. */
static size_t front_fields(const gfe_layout *layout) {
    const gfe_positions positions = layout->order.positions;
    return (positions.tracking != 0) + (positions.first ? 2 * positions.digits : 0);
}

/* Each block is its degree, unless the order is lex, and then its variables. */
static size_t place_in_ring(const gfe_layout *layout, size_t variable) {
    if (layout->order.kind == GFE_ORDER_LEX || layout->order.kind == GFE_ORDER_DEGLEX)
        return degree_fields(layout->order) + variable;
    const size_t block = first_block(layout);
    return variable < block ? block - variable : block + 1 + layout->own_variables - variable;
}

static size_t place_of(const gfe_layout *layout, size_t variable) {
    const size_t own = layout->own_variables;
    const size_t degrees = degree_fields(layout->order);
    if (variable < own)
        return front_fields(layout) + place_in_ring(layout, variable);
    if (variable == own)
        return layout->variables + degrees - 1;
    if (variable - own > 2 * (size_t)layout->order.positions.digits)
        return 0;
    return (layout->order.positions.tracking != 0) +
           (layout->order.positions.first ? 0 : own + degrees) + (variable - own - 1);
}

gfe_status gfe_layout_init(gfe_context *ctx, gfe_layout *layout, gfe_order order, size_t variables,
                           unsigned width) {
    const size_t fields = variables + degree_fields(order);
    *layout = (gfe_layout){.order = order,
                           .variables = variables,
                           .own_variables = variables - gfe_position_variables(order.positions),
                           .words = gfe_max(1, gfe_ceil_div(fields * width, 64)),
                           .width = width};
    for (unsigned bit = width - 1; bit < 64; bit += width)
        layout->guards |= UINT64_C(1) << bit;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, layout->reversed, layout->words));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, layout->exponents, layout->words));
    GFE_CHECK(GFE_NEW(ctx, layout->field_of, variables));
    GFE_CHECK(GFE_NEW(ctx, layout->variable_of, fields));
    for (uint32_t v = 0; v < variables; v++) {
        const size_t field = place_of(layout, v);
        layout->field_of[v] = (uint32_t)field;
        layout->variable_of[field] = v;
        put(layout, layout->exponents, field, largest_value(layout));
        if (v < layout->own_variables && order.kind != GFE_ORDER_LEX &&
            order.kind != GFE_ORDER_DEGLEX)
            put(layout, layout->reversed, field, largest_value(layout));
    }
    return GFE_OK;
}

void gfe_layout_clear(gfe_layout *layout) {
    gfe_free(layout->reversed);
    gfe_free(layout->exponents);
    gfe_free(layout->field_of);
    gfe_free(layout->variable_of);
    *layout = (gfe_layout){0};
}

static uint64_t weight_of(const gfe_layout *layout, uint32_t variable) {
    return layout->order.weights ? layout->order.weights[variable] : 1;
}

/* Fills in the degrees of a monomial that has its exponents alone. These are at most 2^31 and the
 * weights add up to at most 2^30, so the sums do not overflow. */
static bool put_degrees(const gfe_layout *layout, uint64_t *m) {
    const size_t block = first_block(layout);
    uint64_t degrees[2] = {0, 0};
    GFE_EACH_POWER (power, layout, m)
        if (power.variable < layout->own_variables)
            degrees[power.variable >= block] += power.exponent * weight_of(layout, power.variable);
    for (size_t i = 0; i < degree_fields(layout->order); i++) {
        if (degrees[i] > largest_value(layout))
            return false;
        put(layout, m, front_fields(layout) + (i ? block + 1 : 0), degrees[i]);
    }
    return true;
}

bool gfe_monomial_pack(const gfe_layout *layout, uint64_t *m, const gfe_power *powers,
                       size_t count) {
    memset(m, 0, layout->words * sizeof *m);
    for (size_t i = 0; i < count; i++) {
        if (powers[i].exponent > largest_value(layout))
            return false;
        put(layout, m, layout->field_of[powers[i].variable], powers[i].exponent);
    }
    return put_degrees(layout, m);
}

size_t gfe_monomial_unpack(const gfe_layout *layout, gfe_power *powers, const uint64_t *m) {
    size_t count = 0;
    GFE_EACH_POWER (power, layout, m)
        powers[count++] = (gfe_power){power.variable, (uint32_t)power.exponent};
    qsort(powers, count, sizeof *powers, gfe_compare_powers);
    return count;
}

void gfe_monomial_widen(const gfe_layout *layout, uint64_t *m, const gfe_layout *narrow,
                        const uint64_t *from) {
    memset(m, 0, layout->words * sizeof *m);
    for (size_t field = 0; field < layout->variables + degree_fields(layout->order); field++)
        put(layout, m, field, get(narrow, from, field));
}

bool gfe_monomial_lcm(const gfe_layout *layout, uint64_t *lcm, const uint64_t *a,
                      const uint64_t *b) {
    for (size_t i = 0; i < layout->words; i++)
        lcm[i] = (b[i] + gfe_word_excess(layout, a[i], b[i])) & layout->exponents[i];
    return put_degrees(layout, lcm);
}

uint64_t gfe_monomial_degree(const gfe_layout *layout, const uint64_t *m) {
    uint64_t degree = 0;
    GFE_EACH_POWER (power, layout, m)
        degree += power.exponent * weight_of(layout, power.variable);
    return degree;
}

uint32_t gfe_monomial_position(const gfe_layout *layout, const uint64_t *m) {
    uint64_t position = 0;
    for (size_t d = 1; d <= layout->order.positions.digits; d++)
        position = position * GFE_POSITION_BASE +
                   get(layout, m, layout->field_of[layout->own_variables + 2 * d]);
    return (uint32_t)position;
}

uint64_t gfe_monomial_mask(const gfe_layout *layout, const uint64_t *m) {
    uint64_t mask = 0;
    GFE_EACH_POWER (power, layout, m)
        mask |= UINT64_C(1) << (power.variable % 64);
    return mask;
}
