/* A list of polynomials over a prime field, with its ring, order and flags, as bytes. */
#ifndef GFE_HOST_STATE_IMAGE_H
#define GFE_HOST_STATE_IMAGE_H

#include "host/state/pack.h"

GFE_BEGIN

void gfe_pack_image(gfe_writer *writer, const gfe_ideal *image);
gfe_status gfe_unpack_image(gfe_unpacker *from, gfe_ideal **image);

GFE_END

#endif
