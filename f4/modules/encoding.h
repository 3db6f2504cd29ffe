/* Vectors as polynomials in the variables of gfe_positions, which F4 takes like any others. */
#ifndef GFE_F4_MODULES_ENCODING_H
#define GFE_F4_MODULES_ENCODING_H

#include "f4/modules/grading.h"

GFE_BEGIN

typedef struct gfe_encoding {
    /* The caller sets these, and leaves the rest zero. */
    gfe_order base; /* of the ring, borrowed; with tracking, grevlex or weighted */
    bool position_first;
    gfe_tracking tracking;
    gfe_module_grading grading; /* borrowed; its shifts may be NULL */
    bool homogenise;

    const gfe_module *generators;
    gfe_order order;
    /* The generators. With tracking, generator labelled[k] ends with its label: its leading
     * monomial, in the position length + k. So combinations are in the order that the generators
     * induce (Schreyer's), and have their degrees. */
    gfe_ideal *encoded;
    uint32_t *labelled; /* by leading monomial, which keeps the basis of the syzygies small */
} gfe_encoding;

/* Encodes the generators, which must outlast it. Clear it after a failure too. */
gfe_status gfe_encoding_open(gfe_context *ctx, gfe_encoding *encoding,
                             const gfe_module *generators);
void gfe_encoding_clear(gfe_encoding *encoding);
/* Gives the encoded generators their order, in which their terms then decrease. */
gfe_status gfe_encoding_sort(gfe_context *ctx, gfe_encoding *encoding);

/* Other vectors of the same length, without labels. */
gfe_status gfe_encode_vectors(gfe_context *ctx, gfe_ideal **encoded, const gfe_encoding *encoding,
                              const gfe_module *vectors);

typedef enum gfe_decoding {
    GFE_DECODE_VECTORS,
    GFE_DECODE_COMBINATIONS /* the polynomials have no other terms */
} gfe_decoding;

/* Of polynomials over a finite field whose terms decrease. The variable that homogenises is 1. */
gfe_status gfe_decode_vectors(gfe_context *ctx, gfe_module **module, const gfe_encoding *encoding,
                              const gfe_ideal *encoded, gfe_decoding what);

GFE_END

#endif
