/* The table of options, and what the common ones do. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli.h"
#include "signals.h"

static bool read_whole(uint64_t *number, const char *text) {
    char *end = NULL;
    errno = 0;
    *number = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && !*end && !errno;
}

gfe_status parse_operand(job *run, uint64_t *number, size_t index) {
    if (!read_whole(number, run->operands[index]))
        return refuse(run, "'%s' is no whole number below 2^64", run->operands[index]);
    return GFE_OK;
}

gfe_status parse_number(job *run, uint64_t *number, const char *name, const char *value,
                        uint64_t most) {
    if (!read_whole(number, value) || *number > most)
        return refuse(run, "--%s takes a whole number up to %llu, not '%s'", name,
                      (unsigned long long)most, value);
    return GFE_OK;
}

static gfe_status apply_field(job *run, const char *value) {
    return gfe_field_parse(run->ctx, &run->field, value);
}

static gfe_status apply_output(job *run, const char *value) {
    return open_output(&run->out, value) ? GFE_OK : GFE_ERROR_INPUT;
}

static gfe_status apply_device(job *run, const char *value) {
    return gfe_context_set_device(run->ctx, value);
}

static gfe_status apply_threads(job *run, const char *value) {
    uint64_t threads = 0;
    CHECK(parse_number(run, &threads, "threads", value, UINT_MAX));
    gfe_context_set_threads(run->ctx, (unsigned)threads);
    return GFE_OK;
}

static gfe_status apply_seed(job *run, const char *value) {
    uint64_t seed = 0;
    CHECK(parse_number(run, &seed, "seed", value, UINT64_MAX));
    gfe_context_set_seed(run->ctx, seed);
    return GFE_OK;
}

/* Bytes, or K, M, G or T for powers of 1024, with or without "B" or "iB". */
static gfe_status apply_memory(job *run, const char *value) {
    static const char units[] = "KMGT";
    char *end = NULL;
    double bytes = strtod(value, &end);
    const bool is_decimal = end > value && end <= value + strspn(value, "0123456789.");
    end += strspn(end, " ");
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        bytes *= (double)(UINT64_C(1024) << 10 * (unit - units));
        end += end[1] == 'i' ? 2 : 1;
    }
    if (!is_decimal || bytes < 1 || (*end && strcasecmp(end, "B") != 0))
        return refuse(run, "--memory takes a size such as 512M or 1.5G, not '%s'", value);
    gfe_context_set_memory(run->ctx, bytes < 0x1p63 ? (size_t)bytes : SIZE_MAX);
    return GFE_OK;
}

/* Seconds, or with m or h minutes or hours. */
static gfe_status apply_interval(job *run, const char *value) {
    char *end = NULL;
    const double number = strtod(value, &end);
    const double unit = *end == 'h' ? 3600 : *end == 'm' ? 60 : 1;
    if (end == value || end > value + strspn(value, "0123456789.") ||
        (*end && (!strchr("smh", *end) || end[1])))
        return refuse(run, "--checkpoint-every takes a time such as 30s, 10m or 2h, not '%s'",
                      value);
    if (!run->values[OPTION_CHECKPOINT])
        return refuse(run, "--checkpoint-every needs --checkpoint FILE");
    return gfe_context_set_checkpoint(run->ctx, run->values[OPTION_CHECKPOINT], number * unit);
}

static gfe_status apply_checkpoint(job *run, const char *value) {
    if (strcmp(value, "-") == 0)
        return refuse(run, "--checkpoint takes a regular file");
    interrupt_on_termination();
    return apply_interval(run, "1m");
}

static gfe_status apply_exact(job *run, const char *value) {
    gfe_context_set_exact(run->ctx, value != NULL);
    return GFE_OK;
}

static gfe_status apply_verify(job *run, const char *value) {
    gfe_context_set_verify(run->ctx, value != NULL);
    return GFE_OK;
}

