/* The syzygies of terms need no matrix. Among the generators that divide a monomial m, join two if
 * their lcm is less than m: the minimal syzygies of multidegree m link the first component of that
 * graph with each of the others. */
#include <stdlib.h>

#include "f4/modules/modules.h"
#include "f4/monomial/divisors.h"
#include "f4/monomial/ring.h"
#include "host/memory.h"

typedef struct quotient {
    uint64_t degree;
    uint32_t generator;
} quotient;

typedef struct linker {
    gfe_context *ctx;
    const gfe_ideal *ideal;
    gfe_ring ring; /* in lex, which has no fields of degrees */
    gfe_divisors generators;
    quotient *list;
    uint64_t *quotients; /* of each generator's lcm with the one in hand, by that one */
    uint64_t *lcm, *slack;
    uint32_t *divisors; /* of the lcm */
    size_t *divisor_count;
    gfe_ideal *entries;
} linker;

static const uint64_t *generator_at(const linker *l, size_t i) {
    return gfe_ring_key(&l->ring, l->generators.numbers[i]);
}

static int by_degree(const void *a, const void *b) {
    const quotient *x = a;
    const quotient *y = b;
    if (x->degree != y->degree)
        return x->degree < y->degree ? -1 : 1;
    return x->generator < y->generator ? -1 : 1;
}

/* Lists the earlier generators with the least lcms. At any other, j is joined to an earlier one. */
static size_t list_partners(linker *l, uint32_t j) {
    const gfe_layout *layout = &l->ring.layout;
    const size_t words = layout->words;
    for (uint32_t i = 0; i < j; i++) {
        uint64_t *own = l->quotients + i * words;
        for (size_t w = 0; w < words; w++)
            own[w] = gfe_word_excess(layout, generator_at(l, i)[w], generator_at(l, j)[w]);
        l->list[i] = (quotient){gfe_monomial_degree(layout, own), i};
    }
    qsort(l->list, j, sizeof *l->list, by_degree);
    size_t kept = 0;
    for (size_t i = 0; i < j; i++) {
        size_t k = 0;
        while (k < kept &&
               !gfe_monomial_divides(layout, l->quotients + l->list[k].generator * words,
                                     l->quotients + l->list[i].generator * words))
            k++;
        if (k == kept)
            l->list[kept++] = l->list[i];
    }
    return kept;
}

static bool collect(const void *user, uint32_t place) {
    const linker *l = user;
    l->divisors[(*l->divisor_count)++] = place;
    return false;
}

/* The guard bits of the variables in which a divisor of the lcm falls short of it. */
static uint64_t slack_of(const linker *l, size_t generator, size_t word) {
    const uint64_t guards = l->ring.layout.guards;
    return ~((generator_at(l, generator)[word] | guards) - l->lcm[word]) & guards;
}

/* Grows the component of j, whose members fall short in the variables of `slack`. Returns the first
 * divisor of the lcm if j is the first of its component, and otherwise GFE_NONE. */
static uint32_t find_link(linker *l, uint32_t j) {
    const size_t words = l->ring.layout.words;
    size_t count = 0;
    l->divisor_count = &count;
    gfe_divisors_find(&l->generators, &l->ring.table, &l->ring.layout, l->lcm, 0, collect, l);
    l->divisor_count = NULL;
    const uint32_t first = l->divisors[0];
    for (size_t w = 0; w < words; w++)
        l->slack[w] = slack_of(l, j, w);
    for (size_t before = SIZE_MAX; count != before;) {
        before = count;
        count = 0;
        for (size_t k = 0; k < before; k++) {
            const uint32_t other = l->divisors[k];
            uint64_t shared = 0;
            for (size_t w = 0; w < words; w++)
                shared |= l->slack[w] & slack_of(l, other, w);
            if (shared && other < j)
                return GFE_NONE;
            for (size_t w = 0; shared && w < words; w++)
                l->slack[w] |= slack_of(l, other, w);
            l->divisors[count] = other;
            count += !shared;
        }
    }
    return first;
}

