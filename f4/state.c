/* The format is in docs/checkpoint-format.md. Its blocks are only a way to store polynomials: they
 * are cut into families anew when they are read. */
#include "f4/state.h"

#include "f4/orders/guide.h"
#include "host/memory.h"

/* The marks of an element. */
enum {
    ACTIVE = 1,
    ESSENTIAL = 2
};

static void describe_weights(gfe_writer *writer, const uint32_t *weights, size_t variables) {
    gfe_pack_number(writer, weights ? variables : 0);
    for (size_t i = 0; weights && i < variables; i++)
        gfe_pack_number(writer, weights[i]);
}

static void describe_order(gfe_writer *writer, gfe_order order, size_t variables) {
    static const char *const names[] = {[GFE_ORDER_GREVLEX] = "grevlex",
                                        [GFE_ORDER_DEGLEX] = "deglex",
                                        [GFE_ORDER_LEX] = "lex",
                                        [GFE_ORDER_ELIMINATION] = "elim",
                                        [GFE_ORDER_WEIGHTED] = "weights"};
    gfe_pack_string(writer, names[order.kind]);
    gfe_pack_number(writer, order.block);
    describe_weights(writer, order.weights, variables);
    if (order.positions.digits) {
        gfe_pack_string(writer, "module");
        gfe_pack_number(writer, order.positions.digits);
        gfe_pack_number(writer, order.positions.tracking);
        gfe_pack_number(writer, order.positions.first);
    }
}

static void describe(gfe_writer *writer, const void *user) {
    const gfe_f4_state *state = user;
    gfe_pack_string(writer, "f4");
    gfe_pack_number(writer, writer->ctx->exact);
    gfe_pack_number(writer, state->settings.max_degree);
    gfe_describe_ideal(writer, state->ideal);
    describe_order(writer, state->settings.order, state->ideal->variable_count);
    const gfe_guide *guide = state->settings.guide;
    if (guide) {
        gfe_pack_string(writer, "graded");
        gfe_pack_number(writer, guide->positions);
        describe_weights(writer, guide->grading, state->ideal->variable_count);
    }
}

gfe_status gfe_f4_claim(gfe_context *ctx, const gfe_ideal *ideal, gfe_f4_settings settings) {
    return gfe_checkpoint_claim(ctx, describe,
                                &(gfe_f4_state){.ideal = ideal, .settings = settings});
}

/* ---- Packing ------------------------------------------------------------------------------ */

/* The elements whose families are still there get new numbers, in the same order. */
typedef struct numbering {
    uint32_t *places;   /* of each element */
    uint32_t *firsts;   /* of each family, in `elements` */
    uint32_t *elements; /* family by family, and row by row */
    bool *active;
    size_t blocks, count;
} numbering;

static gfe_status number_elements(numbering *n, const gfe_f4_state *state) {
    const gfe_basis *basis = state->basis;
    GFE_CHECK(GFE_NEW(basis->ctx, n->places, state->size));
    GFE_CHECK(GFE_NEW(basis->ctx, n->firsts, state->family_count));
    GFE_CHECK(GFE_NEW(basis->ctx, n->elements, state->size));
    GFE_CHECK(GFE_NEW_ZEROED(basis->ctx, n->active, state->size));
    for (size_t f = 0, first = 0; f < state->family_count; f++) {
        n->firsts[f] = (uint32_t)first;
        first += basis->families[f] ? basis->families[f]->block.tails.rows : 0;
        n->blocks += basis->families[f] != NULL;
    }
    for (uint32_t e = 0; e < state->size; e++) {
        const gfe_element *element = &basis->elements[e];
        if (!basis->families[element->family])
            continue;
        n->elements[n->firsts[element->family] + element->row] = e;
        n->places[e] = (uint32_t)n->count++;
    }
    for (size_t i = 0; i < basis->active_count; i++)
        n->active[basis->active[i]] = true;
    return GFE_OK;
}

static void pack_family(gfe_writer *writer, const gfe_basis *basis, const numbering *n, size_t f) {
    const gfe_family *family = basis->families[f];
    const gfe_view tails = family->block.tails;
    gfe_pack_number(writer, tails.rows);
    gfe_pack_number(writer, tails.cols);
    for (size_t j = 0; j < tails.cols; j++)
        gfe_pack_number(writer, family->support[j]);
    for (size_t i = 0; i < tails.rows && writer->status == GFE_OK; i++) {
        const uint32_t e = n->elements[n->firsts[f] + i];
        gfe_pack_number(writer, n->places[e]);
        gfe_pack_number(writer, (n->active[e] ? ACTIVE : 0U) |
                                    (basis->elements[e].essential ? ESSENTIAL : 0U));
        gfe_pack_number(writer, basis->elements[e].excess);
        gfe_pack_number(writer, basis->elements[e].lead);
        gfe_pack_row(writer, &basis->field, gfe_view_row(tails, i), tails.cols);
    }
}

