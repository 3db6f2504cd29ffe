#include "f4/modules/products.h"

#include "f4/monomial/ring.h"
#include "host/memory.h"

typedef struct factor {
    const gfe_ideal *entries;
    gfe_polys polys;
} factor;

typedef struct cell {
    uint64_t element;
    mpz_t integer; /* over Q: the coefficient, times both denominators */
    bool touched;
} cell;

/* One polynomial while it is added up. */
typedef struct sum {
    gfe_context *ctx;
    gfe_field field;
    gfe_ring ring;
    cell *cells; /* for each monomial */
    size_t cell_count;
    uint32_t *touched;
    size_t touched_count;
    /* Over Q: common denominators of the left factors and of the right ones, and two numerators. */
    mpz_t denominators[2], left, right;
} sum;

/* Clear it after a failure too. */
static gfe_status sum_init(gfe_context *ctx, sum *s, const gfe_ideal *ring) {
    *s = (sum){.ctx = ctx, .field = ring->field};
    mpz_inits(s->denominators[0], s->denominators[1], s->left, s->right, NULL);
    return gfe_ring_init(ctx, &s->ring, (gfe_order){.kind = GFE_ORDER_GREVLEX},
                         ring->variable_count);
}

static void sum_clear(sum *s) {
    for (size_t m = 0; m < s->cell_count; m++)
        mpz_clear(s->cells[m].integer);
    mpz_clears(s->denominators[0], s->denominators[1], s->left, s->right, NULL);
    gfe_free(s->cells);
    gfe_free(s->touched);
    gfe_ring_clear(&s->ring);
}

static gfe_status import(sum *s, factor *f, const gfe_module *module) {
    f->entries = module->entries;
    return gfe_ring_import(&s->ring, &f->polys, module->entries);
}

static gfe_status touch(sum *s, cell **found, uint32_t monomial) {
    if (monomial >= s->cell_count) {
        GFE_CHECK(GFE_RESERVE(s->ctx, s->cells, s->ring.table.count));
        GFE_CHECK(GFE_RESERVE(s->ctx, s->touched, s->ring.table.count));
        for (; s->cell_count < s->ring.table.count; s->cell_count++) {
            s->cells[s->cell_count] = (cell){0};
            mpz_init(s->cells[s->cell_count].integer);
        }
    }
    *found = &s->cells[monomial];
    if (!(*found)->touched)
        s->touched[s->touched_count++] = monomial;
    (*found)->touched = true;
    return GFE_OK;
}

static void clear_denominator(mpz_ptr integer, const factor *f, size_t term,
                              mpz_srcptr denominator) {
    mpq_t view;
    mpq_srcptr value =
        gfe_rationals_view(view, &f->entries->rationals, f->entries->coefficients[term]);
    mpz_divexact(integer, denominator, mpq_denref(value));
    mpz_mul(integer, integer, mpq_numref(value));
}

/* Adds a polynomial of `f`, or its negative, times term u of `g`; without `g`, times 1. */
static gfe_status add_multiple(sum *s, const factor *f, size_t entry, bool negative,
                               const factor *g, size_t u) {
    const bool rational = gfe_is_rational(&s->field);
    const size_t first = f->polys.offsets[entry];
    const size_t end = f->polys.offsets[entry + 1];
    uint64_t scale = g ? g->polys.coefficients[u] : 1;
    if (rational && g)
        clear_denominator(s->right, g, u, s->denominators[1]);
    else if (rational)
        mpz_set(s->right, s->denominators[1]);
    else if (negative)
        scale = gfe_neg(&s->field, scale);
    for (size_t t = first; t < end; t++) {
        uint32_t monomial = f->polys.monomials[t];
        cell *to = NULL;
        if (g)
            GFE_CHECK(gfe_ring_multiply(&s->ring, &monomial, monomial, g->polys.monomials[u]));
        GFE_CHECK(touch(s, &to, monomial));
        if (!rational) {
            to->element = gfe_add(&s->field, to->element,
                                  gfe_mul(&s->field, scale, f->polys.coefficients[t]));
            continue;
        }
        clear_denominator(s->left, f, t, s->denominators[0]);
        GFE_CHECK(gfe_require_limbs(s->ctx, (s->touched_count + 2) *
                                                (mpz_size(s->left) + mpz_size(s->right) + 1)));
        (negative ? mpz_submul : mpz_addmul)(to->integer, s->left, s->right);
    }
    return gfe_poll(s->ctx);
}

/* Starts again from zero, and counts the terms that there were. Over a finite field, they may be
 * stored. */
static size_t drain(sum *s, uint32_t *monomials, uint64_t *coefficients) {
    size_t terms = 0;
    for (size_t k = 0; k < s->touched_count; k++) {
        cell *from = &s->cells[s->touched[k]];
        if (monomials && from->element) {
            monomials[terms] = s->touched[k];
            coefficients[terms] = from->element;
        }
        terms += from->element || mpz_sgn(from->integer);
        mpz_clear(from->integer);
        *from = (cell){0};
        mpz_init(from->integer);
    }
    s->touched_count = 0;
    return terms;
}