static gfe_status add_term(linker *l, size_t generator, uint64_t coefficient) {
    gfe_ring *ring = &l->ring;
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(l->ctx, l->entries, &at, 1));
    l->entries->coefficients[at] = coefficient;
    gfe_monomial_divide(&ring->layout, ring->scratch, l->lcm, generator_at(l, generator));
    return gfe_ring_add(ring, &l->entries->monomials[at], ring->scratch);
}

/* Fills the entries with zeros up to a size, for which there is room. */
static void pad(gfe_ideal *entries, size_t size) {
    const size_t terms = entries->term_offsets[entries->size];
    for (size_t k = entries->size; k < size; k++)
        entries->term_offsets[k + 1] = terms;
    entries->size = size;
}

static gfe_status add_syzygy(linker *l, size_t i, size_t j) {
    const gfe_ideal *ideal = l->ideal;
    const size_t row = l->entries->size;
    GFE_CHECK(GFE_RESERVE(l->ctx, l->entries->term_offsets, row + ideal->size + 1));
    pad(l->entries, row + i);
    GFE_CHECK(add_term(l, i, ideal->coefficients[j]));
    pad(l->entries, row + j);
    GFE_CHECK(add_term(l, j, gfe_neg(&ideal->field, ideal->coefficients[i])));
    pad(l->entries, row + ideal->size);
    return GFE_OK;
}

static gfe_status add_syzygies_of(linker *l, uint32_t j) {
    const size_t words = l->ring.layout.words;
    const size_t count = list_partners(l, j);
    for (size_t k = 0; k < count; k++) {
        GFE_CHECK(gfe_poll(l->ctx));
        (void)gfe_monomial_multiply(&l->ring.layout, l->lcm, generator_at(l, j),
                                    l->quotients + l->list[k].generator * words);
        const uint32_t i = find_link(l, j);
        if (i != GFE_NONE)
            GFE_CHECK(add_syzygy(l, i, j));
    }
    return GFE_OK;
}

gfe_status gfe_monomial_syzygies(gfe_context *ctx, gfe_module **syzygies, const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    linker l = {.ctx = ctx, .ideal = ideal};
    gfe_polys polys = {0};
    *syzygies = NULL;
    for (size_t i = 0; i < ideal->size; i++)
        if (gfe_ideal_terms(ideal, i) != 1)
            return GFE_OK;
    GFE_TRY(gfe_ring_init(ctx, &l.ring, (gfe_order){.kind = GFE_ORDER_LEX}, ideal->variable_count));
    status = gfe_ring_import(&l.ring, &polys, ideal);
    l.generators = (gfe_divisors){.count = ideal->size, .numbers = polys.monomials};
    GFE_TRY(status);
    GFE_TRY(gfe_divisors_build(ctx, &l.generators, &l.ring.table, &l.ring.layout));
    const size_t words = l.ring.layout.words;
    GFE_TRY(GFE_NEW(ctx, l.list, ideal->size));
    GFE_TRY(GFE_NEW(ctx, l.divisors, ideal->size));
    GFE_TRY(GFE_NEW(ctx, l.quotients, (ideal->size + 2) * words));
    l.lcm = l.quotients + ideal->size * words;
    l.slack = l.lcm + words;
    GFE_TRY(gfe_ideal_new_like(ctx, &l.entries, ideal));
    for (uint32_t j = 1; j < ideal->size; j++)
        GFE_TRY(add_syzygies_of(&l, j));
    GFE_TRY(gfe_ring_export(&l.ring, l.entries));
    gfe_order_clear(&l.entries->order);
    GFE_TRY(
        gfe_module_adopt(ctx, syzygies, &l.entries, l.entries->size / ideal->size, ideal->size));
done:
    gfe_ideal_free(l.entries);
    gfe_free(l.quotients);
    gfe_free(l.divisors);
    gfe_free(l.list);
    gfe_divisors_clear(&l.generators);
    gfe_ring_clear(&l.ring);
    return status;
}
