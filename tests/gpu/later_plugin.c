/* A plugin of the next version. */
#include "device/cuda/plugin.h"

__attribute__((visibility("default"))) const gfe_plugin *gfe_cuda_plugin(void) {
    static const gfe_plugin table = {.version = GFE_PLUGIN_VERSION + 1};
    return &table;
}
