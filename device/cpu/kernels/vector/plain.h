/* The operations of vector.h in plain C, and the contract of each. */
#ifndef GFE_DEVICE_CPU_KERNELS_VECTOR_PLAIN_H
#define GFE_DEVICE_CPU_KERNELS_VECTOR_PLAIN_H

/* Partial loads fill up with zeros. Neither they nor the stores touch any other byte. */
INLINE vu64 load_part(const void *from, size_t bytes) {
    vu64 x = {0};
    memcpy(&x, from, bytes);
    return x;
}

INLINE void store_part(void *to, vu64 x, size_t bytes) {
    memcpy(to, &x, bytes);
}

/* `count` unsigned elements of `size` bytes, one to a lane. */
INLINE vu32 load32(const char *from, size_t count, size_t size) {
    if (size == 4)
        return (vu32)load_part(from, 4 * count);
    vu32 x = {0};
    for (size_t i = 0; i < count; i++) {
        uint16_t element = (uint8_t)from[i];
        if (size == 2)
            memcpy(&element, from + 2 * i, 2);
        x[i] = element;
    }
    return x;
}

INLINE void store32(char *to, vu32 x, size_t count, size_t size) {
    for (size_t i = 0; i < count; i++) {
        const uint32_t element = x[i];
        memcpy(to + i * size, &element, size);
    }
}

INLINE vu64 load64(const char *from, size_t count, size_t size) {
    if (size == 8)
        return load_part(from, 8 * count);
    const vu32 narrow = load32(from, count, size);
    vu64 x = {0};
    for (size_t i = 0; i < LANES64; i++)
        x[i] = narrow[i];
    return x;
}

INLINE void store64(char *to, vu64 x, size_t count, size_t size) {
    for (size_t i = 0; i < count; i++) {
        const uint64_t element = x[i];
        memcpy(to + i * size, &element, size);
    }
}

INLINE bool any_bit(vu64 x) {
    uint64_t bits = 0;
    for (size_t i = 0; i < LANES64; i++)
        bits |= x[i];
    return bits != 0;
}

/* x y + z. It rounds once, except in the portable tier. */
INLINE vf64 mul_add(vf64 x, vf64 y, vf64 z) {
    if (VECTOR == 16)
        return x * y + z;
    for (size_t i = 0; i < LANES64; i++)
        z[i] = __builtin_fma(x[i], y[i], z[i]);
    return z;
}

INLINE vf32 mul_add_float(vf32 x, vf32 y, vf32 z) {
    return x * y + z;
}

/* The terms: each adds to `sum` some product of x and y. This one adds to each 32-bit lane the two
 * products of signed 16-bit numbers in it. */
INLINE vu64 words_term(vu64 sum, vu64 x, vu64 y) {
    const vi32 low = ((vi32)((vu32)x << 16) >> 16) * ((vi32)((vu32)y << 16) >> 16);
    return (vu64)((vu32)sum + (vu32)low + (vu32)(((vi32)x >> 16) * ((vi32)y >> 16)));
}

/* The same, with every lane of y equal to the 32 bits at `y`. */
INLINE vu64 words_term_at(vu64 sum, vu64 x, const char *y) {
    return words_term(sum, x, broadcast_word(y, 4));
}

/* Likewise the four products of an unsigned byte of x and a signed byte of y. */
INLINE vu64 bytes_term(vu64 sum, vu64 x, vu64 y) {
    vu32 total = (vu32)sum;
    for (uint32_t shift = 0; shift < 32; shift += 8)
        total += ((vu32)x >> shift & 0xff) * (vu32)((vi32)((vu32)y << (24 - shift)) >> 24);
    return (vu64)total;
}

INLINE vu64 real_term(vu64 sum, vu64 x, vu64 y) {
    return (vu64)mul_add((vf64)x, (vf64)y, (vf64)sum);
}

INLINE vu64 masks_term(vu64 sum, vu64 x, vu64 y) {
    return sum ^ (x & y);
}

/* In each 64-bit lane, bit i of byte j gains the parity of byte 7 - i of x and byte j of y. */
INLINE vu64 affine_term(vu64 sum, vu64 x, vu64 y) {
    const uint64_t ones = 0x0101010101010101;
    for (uint64_t i = 0; i < 8; i++) {
        vu64 both = (x >> (56 - 8 * i) & 0xff) * ones & y;
        for (uint64_t shift = 4; shift; shift /= 2)
            both ^= both >> shift;
        sum ^= (both & ones) << i;
    }
    return sum;
}

/* Lane j of x[i] changes places with lane i of x[j]. */
INLINE void transpose_lanes(vu64 x[LANES64]) {
    for (size_t i = 0; i < LANES64; i++) {
        for (size_t j = 0; j < i; j++) {
            const uint64_t lane = x[i][j];
            x[i][j] = x[j][i];
            x[j][i] = lane;
        }
    }
}

/* The high halves of the unsigned products. */
INLINE vu16 mul_high16(vu16 x, vu16 y) {
    for (size_t i = 0; i < VECTOR / 2; i++)
        x[i] = (uint16_t)((uint32_t)x[i] * y[i] >> 16);
    return x;
}

/* The products of the low halves of the lanes. */
INLINE vu64 mul_low_halves(vu64 x, vu64 y) {
    return (x & UINT32_MAX) * (y & UINT32_MAX);
}

/* x - y mod p, for x < p and y <= p. */
INLINE vu16 difference16(vu16 x, vu16 y, vu16 p) {
    return x - y + ((vu16)(x < y) & p);
}

INLINE vu32 difference32(vu32 x, vu32 y, vu32 p) {
    return x - y + ((vu32)(x < y) & p);
}

/* The unsigned minimum. */
INLINE vu32 least32(vu32 x, vu32 y) {
    return y + ((vu32)(x < y) & (x - y));
}

/* The start of a sum. */
INLINE vu64 zero_sum(void) {
    return (vu64){0};
}

/* Adds p to the lanes that are negative. */
INLINE vu32 lift32(vu32 x, uint32_t p) {
    return x + ((vu32)((vi32)x >> 31) & p);
}

/* The first (0) or the second (1) half of the lanes. */
INLINE vf64 half_to_real(vi32 x, size_t half) {
    vf64 y = {0};
    const size_t first = half * LANES64;
    for (size_t i = 0; i < LANES64; i++)
        y[i] = x[first + i];
    return y;
}

INLINE vi16 widen_signed_bytes(vu8 x, size_t half) {
    vi16 y = {0};
    for (size_t i = 0; i < VECTOR / 2; i++)
        y[i] = (int16_t)((x[half * VECTOR / 2 + i] ^ 128) - 128);
    return y;
}

/* 2^52 plus the even (0) or the odd (1) lanes. */
INLINE vf64 biased_alternate(vu32 x, size_t odd) {
    return (vf64)((odd ? (vu64)x >> 32 : (vu64)x & UINT32_MAX) | EXPONENT_52);
}

/* The low halves of the lanes of both, in turn. */
INLINE vu32 interleave(vu64 even, vu64 odd) {
    return (vu32)((even & UINT32_MAX) | odd << 32);
}

/* Likewise the high halves. */
INLINE vu32 interleave_high(vu64 even, vu64 odd) {
    return (vu32)(even >> 32 | (odd & ~(uint64_t)UINT32_MAX));
}

#endif
