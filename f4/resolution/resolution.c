/* Minimal graded free resolutions: the public entries, and the passage to the rationals.
 *
 * Betti numbers alone come from betti/. For the maps, a frame is filled and then minimised. */
#include "device/sparse/rows.h"
#include "f4/modules/products.h"
#include "f4/rational/lift.h"
#include "f4/resolution/betti/betti.h"
#include "f4/resolution/betti/model.h"
#include "f4/resolution/complex/minimal.h"
#include "f4/resolution/graded.h"
#include "f4/resolution/verify.h"
#include "host/ideal/module.h"
#include "host/memory.h"
#include "host/state/checkpoint.h"

enum {
    MOST_MODULES = 4097 /* for the residue field */
};

struct gfe_resolution {
    gfe_betti_table table;
    gfe_module **maps; /* one for each column, of which the first is NULL; or NULL */
};

typedef struct request {
    gfe_resolution_options options;
    gfe_betti_table *table;
} request;

static uint64_t total_of(const gfe_betti_table *table, size_t column) {
    uint64_t total = 0;
    for (size_t row = 0; row < table->rows; row++)
        total += *gfe_betti_at(table, column, row);
    return total;
}

static gfe_status append_map(gfe_context *ctx, gfe_ideal *entries, const gfe_frame *f, size_t i) {
    const gfe_vectors *images = &f->levels[i].images;
    const gfe_sparse *terms = &images->terms;
    GFE_CHECK(GFE_RESERVE(ctx, entries->term_offsets,
                          entries->size + terms->rows * f->levels[i - 1].size + 1));
    for (size_t row = 0, t = 0; row < terms->rows; row++) {
        GFE_CHECK(gfe_poll(ctx));
        for (size_t column = 0; column < f->levels[i - 1].size; column++) {
            size_t end = t;
            size_t at = 0;
            while (end < terms->offsets[row + 1] && terms->columns[end] == column)
                end++;
            GFE_CHECK(gfe_ideal_add_polynomial(ctx, entries, &at, end - t));
            for (; t < end; t++, at++) {
                entries->monomials[at] = images->monomials[t];
                entries->coefficients[at] = gfe_load(&f->field, terms->values, t);
            }
        }
    }
    return GFE_OK;
}

static gfe_status find_maps(gfe_context *ctx, gfe_ideal *entries, const request *r,
                            const gfe_ideal *basis, gfe_betti_request wanted) {
    gfe_status status = GFE_OK;
    gfe_frame frame = {0};
    GFE_TRY(gfe_frame_build(ctx, &frame, basis,
                            (gfe_frame_extent){wanted.over_quotient, wanted.columns, UINT64_MAX},
                            NULL));
    GFE_TRY(gfe_frame_minimise(&frame, wanted.columns));
    GFE_TRY(gfe_frame_table(&frame, r->table));
    if (ctx->verify)
        GFE_TRY(gfe_verify_resolution(&frame, r->table, wanted));
    for (size_t i = 1; r->options.maps && i < frame.level_count; i++)
        GFE_TRY(append_map(ctx, entries, &frame, i));
    GFE_TRY(gfe_ring_export(&frame.ring, entries));
done:
    gfe_frame_clear(&frame);
    return status;
}

/* Over a finite field: replaces the table, and lists the entries of the maps that are asked for. */
static gfe_status resolve(gfe_context *ctx, gfe_ideal **entries, const request *r,
                          const gfe_ideal *ideal) {
    gfe_status status = GFE_OK;
    gfe_ideal *basis = NULL;
    size_t powers = 1;
    gfe_betti_request wanted = {.over_quotient = r->options.residue_field,
                                .columns = r->options.modules,
                                .degree = gfe_top_degree(ideal)};
    const char *purpose = "a graded resolution";
    *entries = NULL;
    gfe_betti_table_clear(r->table);
    GFE_TRY(r->options.maps ? gfe_graded_basis(ctx, &basis, ideal, false, purpose)
                            : gfe_model_basis(ctx, &basis, &wanted, ideal, false, purpose));
    GFE_TRY(gfe_ideal_new_like(ctx, entries, ideal));
    if (basis->size)
        gfe_ideal_leading(basis, &powers, 0);
    if (!powers && r->options.residue_field)
        GFE_TRY(GFE_FAIL(ctx, GFE_ERROR_INPUT,
                         "the ideal is the whole ring, so its quotient has no residue field"));
    if (!powers)
        GFE_TRY(gfe_betti_table_init(ctx, r->table, 0, 0));
    else if (r->options.maps || ctx->verify)
        GFE_TRY(find_maps(ctx, *entries, r, basis, wanted));
    else
        GFE_TRY(gfe_betti_numbers(ctx, r->table, basis, wanted));
done:
    gfe_ideal_free(basis);
    return gfe_ideal_deliver(entries, status);
}

