/* Runs a lift's job at a batch of primes. The runs are independent of each other. */
#ifndef GFE_F4_RATIONAL_BATCH_H
#define GFE_F4_RATIONAL_BATCH_H

#include "f4/rational/lift.h"
#include "f4/trace/reruns.h"

typedef struct gfe_sample {
    uint64_t prime;
    gfe_ideal *image; /* NULL if the inputs have none, or if the job refused */
    bool refused;     /* then a sample that ran alone has left the message in the context */
    bool strayed;     /* from the traces */
} gfe_sample;

typedef struct gfe_batch {
    const gfe_lifting *lifting;
    gfe_rerun rerun; /* for each sample to start from; without `lessons`, F4 runs in full */
    gfe_sample *samples;
    size_t count;
} gfe_batch;

/* Fills the samples, which have their primes. The images are the caller's, after a failure too. */
gfe_status gfe_batch_run(gfe_context *ctx, gfe_batch *batch);

#endif
