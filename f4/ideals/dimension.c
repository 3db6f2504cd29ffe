/* The dimension and the degree of an ideal of monomials.
 *
 * For a power x^e outside I, the sequence 0 -> R/(I : x^e) -> R/I -> R/(I + x^e) -> 0 is exact. So
 * the codimension of I is the lesser of the two others', and its degree is the sum over those that
 * reach it. Generators in disjoint variables add their codimensions and multiply their degrees.
 * Unlike the whole Hilbert series, this lets a branch go once it is known to have lost. */
#include <stdlib.h>

#include <gmp.h>

#include "host/ideal/ideal.h"
#include "host/memory.h"

enum {
    DEEPEST = 4000 /* the recursion then takes under a megabyte of stack */
};

typedef struct generator {
    const gfe_power *powers;
    uint32_t count;
    uint32_t label; /* scratch */
    uint64_t mask;
} generator;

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

static gfe_status measure(search *s, size *result, generator *list, size_t count, size_t bound);

static generator make_generator(const gfe_power *powers, size_t count) {
    generator g = {powers, (uint32_t)count, 0, 0};
    for (size_t i = 0; i < count; i++)
        g.mask |= UINT64_C(1) << (powers[i].variable % 64);
    return g;
}

static uint32_t exponent_of(const generator *g, uint32_t variable) {
    for (size_t i = 0; (g->mask >> (variable % 64) & 1) && i < g->count; i++)
        if (g->powers[i].variable == variable)
            return g->powers[i].exponent;
    return 0;
}

static bool divides(const generator *a, const generator *b) {
    if (a->mask & ~b->mask)
        return false;
    for (size_t i = 0, j = 0; i < a->count; i++) {
        while (j < b->count && b->powers[j].variable < a->powers[i].variable)
            j++;
        if (j == b->count || b->powers[j].variable != a->powers[i].variable ||
            b->powers[j].exponent < a->powers[i].exponent)
            return false;
    }
    return true;
}

static void clear_marks(search *s, const generator *list, size_t count) {
    for (size_t g = 0; g < count; g++)
        for (size_t i = 0; i < list[g].count; i++)
            s->marks[list[g].powers[i].variable] = 0;
}

static uint32_t root_of(generator *list, uint32_t g) {
    while (list[g].label != g)
        g = list[g].label = list[list[g].label].label;
    return g;
}

static int by_label(const void *a, const void *b) {
    const generator *x = a;
    const generator *y = b;
    return (x->label > y->label) - (x->label < y->label);
}

/* Sorts the list by connected component, each with its own label, and counts them. */
static size_t find_components(search *s, generator *list, size_t count) {
    size_t components = count;
    for (uint32_t g = 0; g < count; g++) {
        list[g].label = g;
        for (size_t i = 0; i < list[g].count; i++) {
            uint32_t *mark = &s->marks[list[g].powers[i].variable];
            const uint32_t other = *mark ? root_of(list, *mark - 1) : g;
            components -= other != g;
            list[other].label = g;
            *mark = g + 1;
        }
    }
    clear_marks(s, list, count);
    for (uint32_t g = 0; g < count; g++)
        list[g].label = root_of(list, g);
    if (components > 1)
        qsort(list, count, sizeof *list, by_label);
    return components;
}

/* Generators in disjoint variables each add 1 to the codimension. */
static size_t least_codimension(search *s, const generator *list, size_t count) {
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
    clear_marks(s, list, count);
    return disjoint;
}

/* The middle one of the most frequent variables, to the median of its exponents in generators that
 * are not its powers. As the generators are minimal, that power is not in the ideal. */