/* The primes vote on the monomials of a result. So the table follows the entries, 16 bits at a
 * time, as powers of the first variable. */
static gfe_status append_ballot(gfe_context *ctx, gfe_ideal *entries, uint64_t number) {
    for (size_t shift = 0; shift < 64; shift += 16) {
        size_t at = 0;
        const gfe_power power = {0, (uint32_t)(number >> shift & UINT16_MAX) + 1};
        GFE_CHECK(gfe_ideal_add_polynomial(ctx, entries, &at, 1));
        GFE_CHECK(gfe_ideal_add_monomial(ctx, entries, &entries->monomials[at], &power, 1));
        entries->coefficients[at] = 1;
    }
    return GFE_OK;
}

static gfe_status resolve_image(gfe_context *ctx, gfe_ideal **entries,
                                const gfe_ideal *const *images, void *user) {
    gfe_status status = GFE_OK;
    const request *r = user;
    const gfe_betti_table *table = r->table;
    GFE_CHECK(resolve(ctx, entries, r, images[0]));
    for (size_t i = 0; i < table->columns * table->rows; i++)
        if (table->counts[i]) {
            GFE_TRY(append_ballot(ctx, *entries, i / table->rows << 32 | i % table->rows));
            GFE_TRY(append_ballot(ctx, *entries, table->counts[i]));
        }
done:
    return gfe_ideal_deliver(entries, status);
}

/* `numbers` has the copy of each monomial, or GFE_NONE. */
static gfe_status copy_entry(gfe_context *ctx, gfe_ideal *to, uint32_t *numbers,
                             const gfe_ideal *from, size_t entry) {
    size_t at = 0;
    GFE_CHECK(gfe_ideal_add_polynomial(ctx, to, &at, gfe_ideal_terms(from, entry)));
    for (size_t t = from->term_offsets[entry]; t < from->term_offsets[entry + 1]; t++, at++) {
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(from, &count, from->monomials[t]);
        uint32_t *number = &numbers[from->monomials[t]];
        if (*number == GFE_NONE)
            GFE_CHECK(gfe_ideal_add_monomial(ctx, to, number, powers, count));
        to->monomials[at] = *number;
        GFE_CHECK(
            gfe_ideal_add_coefficient(ctx, to, &to->coefficients[at], from, from->coefficients[t]));
    }
    return GFE_OK;
}

static gfe_status cut_map(gfe_context *ctx, gfe_module **map, const gfe_ideal *entries,
                          size_t first, size_t rows, size_t cols) {
    gfe_status status = GFE_OK;
    gfe_ideal *own = NULL;
    uint32_t *numbers = NULL;
    GFE_TRY(gfe_ideal_new_like(ctx, &own, entries));
    GFE_TRY(gfe_indices_new(ctx, &numbers, entries->monomial_count));
    GFE_TRY(GFE_RESERVE(ctx, own->term_offsets, rows * cols + 1));
    for (size_t i = 0; i < rows * cols; i++) {
        if (i % cols == 0)
            GFE_TRY(gfe_poll(ctx));
        GFE_TRY(copy_entry(ctx, own, numbers, entries, first + i));
    }
    own->order.kind = GFE_ORDER_GREVLEX;
    GFE_TRY(gfe_module_adopt(ctx, map, &own, rows, cols));
done:
    gfe_free(numbers);
    gfe_ideal_free(own);
    return status;
}

