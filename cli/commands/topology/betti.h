/* Between computing homology and writing it. */
#ifndef GFE_CLI_COMMANDS_BETTI_H
#define GFE_CLI_COMMANDS_BETTI_H

#include "complexes.h"

typedef struct betti_job {
    job *run;
    gfe_complex *complex; /* NULL for boundary matrices */
    gfe_complex *subcomplex;
    size_t count; /* of fields */
    gfe_field **fields;
    gfe_homology **homologies;
} betti_job;

gfe_status write_homology(const betti_job *b);

#endif
