#include "host/io/system/parser.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/io/text/scan.h"

gfe_status gfe_parser_init(gfe_parser *parser, const gfe_text *text, const gfe_ideal *ring) {
    *parser = (gfe_parser){.text = text, .at = text->begin};
    gfe_generator_name(parser->generator, ring);
    for (size_t i = 0; i < ring->variable_count; i++) {
        const char *name = gfe_ideal_variable(ring, i);
        uint32_t number = 0;
        GFE_CHECK(gfe_intern(text->ctx, &parser->variables, &number, name, strlen(name)));
    }
    return gfe_terms_init(text->ctx, &parser->terms, &ring->field);
}

void gfe_parser_clear(gfe_parser *parser) {
    gfe_interner_clear(&parser->variables);
    gfe_terms_clear(&parser->terms);
}

/* Both give the next token without taking it, and an empty one past the end. */

static const char *peek_operand(const gfe_parser *parser) {
    const char *at = gfe_skip_space(parser->at);
    return parser->end && at >= parser->end ? "" : at;
}

static const char *peek_operator(const gfe_parser *parser) {
    const char *at = peek_operand(parser);
    if (!*at || !parser->lines_separate || parser->depth || gfe_is_one_of(*at, "*/^="))
        return at;
    return memchr(parser->at, '\n', (size_t)(at - parser->at)) ? "" : at;
}

static gfe_status expected(const gfe_parser *parser, const char *what) {
    const char *at = peek_operand(parser);
    if (*at)
        return GFE_EXPECTED(parser->text, at, what);
    return GFE_REFUSE(parser->text, parser->at, "expected %s, but nothing follows", what);
}

typedef struct exponent {
    uint64_t size;
    bool negative;
    const char *at; /* NULL if none was written */
} exponent;

static const char *scan_caret(const char *at) {
    if (at[0] == '*' && at[1] == '*')
        return at + 2;
    return *at == '^' ? at + 1 : at;
}

/* After the caret: 2, -2, (2) or {2}. */
static gfe_status parse_exponent_digits(gfe_parser *parser, exponent *power) {
    const char *open = peek_operand(parser);
    const bool enclosed = *open == '(' || *open == '{';
    if (enclosed)
        parser->at = open + 1;
    power->at = peek_operand(parser);
    const char *digits = gfe_scan_minus(power->at);
    if (!gfe_is_digit(*digits))
        return expected(parser, "a whole number as the exponent");
    power->negative = digits != power->at;
    parser->at = gfe_scan_digits(&power->size, digits);
    if (enclosed && *peek_operand(parser) != (*open == '(' ? ')' : '}'))
        return expected(parser, "the exponent's closing bracket");
    if (enclosed)
        parser->at = peek_operand(parser) + 1;
    return GFE_OK;
}

static gfe_status parse_exponent(gfe_parser *parser, exponent *power) {
    *power = (exponent){.size = 1};
    const char *at = peek_operator(parser);
    const char *digits = gfe_scan_raised_minus(at);
    uint64_t raised = 0;
    if (scan_caret(at) != at) {
        parser->at = scan_caret(at);
        GFE_CHECK(parse_exponent_digits(parser, power));
    } else if (gfe_scan_superscript(&raised, digits) != digits) {
        parser->at = gfe_scan_superscript(&power->size, digits);
        power->negative = digits != at;
        power->at = at;
    } else {
        return GFE_OK;
    }
    if (power->size == UINT64_MAX)
        return GFE_FAIL_AT(parser->text, power->at, GFE_ERROR_LIMIT,
                           "the exponent is too large: a variable's limit is 2^31");
    at = peek_operator(parser);
    if (scan_caret(at) != at)
        return GFE_REFUSE(parser->text, at, "a power of a power is ambiguous: use parentheses");
    return GFE_OK;
}

/* A product so far: a coefficient, the powers from `first_power` on and, once it has had a factor
 * in parentheses, the polynomial from `first` on. */
typedef struct product {
    uint64_t coefficient;
    size_t first, first_power;
    bool has_polynomial;
    bool dividing;   /* by the factor that is being read */
    bool can_adjoin; /* the last factor may be followed by another without a sign */
} product;

