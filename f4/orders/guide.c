/* Traverso, "Hilbert functions and the Buchberger algorithm" (1996). Where the series of the
 * leading monomials first differs from the known one, the difference counts the elements that are
 * missing in that degree. The pairs of all lesser degrees reduce to zero, and need no matrix.
 *
 * A new leading monomial m changes the numerator by -t^deg(m) N(I : m), and that quotient has few
 * generators. The first difference is less than the number of pairs, so words can hold it. */
#include "f4/orders/guide.h"

#include <string.h>

#include "f4/ideals/numerator.h"
#include "host/memory.h"

enum {
    /* Past these, a series can take longer than the pairs that it saves. */
    MOST_VARIABLES = 128,
    MOST_QUOTIENT_DEGREE = 1 << 13,
    FEW_ELEMENTS = 256,
    FEW_TERMS = 8
};

/* The degree in the grading. Counts the positions too. */
static uint64_t degree_of(const gfe_guide *guide, size_t *positions, const gfe_layout *layout,
                          const uint64_t *m) {
    uint64_t degree = 0;
    *positions = 0;
    GFE_EACH_POWER (power, layout, m) {
        degree += power.exponent * (guide->grading ? guide->grading[power.variable] : 1);
        *positions += power.variable < guide->positions;
    }
    return degree;
}

typedef struct counter {
    const gfe_guide *guide;
    gfe_course *course;
    gfe_ring *ring;
    uint64_t *quotients; /* the minimal generators of I : m, with their exponents alone */
    size_t count;
    gfe_generator *list;
    gfe_power *powers;
} counter;

/* Keeps the list minimal, given one more quotient after its end. */
static void keep_minimal(counter *c) {
    const gfe_layout *layout = &c->ring->layout;
    const size_t words = layout->words;
    const uint64_t *fresh = c->quotients + c->count * words;
    for (size_t i = 0; i < c->count; i++)
        if (gfe_monomial_divides(layout, c->quotients + i * words, fresh))
            return;
    size_t kept = 0;
    for (size_t i = 0; i <= c->count; i++)
        if (i == c->count || !gfe_monomial_divides(layout, fresh, c->quotients + i * words))
            memmove(c->quotients + kept++ * words, c->quotients + i * words, words * sizeof *fresh);
    c->count = kept;
}

/* Of the monomials before m in a list. The latest tend to give the least quotients. */
static gfe_status find_quotients(counter *c, const uint32_t *monomials, size_t index) {
    const gfe_layout *layout = &c->ring->layout;
    const uint64_t *m = gfe_ring_key(c->ring, monomials[index]);
    GFE_CHECK(GFE_RESERVE(c->ring->ctx, c->quotients, index * layout->words));
    for (c->count = 0; index-- > 0;) {
        const uint64_t *other = gfe_ring_key(c->ring, monomials[index]);
        uint64_t *quotient = c->quotients + c->count * layout->words;
        for (size_t w = 0; w < layout->words; w++)
            quotient[w] = gfe_word_excess(layout, other[w], m[w]) & layout->exponents[w];
        keep_minimal(c);
    }
    return GFE_OK;
}

/* Leaves out the other positions, and turns x^e into x^(e w) for its weight w, which gives the
 * weighted numerator. */
static gfe_status list_quotients(counter *c) {
    const gfe_layout *layout = &c->ring->layout;
    const uint32_t *grading = c->guide->grading;
    size_t kept = 0;
    GFE_CHECK(GFE_RESERVE(c->ring->ctx, c->list, c->count));
    GFE_CHECK(GFE_RESERVE(c->ring->ctx, c->powers, c->count * layout->variables));
    for (size_t i = 0; i < c->count; i++) {
        const uint64_t *quotient = c->quotients + i * layout->words;
        size_t positions = 0;
        const uint64_t degree = degree_of(c->guide, &positions, layout, quotient);
        if (positions)
            continue;
        c->course->blind |= degree > MOST_QUOTIENT_DEGREE;
        gfe_power *powers = c->powers + i * layout->variables;
        const size_t count = gfe_monomial_unpack(layout, powers, quotient);
        for (size_t k = 0; grading && k < count; k++)
            powers[k].exponent *= grading[powers[k].variable];
        c->list[kept++] = gfe_generator_of(powers, count);
    }
    c->count = kept;
    return GFE_OK;
}

static gfe_status count_monomial(counter *c, const uint32_t *monomials, size_t index, int sign) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = c->ring->ctx;
    gfe_course *course = c->course;
    gfe_numerator numerator = {0};
    size_t positions = 0;
    const uint64_t degree =
        degree_of(c->guide, &positions, &c->ring->layout, gfe_ring_key(c->ring, monomials[index]));
    GFE_CHECK(gfe_poll(ctx));
    GFE_CHECK(find_quotients(c, monomials, index));
    GFE_CHECK(list_quotients(c));
    course->blind |= degree > GFE_MAX_GRADED_DEGREE;
    if (course->blind)
        return GFE_OK;
    GFE_TRY(gfe_numerator_of_list(ctx, &numerator, c->list, c->count, c->ring->layout.variables));
    GFE_TRY(GFE_RESERVE(ctx, course->excess, degree + numerator.size));
    while (course->length < degree + numerator.size)
        course->excess[course->length++] = 0;
    for (size_t i = 0; i < numerator.size; i++)
        course->excess[degree + i] += (uint64_t)(sign * mpz_sgn(numerator.coefficients[i])) *
                                      mpz_get_ui(numerator.coefficients[i]);
