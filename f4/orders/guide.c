/* Traverso, "Hilbert functions and the Buchberger algorithm" (1996). Where the series of the
 * leading monomials first differs from the known one, the difference counts the elements that are
 * missing in that degree. The pairs of all lesser degrees reduce to zero, and need no matrix. */
#include "f4/orders/guide.h"

#include "f4/orders/rewrite.h"
#include "host/memory.h"

enum {
    /* Past these, a series can take longer than the pairs that it saves. */
    MOST_VARIABLES = 128,
    MOST_DEGREE = 1 << 12
};

/* Monomials in which x^e has become x^(e w), for its weight w: that keeps the numerator. */
typedef struct stretched {
    gfe_power *powers;
    size_t *ends;
    size_t count;
} stretched;

static gfe_status add_stretched(gfe_context *ctx, stretched *all, gfe_course *course,
                                const gfe_guide *guide, const gfe_power *powers, size_t count) {
    const size_t at = all->count ? all->ends[all->count - 1] : 0;
    course->blind |= gfe_weighted_degree(powers, count, guide->grading) > MOST_DEGREE;
    GFE_CHECK(GFE_RESERVE(ctx, all->powers, at + count));
    GFE_CHECK(GFE_RESERVE(ctx, all->ends, all->count + 1));
    for (size_t i = 0; i < count; i++)
        all->powers[at + i] = (gfe_power){
            powers[i].variable, (uint32_t)gfe_weighted_degree(powers + i, 1, guide->grading)};
    all->ends[all->count++] = at + count;
    return GFE_OK;
}

/* One numerator for each position. Their sum is that of the module, but for a constant. */
static gfe_status measure(gfe_context *ctx, gfe_numerator *numerators, const gfe_course *course,
                          const gfe_guide *guide, const stretched *all) {
    gfe_status status = GFE_OK;
    gfe_generator *list = NULL;
    GFE_TRY(GFE_NEW(ctx, list, all->count));
    for (size_t position = 0; position < course->target_count && !course->blind; position++) {
        size_t count = 0;
        for (size_t i = 0, first = 0; i < all->count; first = all->ends[i++])
            if (!guide->positions || all->powers[first].variable == position)
                list[count++] = gfe_generator_of(all->powers + first, all->ends[i] - first);
        GFE_TRY(gfe_numerator_of_list(ctx, &numerators[position], list, count,
                                      guide->model->variable_count));
    }
done:
    gfe_free(list);
    return status;
}

static void clear_numerators(gfe_numerator *numerators, size_t count) {
    for (size_t i = 0; numerators && i < count; i++)
        gfe_numerator_clear(&numerators[i]);
    gfe_free(numerators);
}

static gfe_status measure_model(gfe_context *ctx, gfe_course *course, const gfe_guide *guide) {
    gfe_status status = GFE_OK;
    stretched all = {0};
    course->blind = guide->model->variable_count > MOST_VARIABLES;
    course->target_count = gfe_max(guide->positions, 1);
    GFE_TRY(GFE_NEW_ZEROED(ctx, course->targets, course->target_count));
    for (size_t i = 0; i < guide->model->size; i++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_leading(guide->model, &count, i);
        GFE_TRY(add_stretched(ctx, &all, course, guide, powers, count));
    }
    GFE_TRY(measure(ctx, course->targets, course, guide, &all));
done:
    gfe_free(all.powers);
    gfe_free(all.ends);
    return status;
}

static void compare(gfe_course *course, const gfe_numerator *found) {
    size_t size = 0;
    for (size_t k = 0; k < course->target_count; k++)
        size = gfe_max(size, gfe_max(found[k].size, course->targets[k].size));
    mpz_t difference;
    mpz_init(difference);
    for (size_t degree = 0; degree < size && !mpz_sgn(difference); degree++) {
        for (size_t k = 0; k < course->target_count; k++) {
            if (degree < found[k].size)
                mpz_add(difference, difference, found[k].coefficients[degree]);
            if (degree < course->targets[k].size)
                mpz_sub(difference, difference, course->targets[k].coefficients[degree]);
        }
        course->gap = degree;
    }
    course->gap = mpz_sgn(difference) ? course->gap : UINT64_MAX;
    course->missing = mpz_get_ui(difference);
    mpz_clear(difference);
}

