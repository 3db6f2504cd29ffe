#include <inttypes.h>

#include "cli.h"

typedef uint64_t counter(const gfe_homology *homology, size_t dimension);

/* A count past 2^53 is a string, since readers of JSON would round it. */
static void print_counts(output *out, const char *key, const gfe_homology *homology,
                         counter *count) {
    print(out, "\"%s\": [", key);
    for (size_t i = 0; i < gfe_homology_size(homology); i++) {
        const char *quote = count(homology, i) > UINT64_C(1) << 53 ? "\"" : "";
        print(out, "%s%s%" PRIu64 "%s", i ? ", " : "", quote, count(homology, i), quote);
    }
    print(out, "], ");
}

static void write_json(job *run, const gfe_homology *homology) {
    print(&run->out, "{");
    print_counts(&run->out, "betti", homology, gfe_homology_betti);
    print_counts(&run->out, "faces", homology, gfe_homology_faces);
    print(&run->out, "\"euler\": %" PRId64 ", \"field\": \"%" PRIu64 "\"",
          gfe_homology_euler(homology), gfe_field_size(run->field));
}

static void write_text(job *run, const gfe_homology *homology) {
    print(&run->out, "dimension %12s %12s\n", "faces", "Betti");
    for (size_t i = 0; i < gfe_homology_size(homology); i++)
        print(&run->out, "%9zu %12" PRIu64 " %12" PRIu64 "\n", i, gfe_homology_faces(homology, i),
              gfe_homology_betti(homology, i));
    print(&run->out, "# %shomology over F_%" PRIu64 ", Euler characteristic %" PRId64 "\n",
          run->values[OPTION_REDUCED] ? "reduced " : "", gfe_field_size(run->field),
          gfe_homology_euler(homology));
}

static gfe_status run_betti(job *run) {
    const gfe_betti_options settings = {.size = sizeof settings,
                                        .reduced = run->values[OPTION_REDUCED] != NULL};
    gfe_complex *complex = NULL;
    gfe_homology *homology = NULL;
    if (!run->field)
        CHECK(gfe_field_new(run->ctx, &run->field, 2));
    CHECK(gfe_complex_read(run->ctx, &complex, run->operands[0]));
    const gfe_status status = gfe_betti(run->ctx, &homology, complex, run->field, &settings);
    if (status == GFE_OK) {
        (run->values[OPTION_JSON] ? write_json : write_text)(run, homology);
        end_result(run);
    }
    gfe_homology_free(homology);
    gfe_complex_free(complex);
    return status;
}

const command betti_command = {
    .name = "betti",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The Betti numbers of a simplicial complex or a graph",
    .details = "FILE has one facet a line, or is a list such as [[1,2,3],[2,3,4]], a CSV list of\n"
               "edges or a MATPOWER case. The field is F_2 by default.\n",
    .example = "betti facets.txt --field 3",
    .options = {OPTION_FIELD, OPTION_REDUCED, OPTION_JSON},
    .run = run_betti};
