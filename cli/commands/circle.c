#include <inttypes.h>

#include "cli.h"

static gfe_status write_circle(job *run, size_t variables, const gfe_ideal *basis,
                               const gfe_solutions *points) {
    const bool json = run->values[OPTION_JSON];
    const gfe_format format = json ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT;
    output *out = &run->out;
    if (json)
        print(out, "{\"field\": \"%" PRIu64 "\", ", gfe_field_size(run->field));
    print(out, json ? "\"count\": \"" : "# ");
    CHECK(gfe_circle_count_write(run->ctx, write_output, out, run->field, variables, false));
    print(out, json ? "\", \"diagonal\": \"" : " points, ");
    CHECK(gfe_circle_count_write(run->ctx, write_output, out, run->field, variables, true));
    print(out, json ? "\"" : " on the diagonal\n");
    if (basis && json) {
        print(out, ", ");
        print_variables(run, basis);
        print(out, ",\n\"basis\": ");
    }
    if (basis)
        CHECK(gfe_ideal_write(run->ctx, write_output, out, basis, format));
    if (points) {
        print(out, "%s", json ? ",\n\"points\": " : basis ? "# points\n" : "");
        CHECK(gfe_solutions_write(run->ctx, write_output, out, points, format));
    }
    end_result(run);
    return GFE_OK;
}

static bool discard(void *user, const char *bytes, size_t size) {
    (void)user, (void)bytes, (void)size;
    return true;
}

static gfe_status run_circle(job *run) {
    const char *const *values = run->values;
    const gfe_gb_options settings = {.size = sizeof settings,
                                     .order = values[OPTION_ORDER] ? values[OPTION_ORDER] : "lex",
                                     .method = values[OPTION_METHOD],
                                     .leading = values[OPTION_LEADING] != NULL};
    const bool wants_basis = values[OPTION_BASIS] || settings.leading;
    uint64_t variables = 2;
    gfe_ideal *basis = NULL;
    gfe_solutions *points = NULL;
    if (!wants_basis && (values[OPTION_ORDER] || values[OPTION_METHOD]))
        return refuse(run, "--order and --method need --basis or --leading");
    if (values[OPTION_DIM])
        CHECK(parse_number(run, &variables, "dim", values[OPTION_DIM], UINT32_MAX));
    CHECK(gfe_field_parse(run->ctx, &run->field, run->operands[0]));
    /* Every refusal comes before the first output. */
    CHECK(gfe_circle_count_write(run->ctx, discard, NULL, run->field, variables, false));
    if (values[OPTION_POINTS])
        CHECK(gfe_circle_points(run->ctx, &points, run->field, variables));
    gfe_status status =
        wants_basis ? gfe_circle_basis(run->ctx, &basis, run->field, variables, &settings) : GFE_OK;
    if (status == GFE_OK)
        status = write_circle(run, variables, basis, points);
    gfe_ideal_free(basis);
    gfe_solutions_free(points);
    return status;
}

static gfe_status run_twins(job *run) {
    uint64_t bound = 0;
    uint64_t twins = 0;
    uint64_t siamese = 0;
    CHECK(parse_operand(run, &bound, 0));
    CHECK(gfe_twins(run->ctx, &twins, &siamese, bound));
    print(&run->out,
          run->values[OPTION_JSON] ? "{\"twins\": %" PRIu64 ", \"siamese\": %" PRIu64
                                   : "twins: %" PRIu64 "\nsiamese: %" PRIu64 "\n",
          twins, siamese);
    end_result(run);
    return GFE_OK;
}

const command circle_command = {
    .name = "circle",
    .operands = "Q",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The points and the ideal of the circle x^2+y^2 = 1, or a sphere, over F_Q",
    .details =
        "It counts the points, and those on the diagonal x = y. The ideal also has the field\n"
        "equations x^Q-x and y^Q-y. Here the default order is lex.\n",
    .example = "circle 13 --basis --points",
    .options = {OPTION_DIM, OPTION_BASIS, OPTION_LEADING, OPTION_POINTS, OPTION_ORDER,
                OPTION_METHOD, CHECKPOINT_OPTIONS, OPTION_JSON},
    .run = run_circle};

const command twins_command = {
    .name = "twins",
    .operands = "N",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The number of twin primes below N, and of siamese ones",
    .details = "Twins p and p+2 are siamese if p = 3 modulo 4: their circles have equally many\n"
               "points. Both must be below N.\n",
    .example = "twins 2000000000",
    .options = {OPTION_JSON},
    .run = run_twins};
