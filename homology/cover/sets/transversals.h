#ifndef GFE_HOMOLOGY_COVER_SETS_TRANSVERSALS_H
#define GFE_HOMOLOGY_COVER_SETS_TRANSVERSALS_H

#include "host/sets.h"

GFE_BEGIN

/* The minimal sets that meet every edge or, with `complements`, that lie in no edge. They come
 * sorted. More than `limit` of them are refused. */
gfe_status gfe_minimal_transversals(gfe_context *ctx, gfe_sets *found, const gfe_sets *edges,
                                    size_t vertices, bool complements, size_t limit);

GFE_END

#endif
