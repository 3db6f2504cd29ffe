/* The nerve of a family of sets: the sets through one point span a facet. */
#include <stdio.h>

#include "homology/derived/builder.h"
#include "host/memory.h"

static gfe_status label_by_position(gfe_context *ctx, gfe_complex *nerve) {
    enum {
        LONGEST = 12
    };
    GFE_CHECK(GFE_NEW_ZEROED(ctx, nerve->label_offsets, nerve->vertex_count + 1));
    GFE_CHECK(GFE_NEW(ctx, nerve->labels, nerve->vertex_count * LONGEST));
    for (uint32_t v = 0; v < nerve->vertex_count; v++) {
        size_t *offset = nerve->label_offsets + v;
        const int length = snprintf(nerve->labels + offset[0], LONGEST, "%u", v + 1);
        offset[1] = offset[0] + (size_t)length + 1;
    }
    return GFE_OK;
}

gfe_status gfe_complex_nerve(gfe_context *ctx, gfe_complex **nerve, const gfe_complex *sets) {
    gfe_status status = GFE_OK;
    gfe_sparse incidence = {0};
    *nerve = NULL;
    GFE_TRY(gfe_vertex_facets(ctx, &incidence, sets));
    GFE_TRY(gfe_derived_start(ctx, nerve, sets->facet_count));
    for (size_t point = 0; point < incidence.rows; point++)
        GFE_TRY(gfe_derived_add(ctx, *nerve, incidence.columns + incidence.offsets[point],
                                incidence.offsets[point + 1] - incidence.offsets[point]));
    status = label_by_position(ctx, *nerve);
done:
    gfe_sparse_clear(&incidence);
    return gfe_derived_finish(nerve, status);
}
