/* The sphere x1^2 + ... + xn^2 = 1 over F_q: its count, its points and its ideal. */
#include <gmp.h>
#include <math.h>
#include <stdio.h>

#include "f4/solve/solutions.h"
#include "host/ideal/ideal.h"
#include "host/io/writer.h"
#include "host/memory.h"

enum {
    MOST_VARIABLES = 4096,
    /* Less than a basis takes by either method: for each unit of q, even or odd, and each term. */
    EVEN_BYTES = 24,
    ODD_BYTES = 48,
    TERM_BYTES = 12
};

static gfe_status check_sphere(gfe_context *ctx, const gfe_field *field, size_t variables) {
    GFE_CHECK(gfe_require_finite(ctx, field, "a circle"));
    if (variables < 2 || variables > MOST_VARIABLES)
        return GFE_FAIL(ctx, variables < 2 ? GFE_ERROR_INPUT : GFE_ERROR_LIMIT,
                        "a sphere has 2 to %d variables, not %zu", MOST_VARIABLES, variables);
    return GFE_OK;
}

/* The size comes as its decimal logarithm, since it may pass the range of a double. */
static gfe_status check_memory(gfe_context *ctx, const char *what, double log_bytes) {
    const double left = (double)gfe_memory_left(ctx);
    if (log_bytes <= log10(left))
        return GFE_OK;
    return GFE_FAIL(ctx, GFE_ERROR_LIMIT,
                    "%s would take at least %.1fe%.0f bytes of memory, and the limit leaves %.2g; "
                    "the count alone takes none",
                    what, pow(10, log_bytes - floor(log_bytes)), floor(log_bytes), left);
}

/* For odd q, the quadratic character of an element of the prime field decides the number of ways in
 * which a form takes the value 1 (Lidl and Niederreiter, Finite Fields, 6.26 and 6.27). On the
 * diagonal the form is 2 x2^2 + x3^2 + ... For even q the sphere is the plane x1 + ... + xn = 1. */
static void count_points(mpz_t count, const gfe_field *field, size_t variables, bool diagonal) {
    const size_t n = variables - diagonal;
    mpz_ui_pow_ui(count, field->q, n - 1);
    if (field->p == 2) {
        mpz_mul_ui(count, count, !diagonal || n > 1);
        return;
    }
    const gfe_field prime = gfe_prime_field(field->p);
    const uint64_t discriminant = diagonal ? 2 : 1;
    const uint64_t element = n / 2 % 2 ? field->p - discriminant : discriminant;
    const bool is_square = gfe_pow(&prime, element, field->q / 2) == 1;
    mpz_t correction;
    mpz_init(correction);
    mpz_ui_pow_ui(correction, field->q, (n - 1) / 2);
    if (is_square == (n % 2 == 1))
        mpz_add(count, count, correction);
    else
        mpz_sub(count, count, correction);
    mpz_clear(correction);
}

static gfe_status count_text(gfe_context *ctx, char **text, const gfe_field *field,
                             size_t variables, bool diagonal) {
    GFE_CHECK(GFE_NEW(ctx, *text, 19 * variables + 3)); /* q < 10^19 */
    mpz_t count;
    mpz_init(count);
    count_points(count, field, variables, diagonal);
    mpz_get_str(*text, 10, count);
    mpz_clear(count);
    return GFE_OK;
}

gfe_status gfe_circle_count_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                  const gfe_field *field, size_t variables, bool diagonal) {
    gfe_status status = GFE_OK;
    char *text = NULL;
    gfe_writer out;
    GFE_TRY(check_sphere(ctx, field, variables));
    GFE_TRY(count_text(ctx, &text, field, variables, diagonal));
    GFE_TRY(gfe_writer_open(ctx, &out, sink, user));
    gfe_write(&out, text);
    status = gfe_writer_close(&out);
done:
    gfe_free(text);
    return status;
}

typedef struct listing {
    gfe_context *ctx;
    gfe_solutions *points;
    uint64_t *squares, *roots; /* the lesser root; 0 also where there is none */
    uint64_t point[MOST_VARIABLES];
} listing;

static gfe_status list_point(listing *list, uint64_t last) {
    gfe_solutions *points = list->points;
    const size_t n = points->variables;
    GFE_CHECK(GFE_RESERVE(list->ctx, points->coordinates, (points->listed + 1) * n));
    list->point[n - 1] = last;
    for (size_t v = 0; v < n; v++)
        points->coordinates[points->listed * n + v] = list->point[v];
    return ++points->listed % 4096 ? GFE_OK : gfe_poll(list->ctx);
}

