/* Exact products over Q: term by term where the terms are few, and otherwise on the engine, modulo
 * enough primes for the largest sum that there can be. */
#include "host/memory.h"
#include "linalg/rational/integral.h"

enum {
    TERMS_PER_ENTRY = 8 /* of all three matrices, from which primes are faster */
};

/* The sums of one row, not in lowest terms. A denominator is 0 until its column is touched. */
typedef struct row_sums {
    gfe_integers above, below;
    uint32_t *touched;
    size_t count;
    mpq_t term;
    mpz_t factor;
} row_sums;

/* The denominators in a column of a solution differ by small factors, so their gcd is quick. */
static void add_term(row_sums *s, size_t col, mpq_srcptr a, mpq_srcptr b) {
    mpz_ptr above = s->above.c[col];
    mpz_ptr below = s->below.c[col];
    mpz_ptr denominator = mpq_denref(s->term);
    mpz_mul(denominator, mpq_denref(a), mpq_denref(b));
    if (!mpz_sgn(below)) {
        s->touched[s->count++] = (uint32_t)col;
        mpz_set(below, denominator);
    }
    if (mpz_cmp(below, denominator) == 0) {
        mpz_addmul(above, mpq_numref(a), mpq_numref(b));
        return;
    }
    mpz_tdiv_qr(s->factor, mpq_numref(s->term), below, denominator);
    if (mpz_sgn(mpq_numref(s->term))) {
        mpz_gcd(mpq_numref(s->term), mpq_numref(s->term), denominator);
        mpz_divexact(s->factor, below, mpq_numref(s->term));
        mpz_divexact(denominator, denominator, mpq_numref(s->term));
        mpz_mul(above, above, denominator);
        mpz_mul(below, below, denominator);
    }
    mpz_mul(s->factor, s->factor, mpq_numref(a));
    mpz_addmul(above, s->factor, mpq_numref(b));
}

static gfe_status store_entry(gfe_context *ctx, gfe_matrix *c, size_t row, size_t col,
                              mpq_ptr value) {
    uint64_t entry = 0;
    mpq_canonicalize(value);
    GFE_CHECK(gfe_rationals_add(ctx, &c->rationals, &entry, value));
    gfe_build_entry(c, row, col, entry);
    return gfe_poll(ctx);
}

static gfe_status multiply_row(gfe_context *ctx, gfe_matrix *c, row_sums *s, const gfe_matrix *a,
                               const gfe_matrix *b, size_t row) {
    for (gfe_cursor left = gfe_cursor_at(a, row); gfe_cursor_next(&left);) {
        mpq_t x;
        mpq_t y;
        gfe_rationals_view(x, &a->rationals, left.value);
        for (gfe_cursor right = gfe_cursor_at(b, left.col); gfe_cursor_next(&right);)
            add_term(s, right.col, x, gfe_rationals_view(y, &b->rationals, right.value));
        GFE_CHECK(gfe_poll(ctx));
    }
    gfe_sort_indices(s->touched, s->count);
    GFE_CHECK(gfe_build_row(ctx, c, s->count));
    for (size_t i = 0; i < s->count; i++) {
        const uint32_t col = s->touched[i];
        mpz_set(mpq_numref(s->term), s->above.c[col]);
        mpz_set(mpq_denref(s->term), s->below.c[col]);
        mpz_set_ui(s->above.c[col], 0);
        mpz_set_ui(s->below.c[col], 0);
        GFE_CHECK(store_entry(ctx, c, row, col, s->term));
    }
    s->count = 0;
    return GFE_OK;
}

static gfe_status multiply_terms(gfe_context *ctx, gfe_matrix *c, const gfe_matrix *a,
                                 const gfe_matrix *b) {
    gfe_status status = GFE_OK;
    row_sums s = {0};
    mpq_init(s.term);
    mpz_init(s.factor);
    GFE_TRY(gfe_room_for_bits(
        ctx, 2.0 * GMP_NUMB_BITS * (double)(a->rationals.limb_count + b->rationals.limb_count)));
    GFE_TRY(gfe_integers_init(ctx, &s.above, gfe_matrix_cols(b)));
    GFE_TRY(gfe_integers_init(ctx, &s.below, gfe_matrix_cols(b)));
    GFE_TRY(GFE_NEW(ctx, s.touched, gfe_matrix_cols(b)));
    for (size_t row = 0; row < gfe_matrix_rows(a); row++)
        GFE_TRY(multiply_row(ctx, c, &s, a, b, row));
done:
    gfe_free(s.touched);
    gfe_integers_clear(&s.below);
    gfe_integers_clear(&s.above);
    mpz_clear(s.factor);
    mpq_clear(s.term);
    return status;
}

