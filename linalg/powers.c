/* The r-th powers of a field. */
#include <inttypes.h>
#include <stdlib.h>

#include "host/memory.h"
#include "linalg/build.h"

enum {
    MAX_POWERS = 1 << 26
};

static int compare_elements(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* They are the subgroup of order (q - 1) / gcd(r, q - 1), so they are listed in a time that does
 * not depend on q. */
gfe_status gfe_field_powers(gfe_context *ctx, gfe_matrix **powers, const gfe_field *field,
                            uint64_t exponent) {
    const uint64_t count = (field->q - 1) / gfe_gcd(field->q - 1, exponent % (field->q - 1));
    uint64_t *elements = NULL;
    *powers = NULL;
    GFE_CHECK(gfe_require_finite(ctx, field, "a list of powers"));
    if (count > MAX_POWERS)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "there are %" PRIu64 " such powers, and the limit for a list is %d", count,
                        MAX_POWERS);
    uint64_t primitive = 0;
    GFE_CHECK(gfe_primitive_element(ctx, &primitive, field));
    GFE_CHECK(GFE_NEW(ctx, elements, count));
    const uint64_t step = gfe_pow(field, primitive, exponent);
    gfe_status status = GFE_OK;
    elements[0] = 1;
    for (size_t i = 1; i < count; i++) {
        elements[i] = gfe_mul(field, elements[i - 1], step);
        GFE_TRY(gfe_poll(ctx));
    }
    qsort(elements, count, sizeof *elements, compare_elements);
    status = gfe_matrix_from_array(ctx, powers, field, 1, count, elements, GFE_UINT64, 0,
                                   sizeof *elements);
done:
    gfe_free(elements);
    return status;
}
