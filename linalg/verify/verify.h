/* Checks of results, each by a few products with random vectors. A wrong result passes with
 * probability at most 2^-64, if the seeded stream is treated as random. */
#ifndef GFE_LINALG_VERIFY_VERIFY_H
#define GFE_LINALG_VERIFY_VERIFY_H

#include "device/sparse/reduce.h"
#include "linalg/verify/probe.h"

GFE_BEGIN

gfe_status gfe_check_failed(gfe_context *ctx, const char *cause);

/* Draws secret vectors X, and gives the columns A X, which are eliminated along with A. */
gfe_status gfe_pose_challenge(gfe_context *ctx, gfe_matrix **images, gfe_probes *secret,
                              const gfe_matrix *matrix);

/* That the rows [U V] found for [A, A X] are a basis of the rows of A, and if `echelon`, that each
 * starts at its pivot. They are independent, being triangular.
 *
 * Upper bound: A vanishes on random vectors of U's kernel, so its rows lie in the span of U.
 * Lower bound: V = U X. Given A X, which is all that the elimination saw, X is still uniform along
 * the kernel of A, so a row of U outside the span of A could only guess its part of V. */
gfe_status gfe_verify_basis(gfe_context *ctx, const gfe_matrix *matrix,
                            const gfe_reduction *reduction, gfe_probes *secret, bool echelon);

/* That `schur` is the Schur complement of the reduction's pivots, if it has no zero row. */
gfe_status gfe_verify_schur(gfe_context *ctx, const gfe_matrix *matrix,
                            const gfe_reduction *reduction);

/* That the factors of a non-singular matrix multiply to it, and give its determinant. The echelon
 * form's row order is lost. */
gfe_status gfe_verify_factors(gfe_context *ctx, const gfe_field *field, gfe_view matrix,
                              gfe_view factors, gfe_echelon *echelon);

/* That c = a b (Freivalds). */
gfe_status gfe_verify_product(gfe_context *ctx, const gfe_matrix *c, const gfe_matrix *a,
                              const gfe_matrix *b);

GFE_END

#endif