static gfe_power choose_pivot(search *s, const generator *list, size_t count, uint32_t *spare) {
    uint32_t most = 0;
    for (size_t g = 0; g < count; g++)
        for (size_t i = 0; list[g].count > 1 && i < list[g].count; i++)
            most = (uint32_t)gfe_max(most, ++s->marks[list[g].powers[i].variable]);
    size_t found = 0;
    for (size_t g = 0; g < count; g++)
        for (size_t i = 0; i < list[g].count; i++) {
            const uint32_t variable = list[g].powers[i].variable;
            if (s->marks[variable] == most)
                spare[found++] = variable;
            s->marks[variable] = 0;
        }
    qsort(spare, found, sizeof *spare, gfe_compare_indices);
    const uint32_t variable = spare[found / 2];
    found = 0;
    for (size_t g = 0; g < count; g++) {
        spare[found] = list[g].count > 1 ? exponent_of(&list[g], variable) : 0;
        found += spare[found] != 0;
    }
    qsort(spare, found, sizeof *spare, gfe_compare_indices);
    return (gfe_power){variable, spare[found / 2]};
}

/* The minimal generators of the ideal with the pivot added. */
static size_t add_pivot(generator *sum, const generator *list, size_t count,
                        const gfe_power *pivot) {
    size_t kept = 0;
    for (size_t g = 0; g < count; g++)
        if (exponent_of(&list[g], pivot->variable) < pivot->exponent)
            sum[kept++] = list[g];
    sum[kept] = make_generator(pivot, 1);
    return kept + 1;
}

/* The minimal generators of the quotient by the pivot. Only those that lose the variable can come
 * to divide others. */
static size_t divide_by_pivot(generator *quotient, gfe_power *powers, uint32_t *freed,
                              const generator *list, size_t count, gfe_power pivot) {
    size_t freed_count = 0;
    for (uint32_t g = 0; g < count; g++) {
        quotient[g] = list[g];
        if (!exponent_of(&list[g], pivot.variable))
            continue;
        size_t length = 0;
        for (size_t i = 0; i < list[g].count; i++) {
            gfe_power power = list[g].powers[i];
            if (power.variable == pivot.variable)
                power.exponent -= (uint32_t)gfe_min(power.exponent, pivot.exponent);
            if (power.exponent)
                powers[length++] = power;
        }
        if (length < list[g].count)
            freed[freed_count++] = g;
        quotient[g] = make_generator(powers, length);
        powers += length;
    }
    /* A generator that is dropped gets no powers; none had none, as the pivot is not a member. */
    for (size_t f = 0; f < freed_count; f++)
        for (size_t g = 0; quotient[freed[f]].count && g < count; g++)
            if (g != freed[f] && divides(&quotient[freed[f]], &quotient[g]))
                quotient[g].count = 0;
    size_t kept = 0;
    for (size_t g = 0; g < count; g++)
        if (quotient[g].count)
            quotient[kept++] = quotient[g];
    return kept;
}

static gfe_status split_on_pivot(search *s, size *result, generator *list, size_t count,
                                 size_t bound) {
    gfe_status status = GFE_OK;
    generator *branch = NULL;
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
    const gfe_power pivot = choose_pivot(s, list, count, spare);
    GFE_TRY(measure(s, result, branch, add_pivot(branch, list, count, &pivot), bound));
    GFE_TRY(measure(s, &other, branch, divide_by_pivot(branch, powers, spare, list, count, pivot),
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

static gfe_status measure_connected(search *s, size *result, generator *list, size_t count,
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
    if (s->depth == DEEPEST)
        return GFE_FAIL(s->ctx, GFE_ERROR_LIMIT,
                        "the dimension needs a search deeper than the limit of %d", DEEPEST);
    s->depth++;
    const gfe_status status = split_on_pivot(s, result, list, count, bound);
    s->depth--;
    return status;
}

/* The generators are minimal, and none is 1. */
static gfe_status measure(search *s, size *result, generator *list, size_t count, size_t bound) {
    gfe_status status = GFE_OK;
    size part;
    mpz_init(part.degree);
    mpz_set_ui(result->degree, 1);
    /* Until it is measured, each component counts 1. */
    result->codimension = find_components(s, list, count);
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
    generator *list = NULL;
    size result = {.codimension = basis->variable_count + 1}; /* the unit ideal's */
    mpz_init(result.degree);
    GFE_TRY(GFE_NEW_ZEROED(ctx, s.marks, basis->variable_count));
    GFE_TRY(GFE_NEW(ctx, list, basis->size));
    for (size_t i = 0; i < basis->size; i++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_leading(basis, &count, i);
        list[i] = make_generator(powers, count);
    }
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
