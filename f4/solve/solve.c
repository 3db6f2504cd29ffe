/* The points of a lex basis are found by substitution. Where that basis is dear, because the
 * dimension is positive or the degree is large beside the field, the variety is cut into slices
 * along one variable, and each is solved on its own. */
#include "f4/solve/solve.h"

#include <math.h>
#include <stdlib.h>

#include "f4/orders/convert.h"
#include "host/memory.h"

enum {
    TINY_FIELD = 4,       /* up to which the field equations x^q - x are added at once */
    SMALL_FIELD = 16,     /* up to which they are a way to count, and slices are few */
    LARGEST_CHANGE = 2000 /* the degree past which such slices beat a change of order */
};

/* A substitution finds roots, and a slice a whole basis; at the limits either takes an hour. */
#define FEW_TRIALS 1e3
#define MOST_TRIALS 0x1p28
#define MOST_SLICES 0x1p22

static gfe_status add_binomial(gfe_context *ctx, gfe_ideal *ideal, gfe_power lead,
                               uint32_t lower_exponent, uint64_t lower_coefficient) {
    const gfe_power lower = {lead.variable, lower_exponent};
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, ideal, &at, lower_coefficient ? 2 : 1));
    GFE_CHECK(gfe_ideal_add_monomial(ctx, ideal, &ideal->monomials[at], &lead, 1));
    ideal->coefficients[at++] = 1;
    if (!lower_coefficient)
        return GFE_OK;
    ideal->coefficients[at] = lower_coefficient;
    return gfe_ideal_add_monomial(ctx, ideal, &ideal->monomials[at], &lower, lower_exponent != 0);
}

/* Free the copy after a failure too. */
static gfe_status copy_ideal(gfe_context *ctx, gfe_ideal **copy, const gfe_ideal *ideal) {
    GFE_CHECK(gfe_ideal_new_like(ctx, copy, ideal));
    for (uint32_t m = 0; m < ideal->monomial_count; m++) {
        size_t count = 0;
        uint32_t same = 0;
        const gfe_power *powers = gfe_ideal_powers(ideal, &count, m);
        GFE_CHECK(gfe_ideal_add_monomial(ctx, *copy, &same, powers, count));
    }
    for (size_t i = 0; i < ideal->size; i++) {
        size_t at = 0;
        GFE_CHECK(gfe_ideal_add_polynomial(ctx, *copy, &at, gfe_ideal_terms(ideal, i)));
        for (size_t t = ideal->term_offsets[i]; t < ideal->term_offsets[i + 1]; t++, at++) {
            (*copy)->monomials[at] = ideal->monomials[t];
            (*copy)->coefficients[at] = ideal->coefficients[t];
        }
    }
    return GFE_OK;
}

static gfe_status add_field_equations(gfe_context *ctx, gfe_ideal *ideal) {
    for (uint32_t v = 0; v < ideal->variable_count; v++)
        GFE_CHECK(add_binomial(ctx, ideal, (gfe_power){v, (uint32_t)ideal->field.q}, 1,
                               gfe_neg(&ideal->field, 1)));
    return GFE_OK;
}

/* With its field equations an ideal is radical and has no other points, so its degree counts them.
 */
static gfe_status count_by_degree(gfe_harvest *harvest, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = harvest->roots.ctx;
    const gfe_gb_options options = {.size = sizeof options,
                                    .order = ideal->variable_count == 2 ? "lex" : NULL,
                                    .leading = true};
    gfe_ideal *closed = NULL;
    gfe_ideal *basis = NULL;
    int64_t dimension = 0;
    const char *degree = NULL;
    GFE_TRY(copy_ideal(ctx, &closed, ideal));
    GFE_TRY(add_field_equations(ctx, closed));
    GFE_TRY(gfe_gb(ctx, &basis, closed, &options));
    GFE_TRY(gfe_basis_dimension(ctx, &dimension, &degree, basis));
    mpz_t count;
    mpz_init_set_str(count, degree, 10);
    mpz_add(harvest->count, harvest->count, count);
    mpz_clear(count);
done:
    gfe_ideal_free(basis);
    gfe_ideal_free(closed);
    return status;
}

/* The last variable that is not yet fixed; in positive dimension, one that is not bounded. */
static gfe_status choose_variable(gfe_context *ctx, uint32_t *variable, const gfe_ideal *basis) {
    bool *unfit = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, unfit, basis->variable_count));
    for (size_t i = 0; i < basis->size; i++) {
        size_t count = 0;
        const gfe_power *lead = gfe_ideal_leading(basis, &count, i);
        if (count == 1 && (basis->dimension > 0 || lead->exponent == 1))
            unfit[lead->variable] = true;
    }
    for (*variable = (uint32_t)basis->variable_count - 1; unfit[*variable];)
        --*variable;
    gfe_free(unfit);
    return GFE_OK;
}

static gfe_status solve(gfe_harvest *harvest, const gfe_ideal *ideal);