gfe_status gfe_module_subtract(gfe_context *ctx, gfe_module **difference, const gfe_module *a,
                               const gfe_module *b) {
    gfe_status status = GFE_OK;
    gfe_ideal *entries = NULL;
    factor sides[2] = {{0}, {0}};
    sum s;
    *difference = NULL;
    GFE_TRY(sum_init(ctx, &s, a->entries));
    GFE_TRY(import(&s, &sides[0], a));
    GFE_TRY(import(&s, &sides[1], b));
    GFE_TRY(gfe_ideal_new_like(ctx, &entries, a->entries));
    for (size_t entry = 0; entry < a->entries->size; entry++) {
        size_t at = 0;
        GFE_TRY(add_multiple(&s, &sides[0], entry, false, NULL, 0));
        GFE_TRY(add_multiple(&s, &sides[1], entry, true, NULL, 0));
        GFE_TRY(gfe_ideal_add_polynomial(ctx, entries, &at, s.touched_count + 1));
        entries->term_offsets[entries->size] =
            at + drain(&s, entries->monomials + at, entries->coefficients + at);
    }
    GFE_TRY(gfe_ring_export(&s.ring, entries));
    gfe_order_clear(&entries->order);
    GFE_TRY(gfe_module_adopt(ctx, difference, &entries, a->size, a->length));
done:
    gfe_ideal_free(entries);
    gfe_free(sides[0].polys.monomials);
    gfe_free(sides[1].polys.monomials);
    sum_clear(&s);
    return status;
}

/* Takes in the denominators of `count` vectors from `first` on. */
static gfe_status gather_denominators(gfe_context *ctx, mpz_ptr common, const gfe_module *module,
                                      size_t first, size_t count) {
    if (!module || !gfe_is_rational(&module->entries->field))
        return GFE_OK;
    const gfe_ideal *entries = module->entries;
    for (size_t t = entries->term_offsets[first * module->length];
         t < entries->term_offsets[(first + count) * module->length]; t++) {
        mpq_t view;
        mpz_srcptr own =
            mpq_denref(gfe_rationals_view(view, &entries->rationals, entries->coefficients[t]));
        GFE_CHECK(gfe_require_limbs(ctx, mpz_size(common) + mpz_size(own)));
        if (!mpz_divisible_p(common, own))
            mpz_lcm(common, common, own);
    }
    return GFE_OK;
}

enum {
    ROWS,
    FORMS,
    VECTORS,
    GENERATORS,
    FACTORS
};

static gfe_status verify_row(sum *s, const gfe_module *const *modules, const factor *factors,
                             size_t i) {
    const gfe_module *generators = modules[GENERATORS];
    const size_t *offsets = generators->entries->term_offsets;
    mpz_set_ui(s->denominators[0], 1);
    for (size_t f = ROWS; f < GENERATORS; f++)
        GFE_CHECK(gather_denominators(s->ctx, s->denominators[0], modules[f], i, 1));
    for (size_t k = 0; k < generators->length; k++) {
        for (size_t j = 0, entry = i * generators->size; j < generators->size; j++, entry++) {
            const size_t *terms = offsets + j * generators->length + k;
            for (size_t u = terms[0]; u < terms[1] && gfe_ideal_terms(factors[ROWS].entries, entry);
                 u++)
                GFE_CHECK(add_multiple(s, &factors[ROWS], entry, false, &factors[GENERATORS], u));
        }
        for (size_t f = FORMS; f <= VECTORS && modules[f]; f++)
            GFE_CHECK(
                add_multiple(s, &factors[f], i * generators->length + k, f == VECTORS, NULL, 0));
        if (drain(s, NULL, NULL))
            return GFE_FAIL(s->ctx, GFE_ERROR_DEVICE,
                            "the result failed its verification: row %zu does not multiply out",
                            i + 1);
    }
    return GFE_OK;
}

gfe_status gfe_verify_combinations(gfe_context *ctx, const gfe_module *rows,
                                   const gfe_module *generators, const gfe_module *forms,
                                   const gfe_module *vectors) {
    gfe_status status = GFE_OK;
    const gfe_module *const modules[FACTORS] = {rows, forms, vectors, generators};
    factor factors[FACTORS] = {{0}};
    sum s;
    GFE_TRY(sum_init(ctx, &s, generators->entries));
    for (size_t f = 0; f < FACTORS; f++)
        if (modules[f])
            GFE_TRY(import(&s, &factors[f], modules[f]));
    mpz_set_ui(s.denominators[1], 1);
    GFE_TRY(gather_denominators(ctx, s.denominators[1], generators, 0, generators->size));
    for (size_t i = 0; i < rows->size; i++)
        GFE_TRY(verify_row(&s, modules, factors, i));
done:
    for (size_t f = 0; f < FACTORS; f++)
        gfe_free(factors[f].polys.monomials);
    sum_clear(&s);
    return status;
}
