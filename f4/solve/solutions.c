/* The public form of a system's points. */
#include <stdlib.h>

#include "f4/solve/rational/points.h"
#include "f4/solve/solve.h"
#include "host/io/system/parser.h"
#include "host/memory.h"
#include "host/rational/write.h"
#include "host/state/checkpoint.h"

enum {
    LEAST_PRECISION = 4, /* what one decimal place needs */
    DEFAULT_PRECISION = 64,
    MOST_PRECISION = 1 << 24
};

static int by_coordinates(const void *a, const void *b, void *variables) {
    const uint64_t *x = a;
    const uint64_t *y = b;
    for (size_t v = 0; v < *(const size_t *)variables; v++)
        if (x[v] != y[v])
            return x[v] < y[v] ? -1 : 1;
    return 0;
}

gfe_status gfe_refuse_point(gfe_context *ctx, size_t polynomial) {
    return GFE_FAIL(ctx, GFE_ERROR_DEVICE,
                    "a point failed its check: polynomial %zu is not zero there", polynomial + 1);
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
                return gfe_refuse_point(ctx, i);
        }
    }
    return GFE_OK;
}

static gfe_status set_count(gfe_context *ctx, gfe_solutions *solutions, const mpz_t count) {
    GFE_CHECK(GFE_NEW(ctx, solutions->count, mpz_sizeinbase(count, 10) + 2));
    mpz_get_str(solutions->count, 10, count);
    return GFE_OK;
}

static gfe_status solve_finite(gfe_context *ctx, gfe_solutions *made, const gfe_ideal *ideal,
                               bool count_only) {
    gfe_status status = GFE_OK;
    gfe_harvest harvest = {.roots = {.ctx = ctx, .field = &ideal->field}, .count_only = count_only};
    mpz_init(harvest.count);
    GFE_TRY(gfe_find_points(&harvest, ideal));
    made->listed = harvest.listed;
    made->coordinates = harvest.coordinates;
    harvest.coordinates = NULL;
    GFE_TRY(set_count(ctx, made, harvest.count));
    if (made->listed)
        qsort_r(made->coordinates, made->listed, made->variables * sizeof(uint64_t), by_coordinates,
                &made->variables);
    if (ctx->verify)
        GFE_TRY(check_points(ctx, made, ideal));
done:
    gfe_free(harvest.coordinates);
    gfe_root_finder_clear(&harvest.roots);
    mpz_clear(harvest.count);
    return status;
}

static gfe_status solve_rational(gfe_context *ctx, gfe_solutions *made, const gfe_ideal *ideal,
                                 gfe_solve_options settings) {
    if (settings.precision > MOST_PRECISION)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "the precision is past the limit of 2^24 bits");
    const size_t precision = settings.precision ? settings.precision : DEFAULT_PRECISION;
    GFE_CHECK(gfe_solve_rational(ctx, made, ideal,
                                 settings.count_only ? 0 : gfe_max(precision, LEAST_PRECISION)));
    const mp_limb_t count = made->listed;
    mpz_t view;
    if (settings.count_only)
        made->listed = 0;
    return set_count(ctx, made, mpz_roinit_n(view, &count, 1));
}

gfe_status gfe_solve(gfe_context *ctx, gfe_solutions **solutions, const gfe_ideal *ideal,
                     const gfe_solve_options *options) {
    gfe_solve_options settings;
    gfe_solutions *made = NULL;
    *solutions = NULL;
    GFE_CHECK(gfe_checkpoint_claim_ideal(ctx, ideal));
    GFE_CHECK(gfe_copy_options(ctx, &settings, sizeof settings, options));
    if (settings.precision && !gfe_is_rational(&ideal->field))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "a precision is for real solutions, which need the field 0");
    GFE_CHECK(GFE_NEW(ctx, made, 1));
    *made = (gfe_solutions){.field = ideal->field, .variables = ideal->variable_count};
    gfe_generator_name(made->generator, ideal);
    const gfe_status status = gfe_is_rational(&ideal->field)
                                  ? solve_rational(ctx, made, ideal, settings)
                                  : solve_finite(ctx, made, ideal, settings.count_only);
    if (status == GFE_OK)
        *solutions = made;
    else
        gfe_solutions_free(made);
    return status;
}

void gfe_solutions_free(gfe_solutions *solutions) {
    if (!solutions)
        return;
    gfe_free(solutions->count);
    gfe_free(solutions->coordinates);
    gfe_rationals_clear(&solutions->rationals);
    gfe_free(solutions->boxes);
    gfe_free(solutions->centres);
    gfe_free(solutions);
}

const char *gfe_solutions_count(const gfe_solutions *solutions) {
    return solutions->count;
}

size_t gfe_solutions_listed(const gfe_solutions *solutions) {
    return solutions->listed;
}

uint64_t gfe_solutions_coordinate(const gfe_solutions *solutions, size_t point, size_t variable) {
    return gfe_public_element(&solutions->field,
                              solutions->coordinates[point * solutions->variables + variable]);
}

size_t gfe_solutions_real_count(const gfe_solutions *solutions) {
    return solutions->real_count;
}

size_t gfe_solutions_complex_count(const gfe_solutions *solutions, bool multiplicities) {
    return multiplicities ? solutions->degree : solutions->complex_count;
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
            gfe_write_scalar(&writer, &solutions->field, solutions->generator,
                             &solutions->rationals,
                             solutions->coordinates[k * solutions->variables + v]);
        }
        gfe_write(&writer, is_json ? "\"]" : "\n");
    }
    gfe_write(&writer, is_json ? "]" : "");
    return gfe_writer_close(&writer);
}
