/* Each part of the ideal has its Betti numbers from the Koszul complex if that is small, and
 * otherwise from Schreyer's resolution.
 *
 * A sparse ideal may have a cheap frame, or a vast one where a generic section is easy; nothing
 * tells which in advance. So each time that the work on the ideal itself has doubled, the section
 * gets a turn with as much, and the first to finish gives the table. */
#include "f4/resolution/betti/betti.h"

#include "f4/resolution/betti/koszul.h"
#include "f4/resolution/betti/parts.h"
#include "f4/resolution/betti/section.h"
#include "f4/resolution/complex/schreyer.h"
#include "host/memory.h"

/* In a meter's nanoseconds. */
#define FIRST_TURN 4e6
#define COLUMN_TIME 2000.0 /* for each column that F4 is allowed; it takes less */

typedef struct job {
    gfe_context *ctx;
    gfe_betti_request request;
    uint64_t top;           /* no generator that is asked for has a greater degree */
    gfe_betti_table *table; /* the product so far */
    gfe_meter *meter;       /* of a section's turn, or NULL */
} job;

typedef struct race {
    gfe_meter meter; /* of the work on the part itself */
    const job *job;
    gfe_section section;
    double needed; /* the least that the section's table is known to take */
    gfe_betti_table table;
} race;

static gfe_status include_part(void *user, const gfe_ideal *part);

/* Multiplies by the Koszul complex of so many linear forms. */
static gfe_status include_forms(const job *j, size_t count) {
    const gfe_betti_table line = {2, 1, (uint64_t[]){1, 1}};
    for (size_t i = 0; i < count; i++)
        GFE_CHECK(gfe_betti_table_multiply(j->ctx, j->table, &line, j->request.columns));
    return GFE_OK;
}

/* A linear element counts for S/I, and a regular linear form for the residue field. Of the former,
 * `spare` do not; and of the latter, `cut` are gone already. */
static gfe_status find_table(job *j, const gfe_ideal *basis, size_t spare, size_t cut) {
    size_t linear = 0;
    size_t regular = 0;
    GFE_CHECK(gfe_betti_table_init(j->ctx, j->table, 1, 1));
    j->table->counts[0] = 1;
    GFE_CHECK(gfe_parts_visit(j->ctx, &linear, &regular, include_part, j, basis));
    return include_forms(j, j->request.over_quotient ? regular + cut : linear - spare);
}

static gfe_status try_section(race *r) {
    gfe_section *section = &r->section;
    const double spent = r->meter.spent;
    GFE_CHECK(gfe_section_seek(r->job->ctx, section, (size_t)(spent / COLUMN_TIME) + 1));
    if (!section->basis || section->is_hopeless || spent < r->needed)
        return GFE_OK;
    gfe_meter allowance = {.due = 1.5 * spent};
    job turn = *r->job;
    turn.table = &r->table;
    turn.meter = &allowance;
    gfe_betti_table_clear(&r->table);
    const gfe_status status =
        find_table(&turn, section->basis, section->dimension, section->dimension - section->kept);
    r->needed = allowance.spent;
    r->meter.is_stopped = status == GFE_OK;
    return allowance.is_stopped ? GFE_OK : status;
}

/* A section that passes a limit drops out. */
static gfe_status take_turn(gfe_meter *meter) {
    race *r = (race *)meter;
    const gfe_status status = try_section(r);
    meter->due = 2 * meter->spent;
    r->section.is_hopeless |= status == GFE_ERROR_LIMIT;
    return status == GFE_ERROR_LIMIT ? GFE_OK : status;
}

static gfe_status resolve_part(const job *j, gfe_betti_table *table, const gfe_ideal *part,
                               gfe_meter *meter) {
    gfe_status status = GFE_OK;
    gfe_frame frame = {0};
    const bool over_quotient = j->request.over_quotient;
    /* By Hilbert's syzygy theorem. */
    const size_t columns =
        gfe_min(j->request.columns, over_quotient ? SIZE_MAX : part->variable_count + 1);
    GFE_TRY(gfe_frame_build(j->ctx, &frame, part,
                            (gfe_frame_extent){over_quotient, columns, j->top}, meter));
    GFE_TRY(gfe_koszul_table(&frame, table, columns));
    if (!table->counts) {
        GFE_TRY(gfe_frame_table(&frame, table));
        GFE_TRY(gfe_schreyer_cancel(&frame, table));
    }
    gfe_betti_table_trim(table, columns);
done:
    gfe_frame_clear(&frame);
    return status;
}

static gfe_status include_part(void *user, const gfe_ideal *part) {
    const job *j = user;
    gfe_betti_table table = {0};
    race r = {.meter = {.due = FIRST_TURN, .review = take_turn},
              .job = j,
              .section = {.whole = part, .degree = j->request.degree}};
    gfe_status status = resolve_part(j, &table, part, j->meter ? j->meter : &r.meter);
    if (status == GFE_OK || r.meter.is_stopped)
        status = gfe_betti_table_multiply(j->ctx, j->table, r.meter.is_stopped ? &r.table : &table,
                                          j->request.columns);
    gfe_betti_table_clear(&table);
    gfe_betti_table_clear(&r.table);
    gfe_section_clear(&r.section);
    return status;
}

/* By Serre's inequality, the residue field's table is at most (1 + s t)^n / (1 - s B), where B is
 * that of S/I without its first column. That bounds its degrees, often far below the frame's. */
static gfe_status bound_degree(job *j, const gfe_ideal *basis) {
    gfe_status status = GFE_OK;
    gfe_betti_table table = {0};
    uint64_t *tops = NULL;
    const size_t columns = j->request.columns;
    gfe_betti_request over_ring = j->request;
    over_ring.over_quotient = false;
    over_ring.columns = columns - 1;
    if (over_ring.columns > (over_ring.syzygy_degree ? 3 : 2))
        GFE_TRY(gfe_betti_numbers(j->ctx, &table, basis, over_ring));
    const uint64_t known[] = {0, over_ring.degree, over_ring.syzygy_degree};
    GFE_TRY(GFE_NEW_ZEROED(j->ctx, tops, columns));
    for (size_t i = 1; i < columns; i++) {
        tops[i] = tops[i - 1] + 1;
        for (size_t k = 1; k < gfe_min(i, table.counts ? table.columns : GFE_COUNT(known)); k++)
            tops[i] =
                gfe_max(tops[i], tops[i - k - 1] +
                                     (table.counts ? gfe_betti_top_degree(&table, k) : known[k]));
    }
    j->top = tops[columns - 1];
done:
    gfe_free(tops);
    gfe_betti_table_clear(&table);
    return status;
}

gfe_status gfe_betti_numbers(gfe_context *ctx, gfe_betti_table *table, const gfe_ideal *basis,
                             gfe_betti_request request) {
    job j = {.ctx = ctx, .request = request, .top = UINT64_MAX, .table = table};
    *table = (gfe_betti_table){0};
    if (request.over_quotient)
        GFE_CHECK(bound_degree(&j, basis));
    return find_table(&j, basis, request.forms, request.forms);
}
