#include "tests/device/kernel_suite.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstring>
#include <functional>
#include <numeric>

#include "device/plan.h"
#include "device/reference.h"

namespace {

using Views = std::vector<gfe_view>;
using Indices = std::vector<uint32_t>;

class Random {
  public:
    explicit Random(uint64_t seed) : seed_(seed) {}
    uint64_t word() {
        return gfe_random_word(seed_, index_++);
    }
    uint32_t below(size_t bound) {
        return static_cast<uint32_t>(word() % bound);
    }
    // `count` different numbers from `first` to `end - 1`, in any order.
    Indices choose(size_t count, size_t first, size_t end) {
        Indices all(end - first);
        std::iota(all.begin(), all.end(), first);
        for (size_t i = 0; i < count; i++)
            std::swap(all[i], all[i + below(all.size() - i)]);
        all.resize(count);
        return all;
    }

  private:
    uint64_t seed_, index_ = 0;
};

gfe_backend *reference(gfe_backend &storage, const KernelSuite &suite) {
    storage = gfe_reference_backend(suite.backends[0]->ctx);
    return &storage;
}

// A random matrix in host memory, inside a frame of random entries that no kernel may change.
struct Matrix {
    Matrix(const gfe_field &over, Random &random, size_t height, size_t width)
        : field(over), rows(height), cols(width), top(random.below(2)),
          left(random.below(3) * (over.bits == 1 ? 64 : 3)),
          all_cols(left + cols + random.below(5)),
          stride(gfe_round_up(gfe_row_bytes(&over, all_cols), 8)),
          words((top + rows + 1) * stride / 8 + 1) {
        const gfe_view frame = whole();
        for (size_t i = 0; i < frame.rows; i++)
            for (size_t j = 0; j < frame.cols; j++)
                gfe_set(&field, frame, i, j, gfe_random_element(&field, random.word()));
    }
    gfe_view whole() const {
        return {const_cast<uint64_t *>(words.data()), top + rows + 1, all_cols, stride};
    }
    gfe_view inside(gfe_view frame) const {
        return gfe_view_cols(&field, gfe_view_rows(frame, top, rows), left, cols);
    }
    gfe_view view() const {
        return inside(whole());
    }
    uint64_t get(size_t i, size_t j) const {
        return gfe_get(&field, view(), i, j);
    }
    void set(size_t i, size_t j, uint64_t value) const {
        gfe_set(&field, view(), i, j, value);
    }
    void fill(const std::function<uint64_t(size_t, size_t)> &entry) const {
        for (size_t i = 0; i < rows; i++)
            for (size_t j = 0; j < cols; j++)
                set(i, j, entry(i, j));
    }

