/* An ideal of F[x, y] as a module over F[y], with the basis 1, x, ..., x^(width - 1).
 *
 * Here x is the variable of bounded degree, which may be either of the ideal's. */
#ifndef GFE_F4_PLANE_MODULE_H
#define GFE_F4_PLANE_MODULE_H

#include "host/ideal/ideal.h"
#include "host/univariate/univariate.h"

enum {
    GFE_PLANE_WIDTH = 25
};

/* The coefficients of the powers of x, with room for a product. */
typedef struct gfe_xrow {
    gfe_upoly c[2 * GFE_PLANE_WIDTH];
} gfe_xrow;

/* Row i is zero, or has degree i in x and a monic coefficient there. Once x times each row but the
 * last lies in the module, the rows are a Groebner basis in lex (Lazard, 1985). */
typedef struct gfe_xmodule {
    gfe_uring *ring;
    size_t width;
    gfe_xrow rows[GFE_PLANE_WIDTH];
    bool unclosed[GFE_PLANE_WIDTH]; /* x times the row may lie outside */
} gfe_xmodule;

void gfe_xrow_clear(gfe_xrow *f);
/* One more than the degree in x; 0 for zero. */
size_t gfe_xrow_width(const gfe_xrow *f);
/* f += sign factor x^shift g, on the first `width` coefficients of g, with a sign of 1 or -1. */
gfe_status gfe_xrow_add_product(gfe_uring *ring, gfe_xrow *f, int sign, gfe_upoly factor,
                                size_t shift, const gfe_xrow *g, size_t width);

void gfe_xmodule_clear(gfe_xmodule *module);
/* The least i whose row is x^i + ..., or the width if there is none. */
size_t gfe_xmodule_monic(const gfe_xmodule *module);
/* Reduces the coefficients below x^end, by the rows and by multiples of a monic one. */
gfe_status gfe_xmodule_reduce(const gfe_xmodule *module, gfe_xrow *f, size_t end);
/* Adds f, which is used up, to a closed module, and closes it again at a width of at least `width`.
 * Both widths are at most GFE_PLANE_WIDTH. */
gfe_status gfe_xmodule_extend(gfe_xmodule *module, gfe_xrow *f, size_t width);

/* ---- generators.c ---- */

typedef struct gfe_plane_term {
    uint32_t x, y;
    uint64_t coefficient;
} gfe_plane_term;

/* Its terms increase in x, and then in y. */
typedef struct gfe_plane_generator {
    const gfe_plane_term *terms;
    size_t count;
    uint32_t x_degree, y_degree;
} gfe_plane_generator;

/* About how many coefficients gfe_xmodule_evaluate will hold; infinite if it cannot serve. */
double gfe_xmodule_cost(const gfe_xmodule *module, const gfe_plane_generator *generator);
/* The normal form of a generator, into a zero row. */
gfe_status gfe_xmodule_evaluate(const gfe_xmodule *module, gfe_xrow *f,
                                const gfe_plane_generator *generator);

/* ---- popov.c ---- */

/* Every order on two variables compares one weighted degree, and then the degrees in x. */
typedef struct gfe_plane_order {
    uint64_t x_weight, y_weight; /* 1 to 2^40 */
    bool x_wins;                 /* a tie goes to the greater power of x */
} gfe_plane_order;

/* Whether x^i y^k comes before x^j y^l. */
static inline bool gfe_plane_less(gfe_plane_order order, size_t i, size_t k, size_t j, size_t l) {
    const gfe_u128 left = (gfe_u128)order.x_weight * i + (gfe_u128)order.y_weight * k;
    const gfe_u128 right = (gfe_u128)order.x_weight * j + (gfe_u128)order.y_weight * l;
    return left != right ? left < right : i != j && (i < j) == order.x_wins;
}

/* The power of x in the leading term of the first `width` coefficients, not all zero. */
size_t gfe_xrow_pivot(const gfe_xrow *f, size_t width, gfe_plane_order order);
/* Turns a basis of full rank into the reduced one whose row i has its leading term at x^i. It takes
 * memory in proportion to the degrees and to x_weight / y_weight. */
gfe_status gfe_xmodule_popov(gfe_xmodule *module, gfe_plane_order order);

#endif
