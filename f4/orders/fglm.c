/* Faugere, Gianni, Lazard and Mora, "Efficient computation of zero-dimensional Groebner bases by
 * change of ordering" (1993), in blocks.
 *
 * The monomials are visited in increasing lex order, each with its vector in the quotient. One that
 * is independent of those before is standard; a relation for any other is in the ideal. With the
 * standard monomials in the variables after x as layer 0, the next candidates are x times layer 0,
 * x times that, and so on. Many layers are made by products, and one elimination judges them all.
 */
#include <string.h>

#include "f4/orders/convert.h"
#include "f4/orders/quotient.h"
#include "host/memory.h"

enum {
    /* A product by fewer rows takes as long as by this many. */
    THIN_ROWS = 12
};

typedef struct fglm {
    gfe_context *ctx;
    const gfe_field *field;
    gfe_quotient quotient;
    size_t degree;
    gfe_ring ring;       /* in the new order */
    gfe_view vectors;    /* the standard monomials found, then the candidates */
    uint32_t *monomials; /* of those rows */
    size_t standard;
    gfe_ideal *relations;
} fglm;

/* Fills the rows from `first` to `end` - 1, where each is `matrix` times the one `size` before.
 * While the steps are thin and many, squaring the matrix pays to make them twice as tall. */
static gfe_status fill_layers(fglm *f, size_t first, size_t end, size_t size, gfe_view matrix) {
    gfe_status status = GFE_OK;
    gfe_view square = {0};
    gfe_view power = {0};
    const size_t origin = first - size;
    for (size_t row = first; row < end;) {
        const size_t count = gfe_min(size, end - row);
        GFE_TRY(gfe_engine_product(f->ctx, gfe_view_rows(f->vectors, row, count), f->field,
                                   gfe_view_rows(f->vectors, row - size, count), matrix));
        row += count;
        if (row - origin != 2 * size || (end - row) * THIN_ROWS < 2 * size * f->degree)
            continue;
        GFE_TRY(gfe_view_new(f->ctx, &square, f->field, f->degree, f->degree));
        GFE_TRY(gfe_engine_product(f->ctx, square, f->field, matrix, matrix));
        gfe_free(power.data);
        matrix = power = square;
        square.data = NULL;
        size *= 2;
    }
done:
    gfe_free(square.data);
    gfe_free(power.data);
    return status;
}

/* Adds a candidate's relation, from a column of the tails, unless an earlier one implies it. */
static gfe_status add_relation(fglm *f, uint32_t lead, gfe_view tails, size_t col) {
    gfe_ideal *found = f->relations;
    for (size_t i = 0; i < found->size; i++)
        if (gfe_monomial_divides(&f->ring.layout,
                                 gfe_ring_key(&f->ring, found->monomials[found->term_offsets[i]]),
                                 gfe_ring_key(&f->ring, lead)))
            return GFE_OK;
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(f->ctx, found, &at, tails.rows + 1));
    found->monomials[at] = lead;
    found->coefficients[at++] = 1;
    for (size_t i = tails.rows; i-- > 0;) {
        found->monomials[at] = f->monomials[i];
        found->coefficients[at] = gfe_neg(f->field, gfe_get(f->field, tails, i, col));
        at += found->coefficients[at] != 0;
    }
    found->term_offsets[found->size] = at;
    return GFE_OK;
}

/* Judges the candidates up to row `end`: the standard ones move up, the others give relations.
 * `last` counts the standard ones among the final `*last`. */
