/* The points of a triangular system. */
#ifndef GFE_F4_SOLVE_SEARCH_H
#define GFE_F4_SOLVE_SEARCH_H

#include <gmp.h>

#include "host/field/roots.h"
#include "host/ideal/ideal.h"

/* The points found so far. */
typedef struct gfe_harvest {
    gfe_root_finder roots; /* with the context and the field */
    bool count_only;
    mpz_t count;
    uint64_t *coordinates; /* point after point */
    size_t listed;
} gfe_harvest;

/* Adds the points of a reduced lex basis. */
gfe_status gfe_search_points(gfe_harvest *harvest, const gfe_ideal *lex);

/* The variables that a count need not visit: those that lead a polynomial, which then only fixes
 * them, and those that occur in no other, which are counted in `absent`. `skipped` may be NULL. */
gfe_status gfe_skip_variables(gfe_context *ctx, bool *skipped, size_t *absent,
                              const gfe_ideal *basis);

/* The value of a term, but for the variables before `first`. */
uint64_t gfe_term_value(const gfe_ideal *ideal, size_t term, const uint64_t *point, size_t first);

#endif
