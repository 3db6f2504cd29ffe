#include "f4/ideals/normal_form.h"

#include "f4/f4.h"
#include "f4/rational/check/proof.h"
#include "f4/rational/lift.h"
#include "f4/reduced.h"
#include "host/memory.h"

gfe_status gfe_normal_forms(gfe_basis *basis, gfe_form_consumer *consume, void *user,
                            const gfe_polys *polys) {
    gfe_status status = GFE_OK;
    gfe_report report = gfe_report_start();
    gfe_macaulay matrix = {0};
    gfe_pair *all = NULL;
    GFE_TRY(GFE_NEW(basis->ctx, all, polys->size));
    for (uint32_t i = 0; i < polys->size; i++)
        all[i] = (gfe_pair){.older = i, .newer = GFE_NONE};
    const gfe_request request = {.polys = polys, .pairs = all, .pair_count = polys->size};
    GFE_TRY(gfe_macaulay_build(&matrix, basis, &request));
    GFE_TRY(gfe_macaulay_keep_free(&matrix, &basis->ring));
    gfe_report_phase(&report, &report.symbolic_seconds);
    GFE_TRY(gfe_macaulay_reduce(&matrix, basis, consume, user, &report));
    gfe_report_send(basis->ctx, &report, "reduce", &matrix.problem, 0);
done:
    gfe_macaulay_clear(&matrix);
    gfe_free(all);
    return status;
}

typedef struct collector {
    const gfe_basis *basis;
    gfe_ideal *forms;
} collector;

static gfe_status collect(void *user, size_t index, gfe_view row, const uint32_t *monomials) {
    const collector *c = user;
    (void)index;
    return gfe_append_row(c->basis->ctx, c->forms, &c->basis->field, GFE_NONE, row, monomials);
}

static gfe_status modular_forms(gfe_context *ctx, gfe_ideal **forms, const gfe_ideal *const *images,
                                void *user) {
    (void)user;
    return gfe_reduce(ctx, forms, images[0], images[1]);
}

static gfe_status rational_forms(gfe_context *ctx, gfe_ideal **forms, const gfe_ideal *basis,
                                 const gfe_ideal *polynomials) {
    const gfe_ideal *const inputs[] = {basis, polynomials};
    const gfe_lifting lifting = {.inputs = inputs,
                                 .input_count = 2,
                                 .job = modular_forms,
                                 .reentrant = true,
                                 .proved = ctx->verify || ctx->exact};
    GFE_CHECK(gfe_lift(ctx, forms, &lifting));
    return gfe_ideal_deliver(
        forms, lifting.proved ? gfe_prove_forms(ctx, *forms, basis, polynomials) : GFE_OK);
}

gfe_status gfe_reduce(gfe_context *ctx, gfe_ideal **normal_forms, const gfe_ideal *basis,
                      const gfe_ideal *polynomials) {
    *normal_forms = NULL;
    if (!basis->is_basis || basis->is_leading)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "normal forms need a whole Groebner basis");
    GFE_CHECK(gfe_ideal_same_ring(ctx, basis, polynomials));
    if (gfe_is_rational(&basis->field))
        return rational_forms(ctx, normal_forms, basis, polynomials);
    gfe_status status = GFE_OK;
    gfe_basis loaded = {0};
    gfe_polys polys = {0};
    const gfe_field own = gfe_coefficient_field(basis);
    const gfe_field field = own.degree > 1 ? own : gfe_coefficient_field(polynomials);
    GFE_TRY(gfe_basis_from_ideal(ctx, &loaded, &field, basis, basis->order));
    GFE_TRY(gfe_basis_prefer_least(&loaded));
    GFE_TRY(gfe_ring_import(&loaded.ring, &polys, polynomials));
    GFE_TRY(gfe_ideal_new_like(ctx, normal_forms, basis));
    collector c = {&loaded, *normal_forms};
    GFE_TRY(gfe_normal_forms(&loaded, collect, &c, &polys));
    GFE_TRY(gfe_ring_export(&loaded.ring, *normal_forms));
done:
    gfe_free(polys.monomials);
    gfe_basis_clear(&loaded);
    return gfe_ideal_deliver(normal_forms, status);
}
