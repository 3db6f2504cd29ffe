/* The families of benchmark inputs. Each writes one member, whose arguments are in range. */
#ifndef GFE_HOST_GENERATE_FAMILIES_H
#define GFE_HOST_GENERATE_FAMILIES_H

#include "host/io/writer.h"

GFE_BEGIN

enum {
    GFE_MAX_FAMILY_ARGUMENTS = 5
};

typedef struct gfe_member {
    gfe_writer out;
    uint64_t numbers[GFE_MAX_FAMILY_ARGUMENTS]; /* the arguments, in order */
    gfe_field field;                            /* the argument P */
    const char *path;
} gfe_member;

/* Whether output is still wanted. */
static inline bool gfe_is_writing(const gfe_member *member) {
    return member->out.status == GFE_OK;
}

typedef gfe_status gfe_family(gfe_member *member);

gfe_family gfe_write_cyclic, gfe_write_katsura, gfe_write_eco, gfe_write_noon, gfe_write_reimer,
    gfe_write_chain, gfe_write_mq, gfe_write_sphere, gfe_write_commuting;
gfe_family gfe_write_chessboard, gfe_write_matching, gfe_write_polygon, gfe_write_grid,
    gfe_write_torus;
gfe_family gfe_write_dense, gfe_write_boundary;

GFE_END

#endif
