/* From a network and its constraints to the hypergraph whose covers are sought. */
#ifndef GFE_HOMOLOGY_COVER_MODEL_H
#define GFE_HOMOLOGY_COVER_MODEL_H

#include "homology/cover/minimum.h"
#include "host/complex.h"

GFE_BEGIN

typedef struct gfe_cover_model {
    gfe_hypergraph graph; /* no edge is empty, includes another, or has a forbidden vertex */
    uint32_t *allowed;    /* each vertex itself, or GFE_NONE if it is forbidden */
    gfe_sets zones;       /* sorted, and without the forbidden vertices */
    gfe_cover_effort effort;
} gfe_cover_model;

/* Names what is wrong with the options. Clear the model after a failure too. */
gfe_status gfe_cover_model_init(gfe_context *ctx, gfe_cover_model *model,
                                const gfe_complex *network, const gfe_cover_options *options);
void gfe_cover_model_clear(gfe_cover_model *model);

/* For each vertex, itself and those that share a facet with it, as their images under `map`. */
gfe_status gfe_neighbourhoods(gfe_context *ctx, gfe_sets *around, const gfe_complex *network,
                              const uint32_t *map);

/* Among the minimum covers, one that observes the most vertices that are left after the outage. */
gfe_status gfe_robust_cover(gfe_context *ctx, bool *taken, size_t *observed,
                            const gfe_cover_model *model, const gfe_complex *network,
                            gfe_vertex_list outage);

GFE_END

#endif
