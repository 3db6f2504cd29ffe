/* Monomials as packed words.
 *
 * A monomial is a row of fields of 8, 16, 32 or 64 bits, most significant first: its exponents,
 * and the degrees that its order compares. So a product is a sum of words, and the order is that
 * of the words once the reversed fields are complemented. The top bit of each field is a guard: it
 * is 0 in a monomial, so a sum of two never carries into the next field, and a set guard says that
 * the layout has to be widened. */
#ifndef GFE_F4_MONOMIAL_LAYOUT_H
#define GFE_F4_MONOMIAL_LAYOUT_H

#include "host/ideal/ideal.h"

GFE_BEGIN

typedef struct gfe_layout {
    gfe_order order; /* its weights are borrowed */
    size_t variables, words;
    size_t own_variables;  /* the ring's; in a module, those of its positions follow */
    unsigned width;        /* of a field, in bits */
    uint64_t guards;       /* the same in every word */
    uint64_t *reversed;    /* for each word, the fields in which less is greater */
    uint64_t *exponents;   /* for each word, the fields that are exponents */
    uint32_t *field_of;    /* each variable */
    uint32_t *variable_of; /* each field that is an exponent */
} gfe_layout;

/* Clear it after a failure too. */
gfe_status gfe_layout_init(gfe_context *ctx, gfe_layout *layout, gfe_order order, size_t variables,
                           unsigned width);
void gfe_layout_clear(gfe_layout *layout);

/* False if the monomial does not fit. */
bool gfe_monomial_pack(const gfe_layout *layout, uint64_t *m, const gfe_power *powers,
                       size_t count);
/* Gives the powers by increasing variable, and returns their number. */
size_t gfe_monomial_unpack(const gfe_layout *layout, gfe_power *powers, const uint64_t *m);
/* Copies a monomial from a narrower layout of the same order. */
void gfe_monomial_widen(const gfe_layout *layout, uint64_t *m, const gfe_layout *narrow,
                        const uint64_t *from);
/* False if the result does not fit. */
bool gfe_monomial_lcm(const gfe_layout *layout, uint64_t *lcm, const uint64_t *a,
                      const uint64_t *b);
/* The total degree, weighted if the order is. It reads the exponents alone. */
uint64_t gfe_monomial_degree(const gfe_layout *layout, const uint64_t *m);
/* Bit v % 64 is set for each variable v that occurs. */
uint64_t gfe_monomial_mask(const gfe_layout *layout, const uint64_t *m);

/* In a module: the position of a term, and whether it belongs to a combination of generators. */
uint32_t gfe_monomial_position(const gfe_layout *layout, const uint64_t *m);

static inline bool gfe_monomial_is_tracking(const gfe_layout *layout, const uint64_t *m) {
    return layout->order.positions.tracking && !(m[0] >> (64 - layout->width));
}

/* Visits the variables that occur in a monomial, in no particular order:
 * see GFE_EACH_POWER. */
typedef struct gfe_walk {
    const gfe_layout *layout;
    const uint64_t *m;
    size_t word;
    uint64_t rest;
    uint32_t variable;
    uint64_t exponent;
} gfe_walk;

static inline bool gfe_walk_next(gfe_walk *walk) {
    const gfe_layout *layout = walk->layout;
    for (; !walk->rest; walk->word++) {
        if (walk->word == layout->words)
            return false;
        walk->rest = walk->m[walk->word] & layout->exponents[walk->word];
    }
    const unsigned shift = (unsigned)__builtin_ctzll(walk->rest) & ~(layout->width - 1);
    walk->exponent = (walk->rest >> shift) & (UINT64_MAX >> (64 - layout->width));
    walk->variable =
        layout->variable_of[(walk->word * 64 - 1 - shift) >> __builtin_ctz(layout->width)];
    walk->rest ^= walk->exponent << shift;
    return true;
}

#define GFE_EACH_POWER(walk, ring, monomial)                                                       \
    for (gfe_walk walk = {.layout = (ring), .m = (monomial)}; gfe_walk_next(&(walk));)

/* Negative, zero or positive as a is less than, equal to or greater than b. */
static inline int gfe_monomial_compare(const gfe_layout *layout, const uint64_t *a,
                                       const uint64_t *b) {
    for (size_t i = 0; i < layout->words; i++)
        if (a[i] != b[i])
            return (a[i] ^ layout->reversed[i]) < (b[i] ^ layout->reversed[i]) ? -1 : 1;
    return 0;
}

static inline bool gfe_monomial_divides(const gfe_layout *layout, const uint64_t *a,
                                        const uint64_t *b) {
    for (size_t i = 0; i < layout->words; i++)
        if ((((b[i] | layout->guards) - a[i]) & layout->guards) != layout->guards)
            return false;
    return true;
}

/* False if the result does not fit. */
static inline bool gfe_monomial_multiply(const gfe_layout *layout, uint64_t *product,
                                         const uint64_t *a, const uint64_t *b) {
    uint64_t all = 0;
    for (size_t i = 0; i < layout->words; i++)
        all |= product[i] = a[i] + b[i];
    return !(all & layout->guards);
}

/* b must divide a. */
static inline void gfe_monomial_divide(const gfe_layout *layout, uint64_t *quotient,
                                       const uint64_t *a, const uint64_t *b) {
    for (size_t i = 0; i < layout->words; i++)
        quotient[i] = a[i] - b[i];
}

/* Field by field, a - b where that is positive, else 0. */
static inline uint64_t gfe_word_excess(const gfe_layout *layout, uint64_t a, uint64_t b) {
    const uint64_t difference = (a | layout->guards) - b;
    const uint64_t kept = difference & layout->guards;
    return difference & (kept - (kept >> (layout->width - 1)));
}

GFE_END

#endif
