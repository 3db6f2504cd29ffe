#include "f4/rational/check/forms.h"

#include "f4/ideals/verify.h"
#include "f4/rational/check/vectors.h"
#include "host/memory.h"

/* Polynomials times their denominators. */
typedef struct cleared {
    gfe_polys polys;
    uint64_t *integers; /* for each term, in the vectors' pool */
} cleared;

typedef struct checker {
    gfe_context *ctx;
    gfe_basis leads; /* has the ring, and finds pairs and reducers */
    cleared divisors, given;
    uint32_t *divisor_of; /* for each leading monomial */
    gfe_qvectors vectors;
    size_t *forms; /* for the first `known` monomials, a vector or SIZE_MAX */
    size_t known;
    uint32_t *stack; /* monomials that need a form */
    size_t top;
    size_t *operands; /* the forms of a multiple's terms */
    uint64_t seed;
} checker;

/* The terms of a polynomial from `first` to `end` - 1, times a monomial. */
typedef struct multiple {
    const cleared *from;
    size_t first, end;
    uint32_t multiplier;
} multiple;

static gfe_status clear_denominators(checker *c, cleared *to, const gfe_ideal *ideal) {
    GFE_CHECK(gfe_ring_import(&c->leads.ring, &to->polys, ideal));
    GFE_CHECK(GFE_NEW(c->ctx, to->integers, ideal->term_offsets[ideal->size]));
    for (size_t i = 0; i < ideal->size; i++)
        GFE_CHECK(gfe_qvectors_add_integers(&c->vectors, to->integers, ideal, i));
    return GFE_OK;
}

static gfe_status cover_ring(checker *c) {
    GFE_CHECK(GFE_RESERVE(c->ctx, c->forms, c->leads.ring.table.count));
    while (c->known < c->leads.ring.table.count)
        c->forms[c->known++] = SIZE_MAX;
    return GFE_OK;
}

static gfe_status push(checker *c, uint32_t monomial) {
    GFE_CHECK(GFE_RESERVE(c->ctx, c->stack, c->top + 1));
    c->stack[c->top++] = monomial;
    return GFE_OK;
}

/* Lists the forms of the terms as the operands, and pushes the monomials that have none yet. */
static gfe_status list_operands(checker *c, multiple m) {
    GFE_CHECK(gfe_poll(c->ctx));
    GFE_CHECK(GFE_RESERVE(c->ctx, c->operands, m.end - m.first));
    for (size_t t = m.first; t < m.end; t++) {
        uint32_t product = 0;
        GFE_CHECK(
            gfe_ring_multiply(&c->leads.ring, &product, m.multiplier, m.from->polys.monomials[t]));
        GFE_CHECK(cover_ring(c));
        c->operands[t - m.first] = c->forms[product];
        if (c->forms[product] == SIZE_MAX)
            GFE_CHECK(push(c, product));
    }
    return GFE_OK;
}

/* The multiple of an element that leads with a monomial. */
static gfe_status lead_with(checker *c, multiple *m, uint32_t element, uint32_t monomial) {
    gfe_ring *ring = &c->leads.ring;
    const size_t *offset =
        c->divisors.polys.offsets + c->divisor_of[c->leads.elements[element].lead];
    *m = (multiple){&c->divisors, offset[0], offset[1], 0};
    gfe_monomial_divide(&ring->layout, ring->scratch, gfe_ring_key(ring, monomial),
                        gfe_basis_lead(&c->leads, element));
    return gfe_ring_add(ring, &m->multiplier, ring->scratch);
}

/* Gives the top monomial its form, unless lesser ones need theirs first. */
static gfe_status step(checker *c) {
    const size_t top = c->top;
    const uint32_t monomial = c->stack[top - 1];
    if (c->forms[monomial] != SIZE_MAX) {
        c->top--;
        return GFE_OK;
    }
    const uint32_t element = gfe_basis_reducer(&c->leads, gfe_ring_key(&c->leads.ring, monomial));
    if (element == GFE_NONE)
        return gfe_qvectors_add_unit(&c->vectors, &c->forms[monomial], !c->ctx->exact,
                                     c->ctx->exact ? 1 : gfe_random_word(c->seed, monomial));
    multiple m;
    GFE_CHECK(lead_with(c, &m, element, monomial));
    const uint64_t lead = c->divisors.integers[m.first++];
    GFE_CHECK(list_operands(c, m));
    if (c->top > top)
        return GFE_OK;
    GFE_CHECK(gfe_qvectors_sum(&c->vectors, c->operands, c->divisors.integers + m.first,
                               m.end - m.first));
    return gfe_qvectors_add_sum(&c->vectors, &c->forms[monomial], lead);
}

static gfe_status check_multiple(checker *c, bool *vanishes, multiple m) {
    GFE_CHECK(list_operands(c, m));
    if (c->top) {
        while (c->top)
            GFE_CHECK(step(c));
        GFE_CHECK(list_operands(c, m));
    }
    GFE_CHECK(
        gfe_qvectors_sum(&c->vectors, c->operands, m.from->integers + m.first, m.end - m.first));
    *vanishes = c->vectors.sum_size == 0;
    return GFE_OK;
}

