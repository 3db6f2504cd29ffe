/* Gebauer and Moeller, "On an installation of Buchberger's algorithm" (1988), in two halves: the
 * new pairs of an element are thinned when it arrives, and a waiting pair meets the chain
 * criterion once, when its degree comes up, rather than at every arrival. */
#include "f4/basis/pairs.h"

#include <stdlib.h>
#include <string.h>

#include "f4/basis/multidegree.h"
#include "host/memory.h"

/* A pair of the new element h with an older g, known by the exponents of lcm(g, h) / h. */
typedef struct gfe_candidate {
    uint64_t degree; /* of that quotient */
    uint32_t element;
    uint32_t quotient; /* its place in `quotients` */
} candidate;

void gfe_pairs_clear(gfe_pairs *pairs) {
    gfe_free(pairs->waiting);
    gfe_free(pairs->selected);
    gfe_free(pairs->candidates);
    gfe_free(pairs->quotients);
    gfe_free(pairs->weights);
    gfe_free(pairs->wanted);
    *pairs = (gfe_pairs){0};
}

static gfe_status add_pair(gfe_context *ctx, gfe_pairs *pairs, gfe_pair pair) {
    GFE_CHECK(GFE_RESERVE(ctx, pairs->waiting, pairs->waiting_count + 1));
    pairs->waiting[pairs->waiting_count++] = pair;
    return GFE_OK;
}

gfe_status gfe_pairs_add_generators(gfe_pairs *pairs, const gfe_basis *basis,
                                    const gfe_polys *generators) {
    const gfe_ring *ring = &basis->ring;
    pairs->generators = generators;
    if (ring->layout.order.positions.tracking == GFE_TRACK_SYZYGIES)
        GFE_CHECK(gfe_multidegree_weights(ring, &pairs->weights, generators));
    for (uint32_t i = 0; i < generators->size; i++) {
        uint64_t degree = 0;
        for (size_t t = generators->offsets[i]; t < generators->offsets[i + 1]; t++)
            degree =
                gfe_max(degree, gfe_monomial_degree(&ring->layout,
                                                    gfe_ring_key(ring, generators->monomials[t])));
        if (generators->offsets[i] < generators->offsets[i + 1])
            GFE_CHECK(add_pair(basis->ctx, pairs, (gfe_pair){degree, i, GFE_NONE}));
    }
    return GFE_OK;
}

/* Lists the candidates of h. Most quotients are multiples of one that is a single variable; the
 * fields of those variables are collected in `variables`, and their multiples mostly left out.
 * A g coprime to h is left out too: its quotient is g, which, the active leading monomials being
 * minimal, divides no other quotient. In a module, g and h have one position, whose variables they
 * share: so the product criterion, which fails there, never applies. */
static inline __attribute__((always_inline)) size_t
list_candidates(gfe_pairs *pairs, const gfe_basis *basis, uint32_t h, uint64_t *restrict variables,
                size_t words) {
    const gfe_layout layout = basis->ring.layout;
    const uint64_t ones = layout.guards >> (layout.width - 1);
    const uint64_t *lead = gfe_basis_lead(basis, h);
    const uint64_t mask = basis->elements[h].mask;
    size_t count = 0;
    for (size_t i = 0; i < basis->active_count; i++) {
        const gfe_element *g = &basis->elements[basis->active[i]];
        if (!(g->mask & mask))
            continue;
        const uint64_t *other = basis->ring.table.keys + g->lead * words;
        uint64_t *restrict quotient = pairs->quotients + count * words;
        uint64_t covered = 0;
        for (size_t w = 0; w < words; w++) {
            quotient[w] = gfe_word_excess(&layout, other[w], lead[w]) & layout.exponents[w];
            covered |= quotient[w] & variables[w];
        }
        if (covered)
            continue;
        uint64_t shared = 0;
        size_t used = 0;
        size_t last = 0;
        for (size_t w = 0; w < words; w++) {
            shared |= quotient[w] ^ (other[w] & layout.exponents[w]);
            used += quotient[w] != 0;
            last = quotient[w] ? w : last;
        }
        if (!shared)
            continue;
        const uint64_t word = quotient[last];
        const bool single = used == 1 && !(word & (word - 1)) && (word & ones);
        if (single)
            variables[last] |= (word << (layout.width - 1)) - word;
        /* Until the degrees are known, 0 marks a single variable. */
        pairs->candidates[count] = (candidate){!single, basis->active[i], (uint32_t)count};
        count++;
    }
    return count;
}

