/* Buchberger's criterion, on the result as it will be printed. A matrix's rows all reduce to zero
 * just when its Schur complement has rank 0, which a few random combinations decide within the
 * engine's error bound, and every row in an exact context. */
#include "f4/ideals/verify.h"

#include "f4/f4.h"
#include "f4/reduced.h"
#include "host/memory.h"

static gfe_status reject(gfe_context *ctx, const char *why) {
    return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "the basis failed its verification: %s", why);
}

static gfe_status check_reduced(gfe_basis *basis, const gfe_ideal *ideal) {
    gfe_ending ending;
    gfe_status status = GFE_OK;
    if (basis->active_count != ideal->size)
        return reject(basis->ctx, "it is not minimal");
    for (size_t i = 0; i < ideal->size; i++)
        if (ideal->coefficients[ideal->term_offsets[i]] != 1)
            return reject(basis->ctx, "it is not monic");
    GFE_TRY(gfe_ending_plan(&ending, basis, false));
    if (ending.matrix.problem.sources)
        status = reject(basis->ctx, "it is not reduced");
done:
    gfe_ending_clear(&ending);
    return status;
}

static gfe_status check_pairs(gfe_basis *basis, const gfe_polys *polys, const gfe_pair *pairs,
                              size_t count) {
    gfe_status status = GFE_OK;
    const gfe_request request = {.polys = polys, .pairs = pairs, .pair_count = count};
    gfe_report report = gfe_report_start();
    gfe_macaulay matrix = {0};
    gfe_echelon echelon = {0};
    report.degree = pairs->degree;
    report.pairs = count;
    GFE_TRY(gfe_macaulay_build(&matrix, basis, &request));
    gfe_report_phase(&report, &report.symbolic_seconds);
    GFE_TRY(
        gfe_engine_echelon(basis->ctx, &echelon, &report.work, &basis->field, &matrix.problem, 0));
    gfe_report_phase(&report, &report.engine_seconds);
    gfe_report_send(basis->ctx, &report, "verify", &matrix.problem, echelon.rank);
    if (echelon.rank)
        status = reject(basis->ctx, "a generator or an S-polynomial does not reduce to zero");
done:
    gfe_echelon_clear(&echelon);
    gfe_macaulay_clear(&matrix);
    return status;
}

gfe_status gfe_select_all_pairs(const gfe_basis *basis, gfe_pairs *pairs, gfe_pair **all,
                                size_t *count) {
    GFE_CHECK(GFE_NEW(basis->ctx, *all, pairs->waiting_count));
    do {
        GFE_CHECK(gfe_pairs_select(pairs, basis));
        for (size_t i = 0; i < pairs->selected_count; i++)
            (*all)[(*count)++] = pairs->selected[i];
    } while (pairs->selected_count);
    return GFE_OK;
}

gfe_status gfe_verify_groebner(gfe_context *ctx, const gfe_ideal *basis,
                               const gfe_ideal *generators) {
    if (!basis->is_basis)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "a basis that the degree bound cut short cannot be verified");
    if (basis->is_leading)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "a trace of leading monomials alone cannot be verified");
    gfe_status status = GFE_OK;
    gfe_basis loaded = {0};
    gfe_pairs pairs = {0};
    gfe_polys polys = {0};
    gfe_pair *all = NULL;
    size_t count = 0;
    const gfe_field own = gfe_coefficient_field(basis);
    const gfe_field field = own.degree > 1 ? own : gfe_coefficient_field(generators);
    GFE_TRY(gfe_basis_init(ctx, &loaded, &field, basis->order, basis->variable_count));
    GFE_TRY(gfe_basis_load(&loaded, basis));
    GFE_TRY(gfe_ring_import(&loaded.ring, &polys, generators));
    GFE_TRY(gfe_pairs_update(&pairs, &loaded, 0));
    GFE_TRY(check_reduced(&loaded, basis));
    GFE_TRY(gfe_pairs_add_generators(&pairs, &loaded, &polys));
    GFE_TRY(gfe_select_all_pairs(&loaded, &pairs, &all, &count));
    GFE_TRY(gfe_basis_prefer_least(&loaded));
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && all[end].degree == all[first].degree)
            end++;
        GFE_TRY(check_pairs(&loaded, &polys, all + first, end - first));
    }
done:
    gfe_free(all);
    gfe_free(polys.monomials);
    gfe_pairs_clear(&pairs);
    gfe_basis_clear(&loaded);
    return status;
}
