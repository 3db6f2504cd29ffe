/* The pairs and the matrices of F4 depend only on the leading monomials and on where coefficients
 * may lie. A trace keeps the matrices, and the pivots that came out of them. */
#include <string.h>

#include "device/sparse/rows.h"
#include "f4/trace/learnt.h"
#include "host/memory.h"

enum {
    SMALL_MATRIX = 1 << 22 /* sources times columns, which panels sweep in milliseconds */
};

static void forget_rounds(gfe_trace *trace) {
    for (size_t i = 0; i < trace->round_count; i++) {
        gfe_macaulay_clear(&trace->rounds[i].matrix);
        gfe_free(trace->rounds[i].pivots);
    }
    trace->round_count = 0;
}

void gfe_trace_free(gfe_trace *trace) {
    if (!trace)
        return;
    forget_rounds(trace);
    gfe_free(trace->rounds);
    gfe_free(trace->offsets);
    gfe_ending_clear(&trace->ending);
    gfe_f4_clear(&trace->f4);
    gfe_order_clear(&trace->order);
    gfe_free(trace);
}

/* A trace needs panels, which a large and very sparse matrix cannot afford; and it holds every
 * matrix, where a plain run holds one. */
gfe_status gfe_trace_consider(gfe_f4 *f4, const gfe_macaulay *matrix) {
    gfe_context *ctx = f4->basis.ctx;
    const gfe_problem *problem = &matrix->problem;
    if (!f4->trace->optional)
        return GFE_OK;
    bool too_dear = gfe_memory_left(ctx) < GFE_ROOT(ctx)->memory_limit / 4 * 3;
    if (!too_dear && problem->sources * (problem->pivots + problem->free) > SMALL_MATRIX) {
        gfe_sparse rows;
        gfe_work work = {0};
        GFE_CHECK(
            gfe_engine_rowwise(ctx, &rows, &too_dear, &work, &f4->basis.field, problem, true));
        gfe_sparse_clear(&rows);
    }
    if (too_dear) {
        forget_rounds(f4->trace);
        f4->trace = NULL;
        f4->basis.traced = false;
    }
    return GFE_OK;
}

gfe_status gfe_trace_record(gfe_trace *trace, gfe_macaulay *matrix, gfe_echelon *echelon,
                            uint64_t degree) {
    const gfe_basis *basis = &trace->f4.basis;
    GFE_CHECK(GFE_RESERVE(basis->ctx, trace->rounds, trace->round_count + 1));
    gfe_table_clear(&matrix->monomials);
    matrix->problem.expected_rank = echelon->rank;
    trace->rounds[trace->round_count++] =
        (gfe_learnt_round){*matrix, degree, echelon->rank, echelon->columns, basis->family_count};
    *matrix = (gfe_macaulay){0};
    echelon->columns = NULL;
    return GFE_OK;
}

static void forget_coefficients(gfe_trace *trace) {
    const gfe_basis *basis = &trace->f4.basis;
    for (size_t f = 0; f < basis->family_count; f++) {
        gfe_block *block = &basis->families[f]->block;
        gfe_free(block->tails.data);
        block->tails.data = NULL;
        block->id = f;
    }
    trace->f4.generators.offsets = trace->offsets;
    trace->f4.generators.coefficients = NULL;
}

gfe_status gfe_trace_learn(gfe_context *ctx, gfe_ideal **basis, gfe_trace **trace,
                           const gfe_ideal *ideal, gfe_f4_settings settings, bool optional) {
    gfe_status status = GFE_OK;
    gfe_trace *made = NULL;
    *basis = NULL;
    *trace = NULL;
    GFE_TRY(GFE_NEW_ZEROED(ctx, made, 1));
    GFE_TRY(gfe_order_copy(ctx, &made->order, settings.order, ideal->variable_count));
    GFE_TRY(GFE_NEW(ctx, made->offsets, ideal->size + 1));
    memcpy(made->offsets, ideal->term_offsets, (ideal->size + 1) * sizeof *made->offsets);
    settings.order = made->order;
    made->optional = optional;
    made->f4 = (gfe_f4){.settings = settings, .trace = made};
    GFE_TRY(gfe_f4_run(ctx, &made->f4, ideal));
    if (made->f4.abandoned)
        goto done;
    GFE_TRY(gfe_ending_plan(&made->ending, &made->f4.basis, settings.leading));
    GFE_TRY(gfe_ending_write(basis, &made->ending, &made->f4.basis, ideal));
    (*basis)->is_basis = !made->f4.truncated;
    if (!made->f4.trace)
        goto done;
    forget_coefficients(made);
    *trace = made;
    made = NULL;
done:
    gfe_trace_free(made);
    return status;
}
