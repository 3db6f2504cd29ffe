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

uint64_t naive_rank(const gfe_field &field, const std::vector<std::map<size_t, uint64_t>> &rows) {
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

// From the definition.
Counts naive_betti(const gfe_field &field, const Facets &facets, Counts &counts) {
    std::vector<std::map<Face, size_t>> faces;
    for (const Face &facet : facets) {
        faces.resize(std::max(faces.size(), facet.size()));
        for (unsigned mask = 1; mask < 1U << facet.size(); mask++) {
            Face face;
            for (size_t i = 0; i < facet.size(); i++)
                if (mask >> i & 1)
                    face.push_back(facet[i]);
            faces[face.size() - 1].emplace(face, faces[face.size() - 1].size());
        }
    }
    for (const auto &level : faces)
        counts.push_back(level.size());
    Counts betti = counts;
    for (size_t d = 1; d < faces.size(); d++) {
        std::vector<std::map<size_t, uint64_t>> rows(counts[d]);
        for (const auto &[face, row] : faces[d])
            for (size_t j = 0; j <= d; j++) {
                Face side = face;
                side.erase(side.begin() + ptrdiff_t(j));
                rows[row][faces[d - 1].at(side)] = j % 2 ? gfe_neg(&field, 1) : 1;
            }
        const uint64_t rank = naive_rank(field, rows);
        betti[d] -= rank;
        betti[d - 1] -= rank;
    }
    return betti;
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

    gfe_status compute(const Facets &facets, uint64_t size, bool reduced = false) {
        std::vector<size_t> offsets = {0};
        Face vertices;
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
        const Counts expected = naive_betti(ctx.field(size), facets, counts);
        for (unsigned mode = 0; mode < 3; mode++) {
            gfe_context_set_exact(ctx, mode == 1);
            gfe_context_set_verify(ctx, mode == 2);
            ASSERT_OK(ctx, compute(facets, size));
            EXPECT_EQ(faces, counts);
            EXPECT_EQ(betti, expected) << "over " << size << ", mode " << mode;
        }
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

} // namespace
