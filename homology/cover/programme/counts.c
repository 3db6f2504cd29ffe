/* Counts the ways through a programme, from the leaves up. */
#include <gmp.h>
#include <string.h>

#include "homology/cover/programme/programme.h"

/* The counts of a node's states, in our own memory: GMP would abort when its own ran out. */
typedef struct counts {
    size_t room; /* limbs for each */
    size_t bits; /* of the largest */
    mp_limb_t *limbs;
    int32_t *sizes; /* negative for a negative count */
} counts;

static void counts_clear(counts *table) {
    gfe_free(table->limbs);
    gfe_free(table->sizes);
    *table = (counts){0};
}

typedef struct counter {
    gfe_context *ctx;
    const gfe_programme *programme;
    counts *tables;
    uint8_t *barred; /* for each vertex, a bit for each choice that the present term excludes */
    mpz_t sum, product, total;
} counter;

static void count_state(counter *c, size_t node, size_t state) {
    const gfe_programme *programme = c->programme;
    const unsigned barred =
        node < programme->tree->size ? c->barred[programme->tree->vertex[node]] : 0;
    const gfe_set children = gfe_set_at(&programme->tree->children, node);
    mpz_set_ui(c->sum, 0);
    for (size_t choice = 0; choice < programme->choices; choice++) {
        const size_t move = state * programme->choices + choice;
        if (!programme->stages[node].allowed[move] || barred >> choice & 1)
            continue;
        mpz_set_si(c->product, choice == GFE_SPARE ? -1 : 1);
        for (size_t i = 0; i < children.size; i++) {
            const counts *table = c->tables + children.items[i];
            const size_t entry = programme->stages[children.items[i]].entry[move];
            mpz_t view;
            mpz_mul(c->product, c->product,
                    mpz_roinit_n(view, table->limbs + entry * table->room, table->sizes[entry]));
        }
        mpz_add(c->sum, c->sum, c->product);
    }
}

static gfe_status count_node(counter *c, size_t node) {
    const gfe_programme *programme = c->programme;
    const gfe_set children = gfe_set_at(&programme->tree->children, node);
    const size_t states = programme->stages[node].states;
    counts *own = c->tables + node;
    size_t bits = 2; /* a sum of up to three products */
    for (size_t i = 0; i < children.size; i++)
        bits += c->tables[children.items[i]].bits;
    own->room = gfe_ceil_div(bits, GMP_NUMB_BITS);
    GFE_CHECK(GFE_NEW(c->ctx, own->limbs, states * own->room));
    GFE_CHECK(GFE_NEW(c->ctx, own->sizes, states));
    /* GMP itself holds a sum, a product, and scratch space of a few times their size. */
    if (16 * own->room * sizeof(mp_limb_t) > gfe_memory_left(c->ctx))
        return GFE_FAIL(c->ctx, GFE_ERROR_LIMIT, "out of memory for a count of %zu bits", bits);
    for (size_t state = 0; state < states; state++) {
        GFE_CHECK(gfe_poll(c->ctx));
        count_state(c, node, state);
        for (size_t i = 0; i < mpz_size(c->sum); i++)
            own->limbs[state * own->room + i] = mpz_getlimbn(c->sum, (mp_size_t)i);
        own->sizes[state] = mpz_sgn(c->sum) * (int32_t)mpz_size(c->sum);
        own->bits = gfe_max(own->bits, mpz_sizeinbase(c->sum, 2));
    }
    for (size_t i = 0; i < children.size; i++)
        counts_clear(c->tables + children.items[i]);
    return GFE_OK;
}

/* An edge allows everything (term 0), less the case that all its vertices are left out (term 1),
 * less each case that one is spare and the others are left out. Term number `term` of the product
 * over the loose edges thus bars some choices; returns whether it is subtracted. */
