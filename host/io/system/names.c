/* Names that must differ from a ring's variables. */
#include <stdio.h>

#include "host/io/system/parser.h"
#include "host/io/text/scan.h"

static bool has_variable(const gfe_ideal *ring, const char *name) {
    for (size_t i = 0; i < ring->variable_count; i++)
        if (strcmp(gfe_ideal_variable(ring, i), name) == 0)
            return true;
    return false;
}

void gfe_unused_name(char name[GFE_NAME_ROOM], const gfe_ideal *ring, const char *stem) {
    (void)snprintf(name, GFE_NAME_ROOM, "%s", stem);
    for (unsigned i = 1; has_variable(ring, name); i++)
        (void)snprintf(name, GFE_NAME_ROOM, "%s%u", stem, i);
}

void gfe_generator_name(char name[GFE_NAME_ROOM], const gfe_ideal *ring) {
    gfe_unused_name(name, ring, has_variable(ring, "a") ? "alpha" : "a");
}
