/* The reference back end: every kernel as its contract reads, with no thought of speed. */
#ifndef GFE_DEVICE_REFERENCE_H
#define GFE_DEVICE_REFERENCE_H

#include "device/backend.h"

GFE_BEGIN

gfe_backend gfe_reference_backend(gfe_context *ctx);

GFE_END

#endif
