#include "sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "progress.h"

typedef struct sweep {
    job *run;
    sweep_table table;
    sweep_row row;
    bool by_f4;
    /* Each rank of a cluster measures one row of a batch. */
    sweep_row *batch;
    size_t batch_size;
    bool *is_kept; /* for each rank; that of rank 0 counts */
} sweep;

static void observe_row(void *user, const gfe_event *event) {
    sweep *state = user;
    double rows = 0;
    double cols = 0;
    for (size_t i = 0; event->kind == GFE_EVENT_ROUND && i < event->figure_count; i++) {
        if (strcmp(event->figures[i].name, "rows") == 0)
            rows = event->figures[i].value;
        if (strcmp(event->figures[i].name, "cols") == 0)
            cols = event->figures[i].value;
    }
    if (rows * cols > state->row.rows * state->row.cols) {
        state->row.rows = rows;
        state->row.cols = cols;
        (void)snprintf(state->row.matrix, sizeof state->row.matrix, "%s", event->text);
    }
    if (event->kind != GFE_EVENT_PROGRESS)
        observe(state->run, event);
}

static gfe_status measure(sweep *state, const gfe_field *field) {
    gfe_context *ctx = state->run->ctx;
    const gfe_gb_options settings = {
        .size = sizeof settings, .order = "lex", .method = state->by_f4 ? "f4" : "auto"};
    sweep_row *row = &state->row;
    const gfe_figure figures[] = {{"q", (double)gfe_field_size(field)},
                                  {"rows", (double)state->table.count}};
    note_progress(&(gfe_event){GFE_EVENT_PROGRESS, "measuring", figures, COUNT(figures)});
    *row = (sweep_row){
        .time = {gfe_field_size(field), gfe_field_characteristic(field), state->by_f4, 0}};
    gfe_ideal *basis = NULL;
    gfe_context_peak_memory(ctx);
    const double started = now();
    CHECK(gfe_circle_basis(ctx, &basis, field, 2, &settings));
    row->time.seconds = now() - started;
    row->bytes = gfe_context_peak_memory(ctx);
    (void)snprintf(row->device, sizeof row->device, "%s", gfe_context_device(ctx));
    judge_basis(row, basis);
    gfe_ideal_free(basis);
    return GFE_OK;
}

static gfe_status measure_batch(sweep *state) {
    job *run = state->run;
    gfe_field *field = NULL;
    gfe_status status = GFE_OK;
    gfe_context_set_alone(run->ctx, true);
    if (run->rank < state->batch_size)
        status = gfe_field_new(run->ctx, &field, state->batch[run->rank].time.q);
    if (field) {
        status = measure(state, field);
        state->batch[run->rank] = state->row;
    }
    gfe_field_free(field);
    gfe_context_set_alone(run->ctx, false);
    CHECK(gfe_cluster_gather(run->ctx, state->batch, sizeof *state->batch, status));
    for (size_t i = 0; i < state->batch_size; i++)
        CHECK(add_row(run, &state->table, &state->batch[i]));
    state->batch_size = 0;
    return GFE_OK;
}

static gfe_status add_to_batch(sweep *state, uint64_t q) {
    const sweep_table *table = &state->table;
    bool *is_kept = &state->is_kept[state->run->rank];
    *is_kept = false;
    for (size_t i = 0; i < table->count; i++)
        *is_kept |= table->timings[i].q == q && table->timings[i].by_f4 == state->by_f4;
    CHECK(gfe_cluster_gather(state->run->ctx, state->is_kept, sizeof *is_kept, GFE_OK));
    if (!state->is_kept[0])
        state->batch[state->batch_size++].time.q = q;
    return state->batch_size == state->run->ranks ? measure_batch(state) : GFE_OK;
}

