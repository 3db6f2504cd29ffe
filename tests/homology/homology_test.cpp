#include <algorithm>
#include <map>
#include <random>
#include <string>

#include "host/complex.h"
#include "tests/support/context.hpp"

namespace {

using Face = std::vector<uint32_t>;
using Facets = std::vector<Face>;
using Counts = std::vector<uint64_t>;
using Rows = std::vector<std::map<size_t, uint64_t>>;
using Index = std::vector<std::map<Face, size_t>>;

uint64_t naive_rank(const gfe_field &field, const Rows &rows) {
    std::map<size_t, std::map<size_t, uint64_t>> pivots;
    for (auto row : rows)
        while (!row.empty()) {
            const auto [pivot, is_new] = pivots.emplace(row.rbegin()->first, row);
            if (is_new)
                break;
            const uint64_t factor = gfe_mul(&field, row.rbegin()->second,
                                            gfe_inv(&field, pivot->second.rbegin()->second));
            for (const auto &[col, value] : pivot->second) {
                row[col] = gfe_sub(&field, row[col], gfe_mul(&field, factor, value));
                if (!row[col])
                    row.erase(col);
            }
        }
    return pivots.size();
}

// The faces of each dimension that contain none of `removed`, numbered in lexicographic order. The
// last dimension is empty.
Index naive_faces(const Facets &facets, const Facets &removed = {}) {
    Index faces(1);
    for (const Face &facet : facets) {
        faces.resize(std::max(faces.size(), facet.size() + 1));
        for (unsigned mask = 1; mask < 1U << facet.size(); mask++) {
            Face face;
            for (size_t i = 0; i < facet.size(); i++)
                if (mask >> i & 1)
                    face.push_back(facet[i]);
            if (std::none_of(removed.begin(), removed.end(), [&](const Face &part) {
                    return std::includes(face.begin(), face.end(), part.begin(), part.end());
                }))
                faces[face.size() - 1][face] = 0;
        }
    }
    for (auto &level : faces) {
        size_t count = 0;
        for (auto &entry : level)
            entry.second = count++;
    }
    return faces;
}

Rows naive_boundary(const gfe_field &field, const Index &faces, size_t d, bool transposed = false) {
    Rows rows(d ? faces[d - transposed].size() : 0);
    for (const auto &[face, row] : faces[d])
        for (size_t j = 0; d && j <= d; j++) {
            Face side = face;
            side.erase(side.begin() + ptrdiff_t(j));
            const size_t col = faces[d - 1].at(side);
            (transposed ? rows[col][row] : rows[row][col]) = j % 2 ? gfe_neg(&field, 1) : 1;
        }
    return rows;
}

uint64_t naive_betti(const gfe_field &field, const Index &faces, size_t d) {
    return faces[d].size() - naive_rank(field, naive_boundary(field, faces, d)) -
           naive_rank(field, naive_boundary(field, faces, d + 1));
}

// The basis is orthogonal to `equations`, and independent modulo `trivial`.
void check_basis(const gfe_field &field, const gfe_matrix *basis, const Rows &equations,
                 Rows trivial) {
    const uint64_t rank = naive_rank(field, trivial);
    for (size_t i = 0; i < gfe_matrix_rows(basis); i++) {
        for (const auto &equation : equations) {
            uint64_t sum = 0;
            for (const auto &[col, value] : equation)
                sum = gfe_add(&field, sum, gfe_mul(&field, value, gfe_matrix_entry(basis, i, col)));
            ASSERT_EQ(sum, 0U);
        }
        trivial.emplace_back();
        for (size_t col = 0; col < gfe_matrix_cols(basis); col++)
            if (const uint64_t value = gfe_matrix_entry(basis, i, col))
                trivial.back()[col] = value;
    }
    EXPECT_EQ(naive_rank(field, trivial), rank + gfe_matrix_rows(basis));
}

// Ways to place `rows` rooks on `cols` columns.
Facets chessboard(uint32_t rows, uint32_t cols) {
    Facets facets = {{}};
    for (uint32_t row = 0; row < rows; row++) {
        Facets longer;
        for (const Face &face : facets)
            for (uint32_t col = 0; col < cols; col++)
                if (std::none_of(face.begin(), face.end(),
                                 [&](uint32_t v) { return v % cols == col; })) {
                    longer.push_back(face);
                    longer.back().push_back(row * cols + col);
                }
        facets = longer;
    }
    return facets;
}

class Homology : public testing::Test {
  protected:
    Context ctx;
    std::mt19937 random{1};
    Counts faces;
    Counts betti;
    int64_t euler = 0;

