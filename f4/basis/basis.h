/* The growing basis: monic polynomials in dense blocks that share their monomials. */
#ifndef GFE_F4_BASIS_BASIS_H
#define GFE_F4_BASIS_BASIS_H

#include "device/engine.h"
#include "f4/monomial/divisors.h"
#include "f4/monomial/ring.h"

GFE_BEGIN

/* The tails of some polynomials, by decreasing leading monomial. */
typedef struct gfe_family {
    gfe_block block;
    uint32_t *support; /* the monomial of each column, decreasing */
    uint32_t *starts;  /* for each row, a column before which it is zero, and from which on the
                          monomials are less than its leading one; they do not decrease */
    /* Where its rows and columns lay in the matrix that it was cut from; only for a trace. */
    uint32_t *origin_rows, *origin_cols;
    bool needed;
} gfe_family;

typedef struct gfe_element {
    uint32_t family, row;
    uint32_t lead;
    bool essential;  /* a syzygy that those before it do not generate */
    uint64_t mask;   /* of the leading monomial */
    uint64_t excess; /* of its sugar over the degree of the leading monomial */
} gfe_element;

typedef struct gfe_basis {
    gfe_context *ctx;
    gfe_field field;
    gfe_ring ring;
    bool traced; /* families keep their origins, and are never dropped */

    size_t last_columns; /* of the latest matrix, as a guess at the next */

    gfe_family **families; /* NULL once dropped */
    size_t family_count;
    uint32_t *kept; /* the families not dropped */
    size_t kept_count;
    gfe_element *elements;
    size_t size;

    /* The elements, oldest first, whose leading monomials no later one divides. */
    uint32_t *active;
    size_t active_count;
    gfe_divisors divisors; /* of their leading monomials, as of gfe_basis_index */
} gfe_basis;

/* Clear it after a failure too. The order's weights are borrowed. */
gfe_status gfe_basis_init(gfe_context *ctx, gfe_basis *basis, const gfe_field *field,
                          gfe_order order, size_t variables);
void gfe_basis_clear(gfe_basis *basis);

/* Monic polynomials, by leading monomials that do not increase. The monomials are numbered in
 * `table`, which is the ring's or has the same layout. */
typedef struct gfe_rows {
    gfe_view tails;
    const gfe_table *table;
    const uint32_t *leads;   /* one for each row */
    const uint32_t *columns; /* one for each column, decreasing */
} gfe_rows;

/* Appends an element for each row, in order. They are not active yet. */
gfe_status gfe_basis_append(gfe_basis *basis, const gfe_rows *rows);
/* The same from sparse rows that start with their leading 1s, over decreasing monomials. */
gfe_status gfe_basis_append_sparse(gfe_basis *basis, const gfe_sparse *rows, const gfe_table *table,
                                   const uint32_t *monomials);
/* Gives a family new coefficients, from the places that it came from. */
gfe_status gfe_family_fill(gfe_basis *basis, gfe_family *family, gfe_view tails);

/* Makes an element active, in place of those whose leading monomials its own divides. No active
 * one's may be a proper divisor of its own. */
gfe_status gfe_basis_activate(gfe_basis *basis, uint32_t element);
/* Brings `divisors` up to date. */
gfe_status gfe_basis_index(gfe_basis *basis);
/* Ends a run that tracks syzygies: only the essential ones stay active. */
gfe_status gfe_basis_keep_essential(gfe_basis *basis);
/* Frees the families that have no active element and are not marked `needed`; clears the marks. */
void gfe_basis_drop_families(gfe_basis *basis);

/* Appends the non-zero polynomials of an ideal, made monic, by decreasing leading monomial. */
gfe_status gfe_basis_load(gfe_basis *basis, const gfe_ideal *ideal);
/* Starts a basis from a Groebner basis for the order, ready to reduce by. */
gfe_status gfe_basis_from_ideal(gfe_context *ctx, gfe_basis *basis, const gfe_field *field,
                                const gfe_ideal *ideal, gfe_order order);

/* Makes the least leading monomials of a loaded basis the best reducers; no pair can be made or
 * selected afterwards. Where the tails are reduced, that keeps the later variables' exponents down,
 * without which a matrix in lex swells. */
gfe_status gfe_basis_prefer_least(gfe_basis *basis);

static inline const uint64_t *gfe_basis_lead(const gfe_basis *basis, uint32_t element) {
    return gfe_ring_key(&basis->ring, basis->elements[element].lead);
}

static inline bool gfe_basis_is_syzygy(const gfe_basis *basis, uint32_t element) {
    return gfe_monomial_is_tracking(&basis->ring.layout, gfe_basis_lead(basis, element));
}

/* The oldest active element whose leading monomial divides m, or GFE_NONE. Old elements are short,
 * and the first row of a family has the least multiplier, which most rows then share. */
static inline uint32_t gfe_basis_reducer(const gfe_basis *basis, const uint64_t *m) {
    const uint32_t place = gfe_divisors_find(&basis->divisors, &basis->ring.table,
                                             &basis->ring.layout, m, 0, NULL, NULL);
    return place == GFE_NONE ? GFE_NONE : basis->active[place];
}

GFE_END

#endif
