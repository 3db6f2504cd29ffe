// The differential suite: every kernel of any back end, against the reference.
#pragma once

#include <cstddef>
#include <vector>

#include "device/backend.h"

// Each back end gets the same cases, whose answers are worked out once. Most dimensions are at most
// `size`, and less in fields with slow scalar arithmetic: 20 makes a quick check, 150 a thorough
// one. Failures are reported to GoogleTest.
struct KernelSuite {
    std::vector<gfe_backend *> backends;
    gfe_field field;
    size_t size;

    void movers() const;
    void products() const;
    void pivots() const;
    void sweeps() const;
    // Products and steps of `depth` equal terms, each as large as some method can make it.
    void worst_cases(size_t depth) const;
    // One product of any shape, checked on random vectors, as the reference would take too long.
    void large_product(size_t rows, size_t depth, size_t cols) const;
    // One random program, with steps of about the given depth.
    void sweep(size_t slots, size_t lanes, size_t depth) const;

    void all() const {
        movers();
        products();
        pivots();
        sweeps();
        worst_cases(8 * size);
    }
};
