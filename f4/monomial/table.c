#include "f4/monomial/table.h"

#include "host/memory.h"

gfe_status gfe_table_init(gfe_context *ctx, gfe_table *table, size_t words) {
    *table = (gfe_table){.words = words, .mask = 63};
    GFE_CHECK(GFE_NEW(ctx, table->keys, (table->mask + 1) / 2 * words));
    return GFE_NEW_ZEROED(ctx, table->buckets, table->mask + 1);
}

void gfe_table_clear(gfe_table *table) {
    gfe_free(table->keys);
    gfe_free(table->buckets);
    *table = (gfe_table){0};
}

void gfe_table_seal(gfe_table *table) {
    gfe_free(table->buckets);
    table->buckets = NULL;
}

static void place(gfe_bucket *buckets, size_t mask, gfe_bucket bucket) {
    size_t at = bucket.hash & mask;
    while (buckets[at].number)
        at = (at + 1) & mask;
    buckets[at] = bucket;
}

gfe_status gfe_table_reserve(gfe_context *ctx, gfe_table *table, size_t count) {
    if (count > (size_t)1 << 30)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "more monomials than the limit of 2^30");
    size_t mask = table->mask;
    while (2 * count > mask + 1)
        mask = 2 * mask + 1;
    if (mask == table->mask)
        return GFE_OK;
    gfe_bucket *buckets = NULL;
    GFE_CHECK(GFE_RESERVE(ctx, table->keys, (mask + 1) / 2 * table->words));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, buckets, mask + 1));
    for (size_t at = 0; at <= table->mask; at++)
        if (table->buckets[at].number)
            place(buckets, mask, table->buckets[at]);
    gfe_free(table->buckets);
    table->buckets = buckets;
    table->mask = mask;
    return GFE_OK;
}

gfe_status gfe_table_add(gfe_context *ctx, gfe_table *table, uint32_t *number,
                         const uint64_t *key) {
    const uint32_t hash = gfe_table_hash(key, table->words);
    *number = gfe_table_find(table, key, hash, table->words);
    if (*number != GFE_NONE)
        return GFE_OK;
    if (2 * table->count > table->mask)
        GFE_CHECK(gfe_table_reserve(ctx, table, table->count + 1));
    for (size_t i = 0; i < table->words; i++)
        table->keys[table->count * table->words + i] = key[i];
    *number = (uint32_t)table->count++;
    place(table->buckets, table->mask, (gfe_bucket){hash, *number + 1});
    return GFE_OK;
}
