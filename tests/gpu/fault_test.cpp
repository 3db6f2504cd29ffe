// Faults, which only the emulator can bring about.
#include <dlfcn.h>

#include <optional>

#include "tests/emulator/control.hpp"
#include "tests/gpu/workload.hpp"

namespace {

class Faults : public testing::Test {
  protected:
    void SetUp() override {
        const gfe_plugin *plugin = nullptr;
        int cards = 0;
        Dl_info info{};
        const Context ctx;
        ASSERT_OK(ctx, gfe_plugin_load(ctx, &plugin, &cards));
        ASSERT_NE(dladdr(plugin, &info), 0);
        void *symbol = dlsym(dlopen(info.dli_fname, RTLD_NOW), emulator::CONTROL_SYMBOL);
        if (symbol == nullptr)
            GTEST_SKIP() << "the card is real";
        control = reinterpret_cast<emulator::Control *(*)()>(symbol)();
        *control = {};
    }

    void TearDown() override {
        if (control != nullptr)
            *control = {};
    }

    // Runs the job under the given faults, and says whether a fault was reported. Under `auto` the
    // answer must be right; under `cuda` the status may be 4 instead. Nothing may leak.
    bool reports(const emulator::Control &faults, const std::string &device) {
        *control = faults;
        Observed ctx;
        std::vector<uint64_t> answer;
        const bool automatic = device.rfind("auto", 0) == 0;
        gfe_status status = gfe_context_set_device(ctx, device.c_str());
        if (status == GFE_OK) {
            prepare(*ctx->devices, faults.fail_call == 0 || faults.fail_call > opening_calls);
            status = work->run(ctx, answer);
        }
        job_calls = control->calls;
        message = automatic ? ctx.warnings.empty() ? "" : ctx.warnings[0] : gfe_context_error(ctx);
        if (automatic && !ctx.warnings.empty())
            work->expect_right(ctx);
        EXPECT_TRUE(status == GFE_OK ? answer == work->expected
                                     : status == GFE_ERROR_DEVICE && !automatic)
            << device << ": " << message;
        EXPECT_LE(ctx.warnings.size(), automatic ? 1 : 0);
        if (ctx->devices != nullptr)
            ctx->close_devices(ctx->devices);
        ctx->devices = nullptr;
        EXPECT_EQ(control->live_objects, 0);
        EXPECT_EQ(ctx->memory_used, 0);
        return status != GFE_OK || !ctx.warnings.empty();
    }

    // So that a small job reaches cuBLAS, and the self-test does not repeat the job's calls.
    void prepare(gfe_devices &devices, bool may_open) const {
        devices.prefer_gpu = true;
        if (with_self_test)
            return;
        devices.tested = work->field();
        if (may_open && gfe_devices_open_gpus(&devices) == GFE_OK)
            gfe_gpu_set_blas_edge(devices.gpus[0], 6);
    }

    emulator::Control *control = nullptr;
    std::optional<Workload> work{std::in_place, 2147483647, 10};
    bool with_self_test = false;
    uint64_t opening_calls = 0, job_calls = 0;
    std::string message;
};

TEST_F(Faults, EachCallFailsInTurn) {
    {
        const Context ctx;
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
        opening_calls = control->calls;
    }
    ASSERT_FALSE(reports({}, "cuda"));
    const uint64_t all_calls = control->calls;
    // After the last download, the job only frees one matrix.
    const uint64_t needed_calls = job_calls - 4;
    for (uint64_t call = 1; call <= all_calls; call++)
        for (const bool automatic : {false, true}) {
            emulator::Control faults;
            faults.fail_call = call;
            faults.lose_card = (call / 2 % 2 == 0) == automatic;
            const bool reported = reports(faults, automatic ? "auto" : "cuda");
            ASSERT_TRUE(reported || call > needed_calls) << call;
            ASSERT_TRUE(!reported || message.find("(cu") != std::string::npos) << message;
        }
}

TEST_F(Faults, FactorsThatReplacedTheMatrixAreNotEliminatedAgain) {
    const size_t n = 6;
    uint64_t expected = 0;
    for (uint64_t call = 0, calls = 0; call <= calls; call++) {
        *control = {};
        control->fail_call = call;
        const Observed ctx;
        const gfe_field field = ctx.field(2147483647);
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "auto"));
        ctx->devices->prefer_gpu = true;
        ctx->devices->tested = field;
        std::vector<uint32_t> entries(n * n);
        for (size_t i = 0; i < entries.size(); i++)
            entries[i] = static_cast<uint32_t>(gfe_random_element(&field, gfe_random_word(1, i)));
        gfe_echelon echelon;
        const gfe_status status =
            gfe_engine_eliminate(ctx, &echelon, &field, {entries.data(), n, n, 4 * n},
                                 GFE_MAY_OVERWRITE | GFE_WANT_FACTORS);
        if (call == 0) {
            calls = control->calls;
            expected = echelon.det;
            ASSERT_TRUE(calls > 0 && expected != 0);
        }
        EXPECT_TRUE(status == GFE_OK ? echelon.det == expected : status == GFE_ERROR_DEVICE)
            << call;
        gfe_echelon_clear(&echelon);
    }
}

