/* Boxes around the real solutions. Each holds its own by interval arithmetic, and no other because
 * they are disjoint. */
#include <stdlib.h>
#include <string.h>

#include "f4/solve/rational/points.h"
#include "host/memory.h"

enum {
    /* A coordinate is known to so many more bits before it is rounded to a centre, so that equal
     * coordinates of different solutions nearly always get the same one. */
    SPARE_BITS = 24,
    /* Centres lie 2^GAP_BITS widths apart in some coordinate, so that their decimals differ too. */
    GAP_BITS = 5
};

typedef struct boxing {
    gfe_context *ctx;
    gfe_solutions *solutions;
    const gfe_representation *found;
    gfe_ball above, below;
    mpq_t x;
} boxing;

/* The exponent of a bound on how far the ratio of the middles is from any ratio in the balls,
 * which is (r + |g| s / |h|) / (|h| - s) for g +- r over h +- s. Here s <= |h| / 2. */
static long ratio_error(const gfe_ball *g, const gfe_ball *h) {
    const long size = gfe_bit_length(h->middle);
    const long own = gfe_bit_length(g->radius);
    const long carried = gfe_bit_length(g->middle) + gfe_bit_length(h->radius) - size + 1;
    return (own > carried ? own : carried) + 3 - size + g->exponent - h->exponent;
}

/* The multiple of 2^-(bits + 1) that is nearest to the ratio of the middles. */
static gfe_status add_centre(boxing *b, uint64_t *centre, size_t bits) {
    mpz_ptr rounded = mpq_numref(b->x);
    gfe_shift(rounded, b->above.middle, b->above.exponent - b->below.exponent + (long)bits + 2);
    mpz_fdiv_q(rounded, rounded, b->below.middle);
    mpz_cdiv_q_2exp(rounded, rounded, 1);
    mpz_set_ui(mpq_denref(b->x), 1);
    mpq_div_2exp(b->x, b->x, bits + 1);
    return gfe_rationals_add(b->ctx, &b->solutions->rationals, centre, b->x);
}

/* Finds the centre, or else by how many bits the root is too wide. */
static gfe_status try_box(boxing *b, long *missing, gfe_box *box, const gfe_real_root *root) {
    const long known = gfe_bit_length(root->low);
    const size_t precision = (size_t)(known > -root->exponent ? known : -root->exponent) + 16;
    GFE_CHECK(gfe_zpoly_enclose(b->ctx, &b->below, &b->found->denominator, root->low,
                                root->exponent, true, precision));
    *missing = (long)precision / 2;
    if (gfe_bit_length(b->below.middle) < gfe_bit_length(b->below.radius) + 2)
        return GFE_OK;
    for (size_t v = 0; v < b->found->variables; v++) {
        GFE_CHECK(gfe_zpoly_enclose(b->ctx, &b->above, &b->found->numerators[v], root->low,
                                    root->exponent, true, precision));
        *missing = ratio_error(&b->above, &b->below) + (long)box->bits + SPARE_BITS;
        if (*missing > 0)
            return GFE_OK;
        GFE_CHECK(add_centre(b, &box->centre[v], box->bits));
    }
    return GFE_OK;
}

static gfe_status find_box(boxing *b, gfe_box *box, gfe_real_root *root) {
    long exponent = -(long)box->bits - 2 * SPARE_BITS;
    for (long missing = 1; missing > 0; exponent = root->exponent - missing - SPARE_BITS) {
        GFE_CHECK(gfe_refine_root(b->ctx, root, &b->found->f, exponent));
        GFE_CHECK(try_box(b, &missing, box, root));
    }
    return GFE_OK;
}

static int by_centre(const void *a, const void *b, void *solutions) {
    return gfe_compare_rational_points(((const gfe_box *)a)->centre, ((const gfe_box *)b)->centre,
                                       solutions);
}

static bool are_apart(boxing *b, uint64_t first, uint64_t second, size_t bits) {
    mpq_t x;
    mpq_t y;
    mpq_sub(b->x, gfe_rationals_view(x, &b->solutions->rationals, first),
            gfe_rationals_view(y, &b->solutions->rationals, second));
    mpq_abs(b->x, b->x);
    mpq_mul_2exp(b->x, b->x, bits);
    return mpq_cmp_ui(b->x, 1U << GAP_BITS, 1) > 0;
}

/* Of two boxes that are too close, marks the wider, or both. */
static void mark_if_close(boxing *b, bool *marks, const gfe_box *one, const gfe_box *other) {
    const size_t bits = gfe_min(one->bits, other->bits);
    if (bits == GFE_EXACT_BOX)
        return;
    for (size_t v = b->found->variables; v-- > 0;)
        if (are_apart(b, one->centre[v], other->centre[v], bits))
            return;
    marks[one->number] |= one->bits == bits;
    marks[other->number] |= other->bits == bits;
}

/* Sorts the boxes; then only neighbours in the first coordinate can be close. */
static gfe_status mark_close(boxing *b, bool *marks, size_t precision) {
    gfe_box *boxes = b->solutions->boxes;
    const size_t count = b->solutions->real_count;
    qsort_r(boxes, count, sizeof *boxes, by_centre, b->solutions);
    memset(marks, 0, count);
    for (size_t i = 0, end = 0; i < count; i++) {
        while (end < count && !are_apart(b, *boxes[i].centre, *boxes[end].centre, precision))
            end++;
        for (size_t j = i + 1; j < end; j++)
            mark_if_close(b, marks, &boxes[i], &boxes[j]);
        GFE_CHECK(gfe_poll(b->ctx));
    }
    return GFE_OK;
}

gfe_status gfe_find_boxes(gfe_context *ctx, gfe_solutions *solutions,
                          const gfe_representation *found, gfe_real_root *roots, size_t precision) {
    gfe_status status = GFE_OK;
    const size_t count = solutions->real_count;
    const size_t inexact = count - solutions->listed;
    boxing b = {.ctx = ctx, .solutions = solutions, .found = found};
    bool *marks = NULL;
    gfe_ball_init(&b.above);
    gfe_ball_init(&b.below);
    mpq_init(b.x);
    GFE_TRY(GFE_NEW(ctx, marks, count));
    GFE_TRY(GFE_NEW(ctx, solutions->boxes, count));
    GFE_TRY(GFE_NEW(ctx, solutions->centres, inexact * found->variables));
    gfe_box *boxes = solutions->boxes;
    for (size_t k = 0; k < inexact; k++) {
        boxes[k] = (gfe_box){solutions->centres + k * found->variables, precision, k};
        GFE_TRY(find_box(&b, &boxes[k], &roots[k]));
    }
    for (size_t k = inexact; k < count; k++)
        boxes[k] =
            (gfe_box){solutions->coordinates + (k - inexact) * found->variables, GFE_EXACT_BOX, k};
    do {
        GFE_TRY(mark_close(&b, marks, precision));
        for (gfe_box *box = boxes; box < boxes + count; box++) {
            if (!marks[box->number])
                continue;
            box->bits += box->bits / 2 + GAP_BITS;
            GFE_TRY(find_box(&b, box, &roots[box->number]));
        }
    } while (memchr(marks, true, count));
done:
    gfe_free(marks);
    mpq_clear(b.x);
    gfe_ball_clear(&b.below);
    gfe_ball_clear(&b.above);
    return status;
}
