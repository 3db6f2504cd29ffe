/* Descartes' method in the Bernstein basis, with rounded coefficients.
 *
 * The sign changes among a polynomial's Bernstein coefficients on an interval bound its roots
 * there, with the same parity. De Casteljau's averages give the coefficients on both halves, and
 * an average does not enlarge an error. So they need only as many bits as the polynomial's values
 * lose by cancellation, far fewer than its own coefficients have. When a sign that matters is in
 * doubt, they are made afresh from the exact polynomial. */
#include <limits.h>
#include <stdlib.h>

#include "host/memory.h"
#include "host/roots/roots.h"

/* From low 2^exponent to (low + 1) 2^exponent. */
typedef struct interval {
    mpz_t low;
    long exponent;
    gfe_zpoly bernstein; /* a positive multiple of them, each off by at most `error` */
    unsigned long error;
    size_t guard; /* the bits of the least one when they were made */
} interval;

typedef struct search {
    gfe_context *ctx;
    const gfe_zpoly *f;
    interval *stack;
    size_t depth;
    gfe_real_roots *found;
} search;

/* f(x) becomes f(x + by). */
static gfe_status translate(gfe_context *ctx, gfe_zpoly *f, const mpz_t by) {
    for (size_t i = 0; mpz_sgn(by) && i + 1 < f->length; i++) {
        for (size_t j = f->length - 1; j-- > i;)
            mpz_addmul(f->c[j], f->c[j + 1], by);
        GFE_CHECK(gfe_poll(ctx));
    }
    return GFE_OK;
}

/* Divides out the binomials, and rounds. What is not 0 keeps `guard` bits, and so its sign. */
static void normalise(interval *in) {
    mpz_t *b = in->bernstein.c;
    const size_t degree = in->bernstein.length - 1;
    long least = LONG_MAX;
    mpz_t binomial;
    mpz_init_set_ui(binomial, 1);
    for (size_t i = 0; i <= degree; i++) {
        mpz_mul_2exp(b[i], b[i], degree + in->guard);
        mpz_tdiv_q(b[i], b[i], binomial);
        if (mpz_sgn(b[i]) && gfe_bit_length(b[i]) < least)
            least = gfe_bit_length(b[i]);
        mpz_mul_ui(binomial, binomial, degree - i);
        mpz_divexact_ui(binomial, binomial, i + 1);
    }
    for (size_t i = 0; i <= degree; i++)
        gfe_shift(b[i], b[i], (long)in->guard - least);
    in->error = 2;
    mpz_clear(binomial);
}

/* With g the polynomial on [0, 1], the coefficient of x^(d - i) in (x + 1)^d g(1 / (x + 1)) is
 * the i-th Bernstein coefficient times a binomial. */
static gfe_status expand(const search *s, interval *in) {
    gfe_zpoly *g = &in->bernstein;
    const long degree = (long)g->length - 1;
    const double growth = (double)(labs(in->exponent) + gfe_bit_length(in->low) + 3);
    const double bits = (double)(gfe_integers_bits(s->f) + in->guard) + growth * (double)degree;
    GFE_CHECK(gfe_room_for_bits(s->ctx, bits * (double)(g->length * (s->depth + 1))));
    for (long i = 0; i <= degree; i++)
        gfe_shift(g->c[i], s->f->c[i], in->exponent * (in->exponent < 0 ? i - degree : i));
    GFE_CHECK(translate(s->ctx, g, in->low));
    for (long length = degree; length > 0; length--) {
        for (long i = 1; i <= length; i++)
            mpz_add(g->c[i], g->c[i], g->c[i - 1]);
        GFE_CHECK(gfe_poll(s->ctx));
    }
    normalise(in);
    return GFE_OK;
}

/* Among the signs that are certain; the others could only add more. */
static size_t count_changes(const interval *in, bool *in_doubt) {
    size_t changes = 0;
    int last = 0;
    *in_doubt = false;
    for (size_t i = 0; i < in->bernstein.length; i++) {
        if (mpz_cmpabs_ui(in->bernstein.c[i], in->error) <= 0) {
            *in_doubt = true;
            continue;
        }
        changes += mpz_sgn(in->bernstein.c[i]) == -last;
        last = mpz_sgn(in->bernstein.c[i]);
    }
    return changes;
}

