/* Memory, counted against the context's limit and aligned to 64 bytes.
 *
 * A failure sets the context's message, so allocate outside parallel regions. */
#ifndef GFE_HOST_MEMORY_H
#define GFE_HOST_MEMORY_H

#include "host/context.h"

GFE_BEGIN

/* Return NULL on failure alone: a count of 0 is fine. */
void *gfe_alloc(gfe_context *ctx, size_t count, size_t size);
void *gfe_alloc_zeroed(gfe_context *ctx, size_t count, size_t size);
void gfe_free(void *memory);

/* Returns `memory` (which may be NULL), or a replacement with the same contents, that has room for
 * `count` items. Growth is geometric. On failure it returns `memory` and sets `*failed`. */
void *gfe_grow(gfe_context *ctx, bool *failed, void *memory, size_t count, size_t size);

/* How many more bytes the limit allows. */
size_t gfe_memory_left(const gfe_context *ctx);

/* The same as statuses, for GFE_TRY and GFE_CHECK. `pointer` is a typed lvalue. */
/* NOLINTBEGIN(*-sizeof-expression): the elements may well be pointers. */
#define GFE_NEW(ctx, pointer, count)                                                               \
    (((pointer) = (__typeof__(pointer))gfe_alloc(ctx, count, sizeof *(pointer)))                   \
         ? GFE_OK                                                                                  \
         : GFE_ERROR_LIMIT)
#define GFE_NEW_ZEROED(ctx, pointer, count)                                                        \
    (((pointer) = (__typeof__(pointer))gfe_alloc_zeroed(ctx, count, sizeof *(pointer)))            \
         ? GFE_OK                                                                                  \
         : GFE_ERROR_LIMIT)
#define GFE_RESERVE(ctx, pointer, count)                                                           \
    __extension__({                                                                                \
        bool failed_ = false;                                                                      \
        (pointer) =                                                                                \
            (__typeof__(pointer))gfe_grow(ctx, &failed_, pointer, count, sizeof *(pointer));       \
        failed_ ? GFE_ERROR_LIMIT : GFE_OK;                                                        \
    })
/* NOLINTEND(*-sizeof-expression) */

GFE_END

#endif
