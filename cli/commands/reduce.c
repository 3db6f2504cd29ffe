/* The commands that reduce given polynomials by a system. */
#include <stdlib.h>

#include "modules.h"

gfe_status list_polynomials(job *run, const char ***strings, size_t *count) {
    *strings = calloc(run->argument_count, sizeof **strings);
    if (!*strings)
        return refuse_memory(run);
    size_t operands = 0;
    for (const argument *given = run->arguments; given < run->arguments + run->argument_count;
         given++)
        if (given->id == OPTION_POLY || (given->id == NO_OPTION && operands++))
            (*strings)[(*count)++] = given->value;
    if (run->values[OPTION_POLYS] && *count)
        return refuse(run, "--poly and --polys exclude each other");
    if (!run->values[OPTION_POLYS] && !*count)
        return refuse(run, "%s needs --poly, as in: gfelim %s", run->command->name,
                      run->command->example);
    return GFE_OK;
}

gfe_status read_polynomials(job *run, gfe_ideal **polynomials, const gfe_ideal *system) {
    const char **strings = NULL;
    size_t count = 0;
    gfe_status status = list_polynomials(run, &strings, &count);
    if (status == GFE_OK)
        status = count
                     ? gfe_ideal_from_strings(run->ctx, polynomials, system, strings, count)
                     : gfe_ideal_read(run->ctx, polynomials, run->values[OPTION_POLYS], run->field);
    free(strings);
    return status;
}

typedef struct reduction {
    const gfe_ideal *system;
    gfe_ideal *polynomials;
    gfe_ideal *first, *second; /* results */
} reduction;

static gfe_status with_inputs(job *run, const gfe_ideal *system,
                              gfe_status (*work)(job *run, reduction *r)) {
    reduction r = {.system = system};
    gfe_status status = read_polynomials(run, &r.polynomials, system);
    if (status == GFE_OK)
        status = work(run, &r);
    gfe_ideal_free(r.polynomials);
    gfe_ideal_free(r.first);
    gfe_ideal_free(r.second);
    return status;
}

static gfe_status write_polynomial(job *run, const gfe_ideal *ideal, size_t index) {
    return gfe_polynomial_write(run->ctx, write_output, &run->out, ideal, index);
}

static gfe_status reduce(job *run, reduction *r) {
    const gfe_gb_options settings = {.size = sizeof settings, .order = run->values[OPTION_ORDER]};
    const bool is_json = run->values[OPTION_JSON];
    CHECK(gfe_gb(run->ctx, &r->first, r->system, &settings));
    CHECK(gfe_reduce(run->ctx, &r->second, r->first, r->polynomials));
    print(&run->out, "%s", is_json ? "{\"normal_forms\": " : "");
    return gfe_ideal_write(run->ctx, write_output, &run->out, r->second,
                           is_json ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT);
}

static gfe_status divide(job *run, reduction *r) {
    CHECK(gfe_divide(run->ctx, &r->first, &r->second, r->polynomials, r->system,
                     run->values[OPTION_ORDER]));
    if (run->values[OPTION_JSON]) {
        print(&run->out, "{\"quotients\": ");
        CHECK(gfe_ideal_write(run->ctx, write_output, &run->out, r->first, GFE_FORMAT_JSON));
        print(&run->out, ",\n\"remainder\": \"");
        CHECK(write_polynomial(run, r->second, 0));
        print(&run->out, "\"");
        return GFE_OK;
    }
    for (size_t i = 0; i < gfe_ideal_size(r->first); i++) {
        print(&run->out, "quotient %zu: ", i + 1);
        CHECK(write_polynomial(run, r->first, i));
        print(&run->out, "\n");
    }
    print(&run->out, "remainder: ");
    CHECK(write_polynomial(run, r->second, 0));
    print(&run->out, "\n");
    return GFE_OK;
}

static gfe_status run_reduce(job *run) {
    gfe_module *generators = NULL;
    CHECK(read_generators(run, &generators, GFE_FORMAT_TEXT));
    const gfe_status status = gfe_module_length(generators) == 1 && !run->values[OPTION_COFACTORS]
                                  ? with_inputs(run, gfe_module_entries(generators), reduce)
                                  : reduce_vectors(run, generators);
    if (status == GFE_OK)
        end_result(run);
    gfe_module_free(generators);
    return status;
}

static gfe_status run_divide(job *run) {
    gfe_ideal *system = NULL;
    CHECK(gfe_ideal_read(run->ctx, &system, run->operands[0], run->field));
    const gfe_status status = with_inputs(run, system, divide);
    if (status == GFE_OK)
        end_result(run);
    gfe_ideal_free(system);
    return status;
}

const command reduce_command = {
    .name = "reduce",
    .operands = "FILE --poly F...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "The normal forms of polynomials modulo an ideal; 0 for its members",
    .details = "Modulo a submodule, each F is a vector such as '[x, y^2-1, 0]'.\n",
    .example = "reduce system.ms --poly 'x^9' --poly '(x+y)^5'",
    .options = {OPTION_POLY, OPTION_POLYS, OPTION_FIELD, OPTION_ORDER, OPTION_MODULE_ORDER,
                OPTION_COFACTORS, CHECKPOINT_OPTIONS, OPTION_JSON},
    .run = run_reduce};

const command divide_command = {
    .name = "divide",
    .operands = "FILE --poly F",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Textbook division of a polynomial by those of a system, in their order",
    .example = "divide system.ms --order lex --poly 'x^2*y+x*y^2+y^2'",
    .options = {OPTION_POLY, OPTION_FIELD, OPTION_ORDER, OPTION_JSON},
    .run = run_divide};
