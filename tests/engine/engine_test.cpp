// The engine against schoolbook elimination.
#include <algorithm>
#include <cmath>
#include <deque>
#include <random>

#include "device/engine/combine.h"
#include "device/engine/dense.h"
#include "device/plan.h"
#include "device/reference.h"
#include "host/memory.h"
#include "tests/support/context.hpp"

namespace {

using Row = std::vector<uint64_t>;
using Rows = std::vector<Row>;

void subtract(const gfe_field &field, Row &row, uint64_t factor, const Row &other) {
    for (size_t j = 0; factor && j < row.size(); j++)
        row[j] = gfe_sub(&field, row[j], gfe_mul(&field, factor, other[j]));
}

Rows schoolbook_rref(const gfe_field &field, Rows rows, size_t cols, uint64_t &det) {
    size_t rank = 0;
    det = 1;
    for (size_t col = 0; col < cols; col++) {
        size_t row = rank;
        while (row < rows.size() && !rows[row][col])
            row++;
        if (row == rows.size())
            continue;
        std::swap(rows[row], rows[rank]);
        det = gfe_mul(&field, row == rank ? det : gfe_neg(&field, det), rows[rank][col]);
        const uint64_t scale = gfe_inv(&field, rows[rank][col]);
        for (uint64_t &entry : rows[rank])
            entry = gfe_mul(&field, entry, scale);
        for (size_t i = 0; i < rows.size(); i++)
            if (i != rank)
                subtract(field, rows[i], rows[i][col], rows[rank]);
        rank++;
    }
    det = rank == cols && rank == rows.size() ? det : 0;
    rows.resize(rank);
    return rows;
}

Rows rows_of(const gfe_field &field, const gfe_echelon &echelon) {
    Rows rows(echelon.rank, Row(echelon.cols));
    for (size_t i = 0; i < echelon.rank; i++) {
        rows[i][echelon.columns[i]] = 1;
        for (size_t j = echelon.rank; j < echelon.cols; j++)
            rows[i][echelon.columns[j]] = gfe_get(&field, echelon.tails, i, j - echelon.rank);
    }
    return rows;
}

gfe_view view_of(gfe_context *ctx, const gfe_field &field, const Rows &rows, size_t cols) {
    gfe_view view{};
    EXPECT_OK(ctx, gfe_view_new(ctx, &view, &field, rows.size(), cols));
    for (size_t i = 0; i < rows.size(); i++)
        for (size_t j = 0; j < cols; j++)
            gfe_set(&field, view, i, j, rows[i][j]);
    return view;
}

// Combinations of `rank` rows that start at random columns, with gaps.
Rows deficient(const gfe_field &field, std::mt19937_64 &random, size_t height, size_t cols,
               size_t rank) {
    Rows rows(height, Row(cols));
    for (size_t k = 0; cols && k < rank; k++) {
        Row row(cols);
        for (size_t j = random() % 2 ? random() % cols : 0; j < cols; j++)
            row[j] = j % 7 == 3 && cols % 2 ? 0 : random() % field.q;
        for (size_t i = random() % 2 ? k % (height + 1) : 0; i < height; i++)
            subtract(field, rows[i], random() % field.q, row);
    }
    return rows;
}

std::vector<uint64_t> engine_fields() {
    return {2, 3, 251, 65521, 4294967291, 9223372036854775783ULL, 256, 9};
}

// A random problem, and the same matrix written out.
class Problem {
  public:
    Problem(gfe_context *ctx, const gfe_field &field, std::mt19937_64 &random, size_t scale)
        : field_(field) {
        problem_.sources = random() % (3 * scale);
        problem_.pivots = random() % scale;
        problem_.free = random() % (2 * scale);
        const size_t active = problem_.sources + problem_.pivots;
        rows_.assign(active, Row(active + problem_.free));
        add_sparse(ctx, random);
        for (size_t g = active ? random() % 6 : 0; g > 0; g--)
            add_group(ctx, random);
        problem_.cheap_first = random() % 2;
        problem_.groups = groups_.data();
        problem_.group_count = groups_.size();
    }
    // An ordered one: many groups of a few long rows, and free columns among the pivots.
    Problem(gfe_context *ctx, const gfe_field &field, std::mt19937_64 &random)
        : field_(field), sparse_gap_(500), row_gap_(60) {
        problem_.sources = 20;
        problem_.pivots = 200;
        problem_.free = 300;
        const size_t active = problem_.sources + problem_.pivots;
        rows_.assign(active, Row(active + problem_.free));
        places_.resize(active + problem_.free);
        size_t pivot = problem_.sources;
        for (uint32_t place = 1, free = 0; pivot < active || free < problem_.free; place++) {
            const bool is_pivot = pivot < active && (free == problem_.free || random() % 2);
            places_[is_pivot ? pivot++ : active + free++] = place;
        }
        problem_.places = places_.data();
        add_sparse(ctx, random);
        for (size_t g = 0; g < 150; g++)
            add_group(ctx, random);
        problem_.groups = groups_.data();
        problem_.group_count = groups_.size();
    }
    ~Problem() {
        gfe_sparse_clear(&problem_.sparse);
        for (gfe_block &block : blocks_)
            gfe_free(block.tails.data);
    }
    Problem(const Problem &) = delete;
    Problem &operator=(const Problem &) = delete;

