/* A matrix for the engine, found from its rows outwards, as by F4's symbolic preprocessing.
 *
 * A column is a 64-bit key. The caller gives the source rows, and says of each key that turns up
 * whether it has a pivot row, which eliminates it, and whether it has a label. No key may lead back
 * to itself. The result has a column for each label: the coefficient that the key has once all that
 * leads to it has been eliminated. Whatever leads to no label is left out of the matrix. */
#ifndef GFE_F4_RESOLUTION_COMPLEX_CASCADE_H
#define GFE_F4_RESOLUTION_COMPLEX_CASCADE_H

#include "device/engine.h"
#include "device/sparse/rows.h"
#include "f4/monomial/table.h"

GFE_BEGIN

#define GFE_NO_LABEL UINT64_MAX

typedef struct gfe_cascade {
    gfe_context *ctx;
    const gfe_field *field;
    gfe_table keys;
    gfe_sparse rows;  /* the sources, then one for each key; over the keys' numbers */
    uint64_t *labels; /* of each key; once it is closed, of each column of the result */
    gfe_problem problem;
    gfe_work work;
} gfe_cascade;

/* Clear it after a failure too. */
gfe_status gfe_cascade_init(gfe_context *ctx, gfe_cascade *cascade, const gfe_field *field);
void gfe_cascade_clear(gfe_cascade *cascade);

/* Starts a source; or in an expander, the key's pivot row without its leading 1. */
static inline gfe_status gfe_cascade_open_row(gfe_cascade *cascade, size_t room) {
    return gfe_sparse_open_row(cascade->ctx, &cascade->rows, cascade->field, room);
}

/* No key comes twice in a row. */
static inline gfe_status gfe_cascade_push(gfe_cascade *cascade, uint64_t key, uint64_t value) {
    uint32_t number = gfe_table_find(&cascade->keys, &key, gfe_table_hash(&key, 1), 1);
    if (number == GFE_NONE)
        GFE_CHECK(gfe_table_add(cascade->ctx, &cascade->keys, &number, &key));
    gfe_sparse_push(&cascade->rows, cascade->field, number, value);
    return GFE_OK;
}

/* May set the label, and may open and fill one row. */
typedef gfe_status gfe_expander(void *user, gfe_cascade *cascade, uint64_t *label, uint64_t key);

/* Expands every key that the sources lead to, and lays out the problem. */
gfe_status gfe_cascade_close(gfe_cascade *cascade, gfe_expander *expand, void *user);

/* What a cascade that has just been closed costs in all, for a meter. */
double gfe_cascade_work(const gfe_cascade *cascade);

/* The result, a row for each source; clear it after a failure too. Or its rank alone. */
gfe_status gfe_cascade_reduce(gfe_cascade *cascade, gfe_sparse *result);
gfe_status gfe_cascade_rank(gfe_cascade *cascade, size_t *rank);

enum {
    GFE_LEAST_BATCH = 64 /* sources; blocks with fewer share a cascade */
};

/* The cascades of one level and degree, for the observer. */
typedef struct gfe_cascade_totals {
    double start;
    size_t sources, pivots, entries, rank;
} gfe_cascade_totals;

/* Call it just after closing. */
void gfe_cascade_totals_add(gfe_cascade_totals *totals, const gfe_cascade *cascade);
void gfe_cascade_totals_report(gfe_context *ctx, const gfe_cascade_totals *totals, const char *name,
                               size_t level, size_t degree);

/* Keys and labels that stand for a monomial times a generator of a free module. */
static inline uint64_t gfe_term_key(uint32_t component, uint32_t monomial) {
    return (uint64_t)component << 32 | monomial;
}

GFE_END

#endif
