// The part of the CUDA runtime that the plugin uses, for a plain C++ compiler.
//
// The emulator ends the process, with the reason, at anything that CUDA forbids or leaves undefined
// and that it can see. It shows logic, not speed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>

#define __global__
#define __device__
#define __shared__
#define __grid_constant__
#define __launch_bounds__(...)
#define __align__(bytes) __attribute__((aligned(bytes)))
#define __forceinline__ inline __attribute__((always_inline))
#define __noinline__

enum cudaError_t {
    cudaSuccess = 0,
    cudaErrorMemoryAllocation = 2,
    cudaErrorInsufficientDriver = 35,
    cudaErrorNoDevice = 100,
    cudaErrorInvalidDevice = 101,
    cudaErrorLaunchFailure = 719,
    cudaErrorUnknown = 999
};
enum cudaMemcpyKind {
    cudaMemcpyHostToDevice = 1,
    cudaMemcpyDeviceToHost = 2
};
enum cudaDeviceAttr {
    cudaDevAttrMemoryPoolsSupported = 115
};
enum cudaMemAllocationType {
    cudaMemAllocationTypePinned = 1
};
enum cudaMemLocationType {
    cudaMemLocationTypeDevice = 1
};
enum cudaMemPoolAttr {
    cudaMemPoolAttrReleaseThreshold = 4
};
constexpr unsigned cudaStreamNonBlocking = 1, cudaEventDisableTiming = 2, cudaHostAllocDefault = 0;

using cudaStream_t = struct CUstream_st *;
using cudaEvent_t = struct CUevent_st *;
using cudaMemPool_t = struct CUmemPoolHandle_st *;

struct cudaDeviceProp {
    char name[256];
    size_t totalGlobalMem;
    int major, minor, multiProcessorCount;
};

struct cudaMemPoolProps {
    cudaMemAllocationType allocType;
    struct {
        cudaMemLocationType type;
        int id;
    } location;
};

struct dim3 {
    unsigned x;
    explicit dim3(unsigned size = 1) noexcept : x(size) {}
};

const char *cudaGetErrorString(cudaError_t error);
cudaError_t cudaDriverGetVersion(int *version);
cudaError_t cudaRuntimeGetVersion(int *version);
cudaError_t cudaGetDeviceCount(int *count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp *properties, int card);
cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr attribute, int card);
cudaError_t cudaSetDevice(int card);

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned flags);
cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned flags);
cudaError_t cudaEventDestroy(cudaEvent_t event);
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream);
cudaError_t cudaEventSynchronize(cudaEvent_t event);

cudaError_t cudaMemGetInfo(size_t *free, size_t *total);
cudaError_t cudaMemPoolCreate(cudaMemPool_t *pool, const cudaMemPoolProps *properties);
cudaError_t cudaMemPoolSetAttribute(cudaMemPool_t pool, cudaMemPoolAttr attribute, void *value);
cudaError_t cudaMemPoolTrimTo(cudaMemPool_t pool, size_t kept);
cudaError_t cudaMemPoolDestroy(cudaMemPool_t pool);
cudaError_t cudaMallocFromPoolAsync(void **memory, size_t bytes, cudaMemPool_t pool,
                                    cudaStream_t stream);
cudaError_t cudaFreeAsync(void *memory, cudaStream_t stream);
cudaError_t cudaHostAlloc(void **memory, size_t bytes, unsigned flags);
cudaError_t cudaFreeHost(void *memory);
cudaError_t cudaMemsetAsync(void *memory, int byte, size_t bytes, cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void *dst, const void *src, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);

namespace emulator {

[[noreturn]] void violation(const char *what);

inline void require(bool condition, const char *what) {
    if (!condition)
        violation(what);
}

cudaError_t launch(std::function<void()> thread, dim3 grid, dim3 size, size_t shared_bytes,
                   cudaStream_t stream);
bool barrier(bool vote);
void claim(const uint64_t *word);

// A digest of the running thread's warp-wide calls, which must agree across its warp.
extern uint64_t warp_trace;
extern unsigned swaps;
extern uint64_t multiplications, wrong_multiplication; // as in Control

} // namespace emulator

// Arguments are copied at the call, as in CUDA.
template <class First, class Second>
cudaError_t cudaLaunchKernel(void (*kernel)(First, Second), dim3 grid, dim3 block, void **arguments,
                             size_t shared_bytes, cudaStream_t stream) {
    return emulator::launch(
        [kernel, first = *static_cast<First *>(arguments[0]),
         second = *static_cast<Second *>(arguments[1])] { kernel(first, second); },
        grid, block, shared_bytes, stream);
}

extern dim3 threadIdx, blockIdx, gridDim;

inline void __syncthreads() {
    emulator::barrier(false);
}

inline int __syncthreads_or(int vote) {
    return emulator::barrier(vote != 0) ? 1 : 0;
}

inline unsigned long long __umul64hi(unsigned long long x, unsigned long long y) {
    const unsigned error = ++emulator::multiplications == emulator::wrong_multiplication ? 2 : 0;
    return static_cast<unsigned long long>((static_cast<__uint128_t>(x) * y) >> 64) + error;
}

inline unsigned __umulhi(unsigned x, unsigned y) {
    return static_cast<unsigned>((uint64_t{x} * y) >> 32);
}

inline unsigned __dp4a(unsigned x, unsigned y, unsigned sum) {
    for (unsigned shift = 0; shift < 32; shift += 8)
        sum += ((x >> shift) & 0xff) * ((y >> shift) & 0xff);
    return sum;
}

inline void __stwb(uint64_t *word, uint64_t value) {
    emulator::claim(word);
    *word = value;
}

// A thread runs undisturbed from one barrier to the next.
template <class T> T atomicAdd(T *address, T value) {
    return (*address += value) - value;
}

template <class T> T atomicOr(T *address, T value) {
    const T old = *address;
    *address = old | value;
    return old;
}

template <class T> T atomicMin(T *address, T value) {
    const T old = *address;
    *address = value < old ? value : old;
    return old;
}

// Now and then another thread seems to have changed the word, and then changed it back.
template <class T> T atomicCAS(T *address, T expected, T value) {
    const T old = *address;
    if (old == expected && ++emulator::swaps % 64 == 0)
        return old ^ 1;
    *address = old == expected ? value : old;
    return old;
}
