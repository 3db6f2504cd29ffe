#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "msolve/request.h"
#include "signals.h"

enum {
    GUARD_BITS = 32
};

gfe_status decline(request *asked, gfe_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("gfelim-msolve: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputs("\n", stderr);
    asked->reported = true;
    return status;
}

/* Sage parses the whole of standard output, so everything else goes to standard error. */
static void report(void *user, const gfe_event *event) {
    request *asked = user;
    if (event->kind == GFE_EVENT_WARNING)
        fprintf(stderr, "gfelim-msolve: warning: %s\n", event->text);
    if (event->kind == GFE_EVENT_ROUND && asked->verbosity > 1)
        print_round(&asked->stats, event);
}

static bool append(void *user, const char *bytes, size_t size) {
    return fwrite(bytes, 1, size, user) == size;
}

/* Writes the polynomials one after the other, each with its NUL. The caller frees `*text`. */
static gfe_status spell(request *asked, char **text, const gfe_ideal *system) {
    size_t length = 0;
    FILE *file = open_memstream(text, &length);
    bool is_written = file != NULL;
    for (size_t i = 0; i < gfe_ideal_size(system) && is_written; i++) {
        const gfe_status status = gfe_polynomial_write(asked->ctx, append, file, system, i);
        if (status != GFE_OK) {
            (void)fclose(file);
            return status;
        }
        is_written = append(file, "", 1);
    }
    if (!file || fclose(file) != 0 || !is_written || !*text)
        return decline(asked, GFE_ERROR_LIMIT, "out of memory");
    return GFE_OK;
}

/* Parts the last `count` polynomials from the others. */
static gfe_status split(request *asked, gfe_ideal **others, gfe_ideal **last,
                        const gfe_ideal *system, size_t count) {
    const size_t size = gfe_ideal_size(system);
    if (count >= size)
        return decline(asked, GFE_ERROR_INPUT, "-%c needs more than %zu polynomials; %s has %zu",
                       asked->saturates ? 'S' : 'n', count, asked->input, size);
    const char **strings = (const char **)calloc(size, sizeof *strings);
    if (!strings)
        return decline(asked, GFE_ERROR_LIMIT, "out of memory");
    char *text = NULL;
    gfe_status status = spell(asked, &text, system);
    for (size_t i = 0, at = 0; i < size && status == GFE_OK && text; i++) {
        strings[i] = text + at;
        at += strlen(strings[i]) + 1;
    }
    if (status == GFE_OK)
        status = gfe_ideal_from_strings(asked->ctx, others, system, strings, size - count);
    if (status == GFE_OK)
        status = gfe_ideal_from_strings(asked->ctx, last, system, strings + size - count, count);
    free(text);
    free((void *)strings);
    return status;
}

/* The ideals of a run, which are freed together. */
typedef struct ideals {
    gfe_ideal *system, *others, *last, *saturation, *basis, *normal_forms;
} ideals;

static gfe_status answer_normal_forms(request *asked, ideals *held) {
    CHECK(split(asked, &held->others, &held->last, held->system, asked->normal_forms));
    CHECK(gfe_gb(asked->ctx, &held->basis, held->others, NULL));
    CHECK(gfe_reduce(asked->ctx, &held->normal_forms, held->basis, held->last));
    return print_list(asked, held->normal_forms);
}

/* Over the rationals, msolve prints the elimination ideal alone, in the ring of its variables. */
static gfe_status answer_elimination(request *asked, ideals *held, const gfe_ideal *ideal) {
    const char **names = (const char **)calloc(asked->eliminated, sizeof *names);
    if (!names)
        return decline(asked, GFE_ERROR_LIMIT, "out of memory");
    for (size_t v = 0; v < asked->eliminated; v++)
        names[v] = gfe_ideal_variable(ideal, v);
    const gfe_status status =
        gfe_ideal_eliminate(asked->ctx, &held->basis, ideal, names, asked->eliminated, NULL);
    free((void *)names);
    return status == GFE_OK ? print_basis(asked, held->basis, 0) : status;
}

static gfe_status answer_basis(request *asked, ideals *held) {
    const gfe_ideal *ideal = held->system;
    if (asked->saturates) {
        CHECK(split(asked, &held->others, &held->last, ideal, 1));
        const gfe_ideal *const both[] = {held->others, held->last};
        CHECK(gfe_ideal_saturate(asked->ctx, &held->saturation, both, COUNT(both), NULL));
        ideal = held->saturation;
        if (!asked->eliminated)
            return print_basis(asked, ideal, 0);
    }
    if (asked->eliminated && is_rational(ideal))
        return answer_elimination(asked, held, ideal);
    char order[32];
    (void)snprintf(order, sizeof order, "elim:%" PRIu64, asked->eliminated);
    const gfe_gb_options settings = {.size = sizeof settings,
                                     .order = asked->eliminated ? order : NULL,
                                     .leading = asked->basis == LEADING_IDEAL};
    CHECK(gfe_gb(asked->ctx, &held->basis, ideal, &settings));
    return print_basis(asked, held->basis, asked->eliminated);
}

/* Infinitely many solutions are an answer to msolve's callers, but an error to the library. */
static gfe_status answer_unsolved(request *asked, ideals *held) {
    char reason[512];
    (void)snprintf(reason, sizeof reason, "%s", gfe_context_error(asked->ctx));
    int64_t dimension = 0;
    const char *degree = NULL;
    const gfe_gb_options settings = {.size = sizeof settings, .leading = true};
    CHECK(gfe_gb(asked->ctx, &held->basis, held->system, &settings));
    CHECK(gfe_basis_dimension(asked->ctx, &dimension, &degree, held->basis));
    if (dimension <= 0)
        return decline(asked, GFE_ERROR_INPUT, "%s", reason);
    print(&asked->out, "[1, %zu, -1, []]:\n", gfe_ideal_variable_count(held->system));
    return GFE_OK;
}

static gfe_status answer_solutions(request *asked, ideals *held) {
    if (!is_rational(held->system))
        return decline(asked, GFE_ERROR_INPUT,
                       "solving over a prime field, by a parametrization, is not supported; -g 2 "
                       "gives the basis, and 'gfelim solve' the zeros in the field");
    /* Callers pass the precision of their floats, which is relative. Like msolve, give about twice
     * as much, for the sake of small coordinates. */
    const gfe_solve_options settings = {.size = sizeof settings,
                                        .precision = 2 * asked->precision + GUARD_BITS};
    gfe_solutions *solutions = NULL;
    gfe_status status = gfe_solve(asked->ctx, &solutions, held->system, &settings);
    if (status == GFE_OK)
        status = print_real_solutions(asked, solutions);
    else if (status == GFE_ERROR_INPUT)
        status = answer_unsolved(asked, held);
    gfe_solutions_free(solutions);
    return status;
}

static gfe_status answer(request *asked, ideals *held) {
    CHECK(gfe_ideal_read(asked->ctx, &held->system, asked->input, NULL));
    if (gfe_field_degree(gfe_ideal_field(held->system)) > 1)
        return decline(asked, GFE_ERROR_INPUT,
                       "%s: the characteristic must be a prime or 0; 'gfelim gb' takes extensions",
                       asked->input);
    const size_t variables = gfe_ideal_variable_count(held->system);
    if (asked->eliminated && asked->eliminated >= variables)
        return decline(asked, GFE_ERROR_INPUT, "-e must be below the number of variables, %zu",
                       variables);
    if (asked->destination && !open_output(&asked->out, asked->destination))
        return GFE_ERROR_INPUT;
    if (asked->normal_forms)
        return answer_normal_forms(asked, held);
    return asked->basis ? answer_basis(asked, held) : answer_solutions(asked, held);
}

static gfe_status serve(request *asked, int count, char **arguments) {
    CHECK(read_flags(asked, count, arguments));
    if (asked->answered)
        return GFE_OK;
    ideals held = {NULL};
    gfe_context_set_observer(asked->ctx, report, asked);
    const gfe_status status = answer(asked, &held);
    if (status == GFE_OK && asked->verbosity)
        fprintf(stderr, "gfelim %s took %.3f s of CPU time on %s\n", gfe_version(),
                (double)clock() / CLOCKS_PER_SEC, gfe_context_device(asked->ctx));
    gfe_ideal *const all[] = {held.system,     held.others, held.last,
                              held.saturation, held.basis,  held.normal_forms};
    for (size_t i = 0; i < COUNT(all); i++)
        gfe_ideal_free(all[i]);
    return status;
}

int main(int count, char **arguments) {
    request asked = {.ctx = gfe_context_new(), .out = {.file = stdout, .name = "standard output"}};
    if (!asked.ctx)
        return (int)decline(&asked, GFE_ERROR_LIMIT, "out of memory");
    interrupt_on_signal(asked.ctx);
    gfe_status status = serve(&asked, count, arguments);
    if (!close_output(&asked.out, status == GFE_OK))
        status = status == GFE_OK ? GFE_ERROR_LIMIT : status;
    else if (status != GFE_OK && !asked.reported)
        decline(&asked, status, "%s", gfe_context_error(asked.ctx));
    interrupt_on_signal(NULL);
    gfe_context_free(asked.ctx);
    return (int)status;
}
