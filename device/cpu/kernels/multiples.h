/* Multiples of a single row: sparse rows, steps of depth 1, and pivots. With no sum to delay,
 * packing gains nothing, so each product is reduced at once, or is a mere sign. */
#ifndef GFE_DEVICE_CPU_KERNELS_MULTIPLES_H
#define GFE_DEVICE_CPU_KERNELS_MULTIPLES_H

#include "device/cpu/kernels/blocks.h"

enum {
    ROWS_AHEAD = 12, /* how far scattered rows are prefetched */
    SPAN_VECTORS = 4 /* of a row, taken in one pass over the factors */
};

INLINE bool has_montgomery(const gfe_field *field) {
    return field->degree == 1 && field->bits >= 8 && field->bits <= 32;
}

static void prepare_montgomery(gfe_method *method) {
    const gfe_field *field = &method->field;
    const uint32_t p = (uint32_t)field->p;
    method->p_inverse = p; /* right in 3 bits; each step of Newton's doubles that */
    for (int i = 0; i < 4; i++)
        method->p_inverse *= 2 - p * method->p_inverse;
    const uint64_t r = (UINT64_C(1) << (field->bits == 32 ? 32 : 16)) % p;
    method->r_squared = (uint32_t)gfe_mul(field, r, r);
    method->shifted_r_squared = (uint32_t)gfe_mul(field, method->r_squared, 256);
}

/* x y / R mod p. With m = x y / p mod R, the products x y and m p have the same low half, and both
 * high halves are below p. */
INLINE vu16 montgomery16(const gfe_method *method, vu16 x, vu16 y) {
    const vu16 p = splat16((uint32_t)method->field.p);
    return difference16(mul_high16(x, y), mul_high16(x * splat16(method->p_inverse) * y, p), p);
}

INLINE vu32 montgomery32(const gfe_method *method, vu32 x, vu32 y) {
    const vu64 p = (vu64)splat32((uint32_t)method->field.p);
    const vu64 inverse = (vu64)splat32(method->p_inverse);
    /* All lanes of y are equal. */
    const vu64 even = mul_low_halves((vu64)x, (vu64)y);
    const vu64 odd = mul_low_halves((vu64)x >> 32, (vu64)y);
    return difference32(interleave_high(even, odd),
                        interleave_high(mul_low_halves(mul_low_halves(even, inverse), p),
                                        mul_low_halves(mul_low_halves(odd, inverse), p)),
                        (vu32)p);
}

/* x - y mod p on elements of `size` bytes, for x < p and y <= p. */
INLINE vu64 difference(vu64 x, vu64 y, uint64_t p, size_t size) {
    switch (size) {
    case 1:
        return (vu64)((vu8)x - (vu8)y + ((vu8)((vu8)x < (vu8)y) & (uint8_t)p));
    case 2:
        return (vu64)difference16((vu16)x, (vu16)y, splat16((uint32_t)p));
    case 4:
        return (vu64)difference32((vu32)x, (vu32)y, splat32((uint32_t)p));
    default:
        return x - y + ((vu64)((vi64)x < (vi64)y) & p);
    }
}

/* x factor / R on elements of `size` bytes. */
INLINE vu64 scale(const gfe_method *method, vu64 x, uint32_t factor, size_t size) {
    if (size == 4)
        return (vu64)montgomery32(method, (vu32)x, splat32(factor));
    if (size == 2)
        return (vu64)montgomery16(method, (vu16)x, splat16(factor));
    return (vu64)(montgomery16(method, (vu16)x & 0xff, splat16(factor)) |
                  montgomery16(method, (vu16)x >> 8, splat16(factor)) << 8);
}

typedef enum factor_kind {
    ANY_FACTORS, /* for has_montgomery */
    SIGNS,       /* 1 and -1, in a prime field */
    ONES         /* in characteristic 2 */
} factor_kind;

/* `x` is the row as `scatter` prepared it: itself or R times it, and then its negative. */
INLINE void subtract_vector(const gfe_method *method, factor_kind kind, size_t size, char *target,
                            size_t bytes, const vu64 x[2], uint64_t factor) {
    const vu64 old = load_part(target, bytes);
    if (kind == ONES) {
        store_part(target, old ^ x[0], bytes);
        return;
    }
    const vu64 y = kind == SIGNS ? x[factor != 1] : scale(method, x[0], (uint32_t)factor, size);
    store_part(target, difference(old, y, method->field.p, size), bytes);
}

