/* One back end made of several GPUs, or of GPUs that are too small for the job.
 *
 * Its matrices live at its home. If that is the first GPU, sweeps share their lanes with the
 * others. If it is the processor, products and sweeps are streamed through the GPUs in tiles, and
 * the processor does the rest, which reads each entry only a few times. */
#ifndef GFE_DEVICE_GPU_TEAM_TEAM_H
#define GFE_DEVICE_GPU_TEAM_TEAM_H

#include "device/gpu/gpu.h"
#include "device/gpu/team/relay.h"

GFE_BEGIN

enum {
    GFE_MAX_GPUS = 8
};

typedef struct gfe_team {
    gfe_relay relay;
    gfe_gpu *gpus[GFE_MAX_GPUS];
    gfe_backend *members[GFE_MAX_GPUS];
    size_t size;
    double host_products; /* of products too thin to send */
} gfe_team;

/* A team holds nothing, and must not move afterwards. */
void gfe_team_init(gfe_team *team, gfe_backend *home, gfe_gpu *const *gpus, size_t size);
/* gfe_gpu_overflowed, of any member. */
bool gfe_team_overflowed(const gfe_team *team);

/* ---- For the team's own files ------------------------------------------------------------- */

/* The least that any member has available. */
size_t gfe_team_room(const gfe_team *team);

/* A program as each member has loaded it. */
typedef struct gfe_shared_program {
    void *handles[GFE_MAX_GPUS];
} gfe_shared_program;

/* After a failure nothing is loaded. */
gfe_status gfe_share_load(gfe_team *team, const gfe_field *field, gfe_shared_program *shared,
                          const gfe_program *program);
void gfe_share_unload(gfe_team *team, gfe_shared_program *shared);
/* What a member needs for each slot of a panel, with the lanes that check it. */
size_t gfe_share_slot_bytes(const gfe_field *field, size_t lanes);
/* Sweeps a panel that lies at home. Its slots from `wanted` on are defined afterwards. */
gfe_status gfe_share_sweep(gfe_team *team, const gfe_field *field, gfe_view panel,
                           const gfe_program *program, const gfe_shared_program *shared,
                           size_t wanted);

/* Sweeps a panel in host memory by a program that does not fit in the members. */
gfe_status gfe_sweep_in_segments(gfe_team *team, const gfe_field *field, gfe_view panel,
                                 const gfe_program *program);

GFE_END

#endif
