#include <stdlib.h>
#include <string.h>

#include "cli.h"

enum {
    SIZES = 3,
    MOST_WORDS = 8
};

static const char *const size_names[SIZES] = {"small", "medium", "large"};
static const char *const prime = "2147483647";

typedef struct text {
    char *bytes;
    size_t size;
} text;

typedef struct outcome {
    double seconds;  /* without reading the input */
    uint64_t digest; /* of the answer */
} outcome;

/* A gfe_sink. FNV-1a. */
static bool add_to_digest(void *digest, const char *bytes, size_t size) {
    uint64_t *hash = digest;
    for (size_t i = 0; i < size; i++)
        *hash = (*hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001b3);
    return true;
}

static gfe_status time_rank(job *run, outcome *result, text input) {
    gfe_matrix *matrix = NULL;
    size_t rank = 0;
    CHECK(gfe_matrix_parse(run->ctx, &matrix, "bench", input.bytes, input.size, run->field));
    const double start = now();
    const gfe_status status = gfe_rank(run->ctx, &rank, matrix);
    *result = (outcome){now() - start, rank};
    gfe_matrix_free(matrix);
    return status;
}

static gfe_status time_basis(job *run, outcome *result, text input) {
    gfe_ideal *ideal = NULL;
    gfe_ideal *basis = NULL;
    CHECK(gfe_ideal_parse(run->ctx, &ideal, "bench", input.bytes, input.size, NULL));
    const double start = now();
    gfe_status status = gfe_gb(run->ctx, &basis, ideal, NULL);
    *result = (outcome){now() - start, 0};
    if (status == GFE_OK)
        status = gfe_ideal_write(run->ctx, add_to_digest, &result->digest, basis, GFE_FORMAT_TEXT);
    gfe_ideal_free(basis);
    gfe_ideal_free(ideal);
    return status;
}

static gfe_status time_homology(job *run, outcome *result, text input) {
    gfe_complex *complex = NULL;
    gfe_homology *homology = NULL;
    CHECK(gfe_complex_parse(run->ctx, &complex, "bench", input.bytes, input.size));
    const double start = now();
    const gfe_status status = gfe_betti(run->ctx, &homology, complex, run->field, NULL);
    *result = (outcome){now() - start, 0};
    for (size_t i = 0; homology && i < gfe_homology_size(homology); i++) {
        const uint64_t betti = gfe_homology_betti(homology, i);
        add_to_digest(&result->digest, (const char *)&betti, sizeof betti);
    }
    gfe_homology_free(homology);
    gfe_complex_free(complex);
    return status;
}

static const struct benchmark {
    const char *job;
    gfe_status (*time)(job *run, outcome *result, text input);
    const char *inputs[SIZES]; /* for `generate` */
} benchmarks[] = {
    {"dense rank",
     time_rank,
     {"dense 200 200 20 2147483647 1", "dense 4000 4000 20 2147483647 1",
      "dense 12000 12000 20 2147483647 1"}},
    {"F4", time_basis, {"katsura 5 2147483647", "katsura 12 2147483647", "katsura 14 2147483647"}},
    {"F4", time_basis, {"mq 5 5 2147483647 1", "mq 13 13 2147483647 1", "mq 15 15 2147483647 1"}},
    {"circle ideal", time_basis, {"sphere 2 31 1", "sphere 4 31 1", "sphere 4 43 1"}},
    {"homology", time_homology, {"chessboard 5 5", "chessboard 7 7", "chessboard 7 9"}}};

static bool write_file(void *file, const char *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size;
}

/* The caller frees the text, even after a failure. */
static gfe_status generate(job *run, text *input, const char *description) {
    char copy[64];
    const char *words[MOST_WORDS];
    size_t count = 0;
    char *rest = copy;
    (void)snprintf(copy, sizeof copy, "%s", description);
    while (rest)
        words[count++] = strsep(&rest, " ");
    FILE *file = open_memstream(&input->bytes, &input->size);
    const gfe_status status =
        file ? gfe_generate(run->ctx, write_file, file, words, count) : GFE_OK;
    if (file && fclose(file) == 0)
        return status;
    fputs("gfelim: out of memory\n", stderr);
    run->reported = true;
    return GFE_ERROR_LIMIT;
}

/* The two sides. */
typedef struct contest {
    const char *cpu, *gpu; /* the latter NULL if there is none */
    char cpu_name[256], gpu_name[1024];
} contest;