static gfe_status cut_maps(gfe_context *ctx, gfe_resolution *resolution, const gfe_ideal *entries) {
    const gfe_betti_table *table = &resolution->table;
    GFE_CHECK(GFE_NEW_ZEROED(ctx, resolution->maps, table->columns));
    for (size_t i = 1, first = 0; i < table->columns; i++) {
        const size_t rows = total_of(table, i);
        const size_t cols = total_of(table, i - 1);
        GFE_CHECK(cut_map(ctx, &resolution->maps[i], entries, first, rows, cols));
        first += rows * cols;
    }
    return GFE_OK;
}

static gfe_status read_options(gfe_context *ctx, gfe_resolution_options *options,
                               const gfe_ideal *ideal, const gfe_resolution_options *given) {
    GFE_CHECK(gfe_copy_options(ctx, options, sizeof *options, given));
    if (options->residue_field && !options->modules)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "the resolution of the residue field needs a length, as it seldom ends");
    if (options->residue_field && options->modules > MOST_MODULES)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "the length is past the limit of %d",
                        MOST_MODULES - 1);
    /* By Hilbert's syzygy theorem. */
    if (!options->residue_field && (!options->modules || options->modules > ideal->variable_count))
        options->modules = ideal->variable_count + 1;
    return GFE_OK;
}

gfe_status gfe_resolve(gfe_context *ctx, gfe_resolution **resolution, const gfe_ideal *ideal,
                       const gfe_resolution_options *options) {
    gfe_status status = GFE_OK;
    gfe_ideal *entries = NULL;
    request r = {0};
    *resolution = NULL;
    GFE_CHECK(gfe_checkpoint_claim_ideal(ctx, ideal));
    GFE_TRY(read_options(ctx, &r.options, ideal, options));
    GFE_TRY(GFE_NEW_ZEROED(ctx, *resolution, 1));
    r.table = &(*resolution)->table;
    if (gfe_is_rational(&ideal->field)) {
        const gfe_lifting lifting = {
            .inputs = &ideal, .input_count = 1, .job = resolve_image, .user = &r};
        GFE_TRY(gfe_lift(ctx, &entries, &lifting));
    } else {
        GFE_TRY(resolve(ctx, &entries, &r, ideal));
    }
    if (r.options.maps)
        GFE_TRY(cut_maps(ctx, *resolution, entries));
    if (gfe_is_rational(&ideal->field) && (ctx->verify || ctx->exact) && !r.options.residue_field)
        for (size_t i = 2; r.options.maps && i < r.table->columns; i++)
            GFE_TRY(gfe_verify_combinations(ctx, (*resolution)->maps[i], (*resolution)->maps[i - 1],
                                            NULL, NULL));
done:
    if (status != GFE_OK) {
        gfe_resolution_free(*resolution);
        *resolution = NULL;
    }
    gfe_ideal_free(entries);
    return status;
}

void gfe_resolution_free(gfe_resolution *resolution) {
    if (!resolution)
        return;
    for (size_t i = 0; resolution->maps && i < resolution->table.columns; i++)
        gfe_module_free(resolution->maps[i]);
    gfe_free(resolution->maps);
    gfe_betti_table_clear(&resolution->table);
    gfe_free(resolution);
}

size_t gfe_resolution_size(const gfe_resolution *resolution) {
    return resolution->table.columns;
}

size_t gfe_resolution_rows(const gfe_resolution *resolution) {
    return resolution->table.rows;
}

uint64_t gfe_resolution_rank(const gfe_resolution *resolution, size_t module) {
    return module < resolution->table.columns ? total_of(&resolution->table, module) : 0;
}

uint64_t gfe_resolution_betti(const gfe_resolution *resolution, size_t module, size_t row) {
    const gfe_betti_table *table = &resolution->table;
    return module < table->columns && row < table->rows ? *gfe_betti_at(table, module, row) : 0;
}

const gfe_module *gfe_resolution_map(const gfe_resolution *resolution, size_t module) {
    return resolution->maps && module < resolution->table.columns ? resolution->maps[module] : NULL;
}
