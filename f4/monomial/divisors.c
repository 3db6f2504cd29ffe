#include "f4/monomial/divisors.h"

#include <string.h>

#include "host/memory.h"

enum {
    LEVELS = 64,
    QUARTET = 4,
    COMBINATIONS = 1 << QUARTET,
    RUN = 8 /* words intersected at a time */
};

/* Returns a bit for each class that occurs; only those sums are written. */
static inline uint64_t sum_classes(uint64_t *sums, const gfe_layout *layout, const uint64_t *m) {
    uint64_t present = 0;
    GFE_EACH_POWER (power, layout, m) {
        const size_t c = power.variable % GFE_DIVISOR_CLASSES;
        sums[c] = (present >> c & 1 ? sums[c] : 0) + power.exponent;
        present |= UINT64_C(1) << c;
    }
    return present;
}

/* Returns the number of sets. */
static size_t choose_scales(gfe_divisors *index, const gfe_table *table, const gfe_layout *layout) {
    uint64_t highest[GFE_DIVISOR_CLASSES] = {0};
    uint64_t sums[GFE_DIVISOR_CLASSES];
    for (size_t i = 0; i < index->count; i++) {
        uint64_t present = sum_classes(sums, layout, gfe_table_key(table, index->numbers[i]));
        for (; present; present &= present - 1) {
            const size_t c = (size_t)__builtin_ctzll(present);
            highest[c] = gfe_max(highest[c], sums[c]);
        }
    }
    uint32_t sets = (uint32_t)gfe_ceil_div(index->classes, QUARTET) * COMBINATIONS;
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

/* The monomials that have level 0 in the classes of a quartet whose bits are set in `absent`. */
static uint64_t *combination_of(const gfe_divisors *index, size_t quartet, size_t absent) {
    return index->sets + (quartet * COMBINATIONS + absent) * index->set_words;
}

static void intersect(const gfe_divisors *index, uint64_t *set, const uint64_t *other) {
    for (size_t w = 0; w < index->set_words; w++)
        set[w] &= other[w];
}

/* Each set starts full, and has lost the monomials that are one level too high for it. */
static void complete_sets(gfe_divisors *index, size_t c) {
    if (!index->scales[c].top)
        return;
    for (size_t level = index->scales[c].top - 1; level > 0; level--)
        intersect(index, set_of(index, c, level - 1), set_of(index, c, level));
    for (size_t absent = 0; absent < COMBINATIONS; absent++)
        if (absent >> (c % QUARTET) & 1)
            intersect(index, combination_of(index, c / QUARTET, absent), set_of(index, c, 0));
}

gfe_status gfe_divisors_build(gfe_context *ctx, gfe_divisors *index, const gfe_table *table,
                              const gfe_layout *layout) {
    index->classes = gfe_min(layout->variables, GFE_DIVISOR_CLASSES);
    index->set_words = gfe_round_up(gfe_ceil_div(index->count, 64), RUN);
    const size_t words = choose_scales(index, table, layout) * index->set_words;
    GFE_CHECK(GFE_RESERVE(ctx, index->sets, words));
    memset(index->sets, 0xff, words * sizeof *index->sets);
    uint64_t sums[GFE_DIVISOR_CLASSES] = {0};
    for (size_t i = 0; i < index->count; i++) {
        uint64_t present = sum_classes(sums, layout, gfe_table_key(table, index->numbers[i]));
        for (; present; present &= present - 1) {
            const size_t c = (size_t)__builtin_ctzll(present);
            const uint64_t level = sums[c] >> index->scales[c].shift;
            if (level)
                set_of(index, c, level - 1)[i / 64] &= ~(UINT64_C(1) << (i % 64));
        }
    }
    for (size_t c = 0; c < index->classes; c++)
        complete_sets(index, c);
    return GFE_OK;
}

void gfe_divisors_clear(gfe_divisors *index) {
    gfe_free(index->numbers);
    gfe_free(index->sets);
    *index = (gfe_divisors){0};
}

/* Lists the sets in whose intersection the divisors of m lie. */
static size_t choose_sets(const gfe_divisors *index, const uint64_t **sets,
                          const gfe_layout *layout, const uint64_t *m) {
    uint64_t sums[GFE_DIVISOR_CLASSES];
    size_t count = 0;
    const uint64_t present = sum_classes(sums, layout, m);
    for (size_t quartet = 0; quartet * QUARTET < index->classes; quartet++)
        sets[count++] =
            combination_of(index, quartet, ~present >> (quartet * QUARTET) & (COMBINATIONS - 1));
    for (uint64_t rest = present; rest; rest &= rest - 1) {
        const size_t c = (size_t)__builtin_ctzll(rest);
        const uint64_t level = gfe_min(sums[c] >> index->scales[c].shift, index->scales[c].top);
        sets[count] = set_of(index, c, level);
        count += level < index->scales[c].top;
    }
    return count;
}

uint32_t gfe_divisors_find(const gfe_divisors *index, const gfe_table *table,
                           const gfe_layout *layout, const uint64_t *m, size_t from,
                           gfe_divisor_test *test, const void *user) {
    const uint64_t *sets[GFE_DIVISOR_CLASSES + GFE_DIVISOR_CLASSES / QUARTET];
    const size_t set_count = choose_sets(index, sets, layout, m);
    for (size_t first = from / 64 / RUN * RUN; first < index->set_words; first += RUN) {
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
                if (place >= from &&
                    gfe_monomial_divides(layout, gfe_table_key(table, index->numbers[place]), m) &&
                    (!test || test(user, place)))
                    return place;
            }
    }
    return GFE_NONE;
}
