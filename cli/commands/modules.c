/* Submodules, syzygies and cofactors. */
#include "modules.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static gfe_module_options module_options(const job *run) {
    return (gfe_module_options){.size = sizeof(gfe_module_options),
                                .order = run->values[OPTION_ORDER],
                                .module_order = run->values[OPTION_MODULE_ORDER],
                                .leading = run->values[OPTION_LEADING] != NULL};
}

static gfe_status check_options(job *run, gfe_format format) {
    const char *order = run->values[OPTION_MODULE_ORDER];
    if (order && strcmp(order, "top") != 0 && strcmp(order, "pot") != 0)
        return refuse(run, "--module-order takes top or pot, not '%s'", order);
    if (!run->values[OPTION_COFACTORS])
        return GFE_OK;
    if (run->values[OPTION_LEADING] || run->values[OPTION_MAX_DEGREE])
        return refuse(run, "--cofactors needs the whole basis: no --leading or --max-degree");
    if (format != GFE_FORMAT_TEXT && format != GFE_FORMAT_JSON)
        return refuse(run, "--cofactors are written as text or JSON");
    return GFE_OK;
}

gfe_status read_generators(job *run, gfe_module **generators, gfe_format format) {
    CHECK(check_options(run, format));
    CHECK(gfe_module_read(run->ctx, generators, run->operands[0], run->field));
    if (run->values[OPTION_MODULE_ORDER] && gfe_module_length(*generators) == 1)
        fprintf(stderr, "gfelim: warning: the generators are polynomials, which have no positions; "
                        "a single vector is written with a comma after it: [x, y],\n");
    return GFE_OK;
}

static gfe_status write_result(job *run, const char *key, const gfe_module *result,
                               gfe_format format) {
    const gfe_ideal *entries = gfe_module_entries(result);
    if (format == GFE_FORMAT_JSON) {
        print(&run->out, "{\"field\": \"%" PRIu64 "\", ", gfe_field_size(gfe_ideal_field(entries)));
        print_variables(run, entries);
        print(&run->out, ", \"length\": %zu,\n\"%s\": ", gfe_module_length(result), key);
    }
    return gfe_module_write(run->ctx, write_output, &run->out, result, format);
}

/* Passes on a system's generators as comments, so that the text before can still be read. */
typedef struct commenter {
    output *out;
    size_t line;
    bool in_line;
} commenter;

static bool write_as_comments(void *user, const char *bytes, size_t size) {
    commenter *c = user;
    for (const char *end = bytes + size; bytes < end;) {
        const char *line_end = memchr(bytes, '\n', (size_t)(end - bytes));
        const char *next = line_end ? line_end + 1 : end;
        const bool shown = c->line >= 2;
        if (shown && !(write_output(c->out, "# ", c->in_line ? 0 : 2) &&
                       write_output(c->out, bytes, (size_t)(next - bytes))))
            return false;
        c->in_line = !line_end;
        c->line += line_end != NULL;
        bytes = next;
    }
    return true;
}

static gfe_status write_cofactors(job *run, const gfe_module *cofactors) {
    if (run->values[OPTION_JSON]) {
        print(&run->out, ",\n\"cofactors\": ");
        return gfe_module_write(run->ctx, write_output, &run->out, cofactors, GFE_FORMAT_JSON);
    }
    print(&run->out, "# cofactors, one for each generator:\n");
    return gfe_module_write(run->ctx, write_as_comments, &(commenter){.out = &run->out}, cofactors,
                            GFE_FORMAT_TEXT);
}

static gfe_status write_member_cofactors(job *run, const gfe_module *generators,
                                         const gfe_module *members) {
    /* Members reduce to 0 in any order, and the default is the fastest. */
    gfe_module_options settings = {.size = sizeof settings};
    const char *order = run->values[OPTION_ORDER];
    settings.order = order && strncmp(order, "weights", strlen("weights")) == 0 ? order : NULL;
    gfe_module *forms = NULL;
    gfe_module *cofactors = NULL;
    CHECK(gfe_module_reduce(run->ctx, &forms, &cofactors, generators, members, &settings));
    const gfe_status status = write_cofactors(run, cofactors);
    gfe_module_free(cofactors);
    gfe_module_free(forms);
    return status;
}

