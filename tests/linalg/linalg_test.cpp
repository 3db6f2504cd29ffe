#include <algorithm>
#include <memory>
#include <random>
#include <set>
#include <string>

#include "linalg/build.h"
#include "linalg/eliminate.h"
#include "linalg/verify/verify.h"
#include "tests/linalg/oracle.h"
#include "tests/support/context.hpp"

namespace {

using Owned = std::unique_ptr<gfe_matrix, decltype(&gfe_matrix_free)>;

struct Plain {
    size_t rows, cols;
    std::vector<uint64_t> entries;

    Plain(size_t height, size_t width) : rows(height), cols(width), entries(height * width) {}
    uint64_t &at(size_t i, size_t j) {
        return entries[i * cols + j];
    }
    bool operator==(const Plain &other) const {
        return rows == other.rows && cols == other.cols && entries == other.entries;
    }
};

Plain transposed(Plain a) {
    Plain t(a.cols, a.rows);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < a.cols; j++)
            t.at(j, i) = a.at(i, j);
    return t;
}

std::vector<size_t> leads(Plain rref) {
    std::vector<size_t> result(rref.rows);
    for (size_t i = 0; i < rref.rows; i++)
        while (!rref.at(i, result[i]))
            result[i]++;
    return result;
}

class Linalg : public testing::Test {
  protected:
    Context ctx;
    gfe_field field = ctx.field(7);
    std::mt19937_64 random{1};
    bool sparse = false;
    gfe_matrix *out = nullptr;

    void SetUp() override {
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cpu"));
    }

    // Each entry is drawn with probability `percent`, and leans to the largest element.
    Plain draw(size_t rows, size_t cols, unsigned percent = 100) {
        Plain a(rows, cols);
        for (uint64_t &entry : a.entries)
            if (random() % 100 < percent)
                entry = random() % 4 ? random() % field.q : field.q - 1;
        return a;
    }

    // Blocks on the diagonal, shuffled: their Schur complements stay sparse.
    Plain blocks(size_t count, size_t size) {
        std::vector<size_t> rows(count * size);
        for (size_t i = 0; i < rows.size(); i++)
            rows[i] = i;
        std::vector<size_t> cols = rows;
        std::shuffle(rows.begin(), rows.end(), random);
        std::shuffle(cols.begin(), cols.end(), random);
        Plain a(rows.size(), cols.size());
        for (size_t i = 0; i < a.rows; i++)
            for (size_t j = i - i % size; j < i - i % size + size; j++)
                a.at(rows[i], cols[j]) = random() % field.q;
        return a;
    }

    Plain mul(const Plain &a, const Plain &b) {
        Plain c(a.rows, b.cols);
        oracle_mul(&field, c.entries.data(), a.entries.data(), b.entries.data(), a.rows, a.cols,
                   b.cols);
        return c;
    }

    Plain rref(Plain a) {
        a.rows = oracle_rref(&field, a.entries.data(), a.rows, a.cols);
        a.entries.resize(a.rows * a.cols);
        return a;
    }

    // Sparse matrices come through the reader, which omits the rows of a nearly empty one.
    Owned pack(const Plain &a) {
        if (sparse && field.degree == 1) {
            std::string text = std::to_string(a.rows) + " " + std::to_string(a.cols) + " M\n";
            for (size_t at = 0; at < a.entries.size(); at++)
                if (a.entries[at])
                    text += std::to_string(at / a.cols + 1) + " " +
                            std::to_string(at % a.cols + 1) + " " + std::to_string(a.entries[at]) +
                            "\n";
            return parse(text + "0 0 0\n");
        }
        gfe_matrix *dense = nullptr;
        EXPECT_OK(ctx, gfe_matrix_from_array(ctx, &dense, &field, a.rows, a.cols, a.entries.data(),
                                             GFE_UINT64, ptrdiff_t(8 * a.cols), 8));
        const Owned owned(dense, gfe_matrix_free);
        gfe_matrix *result = nullptr;
        EXPECT_OK(ctx, gfe_build_joined(ctx, &result, dense, nullptr, sparse));
        return {result, gfe_matrix_free};
    }

