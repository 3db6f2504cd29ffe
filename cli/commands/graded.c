/* The commands for homogeneous ideals: Hilbert series and free resolutions. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"

/* As in 1 - 3*t^2 + t^4; or from the top, as in 7/2*d^2 - d + 1. */
static void print_polynomial(job *run, const gfe_series *series, gfe_series_part part,
                             char variable) {
    const size_t size = gfe_series_size(series, part);
    bool is_first = true;
    for (size_t i = 0; i < size; i++) {
        const size_t power = part == GFE_SERIES_POLYNOMIAL ? size - 1 - i : i;
        const char *number = gfe_series_coefficient(series, part, power);
        if (*number == '0')
            continue;
        const bool is_negative = *number == '-';
        number += is_negative;
        print(&run->out, "%s", is_first ? (is_negative ? "-" : "") : (is_negative ? " - " : " + "));
        if (!power || strcmp(number, "1") != 0)
            print(&run->out, "%s%s", number, power ? "*" : "");
        if (power)
            print(&run->out, "%c", variable);
        if (power > 1)
            print(&run->out, "^%zu", power);
        is_first = false;
    }
    print(&run->out, "%s", is_first ? "0" : "");
}

static void print_fraction(job *run, const char *name, const gfe_series *series,
                           gfe_series_part part, int64_t power) {
    const bool has_denominator = power > 0 && gfe_series_size(series, part);
    print(&run->out, "%s: %s", name, has_denominator ? "(" : "");
    print_polynomial(run, series, part, 't');
    if (has_denominator)
        print(&run->out, ") / (1 - t)^%" PRId64, power);
    print(&run->out, "\n");
}

static bool has_polynomial(const gfe_series *series) {
    return gfe_series_dimension(series) <= 0 || gfe_series_size(series, GFE_SERIES_POLYNOMIAL);
}

static void print_series(job *run, const gfe_series *series, const gfe_ideal *ideal) {
    const int64_t dimension = gfe_series_dimension(series);
    print_fraction(run, "series", series, GFE_SERIES_NUMERATOR,
                   (int64_t)gfe_ideal_variable_count(ideal));
    print_fraction(run, "reduced", series, GFE_SERIES_REDUCED, dimension);
    print(&run->out, "polynomial: ");
    if (has_polynomial(series))
        print_polynomial(run, series, GFE_SERIES_POLYNOMIAL, 'd');
    else
        print(&run->out, "left out, as the dimension is past 1024");
    print(&run->out, "\ndimension: %" PRId64 "\ndegree: %s\n", dimension,
          gfe_series_degree(series));
}

static void print_coefficients(job *run, const gfe_series *series, gfe_series_part part) {
    print(&run->out, "[");
    for (size_t i = 0; i < gfe_series_size(series, part); i++)
        print(&run->out, "%s\"%s\"", i ? ", " : "", gfe_series_coefficient(series, part, i));
    print(&run->out, "]");
}

static void print_series_json(job *run, const gfe_series *series, const gfe_ideal *ideal) {
    print(&run->out, "{");
    print_variables(run, ideal);
    print(&run->out, ",\n\"numerator\": ");
    print_coefficients(run, series, GFE_SERIES_NUMERATOR);
    print(&run->out, ",\n\"reduced_numerator\": ");
    print_coefficients(run, series, GFE_SERIES_REDUCED);
    print(&run->out, ",\n\"polynomial\": %s", has_polynomial(series) ? "" : "null");
    if (has_polynomial(series))
        print_coefficients(run, series, GFE_SERIES_POLYNOMIAL);
    print(&run->out, ",\n\"dimension\": %" PRId64 ", \"degree\": \"%s\"",
          gfe_series_dimension(series), gfe_series_degree(series));
}

static gfe_status run_hilbert(job *run) {
    gfe_ideal *ideal = NULL;
    gfe_series *series = NULL;
    CHECK(gfe_ideal_read(run->ctx, &ideal, run->operands[0], run->field));
    const gfe_status status = gfe_hilbert(run->ctx, &series, ideal);
    if (status == GFE_OK) {
        (run->values[OPTION_JSON] ? print_series_json : print_series)(run, series, ideal);
        end_result(run);
    }
    gfe_series_free(series);
    gfe_ideal_free(ideal);
    return status;
}

static int digits(uint64_t number) {
    return snprintf(NULL, 0, "%" PRIu64, number);
}