static gfe_status take_constant(gfe_parser *parser, product *so_far, const char *at, uint64_t value,
                                exponent power) {
    gfe_scalars *scalars = &parser->terms.scalars;
    if (power.at)
        value = gfe_scalar_pow(scalars, value, power.size);
    const bool by_zero = (power.negative || so_far->dividing) && !value;
    if (by_zero && gfe_is_rational(&scalars->field))
        return GFE_REFUSE(parser->text, at, "division by zero: the denominator %.*s is 0",
                          gfe_quoted_length(at, parser->at), at);
    if (by_zero)
        return GFE_REFUSE(parser->text, at,
                          "division by zero: the denominator %.*s is 0 modulo %" PRIu64,
                          gfe_quoted_length(at, parser->at), at, scalars->field.p);
    if (power.negative != so_far->dividing)
        value = gfe_scalar_inv(scalars, value);
    so_far->coefficient =
        so_far->coefficient == 1 ? value : gfe_scalar_mul(scalars, so_far->coefficient, value);
    return gfe_text_blame(parser->text, at, scalars->status);
}

static gfe_status require_polynomial(const gfe_parser *parser, const product *so_far,
                                     const char *at, exponent power) {
    if (parser->invert)
        return GFE_OK;
    if (power.negative)
        return GFE_REFUSE(parser->text, power.at, "a polynomial has no negative exponent");
    if (so_far->dividing)
        return GFE_REFUSE(parser->text, at, "a denominator must be a constant");
    return GFE_OK;
}

static gfe_status push_inverse(gfe_parser *parser, const char *at, const char *end,
                               exponent power) {
    uint32_t variable = 0;
    GFE_CHECK(parser->invert(parser->invert_user, &variable, at, end));
    return gfe_text_blame(parser->text, at,
                          gfe_terms_push_power(&parser->terms, variable, power.size));
}

static uint32_t find_variable(const gfe_parser *parser, const char *begin, const char *end) {
    return gfe_interner_find(&parser->variables, begin, (size_t)(end - begin));
}

/* Over Q, a decimal is the fraction that it spells. */
static gfe_status scan_constant(gfe_parser *parser, uint64_t *value, const char *at) {
    gfe_scalars *scalars = &parser->terms.scalars;
    parser->at = at;
    if (!gfe_is_rational(&scalars->field))
        return gfe_scan_number(parser->text, value, &parser->at, scalars->field.p);
    gfe_decimal number;
    parser->at = gfe_scan_decimal(&number, at);
    if (parser->at == at)
        return GFE_EXPECTED(parser->text, at, "a number");
    const size_t length = (size_t)(number.end - at);
    const int64_t digits = (int64_t)length - (memchr(at, '.', length) != NULL);
    *value = gfe_rational_from_digits(scalars, at, number.end, number.whole_digits - digits);
    return gfe_text_blame(parser->text, at, scalars->status);
}

static gfe_status parse_number(gfe_parser *parser, product *so_far, const char *at) {
    uint64_t value = 0;
    const char *name = gfe_scan_digits(&value, at);
    if (*name == '.')
        name = gfe_scan_digits(&value, name + 1);
    /* Singular writes 3*e^2 as 3e2. */
    if ((*name == 'e' || *name == 'E') &&
        (find_variable(parser, name, name + 1) != GFE_NONE ||
         find_variable(parser, name, gfe_scan_name(name)) != GFE_NONE))
        return GFE_REFUSE(parser->text, at,
                          "this could be a power of ten or a product: write it with '*' and '^'");
    GFE_CHECK(scan_constant(parser, &value, at));
    exponent power;
    GFE_CHECK(parse_exponent(parser, &power));
    so_far->can_adjoin = true;
    return take_constant(parser, so_far, at, value, power);
}

/* Whether the name is variables of one letter and their exponents, as in x2y. */
static bool is_short_monomial(const gfe_parser *parser, const char *at, const char *end) {
    for (; at < end; at++)
        if (!gfe_is_digit(*at) && find_variable(parser, at, at + 1) == GFE_NONE)
            return false;
    return true;
}

static gfe_status refuse_name(const gfe_parser *parser, const char *at, const char *end,
                              bool is_generator) {
    const int length = gfe_quoted_length(at, end);
    if (is_generator && !gfe_is_rational(&parser->terms.scalars.field))
        return GFE_REFUSE(parser->text, at,
                          "'%.*s' is no variable, and the prime field F_%" PRIu64
                          " has no generator of that name",
                          length, at, parser->terms.scalars.field.p);
    if (!parser->variables.count)
        return GFE_REFUSE(parser->text, at, "'%.*s' is not an element of the field",
                          gfe_quoted_length(at, parser->end ? parser->end : end), at);
    return GFE_REFUSE(
        parser->text, at, "unknown variable '%.*s'%s", length, at,
        is_short_monomial(parser, at, end)
            ? ": a monomial needs '*' and '^', which Singular prints after 'short = 0;'"
            : "");
}

