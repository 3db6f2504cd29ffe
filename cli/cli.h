/* The command. It uses the public header alone.
 *
 * A new command is a file in commands/ and a row in main.c; a new option is a row in options.c. */
#ifndef GFE_CLI_CLI_H
#define GFE_CLI_CLI_H

#include <gfelim.h>

#include "macros.h"
#include "output.h"
#include "stats.h"

typedef enum option_id {
    NO_OPTION,
    OPTION_FIELD,
    OPTION_ORDER,
    OPTION_MODULE_ORDER,
    OPTION_COFACTORS,
    OPTION_LEADING,
    OPTION_METHOD,
    OPTION_MAX_DEGREE,
    OPTION_POLY,
    OPTION_POLYS,
    OPTION_VARS,
    OPTION_RADICAL,
    OPTION_FIELDS,
    OPTION_COUNT_ONLY,
    OPTION_PRECISION,
    OPTION_LENGTH,
    OPTION_RESIDUE_FIELD,
    OPTION_MAPS,
    OPTION_DIM,
    OPTION_BASIS,
    OPTION_POINTS,
    OPTION_ROWS,
    OPTION_SAMPLES,
    OPTION_FORMAT,
    OPTION_REDUCED,
    OPTION_RELATIVE,
    OPTION_COHOMOLOGY,
    OPTION_MAX_DIM,
    OPTION_CYCLES,
    OPTION_COCYCLES,
    OPTION_BOUNDARIES,
    OPTION_BY_COLUMNS,
    OPTION_NERVE,
    OPTION_FLAG,
    OPTION_SIMPLEX_DIM,
    OPTION_DEGREE,
    OPTION_TOP,
    OPTION_POWERS,
    OPTION_MODEL,
    OPTION_REQUIRE,
    OPTION_FORBID,
    OPTION_ZONE,
    OPTION_LIST,
    OPTION_IDEAL,
    OPTION_LIMIT,
    OPTION_RANK,
    OPTION_ROBUST,
    OPTION_OUTAGE,
    OPTION_NO_COUNTS,
    OPTION_EFFORT,
    OPTION_SVG,
    OPTION_CHECKPOINT,
    OPTION_CHECKPOINT_EVERY,
    OPTION_JSON,
    OPTION_OUTPUT,
    OPTION_DEVICE,
    OPTION_THREADS,
    OPTION_MEMORY,
    OPTION_SEED,
    OPTION_EXACT,
    OPTION_VERIFY,
    OPTION_STATS,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} option_id;

/* For every command that runs F4 or ranks boundaries. */
#define CHECKPOINT_OPTIONS OPTION_CHECKPOINT, OPTION_CHECKPOINT_EVERY

typedef struct job job;

typedef struct option {
    const char *name;
    char letter;
    bool is_common;       /* every command takes it */
    const char *argument; /* NULL for a flag */
    const char *help;
    gfe_status (*apply)(job *run, const char *value); /* NULL if the command looks it up */
} option;

extern const option options[OPTION_COUNT];

typedef struct command {
    const char *name;
    const char *operands;
    size_t least_operands, most_operands;
    const char *summary;
    const char *details; /* may be NULL */
    const char *example;
    option_id options[OPTION_COUNT]; /* beside the common ones */
    option variant;                  /* replaces the one of its name, and the command looks it up */
    gfe_status (*run)(job *run);
} command;

/* Ends with NULL. */
extern const command *const commands[];

/* An option's value, or with NO_OPTION an operand. */
typedef struct argument {
    option_id id;
    const char *value;
} argument;

struct job {
    gfe_context *ctx;
    const command *command;
    const char *values[OPTION_COUNT]; /* NULL if not given; "" for a flag */
    const char **operands;
    size_t operand_count;
    argument *arguments; /* in order, for options that may be repeated */
    size_t argument_count;
    gfe_field *field; /* from --field, or NULL */
    output out;
    stats stats;
    double started;
    unsigned rank, ranks; /* under mpirun; otherwise 0 and 1 */
    bool reported;        /* the failure's message has been printed */
    bool keeps_output;    /* even after a failure */
    bool has_checkpoint;  /* work was saved to it, or resumed from it */
};

/* The gfe_observer of a job: it prints warnings and --stats. */
void observe(void *user, const gfe_event *event);

/* Seconds on a monotonic clock. */
double now(void);

/* Prints a message about the usage, and returns GFE_ERROR_INPUT. */
gfe_status refuse(job *run, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The same for the command's own memory, with GFE_ERROR_LIMIT. */
gfe_status refuse_memory(job *run);
/* Prints a message about a limit or a missing resource, and returns GFE_ERROR_LIMIT. */
gfe_status give_up(job *run, const char *format, ...) __attribute__((format(printf, 2, 3)));

gfe_status parse_arguments(job *run, int count, char **arguments);
gfe_status parse_number(job *run, uint64_t *number, const char *name, const char *value,
                        uint64_t most);
gfe_status parse_operand(job *run, uint64_t *number, size_t index);
gfe_status apply_options(job *run);
bool takes_option(const command *chosen, option_id id);
bool has_variant(const command *chosen, option_id id);

/* Of the chosen command, or else of the program. */
void print_help(job *run);

/* Finds the candidate that a mistyped word most likely means. */
typedef struct suggestion {
    const char *word;
    size_t length;
    const char *best; /* NULL while none is close */
    size_t distance;
} suggestion;

void consider(suggestion *search, const char *candidate);

/* From --format and --json. */
gfe_status choose_format(job *run, gfe_format *format);
/* From every --poly and every operand after the first, or from --polys. */
gfe_status read_polynomials(job *run, gfe_ideal **polynomials, const gfe_ideal *system);

/* The JSON key "variables" and its value. */
void print_variables(job *run, const gfe_ideal *ideal);

/* Ends a result with the device and the time taken: as the last keys of the JSON object, which it
 * closes, or on standard error. */
void end_result(job *run);

#endif
