#include "host/rational/integers.h"

#include "host/memory.h"

gfe_status gfe_integers_init(gfe_context *ctx, gfe_integers *array, size_t length) {
    *array = (gfe_integers){0};
    GFE_CHECK(GFE_NEW(ctx, array->c, length));
    for (; array->length < length; array->length++)
        mpz_init(array->c[array->length]);
    return GFE_OK;
}

void gfe_integers_clear(gfe_integers *array) {
    for (size_t i = 0; i < array->length; i++)
        mpz_clear(array->c[i]);
    gfe_free(array->c);
    *array = (gfe_integers){0};
}

size_t gfe_integers_bits(const gfe_integers *array) {
    size_t bits = 0;
    for (size_t i = 0; i < array->length; i++)
        bits = gfe_max(bits, mpz_sizeinbase(array->c[i], 2));
    return bits;
}

gfe_status gfe_room_for_bits(gfe_context *ctx, double bits) {
    if (bits / 8 > (double)gfe_memory_left(ctx))
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "out of memory: %.1f MiB are needed for integers",
                        bits / 0x1p23);
    return GFE_OK;
}

gfe_status gfe_widen_by_denominators(gfe_context *ctx, mpz_ptr multiple, const gfe_rationals *pool,
                                     const uint64_t *indices, size_t count) {
    for (size_t i = 0; i < count; i++) {
        mpq_t view;
        GFE_CHECK(gfe_widen_multiple(ctx, multiple,
                                     mpq_denref(gfe_rationals_view(view, pool, indices[i]))));
    }
    return GFE_OK;
}

void gfe_scale_rational(mpz_ptr scaled, const gfe_rationals *pool, uint64_t index,
                        mpz_srcptr multiple) {
    mpq_t view;
    gfe_rationals_view(view, pool, index);
    mpz_divexact(scaled, multiple, mpq_denref(view));
    mpz_mul(scaled, scaled, mpq_numref(view));
}
