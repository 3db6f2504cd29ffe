/* What a tier gives the rest of the back end: single-threaded kernels that never fail.
 * kernels/tier.c is compiled once for each tier. */
#ifndef GFE_DEVICE_CPU_TIER_H
#define GFE_DEVICE_CPU_TIER_H

#include "device/cpu/ranges.h"
#include "host/threads.h"

GFE_BEGIN

typedef struct gfe_method gfe_method;
struct gfe_pack;
struct gfe_tile;

/* How a tier multiplies in one field.
 *
 * Every product adds multiples of rows to other rows. The rows are packed into vectors and the
 * coefficients into words, so that a sum of `depth` field products becomes a sum of terms, each a
 * word times a vector, that the machine adds up exactly. Only the finished sum is reduced. */
struct gfe_method {
    gfe_field field;
    size_t depth;         /* the most products in one sum */
    size_t short_depth;   /* for a method that finishes a sum in several parts: the most in each */
    size_t block_lanes;   /* packed rows of this width and of full depth stay in the L2 cache */
    size_t strassen_from; /* the least dimension for which it pays; 0 where `add` is missing */

    unsigned unit_log; /* 2^unit_log lanes are packed together, */
    size_t vectors;    /* into this many vectors for each term */
    size_t word;       /* the bytes of a packed coefficient */
    size_t limbs;      /* terms for one product, or */
    unsigned fuse_log; /* 2^fuse_log products in one term */
    size_t planes;     /* separate sums, from which `finish` interpolates */

    void (*pack_lanes)(const gfe_method *method, const struct gfe_pack *pack);
    /* Coefficients lie `along` the sum in a product's rows, and `across` it in a sweep's. */
    void (*pack_along)(const gfe_method *method, const struct gfe_pack *pack);
    void (*pack_across)(const gfe_method *method, const struct gfe_pack *pack);
    void (*multiply_along)(const gfe_method *method, const struct gfe_tile *tile);
    void (*multiply_across)(const gfe_method *method, const struct gfe_tile *tile);
    /* Adds the sums to their rows; NULL if multiplying does so. */
    void (*finish)(const gfe_method *method, const struct gfe_tile *tile);

    /* Worked out once, in the types that the kernels need. */
    double inverse, minus_p; /* 1 / p and -p */
    float short_inverse;
    /* For Montgomery's products, with R = 2^32 for elements of 32 bits and 2^16 for shorter ones.
     */
    uint32_t p_inverse;                    /* mod R */
    uint32_t r_squared, shifted_r_squared; /* R^2 and 256 R^2 mod p */
    union {
        uint64_t matrices[256]; /* of the elements of F_(2^k), as GFNI takes them */
        struct {
            int64_t weights[5];
            double ratios[5];
        } wide;
        struct {
            double modulus[GFE_MAX_FIELD_DEGREE];
            double spacing;  /* a power of 2, from one digit to the next in a double */
            size_t per_word; /* digits in a double */
            uint64_t split;  /* p^(degree / 2) */
            bool halves;     /* digits are too long to multiply whole */
        } extension;
    };
};

/* The vector terms that one product in the field takes. A core does about two a cycle. */
static inline double gfe_method_terms(const gfe_method *method) {
    return (double)(method->vectors * method->limbs * method->planes) /
           (double)((size_t)1 << (method->unit_log + method->fuse_log));
}

/* For j < count: panel[to[j]] -= factors[first + j] * row. */
typedef struct gfe_multiples {
    const char *row;
    const char *factors; /* one long row of elements */
    size_t first;
    const uint32_t *to;
    size_t count;
    size_t known; /* at least `count`: so many rows of `to` may be prefetched */
} gfe_multiples;

/* Workspace has the alignment of host/memory.h. A kernel returns early once `*stop` is set. */
typedef struct gfe_tier {
    const char *name;
    void (*choose)(gfe_method *method, const gfe_field *field);
    /* The bytes of workspace for sums of any length up to `depth`, over rows of `lanes` lanes. */
    size_t (*workspace)(const gfe_method *method, size_t depth, size_t lanes);
    /* c += a b, or c -= a b */
    void (*product)(const gfe_method *method, void *workspace, gfe_view c, gfe_view a, gfe_view b,
                    bool subtract, const int *stop);
    /* No step is deeper than `depth`. */
    void (*sweep)(const gfe_method *method, void *workspace, gfe_view panel,
                  const gfe_program *program, gfe_leg leg, size_t depth, const int *stop);
    void (*subtract)(const gfe_method *method, void *workspace, gfe_view panel,
                     const gfe_multiples *multiples);
    /* out = x + y, or x - y, on whole cache lines, in a prime field or in characteristic 2. */
    void (*add)(const gfe_method *method, char *out, const char *x, const char *y, size_t cols,
                bool subtract);
} gfe_tier;

extern const gfe_tier gfe_tier_portable, gfe_tier_avx2, gfe_tier_avx512, gfe_tier_avx512_vnni;

/* For tests, which bring tiers of their own. */
gfe_status gfe_cpu_open_tier(gfe_context *ctx, gfe_backend **be, const gfe_tier *tier);

GFE_END

#endif
