/* Making a field from its size. */
#include "host/field/field.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/flint.h"
#include "host/memory.h"

#define SIZE_LIMIT (UINT64_C(1) << 63)

static unsigned element_bits(uint64_t q) {
    if (q == 2)
        return 1;
    unsigned bits = 8;
    while (bits < 64 && (q - 1) >> bits)
        bits *= 2;
    return bits;
}

gfe_field gfe_prime_field(uint64_t p) {
    return (gfe_field){.p = p, .q = p, .degree = 1, .bits = element_bits(p)};
}

/* Miller-Rabin to the first twelve prime bases, which decides every 64-bit number. FLINT's test
 * would first build a global table of primes, which is slower than a small job. */
bool gfe_is_prime(uint64_t n) {
    static const uint64_t bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    if (n < 2)
        return false;
    for (size_t i = 0; i < GFE_COUNT(bases); i++)
        if (n % bases[i] == 0)
            return n == bases[i];
    const gfe_field ring = gfe_prime_field(n);
    const int twos = __builtin_ctzll(n - 1);
    for (size_t i = 0; i < GFE_COUNT(bases); i++) {
        uint64_t x = gfe_pow(&ring, bases[i], (n - 1) >> twos);
        if (x == 1)
            continue;
        for (int j = 1; j < twos && x != n - 1; j++)
            x = gfe_mul(&ring, x, x);
        if (x != n - 1)
            return false;
    }
    return true;
}

/* Both give the terms of a monic irreducible polynomial below its leading one, as an element. */

static bool conway_polynomial(const gfe_flint *flint, const gfe_field *field, uint64_t *terms) {
    fmpz_t p;
    fq_ctx_t conway;
    flint->fmpz_init_set_ui(p, field->p);
    const bool known = flint->_fq_ctx_init_conway(conway, p, field->degree, "a");
    if (known) {
        *terms = 0;
        for (unsigned i = field->degree; i-- > 0;)
            *terms = *terms * field->p + flint->fmpz_get_ui(fq_ctx_modulus(conway)->coeffs + i);
        flint->fq_ctx_clear(conway);
    }
    flint->fmpz_clear(p);
    return known;
}

/* Tries coefficients below 2, then below 3, and so on, each time in increasing order. The choice
 * gives `a` its meaning in users' files, so it must never change. */
static uint64_t first_irreducible(const gfe_flint *flint, const gfe_field *field) {
    nmod_poly_t candidate;
    flint->nmod_poly_init(candidate, field->p);
    flint->nmod_poly_set_coeff_ui(candidate, field->degree, 1);
    for (uint64_t base = 2, index = 0;; index++) {
        uint64_t rest = index;
        uint64_t terms = 0;
        uint64_t place = 1;
        for (unsigned i = 0; i < field->degree; i++, rest /= base, place *= field->p) {
            flint->nmod_poly_set_coeff_ui(candidate, i, rest % base);
            terms += rest % base * place;
        }
        if (rest) {
            base++;
            index = 0;
        } else if (flint->nmod_poly_is_irreducible(candidate)) {
            flint->nmod_poly_clear(candidate);
            return terms;
        }
    }
}

static gfe_status refuse_composite(gfe_context *ctx, uint64_t size, const n_factor_t *factors) {
    char text[256] = "";
    size_t used = 0;
    for (int i = 0; i < factors->num; i++) {
        used += (size_t)snprintf(text + used, sizeof text - used, "%s%" PRIu64, i ? " * " : " = ",
                                 (uint64_t)factors->p[i]);
        if (factors->exp[i] > 1)
            used += (size_t)snprintf(text + used, sizeof text - used, "^%d", factors->exp[i]);
    }
    return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                    "%" PRIu64 "%s is not a prime or a prime power, so no field has that size",
                    size, text);
}

gfe_status gfe_field_init(gfe_context *ctx, gfe_field *field, uint64_t size) {
    if (size == 0) {
        *field = gfe_rational_field();
        return GFE_OK;
    }
    if (size >= SIZE_LIMIT)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                        "the field is too large: its size must be below 2^63");
    if (gfe_is_prime(size)) {
        *field = gfe_prime_field(size);
        return GFE_OK;
    }
    gfe_flint flint;
    GFE_CHECK(gfe_flint_load(ctx, &flint));
    n_factor_t factors = {0};
    if (size > 1)
        flint.n_factor(&factors, size, 1);
    if (factors.num != 1)
        return refuse_composite(ctx, size, &factors);
    *field = (gfe_field){.p = factors.p[0],
                         .q = size,
                         .degree = (unsigned)factors.exp[0],
                         .bits = element_bits(size)};
    uint64_t terms = 0;
    if (!conway_polynomial(&flint, field, &terms))
        terms = first_irreducible(&flint, field);
    field->modulus = gfe_neg(field, terms);
    return GFE_OK;
}

