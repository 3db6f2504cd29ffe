// Every call that gfelim makes of CUDA and cuBLAS. plugin.h has the contract of each function.
#include <cstring>

#include <cublas_v2.h>
#include <cuda_runtime.h>

#include "device/cuda/kernels/pivots.cuh"
#include "device/cuda/kernels/planes.cuh"
#include "device/cuda/kernels/sweep.cuh"
#include "device/cuda/plugin.h"

#define CALL(function, ...)                                                                        \
    do {                                                                                           \
        const gfe_fault fault_ = fault_of(#function, function(__VA_ARGS__));                       \
        if (fault_.call != nullptr)                                                                \
            return fault_;                                                                         \
    } while (false)

// A failed call may leave anything in its first argument, which must not be freed later.
#define CREATE(function, object, ...)                                                              \
    do {                                                                                           \
        auto made_ = *(object);                                                                    \
        CALL(function, &made_, __VA_ARGS__);                                                       \
        *(object) = made_;                                                                         \
    } while (false)

namespace gfe {
namespace {

gfe_fault fault_of(const char *call, cudaError_t error) {
    return error == cudaSuccess ? gfe_fault{} : gfe_fault{call, cudaGetErrorString(error)};
}

gfe_fault fault_of(const char *call, cublasStatus_t status) {
    return status == CUBLAS_STATUS_SUCCESS ? gfe_fault{}
                                           : gfe_fault{call, cublasGetStatusString(status)};
}

gfe_fault count(int *cards) {
    // The runtime reports a missing driver as an old one; its version, 0, tells them apart.
    int driver = 0;
    CALL(cudaDriverGetVersion, &driver);
    if (driver == 0)
        return {"cudaDriverGetVersion", "no NVIDIA driver is installed"};
    CALL(cudaGetDeviceCount, cards);
    return {};
}

gfe_fault describe(gfe_card_info *info, int index) {
    cudaDeviceProp properties{};
    CALL(cudaGetDeviceProperties, &properties, index);
    static_assert(sizeof info->name == sizeof properties.name);
    std::memcpy(info->name, properties.name, sizeof info->name);
    info->major = properties.major;
    info->minor = properties.minor;
    info->multiprocessors = properties.multiProcessorCount;
    info->memory = properties.totalGlobalMem;
    CALL(cudaDriverGetVersion, &info->driver);
    CALL(cudaRuntimeGetVersion, &info->runtime);
    return {};
}

// A pool of our own, so that a program's other users of CUDA keep their settings. It holds on to
// freed memory, which by default it would return to the driver at every synchronisation.
gfe_fault open_pool(gfe_card *card) {
    int supported = 0;
    CALL(cudaDeviceGetAttribute, &supported, cudaDevAttrMemoryPoolsSupported, card->index);
    if (supported == 0)
        return {"cudaDeviceGetAttribute", "the card or its driver has no memory pools"};
    cudaMemPoolProps properties{};
    properties.allocType = cudaMemAllocationTypePinned;
    properties.location.type = cudaMemLocationTypeDevice;
    properties.location.id = card->index;
    CREATE(cudaMemPoolCreate, &card->pool, &properties);
    uint64_t threshold = UINT64_MAX;
    CALL(cudaMemPoolSetAttribute, card->pool, cudaMemPoolAttrReleaseThreshold, &threshold);
    return {};
}

gfe_fault open(gfe_card *card) {
    CALL(cudaSetDevice, card->index);
    CREATE(cudaStreamCreateWithFlags, &card->work, cudaStreamNonBlocking);
    CREATE(cudaStreamCreateWithFlags, &card->uploads, cudaStreamNonBlocking);
    CREATE(cudaEventCreateWithFlags, &card->uploaded, cudaEventDisableTiming);
    for (cudaEvent_t &event : card->marks)
        CREATE(cudaEventCreateWithFlags, &event, cudaEventDisableTiming);
    cublasHandle_t blas = nullptr;
    CALL(cublasCreate, &blas);
    card->blas = blas;
    CALL(cublasSetStream, card->blas, card->work);
    size_t total = 0;
    CALL(cudaMemGetInfo, &card->free_memory, &total);
    return open_pool(card);
}

// Whatever gives something back goes on past errors, which a lost card returns from every call.
void drain(gfe_card *card) {
    (void)cudaSetDevice(card->index);
    for (cudaStream_t stream : {card->uploads, card->work})
        if (stream != nullptr)
            (void)cudaStreamSynchronize(stream);
}

void close(gfe_card *card) {
    drain(card);
    if (card->blas != nullptr)
        (void)cublasDestroy(card->blas);
    if (card->pool != nullptr)
        (void)cudaMemPoolDestroy(card->pool);
    for (cudaEvent_t event : card->marks)
        if (event != nullptr)
            (void)cudaEventDestroy(event);
    if (card->uploaded != nullptr)
        (void)cudaEventDestroy(card->uploaded);
    for (cudaStream_t stream : {card->uploads, card->work})
        if (stream != nullptr)
            (void)cudaStreamDestroy(stream);
    *card = {};
}

// The current device belongs to the calling thread, so each function sets it.
gfe_fault alloc(gfe_card *card, void **memory, size_t bytes) {
    CALL(cudaSetDevice, card->index);
    void *made = nullptr;
    cudaError_t error = cudaMallocFromPoolAsync(&made, bytes, card->pool, card->work);
    if (error == cudaErrorMemoryAllocation) {
        // The pool may hold enough in pieces, which it can return only when their frees have run.
        CALL(cudaStreamSynchronize, card->work);
        CALL(cudaMemPoolTrimTo, card->pool, 0);
        error = cudaMallocFromPoolAsync(&made, bytes, card->pool, card->work);
    }
    if (error == cudaSuccess)
        *memory = made;
    return fault_of("cudaMallocFromPoolAsync", error);
}

gfe_fault release(gfe_card *card, void *memory) {
    const cudaError_t selected = cudaSetDevice(card->index);
    CALL(cudaFreeAsync, memory, card->work);
    return fault_of("cudaSetDevice", selected);
}

gfe_fault pin(gfe_card *card, void **memory, size_t bytes) {
    CALL(cudaSetDevice, card->index);
    CREATE(cudaHostAlloc, memory, bytes, cudaHostAllocDefault);
    return {};
}

void unpin(gfe_card *card, void *memory) {
    drain(card);
    (void)cudaFreeHost(memory);
}

gfe_fault zero(gfe_card *card, void *memory, size_t bytes) {
    CALL(cudaSetDevice, card->index);
    CALL(cudaMemsetAsync, memory, 0, bytes, card->work);
    return {};
}

// A stream waits for the event as it was last recorded, so one event serves every upload.
gfe_fault send(gfe_card *card, void *device, const void *pinned, size_t bytes) {
    CALL(cudaSetDevice, card->index);
    CALL(cudaMemcpyAsync, device, pinned, bytes, cudaMemcpyHostToDevice, card->uploads);
    CALL(cudaEventRecord, card->uploaded, card->uploads);
    CALL(cudaStreamWaitEvent, card->work, card->uploaded, 0);
    return {};
}

gfe_fault fetch(gfe_card *card, void *pinned, const void *device, size_t bytes) {
    CALL(cudaSetDevice, card->index);
    CALL(cudaMemcpyAsync, pinned, device, bytes, cudaMemcpyDeviceToHost, card->work);
    return {};
}

gfe_fault mark(gfe_card *card, unsigned number) {
    CALL(cudaSetDevice, card->index);
    CALL(cudaEventRecord, card->marks[number], card->work);
    return {};
}

gfe_fault wait(gfe_card *card, unsigned number) {
    CALL(cudaSetDevice, card->index);
    CALL(cudaEventSynchronize, card->marks[number]);
    return {};
}

struct Launch {
    cudaStream_t stream;
    unsigned blocks;
    const Frame *frame;
    const void *argument;

    template <class Argument>
    gfe_fault operator()(void (*kernel)(Frame, Argument), size_t shared_bytes = 0) const {
        static_assert(sizeof(Frame) + sizeof(Argument) <= 4096, "the limit on parameters");
        void *parameters[] = {const_cast<Frame *>(frame), const_cast<void *>(argument)};
        CALL(cudaLaunchKernel, kernel, dim3(blocks), dim3(GFE_GPU_THREADS), parameters,
             shared_bytes, stream);
        return {};
    }
};

template <u32 BITS> gfe_fault launch_product(const Launch &run, gfe_gpu_kernel kernel) {
    if (kernel == GFE_GPU_SWEEP)
        return run(sweep_kernel<BITS>, tile_memory<BITS>());
    if constexpr (BITS != ANY)
        if (kernel == GFE_GPU_TILE_PRODUCT)
            return run(tile_product_kernel<BITS>, tile_memory<BITS>());
    return run(scalar_product_kernel<BITS>);
}

gfe_fault launch_by_width(const Launch &run, gfe_gpu_kernel kernel) {
    switch (run.frame->field.degree > 1 ? ANY : run.frame->field.bits) {
    case 1:
        return launch_product<1>(run, kernel);
    case 8:
        return launch_product<8>(run, kernel);
    case 16:
        return launch_product<16>(run, kernel);
    case 32:
        return launch_product<32>(run, kernel);
    case 64:
        return launch_product<64>(run, kernel);
    default:
        return launch_product<ANY>(run, kernel);
    }
}

gfe_fault launch(gfe_card *card, gfe_gpu_kernel kernel, unsigned blocks, const Frame *frame,
                 const void *argument) {
    CALL(cudaSetDevice, card->index);
    const Launch run{card->work, blocks, frame, argument};
    switch (kernel) {
    case GFE_GPU_FILL:
        return run(fill_kernel);
    case GFE_GPU_DIAGONAL:
        return run(diagonal_kernel);
    case GFE_GPU_DETECT:
        return run(detect_kernel);
    case GFE_GPU_SWAP:
        return run(swap_kernel);
    case GFE_GPU_AUDIT:
        return run(audit_kernel);
    case GFE_GPU_SPLIT:
        return run(split_kernel);
    case GFE_GPU_JOIN:
        return run(join_kernel);
    case GFE_GPU_ELIMINATE:
        return run(eliminate_kernel, sizeof(Elimination::Shared));
    case GFE_GPU_CERTIFY:
        return run(certify_kernel);
    default:
        return launch_by_width(run, kernel);
    }
}

// cuBLAS stores by columns, so it is asked for the transpose: b times the transpose of a. It reads
// alpha and beta before it returns.
gfe_fault gemm(gfe_card *card, const gfe_gemm *job) {
    const int32_t alpha = 1;
    const int32_t beta = job->accumulate ? 1 : 0;
    CALL(cudaSetDevice, card->index);
    CALL(cublasGemmEx, card->blas, CUBLAS_OP_T, CUBLAS_OP_N, job->cols, job->rows, job->depth,
         &alpha, job->b, CUDA_R_8I, job->depth, job->a, CUDA_R_8I, job->depth, &beta, job->sums,
         CUDA_R_32I, job->cols, CUBLAS_COMPUTE_32I, CUBLAS_GEMM_DEFAULT);
    return {};
}

const gfe_plugin table = {GFE_PLUGIN_VERSION,
                          count,
                          describe,
                          open,
                          close,
                          alloc,
                          release,
                          pin,
                          unpin,
                          zero,
                          send,
                          fetch,
                          mark,
                          wait,
                          launch,
                          gemm};

} // namespace
} // namespace gfe

extern "C" __attribute__((visibility("default"))) const gfe_plugin *gfe_cuda_plugin() {
    return &gfe::table;
}
