/* Chooses the back end on which a job of the engine runs. */
#ifndef GFE_DEVICE_DISPATCH_H
#define GFE_DEVICE_DISPATCH_H

#include "device/backend.h"

GFE_BEGIN

/* Estimates of a job's size. */
typedef struct gfe_cost {
    double products; /* multiply-adds */
    double bytes;    /* that a device has to hold, receive or return */
} gfe_cost;

/* A job that fails leaves nothing allocated, and can be run again on another back end. Only on a
 * back end with `host_memory` may it overwrite its input, and then it is not run again. */
typedef gfe_status gfe_job(gfe_backend *be, void *argument);

gfe_status gfe_dispatch(gfe_context *ctx, const gfe_field *field, gfe_cost cost, gfe_job *job,
                        void *argument);

GFE_END

#endif
