/* One row times one column. The engine packs its operands, which a product with a single vector
 * cannot repay. */
#ifndef GFE_HOST_FIELD_DOT_H
#define GFE_HOST_FIELD_DOT_H

#include "host/field/field.h"

GFE_BEGIN

/* Of fewer than 2^32 packed elements of a prime field. */
uint64_t gfe_dot(const gfe_field *field, const void *a, const void *b, size_t count);

GFE_END

#endif
