/* Each scalar block has an invertible part as large as its rank. The cells of its rows, the
 * sources, and their images span a trivial complex, and the quotient by that is minimal. In the
 * quotient a source is 0, and its image eliminates a target: a cell of that part's columns. */
#include "f4/resolution/complex/minimal.h"

#include <stdlib.h>

#include "f4/resolution/complex/schreyer.h"
#include "host/memory.h"
#include "linalg/build.h"

typedef enum role {
    MINIMAL,
    SOURCE,
    TARGET
} role;

typedef struct fate {
    role role;
    uint32_t number; /* of a minimal cell in its module, or of a target's row among the solved */
} fate;

typedef struct minimiser {
    gfe_frame *frame;
    gfe_context *ctx;
    size_t at;          /* the level at hand */
    fate **fates;       /* of each level's cells */
    gfe_vectors solved; /* each a target plus terms of lower degree, or on minimal cells */
} minimiser;

/* Images of cells of one degree, as a matrix. */
typedef struct block {
    gfe_table keys;  /* of the columns */
    uint32_t *cells; /* of the rows */
    gfe_matrix matrix;
} block;

static void block_clear(block *b) {
    gfe_table_clear(&b->keys);
    gfe_free(b->cells);
    gfe_sparse_clear(&b->matrix.sparse);
}

static bool is_kept(const minimiser *m, role rows, uint64_t key, bool first_pass) {
    const role column = m->fates[m->at - 1][key >> 32].role;
    const bool is_scalar = !(uint32_t)key;
    if (rows == MINIMAL)
        return is_scalar;
    return first_pass ? is_scalar && column == TARGET : column != SOURCE;
}

/* In the cells' order, so that the choice of targets does not depend on that of an image's terms.
 */
static gfe_status add_scalar_keys(const minimiser *m, block *b, uint32_t degree) {
    const gfe_level *below = &m->frame->levels[m->at - 1];
    uint32_t column = 0;
    for (uint32_t i = 0; i < below->size; i++)
        if (below->cells[i].degree == degree)
            GFE_CHECK(gfe_table_add(m->ctx, &b->keys, &column, &(uint64_t){gfe_term_key(i, 0)}));
    return GFE_OK;
}

/* Of minimal cells, the scalar parts. Of sources, all that is not on a source, targets first. */
static gfe_status block_init(minimiser *m, block *b, const gfe_place *places, size_t count,
                             role rows) {
    const gfe_field *field = &m->frame->field;
    const gfe_level *level = &m->frame->levels[m->at];
    const gfe_sparse *terms = &level->images.terms;
    gfe_sparse *matrix = &b->matrix.sparse;
    *b = (block){.matrix = {.field = *field, .is_sparse = true}};
    GFE_CHECK(gfe_table_init(m->ctx, &b->keys, 1));
    GFE_CHECK(GFE_NEW(m->ctx, b->cells, count));
    if (rows == MINIMAL)
        GFE_CHECK(add_scalar_keys(m, b, places->degree));
    for (int pass = rows == MINIMAL; pass < 2; pass++)
        for (const gfe_place *place = places; place < places + count; place++) {
            if (m->fates[m->at][place->cell].role != rows)
                continue;
            const size_t row = level->cells[place->cell].image;
            GFE_CHECK(gfe_poll(m->ctx));
            if (pass) {
                b->cells[matrix->rows] = place->cell;
                GFE_CHECK(
                    gfe_sparse_open_row(m->ctx, matrix, field, gfe_sparse_length(terms, row)));
            }
            for (size_t t = terms->offsets[row]; t < terms->offsets[row + 1]; t++) {
                const uint64_t key = gfe_term_key(terms->columns[t], level->images.monomials[t]);
                uint32_t column = 0;
                if (!is_kept(m, rows, key, !pass))
                    continue;
                GFE_CHECK(gfe_table_add(m->ctx, &b->keys, &column, &key));
                if (pass)
                    gfe_sparse_push(matrix, field, column, gfe_load(field, terms->values, t));
            }
        }
    matrix->cols = b->keys.count;
    return matrix->cols ? gfe_sort_rows(m->ctx, matrix, field) : GFE_OK;
}