    const gfe_problem *get() const {
        return &problem_;
    }

    Rows schur_complement() const {
        Rows result;
        for (size_t i = 0; i < problem_.sources; i++) {
            Row row = rows_[i];
            for (size_t pivot = problem_.sources; pivot < rows_.size(); pivot++)
                subtract(field_, row, row[pivot], rows_[pivot]);
            result.emplace_back(row.begin() + static_cast<ptrdiff_t>(rows_.size()), row.end());
        }
        return result;
    }

  private:
    size_t place(size_t slot) const {
        return places_.empty() ? slot : places_[slot];
    }

    void add_sparse(gfe_context *ctx, std::mt19937_64 &random) {
        const size_t slots = rows_.size() + problem_.free;
        const size_t height = random() % (rows_.size() + 1);
        gfe_sparse &sparse = problem_.sparse;
        ASSERT_OK(ctx, gfe_sparse_init(ctx, &sparse, &field_, height, slots, height * slots));
        size_t count = 0;
        for (size_t i = 0; i < height; sparse.offsets[++i] = count)
            for (size_t j = std::max(i + 1, problem_.sources); j < slots; j++)
                if (random() % sparse_gap_ == 0 && place(j) > place(i)) {
                    rows_[i][j] = 1 + random() % (field_.q - 1);
                    sparse.columns[count] = static_cast<uint32_t>(j);
                    gfe_store(&field_, sparse.values, count++, rows_[i][j]);
                }
    }

    void add_group(gfe_context *ctx, std::mt19937_64 &random) {
        std::vector<uint32_t> &columns = lists_.emplace_back();
        std::vector<uint32_t> &slots = lists_.emplace_back();
        std::vector<uint32_t> &starts = lists_.emplace_back();
        std::vector<uint32_t> &used = lists_.emplace_back();
        for (size_t j = problem_.sources; j < rows_[0].size(); j++)
            if (random() % 3)
                columns.push_back(static_cast<uint32_t>(j));
        std::sort(columns.begin(), columns.end(),
                  [&](size_t a, size_t b) { return place(a) < place(b); });
        Rows tails;
        size_t start = 0;
        for (size_t slot = 0; slot < rows_.size(); slot++) {
            while (start < columns.size() &&
                   (place(columns[start]) <= place(slot) || random() % 50 == 0))
                start++;
            if (random() % row_gap_)
                continue;
            starts.push_back(static_cast<uint32_t>(start));
            Row &row = tails.emplace_back(columns.size());
            for (size_t j = start; j < columns.size(); j++)
                row[j] = random() % field_.q;
            if (random() % 4 == 0)
                continue;
            used.push_back(static_cast<uint32_t>(tails.size() - 1));
            slots.push_back(static_cast<uint32_t>(slot));
            for (size_t j = 0; j < columns.size(); j++)
                rows_[slot][columns[j]] = gfe_add(&field_, rows_[slot][columns[j]], row[j]);
        }
        blocks_.push_back({view_of(ctx, field_, tails, columns.size()), gfe_next_serial(ctx)});
        groups_.push_back({&blocks_.back(), starts.data(), used.size(), used.data(), slots.data(),
                           columns.data()});
    }

