// Device memory: protected from the host and from other cards, poisoned when it is new, fenced on
// both sides, and alive only between its allocation and its release in their stream.
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <map>
#include <vector>

#include "tests/emulator/internal.hpp"

// A real pool can be out of memory while it holds enough in pieces. This one is at its worst: a
// piece serves only its own size, and goes back to the card only by a trim after its free has run.
struct CUmemPoolHandle_st {
    int card;
    std::map<size_t, size_t> pieces; // how many of each size
    size_t idle;                     // their bytes
};

namespace emulator {
namespace {

constexpr size_t FENCE = 256; // also the alignment
constexpr size_t SEGMENT = size_t{64} << 20;
// Only this much of an allocation is poisoned, or searched for a bit to flip.
constexpr size_t HEAD = size_t{128} << 10;

using Byte = unsigned char;
using Ranges = std::map<Byte *, size_t>;

struct Card {
    Ranges segments, vacant;
    Ranges promised;                       // from the call that allocates to the call that frees
    Ranges alive;                          // the same in the order of the stream
    std::map<Byte *, cudaMemPool_t> pools; // of the promised
    size_t used = 0;
    size_t dying = 0; // frees that wait in a stream
};

Card &card_at(int index) {
    static Card cards[MOST_CARDS];
    return cards[index];
}

Ranges &pinned() {
    static Ranges ranges;
    return ranges;
}

bool contains(const Ranges &ranges, const void *memory, size_t bytes) {
    auto *start = static_cast<Byte *>(const_cast<void *>(memory));
    auto after = ranges.upper_bound(start);
    return after != ranges.begin() && (--after, start + bytes <= after->first + after->second);
}

size_t with_fences(size_t bytes) {
    return (bytes + FENCE - 1) / FENCE * FENCE + 2 * FENCE;
}

Byte *carve(Card &card, size_t bytes) {
    auto place = std::find_if(card.vacant.begin(), card.vacant.end(),
                              [&](const auto &range) { return range.second >= bytes; });
    if (place == card.vacant.end()) {
        const size_t size = std::max(bytes, SEGMENT);
        void *segment = mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (segment == MAP_FAILED)
            return nullptr;
        (void)madvise(segment, size, MADV_HUGEPAGE); // which makes mprotect quick
        card.segments.emplace(static_cast<Byte *>(segment), size);
        place = card.vacant.emplace(static_cast<Byte *>(segment), size).first;
    }
    const auto [start, size] = *place;
    card.vacant.erase(place);
    if (size > bytes)
        card.vacant.emplace(start + bytes, size - bytes);
    return start;
}

void vacate(Card &card, Byte *start, size_t bytes) {
    auto range = card.vacant.emplace(start, bytes).first;
    if (range != card.vacant.begin() && std::prev(range)->first + std::prev(range)->second == start)
        --range;
    for (auto next = std::next(range);
         next != card.vacant.end() && range->first + range->second == next->first;
         next = card.vacant.erase(next))
        range->second += next->second;
}

void bring_to_life(Card &card, Byte *memory, size_t bytes) {
    ASAN_UNPOISON_MEMORY_REGION(memory - FENCE, with_fences(bytes));
    std::memset(memory - FENCE, POISON, FENCE + std::min(bytes, HEAD));
    std::memset(memory + bytes, POISON, FENCE);
    ASAN_POISON_MEMORY_REGION(memory - FENCE, FENCE);
    ASAN_POISON_MEMORY_REGION(memory + bytes, FENCE);
    card.alive.emplace(memory, bytes);
}

void bury(Card &card, Byte *memory, size_t bytes) {
    for (const Byte *fence : {memory - FENCE, memory + bytes}) {
        ASAN_UNPOISON_MEMORY_REGION(fence, FENCE);
        require(std::count(fence, fence + FENCE, POISON) == FENCE, "a write past an allocation");
    }
    require(card.alive.erase(memory) == 1, "memory is freed before it is allocated");
    std::memset(memory, POISON, std::min(bytes, HEAD));
    ASAN_POISON_MEMORY_REGION(memory, std::min(bytes, HEAD));
    vacate(card, memory - FENCE, with_fences(bytes));
    card.dying--;
}

void copy(int card, Byte *dst, const void *src, size_t bytes, bool upload) {
    require_device_memory(card, upload ? dst : src, bytes);
    require(contains(pinned(), upload ? src : dst, bytes),
            "a copy's host memory is not pinned, so the copy would not be asynchronous");
    std::memcpy(dst, src, bytes);
    // Any other bit of an uploaded index could send a kernel into the emulator's own memory.
    if (++control().results == control().flip_result)
        dst[upload ? 0 : draw() % bytes] ^= 1;
}

} // namespace

void expose_memory(int card, bool exposed) {
    for (const auto &[start, size] : card_at(card).segments)
        require(mprotect(start, size, exposed ? PROT_READ | PROT_WRITE : PROT_NONE) == 0,
                "the host is out of memory");
}

void require_device_memory(int card, const void *memory, size_t bytes) {
    require(contains(card_at(card).alive, memory, bytes),
            "an operand is not within one live allocation of the stream's card");
}

void run_and_flip(int card, const std::function<void()> &work) {
    std::map<Byte *, std::vector<Byte>> before;
    for (const auto &[start, size] : card_at(card).alive)
        before[start].assign(start, start + std::min(size, HEAD));
    work();
    std::vector<Byte *> changed;
    for (const auto &[start, bytes] : before)
        for (size_t i = 0; i < bytes.size(); i++)
            if (start[i] != bytes[i])
                changed.push_back(start + i);
    if (!changed.empty())
        *changed[draw() % changed.size()] ^= static_cast<Byte>(1U << (draw() % 8));
}

} // namespace emulator