static uint64_t saturated(gfe_u128 n) {
    return n < SIZE_LIMIT ? (uint64_t)n : SIZE_LIMIT;
}

/* Reads a number and the blanks around it. */
static bool read_number(uint64_t *number, const char **at, const char *end) {
    bool found = false;
    *number = 0;
    while (*at < end && **at == ' ')
        ++*at;
    for (; *at < end && **at >= '0' && **at <= '9'; ++*at, found = true)
        *number = saturated((gfe_u128)*number * 10 + (unsigned)(**at - '0'));
    while (*at < end && **at == ' ')
        ++*at;
    return found;
}

gfe_status gfe_require_finite(gfe_context *ctx, const gfe_field *field, const char *what) {
    if (gfe_is_rational(field))
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "%s needs a finite field, not the rationals", what);
    return GFE_OK;
}

const char *gfe_scan_rationals(const char *at, size_t length) {
    static const char *const names[] = {"QQ", "Q", "\u211a"};
    for (size_t i = 0; i < GFE_COUNT(names); i++)
        if (strlen(names[i]) <= length && strncmp(at, names[i], strlen(names[i])) == 0)
            return at + strlen(names[i]);
    return at;
}

gfe_status gfe_field_init_text(gfe_context *ctx, gfe_field *field, const char *text,
                               size_t length) {
    const char *at = text;
    const char *end = text + length;
    uint64_t base = 0;
    uint64_t exponent = 1;
    if (length && gfe_scan_rationals(text, length) == end)
        return gfe_field_init(ctx, field, 0);
    if (length > 4 && strncmp(text, "GF(", 3) == 0 && text[3] != '0' && end[-1] == ')') {
        at += 3;
        end--;
    }
    bool valid = read_number(&base, &at, end);
    if (at < end && (*at == '^' || (end - at > 1 && at[0] == '*' && at[1] == '*'))) {
        at += *at == '^' ? 1 : 2;
        valid = read_number(&exponent, &at, end) && valid && base;
    }
    if (!valid || at != end)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "'%.*s' is no field: give a prime or a prime power, such as 101 or 5^2, "
                        "or 0 for the rationals",
                        (int)gfe_min(length, 60), text);
    uint64_t size = 1;
    for (uint64_t i = 0; i < gfe_min(exponent, 64); i++)
        size = saturated((gfe_u128)size * base);
    return gfe_field_init(ctx, field, size);
}

static gfe_status publish(gfe_context *ctx, gfe_field **field, const gfe_field *value) {
    GFE_CHECK(GFE_NEW(ctx, *field, 1));
    **field = *value;
    return GFE_OK;
}

gfe_status gfe_field_new(gfe_context *ctx, gfe_field **field, uint64_t size) {
    gfe_field value;
    *field = NULL;
    GFE_CHECK(gfe_field_init(ctx, &value, size));
    return publish(ctx, field, &value);
}

gfe_status gfe_field_parse(gfe_context *ctx, gfe_field **field, const char *text) {
    gfe_field value;
    *field = NULL;
    GFE_CHECK(gfe_field_init_text(ctx, &value, text, strlen(text)));
    return publish(ctx, field, &value);
}

void gfe_field_free(gfe_field *field) {
    gfe_free(field);
}

uint64_t gfe_field_size(const gfe_field *field) {
    return field->q;
}

uint64_t gfe_field_characteristic(const gfe_field *field) {
    return field->p;
}

unsigned gfe_field_degree(const gfe_field *field) {
    return field->degree;
}

gfe_status gfe_primitive_element(gfe_context *ctx, uint64_t *element, const gfe_field *field) {
    gfe_flint flint;
    GFE_CHECK(gfe_flint_load(ctx, &flint));
    n_factor_t factors = {0};
    if (field->q > 2)
        flint.n_factor(&factors, field->q - 1, 1);
    for (uint64_t x = field->degree > 1 ? field->p : 1;; x++) {
        int i = 0;
        while (i < factors.num && gfe_pow(field, x, (field->q - 1) / factors.p[i]) != 1)
            i++;
        *element = x;
        if (i == factors.num)
            return GFE_OK;
    }
}