static int by_degree(const void *a, const void *b) {
    const candidate *x = a;
    const candidate *y = b;
    if (x->degree != y->degree)
        return x->degree < y->degree ? -1 : 1;
    return x->quotient < y->quotient ? -1 : 1;
}

/* Keeps one candidate for each minimal quotient. */
static size_t keep_minimal(gfe_pairs *pairs, const gfe_layout *layout, const uint64_t *variables,
                           size_t count) {
    candidate *list = pairs->candidates;
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t *quotient = pairs->quotients + list[i].quotient * layout->words;
        uint64_t covered = 0;
        for (size_t w = 0; list[i].degree && w < layout->words; w++)
            covered |= quotient[w] & variables[w];
        if (covered)
            continue;
        list[left] = list[i];
        list[left++].degree = gfe_monomial_degree(layout, quotient);
    }
    qsort(list, left, sizeof *list, by_degree);
    size_t kept = 0;
    for (size_t i = 0; i < left; i++) {
        size_t k = 0;
        while (k < kept &&
               !gfe_monomial_divides(layout, pairs->quotients + list[k].quotient * layout->words,
                                     pairs->quotients + list[i].quotient * layout->words))
            k++;
        if (k == kept)
            list[kept++] = list[i];
    }
    return kept;
}

static gfe_status add_pairs_of(gfe_pairs *pairs, gfe_basis *basis, uint32_t h) {
    const gfe_layout *layout = &basis->ring.layout;
    GFE_CHECK(GFE_RESERVE(basis->ctx, pairs->candidates, basis->active_count));
    GFE_CHECK(GFE_RESERVE(basis->ctx, pairs->quotients, basis->active_count * layout->words));
    uint64_t *variables = basis->ring.scratch;
    memset(variables, 0, layout->words * sizeof *variables);
    size_t count = layout->words == 1   ? list_candidates(pairs, basis, h, variables, 1)
                   : layout->words == 2 ? list_candidates(pairs, basis, h, variables, 2)
                   : layout->words == 3
                       ? list_candidates(pairs, basis, h, variables, 3)
                       : list_candidates(pairs, basis, h, variables, layout->words);
    count = keep_minimal(pairs, layout, variables, count);

    gfe_element *element = &basis->elements[h];
    const uint64_t degree = gfe_monomial_degree(layout, gfe_basis_lead(basis, h));
    if (!gfe_order_is_graded(layout->order) && pairs->degree > degree)
        element->excess = pairs->degree - degree;
    for (const candidate *c = pairs->candidates; c < pairs->candidates + count; c++) {
        const uint64_t excess = gfe_max(element->excess, basis->elements[c->element].excess);
        GFE_CHECK(
            add_pair(basis->ctx, pairs, (gfe_pair){degree + c->degree + excess, c->element, h}));
    }
    return GFE_OK;
}

static bool is_of_syzygies(const gfe_basis *basis, gfe_pair pair) {
    return pair.newer != GFE_NONE && gfe_basis_is_syzygy(basis, pair.newer);
}

static gfe_status admit(gfe_pairs *pairs, gfe_basis *basis, uint32_t h) {
    const bool is_syzygy = gfe_basis_is_syzygy(basis, h);
    GFE_CHECK(gfe_poll(basis->ctx));
    if (is_syzygy && pairs->selected_count)
        basis->elements[h].essential = !is_of_syzygies(basis, pairs->selected[0]);
    if (!is_syzygy || basis->ring.layout.order.positions.tracking != GFE_TRACK_COFACTORS)
        GFE_CHECK(add_pairs_of(pairs, basis, h));
    return gfe_basis_activate(basis, h);
}

typedef struct placed {
    uint32_t position, element;
} placed;

static int by_position(const void *a, const void *b) {
    const placed *x = a;
    const placed *y = b;
    if (x->position != y->position)
        return x->position < y->position ? -1 : 1;
    return x->element < y->element ? -1 : 1;
}

/* The elements of each position are, in turn, the only active ones: so no pair crosses positions,
 * and an element's cost does not grow with their number. */
