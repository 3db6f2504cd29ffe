/* A set of keys of a fixed number of words, numbered as they arrive. */
#ifndef GFE_F4_MONOMIAL_TABLE_H
#define GFE_F4_MONOMIAL_TABLE_H

#include "f4/monomial/layout.h"

GFE_BEGIN

typedef struct gfe_bucket {
    uint32_t hash;
    uint32_t number; /* of the key, plus 1; 0 in an empty bucket */
} gfe_bucket;

/* Open addressing, at most half full. */
typedef struct gfe_table {
    size_t words, count;
    uint64_t *keys;
    gfe_bucket *buckets;
    size_t mask; /* the number of buckets less 1 */
} gfe_table;

/* Clear it after a failure too. */
gfe_status gfe_table_init(gfe_context *ctx, gfe_table *table, size_t words);
void gfe_table_clear(gfe_table *table);
/* Frees the buckets: keys can then only be read by their numbers. */
void gfe_table_seal(gfe_table *table);

/* Makes room for `count` keys in all. */
gfe_status gfe_table_reserve(gfe_context *ctx, gfe_table *table, size_t count);
/* Finds or adds a key, which must not lie in the table's own memory. */
gfe_status gfe_table_add(gfe_context *ctx, gfe_table *table, uint32_t *number, const uint64_t *key);

/* Sorts the numbers of monomials from the greatest to the least. */
gfe_status gfe_table_sort(gfe_context *ctx, uint32_t *numbers, size_t count, const gfe_table *table,
                          const gfe_layout *layout);

static inline const uint64_t *gfe_table_key(const gfe_table *table, size_t number) {
    return table->keys + number * table->words;
}

/* In the next three, `words` is the table's: a constant there unrolls the loops. */

static inline uint32_t gfe_table_hash(const uint64_t *key, size_t words) {
    uint64_t hash = 0;
    for (size_t i = 0; i < words; i++) {
        const gfe_u128 product =
            (gfe_u128)key[i] * (UINT64_C(0x9e3779b97f4a7c15) + i * UINT64_C(0x632be59bd9b4e01a));
        hash += (uint64_t)product ^ (uint64_t)(product >> 64);
    }
    return (uint32_t)(hash ^ (hash >> 32));
}

static inline bool gfe_keys_equal(const uint64_t *a, const uint64_t *b, size_t words) {
    uint64_t difference = 0;
    for (size_t i = 0; i < words; i++)
        difference |= a[i] ^ b[i];
    return !difference;
}

/* The key's number, or GFE_NONE. */
static inline uint32_t gfe_table_find(const gfe_table *table, const uint64_t *key, uint32_t hash,
                                      size_t words) {
    for (size_t at = hash & table->mask;; at = (at + 1) & table->mask) {
        const gfe_bucket bucket = table->buckets[at];
        if (!bucket.number)
            return GFE_NONE;
        if (bucket.hash == hash &&
            gfe_keys_equal(table->keys + (bucket.number - 1) * words, key, words))
            return bucket.number - 1;
    }
}

GFE_END

#endif
