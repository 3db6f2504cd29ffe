#include "linalg/rational/integral.h"

#include <math.h>
#include <stdlib.h>

#include "host/memory.h"

static gfe_status find_scales(gfe_context *ctx, gfe_integers *scales, const gfe_matrix *matrix,
                              bool by_columns) {
    const size_t rows = gfe_matrix_rows(matrix);
    const size_t count = by_columns ? gfe_matrix_cols(matrix) : rows;
    GFE_CHECK(gfe_room_for_bits(
        ctx, GMP_NUMB_BITS * (4 * (double)count + (double)matrix->rationals.limb_count)));
    GFE_CHECK(gfe_integers_init(ctx, scales, count));
    for (size_t i = 0; i < count; i++)
        mpz_set_ui(scales->c[i], 1);
    for (size_t row = 0; row < rows; row++) {
        for (gfe_cursor c = gfe_cursor_at(matrix, row); gfe_cursor_next(&c);)
            GFE_CHECK(gfe_widen_by_denominators(ctx, scales->c[by_columns ? c.col : row],
                                                &matrix->rationals, &c.value, 1));
        GFE_CHECK(gfe_poll(ctx));
    }
    return GFE_OK;
}

gfe_status gfe_make_integral(gfe_context *ctx, gfe_matrix **integral, gfe_integers *scales,
                             const gfe_matrix *matrix, bool by_columns) {
    gfe_status status = GFE_OK;
    gfe_integers unwanted = {0};
    gfe_matrix stored = *matrix;
    mpq_t entry;
    mpq_init(entry);
    stored.omitted_rows = 0;
    scales = scales ? scales : &unwanted;
    const size_t rows = gfe_matrix_rows(&stored);
    GFE_TRY(find_scales(ctx, scales, &stored, by_columns));
    GFE_TRY(gfe_build_start(ctx, integral, &stored.field, rows, gfe_matrix_cols(&stored),
                            stored.is_sparse));
    for (size_t row = 0; row < rows; row++) {
        GFE_TRY(gfe_build_row(ctx, *integral, gfe_row_room(&stored, row)));
        for (gfe_cursor c = gfe_cursor_at(&stored, row); gfe_cursor_next(&c);) {
            gfe_scale_rational(mpq_numref(entry), &stored.rationals, c.value,
                               scales->c[by_columns ? c.col : row]);
            GFE_TRY(gfe_rationals_add(ctx, &(*integral)->rationals, &c.value, entry));
            gfe_build_entry(*integral, row, c.col, c.value);
        }
    }
done:
    mpq_clear(entry);
    gfe_integers_clear(&unwanted);
    return status;
}

static uint64_t residue_of(const gfe_rationals *pool, uint64_t index, uint64_t p) {
    if (index < GFE_FIRST_STORED)
        return index == GFE_MINUS_ONE ? p - 1 : index;
    const gfe_fraction *number = &pool->fractions[index - GFE_FIRST_STORED];
    const mp_limb_t *limbs = pool->limbs + number->at;
    const int size = abs(number->numerator_size);
    const uint64_t residue = size == 1 && *limbs < p ? *limbs : mpn_mod_1(limbs, size, p);
    return number->numerator_size < 0 && residue ? p - residue : residue;
}

gfe_status gfe_integral_image(gfe_context *ctx, gfe_matrix **image, const gfe_matrix *integral,
                              uint64_t p) {
    const gfe_field field = gfe_prime_field(p);
    const size_t rows = gfe_matrix_rows(integral);
    GFE_CHECK(
        gfe_build_start(ctx, image, &field, rows, gfe_matrix_cols(integral), integral->is_sparse));
    for (size_t row = 0; row < rows; row++) {
        GFE_CHECK(gfe_build_row(ctx, *image, gfe_row_room(integral, row)));
        for (gfe_cursor c = gfe_cursor_at(integral, row); gfe_cursor_next(&c);)
            gfe_build_entry(*image, row, c.col, residue_of(&integral->rationals, c.value, p));
    }
    return GFE_OK;
}

double gfe_minor_bits(const gfe_matrix *integral) {
    double bits = 1;
    mpz_t squares;
    mpz_init(squares);
    for (size_t row = 0; row < gfe_matrix_rows(integral); row++) {
        mpz_set_ui(squares, 0);
        for (gfe_cursor c = gfe_cursor_at(integral, row); gfe_cursor_next(&c);) {
            mpq_t view;
            gfe_rationals_view(view, &integral->rationals, c.value);
            mpz_addmul(squares, mpq_numref(view), mpq_numref(view));
        }
        long exponent = 0;
        const double fraction = mpz_get_d_2exp(&exponent, squares);
        if (mpz_sgn(squares))
            bits += ((double)exponent + log2(fraction)) / 2;
    }
    mpz_clear(squares);
    /* Each of fewer than 2^31 terms rounds by 2^-52 of the sum at most. */
    return bits * (1 + 0x1p-20);
}

gfe_status gfe_add_prime(gfe_context *ctx, gfe_crt *crt, uint64_t *p) {
    do
        *p = gfe_random_prime(ctx, GFE_MATRIX_PRIME_BITS);
    while (gfe_crt_has(crt, *p));
    return gfe_crt_add(ctx, crt, *p);
}

void gfe_report_primes(gfe_context *ctx, size_t primes, size_t unlucky, size_t steps, bool proved,
                       double start) {
    const gfe_figure figures[] = {{"primes", (double)primes},
                                  {"unlucky", (double)unlucky},
                                  {"lifts", (double)steps},
                                  {"proved", proved},
                                  {"total_s", gfe_now() - start}};
    gfe_report_round(ctx, "rational", figures, GFE_COUNT(figures));
}

gfe_status gfe_number_free_columns(gfe_context *ctx, uint32_t **numbers, const gfe_matrix *rref) {
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *numbers, gfe_matrix_cols(rref)));
    for (size_t row = 0; row < gfe_matrix_rows(rref); row++)
        (*numbers)[gfe_leading_column(rref, row)] = GFE_NONE;
    for (uint32_t col = 0, count = 0; col < gfe_matrix_cols(rref); col++)
        if ((*numbers)[col] != GFE_NONE)
            (*numbers)[col] = count++;
    return GFE_OK;
}