static gfe_status solve_slices(gfe_harvest *harvest, const gfe_ideal *basis) {
    gfe_context *ctx = harvest->roots.ctx;
    uint32_t variable = 0;
    gfe_status status = choose_variable(ctx, &variable, basis);
    for (uint64_t value = 0; status == GFE_OK && value < basis->field.q; value++) {
        gfe_ideal *slice = NULL;
        status = copy_ideal(ctx, &slice, basis);
        if (status == GFE_OK)
            status = add_binomial(ctx, slice, (gfe_power){variable, 1}, 0, value);
        if (status == GFE_OK)
            status = solve(harvest, slice);
        gfe_ideal_free(slice);
    }
    return status;
}

static gfe_status solve_basis(gfe_harvest *harvest, gfe_ideal *basis);

/* A variety of dimension d has about q^d points, unless few of them lie in the field. Where that
 * many could not be listed, they are counted first. */
static gfe_status check_list(gfe_harvest *harvest, bool *is_empty, gfe_ideal *basis) {
    gfe_context *ctx = harvest->roots.ctx;
    const double room =
        (double)gfe_memory_left(ctx) / (double)(basis->variable_count * sizeof(uint64_t));
    if (harvest->count_only || pow((double)basis->field.q, (double)basis->dimension) <= room)
        return GFE_OK;
    gfe_harvest counted = {.roots = {.ctx = ctx, .field = &basis->field}, .count_only = true};
    mpz_init(counted.count);
    gfe_status status = solve_basis(&counted, basis);
    *is_empty = mpz_sgn(counted.count) == 0;
    if (status == GFE_OK && mpz_cmp_d(counted.count, room) > 0)
        status = GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                          "the solutions are too many to list in memory: their number has %zu bits",
                          mpz_sizeinbase(counted.count, 2));
    mpz_clear(counted.count);
    gfe_root_finder_clear(&counted.roots);
    return status;
}

/* From a basis in lex or in grevlex. */
static gfe_status solve_basis(gfe_harvest *harvest, gfe_ideal *basis) {
    gfe_context *ctx = harvest->roots.ctx;
    const uint64_t q = basis->field.q;
    const bool is_lex = basis->order.kind == GFE_ORDER_LEX;
    int64_t dimension = 0;
    const char *degree_text = NULL;
    size_t absent = 0;
    GFE_CHECK(gfe_basis_dimension(ctx, &dimension, &degree_text, basis));
    if (dimension < 0)
        return GFE_OK;
    if (harvest->count_only && is_lex)
        GFE_CHECK(gfe_skip_variables(ctx, NULL, &absent, basis));
    const double degree = strtod(degree_text, NULL);
    const double trials = dimension ? pow((double)q, (double)dimension - (double)absent) : degree;
    const double most = is_lex || !dimension ? MOST_TRIALS : MOST_SLICES;
    /* The degree is quick to find over a small field, and for a plane curve. */
    const bool is_curve = basis->variable_count == 2 && dimension == 1 &&
                          (double)q <= MOST_TRIALS && gfe_coefficient_field(basis).degree == 1;
    if (harvest->count_only && (is_curve || q <= SMALL_FIELD) &&
        trials > (is_curve ? FEW_TRIALS : MOST_SLICES))
        return count_by_degree(harvest, basis);
    bool is_empty = false;
    GFE_CHECK(check_list(harvest, &is_empty, basis));
    if (is_empty)
        return GFE_OK;
    if (trials > most)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "the solutions have dimension %lld and degree %.20s, which may take %.3g "
                        "substitutions; the limit is %.3g",
                        (long long)dimension, degree_text, trials, most);
    if (is_lex)
        return gfe_search_points(harvest, basis);
    if (dimension > 0 || (degree > LARGEST_CHANGE && q <= SMALL_FIELD))
        return solve_slices(harvest, basis);

    gfe_ideal *lex = NULL;
    GFE_CHECK(gfe_convert_basis(
        ctx, &lex, basis, (gfe_f4_settings){.order = {.kind = GFE_ORDER_LEX}}, GFE_METHOD_AUTO));
    const gfe_status status = gfe_search_points(harvest, lex);
    gfe_ideal_free(lex);
    return status;
}

static gfe_status solve(gfe_harvest *harvest, const gfe_ideal *ideal) {
    gfe_context *ctx = harvest->roots.ctx;
    gfe_ideal *basis = NULL;
    GFE_CHECK(
        gfe_try_briefly(ctx, &basis, ideal, (gfe_f4_settings){.order = {.kind = GFE_ORDER_LEX}}));
    if (!basis) {
        const gfe_gb_options options = {.size = sizeof options,
                                        .order = ideal->variable_count == 2 ? "lex" : NULL};
        GFE_CHECK(gfe_gb(ctx, &basis, ideal, &options));
    }
    const gfe_status status = solve_basis(harvest, basis);
    gfe_ideal_free(basis);
    return status;
}

gfe_status gfe_find_points(gfe_harvest *harvest, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    const bool is_tiny = ideal->field.q <= TINY_FIELD;
    gfe_ideal *prepared = NULL;
    GFE_TRY(gfe_lower_exponents(harvest->roots.ctx, &prepared, ideal));
    if (is_tiny && harvest->count_only) {
        status = count_by_degree(harvest, prepared);
        goto done;
    }
    if (is_tiny)
        GFE_TRY(add_field_equations(harvest->roots.ctx, prepared));
    GFE_TRY(solve(harvest, prepared));
done:
    gfe_ideal_free(prepared);
    return status;
}
