// cuBLAS's 8-bit product, in the one form that is dependable on every card.
#include <algorithm>
#include <vector>

#include <cublas_v2.h>

#include "tests/emulator/internal.hpp"

struct cublasContext {
    int card;
    cudaStream_t stream;
};

namespace emulator {
namespace {

// c (m x n, by columns) = or += the transpose of a (k x m) times b (k x n).
struct Gemm {
    const int8_t *a, *b;
    int32_t *c;
    size_t m, n, k;
    bool accumulate;
};

constexpr size_t SQUARE = 4;

// Compilers turn these sums of 16-bit products into the widest instructions that there are.
void multiply_square(const Gemm &gemm, int32_t *c, const int16_t *a, const int16_t *b) {
    int32_t sums[SQUARE][SQUARE] = {};
    for (size_t l = 0; l < gemm.k; l++)
        for (size_t j = 0; j < SQUARE; j++)
            for (size_t i = 0; i < SQUARE; i++)
                sums[j][i] += a[i * gemm.k + l] * b[j * gemm.k + l];
    for (size_t j = 0; j < SQUARE; j++)
        for (size_t i = 0; i < SQUARE; i++) {
            int32_t &entry = c[j * gemm.m + i];
            require(!__builtin_add_overflow(gemm.accumulate ? entry : 0, sums[j][i], &entry),
                    "a sum of cublasGemmEx overflows");
        }
}

void multiply(int card, const Gemm &gemm) {
    require_device_memory(card, gemm.a, gemm.m * gemm.k);
    require_device_memory(card, gemm.b, gemm.n * gemm.k);
    require_device_memory(card, gemm.c, gemm.m * gemm.n * sizeof(int32_t));
    constexpr size_t BAND = 64;
    const std::vector<int16_t> b(gemm.b, gemm.b + gemm.n * gemm.k);
    for (size_t band = 0; band < gemm.m; band += BAND) {
        const size_t rows = std::min(BAND, gemm.m - band);
        const std::vector<int16_t> a(gemm.a + band * gemm.k, gemm.a + (band + rows) * gemm.k);
        for (size_t j = 0; j < gemm.n; j += SQUARE)
            for (size_t i = 0; i < rows; i += SQUARE)
                multiply_square(gemm, gemm.c + j * gemm.m + band + i, &a[i * gemm.k],
                                &b[j * gemm.k]);
    }
}

} // namespace
} // namespace emulator

using namespace emulator;

const char *cublasGetStatusString(cublasStatus_t status) {
    return status == CUBLAS_STATUS_NOT_INITIALIZED ? "the library was not initialized"
                                                   : "the function failed to launch on the GPU";
}

cublasStatus_t cublasCreate(cublasHandle_t *handle) {
    spoil(handle);
    if (enter() != cudaSuccess)
        return CUBLAS_STATUS_NOT_INITIALIZED;
    *handle = new cublasContext{current_card(), nullptr};
    control().live_objects++;
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
    delete handle;
    control().live_objects--;
    return enter() == cudaSuccess ? CUBLAS_STATUS_SUCCESS : CUBLAS_STATUS_NOT_INITIALIZED;
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream) {
    if (enter() != cudaSuccess)
        return CUBLAS_STATUS_NOT_INITIALIZED;
    require(card_of(stream) == handle->card, "cuBLAS is given another card's stream");
    handle->stream = stream;
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasGemmEx(cublasHandle_t handle, cublasOperation_t op_a, cublasOperation_t op_b,
                            int m, int n, int k, const void *alpha, const void *a,
                            cudaDataType type_a, int lda, const void *b, cudaDataType type_b,
                            int ldb, const void *beta, void *c, cudaDataType type_c, int ldc,
                            cublasComputeType_t /*compute*/, cublasGemmAlgo_t /*algorithm*/) {
    if (enter() != cudaSuccess)
        return CUBLAS_STATUS_EXECUTION_FAILED;
    const int32_t keep = *static_cast<const int32_t *>(beta);
    require(handle->card == current_card(), "a cuBLAS handle is used on another card");
    require(op_a == CUBLAS_OP_T && op_b == CUBLAS_OP_N && type_a == CUDA_R_8I &&
                type_b == CUDA_R_8I && type_c == CUDA_R_32I,
            "cublasGemmEx needs signed bytes in the layout TN");
    require(*static_cast<const int32_t *>(alpha) == 1 && (keep == 0 || keep == 1),
            "cublasGemmEx needs alpha 1, and beta 0 or 1");
    for (const int size : {m, n, k})
        require(size > 0 && size <= 32768 && size % 16 == 0,
                "cublasGemmEx needs dimensions that are multiples of 16, up to 32768");
    require(lda == k && ldb == k && ldc == m, "gaps between columns are not emulated");
    for (const void *pointer : {a, b, static_cast<const void *>(c)})
        require(reinterpret_cast<uintptr_t>(pointer) % 128 == 0,
                "cublasGemmEx needs pointers aligned to 128 bytes");
    const Gemm gemm{static_cast<const int8_t *>(a),
                    static_cast<const int8_t *>(b),
                    static_cast<int32_t *>(c),
                    static_cast<size_t>(m),
                    static_cast<size_t>(n),
                    static_cast<size_t>(k),
                    keep == 1};
    enqueue(handle->stream, Effect::result, [gemm, card = handle->card] { multiply(card, gemm); });
    return CUBLAS_STATUS_SUCCESS;
}
