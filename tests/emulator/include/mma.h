// The 16 x 16 x 16 product of signed bytes of CUDA's wmma. A lane keeps half a row of the sums,
// and all of the operands that it needs, so no lane waits for another. No card has that layout.
#pragma once

#include <algorithm>
#include <cstring>

#ifdef __AVX2__
#include <immintrin.h>
#endif

#include <cuda_runtime.h>

namespace nvcuda::wmma {

struct matrix_a;
struct matrix_b;
struct accumulator;
struct row_major;
struct col_major;
enum layout_t {
    mem_row_major
};

template <class Use, int M, int N, int K, class T, class Layout = void> struct fragment;

template <> struct fragment<matrix_a, 16, 16, 16, signed char, row_major> { int16_t row[16]; };
template <> struct fragment<matrix_b, 16, 16, 16, signed char, col_major> { int16_t cols[8][16]; };
template <> struct fragment<accumulator, 16, 16, 16, int> {
    static constexpr int num_elements = 8;
    int x[num_elements];
};

namespace detail {

using Left = fragment<matrix_a, 16, 16, 16, signed char, row_major>;
using Right = fragment<matrix_b, 16, 16, 16, signed char, col_major>;
using Sums = fragment<accumulator, 16, 16, 16, int>;

// Every lane of the warp must make the same call.
inline void check(const void *memory, size_t stride_bytes) {
    const auto address = reinterpret_cast<uintptr_t>(memory);
    emulator::require(address % 32 == 0 && stride_bytes % 16 == 0,
                      "wmma needs a pointer aligned to 32 bytes and a stride of 16");
    emulator::warp_trace = emulator::warp_trace * 3 + address + stride_bytes;
}

inline size_t row() {
    return threadIdx.x % 16;
}

inline size_t first_col() {
    return size_t{threadIdx.x} / 16 % 2 * 8;
}

inline void widen(int16_t (&dst)[16], const signed char *src) {
#ifdef __AVX2__
    const __m256i wide =
        _mm256_cvtepi8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i *>(src)));
    std::memcpy(dst, &wide, sizeof wide);
#else
    std::copy(src, src + 16, dst);
#endif
}

} // namespace detail

inline void fill_fragment(detail::Sums &sums, int value) {
    for (int &sum : sums.x)
        sum = value;
}

inline void load_matrix_sync(detail::Left &a, const signed char *memory, unsigned stride) {
    detail::check(memory, stride);
    detail::widen(a.row, memory + detail::row() * stride);
}

inline void load_matrix_sync(detail::Right &b, const signed char *memory, unsigned stride) {
    detail::check(memory, stride);
    for (size_t j = 0; j < 8; j++)
        detail::widen(b.cols[j], memory + (detail::first_col() + j) * stride);
}

inline void store_matrix_sync(int *memory, const detail::Sums &sums, unsigned stride,
                              layout_t /*layout*/) {
    detail::check(memory, stride * sizeof(int));
    std::memcpy(memory + detail::row() * stride + detail::first_col(), sums.x, sizeof sums.x);
}

inline void mma_sync(detail::Sums &result, const detail::Left &a, const detail::Right &b,
                     const detail::Sums &sums) {
    emulator::warp_trace++;
#ifdef __AVX2__
    const auto load = [](const void *memory) {
        return _mm256_loadu_si256(static_cast<const __m256i *>(memory));
    };
    const auto pair = [&](size_t j) {
        return _mm256_hadd_epi32(_mm256_madd_epi16(load(a.row), load(b.cols[j])),
                                 _mm256_madd_epi16(load(a.row), load(b.cols[j + 1])));
    };
    const __m256i low = _mm256_hadd_epi32(pair(0), pair(2));
    const __m256i high = _mm256_hadd_epi32(pair(4), pair(6));
    const __m256i dots = _mm256_add_epi32(_mm256_permute2x128_si256(low, high, 0x20),
                                          _mm256_permute2x128_si256(low, high, 0x31));
    _mm256_storeu_si256(reinterpret_cast<__m256i *>(result.x),
                        _mm256_add_epi32(dots, load(sums.x)));
#else
    for (size_t j = 0; j < 8; j++) {
        int sum = sums.x[j];
        for (size_t k = 0; k < 16; k++)
            sum += a.row[k] * b.cols[j][k];
        result.x[j] = sum;
    }
#endif
}

} // namespace nvcuda::wmma
