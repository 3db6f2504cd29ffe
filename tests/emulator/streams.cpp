// Streams and events. Work runs only when the host waits for it, and the other streams' work runs
// either first or as late as it may, at random; so a missing wait gives a wrong result.
#include <deque>
#include <memory>
#include <set>

#include "tests/emulator/internal.hpp"

namespace {

struct Queue;

// The moment at which a queue has done `count` operations.
struct Moment {
    std::shared_ptr<Queue> queue;
    uint64_t count = 0;
};

struct Operation {
    Moment after;
    emulator::Effect effect;
    std::function<void()> work;
};

struct Queue {
    int card = 0;
    uint64_t done = 0;
    std::deque<Operation> pending;
};

} // namespace

struct CUstream_st {
    std::shared_ptr<Queue> queue;
};

struct CUevent_st {
    int card;
    Moment recorded;
};

namespace emulator {
namespace {

constexpr size_t LONGEST_QUEUE = 512;

std::set<cudaStream_t> &streams() {
    static std::set<cudaStream_t> all;
    return all;
}

Moment end_of(cudaStream_t stream) {
    require(streams().count(stream) != 0, "the stream is the default one, or does not exist");
    return {stream->queue, stream->queue->done + stream->queue->pending.size()};
}

void run_until(const Moment &moment) {
    while (moment.queue && moment.queue->done < moment.count) {
        Queue &queue = *moment.queue;
        const Operation operation = std::move(queue.pending.front());
        run_until(operation.after);
        queue.pending.pop_front();
        queue.done++;
        if (operation.effect == Effect::result && ++control().results == control().flip_result)
            run_and_flip(queue.card, operation.work);
        else if (operation.work)
            operation.work();
    }
}

void wait_for(const Moment &moment) {
    if (!moment.queue || moment.queue->done >= moment.count)
        return;
    const int card = moment.queue->card;
    expose_memory(card, true);
    for (cudaStream_t other : streams())
        if (other->queue != moment.queue && other->queue->card == card && draw() % 2 == 0)
            run_until(end_of(other));
    run_until(moment);
    expose_memory(card, false);
}

} // namespace

int card_of(cudaStream_t stream) {
    return end_of(stream).queue->card;
}

void enqueue(cudaStream_t stream, Effect effect, std::function<void()> work) {
    const Moment end = end_of(stream);
    if (end.queue->pending.size() >= LONGEST_QUEUE)
        wait_for(end);
    end.queue->pending.push_back({{}, effect, std::move(work)});
}

void finish_all_streams() {
    for (cudaStream_t stream : streams())
        wait_for(end_of(stream));
}

} // namespace emulator

using namespace emulator;

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned flags) {
    spoil(stream);
    EMULATOR_ENTER();
    require(flags == cudaStreamNonBlocking, "the stream would wait for a program's default stream");
    *stream = new CUstream_st{std::make_shared<Queue>()};
    (*stream)->queue->card = current_card();
    streams().insert(*stream);
    control().live_objects++;
    return cudaSuccess;
}

// A call that gives something back does so even when it reports an error.
cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    wait_for(end_of(stream));
    streams().erase(stream);
    delete stream;
    control().live_objects--;
    return enter();
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    EMULATOR_ENTER(cudaErrorLaunchFailure);
    wait_for(end_of(stream));
    return cudaSuccess;
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned flags) {
    EMULATOR_ENTER();
    require(flags == 0 && event->card == card_of(stream), "a wait across cards is not emulated");
    stream->queue->pending.push_back({event->recorded, Effect::none, nullptr});
    return cudaSuccess;
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned /*flags*/) {
    spoil(event);
    EMULATOR_ENTER();
    *event = new CUevent_st{current_card(), {}};
    control().live_objects++;
    return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
    delete event;
    control().live_objects--;
    return enter();
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
    EMULATOR_ENTER();
    require(event->card == card_of(stream), "an event is recorded in another card's stream");
    event->recorded = end_of(stream);
    return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
    EMULATOR_ENTER(cudaErrorLaunchFailure);
    wait_for(event->recorded);
    return cudaSuccess;
}
