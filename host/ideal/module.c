#include "host/ideal/module.h"

#include "host/memory.h"

gfe_status gfe_module_adopt(gfe_context *ctx, gfe_module **module, gfe_ideal **entries, size_t size,
                            size_t length) {
    const gfe_status status = GFE_NEW(ctx, *module, 1);
    if (status == GFE_OK) {
        **module = (gfe_module){.entries = *entries, .size = size, .length = length};
        (*entries)->is_basis = (*entries)->is_basis && length == 1;
    } else {
        gfe_ideal_free(*entries);
    }
    *entries = NULL;
    return status;
}

gfe_status gfe_module_deliver(gfe_module **module, gfe_status status) {
    if (status != GFE_OK) {
        gfe_module_free(*module);
        *module = NULL;
    }
    return status;
}

gfe_status gfe_ideal_add_monomials(gfe_context *ctx, gfe_ideal *ideal, const gfe_ideal *from) {
    for (uint32_t m = 0; m < from->monomial_count; m++) {
        size_t count = 0;
        uint32_t same = 0;
        const gfe_power *powers = gfe_ideal_powers(from, &count, m);
        GFE_CHECK(gfe_ideal_add_monomial(ctx, ideal, &same, powers, count));
    }
    return GFE_OK;
}

static gfe_status copy_ideal(gfe_context *ctx, gfe_ideal **copy, const gfe_ideal *from) {
    GFE_CHECK(gfe_ideal_new_like(ctx, copy, from));
    GFE_CHECK(gfe_ideal_add_monomials(ctx, *copy, from));
    for (size_t i = 0; i < from->size; i++) {
        size_t t = 0;
        GFE_CHECK(gfe_ideal_add_polynomial(ctx, *copy, &t, gfe_ideal_terms(from, i)));
        for (; t < from->term_offsets[i + 1]; t++) {
            (*copy)->monomials[t] = from->monomials[t];
            GFE_CHECK(gfe_ideal_add_coefficient(ctx, *copy, &(*copy)->coefficients[t], from,
                                                from->coefficients[t]));
        }
    }
    return GFE_OK;
}

gfe_status gfe_module_from_ideal(gfe_context *ctx, gfe_module **module, const gfe_ideal *entries,
                                 size_t length) {
    gfe_ideal *copy = NULL;
    *module = NULL;
    if (!length || entries->size % length)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "%zu polynomials make no vectors of length %zu",
                        entries->size, length);
    GFE_CHECK(gfe_ideal_deliver(&copy, copy_ideal(ctx, &copy, entries)));
    return gfe_module_adopt(ctx, module, &copy, entries->size / length, length);
}

void gfe_module_free(gfe_module *module) {
    if (module)
        gfe_ideal_free(module->entries);
    gfe_free(module);
}

size_t gfe_module_size(const gfe_module *module) {
    return module->size;
}

size_t gfe_module_length(const gfe_module *module) {
    return module->length;
}

const gfe_ideal *gfe_module_entries(const gfe_module *module) {
    return module->entries;
}