using namespace emulator;

cudaError_t cudaMemGetInfo(size_t *free, size_t *total) {
    EMULATOR_ENTER();
    *total = control().memory;
    *free = *total - std::min(*total, card_at(current_card()).used);
    return cudaSuccess;
}

cudaError_t cudaMemPoolCreate(cudaMemPool_t *pool, const cudaMemPoolProps *properties) {
    spoil(pool);
    EMULATOR_ENTER();
    require(properties->allocType == cudaMemAllocationTypePinned &&
                properties->location.type == cudaMemLocationTypeDevice,
            "a pool's properties are invalid");
    *pool = new CUmemPoolHandle_st{properties->location.id, {}, 0};
    control().live_objects++;
    return cudaSuccess;
}

cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t pool, cudaMemPoolAttr /*attribute*/,
                                    void *value) {
    require(pool != nullptr && value != nullptr, "a pool's attribute is missing");
    return enter();
}

cudaError_t cudaMemPoolTrimTo(cudaMemPool_t pool, size_t kept) {
    EMULATOR_ENTER();
    if (kept == 0 && card_at(pool->card).dying == 0)
        *pool = {pool->card, {}, 0};
    return cudaSuccess;
}

cudaError_t cudaMemPoolDestroy(cudaMemPool_t pool) {
    delete pool;
    control().live_objects--;
    return enter();
}

cudaError_t cudaMallocFromPoolAsync(void **memory, size_t bytes, cudaMemPool_t pool,
                                    cudaStream_t stream) {
    spoil(memory);
    EMULATOR_ENTER();
    require(bytes > 0 && pool->card == card_of(stream), "an allocation is empty or misplaced");
    Card &card = card_at(pool->card);
    if (size_t &pieces = pool->pieces[bytes]; pieces > 0) {
        pieces--;
        pool->idle -= bytes;
    }
    const bool fits = card.used + pool->idle + bytes <= control().memory;
    Byte *start = fits ? carve(card, with_fences(bytes)) : nullptr;
    if (start == nullptr)
        return cudaErrorMemoryAllocation;
    *memory = start + FENCE;
    card.promised.emplace(start + FENCE, bytes);
    card.pools.emplace(start + FENCE, pool);
    card.used += bytes;
    control().peak_memory = std::max(control().peak_memory, card.used);
    control().live_objects++;
    enqueue(stream, Effect::none,
            [&card, start, bytes] { bring_to_life(card, start + FENCE, bytes); });
    return cudaSuccess;
}

cudaError_t cudaFreeAsync(void *memory, cudaStream_t stream) {
    Card &card = card_at(card_of(stream));
    const auto range = card.promised.extract(static_cast<Byte *>(memory));
    require(!range.empty(), "memory is freed twice, or on another card");
    cudaMemPool_t pool = card.pools.extract(range.key()).mapped();
    pool->pieces[range.mapped()]++;
    pool->idle += range.mapped();
    card.used -= range.mapped();
    card.dying++;
    control().live_objects--;
    enqueue(stream, Effect::none,
            [&card, start = range.key(), bytes = range.mapped()] { bury(card, start, bytes); });
    // A real pool reuses it at once.
    if (range.mapped() > SEGMENT)
        finish_all_streams();
    return enter();
}

cudaError_t cudaHostAlloc(void **memory, size_t bytes, unsigned /*flags*/) {
    spoil(memory);
    EMULATOR_ENTER(cudaErrorMemoryAllocation);
    void *start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return cudaErrorMemoryAllocation;
    *memory = std::memset(start, POISON, std::min(bytes, HEAD / 8));
    pinned().emplace(static_cast<Byte *>(start), bytes);
    control().live_objects++;
    return cudaSuccess;
}

cudaError_t cudaFreeHost(void *memory) {
    // After a failure the plugin's own wait may have failed too; the driver then waits.
    if (control().fail_call != 0)
        finish_all_streams();
    const auto range = pinned().extract(static_cast<Byte *>(memory));
    require(!range.empty() && munmap(memory, range.mapped()) == 0, "pinned memory is freed twice");
    control().live_objects--;
    return enter();
}

cudaError_t cudaMemsetAsync(void *memory, int byte, size_t bytes, cudaStream_t stream) {
    EMULATOR_ENTER();
    enqueue(stream, Effect::result, [=, card = card_of(stream)] {
        require_device_memory(card, memory, bytes);
        std::memset(memory, byte, bytes);
    });
    return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void *dst, const void *src, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
    EMULATOR_ENTER();
    require(bytes > 0, "an empty copy");
    enqueue(stream, Effect::none, [=, card = card_of(stream)] {
        copy(card, static_cast<Byte *>(dst), src, bytes, kind == cudaMemcpyHostToDevice);
    });
    return cudaSuccess;
}