static void pack_pairs(gfe_writer *writer, const numbering *n, const gfe_pair *pairs,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        const bool is_generator = pairs[i].newer == GFE_NONE;
        gfe_pack_number(writer, pairs[i].degree);
        gfe_pack_number(writer, is_generator ? 0 : n->places[pairs[i].newer]);
        gfe_pack_number(writer, is_generator ? pairs[i].older : n->places[pairs[i].older]);
    }
}

static void pack(gfe_writer *writer, const void *user) {
    const gfe_f4_state *state = user;
    const gfe_basis *basis = state->basis;
    const gfe_ring *ring = &basis->ring;
    const gfe_pairs *pairs = state->pairs;
    numbering n = {0};
    writer->status = number_elements(&n, state);
    if (writer->status != GFE_OK)
        goto done;
    gfe_pack_number(writer, basis->field.q);
    gfe_pack_number(writer, ring->table.count);
    for (size_t m = 0; m < ring->table.count && writer->status == GFE_OK; m++)
        gfe_pack_powers(writer, ring->powers,
                        gfe_monomial_unpack(&ring->layout, ring->powers, gfe_ring_key(ring, m)));
    gfe_pack_number(writer, n.count);
    gfe_pack_number(writer, n.blocks);
    for (size_t f = 0; f < state->family_count && writer->status == GFE_OK; f++)
        if (basis->families[f])
            pack_family(writer, basis, &n, f);
    gfe_pack_number(writer, pairs->selected_count + pairs->waiting_count);
    pack_pairs(writer, &n, pairs->selected, pairs->selected_count);
    pack_pairs(writer, &n, pairs->waiting, pairs->waiting_count);
done:
    gfe_free(n.places);
    gfe_free(n.firsts);
    gfe_free(n.elements);
    gfe_free(n.active);
}

/* ---- Unpacking ---------------------------------------------------------------------------- */

typedef struct saved_element {
    uint32_t appended; /* its number in the order of the file, plus 1 */
    uint64_t marks, excess;
} saved_element;

typedef struct loader {
    gfe_unpacker *from;
    gfe_basis *basis;
    uint32_t *monomials; /* the ring's number for each of the file's */
    size_t monomial_count;
    saved_element *elements;
    size_t count;
} loader;

static gfe_status unpack_monomials(loader *l) {
    gfe_ring *ring = &l->basis->ring;
    l->monomial_count = gfe_unpack_count(l->from);
    GFE_CHECK(GFE_NEW_ZEROED(ring->ctx, l->monomials, l->monomial_count + 1));
    for (size_t m = 0; m < l->monomial_count; m++) {
        const size_t count = gfe_unpack_powers(l->from, ring->powers, ring->layout.variables);
        GFE_CHECK(l->from->status);
        GFE_CHECK(gfe_ring_add_powers(ring, &l->monomials[m], ring->powers, count));
    }
    return l->from->status;
}

/* Appends a monomial to a list, from whose last one it must differ by at least `step` downwards. */
static gfe_status unpack_monomial(loader *l, uint32_t *list, size_t index, int step) {
    const gfe_ring *ring = &l->basis->ring;
    list[index] = l->monomials[gfe_unpack_below(l->from, l->monomial_count)];
    GFE_CHECK(l->from->status);
    return gfe_unpack_require(
        l->from, !index || gfe_monomial_compare(&ring->layout, gfe_ring_key(ring, list[index - 1]),
                                                gfe_ring_key(ring, list[index])) >= step);
}

static gfe_status unpack_element(loader *l, gfe_view tails, uint32_t *leads, size_t row) {
    saved_element *element = &l->elements[gfe_unpack_below(l->from, l->count)];
    GFE_CHECK(gfe_unpack_require(l->from, !element->appended));
    element->appended = (uint32_t)(l->basis->size + row + 1);
    element->marks = gfe_unpack_below(l->from, (ACTIVE | ESSENTIAL) + 1);
    element->excess = gfe_unpack_number(l->from);
    GFE_CHECK(unpack_monomial(l, leads, row, 0));
    gfe_unpack_row(l->from, &l->basis->field, gfe_view_row(tails, row), tails.cols);
    return l->from->status;
}

