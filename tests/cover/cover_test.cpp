// Covers and square-free monomial ideals, against trying every subset.
#include <algorithm>
#include <string>

#include "homology/cover/minimum.h"
#include "homology/cover/programme/programme.h"
#include "tests/support/context.hpp"

namespace {

using Masks = std::vector<uint32_t>;

size_t size_of(uint32_t mask) {
    return gfe_count_bits(mask);
}

Masks vertices_of(uint32_t mask) {
    Masks vertices;
    for (uint32_t v = 0; mask >> v; v++)
        if (mask >> v & 1)
            vertices.push_back(v);
    return vertices;
}

Masks masks_of(const gfe_sets *sets) {
    Masks masks(gfe_sets_count(sets));
    for (size_t i = 0; i < masks.size(); i++)
        for (size_t at = sets->offsets[i]; at < sets->offsets[i + 1]; at++)
            masks[i] |= 1U << sets->items[at];
    std::sort(masks.begin(), masks.end());
    return masks;
}

bool meets_all(uint32_t set, const Masks &edges) {
    return std::all_of(edges.begin(), edges.end(), [&](uint32_t edge) { return edge & set; });
}

// The minimal sets of a property that supersets keep.
template <typename Property> Masks minimal_sets(uint32_t n, Property holds) {
    Masks found;
    for (uint32_t set = 0; set < 1U << n; set++) {
        bool is_minimal = holds(set);
        for (uint32_t v = 0; is_minimal && v < n; v++)
            is_minimal = !(set >> v & 1) || !holds(set ^ 1U << v);
        if (is_minimal)
            found.push_back(set);
    }
    return found;
}

class Cover : public testing::Test {
  protected:
    ~Cover() override {
        gfe_covers_free(covers);
        gfe_complex_free(network);
    }

    uint32_t below(size_t bound) {
        return static_cast<uint32_t>(gfe_random_word(7, draws++) % bound);
    }

    uint32_t random_set(uint32_t n, uint32_t size) {
        uint32_t set = 0;
        while (size-- > 0)
            set |= 1U << below(n);
        return set;
    }

    // Every vertex is in a facet. Loops and repeats occur.
    Masks random_facets(uint32_t n) {
        const uint32_t largest = below(2) ? 2 : 5;
        Masks facets;
        for (uint32_t i = n + below(n); i-- > 0;)
            facets.push_back(1U << i % n | random_set(n, 1 + below(largest - 1)));
        std::string text = "[";
        for (const uint32_t facet : facets) {
            for (const uint32_t v : vertices_of(facet))
                text += (facet & ((1U << v) - 1) ? "," : "[") + std::to_string(v);
            text += "],";
        }
        text.back() = ']';
        parse(text);
        return facets;
    }

    void parse(const std::string &text) {
        gfe_complex_free(network);
        ASSERT_OK(ctx, gfe_complex_parse(ctx, &network, "test", text.data(), text.size()));
    }

    gfe_status solve(const gfe_cover_options *options) {
        gfe_covers_free(covers);
        return gfe_cover(ctx, &covers, network, options);
    }

