/* A growing list of sparse vectors over Q, each of integers over one denominator. */
#ifndef GFE_F4_RATIONAL_CHECK_VECTORS_H
#define GFE_F4_RATIONAL_CHECK_VECTORS_H

#include "host/ideal/ideal.h"

typedef struct gfe_qvectors {
    gfe_context *ctx;
    gfe_rationals pool; /* of integers */
    struct gfe_stored_vector *list;
    struct gfe_stored_entry *entries;
    size_t count, entry_count, columns;

    /* The latest sum: `sum_size` columns that are not zero, over `common`. */
    struct gfe_column_sum *sums;
    uint32_t *sum_columns;
    size_t sum_size;
    mpz_t common, factor;
    mpq_t integer;
} gfe_qvectors;

void gfe_qvectors_init(gfe_context *ctx, gfe_qvectors *vectors);
void gfe_qvectors_clear(gfe_qvectors *vectors);

/* Puts a polynomial's coefficients, times their least common denominator, in the pool. The indices
 * go to the places of its terms. */
gfe_status gfe_qvectors_add_integers(gfe_qvectors *vectors, uint64_t *indices,
                                     const gfe_ideal *ideal, size_t polynomial);

/* A vector with one entry: in the first column, or in a new one. */
gfe_status gfe_qvectors_add_unit(gfe_qvectors *vectors, size_t *vector, bool in_first,
                                 uint64_t value);
/* Of vectors times integers of the pool. */
gfe_status gfe_qvectors_sum(gfe_qvectors *vectors, const size_t *operands, const uint64_t *factors,
                            size_t count);
/* Minus the latest sum over a positive integer of the pool. */
gfe_status gfe_qvectors_add_sum(gfe_qvectors *vectors, size_t *vector, uint64_t divisor);

#endif