TEST_F(Faults, ABitFlipsInEachResultInTurn) {
    for (const uint64_t field : {2147483647, 2, 3}) {
        work.emplace(field, 10);
        ASSERT_FALSE(reports({}, "cuda"));
        const uint64_t results = control->results;
        uint64_t detected = 0;
        for (uint64_t result = 1; result <= results; result++)
            for (const char *device : {"cuda", "auto"}) {
                emulator::Control faults;
                faults.flip_result = result;
                const bool reported = reports(faults, device);
                ASSERT_TRUE(!reported || message.find("corrupted") != std::string::npos) << message;
                detected += reported ? 1 : 0;
            }
        // The others are in padding, or in memory that nothing reads again.
        EXPECT_GT(detected, results) << field;
    }
}

TEST_F(Faults, EachMultiplicationOfAPivotSearchErrsInTurn) {
    const Context ctx;
    const gfe_field field = ctx.field(251);
    uint8_t entries[2][8] = {{3, 5}, {7, 200}};
    uint64_t detected = 0;
    for (uint64_t wrong = 1; wrong <= control->multiplications + 1; wrong++) {
        *control = {};
        control->wrong_multiplication = wrong;
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
        gfe_backend *be = gfe_gpu_backend(ctx->devices->gpus[0]);
        gfe_view both;
        gfe_strip pivots;
        ASSERT_OK(ctx, GFE_RUN(be, alloc, &field, &both, 4, 2));
        const gfe_view strip = gfe_view_rows(both, 0, 2);
        ASSERT_OK(ctx, GFE_RUN(be, upload, &field, strip, gfe_view{entries, 2, 2, 8}));
        if (GFE_RUN(be, find_pivots, &field, &pivots, gfe_view_rows(both, 2, 2), strip) == GFE_OK)
            EXPECT_EQ(pivots.det, (3 * 200 - 5 * 7) % 251) << wrong;
        else
            detected++;
        gfe_devices_close_gpus(ctx->devices);
    }
    EXPECT_GT(detected, 10);
}

TEST_F(Faults, ANearlyFullCardGivesAllItsRoomAgainAndAgain) {
    control->memory = 50 << 20;
    const Context ctx;
    const gfe_field field = ctx.field(251);
    ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
    gfe_backend *be = gfe_gpu_backend(ctx->devices->gpus[0]);
    const size_t rows = be->kernels->available(be) >> 20;
    for (const size_t fewer : {1, 0}) {
        gfe_view view;
        ASSERT_OK(ctx, GFE_RUN(be, alloc, &field, &view, rows - fewer, 1 << 20));
        GFE_RUN(be, release, view);
    }
}

TEST_F(Faults, TheEmulatorRefusesTwoWritersOfOneWord) {
    const Context ctx;
    const gfe_field field = ctx.field(2);
    ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
    gfe_gpu *gpu = ctx->devices->gpus[0];
    gfe_view view;
    ASSERT_OK(ctx, GFE_RUN(gfe_gpu_backend(gpu), alloc, &field, &view, 2, 2));
    view.stride = 0;
    testing::FLAGS_gtest_death_test_style = "threadsafe";
    EXPECT_DEATH((void)(GFE_RUN(gfe_gpu_backend(gpu), set_diagonal, &field, view) == GFE_OK &&
                        gfe_gpu_verify(gpu) == GFE_OK),
                 "two threads");
}