static gfe_status parse_name(gfe_parser *parser, product *so_far, const char *at, const char *end) {
    const gfe_field *field = &parser->terms.scalars.field;
    const uint32_t variable = find_variable(parser, at, end);
    if (variable == GFE_NONE) {
        const bool is_generator = strlen(parser->generator) == (size_t)(end - at) &&
                                  gfe_starts_with(at, parser->generator);
        if (!is_generator || field->degree == 1)
            return refuse_name(parser, at, end, is_generator);
    }
    parser->at = end;
    exponent power;
    GFE_CHECK(parse_exponent(parser, &power));
    so_far->can_adjoin = power.at != NULL;
    if (variable == GFE_NONE)
        return take_constant(parser, so_far, at, field->p, power);
    GFE_CHECK(require_polynomial(parser, so_far, at, power));
    if (power.negative != so_far->dividing)
        return push_inverse(parser, at, end, power);
    return gfe_text_blame(parser->text, at,
                          gfe_terms_push_power(&parser->terms, variable, power.size));
}

static gfe_status parse_sum(gfe_parser *parser);

static gfe_status parse_group(gfe_parser *parser, product *so_far, const char *at) {
    gfe_terms *terms = &parser->terms;
    if (parser->depth == GFE_MAX_NESTING)
        return GFE_FAIL_AT(parser->text, at, GFE_ERROR_LIMIT,
                           "parentheses are nested past the limit of %d", GFE_MAX_NESTING);
    const size_t first = terms->top;
    parser->at = at + 1;
    parser->depth++;
    GFE_CHECK(parse_sum(parser));
    parser->depth--;
    const char *close = peek_operand(parser);
    if (!*close || *close == ',')
        return GFE_REFUSE(parser->text, at, "this parenthesis is not closed");
    if (*close != ')')
        return expected(parser, "an operator or ')'");
    parser->at = close + 1;

    exponent power;
    GFE_CHECK(parse_exponent(parser, &power));
    so_far->can_adjoin = true;
    uint64_t value = 0;
    if (gfe_terms_pop_constant(terms, &value, first))
        return take_constant(parser, so_far, at, value, power);
    GFE_CHECK(require_polynomial(parser, so_far, at, power));
    if (power.negative != so_far->dividing) {
        terms->top = first;
        return push_inverse(parser, at, close + 1, power);
    }
    GFE_CHECK(gfe_text_blame(parser->text, at, gfe_terms_raise(terms, first, power.size)));
    if (so_far->has_polynomial)
        return gfe_text_blame(parser->text, at, gfe_terms_multiply(terms, so_far->first, first));
    so_far->has_polynomial = true;
    return GFE_OK;
}

static const char *scan_sign(const char *at) {
    return *at == '+' ? at + 1 : gfe_scan_minus(at);
}

static gfe_status parse_factor(gfe_parser *parser, product *so_far) {
    const char *at = peek_operand(parser);
    gfe_terms_allow_factor(&parser->terms);
    for (; scan_sign(at) != at; at = peek_operand(parser)) {
        if (*at != '+')
            so_far->coefficient = gfe_scalar_neg(&parser->terms.scalars, so_far->coefficient);
        parser->at = scan_sign(at);
    }
    if (gfe_is_digit(*at) || *at == '.')
        return parse_number(parser, so_far, at);
    if (*at == '(')
        return parse_group(parser, so_far, at);
    const char *end = gfe_scan_name(at);
    if (end == at)
        return expected(parser,
                        parser->variables.count ? "a number, a variable or '('" : "a number");
    return parse_name(parser, so_far, at, end);
}

static gfe_status finish_product(gfe_terms *terms, const product *so_far) {
    if (so_far->has_polynomial && terms->power_top == so_far->first_power) {
        if (so_far->coefficient != 1)
            gfe_terms_scale(terms, so_far->first, so_far->coefficient);
        return GFE_OK;
    }
    const size_t term = terms->top;
    GFE_CHECK(gfe_terms_push(terms, so_far->coefficient, so_far->first_power));
    return so_far->has_polynomial ? gfe_terms_multiply(terms, so_far->first, term) : GFE_OK;
}

static gfe_status parse_product(gfe_parser *parser) {
    product so_far = {
        .coefficient = 1, .first = parser->terms.top, .first_power = parser->terms.power_top};
    for (;;) {
        GFE_CHECK(parse_factor(parser, &so_far));
        const char *at = peek_operator(parser);
        const char *after = *at == '/' ? at + 1 : gfe_scan_times(at);
        if (after == at) {
            if (at != parser->at || !so_far.can_adjoin || (*at != '(' && gfe_scan_name(at) == at))
                break;
            if (so_far.dividing)
                return GFE_REFUSE(parser->text, at,
                                  "this could be above or below the fraction bar: put '*' here");
        }
        so_far.dividing = *at == '/';
        parser->at = after;
    }
    return gfe_text_blame(parser->text, parser->at, finish_product(&parser->terms, &so_far));
}