    gfe_field field;
    size_t rows, cols, top, left, all_cols, stride;
    std::vector<uint64_t> words;
};

using Matrices = std::vector<Matrix>;
using Kernel = std::function<gfe_status(gfe_backend *, const Views &)>;

void expect_ok(gfe_backend *be, gfe_status status) {
    EXPECT_EQ(status, GFE_OK) << gfe_context_error(be->ctx);
}

// What the kernel makes of the matrices on a back end.
Matrices run(gfe_backend *be, Matrices matrices, const Kernel &kernel) {
    Views frames(matrices.size());
    Views views;
    for (size_t i = 0; i < matrices.size(); i++) {
        const Matrix &m = matrices[i];
        expect_ok(be, GFE_RUN(be, alloc, &m.field, &frames[i], m.whole().rows, m.all_cols));
        expect_ok(be, GFE_RUN(be, upload, &m.field, frames[i], m.whole()));
        views.push_back(m.inside(frames[i]));
    }
    expect_ok(be, kernel(be, views));
    for (size_t i = 0; i < matrices.size(); i++) {
        expect_ok(be, GFE_RUN(be, download, &matrices[i].field, matrices[i].whole(), frames[i]));
        be->kernels->release(be, frames[i]);
    }
    return matrices;
}

void expect_same(const Matrices &got, const Matrices &want, const char *kernel, size_t backend) {
    for (size_t i = 0; i < want.size(); i++)
        if (std::memcmp(got[i].words.data(), want[i].words.data(), 8 * want[i].words.size()) != 0)
            ADD_FAILURE() << kernel << " on back end " << backend << " over " << want[i].field.q
                          << ": matrix " << i << " (" << want[i].rows << " by " << want[i].cols
                          << ") is wrong; the last has " << want.back().rows << " rows";
}

void expect_all(const KernelSuite &suite, const char *name, const Matrices &given,
                const Matrices &want, const Kernel &kernel) {
    for (size_t i = 0; i < suite.backends.size(); i++)
        expect_same(run(suite.backends[i], given, kernel), want, name, i);
}

void compare(const KernelSuite &suite, const char *name, const Matrices &given,
             const Kernel &kernel) {
    gfe_backend storage;
    expect_all(suite, name, given, run(reference(storage, suite), given, kernel), kernel);
}

// The size for work that is cubic in it.
size_t cubic_size(const KernelSuite &suite) {
    const size_t degree = suite.field.degree;
    if (degree == 1)
        return suite.size;
    return gfe_max(suite.size / (suite.field.p == 2 ? 3 : 2 + degree / 4), 9);
}

// Kernels may treat 1 and -1 apart.
uint64_t sparse_value(const gfe_field &field, Random &random, bool unit) {
    if (unit)
        return random.below(2) ? 1 : field.p - 1;
    return 1 + random.word() % (field.q - 1);
}

// Elements whose limbs are extreme, or which stay extreme when shifted by a limb.
std::vector<uint64_t> extreme_elements(const gfe_field &field) {
    const uint64_t h = field.q / 2;
    std::vector<uint64_t> found = {1, h};
    if (field.degree > 1) {
        uint64_t digits = 0;
        for (unsigned i = 0; i < field.degree; i++)
            digits = digits * field.p + field.p / 2;
        found.push_back(digits);
        found.push_back(field.q - 1);
    }
    for (const unsigned limb : {7U, 8U, 16U, 21U}) {
        const uint64_t base = UINT64_C(1) << limb;
        if (field.degree > 1 || base >= h)
            continue;
        uint64_t low = base / 2 - 1;
        uint64_t place = base;
        for (; place < h / base; place *= base)
            low += (base / 2 - 1) * place;
        found.push_back((h - low) / place * place + low);
        found.push_back(found.back() + 1);
        uint64_t best = h;
        for (uint64_t x = h; x > h - gfe_min(h / 64, 4096); x--)
            if (gfe_mul(&field, x, base) <= h &&
                (best == h || gfe_mul(&field, x, base) > gfe_mul(&field, best, base)))
                best = x;
        found.push_back(best);
    }
    for (size_t i = found.size(); i-- > 0;)
        found.push_back(gfe_neg(&field, found[i]));
    return found;
}

// Active slots are undefined after a sweep, so this clears them.
Kernel sweep_kernel(const gfe_field &field, const gfe_program &program) {
    return [&field, &program](gfe_backend *be, const Views &v) {
        void *handle = nullptr;
        GFE_CHECK(GFE_RUN(be, load, &field, &handle, &program));
        gfe_status status = GFE_RUN(be, sweep, &field, v[0], &program, handle);
        if (status == GFE_OK)
            status = GFE_RUN(be, clear, &field, gfe_view_rows(v[0], 0, program.active));
        be->kernels->unload(be, handle);
        return status;
    };
}

// Owns a program's arrays.
struct Program {
    Program(const KernelSuite &suite, const Matrix &tails, size_t slots, size_t active)
        : ctx(suite.backends[0]->ctx), block{tails.view(), 0} {
        for (gfe_backend *be : suite.backends)
            block.id = gfe_max(block.id, gfe_next_serial(be->ctx));
        program.slots = sparse.cols = slots;
        program.active = active;
    }
    Program(const Program &) = delete;
    Program &operator=(const Program &) = delete;
    ~Program() {
        program.steps = nullptr;
        gfe_program_clear(&program);
    }
    const uint32_t *keep(Indices indices) {
        lists.push_back(std::move(indices));
        return lists.back().data();
    }
    void add_step(Indices rows, Indices from, Indices to, size_t first, size_t after) {
        gfe_step step{};
        step.block = &block;
        step.depth = static_cast<uint32_t>(rows.size());
        step.width = static_cast<uint32_t>(to.size());
        step.first = static_cast<uint32_t>(first);
        step.after = static_cast<uint32_t>(after);
        step.rows = keep(std::move(rows));
        step.from = keep(std::move(from));
        step.to = keep(std::move(to));
        program.products += uint64_t{step.depth} * step.width;
        steps.push_back(step);
    }
    void add_sparse_row(const gfe_field &field, Random &random, const Indices &to) {
        const bool unit = random.below(2) != 0;
        for (const uint32_t slot : to) {
            values.push_back(0);
            gfe_store(&field, values.data(), columns.size(), sparse_value(field, random, unit));
            columns.push_back(slot);
        }
        program.products += to.size();
        offsets.push_back(columns.size());
    }
    const gfe_program &finish() {
        sparse = {offsets.size() - 1, sparse.cols, offsets.data(), columns.data(), values.data()};
        program.sparse = &sparse;
        program.steps = steps.data();
        program.step_count = steps.size();
        EXPECT_EQ(gfe_plan_levels(ctx, &program), GFE_OK);
        return program;
    }

