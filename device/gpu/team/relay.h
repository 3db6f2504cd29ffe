/* A back end that passes every kernel on to another, for wrappers that replace a few of them. */
#ifndef GFE_DEVICE_GPU_TEAM_RELAY_H
#define GFE_DEVICE_GPU_TEAM_RELAY_H

#include "device/backend.h"

GFE_BEGIN

typedef struct gfe_relay {
    gfe_backend backend;
    gfe_kernels kernels;
    gfe_backend *home;
    /* NULL, or a back end that only counts. It gets every call first, and decides how the work is
     * cut and where views lie; `home` must then have `host_memory`. */
    gfe_backend *echo;
    double home_seconds;
} gfe_relay;

/* The relay must not move afterwards. */
void gfe_relay_init(gfe_relay *relay, gfe_backend *home, gfe_backend *echo);

GFE_END

#endif
