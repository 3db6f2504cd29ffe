/* A list of points. */
#ifndef GFE_F4_SOLVE_SOLUTIONS_H
#define GFE_F4_SOLVE_SOLUTIONS_H

#include "host/io/system/parser.h"

struct gfe_solutions {
    gfe_field field;
    char generator[GFE_NAME_ROOM];
    char *count;
    size_t listed, variables;
    uint64_t *coordinates;
};

#endif