static gfe_status run_side(job *run, outcome *result, const struct benchmark *entry, text input,
                           const char *device) {
    CHECK(gfe_context_set_device(run->ctx, device));
    return entry->time(run, result, input);
}

static gfe_status compare(job *run, outcome results[2], contest *sides,
                          const struct benchmark *entry, text input) {
    CHECK(run_side(run, &results[0], entry, input, sides->cpu));
    (void)snprintf(sides->cpu_name, sizeof sides->cpu_name, "%s", gfe_context_device(run->ctx));
    if (!sides->gpu)
        return GFE_OK;
    CHECK(run_side(run, &results[1], entry, input, sides->gpu));
    if (!*sides->gpu_name)
        (void)snprintf(sides->gpu_name, sizeof sides->gpu_name, "%s", gfe_context_device(run->ctx));
    if (results[0].digest == results[1].digest)
        return GFE_OK;
    fprintf(stderr, "gfelim: %s: the CPU and the GPU give different answers\n", entry->job);
    run->reported = true;
    return GFE_ERROR_DEVICE;
}

static gfe_status run_benchmark(job *run, contest *sides, size_t index, size_t size) {
    const struct benchmark *entry = &benchmarks[index];
    const bool json = run->values[OPTION_JSON];
    text input = {0};
    outcome results[2] = {{0}};
    gfe_status status = generate(run, &input, entry->inputs[size]);
    if (status == GFE_OK)
        status = compare(run, results, sides, entry, input);
    free(input.bytes);
    CHECK(status);
    print(&run->out,
          json ? "%s{\"job\": \"%s\", \"input\": \"%s\", \"cpu_seconds\": %.6f"
               : "%s%-14s%-35s%9.3f",
          json && index ? ", " : "", entry->job, entry->inputs[size], results[0].seconds);
    if (sides->gpu)
        print(&run->out, json ? ", \"gpu_seconds\": %.6f, \"speedup\": %.3f}" : "%9.3f%9.2f\n",
              results[1].seconds, results[0].seconds / results[1].seconds);
    else
        print(&run->out, json ? ", \"gpu_seconds\": null}" : "        -        -\n");
    flush_output(&run->out);
    return GFE_OK;
}

static contest choose_sides(job *run) {
    const char *given = run->values[OPTION_DEVICE] ? run->values[OPTION_DEVICE] : "";
    contest sides = {.cpu = strncmp(given, "cpu", 3) == 0 ? given : "cpu",
                     .gpu = strncmp(given, "cuda", 4) == 0 ? given : "cuda"};
    if (gfe_context_set_device(run->ctx, sides.gpu) != GFE_OK) {
        (void)snprintf(sides.gpu_name, sizeof sides.gpu_name, "none: %s",
                       gfe_context_error(run->ctx));
        sides.gpu = NULL;
    }
    return sides;
}

static gfe_status run_bench(job *run) {
    size_t size = 0;
    while (size < SIZES &&
           strcmp(size_names[size], run->operand_count ? run->operands[0] : "medium") != 0)
        size++;
    if (size == SIZES)
        return refuse(run, "the size is small, medium or large");
    CHECK(gfe_field_parse(run->ctx, &run->field, prime));
    contest sides = choose_sides(run);
    if (run->values[OPTION_JSON])
        print(&run->out, "{\"benchmarks\": [");
    else
        print(&run->out, "%-14s%-35s%9s%9s%9s\n", "job", "input", "CPU s", "GPU s", "speed-up");
    for (size_t i = 0; i < COUNT(benchmarks); i++)
        CHECK(run_benchmark(run, &sides, i, size));
    if (!run->values[OPTION_JSON]) {
        print(&run->out, "\nCPU: %s\nGPU: %s\n", sides.cpu_name, sides.gpu_name);
        return GFE_OK;
    }
    print(&run->out, "], \"cpu\": ");
    print_json_string(&run->out, sides.cpu_name);
    print(&run->out, ", \"gpu\": ");
    print_json_string(&run->out, sides.gpu_name);
    print(&run->out, "}\n");
    return GFE_OK;
}

const command bench_command = {
    .name = "bench",
    .operands = "[SIZE]",
    .most_operands = 1,
    .summary = "Times the CPU and the GPU side by side",
    .details =
        "SIZE is small, medium (the default) or large. The answers are compared. Times leave\n"
        "out reading the input and starting the driver. --device names either side.\n",
    .example = "bench --device cuda:0 --threads 1",
    .options = {OPTION_JSON},
    .run = run_bench};
