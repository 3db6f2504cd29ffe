#include "host/library.h"

#include <dlfcn.h>
#include <string.h>

gfe_status gfe_library_load(gfe_context *ctx, void *table, const char *soname,
                            const char *const *names, size_t count) {
    void *library = dlopen(soname, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    if (!library)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "this job needs a library that did not load: %s",
                        dlerror());
    gfe_status status = GFE_OK;
    for (size_t i = 0; i < count && status == GFE_OK; i++) {
        void *function = dlsym(library, names[i]);
        memcpy((char *)table + i * sizeof function, &function, sizeof function);
        if (!function)
            status = GFE_FAIL(ctx, GFE_ERROR_LIMIT, "%s has no function %s", soname, names[i]);
    }
    (void)dlclose(library);
    return status;
}