    gfe_context *ctx;
    gfe_block block;
    gfe_program program{};
    gfe_sparse sparse{};
    std::vector<gfe_step> steps;
    std::vector<Indices> lists;
    std::vector<size_t> offsets{0};
    Indices columns;
    std::vector<uint64_t> values;
};

void check_fills(const KernelSuite &suite, Random &random, size_t rows, size_t cols) {
    const gfe_field *f = &suite.field;
    const Matrix a(*f, random, rows, cols);
    const uint64_t seed = random.word();
    compare(suite, "set_random", {a}, [&](gfe_backend *be, const Views &v) {
        return GFE_RUN(be, set_random, f, v[0], seed);
    });
    compare(suite, "set_diagonal", {a},
            [&](gfe_backend *be, const Views &v) { return GFE_RUN(be, set_diagonal, f, v[0]); });
    compare(suite, "clear", {a},
            [&](gfe_backend *be, const Views &v) { return GFE_RUN(be, clear, f, v[0]); });
    a.fill([](size_t, size_t) { return 0; });
    for (const bool empty : {true, rows * cols == 0}) {
        if (!empty)
            a.set(random.below(rows), random.below(2) ? cols - 1 : random.below(cols), f->q / 2);
        expect_all(suite, "is_zero", {a}, {a}, [&](gfe_backend *be, const Views &v) {
            bool zero = !empty;
            GFE_CHECK(GFE_RUN(be, is_zero, f, &zero, v[0]));
            EXPECT_EQ(zero, empty) << rows << " by " << cols << " over " << f->q;
            return GFE_OK;
        });
    }
}

void check_moves(const KernelSuite &suite, Random &random, size_t rows, size_t cols) {
    const gfe_field *f = &suite.field;
    const Matrix a(*f, random, rows, cols);
    compare(suite, "copy", {Matrix(*f, random, rows, cols), a},
            [&](gfe_backend *be, const Views &v) { return GFE_RUN(be, copy, f, v[0], v[1]); });
    const size_t height = cols;
    compare(suite, "transpose", {Matrix(*f, random, height, a.rows), a},
            [&](gfe_backend *be, const Views &v) { return GFE_RUN(be, transpose, f, v[0], v[1]); });
    for (const size_t run_length : {size_t{1}, size_t{90}}) {
        Indices from(cols ? random.below(2 * cols) : 0);
        for (size_t j = 0; j < from.size(); j++)
            from[j] = j && from[j - 1] + 1 < cols && random.below(run_length) ? from[j - 1] + 1
                                                                              : random.below(cols);
        compare(suite, "gather_cols", {Matrix(*f, random, rows, from.size()), a},
                [&](gfe_backend *be, const Views &v) {
                    return GFE_RUN(be, gather_cols, f, v[0], v[1], from.data());
                });
    }
    Indices with(gfe_min(random.below(rows + 1), GFE_MAX_STRIP));
    for (uint32_t i = 0; i < with.size(); i++)
        with[i] = i + random.below(rows - i);
    compare(suite, "swap_rows", {a}, [&](gfe_backend *be, const Views &v) {
        return GFE_RUN(be, swap_rows, f, v[0], with.data(), with.size());
    });
}

// Of rank at most `rank`, with zero and repeated rows and columns, and some of the rank at the end.
Matrix deficient_strip(const KernelSuite &suite, Random &random, size_t rows, size_t cols,
                       size_t rank) {
    const gfe_field *f = &suite.field;
    Matrix strip(*f, random, rows, cols);
    const Matrix mix(*f, random, rows, rank);
    const Matrix basis(*f, random, rank, cols);
    for (size_t i = 0; i < rows; i++)
        for (size_t k = i % 7 == 3 ? 0 : rank * (i + 1) / rows; k < rank; k++)
            mix.set(i, k, 0);
    for (size_t k = 0; k < rank; k++)
        for (size_t j = 0, start = random.below(cols); j < cols; j++)
            if (j < start || j % 5 == 2)
                basis.set(k, j, j < start ? 0 : basis.get(k, j - 1));
    gfe_backend storage;
    GFE_RUN(reference(storage, suite), product, f, strip.view(), mix.view(), basis.view(),
            GFE_PRODUCT_SET);
    return strip;
}

gfe_strip find_pivots(gfe_backend *be, Matrices &inverse_and_strip) {
    gfe_strip pivots{};
    const gfe_field field = inverse_and_strip[0].field;
    inverse_and_strip = run(be, inverse_and_strip, [&](gfe_backend *, const Views &v) {
        return GFE_RUN(be, find_pivots, &field, &pivots, v[0], v[1]);
    });
    return pivots;
}

// The inverse and the determinant of the square that the pivots choose, in the top left of
// `inverse`. The reference's own pivots come in another order, which this undoes.
uint64_t invert_square(const KernelSuite &suite, Random &random, const Matrix &inverse,
                       const Matrix &strip, const gfe_strip &pivots) {
    const size_t rank = pivots.rank;
    Matrices square = {Matrix(suite.field, random, rank, rank),
                       Matrix(suite.field, random, rank, rank)};
    square[1].fill([&](size_t i, size_t j) { return strip.get(pivots.rows[i], pivots.cols[j]); });
    gfe_backend storage;
    const gfe_strip own = find_pivots(reference(storage, suite), square);
    EXPECT_EQ(own.rank, rank);
    uint64_t det = own.det;
    for (size_t i = 0; i < own.rank; i++) {
        for (size_t j = 0; j < own.rank; j++) {
            inverse.set(i, own.rows[j], square[0].get(i, j));
            if (j < i && own.rows[j] > own.rows[i])
                det = gfe_neg(&suite.field, det);
        }
    }
    return det;
}

void check_strip(const KernelSuite &suite, Random &random, const Matrix &strip) {
    const Matrices given = {Matrix(suite.field, random, strip.cols, strip.cols), strip};
    Matrices scratch = given;
    gfe_backend storage;
    const gfe_strip want = find_pivots(reference(storage, suite), scratch);
    Matrix inverse = given[0];
    gfe_strip inverted{};
    inverted.det = 1;
    for (size_t b = 0; b < suite.backends.size(); b++) {
        Matrices got = given;
        const gfe_strip pivots = find_pivots(suite.backends[b], got);
        ASSERT_TRUE(pivots.rank == want.rank &&
                    std::equal(want.cols, want.cols + want.rank, pivots.cols))
            << "back end " << b << " over " << suite.field.q << ", width " << strip.cols;
        if (b == 0 || !std::equal(pivots.rows, pivots.rows + want.rank, inverted.rows)) {
            inverted = pivots;
            inverted.det = invert_square(suite, random, inverse, strip, pivots);
        }
        EXPECT_EQ(pivots.det, inverted.det) << "back end " << b << " over " << suite.field.q;
        got[0].fill([&](size_t i, size_t j) {
            return (i < want.rank && j < want.rank ? got[0] : inverse).get(i, j);
        });
        expect_same(got, {inverse, strip}, "find_pivots", b);
    }
}

} // namespace