    void SetUp() override {
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cpu"));
    }

    std::vector<size_t> offsets;
    Face vertices;

    // Without labels; it lasts until the next.
    gfe_complex view(const Facets &facets) {
        offsets = {0};
        vertices = {};
        for (const Face &facet : facets) {
            vertices.insert(vertices.end(), facet.begin(), facet.end());
            offsets.push_back(vertices.size());
        }
        gfe_complex complex{};
        for (const uint32_t v : vertices)
            complex.vertex_count = std::max<size_t>(complex.vertex_count, v + 1);
        complex.facet_count = facets.size();
        complex.offsets = offsets.data();
        complex.vertices = vertices.data();
        return complex;
    }

    gfe_status compute(const Facets &facets, uint64_t size, bool reduced = false) {
        const gfe_complex complex = view(facets);
        const gfe_field field = ctx.field(size);
        const gfe_betti_options options = {sizeof options, reduced};
        gfe_homology *homology = nullptr;
        GFE_CHECK(gfe_betti(ctx, &homology, &complex, &field, &options));
        faces = betti = {};
        for (size_t d = 0; d < gfe_homology_size(homology); d++) {
            faces.push_back(gfe_homology_faces(homology, d));
            betti.push_back(gfe_homology_betti(homology, d));
        }
        euler = gfe_homology_euler(homology);
        gfe_homology_free(homology);
        return GFE_OK;
    }

    void check(const Facets &facets, uint64_t size) {
        Counts counts;
        Counts expected;
        const Index index = naive_faces(facets);
        for (size_t d = 0; d + 1 < index.size(); d++) {
            counts.push_back(index[d].size());
            expected.push_back(naive_betti(ctx.field(size), index, d));
        }
        for (unsigned mode = 0; mode < 3; mode++) {
            gfe_context_set_exact(ctx, mode == 1);
            gfe_context_set_verify(ctx, mode == 2);
            ASSERT_OK(ctx, compute(facets, size));
            EXPECT_EQ(faces, counts);
            EXPECT_EQ(betti, expected) << "over " << size << ", mode " << mode;
        }
    }

    void check_representatives(const Facets &facets, uint64_t p) {
        const gfe_complex complex = view(facets);
        const gfe_field field = ctx.field(p);
        const Index index = naive_faces(facets);
        const gfe_betti_options options = {sizeof options, false, true, true};
        gfe_homology *homology = nullptr;
        ASSERT_OK(ctx, gfe_betti(ctx, &homology, &complex, &field, &options));
        for (size_t d = 0; d < gfe_homology_size(homology); d++) {
            const Rows below = naive_boundary(field, index, d, true);
            const Rows above = naive_boundary(field, index, d + 1);
            check_basis(field, gfe_homology_cycles(homology, d), below, above);
            check_basis(field, gfe_homology_cocycles(homology, d), above, below);
            EXPECT_EQ(gfe_matrix_rows(gfe_homology_cycles(homology, d)),
                      naive_betti(field, index, d));
        }
        gfe_homology_free(homology);
    }

