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
    gfe_ring ring;       /* in lex */
    gfe_view vectors;    /* the standard monomials found, then the candidates */
    uint32_t *monomials; /* of those rows */
    size_t standard;
    gfe_ideal *lex;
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
    gfe_ideal *lex = f->lex;
    for (size_t i = 0; i < lex->size; i++)
        if (gfe_monomial_divides(&f->ring.layout,
                                 gfe_ring_key(&f->ring, lex->monomials[lex->term_offsets[i]]),
                                 gfe_ring_key(&f->ring, lead)))
            return GFE_OK;
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(f->ctx, lex, &at, tails.rows + 1));
    lex->monomials[at] = lead;
    lex->coefficients[at++] = 1;
    for (size_t i = tails.rows; i-- > 0;) {
        lex->monomials[at] = f->monomials[i];
        lex->coefficients[at] = gfe_neg(f->field, gfe_get(f->field, tails, i, col));
        at += lex->coefficients[at] != 0;
    }
    lex->term_offsets[lex->size] = at;
    return GFE_OK;
}

/* Judges the candidates up to row `end`: the standard ones move up, the others give relations.
 * `last` counts the standard ones among the final `*last`. */
static gfe_status judge(fglm *f, size_t end, size_t *last) {
    gfe_status status = GFE_OK;
    gfe_view columns = {0};
    gfe_echelon echelon = {0};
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

gfe_status gfe_convert_by_fglm(gfe_context *ctx, gfe_ideal **lex, const gfe_ideal *grevlex,
                               size_t degree) {
    gfe_status status = GFE_OK;
    uint32_t variables = (uint32_t)grevlex->variable_count;
    const size_t rows = degree + gfe_max(degree, variables);
    fglm f = {.ctx = ctx, .degree = degree, .standard = 1};
    f.field = &f.quotient.basis.field;
    GFE_TRY(gfe_ideal_new_like(ctx, lex, grevlex));
    f.lex = *lex;
    GFE_TRY(gfe_quotient_init(ctx, &f.quotient, grevlex));
    GFE_TRY(gfe_ring_init(ctx, &f.ring, (gfe_order){.kind = GFE_ORDER_LEX}, variables));
    GFE_TRY(gfe_view_new(ctx, &f.vectors, f.field, rows, degree));
    GFE_TRY(GFE_NEW(ctx, f.monomials, rows));
    GFE_TRY(gfe_ring_add_powers(&f.ring, &f.monomials[0], NULL, 0));
    gfe_set(f.field, f.vectors, 0, 0, 1);

    while (variables && f.standard < degree)
        GFE_TRY(add_variable(&f, --variables));
    GFE_TRY(express_variables(&f, variables));
    GFE_TRY(gfe_ring_export(&f.ring, f.lex));
    f.lex->is_basis = true;
done:
    gfe_free(f.monomials);
    gfe_free(f.vectors.data);
    gfe_ring_clear(&f.ring);
    gfe_quotient_clear(&f.quotient);
    return gfe_ideal_deliver(lex, status);
}
