/* The representation modulo a prime.
 *
 * The form becomes the last variable t. If its minimal polynomial has the ideal's degree, the
 * quotient is F[t], and each coordinate is a ratio of numerators of series (Bostan, Salvy and
 * Schost, 2003). Multiple zeros can prevent that for every form; then the radical takes the ideal's
 * place. A generic form has a repeated factor unless the ideal is radical, so it is only then that
 * the radical is worth finding. */
#include <stdlib.h>

#include "f4/orders/rewrite.h"
#include "f4/reduced.h"
#include "f4/solve/rational/representation.h"
#include "f4/solve/rational/sequence.h"
#include "host/memory.h"

enum {
    MAX_DEGREE = 1 << 20
};

typedef struct job {
    gfe_context *ctx;
    gfe_uring ring;
    size_t variables; /* of the given ideal */
    gfe_ideal *basis;
    gfe_quotient quotient;
    size_t degree; /* of the basis */
    gfe_upoly minimal, square_free;
    gfe_upoly *numerators; /* of 1, and of each variable */
} job;

static gfe_status derive(gfe_uring *ring, gfe_upoly *derivative, gfe_upoly f) {
    GFE_CHECK(gfe_upoly_copy(ring, derivative, gfe_upoly_part(f, 1, SIZE_MAX)));
    for (size_t i = 0; i < derivative->length; i++)
        derivative->c[i] = gfe_mul(&ring->field, derivative->c[i], (i + 1) % ring->field.p);
    gfe_upoly_trim(derivative);
    return GFE_OK;
}

static gfe_status find_square_free(job *j) {
    gfe_status status = GFE_OK;
    gfe_upoly common = {0};
    gfe_upoly rest = {0};
    GFE_TRY(derive(&j->ring, &rest, j->minimal));
    GFE_TRY(gfe_upoly_gcd(&j->ring, &common, NULL, j->minimal, rest));
    GFE_TRY(gfe_upoly_copy(&j->ring, &rest, j->minimal));
    GFE_TRY(gfe_upoly_divide(&j->ring, &j->square_free, &rest, common));
done:
    gfe_upoly_clear(&rest);
    gfe_upoly_clear(&common);
    return status;
}

/* The given ideal, and a new last variable that equals the form. */
static gfe_status add_form(gfe_context *ctx, gfe_ideal **extended, const gfe_ideal *ideal,
                           const int64_t *form) {
    const int64_t p = (int64_t)ideal->field.p;
    const size_t variables = ideal->variable_count;
    size_t at = 0;
    GFE_CHECK(gfe_rewrite(ctx, extended, variables + 1, ideal, (gfe_rewriting){0}));
    gfe_ideal *made = *extended;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, made, &at, variables + 1));
    for (uint32_t v = 0; v <= variables; v++) {
        const int64_t coefficient = v < variables ? form[v] % p : -1;
        GFE_CHECK(gfe_ideal_add_monomial(ctx, made, &made->monomials[at], &(gfe_power){v, 1}, 1));
        made->coefficients[at] = (uint64_t)(coefficient < 0 ? coefficient + p : coefficient);
        at += coefficient != 0;
    }
    made->term_offsets[made->size] = at;
    return GFE_OK;
}

static gfe_status find_basis(job *j, const gfe_ideal *ideal) {
    int64_t dimension = 0;
    const char *degree = NULL;
    gfe_ideal_free(j->basis);
    GFE_CHECK(gfe_gb(j->ctx, &j->basis, ideal, NULL));
    GFE_CHECK(gfe_basis_dimension(j->ctx, &dimension, &degree, j->basis));
    if (dimension > 0)
        return GFE_FAIL(j->ctx, GFE_ERROR_INPUT,
                        "the system has infinitely many complex solutions (dimension %lld): over "
                        "the rationals, solving needs finitely many",
                        (long long)dimension);
    if (strtod(degree, NULL) > MAX_DEGREE)
        return GFE_FAIL(j->ctx, GFE_ERROR_LIMIT,
                        "the system has %.40s complex solutions with multiplicity, and the limit "
                        "over the rationals is %d",
                        degree, MAX_DEGREE);
    j->degree = strtoul(degree, NULL, 10);
    return GFE_OK;
}

/* In one variable the basis is the minimal polynomial, and x is T / 1. */
static gfe_status read_univariate(job *j) {
    j->minimal.length = 0;
    for (size_t t = 0; t < gfe_ideal_terms(j->basis, 0); t++) {
        uint32_t exponent = 0;
        const uint64_t coefficient = gfe_ideal_term(j->basis, &exponent, 0, t);
        GFE_CHECK(gfe_upoly_add_term(&j->ring, &j->minimal, coefficient, exponent));
    }
    GFE_CHECK(gfe_upoly_add_term(&j->ring, &j->numerators[0], 1, 0));
    return gfe_upoly_add_term(&j->ring, &j->numerators[1], 1, 1);
}

static gfe_status study_form(job *j, const gfe_ideal *ideal) {
    GFE_CHECK(find_basis(j, ideal));
    if (!j->degree) {
        j->minimal.length = 0;
        GFE_CHECK(gfe_upoly_add_term(&j->ring, &j->minimal, 1, 0));
    } else if (ideal->variable_count == 1) {
        GFE_CHECK(read_univariate(j));
    } else {
        gfe_quotient_clear(&j->quotient);
        GFE_CHECK(gfe_quotient_init(j->ctx, &j->quotient, j->basis));
        GFE_CHECK(gfe_sum_series(&j->ring, &j->minimal, j->numerators, j->variables, &j->quotient,
                                 (uint32_t)ideal->variable_count - 1));
    }
    return find_square_free(j);
}

