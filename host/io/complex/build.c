/* From rows of labels to the form that complex.h describes. */
#include <stdlib.h>

#include "host/io/complex/reader.h"
#include "host/memory.h"

typedef struct vertex {
    int64_t value;
    uint32_t label;
} vertex;

static int by_value(const void *a, const void *b) {
    const vertex *first = a;
    const vertex *second = b;
    if (first->value != second->value)
        return first->value < second->value ? -1 : 1;
    return (first->label > second->label) - (first->label < second->label);
}

static bool sort_by_value(const gfe_complex_reader *reader, vertex *vertices, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!gfe_label_value(reader, &vertices[i].value, vertices[i].label))
            return false;
    qsort(vertices, count, sizeof *vertices, by_value);
    return true;
}

static bool is_real(const gfe_complex_reader *reader, uint32_t label) {
    size_t size = 0;
    const char *text = gfe_interned(&reader->labels, &size, label);
    return memchr(text, '.', size) || memchr(text, 'e', size) || memchr(text, 'E', size);
}

/* 1 and 1.0 are, as a table's column turns into reals easily; 1 and 01 may be words of bits. */
static bool are_one_vertex(const gfe_complex_reader *reader, vertex first, vertex second) {
    return first.value == second.value &&
           (is_real(reader, first.label) || is_real(reader, second.label));
}

/* Stores the labels that are in use, and the vertex of each in `numbers`. */
static gfe_status number_vertices(const gfe_complex_reader *reader, gfe_complex *complex,
                                  uint32_t *numbers, vertex *vertices) {
    size_t count = 0;
    size_t bytes = 0;
    for (size_t i = 0; i < reader->cell_count; i++) {
        const uint32_t label = reader->cells[i];
        if (label == GFE_NONE || numbers[label])
            continue;
        numbers[label] = 1;
        vertices[count++].label = label;
        size_t size = 0;
        gfe_interned(&reader->labels, &size, label);
        bytes += size + 1;
    }
    const bool numeric = sort_by_value(reader, vertices, count);
    GFE_CHECK(GFE_NEW_ZEROED(reader->text.ctx, complex->label_offsets, count + 1));
    GFE_CHECK(GFE_NEW_ZEROED(reader->text.ctx, complex->labels, bytes));
    for (size_t i = 0; i < count; i++) {
        if (!numeric || i == 0 || !are_one_vertex(reader, vertices[i - 1], vertices[i])) {
            size_t size = 0;
            const void *label = gfe_interned(&reader->labels, &size, vertices[i].label);
            size_t *offset = complex->label_offsets + complex->vertex_count++;
            memcpy(complex->labels + offset[0], label, size);
            offset[1] = offset[0] + size + 1;
        }
        numbers[vertices[i].label] = (uint32_t)complex->vertex_count - 1;
    }
    return GFE_OK;
}

/* Sorts, and returns how many distinct vertices are left. */
static size_t sort_facet(uint32_t *facet, size_t size) {
    enum {
        FEW = 32
    };
    if (size > FEW)
        qsort(facet, size, sizeof *facet, gfe_compare_indices);
    size_t count = 0;
    for (size_t i = 0; i < size; i++) {
        const uint32_t next = facet[i];
        size_t at = count;
        while (at > 0 && facet[at - 1] > next)
            at--;
        if (at > 0 && facet[at - 1] == next)
            continue;
        for (size_t j = count++; j > at; j--)
            facet[j] = facet[j - 1];
        facet[at] = next;
    }
    return count;
}

/* In place: a facet is never longer than its row. */
static void take_facets(gfe_complex_reader *reader, gfe_complex *complex, const uint32_t *numbers) {
    size_t cell = 0;
    for (size_t row = 0; row < reader->row_count; row++) {
        const size_t first = reader->offsets[complex->facet_count];
        size_t size = 0;
        for (; cell < reader->offsets[row + 1]; cell++)
            if (reader->cells[cell] != GFE_NONE)
                reader->cells[first + size++] = numbers[reader->cells[cell]];
        if (size)
            reader->offsets[++complex->facet_count] =
                first + sort_facet(reader->cells + first, size);
    }
    complex->declared = reader->declared;
    complex->offsets = reader->offsets;
    complex->vertices = reader->cells;
    reader->offsets = NULL;
    reader->cells = NULL;
}

gfe_status gfe_build_complex(gfe_complex_reader *reader, gfe_complex *complex) {
    gfe_status status = GFE_OK;
    uint32_t *numbers = NULL;
    vertex *vertices = NULL;
    GFE_TRY(GFE_NEW_ZEROED(reader->text.ctx, numbers, reader->labels.count));
    GFE_TRY(GFE_NEW(reader->text.ctx, vertices, reader->labels.count));
    GFE_TRY(number_vertices(reader, complex, numbers, vertices));
    take_facets(reader, complex, numbers);
    GFE_TRY(gfe_warn_of_labels(&reader->text, complex));
done:
    gfe_free(numbers);
    gfe_free(vertices);
    return status;
}