/* The first independent rows and the first independent columns meet in an invertible matrix. The
 * rows of targets depend on the others, since consecutive scalar blocks multiply to 0. */
static gfe_status choose_roles(minimiser *m, const gfe_place *places, size_t count) {
    gfe_status status = GFE_OK;
    block b = {0};
    size_t *profile = NULL;
    size_t rank = 0;
    GFE_TRY(block_init(m, &b, places, count, MINIMAL));
    if (!b.keys.count)
        goto done;
    GFE_TRY(GFE_NEW(m->ctx, profile, count));
    GFE_TRY(gfe_row_profile(m->ctx, &rank, profile, &b.matrix));
    for (size_t i = 0; i < rank; i++)
        m->fates[m->at][b.cells[profile[i]]].role = SOURCE;
    GFE_TRY(gfe_column_profile(m->ctx, &rank, profile, &b.matrix));
    for (size_t i = 0; i < rank; i++)
        m->fates[m->at - 1][b.keys.keys[profile[i]] >> 32].role = TARGET;
done:
    gfe_free(profile);
    block_clear(&b);
    return status;
}

static gfe_status solve_targets(minimiser *m, const gfe_place *places, size_t count) {
    gfe_status status = GFE_OK;
    block b = {0};
    gfe_matrix *rref = NULL;
    GFE_TRY(block_init(m, &b, places, count, SOURCE));
    if (!b.keys.count)
        goto done;
    GFE_TRY(gfe_rref(m->ctx, &rref, &b.matrix));
    for (size_t row = 0; row < gfe_matrix_rows(rref); row++) {
        m->fates[m->at - 1][b.keys.keys[row] >> 32].number = (uint32_t)m->solved.terms.rows;
        GFE_TRY(gfe_vectors_open(m->frame, &m->solved, gfe_row_room(rref, row)));
        for (gfe_cursor c = gfe_cursor_at(rref, row); gfe_cursor_next(&c);)
            gfe_vectors_push(m->frame, &m->solved, b.keys.keys[c.col], c.value);
    }
done:
    gfe_matrix_free(rref);
    block_clear(&b);
    return status;
}

static gfe_status eliminate(void *user, gfe_cascade *cascade, uint64_t *label, uint64_t key) {
    const minimiser *m = user;
    const fate cell = m->fates[m->at - 1][key >> 32];
    bool is_relation = false;
    if (cell.role == SOURCE)
        return GFE_OK;
    GFE_CHECK(gfe_push_relation(cascade, m->frame, &is_relation, key));
    if (is_relation)
        return GFE_OK;
    if (cell.role == TARGET)
        return gfe_push_multiple(cascade, m->frame, (uint32_t)key, &m->solved, cell.number, 1, 0);
    *label = gfe_term_key(cell.number, (uint32_t)key);
    return GFE_OK;
}

typedef struct term {
    uint64_t place; /* its component, and its monomial's rank */
    uint64_t value;
} term;

static int by_place(const void *a, const void *b) {
    return (((const term *)a)->place > ((const term *)b)->place) -
           (((const term *)a)->place < ((const term *)b)->place);
}

static gfe_status append_sorted(gfe_frame *f, gfe_vectors *images, const gfe_sparse *rows,
                                const uint64_t *labels) {
    gfe_status status = GFE_OK;
    uint32_t *monomials = NULL;
    uint32_t *ranks = NULL;
    term *terms = NULL;
    size_t count = 0;
    GFE_TRY(GFE_NEW(f->ctx, monomials, rows->cols));
    GFE_TRY(GFE_NEW_ZEROED(f->ctx, ranks, f->ring.table.count));
    GFE_TRY(GFE_NEW(f->ctx, terms, rows->cols));
    for (size_t j = 0; j < rows->cols; j++)
        if (!ranks[(uint32_t)labels[j]]++)
            monomials[count++] = (uint32_t)labels[j];
    GFE_TRY(gfe_table_sort(f->ctx, monomials, count, &f->ring.table, &f->ring.layout));
    for (uint32_t j = 0; j < count; j++)
        ranks[monomials[j]] = j;
    for (size_t i = 0; i < rows->rows; i++) {
        const size_t length = gfe_sparse_length(rows, i);
        for (size_t j = 0, t = rows->offsets[i]; j < length; j++, t++) {
            const uint64_t key = labels[rows->columns[t]];
            terms[j] = (term){gfe_term_key((uint32_t)(key >> 32), ranks[(uint32_t)key]),
                              gfe_load(&f->field, rows->values, t)};
        }
        qsort(terms, length, sizeof *terms, by_place);
        GFE_TRY(gfe_poll(f->ctx));
        GFE_TRY(gfe_vectors_open(f, images, length));
        for (const term *t = terms; t < terms + length; t++)
            gfe_vectors_push(
                f, images, gfe_term_key((uint32_t)(t->place >> 32), monomials[(uint32_t)t->place]),
                t->value);
    }
done:
    gfe_free(monomials);
    gfe_free(ranks);
    gfe_free(terms);
    return status;
}

