/* The error bound of random combinations. */
#ifndef GFE_DEVICE_ENGINE_COMBINE_H
#define GFE_DEVICE_ENGINE_COMBINE_H

#include "host/field/field.h"

GFE_BEGIN

/* How many combinations must vanish in a context's `step`-th randomised step, counted from 1. */
size_t gfe_required_surplus(const gfe_field *field, uint64_t step);

GFE_END

#endif