    Owned parse(const std::string &text) {
        gfe_matrix *m = nullptr;
        EXPECT_OK(ctx, gfe_matrix_parse(ctx, &m, "text", text.data(), text.size(), &field));
        return {m, gfe_matrix_free};
    }

    std::string text_of(const Owned &m) {
        std::string text;
        const auto append = [](void *user, const char *bytes, size_t size) {
            static_cast<std::string *>(user)->append(bytes, size);
            return true;
        };
        EXPECT_OK(ctx, gfe_matrix_write(ctx, append, &text, m.get(), GFE_FORMAT_TEXT));
        return text;
    }

    // Takes the matrix that a call left in `out`.
    Plain result(gfe_status status) {
        const Owned m(out, gfe_matrix_free);
        EXPECT_OK(ctx, status);
        if (!m)
            return {0, 0};
        Plain a(gfe_matrix_rows(out), gfe_matrix_cols(out));
        EXPECT_OK(ctx, gfe_matrix_to_array(ctx, a.entries.data(), GFE_UINT64, ptrdiff_t(8 * a.cols),
                                           8, out));
        for (size_t at = 0; at < a.entries.size(); at += 1 + random() % 16)
            EXPECT_EQ(gfe_matrix_entry(out, at / a.cols, at % a.cols), a.entries[at]);
        return a;
    }

    void expect_error(gfe_status status, gfe_status expected, const char *words) {
        EXPECT_EQ(status, expected);
        EXPECT_NE(std::string(gfe_context_error(ctx)).find(words), std::string::npos)
            << gfe_context_error(ctx);
    }

    void check_echelon(const Plain &a, const Plain &form) {
        const Owned m = pack(a);
        size_t rank = 0;
        EXPECT_OK(ctx, gfe_rank_in_place(ctx, &rank, pack(a).get()));
        EXPECT_EQ(rank, form.rows);
        EXPECT_TRUE(result(gfe_rref(ctx, &out, m.get())) == form);
        std::vector<size_t> profile(form.rows);
        EXPECT_OK(ctx, gfe_column_profile(ctx, &rank, profile.data(), m.get()));
        EXPECT_EQ(profile, leads(form));
        EXPECT_OK(ctx, gfe_row_profile(ctx, &rank, profile.data(), pack(transposed(a)).get()));
        EXPECT_EQ(profile, leads(form));
        const Plain kernel = result(gfe_kernel(ctx, &out, m.get()));
        EXPECT_TRUE(kernel.cols == a.cols && rref(kernel) == kernel);
        EXPECT_TRUE(mul(a, transposed(kernel)) == Plain(a.rows, a.cols - form.rows));
    }

    void check_solving(const Plain &a, const Plain &form) {
        const Plain unknowns = draw(a.cols, 3, 50);
        const Plain b = mul(a, unknowns);
        const Owned left = pack(a);
        sparse = random() % 2;
        EXPECT_TRUE(result(gfe_matrix_mul(ctx, &out, left.get(), pack(unknowns).get())) == b);
        Plain x(a.cols, 3);
        Plain values = mul(form, unknowns);
        const std::vector<size_t> pivots = leads(form);
        for (size_t i = 0; i < 3 * form.rows; i++)
            x.at(pivots[i / 3], i % 3) = values.entries[i];
        EXPECT_TRUE(result(gfe_linsolve(ctx, &out, left.get(), pack(b).get())) == x);
    }

    void check_square(const Plain &a, const Plain &form, uint64_t expected) {
        uint64_t det = 0;
        EXPECT_OK(ctx, gfe_det(ctx, &det, pack(a).get()));
        EXPECT_EQ(det, expected);
        if (expected)
            EXPECT_TRUE(mul(a, result(gfe_inverse(ctx, &out, pack(a).get()))) == form);
        else
            expect_error(gfe_inverse(ctx, &out, pack(a).get()), GFE_ERROR_INPUT, "singular");
    }

