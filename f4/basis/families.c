/* Cuts new rows into families. Rows of one echelon form mostly share their monomials and make one
 * dense block; where they do not, a family may be as small as one sparse row. */
#include <string.h>

#include "f4/basis/basis.h"
#include "host/memory.h"

enum {
    OPEN_CLUSTERS = 24 /* the clusters that a row may still join */
};

/* A row joins a cluster if that stores at most this many entries for each term that it would have
 * without the zeros that chance brings in a small field. */
#define MOST_FILL 1.5

typedef struct cluster {
    uint64_t *support; /* a bit for each column */
    uint32_t first, last, size;
} cluster;

typedef struct cutter {
    gfe_basis *basis;
    const gfe_rows *rows;
    size_t words;      /* of a set of columns */
    uint64_t *sets;    /* room for the clusters' and one more */
    uint64_t *support; /* of the row in hand */
    uint32_t *next;    /* for each row, the following one in its cluster */
    uint32_t *starts;  /* for each row, the first column less than its leading monomial */
    uint32_t *numbers; /* for each column, its monomial in the ring, or GFE_NONE */
    cluster open[OPEN_CLUSTERS];
    size_t open_count;
} cutter;

static gfe_status keep_monomial(cutter *c, uint32_t *kept, uint32_t number) {
    gfe_ring *ring = &c->basis->ring;
    *kept = number;
    return c->rows->table == &ring->table
               ? GFE_OK
               : gfe_ring_add(ring, kept, gfe_table_key(c->rows->table, number));
}

gfe_status gfe_family_fill(gfe_basis *basis, gfe_family *family, gfe_view tails) {
    gfe_block *block = &family->block;
    const gfe_view old = block->tails;
    gfe_view fresh;
    GFE_CHECK(gfe_view_new(basis->ctx, &fresh, &basis->field, old.rows, old.cols));
    gfe_free(old.data);
    *block = (gfe_block){fresh, gfe_next_serial(basis->ctx)};
    for (size_t i = 0; i < fresh.rows; i++)
        gfe_row_gather(&basis->field, gfe_view_row(fresh, i),
                       gfe_view_row(tails, family->origin_rows[i]), family->origin_cols,
                       family->starts[i], fresh.cols);
    return GFE_OK;
}

static gfe_status new_family(gfe_basis *basis, gfe_family **family, size_t rows, size_t cols) {
    gfe_context *ctx = basis->ctx;
    GFE_CHECK(GFE_RESERVE(ctx, basis->families, basis->family_count + 1));
    GFE_CHECK(GFE_RESERVE(ctx, basis->kept, basis->kept_count + 1));
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *family, 1));
    basis->kept[basis->kept_count++] = (uint32_t)basis->family_count;
    basis->families[basis->family_count++] = *family;
    (*family)->block.tails = (gfe_view){.rows = rows, .cols = cols};
    GFE_CHECK(GFE_NEW(ctx, (*family)->support, cols));
    GFE_CHECK(GFE_NEW(ctx, (*family)->origin_cols, cols));
    GFE_CHECK(GFE_NEW(ctx, (*family)->starts, rows));
    return GFE_NEW(ctx, (*family)->origin_rows, rows);
}

static gfe_status close_cluster(cutter *c, const cluster *done) {
    gfe_basis *basis = c->basis;
    size_t cols = 0;
    for (size_t w = 0; w < c->words; w++)
        cols += gfe_count_bits(done->support[w]);
    gfe_family *family = NULL;
    GFE_CHECK(new_family(basis, &family, done->size, cols));

    size_t at = 0;
    for (size_t w = 0; w < c->words; w++)
        for (uint64_t bits = done->support[w]; bits; bits &= bits - 1) {
            const uint32_t col = (uint32_t)(w * 64) + (uint32_t)__builtin_ctzll(bits);
            if (c->numbers[col] == GFE_NONE)
                GFE_CHECK(keep_monomial(c, &c->numbers[col], c->rows->columns[col]));
            family->origin_cols[at] = col;
            family->support[at++] = c->numbers[col];
        }
    for (uint32_t i = 0, row = done->first, start = 0; i < done->size; i++, row = c->next[row]) {
        while (start < cols && family->origin_cols[start] < c->starts[row])
            start++;
        family->starts[i] = start;
        family->origin_rows[i] = row;
        gfe_element *element = &basis->elements[basis->size + row];
        *element = (gfe_element){.family = (uint32_t)basis->family_count - 1, .row = i};
        GFE_CHECK(keep_monomial(c, &element->lead, c->rows->leads[row]));
        element->mask =
            gfe_monomial_mask(&basis->ring.layout, gfe_ring_key(&basis->ring, element->lead));
    }
    GFE_CHECK(gfe_family_fill(basis, family, c->rows->tails));
    if (!basis->traced) {
        gfe_free(family->origin_rows);
        gfe_free(family->origin_cols);
        family->origin_rows = family->origin_cols = NULL;
    }
    return GFE_OK;
}

