// What the parts of the emulator share.
#pragma once

#include <cstring>

#include <cuda_runtime.h>

#include "tests/emulator/control.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(memory, bytes) ((void)(memory), (void)(bytes))
#define ASAN_UNPOISON_MEMORY_REGION(memory, bytes) ((void)(memory), (void)(bytes))
#endif

// Counts a call, and returns from it if it is to fail.
#define EMULATOR_ENTER(error)                                                                      \
    if (const cudaError_t injected = emulator::enter(error); injected != cudaSuccess)              \
    return injected

namespace emulator {

constexpr int MOST_CARDS = 8;
constexpr unsigned char POISON = 0xa5;

// cards.cpp
Control &control();
int current_card();
cudaError_t enter(cudaError_t error = cudaErrorUnknown);
uint64_t draw();

// What a call that fails leaves in place of the object that it was to create.
template <class T> void spoil(T **object) {
    std::memset(static_cast<void *>(object), POISON, sizeof(void *));
}

// streams.cpp
enum class Effect {
    none,
    result // it writes the card's memory, where a bit may be flipped
};
int card_of(cudaStream_t stream);
void enqueue(cudaStream_t stream, Effect effect, std::function<void()> work);
void finish_all_streams();

// memory.cpp
// A card's memory can be touched only while the card works.
void expose_memory(int card, bool exposed);
void require_device_memory(int card, const void *memory, size_t bytes);
void run_and_flip(int card, const std::function<void()> &work);

} // namespace emulator