static gfe_status admit_by_position(gfe_pairs *pairs, gfe_basis *basis, size_t first) {
    gfe_status status = GFE_OK;
    const size_t old = basis->active_count;
    const size_t count = old + basis->size - first;
    placed *all = NULL;
    size_t kept = 0;
    GFE_TRY(GFE_NEW(basis->ctx, all, count));
    GFE_TRY(GFE_RESERVE(basis->ctx, basis->active, count));
    for (size_t i = 0; i < count; i++) {
        const uint32_t element = i < old ? basis->active[i] : (uint32_t)(first + i - old);
        all[i] = (placed){
            gfe_monomial_position(&basis->ring.layout, gfe_basis_lead(basis, element)), element};
    }
    qsort(all, count, sizeof *all, by_position);
    for (size_t i = 0; i < count;) {
        basis->active_count = 0;
        for (const uint32_t position = all[i].position; i < count && all[i].position == position;
             i++)
            if (all[i].element < first)
                basis->active[basis->active_count++] = all[i].element;
            else
                GFE_TRY(admit(pairs, basis, all[i].element));
        for (size_t j = 0; j < basis->active_count; j++)
            all[kept++].element = basis->active[j];
    }
    for (size_t j = 0; j < kept; j++)
        basis->active[j] = all[j].element;
    basis->active_count = kept;
    qsort(basis->active, kept, sizeof *basis->active, gfe_compare_indices);
done:
    gfe_free(all);
    return status;
}

gfe_status gfe_pairs_update(gfe_pairs *pairs, gfe_basis *basis, size_t first) {
    if (first < basis->size && !basis->elements[basis->size - 1].mask) {
        /* The last, and least, is 1: nothing else matters. */
        first = basis->size - 1;
        pairs->waiting_count = 0;
    }
    if (basis->ring.layout.order.positions.digits)
        GFE_CHECK(admit_by_position(pairs, basis, first));
    else
        for (uint32_t h = (uint32_t)first; h < basis->size; h++)
            GFE_CHECK(admit(pairs, basis, h));
    for (const gfe_pair *p = pairs->waiting; p < pairs->waiting + pairs->waiting_count; p++)
        if (p->newer != GFE_NONE) {
            basis->families[basis->elements[p->older].family]->needed = true;
            basis->families[basis->elements[p->newer].family]->needed = true;
        }
    gfe_basis_drop_families(basis);
    return gfe_basis_index(basis);
}

typedef struct chain {
    const gfe_basis *basis;
    gfe_pair pair;
    const uint64_t *lcm;
} chain;

/* Whether lcm(a, b) is a proper divisor of the chain's, which it divides. */
static bool falls_short(const chain *c, const uint64_t *a, const uint64_t *b) {
    const gfe_layout *layout = &c->basis->ring.layout;
    for (size_t w = 0; w < layout->words; w++)
        if (((b[w] + gfe_word_excess(layout, a[w], b[w])) ^ c->lcm[w]) & layout->exponents[w])
            return true;
    return false;
}

static bool links_the_pair(const void *user, uint32_t place) {
    const chain *c = user;
    const uint64_t *lead = gfe_basis_lead(c->basis, c->basis->active[place]);
    return falls_short(c, lead, gfe_basis_lead(c->basis, c->pair.older)) &&
           falls_short(c, lead, gfe_basis_lead(c->basis, c->pair.newer));
}