    // In both storages, with and without checks.
    void check(const Plain &a) {
        const Plain form = rref(a);
        const uint64_t det = a.rows == a.cols ? oracle_det(&field, a.entries.data(), a.rows) : 0;
        for (unsigned mode = 0; mode < 4; mode++) {
            SCOPED_TRACE(testing::Message()
                         << a.rows << " x " << a.cols << " over " << field.q << ", mode " << mode);
            sparse = mode & 1;
            gfe_context_set_verify(ctx, mode & 2);
            gfe_context_set_exact(ctx, random() % 3 == 0);
            check_echelon(a, form);
            if (a.rows == a.cols)
                check_square(a, form, det);
            check_solving(a, form);
        }
    }

    gfe_reduction reduce(const Owned &m, gfe_goal goal) {
        gfe_reduction reduction{};
        gfe_request request{};
        request.goal = goal;
        EXPECT_OK(ctx, gfe_sparse_reduce(ctx, &reduction, &field, &m->sparse, &request));
        return reduction;
    }

    void spoil(gfe_view view, size_t row, size_t col) {
        gfe_set(&field, view, row, col, gfe_add(&field, gfe_get(&field, view, row, col), 1));
    }

    // Checks the echelon form of `claimed`, with the answers that `given` determines, as given's.
    gfe_status verify_as(const Plain &given, const Plain &claimed) {
        const Owned a = pack(given);
        gfe_probes secret{};
        EXPECT_OK(ctx, gfe_pose_challenge(ctx, &out, &secret, a.get()));
        Plain images = result(GFE_OK);
        images.rows = claimed.rows;
        images.entries.resize(images.rows * images.cols);
        EXPECT_OK(ctx, gfe_build_joined(ctx, &out, pack(claimed).get(), pack(images).get(), false));
        const Owned joined(out, gfe_matrix_free);
        gfe_reduction found{};
        EXPECT_OK(ctx, gfe_engine_eliminate(ctx, &found.rest, &field, out->dense, GFE_WANT_TAILS));
        found.rank = found.rest.rank;
        const gfe_status status = gfe_verify_basis(ctx, a.get(), &found, &secret, true);
        gfe_reduction_clear(&found);
        gfe_probes_clear(&secret);
        return status;
    }
};

TEST_F(Linalg, AgreesWithFlintInEveryField) {
    for (const uint64_t size : edge_fields()) {
        field = ctx.field(size);
        for (const Plain &a : {Plain(0, 0), Plain(0, 3), Plain(3, 0), Plain(2, 2), draw(1, 1),
                               draw(1, 5), draw(5, 1)})
            check(a);
        const size_t n = field.degree == 1 ? 70 : field.degree < 10 ? 12 : 4;
        check(draw(n, n));
        check(mul(draw(n + 2, n / 2), draw(n / 2, n, 40)));
        check(draw(n - 1, n + 3, 5));
    }
}

TEST_F(Linalg, AgreesWithFlintOnLargerAndSparseMatrices) {
    for (const uint64_t size : {2, 3, 65521}) {
        field = ctx.field(size);
        check(size == 3 ? mul(draw(270, 140), draw(140, 290)) : draw(260, 260, 4));
        check(draw(300, 200, 2));
        check(draw(90, 400, 2));
        check(blocks(70, 4));
        check(mul(draw(90, 2, 4), draw(2, 90, 4)));
    }
    field = ctx.field(9);
    check(blocks(20, 3));
}

TEST_F(Linalg, AgreesWithFlintOnTheEmulatedGpu) {
    ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
    for (const uint64_t size : {2, 65521}) {
        field = ctx.field(size);
        check(draw(40, 40, 12));
    }
}

