#include <inttypes.h>
#include <string.h>

#include "cli.h"

static gfe_status choose_format(job *run, gfe_format *format) {
    static const char *const names[] = {[GFE_FORMAT_TEXT] = "text",
                                        [GFE_FORMAT_JSON] = "json",
                                        [GFE_FORMAT_MSOLVE] = "msolve",
                                        [GFE_FORMAT_SINGULAR] = "singular",
                                        [GFE_FORMAT_M2] = "m2"};
    const char *name = run->values[OPTION_FORMAT];
    if (!name)
        name = run->values[OPTION_JSON] ? "json" : "text";
    size_t found = 0;
    while (found < COUNT(names) && strcmp(names[found], name) != 0)
        found++;
    if (found == COUNT(names))
        return refuse(run, "--format takes text, msolve, singular or m2, not '%s'", name);
    *format = (gfe_format)found;
    if (run->values[OPTION_JSON] && *format != GFE_FORMAT_JSON)
        return refuse(run, "--json and --format %s exclude each other", name);
    if (*format == GFE_FORMAT_JSON)
        run->values[OPTION_JSON] = "";
    return GFE_OK;
}

static gfe_status write_json(job *run, gfe_ideal *basis) {
    int64_t dimension = 0;
    const char *degree = NULL;
    CHECK(gfe_basis_dimension(run->ctx, &dimension, &degree, basis));
    print(&run->out, "{\"field\": \"%" PRIu64 "\", \"variables\": [",
          gfe_field_size(gfe_ideal_field(basis)));
    for (size_t i = 0; i < gfe_ideal_variable_count(basis); i++) {
        print(&run->out, "%s", i ? ", " : "");
        print_json_string(&run->out, gfe_ideal_variable(basis, i));
    }
    print(&run->out, "],\n\"basis\": ");
    CHECK(gfe_ideal_write(run->ctx, write_output, &run->out, basis, GFE_FORMAT_JSON));
    print(&run->out, ",\n\"dimension\": %" PRId64 ", \"degree\": \"%s\"", dimension, degree);
    return GFE_OK;
}

/* The basis goes out first, since the dimension of some ideals takes long to find. */
static gfe_status write_text(job *run, gfe_ideal *basis) {
    int64_t dimension = 0;
    const char *degree = NULL;
    CHECK(gfe_ideal_write(run->ctx, write_output, &run->out, basis, GFE_FORMAT_TEXT));
    flush_output(&run->out);
    CHECK(gfe_basis_dimension(run->ctx, &dimension, &degree, basis));
    print(&run->out, "# dimension %" PRId64 ", degree %s\n", dimension, degree);
    return GFE_OK;
}

static gfe_status write_basis(job *run, gfe_ideal *basis, gfe_format format) {
    if (format == GFE_FORMAT_JSON)
        CHECK(write_json(run, basis));
    else if (format == GFE_FORMAT_TEXT)
        CHECK(write_text(run, basis));
    else
        CHECK(gfe_ideal_write(run->ctx, write_output, &run->out, basis, format));
    end_result(run);
    return GFE_OK;
}

static gfe_status run_gb(job *run) {
    const gfe_gb_options settings = {.size = sizeof settings,
                                     .order = run->values[OPTION_ORDER],
                                     .leading = run->values[OPTION_LEADING] != NULL};
    gfe_format format = GFE_FORMAT_TEXT;
    gfe_ideal *ideal = NULL;
    gfe_ideal *basis = NULL;
    CHECK(choose_format(run, &format));
    CHECK(gfe_ideal_read(run->ctx, &ideal, run->operands[0], run->field));
    gfe_status status = gfe_gb(run->ctx, &basis, ideal, &settings);
    gfe_ideal_free(ideal);
    if (status == GFE_OK)
        status = write_basis(run, basis, format);
    gfe_ideal_free(basis);
    return status;
}

const command gb_command = {
    .name = "gb",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The reduced Groebner basis of an ideal, with its dimension and degree",
    .details = "FILE has the variables, largest first; the field's size, which --field overrides;\n"
               "and the polynomials, parted by commas or one a line:\n"
               "  x,y\n  101\n  x^2+y^2-1,\n  x*y-3\n",
    .example = "gb system.ms --format msolve -o basis.ms",
    .options = {OPTION_FIELD, OPTION_ORDER, OPTION_LEADING, OPTION_FORMAT, OPTION_JSON},
    .run = run_gb};
