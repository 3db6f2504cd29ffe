/* The homology over one field. */
#ifndef GFE_HOMOLOGY_RESULT_H
#define GFE_HOMOLOGY_RESULT_H

#include "host/matrix/matrix.h"

GFE_BEGIN

typedef struct gfe_homology_group {
    uint64_t faces;
    uint64_t boundaries; /* the rank of the map from the dimension above */
    uint64_t betti;
    gfe_matrix *bases[2]; /* of cycles and of cocycles */
    uint32_t *vertices;   /* of every face, where there are representatives */
    size_t listed;        /* how many faces that is */
} gfe_homology_group;

struct gfe_homology {
    gfe_field field;
    size_t size;
    bool is_cut;
    gfe_homology_group *groups; /* at least `size` */
};

GFE_END

#endif
