/* Numbers distinct byte strings (names, labels, monomials) in the order in which they come. */
#ifndef GFE_HOST_IO_INTERN_H
#define GFE_HOST_IO_INTERN_H

#include "host/context.h"

GFE_BEGIN

/* Starts zeroed. */
typedef struct gfe_interner {
    size_t count;
    size_t *offsets;
    char *bytes;
    uint64_t *slots; /* the hash in the high half, the number plus one in the low half */
    size_t slot_count;
} gfe_interner;

void gfe_interner_clear(gfe_interner *interner);
/* GFE_NONE for a string that has no number. */
uint32_t gfe_interner_find(const gfe_interner *interner, const void *key, size_t size);
/* `key` must not point into the interner. */
gfe_status gfe_intern(gfe_context *ctx, gfe_interner *interner, uint32_t *number, const void *key,
                      size_t size);

/* Lasts until the next gfe_intern. */
static inline const void *gfe_interned(const gfe_interner *interner, size_t *size,
                                       uint32_t number) {
    *size = interner->offsets[number + 1] - interner->offsets[number];
    return interner->bytes + interner->offsets[number];
}

GFE_END

#endif
