/* Whether linear forms y are regular on S/I shows without a whole basis of I. Their first Koszul
 * homology is a quotient of the syzygies of the generators modulo y, so it is generated in the
 * degrees of those. And in the least degree where it is not 0, the section's Hilbert series exceeds
 * (1 - t)^forms times that of S/I. So it is enough that the two agree up to the degree of the
 * section's last generator or first syzygy, and that takes a basis of I up to that degree alone. */
#include "f4/resolution/betti/model.h"

#include "f4/f4.h"
#include "f4/resolution/betti/section.h"
#include "f4/resolution/graded.h"

enum {
    MOST_COLUMNS = 1 << 17, /* for the ideal's own basis at first, and for a section's */
    MOST_TRUNCATED_COLUMNS = 1 << 23,
    EASY_DEGREES = 4 /* past the generators', tried within the first of these limits */
};

typedef struct search {
    gfe_context *ctx;
    const gfe_ideal *ideal;
    uint64_t top;            /* degree of a generator */
    uint64_t known;          /* the degree up to which the numerator is right */
    gfe_numerator numerator; /* of the leading monomials up to there */
    uint64_t syzygy_degree;  /* of the last section */
    bool is_abandoned;
} search;

static gfe_status raise_degree(search *s, size_t most_columns) {
    gfe_ideal *basis = NULL;
    const gfe_f4_settings settings = {.order.kind = GFE_ORDER_GREVLEX,
                                      .max_degree = s->known + 1,
                                      .most_columns = most_columns,
                                      .leading = true};
    GFE_CHECK(gfe_f4_basis(s->ctx, &basis, s->ideal, settings));
    s->is_abandoned = !basis;
    if (!basis)
        return GFE_OK;
    s->known++;
    gfe_numerator_clear(&s->numerator);
    const gfe_status status = gfe_numerator_of_basis(s->ctx, &s->numerator, basis);
    gfe_ideal_free(basis);
    return status;
}

static bool agree(const search *s, const gfe_numerator *other) {
    const gfe_numerator *own = &s->numerator;
    for (size_t d = 0; d <= s->known; d++) {
        const int a = d < own->size ? mpz_sgn(own->coefficients[d]) : 0;
        const int b = d < other->size ? mpz_sgn(other->coefficients[d]) : 0;
        if (a != b || (a && mpz_cmp(own->coefficients[d], other->coefficients[d]) != 0))
            return false;
    }
    return !s->is_abandoned;
}

static gfe_status check(search *s, bool *is_regular, const gfe_ideal *section, size_t forms) {
    gfe_status status = GFE_OK;
    gfe_numerator numerator = {0};
    gfe_betti_table table = {0};
    size_t divided = 0;
    *is_regular = false;
    GFE_TRY(gfe_numerator_of_basis(s->ctx, &numerator, section));
    GFE_TRY(gfe_numerator_divide(s->ctx, &divided, &numerator, forms));
    if (divided < forms || !agree(s, &numerator))
        goto done;
    GFE_TRY(gfe_betti_numbers(s->ctx, &table, section,
                              (gfe_betti_request){.columns = 3, .degree = s->top, .forms = forms}));
    s->syzygy_degree = gfe_max(gfe_betti_top_degree(&table, 2), s->top);
    while (s->known < s->syzygy_degree && agree(s, &numerator))
        GFE_TRY(raise_degree(s, MOST_TRUNCATED_COLUMNS));
    *is_regular = agree(s, &numerator);
done:
    gfe_betti_table_clear(&table);
    gfe_numerator_clear(&numerator);
    return status;
}

/* From the smallest section up. It leaves no basis if one of them is not easy. */
static gfe_status find_section(search *s, gfe_ideal **basis, gfe_betti_request *request) {
    s->known = s->top;
    while (s->known < s->top + EASY_DEGREES && !s->is_abandoned)
        GFE_CHECK(raise_degree(s, MOST_COLUMNS));
    s->is_abandoned = s->known == s->top;
    for (size_t count = s->ideal->variable_count - 1; count && !s->is_abandoned; count--) {
        bool is_regular = false;
        GFE_CHECK(
            gfe_section_basis(s->ctx, basis, s->ideal, s->ideal->size, count, 0, MOST_COLUMNS));
        if (!*basis)
            break;
        GFE_CHECK(check(s, &is_regular, *basis, count));
        if (is_regular) {
            request->forms = count;
            request->syzygy_degree = s->syzygy_degree;
            break;
        }
        gfe_ideal_free(*basis);
        *basis = NULL;
    }
    return GFE_OK;
}

gfe_status gfe_model_section(gfe_context *ctx, gfe_ideal **basis, gfe_betti_request *request,
                             const gfe_ideal *ideal) {
    search s = {.ctx = ctx, .ideal = ideal, .top = gfe_top_degree(ideal)};
    *basis = NULL;
    const gfe_status status = find_section(&s, basis, request);
    gfe_numerator_clear(&s.numerator);
    return gfe_ideal_deliver(basis, status);
}

gfe_status gfe_model_basis(gfe_context *ctx, gfe_ideal **basis, gfe_betti_request *request,
                           const gfe_ideal *ideal, bool leading, const char *purpose) {
    const gfe_f4_settings settings = {
        .order.kind = GFE_ORDER_GREVLEX, .most_columns = MOST_COLUMNS, .leading = leading};
    *basis = NULL;
    if (!ctx->verify && !gfe_is_rational(&ideal->field) && gfe_has_homogeneous_generators(ideal) &&
        gfe_section_can_start(ideal->variable_count, gfe_top_degree(ideal), MOST_COLUMNS)) {
        GFE_CHECK(gfe_f4_basis(ctx, basis, ideal, settings));
        if (!*basis)
            GFE_CHECK(gfe_model_section(ctx, basis, request, ideal));
    }
    return *basis ? GFE_OK : gfe_graded_basis(ctx, basis, ideal, leading, purpose);
}
