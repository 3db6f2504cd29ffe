/* In a cluster each rank runs a batch of primes of its own, and all get the images. */
#ifndef GFE_F4_RATIONAL_CLUSTER_H
#define GFE_F4_RATIONAL_CLUSTER_H

#include "f4/rational/batch.h"

/* Replaces this rank's `*count` samples by those of all ranks, in the order of the ranks. Their
 * images are the caller's, after a failure too. Two ranks may have drawn the same prime. */
gfe_status gfe_samples_pool(gfe_context *ctx, gfe_sample **samples, size_t *count);

#endif
