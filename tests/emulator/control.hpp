// What a test can set and see in the emulator, whose plugin exports the one instance.
#pragma once

#include <cstddef>
#include <cstdint>

namespace emulator {

// A setting with a name in capitals starts from that environment variable.
struct Control {
    int cards = 2;                   // GFELIM_EMULATOR_CARDS
    int driver = 13000;              // GFELIM_EMULATOR_DRIVER; 0 is none, and less is too old
    size_t memory = size_t{4} << 30; // GFELIM_EMULATOR_MEMORY, of each card
    int architecture = 75;

    // Calls of CUDA and cuBLAS, and operations that wrote memory, are counted from 1.
    uint64_t calls = 0, results = 0;
    uint64_t fail_call = 0;   // GFELIM_EMULATOR_FAIL
    bool lose_card = false;   // GFELIM_EMULATOR_LOSE: every later call fails as well
    uint64_t flip_result = 0; // GFELIM_EMULATOR_FLIP: one bit of what it wrote

    // The same for the long multiplications in kernels, of which one can give a wrong result.
    uint64_t multiplications = 0, wrong_multiplication = 0;

    uint64_t launches[8] = {}; // on each card
    size_t peak_memory = 0;    // on any card
    long live_objects = 0;     // allocations, streams, events, pools and handles
};

constexpr const char *CONTROL_SYMBOL = "gfe_emulator_control"; // a function that returns it

} // namespace emulator