/* The points whose coordinates from v on have squares that add up to `rest`. */
static gfe_status list_from(listing *list, size_t v, uint64_t rest) {
    const gfe_field *field = &list->points->field;
    if (v + 1 < list->points->variables) {
        for (uint64_t x = 0; x < field->q; x++) {
            list->point[v] = x;
            GFE_CHECK(list_from(list, v + 1, gfe_sub(field, rest, list->squares[x])));
        }
        return GFE_OK;
    }
    const uint64_t root = list->roots[rest];
    if (root || !rest)
        GFE_CHECK(list_point(list, root));
    return root && field->p != 2 ? list_point(list, gfe_neg(field, root)) : GFE_OK;
}

gfe_status gfe_circle_points(gfe_context *ctx, gfe_solutions **points, const gfe_field *field,
                             size_t variables) {
    gfe_status status = GFE_OK;
    listing list = {.ctx = ctx};
    const double n = (double)variables;
    *points = NULL;
    GFE_TRY(check_sphere(ctx, field, variables));
    GFE_TRY(check_memory(ctx, "the list of points",
                         (n - 1) * log10((double)field->q) + log10(variables == 2 ? 32 : 8 * n)));
    GFE_TRY(GFE_NEW(ctx, list.points, 1));
    *list.points = (gfe_solutions){.field = *field, .generator = "a", .variables = variables};
    GFE_TRY(count_text(ctx, &list.points->count, field, variables, false));
    GFE_TRY(GFE_NEW(ctx, list.squares, field->q));
    GFE_TRY(GFE_NEW_ZEROED(ctx, list.roots, field->q));
    for (uint64_t x = field->q; x-- > 0;) {
        list.squares[x] = gfe_mul(field, x, x);
        list.roots[list.squares[x]] = x;
        if (x % 4096 == 0)
            GFE_TRY(gfe_poll(ctx));
    }
    GFE_TRY(list_from(&list, 0, 1));
    *points = list.points;
    list.points = NULL;
done:
    gfe_solutions_free(list.points);
    gfe_free(list.squares);
    gfe_free(list.roots);
    return status;
}

static gfe_status set_term(gfe_context *ctx, gfe_ideal *ideal, size_t term, uint64_t coefficient,
                           size_t variable, uint64_t exponent) {
    const gfe_power power = {(uint32_t)variable, (uint32_t)exponent};
    ideal->coefficients[term] = coefficient;
    return gfe_ideal_add_monomial(ctx, ideal, &ideal->monomials[term], &power, exponent != 0);
}

static gfe_status add_generators(gfe_context *ctx, gfe_ideal *ideal, size_t variables) {
    const uint64_t minus_one = ideal->field.p - 1;
    size_t first = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, ideal, &first, variables + 1));
    GFE_CHECK(set_term(ctx, ideal, variables, minus_one, 0, 0));
    for (size_t v = 0; v < variables; v++) {
        char name[32];
        const int length = variables <= 4 ? snprintf(name, sizeof name, "%c", "xyzw"[v])
                                          : snprintf(name, sizeof name, "x%zu", v + 1);
        GFE_CHECK(gfe_ideal_add_variable(ctx, ideal, name, (size_t)length));
        GFE_CHECK(set_term(ctx, ideal, v, 1, v, 2));
        GFE_CHECK(gfe_ideal_add_polynomial(ctx, ideal, &first, 2));
        GFE_CHECK(set_term(ctx, ideal, first, 1, v, ideal->field.q));
        GFE_CHECK(set_term(ctx, ideal, first + 1, minus_one, v, 1));
    }
    return GFE_OK;
}

gfe_status gfe_circle_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_field *field,
                            size_t variables, const gfe_gb_options *options) {
    gfe_status status = GFE_OK;
    gfe_ideal *ideal = NULL;
    *basis = NULL;
    GFE_TRY(check_sphere(ctx, field, variables));
    /* On its way down, x1^q passes the terms of (1 - x2^2 - ...)^((p - 1) / 2). */
    const uint64_t half = (field->p - 1) / 2;
    double log_bytes = log10(TERM_BYTES);
    for (size_t v = 1; v < variables; v++)
        log_bytes += log10((double)(half + v) / (double)v);
    const double dense = (double)field->q * (field->p == 2 ? EVEN_BYTES : ODD_BYTES);
    GFE_TRY(check_memory(ctx, "the basis", fmax(log_bytes, log10(dense))));
    if (field->q > GFE_MAX_EXPONENT)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_LIMIT, "q is an exponent, and past their limit of 2^31"));
    GFE_TRY(gfe_ideal_new(ctx, &ideal, field));
    GFE_TRY(add_generators(ctx, ideal, variables));
    GFE_TRY(gfe_gb(ctx, basis, ideal, options));
done:
    gfe_ideal_free(ideal);
    return status;
}
