/* The choice of a method for each product. */
#include "host/univariate/ntt.h"

/* With no more terms than this in a factor, one pass for each is faster than transforms. */
static size_t few_terms(const gfe_uring *ring) {
    return ring->field.degree == 1 && ring->field.p < GFE_NTT_MODULUS_LIMIT ? 12 : 4;
}

static gfe_status add_by_terms(gfe_uring *ring, gfe_upoly *sum, gfe_upoly sparse, gfe_upoly g) {
    for (size_t i = sparse.length; i-- > 0;)
        if (sparse.c[i])
            GFE_CHECK(gfe_upoly_add(ring, sum, sparse.c[i], i, g));
    return GFE_OK;
}

/* Kronecker's substitution: over F_(p^k), a coefficient becomes 2k - 1 places over F_p. */
static gfe_status spread(gfe_uring *ring, gfe_upoly *out, gfe_upoly f) {
    const size_t places = 2 * ring->field.degree - 1;
    GFE_CHECK(gfe_upoly_pad(ring, out, f.length * places));
    for (size_t i = 0; i < f.length; i++)
        for (uint64_t rest = f.c[i], at = i * places; rest; rest /= ring->field.p)
            out->c[at++] = rest % ring->field.p;
    gfe_upoly_trim(out);
    return GFE_OK;
}

static void gather(const gfe_field *field, gfe_upoly *f) {
    const size_t places = 2 * field->degree - 1;
    const size_t length = gfe_ceil_div(f->length, places);
    for (size_t i = 0; i < length; i++) {
        uint64_t halves[2] = {0, 0};
        for (size_t j = gfe_min(places, f->length - i * places); j-- > 0;) {
            uint64_t *half = &halves[j >= field->degree];
            *half = *half * field->p + f->c[i * places + j];
        }
        f->c[i] = gfe_add(field, halves[0], gfe_mul(field, halves[1], field->modulus));
    }
    f->length = length;
}

static gfe_status mul_by_kronecker(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, gfe_upoly g) {
    gfe_status status = GFE_OK;
    const gfe_field field = ring->field;
    gfe_upoly wide[2] = {{0}};
    GFE_TRY(spread(ring, &wide[0], f));
    GFE_TRY(spread(ring, &wide[1], g));
    ring->field = gfe_prime_field(field.p);
    GFE_TRY(gfe_upoly_mul(ring, out, wide[0], wide[1]));
    gather(&field, out);
done:
    ring->field = field;
    gfe_upolys_clear(wide, 2);
    return status;
}

static gfe_status mul_deflated(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, gfe_upoly g,
                               size_t step) {
    gfe_status status = GFE_OK;
    const bool is_square = f.c == g.c && f.length == g.length;
    gfe_upoly narrow[2] = {{0}};
    GFE_TRY(gfe_upoly_deflate(ring, &narrow[0], f, 0, step));
    if (!is_square)
        GFE_TRY(gfe_upoly_deflate(ring, &narrow[1], g, 0, step));
    GFE_TRY(gfe_upoly_mul(ring, out, narrow[0], narrow[!is_square]));
done:
    gfe_upolys_clear(narrow, 2);
    return status;
}

static gfe_status mul_dense(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, gfe_upoly g) {
    const size_t shifts[] = {gfe_upoly_valuation(f), gfe_upoly_valuation(g)};
    f = gfe_upoly_part(f, shifts[0], f.length);
    g = gfe_upoly_part(g, shifts[1], g.length);
    const size_t step = gfe_upoly_step(g, gfe_upoly_step(f, 0));
    const gfe_ntt_product product = {
        &f, &g, 1, 1, 1, f.length + g.length - 1, gfe_min(f.length, g.length)};
    if (step > 1)
        GFE_CHECK(mul_deflated(ring, out, f, g, step));
    else if (ring->field.degree > 1)
        GFE_CHECK(mul_by_kronecker(ring, out, f, g));
    else
        GFE_CHECK(gfe_ntt_multiply(ring, out, &product));
    return gfe_upoly_inflate(ring, out, shifts[0] + shifts[1], step);
}

gfe_status gfe_upoly_mul(gfe_uring *ring, gfe_upoly *out, gfe_upoly f, gfe_upoly g) {
    gfe_status status = GFE_OK;
    gfe_upoly product = {0};
    if (f.length > g.length)
        gfe_upoly_swap(&f, &g);
    if (gfe_upoly_is_sparse(f, few_terms(ring)))
        status = add_by_terms(ring, &product, f, g);
    else if (gfe_upoly_is_sparse(g, few_terms(ring)))
        status = add_by_terms(ring, &product, g, f);
    else
        status = mul_dense(ring, &product, f, g);
    gfe_upoly_swap(out, &product);
    gfe_upoly_clear(&product);
    return status;
}

static gfe_status mul_entries(gfe_uring *ring, gfe_upoly *out, const gfe_ntt_product *job) {
    gfe_status status = GFE_OK;
    gfe_upoly term = {0};
    for (size_t e = 0; e < job->rows * job->cols; e++) {
        out[e].length = 0;
        for (size_t k = 0; k < job->inner; k++) {
            GFE_TRY(gfe_upoly_mul(ring, &term, job->a[e / job->cols * job->inner + k],
                                  job->b[k * job->cols + e % job->cols]));
            GFE_TRY(gfe_upoly_add(ring, &out[e], 1, 0, term));
        }
    }
done:
    gfe_upoly_clear(&term);
    return status;
}

gfe_status gfe_upoly_mul_matrices(gfe_uring *ring, gfe_upoly *out, const gfe_upoly *a,
                                  const gfe_upoly *b, size_t rows, size_t inner, size_t cols) {
    gfe_ntt_product product = {a, b, rows, inner, cols, 0, 0};
    for (size_t k = 0; k < inner; k++) {
        size_t left = 0;
        size_t right = 0;
        for (size_t i = 0; i < rows; i++)
            left = gfe_max(left, a[i * inner + k].length);
        for (size_t j = 0; j < cols; j++)
            right = gfe_max(right, b[k * cols + j].length);
        product.terms += gfe_min(left, right);
        if (left && right)
            product.length = gfe_max(product.length, left + right - 1);
    }
    if (ring->field.degree > 1 || product.terms <= inner * few_terms(ring) / 2)
        return mul_entries(ring, out, &product);
    return gfe_ntt_multiply(ring, out, &product);
}
