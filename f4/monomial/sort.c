/* Sorts monomials by their bytes, most significant first, skipping those in which all agree. */
#include <string.h>

#include "f4/monomial/table.h"
#include "host/memory.h"

enum {
    FEW = 24
};

typedef struct item {
    uint64_t key; /* one word of the monomial, such that less comes first */
    uint32_t number;
} item;

/* Items that agree in all words before `word`, which their keys hold. */
typedef struct range {
    size_t first, count, word;
} range;

typedef struct sorter {
    const gfe_table *table;
    const gfe_layout *layout;
    item *items, *spare;
    range *pending; /* disjoint, and each of more than FEW items */
    size_t pending_count;
} sorter;

static void load_keys(sorter *s, range r) {
    for (item *at = s->items + r.first; at < s->items + r.first + r.count; at++)
        at->key = ~(gfe_table_key(s->table, at->number)[r.word] ^ s->layout->reversed[r.word]);
}

static bool precedes(const sorter *s, item a, item b) {
    if (a.key != b.key)
        return a.key < b.key;
    return gfe_monomial_compare(s->layout, gfe_table_key(s->table, a.number),
                                gfe_table_key(s->table, b.number)) > 0;
}

static void sort_or_postpone(sorter *s, range r) {
    if (r.count > FEW) {
        s->pending[s->pending_count++] = r;
        return;
    }
    item *items = s->items + r.first;
    for (size_t i = 1; i < r.count; i++) {
        const item moving = items[i];
        size_t at = i;
        for (; at && precedes(s, moving, items[at - 1]); at--)
            items[at] = items[at - 1];
        items[at] = moving;
    }
}

static void split(sorter *s, range r) {
    item *items = s->items + r.first;
    uint64_t differing = 0;
    for (size_t i = 1; i < r.count; i++)
        differing |= items[i].key ^ items[0].key;
    if (!differing) {
        if (++r.word < s->layout->words) {
            load_keys(s, r);
            sort_or_postpone(s, r);
        }
        return;
    }
    /* The digit is the 12 bits from the first that differs: exponents are small, so that is often
     * two of them. */
    enum {
        BITS = 12
    };
    const unsigned top = 64 - (unsigned)__builtin_clzll(differing);
    const unsigned bits = (unsigned)gfe_min(top, r.count > (1 << BITS) / 2 ? BITS : 5);
    const size_t digits = (size_t)1 << bits;
    uint32_t ends[1 << BITS];
    memset(ends, 0, digits * sizeof *ends);
    for (size_t i = 0; i < r.count; i++)
        ends[(items[i].key >> (top - bits)) & (digits - 1)]++;
    for (uint32_t digit = 0, sum = 0; digit < digits; digit++) {
        sum += ends[digit];
        ends[digit] = sum - ends[digit];
    }
    for (size_t i = 0; i < r.count; i++)
        s->spare[ends[(items[i].key >> (top - bits)) & (digits - 1)]++] = items[i];
    memcpy(items, s->spare, r.count * sizeof *items);
    for (size_t digit = 0, first = 0; digit < digits; first = ends[digit++])
        if (ends[digit] - first > 1)
            sort_or_postpone(s, (range){r.first + first, ends[digit] - first, r.word});
}

gfe_status gfe_table_sort(gfe_context *ctx, uint32_t *numbers, size_t count, const gfe_table *table,
                          const gfe_layout *layout) {
    gfe_status status = GFE_OK;
    sorter s = {.table = table, .layout = layout};
    GFE_TRY(GFE_NEW(ctx, s.items, count));
    GFE_TRY(GFE_NEW(ctx, s.spare, count));
    GFE_TRY(GFE_NEW(ctx, s.pending, count / FEW));
    for (size_t i = 0; i < count; i++)
        s.items[i].number = numbers[i];
    load_keys(&s, (range){0, count, 0});
    sort_or_postpone(&s, (range){0, count, 0});
    while (s.pending_count)
        split(&s, s.pending[--s.pending_count]);
    for (size_t i = 0; i < count; i++)
        numbers[i] = s.items[i].number;
done:
    gfe_free(s.items);
    gfe_free(s.spare);
    gfe_free(s.pending);
    return status;
}
