#include "tests/fuzz/fuzz.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/memory.h"

enum {
    MEMORY = 16 << 20
};

_Noreturn void broken(sample input, const char *promise) {
    printf("broken: %s\nthe last message: %s\n", promise, gfe_context_error(input.ctx));
    (void)fflush(stdout);
    abort();
}

bool accepted(sample input, gfe_status status) {
    REQUIRE(input, status == GFE_OK || status == GFE_ERROR_INPUT || status == GFE_ERROR_LIMIT);
    REQUIRE(input, status == GFE_OK || *gfe_context_error(input.ctx));
    input.ctx->error[0] = '\0';
    return status == GFE_OK;
}

size_t choose(sample *input, size_t count) {
    if (!input->size)
        return 0;
    input->size--;
    return (unsigned char)(*input->bytes++ - '0') % count;
}

static char path[PATH_MAX];

static void remove_file(void) {
    unlink(path);
}

const char *store(sample input) {
    if (!*path) {
        const char *folder = getenv("TMPDIR");
        (void)snprintf(path, sizeof path, "%s/gfelim-XXXXXX", folder ? folder : "/tmp");
        REQUIRE(input, close(mkstemp(path)) == 0 && atexit(remove_file) == 0);
    }
    const int file = open(path, O_WRONLY | O_TRUNC);
    REQUIRE(input, write(file, input.bytes, input.size) == (ssize_t)input.size);
    close(file);
    return path;
}

static target *find_target(sample input) {
    static const struct {
        const char *name;
        target *run;
    } targets[] = {
        {"system", fuzz_system},   {"matrix", fuzz_matrix},         {"complex", fuzz_complex},
        {"options", fuzz_options}, {"checkpoint", fuzz_checkpoint}, {"arguments", fuzz_arguments},
        {"rows", fuzz_rows}};
    const char *name = getenv("GFELIM_FUZZ_TARGET");
    for (size_t i = 0; name && i < GFE_COUNT(targets); i++)
        if (strcmp(name, targets[i].name) == 0)
            return targets[i].run;
    broken(input, "GFELIM_FUZZ_TARGET names a folder of tests/fuzz/seeds");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gfe_context *ctx = gfe_context_new();
    char *bytes = gfe_alloc_zeroed(ctx, size + 1, 1);
    const sample input = {ctx, memcpy(bytes, data, size), size};
    gfe_context_set_seed(ctx, 1);
    gfe_context_set_threads(ctx, 1);
    gfe_context_set_memory(ctx, MEMORY);
    find_target(input)(input);
    gfe_free(bytes);
    REQUIRE(input, gfe_context_set_checkpoint(ctx, NULL, 0) == GFE_OK);
    REQUIRE(input, ctx->devices || ctx->memory_used == 0);
    gfe_context_free(ctx);
    return 0;
}
