#include "host/state/image.h"

#include <string.h>

#include "host/memory.h"

enum {
    BASIS = 1,
    LEADING = 2
};

static void pack_order(gfe_writer *writer, gfe_order order, size_t variables) {
    const uint64_t numbers[] = {order.kind,
                                order.block,
                                order.positions.digits,
                                order.positions.tracking,
                                order.positions.first,
                                order.weights != NULL};
    for (size_t i = 0; i < GFE_COUNT(numbers); i++)
        gfe_pack_number(writer, numbers[i]);
    for (size_t v = 0; order.weights && v < variables; v++)
        gfe_pack_number(writer, order.weights[v]);
}

void gfe_pack_image(gfe_writer *writer, const gfe_ideal *image) {
    gfe_pack_number(writer, image->field.p);
    gfe_pack_number(writer, image->variable_count);
    for (size_t v = 0; v < image->variable_count; v++)
        gfe_pack_string(writer, gfe_ideal_variable(image, v));
    pack_order(writer, image->order, image->variable_count);
    gfe_pack_number(writer, (image->is_basis ? BASIS : 0U) | (image->is_leading ? LEADING : 0U));
    gfe_pack_number(writer, image->monomial_count);
    for (uint32_t m = 0; m < image->monomial_count; m++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(image, &count, m);
        gfe_pack_powers(writer, powers, count);
    }
    const unsigned index_width = gfe_width_below(image->monomial_count);
    const unsigned width = gfe_width_below(image->field.p);
    gfe_pack_number(writer, image->size);
    for (size_t i = 0; i < image->size && writer->status == GFE_OK; i++) {
        gfe_pack_number(writer, gfe_ideal_terms(image, i));
        for (size_t t = image->term_offsets[i]; t < image->term_offsets[i + 1]; t++) {
            gfe_pack_fixed(writer, image->monomials[t], index_width);
            gfe_pack_fixed(writer, image->coefficients[t], width);
        }
    }
}

static gfe_status unpack_variables(gfe_unpacker *from, gfe_ideal *image) {
    gfe_status status = GFE_OK;
    char *name = NULL;
    for (size_t left = gfe_unpack_count(from); left && from->status == GFE_OK; left--) {
        const size_t length = gfe_unpack_count(from);
        GFE_TRY(GFE_RESERVE(from->ctx, name, length + 1));
        for (size_t i = 0; i < length; i++)
            name[i] = (char)gfe_unpack_fixed(from, 1);
        GFE_TRY(gfe_ideal_add_variable(from->ctx, image, name, length));
    }
done:
    gfe_free(name);
    return status;
}

static gfe_status unpack_order(gfe_unpacker *from, gfe_order *order, size_t variables) {
    order->kind = (gfe_order_kind)gfe_unpack_below(from, GFE_ORDER_WEIGHTED + 1);
    order->block = (uint32_t)gfe_unpack_below(from, variables + 1);
    order->positions.digits = (uint32_t)gfe_unpack_below(from, variables + 1);
    order->positions.tracking = (gfe_tracking)gfe_unpack_below(from, GFE_TRACK_EVERYTHING + 1);
    order->positions.first = gfe_unpack_below(from, 2);
    if (gfe_unpack_below(from, 2))
        GFE_CHECK(GFE_NEW(from->ctx, order->weights, variables));
    for (size_t v = 0; order->weights && v < variables; v++)
        order->weights[v] = (uint32_t)gfe_unpack_below(from, GFE_MAX_WEIGHT_SUM + 1);
    const bool needs_weights = order->kind == GFE_ORDER_WEIGHTED || order->positions.digits;
    return gfe_unpack_require(from, gfe_position_variables(order->positions) <= variables &&
                                        (order->weights || !needs_weights));
}

static gfe_status unpack_monomials(gfe_unpacker *from, gfe_ideal *image) {
    gfe_status status = GFE_OK;
    gfe_power *powers = NULL;
    GFE_CHECK(GFE_NEW(from->ctx, powers, image->variable_count));
    for (size_t left = gfe_unpack_count(from); left && from->status == GFE_OK; left--) {
        uint32_t monomial = 0;
        const size_t count = gfe_unpack_powers(from, powers, image->variable_count);
        GFE_TRY(gfe_ideal_add_monomial(from->ctx, image, &monomial, powers, count));
    }
done:
    gfe_free(powers);
    return status;
}

static gfe_status unpack_polynomial(gfe_unpacker *from, gfe_ideal *image) {
    const unsigned index_width = gfe_width_below(image->monomial_count);
    const unsigned width = gfe_width_below(image->field.p);
    const size_t terms = gfe_unpack_count(from);
    size_t first = 0;
    bool is_valid = true;
    GFE_CHECK(gfe_ideal_add_polynomial(from->ctx, image, &first, terms));
    for (size_t t = first; t < first + terms; t++) {
        image->monomials[t] = (uint32_t)gfe_unpack_fixed(from, index_width);
        image->coefficients[t] = gfe_unpack_fixed(from, width);
        is_valid &= image->monomials[t] < image->monomial_count && image->coefficients[t] &&
                    image->coefficients[t] < image->field.p;
    }
    return gfe_unpack_require(from, is_valid);
}

static gfe_status unpack_contents(gfe_unpacker *from, gfe_ideal *image) {
    GFE_CHECK(unpack_variables(from, image));
    GFE_CHECK(unpack_order(from, &image->order, image->variable_count));
    const uint64_t flags = gfe_unpack_below(from, (BASIS | LEADING) + 1);
    image->is_basis = flags & BASIS;
    image->is_leading = flags & LEADING;
    GFE_CHECK(unpack_monomials(from, image));
    for (size_t left = gfe_unpack_count(from); left; left--)
        GFE_CHECK(unpack_polynomial(from, image));
    return from->status;
}

gfe_status gfe_unpack_image(gfe_unpacker *from, gfe_ideal **image) {
    const uint64_t p = gfe_unpack_below(from, UINT64_C(1) << 63);
    *image = NULL;
    GFE_CHECK(gfe_unpack_require(from, gfe_is_prime(p)));
    const gfe_field field = gfe_prime_field(p);
    GFE_CHECK(gfe_ideal_new(from->ctx, image, &field));
    return gfe_ideal_deliver(image, unpack_contents(from, *image));
}
