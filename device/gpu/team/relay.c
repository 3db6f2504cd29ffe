#include "device/gpu/team/relay.h"

#include <time.h>

#include "host/memory.h"

/* The body of a kernel that takes a field. */
#define PASS_ON(kernel, ...)                                                                       \
    gfe_relay *relay = (gfe_relay *)be;                                                            \
    if (relay->echo)                                                                               \
        GFE_CHECK(GFE_RUN(relay->echo, kernel, __VA_ARGS__));                                      \
    const double start = clock_of(relay);                                                          \
    return timed(relay, start, GFE_RUN(relay->home, kernel, __VA_ARGS__))

double gfe_thread_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double clock_of(const gfe_relay *relay) {
    return relay->echo ? gfe_thread_seconds() : 0;
}

static gfe_status timed(gfe_relay *relay, double start, gfe_status status) {
    relay->home_seconds += clock_of(relay) - start;
    return status;
}

static gfe_backend *owner(gfe_backend *be) {
    const gfe_relay *relay = (gfe_relay *)be;
    return relay->echo ? relay->echo : relay->home;
}

static gfe_tuning tuning(gfe_backend *be, const gfe_field *field) {
    return GFE_RUN(owner(be), tuning, field);
}

static gfe_status alloc(gfe_backend *be, const gfe_field *field, gfe_view *view, size_t rows,
                        size_t cols) {
    return GFE_RUN(owner(be), alloc, field, view, rows, cols);
}

static void release(gfe_backend *be, gfe_view view) {
    GFE_RUN(owner(be), release, view);
}

static size_t available(gfe_backend *be) {
    return owner(be)->kernels->available(owner(be));
}

static gfe_status upload(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view host) {
    PASS_ON(upload, field, dst, host);
}

static gfe_status download(gfe_backend *be, const gfe_field *field, gfe_view host, gfe_view src) {
    PASS_ON(download, field, host, src);
}

static gfe_status copy(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    PASS_ON(copy, field, dst, src);
}

static gfe_status clear(gfe_backend *be, const gfe_field *field, gfe_view dst) {
    PASS_ON(clear, field, dst);
}

static gfe_status set_diagonal(gfe_backend *be, const gfe_field *field, gfe_view dst) {
    PASS_ON(set_diagonal, field, dst);
}

static gfe_status set_random(gfe_backend *be, const gfe_field *field, gfe_view dst, uint64_t seed) {
    PASS_ON(set_random, field, dst, seed);
}

static gfe_status is_zero(gfe_backend *be, const gfe_field *field, bool *zero, gfe_view src) {
    PASS_ON(is_zero, field, zero, src);
}

static gfe_status transpose(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src) {
    PASS_ON(transpose, field, dst, src);
}

static gfe_status gather_cols(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src,
                              const uint32_t *cols) {
    PASS_ON(gather_cols, field, dst, src, cols);
}

static gfe_status swap_rows(gfe_backend *be, const gfe_field *field, gfe_view dst,
                            const uint32_t *with, size_t count) {
    PASS_ON(swap_rows, field, dst, with, count);
}

static gfe_status product(gfe_backend *be, const gfe_field *field, gfe_view c, gfe_view a,
                          gfe_view b, gfe_product_mode mode) {
    PASS_ON(product, field, c, a, b, mode);
}

static gfe_status find_pivots(gfe_backend *be, const gfe_field *field, gfe_strip *pivots,
                              gfe_view inverse, gfe_view strip) {
    PASS_ON(find_pivots, field, pivots, inverse, strip);
}

typedef struct handles {
    void *home, *echo;
} handles;

static void unload(gfe_backend *be, void *handle) {
    const gfe_relay *relay = (gfe_relay *)be;
    handles *both = handle;
    if (!both)
        return;
    GFE_RUN(relay->home, unload, both->home);
    if (relay->echo)
        GFE_RUN(relay->echo, unload, both->echo);
    gfe_free(both);
}

static gfe_status load(gfe_backend *be, const gfe_field *field, void **handle,
                       const gfe_program *program) {
    gfe_relay *relay = (gfe_relay *)be;
    gfe_status status = GFE_OK;
    handles *both = NULL;
    *handle = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(be->ctx, both, 1));
    if (relay->echo)
        GFE_TRY(GFE_RUN(relay->echo, load, field, &both->echo, program));
    const double start = clock_of(relay);
    GFE_TRY(timed(relay, start, GFE_RUN(relay->home, load, field, &both->home, program)));
    *handle = both;
done:
    if (status != GFE_OK)
        unload(be, both);
    return status;
}

static gfe_status sweep(gfe_backend *be, const gfe_field *field, gfe_view panel,
                        const gfe_program *program, void *handle) {
    gfe_relay *relay = (gfe_relay *)be;
    const handles *both = handle;
    if (relay->echo)
        GFE_CHECK(GFE_RUN(relay->echo, sweep, field, panel, program, both->echo));
    const double start = clock_of(relay);
    return timed(relay, start, GFE_RUN(relay->home, sweep, field, panel, program, both->home));
}

void gfe_relay_init(gfe_relay *relay, gfe_backend *home, gfe_backend *echo) {
    static const gfe_kernels kernels = {
        .tuning = tuning,
        .alloc = alloc,
        .release = release,
        .available = available,
        .upload = upload,
        .download = download,
        .copy = copy,
        .clear = clear,
        .set_diagonal = set_diagonal,
        .set_random = set_random,
        .is_zero = is_zero,
        .transpose = transpose,
        .gather_cols = gather_cols,
        .swap_rows = swap_rows,
        .product = product,
        .find_pivots = find_pivots,
        .load = load,
        .unload = unload,
        .sweep = sweep,
    };
    /* Not `host_memory`, so that a job keeps its input and can be run again. */
    *relay =
        (gfe_relay){.backend = {.kernels = &relay->kernels, .ctx = home->ctx, .needs_levels = true},
                    .kernels = kernels,
                    .home = home,
                    .echo = echo};
}
