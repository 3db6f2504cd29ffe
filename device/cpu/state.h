/* The back end's state, and what its kernels share: methods and workspace. */
#ifndef GFE_DEVICE_CPU_STATE_H
#define GFE_DEVICE_CPU_STATE_H

#include "device/cpu/tier.h"

GFE_BEGIN

typedef struct gfe_cpu {
    gfe_backend base;
    gfe_kernels kernels;
    const gfe_tier *tier;
    gfe_method method; /* of the field last used */
    char *workspace;
    size_t workspace_bytes;
} gfe_cpu;

const gfe_method *gfe_cpu_method(gfe_cpu *cpu, const gfe_field *field);

/* Makes the workspace at least this large. Its contents are lost. */
gfe_status gfe_cpu_reserve(gfe_cpu *cpu, size_t bytes);

/* The kernels of backend.h. */
gfe_status gfe_cpu_copy(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src);
gfe_status gfe_cpu_clear(gfe_backend *be, const gfe_field *field, gfe_view dst);
gfe_status gfe_cpu_set_random(gfe_backend *be, const gfe_field *field, gfe_view dst, uint64_t seed);
gfe_status gfe_cpu_is_zero(gfe_backend *be, const gfe_field *field, bool *zero, gfe_view src);
gfe_status gfe_cpu_transpose(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src);
gfe_status gfe_cpu_gather_cols(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src,
                               const uint32_t *cols);
gfe_status gfe_cpu_swap_rows(gfe_backend *be, const gfe_field *field, gfe_view dst,
                             const uint32_t *with, size_t count);
gfe_status gfe_cpu_product(gfe_backend *be, const gfe_field *field, gfe_view c, gfe_view a,
                           gfe_view b, gfe_product_mode mode);
gfe_status gfe_cpu_find_pivots(gfe_backend *be, const gfe_field *field, gfe_strip *pivots,
                               gfe_view inverse, gfe_view strip);
gfe_status gfe_cpu_sweep(gfe_backend *be, const gfe_field *field, gfe_view panel,
                         const gfe_program *program, void *handle);

/* For the field of the last method. */
bool gfe_cpu_strassen_pays(const gfe_cpu *cpu, gfe_view c, gfe_view a);
/* c += a b, or c -= a b */
gfe_status gfe_cpu_strassen(gfe_cpu *cpu, const gfe_field *field, gfe_view c, gfe_view a,
                            gfe_view b, bool subtract);

/* The first of `cols` elements that is not zero, or `cols`. */
size_t gfe_cpu_leading(const gfe_field *field, const void *row, size_t cols);

GFE_END

#endif