    gfe_field field_;
    size_t sparse_gap_ = 30, row_gap_ = 2;
    std::vector<uint32_t> places_;
    gfe_problem problem_{};
    Rows rows_;
    std::deque<std::vector<uint32_t>> lists_;
    std::deque<gfe_block> blocks_;
    std::vector<gfe_group> groups_;
};

struct Collector {
    const gfe_field *field;
    Rows rows;

    static gfe_status collect(void *user, size_t first, gfe_view view) {
        auto *self = static_cast<Collector *>(user);
        EXPECT_EQ(first, self->rows.size());
        for (size_t i = 0; i < view.rows; i++) {
            Row &row = self->rows.emplace_back();
            for (size_t j = 0; j < view.cols; j++)
                row.push_back(gfe_get(self->field, view, i, j));
        }
        return GFE_OK;
    }
};

void check_dense(gfe_context *ctx, const gfe_field &field, const Rows &rows, size_t cols) {
    uint64_t det = 0;
    const Rows expected = schoolbook_rref(field, rows, cols, det);
    const gfe_view view = view_of(ctx, field, rows, cols);
    gfe_echelon echelon;
    ASSERT_OK(ctx, gfe_engine_eliminate(ctx, &echelon, &field, view, 0));
    EXPECT_EQ(echelon.rank, expected.size());
    EXPECT_EQ(echelon.det, det);
    gfe_echelon_clear(&echelon);
    ASSERT_OK(ctx, gfe_engine_eliminate(ctx, &echelon, &field, view, GFE_WANT_TAILS));
    EXPECT_EQ(rows_of(field, echelon), expected);
    gfe_echelon_clear(&echelon);
    // The reference back end's narrow strips make the recursion deep.
    gfe_backend reference = gfe_reference_backend(ctx);
    ASSERT_OK(ctx, gfe_dense_eliminate(&reference, &echelon, &field, view, GFE_WANT_TAILS));
    EXPECT_EQ(rows_of(field, echelon), expected);
    EXPECT_EQ(echelon.det, det);
    gfe_echelon_clear(&echelon);
    gfe_free(view.data);
}

} // namespace

TEST(Engine, EliminatesDenseMatricesOfAnyRankProfile) {
    Context ctx;
    std::mt19937_64 random(1);
    for (uint64_t size : engine_fields()) {
        const gfe_field field = ctx.field(size);
        const size_t scale = size == 2 ? 300 : size == 3 ? 150 : 70;
        for (int round = 0; round < 8; round++) {
            const size_t height = round == 0 ? 0 : random() % scale;
            const size_t cols = round == 1 ? 0 : round % 2 ? height : random() % scale;
            const size_t rank = round % 4 == 3 ? 2 * height : random() % (height + 1);
            SCOPED_TRACE(testing::Message() << size << ": " << height << " x " << cols);
            check_dense(ctx, field, deficient(field, random, height, cols, rank), cols);
        }
    }
}

