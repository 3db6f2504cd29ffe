/* The ranks of the boundary maps that are known so far, which a checkpoint keeps. */
#ifndef GFE_HOMOLOGY_STATE_H
#define GFE_HOMOLOGY_STATE_H

#include "homology/chains.h"
#include "homology/result.h"
#include "host/state/checkpoint.h"

GFE_BEGIN

/* The caller sets the members from `complex` to `fields`, and zeroes the rest. */
typedef struct gfe_known_ranks {
    const gfe_complex *complex; /* NULL if the chains are given by matrices */
    const gfe_betti_options *options;
    const gfe_chains *chains;
    gfe_homology **results; /* which hold the ranks */
    size_t fields;

    size_t count; /* dimension by dimension from 1, and in each field by field */
    gfe_record record;
} gfe_known_ranks;

/* Stores the saved ranks, if any, in the results. Close the record at the end. */
gfe_status gfe_ranks_resume(gfe_context *ctx, gfe_known_ranks *known);

GFE_END

#endif
