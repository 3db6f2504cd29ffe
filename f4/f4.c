/* Faugere, "A new efficient algorithm for computing Groebner bases (F4)" (1999). Each round takes
 * the pairs of least degree, builds their Macaulay matrix, has the engine reduce it, and adds the
 * rows that are left to the basis. */
#include "f4/f4.h"

#include "f4/orders/guide.h"
#include "f4/reduced.h"
#include "f4/state.h"
#include "f4/trace/reruns.h"
#include "host/memory.h"

static gfe_status run_round(gfe_f4 *f4, gfe_f4_state *state, gfe_report *report,
                            size_t known_rank) {
    gfe_status status = GFE_OK;
    gfe_basis *basis = &f4->basis;
    gfe_pairs *pairs = state->pairs;
    const size_t old_size = basis->size;
    const gfe_request request = {.polys = &f4->generators,
                                 .pairs = pairs->selected,
                                 .pair_count = pairs->selected_count,
                                 .most_columns = f4->settings.most_columns};
    gfe_macaulay matrix = {0};
    gfe_echelon echelon = {0};

    GFE_PROGRESS(basis->ctx, "F4", {"degree", (double)pairs->degree},
                 {"pairs", (double)pairs->selected_count},
                 {"waiting", (double)pairs->waiting_count}, {"basis", (double)basis->active_count});
    GFE_TRY(gfe_macaulay_build(&matrix, basis, &request));
    gfe_report_phase(report, &report->symbolic_seconds);
    if (request.most_columns) {
        f4->abandoned = matrix.monomials.count >= request.most_columns;
        f4->settings.most_columns -= matrix.monomials.count;
        if (f4->abandoned)
            goto done;
    }
    if (known_rank) {
        matrix.problem.expected_rank = known_rank;
        matrix.problem.rank_limit = known_rank - 1;
    }
    if (f4->trace)
        GFE_TRY(gfe_trace_consider(f4, &matrix));
    GFE_TRY(gfe_macaulay_eliminate(&matrix, basis, &echelon, report));
    state->record.is_unsaved = false; /* half an update is no state to save */
    GFE_TRY(gfe_pairs_update(pairs, basis, old_size));
    gfe_report_phase(report, &report->pair_seconds);

    gfe_report_send(basis->ctx, report, "F4", &matrix.problem, basis->size - old_size);
    if (f4->trace)
        GFE_TRY(gfe_trace_record(f4->trace, &matrix, &echelon, pairs->degree));
done:
    gfe_echelon_clear(&echelon);
    gfe_macaulay_clear(&matrix);
    return status;
}

gfe_field gfe_coefficient_field(const gfe_ideal *ideal) {
    for (size_t t = 0; ideal->field.degree > 1 && t < ideal->term_offsets[ideal->size]; t++)
        if (ideal->coefficients[t] >= ideal->field.p)
            return ideal->field;
    return gfe_prime_field(ideal->field.p);
}

static gfe_status run_rounds(gfe_f4 *f4, gfe_f4_state *state, gfe_course *course) {
    gfe_basis *basis = &f4->basis;
    gfe_pairs *pairs = state->pairs;
    const gfe_guide *guide = f4->settings.guide;
    while (!f4->abandoned) {
        gfe_report report = gfe_report_start();
        GFE_CHECK(guide ? gfe_guide_select(guide, course, pairs, basis, &f4->generators)
                        : gfe_pairs_select(pairs, basis));
        if (!pairs->selected_count)
            break;
        f4->truncated = f4->settings.max_degree && pairs->degree > f4->settings.max_degree;
        if (f4->truncated)
            break;
        report.degree = pairs->degree;
        report.pairs = pairs->selected_count;
        gfe_report_phase(&report, &report.pair_seconds);
        GFE_CHECK(run_round(f4, state, &report, course->missing));
        GFE_CHECK(gfe_f4_keep(state));
    }
    return GFE_OK;
}

gfe_status gfe_f4_run(gfe_context *ctx, gfe_f4 *f4, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_basis *basis = &f4->basis;
    gfe_pairs pairs = {0};
    gfe_course course = {0};
    gfe_f4_state state;
    const gfe_guide *guide = f4->settings.guide;
    const gfe_field field = gfe_coefficient_field(ideal);
    GFE_TRY(gfe_basis_init(ctx, basis, &field, f4->settings.order, ideal->variable_count));
    basis->traced = f4->trace != NULL;
    GFE_TRY(gfe_ring_import(&basis->ring, &f4->generators, ideal));
    GFE_TRY(gfe_pairs_add_generators(&pairs, basis, &f4->generators));
    GFE_TRY(gfe_f4_resume(&state, f4, &pairs, ideal));
    GFE_TRY(gfe_basis_index(basis));
    GFE_TRY(gfe_record_close(ctx, &state.record, run_rounds(f4, &state, &course)));
    gfe_report_progress(ctx, "computing", NULL, 0);
    if (guide)
        GFE_TRY(gfe_guide_finish(guide, basis));
    if (f4->settings.order.positions.tracking == GFE_TRACK_SYZYGIES)
        GFE_TRY(gfe_basis_keep_essential(basis));
done:
    gfe_course_clear(&course);
    gfe_pairs_clear(&pairs);
    return status;
}

void gfe_f4_clear(gfe_f4 *f4) {
    gfe_free(f4->generators.monomials);
    gfe_basis_clear(&f4->basis);
    *f4 = (gfe_f4){0};
}

gfe_status gfe_f4_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                        gfe_f4_settings settings) {
    if (ctx->rerun)
        return gfe_rerun_basis(ctx, basis, ideal, settings);
    gfe_status status = GFE_OK;
    gfe_f4 f4 = {.settings = settings};
    *basis = NULL;
    GFE_TRY(gfe_f4_run(ctx, &f4, ideal));
    if (f4.abandoned)
        goto done;
    GFE_TRY(gfe_reduced_basis(basis, &f4.basis, ideal, settings.leading));
    (*basis)->is_basis = !f4.truncated;
done:
    gfe_f4_clear(&f4);
    return status;
}
