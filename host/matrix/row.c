/* Loops over one row in host memory, compiled for each width of element. */
#include "host/matrix/view.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Returns loop(field of a constant width, ...). */
#define FOR_WIDTH(field, loop, ...)                                                                \
    switch ((field)->bits) {                                                                       \
    case 1:                                                                                        \
        return loop(&(const gfe_field){.bits = 1}, __VA_ARGS__);                                   \
    case 8:                                                                                        \
        return loop(&(const gfe_field){.bits = 8}, __VA_ARGS__);                                   \
    case 16:                                                                                       \
        return loop(&(const gfe_field){.bits = 16}, __VA_ARGS__);                                  \
    case 32:                                                                                       \
        return loop(&(const gfe_field){.bits = 32}, __VA_ARGS__);                                  \
    default:                                                                                       \
        return loop(&(const gfe_field){.bits = 64}, __VA_ARGS__);                                  \
    }

/* A bit for each non-zero one of at most 64 elements, from a multiple of 64 on. */
ALWAYS_INLINE uint64_t support_word(const gfe_field *field, const void *row, size_t first,
                                    size_t count) {
    if (field->bits == 1)
        return ((const uint64_t *)row)[first / 64] & (UINT64_MAX >> (64 - count));
    /* Bytes first, which vectorises; a product then collects the low bits of eight. */
    union {
        uint8_t bytes[64];
        uint64_t words[8];
    } flags = {{0}};
    for (size_t j = 0; j < count; j++)
        flags.bytes[j] = gfe_load(field, row, first + j) != 0;
    uint64_t word = 0;
    for (size_t i = 0; i < 8; i++)
        word |= (flags.words[i] * UINT64_C(0x0102040810204080) >> 56) << (8 * i);
    return word;
}

ALWAYS_INLINE size_t support(const gfe_field *field, uint64_t *set, const void *row, size_t cols) {
    size_t count = 0;
    for (size_t first = 0; first < cols; first += 64) {
        const uint64_t word = cols - first >= 64 ? support_word(field, row, first, 64)
                                                 : support_word(field, row, first, cols - first);
        count += gfe_count_bits(word);
        if (set)
            set[first / 64] = word;
    }
    return count;
}

size_t gfe_row_support(const gfe_field *field, uint64_t *set, const void *row,
                       size_t cols){FOR_WIDTH(field, support, set, row, cols)}

ALWAYS_INLINE size_t terms(const gfe_field *field, uint32_t *names_out, uint64_t *values,
                           const void *row, const uint32_t *names, size_t cols) {
    size_t count = 0;
    for (size_t first = 0; first < cols; first += 64) {
        uint64_t word = cols - first >= 64 ? support_word(field, row, first, 64)
                                           : support_word(field, row, first, cols - first);
        for (; word; word &= word - 1) {
            const size_t j = first + (size_t)__builtin_ctzll(word);
            names_out[count] = names[j];
            values[count++] = gfe_load(field, row, j);
        }
    }
    return count;
}

size_t gfe_row_terms(const gfe_field *field, uint32_t *names_out, uint64_t *values, const void *row,
                     const uint32_t *names,
                     size_t cols){FOR_WIDTH(field, terms, names_out, values, row, names, cols)}

ALWAYS_INLINE size_t gather(const gfe_field *field, void *dst, const void *src,
                            const uint32_t *cols, size_t first, size_t end) {
    for (size_t j = first; j < end; j++)
        gfe_store(field, dst, j, gfe_load(field, src, cols[j]));
    return 0;
}

static size_t gather_any(const gfe_field *field, void *dst, const void *src, const uint32_t *cols,
                         size_t first, size_t end) {
    FOR_WIDTH(field, gather, dst, src, cols, first, end)
}

void gfe_row_gather(const gfe_field *field, void *dst, const void *src, const uint32_t *cols,
                    size_t first, size_t end) {
    gather_any(field, dst, src, cols, first, end);
}