/* The rows of the left factor and the columns of the right one are scaled to integers. */
typedef struct images {
    gfe_matrix *factors[2];
    gfe_integers scales[2];
    size_t rows, cols;
    gfe_crt crt;
    uint64_t *residues; /* of each entry in turn; NULL while all are 0 */
} images;

static size_t entry_bits(const gfe_matrix *integral) {
    size_t bits = 1;
    for (size_t i = 0; i < integral->rationals.count; i++) {
        mpq_t view;
        gfe_rationals_view(view, &integral->rationals, GFE_FIRST_STORED + i);
        bits = gfe_max(bits, mpz_sizeinbase(mpq_numref(view), 2));
    }
    return bits;
}

static gfe_status add_image(gfe_context *ctx, images *m, size_t primes) {
    gfe_status status = GFE_OK;
    gfe_matrix *factors[2] = {NULL, NULL};
    gfe_matrix *product = NULL;
    uint64_t p = 0;
    GFE_TRY(gfe_add_prime(ctx, &m->crt, &p));
    for (int i = 0; i < 2; i++)
        GFE_TRY(gfe_integral_image(ctx, &factors[i], m->factors[i], p));
    GFE_TRY(gfe_matrix_mul(ctx, &product, factors[0], factors[1]));
    if (!m->residues && gfe_matrix_nonzeros(product))
        GFE_TRY(GFE_NEW_ZEROED(ctx, m->residues, primes * m->rows * m->cols));
    for (size_t row = 0; m->residues && row < m->rows; row++)
        for (gfe_cursor c = gfe_cursor_at(product, row); gfe_cursor_next(&c);)
            m->residues[(row * m->cols + c.col) * primes + m->crt.count - 1] = c.value;
done:
    gfe_matrix_free(product);
    gfe_matrix_free(factors[0]);
    gfe_matrix_free(factors[1]);
    return status;
}

static gfe_status multiply_images(gfe_context *ctx, gfe_matrix *c, const gfe_matrix *a,
                                  const gfe_matrix *b) {
    gfe_status status = GFE_OK;
    images m = {.rows = gfe_matrix_rows(a), .cols = gfe_matrix_cols(b)};
    mpq_t value;
    mpq_init(value);
    for (int i = 0; i < 2; i++)
        GFE_TRY(gfe_make_integral(ctx, &m.factors[i], &m.scales[i], i ? b : a, i));
    /* A sum has fewer than 2^31 terms, and a sign. */
    const size_t primes = gfe_ceil_div(entry_bits(m.factors[0]) + entry_bits(m.factors[1]) + 32,
                                       GFE_MATRIX_PRIME_BITS - 1);
    while (m.crt.count < primes)
        GFE_TRY(add_image(ctx, &m, primes));
    GFE_TRY(gfe_crt_prepare(ctx, &m.crt));
    for (size_t row = 0; row < m.rows; row++) {
        GFE_TRY(gfe_build_row(ctx, c, m.residues ? m.cols : 0));
        for (size_t col = 0; m.residues && col < m.cols; col++) {
            gfe_crt_combine(&m.crt, mpq_numref(value), m.residues + (row * m.cols + col) * primes,
                            1);
            mpz_mul(mpq_denref(value), m.scales[0].c[row], m.scales[1].c[col]);
            GFE_TRY(store_entry(ctx, c, row, col, value));
        }
    }
done:
    for (int i = 0; i < 2; i++) {
        gfe_matrix_free(m.factors[i]);
        gfe_integers_clear(&m.scales[i]);
    }
    gfe_free(m.residues);
    gfe_crt_clear(&m.crt);
    mpq_clear(value);
    return status;
}

static bool has_many_terms(const gfe_matrix *a, const gfe_matrix *b) {
    if (a->omitted_rows || b->omitted_rows)
        return false;
    double terms = 0;
    for (size_t row = 0; row < gfe_matrix_rows(a); row++)
        for (gfe_cursor c = gfe_cursor_at(a, row); gfe_cursor_next(&c);)
            terms += (double)gfe_row_room(b, c.col);
    const size_t entries =
        gfe_matrix_nonzeros(a) + gfe_matrix_nonzeros(b) + gfe_matrix_rows(a) * gfe_matrix_cols(b);
    return terms > TERMS_PER_ENTRY * (double)entries;
}

gfe_status gfe_rational_product(gfe_context *ctx, gfe_matrix **product, const gfe_matrix *a,
                                const gfe_matrix *b) {
    gfe_status status =
        gfe_build_start(ctx, product, &a->field, gfe_matrix_rows(a), gfe_matrix_cols(b), true);
    if (status == GFE_OK)
        status = (has_many_terms(a, b) ? multiply_images : multiply_terms)(ctx, *product, a, b);
    return gfe_build_finish(product, status);
}
