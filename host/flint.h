/* The functions of FLINT that the library calls. FLINT aborts when memory runs out, so a caller
 * with large operands checks their size against the limit first. */
#ifndef GFE_HOST_FLINT_H
#define GFE_HOST_FLINT_H

#include <flint/fmpz.h>
#include <flint/fq.h>
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

#include "host/library.h"

/* clang-format off */
#define GFE_FLINT_FUNCTIONS(X)                                                                     \
    X(n_factor) X(fmpz_init_set_ui) X(fmpz_get_ui) X(fmpz_clear)                                   \
    X(_fq_ctx_init_conway) X(fq_ctx_clear)                                                         \
    X(nmod_mat_init) X(nmod_mat_det) X(nmod_mat_clear)                                             \
    X(nmod_poly_init) X(nmod_poly_set_coeff_ui) X(nmod_poly_is_irreducible) X(nmod_poly_clear)     \
    X(nmod_poly_factor_init) X(nmod_poly_roots) X(nmod_poly_factor_clear)                          \
    X(fq_nmod_ctx_init_modulus) X(fq_nmod_ctx_clear)                                               \
    X(fq_nmod_poly_init) X(fq_nmod_poly_set_coeff) X(fq_nmod_poly_clear)                           \
    X(fq_nmod_poly_factor_init) X(fq_nmod_poly_roots) X(fq_nmod_poly_factor_clear)
/* clang-format on */

typedef struct gfe_flint {
    GFE_FLINT_FUNCTIONS(GFE_POINTER)
} gfe_flint;

static inline gfe_status gfe_flint_load(gfe_context *ctx, gfe_flint *flint) {
    static const char *const names[] = {GFE_FLINT_FUNCTIONS(GFE_SYMBOL)};
    return gfe_library_load(ctx, flint, GFE_FLINT_SONAME, names, GFE_COUNT(names));
}

#endif
