/* A Macaulay matrix while it is built. Monomials are numbered as they turn up. */
#ifndef GFE_F4_MATRIX_BUILDER_H
#define GFE_F4_MATRIX_BUILDER_H

#include "f4/matrix/macaulay.h"

/* A multiple of a family. All its rows lie over the same monomials, which are hashed once. */
typedef struct gfe_multiple {
    const gfe_family *family;
    size_t columns;  /* where its part of the matrix's `columns` begins */
    uint32_t first;  /* the first column of the family that one of its rows needs */
    uint32_t hashed; /* the first whose monomial is known */
    uint32_t size;   /* its rows */
} gfe_multiple;

typedef struct gfe_multiple_row {
    uint32_t multiple, row;
    uint32_t monomial; /* its leading one, or GFE_NONE for a tail */
    uint32_t source;   /* GFE_NONE for a reducer */
} gfe_multiple_row;

typedef struct gfe_builder {
    gfe_context *ctx;
    const gfe_basis *basis;
    gfe_macaulay *matrix;
    bool overflow; /* a monomial did not fit; nothing else can be trusted */

    gfe_table keys; /* of the multiples: the multiplier, then the family */
    gfe_multiple *multiples;
    size_t column_count;
    uint32_t *pending; /* multiples with columns to hash */
    size_t pending_count;
    gfe_multiple_row *rows;
    size_t row_count;
    uint32_t *reducers; /* for each monomial looked at so far, an element or GFE_NONE */
    size_t reducer_count;
    size_t lcm_count;      /* the first monomials, whose reducers are sides of pairs */
    uint32_t *short_terms; /* the monomials of the short reducers' tails, one after another */
    size_t short_count;
    uint64_t *scratch; /* at least two monomials, or a key of `keys` */
} gfe_builder;

/* Adds the multiple of an element that leads with a monomial of the matrix, or with GFE_NONE its
 * tail; as a source or as that monomial's reducer. */
gfe_status gfe_builder_add_row(gfe_builder *b, uint32_t element, uint32_t monomial, bool source);
/* Finds the monomials of the pending multiples. */
gfe_status gfe_builder_hash(gfe_builder *b);
/* Whether a monomial's reducer is a sparse row; its terms; and their places in the problem. */
bool gfe_builder_is_short(const gfe_builder *b, size_t monomial);
gfe_status gfe_builder_add_short(gfe_builder *b, size_t monomial);
gfe_status gfe_builder_place_short(gfe_builder *b, const uint32_t *slot_of);
/* Symbolic preprocessing: adds reducers until every monomial that can have one has. */
gfe_status gfe_builder_close(gfe_builder *b, size_t most_columns);
/* Numbers the slots and completes the problem. */
gfe_status gfe_builder_finish(gfe_builder *b);

#endif
