#include "f4/ideals/generators.h"

#include <stdlib.h>

#include "host/memory.h"

gfe_generator gfe_generator_of(const gfe_power *powers, size_t count) {
    gfe_generator g = {powers, (uint32_t)count, 0, 0};
    for (size_t i = 0; i < count; i++)
        g.mask |= UINT64_C(1) << (powers[i].variable % 64);
    return g;
}

gfe_status gfe_leading_generators(gfe_context *ctx, gfe_generator **list, const gfe_ideal *basis) {
    GFE_CHECK(GFE_NEW(ctx, *list, basis->size));
    for (size_t i = 0; i < basis->size; i++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_leading(basis, &count, i);
        (*list)[i] = gfe_generator_of(powers, count);
    }
    return GFE_OK;
}

static uint32_t exponent_of(const gfe_generator *g, uint32_t variable) {
    for (size_t i = 0; (g->mask >> (variable % 64) & 1) && i < g->count; i++)
        if (g->powers[i].variable == variable)
            return g->powers[i].exponent;
    return 0;
}

static bool divides(const gfe_generator *a, const gfe_generator *b) {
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

void gfe_clear_marks(uint32_t *marks, const gfe_generator *list, size_t count) {
    for (size_t g = 0; g < count; g++)
        for (size_t i = 0; i < list[g].count; i++)
            marks[list[g].powers[i].variable] = 0;
}

static uint32_t root_of(gfe_generator *list, uint32_t g) {
    while (list[g].label != g)
        g = list[g].label = list[list[g].label].label;
    return g;
}

static int by_label(const void *a, const void *b) {
    const gfe_generator *x = a;
    const gfe_generator *y = b;
    return (x->label > y->label) - (x->label < y->label);
}

size_t gfe_split_components(uint32_t *marks, gfe_generator *list, size_t count) {
    size_t components = count;
    for (uint32_t g = 0; g < count; g++) {
        list[g].label = g;
        for (size_t i = 0; i < list[g].count; i++) {
            uint32_t *mark = &marks[list[g].powers[i].variable];
            const uint32_t other = *mark ? root_of(list, *mark - 1) : g;
            components -= other != g;
            list[other].label = g;
            *mark = g + 1;
        }
    }
    gfe_clear_marks(marks, list, count);
    for (uint32_t g = 0; g < count; g++)
        list[g].label = root_of(list, g);
    if (components > 1)
        qsort(list, count, sizeof *list, by_label);
    return components;
}

gfe_power gfe_choose_pivot(uint32_t *marks, const gfe_generator *list, size_t count,
                           uint32_t *spare) {
    uint32_t most = 0;
    for (size_t g = 0; g < count; g++)
        for (size_t i = 0; list[g].count > 1 && i < list[g].count; i++)
            most = (uint32_t)gfe_max(most, ++marks[list[g].powers[i].variable]);
    size_t found = 0;
    for (size_t g = 0; g < count; g++)
        for (size_t i = 0; i < list[g].count; i++) {
            const uint32_t variable = list[g].powers[i].variable;
            if (marks[variable] == most)
                spare[found++] = variable;
            marks[variable] = 0;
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

size_t gfe_add_pivot(gfe_generator *sum, const gfe_generator *list, size_t count,
                     const gfe_power *pivot) {
    size_t kept = 0;
    for (size_t g = 0; g < count; g++)
        if (exponent_of(&list[g], pivot->variable) < pivot->exponent)
            sum[kept++] = list[g];
    sum[kept] = gfe_generator_of(pivot, 1);
    return kept + 1;
}

/* Only the generators that lose the variable can come to divide others. */
size_t gfe_divide_by_pivot(gfe_generator *quotient, gfe_power *powers, uint32_t *freed,
                           const gfe_generator *list, size_t count, gfe_power pivot) {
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
        quotient[g] = gfe_generator_of(powers, length);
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
