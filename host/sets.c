#include "host/sets.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEW = 4,       /* sets that are compared one by one */
    DEEPEST = 256, /* of the recursion */
    BATCH = 4096   /* sets between two polls */
};

size_t gfe_sets_count(const gfe_sets *sets) {
    return sets->count;
}

const uint32_t *gfe_sets_vertices(const gfe_sets *sets, size_t *size, size_t index) {
    *size = gfe_set_at(sets, index).size;
    return gfe_set_at(sets, index).items;
}

void gfe_sets_clear(gfe_sets *sets) {
    gfe_free(sets->offsets);
    gfe_free(sets->items);
    *sets = (gfe_sets){0};
}

void gfe_sets_free(gfe_sets *sets) {
    if (sets)
        gfe_sets_clear(sets);
    gfe_free(sets);
}

void gfe_sets_replace(gfe_sets *sets, gfe_sets *other) {
    gfe_sets_clear(sets);
    *sets = *other;
    *other = (gfe_sets){0};
}

bool gfe_set_includes(gfe_set whole, gfe_set part) {
    size_t at = 0;
    for (size_t i = 0; i < part.size; i++) {
        for (size_t step = whole.size - at; step > 0; step /= 2)
            while (at + step <= whole.size && whole.items[at + step - 1] < part.items[i])
                at += step;
        if (at == whole.size || whole.items[at] != part.items[i])
            return false;
    }
    return true;
}

gfe_status gfe_sets_add_image(gfe_context *ctx, gfe_sets *sets, gfe_set set, const uint32_t *map) {
    const size_t first = gfe_sets_total(sets);
    if (sets->count == GFE_NONE - 1)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "more sets than the limit of 2^32 - 2");
    GFE_CHECK(GFE_RESERVE(ctx, sets->offsets, sets->count + 2));
    GFE_CHECK(GFE_RESERVE(ctx, sets->items, first + set.size + 1));
    uint32_t *items = sets->items + first;
    size_t size = 0;
    bool is_sorted = true;
    for (size_t i = 0; i < set.size; i++) {
        items[size] = map ? map[set.items[i]] : set.items[i];
        is_sorted = is_sorted && (size == 0 || items[size - 1] <= items[size]);
        size += items[size] != GFE_NONE;
    }
    if (!is_sorted)
        qsort(items, size, sizeof *items, gfe_compare_indices);
    size_t distinct = 0;
    for (size_t i = 0; i < size; i++)
        if (i == 0 || items[i] != items[distinct - 1])
            items[distinct++] = items[i];
    sets->offsets[sets->count] = first;
    sets->offsets[++sets->count] = first + distinct;
    return GFE_OK;
}

gfe_status gfe_sets_add(gfe_context *ctx, gfe_sets *sets, gfe_set set) {
    return gfe_sets_add_image(ctx, sets, set, NULL);
}

gfe_status gfe_sets_transpose(gfe_context *ctx, gfe_sets *stars, const gfe_sets *sets,
                              size_t vertices) {
    GFE_CHECK(GFE_NEW_ZEROED(ctx, stars->offsets, vertices + 2));
    GFE_CHECK(GFE_NEW(ctx, stars->items, gfe_sets_total(sets)));
    stars->count = vertices;
    for (size_t i = 0; i < gfe_sets_total(sets); i++)
        stars->offsets[sets->items[i] + 2]++;
    for (size_t v = 0; v < vertices; v++)
        stars->offsets[v + 2] += stars->offsets[v + 1];
    for (uint32_t i = 0; i < sets->count; i++)
        for (size_t at = sets->offsets[i]; at < sets->offsets[i + 1]; at++)
            stars->items[stars->offsets[sets->items[at] + 1]++] = i;
    return GFE_OK;
}

static int lexicographically(const void *a, const void *b) {
    const gfe_set *first = a;
    const gfe_set *second = b;
    for (size_t i = 0; i < first->size && i < second->size; i++)
        if (first->items[i] != second->items[i])
            return first->items[i] < second->items[i] ? -1 : 1;
    return (first->size > second->size) - (first->size < second->size);
}

gfe_status gfe_sets_sort(gfe_context *ctx, gfe_sets *sets) {
    gfe_status status = GFE_OK;
    gfe_sets sorted = {0};
    gfe_set *views = NULL;
    GFE_TRY(GFE_NEW(ctx, views, sets->count));
    for (size_t i = 0; i < sets->count; i++)
        views[i] = gfe_set_at(sets, i);
    qsort(views, sets->count, sizeof *views, lexicographically);
    for (size_t i = 0; i < sets->count; i++)
        if (i == 0 || lexicographically(views + i - 1, views + i) != 0)
            GFE_TRY(gfe_sets_add(ctx, &sorted, views[i]));
    gfe_sets_replace(sets, &sorted);
done:
    gfe_sets_clear(&sorted);
    gfe_free(views);
    return status;
}

/* The first of the sets from `low` to `high` - 1 whose item number `depth` is `least` or more. */
static size_t first_from(const gfe_sets *sets, size_t low, size_t high, size_t depth,
                         uint32_t least) {
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sets->items[sets->offsets[middle] + depth] < least)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Sorted sets are a trie. Those from `low` to `high` - 1 share their first `depth` items: does the
 * rest of one of them, other than `self`, lie in `rest`? */
static bool has_subset(const gfe_sets *sets, size_t low, size_t high, size_t depth, gfe_set rest,
                       size_t self) {
    for (; low < high; low++) {
        const gfe_set set = gfe_set_at(sets, low);
        if (high - low > FEW && depth < DEEPEST && set.size > depth)
            break;
        if (low != self && gfe_set_includes(rest, (gfe_set){set.items + depth, set.size - depth}))
            return true;
    }
    for (size_t i = 0; i < rest.size && low < high; i++) {
        if (sets->items[sets->offsets[low] + depth] > rest.items[i])
            continue;
        const size_t first = first_from(sets, low, high, depth, rest.items[i]);
        low = first_from(sets, first, high, depth, rest.items[i] + 1);
        if (has_subset(sets, first, low, depth + 1,
                       (gfe_set){rest.items + i + 1, rest.size - i - 1}, self))
            return true;
    }
    return false;
}

bool gfe_sets_divide(const gfe_sets *sets, gfe_set set) {
    return has_subset(sets, 0, sets->count, 0, set, SIZE_MAX);
}

gfe_status gfe_sets_minimise(gfe_context *ctx, gfe_sets *sets) {
    gfe_status status = GFE_OK;
    gfe_sets kept = {0};
    bool redundant[BATCH];
    GFE_TRY(gfe_sets_sort(ctx, sets));
    for (size_t first = 0; first < sets->count; first += BATCH) {
        const size_t count = gfe_min(BATCH, sets->count - first);
        GFE_TRY(gfe_poll(ctx));
#pragma omp parallel for schedule(dynamic, 64) num_threads(ctx->threads) if (count == BATCH)
        for (size_t i = 0; i < count; i++)
            redundant[i] =
                has_subset(sets, 0, sets->count, 0, gfe_set_at(sets, first + i), first + i);
        for (size_t i = 0; i < count; i++)
            if (!redundant[i])
                GFE_TRY(gfe_sets_add(ctx, &kept, gfe_set_at(sets, first + i)));
    }
    gfe_sets_replace(sets, &kept);
done:
    gfe_sets_clear(&kept);
    return status;
}
