/* The ranks of a cluster share the batches of an echelon form. Each has the whole problem and the
 * whole span. It sweeps its share of a batch's lanes and reduces them by the span; what is left is
 * gathered, and every rank adds all of it. Echelon forms are canonical, so the spans stay equal. */
#ifndef GFE_DEVICE_CLUSTER_BATCHES_H
#define GFE_DEVICE_CLUSTER_BATCHES_H

#include "device/engine/panel.h"
#include "device/engine/span.h"

GFE_BEGIN

typedef struct gfe_share {
    gfe_panel *own; /* NULL if this rank works alone */
    /* The ranks' panels side by side. It is the same on all, and serves only to size the batches.
     */
    gfe_panel whole;
    bool on_hosts; /* no rank sweeps on a GPU */
    uint64_t batches;
} gfe_share;

/* Agrees on sharing, if there is a cluster and the problem is worth it. */
gfe_status gfe_share_open(gfe_share *share, gfe_panel *panel);

/* Adds `size` exact rows from `at` on to the span, or combinations of the rows before `at`. */
gfe_status gfe_share_batch(gfe_share *share, gfe_span *span, gfe_work *work, bool exact, size_t at,
                           size_t size);

GFE_END

#endif
