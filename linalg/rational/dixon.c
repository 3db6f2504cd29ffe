/* Dixon, "Exact solution of linear equations using p-adic expansions" (1982).
 *
 * The pivot columns in some independent rows are a square matrix A, and a free column b has the
 * tail x with A x = b. With the inverse of A modulo p, each digit of x in base p takes two products
 * with a vector, where another prime would take an elimination. */
#include "host/field/dot.h"
#include "host/memory.h"
#include "linalg/rational/integral.h"
#include "linalg/verify/verify.h"

enum {
    MARGIN = 48,    /* of a reconstruction */
    SHORT_BITS = 32 /* fewer than 2^31 such entries, times digits, add up to less than 2^125 */
};

__extension__ typedef __int128 signed_sum;

typedef struct dixon {
    gfe_context *ctx;
    const gfe_matrix *integral;
    size_t rank, steps;
    size_t *rows;       /* of A in the matrix */
    uint32_t *numbers;  /* of the free columns */
    gfe_matrix *square; /* A, sparse */
    int64_t *shorts;    /* its entries as words; 0 for the long ones */
    gfe_matrix *inverse;
    uint64_t *residues, *digits;
    gfe_integers residual, sum; /* b - A sum = modulus residual */
    mpz_t modulus;
    mpz_t common; /* the denominator so far */
    mpz_t scratch;
    mpq_t fraction;
    gfe_rationals pool;
    uint64_t *tails; /* column by column */
} dixon;

static gfe_status find_rows(dixon *d, bool *is_lucky, uint64_t p) {
    gfe_matrix *image = NULL;
    size_t rank = gfe_matrix_rows(d->integral);
    GFE_CHECK(GFE_NEW(d->ctx, d->rows, rank));
    for (size_t i = 0; i < rank; i++)
        d->rows[i] = i;
    gfe_status status = GFE_OK;
    if (rank > d->rank) {
        GFE_TRY(gfe_integral_image(d->ctx, &image, d->integral, p));
        GFE_TRY(gfe_row_profile(d->ctx, &rank, d->rows, image));
    }
    *is_lucky = rank == d->rank;
done:
    gfe_matrix_free(image);
    return status;
}

static gfe_status select_square(dixon *d) {
    const gfe_matrix *integral = d->integral;
    uint32_t *places = NULL; /* of the pivot columns in A */
    GFE_CHECK(GFE_NEW(d->ctx, places, gfe_matrix_cols(integral)));
    for (uint32_t col = 0, count = 0; col < gfe_matrix_cols(integral); col++)
        places[col] = d->numbers[col] == GFE_NONE ? count++ : GFE_NONE;
    gfe_status status = GFE_OK;
    GFE_TRY(gfe_build_start(d->ctx, &d->square, &integral->field, d->rank, d->rank, true));
    gfe_build_borrow(d->square, integral);
    for (size_t i = 0; i < d->rank; i++) {
        GFE_TRY(gfe_build_row(d->ctx, d->square, gfe_row_room(integral, d->rows[i])));
        for (gfe_cursor c = gfe_cursor_at(integral, d->rows[i]); gfe_cursor_next(&c);)
            if (places[c.col] != GFE_NONE)
                gfe_build_entry(d->square, i, places[c.col], c.value);
    }
    GFE_TRY(GFE_NEW(d->ctx, d->shorts, gfe_matrix_nonzeros(d->square)));
    for (size_t at = 0; at < gfe_matrix_nonzeros(d->square); at++) {
        mpq_t view;
        gfe_rationals_view(view, &integral->rationals, ((uint64_t *)d->square->sparse.values)[at]);
        d->shorts[at] =
            gfe_bit_length(mpq_numref(view)) <= SHORT_BITS ? mpz_get_si(mpq_numref(view)) : 0;
    }
done:
    gfe_free(places);
    return status;
}

