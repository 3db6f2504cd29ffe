/* A checked replay reduces every matrix again, also those that gave nothing, and sees that the same
 * pivots come out and that no term falls outside its family. If so, it has been a run of F4 like
 * any other. */
#include <string.h>

#include "f4/trace/learnt.h"
#include "host/memory.h"

/* Borrows all but the coefficients and the scratch space, so that threads can share a trace. */
typedef struct replay {
    gfe_context *ctx;
    gfe_trace *trace;
    gfe_replay_kind kind;
    gfe_basis basis;
    gfe_family *families;
    gfe_polys generators;
    uint64_t *coefficients; /* of the generators */
    gfe_group *groups;      /* of the matrix in hand */
    gfe_sparse sparse;      /* the same */
    bool fits;
} replay;

static gfe_status borrow(replay *r, const gfe_ideal *ideal) {
    const gfe_basis *learnt = &r->trace->f4.basis;
    gfe_basis *basis = &r->basis;
    *basis = *learnt;
    basis->ctx = basis->ring.ctx = r->ctx;
    basis->field = gfe_coefficient_field(ideal);
    basis->families = NULL;
    basis->ring.scratch = NULL;
    basis->ring.powers = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(r->ctx, r->families, learnt->family_count));
    GFE_CHECK(GFE_NEW(r->ctx, basis->families, learnt->family_count));
    for (size_t f = 0; f < learnt->family_count; f++) {
        r->families[f] = *learnt->families[f];
        basis->families[f] = &r->families[f];
    }
    GFE_CHECK(GFE_NEW(r->ctx, basis->ring.scratch, basis->ring.layout.words));
    GFE_CHECK(GFE_NEW(r->ctx, basis->ring.powers, basis->ring.layout.variables));
    GFE_CHECK(GFE_NEW_ZEROED(r->ctx, r->coefficients, r->trace->offsets[ideal->size]));
    r->generators = r->trace->f4.generators;
    r->generators.coefficients = r->coefficients;
    return GFE_OK;
}

static void give_back(replay *r) {
    for (size_t f = 0; r->families && f < r->basis.family_count; f++)
        gfe_free(r->families[f].block.tails.data);
    gfe_free(r->families);
    gfe_free(r->basis.families);
    gfe_free(r->basis.ring.scratch);
    gfe_free(r->basis.ring.powers);
    gfe_free(r->coefficients);
    gfe_free(r->groups);
    gfe_sparse_clear(&r->sparse);
}

/* The term of generator i that has a monomial of the ideal, or SIZE_MAX. `places` maps the ring's
 * monomials to terms, correctly for those of that generator. */
static size_t find_term(const replay *r, const size_t *places, size_t i, const gfe_ideal *ideal,
                        uint32_t monomial) {
    const gfe_ring *ring = &r->basis.ring;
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
    const bool ours = t >= r->generators.offsets[i] && t < r->generators.offsets[i + 1];
    return ours && r->generators.monomials[t] == number ? t : SIZE_MAX;
}

/* Lays the ideal's coefficients over the terms of the learnt generators. */
static gfe_status match_generators(replay *r, const gfe_ideal *ideal) {
    size_t *places = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(r->ctx, places, r->basis.ring.table.count));
    for (size_t i = 0; r->fits && i < ideal->size; i++) {
        for (size_t t = r->generators.offsets[i]; t < r->generators.offsets[i + 1]; t++)
            places[r->generators.monomials[t]] = t;
        for (size_t t = ideal->term_offsets[i]; r->fits && t < ideal->term_offsets[i + 1]; t++) {
            const size_t place = find_term(r, places, i, ideal, ideal->monomials[t]);
            r->fits = place != SIZE_MAX;
            if (r->fits)
                r->coefficients[place] = ideal->coefficients[t];
            else
                gfe_set_error(r->ctx, "polynomial %zu has a term that the learnt one lacks", i + 1);
        }
    }
    gfe_free(places);
    return GFE_OK;
}

/* A learnt matrix with this replay's coefficients. It lasts until the next. */
static gfe_status fill_matrix(replay *r, gfe_problem *problem, const gfe_macaulay *matrix) {
    *problem = matrix->problem;
    GFE_CHECK(GFE_RESERVE(r->ctx, r->groups, problem->group_count));
    for (size_t g = 0; g < problem->group_count; g++) {
        r->groups[g] = problem->groups[g];
        r->groups[g].block = &r->families[problem->groups[g].block->id].block;
    }
    gfe_sparse_clear(&r->sparse);
    GFE_CHECK(gfe_macaulay_refill(matrix, &r->sparse, &r->basis, &r->generators));
    problem->groups = r->groups;
    problem->sparse = r->sparse;
    return GFE_OK;
}

