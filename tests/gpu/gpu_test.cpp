// The GPU back end, on whichever plugin lies beside this program: the emulated one or the real one.
#include "device/select/devices.h"
#include "tests/device/kernel_suite.hpp"
#include "tests/support/context.hpp"

namespace {

class Gpu : public testing::Test {
  protected:
    void SetUp() override {
        ASSERT_OK(ctx, gfe_context_set_device(ctx, "cuda"));
        gpu = ctx->devices->gpus[0];
    }

    KernelSuite suite(uint64_t field, size_t size) const {
        return {{gfe_gpu_backend(gpu)}, ctx.field(field), size};
    }

    Context ctx;
    gfe_gpu *gpu = nullptr;
};

TEST_F(Gpu, KernelsAgreeWithTheReference) {
    for (const uint64_t field : edge_fields())
        suite(field, 40).all();
}

TEST_F(Gpu, CublasAgreesWithTheReference) {
    gfe_gpu_set_blas_edge(gpu, 2);
    for (const uint64_t field : edge_fields()) {
        suite(field, 40).products();
        suite(field, 40).sweeps();
    }
}

} // namespace
