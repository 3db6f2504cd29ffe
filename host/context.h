/* The context: settings, the last error, events and the clock. */
#ifndef GFE_HOST_CONTEXT_H
#define GFE_HOST_CONTEXT_H

#include "host/base.h"

GFE_BEGIN

struct gfe_context {
    unsigned threads; /* at least 1 */
    /* The seconds that threads last lost for want of a core, and until when that is expected. */
    double stall, crowded_until;
    bool exact;
    bool verify;
    uint64_t seed;
    uint64_t draws;      /* how many seeds have been made from it */
    uint64_t serial;     /* how many identifiers have been handed out */
    uint64_t randomised; /* how many randomised steps have drawn on the error budget */
    int interrupted;     /* accessed atomically */

    size_t memory_limit;
    size_t memory_used;       /* accessed atomically */
    size_t memory_peak;       /* accessed atomically */
    size_t memory_freed;      /* to the heap since it was trimmed; accessed atomically */
    uint64_t allocations;     /* accessed atomically */
    uint64_t fail_allocation; /* tests make this allocation, counted from 1, fail */

    gfe_observer *observer;
    void *observer_user;

    /* Owned by device/, which sets both on first use. */
    struct gfe_devices *devices;
    void (*close_devices)(struct gfe_devices *devices);

    struct gfe_checkpoint *checkpoint; /* or NULL */
    bool unrepeatable; /* the runs in hand have random inputs, so no checkpoint can serve them */
    struct gfe_peers *peers; /* the cluster, or NULL */
    bool alone;              /* the work in hand is not shared with it */

    struct gfe_rerun *rerun; /* of the job in hand (f4/trace/reruns.h), or NULL */

    /* Of a worker (device/workers.h): the context whose memory, interrupt and error budget it
     * shares. */
    gfe_context *parent;

    char error[1024];
};

/* The context that keeps the accounts. */
#define GFE_ROOT(ctx) ((ctx)->parent ? (ctx)->parent : (ctx))

void gfe_set_error(gfe_context *ctx, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Records the message and evaluates to `status`. */
#define GFE_FAIL(ctx, status, ...) (gfe_set_error(ctx, __VA_ARGS__), (status))

void gfe_warn(gfe_context *ctx, const char *format, ...) __attribute__((format(printf, 2, 3)));
void gfe_report_round(gfe_context *ctx, const char *name, const gfe_figure *figures, size_t count);
void gfe_report_counters(gfe_context *ctx, const gfe_figure *figures, size_t count);
/* Says what long work is at, such as "F4" with its degree; a figure "of" bounds the one before. */
void gfe_report_progress(gfe_context *ctx, const char *name, const gfe_figure *figures,
                         size_t count);
/* The same with the figures as arguments: GFE_PROGRESS(ctx, "F4", {"degree", 7}). */
#define GFE_PROGRESS(ctx, name, ...)                                                               \
    gfe_report_progress(ctx, name, (const gfe_figure[]){__VA_ARGS__},                              \
                        GFE_COUNT(((const gfe_figure[]){__VA_ARGS__})))

/* GFE_INTERRUPTED, once, after gfe_context_interrupt. Long loops call it several times a second,
 * outside parallel regions. */
gfe_status gfe_poll(gfe_context *ctx);

/* A number, never 0, that the context has not given before. */
uint64_t gfe_next_serial(gfe_context *ctx);
/* The seed of a fresh random stream. */
uint64_t gfe_next_seed(gfe_context *ctx);

/* Seconds on a monotonic clock. */
double gfe_now(void);

/* Copies a caller's options (NULL, or a struct that starts with its size) over `size` zeroed
 * bytes. Refuses options of a later release that this one would have to ignore. */
gfe_status gfe_copy_options(gfe_context *ctx, void *options, size_t size, const void *given);

GFE_END

#endif
