#include "host/context.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#include "host/cluster.h"
#include "host/state/checkpoint.h"

const char *gfe_version(void) {
    return GFE_VERSION;
}

static uint64_t system_seed(void) {
    uint64_t seed = 0;
    if (getrandom(&seed, sizeof seed, GRND_NONBLOCK) != (ssize_t)sizeof seed)
        seed = gfe_random_word((uint64_t)(gfe_now() * 1e9), (uint64_t)getpid());
    return seed;
}

gfe_context *gfe_context_new(void) {
    gfe_context *ctx = calloc(1, sizeof *ctx);
    if (!ctx)
        return NULL;
    gfe_context_set_threads(ctx, 0);
    gfe_context_set_memory(ctx, 0);
    gfe_context_set_seed(ctx, system_seed());
    return ctx;
}

void gfe_context_free(gfe_context *ctx) {
    if (!ctx)
        return;
    if (ctx->devices)
        ctx->close_devices(ctx->devices);
    gfe_checkpoint_free(ctx->checkpoint);
    gfe_peers_free(ctx->peers);
    free(ctx);
}

const char *gfe_context_error(const gfe_context *ctx) {
    return ctx->error;
}

void gfe_context_set_threads(gfe_context *ctx, unsigned threads) {
    /* OpenMP ends the process when it cannot start a thread, and more than a few for each core
     * gain nothing. */
    const size_t most = 4 * (size_t)omp_get_num_procs();
    ctx->threads = (unsigned)gfe_min(threads ? threads : (unsigned)omp_get_max_threads(), most);
}

void gfe_context_set_seed(gfe_context *ctx, uint64_t seed) {
    ctx->seed = seed;
}

void gfe_context_set_memory(gfe_context *ctx, size_t bytes) {
    const long pages = sysconf(_SC_PHYS_PAGES);
    const size_t machine = pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : SIZE_MAX / 2;
    ctx->memory_limit = bytes ? gfe_min(bytes, SIZE_MAX / 2) : machine;
}

void gfe_context_set_exact(gfe_context *ctx, bool exact) {
    ctx->exact = exact;
}

void gfe_context_set_verify(gfe_context *ctx, bool verify) {
    ctx->verify = verify;
}

void gfe_context_interrupt(gfe_context *ctx) {
    __atomic_store_n(&ctx->interrupted, 1, __ATOMIC_RELAXED);
}

void gfe_context_set_observer(gfe_context *ctx, gfe_observer *observer, void *user) {
    ctx->observer = observer;
    ctx->observer_user = user;
}

void gfe_set_error(gfe_context *ctx, const char *format, ...) {
    /* By way of a copy, so that a new message can quote the old one. */
    char text[sizeof ctx->error];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    memcpy(ctx->error, text, sizeof text);
}

static void notify(gfe_context *ctx, gfe_event event) {
    if (ctx->observer)
        ctx->observer(ctx->observer_user, &event);
}

void gfe_warn(gfe_context *ctx, const char *format, ...) {
    char text[sizeof ctx->error];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    notify(ctx, (gfe_event){.kind = GFE_EVENT_WARNING, .text = text});
}

void gfe_report_round(gfe_context *ctx, const char *name, const gfe_figure *figures, size_t count) {
    notify(ctx, (gfe_event){GFE_EVENT_ROUND, name, figures, count});
}

void gfe_report_counters(gfe_context *ctx, const gfe_figure *figures, size_t count) {
    notify(ctx, (gfe_event){GFE_EVENT_COUNTERS, "gpu", figures, count});
}

void gfe_report_progress(gfe_context *ctx, const char *name, const gfe_figure *figures,
                         size_t count) {
    notify(ctx, (gfe_event){GFE_EVENT_PROGRESS, name, figures, count});
}

gfe_status gfe_poll(gfe_context *ctx) {
    if (ctx->parent && __atomic_load_n(&ctx->parent->interrupted, __ATOMIC_RELAXED))
        return GFE_FAIL(ctx, GFE_INTERRUPTED, "interrupted");
    if (!__atomic_load_n(&ctx->interrupted, __ATOMIC_RELAXED))
        return GFE_OK;
    __atomic_store_n(&ctx->interrupted, 0, __ATOMIC_RELAXED);
    return GFE_FAIL(ctx, GFE_INTERRUPTED, "interrupted");
}

uint64_t gfe_next_serial(gfe_context *ctx) {
    return ++ctx->serial;
}

uint64_t gfe_next_seed(gfe_context *ctx) {
    return gfe_random_word(ctx->seed, ++ctx->draws);
}

double gfe_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

gfe_status gfe_copy_options(gfe_context *ctx, void *options, size_t size, const void *given) {
    enum {
        LARGEST_OPTIONS = 4096
    };
    memset(options, 0, size);
    if (!given)
        return GFE_OK;
    const size_t given_size = *(const size_t *)given;
    if (given_size < sizeof(size_t) || given_size > LARGEST_OPTIONS)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the options' `size` must be their sizeof");
    for (size_t i = size; i < given_size; i++)
        if (((const unsigned char *)given)[i])
            return GFE_FAIL(ctx, GFE_ERROR_INPUT, "an option needs a later gfelim than %s",
                            gfe_version());
    memcpy(options, given, gfe_min(size, given_size));
    return GFE_OK;
}
