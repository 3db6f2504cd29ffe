/* The roots of polynomials in one variable. */
#ifndef GFE_HOST_FIELD_ROOTS_H
#define GFE_HOST_FIELD_ROOTS_H

#include "host/field/field.h"

GFE_BEGIN

/* Starts as {ctx, field}; it keeps FLINT at hand from one call to the next. */
typedef struct gfe_root_finder {
    gfe_context *ctx;
    const gfe_field *field;
    struct gfe_flint *flint;
} gfe_root_finder;

/* Stores the distinct roots in the field, at most `degree`, in no order. The polynomial has the
 * coefficients of x^0 to x^degree, of which the last is not zero. */
gfe_status gfe_find_roots(gfe_root_finder *finder, uint64_t *roots, size_t *count,
                          const uint64_t *coefficients, size_t degree);
void gfe_root_finder_clear(gfe_root_finder *finder);

GFE_END

#endif
