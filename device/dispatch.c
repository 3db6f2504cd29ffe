#include "device/dispatch.h"

#include "device/reference.h"

gfe_status gfe_dispatch(gfe_context *ctx, const gfe_field *field, gfe_cost cost, gfe_job *job,
                        void *argument) {
    (void)field, (void)cost;
    gfe_backend reference = gfe_reference_backend(ctx);
    return job(&reference, argument);
}
