/* F4 runs on the generators with their labels, so that each element of the basis carries its
 * combination of them. A member of the module then reduces to minus its own. */
#include "f4/f4.h"
#include "f4/modules/modules.h"
#include "f4/modules/products.h"
#include "host/memory.h"

/* Homogeneous generators need no pairs past the degree of the members. */
static uint64_t degree_bound(const gfe_module_grading *grading, const gfe_module *members) {
    uint64_t degree = 1;
    for (size_t i = 0; i < members->size; i++)
        degree = gfe_max(degree, gfe_vector_degree(grading, members, i));
    return grading->is_homogeneous ? degree : 0;
}

gfe_status gfe_find_cofactors(gfe_context *ctx, gfe_module **cofactors,
                              const gfe_module *generators, const gfe_module *vectors,
                              const gfe_module *forms, const gfe_module_settings *settings) {
    gfe_status status = GFE_OK;
    gfe_encoding encoding = {.base = gfe_tracking_order(settings), .tracking = GFE_TRACK_COFACTORS};
    gfe_module *members = NULL;
    gfe_ideal *encoded = NULL;
    gfe_ideal *basis = NULL;
    gfe_ideal *reduced = NULL;
    *cofactors = NULL;
    GFE_TRY(gfe_module_subtract(ctx, &members, forms, vectors));
    GFE_TRY(gfe_shifts_find(ctx, &encoding.grading, generators, encoding.base.weights));
    GFE_TRY(gfe_encoding_open(ctx, &encoding, generators));
    GFE_TRY(gfe_encode_vectors(ctx, &encoded, &encoding, members));
    GFE_TRY(
        gfe_f4_basis(ctx, &basis, encoding.encoded,
                     (gfe_f4_settings){.order = encoding.order,
                                       .max_degree = degree_bound(&encoding.grading, members)}));
    basis->is_basis = true;
    GFE_TRY(gfe_reduce(ctx, &reduced, basis, encoded));
    GFE_TRY(gfe_decode_vectors(ctx, cofactors, &encoding, reduced, GFE_DECODE_COMBINATIONS));
done:
    gfe_ideal_free(reduced);
    gfe_ideal_free(basis);
    gfe_ideal_free(encoded);
    gfe_free(encoding.grading.shifts);
    gfe_encoding_clear(&encoding);
    gfe_module_free(members);
    return status;
}
