/* The fuzz targets. Each takes any bytes, and aborts if the product breaks a promise. */
#ifndef GFE_TESTS_FUZZ_FUZZ_H
#define GFE_TESTS_FUZZ_FUZZ_H

#include "host/context.h"

typedef struct sample {
    gfe_context *ctx;
    const char *bytes; /* a NUL follows them */
    size_t size;
} sample;

typedef void target(sample input);

target fuzz_system, fuzz_matrix, fuzz_complex, fuzz_options, fuzz_checkpoint, fuzz_arguments,
    fuzz_rows;

/* Runs the target that GFELIM_FUZZ_TARGET names. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(input, condition) ((condition) ? (void)0 : broken(input, #condition))
_Noreturn void broken(sample input, const char *promise);

/* Whether the call succeeded. If not, it must have refused the input and said why. */
bool accepted(sample input, gfe_status status);

/* Takes the first byte off, as a choice among `count`; '0' is the first. */
size_t choose(sample *input, size_t count);

/* Puts the bytes into a temporary file, the same one in each call, and gives its path. */
const char *store(sample input);

#endif