const option options[OPTION_COUNT] = {
    [OPTION_FIELD] = {"field", 0, false, "Q",
                      "the field's size: a prime, a power such as 5^2, or 0 for Q", apply_field},
    [OPTION_ORDER] = {"order", 0, false, "ORDER",
                      "grevlex (default), deglex, lex, elim:K or weights:W1,W2,...", NULL},
    [OPTION_MODULE_ORDER] = {"module-order", 0, false, "ORDER",
                             "for vectors: top, term over position (default), or pot", NULL},
    [OPTION_COFACTORS] = {"cofactors", 0, false, NULL,
                          "also give the combinations of the generators", NULL},
    [OPTION_METHOD] = {"method", 0, false, "METHOD",
                       "auto (default), f4 in the order itself, or fglm", NULL},
    [OPTION_MAX_DEGREE] = {"max-degree", 0, false, "D", "leave out the pairs of degree above D",
                           NULL},
    [OPTION_POLY] = {"poly", 0, false, "F", "a polynomial in the variables of FILE", NULL},
    [OPTION_POLYS] = {"polys", 0, false, "FILE", "the polynomials of a second system", NULL},
    [OPTION_VARS] = {"vars", 0, false, "X,Y,...", "the variables to remove", NULL},
    [OPTION_RADICAL] = {"radical", 0, false, NULL, "ask whether some power is a member", NULL},
    [OPTION_COUNT_ONLY] = {"count", 0, false, NULL, "give the number of solutions alone", NULL},
    [OPTION_PRECISION] = {"precision", 0, false, "BITS",
                          "of real solutions, after the point (default: 64)", NULL},
    [OPTION_FIELDS] = {"fields", 0, false, "Q,Q,...", "read each FILE in each of these fields",
                       NULL},
    [OPTION_LENGTH] = {"length", 0, false, "L", "stop after L maps", NULL},
    [OPTION_RESIDUE_FIELD] = {"residue-field", 0, false, NULL,
                              "resolve the field over the quotient ring; needs --length", NULL},
    [OPTION_MAPS] = {"maps", 0, false, NULL, "give the matrices of the maps too", NULL},
    [OPTION_DIM] = {"dim", 0, false, "N", "the sphere in N variables; default: 2", NULL},
    [OPTION_BASIS] = {"basis", 0, false, NULL, "give the reduced Groebner basis", NULL},
    [OPTION_POINTS] = {"points", 0, false, NULL, "list the points", NULL},
    [OPTION_ROWS] = {"rows", 0, false, "FILE", "keep the rows in FILE, and resume from it", NULL},
    [OPTION_SAMPLES] = {"samples", 0, false, "N", "take N sizes, evenly on a log scale", NULL},
    [OPTION_LEADING] = {"leading", 0, false, NULL, "give the leading monomials alone", NULL},
    [OPTION_FORMAT] = {"format", 0, false, "FORMAT", "text (default), msolve, singular or m2",
                       NULL},
    [OPTION_REDUCED] = {"reduced", 0, false, NULL, "reduced homology", NULL},
    [OPTION_RELATIVE] = {"relative", 0, false, "FILE", "homology relative to this subcomplex",
                         NULL},
    [OPTION_COHOMOLOGY] = {"cohomology", 0, false, NULL,
                           "the same numbers, with torsion one dimension up", NULL},
    [OPTION_MAX_DIM] = {"max-dim", 0, false, "D", "stop after dimension D", NULL},
    [OPTION_CYCLES] = {"cycles", 0, false, NULL, "list cycles whose classes are a basis", NULL},
    [OPTION_COCYCLES] = {"cocycles", 0, false, NULL, "list cocycles whose classes are a basis",
                         NULL},
    [OPTION_BOUNDARIES] = {"boundaries", 0, false, NULL, "the files are a chain complex's matrices",
                           NULL},
    [OPTION_BY_COLUMNS] = {"by-columns", 0, false, NULL,
                           "those have a cell's boundary in each column", NULL},
    [OPTION_NERVE] = {"nerve", 0, false, NULL, "take the nerve of the sets in FILE", NULL},
    [OPTION_FLAG] = {"flag", 0, false, NULL, "take the complex of the graph's cliques", NULL},
    [OPTION_SIMPLEX_DIM] = {"simplex-dim", 0, false, "S",
                            "remove vertices (0, the default), edges (1), ...", NULL},
    [OPTION_DEGREE] = {"degree", 0, false, "D",
                       "of the homology; 0, the default, counts components", NULL},
    [OPTION_TOP] = {"top", 0, false, "N", "list the N highest sets (default: 10)", NULL},
    [OPTION_POWERS] = {"powers", 0, false, "R", "list the non-zero R-th powers", NULL},
    [OPTION_MODEL] = {"model", 0, false, "MODEL", "edges (default) or buses: what must be observed",
                      NULL},
    [OPTION_REQUIRE] = {"require", 0, false, "A,B,...", "buses that get a unit", NULL},
    [OPTION_FORBID] = {"forbid", 0, false, "A,B,...", "buses that get none", NULL},
    [OPTION_ZONE] = {"zone", 0, false, "A,B,...",
                     "buses of which one at least gets a unit; repeatable", NULL},
    [OPTION_LIST] = {"list", 0, false, NULL, "list the minimum covers", NULL},
    [OPTION_IDEAL] = {"ideal", 0, false, NULL,
                      "list the minimal covers: the cover ideal's generators", NULL},
    [OPTION_LIMIT] = {"limit", 0, false, "N", "refuse a list of more than N (default: 1000000)",
                      NULL},
    [OPTION_RANK] = {"rank", 0, false, NULL, "how much the minimum grows if a bus is required",
                     NULL},
    [OPTION_ROBUST] = {"robust", 0, false, NULL,
                       "choose the cover that best survives the worst outage", NULL},
    [OPTION_OUTAGE] = {"outage", 0, false, "A,B,...",
                       "choose the cover that best survives this outage", NULL},
    [OPTION_NO_COUNTS] = {"no-counts", 0, false, NULL, "do not count the covers", NULL},
    [OPTION_EFFORT] = {"effort", 0, false, "N", "work N times as long on a wide network", NULL},
    [OPTION_SVG] = {"svg", 0, false, "FILE", "draw a picture; that of a network needs Graphviz",
                    NULL},
    [OPTION_CHECKPOINT] = {"checkpoint", 0, false, "FILE",
                           "save the work in FILE, and resume from it", apply_checkpoint},
    [OPTION_CHECKPOINT_EVERY] = {"checkpoint-every", 0, false, "TIME",
                                 "such as 30s or 2h; default: 1m", apply_interval},
    [OPTION_JSON] = {"json", 0, false, NULL, "write the result as one JSON object", NULL},
    [OPTION_OUTPUT] = {"output", 'o', true, "FILE", "write to FILE, which a failure leaves intact",
                       apply_output},
    [OPTION_DEVICE] = {"device", 0, true, "DEVICE",
                       "auto (default), cpu, cpu:TIER, cuda, cuda:0,1, cuda@4G", apply_device},
    [OPTION_THREADS] = {"threads", 't', true, "N", "default: every core", apply_threads},
    [OPTION_MEMORY] = {"memory", 0, true, "SIZE", "the most memory to use, such as 512M or 8G",
                       apply_memory},
    [OPTION_SEED] = {"seed", 0, true, "S", "repeat a run's random choices", apply_seed},
    [OPTION_EXACT] = {"exact", 0, true, NULL, "take no chance, not even the usual 2^-64",
                      apply_exact},
    [OPTION_VERIFY] = {"verify", 0, true, NULL, "check the result by an independent computation",
                       apply_verify},
    [OPTION_STATS] = {"stats", 0, true, NULL, "print each round's figures on standard error", NULL},
    [OPTION_HELP] = {"help", 'h', true, NULL, "describe the program or a command", NULL},
    [OPTION_VERSION] = {"version", 0, true, NULL, "print the version", NULL}};

