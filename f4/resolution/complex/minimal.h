/* The maps of a minimal resolution. */
#ifndef GFE_F4_RESOLUTION_COMPLEX_MINIMAL_H
#define GFE_F4_RESOLUTION_COMPLEX_MINIMAL_H

#include "f4/resolution/complex/frame.h"

GFE_BEGIN

/* Replaces a frame's first `columns` levels by the minimal modules, whose cells then have a degree,
 * which increases, and an image alone; and drops the rest. An image's terms go by component, and
 * decrease in each. They depend on the basis alone, and over the quotient they are normal forms. */
gfe_status gfe_frame_minimise(gfe_frame *frame, size_t columns);

GFE_END

#endif
