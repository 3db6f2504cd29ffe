/* Ranks and profiles over Q. Modulo a prime the rank can only fall, and a pivot only move to the
 * right, and neither happens unless the prime divides one certain minor. */
#include <math.h>
#include <string.h>

#include "host/memory.h"
#include "linalg/rational/integral.h"

/* A prime is unlucky with probability below bits / 2^60. */
size_t gfe_primes_for_rank(double bits) {
    return (size_t)ceil(72 / (60 - log2(bits)));
}

static gfe_status read_echelon_form(gfe_context *ctx, size_t *rank, size_t *indices,
                                    const gfe_matrix *integral) {
    gfe_matrix *transposed = NULL;
    gfe_matrix *rref = NULL;
    gfe_status status = GFE_OK;
    /* The fewer the free columns, the less there is to lift. */
    if (!indices && gfe_matrix_rows(integral) < gfe_matrix_cols(integral) &&
        !gfe_nearly_empty(gfe_matrix_cols(integral), gfe_matrix_nonzeros(integral)))
        GFE_TRY(gfe_build_transposed(ctx, &transposed, integral));
    GFE_TRY(gfe_rational_rref(ctx, &rref, transposed ? transposed : integral));
    *rank = gfe_matrix_rows(rref);
    for (size_t row = 0; indices && row < *rank; row++)
        indices[row] = gfe_leading_column(rref, row);
done:
    gfe_matrix_free(rref);
    gfe_matrix_free(transposed);
    return status;
}

static bool lies_left(const size_t *a, const size_t *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i])
            return a[i] < b[i];
    return false;
}

/* Keeps the better of the profile so far and that modulo a random prime. */
static gfe_status try_prime(gfe_context *ctx, size_t *rank, size_t *indices,
                            const gfe_matrix *integral, size_t room) {
    gfe_status status = GFE_OK;
    gfe_matrix *image = NULL;
    size_t *found = NULL;
    size_t count = 0;
    GFE_TRY(GFE_NEW(ctx, found, indices ? room : 0));
    GFE_TRY(
        gfe_integral_image(ctx, &image, integral, gfe_random_prime(ctx, GFE_MATRIX_PRIME_BITS)));
    GFE_TRY(indices ? gfe_column_profile(ctx, &count, found, image)
                    : gfe_rank_in_place(ctx, &count, image));
    if (indices && (count > *rank || (count == *rank && lies_left(found, indices, count))))
        memcpy(indices, found, count * sizeof *found);
    *rank = gfe_max(*rank, count);
done:
    gfe_free(found);
    gfe_matrix_free(image);
    return status;
}

gfe_status gfe_rational_profile(gfe_context *ctx, size_t *rank, size_t *indices,
                                const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    const double start = gfe_now();
    gfe_matrix *integral = NULL;
    *rank = 0;
    GFE_TRY(gfe_make_integral(ctx, &integral, NULL, matrix, false));
    const size_t most = gfe_min(gfe_matrix_rows(integral), gfe_matrix_cols(integral));
    const double bits = gfe_minor_bits(integral);
    bool proved = false;
    size_t primes = 0;
    while (!proved && primes < gfe_primes_for_rank(bits)) {
        GFE_TRY(try_prime(ctx, rank, indices, integral, most));
        primes++;
        /* No minor but 0 is a multiple of a prime above it. */
        proved = bits < GFE_MATRIX_PRIME_BITS - 1 ||
                 (*rank == most && (!indices || !most || indices[most - 1] == most - 1));
        if (!proved && (ctx->exact || ctx->verify)) {
            GFE_TRY(read_echelon_form(ctx, rank, indices, integral));
            proved = true;
        }
    }
    gfe_report_primes(ctx, primes, 0, 0, proved, start);
done:
    if (status != GFE_OK)
        *rank = 0;
    gfe_matrix_free(integral);
    return status;
}