/* As Macaulay2 prints it. No entry is wider than its column's total. */
static gfe_status print_table(job *run, const gfe_resolution *resolution) {
    const size_t size = gfe_resolution_size(resolution);
    const size_t rows = gfe_resolution_rows(resolution);
    const int margin = rows > 100000 ? digits(rows - 1) : 5;
    int *widths = calloc(size + 1, sizeof *widths);
    if (!widths)
        return refuse_memory(run);
    print(&run->out, "%*s", size ? margin + 1 : 0, "");
    for (size_t i = 0; i < size; i++) {
        const uint64_t total = gfe_resolution_rank(resolution, i);
        widths[i] = digits(total > i ? total : i);
        print(&run->out, " %*zu", widths[i], i);
    }
    print(&run->out, "%s%*s:", size ? "\n" : "", margin, "total");
    for (size_t i = 0; i < size; i++)
        print(&run->out, " %*" PRIu64, widths[i], gfe_resolution_rank(resolution, i));
    for (size_t row = 0; row < rows; row++) {
        print(&run->out, "\n%*zu:", margin, row);
        for (size_t i = 0; i < size; i++) {
            const uint64_t count = gfe_resolution_betti(resolution, i, row);
            if (count)
                print(&run->out, " %*" PRIu64, widths[i], count);
            else
                print(&run->out, " %*s", widths[i], ".");
        }
    }
    print(&run->out, "\n");
    free(widths);
    return GFE_OK;
}

static void print_table_json(job *run, const gfe_resolution *resolution, const gfe_ideal *ideal) {
    const size_t size = gfe_resolution_size(resolution);
    print(&run->out, "{");
    print_variables(run, ideal);
    print(&run->out, ",\n\"totals\": [");
    for (size_t i = 0; i < size; i++)
        print(&run->out, "%s%" PRIu64, i ? ", " : "", gfe_resolution_rank(resolution, i));
    print(&run->out, "],\n\"betti\": [");
    for (size_t row = 0; row < gfe_resolution_rows(resolution); row++) {
        print(&run->out, "%s[", row ? ",\n" : "");
        for (size_t i = 0; i < size; i++)
            print(&run->out, "%s%" PRIu64, i ? ", " : "", gfe_resolution_betti(resolution, i, row));
        print(&run->out, "]");
    }
    print(&run->out, "]");
}

static gfe_status print_maps(job *run, const gfe_resolution *resolution) {
    const bool is_json = run->values[OPTION_JSON];
    print(&run->out, "%s", is_json ? ",\n\"maps\": [" : "");
    for (size_t i = 1; i < gfe_resolution_size(resolution); i++) {
        if (is_json)
            print(&run->out, "%s", i > 1 ? ",\n" : "");
        else
            print(&run->out, "\n# F%zu -> F%zu: the image of each generator\n", i, i - 1);
        CHECK(gfe_module_write(run->ctx, write_output, &run->out, gfe_resolution_map(resolution, i),
                               is_json ? GFE_FORMAT_JSON : GFE_FORMAT_TEXT));
    }
    print(&run->out, "%s", is_json ? "]" : "");
    return GFE_OK;
}

static gfe_status print_resolution(job *run, const gfe_resolution *resolution,
                                   const gfe_ideal *ideal) {
    if (run->values[OPTION_JSON])
        print_table_json(run, resolution, ideal);
    else
        CHECK(print_table(run, resolution));
    if (run->values[OPTION_MAPS])
        CHECK(print_maps(run, resolution));
    end_result(run);
    return GFE_OK;
}

static gfe_status run_resolution(job *run) {
    gfe_resolution_options settings = {.size = sizeof settings,
                                       .residue_field = run->values[OPTION_RESIDUE_FIELD],
                                       .maps = run->values[OPTION_MAPS]};
    if (run->values[OPTION_LENGTH]) {
        uint64_t length = 0;
        CHECK(parse_number(run, &length, "length", run->values[OPTION_LENGTH], UINT32_MAX));
        settings.modules = length + 1;
    } else if (settings.residue_field) {
        return refuse(run, "--residue-field needs --length, as that resolution seldom ends");
    }
    gfe_ideal *ideal = NULL;
    gfe_resolution *resolution = NULL;
    CHECK(gfe_ideal_read(run->ctx, &ideal, run->operands[0], run->field));
    gfe_status status = gfe_resolve(run->ctx, &resolution, ideal, &settings);
    if (status == GFE_OK)
        status = print_resolution(run, resolution, ideal);
    gfe_resolution_free(resolution);
    gfe_ideal_free(ideal);
    return status;
}

const command hilbert_command = {
    .name = "hilbert",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The Hilbert series and polynomial, dimension and degree of a homogeneous ideal",
    .details = "They are those of the quotient ring, in which every variable has degree 1.\n",
    .example = "hilbert curve.ms",
    .options = {OPTION_FIELD, CHECKPOINT_OPTIONS, OPTION_JSON},
    .run = run_hilbert};

const command resolution_command = {
    .name = "resolution",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The minimal free resolution of a homogeneous ideal's quotient: its Betti table",
    .details = "Row r of column i counts the generators of degree i + r of the i-th module.\n",
    .example = "resolution curve.ms --residue-field --length 4",
    .options = {OPTION_LENGTH, OPTION_RESIDUE_FIELD, OPTION_MAPS, OPTION_FIELD, CHECKPOINT_OPTIONS,
                OPTION_JSON},
    .run = run_resolution};
