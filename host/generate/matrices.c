/* Random dense matrices, and the boundary matrices of a complex. */
#include <stdlib.h>

#include "host/complex.h"
#include "host/generate/families.h"
#include "host/io/intern.h"
#include "host/matrix/matrix.h"
#include "host/memory.h"

static uint64_t below(uint64_t bound, uint64_t word) {
    return (uint64_t)(((gfe_u128)word * bound) >> 64);
}

/* Each row has its own random stream, so a dependent row is made without storing any other. */
static void write_dense_row(gfe_member *member, uint64_t row) {
    const gfe_field *field = &member->field;
    const uint64_t cols = member->numbers[1];
    const uint64_t free_rows = member->numbers[0] - member->numbers[2];
    const uint64_t seed = member->numbers[4];
    const uint64_t own = gfe_random_word(seed, row + 1);
    uint64_t streams[3] = {own};
    uint64_t factors[3] = {1};
    const size_t count = row < free_rows ? 1 : 3;
    for (size_t i = 0; count > 1 && i < count; i++) {
        streams[i] = gfe_random_word(seed, below(free_rows, gfe_random_word(own, 2 * i)) + 1);
        factors[i] = i ? gfe_random_element(field, gfe_random_word(own, 2 * i + 1)) : 1;
    }
    for (uint64_t col = 0; col < cols && gfe_is_writing(member); col++) {
        uint64_t entry = gfe_random_element(field, gfe_random_word(streams[0], col));
        for (size_t i = 1; i < count; i++) {
            const uint64_t other = gfe_random_element(field, gfe_random_word(streams[i], col));
            entry = gfe_add(field, entry, gfe_mul(field, factors[i], other));
        }
        gfe_write_element(&member->out, field, "a", entry);
        gfe_write_char(&member->out, col + 1 < cols ? ' ' : '\n');
    }
}

gfe_status gfe_write_dense(gfe_member *member) {
    const uint64_t rows = member->numbers[0];
    if (member->numbers[2] >= rows)
        return GFE_FAIL(member->out.ctx, GFE_ERROR_INPUT, "DEPENDENT must be less than M");
    uint32_t *order = NULL;
    GFE_CHECK(GFE_NEW_ZEROED(member->out.ctx, order, rows));
    const uint64_t shuffle = gfe_random_word(member->numbers[4], 0);
    for (uint32_t i = 0; i < rows; i++) {
        const uint64_t j = below(i + 1, gfe_random_word(shuffle, i));
        order[i] = order[j];
        order[j] = i;
    }
    for (uint64_t i = 0; i < rows && gfe_is_writing(member); i++)
        write_dense_row(member, order[i]);
    gfe_free(order);
    return GFE_OK;
}

/* The faces with `size` vertices. */
typedef struct faces {
    gfe_context *ctx;
    size_t size;
    gfe_interner found;
    uint32_t *sorted; /* their numbers in `found`, in lexicographic order */
    uint32_t *face;
} faces;

static void clear_faces(faces *level) {
    gfe_interner_clear(&level->found);
    gfe_free(level->sorted);
    gfe_free(level->face);
}

static const uint32_t *face_of(const faces *level, uint32_t number) {
    size_t bytes = 0;
    return gfe_interned(&level->found, &bytes, number);
}

static int by_vertices(const void *a, const void *b, void *level) {
    const uint32_t *first = face_of(level, *(const uint32_t *)a);
    const uint32_t *second = face_of(level, *(const uint32_t *)b);
    for (size_t i = 0; i < ((const faces *)level)->size; i++)
        if (first[i] != second[i])
            return first[i] < second[i] ? -1 : 1;
    return 0;
}

static gfe_status add_subsets(faces *level, size_t chosen, const uint32_t *rest, size_t count) {
    if (chosen == level->size) {
        uint32_t number = 0;
        return gfe_intern(level->ctx, &level->found, &number, level->face, chosen * sizeof *rest);
    }
    for (size_t i = 0; i + level->size - chosen <= count; i++) {
        level->face[chosen] = rest[i];
        GFE_CHECK(add_subsets(level, chosen + 1, rest + i + 1, count - i - 1));
    }
    return gfe_poll(level->ctx);
}

static bool has_too_many_subsets(size_t count, size_t size) {
    uint64_t subsets = 1;
    for (size_t i = 0; size <= count && i < gfe_min(size, count - size); i++) {
        subsets = subsets * (count - i) / (i + 1);
        if (subsets > GFE_MAX_DIMENSION)
            return true;
    }
    return false;
}

static gfe_status list_faces(faces *level, const gfe_complex *complex) {
    GFE_CHECK(GFE_NEW(level->ctx, level->face, level->size));
    for (size_t i = 0; i < complex->facet_count; i++) {
        const size_t count = complex->offsets[i + 1] - complex->offsets[i];
        if (has_too_many_subsets(count, level->size))
            return GFE_FAIL(level->ctx, GFE_ERROR_LIMIT, "more faces than the limit of 2^31 - 1");
        GFE_CHECK(add_subsets(level, 0, complex->vertices + complex->offsets[i], count));
    }
    GFE_CHECK(GFE_NEW(level->ctx, level->sorted, level->found.count));
    for (uint32_t i = 0; i < level->found.count; i++)
        level->sorted[i] = i;
    qsort_r(level->sorted, level->found.count, sizeof *level->sorted, by_vertices, level);
    return GFE_OK;
}

static void write_pair(gfe_writer *out, uint64_t first, uint64_t second, const char *rest) {
    gfe_write_number(out, first);
    gfe_write_char(out, ' ');
    gfe_write_number(out, second);
    gfe_write(out, rest);
}

/* Dropping a later vertex gives an earlier face, so the columns come in order. */
static void write_boundary_row(gfe_writer *out, const faces *cols, const uint32_t *positions,
                               const uint32_t *face, size_t row) {
    for (size_t dropped = cols->size + 1; dropped-- > 0;) {
        for (size_t i = 0; i < cols->size; i++)
            cols->face[i] = face[i + (i >= dropped)];
        const uint32_t col = gfe_interner_find(&cols->found, cols->face, cols->size * sizeof *face);
        write_pair(out, row + 1, (uint64_t)positions[col] + 1, dropped % 2 ? " -1\n" : " 1\n");
    }
}

gfe_status gfe_write_boundary(gfe_member *member) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = member->out.ctx;
    gfe_complex *complex = NULL;
    faces rows = {.ctx = ctx, .size = member->numbers[0] + 1};
    faces cols = {.ctx = ctx, .size = member->numbers[0]};
    uint32_t *positions = NULL;
    GFE_TRY(gfe_complex_read(ctx, &complex, member->path));
    GFE_TRY(list_faces(&rows, complex));
    GFE_TRY(list_faces(&cols, complex));
    GFE_TRY(GFE_NEW(ctx, positions, cols.found.count));
    for (uint32_t i = 0; i < cols.found.count; i++)
        positions[cols.sorted[i]] = i;
    write_pair(&member->out, rows.found.count, cols.found.count, " M\n");
    for (size_t i = 0; i < rows.found.count && gfe_is_writing(member); i++)
        write_boundary_row(&member->out, &cols, positions, face_of(&rows, rows.sorted[i]), i);
    gfe_write(&member->out, "0 0 0\n");
done:
    gfe_free(positions);
    clear_faces(&rows);
    clear_faces(&cols);
    gfe_complex_free(complex);
    return status;
}
