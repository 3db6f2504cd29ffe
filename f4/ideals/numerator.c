/* Bigatti's pivot algorithm ("Computation of Hilbert-Poincare series"). For a pivot p of degree e,
 * N(I) = N(I + p) + t^e N(I : p); and generators in disjoint variables multiply their numerators.
 *
 * By Taylor's resolution the degree is at most that of the generators' least common multiple, D,
 * and the coefficients' absolute values add up to at most 2^count; by Koszul's, to at most 3^D. */
#include "f4/ideals/numerator.h"

#include "host/memory.h"

typedef struct search {
    gfe_context *ctx;
    uint32_t *marks;
    size_t depth;
} search;

static gfe_status accumulate(search *s, mpz_t *sum, gfe_generator *list, size_t count);

gfe_status gfe_numerator_init(gfe_context *ctx, gfe_numerator *n, size_t room) {
    GFE_CHECK(GFE_NEW(ctx, n->coefficients, room));
    for (n->room = 0; n->room < room; n->room++)
        mpz_init(n->coefficients[n->room]);
    return GFE_OK;
}

void gfe_numerator_clear(gfe_numerator *numerator) {
    for (size_t i = 0; i < numerator->room; i++)
        mpz_clear(numerator->coefficients[i]);
    gfe_free(numerator->coefficients);
    *numerator = (gfe_numerator){0};
}

static void trim(gfe_numerator *n) {
    n->size = n->room;
    while (n->size && !mpz_sgn(n->coefficients[n->size - 1]))
        n->size--;
}

static size_t lcm_degree(uint32_t *marks, const gfe_generator *list, size_t count) {
    size_t degree = 0;
    for (size_t g = 0; g < count; g++)
        for (const gfe_power *x = list[g].powers; x < list[g].powers + list[g].count; x++)
            if (x->exponent > marks[x->variable]) {
                degree += x->exponent - marks[x->variable];
                marks[x->variable] = x->exponent;
            }
    gfe_clear_marks(marks, list, count);
    return degree;
}

/* Adds the numerator of one connected component to `sum`. */
static gfe_status accumulate_connected(search *s, mpz_t *sum, gfe_generator *list, size_t count) {
    if (count == 2) {
        const size_t degrees[] = {0, lcm_degree(s->marks, list, 1), lcm_degree(s->marks, list, 2),
                                  lcm_degree(s->marks, list + 1, 1)};
        for (size_t i = 0; i < GFE_COUNT(degrees); i++)
            (i % 2 ? mpz_sub_ui : mpz_add_ui)(sum[degrees[i]], sum[degrees[i]], 1);
        return GFE_OK;
    }
    GFE_CHECK(gfe_poll(s->ctx));
    if (s->depth == GFE_DEEPEST_SPLIT)
        return GFE_FAIL(s->ctx, GFE_ERROR_LIMIT,
                        "the Hilbert series needs a search deeper than the limit of %d",
                        GFE_DEEPEST_SPLIT);
    gfe_status status = GFE_OK;
    gfe_generator *branch = NULL;
    gfe_power *powers = NULL;
    uint32_t *spare = NULL;
    size_t total = 0;
    for (size_t g = 0; g < count; g++)
        total += list[g].count;
    s->depth++;
    GFE_TRY(GFE_NEW(s->ctx, branch, count));
    GFE_TRY(GFE_NEW(s->ctx, powers, total));
    GFE_TRY(GFE_NEW(s->ctx, spare, total));
    const gfe_power pivot = gfe_choose_pivot(s->marks, list, count, spare);
    GFE_TRY(accumulate(s, sum, branch, gfe_add_pivot(branch, list, count, &pivot)));
    GFE_TRY(accumulate(s, sum + pivot.exponent, branch,
                       gfe_divide_by_pivot(branch, powers, spare, list, count, pivot)));
done:
    s->depth--;
    gfe_free(branch);
    gfe_free(powers);
    gfe_free(spare);
    return status;
}

/* In place, from the top down. The factor's constant term is 1, and the product has room. */
static gfe_status multiply(gfe_context *ctx, gfe_numerator *product, const gfe_numerator *factor) {
    mpz_t *c = product->coefficients;
    for (size_t i = product->size; i-- > 0;) {
        if (!mpz_sgn(c[i]))
            continue;
        if (factor->size > 256)
            GFE_CHECK(gfe_poll(ctx));
        for (size_t j = 1; j < factor->size; j++)
            if (mpz_sgn(factor->coefficients[j]))
                mpz_addmul(c[i + j], c[i], factor->coefficients[j]);
    }
    product->size += factor->size - 1;
    return GFE_OK;
}

