#include <inttypes.h>
#include <stdlib.h>

#include "betti.h"

typedef uint64_t counter(const betti_job *b, size_t field, size_t dimension);

static uint64_t betti_number(const betti_job *b, size_t field, size_t d) {
    return gfe_homology_betti(b->homologies[field], d);
}

static uint64_t face_count(const betti_job *b, size_t field, size_t d) {
    return gfe_homology_faces(b->homologies[field], d);
}

/* The boundaries lose a dimension mod p for each cyclic summand of H_d whose order is a power of p,
 * and their rank over the rationals is at least that over any field. The torsion of cohomology
 * lies one dimension higher. */
static uint64_t least_torsion(const betti_job *b, size_t field, size_t d) {
    uint64_t most = 0;
    if (b->run->values[OPTION_COHOMOLOGY] && d-- == 0)
        return 0;
    for (size_t i = 0; i < b->count; i++)
        if (gfe_homology_boundaries(b->homologies[i], d) > most)
            most = gfe_homology_boundaries(b->homologies[i], d);
    return most - gfe_homology_boundaries(b->homologies[field], d);
}

static void print_counts(const betti_job *b, const char *key, size_t field, counter *count) {
    print(&b->run->out, ", \"%s\": [", key);
    for (size_t d = 0; d < gfe_homology_size(b->homologies[field]); d++)
        print(&b->run->out, "%s%" PRIu64, d ? ", " : "", count(b, field, d));
    print(&b->run->out, "]");
}

/* A cell of a chain complex is its number, from 1. */
static gfe_status print_term(const betti_job *b, size_t field, size_t d, uint64_t cell,
                             uint64_t value) {
    job *run = b->run;
    const bool is_json = run->values[OPTION_JSON];
    const bool has_sum = value >= gfe_field_characteristic(b->fields[field]);
    if (is_json || value != 1) {
        print(&run->out, "%s", is_json ? "[\"" : has_sum ? "(" : "");
        CHECK(gfe_element_write(run->ctx, write_output, &run->out, b->fields[field], value));
        print(&run->out, "%s", is_json ? "\", " : has_sum ? ")*" : "*");
    }
    if (b->complex)
        print_simplex(run, b->complex, gfe_homology_face(b->homologies[field], d, cell), d + 1);
    else
        print(&run->out, is_json ? "%" PRIu64 : "[%" PRIu64 "]", cell + 1);
    print(&run->out, "%s", is_json ? "]" : "");
    return GFE_OK;
}

static gfe_status print_basis(const betti_job *b, size_t field, size_t d, const gfe_matrix *basis) {
    job *run = b->run;
    const bool is_json = run->values[OPTION_JSON];
    const char *plus = is_json ? ", " : " + ";
    const size_t rows = gfe_matrix_rows(basis);
    const size_t entries = gfe_matrix_nonzeros(basis);
    uint64_t *offsets = calloc(rows + 1 + 2 * entries, sizeof *offsets);
    if (!offsets)
        return refuse_memory(run);
    uint64_t *cells = offsets + rows + 1;
    uint64_t *values = cells + entries;
    gfe_status status =
        gfe_matrix_to_csr(run->ctx, offsets, cells, GFE_UINT64, values, GFE_UINT64, basis);
    for (size_t row = 0; row < rows && status == GFE_OK; row++) {
        print(&run->out, "%s", !is_json ? "" : row ? ",\n[" : "\n[");
        for (size_t at = offsets[row]; at < offsets[row + 1] && status == GFE_OK; at++) {
            print(&run->out, "%s", at > offsets[row] ? plus : "");
            status = print_term(b, field, d, cells[at], values[at]);
        }
        print(&run->out, is_json ? "]" : "\n");
    }
    free(offsets);
    return status;
}

