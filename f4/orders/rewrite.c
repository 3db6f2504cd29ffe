#include "f4/orders/rewrite.h"

#include "host/memory.h"

gfe_status gfe_ideal_new_nameless(gfe_context *ctx, gfe_ideal **ideal, const gfe_field *field,
                                  size_t variables) {
    gfe_status status = gfe_ideal_new(ctx, ideal, field);
    for (size_t v = 0; status == GFE_OK && v < variables; v++)
        status = gfe_ideal_add_variable(ctx, *ideal, "", 0);
    return gfe_ideal_deliver(ideal, status);
}

/* What a monomial last became. Polynomials of one degree, which mostly come in a row, share it. */
typedef struct image {
    uint64_t degree;   /* before it is homogenised */
    uint64_t target;   /* the degree that it was raised to */
    uint32_t times[2]; /* each term of the factor, or GFE_NONE */
} image;

typedef struct rewriter {
    gfe_context *ctx;
    gfe_ideal *to;
    const gfe_ideal *from;
    gfe_rewriting how;
    image *images;
    gfe_power *powers;
} rewriter;

/* Keeps the powers in order, and returns their number. */
static size_t insert(const rewriter *r, size_t count, gfe_power power) {
    if (power.variable >= r->to->variable_count || !power.exponent)
        return count;
    size_t at = count;
    for (; at && r->powers[at - 1].variable > power.variable; at--)
        r->powers[at] = r->powers[at - 1];
    r->powers[at] = power;
    return count + 1;
}

static size_t substitute(const rewriter *r, uint32_t monomial) {
    size_t given = 0;
    size_t count = 0;
    const gfe_power *powers = gfe_ideal_powers(r->from, &given, monomial);
    for (size_t i = 0; i < given; i++) {
        const uint32_t v = powers[i].variable;
        const uint32_t place = r->how.places ? r->how.places[v] : v + (uint32_t)r->how.shift;
        count = insert(r, count, (gfe_power){place, powers[i].exponent});
    }
    return count;
}

static gfe_status make_image(const rewriter *r, uint32_t monomial, uint64_t target) {
    image *made = &r->images[monomial];
    const uint32_t last = (uint32_t)r->to->variable_count - 1;
    const uint64_t missing =
        (target - made->degree) / (r->how.homogenise && r->how.weights ? r->how.weights[last] : 1);
    if (missing > GFE_MAX_EXPONENT)
        return GFE_FAIL(r->ctx, GFE_ERROR_LIMIT,
                        "homogenising needs a degree past the limit of 2^31");
    made->target = target;
    for (size_t k = 0; k < 2 && r->how.factor[k].sign; k++) {
        size_t count = insert(r, substitute(r, monomial), (gfe_power){last, (uint32_t)missing});
        count = insert(r, count, (gfe_power){r->how.factor[k].variable, 1});
        GFE_CHECK(gfe_ideal_add_monomial(r->ctx, r->to, &made->times[k], r->powers, count));
    }
    return GFE_OK;
}

static gfe_status set_coefficient(const rewriter *r, size_t at, int sign, uint64_t coefficient) {
    gfe_ideal *to = r->to;
    if (gfe_is_rational(&to->field))
        return gfe_rationals_copy_signed(r->ctx, &to->rationals, &to->coefficients[at], sign,
                                         &r->from->rationals, coefficient);
    to->coefficients[at] = sign < 0 ? gfe_neg(&to->field, coefficient) : coefficient;
    return GFE_OK;
}

static gfe_status rewrite_one(const rewriter *r, size_t polynomial) {
    gfe_ideal *to = r->to;
    const gfe_ideal *from = r->from;
    const size_t first = from->term_offsets[polynomial];
    const size_t end = from->term_offsets[polynomial + 1];
    const size_t copies = r->how.factor[1].sign ? 2 : 1;
    const gfe_unit_term addend = r->how.addend;
    uint64_t degree = 0;
    for (size_t t = first; r->how.homogenise && t < end; t++)
        degree = gfe_max(degree, r->images[from->monomials[t]].degree);
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(r->ctx, to, &at, copies * (end - first) + !!addend.sign));
    if (addend.sign) {
        GFE_CHECK(set_coefficient(r, at, addend.sign, 1));
        GFE_CHECK(gfe_ideal_add_monomial(r->ctx, to, &to->monomials[at++], r->powers,
                                         insert(r, 0, (gfe_power){addend.variable, 1})));
    }
    for (size_t t = first; t < end; t++) {
        const image *known = &r->images[from->monomials[t]];
        if (known->times[0] == GFE_NONE || known->target != degree)
            GFE_CHECK(make_image(r, from->monomials[t], degree));
        for (size_t k = 0; k < copies; k++, at++) {
            to->monomials[at] = known->times[k];
            GFE_CHECK(set_coefficient(r, at, r->how.factor[k].sign, from->coefficients[t]));
        }
    }
    return GFE_OK;
}

gfe_status gfe_rewrite_some(gfe_context *ctx, gfe_ideal *to, const gfe_ideal *from, size_t first,
                            size_t end, gfe_rewriting how) {
    gfe_status status = GFE_OK;
    if (!how.factor[0].sign)
        how.factor[0] = (gfe_unit_term){1, GFE_NONE};
    rewriter r = {.ctx = ctx, .to = to, .from = from, .how = how};
    GFE_TRY(GFE_NEW(ctx, r.images, from->monomial_count));
    GFE_TRY(GFE_NEW(ctx, r.powers, to->variable_count));
    for (uint32_t m = 0; m < from->monomial_count; m++)
        r.images[m] = (image){
            .degree =
                how.homogenise ? gfe_weighted_degree(r.powers, substitute(&r, m), how.weights) : 0,
            .times = {GFE_NONE, GFE_NONE}};
    for (size_t i = first; i < end; i++) {
        GFE_TRY(gfe_poll(ctx));
        GFE_TRY(rewrite_one(&r, i));
    }
done:
    gfe_free(r.images);
    gfe_free(r.powers);
    return status;
}

gfe_status gfe_rewrite(gfe_context *ctx, gfe_ideal **to, size_t variables, const gfe_ideal *from,
                       gfe_rewriting how) {
    GFE_CHECK(gfe_ideal_new_nameless(ctx, to, &from->field, variables));
    return gfe_ideal_deliver(to, gfe_rewrite_some(ctx, *to, from, 0, from->size, how));
}

bool gfe_ideal_is_homogeneous(const gfe_ideal *ideal) {
    for (size_t i = 0; i < ideal->size; i++) {
        uint64_t first = 0;
        for (size_t t = ideal->term_offsets[i], count = 0; t < ideal->term_offsets[i + 1]; t++) {
            const gfe_power *powers = gfe_ideal_powers(ideal, &count, ideal->monomials[t]);
            const uint64_t degree = gfe_weighted_degree(powers, count, NULL);
            first = t == ideal->term_offsets[i] ? degree : first;
            if (degree != first)
                return false;
        }
    }
    return true;
}
