/* Let G be a Groebner basis over Q by which the generators of I reduce to zero. If those are
 * homogeneous, and G has the leading monomials of elements of their ideal I_p modulo a prime, then
 * in each degree dim I_p <= dim I <= dim <G> <= dim I_p, and so I = <G>: Arnold, "Modular
 * algorithms for computing Groebner bases" (2003). For other generators <G> may be larger. So they
 * are homogenised, and that ideal's proved basis, with the new variable set to 1, is one of I. */
#include "f4/rational/check/proof.h"

#include <string.h>

#include "f4/orders/rewrite.h"
#include "f4/rational/check/forms.h"
#include "f4/rational/lift.h"

static gfe_status modular_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *const *images,
                                void *options) {
    return gfe_gb(ctx, basis, images[0], options);
}

gfe_status gfe_lift_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                          const gfe_gb_options *options, bool proved) {
    const gfe_lifting lifting = {.inputs = &ideal,
                                 .input_count = 1,
                                 .job = modular_basis,
                                 .user = (void *)options,
                                 .reentrant = true,
                                 .proved = proved};
    return gfe_lift(ctx, basis, &lifting);
}

static gfe_status reject(gfe_context *ctx, const char *failure) {
    return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "the result failed its check over Q: %s", failure);
}

static gfe_status require_zero(gfe_context *ctx, const gfe_ideal *divisors,
                               const gfe_ideal *polynomials, bool pairs, const char *failure) {
    bool all = false;
    GFE_CHECK(gfe_reduce_to_zero(ctx, &all, divisors, polynomials, pairs));
    return all ? GFE_OK : reject(ctx, failure);
}

gfe_status gfe_prove_groebner(gfe_context *ctx, const gfe_ideal *basis, const gfe_ideal *ideal) {
    return require_zero(ctx, basis, ideal, true,
                        "a generator or an S-polynomial does not reduce to zero");
}

/* A grevlex basis, not a minimal one. */
static gfe_status find_proved_basis(gfe_context *ctx, gfe_ideal **proved, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_ideal *generators = NULL;
    gfe_ideal *basis = NULL;
    GFE_TRY(gfe_rewrite(ctx, &generators, ideal->variable_count + 1, ideal,
                        (gfe_rewriting){.homogenise = true}));
    GFE_TRY(gfe_lift_basis(ctx, &basis, generators, NULL, true));
    GFE_TRY(gfe_prove_groebner(ctx, basis, generators));
    GFE_TRY(gfe_rewrite(ctx, proved, ideal->variable_count, basis, (gfe_rewriting){0}));
    (*proved)->order.kind = GFE_ORDER_GREVLEX;
done:
    gfe_ideal_free(basis);
    gfe_ideal_free(generators);
    return status;
}

static gfe_status minimal_leads(gfe_context *ctx, gfe_ideal **minimal, const gfe_ideal *basis) {
    gfe_ideal *leads = NULL;
    GFE_CHECK(gfe_first_monomials(ctx, &leads, basis));
    const gfe_status status = gfe_gb(ctx, minimal, leads, NULL);
    gfe_ideal_free(leads);
    return status;
}

static bool have_same_leads(const gfe_ideal *a, const gfe_ideal *b) {
    bool same = a->size == b->size;
    for (size_t i = 0; same && i < a->size; i++) {
        size_t counts[2];
        const gfe_power *first = gfe_ideal_leading(a, counts, i);
        const gfe_power *second = gfe_ideal_leading(b, counts + 1, i);
        same = counts[0] == counts[1] &&
               (!counts[0] || memcmp(first, second, counts[0] * sizeof *first) == 0);
    }
    return same;
}

/* Members of I are a basis if they leave the same standard monomials as a proved basis in their
 * order does, or finitely many and as many as one in any order. */
static gfe_status leads_suffice(gfe_context *ctx, bool *suffice, const gfe_ideal *basis,
                                const gfe_ideal *proved) {
    gfe_status status = GFE_OK;
    gfe_ideal *leads[2] = {NULL, NULL};
    int64_t dimensions[2];
    const char *degrees[2];
    GFE_TRY(minimal_leads(ctx, leads, proved));
    *suffice = basis->order.kind == GFE_ORDER_GREVLEX && have_same_leads(basis, leads[0]);
    if (*suffice)
        goto done;
    GFE_TRY(minimal_leads(ctx, leads + 1, basis));
    for (size_t i = 0; i < 2; i++)
        GFE_TRY(gfe_basis_dimension(ctx, dimensions + i, degrees + i, leads[i]));
    *suffice = dimensions[0] <= 0 && dimensions[1] <= 0 && strcmp(degrees[0], degrees[1]) == 0;
done:
    gfe_ideal_free(leads[0]);
    gfe_ideal_free(leads[1]);
    return status;
}

gfe_status gfe_prove_basis(gfe_context *ctx, const gfe_ideal *basis, const gfe_ideal *ideal) {
    if (gfe_ideal_is_homogeneous(ideal) && gfe_ideal_is_homogeneous(basis))
        return gfe_prove_groebner(ctx, basis, ideal);
    gfe_status status = GFE_OK;
    gfe_ideal *proved = NULL;
    bool suffice = false;
    GFE_TRY(find_proved_basis(ctx, &proved, ideal));
    GFE_TRY(require_zero(ctx, proved, basis, false, "an element is not in the ideal"));
    GFE_TRY(leads_suffice(ctx, &suffice, basis, proved));
    if (!suffice)
        GFE_TRY(gfe_prove_groebner(ctx, basis, ideal));
done:
    gfe_ideal_free(proved);
    return status;
}

/* Stores a polynomial's terms from `*at` on. */
static gfe_status copy_terms(gfe_context *ctx, gfe_ideal *to, size_t *at, const gfe_ideal *from,
                             size_t polynomial, int sign) {
    for (size_t t = from->term_offsets[polynomial]; t < from->term_offsets[polynomial + 1]; t++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(from, &count, from->monomials[t]);
        GFE_CHECK(gfe_ideal_add_monomial(ctx, to, &to->monomials[*at], powers, count));
        GFE_CHECK(gfe_rationals_copy_signed(ctx, &to->rationals, &to->coefficients[(*at)++], sign,
                                            &from->rationals, from->coefficients[t]));
    }
    return GFE_OK;
}

gfe_status gfe_prove_forms(gfe_context *ctx, const gfe_ideal *forms, const gfe_ideal *basis,
                           const gfe_ideal *polynomials) {
    gfe_status status = GFE_OK;
    gfe_ideal *differences = NULL;
    bool reduced = false;
    GFE_CHECK(gfe_are_reduced(ctx, &reduced, basis, forms));
    if (!reduced)
        return reject(ctx, "a normal form is not reduced");
    GFE_TRY(gfe_ideal_new_like(ctx, &differences, basis));
    for (size_t i = 0; i < forms->size; i++) {
        size_t at = 0;
        GFE_TRY(gfe_ideal_add_polynomial(
            ctx, differences, &at, gfe_ideal_terms(polynomials, i) + gfe_ideal_terms(forms, i)));
        GFE_TRY(copy_terms(ctx, differences, &at, polynomials, i, 1));
        GFE_TRY(copy_terms(ctx, differences, &at, forms, i, -1));
    }
    GFE_TRY(require_zero(ctx, basis, differences, false,
                         "a normal form differs from its polynomial modulo the ideal"));
done:
    gfe_ideal_free(differences);
    return status;
}
