#include "host/threads.h"

#include <fenv.h>
#include <math.h>
#include <sched.h>
#include <time.h>

/* Waking a thread takes some microseconds, and it starts with a cold cache. */
#define CYCLES_PER_THREAD 40e3
#define CYCLES_PER_SECOND 3e9
/* On a crowded machine, every parallel region waits for the scheduler's next turn, and a run of
 * short ones is many times slower than one thread. After a stall this long, work that is not much
 * longer stays on one thread, for so many times the stall that further tries cost little. */
#define LEAST_STALL 1e-3
#define MOST_STALL 10e-3
#define WORK_OVER_STALL 8
#define PAUSE_OVER_STALL 16

bool gfe_is_crowded(const gfe_context *ctx) {
    return gfe_now() < ctx->crowded_until;
}

size_t gfe_threads_for(const gfe_context *ctx, double cycles) {
    const double worth = cycles / CYCLES_PER_THREAD;
    if (worth >= 2 && cycles < WORK_OVER_STALL * ctx->stall * CYCLES_PER_SECOND &&
        gfe_is_crowded(ctx))
        return 1;
    return worth >= ctx->threads ? ctx->threads : gfe_max((size_t)worth, 1);
}

/* The kernels round by adding a large number, so they need the default mode, whichever the caller's
 * thread is in. */
static void take_tasks(gfe_task *task, const void *job, size_t count, size_t *taken,
                       size_t thread) {
    const int mode = fegetround();
    if (mode != FE_TONEAREST)
        (void)fesetround(FE_TONEAREST);
    for (size_t next = 0; (next = __atomic_fetch_add(taken, 1, __ATOMIC_RELAXED)) < count;)
        task(job, next, thread);
    if (mode != FE_TONEAREST)
        (void)fesetround(mode);
}

static double thread_seconds(void) {
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void gfe_run_tasks(gfe_context *ctx, gfe_task *task, const void *job, size_t count,
                   size_t threads) {
    size_t taken = 0;
    threads = gfe_min(threads, count);
    if (threads <= 1) {
        take_tasks(task, job, count, &taken, 0);
        return;
    }
    const double start = gfe_now();
    double longest = 0;
#pragma omp parallel for num_threads((int)threads) schedule(static, 1) reduction(max : longest)
    for (size_t thread = 0; thread < threads; thread++) {
        const double before = thread_seconds();
        take_tasks(task, job, count, &taken, thread);
        longest = fmax(longest, thread_seconds() - before);
    }
    /* Long work absorbs a stall, and says little about the next. */
    const double end = gfe_now();
    const double stall = end - start - longest;
    if (stall > LEAST_STALL && stall > longest) {
        ctx->stall = fmin(stall, MOST_STALL);
        ctx->crowded_until = end + PAUSE_OVER_STALL * ctx->stall;
    }
}

void gfe_idle(size_t turn) {
    enum {
        BUSY_TURNS = 256
    };
    if (turn >= BUSY_TURNS)
        (void)sched_yield();
#ifdef __x86_64__
    else
        __builtin_ia32_pause();
#endif
}