done:
    gfe_numerator_clear(&numerator);
    return status;
}

static gfe_status count_monomials(counter c, const uint32_t *monomials, size_t first, size_t end,
                                  int sign) {
    gfe_status status = GFE_OK;
    for (size_t i = first; status == GFE_OK && i < end && !c.course->blind; i++)
        status = count_monomial(&c, monomials, i, sign);
    gfe_free(c.quotients);
    gfe_free(c.list);
    gfe_free(c.powers);
    return status;
}

static gfe_status count_model(counter c) {
    const gfe_ideal *model = c.guide->model;
    GFE_CHECK(GFE_RESERVE(c.ring->ctx, c.course->leads, model->size));
    for (size_t i = 0; i < model->size; i++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_leading(model, &count, i);
        GFE_CHECK(gfe_ring_add_powers(c.ring, &c.course->leads[i], powers, count));
    }
    return count_monomials(c, c.course->leads, 0, model->size, 1);
}

/* Many short elements, as of a binomial ideal, make cheap matrices and a dear series. */
static bool are_many_and_short(size_t count, size_t terms) {
    return count > FEW_ELEMENTS && terms < FEW_TERMS * count;
}

static bool is_too_sparse(const gfe_basis *basis) {
    size_t terms = 0;
    for (size_t i = 0; i < basis->active_count; i++)
        terms += basis->families[basis->elements[basis->active[i]].family]->block.tails.cols;
    return are_many_and_short(basis->active_count, terms);
}

/* The least degree that lacks leading monomials, or UINT64_MAX. */
static gfe_status find_gap(uint64_t *gap, const gfe_guide *guide, gfe_course *course,
                           gfe_basis *basis) {
    const counter c = {.guide = guide, .course = course, .ring = &basis->ring};
    course->blind |= basis->ring.layout.variables > MOST_VARIABLES || is_too_sparse(basis);
    if (course->blind)
        return GFE_OK;
    if (!course->leads)
        GFE_CHECK(count_model(c));
    GFE_CHECK(GFE_RESERVE(basis->ctx, course->leads, basis->size));
    for (size_t i = course->counted; i < basis->size; i++)
        course->leads[i] = basis->elements[i].lead;
    GFE_CHECK(count_monomials(c, course->leads, course->counted, basis->size, -1));
    course->counted = basis->size;
    for (*gap = 0; *gap < course->length && !course->excess[*gap];)
        ++*gap;
    *gap = *gap < course->length ? *gap : UINT64_MAX;
    return GFE_OK;
}

/* Gives a pair its degree; false if it joins two positions. */
static bool grade(gfe_pair *pair, const gfe_guide *guide, const gfe_basis *basis,
                  const gfe_polys *generators) {
    const gfe_ring *ring = &basis->ring;
    const uint64_t *m = ring->scratch;
    size_t positions = 0;
    if (pair->newer == GFE_NONE)
        m = gfe_ring_key(ring, generators->monomials[generators->offsets[pair->older]]);
    else /* The exponents are right even if their sum does not fit. */
        (void)gfe_monomial_lcm(&ring->layout, ring->scratch, gfe_basis_lead(basis, pair->older),
                               gfe_basis_lead(basis, pair->newer));
    pair->degree = degree_of(guide, &positions, &ring->layout, m);
    return positions <= 1;
}

gfe_status gfe_guide_select(const gfe_guide *guide, gfe_course *course, gfe_pairs *pairs,
                            gfe_basis *basis, const gfe_polys *generators) {
    uint64_t gap = 0;
    course->blind |= are_many_and_short(generators->size, generators->offsets[generators->size]);
    GFE_CHECK(find_gap(&gap, guide, course, basis));
    course->missing = course->blind || gap == UINT64_MAX ? 0 : course->excess[gap];
    size_t kept = 0;
    for (size_t i = 0; i < pairs->waiting_count; i++) {
        gfe_pair pair = pairs->waiting[i];
        if ((i < course->graded || grade(&pair, guide, basis, generators)) &&
            (course->blind || pair.degree >= gap))
            pairs->waiting[kept++] = pair;
    }
    pairs->waiting_count = kept;
    GFE_CHECK(gfe_pairs_select(pairs, basis));
    course->graded = pairs->waiting_count;
    if (!course->blind && gap != (pairs->selected_count ? pairs->degree : UINT64_MAX))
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
    gfe_free(course->leads);
    gfe_free(course->excess);
    *course = (gfe_course){0};
}