static gfe_status find_gap(gfe_course *course, const gfe_guide *guide, gfe_basis *basis) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = basis->ctx;
    const gfe_ring *ring = &basis->ring;
    stretched all = {0};
    gfe_numerator *found = NULL;
    GFE_TRY(GFE_NEW_ZEROED(ctx, found, course->target_count));
    for (size_t i = 0; i < basis->active_count; i++) {
        const uint64_t *lead = gfe_basis_lead(basis, basis->active[i]);
        GFE_TRY(add_stretched(ctx, &all, course, guide, ring->powers,
                              gfe_monomial_unpack(&ring->layout, ring->powers, lead)));
    }
    GFE_TRY(measure(ctx, found, course, guide, &all));
    compare(course, found);
    course->measured = basis->size + 1;
done:
    clear_numerators(found, course->target_count);
    gfe_free(all.powers);
    gfe_free(all.ends);
    return status;
}

/* Gives a pair its degree; false if it joins two positions. */
static bool grade(gfe_pair *pair, const gfe_guide *guide, const gfe_basis *basis,
                  const gfe_polys *generators) {
    const gfe_ring *ring = &basis->ring;
    const gfe_layout *layout = &ring->layout;
    const uint64_t *m = ring->scratch;
    if (pair->newer == GFE_NONE)
        m = gfe_ring_key(ring, generators->monomials[generators->offsets[pair->older]]);
    else /* The exponents are right even if their sum does not fit. */
        (void)gfe_monomial_lcm(layout, ring->scratch, gfe_basis_lead(basis, pair->older),
                               gfe_basis_lead(basis, pair->newer));
    size_t positions = 0;
    pair->degree = 0;
    GFE_EACH_POWER (power, layout, m) {
        pair->degree += power.exponent * (guide->grading ? guide->grading[power.variable] : 1);
        positions += power.variable < guide->positions;
    }
    return positions <= 1;
}

gfe_status gfe_guide_select(const gfe_guide *guide, gfe_course *course, gfe_pairs *pairs,
                            gfe_basis *basis, const gfe_polys *generators) {
    if (!course->targets)
        GFE_CHECK(measure_model(basis->ctx, course, guide));
    if (!course->blind && course->measured != basis->size + 1)
        GFE_CHECK(find_gap(course, guide, basis));
    size_t kept = 0;
    for (size_t i = 0; i < pairs->waiting_count; i++) {
        gfe_pair pair = pairs->waiting[i];
        if ((i < course->graded || grade(&pair, guide, basis, generators)) &&
            (course->blind || pair.degree >= course->gap))
            pairs->waiting[kept++] = pair;
    }
    pairs->waiting_count = kept;
    GFE_CHECK(gfe_pairs_select(pairs, basis));
    course->graded = pairs->waiting_count;
    if (!course->blind && course->gap != (pairs->selected_count ? pairs->degree : UINT64_MAX))
        return GFE_FAIL(basis->ctx, GFE_ERROR_DEVICE,
                        "the basis failed its check against the Hilbert series");
    return GFE_OK;
}

gfe_status gfe_guide_finish(const gfe_guide *guide, gfe_basis *basis) {
    size_t kept = 0;
    for (size_t i = 0; i < basis->active_count; i++) {
        bool stays = true;
        GFE_EACH_POWER (power, &basis->ring.layout, gfe_basis_lead(basis, basis->active[i]))
            stays = stays && power.variable >= guide->removed;
        if (stays)
            basis->active[kept++] = basis->active[i];
    }
    basis->active_count = kept;
    gfe_basis_drop_families(basis);
    return gfe_basis_index(basis);
}

void gfe_course_clear(gfe_course *course) {
    clear_numerators(course->targets, course->target_count);
    *course = (gfe_course){0};
}