gfe_status write_basis_cofactors(job *run, const gfe_module *generators, const gfe_ideal *basis) {
    gfe_module *members = NULL;
    if (!run->values[OPTION_COFACTORS])
        return GFE_OK;
    CHECK(gfe_module_from_ideal(run->ctx, &members, basis, 1));
    const gfe_status status = write_member_cofactors(run, generators, members);
    gfe_module_free(members);
    return status;
}

gfe_status write_module_basis(job *run, const gfe_module *generators, gfe_format format) {
    const gfe_module_options settings = module_options(run);
    gfe_module *basis = NULL;
    if (run->values[OPTION_METHOD] || run->values[OPTION_MAX_DEGREE] || format == GFE_FORMAT_MSOLVE)
        return refuse(run,
                      "--method, --max-degree and --format msolve are for ideals, and %s has "
                      "vectors",
                      run->operands[0]);
    CHECK(gfe_module_gb(run->ctx, &basis, generators, &settings));
    gfe_status status = write_result(run, "basis", basis, format);
    if (status == GFE_OK && run->values[OPTION_COFACTORS])
        status = write_member_cofactors(run, generators, basis);
    gfe_module_free(basis);
    return status;
}

static gfe_status read_vectors(job *run, gfe_module **vectors, const gfe_module *generators) {
    const char **strings = NULL;
    size_t count = 0;
    gfe_status status = list_polynomials(run, &strings, &count);
    if (status == GFE_OK)
        status = count ? gfe_module_from_strings(run->ctx, vectors, gfe_module_entries(generators),
                                                 gfe_module_length(generators), strings, count)
                       : gfe_module_read(run->ctx, vectors, run->values[OPTION_POLYS], run->field);
    free(strings);
    return status;
}

static gfe_status write_forms(job *run, const gfe_module *forms, const gfe_module *cofactors) {
    const gfe_format format = run->values[OPTION_JSON] ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT;
    print(&run->out, "%s", format == GFE_FORMAT_JSON ? "{\"normal_forms\": " : "");
    CHECK(
        gfe_module_length(forms) == 1
            ? gfe_ideal_write(run->ctx, write_output, &run->out, gfe_module_entries(forms), format)
            : gfe_module_write(run->ctx, write_output, &run->out, forms, format));
    return cofactors ? write_cofactors(run, cofactors) : GFE_OK;
}

gfe_status reduce_vectors(job *run, const gfe_module *generators) {
    const gfe_module_options settings = module_options(run);
    gfe_module *vectors = NULL;
    gfe_module *forms = NULL;
    gfe_module *cofactors = NULL;
    CHECK(read_vectors(run, &vectors, generators));
    gfe_status status =
        gfe_module_reduce(run->ctx, &forms, run->values[OPTION_COFACTORS] ? &cofactors : NULL,
                          generators, vectors, &settings);
    if (status == GFE_OK)
        status = write_forms(run, forms, cofactors);
    gfe_module_free(cofactors);
    gfe_module_free(forms);
    gfe_module_free(vectors);
    return status;
}

static gfe_status run_syzygies(job *run) {
    const gfe_module_options settings = module_options(run);
    gfe_format format = GFE_FORMAT_TEXT;
    gfe_module *generators = NULL;
    gfe_module *syzygies = NULL;
    CHECK(choose_format(run, &format));
    if (format == GFE_FORMAT_MSOLVE)
        return refuse(run, "msolve has no format for vectors: choose text, singular or m2");
    CHECK(read_generators(run, &generators, format));
    gfe_status status = gfe_syzygies(run->ctx, &syzygies, generators, &settings);
    if (status == GFE_OK)
        status = write_result(run, "syzygies", syzygies, format);
    if (status == GFE_OK)
        end_result(run);
    gfe_module_free(syzygies);
    gfe_module_free(generators);
    return status;
}

const command syzygies_command = {
    .name = "syzygies",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Generators of the relations among polynomials or vectors",
    .details = "Each row has an entry for each generator in FILE, and its product with them is 0.\n"
               "For homogeneous generators the rows are minimal; --order weights:W1,W2,... gives\n"
               "the variables other degrees. A file of vectors, which the result is too:\n"
               "  x,y,z\n  101\n  [x, y^2],\n  [z, 0],\n  [0, x*z]\n",
    .example = "syzygies system.ms --json",
    .options = {OPTION_FIELD, OPTION_ORDER, OPTION_FORMAT, CHECKPOINT_OPTIONS, OPTION_JSON},
    .run = run_syzygies};