void KernelSuite::movers() const {
    Random random(field.q);
    const size_t wide = field.bits == 1 ? 2 * size + 64 : size;
    const size_t shapes[][2] = {{0, 0},    {0, 3},   {3, 0},  {1, 1},
                                {size, 1}, {2, 128}, {65, 9}, {size / 2, wide}};
    for (const auto &shape : shapes) {
        check_fills(*this, random, shape[0], shape[1]);
        check_moves(*this, random, shape[0], shape[1]);
    }
}

void KernelSuite::products() const {
    Random random(field.q + 1);
    const size_t n = cubic_size(*this);
    std::vector<Indices> shapes = {{0, 2, 3}, {2, 0, 3}, {2, 3, 0},
                                   {1, 1, 1}, {2, 0, 3}, {8, 16, 16}};
    for (int i = 0; i < 2; i++) {
        shapes.push_back({1 + random.below(n), 1 + random.below(n / 2), 1 + random.below(n)});
        shapes.push_back({1 + random.below(9), 1 + random.below(9 * n), 1 + random.below(20)});
        shapes.push_back({1 + random.below(40), 1 + random.below(5), 1 + random.below(6 * n)});
    }
    for (size_t i = 0; i < shapes.size(); i++) {
        const Indices &s = shapes[i];
        const auto mode = static_cast<gfe_product_mode>((i + i / 3 + 2) % 3);
        compare(*this, "product",
                {Matrix(field, random, s[0], s[2]), Matrix(field, random, s[0], s[1]),
                 Matrix(field, random, s[1], s[2])},
                [&](gfe_backend *be, const Views &v) {
                    return GFE_RUN(be, product, &field, v[0], v[1], v[2], mode);
                });
    }
}

