/* The generators enter a triangular module one by one, the cheapest first, so that small ones
 * reduce the high powers of the others. That gives the basis in lex, which is then converted. */
#include "f4/plane/plane.h"

#include <math.h>

#include "f4/ideals/verify.h"
#include "f4/orders/convert.h"
#include "f4/plane/state.h"
#include "host/memory.h"

enum {
    /* The route costs the cube of the width, F4 at least the square of the degree. */
    LEAST_DEGREE = 48,
    DEGREE_PER_WIDTH = 12,
    /* Dense polynomials lose to F4 on a sparse ideal that is nearly a basis. So from this degree
     * on, F4 has a short try. */
    TRY_DEGREE = 1 << 15,
    TRY_COLUMNS = 1000,
    BYTES_PER_COEFFICIENT = 24, /* the least that a polynomial and the work on it take */
    MOST_SHIFT = 1 << 12,       /* x_weight / y_weight, in a conversion */
    MATRIX_DEGREE = 512         /* up to which Macaulay matrices also verify the result */
};

/* More than any degree in y. */
#define LEX_WEIGHT (UINT64_C(1) << 40)

static const gfe_plane_order lex_order = {LEX_WEIGHT, 1, true};

static gfe_plane_order plane_order(gfe_order order, size_t variables, uint32_t x_variable) {
    uint64_t weights[2] = {1, 1};
    if (order.kind == GFE_ORDER_LEX || (order.kind == GFE_ORDER_ELIMINATION && order.block == 1))
        weights[0] = LEX_WEIGHT;
    for (size_t v = 0; order.kind == GFE_ORDER_WEIGHTED && v < variables; v++)
        weights[v] = order.weights[v];
    return (gfe_plane_order){weights[x_variable], weights[!x_variable], x_variable == 0};
}

/* The least width that holds a generator whose leading term is a power of x; else 0. */
static size_t finite_width(const gfe_plane *plane) {
    size_t least = 0;
    for (size_t i = 0; i < plane->ideal->size; i++) {
        const gfe_plane_generator *g = &plane->generators[i];
        bool leads = g->count && g->x_degree < GFE_PLANE_WIDTH;
        for (size_t t = 0; leads && t < g->count; t++)
            leads = !gfe_plane_less(plane->order, g->x_degree, 0, g->terms[t].x, g->terms[t].y);
        if (leads && (!least || g->x_degree < least))
            least = g->x_degree + 1;
    }
    return least;
}

/* The most that the route may spend on a generator. */
typedef struct budget {
    size_t width;
    double cost;      /* where the module promises a basis in the order */
    double side_cost; /* where it can only remove high powers for F4 */
} budget;

static bool is_promising(const gfe_plane *plane) {
    bool has_x = false;
    for (size_t i = 0; i < plane->ideal->size; i++)
        has_x |= plane->generators[i].x_degree != 0;
    return !has_x || plane->order.x_weight == LEX_WEIGHT || finite_width(plane);
}

/* `*fits` is false if some generator is too wide or too long. */
static gfe_status build(gfe_plane *plane, bool *fits, budget most) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = plane->ring.ctx;
    const size_t count = plane->ideal->size;
    const double most_cost = is_promising(plane) ? most.cost : fmin(most.cost, most.side_cost);
    gfe_xrow f = {0};
    bool *entered = NULL;
    GFE_TRY(GFE_NEW_ZEROED(ctx, entered, count));
    *fits = false;
    for (size_t round = 0; round < count; round++) {
        const bool has_monic = gfe_xmodule_monic(&plane->lex) < plane->lex.width;
        double least = most_cost;
        size_t next = count;
        for (size_t i = 0; i < count; i++) {
            const gfe_plane_generator *g = &plane->generators[i];
            if (entered[i] || (!has_monic && g->x_degree >= most.width))
                continue;
            const double cost = gfe_xmodule_cost(&plane->lex, g);
            if (cost < least) {
                least = cost;
                next = i;
            }
        }
        if (next == count)
            goto done;
        entered[next] = true;
        GFE_TRY(gfe_xmodule_evaluate(&plane->lex, &f, &plane->generators[next]));
        GFE_TRY(gfe_xmodule_extend(&plane->lex, &f, 0));
    }
    *fits = true;
