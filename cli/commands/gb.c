#include <inttypes.h>
#include <string.h>

#include "modules.h"

gfe_status choose_format(job *run, gfe_format *format) {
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

void print_variables(job *run, const gfe_ideal *ideal) {
    print(&run->out, "\"variables\": [");
    for (size_t i = 0; i < gfe_ideal_variable_count(ideal); i++) {
        print(&run->out, "%s", i ? ", " : "");
        print_json_string(&run->out, gfe_ideal_variable(ideal, i));
    }
    print(&run->out, "]");
}

/* The basis has gone out first, since the dimension of some ideals takes long to find. The degree
 * stays NULL for a basis that was cut short, or past a limit of that search. */
static gfe_status find_dimension(job *run, int64_t *dimension, const char **degree,
                                 gfe_ideal *basis) {
    flush_output(&run->out);
    if (!gfe_ideal_is_basis(basis))
        return GFE_OK;
    const gfe_status status = gfe_basis_dimension(run->ctx, dimension, degree, basis);
    if (status != GFE_ERROR_LIMIT)
        return status;
    fprintf(stderr, "gfelim: warning: no dimension or degree: %s\n", gfe_context_error(run->ctx));
    return GFE_OK;
}

/* Leaves the object open. */
static gfe_status write_json(job *run, gfe_ideal *basis) {
    int64_t dimension = 0;
    const char *degree = NULL;
    print(&run->out, "{\"field\": \"%" PRIu64 "\", ", gfe_field_size(gfe_ideal_field(basis)));
    print_variables(run, basis);
    print(&run->out, ",\n\"basis\": ");
    CHECK(gfe_ideal_write(run->ctx, write_output, &run->out, basis, GFE_FORMAT_JSON));
    CHECK(find_dimension(run, &dimension, &degree, basis));
    if (degree)
        print(&run->out, ",\n\"dimension\": %" PRId64 ", \"degree\": \"%s\"", dimension, degree);
    else
        print(&run->out, ",\n\"dimension\": null, \"degree\": null");
    print(&run->out, ", \"truncated\": %s", gfe_ideal_is_basis(basis) ? "false" : "true");
    return GFE_OK;
}

static gfe_status write_basis(job *run, gfe_ideal *basis, gfe_format format) {
    int64_t dimension = 0;
    const char *degree = NULL;
    if (format == GFE_FORMAT_JSON)
        return write_json(run, basis);
    const char *comment = format == GFE_FORMAT_SINGULAR ? "//"
                          : format == GFE_FORMAT_M2     ? "--"
                                                        : "#";
    if (!gfe_ideal_is_basis(basis))
        print(&run->out, "%s truncated at degree %s\n", comment, run->values[OPTION_MAX_DEGREE]);
    CHECK(gfe_ideal_write(run->ctx, write_output, &run->out, basis, format));
    if (format == GFE_FORMAT_TEXT)
        CHECK(find_dimension(run, &dimension, &degree, basis));
    if (degree)
        print(&run->out, "# dimension %" PRId64 ", degree %s\n", dimension, degree);
    return GFE_OK;
}

static gfe_status choose_settings(job *run, gfe_gb_options *settings) {
    *settings = (gfe_gb_options){.size = sizeof *settings,
                                 .order = run->values[OPTION_ORDER],
                                 .method = run->values[OPTION_METHOD],
                                 .leading = run->values[OPTION_LEADING] != NULL};
    const char *bound = run->values[OPTION_MAX_DEGREE];
    if (!bound)
        return GFE_OK;
    CHECK(parse_number(run, &settings->max_degree, "max-degree", bound, INT64_MAX));
    return settings->max_degree ? GFE_OK : refuse(run, "--max-degree must be at least 1");
}

static gfe_status write_ideal_basis(job *run, const gfe_module *generators,
                                    const gfe_gb_options *settings, gfe_format format) {
    gfe_ideal *basis = NULL;
    CHECK(gfe_gb(run->ctx, &basis, gfe_module_entries(generators), settings));
    gfe_status status = write_basis(run, basis, format);
    if (status == GFE_OK)
        status = write_basis_cofactors(run, generators, basis);
    gfe_ideal_free(basis);
    return status;
}

static gfe_status run_gb(job *run) {
    gfe_gb_options settings;
    gfe_format format = GFE_FORMAT_TEXT;
    gfe_module *generators = NULL;
    CHECK(choose_settings(run, &settings));
    CHECK(choose_format(run, &format));
    CHECK(read_generators(run, &generators, format));
    const gfe_status status = gfe_module_length(generators) == 1
                                  ? write_ideal_basis(run, generators, &settings, format)
                                  : write_module_basis(run, generators, format);
    if (status == GFE_OK)
        end_result(run);
    gfe_module_free(generators);
    return status;
}

typedef struct series {
    gfe_gb_options settings;
    gfe_format format;
    gfe_trace *trace; /* NULL before the first system */
} series;

/* Replays the trace; where there is none or it does not fit, learns this system instead. */
static gfe_status replay_or_learn(job *run, series *all, gfe_ideal **basis, bool *replayed,
                                  const gfe_ideal *ideal, const char *path) {
    if (all->trace) {
        CHECK(gfe_gb_replay(run->ctx, basis, all->trace, ideal));
        *replayed = *basis != NULL;
        if (*replayed)
            return GFE_OK;
        fprintf(stderr,
                "gfelim: warning: learning again from %s in the field of size %" PRIu64 ": %s\n",
                path, gfe_field_size(gfe_ideal_field(ideal)), gfe_context_error(run->ctx));
        gfe_trace_free(all->trace);
    }
    return gfe_gb_learn(run->ctx, basis, &all->trace, ideal, &all->settings);
}

static gfe_status continue_series(job *run, series *all, const char *path, const gfe_field *field) {
    const bool is_json = all->format == GFE_FORMAT_JSON;
    const char *before = all->trace ? ",\n" : "{\"results\": [\n";
    gfe_ideal *ideal = NULL;
    gfe_ideal *basis = NULL;
    bool replayed = false;
    CHECK(gfe_ideal_read(run->ctx, &ideal, path, field));
    gfe_status status = replay_or_learn(run, all, &basis, &replayed, ideal, path);
    if (status == GFE_OK) {
        print(&run->out, "%s", is_json ? before : "");
        status = write_basis(run, basis, all->format);
    }
    if (status == GFE_OK && is_json)
        print(&run->out, ", \"replayed\": %s}", replayed ? "true" : "false");
    gfe_ideal_free(basis);
    gfe_ideal_free(ideal);
    return status;
}

/* Reads the first field of a list, and passes over it; the list ends as NULL. */
static gfe_status next_field(job *run, gfe_field **field, const char **list) {
    char text[64];
    const size_t length = strcspn(*list, ",");
    if (length >= sizeof text)
        return refuse(run, "--fields takes sizes such as 32003,65521,5^2");
    memcpy(text, *list, length);
    text[length] = '\0';
    *list = (*list)[length] ? *list + length + 1 : NULL;
    return gfe_field_parse(run->ctx, field, text);
}

static gfe_status run_series(job *run, series *all) {
    for (size_t i = 0; i < run->operand_count; i++) {
        const char *list = run->values[OPTION_FIELDS];
        do {
            gfe_field *field = NULL;
            if (list)
                CHECK(next_field(run, &field, &list));
            const gfe_status status = continue_series(run, all, run->operands[i], field);
            gfe_field_free(field);
            CHECK(status);
        } while (list);
    }
    print(&run->out, "%s", all->format == GFE_FORMAT_JSON ? "]" : "");
    end_result(run);
    return GFE_OK;
}

static gfe_status run_replay(job *run) {
    series all = {.trace = NULL};
    CHECK(choose_settings(run, &all.settings));
    CHECK(choose_format(run, &all.format));
    const gfe_status status = run_series(run, &all);
    gfe_trace_free(all.trace);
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
               "  x,y\n  101\n  x^2+y^2-1,\n  x*y-3\n"
               "A submodule has a vector such as [x, y^2-1, 0] for each generator.\n",
    .example = "gb system.ms --format msolve -o basis.ms",
    .options = {OPTION_FIELD, OPTION_ORDER, OPTION_METHOD, OPTION_MAX_DEGREE, OPTION_LEADING,
                OPTION_MODULE_ORDER, OPTION_COFACTORS, OPTION_FORMAT, CHECKPOINT_OPTIONS,
                OPTION_JSON},
    .run = run_gb};

const command replay_command = {
    .name = "replay",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "The bases of systems of one shape, by replaying the run of the first",
    .details = "A system that the recorded run does not fit gets a warning and a run of its own,\n"
               "which is replayed from then on.\n",
    .example = "replay system.ms --fields 32003,65521,2147483647",
    .options = {OPTION_FIELDS, OPTION_ORDER, OPTION_MAX_DEGREE, OPTION_LEADING, OPTION_FORMAT,
                OPTION_JSON},
    .run = run_replay};