void KernelSuite::large_product(size_t rows, size_t depth, size_t cols) const {
    Random random(field.q + rows);
    const Matrices given = {Matrix(field, random, rows, cols), Matrix(field, random, rows, depth),
                            Matrix(field, random, depth, cols)};
    const Kernel subtract = [&](gfe_backend *be, const Views &v) {
        return GFE_RUN(be, product, &field, v[0], v[1], v[2], GFE_PRODUCT_SUB);
    };
    Matrices want = given;
    const Matrix first = run(backends[0], given, subtract)[0];
    want[0].fill([&](size_t i, size_t j) { return first.get(i, j); });
    expect_all(*this, "large product", given, want, subtract);

    // A wrong row passes with probability q^-probes.
    const size_t probes = field.q < 100 ? 4 : 1;
    const Matrix x(field, random, cols, probes);
    const Matrix bx(field, random, depth, probes);
    const Matrix rest(field, random, rows, probes);
    gfe_backend storage;
    gfe_backend *be = reference(storage, *this);
    GFE_RUN(be, product, &field, bx.view(), given[2].view(), x.view(), GFE_PRODUCT_SET);
    GFE_RUN(be, product, &field, rest.view(), given[0].view(), x.view(), GFE_PRODUCT_SET);
    GFE_RUN(be, product, &field, rest.view(), given[1].view(), bx.view(), GFE_PRODUCT_SUB);
    GFE_RUN(be, product, &field, rest.view(), first.view(), x.view(), GFE_PRODUCT_SUB);
    bool zero = false;
    GFE_RUN(be, is_zero, &field, &zero, rest.view());
    EXPECT_TRUE(zero) << rows << " by " << depth << " by " << cols << " over " << field.q;
}

void KernelSuite::pivots() const {
    Random random(field.q + 2);
    size_t width = field.bits == 1 ? size_t{GFE_MAX_STRIP} : cubic_size(*this) / 2;
    for (gfe_backend *be : backends)
        width = gfe_min(width, GFE_RUN(be, tuning, &field).strip);
    check_strip(*this, random, Matrix(field, random, 0, 3));
    check_strip(*this, random, Matrix(field, random, 3, 0));
    check_strip(*this, random, Matrix(field, random, 1, 1));
    check_strip(*this, random, Matrix(field, random, width + 9, width));
    check_strip(*this, random, Matrix(field, random, width / 2, width - 1));
    check_strip(*this, random, deficient_strip(*this, random, size, width, 0));
    check_strip(*this, random, deficient_strip(*this, random, 2 * size, gfe_min(width, 5), 3));
    check_strip(*this, random,
                deficient_strip(*this, random, cubic_size(*this), width - 1, width * 2 / 3));
}

