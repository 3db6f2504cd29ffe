#include <string.h>

#include "cli.h"

static gfe_status write_solutions(job *run, const gfe_solutions *solutions,
                                  const gfe_ideal *ideal) {
    const char *count = gfe_solutions_count(solutions);
    const bool is_json = run->values[OPTION_JSON];
    if (is_json) {
        print(&run->out, "{\"count\": \"%s\", ", count);
        print_variables(run, ideal);
    } else if (run->values[OPTION_COUNT_ONLY]) {
        print(&run->out, "%s\n", count);
    } else {
        print(&run->out, "# %s solution%s in", count, strcmp(count, "1") == 0 ? "" : "s");
        for (size_t v = 0; v < gfe_ideal_variable_count(ideal); v++)
            print(&run->out, " %s", gfe_ideal_variable(ideal, v));
        print(&run->out, "\n");
    }
    if (!run->values[OPTION_COUNT_ONLY]) {
        print(&run->out, "%s", is_json ? ",\n\"solutions\": " : "");
        CHECK(gfe_solutions_write(run->ctx, write_output, &run->out, solutions,
                                  is_json ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT));
    }
    end_result(run);
    return GFE_OK;
}

static gfe_status run_solve(job *run) {
    const gfe_solve_options settings = {sizeof settings, run->values[OPTION_COUNT_ONLY] != NULL};
    gfe_ideal *ideal = NULL;
    gfe_solutions *solutions = NULL;
    CHECK(gfe_ideal_read(run->ctx, &ideal, run->operands[0], run->field));
    gfe_status status = gfe_solve(run->ctx, &solutions, ideal, &settings);
    if (status == GFE_OK)
        status = write_solutions(run, solutions, ideal);
    gfe_solutions_free(solutions);
    gfe_ideal_free(ideal);
    return status;
}

const command solve_command = {
    .name = "solve",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The solutions of a system whose coordinates lie in its field",
    .example = "solve system.ms --field 101^2",
    .options = {OPTION_FIELD, OPTION_COUNT_ONLY, CHECKPOINT_OPTIONS, OPTION_JSON},
    .run = run_solve};
