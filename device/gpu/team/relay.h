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
    double home_seconds; /* with an echo, by gfe_thread_seconds */
} gfe_relay;

/* The processor time of the calling thread, which other programs do not disturb. */
double gfe_thread_seconds(void);

/* The relay must not move afterwards. */
void gfe_relay_init(gfe_relay *relay, gfe_backend *home, gfe_backend *echo);

GFE_END

#endif
