#include "f4/solve/rational/representation.h"

#include "host/memory.h"

enum {
    MOST_FORM_BITS = 62
};

/* Small coefficients keep the representation short. They do not depend on the seed, so neither do
 * the boxes. Of forms with b bits, all but degree^2 / 2^b serve. */
static void choose_form(gfe_representation *found, unsigned bits) {
    found->is_variable = bits == 0;
    for (size_t v = 0; v < found->variables; v++)
        found->form[v] =
            bits ? (int64_t)(gfe_random_word(bits, v) >> (63 - bits)) - (INT64_C(1) << bits)
                 : v + 1 == found->variables;
}

static size_t exponent_of(const gfe_ideal *lifted, size_t term) {
    size_t count = 0;
    const gfe_power *power = gfe_ideal_powers(lifted, &count, lifted->monomials[term]);
    return count ? power->exponent : 0;
}

static size_t degree_of(const gfe_ideal *lifted, size_t polynomial) {
    size_t degree = 0;
    for (size_t t = lifted->term_offsets[polynomial]; t < lifted->term_offsets[polynomial + 1]; t++)
        degree = gfe_max(degree, exponent_of(lifted, t));
    return degree;
}

static gfe_status read_multiple(gfe_context *ctx, gfe_zpoly *f, size_t length,
                                const gfe_ideal *lifted, size_t polynomial, const mpz_t multiple) {
    GFE_CHECK(gfe_integers_init(ctx, f, length));
    for (size_t t = lifted->term_offsets[polynomial]; t < lifted->term_offsets[polynomial + 1]; t++)
        gfe_scale_rational(f->c[exponent_of(lifted, t)], &lifted->rationals,
                           lifted->coefficients[t], multiple);
    return gfe_poll(ctx);
}

static gfe_status clear_denominators(gfe_context *ctx, gfe_representation *found,
                                     const gfe_ideal *lifted) {
    gfe_status status = GFE_OK;
    const size_t points = degree_of(lifted, 1);
    const size_t terms = lifted->term_offsets[lifted->size];
    gfe_zpoly scaled = {0};
    mpz_t least;
    mpz_t common;
    mpz_init_set_ui(least, 1);
    mpz_init(common);
    found->degree = degree_of(lifted, 0);
    GFE_TRY(gfe_widen_by_denominators(ctx, least, &lifted->rationals, lifted->coefficients,
                                      lifted->term_offsets[2]));
    mpz_set(common, least);
    GFE_TRY(
        gfe_widen_by_denominators(ctx, common, &lifted->rationals, lifted->coefficients, terms));
    GFE_TRY(gfe_room_for_bits(ctx, 3 * GMP_NUMB_BITS *
                                       ((double)lifted->rationals.limb_count +
                                        (double)terms * (double)mpz_size(common))));
    GFE_TRY(read_multiple(ctx, &found->f, points + 1, lifted, 1, least));
    GFE_TRY(read_multiple(ctx, &scaled, points + 1, lifted, 1, common));
    GFE_TRY(gfe_zpoly_derive(ctx, &found->denominator, &scaled));
    for (size_t v = 0; v < found->variables; v++)
        GFE_TRY(read_multiple(ctx, &found->numerators[v], points, lifted, 2 + v, common));
done:
    mpz_clears(least, common, NULL);
    gfe_integers_clear(&scaled);
    return status;
}

gfe_status gfe_represent(gfe_context *ctx, gfe_representation *found, const gfe_ideal *ideal) {
    const gfe_lifting lifting = {.inputs = &ideal,
                                 .input_count = 1,
                                 .job = gfe_represent_modulo,
                                 .user = found,
                                 .reentrant = true,
                                 .proved = true};
    *found = (gfe_representation){.variables = ideal->variable_count};
    GFE_CHECK(GFE_NEW(ctx, found->form, found->variables));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, found->numerators, found->variables));
    for (unsigned bits = 0; bits <= MOST_FORM_BITS; bits += bits ? 2 : 4) {
        gfe_ideal *lifted = NULL;
        choose_form(found, bits);
        GFE_CHECK(gfe_lift(ctx, &lifted, &lifting));
        const bool serves = lifted->size != 0;
        const gfe_status status = serves ? clear_denominators(ctx, found, lifted) : GFE_OK;
        gfe_ideal_free(lifted);
        if (serves)
            return status;
    }
    return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "no linear form was found that separates the solutions");
}

void gfe_representation_clear(gfe_representation *found) {
    for (size_t v = 0; found->numerators && v < found->variables; v++)
        gfe_integers_clear(&found->numerators[v]);
    gfe_integers_clear(&found->denominator);
    gfe_integers_clear(&found->f);
    gfe_free(found->numerators);
    gfe_free(found->form);
    *found = (gfe_representation){0};
}
