// The cards, the driver, and failures on request.
#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "tests/emulator/internal.hpp"

namespace emulator {
namespace {

constexpr int RUNTIME_VERSION = 13000;
int selected = 0;

template <class T> void read_setting(T &setting, const char *name) {
    if (const char *text = std::getenv(name))
        setting = static_cast<T>(std::strtoull(text, nullptr, 10));
}

Control from_environment() {
    Control settings;
    read_setting(settings.cards, "GFELIM_EMULATOR_CARDS");
    read_setting(settings.driver, "GFELIM_EMULATOR_DRIVER");
    read_setting(settings.memory, "GFELIM_EMULATOR_MEMORY");
    read_setting(settings.fail_call, "GFELIM_EMULATOR_FAIL");
    read_setting(settings.lose_card, "GFELIM_EMULATOR_LOSE");
    read_setting(settings.flip_result, "GFELIM_EMULATOR_FLIP");
    settings.cards = std::min(settings.cards, MOST_CARDS);
    return settings;
}

bool exists(int card) {
    return card >= 0 && card < control().cards;
}

} // namespace

Control &control() {
    static Control settings = from_environment();
    return settings;
}

int current_card() {
    return selected;
}

cudaError_t enter(cudaError_t error) {
    Control &settings = control();
    if (settings.driver < RUNTIME_VERSION)
        return cudaErrorInsufficientDriver;
    settings.calls++;
    if (settings.fail_call != 0 && settings.lose_card && settings.calls >= settings.fail_call)
        return cudaErrorLaunchFailure;
    return settings.calls == settings.fail_call ? error : cudaSuccess;
}

// Not seeded, so that a failure repeats.
uint64_t draw() {
    static uint64_t state = 0;
    state = state * 6364136223846793005 + 1442695040888963407;
    return state >> 32;
}

void violation(const char *what) {
    (void)std::fprintf(stderr, "CUDA emulator: %s\n", what);
    std::abort();
}

} // namespace emulator

using emulator::control;

extern "C" __attribute__((visibility("default"))) emulator::Control *gfe_emulator_control() {
    return &control();
}

const char *cudaGetErrorString(cudaError_t error) {
    switch (error) {
    case cudaErrorMemoryAllocation:
        return "out of memory";
    case cudaErrorInsufficientDriver:
        return "CUDA driver version is insufficient for CUDA runtime version";
    case cudaErrorNoDevice:
        return "no CUDA-capable device is detected";
    case cudaErrorInvalidDevice:
        return "invalid device ordinal";
    case cudaErrorLaunchFailure:
        return "unspecified launch failure";
    default:
        return "unknown error";
    }
}

cudaError_t cudaDriverGetVersion(int *version) {
    *version = control().driver;
    return *version < emulator::RUNTIME_VERSION ? cudaSuccess : emulator::enter();
}

cudaError_t cudaRuntimeGetVersion(int *version) {
    EMULATOR_ENTER();
    *version = emulator::RUNTIME_VERSION;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count) {
    EMULATOR_ENTER();
    *count = control().cards;
    return *count == 0 ? cudaErrorNoDevice : cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int card) {
    EMULATOR_ENTER();
    if (!emulator::exists(card))
        return cudaErrorInvalidDevice;
    *properties = {"Emulated GPU", control().memory, control().architecture / 10,
                   control().architecture % 10, 2};
    return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr /*attribute*/, int card) {
    EMULATOR_ENTER();
    *value = 1;
    return emulator::exists(card) ? cudaSuccess : cudaErrorInvalidDevice;
}

cudaError_t cudaSetDevice(int card) {
    EMULATOR_ENTER();
    if (!emulator::exists(card))
        return cudaErrorInvalidDevice;
    emulator::selected = card;
    return cudaSuccess;
}
