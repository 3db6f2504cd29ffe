/* Predicts a job's time on a back end: from short probes at first, then also from earlier jobs. */
#include <math.h>

#include "device/select/devices.h"
#include "host/memory.h"

enum {
    SMALLEST_PROBE = 128,
    LARGEST_PROBE = 2048,
    /* Even a small job launches, and waits for, about this much more than an empty kernel. */
    LATENCIES_PER_JOB = 100
};

/* A probe this long is well past the clock's noise and the start of threads. */
static const double long_enough = 2e-3;

static gfe_status wait_for(gfe_backend *be, const gfe_field *field, gfe_view view) {
    bool zero = false;
    return GFE_RUN(be, is_zero, field, &zero, gfe_view_rows(view, 0, 1));
}

static gfe_status probe_bus(gfe_rates *rates, gfe_backend *be, const gfe_field *field,
                            gfe_view view) {
    gfe_status status = GFE_OK;
    gfe_view host;
    GFE_CHECK(gfe_view_new(be->ctx, &host, field, view.rows, view.cols));
    const double start = gfe_now();
    GFE_TRY(wait_for(be, field, view));
    const double middle = gfe_now();
    GFE_TRY(GFE_RUN(be, download, field, host, view));
    GFE_TRY(GFE_RUN(be, upload, field, view, host));
    GFE_TRY(wait_for(be, field, view));
    rates->latency = middle - start;
    rates->bytes = 2 * (double)(host.rows * host.stride) / (gfe_now() - middle);
done:
    gfe_free(host.data);
    return status;
}

gfe_status gfe_rates_time_product(double *seconds, gfe_rates *bus, gfe_backend *be,
                                  const gfe_field *field, size_t size) {
    gfe_status status = GFE_OK;
    gfe_view both = {0};
    GFE_TRY(GFE_RUN(be, alloc, field, &both, 2 * size, size));
    const gfe_view a = gfe_view_rows(both, 0, size);
    const gfe_view c = gfe_view_rows(both, size, size);
    GFE_TRY(GFE_RUN(be, set_random, field, both, size));
    /* The better of two: the first may load code or map memory. */
    *seconds = INFINITY;
    for (int run = 0; run < 2; run++) {
        GFE_TRY(wait_for(be, field, c));
        const double start = gfe_now();
        GFE_TRY(GFE_RUN(be, product, field, c, a, a, GFE_PRODUCT_SUB));
        GFE_TRY(wait_for(be, field, c));
        *seconds = fmin(*seconds, gfe_now() - start);
    }
    if (bus && !be->host_memory)
        GFE_TRY(probe_bus(bus, be, field, c));
done:
    GFE_RUN(be, release, both);
    return status;
}

gfe_status gfe_rates_measure(gfe_rates *rates, gfe_backend *be, const gfe_field *field) {
    if (gfe_same_kind(&rates->field, field))
        return GFE_OK;
    gfe_rates fresh = {.field = *field, .bytes = INFINITY, .slowness = 1};
    double seconds = 0;
    for (size_t size = SMALLEST_PROBE; size <= LARGEST_PROBE && seconds < long_enough; size *= 2) {
        GFE_CHECK(gfe_rates_time_product(&seconds, &fresh, be, field, size));
        fresh.products = pow((double)size, 3) / seconds;
    }
    *rates = fresh;
    return GFE_OK;
}

double gfe_rates_predict(const gfe_rates *rates, gfe_cost cost) {
    return rates->slowness * (LATENCIES_PER_JOB * rates->latency + cost.bytes / rates->bytes +
                              cost.products / rates->products);
}

void gfe_rates_learn(gfe_rates *chosen, gfe_rates *other, gfe_cost cost, double seconds) {
    chosen->slowness *= sqrt(seconds / gfe_rates_predict(chosen, cost));
    /* One bad job must not keep a side idle for ever. */
    if (other->slowness > chosen->slowness)
        other->slowness *= pow(chosen->slowness / other->slowness, 0.125);
}
