// Contexts in different threads share nothing. scripts/test-threads runs this under
// ThreadSanitizer.
#include <algorithm>
#include <atomic>
#include <thread>

#include "tests/jobs/jobs.hpp"
#include "tests/support/context.hpp"

// FLINT keeps a table of primes for each thread, which only its caller's flint_cleanup may free.
extern "C" const char *__lsan_default_suppressions() {
    return "leak:libflint";
}

namespace {

std::vector<std::string> run(const Jobs &jobs, unsigned threads) {
    std::vector<std::string> results;
    for (const Job &job : jobs) {
        Context ctx;
        gfe_context_set_threads(ctx, threads);
        Trial trial{ctx, [](const auto &calls) { calls(); }, ""};
        try {
            job.run(trial);
        } catch (const Failure &) {
            ADD_FAILURE() << job << ": " << gfe_context_error(ctx);
        }
        results.push_back(trial.result);
    }
    return results;
}

// The threads go first, so that they also meet in whatever is done only once.
void compare(const Jobs &jobs, unsigned threads) {
    std::vector<std::string> theirs;
    std::thread other([&] { theirs = run(jobs, threads); });
    const std::vector<std::string> ours = run(jobs, threads);
    other.join();
    const std::vector<std::string> wanted = run(jobs, 1);
    for (size_t i = 0; i < jobs.size(); i++)
        EXPECT_TRUE(ours[i] == wanted[i] && theirs[i] == wanted[i]) << jobs[i];
}

Job basis_of(const std::vector<const char *> &words) {
    return {words[0], [=](Trial &t) { t.make<Ideal>(gfe_gb, t.ideal(t.family(words)), nullptr); }};
}

TEST(Threads, TwoContextsRunEveryJob) {
    Jobs jobs = all_jobs();
    jobs.erase(std::remove_if(jobs.begin(), jobs.end(),
                              [](const Job &job) { return job.name == "devices"; }),
               jobs.end()); // its result names the number of threads
    compare(jobs, 2);
}

TEST(Threads, TwoContextsShareLargerJobsAmongTheirOwnThreads) {
    compare({basis_of({"katsura", "8", "65521"}), basis_of({"cyclic", "6", "2147483647"}),
             basis_of({"katsura", "5", "0"})},
            2);
}

TEST(Threads, OneInterruptsAnother) {
    Context ctx;
    std::atomic<bool> started = false;
    const Trial trial{ctx, nullptr, ""};
    const Ideal ideal = trial.ideal(trial.family({"cyclic", "12", "65521"}));
    gfe_context_set_observer(
        ctx, [](void *flag, const gfe_event *) { *static_cast<std::atomic<bool> *>(flag) = true; },
        &started);
    std::thread other([&] {
        while (!started)
            std::this_thread::yield();
        gfe_context_interrupt(ctx);
    });
    Ideal basis;
    EXPECT_EQ(gfe_gb(ctx, basis.out(), ideal, nullptr), GFE_INTERRUPTED);
    other.join();
}

} // namespace
