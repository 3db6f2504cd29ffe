/* The commands that make an ideal from others, and the test of membership. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"

typedef struct operands {
    gfe_operation_options settings;
    gfe_ideal **ideals; /* room for one for each operand, and one more */
    gfe_ideal *basis;
    const char **variables; /* to remove */
    char *text;             /* that holds their names */
} operands;

typedef gfe_status operation(job *run, operands *all);

static gfe_status write_result(job *run, const gfe_ideal *basis, gfe_format format) {
    if (!gfe_ideal_variable_count(basis) &&
        (format == GFE_FORMAT_SINGULAR || format == GFE_FORMAT_M2))
        return refuse(run, "a script needs a ring, and no variable is left");
    if (format == GFE_FORMAT_JSON) {
        print(&run->out, "{\"field\": \"%" PRIu64 "\", ", gfe_field_size(gfe_ideal_field(basis)));
        print_variables(run, basis);
        print(&run->out, ",\n\"basis\": ");
    }
    return gfe_ideal_write(run->ctx, write_output, &run->out, basis, format);
}

static gfe_status run_operation(job *run, operation *work) {
    gfe_format format = GFE_FORMAT_TEXT;
    uint64_t limit = 0;
    CHECK(choose_format(run, &format));
    if (run->values[OPTION_LIMIT])
        CHECK(parse_number(run, &limit, "limit", run->values[OPTION_LIMIT], INT32_MAX));
    operands all = {
        .settings = {sizeof all.settings, run->values[OPTION_ORDER], limit, run->operands},
        .ideals = (gfe_ideal **)calloc(run->operand_count + 1, sizeof(void *))};
    if (!all.ideals)
        return refuse_memory(run);
    gfe_status status = work(run, &all);
    if (status == GFE_OK && all.basis)
        status = write_result(run, all.basis, format);
    if (status == GFE_OK)
        end_result(run);
    for (size_t i = 0; i <= run->operand_count; i++)
        gfe_ideal_free(all.ideals[i]);
    gfe_ideal_free(all.basis);
    free((void *)all.ideals);
    free((void *)all.variables);
    free(all.text);
    return status;
}

/* From every --vars. */
static gfe_status list_variables(job *run, operands *all, size_t *count) {
    const argument *end = run->arguments + run->argument_count;
    size_t size = 1;
    for (const argument *given = run->arguments; given < end; given++)
        size += given->id == OPTION_VARS ? strlen(given->value) + 1 : 0;
    all->text = calloc(size, 1);
    all->variables = (const char **)calloc(size, sizeof(void *));
    if (!all->text || !all->variables)
        return refuse_memory(run);
    char *at = all->text;
    for (const argument *given = run->arguments; given < end; given++)
        if (given->id == OPTION_VARS)
            at = stpcpy(stpcpy(at, given->value), ",");
    for (at = all->text; at;) {
        all->variables[*count] = strsep(&at, ", \t\r\n");
        *count += *all->variables[*count] != '\0';
    }
    if (!*count)
        return refuse(run, "eliminate needs the variables to remove, as in: gfelim %s",
                      run->command->example);
    return GFE_OK;
}

static gfe_status eliminate(job *run, operands *all) {
    size_t count = 0;
    CHECK(list_variables(run, all, &count));
    CHECK(gfe_ideal_read(run->ctx, all->ideals, run->operands[0], run->field));
    return gfe_ideal_eliminate(run->ctx, &all->basis, all->ideals[0], all->variables, count,
                               &all->settings);
}

static gfe_status implicitize(job *run, operands *all) {
    size_t count = 0;
    CHECK(gfe_map_read(run->ctx, all->ideals, &count, run->operands[0], run->field));
    all->variables = (const char **)calloc(count + 1, sizeof(void *));
    if (!all->variables)
        return refuse_memory(run);
    for (size_t v = 0; v < count; v++)
        all->variables[v] = gfe_ideal_variable(all->ideals[0], v);
    return gfe_ideal_eliminate(run->ctx, &all->basis, all->ideals[0], all->variables, count,
                               &all->settings);
}

static gfe_status combine(job *run, operands *all, __typeof__(gfe_ideal_intersect) *how) {
    for (size_t i = 0; i < run->operand_count; i++)
        CHECK(gfe_ideal_read(run->ctx, all->ideals + i, run->operands[i], run->field));
    return how(run->ctx, &all->basis, (const gfe_ideal *const *)all->ideals, run->operand_count,
               &all->settings);
}

static gfe_status intersect(job *run, operands *all) {
    return combine(run, all, gfe_ideal_intersect);
}

