/* The Hilbert series of R/I for an ideal I of monomials, as its numerator over (1 - t)^n. */
#ifndef GFE_F4_IDEALS_NUMERATOR_H
#define GFE_F4_IDEALS_NUMERATOR_H

#include <gmp.h>

#include "f4/ideals/generators.h"

GFE_BEGIN

/* Series and Betti tables have a place for each degree. */
#define GFE_MAX_GRADED_DEGREE (UINT32_C(1) << 20)

/* A polynomial in t. Its last coefficient is not 0, so the unit ideal's has none. */
typedef struct gfe_numerator {
    size_t size, room;
    mpz_t *coefficients; /* from t^0 */
} gfe_numerator;

/* From minimal generators in that many variables, which it reorders. It refuses them if their
 * least common multiple has a degree past GFE_MAX_GRADED_DEGREE. Clear it after a failure too. */
gfe_status gfe_numerator_of_list(gfe_context *ctx, gfe_numerator *numerator, gfe_generator *list,
                                 size_t count, size_t variables);
/* The same from the leading monomials of a minimal basis. */
gfe_status gfe_numerator_of_basis(gfe_context *ctx, gfe_numerator *numerator,
                                  const gfe_ideal *basis);
/* Makes room for so many coefficients, all 0. */
gfe_status gfe_numerator_init(gfe_context *ctx, gfe_numerator *n, size_t room);
void gfe_numerator_clear(gfe_numerator *numerator);

/* Divides by 1 - t as often as it can, up to `most` times. In all, that is the codimension. */
gfe_status gfe_numerator_divide(gfe_context *ctx, size_t *times, gfe_numerator *numerator,
                                size_t most);
bool gfe_numerators_equal(const gfe_numerator *a, const gfe_numerator *b);

GFE_END

#endif