TEST(Engine, FindsSchurComplementsAndTheirEchelonForms) {
    Context ctx;
    std::mt19937_64 random(2);
    for (uint64_t size : engine_fields()) {
        const gfe_field field = ctx.field(size);
        for (int round = 0; round < 10; round++) {
            SCOPED_TRACE(testing::Message() << size << ", round " << round);
            const Problem problem(ctx, field, random, round < 3 ? 3 : size == 2 ? 150 : 50);
            const Rows schur = problem.schur_complement();
            Collector collector{&field, {}};
            ASSERT_OK(ctx, gfe_engine_reduce(ctx, Collector::collect, &collector, nullptr, &field,
                                             problem.get()));
            EXPECT_EQ(collector.rows, schur);

            uint64_t det = 0;
            const Rows expected = schoolbook_rref(field, schur, problem.get()->free, det);
            for (bool exact : {false, true}) {
                gfe_context_set_exact(ctx, exact);
                gfe_echelon echelon;
                ASSERT_OK(ctx, gfe_engine_echelon(ctx, &echelon, nullptr, &field, problem.get(),
                                                  GFE_WANT_TAILS));
                EXPECT_EQ(rows_of(field, echelon), expected);
                gfe_echelon_clear(&echelon);
            }
        }
    }
}

TEST(Engine, ThreadsShareAnOrderedProblemByRanges) {
    std::mt19937_64 random(4);
    for (uint64_t size : {2ULL, 251ULL, 65521ULL, 4294967291ULL, 9223372036854775783ULL}) {
        Context ctx;
        gfe_context *raw = ctx;
        const gfe_field field = ctx.field(size);
        const Problem problem(ctx, field, random);
        const Rows schur = problem.schur_complement();
        gfe_program program;
        ASSERT_OK(ctx, gfe_plan(ctx, &program, problem.get()));
        EXPECT_NE(program.places, nullptr);
        gfe_program_clear(&program);
        for (unsigned threads : {2U, 3U, 9U}) {
            gfe_context_set_threads(ctx, threads);
            raw->crowded_until = 0;
            Collector collector{&field, {}};
            ASSERT_OK(ctx, gfe_engine_reduce(ctx, Collector::collect, &collector, nullptr, &field,
                                             problem.get()));
            EXPECT_EQ(collector.rows, schur) << size << " on " << threads;
        }
    }
}

TEST(Engine, LevelsOrderEveryWriteBeforeItsReads) {
    Context ctx;
    std::mt19937_64 random(3);
    const gfe_field field = ctx.field(101);
    for (int round = 0; round < 20; round++) {
        const Problem problem(ctx, field, random, 40);
        gfe_program program;
        ASSERT_OK(ctx, gfe_plan(ctx, &program, problem.get()));
        ASSERT_OK(ctx, gfe_plan_levels(ctx, &program));
        const auto level = [&](size_t slot) {
            return slot < program.active ? program.slot_levels[slot] : program.level_count;
        };
        for (size_t s = 0; s < program.step_count; s++) {
            const gfe_step &step = program.steps[s];
            for (size_t i = 0; i < step.depth; i++)
                EXPECT_LE(level(step.from[i]), step.level);
            for (size_t j = 0; j < step.width; j++)
                EXPECT_GT(level(step.to[j]), step.level);
        }
        for (size_t slot = 0; slot < program.sparse->rows; slot++)
            for (size_t e = program.sparse->offsets[slot]; e < program.sparse->offsets[slot + 1];
                 e++)
                EXPECT_GT(level(program.sparse->columns[e]), level(slot));
        gfe_program_clear(&program);
    }
}

TEST(Engine, ErrorBoundsOfAllStepsAddUpToLessThanTwoToTheMinus64) {
    Context ctx;
    for (uint64_t size : edge_fields()) {
        const gfe_field field = ctx.field(size);
        const long double each = 1.0L / static_cast<long double>(size) + std::ldexp(1.0L, -64);
        long double total = 0;
        for (uint64_t step = 1; step <= 20000; step++)
            total +=
                4 * std::pow(each, static_cast<long double>(gfe_required_surplus(&field, step)));
        EXPECT_LT(total, std::ldexp(1.0L, -64)) << size;
    }
}
