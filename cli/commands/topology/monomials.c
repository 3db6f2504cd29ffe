/* Square-free monomial ideals: stanley-reisner. */
#include <stdlib.h>
#include <string.h>

#include "complexes.h"

/* A label that could be taken for a product is put in double quotes, with its own doubled. */
static void spell_label(FILE *text, const char *label) {
    const char *quote = strpbrk(label, "*\"") ? "\"" : "";
    fputs(quote, text);
    for (; *label; label++) {
        fputc(*label, text);
        if (*label == '"')
            fputc('"', text);
    }
    fputs(quote, text);
}

gfe_status print_monomials(job *run, const gfe_complex *complex, const gfe_sets *sets) {
    const bool json = run->values[OPTION_JSON];
    char *monomial = NULL;
    size_t length = 0;
    FILE *text = open_memstream(&monomial, &length);
    bool spelled = text;
    print(&run->out, "%s", json ? "[" : "");
    for (size_t i = 0; spelled && i < gfe_sets_count(sets) && !run->out.error; i++) {
        size_t size = 0;
        const uint32_t *vertices = gfe_sets_vertices(sets, &size, i);
        spelled = fseek(text, 0, SEEK_SET) == 0;
        for (size_t j = 0; j < size; j++) {
            fputs(j ? "*" : "", text);
            spell_label(text, gfe_complex_label(complex, vertices[j]));
        }
        fputs(size ? "" : "1", text);
        spelled = spelled && fputc('\0', text) == 0 && fflush(text) == 0 && !ferror(text);
        if (spelled && json) {
            print(&run->out, "%s", i ? ",\n" : "");
            print_json_string(&run->out, monomial);
        } else if (spelled) {
            print(&run->out, "%s\n", monomial);
        }
    }
    print(&run->out, "%s", json ? "]" : "");
    if (text)
        (void)fclose(text);
    free(monomial);
    return spelled ? GFE_OK : refuse_memory(run);
}

static gfe_status write_non_faces(job *run, const gfe_complex *complex, const gfe_sets *sets) {
    if (run->values[OPTION_JSON]) {
        print(&run->out, "{\"variables\": [");
        for (size_t v = 0; v < gfe_complex_vertex_count(complex); v++) {
            print(&run->out, "%s", v ? ", " : "");
            print_label(run, complex, v);
        }
        print(&run->out, "],\n\"basis\": ");
    } else if (gfe_sets_count(sets) == 0) {
        print(&run->out, "# the zero ideal: the complex is a simplex\n");
    }
    CHECK(print_monomials(run, complex, sets));
    end_result(run);
    return GFE_OK;
}

static gfe_status run_stanley_reisner(job *run) {
    size_t limit = 0;
    gfe_complex *complex = NULL;
    gfe_sets *generators = NULL;
    CHECK(parse_size(run, &limit, OPTION_LIMIT));
    CHECK(gfe_complex_read(run->ctx, &complex, run->operands[0]));
    gfe_status status = gfe_stanley_reisner(run->ctx, &generators, complex, limit);
    if (status == GFE_OK)
        status = write_non_faces(run, complex, generators);
    gfe_sets_free(generators);
    gfe_complex_free(complex);
    return status;
}

const command stanley_reisner_command = {
    .name = "stanley-reisner",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The Stanley-Reisner ideal of a complex: its minimal non-faces",
    .details = "The variables are the labels of the vertices.\n",
    .example = "stanley-reisner facets.txt",
    .options = {OPTION_LIMIT, OPTION_JSON},
    .run = run_stanley_reisner};