void KernelSuite::sweep(size_t slots, size_t lanes, size_t depth) const {
    Random random(field.q + slots + lanes);
    const size_t active = slots * 2 / 3;
    const Matrix tails(field, random, depth + 2, slots + 9);
    Program p(*this, tails, slots, active);
    for (size_t slot = 0; slot < active; slot++) {
        const size_t later = slots - slot - 1;
        if (slot + 2 < active) {
            const size_t entries = random.below(8) ? random.below(5) : random.below(50);
            p.add_sparse_row(field, random,
                             random.choose(gfe_min(entries, later), slot + 1, slots));
        }
        while (random.below(active + 8) < 8) {
            const size_t count = gfe_min(slot + 1, 1 + random.below(random.below(3) ? depth : 2));
            const size_t width = 1 + random.below(later);
            Indices rows = random.choose(count, 0, tails.rows);
            std::sort(rows.begin(), rows.end());
            p.add_step(rows, random.choose(count, 0, slot + 1),
                       random.choose(width, slot + 1, slots), random.below(tails.cols - width + 1),
                       slot);
        }
    }
    // Rows that are zero, or zero but for one lane.
    const Matrix panel(field, random, slots, lanes);
    for (size_t slot = 0; slot < slots; slot += 1 + random.below(3))
        for (size_t j = 0, kept = random.below(2 * lanes + 1); j < lanes; j++)
            if (j != kept)
                panel.set(slot, j, 0);
    compare(*this, "sweep", {panel}, sweep_kernel(field, p.finish()));
}

void KernelSuite::sweeps() const {
    const size_t n = cubic_size(*this);
    const size_t scale = field.bits == 1 ? 8 : 1;
    sweep(0, 4, 1);
    sweep(9, 0, 2);
    sweep(n, 1, n);
    sweep(n / 2, 16 * scale, 9);
    sweep(n / 3 + 3, 37 * scale + 2, n / 6);
    sweep(12, 2 * n * scale + 1, 5);
}

void KernelSuite::worst_cases(size_t depth) const {
    Random random(field.q + 3);
    const std::vector<uint64_t> x = extreme_elements(field);
    const size_t n = x.size();
    const auto result = [&](size_t i, size_t j) {
        return gfe_sub(&field, field.q - 1,
                       gfe_mul(&field, depth % field.p, gfe_mul(&field, x[i], x[j])));
    };
    const Matrices given = {Matrix(field, random, n, n), Matrix(field, random, n, depth),
                            Matrix(field, random, depth, n)};
    given[0].fill([&](size_t, size_t) { return field.q - 1; });
    given[1].fill([&](size_t i, size_t) { return x[i]; });
    given[2].fill([&](size_t, size_t j) { return x[j]; });
    Matrices want = given;
    want[0].fill(result);
    expect_all(*this, "worst product", given, want, [&](gfe_backend *be, const Views &v) {
        return GFE_RUN(be, product, &field, v[0], v[1], v[2], GFE_PRODUCT_SUB);
    });

    Program p(*this, given[2], depth + n, depth);
    p.add_step(random.choose(depth, 0, depth), random.choose(depth, 0, depth),
               random.choose(n, depth, depth + n), 0, depth - 1);
    const Matrix panel(field, random, depth + n, n);
    panel.fill([&](size_t i, size_t j) { return i < depth ? x[j] : field.q - 1; });
    const Matrices swept = {panel};
    swept[0].fill([](size_t, size_t) { return 0; });
    for (size_t k = 0; k < n * n; k++)
        swept[0].set(p.steps[0].to[k / n], k % n, result(k / n, k % n));
    expect_all(*this, "worst sweep", {panel}, swept, sweep_kernel(field, p.finish()));
}