/* Appends the minimal cells of one degree, with their images in the quotient. */
static gfe_status project(minimiser *m, gfe_level *minimal, const gfe_place *places, size_t count) {
    gfe_status status = GFE_OK;
    gfe_frame *f = m->frame;
    const gfe_level *level = &f->levels[m->at];
    gfe_cascade cascade = {0};
    gfe_sparse rows = {0};
    GFE_TRY(gfe_cascade_init(m->ctx, &cascade, &f->field));
    GFE_TRY(GFE_RESERVE(m->ctx, minimal->cells, minimal->size + count));
    for (const gfe_place *place = places; place < places + count; place++) {
        fate *cell = &m->fates[m->at][place->cell];
        if (cell->role != MINIMAL)
            continue;
        cell->number = (uint32_t)minimal->size++;
        minimal->cells[cell->number] = (gfe_cell){.degree = place->degree, .image = cell->number};
        GFE_TRY(gfe_push_multiple(&cascade, f, 0, &level->images, level->cells[place->cell].image,
                                  0, 0));
    }
    GFE_TRY(gfe_cascade_close(&cascade, eliminate, m));
    GFE_TRY(gfe_cascade_reduce(&cascade, &rows));
    GFE_TRY(append_sorted(f, &minimal->images, &rows, cascade.labels));
done:
    gfe_sparse_clear(&rows);
    gfe_cascade_clear(&cascade);
    return status;
}

/* Chooses the roles for the level at hand, or else makes it minimal. */
static gfe_status visit_level(minimiser *m, bool choosing) {
    gfe_status status = GFE_OK;
    gfe_level *level = &m->frame->levels[m->at];
    gfe_level other = {0};
    gfe_place *places = NULL;
    GFE_TRY(gfe_level_sort(m->ctx, &places, level, false));
    for (size_t first = 0, count = 0; first < level->size; first += count) {
        count = gfe_same_degree(places + first, level->size - first);
        GFE_TRY((choosing ? choose_roles : solve_targets)(m, places + first, count));
        if (!choosing)
            GFE_TRY(project(m, &other, places + first, count));
    }
    if (!choosing) {
        const gfe_level minimal = other;
        other = *level;
        *level = minimal;
    }
done:
    gfe_level_clear(&other);
    gfe_vectors_clear(&m->solved);
    gfe_free(places);
    return status;
}

gfe_status gfe_frame_minimise(gfe_frame *frame, size_t columns) {
    gfe_status status = GFE_OK;
    const size_t levels = frame->level_count;
    minimiser m = {.frame = frame, .ctx = frame->ctx};
    GFE_TRY(gfe_schreyer_fill(frame));
    GFE_TRY(GFE_NEW_ZEROED(m.ctx, m.fates, levels));
    for (size_t i = 0; i < levels; i++)
        GFE_TRY(GFE_NEW_ZEROED(m.ctx, m.fates[i], frame->levels[i].size));
    for (m.at = levels - 1; m.at > 1; m.at--)
        GFE_TRY(visit_level(&m, true));
    for (m.at = 1; m.at < gfe_min(levels, columns); m.at++) {
        GFE_TRY(visit_level(&m, false));
        if (!frame->levels[m.at].size)
            break;
    }
    while (frame->level_count > m.at)
        gfe_level_clear(&frame->levels[--frame->level_count]);
done:
    for (size_t i = 0; m.fates && i < levels; i++)
        gfe_free(m.fates[i]);
    gfe_free(m.fates);
    return status;
}