/* The entries that a cluster stores more once the row in hand has joined it; the count may stop
 * once it is past `limit`. */
static size_t cost_of_joining(const cutter *c, const cluster *to, size_t start, size_t limit) {
    size_t cost = 0;
    uint64_t live = UINT64_MAX << (start % 64);
    for (size_t w = start / 64; w < c->words && cost <= limit; w++, live = UINT64_MAX) {
        const uint64_t theirs = to->support[w] & live;
        cost += gfe_count_bits(theirs);
        if (c->support[w] & ~theirs)
            cost += gfe_count_bits(c->support[w] & ~theirs) * (to->size + 1);
    }
    return cost;
}

/* Puts the row in the cheapest cluster, or in a new one in place of the longest unused. */
static gfe_status place_row(cutter *c, uint32_t row) {
    const gfe_field *field = &c->basis->field;
    const gfe_view tails = c->rows->tails;
    const size_t terms = gfe_row_support(field, c->support, gfe_view_row(tails, row), tails.cols);
    size_t limit = (size_t)(MOST_FILL * (double)terms / (1 - 1 / (double)field->q));
    cluster *best = NULL;
    cluster *oldest = c->open;
    for (cluster *to = c->open; to < c->open + c->open_count; to++) {
        const size_t cost = cost_of_joining(c, to, c->starts[row], limit);
        if (cost <= limit) {
            best = to;
            limit = cost;
        }
        oldest = to->last < oldest->last ? to : oldest;
    }
    if (best) {
        c->next[best->last] = row;
        best->last = row;
        best->size++;
        for (size_t w = 0; w < c->words; w++)
            best->support[w] |= c->support[w];
        return GFE_OK;
    }
    if (c->open_count == OPEN_CLUSTERS) {
        GFE_CHECK(close_cluster(c, oldest));
        best = oldest;
    } else {
        best = &c->open[c->open_count++];
        best->support = c->sets + c->open_count * c->words;
    }
    *best = (cluster){best->support, row, row, 1};
    memcpy(best->support, c->support, c->words * sizeof *c->support);
    return GFE_OK;
}

static void find_starts(cutter *c) {
    const gfe_rows *rows = c->rows;
    for (uint32_t row = 0, col = 0; row < rows->tails.rows; row++) {
        const uint64_t *lead = gfe_table_key(rows->table, rows->leads[row]);
        while (col < rows->tails.cols &&
               gfe_monomial_compare(&c->basis->ring.layout,
                                    gfe_table_key(rows->table, rows->columns[col]), lead) >= 0)
            col++;
        c->starts[row] = col;
    }
}

gfe_status gfe_basis_append(gfe_basis *basis, const gfe_rows *rows) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = basis->ctx;
    const size_t count = rows->tails.rows;
    cutter c = {.basis = basis, .rows = rows, .words = gfe_ceil_div(rows->tails.cols, 64)};
    if (!count)
        return GFE_OK;
    if (basis->size + count >= GFE_NONE)
        return GFE_FAIL(ctx, GFE_ERROR_LIMIT, "more polynomials than the limit of 2^32 - 2");
    GFE_TRY(GFE_RESERVE(ctx, basis->elements, basis->size + count));
    GFE_TRY(GFE_NEW(ctx, c.sets, (gfe_min(count, OPEN_CLUSTERS) + 1) * c.words));
    GFE_TRY(GFE_NEW_ZEROED(ctx, c.next, count));
    GFE_TRY(GFE_NEW(ctx, c.starts, count));
    GFE_TRY(GFE_NEW(ctx, c.numbers, rows->tails.cols));
    memset(c.numbers, 0xff, rows->tails.cols * sizeof *c.numbers);
    c.support = c.sets;
    find_starts(&c);
    for (uint32_t row = 0; row < count; row++)
        GFE_TRY(place_row(&c, row));
    for (size_t i = 0; i < c.open_count; i++)
        GFE_TRY(close_cluster(&c, &c.open[i]));
    basis->size += count;
done:
    gfe_free(c.sets);
    gfe_free(c.next);
    gfe_free(c.starts);
    gfe_free(c.numbers);
    return status;
}