static gfe_status fill_families(replay *r, size_t first, size_t end, gfe_view tails) {
    const gfe_field *field = &r->basis.field;
    for (size_t f = first; r->fits && f < end; f++) {
        gfe_family *family = &r->families[f];
        GFE_CHECK(gfe_family_fill(&r->basis, family, tails));
        const gfe_view kept = family->block.tails;
        for (size_t i = 0; r->fits && i < kept.rows; i++)
            r->fits = gfe_row_support(field, NULL, gfe_view_row(kept, i), kept.cols) ==
                      gfe_row_support(field, NULL, gfe_view_row(tails, family->origin_rows[i]),
                                      tails.cols);
    }
    return GFE_OK;
}

static gfe_status eliminate(replay *r, gfe_echelon *echelon, gfe_work *work,
                            gfe_learnt_round *learnt) {
    gfe_problem problem;
    GFE_CHECK(fill_matrix(r, &problem, &learnt->matrix));
    if (r->kind == GFE_REPLAY_PRUNING && problem.sources > learnt->rank) {
        GFE_CHECK(gfe_round_prune(r->ctx, learnt, &r->basis.field, &problem));
        GFE_CHECK(fill_matrix(r, &problem, &learnt->matrix));
    }
    if (r->kind != GFE_REPLAY_CHECKED)
        problem.rank_limit = learnt->rank - 1;
    /* Where every row counts, combinations would only fill in; and one batch takes all. */
    const bool exact = r->ctx->exact;
    if (problem.sources == learnt->rank) {
        r->ctx->exact = true;
        problem.expected_rank = 2 * problem.sources;
    }
    const gfe_status status =
        gfe_engine_echelon(r->ctx, echelon, work, &r->basis.field, &problem, GFE_WANT_TAILS);
    r->ctx->exact = exact;
    return status;
}

static gfe_status replay_round(replay *r, size_t number) {
    gfe_status status = GFE_OK;
    gfe_learnt_round *learnt = &r->trace->rounds[number];
    gfe_report report = gfe_report_start();
    gfe_echelon echelon = {0};
    report.degree = learnt->degree;
    GFE_TRY(eliminate(r, &echelon, &report.work, learnt));
    gfe_report_phase(&report, &report.engine_seconds);
    r->fits = echelon.rank == learnt->rank &&
              memcmp(echelon.columns, learnt->pivots, learnt->rank * sizeof *learnt->pivots) == 0;
    const char *misfit =
        r->fits ? "terms that vanished when it was learnt" : "other leading monomials";
    GFE_TRY(
        fill_families(r, number ? learnt[-1].family_end : 0, learnt->family_end, echelon.tails));
    if (!r->fits)
        gfe_set_error(r->ctx, "round %zu of the trace gives %s", number + 1, misfit);
    gfe_report_phase(&report, &report.store_seconds);
    gfe_report_send(r->ctx, &report, "replay", &learnt->matrix.problem, echelon.rank);
done:
    gfe_echelon_clear(&echelon);
    return status;
}

static gfe_status write_basis(replay *r, gfe_ideal **basis, const gfe_ideal *ideal) {
    gfe_ending ending = r->trace->ending;
    GFE_CHECK(fill_matrix(r, &ending.matrix.problem, &r->trace->ending.matrix));
    GFE_CHECK(gfe_ending_write(basis, &ending, &r->basis, ideal));
    (*basis)->is_basis = !r->trace->f4.truncated;
    return GFE_OK;
}

gfe_status gfe_trace_replay(gfe_context *ctx, gfe_ideal **basis, gfe_trace *trace,
                            const gfe_ideal *ideal, gfe_replay_kind kind) {
    gfe_status status = GFE_OK;
    const gfe_f4 *f4 = &trace->f4;
    replay r = {.ctx = ctx, .trace = trace, .kind = kind, .fits = true};
    *basis = NULL;
    if (ctx != f4->basis.ctx && ctx->parent != f4->basis.ctx)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the trace belongs to another context");
    if (ideal->variable_count != f4->basis.ring.layout.variables ||
        ideal->size != f4->generators.size)
        return GFE_FAIL(ctx, GFE_OK, "the trace is for %zu polynomials in %zu variables",
                        f4->generators.size, f4->basis.ring.layout.variables);
    GFE_TRY(borrow(&r, ideal));
    GFE_TRY(match_generators(&r, ideal));
    for (size_t i = 0; r.fits && i < trace->round_count; i++)
        if (kind == GFE_REPLAY_CHECKED || trace->rounds[i].rank)
            GFE_TRY(replay_round(&r, i));
    if (r.fits)
        GFE_TRY(write_basis(&r, basis, ideal));
done:
    give_back(&r);
    return status;
}
