/* What the commands on simplicial complexes share. */
#ifndef GFE_CLI_COMPLEXES_H
#define GFE_CLI_COMPLEXES_H

#include "cli.h"

/* Leaves `*number` alone if the option was not given. */
gfe_status parse_size(job *run, size_t *number, option_id id);

/* The first operand, or its --nerve or its --flag complex, of which the faces up to `dimension`
 * are needed. */
gfe_status read_complex(job *run, gfe_complex **complex, size_t dimension);

/* As a JSON string, or as text that is quoted where it must be. */
void print_label(job *run, const gfe_complex *complex, size_t vertex);
/* Each set as the product of its labels: a JSON array, or one a line. */
gfe_status print_monomials(job *run, const gfe_complex *complex, const gfe_sets *sets);
/* Its labels, as a JSON array or as text in brackets. */
void print_simplex(job *run, const gfe_complex *complex, const uint32_t *vertices, size_t count);

#endif
