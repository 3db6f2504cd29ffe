/* A round leaves its new rows reduced by all that came before. So only a tail in which a later
 * element's leading monomial divides a term needs another reduction; those share one matrix. */
#include "f4/reduced.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

static int by_increasing_lead(const void *a, const void *b, void *user) {
    const gfe_basis *basis = user;
    return gfe_monomial_compare(&basis->ring.layout, gfe_basis_lead(basis, *(const uint32_t *)a),
                                gfe_basis_lead(basis, *(const uint32_t *)b));
}

typedef enum verdict {
    UNKNOWN,
    STANDARD,
    REDUCIBLE
} verdict;

/* The column after a family's last reducible one. */
static uint32_t reducible_end(const gfe_basis *basis, const gfe_family *family, uint8_t *verdicts) {
    for (size_t end = family->block.tails.cols; end; end--) {
        const uint32_t m = family->support[end - 1];
        if (verdicts[m] == UNKNOWN)
            verdicts[m] = gfe_basis_reducer(basis, gfe_ring_key(&basis->ring, m)) == GFE_NONE
                              ? STANDARD
                              : REDUCIBLE;
        if (verdicts[m] == REDUCIBLE)
            return (uint32_t)end;
    }
    return 0;
}

static gfe_status list_tails(gfe_ending *ending, size_t *count, const gfe_basis *basis) {
    gfe_status status = GFE_OK;
    uint8_t *verdicts = NULL;
    uint32_t *ends = NULL;
    GFE_TRY(GFE_NEW(basis->ctx, ending->tails, basis->active_count));
    GFE_TRY(GFE_NEW_ZEROED(basis->ctx, verdicts, basis->ring.table.count));
    GFE_TRY(GFE_NEW(basis->ctx, ends, basis->family_count));
    memset(ends, 0xff, basis->family_count * sizeof *ends);
    for (size_t i = 0; i < basis->active_count; i++) {
        const gfe_element *element = &basis->elements[ending->sorted[i]];
        const gfe_family *family = basis->families[element->family];
        if (ends[element->family] == GFE_NONE)
            ends[element->family] = reducible_end(basis, family, verdicts);
        if (family->starts[element->row] < ends[element->family])
            ending->tails[(*count)++] = ending->sorted[i];
    }
done:
    gfe_free(verdicts);
    gfe_free(ends);
    return status;
}

gfe_status gfe_ending_plan(gfe_ending *ending, gfe_basis *basis, bool leading) {
    const double start = gfe_now();
    *ending = (gfe_ending){.leading = leading};
    GFE_CHECK(GFE_NEW(basis->ctx, ending->sorted, basis->active_count));
    for (size_t i = 0; i < basis->active_count; i++)
        ending->sorted[i] = basis->active[i];
    qsort_r(ending->sorted, basis->active_count, sizeof *ending->sorted, by_increasing_lead, basis);
    if (leading)
        return GFE_OK;
    gfe_request request = {0};
    GFE_CHECK(list_tails(ending, &request.tail_count, basis));
    request.tails = ending->tails;
    GFE_CHECK(gfe_macaulay_build(&ending->matrix, basis, &request));
    GFE_CHECK(gfe_macaulay_keep_free(&ending->matrix, &basis->ring));
    ending->seconds = gfe_now() - start;
    return GFE_OK;
}

void gfe_ending_clear(gfe_ending *ending) {
    gfe_free(ending->sorted);
    gfe_free(ending->tails);
    gfe_macaulay_clear(&ending->matrix);
    *ending = (gfe_ending){0};
}

gfe_status gfe_append_row(gfe_context *ctx, gfe_ideal *ideal, const gfe_field *field, uint32_t lead,
                          gfe_view row, const uint32_t *monomials) {
    /* Room for every column; the polynomial then ends at its last term. */
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, ideal, &at, row.cols + 1));
    if (lead != GFE_NONE) {
        ideal->monomials[at] = lead;
        ideal->coefficients[at++] = 1;
    }
    ideal->term_offsets[ideal->size] =
        at + gfe_row_terms(field, ideal->monomials + at, ideal->coefficients + at, row.data,
                           monomials, row.cols);
    return GFE_OK;
}

typedef struct writer {
    const gfe_ending *ending;
    const gfe_basis *basis;
    gfe_ideal *ideal; /* its size is the place in `sorted` */
} writer;

/* Copies elements as they are, up to `stop`. */
static gfe_status copy_elements(writer *w, uint32_t stop) {
    const gfe_basis *basis = w->basis;
    while (w->ideal->size < basis->active_count && w->ending->sorted[w->ideal->size] != stop) {
        const gfe_element *element = &basis->elements[w->ending->sorted[w->ideal->size]];
        const gfe_family *family = basis->families[element->family];
        gfe_view tail = gfe_view_rows(family->block.tails, element->row, 1);
        tail.cols = w->ending->leading ? 0 : tail.cols;
        GFE_CHECK(gfe_append_row(basis->ctx, w->ideal, &basis->field, element->lead, tail,
                                 family->support));
    }
    return GFE_OK;
}

static gfe_status take_tail(void *user, size_t index, gfe_view row, const uint32_t *monomials) {
    writer *w = user;
    const uint32_t element = w->ending->tails[index];
    GFE_CHECK(copy_elements(w, element));
    return gfe_append_row(w->basis->ctx, w->ideal, &w->basis->field,
                          w->basis->elements[element].lead, row, monomials);
}

static gfe_status write_all(writer *w, gfe_basis *basis) {
    const gfe_problem *problem = &w->ending->matrix.problem;
    gfe_report report = gfe_report_start();
    report.symbolic_seconds = w->ending->seconds;
    GFE_CHECK(gfe_macaulay_reduce(&w->ending->matrix, basis, take_tail, w, &report));
    GFE_CHECK(copy_elements(w, GFE_NONE));
    GFE_CHECK(gfe_ring_export(&basis->ring, w->ideal));
    gfe_report_phase(&report, &report.store_seconds);
    gfe_report_send(basis->ctx, &report, "tails", problem, 0);
    w->ideal->is_basis = true;
    w->ideal->is_leading = w->ending->leading;
    return GFE_OK;
}

gfe_status gfe_ending_write(gfe_ideal **ideal, gfe_ending *ending, gfe_basis *basis,
                            const gfe_ideal *model) {
    GFE_CHECK(gfe_ideal_new_like(basis->ctx, ideal, model));
    writer w = {ending, basis, *ideal};
    const gfe_status status = write_all(&w, basis);
    ending->seconds = 0;
    return gfe_ideal_deliver(ideal, status);
}

gfe_status gfe_reduced_basis(gfe_ideal **ideal, gfe_basis *basis, const gfe_ideal *model,
                             bool leading) {
    gfe_ending ending;
    gfe_status status = gfe_ending_plan(&ending, basis, leading);
    if (status == GFE_OK)
        status = gfe_ending_write(ideal, &ending, basis, model);
    gfe_ending_clear(&ending);
    return status;
}
