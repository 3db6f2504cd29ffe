/* A list of points. */
#ifndef GFE_F4_SOLVE_SOLUTIONS_H
#define GFE_F4_SOLVE_SOLUTIONS_H

#include "host/io/system/parser.h"

#define GFE_EXACT_BOX SIZE_MAX

/* A cube that is 2^-bits wide, or with GFE_EXACT_BOX a point. */
typedef struct gfe_box {
    uint64_t *centre;
    size_t bits;
    size_t number; /* before the boxes were sorted */
} gfe_box;

struct gfe_solutions {
    gfe_field field;
    char generator[GFE_NAME_ROOM];
    char *count;
    size_t listed, variables;
    uint64_t *coordinates;

    /* Over Q, where coordinates and centres are indices into the pool. */
    gfe_rationals rationals;
    size_t real_count, complex_count, degree;
    gfe_box *boxes;    /* of the real solutions; NULL if they were only counted */
    uint64_t *centres; /* of those that are not rational */
};

/* The failure of a point at which a polynomial, counted from 0, is not zero. */
gfe_status gfe_refuse_point(gfe_context *ctx, size_t polynomial);

#endif
