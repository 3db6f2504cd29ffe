/* The pairs and the matrices of F4 depend only on the leading monomials and on where coefficients
 * may lie. A replay reduces every matrix again, also those that gave nothing, and checks that the
 * same pivots come out and that no term falls outside its family. If so, it has been a run of F4
 * like any other. */
#include "f4/trace.h"

#include <string.h>

#include "f4/reduced.h"
#include "host/memory.h"

typedef struct learnt_round {
    gfe_macaulay matrix;
    uint64_t degree;
    size_t rank;
    uint32_t *pivots;
    size_t family_end; /* the round's families end here */
} learnt_round;

struct gfe_trace {
    gfe_f4 f4;
    gfe_order order; /* owns the weights that `f4` borrows */
    size_t *offsets; /* of the generators */
    learnt_round *rounds;
    size_t round_count;
    gfe_ending ending;
};

void gfe_trace_free(gfe_trace *trace) {
    if (!trace)
        return;
    for (size_t i = 0; i < trace->round_count; i++) {
        gfe_macaulay_clear(&trace->rounds[i].matrix);
        gfe_free(trace->rounds[i].pivots);
    }
    gfe_free(trace->rounds);
    gfe_free(trace->offsets);
    gfe_ending_clear(&trace->ending);
    gfe_f4_clear(&trace->f4);
    gfe_order_clear(&trace->order);
    gfe_free(trace);
}

gfe_status gfe_trace_record(gfe_trace *trace, gfe_macaulay *matrix, gfe_echelon *echelon,
                            uint64_t degree) {
    const gfe_basis *basis = &trace->f4.basis;
    GFE_CHECK(GFE_RESERVE(basis->ctx, trace->rounds, trace->round_count + 1));
    gfe_table_clear(&matrix->monomials);
    matrix->problem.expected_rank = echelon->rank;
    trace->rounds[trace->round_count++] =
        (learnt_round){*matrix, degree, echelon->rank, echelon->columns, basis->family_count};
    *matrix = (gfe_macaulay){0};
    echelon->columns = NULL;
    return GFE_OK;
}

static gfe_status write_basis(gfe_ideal **basis, gfe_trace *trace, const gfe_ideal *ideal) {
    GFE_CHECK(gfe_ending_write(basis, &trace->ending, &trace->f4.basis, ideal));
    (*basis)->is_basis = !trace->f4.truncated;
    return GFE_OK;
}

gfe_status gfe_trace_learn(gfe_context *ctx, gfe_ideal **basis, gfe_trace **trace,
                           const gfe_ideal *ideal, gfe_f4_settings settings) {
    gfe_status status = GFE_OK;
    gfe_trace *made = NULL;
    *basis = NULL;
    *trace = NULL;
    GFE_TRY(GFE_NEW_ZEROED(ctx, made, 1));
    GFE_TRY(gfe_order_copy(ctx, &made->order, settings.order, ideal->variable_count));
    GFE_TRY(GFE_NEW(ctx, made->offsets, ideal->size + 1));
    memcpy(made->offsets, ideal->term_offsets, (ideal->size + 1) * sizeof *made->offsets);
    settings.order = made->order;
    made->f4 = (gfe_f4){.settings = settings, .trace = made};
    GFE_TRY(gfe_f4_run(ctx, &made->f4, ideal));
    made->f4.generators.offsets = made->offsets;
    GFE_TRY(gfe_ending_plan(&made->ending, &made->f4.basis, settings.leading));
    GFE_TRY(write_basis(basis, made, ideal));
    *trace = made;
    made = NULL;
done:
    gfe_trace_free(made);
    return status;
}

/* The term of generator i that has a monomial of the ideal, or SIZE_MAX. `places` maps the ring's
 * monomials to terms, correctly for those of that generator. */
static size_t find_term(gfe_trace *trace, const size_t *places, size_t i, const gfe_ideal *ideal,
                        uint32_t monomial) {
    const gfe_ring *ring = &trace->f4.basis.ring;
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, monomial);
    if (!gfe_monomial_pack(&ring->layout, ring->scratch, powers, count))
        return SIZE_MAX;
    const size_t words = ring->layout.words;
    const uint32_t number =
        gfe_table_find(&ring->table, ring->scratch, gfe_table_hash(ring->scratch, words), words);
    if (number == GFE_NONE)
        return SIZE_MAX;
    const size_t t = places[number];
    const bool ours = t >= trace->offsets[i] && t < trace->offsets[i + 1];
    return ours && trace->f4.generators.monomials[t] == number ? t : SIZE_MAX;
}