    // Returns how many sets there were. Some of them, spread evenly, are recomputed.
    size_t check_ranking(const Facets &facets, uint64_t p, size_t dimension, size_t order,
                         size_t degree) {
        struct Seen {
            size_t width, order;
            std::vector<std::pair<Facets, int64_t>> sets;
        } seen = {dimension + 1, order, {}};
        const auto visit = [](void *user, const uint32_t *set, int64_t rank) {
            Seen &seen = *static_cast<Seen *>(user);
            seen.sets.emplace_back(Facets(), rank);
            for (size_t i = 0; i < seen.order; i++, set += seen.width)
                seen.sets.back().first.emplace_back(set, set + seen.width);
            return true;
        };
        const gfe_complex complex = view(facets);
        const gfe_field field = ctx.field(p);
        const gfe_ranking_options options = {sizeof options, dimension, order, degree, 0,
                                             &field,         visit,     &seen};
        gfe_ranking *ranking = nullptr;
        EXPECT_OK(ctx, gfe_rank_removals(ctx, &ranking, &complex, &options));
        gfe_ranking_free(ranking);
        const uint64_t before = naive_betti(field, naive_faces(facets), degree);
        for (size_t i = 0; i < seen.sets.size(); i += 1 + seen.sets.size() / 12) {
            const auto &[set, rank] = seen.sets[i];
            EXPECT_EQ(before + rank, naive_betti(field, naive_faces(facets, set), degree));
            EXPECT_TRUE(i == 0 || seen.sets[i - 1].first < set);
        }
        return seen.sets.size();
    }