static gfe_status invert(dixon *d, uint64_t p) {
    gfe_status status = GFE_OK;
    gfe_matrix *image = NULL;
    gfe_matrix *dense = NULL;
    GFE_TRY(gfe_integral_image(d->ctx, &image, d->square, p));
    GFE_TRY(gfe_build_joined(d->ctx, &dense, image, NULL, false));
    GFE_TRY(gfe_inverse(d->ctx, &d->inverse, dense));
done:
    gfe_matrix_free(dense);
    gfe_matrix_free(image);
    return status;
}

/* residual -= row i of A times the digits */
static void subtract_row(dixon *d, size_t i) {
    const gfe_sparse *a = &d->square->sparse;
    mpz_ptr residual = d->residual.c[i];
    signed_sum sum = 0;
    mpq_t view;
    for (size_t at = a->offsets[i], end = a->offsets[i + 1]; at < end; at++) {
        const int64_t digit = (int64_t)d->digits[a->columns[at]];
        sum += (signed_sum)d->shorts[at] * digit;
        if (!d->shorts[at]) {
            gfe_rationals_view(view, &d->square->rationals, ((const uint64_t *)a->values)[at]);
            mpz_submul_ui(residual, mpq_numref(view), (uint64_t)digit);
        }
    }
    const gfe_u128 size = (gfe_u128)(sum < 0 ? -sum : sum);
    const mp_limb_t limbs[2] = {(mp_limb_t)size, (mp_limb_t)(size >> 64)};
    mpz_sub(residual, residual, mpz_roinit_n(mpq_numref(view), limbs, sum < 0 ? -2 : 2));
}

static gfe_status add_digit(dixon *d) {
    const gfe_field *field = &d->inverse->field;
    GFE_CHECK(gfe_poll(d->ctx));
    GFE_CHECK(gfe_require_limbs(d->ctx, 2 * mpz_size(d->modulus)));
    GFE_CHECK(gfe_room_for_bits(d->ctx, (double)d->rank * (double)gfe_bit_length(d->modulus)));
    for (size_t i = 0; i < d->rank; i++)
        d->residues[i] = mpz_fdiv_ui(d->residual.c[i], field->p);
    for (size_t i = 0; i < d->rank; i++)
        d->digits[i] = gfe_dot(field, gfe_view_row(d->inverse->dense, i), d->residues, d->rank);
    for (size_t i = 0; i < d->rank; i++) {
        mpz_addmul_ui(d->sum.c[i], d->modulus, d->digits[i]);
        subtract_row(d, i);
        if (mpz_tdiv_q_ui(d->residual.c[i], d->residual.c[i], field->p))
            return gfe_check_failed(d->ctx, "an inverse modulo a prime is wrong");
    }
    mpz_mul_ui(d->modulus, d->modulus, field->p);
    d->steps++;
    return GFE_OK;
}

/* Once the denominator is known, an entry needs only the digits of its numerator. */
static bool guess_entry(dixon *d, size_t i) {
    mpz_ptr factor = mpq_denref(d->fraction);
    mpz_mul(d->scratch, d->sum.c[i], d->common);
    if (!gfe_reconstruct(mpq_numref(d->fraction), factor, d->scratch, d->modulus, MARGIN))
        return false;
    mpz_mul(d->common, d->common, factor);
    mpz_set(factor, d->common);
    mpq_canonicalize(d->fraction);
    return true;
}

static gfe_status solve_column(dixon *d, uint64_t *tail, size_t col) {
    for (size_t i = 0; i < d->rank; i++) {
        mpq_t view;
        gfe_rationals_view(view, &d->integral->rationals,
                           gfe_stored_entry(d->integral, d->rows[i], col));
        mpz_set(d->residual.c[i], mpq_numref(view));
        mpz_set_ui(d->sum.c[i], 0);
    }
    mpz_set_ui(d->modulus, 1);
    for (size_t i = 0; i < d->rank;) {
        for (size_t more = 2 + mpz_size(d->modulus) / 12; more > 0; more--)
            GFE_CHECK(add_digit(d));
        for (; i < d->rank && guess_entry(d, i); i++) {
            GFE_CHECK(gfe_poll(d->ctx));
            GFE_CHECK(gfe_rationals_add(d->ctx, &d->pool, &tail[i], d->fraction));
        }
    }
    return GFE_OK;
}