TEST_F(Faults, TheCapOnMemoryHolds) {
    size_t fixed = 0;
    {
        const Context ctx;
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
        fixed = control->peak_memory;
    }
    work.emplace(2147483647, 40);
    ASSERT_FALSE(reports({}, "cuda"));
    const size_t tenth = (control->peak_memory - fixed) / 10;
    ASSERT_FALSE(reports({}, "cuda@" + std::to_string(tenth)));
    EXPECT_GT(control->peak_memory, fixed);
    EXPECT_LE(control->peak_memory, fixed + tenth);
}

TEST_F(Faults, StreamsTeamsAndTheSelfTestSurviveThem) {
    with_self_test = true;
    for (const char *device : {"cuda:0,1@8K", "auto:0,1"}) {
        ASSERT_FALSE(reports({}, device));
        EXPECT_GT(control->launches[1], 0);
        const emulator::Control totals = *control;
        for (uint64_t share = 1; share < 20; share++) {
            emulator::Control faults;
            faults.fail_call = share % 2 == 0 ? totals.calls * share / 20 : 0;
            faults.flip_result = share % 2 == 0 ? 0 : totals.results * share / 20;
            EXPECT_TRUE(reports(faults, device) || faults.fail_call == 0);
        }
    }
}

TEST_F(Faults, WhatIsMissingIsNamed) {
    with_self_test = true;
    const std::pair<emulator::Control, const char *> cases[] = {
        {{2, 0}, "no NVIDIA driver"},
        {{2, 11000}, "driver version is insufficient"},
        {{0}, "no CUDA-capable device"},
        {{1, 13000, 1 << 30, 70}, "older than Turing"},
        {{1, 13000, 1 << 20}, "out of memory"}};
    for (const auto &[faults, cause] : cases)
        for (const char *device : {"cuda", "auto"}) {
            EXPECT_TRUE(reports(faults, device));
            EXPECT_NE(message.find(cause), std::string::npos) << message;
        }
    const Context ctx;
    const gfe_plugin *plugin = nullptr;
    int cards = 0;
    EXPECT_EQ(gfe_plugin_load_file(ctx, &plugin, &cards, LATER_PLUGIN), GFE_ERROR_DEVICE);
    EXPECT_NE(std::string(gfe_context_error(ctx)).find("another version"), std::string::npos);
}

TEST_F(Faults, EachHostAllocationFailsInTurn) {
    for (const char *device : {"cuda:0,1", "cuda@8K"})
        for (uint64_t allocation = 1;; allocation++) {
            const Context ctx;
            std::vector<uint64_t> answer;
            ctx->fail_allocation = allocation;
            gfe_status status = gfe_context_set_device(ctx, device);
            if (status == GFE_OK) {
                prepare(*ctx->devices, false);
                status = work->run(ctx, answer);
            }
            ASSERT_TRUE(status == GFE_OK ? answer == work->expected : status == GFE_ERROR_LIMIT);
            if (ctx->allocations < allocation)
                break;
        }
    EXPECT_EQ(control->live_objects, 0);
}

TEST_F(Faults, TheSelfTestReportsThem) {
    const Context ctx;
    std::string report;
    ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
    control->fail_call = control->calls + 100;
    control->lose_card = true;
    const auto append = [](void *text, const char *bytes, size_t size) {
        static_cast<std::string *>(text)->append(bytes, size);
        return true;
    };
    EXPECT_EQ(gfe_selftest(ctx, append, &report, GFE_FORMAT_TEXT), GFE_ERROR_DEVICE);
    EXPECT_NE(report.find("Emulated GPU"), std::string::npos) << report;
    EXPECT_NE(report.find("FAILED over 2 elements: cuda:0 failed"), std::string::npos) << report;
}

} // namespace
