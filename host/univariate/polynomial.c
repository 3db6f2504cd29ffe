/* The ring, and the operations that take linear time. */
#include <string.h>

#include "host/memory.h"
#include "host/univariate/ntt.h"

void gfe_uring_init(gfe_context *ctx, gfe_uring *ring, const gfe_field *field) {
    *ring = (gfe_uring){.ctx = ctx, .field = *field};
    for (size_t i = 0; gfe_ntt_tier(i); i++)
        ring->kernels = gfe_ntt_tier(i);
}

void gfe_uring_clear(gfe_uring *ring) {
    for (size_t i = 0; i < GFE_NTT_PRIMES; i++) {
        gfe_free(ring->primes[i].roots);
        gfe_free(ring->primes[i].inverse_roots);
    }
    gfe_free(ring->work);
    memset(ring->primes, 0, sizeof ring->primes);
    ring->work = NULL;
}

void gfe_uring_add_multiple(const gfe_uring *ring, uint64_t *c, uint64_t factor, const uint64_t *d,
                            size_t count) {
    const gfe_field *field = &ring->field;
    if (field->degree == 1 && field->p < GFE_NTT_MODULUS_LIMIT) {
        ring->kernels->add_elements(c, factor, d, count, field->p);
        return;
    }
    for (size_t i = 0; i < count; i++)
        if (d[i])
            c[i] = gfe_add(field, c[i], factor == 1 ? d[i] : gfe_mul(field, factor, d[i]));
}

void gfe_upoly_clear(gfe_upoly *f) {
    gfe_free(f->c);
    *f = (gfe_upoly){0};
}

void gfe_upolys_clear(gfe_upoly *list, size_t count) {
    for (size_t i = 0; i < count; i++)
        gfe_upoly_clear(&list[i]);
}

gfe_status gfe_upoly_pad(gfe_uring *ring, gfe_upoly *f, size_t length) {
    if (length <= f->length)
        return GFE_OK;
    GFE_CHECK(GFE_RESERVE(ring->ctx, f->c, length));
    memset(f->c + f->length, 0, (length - f->length) * sizeof *f->c);
    f->length = length;
    return GFE_OK;
}

gfe_status gfe_upoly_copy(gfe_uring *ring, gfe_upoly *out, gfe_upoly f) {
    if (f.length) {
        GFE_CHECK(GFE_RESERVE(ring->ctx, out->c, f.length));
        memmove(out->c, f.c, f.length * sizeof *f.c);
    }
    out->length = f.length;
    return GFE_OK;
}

gfe_status gfe_upoly_reverse(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, size_t length) {
    GFE_CHECK(gfe_upoly_copy(ring, out, f));
    if (!f.length)
        return GFE_OK;
    GFE_CHECK(gfe_upoly_pad(ring, out, length));
    for (size_t i = 0; i < length / 2; i++) {
        const uint64_t kept = out->c[i];
        out->c[i] = out->c[length - 1 - i];
        out->c[length - 1 - i] = kept;
    }
    gfe_upoly_trim(out);
    return GFE_OK;
}

gfe_status gfe_upoly_add(gfe_uring *ring, gfe_upoly *f, uint64_t factor, size_t shift,
                         gfe_upoly g) {
    if (!factor || !g.length)
        return GFE_OK;
    GFE_CHECK(gfe_upoly_pad(ring, f, shift + g.length));
    gfe_uring_add_multiple(ring, f->c + shift, factor, g.c, g.length);
    gfe_upoly_trim(f);
    return GFE_OK;
}

gfe_status gfe_upoly_add_term(gfe_uring *ring, gfe_upoly *f, uint64_t factor, size_t exponent) {
    uint64_t one = 1;
    return gfe_upoly_add(ring, f, factor, exponent, (gfe_upoly){&one, 1});
}

void gfe_upoly_scale(const gfe_uring *ring, gfe_upoly *f, uint64_t factor) {
    if (factor != 1)
        gfe_uring_add_multiple(ring, f->c, gfe_sub(&ring->field, factor, 1), f->c, f->length);
}

bool gfe_upoly_is_sparse(gfe_upoly f, size_t most) {
    size_t terms = 0;
    for (size_t i = 0; i < f.length && terms <= most; i++)
        terms += f.c[i] != 0;
    return terms <= most;
}

size_t gfe_upoly_valuation(gfe_upoly f) {
    size_t first = 0;
    while (!f.c[first])
        first++;
    return first;
}

size_t gfe_upoly_step(gfe_upoly f, size_t step) {
    size_t last = gfe_upoly_valuation(f);
    for (size_t i = last + 1; i < f.length && step != 1; i++) {
        if (!f.c[i])
            continue;
        if (i - last != step)
            step = gfe_gcd(step, i - last);
        last = i;
    }
    return step;
}

gfe_status gfe_upoly_deflate(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, size_t shift,
                             size_t step) {
    const size_t length = gfe_ceil_div(f.length - shift, step);
    GFE_CHECK(GFE_RESERVE(ring->ctx, out->c, length));
    for (size_t i = 0; i < length; i++)
        out->c[i] = f.c[shift + i * step];
    out->length = length;
    return GFE_OK;
}

gfe_status gfe_upoly_inflate(gfe_uring *ring, gfe_upoly *f, size_t shift, size_t step) {
    const size_t length = f->length;
    if (!length || (shift == 0 && step == 1))
        return GFE_OK;
    GFE_CHECK(gfe_upoly_pad(ring, f, shift + (length - 1) * step + 1));
    for (size_t i = length; i-- > 0;) {
        const uint64_t coefficient = f->c[i];
        f->c[i] = 0;
        f->c[shift + i * step] = coefficient;
    }
    return GFE_OK;
}
