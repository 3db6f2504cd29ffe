// Runs a kernel. Blocks run one after another and a block's threads as fibers, both in shuffled
// order; a thread runs until it ends or meets a barrier. Threads that end pass their fiber on, so a
// kernel without barriers never switches.
#include <sys/mman.h>
#include <ucontext.h>

#include <cstring>
#include <iterator>

#include "tests/emulator/internal.hpp"

namespace {
constexpr size_t MOST_SHARED = size_t{48} << 10;
}

dim3 threadIdx, blockIdx, gridDim;
alignas(128) unsigned char gfe_shared_memory[MOST_SHARED + 128];

namespace emulator {

uint64_t warp_trace = 0;
unsigned swaps = 0;
uint64_t multiplications = 0, wrong_multiplication = 0;

namespace {

constexpr unsigned MOST_THREADS = 1024;
constexpr unsigned WARP = 32;
// Not a multiple of the page, so that the stacks' tops fall in different sets of the cache.
constexpr size_t STACK = (size_t{96} << 10) + 1088;

#ifdef __x86_64__
// swapcontext would make a system call each time.
struct Fiber {
    void *stack_pointer;
};

extern "C" void gfe_emulator_switch(Fiber *from, const Fiber *to);
asm(R"(
    .text
    .hidden gfe_emulator_switch
    .globl gfe_emulator_switch
gfe_emulator_switch:
    .irp register, rbx, rbp, r12, r13, r14, r15
    push %\register
    .endr
    mov %rsp, (%rdi)
    mov (%rsi), %rsp
    .irp register, r15, r14, r13, r12, rbp, rbx
    pop %\register
    .endr
    ret
)");

void switch_fiber(Fiber &from, const Fiber &to) {
    gfe_emulator_switch(&from, &to);
}

// As if `entry` had been called, below it its address, and below that six saved registers.
void prepare(Fiber &fiber, char *stack, void (*entry)()) {
    void **top = reinterpret_cast<void **>(stack + STACK);
    top[-2] = reinterpret_cast<void *>(entry);
    fiber.stack_pointer = top - 8;
}
#else
using Fiber = ucontext_t;

void switch_fiber(Fiber &from, const Fiber &to) {
    swapcontext(&from, &to);
}

void prepare(Fiber &fiber, char *stack, void (*entry)()) {
    getcontext(&fiber);
    fiber.uc_stack = {stack, 0, STACK};
    makecontext(&fiber, entry, 0);
}
#endif

// A random order of `size` numbers. The step is a product of primes past any size, so coprime to
// it.
class Shuffle {
  public:
    explicit Shuffle(unsigned size = 1)
        : size_(size), step_(power(size)), next_(static_cast<unsigned>(draw() % size)) {}

    unsigned next() {
        next_ += step_;
        next_ -= next_ >= size_ ? size_ : 0;
        return next_;
    }

  private:
    static unsigned power(unsigned size) {
        uint64_t step = 1;
        for (const uint64_t prime : {2147483647U, 2147483659U, 2147483693U, 2147483713U})
            step = (draw() % 2 == 0 ? step : step * prime) % size;
        return static_cast<unsigned>(step);
    }