TEST_F(Linalg, SparseComplementsStaySparse) {
    sparse = true;
    field = ctx.field(65521);
    const Plain a = blocks(250, 4);
    gfe_reduction reduction = reduce(pack(a), GFE_GOAL_RANK);
    EXPECT_EQ(reduction.rank, 1000U);
    EXPECT_GE(reduction.sparse_steps, 2U);
    gfe_reduction_clear(&reduction);
    uint64_t det = 0;
    gfe_context_set_verify(ctx, true);
    EXPECT_OK(ctx, gfe_det(ctx, &det, pack(a).get()));
    EXPECT_EQ(det, oracle_det(&field, a.entries.data(), a.rows));
}

TEST_F(Linalg, ADenseRankFitsInTwiceTheMatrix) {
    const size_t n = 3000;
    field = ctx.field(251);
    gfe_context_set_threads(ctx, 1);
    gfe_context_set_memory(ctx, 2 * n * n);
    ASSERT_OK(ctx, gfe_build_start(ctx, &out, &field, n, n, false));
    const Owned a(out, gfe_matrix_free);
    // Every tenth column is zero, so the pivots are scattered.
    for (size_t at = 0; at < n * n; at++)
        gfe_set(&field, a->dense, at / n, at % n, at % 10 ? gfe_random_word(1, at) % 251 : 0);
    size_t rank = 0;
    ASSERT_OK(ctx, gfe_rank_in_place(ctx, &rank, a.get()));
    EXPECT_EQ(rank, n - n / 10);
}

TEST_F(Linalg, AHugeEmptyMatrixCostsLittle) {
    gfe_context_set_memory(ctx, 8 << 20);
    gfe_context_set_verify(ctx, true);
    const Owned a = parse("2147483647 2147483647 M\n9 6 2\n9 2147483647 1\n70 6 -5\n"
                          "70 2147483647 8\n2000000000 7 1\n0 0 0\n");
    ASSERT_OK(ctx, gfe_rref(ctx, &out, a.get()));
    const Owned form(out, gfe_matrix_free);
    EXPECT_EQ(text_of(form), "%%MatrixMarket matrix coordinate integer general\n"
                             "2 2147483647 3\n1 6 1\n1 2147483647 4\n2 7 1\n");
    std::vector<size_t> profile(2);
    size_t rank = 0;
    ASSERT_OK(ctx, gfe_row_profile(ctx, &rank, profile.data(), a.get()));
    EXPECT_EQ(profile, (std::vector<size_t>{8, 1999999999}));
    uint64_t det = 1;
    ASSERT_OK(ctx, gfe_det(ctx, &det, a.get()));
    EXPECT_EQ(det, 0U);
    expect_error(gfe_inverse(ctx, &out, a.get()), GFE_ERROR_INPUT, "rank is 2");
    EXPECT_EQ(text_of(a), "%%MatrixMarket matrix coordinate integer general\n"
                          "2147483647 2147483647 5\n9 6 2\n9 2147483647 1\n70 6 2\n"
                          "70 2147483647 1\n2000000000 7 1\n");
    expect_error(gfe_matrix_mul(ctx, &out, a.get(), a.get()), GFE_ERROR_LIMIT, "memory");
}

TEST_F(Linalg, ReadsBackWhatItWrites) {
    for (const uint64_t size : {2ULL, 243ULL, 9223372036854775783ULL}) {
        field = ctx.field(size);
        Plain large(1001, 1000);
        large.at(1000, 7) = size - 1;
        for (const Plain &a : {Plain(0, 4), Plain(2, 0), draw(1, 3), draw(9, 70, 50), large}) {
            out = parse(text_of(pack(a))).release();
            EXPECT_TRUE(result(GFE_OK) == a) << a.rows << " x " << a.cols << " over " << size;
        }
    }
}

