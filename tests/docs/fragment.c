/* The program around a C example that has no main. The example is in "fragment.inc". */
#include <gfelim.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool to_file(void *file, const char *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

static void example(gfe_context *ctx, const gfe_field *field, const gfe_ideal *ideal,
                    const gfe_complex *complex) {
    {
#include "fragment.inc"
    }
}

int main(void) {
    const char *cubic = "x,y,z,w\n7\nx*z-y^2, x*w-y*z, y*w-z^2";
    const char *bow_tie = "a b\nb c\nc a\nc d\nd e\ne c\n";
    gfe_context *ctx = gfe_context_new();
    gfe_ideal *ideal = NULL;
    gfe_complex *complex = NULL;
    if (!ctx)
        return 1;
    if (gfe_ideal_parse(ctx, &ideal, "cubic", cubic, strlen(cubic), NULL) == GFE_OK &&
        gfe_complex_parse(ctx, &complex, "bow tie", bow_tie, strlen(bow_tie)) == GFE_OK)
        example(ctx, gfe_ideal_field(ideal), ideal, complex);
    const bool failed = *gfe_context_error(ctx);
    fputs(gfe_context_error(ctx), stderr);
    gfe_complex_free(complex);
    gfe_ideal_free(ideal);
    gfe_context_free(ctx);
    return failed;
}
