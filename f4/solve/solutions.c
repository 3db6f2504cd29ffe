/* The public form of a system's points. */
#include <stdlib.h>

#include "f4/solve/solutions.h"
#include "f4/solve/solve.h"
#include "host/io/system/parser.h"
#include "host/io/writer.h"
#include "host/memory.h"
#include "host/state/checkpoint.h"

static int by_coordinates(const void *a, const void *b, void *variables) {
    const uint64_t *x = a;
    const uint64_t *y = b;
    for (size_t v = 0; v < *(const size_t *)variables; v++)
        if (x[v] != y[v])
            return x[v] < y[v] ? -1 : 1;
    return 0;
}

static gfe_status check_points(gfe_context *ctx, const gfe_solutions *solutions,
                               const gfe_ideal *ideal) {
    for (size_t k = 0; k < solutions->listed; k++) {
        GFE_CHECK(gfe_poll(ctx));
        for (size_t i = 0; i < ideal->size; i++) {
            uint64_t value = 0;
            for (size_t t = ideal->term_offsets[i]; t < ideal->term_offsets[i + 1]; t++)
                value = gfe_add(
                    &ideal->field, value,
                    gfe_term_value(ideal, t, solutions->coordinates + k * solutions->variables, 0));
            if (value)
                return GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                                "a point failed its check: polynomial %zu is not zero there",
                                i + 1);
        }
    }
    return GFE_OK;
}

gfe_status gfe_solve(gfe_context *ctx, gfe_solutions **solutions, const gfe_ideal *ideal,
                     const gfe_solve_options *options) {
    gfe_status status = GFE_OK;
    gfe_solve_options settings;
    gfe_solutions *made = NULL;
    *solutions = NULL;
    GFE_CHECK(gfe_checkpoint_claim_ideal(ctx, ideal));
    GFE_CHECK(gfe_require_finite(ctx, &ideal->field, "solving"));
    GFE_CHECK(gfe_copy_options(ctx, &settings, sizeof settings, options));
    gfe_harvest harvest = {.roots = {.ctx = ctx, .field = &ideal->field},
                           .count_only = settings.count_only};
    mpz_init(harvest.count);
    GFE_TRY(gfe_find_points(&harvest, ideal));
    GFE_TRY(GFE_NEW(ctx, made, 1));
    *made = (gfe_solutions){.field = ideal->field,
                            .listed = harvest.listed,
                            .variables = ideal->variable_count,
                            .coordinates = harvest.coordinates};
    harvest.coordinates = NULL;
    gfe_generator_name(made->generator, ideal);
    GFE_TRY(GFE_NEW(ctx, made->count, mpz_sizeinbase(harvest.count, 10) + 2));
    mpz_get_str(made->count, 10, harvest.count);
    if (made->listed)
        qsort_r(made->coordinates, made->listed, made->variables * sizeof(uint64_t), by_coordinates,
                &made->variables);
    if (ctx->verify)
        GFE_TRY(check_points(ctx, made, ideal));
    *solutions = made;
    made = NULL;
done:
    gfe_solutions_free(made);
    gfe_free(harvest.coordinates);
    gfe_root_finder_clear(&harvest.roots);
    mpz_clear(harvest.count);
    return status;
}

void gfe_solutions_free(gfe_solutions *solutions) {
    if (!solutions)
        return;
    gfe_free(solutions->count);
    gfe_free(solutions->coordinates);
    gfe_free(solutions);
}

const char *gfe_solutions_count(const gfe_solutions *solutions) {
    return solutions->count;
}

size_t gfe_solutions_listed(const gfe_solutions *solutions) {
    return solutions->listed;
}

uint64_t gfe_solutions_coordinate(const gfe_solutions *solutions, size_t point, size_t variable) {
    return solutions->coordinates[point * solutions->variables + variable];
}

gfe_status gfe_solutions_write(gfe_context *ctx, gfe_sink *sink, void *user,
                               const gfe_solutions *solutions, gfe_format format) {
    const bool is_json = format == GFE_FORMAT_JSON;
    if (!is_json && format != GFE_FORMAT_TEXT)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "solutions are written as text or JSON");
    gfe_writer writer;
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, user));
    gfe_write(&writer, is_json ? "[" : "");
    for (size_t k = 0; k < solutions->listed && writer.status == GFE_OK; k++) {
        if (is_json)
            gfe_write(&writer, k ? ",\n[\"" : "[\"");
        for (size_t v = 0; v < solutions->variables; v++) {
            if (v)
                gfe_write(&writer, is_json ? "\", \"" : " ");
            gfe_write_element(&writer, &solutions->field, solutions->generator,
                              gfe_solutions_coordinate(solutions, k, v));
        }
        gfe_write(&writer, is_json ? "\"]" : "\n");
    }
    gfe_write(&writer, is_json ? "]" : "");
    return gfe_writer_close(&writer);
}
