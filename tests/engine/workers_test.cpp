// Jobs side by side, on an idle machine and on a crowded one.
#include <cmath>
#include <thread>

#include "device/workers.h"
#include "tests/support/context.hpp"

namespace {

struct Visits {
    gfe_context *caller;
    size_t faulty;
    std::vector<std::vector<std::thread::id>> threads{40};

    static gfe_status visit(gfe_context *ctx, void *user, size_t index) {
        auto *visits = static_cast<Visits *>(user);
        visits->threads.at(index).push_back(std::this_thread::get_id());
        return index == visits->faulty ? GFE_FAIL(ctx, GFE_ERROR_LIMIT, "item %zu", index) : GFE_OK;
    }
    gfe_status run() {
        return gfe_run_side_by_side(caller, visit, this, threads.size());
    }
};

TEST(Workers, EachItemRunsOnceAndStaysWithTheCallerWhileThreadsStall) {
    for (const bool crowded : {false, true}) {
        Context ctx;
        gfe_context_set_threads(ctx, 3);
        ctx->crowded_until = crowded ? HUGE_VAL : 0;
        Visits visits{ctx, SIZE_MAX};
        ASSERT_OK(ctx, visits.run());
        for (const auto &threads : visits.threads) {
            ASSERT_EQ(threads.size(), 1U);
            EXPECT_TRUE(!crowded || threads[0] == std::this_thread::get_id());
        }
    }
}

TEST(Workers, AFailureReachesTheCaller) {
    for (const bool crowded : {false, true}) {
        Context ctx;
        gfe_context_set_threads(ctx, 3);
        ctx->crowded_until = crowded ? HUGE_VAL : 0;
        Visits visits{ctx, 7};
        EXPECT_EQ(visits.run(), GFE_ERROR_LIMIT);
        EXPECT_STREQ(gfe_context_error(ctx), "item 7");
        EXPECT_TRUE(!crowded || visits.threads[8].empty());
    }
}

} // namespace
