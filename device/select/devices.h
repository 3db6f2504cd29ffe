/* A context's devices: which were asked for, which are open, and how fast they have proved. */
#ifndef GFE_DEVICE_SELECT_DEVICES_H
#define GFE_DEVICE_SELECT_DEVICES_H

#include "device/dispatch.h"
#include "device/gpu/team/team.h"

GFE_BEGIN

typedef enum gfe_device_kind {
    GFE_DEVICE_AUTO,
    GFE_DEVICE_CPU,
    GFE_DEVICE_CUDA,
    GFE_DEVICE_MODEL /* the processor works, and a GPU's work is counted */
} gfe_device_kind;

typedef struct gfe_device_choice {
    gfe_device_kind kind;
    const char *tier; /* NULL for the fastest */
    int cards[GFE_MAX_GPUS];
    size_t card_count;
    bool names_cards;
    size_t card_memory;
} gfe_device_choice;

/* One side's speed in one field, as probes measured it. */
typedef struct gfe_rates {
    gfe_field field;
    double products, bytes; /* each second */
    double latency;
    double slowness; /* of recent jobs, against what the probes promised */
} gfe_rates;

typedef struct gfe_devices {
    gfe_context *ctx;
    gfe_device_choice choice;
    gfe_backend *cpu;
    gfe_gpu *gpus[GFE_MAX_GPUS];
    size_t gpu_count;
    gfe_field tested; /* the field of the last short self-test */

    bool without_gpu; /* `auto` has found none, or has lost it */
    bool prefer_gpu;  /* tests make `auto` try the GPU for every job */
    bool busy;
    gfe_rates cpu_rates, gpu_rates;
    double cpu_seconds; /* in jobs large enough for a GPU */

    double counters[GFE_COUNTERS];
    double cpu_products; /* of whole jobs, as they were estimated, and of thin streamed ones */
    /* For the model, on the calling thread's clock: in jobs, and in the place of the GPU. */
    double job_seconds, stand_in_seconds;
    bool cpu_worked;
    char gpus_worked[512], description[640];
} gfe_devices;

/* ---- devices.c ---------------------------------------------------------------------------- */

/* After a failure the context's devices are as they were. */
gfe_status gfe_devices_open(gfe_context *ctx, const gfe_device_choice *choice);
/* The context's devices, with the processor open. */
gfe_status gfe_devices_get(gfe_context *ctx, gfe_devices **devices);
/* Opens the chosen cards unless they are open. */
gfe_status gfe_devices_open_gpus(gfe_devices *devices);
void gfe_devices_close_gpus(gfe_devices *devices);
void gfe_devices_note_gpus(gfe_devices *devices);

/* ---- choice.c ----------------------------------------------------------------------------- */

gfe_status gfe_device_choice_parse(gfe_context *ctx, gfe_device_choice *choice, const char *text);

/* ---- loader.c ----------------------------------------------------------------------------- */

/* Whether the kernel shows signs of an NVIDIA driver. It loads nothing. */
bool gfe_driver_present(void);
/* Whether one of the folders that the pattern matches, as in sysfs, describes an NVIDIA GPU. */
bool gfe_card_present(const char *pci_devices);
/* Loads the plugin, for good, and counts the cards. Finding none is a failure. */
gfe_status gfe_plugin_load(gfe_context *ctx, const gfe_plugin **plugin, int *cards);
/* The same from a given file. */
gfe_status gfe_plugin_load_file(gfe_context *ctx, const gfe_plugin **plugin, int *cards,
                                const char *path);

/* ---- rates.c ------------------------------------------------------------------------------ */

/* Times a product of squares; with `bus`, also the latency and the transfers of a GPU. */
gfe_status gfe_rates_time_product(double *seconds, gfe_rates *bus, gfe_backend *be,
                                  const gfe_field *field, size_t size);
/* Probes the back end, unless the rates are already of this kind of field. */
gfe_status gfe_rates_measure(gfe_rates *rates, gfe_backend *be, const gfe_field *field);
double gfe_rates_predict(const gfe_rates *rates, gfe_cost cost);
/* After a job that ran on the side of `chosen`. */
void gfe_rates_learn(gfe_rates *chosen, gfe_rates *other, gfe_cost cost, double seconds);

/* ---- trials.c ----------------------------------------------------------------------------- */

/* The name of a trial, each of which covers a few kernels; NULL past the last. */
const char *gfe_trial_name(size_t trial);
/* Compares a back end with the reference on matrices of about `size` rows and columns. A different
 * result is GFE_ERROR_DEVICE. */
gfe_status gfe_trial_run(gfe_backend *be, const gfe_field *field, size_t trial, size_t size);
/* The same for a GPU: through the fused kernels, and then through cuBLAS. */
gfe_status gfe_trial_run_gpu(gfe_gpu *gpu, const gfe_field *field, size_t trial, size_t size);

/* Fields of one kind take the same kernels at the same speed, so one test and one probe serve. */
static inline bool gfe_same_kind(const gfe_field *x, const gfe_field *y) {
    return x->bits == y->bits && x->degree == y->degree && (x->degree == 1 || x->p == y->p);
}

GFE_END

#endif