static gfe_status multiply_by_component(search *s, gfe_numerator *product, gfe_generator *list,
                                        size_t count) {
    const size_t degree = lcm_degree(s->marks, list, count);
    if (count == 1) {
        mpz_t *c = product->coefficients;
        for (size_t i = product->size; i-- > 0;)
            if (mpz_sgn(c[i]))
                mpz_sub(c[i + degree], c[i + degree], c[i]);
        product->size += degree;
        return gfe_poll(s->ctx);
    }
    gfe_status status = GFE_OK;
    gfe_numerator factor = {0};
    GFE_TRY(gfe_numerator_init(s->ctx, &factor, degree + 1));
    GFE_TRY(accumulate_connected(s, factor.coefficients, list, count));
    trim(&factor);
    GFE_TRY(multiply(s->ctx, product, &factor));
done:
    gfe_numerator_clear(&factor);
    return status;
}

/* Adds the numerator to `sum`. No generator is 1. */
static gfe_status accumulate(search *s, mpz_t *sum, gfe_generator *list, size_t count) {
    if (gfe_split_components(s->marks, list, count) == 1 && count > 1)
        return accumulate_connected(s, sum, list, count);
    gfe_status status = GFE_OK;
    gfe_numerator product = {.size = 1};
    GFE_TRY(gfe_numerator_init(s->ctx, &product, lcm_degree(s->marks, list, count) + 1));
    mpz_set_ui(product.coefficients[0], 1);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && list[end].label == list[first].label)
            end++;
        GFE_TRY(multiply_by_component(s, &product, list + first, end - first));
    }
    for (size_t i = 0; i < product.size; i++)
        if (mpz_sgn(product.coefficients[i]))
            mpz_add(sum[i], sum[i], product.coefficients[i]);
done:
    gfe_numerator_clear(&product);
    return status;
}

static gfe_status check_size(gfe_context *ctx, size_t degree, size_t count) {
    enum {
        COPIES = 4 /* of the coefficients, which GMP holds */
    };
    if (degree > GFE_MAX_GRADED_DEGREE)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "the leading monomials have a least common multiple of degree %zu, past "
                        "the limit of 2^20 for a Hilbert series",
                        degree);
    if (COPIES * (degree + 1) * (gfe_min(count, 2 * degree) / 8 + 32) > gfe_memory_left(ctx))
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "a Hilbert series of degree %zu may not fit in the memory that is left",
                        degree);
    return GFE_OK;
}

gfe_status gfe_numerator_of_list(gfe_context *ctx, gfe_numerator *numerator, gfe_generator *list,
                                 size_t count, size_t variables) {
    gfe_status status = GFE_OK;
    search s = {.ctx = ctx};
    *numerator = (gfe_numerator){0};
    if (count && !list[0].count)
        return GFE_OK;
    GFE_TRY(GFE_NEW_ZEROED(ctx, s.marks, variables));
    const size_t degree = lcm_degree(s.marks, list, count);
    GFE_TRY(check_size(ctx, degree, count));
    GFE_TRY(gfe_numerator_init(ctx, numerator, degree + 1));
    GFE_TRY(accumulate(&s, numerator->coefficients, list, count));
    trim(numerator);
done:
    gfe_free(s.marks);
    return status;
}

gfe_status gfe_numerator_of_basis(gfe_context *ctx, gfe_numerator *numerator,
                                  const gfe_ideal *basis) {
    gfe_generator *list = NULL;
    *numerator = (gfe_numerator){0};
    GFE_CHECK(gfe_leading_generators(ctx, &list, basis));
    const gfe_status status =
        gfe_numerator_of_list(ctx, numerator, list, basis->size, basis->variable_count);
    gfe_free(list);
    return status;
}

gfe_status gfe_numerator_divide(gfe_context *ctx, size_t *times, gfe_numerator *numerator,
                                size_t most) {
    mpz_t *c = numerator->coefficients;
    /* The quotient's coefficients are the partial sums, and the last of them is the remainder. */
    for (*times = 0; numerator->size && *times < most; ++*times, numerator->size--) {
        GFE_CHECK(gfe_poll(ctx));
        for (size_t i = 1; i < numerator->size; i++)
            mpz_add(c[i], c[i], c[i - 1]);
        if (mpz_sgn(c[numerator->size - 1])) {
            for (size_t i = numerator->size; i-- > 1;)
                mpz_sub(c[i], c[i], c[i - 1]);
            break;
        }
    }
    return GFE_OK;
}

bool gfe_numerators_equal(const gfe_numerator *a, const gfe_numerator *b) {
    size_t i = 0;
    while (i < a->size && i < b->size && mpz_cmp(a->coefficients[i], b->coefficients[i]) == 0)
        i++;
    return i == a->size && i == b->size;
}