/* Lays the ideal's coefficients over the terms of the learnt generators. */
static gfe_status match_generators(gfe_trace *trace, bool *fits, uint64_t *coefficients,
                                   const gfe_ideal *ideal) {
    gfe_context *ctx = trace->f4.basis.ctx;
    size_t *places = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, places, trace->f4.basis.ring.table.count));
    for (size_t i = 0; *fits && i < ideal->size; i++) {
        for (size_t t = trace->offsets[i]; t < trace->offsets[i + 1]; t++)
            places[trace->f4.generators.monomials[t]] = t;
        for (size_t t = ideal->term_offsets[i]; *fits && t < ideal->term_offsets[i + 1]; t++) {
            const size_t place = find_term(trace, places, i, ideal, ideal->monomials[t]);
            *fits = place != SIZE_MAX;
            if (*fits)
                coefficients[place] = ideal->coefficients[t];
            else
                gfe_set_error(ctx, "polynomial %zu has a term that the learnt one lacks", i + 1);
        }
    }
    gfe_free(places);
    return GFE_OK;
}

static gfe_status refill_families(gfe_basis *basis, bool *fits, size_t first, size_t end,
                                  gfe_view tails) {
    for (size_t f = first; *fits && f < end; f++) {
        gfe_family *family = basis->families[f];
        GFE_CHECK(gfe_family_fill(basis, family, tails));
        const gfe_view kept = family->block.tails;
        for (size_t i = 0; *fits && i < kept.rows; i++)
            *fits = gfe_row_support(&basis->field, NULL, gfe_view_row(kept, i), kept.cols) ==
                    gfe_row_support(&basis->field, NULL,
                                    gfe_view_row(tails, family->origin_rows[i]), tails.cols);
    }
    return GFE_OK;
}

static gfe_status replay_round(gfe_trace *trace, bool *fits, size_t number) {
    gfe_status status = GFE_OK;
    gfe_basis *basis = &trace->f4.basis;
    learnt_round *learnt = &trace->rounds[number];
    gfe_report report = gfe_report_start();
    gfe_echelon echelon = {0};
    report.degree = learnt->degree;
    gfe_problem problem = learnt->matrix.problem;
    GFE_TRY(gfe_macaulay_refill(&learnt->matrix, &problem.sparse, basis, &trace->f4.generators));
    GFE_TRY(gfe_engine_echelon(basis->ctx, &echelon, &report.work, &basis->field, &problem,
                               GFE_WANT_TAILS));
    gfe_report_phase(&report, &report.engine_seconds);
    *fits = echelon.rank == learnt->rank &&
            memcmp(echelon.columns, learnt->pivots, learnt->rank * sizeof *learnt->pivots) == 0;
    const char *misfit =
        *fits ? "terms that vanished when it was learnt" : "other leading monomials";
    GFE_TRY(refill_families(basis, fits, number ? learnt[-1].family_end : 0, learnt->family_end,
                            echelon.tails));
    if (!*fits)
        gfe_set_error(basis->ctx, "round %zu of the trace gives %s", number + 1, misfit);
    gfe_report_phase(&report, &report.store_seconds);
    gfe_report_send(basis->ctx, &report, "replay", &learnt->matrix.problem, echelon.rank);
done:
    gfe_echelon_clear(&echelon);
    gfe_sparse_clear(&problem.sparse);
    return status;
}

gfe_status gfe_trace_replay(gfe_context *ctx, gfe_ideal **basis, gfe_trace *trace,
                            const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_f4 *f4 = &trace->f4;
    uint64_t *coefficients = NULL;
    *basis = NULL;
    if (ctx != f4->basis.ctx)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the trace belongs to another context");
    if (ideal->variable_count != f4->basis.ring.layout.variables ||
        ideal->size != f4->generators.size)
        return GFE_FAIL(ctx, GFE_OK, "the trace is for %zu polynomials in %zu variables",
                        f4->generators.size, f4->basis.ring.layout.variables);
    bool fits = true;
    GFE_TRY(GFE_NEW_ZEROED(ctx, coefficients, trace->offsets[ideal->size]));
    GFE_TRY(match_generators(trace, &fits, coefficients, ideal));
    f4->generators.coefficients = coefficients;
    f4->basis.field = gfe_coefficient_field(ideal);
    for (size_t i = 0; fits && i < trace->round_count; i++)
        GFE_TRY(replay_round(trace, &fits, i));
    if (fits)
        GFE_TRY(write_basis(basis, trace, ideal));
done:
    gfe_free(coefficients);
    return status;
}
