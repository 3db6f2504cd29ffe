// The GPU back end, on whichever plugin lies beside this program: the emulated one or the real one.
#include <filesystem>
#include <fstream>

#include "tests/device/kernel_suite.hpp"
#include "tests/gpu/workload.hpp"

namespace {

constexpr uint64_t WIDEST_PRIME = 9223372036854775783ULL;

class Gpu : public testing::Test {
  protected:
    void SetUp() override {
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
        gpu = ctx->devices->gpus[0];
    }

    KernelSuite suite(uint64_t field, size_t size) const {
        return {{gfe_gpu_backend(gpu)}, ctx.field(field), size};
    }

    double counted(gfe_counter counter) const {
        double sums[GFE_COUNTERS] = {};
        gfe_gpu_collect(gpu, sums);
        return sums[counter];
    }

    Observed ctx;
    gfe_gpu *gpu = nullptr;
};

TEST_F(Gpu, KernelsAgreeWithTheReference) {
    for (const uint64_t field : edge_fields()) {
        const KernelSuite small = suite(field, ctx.field(field).degree > 1 ? 16 : 30);
        small.products();
        small.pivots();
        small.sweeps();
        small.worst_cases(40);
    }
    for (const uint64_t field : {2ULL, 251ULL, 65521ULL, 4294967291ULL, 0ULL + WIDEST_PRIME}) {
        suite(field, 70).movers();
        suite(field, 130).pivots();
        suite(field, 0).sweep(150, 70, 90);
    }
}

TEST_F(Gpu, CublasAgreesWithTheReference) {
    gfe_gpu_set_blas_edge(gpu, 2);
    for (const uint64_t field : edge_fields()) {
        const gfe_field over = ctx.field(field);
        suite(field, 0).large_product(9, 33, 5);
        if (over.degree < 12)
            suite(field, 0).worst_cases(16);
        EXPECT_EQ(counted(GFE_COUNT_BLAS_INT8) > 0, over.degree == 1 || over.p < 256) << field;
    }
    // Workspace for one small tile at a time.
    gfe_gpu_set_limit(gpu, 400 << 10);
    suite(2147483647, 0).large_product(70, 300, 70);
    EXPECT_GT(counted(GFE_COUNT_BLAS_INT8), 0);
}

TEST_F(Gpu, TheDeepestSumsDoNotOverflow) {
    // On a card of any size, a step is never sliced below the depth of a tile.
    suite(WIDEST_PRIME, 0).worst_cases(GFE_GPU_TILE_DEPTH);
    gfe_gpu_set_blas_edge(gpu, 2);
    for (const uint64_t field : {65521ULL, 4294967291ULL, 0ULL + WIDEST_PRIME})
        suite(field, 0).worst_cases(16384);
}

TEST_F(Gpu, RowsLongerThanABufferTravelInPieces) {
    gfe_gpu_set_limit(gpu, 128 << 10);
    suite(65521, 0).large_product(1, 1, 8300);
}

TEST_F(Gpu, AnUnreducedEntryIsNotDelivered) {
    const gfe_field field = ctx.field(251);
    gfe_backend *be = gfe_gpu_backend(gpu);
    uint8_t entries[8] = {};
    const gfe_view host{entries, 1, 8, 8};
    gfe_view view;
    ASSERT_OK(ctx, GFE_RUN(be, alloc, &field, &view, 1, 8));
    for (const uint8_t last : {uint8_t{250}, uint8_t{251}}) {
        entries[7] = last;
        ASSERT_OK(ctx, GFE_RUN(be, upload, &field, view, host));
        EXPECT_EQ(GFE_RUN(be, download, &field, host, view),
                  last < 251 ? GFE_OK : GFE_ERROR_DEVICE);
    }
}

TEST_F(Gpu, BlocksStayResidentUntilTheirRoomIsNeeded) {
    const Workload work(2147483647, 60);
    const double block_bytes = 60 * (180 + 150) * 4;
    work.expect_right(ctx);
    const double first = ctx.counters["bytes_up"];
    work.expect_right(ctx);
    EXPECT_EQ(ctx.counters["bytes_up"], 2 * first - block_bytes);

    gfe_gpu_set_limit(gpu, 100 << 10);
    gfe_view large;
    ASSERT_OK(ctx, GFE_RUN(gfe_gpu_backend(gpu), alloc, &work.field(), &large, 100, 200));
    GFE_RUN(gfe_gpu_backend(gpu), release, large);
    work.expect_right(ctx);
    EXPECT_EQ(ctx.counters["bytes_up"], 3 * first - block_bytes);
    EXPECT_EQ(ctx.counters["device_share"], 1);
    EXPECT_GT(ctx.counters["tensor_share"], 0.95);
}

TEST(Gpus, NarrowLevelsShareALaunch) {
    std::vector<double> launches;
    for (const uint32_t levels : {2, 32}) {
        Observed ctx;
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
        Workload(65521, 64, levels).expect_right(ctx);
        launches.push_back(ctx.counters["launches"]);
    }
    EXPECT_EQ(launches[0], launches[1]);
}

TEST(Gpus, TheModelCountsWhatACardDoes) {
    const Workload work(2147483647, 70);
    Observed card;
    Observed model;
    ASSERT_OK(card, gfe_context_set_device(card, "cuda"));
    ASSERT_OK(model, gfe_context_set_device(model, "model"));
    work.expect_right(card);
    work.expect_right(model);
    for (const char *name : {"launches", "syncs", "bytes_up", "products", "fused_int8", "pivots"})
        EXPECT_EQ(card.counters[name], model.counters[name]) << name;
}

void expect_shared(const std::string &cards) {
    // From jobs that fit, through programs that fit without their panels, to ones that do not.
    const struct {
        uint64_t field;
        uint32_t size;
        const char *cap;
    } cases[] = {{2, 130, "@40K"},        {2, 66, "@8K"},  {251, 70, "@64K"},
                 {9, 30, "@8K"},          {65521, 70, ""}, {2147483647, 70, "@160K"},
                 {2147483647, 70, "@40K"}};
    for (const auto &[field, size, cap] : cases) {
        Observed ctx;
        ASSERT_OK(ctx, gfe_context_set_device(ctx, (cards + cap).c_str()));
        Workload(field, size).expect_right(ctx);
        EXPECT_GT(ctx.counters["device_share"], 0.5) << field << cap;
    }
    for (const uint64_t field : {2ULL, 65521ULL}) {
        Observed ctx;
        gfe_team team;
        ASSERT_OK(ctx, gfe_context_set_device(ctx, cards.c_str()));
        const gfe_devices &open = *ctx->devices;
        for (size_t i = 0; i < open.gpu_count; i++)
            gfe_gpu_set_limit(open.gpus[i], field == 2 ? 8 << 10 : 24 << 10);
        gfe_team_init(&team, open.cpu, open.gpus, open.gpu_count);
        KernelSuite{{&team.relay.backend}, ctx.field(field), 0}.large_product(150, 70, 140);
        KernelSuite{{&team.relay.backend}, ctx.field(field), 0}.sweep(200, 20, 40);
        EXPECT_EQ(team.host_products, 0);
    }
}

TEST(Gpus, JobsLargerThanTheCardAreStreamed) {
    expect_shared("cuda");
}

TEST(Gpus, TwoCardsShareAJob) {
    Observed ctx;
    if (gfe_context_set_device(ctx, "cuda:1") != GFE_OK)
        GTEST_SKIP() << gfe_context_error(ctx);
    ASSERT_OK(ctx, gfe_context_set_device(ctx, "cpu"));
    expect_shared("cuda:1,0");
}

TEST(Devices, BadNamesAreRefusedAndChangeNothing) {
    const Context ctx;
    ASSERT_OK(ctx, gfe_context_set_device(ctx, "cpu:portable"));
    for (const char *name : {"", "gpu", "cpu:", "cpu:z80", "cpux", "cuda:", "cuda:-1", "cuda:0,",
                             "cuda:0,0", "cuda@", "cuda@1", "cuda@4X", "cuda@99999999999999G",
                             "cuda:99999999999", "cuda:0,1,2,3,4,5,6,7,8"})
        EXPECT_EQ(gfe_context_set_device(ctx, name), GFE_ERROR_INPUT) << name;
    EXPECT_EQ(gfe_context_set_device(ctx, "cuda:77"), GFE_ERROR_DEVICE);
    EXPECT_EQ(std::string(gfe_context_device(ctx)).rfind("cpu (portable", 0), 0);
}

TEST(Devices, OnlyAnNvidiaGpuCountsAsACard) {
    std::string bus = testing::TempDir() + "gfelim-pci-XXXXXX";
    ASSERT_NE(mkdtemp(bus.data()), nullptr);
    const auto plug = [&](const std::string &slot, const char *vendor, const char *kind) {
        std::filesystem::create_directory(bus + slot);
        std::ofstream(bus + slot + "/vendor") << vendor;
        std::ofstream(bus + slot + "/class") << kind;
        return gfe_card_present((bus + "/*").c_str());
    };
    EXPECT_FALSE(plug("/0", "0x8086\n", "0x030000\n"));
    EXPECT_FALSE(plug("/1", "0x10de\n", "0x040300\n"));
    EXPECT_TRUE(plug("/2", "0x10de\n", "0x030200\n"));
    std::filesystem::remove_all(bus);
}

TEST(Devices, AutoLeavesSmallJobsToTheProcessor) {
    Observed ctx;
    Workload(65521, 40).expect_right(ctx);
    EXPECT_EQ(ctx->devices->gpu_count, 0);
    EXPECT_TRUE(ctx.warnings.empty());
}

TEST_F(Gpu, AutoFollowsTheRates) {
    const Workload work(2147483647, 20);
    gfe_devices *devices = ctx->devices;
    devices->choice.kind = GFE_DEVICE_AUTO;
    const auto runs_on_gpu = [&](double products) {
        bool host_memory = false;
        const auto job = [](gfe_backend *be, void *seen) {
            *static_cast<bool *>(seen) = be->host_memory;
            return GFE_OK;
        };
        EXPECT_OK(ctx, gfe_dispatch(ctx, &work.field(), {products, 1e6}, job, &host_memory));
        return !host_memory;
    };
    runs_on_gpu(1e13);
    for (const gfe_rates &measured : {devices->cpu_rates, devices->gpu_rates})
        EXPECT_TRUE(measured.products > 1e5 && measured.products < 1e15 && measured.bytes > 1e4);
    for (const double products : {1e6, 2e8, 1e10}) {
        devices->cpu_rates = {work.field(), 1e11, 1e99, 0, 1};
        devices->gpu_rates = {work.field(), 1e13, 1e10, 1e-4, 1};
        EXPECT_EQ(runs_on_gpu(products), products > 1e9);
    }
}

} // namespace