/* Where both sides reduce to zero, their difference has a representation below the lcm. */
static gfe_status check_pair(checker *c, bool *vanishes, gfe_pair pair) {
    gfe_ring *ring = &c->leads.ring;
    uint32_t lcm = 0;
    while (!gfe_monomial_lcm(&ring->layout, ring->scratch, gfe_basis_lead(&c->leads, pair.older),
                             gfe_basis_lead(&c->leads, pair.newer)))
        GFE_CHECK(gfe_ring_widen(ring));
    GFE_CHECK(gfe_ring_add(ring, &lcm, ring->scratch));
    const uint32_t reducer = gfe_basis_reducer(&c->leads, gfe_ring_key(ring, lcm));
    const uint32_t sides[] = {pair.older, pair.newer};
    for (size_t i = 0; i < 2 && *vanishes; i++) {
        multiple m;
        GFE_CHECK(lead_with(c, &m, sides[i], lcm));
        if (sides[i] != reducer)
            GFE_CHECK(check_multiple(c, vanishes, m));
    }
    return GFE_OK;
}

gfe_status gfe_first_monomials(gfe_context *ctx, gfe_ideal **monomials, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    GFE_TRY(gfe_ideal_new_like(ctx, monomials, ideal));
    gfe_ideal *made = *monomials;
    made->field = gfe_prime_field(2);
    for (size_t i = 0; i < ideal->size; i++) {
        size_t count = 0;
        size_t at = 0;
        const gfe_power *powers = gfe_ideal_leading(ideal, &count, i);
        GFE_TRY(gfe_ideal_add_polynomial(ctx, made, &at, 1));
        GFE_TRY(gfe_ideal_add_monomial(ctx, made, &made->monomials[at], powers, count));
        made->coefficients[at] = 1;
    }
done:
    return gfe_ideal_deliver(monomials, status);
}

/* Only the minimal ones are active, and their pairs wait. Clear both after a failure too. */
static gfe_status load_leads(gfe_context *ctx, gfe_basis *leads, gfe_pairs *pairs,
                             const gfe_ideal *divisors) {
    gfe_status status = GFE_OK;
    gfe_ideal *first = NULL;
    GFE_TRY(gfe_first_monomials(ctx, &first, divisors));
    GFE_TRY(gfe_basis_init(ctx, leads, &first->field, divisors->order, first->variable_count));
    GFE_TRY(gfe_basis_load(leads, first));
    GFE_TRY(gfe_pairs_update(pairs, leads, 0));
    GFE_TRY(gfe_basis_prefer_least(leads));
done:
    gfe_ideal_free(first);
    return status;
}

gfe_status gfe_are_reduced(gfe_context *ctx, bool *all, const gfe_ideal *divisors,
                           const gfe_ideal *polynomials) {
    gfe_status status = GFE_OK;
    gfe_basis leads = {0};
    gfe_pairs pairs = {0};
    gfe_polys polys = {0};
    *all = true;
    GFE_TRY(load_leads(ctx, &leads, &pairs, divisors));
    GFE_TRY(gfe_ring_import(&leads.ring, &polys, polynomials));
    for (size_t t = 0; *all && t < polynomials->term_offsets[polynomials->size]; t++) {
        GFE_TRY(gfe_poll(ctx));
        *all = gfe_basis_reducer(&leads, gfe_ring_key(&leads.ring, polys.monomials[t])) == GFE_NONE;
    }
done:
    gfe_free(polys.monomials);
    gfe_pairs_clear(&pairs);
    gfe_basis_clear(&leads);
    return status;
}

static gfe_status load_divisors(checker *c, const gfe_ideal *divisors) {
    GFE_CHECK(GFE_NEW(c->ctx, c->divisor_of, c->leads.ring.table.count));
    GFE_CHECK(clear_denominators(c, &c->divisors, divisors));
    for (uint32_t i = 0; i < divisors->size; i++)
        c->divisor_of[c->divisors.polys.monomials[divisors->term_offsets[i]]] = i;
    return GFE_OK;
}

gfe_status gfe_reduce_to_zero(gfe_context *ctx, bool *all, const gfe_ideal *divisors,
                              const gfe_ideal *polynomials, bool pairs) {
    gfe_status status = GFE_OK;
    checker c = {.ctx = ctx, .seed = gfe_next_seed(ctx)};
    gfe_pairs waiting = {0};
    gfe_pair *list = NULL;
    size_t count = 0;
    uint32_t one = 0;
    *all = true;
    gfe_qvectors_init(ctx, &c.vectors);
    GFE_TRY(load_leads(ctx, &c.leads, &waiting, divisors));
    GFE_TRY(load_divisors(&c, divisors));
    GFE_TRY(pairs ? gfe_select_all_pairs(&c.leads, &waiting, &list, &count) : GFE_OK);
    GFE_TRY(clear_denominators(&c, &c.given, polynomials));
    GFE_TRY(gfe_ring_add_powers(&c.leads.ring, &one, NULL, 0));
    const size_t *offsets = polynomials->term_offsets;
    for (size_t i = 0; *all && i < polynomials->size; i++)
        GFE_TRY(check_multiple(&c, all, (multiple){&c.given, offsets[i], offsets[i + 1], one}));
    for (size_t i = 0; *all && i < count; i++) {
        GFE_PROGRESS(ctx, "checking over Q", {"pair", (double)i}, {"of", (double)count});
        GFE_TRY(check_pair(&c, all, list[i]));
    }
done:
    gfe_free(list);
    gfe_pairs_clear(&waiting);
    gfe_free(c.divisors.polys.monomials);
    gfe_free(c.divisors.integers);
    gfe_free(c.given.polys.monomials);
    gfe_free(c.given.integers);
    gfe_free(c.divisor_of);
    gfe_free(c.forms);
    gfe_free(c.stack);
    gfe_free(c.operands);
    gfe_qvectors_clear(&c.vectors);
    gfe_basis_clear(&c.leads);
    return status;
}