static gfe_status print_representatives(const betti_job *b, size_t field, option_id kind) {
    job *run = b->run;
    const gfe_homology *homology = b->homologies[field];
    const bool is_json = run->values[OPTION_JSON];
    if (!run->values[kind])
        return GFE_OK;
    if (is_json)
        print(&run->out, ",\n\"%s\": [", options[kind].name);
    for (size_t d = 0; d < gfe_homology_size(homology); d++) {
        const gfe_matrix *basis =
            (kind == OPTION_CYCLES ? gfe_homology_cycles : gfe_homology_cocycles)(homology, d);
        if (is_json)
            print(&run->out, d ? ", [" : "[");
        else if (gfe_matrix_rows(basis))
            print(&run->out, "# %s of dimension %zu over F_%" PRIu64 "\n", options[kind].name, d,
                  gfe_field_size(b->fields[field]));
        CHECK(print_basis(b, field, d, basis));
        print(&run->out, "%s", is_json ? "]" : "");
    }
    print(&run->out, "%s", is_json ? "]" : "");
    return GFE_OK;
}

/* With several fields, what depends on the field is in a list of objects. */
static gfe_status write_json(const betti_job *b) {
    output *out = &b->run->out;
    const bool several = b->count > 1;
    print(out, "{%s", several ? "\"fields\": [{" : "");
    for (size_t i = 0; i < b->count; i++) {
        print(out, "%s\"field\": \"%" PRIu64 "\"", i ? "},\n{" : "", gfe_field_size(b->fields[i]));
        print_counts(b, "betti", i, betti_number);
        if (several)
            print_counts(b, "torsion", i, least_torsion);
        CHECK(print_representatives(b, i, OPTION_CYCLES));
        CHECK(print_representatives(b, i, OPTION_COCYCLES));
    }
    print(out, "%s", several ? "}]" : "");
    print_counts(b, "faces", 0, face_count);
    if (gfe_homology_is_cut(b->homologies[0]))
        print(out, ", \"euler\": null");
    else
        print(out, ", \"euler\": %" PRId64, gfe_homology_euler(b->homologies[0]));
    return GFE_OK;
}

typedef struct field_name {
    char text[32];
} field_name;

static field_name name_of(const gfe_field *field) {
    field_name name = {"Q"};
    if (gfe_field_size(field))
        (void)snprintf(name.text, sizeof name.text, "F_%" PRIu64, gfe_field_size(field));
    return name;
}

static void print_table(const betti_job *b) {
    output *out = &b->run->out;
    print(out, "dimension %12s", b->complex ? "faces" : "cells");
    for (size_t i = 0; i < b->count; i++)
        print(out, " %12s", b->count > 1 ? name_of(b->fields[i]).text : "Betti");
    for (size_t d = 0; d < gfe_homology_size(b->homologies[0]); d++) {
        print(out, "\n%9zu %12" PRIu64, d, face_count(b, 0, d));
        for (size_t i = 0; i < b->count; i++)
            print(out, " %12" PRIu64, betti_number(b, i, d));
    }
    print(out, "\n");
}

static void print_summary(const betti_job *b) {
    job *run = b->run;
    const gfe_homology *first = b->homologies[0];
    const bool dual = run->values[OPTION_COHOMOLOGY];
    print(&run->out, "# %s%s%shomology over", run->values[OPTION_REDUCED] ? "reduced " : "",
          b->subcomplex ? "relative " : "", dual ? "co" : "");
    for (size_t i = 0; i < b->count; i++)
        print(&run->out, " %s,", name_of(b->fields[i]).text);
    if (gfe_homology_is_cut(first))
        print(&run->out, " up to dimension %zu\n", gfe_homology_size(first) - 1);
    else
        print(&run->out, " Euler characteristic %" PRId64 "\n", gfe_homology_euler(first));
    for (size_t d = 0; d < gfe_homology_size(first); d++)
        for (size_t i = 0; i < b->count; i++)
            if (least_torsion(b, i, d))
                print(&run->out,
                      "# integral H%c%zu has %" PRIu64 "-torsion of rank at least %" PRIu64 "\n",
                      dual ? '^' : '_', d, gfe_field_characteristic(b->fields[i]),
                      least_torsion(b, i, d));
}

gfe_status write_homology(const betti_job *b) {
    if (b->run->values[OPTION_JSON]) {
        CHECK(write_json(b));
    } else {
        print_table(b);
        print_summary(b);
        for (size_t i = 0; i < b->count; i++) {
            CHECK(print_representatives(b, i, OPTION_CYCLES));
            CHECK(print_representatives(b, i, OPTION_COCYCLES));
        }
    }
    end_result(b->run);
    return GFE_OK;
}
