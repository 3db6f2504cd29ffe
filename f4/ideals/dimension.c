/* The dimension and the degree of an ideal of monomials.
 *
 * For a power x^e outside I, the sequence 0 -> R/(I : x^e) -> R/I -> R/(I + x^e) -> 0 is exact. So
 * the codimension of I is the lesser of the two others', and its degree is the sum over those that
 * reach it. Generators in disjoint variables add their codimensions and multiply their degrees.
 * Unlike the whole Hilbert series, this lets a branch go once it is known to have lost. */
#include <gmp.h>

#include "f4/ideals/generators.h"
#include "host/memory.h"

/* A codimension past the bound that was asked for says no more than that. */
typedef struct size {
    size_t codimension;
    mpz_t degree;
} size;

typedef struct search {
    gfe_context *ctx;
    uint32_t *marks; /* one for each variable; 0 between uses */
    size_t depth;
} search;

static gfe_status measure(search *s, size *result, gfe_generator *list, size_t count, size_t bound);

/* Generators in disjoint variables each add 1 to the codimension. */
static size_t least_codimension(search *s, const gfe_generator *list, size_t count) {
    size_t disjoint = 0;
    for (size_t g = 0; g < count; g++) {
        size_t i = 0;
        while (i < list[g].count && !s->marks[list[g].powers[i].variable])
            i++;
        if (i < list[g].count)
            continue;
        disjoint++;
        for (i = 0; i < list[g].count; i++)
            s->marks[list[g].powers[i].variable] = 1;
    }
    gfe_clear_marks(s->marks, list, count);
    return disjoint;
}

static gfe_status split_on_pivot(search *s, size *result, gfe_generator *list, size_t count,
                                 size_t bound) {
    gfe_status status = GFE_OK;
    gfe_generator *branch = NULL;
    gfe_power *powers = NULL;
    uint32_t *spare = NULL;
    size other;
    mpz_init(other.degree);
    size_t total = 0;
    for (size_t g = 0; g < count; g++)
        total += list[g].count;
    GFE_TRY(GFE_NEW(s->ctx, branch, count));
    GFE_TRY(GFE_NEW(s->ctx, powers, total));
    GFE_TRY(GFE_NEW(s->ctx, spare, total));
    const gfe_power pivot = gfe_choose_pivot(s->marks, list, count, spare);
    GFE_TRY(measure(s, result, branch, gfe_add_pivot(branch, list, count, &pivot), bound));
    GFE_TRY(measure(s, &other, branch,
                    gfe_divide_by_pivot(branch, powers, spare, list, count, pivot),
                    gfe_min(bound, result->codimension)));
    if (other.codimension == result->codimension) {
        mpz_add(result->degree, result->degree, other.degree);
    } else if (other.codimension < result->codimension) {
        result->codimension = other.codimension;
        mpz_swap(result->degree, other.degree);
    }
done:
    mpz_clear(other.degree);
    gfe_free(branch);
    gfe_free(powers);
    gfe_free(spare);
    return status;
}

static gfe_status measure_connected(search *s, size *result, gfe_generator *list, size_t count,
                                    size_t bound) {
    if (count == 1) {
        result->codimension = 1;
        mpz_set_ui(result->degree, 0);
        for (size_t i = 0; i < list->count; i++)
            mpz_add_ui(result->degree, result->degree, list->powers[i].exponent);
        return GFE_OK;
    }
    result->codimension = least_codimension(s, list, count);
    if (result->codimension > bound)
        return GFE_OK;
    GFE_CHECK(gfe_poll(s->ctx));
    if (s->depth == GFE_DEEPEST_SPLIT)
        return GFE_FAIL(s->ctx, GFE_ERROR_LIMIT,
                        "the dimension needs a search deeper than the limit of %d",
                        GFE_DEEPEST_SPLIT);
    s->depth++;
    const gfe_status status = split_on_pivot(s, result, list, count, bound);
    s->depth--;
    return status;
}

/* The generators are minimal, and none is 1. */
static gfe_status measure(search *s, size *result, gfe_generator *list, size_t count,
                          size_t bound) {
    gfe_status status = GFE_OK;
    size part;
    mpz_init(part.degree);
    mpz_set_ui(result->degree, 1);
    /* Until it is measured, each component counts 1. */
    result->codimension = gfe_split_components(s->marks, list, count);
    for (size_t first = 0, end = 0; first < count && result->codimension <= bound; first = end) {
        while (end < count && list[end].label == list[first].label)
            end++;
        GFE_TRY(measure_connected(s, &part, list + first, end - first,
                                  bound - result->codimension + 1));
        result->codimension += part.codimension - 1;
        mpz_mul(result->degree, result->degree, part.degree);
    }
done:
    mpz_clear(part.degree);
    return status;
}

static gfe_status measure_basis(gfe_context *ctx, gfe_ideal *basis) {
    gfe_status status = GFE_OK;
    search s = {.ctx = ctx};
    gfe_generator *list = NULL;
    size result = {.codimension = basis->variable_count + 1}; /* the unit ideal's */
    mpz_init(result.degree);
    GFE_TRY(GFE_NEW_ZEROED(ctx, s.marks, basis->variable_count));
    GFE_TRY(gfe_leading_generators(ctx, &list, basis));
    if (!basis->size || list[0].count)
        GFE_TRY(measure(&s, &result, list, basis->size, basis->variable_count));
    GFE_TRY(GFE_NEW(ctx, basis->degree, mpz_sizeinbase(result.degree, 10) + 2));
    mpz_get_str(basis->degree, 10, result.degree);
    basis->dimension = (int64_t)basis->variable_count - (int64_t)result.codimension;
done:
    mpz_clear(result.degree);
    gfe_free(list);
    gfe_free(s.marks);
    return status;
}

gfe_status gfe_basis_dimension(gfe_context *ctx, int64_t *dimension, const char **degree,
                               gfe_ideal *basis) {
    if (!basis->is_basis)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the dimension needs a whole Groebner basis");
    if (!basis->degree)
        GFE_CHECK(measure_basis(ctx, basis));
    *dimension = basis->dimension;
    *degree = basis->degree;
    return GFE_OK;
}
