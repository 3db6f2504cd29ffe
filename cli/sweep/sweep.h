/* A sweep computes the circle's basis in lex for many q, and keeps a row for each. */
#ifndef GFE_CLI_SWEEP_SWEEP_H
#define GFE_CLI_SWEEP_SWEEP_H

#include "cli.h"

typedef enum verdict {
    NOT_CLAIMED,
    HOLDS,
    FAILS
} verdict;

typedef enum conjecture {
    LEADING_POWER,
    THREE_ELEMENTS,
    PRIME_FIELD,
    STEPS_OF_TWO,
    ENDS_IN_MINUS_Y,
    CONJECTURES
} conjecture;

/* What resuming and plotting need of a row. */
typedef struct timing {
    uint64_t q, p;
    bool by_f4;
    double seconds;
} timing;

typedef struct sweep_row {
    timing time;
    size_t bytes;
    double rows, cols; /* of the largest matrix */
    char matrix[32];   /* the kind of its round */
    char device[128];
    char leading[128];
    size_t vanishing; /* coefficients of the polynomial in y, of every second one */
    verdict verdicts[CONJECTURES];
} sweep_row;

/* Fills in the last three members. */
void judge_basis(sweep_row *row, const gfe_ideal *basis);

/* Rows as CSV or JSON. A file of them is complete after each row. */
typedef struct sweep_table {
    output *out;
    output file;
    bool is_json;
    timing *timings;
    size_t count;
} sweep_table;

/* Starts the output, or takes up the file of --rows. Close it after a failure too. */
gfe_status open_table(job *run, sweep_table *table);
gfe_status add_row(job *run, sweep_table *table, const sweep_row *row);
gfe_status close_table(job *run, sweep_table *table, gfe_status status);

/* Time against q, on log scales, as SVG. */
void plot_timings(output *out, const timing *timings, size_t count);

#endif