    Context ctx;
    uint64_t draws = 0;
    gfe_complex *network = nullptr;
    gfe_covers *covers = nullptr;
};

size_t observed(uint32_t cover, const Masks &around, uint32_t outage) {
    size_t count = 0;
    for (size_t v = 0; v < around.size(); v++)
        count += !(outage >> v & 1) && (around[v] & cover & ~outage);
    return count;
}

TEST_F(Cover, AgreesWithTheDefinition) {
    gfe_context_set_verify(ctx, true);
    for (int trial = 0; trial < 800; trial++) {
        SCOPED_TRACE(trial);
        const uint32_t n = 1 + below(12);
        Masks edges = random_facets(n);
        Masks around(n);
        for (const uint32_t facet : edges)
            for (const uint32_t v : vertices_of(facet))
                around[v] |= facet;
        const uint32_t forbidden = random_set(n, below(3));
        const uint32_t zone = random_set(n, 1 + below(9));
        const uint32_t outage = random_set(n, below(3));
        const Masks lists[] = {vertices_of(random_set(n, below(2))), vertices_of(forbidden),
                               vertices_of(zone), vertices_of(outage)};
        const gfe_vertex_list zones[] = {{lists[2].data(), lists[2].size()}};
        gfe_cover_options options = {};
        options.size = sizeof options;
        options.model = trial % 2 ? "buses" : "edges";
        options.required = {lists[0].data(), lists[0].size()};
        options.forbidden = {lists[1].data(), lists[1].size()};
        options.outage = {lists[3].data(), lists[3].size()};
        options.zones = zones;
        options.zone_count = below(2);
        options.generators = options.ranks = true;
        options.list = below(3);
        options.skip_counts = !options.list;
        edges = trial % 2 ? around : edges;
        edges.insert(edges.end(), options.zone_count, zone);
        for (const uint32_t v : lists[0])
            edges.push_back(1U << v);

        const Masks minimal =
            minimal_sets(n, [&](uint32_t set) { return meets_all(set & ~forbidden, edges); });
        ASSERT_EQ(solve(&options), minimal.empty() ? GFE_ERROR_INPUT : GFE_OK);
        if (minimal.empty())
            continue;
        size_t least = n;
        for (const uint32_t cover : minimal)
            least = std::min(least, size_of(cover));
        Masks minimum;
        uint32_t used = 0;
        size_t most_observed = 0;
        for (const uint32_t cover : minimal)
            if (size_of(cover) == least) {
                minimum.push_back(cover);
                used |= cover;
                most_observed = std::max(most_observed, observed(cover, around, outage));
            }
        uint32_t chosen = 0;
        for (uint32_t v = 0; v < n; v++) {
            chosen |= static_cast<uint32_t>(gfe_covers_has_unit(covers, v)) << v;
            ASSERT_EQ(gfe_covers_rank(covers, v), forbidden >> v & 1 ? -1 : !(used >> v & 1));
        }
        ASSERT_EQ(gfe_covers_minimum(covers), least);
        ASSERT_TRUE(std::binary_search(minimum.begin(), minimum.end(), chosen));
        ASSERT_TRUE(masks_of(gfe_covers_generators(covers)) == minimal);
        ASSERT_TRUE(!outage || (gfe_covers_observed(covers) == most_observed &&
                                observed(chosen, around, outage) == most_observed));
        ASSERT_TRUE(!options.list ||
                    (masks_of(gfe_covers_list(covers)) == minimum &&
                     gfe_covers_minimum_count(covers) == std::to_string(minimum.size()) &&
                     gfe_covers_minimal_count(covers) == std::to_string(minimal.size())));
    }
}

// With no states to spend, all that the reductions leave goes to branch and bound.
TEST_F(Cover, BranchAndBoundAgreesWithTheProgramme) {
    for (int trial = 0; trial < 150; trial++) {
        const uint32_t n = 8 + below(22);
        Masks weights(n);
        for (uint32_t &weight : weights)
            weight = 1 + (trial % 3 ? 0 : below(3));
        gfe_hypergraph graph = {n, {}, weights.data()};
        Masks edges(n + below(2 * size_t{n}));
        for (uint32_t &edge : edges) {
            edge = random_set(n, 2 + (trial % 2 ? 0 : below(3)));
            const Masks members = vertices_of(edge);
            ASSERT_OK(ctx, gfe_sets_add(ctx, &graph.edges, {members.data(), members.size()}));
        }
        uint64_t totals[2] = {};
        for (size_t with_states = 0; with_states < 2; with_states++) {
            bool taken[32];
            ASSERT_OK(ctx, gfe_least_cover(ctx, taken, &graph, {4, with_states << 22, SIZE_MAX}));
            uint32_t cover = 0;
            for (uint32_t v = 0; v < n; v++) {
                cover |= static_cast<uint32_t>(taken[v]) << v;
                totals[with_states] += taken[v] ? weights[v] : 0;
            }
            EXPECT_TRUE(meets_all(cover, edges)) << trial;
        }
        EXPECT_EQ(totals[0], totals[1]) << trial;
        gfe_sets_clear(&graph.edges);
    }
}

TEST_F(Cover, LooseEdgesAreCountedByInclusionAndExclusion) {
    constexpr uint32_t n = 10;
    for (int trial = 0; trial < 60; trial++) {
        Masks edges(3 + below(8));
        gfe_sets sets = {};
        for (size_t e = 0; e < edges.size(); e++) {
            edges[e] = e < 1 + trial % 2U ? 7U << below(8) | random_set(n, 2) : random_set(n, 2);
            const Masks members = vertices_of(edges[e]);
            ASSERT_OK(ctx, gfe_sets_add(ctx, &sets, {members.data(), members.size()}));
        }
        const gfe_sets no_zones = {};
        char *count = nullptr;
        ASSERT_OK(ctx, gfe_count_minimal_loosely(ctx, &count, &sets, &no_zones, n, 2, 1 << 20));
        const Masks minimal = minimal_sets(n, [&](uint32_t set) { return meets_all(set, edges); });
        EXPECT_STREQ(count, std::to_string(minimal.size()).c_str());
        gfe_free(count);
        gfe_sets_clear(&sets);
    }
}

// The minimal covers of a cycle are counted by Perrin's numbers.
TEST_F(Cover, CountsPastOneWord) {
    std::string text;
    for (int v = 0; v < 301; v++)
        text += std::to_string(v) + " " + std::to_string((v + 1) % 301) + "\n";
    parse(text);
    gfe_u128 perrin[302] = {3, 0, 2};
    for (size_t i = 3; i < GFE_COUNT(perrin); i++)
        perrin[i] = perrin[i - 2] + perrin[i - 3];
    std::string expected;
    for (gfe_u128 rest = perrin[301]; rest; rest /= 10)
        expected.insert(0, 1, static_cast<char>('0' + rest % 10));
    ASSERT_OK(ctx, solve(nullptr));
    EXPECT_EQ(gfe_covers_minimal_count(covers), expected);
    EXPECT_STREQ(gfe_covers_minimum_count(covers), "301");
}

// A path of 9 has 12 minimal covers. A zone that holds one of its edges asks nothing more, so the
// count must be the same whether or not the zone stays out of the tree.
TEST_F(Cover, ZonesMayStayOutOfTheTree) {
    gfe_sets edges = {};
    gfe_sets zones = {};
    const uint32_t path[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    for (size_t v = 0; v < 8; v++)
        ASSERT_OK(ctx, gfe_sets_add(ctx, &edges, {path + v, 2}));
    ASSERT_OK(ctx, gfe_sets_add(ctx, &edges, {path + 2, 4}));
    ASSERT_OK(ctx, gfe_sets_add(ctx, &zones, {path + 2, 4}));
    char *count = nullptr;
    ASSERT_OK(ctx, gfe_count_minimal_loosely(ctx, &count, &edges, &zones, 9, 4, 1 << 20));
    EXPECT_STREQ(count, "12");
    gfe_free(count);
    gfe_sets_clear(&edges);
    gfe_sets_clear(&zones);
}

TEST_F(Cover, SurvivesEachFailedAllocation) {
    parse("0 1\n1 2\n2 3\n3 4\n4 5\n5 0\n0 3\n1 4\n2 5\n");
    const uint32_t lost = 0;
    gfe_cover_options options = {};
    options.size = sizeof options;
    options.outage = {&lost, 1};
    options.list = options.generators = options.ranks = true;
    const size_t before = ctx->memory_used;
    for (uint64_t skipped = 1;; skipped++) {
        ctx->fail_allocation = ctx->allocations + skipped;
        if (solve(&options) == GFE_OK)
            break;
        ASSERT_EQ(ctx->memory_used, before) << skipped;
    }
    EXPECT_STREQ(gfe_covers_minimal_count(covers), "2");
}

TEST_F(Cover, StanleyReisnerIdealsHaveTheMinimalNonFaces) {
    for (int trial = 0; trial < 200; trial++) {
        const uint32_t n = 1 + below(10);
        Masks complements = random_facets(n);
        for (uint32_t &facet : complements)
            facet = ~facet;
        gfe_sets *generators = nullptr;
        ASSERT_OK(ctx, gfe_stanley_reisner(ctx, &generators, network, 0));
        EXPECT_TRUE(masks_of(generators) ==
                    minimal_sets(n, [&](uint32_t set) { return meets_all(set, complements); }));
        gfe_sets_free(generators);
    }
}

Masks supports_of(const gfe_ideal *basis) {
    Masks found(gfe_ideal_size(basis));
    for (size_t i = 0; i < found.size(); i++) {
        uint32_t exponents[32] = {};
        gfe_ideal_term(basis, exponents, i, 0);
        for (uint32_t v = 0; v < GFE_COUNT(exponents); v++)
            found[i] |= exponents[v] << v;
    }
    std::sort(found.begin(), found.end());
    return found;
}

TEST_F(Cover, IntersectionsHoldWhatEveryIdealHolds) {
    constexpr uint32_t n = 9;
    for (int trial = 0; trial < 200; trial++) {
        gfe_ideal *ideals[5] = {};
        const size_t count = 1 + below(GFE_COUNT(ideals));
        Masks holders(1U << n);
        for (size_t i = 0; i < count; i++) {
            std::string text = "a,b,c,d,e,f,g,h,i\n7\n0";
            for (uint32_t left = below(12); left > 0; left--) {
                const uint32_t monomial = random_set(n, below(40) ? 1 + below(3) : 0);
                text += ",3";
                for (const uint32_t v : vertices_of(monomial))
                    text += {'*', static_cast<char>('a' + v)};
                for (uint32_t set = 0; set < 1U << n; set++)
                    holders[set] |= monomial & ~set ? 0 : 1U << i;
            }
            ASSERT_OK(ctx, gfe_ideal_parse(ctx, ideals + i, "", text.data(), text.size(), nullptr));
        }
        gfe_ideal *basis = nullptr;
        ASSERT_OK(ctx, gfe_ideal_intersect(ctx, &basis, ideals, count, nullptr));
        EXPECT_TRUE(supports_of(basis) ==
                    minimal_sets(n, [&](uint32_t set) { return size_of(holders[set]) == count; }));
        gfe_ideal_free(basis);
        std::for_each(ideals, ideals + count, gfe_ideal_free);
    }
}

} // namespace