    unsigned size_, step_, next_;
};

struct Block {
    const std::function<void()> *kernel = nullptr;
    Shuffle order;
    unsigned unstarted = 0, waiting = 0;
    bool votes = false, verdict = false;
    unsigned running = 0; // fiber
    uint64_t traces[MOST_THREADS / WARP] = {};
    uint32_t traced = 0; // a bit for each warp
};

Block *block = nullptr;
uint64_t grids = 0; // that have started
Fiber scheduler, fibers[MOST_THREADS];

void check_warp() {
    const unsigned warp = threadIdx.x / WARP;
    require((block->traced >> warp & 1) == 0 || block->traces[warp] == warp_trace,
            "the lanes of a warp disagree on a wmma call");
    block->traced |= 1U << warp;
    block->traces[warp] = warp_trace;
    warp_trace = 0;
}

void fiber_main() {
    for (;;) {
        while (block->unstarted > 0) {
            block->unstarted--;
            threadIdx.x = block->order.next();
            (*block->kernel)();
            check_warp();
        }
        switch_fiber(fibers[block->running], scheduler);
    }
}

bool prepare_fibers() {
    void *stacks = mmap(nullptr, STACK * MOST_THREADS, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    require(stacks != MAP_FAILED, "the host is out of memory");
    for (unsigned i = 0; i < MOST_THREADS; i++)
        prepare(fibers[i], static_cast<char *>(stacks) + i * STACK, fiber_main);
    return true;
}

void resume(unsigned fiber) {
    block->running = fiber;
    switch_fiber(scheduler, fibers[fiber]);
}

void run_block(const std::function<void()> &kernel, unsigned threads) {
    Block state{&kernel, Shuffle(threads), threads};
    block = &state;
    for (unsigned fiber = 0; state.unstarted > 0; fiber++)
        resume(fiber);
    while (state.waiting > 0) {
        require(state.waiting == threads, "some threads of a block miss a barrier");
        state.verdict = state.votes;
        state.votes = false;
        state.waiting = state.traced = 0;
        Shuffle order(threads);
        for (unsigned i = 0; i < threads; i++)
            resume(order.next());
    }
    block = nullptr;
}

void run_grid(const std::function<void()> &kernel, dim3 grid, dim3 size, size_t shared_bytes) {
    [[maybe_unused]] static const bool prepared = prepare_fibers();
    constexpr size_t FENCE = sizeof gfe_shared_memory - MOST_SHARED;
    gridDim = grid;
    grids++;
    multiplications = control().multiplications;
    wrong_multiplication = control().wrong_multiplication;
    Shuffle order(grid.x);
    for (unsigned i = 0; i < grid.x; i++) {
        blockIdx.x = order.next();
        std::memset(gfe_shared_memory, POISON, shared_bytes + FENCE);
        ASAN_POISON_MEMORY_REGION(gfe_shared_memory + shared_bytes, FENCE);
        run_block(kernel, size.x);
        ASAN_UNPOISON_MEMORY_REGION(gfe_shared_memory + shared_bytes, FENCE);
        for (size_t j = 0; j < FENCE; j++)
            require(gfe_shared_memory[shared_bytes + j] == POISON, "a write past shared memory");
    }
    control().multiplications = multiplications;
}

} // namespace

bool barrier(bool vote) {
    const unsigned thread = threadIdx.x;
    check_warp();
    block->votes = block->votes || vote;
    block->waiting++;
    switch_fiber(fibers[block->running], scheduler);
    threadIdx.x = thread;
    return block->verdict;
}

// On a card, two threads that each rewrite their own bits of one word lose one of the writes. Only
// the latest writers are remembered, which is all of them in a small matrix.
void claim(const uint64_t *word) {
    static struct Claim {
        const uint64_t *word;
        uint64_t grid, thread;
    } claims[1024];
    Claim &last = claims[reinterpret_cast<uintptr_t>(word) / sizeof *word % std::size(claims)];
    const uint64_t thread = uint64_t{blockIdx.x} * MOST_THREADS + threadIdx.x;
    require(last.word != word || last.grid != grids || last.thread == thread,
            "two threads of a launch store to one word");
    last = {word, grids, thread};
}

cudaError_t launch(std::function<void()> thread, dim3 grid, dim3 size, size_t shared_bytes,
                   cudaStream_t stream) {
    EMULATOR_ENTER(cudaErrorLaunchFailure);
    require(grid.x > 0 && grid.x <= INT32_MAX && size.x > 0 && size.x <= MOST_THREADS &&
                shared_bytes <= MOST_SHARED,
            "a launch is empty or past a limit");
    require(card_of(stream) == current_card(), "a launch in a stream of another card");
    control().launches[current_card()]++;
    enqueue(stream, Effect::result,
            [=, kernel = std::move(thread)] { run_grid(kernel, grid, size, shared_bytes); });
    return cudaSuccess;
}

} // namespace emulator