/* Takes the first field from `*q` to `last`, if there is one, and passes over it. */
static gfe_status measure_next(sweep *state, uint64_t *q, uint64_t last) {
    gfe_field *field = NULL;
    gfe_status status = GFE_OK;
    for (; !field && *q <= last; ++*q) {
        status = gfe_field_new(state->run->ctx, &field, *q);
        if (status != GFE_OK && status != GFE_ERROR_INPUT)
            return status;
    }
    status = field ? add_to_batch(state, gfe_field_size(field)) : GFE_OK;
    gfe_field_free(field);
    return status;
}

static gfe_status measure_range(sweep *state, uint64_t first, uint64_t last, uint64_t samples) {
    uint64_t q = first;
    for (uint64_t i = 0; q <= last && (!samples || i < samples); i++) {
        if (samples > 1) {
            /* Gaps between primes below 2^31 are under 300, so the last sample finds one. */
            const double top = fmax((double)first, (double)last - fmin(300, (double)last / 4));
            const double share = (double)i / (double)(samples - 1);
            q = (uint64_t)fmax((double)q, round((double)first * pow(top / (double)first, share)));
        }
        CHECK(measure_next(state, &q, last));
    }
    return measure_batch(state);
}

static gfe_status run_sweep(job *run) {
    const char *method = run->values[OPTION_METHOD] ? run->values[OPTION_METHOD] : "auto";
    sweep state = {.run = run, .by_f4 = strcmp(method, "f4") == 0};
    uint64_t range[2] = {0, 0};
    uint64_t samples = 0;
    CHECK(parse_operand(run, &range[0], 0));
    CHECK(parse_operand(run, &range[1], 1));
    if (run->values[OPTION_SAMPLES])
        CHECK(parse_number(run, &samples, "samples", run->values[OPTION_SAMPLES], UINT32_MAX));
    if (range[0] > range[1] || range[1] < 2 || range[1] > UINT64_C(1) << 31)
        return refuse(run, "a range needs FIRST <= LAST, and LAST from 2 to 2^31");
    if (!state.by_f4 && strcmp(method, "auto") != 0)
        return refuse(run, "the method of a sweep is auto or f4, not '%s'", method);
    output picture = {.file = stdout, .name = "standard output"};
    if (run->values[OPTION_SVG] && !open_output(&picture, run->values[OPTION_SVG])) {
        run->reported = !close_output(&picture, false);
        return GFE_ERROR_INPUT;
    }
    gfe_context_set_observer(run->ctx, observe_row, &state);
    state.batch = calloc(run->ranks, sizeof *state.batch);
    state.is_kept = calloc(run->ranks, sizeof *state.is_kept);
    const bool has_room = state.batch && state.is_kept;
    gfe_status status = has_room ? open_table(run, &state.table) : refuse_memory(run);
    if (has_room && status == GFE_OK)
        status = measure_range(&state, range[0] < 2 ? 2 : range[0], range[1], samples);
    gfe_context_set_observer(run->ctx, observe, run);
    free(state.batch);
    free(state.is_kept);
    if (run->values[OPTION_SVG]) {
        if (status == GFE_OK)
            plot_timings(&picture, state.table.timings, state.table.count);
        if (!close_output(&picture, status == GFE_OK)) {
            run->reported = true;
            status = GFE_ERROR_LIMIT;
        }
    }
    return close_table(run, &state.table, status);
}

const command sweep_command = {
    .name = "sweep",
    .operands = "FIRST LAST",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "Time, memory and conjectures for the circle's basis, over a range of fields",
    .details = "It writes a row for each prime power, as CSV or JSON. With --rows, an interrupted\n"
               "sweep keeps its rows, the same command resumes it, and the plot shows all the\n"
               "rows of the file. A name that ends in .json gets JSON.\n",
    .example = "sweep 2 2000 --rows circles.csv --svg circles.svg",
    .options = {OPTION_ROWS, OPTION_SAMPLES, OPTION_METHOD, OPTION_SVG, OPTION_JSON},
    .run = run_sweep};
