/* Bases for orders that are not graded. */
#ifndef GFE_F4_ORDERS_CONVERT_H
#define GFE_F4_ORDERS_CONVERT_H

#include "f4/f4.h"

typedef enum gfe_method {
    GFE_METHOD_AUTO,
    GFE_METHOD_F4,
    GFE_METHOD_FGLM
} gfe_method;

/* The result may have tails even where the settings do not ask for them. */
gfe_status gfe_basis_by_way_of_grevlex(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                       gfe_f4_settings settings, gfe_method method);

/* Its two halves: F4 in the order itself, which gives NULL unless it ends soon; and the conversion
 * of a reduced grevlex basis by the best of the ways below. */
gfe_status gfe_try_briefly(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                           gfe_f4_settings settings);
gfe_status gfe_convert_basis(gfe_context *ctx, gfe_ideal **basis, gfe_ideal *grevlex,
                             gfe_f4_settings settings, gfe_method method);

/* The reduced basis, in the ring of `model`, from any Groebner basis for the settings' order. */
gfe_status gfe_interreduce(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *given,
                           const gfe_ideal *model, gfe_f4_settings settings);

/* Whether the memory allows FGLM, and `more` square matrices of the ideal's degree beside. */
bool gfe_fglm_fits(const gfe_context *ctx, const gfe_ideal *grevlex, double degree, size_t more);
/* The reduced grevlex basis of the part of an ideal of dimension 0 that is free of the first
 * variables, in the same ring. */
gfe_status gfe_project_by_fglm(gfe_context *ctx, gfe_ideal **part, const gfe_ideal *grevlex,
                               size_t degree, uint32_t removed);

/* Both convert a reduced grevlex basis. The first needs dimension 0, and the degree. */
gfe_status gfe_convert_by_fglm(gfe_context *ctx, gfe_ideal **lex, const gfe_ideal *grevlex,
                               size_t degree);
gfe_status gfe_convert_by_homogenising(gfe_context *ctx, gfe_ideal **basis,
                                       const gfe_ideal *grevlex, gfe_f4_settings settings);

#endif
