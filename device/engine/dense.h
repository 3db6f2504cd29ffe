/* Dense, rank-revealing elimination in a back end's memory. */
#ifndef GFE_DEVICE_ENGINE_DENSE_H
#define GFE_DEVICE_ENGINE_DENSE_H

#include "device/engine.h"

GFE_BEGIN

/* Destroys `matrix`. The echelon form's tails lie in the back end's memory. */
gfe_status gfe_dense_eliminate(gfe_backend *be, gfe_echelon *echelon, const gfe_field *field,
                               gfe_view matrix, unsigned flags);

/* Frees an echelon form whose tails lie in the back end's memory. */
void gfe_dense_clear(gfe_backend *be, gfe_echelon *echelon);

/* Moves such tails, if any, to host memory, and confirms the form; a failure clears it. */
gfe_status gfe_dense_fetch(gfe_backend *be, gfe_echelon *echelon, const gfe_field *field);

GFE_END

#endif
