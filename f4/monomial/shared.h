/* A table while several threads add keys to it at once. It does not grow meanwhile. */
#ifndef GFE_F4_MONOMIAL_SHARED_H
#define GFE_F4_MONOMIAL_SHARED_H

#include "f4/monomial/table.h"
#include "host/threads.h"

/* The number in a bucket that a thread has claimed and not yet filled. */
#define GFE_CLAIMED UINT32_MAX

typedef struct gfe_shared_table {
    uint64_t *keys;
    gfe_bucket *buckets;
    size_t mask;
    size_t *count;
    size_t most; /* keys, past which each thread might not have room for one more */
} gfe_shared_table;

static inline gfe_shared_table gfe_table_share(gfe_table *table, size_t threads) {
    return (gfe_shared_table){table->keys, table->buckets, table->mask, &table->count,
                              (table->mask + 1) / 2 - threads};
}

static inline uint32_t gfe_shared_fill(const gfe_shared_table *table, gfe_bucket *claimed,
                                       const uint64_t *key, uint32_t hash, size_t words) {
    const size_t number = __atomic_fetch_add(table->count, 1, __ATOMIC_RELAXED);
    for (size_t i = 0; i < words; i++)
        table->keys[number * words + i] = key[i];
    claimed->hash = hash;
    __atomic_store_n(&claimed->number, (uint32_t)number + 1, __ATOMIC_RELEASE);
    return (uint32_t)number;
}

/* Finds or adds a key, and gives its number; false if it is new and the table is full. */
static inline __attribute__((always_inline)) bool gfe_shared_add(const gfe_shared_table *table,
                                                                 uint32_t *found,
                                                                 const uint64_t *key, uint32_t hash,
                                                                 size_t words) {
    for (size_t at = hash & table->mask, turn = 0;;) {
        gfe_bucket *bucket = &table->buckets[at];
        uint32_t number = __atomic_load_n(&bucket->number, __ATOMIC_ACQUIRE);
        if (__builtin_expect(number && number != GFE_CLAIMED, true)) {
            *found = number - 1;
            if (bucket->hash == hash &&
                gfe_keys_equal(table->keys + (number - 1) * words, key, words))
                return true;
            at = (at + 1) & table->mask;
        } else if (number) {
            gfe_idle(turn++);
        } else if (__atomic_load_n(table->count, __ATOMIC_RELAXED) > table->most) {
            return false;
        } else if (__atomic_compare_exchange_n(&bucket->number, &number, GFE_CLAIMED, false,
                                               __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
            *found = gfe_shared_fill(table, bucket, key, hash, words);
            return true;
        }
    }
}

#endif
