#ifndef GFE_CLI_MACROS_H
#define GFE_CLI_MACROS_H

#include <gfelim.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Returns a failure at once. */
#define CHECK(call)                                                                                \
    do {                                                                                           \
        const gfe_status checked_ = (call);                                                        \
        if (checked_ != GFE_OK)                                                                    \
            return checked_;                                                                       \
    } while (0)

#endif