static bool bar_choices(const counter *c, const gfe_sets *loose, size_t term) {
    bool is_negative = false;
    memset(c->barred, 0, c->programme->tree->size);
    for (size_t e = 0; e < loose->count; e++) {
        const gfe_set edge = gfe_set_at(loose, e);
        const size_t digit = term % (edge.size + 2);
        term /= edge.size + 2;
        is_negative ^= digit > 0;
        for (size_t i = 0; digit > 0 && i < edge.size; i++)
            c->barred[edge.items[i]] |=
                (uint8_t) ~(1U << (digit == i + 2 ? GFE_SPARE : GFE_LEFT_OUT));
    }
    return is_negative;
}

static double count_terms(const gfe_sets *loose) {
    double terms = 1;
    for (size_t e = 0; e < loose->count; e++)
        terms *= (double)gfe_set_at(loose, e).size + 2;
    return terms;
}

static gfe_status add_terms(counter *c, const gfe_sets *loose) {
    const size_t root = c->programme->tree->size;
    const size_t terms = (size_t)count_terms(loose);
    GFE_CHECK(GFE_NEW_ZEROED(c->ctx, c->tables, root + 1));
    GFE_CHECK(GFE_NEW(c->ctx, c->barred, root));
    for (size_t term = 0; term < terms; term++) {
        const bool is_negative = bar_choices(c, loose, term);
        for (size_t node = 0; node <= root; node++)
            GFE_CHECK(count_node(c, node));
        counts_clear(c->tables + root);
        (is_negative ? mpz_sub : mpz_add)(c->total, c->total, c->sum);
    }
    return GFE_OK;
}

static gfe_status count_with(gfe_context *ctx, char **count, const gfe_programme *programme,
                             const gfe_sets *loose) {
    gfe_status status = GFE_OK;
    counter c = {.ctx = ctx, .programme = programme};
    mpz_inits(c.sum, c.product, c.total, NULL);
    GFE_TRY(add_terms(&c, loose));
    GFE_TRY(GFE_NEW(ctx, *count, mpz_sizeinbase(c.total, 10) + 2));
    mpz_get_str(*count, 10, c.total);
done:
    mpz_clears(c.sum, c.product, c.total, NULL);
    for (size_t node = 0; c.tables && node <= programme->tree->size; node++)
        counts_clear(c.tables + node);
    gfe_free(c.tables);
    gfe_free(c.barred);
    return status;
}

gfe_status gfe_programme_count(gfe_context *ctx, char **count, const gfe_programme *programme) {
    return count_with(ctx, count, programme, &(gfe_sets){0});
}

gfe_status gfe_count_minimal_loosely(gfe_context *ctx, char **count, const gfe_sets *edges,
                                     const gfe_sets *zones, size_t vertices, size_t clique,
                                     size_t most_states) {
    gfe_status status = GFE_OK;
    gfe_sets tight = {0};
    gfe_sets loose = {0};
    gfe_cover_tree tree = {0};
    gfe_programme programme = {0};
    for (size_t e = 0; e < edges->count; e++) {
        const gfe_set edge = gfe_set_at(edges, e);
        const bool is_loose = edge.size > clique || (edge.size > 1 && gfe_sets_divide(zones, edge));
        GFE_TRY(gfe_sets_add(ctx, is_loose ? &loose : &tight, edge));
    }
    if (loose.count == 0)
        goto done;
    /* A state is counted several times as fast as it is found. */
    const size_t share = (size_t)(8 * (double)most_states / count_terms(&loose));
    GFE_TRY(gfe_cover_tree_init(ctx, &tree, &tight, vertices, clique));
    GFE_TRY(gfe_programme_init(ctx, &programme, &tree, 3, gfe_min(share, most_states)));
    if (programme.stages)
        GFE_TRY(count_with(ctx, count, &programme, &loose));
done:
    gfe_programme_clear(&programme);
    gfe_cover_tree_clear(&tree);
    gfe_sets_clear(&tight);
    gfe_sets_clear(&loose);
    return status;
}
