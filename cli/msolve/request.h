/* gfelim-msolve: msolve's flags and output, for the programs that call it. */
#ifndef GFE_CLI_MSOLVE_REQUEST_H
#define GFE_CLI_MSOLVE_REQUEST_H

#include "macros.h"
#include "output.h"
#include "stats.h"

/* The values of -g. */
enum {
    LEADING_IDEAL = 1,
    WHOLE_BASIS = 2
};

typedef struct request {
    gfe_context *ctx;
    const char *input, *destination;
    uint64_t basis, eliminated, normal_forms, precision, verbosity;
    bool saturates;
    bool answered; /* by the help or the version */
    bool reported; /* the failure's message has been printed */
    output out;
    stats stats;
} request;

static inline bool is_rational(const gfe_ideal *ideal) {
    return gfe_field_characteristic(gfe_ideal_field(ideal)) == 0;
}

/* Prints a message, and returns `status`. */
gfe_status decline(request *asked, gfe_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

gfe_status read_flags(request *asked, int count, char **arguments);

/* `eliminated` is the size of the order's first block, or 0. */
gfe_status print_basis(request *asked, const gfe_ideal *basis, uint64_t eliminated);
/* The polynomials in brackets, with no header. */
gfe_status print_list(request *asked, const gfe_ideal *ideal);
gfe_status print_real_solutions(request *asked, const gfe_solutions *solutions);

#endif