/* Takes `whole` vectors and `rest` more bytes of each row, from `base` on. */
INLINE void scatter_span(const gfe_method *restrict method, factor_kind kind, size_t size,
                         const gfe_multiples *restrict m, char *base, size_t stride, vu64 x[][2],
                         size_t whole, size_t rest) {
    const gfe_field stored = {.bits = 8 * (unsigned)size};
    const size_t bytes = whole * VECTOR + rest;
    for (size_t j = 0; j < m->count; j++) {
        const char *later = base + m->to[gfe_min(j + ROWS_AHEAD, m->known - 1)] * stride;
        for (size_t at = 0; at < bytes; at += CACHE_LINE)
            __builtin_prefetch(later + at, 1);
        const uint64_t factor = kind == ONES ? 1 : gfe_load(&stored, m->factors, m->first + j);
        char *target = base + m->to[j] * stride;
        for (size_t v = 0; v < whole; v++)
            subtract_vector(method, kind, size, target + v * VECTOR, VECTOR, x[v], factor);
        if (rest)
            subtract_vector(method, kind, size, target + whole * VECTOR, rest, x[whole], factor);
    }
}

INLINE void scatter(const gfe_method *restrict method, factor_kind kind, size_t size,
                    gfe_view panel, const gfe_multiples *restrict m) {
    const size_t bits = panel.cols * method->field.bits;
    for (size_t at = 0; at < bits; at += 8 * VECTOR * SPAN_VECTORS) {
        const size_t bytes = gfe_min((bits - at + 7) / 8, VECTOR * SPAN_VECTORS);
        vu64 x[SPAN_VECTORS][2];
        for (size_t v = 0; v * VECTOR < bytes; v++) {
            const vu64 row = load_bits(m->row + at / 8 + v * VECTOR, bits - at - 8 * v * VECTOR);
            x[v][0] = kind == ANY_FACTORS ? scale(method, row, method->r_squared, size) : row;
            if (kind == SIGNS)
                x[v][1] = difference((vu64){0}, row, method->field.p, size);
        }
        char *base = (char *)panel.data + at / 8;
        const size_t whole = bytes / VECTOR;
        if (bytes == CACHE_LINE) /* the usual case, with its loops unrolled */
            scatter_span(method, kind, size, m, base, panel.stride, x, whole, 0);
        else
            scatter_span(method, kind, size, m, base, panel.stride, x, whole, bytes % VECTOR);
    }
}

/* Whether every factor is 1 or -1. */
INLINE bool has_signs(const gfe_multiples *m, uint64_t p, unsigned bits) {
    const gfe_field stored = {.bits = bits};
    for (size_t j = 0; j < m->count; j++) {
        const uint64_t factor = gfe_load(&stored, m->factors, m->first + j);
        /* One branch, as the signs are hard to predict. */
        if (gfe_min(factor ^ 1, factor ^ (p - 1)))
            return false;
    }
    return true;
}

/* Over a prime field. Returns false, having done nothing, if it has no way. */
INLINE bool scatter_sized(const gfe_method *method, size_t size, gfe_view panel,
                          const gfe_multiples *m) {
    if (has_signs(m, method->field.p, 8 * (unsigned)size))
        scatter(method, SIGNS, size, panel, m);
    else if (size <= 4)
        scatter(method, ANY_FACTORS, size, panel, m);
    else
        return false;
    return true;
}

static void run_multiples(pipeline *pipe, const gfe_method *restrict method,
                          const gfe_multiples *restrict m) {
    const gfe_field *field = &method->field;
    const gfe_view panel = pipe->tile.target;
    bool done = false;
    if (field->p == 2) {
        done = has_signs(m, 2, field->bits);
        if (done)
            scatter(method, ONES, 1, panel, m);
    } else if (field->degree == 1) {
        done = field->bits == 32   ? scatter_sized(method, 4, panel, m)
               : field->bits == 16 ? scatter_sized(method, 2, panel, m)
               : field->bits == 8  ? scatter_sized(method, 1, panel, m)
                                   : scatter_sized(method, 8, panel, m);
    }
    if (!done)
        run_step(pipe, method, &m->row, &m->factors, 1, m->first, m->to, m->count);
}

#endif
