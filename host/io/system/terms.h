/* Polynomial arithmetic for the parser, on a stack of terms.
 *
 * A polynomial is the terms from some position to the top of the stack. Operations replace their
 * operands by the result. */
#ifndef GFE_HOST_IO_SYSTEM_TERMS_H
#define GFE_HOST_IO_SYSTEM_TERMS_H

#include "host/ideal/ideal.h"
#include "host/io/intern.h"
#include "host/rational/scalars.h"

GFE_BEGIN

/* The steps (see scalars.h) that one polynomial may take beyond those that its text brings: so
 * whatever is written out term by term is read, and a few characters ask for under a second. */
#ifndef GFE_MAX_EXPANSION
#define GFE_MAX_EXPANSION (UINT64_C(1) << 25)
#endif

typedef struct gfe_term {
    uint64_t coefficient;
    uint32_t monomial;
} gfe_term;

typedef struct gfe_monomial_notes {
    size_t position;   /* of its term while like terms are collected, if that term has it */
    uint32_t exported; /* its number in the ideal, or GFE_NONE */
} gfe_monomial_notes;

typedef struct gfe_terms {
    gfe_context *ctx;
    gfe_scalars scalars; /* the field, and over Q the numbers of one polynomial */
    gfe_term *stack;
    size_t top;
    gfe_interner monomials; /* arrays of gfe_power; number 0 is the monomial 1 */
    gfe_monomial_notes *notes;
    gfe_power *powers; /* a second stack, for monomials in the making */
    size_t power_top;
    uint64_t field_steps; /* of an operation in F_(p^k) */
} gfe_terms;

/* Clear the terms after a failure too. */
gfe_status gfe_terms_init(gfe_context *ctx, gfe_terms *terms, const gfe_field *field);
void gfe_terms_clear(gfe_terms *terms);

/* Empties the stack for a polynomial whose work is rationed. */
void gfe_terms_start(gfe_terms *terms);
/* Adds to the ration what one factor in the text may need. */
static inline void gfe_terms_allow_factor(gfe_terms *terms) {
    terms->scalars.steps += 32 + 2 * terms->field_steps;
}

/* An exponent of 0 is fine, and one past the limit is refused. */
gfe_status gfe_terms_push_power(gfe_terms *terms, uint32_t variable, uint64_t exponent);
/* Makes a term of the powers from `first_power` on, in any order, and pops them. */
gfe_status gfe_terms_push(gfe_terms *terms, uint64_t coefficient, size_t first_power);
/* Adds like terms and drops zeros. The operations below need that, and keep it. */
void gfe_terms_collect(gfe_terms *terms, size_t first);

void gfe_terms_scale(gfe_terms *terms, size_t first, uint64_t factor);
/* Of the polynomials that start at `first` and at `second`. */
gfe_status gfe_terms_multiply(gfe_terms *terms, size_t first, size_t second);
gfe_status gfe_terms_raise(gfe_terms *terms, size_t first, uint64_t exponent);

/* If the polynomial is a constant, pops it. */
bool gfe_terms_pop_constant(gfe_terms *terms, uint64_t *value, size_t first);
/* Moves the whole stack to the end of the ideal, which must be the same in every call. */
gfe_status gfe_terms_export(gfe_terms *terms, gfe_ideal *ideal);

GFE_END

#endif
