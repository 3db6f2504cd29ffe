#include "cli.h"

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static gfe_status write_json(job *run, const gfe_solutions *solutions, const gfe_ideal *ideal,
                             bool is_rational) {
    print(&run->out, "{\"count\": \"%s\", ", gfe_solutions_count(solutions));
    if (is_rational)
        print(&run->out, "\"real_count\": %zu, \"complex_count\": %zu, \"degree\": \"%zu\", ",
              gfe_solutions_real_count(solutions), gfe_solutions_complex_count(solutions, false),
              gfe_solutions_complex_count(solutions, true));
    print_variables(run, ideal);
    if (run->values[OPTION_COUNT_ONLY])
        return GFE_OK;
    print(&run->out, ",\n\"solutions\": ");
    CHECK(gfe_solutions_write(run->ctx, write_output, &run->out, solutions, GFE_FORMAT_JSON));
    if (!is_rational)
        return GFE_OK;
    print(&run->out, ",\n\"real_solutions\": ");
    return gfe_real_solutions_write(run->ctx, write_output, &run->out, solutions, GFE_FORMAT_JSON);
}

/* The real solutions include the rational ones, so they are listed only if there are more. */
static gfe_status write_beyond_rational(job *run, const gfe_solutions *solutions) {
    const size_t real = gfe_solutions_real_count(solutions);
    const size_t distinct = gfe_solutions_complex_count(solutions, false);
    const bool are_more = real > gfe_solutions_listed(solutions);
    print(&run->out, "# %zu real solution%s%s\n", real, plural(real),
          are_more ? ", to one unit of the last place" : "");
    if (are_more)
        CHECK(gfe_real_solutions_write(run->ctx, write_output, &run->out, solutions,
                                       GFE_FORMAT_TEXT));
    print(&run->out, "# %zu complex solution%s, %zu with multiplicity\n", distinct,
          plural(distinct), gfe_solutions_complex_count(solutions, true));
    return GFE_OK;
}

static gfe_status write_text(job *run, const gfe_solutions *solutions, const gfe_ideal *ideal,
                             bool is_rational) {
    const char *count = gfe_solutions_count(solutions);
    if (run->values[OPTION_COUNT_ONLY]) {
        print(&run->out, "%s\n", count);
        return GFE_OK;
    }
    print(&run->out, "# %s %ssolution%s in", count, is_rational ? "rational " : "",
          plural(gfe_solutions_listed(solutions)));
    for (size_t v = 0; v < gfe_ideal_variable_count(ideal); v++)
        print(&run->out, " %s", gfe_ideal_variable(ideal, v));
    print(&run->out, "\n");
    CHECK(gfe_solutions_write(run->ctx, write_output, &run->out, solutions, GFE_FORMAT_TEXT));
    return is_rational ? write_beyond_rational(run, solutions) : GFE_OK;
}

static gfe_status run_solve(job *run) {
    uint64_t precision = 0;
    gfe_ideal *ideal = NULL;
    gfe_solutions *solutions = NULL;
    if (run->values[OPTION_PRECISION]) {
        CHECK(parse_number(run, &precision, "precision", run->values[OPTION_PRECISION], SIZE_MAX));
        if (!precision)
            return refuse(run, "--precision takes at least 1 bit");
    }
    const gfe_solve_options settings = {sizeof settings, run->values[OPTION_COUNT_ONLY] != NULL,
                                        precision};
    CHECK(gfe_ideal_read(run->ctx, &ideal, run->operands[0], run->field));
    gfe_status status = gfe_solve(run->ctx, &solutions, ideal, &settings);
    if (status == GFE_OK)
        status = (run->values[OPTION_JSON] ? write_json : write_text)(
            run, solutions, ideal, gfe_field_size(gfe_ideal_field(ideal)) == 0);
    if (status == GFE_OK)
        end_result(run);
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
    .details = "Over the rationals (field 0) there must be finitely many complex solutions. They\n"
               "are counted too, and the real ones are given in boxes that hold one each.\n",
    .example = "solve system.ms --field 101^2",
    .options = {OPTION_FIELD, OPTION_COUNT_ONLY, OPTION_PRECISION, CHECKPOINT_OPTIONS, OPTION_JSON},
    .run = run_solve};
