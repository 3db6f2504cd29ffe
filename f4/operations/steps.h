/* The steps that the operations on ideals are made of. They ignore the names of variables, and
 * over Q take the textbook's way. A result is marked as a basis if it is the reduced one in
 * grevlex; else it has any generators. After a failure it is NULL. */
#ifndef GFE_F4_OPERATIONS_STEPS_H
#define GFE_F4_OPERATIONS_STEPS_H

#include "f4/f4.h"
#include "f4/orders/guide.h"
#include "f4/orders/rewrite.h"

GFE_BEGIN

/* ---- bases.c ------------------------------------------------------------------------------ */

bool gfe_is_grevlex_basis(const gfe_ideal *ideal);
void gfe_mark_grevlex_basis(gfe_ideal *ideal);
/* Of a basis. */
bool gfe_is_unit_ideal(const gfe_ideal *basis);
bool gfe_same_basis(const gfe_ideal *a, const gfe_ideal *b);
/* The reduced basis in grevlex, in nameless variables. */
gfe_status gfe_grevlex_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal);
/* Replaces an ideal by it. */
gfe_status gfe_make_grevlex_basis(gfe_context *ctx, gfe_ideal **ideal);
/* The elements of a basis in the order elim:`removed` that are free of that block, without it. */
gfe_status gfe_keep_second_block(gfe_context *ctx, gfe_ideal **rest, const gfe_ideal *basis,
                                 uint32_t removed);
/* The part of a homogeneous ideal or module that is free of the guide's removed variables, in the
 * same ring, as the reduced basis for the grading and then the reverse lexicographic order. */
gfe_status gfe_project_graded(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                              const gfe_guide *guide);

/* ---- grading.c ---------------------------------------------------------------------------- */

/* Looks for positive weights in which the generators are homogeneous; else they are all 1. */
gfe_status gfe_find_grading(gfe_context *ctx, uint32_t *weights, bool *found,
                            const gfe_ideal *ideal);

/* ---- project.c ---------------------------------------------------------------------------- */

/* Eliminates the first variables. */
gfe_status gfe_project(gfe_context *ctx, gfe_ideal **rest, const gfe_ideal *ideal,
                       uint32_t removed);

/* ---- meet.c ------------------------------------------------------------------------------- */

/* The intersection, as a basis. `limit` is for monomial ideals. */
gfe_status gfe_meet(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *const *ideals,
                    size_t count, size_t limit);
/* The quotient of a basis by one polynomial of a list, which is not 0; as a basis. */
gfe_status gfe_colon(gfe_context *ctx, gfe_ideal **quotient, const gfe_ideal *basis,
                     const gfe_ideal *list, size_t polynomial);

/* ---- divide.c ----------------------------------------------------------------------------- */

/* The ideal and 1 - t f, in a ring with a new first variable t. */
gfe_status gfe_invert(gfe_context *ctx, gfe_ideal **inverted, const gfe_ideal *ideal,
                      const gfe_ideal *list, size_t polynomial);
/* Both give a basis. */
typedef gfe_status gfe_division(gfe_context *ctx, gfe_ideal **result, const gfe_ideal *ideal,
                                const gfe_ideal *divisor);
gfe_division gfe_quotient_by, gfe_saturation_by;

/* ---- member.c ----------------------------------------------------------------------------- */

/* For each of the polynomials, 0 if it is a member, else 1. */
gfe_status gfe_judge_members(gfe_context *ctx, gfe_ideal **verdicts, const gfe_ideal *ideal,
                             const gfe_ideal *polynomials, bool radical);

/* ---- textbook.c --------------------------------------------------------------------------- */

/* As gfe_project, gfe_meet and gfe_colon, from bases in a block order. The second ideal of the
 * intersection is a part of a list. */
gfe_status gfe_project_plainly(gfe_context *ctx, gfe_ideal **rest, const gfe_ideal *ideal,
                               uint32_t removed);
gfe_status gfe_meet_plainly(gfe_context *ctx, gfe_ideal **meet, const gfe_ideal *ideal,
                            const gfe_ideal *list, size_t first, size_t end);
gfe_status gfe_colon_plainly(gfe_context *ctx, gfe_ideal **quotient, const gfe_ideal *ideal,
                             const gfe_ideal *list, size_t polynomial);

/* GFE_ERROR_DEVICE unless the textbook's construction gives the same ideal as `result`. */
gfe_status gfe_check_projection(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *ideal,
                                uint32_t removed);
gfe_status gfe_check_meet(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *a,
                          const gfe_ideal *b);
gfe_status gfe_check_colon(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *ideal,
                           const gfe_ideal *list, size_t polynomial);
/* The same for two bases. */
gfe_status gfe_check_agreement(gfe_context *ctx, const gfe_ideal *result, const gfe_ideal *other);

GFE_END

#endif
