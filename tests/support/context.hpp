// A context for tests, and the fields that they run over.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

#include "host/field/field.h"

#define ASSERT_OK(ctx, call) ASSERT_EQ((call), GFE_OK) << gfe_context_error(ctx)
#define EXPECT_OK(ctx, call) EXPECT_EQ((call), GFE_OK) << gfe_context_error(ctx)

// Seeded, so that failures repeat.
class Context {
  public:
    Context() : ctx_(gfe_context_new()) {
        gfe_context_set_seed(ctx_, 1);
    }
    ~Context() {
        gfe_context_free(ctx_);
    }
    Context(const Context &) = delete;
    Context &operator=(const Context &) = delete;

    operator gfe_context *() const {
        return ctx_;
    }
    gfe_context *operator->() const {
        return ctx_;
    }

    gfe_field field(uint64_t size) const {
        gfe_field result{};
        EXPECT_OK(ctx_, gfe_field_init(ctx_, &result, size));
        return result;
    }

  private:
    gfe_context *ctx_;
};

// The primes on each side of 2^7, 2^8, 2^15, 2^16, 2^31 and 2^32, and the extremes.
inline std::vector<uint64_t> edge_primes() {
    return {2,          3,          127,        131,        251,
            257,        32749,      32771,      65521,      65537,
            2147483647, 2147483659, 4294967291, 4294967311, 9223372036854775783ULL};
}

// 2^2, 3^2, 3^5, 2^8, 251^2, 2^16, 7^11, 65537^2, 3^39, 2^62 and the largest square of a prime.
inline std::vector<uint64_t> edge_prime_powers() {
    return {4,
            9,
            243,
            256,
            63001,
            65536,
            1977326743,
            4295098369,
            4052555153018976267ULL,
            1ULL << 62,
            3037000493ULL * 3037000493ULL};
}

inline std::vector<uint64_t> edge_fields() {
    std::vector<uint64_t> sizes = edge_primes();
    for (uint64_t size : edge_prime_powers())
        sizes.push_back(size);
    return sizes;
}