/* Seidenberg's lemma: an ideal is radical once it has a square-free polynomial in each variable.
 * These are added as normal forms, so that F4 meets no high degree. */
static gfe_status make_radical(job *j, gfe_ideal **radical) {
    gfe_status status = GFE_OK;
    gfe_view row = {0};
    uint32_t *monomials = NULL;
    GFE_TRY(gfe_ideal_new_like(j->ctx, radical, j->basis));
    GFE_TRY(gfe_view_new(j->ctx, &row, &j->ring.field, 1, j->degree));
    GFE_TRY(GFE_NEW(j->ctx, monomials, j->degree));
    for (size_t i = 0; i < j->degree; i++)
        monomials[i] = (uint32_t)*gfe_table_key(&j->quotient.standard, i);
    for (uint32_t v = 0; v < j->variables; v++) {
        GFE_TRY(gfe_sum_series(&j->ring, &j->minimal, j->numerators, 0, &j->quotient, v));
        GFE_TRY(find_square_free(j));
        if (j->square_free.length == j->minimal.length)
            continue;
        GFE_TRY(gfe_quotient_evaluate(&j->quotient, row, j->square_free, v));
        GFE_TRY(gfe_append_row(j->ctx, *radical, &j->ring.field, GFE_NONE, row, monomials));
    }
    GFE_TRY(gfe_ring_export(&j->quotient.basis.ring, *radical));
    (*radical)->order.kind = GFE_ORDER_NONE;
    GFE_TRY(gfe_rewrite_some(j->ctx, *radical, j->basis, 0, j->basis->size, (gfe_rewriting){0}));
done:
    gfe_free(monomials);
    gfe_free(row.data);
    return status;
}

/* Monomial i of the ideal is T^i. */
static gfe_status append(gfe_context *ctx, gfe_ideal *ideal, gfe_upoly f) {
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, ideal, &at, f.length));
    for (size_t i = f.length; i-- > 0;) {
        ideal->monomials[at] = (uint32_t)i;
        ideal->coefficients[at] = f.c[i];
        at += f.c[i] != 0;
    }
    ideal->term_offsets[ideal->size] = at;
    return GFE_OK;
}

/* g_i is f' times the numerator of x_i over that of 1, modulo f. */
static gfe_status write_result(job *j, gfe_ideal *result, size_t degree) {
    gfe_status status = GFE_OK;
    gfe_uring *ring = &j->ring;
    const gfe_upoly f = j->square_free;
    gfe_upoly factor = {0};
    gfe_upoly cofactors[4] = {{0}};
    for (uint32_t i = 0, monomial = 0; i <= degree; i++)
        GFE_TRY(gfe_ideal_add_monomial(j->ctx, result, &monomial, &(gfe_power){0, i}, i != 0));
    GFE_TRY(gfe_upoly_add_term(ring, &factor, 1, degree));
    GFE_TRY(append(j->ctx, result, factor));
    GFE_TRY(append(j->ctx, result, f));
    GFE_TRY(gfe_upoly_gcd(ring, &factor, cofactors, f, j->numerators[0]));
    GFE_TRY(derive(ring, &factor, f));
    GFE_TRY(gfe_upoly_mul(ring, &factor, factor, cofactors[1]));
    GFE_TRY(gfe_upoly_divide(ring, NULL, &factor, f));
    for (size_t v = 1; v <= j->variables; v++) {
        GFE_TRY(gfe_upoly_mul(ring, &j->numerators[v], j->numerators[v], factor));
        GFE_TRY(gfe_upoly_divide(ring, NULL, &j->numerators[v], f));
        GFE_TRY(append(j->ctx, result, j->numerators[v]));
    }
done:
    gfe_upolys_clear(cofactors, GFE_COUNT(cofactors));
    gfe_upoly_clear(&factor);
    return status;
}

gfe_status gfe_represent_modulo(gfe_context *ctx, gfe_ideal **result,
                                const gfe_ideal *const *images, void *user) {
    gfe_status status = GFE_OK;
    const gfe_representation *wanted = user;
    job j = {.ctx = ctx, .variables = wanted->variables};
    gfe_ideal *extended = NULL;
    gfe_ideal *radical = NULL;
    gfe_uring_init(ctx, &j.ring, &images[0]->field);
    GFE_TRY(gfe_ideal_new_like(ctx, result, images[0]));
    GFE_TRY(GFE_NEW_ZEROED(ctx, j.numerators, j.variables + 1));
    if (!wanted->is_variable)
        GFE_TRY(add_form(ctx, &extended, images[0], wanted->form));
    GFE_TRY(study_form(&j, extended ? extended : images[0]));
    const size_t degree = j.degree;
    if (j.minimal.length <= j.degree && j.square_free.length < j.minimal.length) {
        GFE_TRY(make_radical(&j, &radical));
        GFE_TRY(study_form(&j, radical));
    }
    if (j.minimal.length > j.degree)
        GFE_TRY(write_result(&j, *result, degree));
done:
    gfe_upolys_clear(j.numerators, j.numerators ? j.variables + 1 : 0);
    gfe_free(j.numerators);
    gfe_upoly_clear(&j.minimal);
    gfe_upoly_clear(&j.square_free);
    gfe_quotient_clear(&j.quotient);
    gfe_uring_clear(&j.ring);
    gfe_ideal_free(j.basis);
    gfe_ideal_free(radical);
    gfe_ideal_free(extended);
    return gfe_ideal_deliver(result, status);
}
