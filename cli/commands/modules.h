/* What gb and reduce do for vectors and for --cofactors. */
#ifndef GFE_CLI_COMMANDS_MODULES_H
#define GFE_CLI_COMMANDS_MODULES_H

#include "cli.h"

/* From the first operand. Refuses the options that do not go with them. */
gfe_status read_generators(job *run, gfe_module **generators, gfe_format format);

/* Each writes a whole result, but for end_result. */
gfe_status write_module_basis(job *run, const gfe_module *generators, gfe_format format);
gfe_status reduce_vectors(job *run, const gfe_module *generators);

/* With --cofactors, adds to a result that ends with the basis of an ideal. */
gfe_status write_basis_cofactors(job *run, const gfe_module *generators, const gfe_ideal *basis);

/* Every --poly, and every operand after the first; none with --polys. Free the array. */
gfe_status list_polynomials(job *run, const char ***strings, size_t *count);

#endif
