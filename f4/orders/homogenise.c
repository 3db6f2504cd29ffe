/* A grevlex basis, made homogeneous with a new least variable h, generates the homogenised ideal.
 * There F4 goes up degree by degree in any order, with no swell. Among monomials of one degree, lex
 * and the elimination orders with h last agree with themselves without h; so setting h = 1 gives a
 * basis again, which remains to be reduced. */
#include "f4/orders/convert.h"

#include "f4/reduced.h"
#include "host/memory.h"

static uint64_t degree_of(const gfe_ideal *ideal, uint32_t monomial) {
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(ideal, &count, monomial);
    uint64_t degree = 0;
    for (size_t i = 0; i < count; i++)
        degree += powers[i].exponent;
    return degree;
}

/* Copies the polynomials of `from` into a ring with one more variable, or one fewer. */
static gfe_status copy_polynomials(gfe_context *ctx, gfe_ideal *to, const gfe_ideal *from) {
    gfe_status status = GFE_OK;
    const uint32_t h = (uint32_t)gfe_min(to->variable_count, from->variable_count);
    gfe_power *powers = NULL;
    GFE_TRY(GFE_NEW(ctx, powers, h + 1));
    for (size_t i = 0; i < from->size; i++) {
        const size_t first = from->term_offsets[i];
        const uint64_t degree = degree_of(from, from->monomials[first]);
        size_t at = 0;
        GFE_TRY(gfe_ideal_add_polynomial(ctx, to, &at, gfe_ideal_terms(from, i)));
        for (size_t t = first; t < from->term_offsets[i + 1]; t++, at++) {
            size_t given = 0;
            size_t count = 0;
            const gfe_power *source = gfe_ideal_powers(from, &given, from->monomials[t]);
            for (; count < given && source[count].variable != h; count++)
                powers[count] = source[count];
            const uint64_t missing = degree - degree_of(from, from->monomials[t]);
            if (missing > GFE_MAX_EXPONENT)
                GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                                 "a change of order needs degrees up to the limit of 2^31"));
            if (missing)
                powers[count++] = (gfe_power){h, (uint32_t)missing};
            GFE_TRY(gfe_ideal_add_monomial(ctx, to, &to->monomials[at], powers, count));
            to->coefficients[at] = from->coefficients[t];
        }
    }
done:
    gfe_free(powers);
    return status;
}

gfe_status gfe_convert_by_homogenising(gfe_context *ctx, gfe_ideal **basis,
                                       const gfe_ideal *grevlex, gfe_f4_settings settings) {
    gfe_status status = GFE_OK;
    gfe_ideal *projective = NULL;
    gfe_ideal *converted = NULL;
    gfe_ideal *affine = NULL;
    gfe_basis loaded = {0};
    const gfe_field field = gfe_coefficient_field(grevlex);
    GFE_TRY(gfe_ideal_new_like(ctx, &projective, grevlex));
    GFE_TRY(gfe_ideal_add_variable(ctx, projective, "h", 1));
    GFE_TRY(copy_polynomials(ctx, projective, grevlex));
    GFE_TRY(gfe_f4_basis(ctx, &converted, projective, settings));
    GFE_TRY(gfe_ideal_new_like(ctx, &affine, grevlex));
    GFE_TRY(copy_polynomials(ctx, affine, converted));
    GFE_TRY(gfe_basis_from_ideal(ctx, &loaded, &field, affine, settings.order));
    GFE_TRY(gfe_reduced_basis(basis, &loaded, grevlex, settings.leading));
done:
    gfe_basis_clear(&loaded);
    gfe_ideal_free(affine);
    gfe_ideal_free(converted);
    gfe_ideal_free(projective);
    return status;
}