static gfe_status judge(fglm *f, size_t end, size_t *last) {
    gfe_status status = GFE_OK;
    gfe_view columns = {0};
    gfe_echelon echelon = {0};
    GFE_PROGRESS(f->ctx, "FGLM", {"monomials", (double)f->standard}, {"of", (double)f->degree});
    GFE_TRY(gfe_view_new(f->ctx, &columns, f->field, f->degree, end));
    gfe_view_transpose(f->field, columns, gfe_view_rows(f->vectors, 0, end));
    GFE_TRY(gfe_engine_eliminate(f->ctx, &echelon, f->field, columns,
                                 GFE_WANT_TAILS | GFE_MAY_OVERWRITE));
    for (size_t j = echelon.rank; j < end; j++)
        echelon.columns[j] = f->monomials[echelon.columns[j]];
    const size_t final_first = end - *last;
    for (*last = 0; f->standard < echelon.rank; f->standard++) {
        const size_t row = echelon.columns[f->standard];
        memmove(gfe_view_row(f->vectors, f->standard), gfe_view_row(f->vectors, row),
                f->vectors.stride);
        f->monomials[f->standard] = f->monomials[row];
        *last += row >= final_first;
    }
    for (size_t j = echelon.rank; j < end; j++)
        GFE_TRY(add_relation(f, echelon.columns[j], echelon.tails, j - echelon.rank));
done:
    gfe_echelon_clear(&echelon);
    gfe_free(columns.data);
    return status;
}

static gfe_status add_variable(fglm *f, uint32_t variable) {
    gfe_status status = GFE_OK;
    gfe_view matrix = {0};
    uint32_t x = 0;
    GFE_TRY(gfe_ring_add_powers(&f->ring, &x, &(gfe_power){variable, 1}, 1));
    GFE_TRY(gfe_view_new(f->ctx, &matrix, f->field, f->degree, f->degree));
    GFE_TRY(gfe_quotient_multiply(&f->quotient, matrix, variable));
    /* Only the standard monomials of a layer can have standard multiples in the next. */
    for (size_t size = f->standard; size;) {
        const size_t end = f->standard + ((f->degree - f->standard) / size + 1) * size;
        for (size_t row = f->standard; row < end; row++)
            GFE_TRY(gfe_ring_multiply(&f->ring, &f->monomials[row], f->monomials[row - size], x));
        GFE_TRY(fill_layers(f, f->standard, end, size, matrix));
        GFE_TRY(judge(f, end, &size));
    }
done:
    gfe_free(matrix.data);
    return status;
}

/* Once the standard monomials span the quotient, each variable left leads a relation. */
static gfe_status express_variables(fglm *f, uint32_t count) {
    size_t last = 0;
    size_t end = f->standard;
    for (uint32_t variable = count; variable-- > 0; end++) {
        GFE_CHECK(gfe_ring_add_powers(&f->ring, &f->monomials[end], &(gfe_power){variable, 1}, 1));
        GFE_CHECK(gfe_quotient_multiply(&f->quotient, gfe_view_rows(f->vectors, end, 1), variable));
    }
    return count ? judge(f, end, &last) : GFE_OK;
}

static gfe_status make_room(fglm *f, size_t filled, size_t rows) {
    gfe_view larger = {0};
    if (rows <= f->vectors.rows)
        return GFE_OK;
    GFE_CHECK(GFE_RESERVE(f->ctx, f->monomials, rows));
    GFE_CHECK(gfe_view_new(f->ctx, &larger, f->field, rows, f->degree));
    if (filled)
        memcpy(larger.data, f->vectors.data, filled * larger.stride);
    gfe_free(f->vectors.data);
    f->vectors = larger;
    return GFE_OK;
}

static bool has_later_variable(const fglm *f, size_t row, uint32_t variable) {
    GFE_EACH_POWER (power, &f->ring.layout, gfe_ring_key(&f->ring, f->monomials[row]))
        if (power.variable > variable)
            return true;
    return false;
}

/* Appends the next degree after the `*size` rows before `*end`. In increasing grevlex, that is each
 * variable, from the last, times the monomials that have no later one; and those are a suffix. */