static gfe_status quotient(job *run, operands *all) {
    return combine(run, all, gfe_ideal_quotient);
}

static gfe_status saturate(job *run, operands *all) {
    return combine(run, all, gfe_ideal_saturate);
}

static void write_verdicts(job *run, const bool *members, size_t count) {
    const bool json = run->values[OPTION_JSON];
    print(&run->out, "%s", json ? "{\"members\": [" : "");
    for (size_t i = 0; i < count; i++)
        if (json)
            print(&run->out, "%s%s", i ? ", " : "", members[i] ? "true" : "false");
        else
            print(&run->out, "%s\n", members[i] ? "yes" : "no");
    print(&run->out, "%s", json ? "]" : "");
}

static gfe_status member(job *run, operands *all) {
    gfe_ideal **ideals = all->ideals;
    CHECK(gfe_ideal_read(run->ctx, ideals, run->operands[0], run->field));
    CHECK(read_polynomials(run, ideals + 1, ideals[0]));
    bool *members = calloc(gfe_ideal_size(ideals[1]) + 1, sizeof *members);
    if (!members)
        return refuse_memory(run);
    const gfe_status status = gfe_ideal_contains(run->ctx, members, ideals[0], ideals[1],
                                                 run->values[OPTION_RADICAL] != NULL);
    if (status == GFE_OK)
        write_verdicts(run, members, gfe_ideal_size(ideals[1]));
    free(members);
    return status;
}

static gfe_status run_eliminate(job *run) {
    return run_operation(run, eliminate);
}

static gfe_status run_implicitize(job *run) {
    return run_operation(run, implicitize);
}

static gfe_status run_intersect(job *run) {
    return run_operation(run, intersect);
}

static gfe_status run_quotient(job *run) {
    return run_operation(run, quotient);
}

static gfe_status run_saturate(job *run) {
    return run_operation(run, saturate);
}

static gfe_status run_member(job *run) {
    return run_operation(run, member);
}

#define BASIS_OPTIONS OPTION_FIELD, OPTION_ORDER, OPTION_FORMAT, CHECKPOINT_OPTIONS, OPTION_JSON
#define ONE_RING "Each FILE is a system in the same variables and field.\n"

const command eliminate_command = {
    .name = "eliminate",
    .operands = "FILE --vars X,Y,...",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The polynomials of an ideal that are free of some variables",
    .details =
        "The result is a reduced basis in the other variables, for which --order is meant.\n",
    .example = "eliminate system.ms --vars t,u",
    .options = {OPTION_VARS, BASIS_OPTIONS},
    .run = run_eliminate};

const command implicitize_command = {
    .name = "implicitize",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The equations of the image of a polynomial or rational map",
    .details =
        "FILE has an equation for each coordinate; the other names are the parameters:\n"
        "  x = (1-t^2)/(1+t^2)\n  y = 2*t/(1+t^2)\n"
        "The field is the rationals, unless --field gives one, or FILE starts like a system,\n"
        "with a line of parameters and a line for the field.\n",
    .example = "implicitize circle.map",
    .options = {BASIS_OPTIONS},
    .run = run_implicitize};

const command intersect_command = {.name = "intersect",
                                   .operands = "FILE FILE...",
                                   .least_operands = 2,
                                   .most_operands = SIZE_MAX,
                                   .summary = "The intersection of ideals",
                                   .details = ONE_RING
                                   "--limit applies if all generators are monomials.\n",
                                   .example = "intersect a.ms b.ms c.ms",
                                   .options = {BASIS_OPTIONS, OPTION_LIMIT},
                                   .run = run_intersect};

const command quotient_command = {
    .name = "quotient",
    .operands = "FILE FILE...",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "The quotient of the first ideal by each of the others in turn",
    .details = ONE_RING,
    .example = "quotient a.ms b.ms",
    .options = {BASIS_OPTIONS},
    .run = run_quotient};

const command saturate_command = {
    .name = "saturate",
    .operands = "FILE FILE...",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .summary = "The saturation of the first ideal by each of the others in turn",
    .details = ONE_RING,
    .example = "saturate a.ms b.ms",
    .options = {BASIS_OPTIONS},
    .run = run_saturate};

const command member_command = {
    .name = "member",
    .operands = "FILE --poly F...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "Whether polynomials lie in an ideal, or in its radical",
    .details = "It prints yes or no for each, and exits with 0 in both cases.\n",
    .example = "member system.ms --poly 'x+y' --radical",
    .options = {OPTION_POLY, OPTION_POLYS, OPTION_RADICAL, OPTION_FIELD, CHECKPOINT_OPTIONS,
                OPTION_JSON},
    .run = run_member};
