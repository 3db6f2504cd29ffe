#include "f4/monomial/divisors.h"

#include <string.h>

#include "host/memory.h"

enum {
    LEVELS = 64,
    QUARTET = 4,
    COMBINATIONS = 1 << QUARTET,
    MOST_SETS = GFE_DIVISOR_CLASSES + GFE_DIVISOR_CLASSES / QUARTET,
    RUN = 8, /* words intersected at a time */
    FEW = 6  /* candidates in a position, which are simply tried */
};

/* Returns a bit for each class that occurs; only those sums are written. Of a module's further
 * variables, only the first has a class. */
static inline uint64_t sum_classes(uint64_t *sums, const gfe_layout *layout, const uint64_t *m) {
    uint64_t present = 0;
    GFE_EACH_POWER (power, layout, m) {
        if (power.variable > layout->own_variables)
            continue;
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

static uint32_t position_at(const gfe_divisors *index, const gfe_table *table,
                            const gfe_layout *layout, size_t place) {
    return gfe_monomial_position(layout, gfe_table_key(table, index->numbers[place]));
}

static gfe_status sort_by_position(gfe_context *ctx, gfe_divisors *index, const gfe_table *table,
                                   const gfe_layout *layout) {
    index->positions = 0;
    for (size_t i = 0; i < index->count; i++)
        index->positions = gfe_max(index->positions, position_at(index, table, layout, i) + 1);
    GFE_CHECK(GFE_RESERVE(ctx, index->places, index->count + 1));
    GFE_CHECK(GFE_RESERVE(ctx, index->firsts, index->positions + 2));
    uint32_t *firsts = index->firsts;
    memset(firsts, 0, (index->positions + 2) * sizeof *firsts);
    for (size_t i = 0; i < index->count; i++)
        firsts[position_at(index, table, layout, i) + 2]++;
    for (size_t position = 0; position < index->positions; position++)
        firsts[position + 2] += firsts[position + 1];
    for (uint32_t i = 0; i < index->count; i++)
        index->places[firsts[position_at(index, table, layout, i) + 1]++] = i;
    return GFE_OK;
}

gfe_status gfe_divisors_build(gfe_context *ctx, gfe_divisors *index, const gfe_table *table,
                              const gfe_layout *layout) {
    const bool is_module = layout->order.positions.digits;
    if (is_module)
        GFE_CHECK(sort_by_position(ctx, index, table, layout));
    index->classes = gfe_min(layout->own_variables + is_module, GFE_DIVISOR_CLASSES);
    index->set_words = gfe_round_up(gfe_ceil_div(index->count, 64), RUN);
    const size_t words = choose_scales(index, table, layout) * index->set_words;
    GFE_CHECK(GFE_RESERVE(ctx, index->sets, words));
    memset(index->sets, 0xff, words * sizeof *index->sets);
    uint64_t sums[GFE_DIVISOR_CLASSES] = {0};
    for (size_t i = 0; i < index->count; i++) {
        const uint32_t number = index->numbers[is_module ? index->places[i] : i];
        uint64_t present = sum_classes(sums, layout, gfe_table_key(table, number));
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
    gfe_free(index->places);
    gfe_free(index->firsts);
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

typedef struct query {
    const gfe_divisors *index;
    const gfe_table *table;
    const gfe_layout *layout;
    const uint64_t *m;
    size_t from;
    gfe_divisor_test *test;
    const void *user;
} query;

static inline bool is_answer(const query *q, uint32_t place) {
    return place >= q->from &&
           gfe_monomial_divides(q->layout, gfe_table_key(q->table, q->index->numbers[place]),
                                q->m) &&
           (!q->test || q->test(q->user, place));
}

static uint32_t find_in_position(const query *q) {
    const gfe_divisors *index = q->index;
    const size_t position = gfe_monomial_position(q->layout, q->m);
    if (position >= index->positions)
        return GFE_NONE;
    const size_t first = index->firsts[position];
    const size_t end = index->firsts[position + 1];
    if (end - first <= FEW) {
        for (size_t bit = first; bit < end; bit++)
            if (is_answer(q, index->places[bit]))
                return index->places[bit];
        return GFE_NONE;
    }
    const uint64_t *sets[MOST_SETS];
    const size_t set_count = choose_sets(index, sets, q->layout, q->m);
    for (size_t w = first / 64; w * 64 < end; w++) {
        uint64_t bits = UINT64_MAX << (w == first / 64 ? first % 64 : 0);
        for (size_t s = 0; s < set_count; s++)
            bits &= sets[s][w];
        for (; bits; bits &= bits - 1) {
            const size_t bit = w * 64 + (size_t)__builtin_ctzll(bits);
            if (bit >= end)
                return GFE_NONE;
            if (is_answer(q, index->places[bit]))
                return index->places[bit];
        }
    }
    return GFE_NONE;
}

uint32_t gfe_divisors_find(const gfe_divisors *index, const gfe_table *table,
                           const gfe_layout *layout, const uint64_t *m, size_t from,
                           gfe_divisor_test *test, const void *user) {
    const query q = {index, table, layout, m, from, test, user};
    if (layout->order.positions.digits)
        return find_in_position(&q);
    const uint64_t *sets[MOST_SETS];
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
                if (is_answer(&q, place))
                    return place;
            }
    }
    return GFE_NONE;
}
