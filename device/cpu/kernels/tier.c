/* One tier. The build compiles this file for each, as GFE_TIER with the name GFE_TIER_NAME. */
#include "device/cpu/tier.h"

#include "device/cpu/kernels/blocks.h"
#include "device/cpu/kernels/methods/binary.h"
#include "device/cpu/kernels/methods/extension.h"
#include "device/cpu/kernels/methods/real.h"
#include "device/cpu/kernels/methods/wide.h"
#include "device/cpu/kernels/multiples.h"
#include "device/cpu/kernels/sweep.h"
#if GFE_VECTOR_BYTES > 16
#include "device/cpu/kernels/methods/integer.h"
#include "device/cpu/kernels/methods/mixed.h"
#endif
#if GFE_VNNI
#include "device/cpu/kernels/methods/affine.h"
#else
#include "device/cpu/kernels/methods/russians.h"
#endif

enum {
    /* Over GF(2), with fewer rows than this, masks beat the packing that bit_product does. */
    BIT_PRODUCT_FROM = GFE_VNNI ? 12 : 24,
    BIT_PRODUCT_GAIN = GFE_VNNI ? 8 : 4, /* over masks, for large products */
    STRASSEN_COST = 6
};

static void choose(gfe_method *method, const gfe_field *field) {
    *method = (gfe_method){.field = *field, .vectors = 1, .limbs = 1, .planes = 1};
    method->inverse = 1 / (double)field->p;
    method->short_inverse = (float)method->inverse;
    method->minus_p = -(double)field->p;
    if (has_montgomery(field))
        prepare_montgomery(method);
    if (field->p == 2)
        choose_binary(method);
    else if (field->degree > 1)
        choose_extension(method);
    else if (field->bits == 64)
        choose_wide(method);
#if GFE_VECTOR_BYTES > 16
    else if (field->bits <= 16)
        choose_integer(method);
    else if (field->p >= ONE_LIMB_BELOW && field->p < MIXED_BELOW)
        choose_mixed(method);
#endif
    else
        choose_real(method);
    /* Whole cache lines of a row, and whole tiles, where the cache has room for them. */
    const size_t units = PACKED_BYTES / (method->vectors * pitch_of(method, method->depth));
    const size_t round = units >= 12 ? 12 : units >= 3 ? 3 : 1;
    method->block_lanes = gfe_max(units / round * round, 1) << method->unit_log;
    if (field->q == 2)
        method->block_lanes = BIT_PRODUCT_COLS;
    /* Strassen's sums move memory, and its saving grows with the cost of a product. */
    const double terms = gfe_method_terms(method) / (field->q == 2 ? BIT_PRODUCT_GAIN : 1);
    if (field->degree == 1 || field->p == 2)
        method->strassen_from = gfe_max((size_t)(STRASSEN_COST * field->bits / terms), 512);
}

static void add(const gfe_method *method, char *out, const char *x, const char *y, size_t cols,
                bool subtract) {
    const uint64_t p = method->field.p;
    const size_t size = method->field.bits / 8;
    const size_t bytes = gfe_row_bytes(&method->field, cols);
    for (size_t at = 0; at < bytes; at += VECTOR) {
        const vu64 left = load(x + at);
        const vu64 right = load(y + at);
        if (p == 2)
            store(out + at, left ^ right);
        else
            store(out + at,
                  difference(left, subtract ? right : difference((vu64){0}, right, p, size), p,
                             size));
    }
}

static size_t workspace_bytes(const gfe_method *method, size_t depth, size_t lanes) {
    const size_t bytes = plan_workspace(method, depth, lanes).end;
    return method->field.q == 2 ? gfe_max(bytes, bit_workspace(depth)) : bytes;
}

static void product(const gfe_method *method, void *workspace, gfe_view c, gfe_view a, gfe_view b,
                    bool subtract, const int *stop) {
    if (method->field.q == 2 && c.rows >= BIT_PRODUCT_FROM)
        bit_product(&method->field, workspace, c, a, b, stop);
    else
        tiled_product(method, workspace, c, a, b, subtract, stop);
}

static void subtract_multiples(const gfe_method *method, void *workspace, gfe_view panel,
                               const gfe_multiples *multiples) {
    pipeline pipe;
    open_pipeline(&pipe, method, workspace, panel, 1);
    run_multiples(&pipe, method, multiples);
}

const gfe_tier GFE_TIER = {
    .name = GFE_TIER_NAME,
    .choose = choose,
    .workspace = workspace_bytes,
    .product = product,
    .sweep = sweep_slice,
    .subtract = subtract_multiples,
    .add = add,
};
