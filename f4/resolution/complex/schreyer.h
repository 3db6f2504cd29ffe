/* Fills a frame with the maps of Schreyer's resolution, which is seldom minimal. */
#ifndef GFE_F4_RESOLUTION_COMPLEX_SCHREYER_H
#define GFE_F4_RESOLUTION_COMPLEX_SCHREYER_H

#include "f4/resolution/complex/cascade.h"
#include "f4/resolution/complex/frame.h"

GFE_BEGIN

/* Cancels the scalar blocks' ranks in the frame's table, from as little of the maps as it can. */
gfe_status gfe_schreyer_cancel(gfe_frame *frame, gfe_betti_table *table);
/* Finds the whole image of every cell. */
gfe_status gfe_schreyer_fill(gfe_frame *frame);

typedef struct gfe_place {
    uint32_t degree, cell;
    uint64_t grade;
} gfe_place;

/* A level's cells by degree, then perhaps by grade, then by number; in a list for gfe_free. */
gfe_status gfe_level_sort(gfe_context *ctx, gfe_place **places, const gfe_level *level,
                          bool by_grade);
/* How many places, from the first on, have its degree. */
size_t gfe_same_degree(const gfe_place *places, size_t count);

/* Gives a cascade the row of a monomial times a vector, from its term `first` on; the components
 * are moved up by `shift`. */
gfe_status gfe_push_multiple(gfe_cascade *cascade, gfe_frame *frame, uint32_t monomial,
                             const gfe_vectors *vectors, size_t row, size_t first, uint32_t shift);
/* Over the quotient, gives a term that is not in normal form its pivot row, and says so. */
gfe_status gfe_push_relation(gfe_cascade *cascade, gfe_frame *frame, bool *pushed, uint64_t key);

GFE_END

#endif