/* The place of the first active element that is newer than a given one. */
static size_t first_newer(const gfe_basis *basis, uint32_t element) {
    size_t low = 0;
    for (size_t high = basis->active_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (basis->active[middle] > element)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* A link is newer than the pair. The active elements are enough: whatever made a link redundant is
 * a link too. */
static bool is_chained(const gfe_basis *basis, gfe_pair pair) {
    const gfe_ring *ring = &basis->ring;
    if (pair.newer == GFE_NONE)
        return false;
    const chain c = {basis, pair, ring->scratch};
    if (!gfe_monomial_lcm(&ring->layout, ring->scratch, gfe_basis_lead(basis, pair.older),
                          gfe_basis_lead(basis, pair.newer)))
        /* Degrees too large for the layout: these stand in for them in tests of divisibility. */
        for (size_t w = 0; w < ring->layout.words; w++)
            ring->scratch[w] |= ~ring->layout.exponents[w] & ~ring->layout.guards;
    return gfe_divisors_find(&basis->divisors, &ring->table, &ring->layout, c.lcm,
                             first_newer(basis, pair.newer), links_the_pair, &c) != GFE_NONE;
}

typedef enum pair_kind {
    ANY_PAIRS,
    MODULE_PAIRS,
    SYZYGY_PAIRS
} pair_kind;

static uint32_t multidegree_of(const gfe_pairs *pairs, const gfe_basis *basis, gfe_pair pair) {
    const gfe_ring *ring = &basis->ring;
    const gfe_polys *generators = pairs->generators;
    const uint64_t *m = ring->scratch;
    if (pair.newer == GFE_NONE)
        m = gfe_ring_key(ring, generators->monomials[generators->offsets[pair.older]]);
    else /* The exponents are right even if their sum does not fit. */
        (void)gfe_monomial_lcm(&ring->layout, ring->scratch, gfe_basis_lead(basis, pair.older),
                               gfe_basis_lead(basis, pair.newer));
    return gfe_multidegree(&ring->layout, pairs->weights, m);
}

/* In the last degree before `end`, a pair of syzygies waits unless its multidegree is wanted. */
static inline bool is_of_kind(const gfe_pairs *pairs, const gfe_basis *basis, gfe_pair pair,
                              pair_kind kind, uint64_t end) {
    if (kind != SYZYGY_PAIRS)
        return kind == ANY_PAIRS || !is_of_syzygies(basis, pair);
    if (!is_of_syzygies(basis, pair))
        return false;
    if (!pairs->weights || pair.degree + 1 != end)
        return true;
    const uint32_t multidegree = multidegree_of(pairs, basis, pair);
    return bsearch(&multidegree, pairs->wanted, pairs->wanted_count, sizeof multidegree,
                   gfe_compare_indices) != NULL;
}

/* Among the pairs of a kind whose degree is less than `end`. */
static inline gfe_status select_least(gfe_pairs *pairs, const gfe_basis *basis, pair_kind kind,
                                      uint64_t end) {
    pairs->selected_count = 0;
    while (!pairs->selected_count) {
        uint64_t degree = end;
        for (size_t i = 0; i < pairs->waiting_count; i++)
            if (pairs->waiting[i].degree < degree &&
                is_of_kind(pairs, basis, pairs->waiting[i], kind, end))
                degree = pairs->waiting[i].degree;
        if (degree == end)
            break;
        pairs->degree = degree;
        GFE_CHECK(gfe_poll(basis->ctx));
        GFE_CHECK(GFE_RESERVE(basis->ctx, pairs->selected, pairs->waiting_count));
        size_t kept = 0;
        for (size_t i = 0; i < pairs->waiting_count; i++) {
            const gfe_pair pair = pairs->waiting[i];
            if (pair.degree != degree || !is_of_kind(pairs, basis, pair, kind, end))
                pairs->waiting[kept++] = pair;
            else if (!is_chained(basis, pair))
                pairs->selected[pairs->selected_count++] = pair;
        }
        pairs->waiting_count = kept;
    }
    return GFE_OK;
}

static gfe_status list_wanted(gfe_pairs *pairs, const gfe_basis *basis) {
    GFE_CHECK(GFE_RESERVE(basis->ctx, pairs->wanted, pairs->selected_count));
    pairs->wanted_count = pairs->selected_count;
    for (size_t i = 0; i < pairs->selected_count; i++)
        pairs->wanted[i] = multidegree_of(pairs, basis, pairs->selected[i]);
    qsort(pairs->wanted, pairs->wanted_count, sizeof *pairs->wanted, gfe_compare_indices);
    return GFE_OK;
}

/* The pairs of the module give all syzygies (Schreyer), so none of higher degree is needed. Up to
 * theirs, the pairs of syzygies go first: what is left of the module's is then a minimal syzygy. */
static gfe_status select_for_syzygies(gfe_pairs *pairs, const gfe_basis *basis) {
    GFE_CHECK(select_least(pairs, basis, MODULE_PAIRS, UINT64_MAX));
    if (!pairs->selected_count)
        return GFE_OK;
    if (pairs->weights)
        GFE_CHECK(list_wanted(pairs, basis));
    for (size_t i = 0; i < pairs->selected_count; i++)
        pairs->waiting[pairs->waiting_count++] = pairs->selected[i];
    GFE_CHECK(select_least(pairs, basis, SYZYGY_PAIRS, pairs->degree + 1));
    return pairs->selected_count ? GFE_OK : select_least(pairs, basis, MODULE_PAIRS, UINT64_MAX);
}

gfe_status gfe_pairs_select(gfe_pairs *pairs, const gfe_basis *basis) {
    return basis->ring.layout.order.positions.tracking == GFE_TRACK_SYZYGIES
               ? select_for_syzygies(pairs, basis)
               : select_least(pairs, basis, ANY_PAIRS, UINT64_MAX);
}