/* A sign between products is read as that of the next factor. */
static gfe_status parse_sum(gfe_parser *parser) {
    const size_t first = parser->terms.top;
    const char *next = NULL;
    do {
        GFE_CHECK(parse_product(parser));
        next = peek_operator(parser);
    } while (scan_sign(next) != next);
    gfe_terms_collect(&parser->terms, first);
    return GFE_OK;
}

gfe_status gfe_parse_polynomial(gfe_parser *parser, gfe_ideal *ideal) {
    gfe_terms *terms = &parser->terms;
    GFE_CHECK(gfe_poll(terms->ctx));
    gfe_terms_start(terms);
    GFE_CHECK(parse_sum(parser));
    const char *at = peek_operator(parser);
    if (*at == '=') {
        const size_t right = terms->top;
        parser->at = at + 1 + (at[1] == '=');
        GFE_CHECK(parse_sum(parser));
        gfe_terms_scale(terms, right, gfe_scalar_neg(&terms->scalars, 1));
        gfe_terms_collect(terms, 0);
    }
    return gfe_text_blame(parser->text, parser->at, gfe_terms_export(terms, ideal));
}

gfe_status gfe_parse_inverse(gfe_parser *parser, gfe_ideal *ideal, uint32_t variable,
                             const char *begin, const char *end) {
    gfe_terms *terms = &parser->terms;
    product so_far = {.coefficient = 1};
    parser->at = begin;
    parser->end = end;
    gfe_terms_start(terms);
    GFE_CHECK(gfe_terms_push_power(terms, variable, 1));
    GFE_CHECK(parse_factor(parser, &so_far));
    GFE_CHECK(finish_product(terms, &so_far));
    GFE_CHECK(gfe_terms_push(terms, gfe_scalar_neg(&terms->scalars, 1), 0));
    return gfe_terms_export(terms, ideal);
}

/* Without the generator, an entry is one number or fraction: "2024-01-05" and "3 -4" are mistakes,
 * not sums. */
static gfe_status parse_fraction(gfe_parser *parser) {
    if (parser->at[0] == '(' && gfe_is_digit(parser->at[1]))
        return GFE_REFUSE(parser->text, parser->at,
                          "a number in parentheses may mean its negative: write a sign instead");
    product so_far = {.coefficient = 1};
    GFE_CHECK(parse_factor(parser, &so_far));
    const char *at = peek_operand(parser);
    if (*at == '/') {
        so_far.dividing = true;
        parser->at = at + 1;
        GFE_CHECK(parse_factor(parser, &so_far));
    }
    return finish_product(&parser->terms, &so_far);
}

gfe_status gfe_parse_element(gfe_parser *parser, uint64_t *element, const char *begin,
                             const char *end) {
    parser->at = begin;
    parser->end = end;
    parser->depth = 0;
    gfe_terms_start(&parser->terms);
    const bool is_polynomial = memchr(begin, parser->generator[0], (size_t)(end - begin));
    GFE_CHECK(is_polynomial ? parse_sum(parser) : parse_fraction(parser));
    if (*peek_operand(parser) || !gfe_terms_pop_constant(&parser->terms, element, 0))
        return GFE_REFUSE(parser->text, begin, "'%.*s' is not one element of the field",
                          gfe_quoted_length(begin, end), begin);
    return parser->terms.scalars.status;
}

gfe_status gfe_ideal_add_text(gfe_context *ctx, gfe_ideal *ideal, const char *name,
                              const char *string) {
    gfe_status status = GFE_OK;
    gfe_text text;
    gfe_parser parser = {0};
    GFE_TRY(gfe_text_open(ctx, &text, &(gfe_input){name, true, string, strlen(string)}));
    GFE_TRY(gfe_text_load(&text));
    GFE_TRY(gfe_parser_init(&parser, &text, ideal));
    GFE_TRY(gfe_parse_polynomial(&parser, ideal));
    if (*peek_operand(&parser)) {
        ideal->size--;
        status = expected(&parser, "an operator");
    }
done:
    gfe_parser_clear(&parser);
    gfe_text_close(&text);
    return status;
}

gfe_status gfe_ideal_from_strings(gfe_context *ctx, gfe_ideal **ideal, const gfe_ideal *ring,
                                  const char *const *strings, size_t count) {
    gfe_status status = gfe_ideal_new_like(ctx, ideal, ring);
    for (size_t i = 0; status == GFE_OK && i < count; i++) {
        char name[GFE_NAME_ROOM];
        (void)snprintf(name, sizeof name, "polynomial %zu", i + 1);
        status = gfe_ideal_add_text(ctx, *ideal, name, strings[i]);
    }
    return gfe_ideal_deliver(ideal, status);
}
