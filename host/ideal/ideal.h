/* A list of polynomials, in the form that readers, writers and algorithms exchange.
 *
 * Monomials are stored once and sparsely, so neither millions of terms nor thousands of variables
 * cost much. */
#ifndef GFE_HOST_IDEAL_IDEAL_H
#define GFE_HOST_IDEAL_IDEAL_H

#include "host/ideal/order.h"
#include "host/rational/pool.h"

GFE_BEGIN

#define GFE_MAX_EXPONENT (UINT32_C(1) << 31)
#define GFE_MAX_VARIABLES (UINT32_C(1) << 20)

typedef struct gfe_power {
    uint32_t variable;
    uint32_t exponent; /* 1 to GFE_MAX_EXPONENT */
} gfe_power;

/* For qsort: by increasing variable. */
static inline int gfe_compare_powers(const void *a, const void *b) {
    return gfe_compare_indices(&((const gfe_power *)a)->variable,
                               &((const gfe_power *)b)->variable);
}

struct gfe_ideal {
    gfe_field field;
    size_t variable_count;
    size_t *name_offsets; /* of each variable's name, ended by NUL, in `names` */
    char *names;

    /* Monomial m is powers[power_offsets[m]] to powers[power_offsets[m + 1] - 1], by increasing
     * variable. Equal monomials may have different numbers. */
    size_t monomial_count;
    size_t *power_offsets;
    gfe_power *powers;

    /* Polynomial i has the terms term_offsets[i] to term_offsets[i + 1] - 1, with distinct
     * monomials and non-zero coefficients. The zero polynomial has none. */
    size_t size;
    size_t *term_offsets;
    uint32_t *monomials;
    uint64_t *coefficients; /* over Q, indices into `rationals`, where 0 and 1 are themselves */
    gfe_rationals rationals;

    gfe_order order; /* the terms decrease in it; with GFE_ORDER_NONE they are in any order */
    bool is_basis;   /* a minimal Groebner basis for that order, or its leading monomials */
    bool is_leading; /* the latter */
    int64_t dimension;
    char *degree; /* NULL until gfe_basis_dimension has found both */
};

/* No variables and no polynomials yet. */
gfe_status gfe_ideal_new(gfe_context *ctx, gfe_ideal **ideal, const gfe_field *field);
/* No polynomials yet, in the ring of `model`. */
gfe_status gfe_ideal_new_like(gfe_context *ctx, gfe_ideal **ideal, const gfe_ideal *model);

gfe_status gfe_ideal_add_variable(gfe_context *ctx, gfe_ideal *ideal, const char *name,
                                  size_t length);
gfe_status gfe_ideal_add_monomial(gfe_context *ctx, gfe_ideal *ideal, uint32_t *monomial,
                                  const gfe_power *powers, size_t count);
/* Appends a polynomial, whose `terms` monomials and coefficients the caller then stores from
 * index `*first` on. */
gfe_status gfe_ideal_add_polynomial(gfe_context *ctx, gfe_ideal *ideal, size_t *first,
                                    size_t terms);

/* Makes a coefficient of another ideal, over the same field, one of this ideal. */
gfe_status gfe_ideal_add_coefficient(gfe_context *ctx, gfe_ideal *ideal, uint64_t *coefficient,
                                     const gfe_ideal *from, uint64_t from_coefficient);

/* The least one of a polynomial over Q. */
gfe_status gfe_common_denominator(gfe_context *ctx, mpz_ptr common, const gfe_ideal *ideal,
                                  size_t polynomial);

/* Passes a new ideal on to the caller, or after a failure frees it. Returns the status. */
gfe_status gfe_ideal_deliver(gfe_ideal **ideal, gfe_status status);
/* Names the first difference in field or variables. */
gfe_status gfe_ideal_same_ring(gfe_context *ctx, const gfe_ideal *a, const gfe_ideal *b);

static inline const gfe_power *gfe_ideal_powers(const gfe_ideal *ideal, size_t *count,
                                                uint32_t monomial) {
    *count = ideal->power_offsets[monomial + 1] - ideal->power_offsets[monomial];
    return ideal->powers + ideal->power_offsets[monomial];
}

/* The first monomial of a polynomial that is not zero. */
static inline const gfe_power *gfe_ideal_leading(const gfe_ideal *ideal, size_t *count,
                                                 size_t polynomial) {
    return gfe_ideal_powers(ideal, count, ideal->monomials[ideal->term_offsets[polynomial]]);
}

GFE_END

#endif