TEST_F(Linalg, ChecksCatchWrongRanksOnEitherSide) {
    for (const uint64_t size : {2ULL, 3ULL, 243ULL, 256ULL, 9223372036854775783ULL}) {
        field = ctx.field(size);
        const Plain all = rref(draw(10, 30));
        Plain fewer = all;
        fewer.entries.resize(--fewer.rows * fewer.cols);
        EXPECT_OK(ctx, verify_as(all, all));
        expect_error(verify_as(all, fewer), GFE_ERROR_DEVICE, "a given row");
        expect_error(verify_as(fewer, all), GFE_ERROR_DEVICE, "a row found");
    }
}

TEST_F(Linalg, ChecksCatchWrongProductsAndDeterminants) {
    field = ctx.field(65521);
    const Plain a = draw(150, 150, 8);
    const Owned dense = pack(a);
    const Owned square = pack(mul(a, a));
    spoil(square->dense, 149, 3);
    EXPECT_EQ(gfe_verify_product(ctx, square.get(), dense.get(), dense.get()), GFE_ERROR_DEVICE);
    for (const bool in_factors : {false, true}) {
        const Owned factors = pack(a);
        gfe_echelon echelon{};
        ASSERT_OK(ctx, gfe_engine_eliminate(ctx, &echelon, &field, factors->dense,
                                            GFE_MAY_OVERWRITE | GFE_WANT_FACTORS));
        if (in_factors)
            spoil(factors->dense, 0, 149);
        else
            echelon.det = gfe_neg(&field, echelon.det);
        EXPECT_EQ(gfe_verify_factors(ctx, &field, dense->dense, factors->dense, &echelon),
                  GFE_ERROR_DEVICE);
        gfe_echelon_clear(&echelon);
    }
    sparse = true;
    gfe_reduction reduction = reduce(pack(a), GFE_GOAL_DET);
    ASSERT_GT(reduction.schur.rows, 1U);
    spoil(reduction.schur, 1, 0);
    EXPECT_EQ(gfe_verify_schur(ctx, dense.get(), &reduction), GFE_ERROR_DEVICE);
    gfe_reduction_clear(&reduction);
}

// 2^30 - 35 has the shortest period between reductions for a prime, and the last field for any.
TEST_F(Linalg, ProbesSumTheLargestEntries) {
    for (const uint64_t size :
         {251ULL, 1073741789ULL, 9223372036854775783ULL, edge_prime_powers().back() + 0ULL}) {
        field = ctx.field(size);
        Plain row(1, 2100);
        row.entries.assign(2100, size - 1);
        gfe_probes probes{};
        ASSERT_OK(ctx, gfe_probes_init(ctx, &probes, &field, 2100, 0));
        for (size_t i = 0; i < 2100; i++)
            gfe_probes_set(&probes, i, row.entries.data());
        std::vector<uint64_t> values(probes.count);
        gfe_probes_dot(&probes, values.data(), gfe_cursor_at(pack(row).get(), 0));
        EXPECT_EQ(values.back(), mul(row, transposed(row)).entries[0]);
        gfe_probes_clear(&probes);
    }
}

