/* The operations on submodules over finite fields. modules.c lifts them to Q, so each result is the
 * same for every seed and for almost every prime. docs/modules.md has the methods. */
#ifndef GFE_F4_MODULES_MODULES_H
#define GFE_F4_MODULES_MODULES_H

#include "f4/modules/encoding.h"

GFE_BEGIN

typedef struct gfe_module_settings {
    const char *order_name;
    gfe_order order; /* the same */
    bool position_first;
    bool leading;
} gfe_module_settings;

gfe_status gfe_module_basis(gfe_context *ctx, gfe_module **basis, const gfe_module *generators,
                            const gfe_module_settings *settings);
gfe_status gfe_module_forms(gfe_context *ctx, gfe_module **forms, const gfe_module *generators,
                            const gfe_module *vectors, const gfe_module_settings *settings);

/* In any field, GFE_ERROR_DEVICE unless it is a Groebner basis of a module with the generators. */
gfe_status gfe_module_verify_groebner(gfe_context *ctx, const gfe_module *basis,
                                      const gfe_module *generators,
                                      const gfe_module_settings *settings);
/* Over Q, the same unless those are the normal forms of the vectors. */
gfe_status gfe_module_prove_forms(gfe_context *ctx, const gfe_module *forms,
                                  const gfe_module *basis, const gfe_module *vectors,
                                  const gfe_module_settings *settings);
/* The leading terms of a basis over Q. */
gfe_status gfe_module_leads(gfe_context *ctx, gfe_module **leads, const gfe_module *basis,
                            const gfe_module_settings *settings);

/* The rows whose products with the generators are the vectors less their normal forms. */
gfe_status gfe_find_cofactors(gfe_context *ctx, gfe_module **cofactors,
                              const gfe_module *generators, const gfe_module *vectors,
                              const gfe_module *forms, const gfe_module_settings *settings);
/* A context that verifies checks that none is missing, but does not multiply them out. */
gfe_status gfe_find_syzygies(gfe_context *ctx, gfe_module **syzygies, const gfe_module *generators,
                             const gfe_module_settings *settings);
/* The syzygies of polynomials that have only the trivial ones; otherwise NULL, with GFE_OK. */
gfe_status gfe_koszul_syzygies(gfe_context *ctx, gfe_module **syzygies, const gfe_ideal *ideal,
                               bool is_homogeneous, const gfe_module_settings *settings);
/* The same for polynomials that are all single terms. */
gfe_status gfe_monomial_syzygies(gfe_context *ctx, gfe_module **syzygies, const gfe_ideal *ideal);

/* Combinations of generators are in grevlex, unless the order gives the variables degrees. */
static inline gfe_order gfe_tracking_order(const gfe_module_settings *settings) {
    return settings->order.weights ? settings->order : (gfe_order){.kind = GFE_ORDER_GREVLEX};
}

GFE_END

#endif