bool takes_option(const command *chosen, option_id id) {
    for (const option_id *own = chosen->options; *own != NO_OPTION; own++)
        if (*own == id)
            return true;
    return options[id].is_common;
}

bool has_variant(const command *chosen, option_id id) {
    return chosen->variant.name && strcmp(chosen->variant.name, options[id].name) == 0;
}

static gfe_status refuse_shared_files(job *run) {
    static const option_id written[] = {OPTION_OUTPUT, OPTION_CHECKPOINT, OPTION_ROWS, OPTION_SVG};
    for (size_t i = 1; i < sizeof written / sizeof *written; i++) {
        const char *path = run->values[written[i]];
        for (size_t j = 0; path && j < i; j++)
            if (run->values[written[j]] && are_one_file(path, run->values[written[j]]))
                return refuse(run, "--%s and --%s both name '%s': each needs a file of its own",
                              options[written[j]].name, options[written[i]].name, path);
    }
    return GFE_OK;
}

gfe_status apply_options(job *run) {
    CHECK(refuse_shared_files(run));
    for (option_id id = NO_OPTION + 1; id < OPTION_COUNT; id++)
        if (run->values[id] && options[id].apply && !has_variant(run->command, id))
            CHECK(options[id].apply(run, run->values[id]));
    return GFE_OK;
}