done:
    gfe_xrow_clear(&f);
    gfe_free(entered);
    return status;
}

/* If so, the basis in lex is also that of the order. */
static bool keeps_leading_terms(const gfe_plane *plane) {
    for (size_t i = 0; i < plane->lex.width; i++)
        if (gfe_xmodule_is_minimal(&plane->lex, i) &&
            gfe_xrow_pivot(&plane->lex.rows[i], i + 1, plane->order) != i)
            return false;
    return true;
}

/* The Popov form is a basis of the ideal if its last row leads with a power of x alone, since that
 * row then brings every tail within the width. Otherwise `popov` is left empty. */
static gfe_status convert(gfe_plane *plane) {
    gfe_xmodule *popov = &plane->popov;
    if (!plane->lex.rows[0].c[0].length ||
        plane->order.x_weight / plane->order.y_weight > MOST_SHIFT)
        return GFE_OK;
    gfe_xrow zero = {0};
    const gfe_status status = gfe_xmodule_extend(&plane->lex, &zero, finite_width(plane));
    gfe_xrow_clear(&zero);
    GFE_CHECK(status);
    popov->width = plane->lex.width;
    for (size_t i = 0; i < popov->width; i++)
        for (size_t j = 0; j <= i; j++)
            GFE_CHECK(gfe_upoly_copy(&plane->ring, &popov->rows[i].c[j], plane->lex.rows[i].c[j]));
    GFE_CHECK(gfe_xmodule_popov(popov, plane->order));
    if (gfe_xmodule_monic(popov) == popov->width)
        gfe_xmodule_clear(popov);
    return GFE_OK;
}

static uint32_t greatest_exponent(const gfe_ideal *ideal) {
    uint32_t greatest = 0;
    for (size_t i = 0; i < ideal->power_offsets[ideal->monomial_count]; i++)
        greatest = (uint32_t)gfe_max(greatest, ideal->powers[i].exponent);
    return greatest;
}

static gfe_status check_by_matrices(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal) {
    return gfe_ideal_deliver(basis, ctx->verify && *basis ? gfe_verify_groebner(ctx, *basis, ideal)
                                                          : GFE_OK);
}

/* Where the route gave no basis in the order, it may still have removed the high powers. */
static gfe_status finish_by_f4(gfe_plane *plane, gfe_ideal **basis, gfe_f4_settings settings) {
    gfe_context *ctx = plane->ring.ctx;
    size_t degree = 0;
    for (size_t i = 0; i < plane->lex.width; i++)
        for (size_t j = 0; j <= i; j++)
            degree = gfe_max(degree, plane->lex.rows[i].c[j].length);
    if (4 * degree > greatest_exponent(plane->ideal))
        return GFE_OK;
    gfe_ideal *small = NULL;
    GFE_CHECK(gfe_plane_export(&small, plane, &plane->lex, lex_order, false));
    gfe_status status =
        gfe_order_is_graded(settings.order)
            ? gfe_f4_basis(ctx, basis, small, settings)
            : gfe_basis_by_way_of_grevlex(ctx, basis, small, settings, GFE_METHOD_AUTO);
    if (status == GFE_OK)
        status = check_by_matrices(ctx, basis, small);
    gfe_ideal_free(small);
    return status;
}

static void report(gfe_context *ctx, const gfe_xmodule *module, const char *name, double since) {
    double degree = 0;
    for (size_t i = 0; i < module->width; i++)
        degree = fmax(degree, (double)module->rows[i].c[i].length - 1);
    const gfe_figure figures[] = {{"degree", degree},
                                  {"rows", (double)module->width},
                                  {"cols", (double)module->width},
                                  {"module_s", gfe_now() - since}};
    gfe_report_round(ctx, name, figures, GFE_COUNT(figures));
}

