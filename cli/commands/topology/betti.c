#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "betti.h"

static gfe_status parse_fields(betti_job *b) {
    job *run = b->run;
    const char *next = run->values[OPTION_FIELD] ? run->values[OPTION_FIELD] : "2";
    b->fields = calloc(strlen(next) + 1, sizeof(gfe_field *));
    b->homologies = calloc(strlen(next) + 1, sizeof(gfe_homology *));
    if (!b->fields || !b->homologies)
        return refuse_memory(run);
    do {
        const size_t length = strcspn(next, ",");
        char *size = strndup(next, length);
        if (!size)
            return refuse_memory(run);
        const gfe_status status = gfe_field_parse(run->ctx, &b->fields[b->count++], size);
        free(size);
        CHECK(status);
        next += length;
    } while (*next++);
    return GFE_OK;
}

static gfe_status check_options(const betti_job *b) {
    static const option_id simplicial[] = {OPTION_REDUCED, OPTION_RELATIVE, OPTION_NERVE,
                                           OPTION_FLAG};
    job *run = b->run;
    if (!run->values[OPTION_BOUNDARIES]) {
        if (run->operand_count > 1)
            return refuse(run, "'%s' is one argument too many; boundary matrices need --boundaries",
                          run->operands[1]);
        return run->values[OPTION_BY_COLUMNS] ? refuse(run, "--by-columns needs --boundaries")
                                              : GFE_OK;
    }
    for (size_t i = 0; i < COUNT(simplicial); i++)
        if (run->values[simplicial[i]])
            return refuse(run, "--%s needs a simplicial complex, not --boundaries",
                          options[simplicial[i]].name);
    for (size_t i = 0; b->count > 1 && i < run->operand_count; i++)
        if (strcmp(run->operands[i], "-") == 0)
            return refuse(run, "matrices are read once for each field, so they must be files");
    return GFE_OK;
}

static gfe_status compute_from_matrices(betti_job *b, size_t index,
                                        const gfe_betti_options *settings) {
    job *run = b->run;
    gfe_status status = GFE_OK;
    gfe_matrix **matrices = calloc(run->operand_count, sizeof(gfe_matrix *));
    if (!matrices)
        return refuse_memory(run);
    for (size_t i = 0; i < run->operand_count && status == GFE_OK; i++)
        status = gfe_matrix_read(run->ctx, &matrices[i], run->operands[i], b->fields[index]);
    if (status == GFE_OK)
        status = gfe_chain_betti(run->ctx, &b->homologies[index],
                                 (const gfe_matrix *const *)matrices, run->operand_count, settings);
    for (size_t i = 0; i < run->operand_count; i++)
        gfe_matrix_free(matrices[i]);
    free(matrices);
    return status;
}

/* Under --flag, the subcomplex is the flag complex of a subgraph. */
static gfe_status read_subcomplex(betti_job *b, size_t dimension) {
    job *run = b->run;
    CHECK(gfe_complex_read(run->ctx, &b->subcomplex, run->values[OPTION_RELATIVE]));
    if (!run->values[OPTION_FLAG])
        return GFE_OK;
    gfe_complex *graph = b->subcomplex;
    const gfe_status status = gfe_complex_flag(run->ctx, &b->subcomplex, graph, dimension);
    gfe_complex_free(graph);
    return status;
}

static gfe_status compute(betti_job *b) {
    job *run = b->run;
    size_t max_dim = INT32_MAX;
    CHECK(parse_fields(b));
    CHECK(check_options(b));
    CHECK(parse_size(run, &max_dim, OPTION_MAX_DIM));
    gfe_betti_options settings = {.size = sizeof settings,
                                  .reduced = run->values[OPTION_REDUCED] != NULL,
                                  .cycles = run->values[OPTION_CYCLES] != NULL,
                                  .cocycles = run->values[OPTION_COCYCLES] != NULL,
                                  .by_columns = run->values[OPTION_BY_COLUMNS] != NULL,
                                  .dimensions = max_dim + 1};
    if (run->values[OPTION_BOUNDARIES]) {
        for (size_t i = 0; i < b->count; i++)
            CHECK(compute_from_matrices(b, i, &settings));
        return GFE_OK;
    }
    CHECK(read_complex(run, &b->complex, max_dim + 1));
    if (run->values[OPTION_RELATIVE])
        CHECK(read_subcomplex(b, max_dim + 1));
    settings.subcomplex = b->subcomplex;
    return gfe_betti_fields(run->ctx, b->homologies, b->complex,
                            (const gfe_field *const *)b->fields, b->count, &settings);
}

static gfe_status run_betti(job *run) {
    betti_job b = {.run = run};
    gfe_status status = compute(&b);
    if (status == GFE_OK)
        status = write_homology(&b);
    for (size_t i = 0; i < b.count; i++) {
        gfe_homology_free(b.homologies[i]);
        gfe_field_free(b.fields[i]);
    }
    free(b.homologies);
    free(b.fields);
    gfe_complex_free(b.complex);
    gfe_complex_free(b.subcomplex);
    return status;
}

const command betti_command = {
    .name = "betti",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "The Betti numbers of a simplicial complex, a graph or a chain complex",
    .details = "FILE has one facet a line, or is a list such as [[1,2,3],[2,3,4]], a CSV list of\n"
               "edges or a MATPOWER case. With --boundaries there is a FILE for each dimension\n"
               "from 1 up: a matrix with the boundary of a cell in each row.\n",
    .example = "betti facets.txt --field 2,3",
    .options = {OPTION_FIELD, OPTION_REDUCED, OPTION_RELATIVE, OPTION_COHOMOLOGY, OPTION_NERVE,
                OPTION_FLAG, OPTION_MAX_DIM, OPTION_CYCLES, OPTION_COCYCLES, OPTION_BOUNDARIES,
                OPTION_BY_COLUMNS, CHECKPOINT_OPTIONS, OPTION_JSON},
    .variant = {.name = "field",
                .argument = "Q,Q,...",
                .help = "sizes, 0 for Q (default: 2); several show torsion"},
    .run = run_betti};