    // Facets of `least` to `most` vertices, whose numbers are multiples of `spread`.
    Facets draw(size_t count, uint32_t vertices, size_t least, size_t most, uint32_t spread = 1) {
        Face all;
        for (uint32_t v = 0; v < vertices; v++)
            all.push_back(v * spread);
        Facets facets(count);
        for (Face &facet : facets)
            std::sample(all.begin(), all.end(), std::back_inserter(facet),
                        least + random() % (most - least + 1), random);
        return facets;
    }
};

const Facets projective_plane = {{0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 5}, {0, 1, 5},
                                 {1, 2, 4}, {2, 3, 5}, {1, 3, 4}, {2, 4, 5}, {1, 3, 5}};

TEST_F(Homology, AgreesWithTheDefinitionOnRandomComplexes) {
    for (const uint64_t size : {2ULL, 3ULL, 25ULL, 32003ULL, 9223372036854775783ULL}) {
        for (uint32_t vertices = 4; vertices < 16; vertices++)
            check(draw(1 + random() % 40, vertices, 1, 1 + random() % 6), size);
        check(draw(280, 25, 3, 3), size); // near the threshold, where collapses stop short
        check(draw(260, 14, 4, 5), size);
    }
    check(draw(12, 11, 7, 9, 20000), 3); // a face's vertices fill several sort keys
}

TEST_F(Homology, RepresentativesAreIndependentCycles) {
    for (const uint64_t p : {2ULL, 3ULL, 32003ULL, 9223372036854775783ULL}) {
        gfe_context_set_verify(ctx, p == 3);
        check_representatives(projective_plane, p);
        check_representatives(draw(30, 12, 1, 5), p);
        check_representatives(draw(130, 16, 3, 3), p);
    }
    check_representatives(chessboard(4, 5), 3);
}

TEST_F(Homology, RankingsAgreeWithTheDefinition) {
    gfe_context_set_threads(ctx, 3);
    for (size_t round = 0; round < 27; round++) {
        Facets facets = draw(round % 3 ? 14 : 3, 9, 2, 4);
        facets.push_back({0, 3, 6});
        for (uint32_t v = 0; v < 10; v++)
            facets.push_back({v});
        const size_t order = 1 + round / 9;
        gfe_context_set_verify(ctx, order == 1);
        check_ranking(facets, round % 2 ? 2 : 101, round / 3 % 3, order, round % 3);
    }
    EXPECT_EQ(check_ranking(chessboard(4, 6), 101, 0, 1, 2), 24U);
}

TEST_F(Homology, SeesTorsion) {
    ASSERT_OK(ctx, compute(projective_plane, 4));
    EXPECT_EQ(betti, (Counts{1, 1, 1}));
    ASSERT_OK(ctx, compute(projective_plane, 3, true));
    EXPECT_EQ(betti, (Counts{0, 0, 0}));
    EXPECT_EQ(euler, 1);
    check(chessboard(5, 5), 3);
    EXPECT_EQ(betti, (Counts{1, 0, 1, 57, 0}));
    ASSERT_OK(ctx, compute(chessboard(6, 6), 3));
    EXPECT_EQ(betti, (Counts{1, 0, 0, 35, 220, 0}));
    ASSERT_OK(ctx, compute(chessboard(7, 7), 2));
    EXPECT_EQ(betti, (Counts{1, 0, 0, 0, 588, 792, 0}));
}

TEST_F(Homology, SeesTorsionOnTheEmulatedGpu) {
    ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
    ASSERT_OK(ctx, compute(chessboard(5, 5), 3));
    EXPECT_EQ(betti, (Counts{1, 0, 1, 57, 0}));
    EXPECT_NE(std::string(gfe_context_device(ctx)).find("cuda"), std::string::npos);
}

// A dense matrix on the unpaired faces would take 400 MB.
TEST_F(Homology, ManyPiecesWithTorsionStaySparse) {
    Facets planes;
    for (uint32_t copy = 0; copy < 20000; copy++)
        for (const Face &f : projective_plane)
            planes.push_back({f[0] + 6 * copy, f[1] + 6 * copy, f[2] + 6 * copy});
    gfe_context_set_memory(ctx, 64 << 20);
    ASSERT_OK(ctx, compute(planes, 3));
    EXPECT_EQ(betti, (Counts{20000, 0, 0}));
}

TEST_F(Homology, TheEmptyComplexHasNoDimensions) {
    ASSERT_OK(ctx, compute({}, 2, true));
    EXPECT_TRUE(betti.empty());
}

TEST_F(Homology, RefusesAHugeFacetBeforeAllocating) {
    gfe_context_set_memory(ctx, 1 << 30);
    const uint64_t before = ctx->allocations;
    for (const uint32_t size : {25, 31, 60, 70}) {
        EXPECT_EQ(compute(draw(1, size, size, size), 2), GFE_ERROR_LIMIT);
        EXPECT_NE(std::string(gfe_context_error(ctx)).find("faces"), std::string::npos);
    }
    EXPECT_EQ(ctx->allocations, before);
}

TEST_F(Homology, SurvivesEveryFailedAllocation) {
    const Facets facets = chessboard(5, 5);
    gfe_status status = GFE_ERROR_LIMIT;
    for (uint64_t failing = 1; status == GFE_ERROR_LIMIT; failing++) {
        ctx->fail_allocation = ctx->allocations + failing;
        status = compute(facets, 3);
    }
    EXPECT_OK(ctx, status);
    EXPECT_EQ(betti, (Counts{1, 0, 1, 57, 0}));
}

TEST_F(Homology, DerivedComplexesAndRankingsSurviveEveryFailedAllocation) {
    const std::string text = "1 2 3 4\n3 5\n5 6\n6 1\n6 7\n";
    gfe_complex *given = nullptr;
    ASSERT_OK(ctx, gfe_complex_parse(ctx, &given, "text", text.data(), text.size()));
    const gfe_field field = ctx.field(3);
    const gfe_betti_options pair = {sizeof pair, false, true, true, false, 2, given};
    const gfe_ranking_options loops = {sizeof loops, 0, 2, 1, 3};
    gfe_status status = GFE_ERROR_LIMIT;
    for (uint64_t failing = 1; status == GFE_ERROR_LIMIT; failing++) {
        gfe_complex *flag = nullptr;
        gfe_complex *nerve = nullptr;
        gfe_homology *homology = nullptr;
        gfe_ranking *by_loops = nullptr;
        gfe_ranking *by_components = nullptr;
        ctx->fail_allocation = ctx->allocations + failing;
        status = [&] {
            GFE_CHECK(gfe_complex_flag(ctx, &flag, given, SIZE_MAX));
            GFE_CHECK(gfe_complex_nerve(ctx, &nerve, given));
            GFE_CHECK(gfe_betti(ctx, &homology, flag, &field, &pair));
            GFE_CHECK(gfe_rank_removals(ctx, &by_loops, nerve, &loops));
            return gfe_rank_removals(ctx, &by_components, flag, nullptr);
        }();
        gfe_complex_free(flag);
        gfe_complex_free(nerve);
        gfe_homology_free(homology);
        gfe_ranking_free(by_loops);
        gfe_ranking_free(by_components);
    }
    EXPECT_OK(ctx, status);
    gfe_complex_free(given);
}

} // namespace