static gfe_status push(search *s, interval model) {
    GFE_CHECK(GFE_RESERVE(s->ctx, s->stack, s->depth + 1));
    interval *in = &s->stack[s->depth++];
    *in = model;
    mpz_init(in->low);
    return gfe_integers_init(s->ctx, &in->bernstein, s->f->length);
}

static void pop(search *s) {
    interval *in = &s->stack[--s->depth];
    mpz_clear(in->low);
    gfe_integers_clear(&in->bernstein);
}

/* Sums stand for the averages, and are halved once at the end. The half with fewer changes goes
 * on top, which keeps the stack as low as the logarithm of the degree. */
static gfe_status bisect(search *s) {
    s->stack[s->depth - 1].exponent--;
    s->stack[s->depth - 1].error++;
    GFE_CHECK(push(s, s->stack[s->depth - 1]));
    interval *left = &s->stack[s->depth - 1];
    interval *right = left - 1;
    mpz_mul_2exp(left->low, right->low, 1);
    mpz_add_ui(right->low, left->low, 1);
    mpz_t *b = right->bernstein.c;
    const size_t degree = right->bernstein.length - 1;
    for (size_t level = 0; level <= degree; level++) {
        for (size_t i = 0; level && i + level <= degree; i++)
            mpz_add(b[i], b[i], b[i + 1]);
        mpz_tdiv_q_2exp(left->bernstein.c[level], b[0], level);
        GFE_CHECK(gfe_poll(s->ctx));
    }
    for (size_t i = 0; i <= degree; i++)
        mpz_tdiv_q_2exp(b[i], b[i], degree - i);
    bool in_doubt = false;
    if (count_changes(left, &in_doubt) > count_changes(right, &in_doubt)) {
        const interval kept = *left;
        *left = *right;
        *right = kept;
    }
    return GFE_OK;
}

static gfe_status keep_root(search *s, const interval *in) {
    gfe_real_roots *found = s->found;
    GFE_CHECK(GFE_RESERVE(s->ctx, found->roots, found->count + 1));
    gfe_real_root *root = &found->roots[found->count++];
    *root = (gfe_real_root){.exponent = in->exponent, .guard = 64, .step = 2};
    mpz_init_set(root->low, in->low);
    return GFE_OK;
}

/* Bisects the interval on top, or is done with it. */
static gfe_status examine(search *s) {
    interval *in = &s->stack[s->depth - 1];
    bool in_doubt = false;
    size_t changes = count_changes(in, &in_doubt);
    if (changes < 2 && in_doubt) {
        in->guard *= 2;
        GFE_CHECK(expand(s, in));
        changes = count_changes(in, &in_doubt); /* and now a doubt is an exact 0 */
    }
    if (changes >= 2)
        return bisect(s);
    if (changes == 1)
        GFE_CHECK(keep_root(s, in));
    pop(s);
    return GFE_OK;
}

/* Fujiwara: every root is less than twice the largest |c[d - i] / c[d]|^(1 / i). */
static long bound_exponent(const gfe_zpoly *f) {
    const long degree = (long)f->length - 1;
    long largest = LONG_MIN;
    for (long i = 1; i <= degree; i++) {
        const long bits = gfe_bit_length(f->c[degree - i]) - gfe_bit_length(f->c[degree]) + 1;
        const long exponent = bits / i + (bits % i > 0);
        if (mpz_sgn(f->c[degree - i]) && exponent > largest)
            largest = exponent;
    }
    return largest + 1;
}

gfe_status gfe_isolate_roots(gfe_context *ctx, gfe_real_roots *found, const gfe_zpoly *f) {
    gfe_status status = GFE_OK;
    search s = {.ctx = ctx, .f = f, .found = found};
    *found = (gfe_real_roots){0};
    /* An interval starts as zeros, which are in doubt. */
    for (long low = -1; low <= 0 && f->length > 1; low++) {
        GFE_TRY(push(&s, (interval){.exponent = bound_exponent(f), .guard = f->length + 64}));
        mpz_set_si(s.stack->low, low);
        while (s.depth)
            GFE_TRY(examine(&s));
    }
done:
    while (s.depth)
        pop(&s);
    gfe_free(s.stack);
    return status;
}

void gfe_real_roots_clear(gfe_real_roots *found) {
    for (size_t i = 0; i < found->count; i++)
        mpz_clear(found->roots[i].low);
    gfe_free(found->roots);
    *found = (gfe_real_roots){0};
}