static gfe_status unpack_block(loader *l) {
    gfe_status status = GFE_OK;
    gfe_basis *basis = l->basis;
    const size_t rows = gfe_unpack_count(l->from);
    const size_t cols = gfe_unpack_count(l->from);
    uint32_t *monomials = NULL;
    gfe_view tails = {0};
    GFE_TRY(GFE_NEW(basis->ctx, monomials, cols + rows));
    GFE_TRY(gfe_view_new(basis->ctx, &tails, &basis->field, rows, cols));
    for (size_t j = 0; j < cols; j++)
        GFE_TRY(unpack_monomial(l, monomials, j, 1));
    for (size_t i = 0; i < rows; i++)
        GFE_TRY(unpack_element(l, tails, monomials + cols, i));
    GFE_TRY(gfe_basis_append(basis,
                             &(gfe_rows){tails, &basis->ring.table, monomials + cols, monomials}));
done:
    gfe_free(tails.data);
    gfe_free(monomials);
    return status;
}

/* The chain criterion and the choice of reducers go by the order of the elements. */
static gfe_status restore_order(loader *l) {
    gfe_basis *basis = l->basis;
    gfe_element *ordered = NULL;
    GFE_CHECK(gfe_unpack_require(l->from, basis->size == l->count));
    GFE_CHECK(GFE_RESERVE(basis->ctx, basis->active, l->count));
    GFE_CHECK(GFE_NEW(basis->ctx, ordered, l->count));
    for (uint32_t e = 0; e < l->count; e++) {
        ordered[e] = basis->elements[l->elements[e].appended - 1];
        ordered[e].excess = l->elements[e].excess;
        ordered[e].essential = l->elements[e].marks & ESSENTIAL;
        if (l->elements[e].marks & ACTIVE)
            basis->active[basis->active_count++] = e;
    }
    gfe_free(basis->elements);
    basis->elements = ordered;
    return GFE_OK;
}

static gfe_status unpack_pairs(loader *l, gfe_pairs *pairs, const gfe_ideal *ideal) {
    const size_t count = gfe_unpack_count(l->from);
    GFE_CHECK(GFE_RESERVE(l->basis->ctx, pairs->waiting, count));
    for (pairs->waiting_count = 0; pairs->waiting_count < count; pairs->waiting_count++) {
        const uint64_t degree = gfe_unpack_number(l->from);
        const uint32_t newer = (uint32_t)gfe_unpack_below(l->from, gfe_max(l->count, 1));
        const uint32_t older = (uint32_t)gfe_unpack_below(l->from, newer ? newer : ideal->size);
        GFE_CHECK(l->from->status);
        GFE_CHECK(gfe_unpack_require(l->from, newer || gfe_ideal_terms(ideal, older)));
        pairs->waiting[pairs->waiting_count] = (gfe_pair){degree, older, newer ? newer : GFE_NONE};
    }
    return l->from->status;
}

static gfe_status unpack(gfe_unpacker *from, void *user) {
    gfe_status status = GFE_OK;
    gfe_f4_state *state = user;
    loader l = {.from = from, .basis = state->basis};
    GFE_TRY(gfe_unpack_require(from, gfe_unpack_number(from) == l.basis->field.q));
    GFE_TRY(unpack_monomials(&l));
    l.count = gfe_unpack_count(from);
    GFE_TRY(GFE_NEW_ZEROED(from->ctx, l.elements, l.count + 1));
    for (size_t blocks = gfe_unpack_count(from); blocks; blocks--)
        GFE_TRY(unpack_block(&l));
    GFE_TRY(restore_order(&l));
    GFE_TRY(unpack_pairs(&l, state->pairs, state->ideal));
done:
    gfe_free(l.elements);
    gfe_free(l.monomials);
    return status;
}

gfe_status gfe_f4_resume(gfe_f4_state *state, gfe_f4 *f4, gfe_pairs *pairs,
                         const gfe_ideal *ideal) {
    gfe_basis *basis = &f4->basis;
    *state = (gfe_f4_state){
        .record = {.describe = describe, .pack = pack, .unpack = unpack, .user = state},
        .ideal = ideal,
        .settings = f4->settings,
        .basis = basis,
        .pairs = pairs};
    /* A trace needs every round, and a bounded run is brief. */
    if (f4->trace || f4->settings.most_columns)
        return gfe_checkpoint_claim(basis->ctx, describe, state);
    GFE_CHECK(gfe_record_open(basis->ctx, &state->record));
    state->size = basis->size;
    state->family_count = basis->family_count;
    return GFE_OK;
}

gfe_status gfe_f4_keep(gfe_f4_state *state) {
    state->pairs->selected_count = 0;
    state->size = state->basis->size;
    state->family_count = state->basis->family_count;
    return gfe_record_step(state->basis->ctx, &state->record);
}