static gfe_status add_degree(fglm *f, size_t *end, size_t *size, const gfe_view *matrices,
                             uint32_t removed) {
    const size_t stop = *end;
    size_t from = stop - *size;
    for (uint32_t v = (uint32_t)f->ring.layout.variables; v-- > removed;) {
        while (from < stop && has_later_variable(f, from, v))
            from++;
        const size_t count = stop - from;
        uint32_t x = 0;
        if (!count)
            break;
        GFE_CHECK(make_room(f, *end, *end + count));
        GFE_CHECK(gfe_ring_add_powers(&f->ring, &x, &(gfe_power){v, 1}, 1));
        for (size_t i = 0; i < count; i++)
            GFE_CHECK(
                gfe_ring_multiply(&f->ring, &f->monomials[*end + i], f->monomials[from + i], x));
        GFE_CHECK(gfe_engine_product(f->ctx, gfe_view_rows(f->vectors, *end, count), f->field,
                                     gfe_view_rows(f->vectors, from, count),
                                     matrices[v - removed]));
        *end += count;
    }
    *size = *end - stop;
    return GFE_OK;
}

/* The same search in grevlex, where a layer is a degree. */
static gfe_status add_block(fglm *f, uint32_t removed) {
    gfe_status status = GFE_OK;
    const uint32_t kept = (uint32_t)f->ring.layout.variables - removed;
    gfe_view *matrices = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(f->ctx, matrices, kept));
    for (uint32_t k = 0; k < kept; k++) {
        GFE_TRY(gfe_view_new(f->ctx, &matrices[k], f->field, f->degree, f->degree));
        GFE_TRY(gfe_quotient_multiply(&f->quotient, matrices[k], removed + k));
    }
    for (size_t size = 1; size;) {
        size_t end = f->standard;
        while (end <= f->degree)
            GFE_TRY(add_degree(f, &end, &size, matrices, removed));
        GFE_TRY(judge(f, end, &size));
    }
done:
    for (uint32_t k = 0; k < kept; k++)
        gfe_free(matrices[k].data);
    gfe_free(matrices);
    return status;
}

static gfe_status start(fglm *f, const gfe_ideal *grevlex, gfe_order_kind order) {
    const size_t variables = grevlex->variable_count;
    f->field = &f->quotient.basis.field;
    f->standard = 1;
    GFE_CHECK(gfe_ideal_new_like(f->ctx, &f->relations, grevlex));
    GFE_CHECK(gfe_quotient_init(f->ctx, &f->quotient, grevlex));
    GFE_CHECK(gfe_ring_init(f->ctx, &f->ring, (gfe_order){.kind = order}, variables));
    GFE_CHECK(make_room(f, 0, f->degree + gfe_max(f->degree, variables)));
    gfe_set(f->field, f->vectors, 0, 0, 1);
    return gfe_ring_add_powers(&f->ring, &f->monomials[0], NULL, 0);
}

static gfe_status finish(fglm *f, gfe_ideal **basis, gfe_status status) {
    if (status == GFE_OK) {
        f->relations->is_basis = true;
        status = gfe_ring_export(&f->ring, f->relations);
    }
    gfe_free(f->monomials);
    gfe_free(f->vectors.data);
    gfe_ring_clear(&f->ring);
    gfe_quotient_clear(&f->quotient);
    *basis = f->relations;
    return gfe_ideal_deliver(basis, status);
}

gfe_status gfe_convert_by_fglm(gfe_context *ctx, gfe_ideal **lex, const gfe_ideal *grevlex,
                               size_t degree) {
    gfe_status status = GFE_OK;
    uint32_t variables = (uint32_t)grevlex->variable_count;
    fglm f = {.ctx = ctx, .degree = degree};
    GFE_TRY(start(&f, grevlex, GFE_ORDER_LEX));
    while (variables && f.standard < degree)
        GFE_TRY(add_variable(&f, --variables));
    GFE_TRY(express_variables(&f, variables));
done:
    return finish(&f, lex, status);
}

gfe_status gfe_project_by_fglm(gfe_context *ctx, gfe_ideal **part, const gfe_ideal *grevlex,
                               size_t degree, uint32_t removed) {
    fglm f = {.ctx = ctx, .degree = degree};
    gfe_status status = start(&f, grevlex, GFE_ORDER_GREVLEX);
    if (status == GFE_OK)
        status = removed + 1 == grevlex->variable_count ? add_variable(&f, removed)
                                                        : add_block(&f, removed);
    return finish(&f, part, status);
}
