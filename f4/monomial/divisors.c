#include "f4/monomial/divisors.h"

#include <string.h>

#include "host/memory.h"

enum {
    LEVELS = 64,
    RUN = 4 /* words intersected at a time */
};

static void sum_classes(uint64_t *sums, size_t classes, const gfe_layout *layout,
                        const uint64_t *m) {
    for (size_t c = 0; c < classes; c++)
        sums[c] = 0;
    GFE_EACH_POWER (power, layout, m)
        sums[power.variable % GFE_DIVISOR_CLASSES] += power.exponent;
}

/* Returns the number of sets. */
static size_t choose_scales(gfe_divisors *index, const gfe_table *table, const gfe_layout *layout) {
    uint64_t highest[GFE_DIVISOR_CLASSES] = {0};
    uint64_t sums[GFE_DIVISOR_CLASSES];
    for (size_t i = 0; i < index->count; i++) {
        sum_classes(sums, index->classes, layout, gfe_table_key(table, index->numbers[i]));
        for (size_t c = 0; c < index->classes; c++)
            highest[c] = gfe_max(highest[c], sums[c]);
    }
    uint32_t sets = 0;
    for (size_t c = 0; c < index->classes; c++) {
        unsigned shift = 0;
        while (highest[c] >> shift > LEVELS)
            shift++;
        index->scales[c].shift = shift;
        index->scales[c].top = (uint32_t)(highest[c] >> shift);
        index->scales[c].first = sets;
        sets += index->scales[c].top;
    }
    return sets;
}

static uint64_t *set_of(const gfe_divisors *index, size_t c, uint64_t level) {
    return index->sets + (index->scales[c].first + level) * index->set_words;
}

gfe_status gfe_divisors_build(gfe_context *ctx, gfe_divisors *index, const gfe_table *table,
                              const gfe_layout *layout) {
    index->classes = gfe_min(layout->variables, GFE_DIVISOR_CLASSES);
    index->set_words = gfe_round_up(gfe_ceil_div(index->count, 64), RUN);
    const size_t words = choose_scales(index, table, layout) * index->set_words;
    GFE_CHECK(GFE_RESERVE(ctx, index->sets, words));
    memset(index->sets, 0, words * sizeof *index->sets);
    uint64_t sums[GFE_DIVISOR_CLASSES];
    for (size_t i = 0; i < index->count; i++) {
        sum_classes(sums, index->classes, layout, gfe_table_key(table, index->numbers[i]));
        for (size_t c = 0; c < index->classes; c++)
            if (sums[c] >> index->scales[c].shift < index->scales[c].top)
                set_of(index, c, sums[c] >> index->scales[c].shift)[i / 64] |= UINT64_C(1)
                                                                               << (i % 64);
    }
    for (size_t c = 0; c < index->classes; c++)
        for (size_t level = 1; level < index->scales[c].top; level++)
            for (size_t w = 0; w < index->set_words; w++)
                set_of(index, c, level)[w] |= set_of(index, c, level - 1)[w];
    return GFE_OK;
}

void gfe_divisors_clear(gfe_divisors *index) {
    gfe_free(index->numbers);
    gfe_free(index->sets);
    *index = (gfe_divisors){0};
}

uint32_t gfe_divisors_find(const gfe_divisors *index, const gfe_table *table,
                           const gfe_layout *layout, const uint64_t *m, gfe_divisor_test *test,
                           const void *user) {
    uint64_t sums[GFE_DIVISOR_CLASSES];
    const uint64_t *sets[GFE_DIVISOR_CLASSES];
    size_t set_count = 0;
    sum_classes(sums, index->classes, layout, m);
    for (size_t c = 0; c < index->classes; c++) {
        const uint64_t level = gfe_min(sums[c] >> index->scales[c].shift, index->scales[c].top);
        sets[set_count] = set_of(index, c, level);
        set_count += level < index->scales[c].top;
    }
    for (size_t first = 0; first < index->set_words; first += RUN) {
        uint64_t run[RUN];
        memset(run, 0xff, sizeof run);
        for (size_t s = 0; s < set_count; s++)
            for (size_t w = 0; w < RUN; w++)
                run[w] &= sets[s][first + w];
        for (size_t w = 0; w < RUN; w++)
            for (uint64_t bits = run[w]; bits; bits &= bits - 1) {
                const uint32_t place =
                    (uint32_t)((first + w) * 64) + (uint32_t)__builtin_ctzll(bits);
                if (place >= index->count)
                    return GFE_NONE;
                if (gfe_monomial_divides(layout, gfe_table_key(table, index->numbers[place]), m) &&
                    (!test || test(user, place)))
                    return place;
            }
    }
    return GFE_NONE;
}
