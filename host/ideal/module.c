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
