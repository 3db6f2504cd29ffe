/* A list of vectors of polynomials: the generators of a submodule, or the rows of a matrix. */
#ifndef GFE_HOST_IDEAL_MODULE_H
#define GFE_HOST_IDEAL_MODULE_H

#include "host/ideal/ideal.h"

GFE_BEGIN

#define GFE_MAX_LENGTH (UINT32_C(1) << 28)

struct gfe_module {
    gfe_ideal *entries; /* entry j of vector i is polynomial i * length + j */
    size_t size, length;
    /* For a Groebner basis, "c" goes before or after the entries' order in Singular's terms. */
    bool is_ordered, position_first;
};

/* Makes a module of `*entries`, which must be size * length polynomials. It takes them, after a
 * failure too, and leaves NULL in their place. */
gfe_status gfe_module_adopt(gfe_context *ctx, gfe_module **module, gfe_ideal **entries, size_t size,
                            size_t length);
/* Passes a new module on to the caller, or after a failure frees it. Returns the status. */
gfe_status gfe_module_deliver(gfe_module **module, gfe_status status);

/* Gives an ideal that has no monomials yet those of another, under the same numbers. */
gfe_status gfe_ideal_add_monomials(gfe_context *ctx, gfe_ideal *ideal, const gfe_ideal *from);

GFE_END

#endif
