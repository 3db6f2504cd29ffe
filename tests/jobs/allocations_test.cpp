// Fails each allocation of each job in turn.
#include <optional>

#include "host/cluster.h"
#include "tests/jobs/jobs.hpp"
#include "tests/support/context.hpp"

namespace {

// The time goes with the square of a job's allocations. Of a job with more than this, whose loops
// repeat the same ones, a sample fails, unless GFELIM_EVERY_ALLOCATION is set.
#ifdef __SANITIZE_ADDRESS__
constexpr uint64_t few = 120;
#else
constexpr uint64_t few = 4000;
#endif

struct Outcome {
    std::optional<std::string> result;
    uint64_t allocations = 0;
};

Outcome fail_once(Trial &t, const std::function<void()> &calls, uint64_t failing) {
    const uint64_t before = t.ctx->allocations;
    t.ctx->fail_allocation = before + failing;
    t.result.clear();
    try {
        calls(); // which may find a way without that memory
        t.ctx->fail_allocation = 0;
        return {t.result, t.ctx->allocations - before};
    } catch (const Failure &failure) {
        const std::string message = gfe_context_error(t.ctx);
        EXPECT_EQ(failure.status, GFE_ERROR_LIMIT) << message;
        EXPECT_NE(message.find("out of memory"), std::string::npos) << message;
    }
    // What a context keeps is made early, so later failures leave it much alike.
    t.ctx->fail_allocation = 0;
    if (failing > 32 && failing % 8)
        return {};
    t.result.clear();
    calls();
    return {t.result};
}

// In a new context, since one that has worked keeps some of its memory.
Outcome run(const Job &job, uint64_t failing) {
    Context ctx;
    gfe_context_set_threads(ctx, 1);
    EXPECT_OK(ctx, gfe_context_set_device(ctx, "cpu"));
    Outcome outcome;
    Trial trial{ctx, nullptr, ""};
    trial.attempt = [&](const auto &calls) { outcome = fail_once(trial, calls, failing); };
    try {
        job.run(trial);
    } catch (const Failure &) {
        ADD_FAILURE() << gfe_context_error(ctx);
    }
    EXPECT_OK(ctx, gfe_context_set_checkpoint(ctx, nullptr, 0));
    ctx->close_devices(ctx->devices);
    ctx->devices = nullptr;
    gfe_peers_free(ctx->peers);
    ctx->peers = nullptr;
    EXPECT_EQ(ctx->memory_used, 0U);
    return outcome;
}

class Allocations : public testing::TestWithParam<Job> {};

TEST_P(Allocations, EachMayFail) {
    const auto [result, count] = run(GetParam(), 0);
    const std::string wanted = result.value_or("");
    ASSERT_TRUE(count && !wanted.empty());
    RecordProperty("allocations", std::to_string(count));
    const bool every = count <= few || getenv("GFELIM_EVERY_ALLOCATION");
    const uint64_t step = every ? 1 : (count * count / (few * few)) | 1;
    for (uint64_t failing = count % step + 1; failing <= count && !HasFailure(); failing += step) {
        SCOPED_TRACE("allocation " + std::to_string(failing));
        EXPECT_EQ(run(GetParam(), failing).result.value_or(wanted), wanted);
    }
}

INSTANTIATE_TEST_SUITE_P(Jobs, Allocations, testing::ValuesIn(all_jobs()), [](const auto &job) {
    std::string name = job.param.name.substr(0, 40) + "_" + std::to_string(job.index);
    for (char &c : name)
        c = isalnum(c) ? c : '_';
    return name;
});

} // namespace
