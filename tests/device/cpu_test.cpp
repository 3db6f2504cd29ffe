// The CPU back end: each tier that runs here, and the plain-C twin of each x86 tier.
#include "device/cpu/cpu.h"

#include <cfenv>
#include <cmath>
#include <string>

#include "device/cpu/state.h"
#include "host/memory.h"
#include "tests/device/kernel_suite.hpp"
#include "tests/support/context.hpp"

extern "C" const gfe_tier gfe_tier_plain_avx2, gfe_tier_plain_avx512, gfe_tier_plain_avx512_vnni;

namespace {

struct Cpu : testing::Test {
    void SetUp() override {
        ctx->threads = 3;
        for (size_t i = 0; gfe_cpu_tier_runs(i); i++)
            ASSERT_OK(ctx, gfe_cpu_open(ctx, &native.emplace_back(), gfe_cpu_tier_name(i)));
        all = native;
        for (const gfe_tier *twin : twins)
            ASSERT_OK(ctx, gfe_cpu_open_tier(ctx, &all.emplace_back(), twin));
    }
    void TearDown() override {
        for (gfe_backend *be : all)
            gfe_cpu_close(be);
        EXPECT_EQ(ctx->memory_used, 0U);
    }

    Context ctx;
    const gfe_tier *twins[3] = {&gfe_tier_plain_avx2, &gfe_tier_plain_avx512,
                                &gfe_tier_plain_avx512_vnni};
    std::vector<gfe_backend *> native, all;
};

// Each side of every change of method, and extensions with each packing of digits.
std::vector<uint64_t> fields() {
    std::vector<uint64_t> sizes = edge_fields();
    sizes.insert(sizes.end(), {8191, 8209, 16777213, 16777259, 1073741827, 1125899906842597,
                               1ULL << 32, 1 << 9, 32, 25, 11863279ULL * 11863279,
                               11863289ULL * 11863289, 2097143ULL * 2097143 * 2097143});
    return sizes;
}

TEST_F(Cpu, MovesLikeTheReference) {
    for (const uint64_t q : {2ULL, 251ULL, 65521ULL, 4294967291ULL, 1ULL << 62})
        KernelSuite{{native[0]}, ctx.field(q), 150}.movers();
    KernelSuite{{native[0]}, ctx.field(4294967311), 500}.movers(); // on threads
}

TEST_F(Cpu, MultipliesLikeTheReference) {
    for (const uint64_t q : fields())
        KernelSuite{all, ctx.field(q), 70}.products();
}

TEST_F(Cpu, FindsPivotsLikeTheReference) {
    for (const uint64_t q : fields())
        KernelSuite{all, ctx.field(q), q == 251 ? 130U : 66U}.pivots();
}

TEST_F(Cpu, SweepsLikeTheReference) {
    for (const uint64_t q : fields())
        KernelSuite{all, ctx.field(q), 80}.sweeps();
}

TEST_F(Cpu, SumsHoldAtTheirBounds) {
    for (const uint64_t q : fields()) {
        const gfe_field field = ctx.field(q);
        for (const gfe_tier *tier : {&gfe_tier_portable, twins[1], twins[2]}) {
            gfe_method method;
            tier->choose(&method, &field);
            std::vector<gfe_backend *> alike = native;
            if (tier != &gfe_tier_portable)
                alike.push_back(all[all.size() - (tier == twins[2] ? 1 : 2)]);
            KernelSuite{alike, field, 0}.worst_cases(method.depth);
        }
        KernelSuite{native, field, 0}.worst_cases(field.degree > 1 ? 520 : 1030);
    }
}

// Appends the x near h for which adding h x to the sum rounds it furthest down; returns that error.
double add_worst_rounding(std::vector<uint32_t> &factors, double &sum, uint32_t h) {
    double worst = -1;
    factors.push_back(h);
    for (uint32_t x = h; x > h - 8192; x--) {
        const double error = std::fma(h, x, sum - std::fma(h, x, sum));
        if (error > worst) {
            worst = error;
            factors.back() = x;
        }
    }
    sum = std::fma(h, factors.back(), sum);
    return worst;
}

TEST_F(Cpu, RoundedSumsAreCorrectedAtTheirWorst) {
    for (const uint32_t p : {2147483647U, 1518500183U, 1073741783U}) {
        const gfe_field field = ctx.field(p);
        gfe_method method;
        twins[2]->choose(&method, &field);
        std::vector<uint32_t> a(method.short_depth, p / 2);
        std::vector<uint32_t> b;
        double sum = 0;
        double error = 0;
        uint64_t want = 0;
        for (const uint32_t h : a) {
            error += add_worst_rounding(b, sum, h);
            want = gfe_add(&field, want, gfe_mul(&field, h, b.back()));
        }
        EXPECT_GT(error, 0.85 * 0x8000);
        for (gfe_backend *be : all) {
            uint32_t got = 0;
            EXPECT_OK(ctx, GFE_RUN(be, product, &field, {&got, 1, 1, 4}, {a.data(), 1, a.size(), 0},
                                   {b.data(), b.size(), 1, 4}, GFE_PRODUCT_SET));
            EXPECT_EQ(got, want) << gfe_cpu_tier(be) << " over " << p;
        }
    }
}

TEST_F(Cpu, CutsLargeWorkIntoBlocksForThreads) {
    for (const uint64_t q : {251ULL, 65521ULL, 2147483647ULL, 9223372036854775783ULL, 256ULL}) {
        const KernelSuite suite{native, ctx.field(q), 0};
        suite.large_product(270, 131, 101);
        suite.large_product(19, 67, 2100);
        suite.sweep(60, 1100 / (suite.field.bits / 8), 20);
    }
    const KernelSuite bits{all, ctx.field(2), 0};
    bits.large_product(2100, 70, 130);
    bits.large_product(90, 600, 1700);
    KernelSuite{native, ctx.field(243), 0}.large_product(40, 110, 300);
}

TEST_F(Cpu, StrassensMethodGivesTheSameProducts) {
    gfe_tier eager = gfe_tier_portable;
    eager.choose = [](gfe_method *method, const gfe_field *field) {
        gfe_tier_portable.choose(method, field);
        method->strassen_from = 1024 / field->bits;
    };
    ASSERT_OK(ctx, gfe_cpu_open_tier(ctx, &all.emplace_back(), &eager));
    for (const uint64_t q :
         {2ULL, 251ULL, 256ULL, 65521ULL, 4294967291ULL, 9223372036854775783ULL}) {
        const KernelSuite suite{{native.back(), all.back()}, ctx.field(q), 0};
        const size_t n = suite.field.bits == 1 ? 1024 : 2048 / suite.field.bits;
        suite.large_product(n + 3, n + 5, n + n / 4 + 1);
        const gfe_view square = {nullptr, n, n, 0};
        EXPECT_TRUE(gfe_cpu_strassen_pays(reinterpret_cast<gfe_cpu *>(all.back()), square, square));
    }
}

TEST_F(Cpu, EveryTierAddsRows) {
    for (const uint64_t q : edge_primes()) {
        const gfe_field field = ctx.field(q);
        const size_t cols = 512 / field.bits;
        uint64_t rows[3][8] = {};
        for (size_t j = 0; j < cols; j++) {
            gfe_store(&field, rows[0], j, j % 3 ? gfe_random_word(1, j) % q : q - 1);
            gfe_store(&field, rows[1], j, j % 4 ? q - 1 - j / 2 % q : 0);
        }
        for (size_t i = 0; i < 2 * all.size(); i++) {
            gfe_cpu *cpu = reinterpret_cast<gfe_cpu *>(all[i / 2]);
            cpu->tier->add(gfe_cpu_method(cpu, &field), reinterpret_cast<char *>(rows[2]),
                           reinterpret_cast<char *>(rows[0]), reinterpret_cast<char *>(rows[1]),
                           cols, i % 2 != 0);
            for (size_t j = 0; j < cols; j++)
                ASSERT_EQ(gfe_load(&field, rows[2], j),
                          (i % 2 ? gfe_sub : gfe_add)(&field, gfe_load(&field, rows[0], j),
                                                      gfe_load(&field, rows[1], j)));
        }
    }
}

TEST_F(Cpu, IgnoresTheCallersRoundingMode) {
    ASSERT_EQ(std::fesetround(FE_UPWARD), 0);
    for (const uint64_t q : {65521ULL, 4294967291ULL, 9223372036854775783ULL, 243ULL})
        KernelSuite{native, ctx.field(q), 24}.all();
    EXPECT_EQ(std::fegetround(), FE_UPWARD);
    std::fesetround(FE_TONEAREST);
}

TEST_F(Cpu, ReportsAnInterruptAndALackOfMemory) {
    const gfe_field field = ctx.field(101);
    uint8_t entries[3] = {0, 2, 3};
    const gfe_view c = {entries, 1, 1, 1};
    const gfe_view a = {entries + 1, 1, 1, 1};
    const gfe_view b = {entries + 2, 1, 1, 1};
    gfe_backend *be = native.back();
    ctx->fail_allocation = ctx->allocations + 1;
    EXPECT_EQ(GFE_RUN(be, product, &field, c, a, b, GFE_PRODUCT_SET), GFE_ERROR_LIMIT);
    gfe_context_interrupt(ctx);
    EXPECT_EQ(GFE_RUN(be, product, &field, c, a, b, GFE_PRODUCT_SET), GFE_INTERRUPTED);
    EXPECT_OK(ctx, GFE_RUN(be, product, &field, c, a, b, GFE_PRODUCT_SET));
    EXPECT_EQ(entries[0], 6);
}

TEST_F(Cpu, OpensTheBestTierAndRefusesAnUnknownOne) {
    gfe_backend *be = nullptr;
    ASSERT_OK(ctx, gfe_cpu_open(ctx, &be, nullptr));
    EXPECT_STREQ(gfe_cpu_tier(be), gfe_cpu_tier(native.back()));
    gfe_cpu_close(be);
    EXPECT_EQ(gfe_cpu_open(ctx, &be, "sse"), GFE_ERROR_INPUT);
    EXPECT_EQ(be, nullptr);
    EXPECT_NE(std::string(gfe_context_error(ctx)).find("portable"), std::string::npos);
}

} // namespace
