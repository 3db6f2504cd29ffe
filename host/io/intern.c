#include "host/io/intern.h"

#include <string.h>

#include "host/memory.h"

void gfe_interner_clear(gfe_interner *interner) {
    gfe_free(interner->offsets);
    gfe_free(interner->bytes);
    gfe_free(interner->slots);
    *interner = (gfe_interner){0};
}

static uint32_t hash_of(const unsigned char *key, size_t size) {
    uint64_t hash = size;
    uint64_t word = 0;
    for (; size >= sizeof word; size -= sizeof word, key += sizeof word) {
        memcpy(&word, key, sizeof word);
        hash = gfe_random_word(word, hash);
    }
    for (word = 0; size > 0; size--)
        word = word << 8 | key[size - 1];
    return (uint32_t)gfe_random_word(word, hash);
}

/* The slot of the key, or the empty one where it belongs. */
static uint64_t *probe(const gfe_interner *interner, uint32_t hash, const void *key, size_t size) {
    for (size_t i = hash;; i++) {
        uint64_t *slot = &interner->slots[i & (interner->slot_count - 1)];
        if (!*slot)
            return slot;
        if (*slot >> 32 != hash)
            continue;
        size_t other_size = 0;
        const void *other = gfe_interned(interner, &other_size, (uint32_t)*slot - 1);
        if (other_size == size && memcmp(other, key, size) == 0)
            return slot;
    }
}

uint32_t gfe_interner_find(const gfe_interner *interner, const void *key, size_t size) {
    if (!interner->count)
        return GFE_NONE;
    return (uint32_t)*probe(interner, hash_of(key, size), key, size) - 1;
}

static gfe_status double_slots(gfe_context *ctx, gfe_interner *interner) {
    const size_t count = gfe_max(2 * interner->slot_count, 64);
    uint64_t *slots = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, slots, count));
    for (size_t i = 0; i < interner->slot_count; i++) {
        if (!interner->slots[i])
            continue;
        size_t at = interner->slots[i] >> 32;
        while (slots[at & (count - 1)])
            at++;
        slots[at & (count - 1)] = interner->slots[i];
    }
    gfe_free(interner->slots);
    interner->slots = slots;
    interner->slot_count = count;
    return GFE_OK;
}

gfe_status gfe_intern(gfe_context *ctx, gfe_interner *interner, uint32_t *number, const void *key,
                      size_t size) {
    if (2 * interner->count >= interner->slot_count)
        GFE_CHECK(double_slots(ctx, interner));
    const uint32_t hash = hash_of(key, size);
    uint64_t *slot = probe(interner, hash, key, size);
    if (!*slot) {
        if (interner->count == INT32_MAX)
            return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                            "more labels or monomials than the limit of 2^31 - 1");
        const size_t at = interner->count ? interner->offsets[interner->count] : 0;
        GFE_CHECK(GFE_RESERVE(ctx, interner->offsets, interner->count + 2));
        GFE_CHECK(GFE_RESERVE(ctx, interner->bytes, at + size));
        memcpy(interner->bytes + at, key, size);
        interner->offsets[interner->count] = at;
        interner->offsets[++interner->count] = at + size;
        *slot = (uint64_t)hash << 32 | interner->count;
    }
    *number = (uint32_t)*slot - 1;
    return GFE_OK;
}