/* An entry before its row's pivot shows that the prime has moved a pivot. */
static gfe_status write_form(dixon *d, gfe_matrix **rref, bool *is_lucky,
                             const gfe_matrix *modular) {
    const size_t cols = gfe_matrix_cols(modular);
    GFE_CHECK(gfe_build_start(d->ctx, rref, &d->integral->field, d->rank, cols, true));
    (*rref)->rationals = d->pool;
    d->pool = (gfe_rationals){0};
    for (size_t i = 0; i < d->rank; i++) {
        const size_t pivot = gfe_leading_column(modular, i);
        GFE_CHECK(gfe_build_row(d->ctx, *rref, 1 + cols - d->rank));
        for (size_t col = 0; col < cols; col++)
            gfe_build_entry(*rref, i, col,
                            d->numbers[col] == GFE_NONE ? col == pivot
                                                        : d->tails[d->numbers[col] * d->rank + i]);
        *is_lucky = *is_lucky && gfe_leading_column(*rref, i) == pivot;
    }
    return GFE_OK;
}

static gfe_status lift(dixon *d, gfe_matrix **rref, bool *is_lucky, const gfe_matrix *modular) {
    gfe_context *ctx = d->ctx;
    const size_t cols = gfe_matrix_cols(modular);
    GFE_CHECK(find_rows(d, is_lucky, modular->field.p));
    if (!*is_lucky)
        return GFE_OK;
    GFE_CHECK(gfe_number_free_columns(ctx, &d->numbers, modular));
    GFE_CHECK(select_square(d));
    GFE_CHECK(invert(d, modular->field.p));
    GFE_CHECK(GFE_NEW(ctx, d->residues, d->rank));
    GFE_CHECK(GFE_NEW(ctx, d->digits, d->rank));
    GFE_CHECK(GFE_NEW(ctx, d->tails, d->rank * (cols - d->rank)));
    GFE_CHECK(gfe_integers_init(ctx, &d->residual, d->rank));
    GFE_CHECK(gfe_integers_init(ctx, &d->sum, d->rank));
    for (size_t col = 0; col < cols; col++)
        if (d->numbers[col] != GFE_NONE)
            GFE_CHECK(solve_column(d, d->tails + d->numbers[col] * d->rank, col));
    return write_form(d, rref, is_lucky, modular);
}

gfe_status gfe_dixon_rref(gfe_context *ctx, gfe_matrix **rref, size_t *steps,
                          const gfe_matrix *integral, const gfe_matrix *modular) {
    dixon d = {.ctx = ctx, .integral = integral, .rank = gfe_matrix_rows(modular)};
    bool is_lucky = false;
    mpz_inits(d.modulus, d.common, d.scratch, NULL);
    mpz_set_ui(d.common, 1);
    mpq_init(d.fraction);
    const gfe_status status = lift(&d, rref, &is_lucky, modular);
    if (!is_lucky) {
        gfe_matrix_free(*rref);
        *rref = NULL;
    }
    *steps += d.steps;
    mpq_clear(d.fraction);
    mpz_clears(d.modulus, d.common, d.scratch, NULL);
    gfe_integers_clear(&d.sum);
    gfe_integers_clear(&d.residual);
    gfe_rationals_clear(&d.pool);
    gfe_matrix_free(d.inverse);
    gfe_matrix_free(d.square);
    gfe_free(d.tails);
    gfe_free(d.digits);
    gfe_free(d.residues);
    gfe_free(d.shorts);
    gfe_free(d.numbers);
    gfe_free(d.rows);
    return status;
}
