#include "host/field/roots.h"

#include "host/flint.h"
#include "host/memory.h"

enum {
    SMALL_FIELD = 128, /* up to which evaluation beats factoring */
    /* A generous bound on what FLINT holds for each coefficient and degree of the field. */
    FLINT_BYTES = 1024
};

static size_t evaluate_everywhere(const gfe_field *field, uint64_t *roots,
                                  const uint64_t *coefficients, size_t degree) {
    size_t count = 0;
    for (uint64_t x = 0; x < field->q; x++) {
        uint64_t value = 0;
        for (size_t i = degree + 1; i-- > 0;)
            value = gfe_add(field, gfe_mul(field, value, x), coefficients[i]);
        if (!value)
            roots[count++] = x;
    }
    return count;
}

static size_t prime_roots(const gfe_flint *flint, const gfe_field *field, uint64_t *roots,
                          const uint64_t *coefficients, size_t degree) {
    nmod_poly_t f;
    nmod_poly_factor_t factors;
    flint->nmod_poly_init(f, field->p);
    flint->nmod_poly_factor_init(factors);
    for (size_t i = degree + 1; i-- > 0;)
        flint->nmod_poly_set_coeff_ui(f, (slong)i, coefficients[i]);
    flint->nmod_poly_roots(factors, f, 0);
    const size_t count = (size_t)factors->num;
    for (size_t i = 0; i < count; i++)
        roots[i] = gfe_neg(field, factors->p[i].coeffs[0]);
    flint->nmod_poly_factor_clear(factors);
    flint->nmod_poly_clear(f);
    return count;
}

static void set_digits(const gfe_flint *flint, const gfe_field *field, nmod_poly_t digits,
                       uint64_t element) {
    digits->length = 0;
    for (slong i = 0; element; i++, element /= field->p)
        flint->nmod_poly_set_coeff_ui(digits, i, element % field->p);
}

static size_t extension_roots(const gfe_flint *flint, const gfe_field *field, uint64_t *roots,
                              const uint64_t *coefficients, size_t degree) {
    nmod_poly_t digits; /* which is also FLINT's type of an element */
    fq_nmod_ctx_t theirs;
    fq_nmod_poly_t f;
    fq_nmod_poly_factor_t factors;
    flint->nmod_poly_init(digits, field->p);
    set_digits(flint, field, digits, field->q + gfe_neg(field, field->modulus));
    flint->fq_nmod_ctx_init_modulus(theirs, digits, "a");
    flint->fq_nmod_poly_init(f, theirs);
    flint->fq_nmod_poly_factor_init(factors, theirs);
    for (size_t i = degree + 1; i-- > 0;) {
        set_digits(flint, field, digits, coefficients[i]);
        flint->fq_nmod_poly_set_coeff(f, (slong)i, digits, theirs);
    }
    flint->fq_nmod_poly_roots(factors, f, 0, theirs);
    const size_t count = (size_t)factors->num;
    for (size_t i = 0; i < count; i++) {
        const nmod_poly_struct *constant = factors->poly[i].coeffs;
        uint64_t element = 0;
        for (slong j = constant->length; j-- > 0;)
            element = element * field->p + constant->coeffs[j];
        roots[i] = gfe_neg(field, element);
    }
    flint->fq_nmod_poly_factor_clear(factors, theirs);
    flint->fq_nmod_poly_clear(f, theirs);
    flint->fq_nmod_ctx_clear(theirs);
    flint->nmod_poly_clear(digits);
    return count;
}

gfe_status gfe_find_roots(gfe_root_finder *finder, uint64_t *roots, size_t *count,
                          const uint64_t *coefficients, size_t degree) {
    const gfe_field *field = finder->field;
    *count = degree;
    if (degree == 1)
        roots[0] = gfe_mul(field, gfe_neg(field, coefficients[0]), gfe_inv(field, coefficients[1]));
    if (degree <= 1)
        return GFE_OK;
    if (field->q <= SMALL_FIELD) {
        *count = evaluate_everywhere(field, roots, coefficients, degree);
        return GFE_OK;
    }
    if (degree > gfe_memory_left(finder->ctx) / FLINT_BYTES / field->degree)
        return GFE_FAIL(finder->ctx, GFE_ERROR_LIMIT,
                        "out of memory: the roots of a polynomial of degree %zu are needed",
                        degree);
    if (!finder->flint) {
        gfe_flint loaded;
        GFE_CHECK(gfe_flint_load(finder->ctx, &loaded));
        GFE_CHECK(GFE_NEW(finder->ctx, finder->flint, 1));
        *finder->flint = loaded;
    }
    *count = (field->degree == 1 ? prime_roots : extension_roots)(finder->flint, field, roots,
                                                                  coefficients, degree);
    return GFE_OK;
}

void gfe_root_finder_clear(gfe_root_finder *finder) {
    gfe_free(finder->flint);
    finder->flint = NULL;
}
