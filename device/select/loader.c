/* Finds and loads the CUDA plugin. It is looked for beside the file that holds this code, and where
 * it is installed as seen from the library and from the program: never on a search path or in the
 * working directory. */
#include <dlfcn.h>
#include <glob.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "device/select/devices.h"

bool gfe_driver_present(void) {
    static const char *const signs[] = {"/dev/nvidiactl", "/proc/driver/nvidia",
                                        "/usr/lib/wsl/lib/libcuda.so.1"};
    for (size_t i = 0; i < GFE_COUNT(signs); i++)
        if (access(signs[i], F_OK) == 0)
            return true;
    return false;
}

static bool starts_with(const char *folder, const char *name, const char *start) {
    char text[PATH_MAX];
    (void)snprintf(text, sizeof text, "%s/%s", folder, name);
    FILE *file = fopen(text, "re");
    if (!file)
        return false;
    const bool same = fgets(text, sizeof text, file) && strncmp(text, start, strlen(start)) == 0;
    (void)fclose(file);
    return same;
}

bool gfe_card_present(const char *pci_devices) {
    glob_t found = {0};
    bool present = false;
    if (glob(pci_devices, GLOB_NOSORT, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc && !present; i++)
            present = starts_with(found.gl_pathv[i], "vendor", "0x10de") && /* NVIDIA */
                      starts_with(found.gl_pathv[i], "class", "0x03");      /* display */
    globfree(&found);
    return present;
}

static bool find_own_folder(char folder[PATH_MAX]) {
    static const char anchor = 0;
    Dl_info info;
    void *found = NULL;
    if (!dladdr1(&anchor, &info, &found, RTLD_DL_LINKMAP))
        return false;
    const struct link_map *object = found;
    /* A library's name may be relative; its origin was resolved when it was loaded. */
    if (object->l_name[0])
        return dlinfo(found, RTLD_DI_ORIGIN, folder) == 0 && folder[0] == '/';
    const ssize_t length = readlink("/proc/self/exe", folder, PATH_MAX - 1);
    if (length <= 0 || folder[0] != '/')
        return false;
    folder[length] = 0;
    *strrchr(folder, '/') = 0;
    return true;
}

gfe_status gfe_plugin_load_file(gfe_context *ctx, const gfe_plugin **plugin, int *cards,
                                const char *path) {
    /* CUDA leaves threads and exit handlers behind, so the plugin is never unmapped. */
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!library)
        return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "the CUDA plugin does not load: %s", dlerror());
    gfe_plugin_entry *entry = (gfe_plugin_entry *)dlsym(library, GFE_PLUGIN_SYMBOL);
    (void)dlclose(library);
    *plugin = entry ? entry() : NULL;
    if (!*plugin || (*plugin)->version != GFE_PLUGIN_VERSION)
        return GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                        "%s is a plugin of another version (%u, not %d); build both together", path,
                        *plugin ? (*plugin)->version : 0, GFE_PLUGIN_VERSION);
    const gfe_fault fault = (*plugin)->count(cards);
    if (fault.call)
        return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "CUDA is not available: %s (%s)", fault.cause,
                        fault.call);
    return *cards > 0 ? GFE_OK : GFE_FAIL(ctx, GFE_ERROR_DEVICE, "CUDA finds no GPU");
}

gfe_status gfe_plugin_load(gfe_context *ctx, const gfe_plugin **plugin, int *cards) {
    static const char *const places[] = {"/", "/gfelim/", "/" GFE_LIB_FROM_BIN "/gfelim/"};
    char folder[PATH_MAX];
    char path[PATH_MAX + 64];
    if (!find_own_folder(folder))
        return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "the folder of the CUDA plugin is unknown");
    for (size_t i = 0; i < GFE_COUNT(places); i++) {
        (void)snprintf(path, sizeof path, "%s%s%s", folder, places[i], GFE_PLUGIN_FILE);
        if (access(path, F_OK) == 0)
            return gfe_plugin_load_file(ctx, plugin, cards, path);
    }
    return GFE_FAIL(
        ctx, GFE_ERROR_DEVICE,
        "there is no CUDA plugin (%s beside the library or in lib/gfelim, looking from %.600s); "
        "it is built where CMake finds nvcc",
        GFE_PLUGIN_FILE, folder);
}