TEST_F(Linalg, TakesAndFillsACallersArrays) {
    const std::vector<int16_t> by_columns = {-1, 14, INT16_MIN, 3, 0, 9};
    ASSERT_OK(ctx,
              gfe_matrix_from_array(ctx, &out, &field, 2, 3, &by_columns[1], GFE_INT16, -2, 4));
    const Owned a(out, gfe_matrix_free);
    ASSERT_EQ(gfe_matrix_nonzeros(out), 4U);
    std::vector<int32_t> offsets(3);
    std::vector<int32_t> columns(4);
    std::vector<uint8_t> values(4);
    ASSERT_OK(ctx, gfe_matrix_to_csr(ctx, offsets.data(), columns.data(), GFE_INT32, values.data(),
                                     GFE_UINT8, out));
    EXPECT_EQ(offsets, (std::vector<int32_t>{0, 2, 4}));
    EXPECT_EQ(columns, (std::vector<int32_t>{1, 2, 0, 1}));
    EXPECT_EQ(values, (std::vector<uint8_t>{3, 2, 6, 6}));
    const auto from_csr = [&] {
        return gfe_matrix_from_csr(ctx, &out, &field, 2, 3, offsets.data(), columns.data(),
                                   GFE_INT32, values.data(), GFE_UINT8);
    };
    columns = {1, 1, 2, 2};
    values = {3, 4, 6, 6};
    EXPECT_EQ(result(from_csr()).entries, (std::vector<uint64_t>{0, 0, 0, 0, 0, 5}));
    columns[3] = 3;
    expect_error(from_csr(), GFE_ERROR_INPUT, "column 3");
    offsets[2] = 1;
    expect_error(from_csr(), GFE_ERROR_INPUT, "decrease");
    field = ctx.field(4);
    expect_error(from_csr(), GFE_ERROR_INPUT, "entry (0, 1) is 4");
    field = ctx.field(131);
    expect_error(gfe_matrix_to_array(ctx, values.data(), GFE_INT8, 1, 1, pack(draw(1, 1)).get()),
                 GFE_ERROR_INPUT, "narrow");
}

TEST_F(Linalg, NamesWhatIsWrongWithOperands) {
    const Owned wide = pack(Plain(2, 3));
    const Owned tall = pack(draw(3, 2));
    uint64_t det = 0;
    expect_error(gfe_det(ctx, &det, wide.get()), GFE_ERROR_INPUT, "2 x 3");
    expect_error(gfe_inverse(ctx, &out, wide.get()), GFE_ERROR_INPUT, "square");
    expect_error(gfe_matrix_mul(ctx, &out, wide.get(), wide.get()), GFE_ERROR_INPUT, "B is 2 x 3");
    expect_error(gfe_linsolve(ctx, &out, wide.get(), tall.get()), GFE_ERROR_INPUT, "B is 3 x 2");
    Plain b(2, 3);
    b.at(1, 1) = 1;
    expect_error(gfe_linsolve(ctx, &out, wide.get(), pack(b).get()), GFE_ERROR_INPUT,
                 "no solution for column 2");
    field = ctx.field(5);
    expect_error(gfe_matrix_mul(ctx, &out, tall.get(), pack(b).get()), GFE_ERROR_INPUT, "fields");
    EXPECT_EQ(out, nullptr);
}

TEST_F(Linalg, ListsPowers) {
    for (const uint64_t size : {2, 13, 25, 64})
        for (const uint64_t exponent : {0, 1, 2, 3, 21}) {
            field = ctx.field(size);
            std::set<uint64_t> powers;
            for (uint64_t x = 1; x < size; x++)
                powers.insert(gfe_pow(&field, x, exponent));
            EXPECT_EQ(result(gfe_field_powers(ctx, &out, &field, exponent)).entries,
                      std::vector<uint64_t>(powers.begin(), powers.end()));
        }
    field = ctx.field(2147483647);
    expect_error(gfe_field_powers(ctx, &out, &field, 2), GFE_ERROR_LIMIT, "1073741823");
}

TEST_F(Linalg, SurvivesEveryFailedAllocation) {
    sparse = true;
    field = ctx.field(65521);
    gfe_context_set_verify(ctx, true);
    const Owned a = pack(blocks(20, 3));
    gfe_status status = GFE_ERROR_LIMIT;
    for (uint64_t failing = 1; status == GFE_ERROR_LIMIT; failing++) {
        uint64_t det = 0;
        ctx->fail_allocation = ctx->allocations + failing;
        status = gfe_det(ctx, &det, a.get());
        for (auto *operation : {gfe_kernel, gfe_inverse})
            if (status == GFE_OK) {
                status = operation(ctx, &out, a.get());
                EXPECT_EQ(out != nullptr, status == GFE_OK);
                gfe_matrix_free(out);
            }
    }
    EXPECT_OK(ctx, status);
}

} // namespace