static gfe_status attempt(gfe_plane *plane, gfe_ideal **basis, gfe_f4_settings settings,
                          budget most) {
    gfe_context *ctx = plane->ring.ctx;
    double since = gfe_now();
    bool fits = false;
    GFE_CHECK(build(plane, &fits, most));
    if (!fits)
        return GFE_OK;
    report(ctx, &plane->lex, "hermite", since);
    const bool is_final = keeps_leading_terms(plane);
    since = gfe_now();
    if (!is_final)
        GFE_CHECK(convert(plane));
    if (plane->popov.width)
        report(ctx, &plane->popov, "popov", since);
    if (ctx->verify)
        GFE_CHECK(gfe_plane_verify(plane));
    gfe_uring_clear(&plane->ring);
    if (!is_final && !plane->popov.width)
        return finish_by_f4(plane, basis, settings);
    GFE_CHECK(gfe_plane_export(basis, plane, is_final ? &plane->lex : &plane->popov, plane->order,
                               settings.leading));
    (*basis)->is_basis = true;
    (*basis)->is_leading = settings.leading;
    GFE_CHECK(gfe_order_copy(ctx, &(*basis)->order, settings.order, plane->ideal->variable_count));
    return greatest_exponent(plane->ideal) <= MATRIX_DEGREE
               ? check_by_matrices(ctx, basis, plane->ideal)
               : GFE_OK;
}

static void release_modules(gfe_plane *plane) {
    gfe_xmodule_clear(&plane->lex);
    gfe_xmodule_clear(&plane->popov);
    gfe_uring_clear(&plane->ring);
}

/* The better x is one in which the order has a finite module, and a narrow one. */
static size_t first_choice(const gfe_plane *planes) {
    const size_t widths[] = {finite_width(&planes[0]), finite_width(&planes[1])};
    if (planes[0].order.x_weight == LEX_WEIGHT)
        return 0;
    return widths[1] && (!widths[0] || widths[1] < widths[0]);
}

static gfe_status try_both_variables(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                                     gfe_f4_settings settings, budget most) {
    gfe_status status = GFE_OK;
    const gfe_field field = gfe_coefficient_field(ideal);
    gfe_plane *planes = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, planes, 2));
    for (uint32_t v = 0; v < 2; v++) {
        gfe_plane *plane = &planes[v];
        plane->ideal = ideal;
        plane->x_variable = v;
        plane->order = plane_order(settings.order, ideal->variable_count, v);
        plane->lex.ring = plane->popov.ring = &plane->ring;
        gfe_uring_init(ctx, &plane->ring, &field);
        GFE_TRY(gfe_plane_import(plane));
    }
    const size_t first = ideal->variable_count == 1 ? 1 : first_choice(planes);
    for (size_t k = 0; k < ideal->variable_count && !*basis; k++) {
        GFE_TRY(attempt(&planes[first ^ k], basis, settings, most));
        release_modules(&planes[first ^ k]);
    }
done:
    for (size_t v = 0; v < 2; v++) {
        release_modules(&planes[v]);
        gfe_free(planes[v].terms);
        gfe_free(planes[v].generators);
    }
    gfe_free(planes);
    return gfe_ideal_deliver(basis, status);
}

gfe_status gfe_plane_basis(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                           gfe_f4_settings settings, bool always) {
    *basis = NULL;
    if (ideal->variable_count == 0 || ideal->variable_count > 2 || settings.max_degree)
        return GFE_OK;
    const double cost = (double)gfe_memory_left(ctx) / BYTES_PER_COEFFICIENT;
    if (always)
        return try_both_variables(ctx, basis, ideal, settings,
                                  (budget){GFE_PLANE_WIDTH, cost, cost});
    const uint32_t degree = greatest_exponent(ideal);
    if (degree < LEAST_DEGREE)
        return GFE_OK;
    if (degree >= TRY_DEGREE) {
        gfe_f4_settings brief = settings;
        brief.most_columns = TRY_COLUMNS;
        GFE_CHECK(gfe_f4_basis(ctx, basis, ideal, brief));
        if (*basis)
            return check_by_matrices(ctx, basis, ideal);
    }
    const budget most = {gfe_min(GFE_PLANE_WIDTH, degree / DEGREE_PER_WIDTH), cost, degree / 2.0};
    return try_both_variables(ctx, basis, ideal, settings, most);
}
