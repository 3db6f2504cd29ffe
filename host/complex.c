#include "host/complex.h"

#include "host/memory.h"

void gfe_complex_free(gfe_complex *complex) {
    if (!complex)
        return;
    gfe_free(complex->label_offsets);
    gfe_free(complex->labels);
    gfe_free(complex->offsets);
    gfe_free(complex->vertices);
    gfe_free(complex);
}

size_t gfe_complex_vertex_count(const gfe_complex *complex) {
    return complex->vertex_count;
}

const char *gfe_complex_label(const gfe_complex *complex, size_t vertex) {
    return vertex < complex->vertex_count ? complex->labels + complex->label_offsets[vertex] : NULL;
}

size_t gfe_complex_facet_count(const gfe_complex *complex) {
    return complex->facet_count;
}

const uint32_t *gfe_complex_facet(const gfe_complex *complex, size_t *size, size_t index) {
    *size = complex->offsets[index + 1] - complex->offsets[index];
    return complex->vertices + complex->offsets[index];
}
