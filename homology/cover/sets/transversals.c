/* Lists minimal transversals, by the method MMCS of Murakami and Uno: branch on the vertices of an
 * edge that is not met yet, and turn back once a chosen vertex has no edge to itself. */
#include <string.h>

#include "homology/cover/sets/transversals.h"

enum {
    EDGES_COMPARED = 32 /* for the one with the fewest branches */
};

/* Each level of the search has three sets of bits: the edges that are not met, those met exactly
 * once, and the vertices that are still to be tried there. */
typedef struct search {
    gfe_context *ctx;
    size_t edge_words, vertex_words;
    uint64_t *stars;   /* the edges of each vertex */
    uint64_t *members; /* the vertices of each edge */
    uint64_t *open;    /* the vertices that a deeper level may choose */
    uint64_t *levels;
    uint32_t *chosen;
} search;

static uint64_t *level_at(const search *s, size_t depth) {
    return s->levels + depth * (2 * s->edge_words + s->vertex_words);
}

static void flip(uint64_t *bits, size_t i) {
    bits[i / 64] ^= UINT64_C(1) << i % 64;
}

static void fill_bits(uint64_t *bits, size_t count) {
    memset(bits, 0xff, count / 64 * sizeof *bits);
    if (count % 64)
        bits[count / 64] = (UINT64_C(1) << count % 64) - 1;
}

static gfe_status start(search *s, const gfe_sets *edges, size_t vertices, bool complements) {
    GFE_CHECK(GFE_NEW_ZEROED(s->ctx, s->stars, vertices * s->edge_words));
    GFE_CHECK(GFE_NEW_ZEROED(s->ctx, s->members, edges->count * s->vertex_words));
    GFE_CHECK(GFE_NEW_ZEROED(s->ctx, s->open, s->vertex_words));
    GFE_CHECK(GFE_NEW_ZEROED(s->ctx, s->levels, 2 * s->edge_words + s->vertex_words));
    GFE_CHECK(GFE_NEW(s->ctx, s->chosen, vertices));
    for (size_t v = 0; complements && v < vertices; v++)
        fill_bits(s->stars + v * s->edge_words, edges->count);
    for (size_t e = 0; e < edges->count; e++) {
        fill_bits(s->members + e * s->vertex_words, complements ? vertices : 0);
        for (size_t at = edges->offsets[e]; at < edges->offsets[e + 1]; at++) {
            flip(s->members + e * s->vertex_words, edges->items[at]);
            flip(s->stars + edges->items[at] * s->edge_words, e);
        }
    }
    fill_bits(s->open, vertices);
    fill_bits(s->levels, edges->count);
    return GFE_OK;
}

/* Sets the level's branches. False, with no branches, if every edge is met. */
static bool choose_edge(const search *s, uint64_t *level) {
    const uint64_t *best = NULL;
    size_t fewest = SIZE_MAX;
    size_t compared = 0;
    for (size_t w = 0; w < s->edge_words; w++)
        for (uint64_t bits = level[w]; bits && fewest > 1 && compared < EDGES_COMPARED;
             bits &= bits - 1, compared++) {
            const uint64_t *edge =
                s->members + (64 * w + (size_t)__builtin_ctzll(bits)) * s->vertex_words;
            size_t count = 0;
            for (size_t i = 0; i < s->vertex_words; i++)
                count += gfe_count_bits(edge[i] & s->open[i]);
            best = count < fewest ? edge : best;
            fewest = gfe_min(fewest, count);
        }
    uint64_t *branches = level + 2 * s->edge_words;
    for (size_t i = 0; i < s->vertex_words; i++) {
        branches[i] = best ? best[i] & s->open[i] : 0;
        s->open[i] ^= branches[i];
    }
    return best;
}

static uint32_t next_branch(const search *s, size_t depth) {
    uint64_t *branches = level_at(s, depth) + 2 * s->edge_words;
    for (size_t w = 0; w < s->vertex_words; w++)
        if (branches[w]) {
            const size_t vertex = 64 * w + (size_t)__builtin_ctzll(branches[w]);
            flip(branches, vertex);
            return (uint32_t)vertex;
        }
    return GFE_NONE;
}

/* Fills the next level, unless chosen[depth] makes an earlier vertex redundant. */
static bool descend(const search *s, size_t depth) {
    const size_t words = s->edge_words;
    const uint64_t *level = level_at(s, depth);
    const uint64_t *star = s->stars + s->chosen[depth] * words;
    for (size_t i = depth; i-- > 0;) {
        const uint64_t *other = s->stars + s->chosen[i] * words;
        size_t w = 0;
        while (w < words && !(level[words + w] & other[w] & ~star[w]))
            w++;
        if (w == words)
            return false;
    }
    uint64_t *next = level_at(s, depth + 1);
    for (size_t w = 0; w < words; w++) {
        next[w] = level[w] & ~star[w];
        next[words + w] = (level[words + w] & ~star[w]) | (level[w] & star[w]);
    }
    return true;
}

static gfe_status explore(search *s, gfe_sets *found, size_t limit) {
    if (!choose_edge(s, s->levels))
        return gfe_sets_add(s->ctx, found, (gfe_set){0});
    for (size_t depth = 0;;) {
        GFE_CHECK(gfe_poll(s->ctx));
        const uint32_t vertex = next_branch(s, depth);
        if (vertex == GFE_NONE) {
            if (depth == 0)
                return GFE_OK;
            flip(s->open, s->chosen[--depth]);
            continue;
        }
        s->chosen[depth] = vertex;
        GFE_CHECK(
            GFE_RESERVE(s->ctx, s->levels, (depth + 2) * (2 * s->edge_words + s->vertex_words)));
        if (!descend(s, depth)) {
            flip(s->open, vertex);
        } else if (!choose_edge(s, level_at(s, ++depth))) {
            if (found->count == limit)
                return GFE_FAIL(s->ctx, GFE_ERROR_LIMIT,
                                "the ideal has more generators than the limit of %zu for a list",
                                limit);
            GFE_CHECK(gfe_sets_add(s->ctx, found, (gfe_set){s->chosen, depth}));
        }
    }
}

gfe_status gfe_minimal_transversals(gfe_context *ctx, gfe_sets *found, const gfe_sets *edges,
                                    size_t vertices, bool complements, size_t limit) {
    gfe_status status = GFE_OK;
    search s = {.ctx = ctx,
                .edge_words = gfe_ceil_div(edges->count, 64),
                .vertex_words = gfe_ceil_div(vertices, 64)};
    GFE_TRY(start(&s, edges, vertices, complements));
    GFE_TRY(explore(&s, found, limit));
    GFE_TRY(gfe_sets_sort(ctx, found));
done:
    gfe_free(s.stars);
    gfe_free(s.members);
    gfe_free(s.open);
    gfe_free(s.levels);
    gfe_free(s.chosen);
    return status;
}
