/* Libraries that are loaded on first use: linking FLINT, and the C++ run time behind it, would
 * more than triple the time of a small job that never calls it.
 *
 * List the functions in a macro, LIST(X) X(first) X(second). Then `struct { LIST(GFE_POINTER) }`
 * is a table of them, and `{LIST(GFE_SYMBOL)}` an array of their names. */
#ifndef GFE_HOST_LIBRARY_H
#define GFE_HOST_LIBRARY_H

#include "host/context.h"

GFE_BEGIN

#define GFE_POINTER(function) __typeof__(function) *function; /* NOLINT(*-macro-parentheses) */
#define GFE_SYMBOL(function) #function,

/* Fills a table from the shared library with that soname, which then stays loaded. */
gfe_status gfe_library_load(gfe_context *ctx, void *table, const char *soname,
                            const char *const *names, size_t count);

GFE_END

#endif
