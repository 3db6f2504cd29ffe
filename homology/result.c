#include "homology/result.h"

#include "host/memory.h"

void gfe_homology_free(gfe_homology *homology) {
    if (!homology)
        return;
    for (size_t d = 0; d < homology->size; d++) {
        gfe_matrix_free(homology->groups[d].bases[0]);
        gfe_matrix_free(homology->groups[d].bases[1]);
        gfe_free(homology->groups[d].vertices);
    }
    gfe_free(homology->groups);
    gfe_free(homology);
}

static const gfe_homology_group *group(const gfe_homology *homology, size_t dimension) {
    static const gfe_homology_group zero = {0};
    return dimension < homology->size ? &homology->groups[dimension] : &zero;
}

size_t gfe_homology_size(const gfe_homology *homology) {
    return homology->size;
}

bool gfe_homology_is_cut(const gfe_homology *homology) {
    return homology->is_cut;
}

uint64_t gfe_homology_betti(const gfe_homology *homology, size_t dimension) {
    return group(homology, dimension)->betti;
}

uint64_t gfe_homology_faces(const gfe_homology *homology, size_t dimension) {
    return group(homology, dimension)->faces;
}

uint64_t gfe_homology_boundaries(const gfe_homology *homology, size_t dimension) {
    return group(homology, dimension)->boundaries;
}

int64_t gfe_homology_euler(const gfe_homology *homology) {
    int64_t euler = 0;
    for (size_t d = 0; d < homology->size; d++)
        euler += (d % 2 ? -1 : 1) * (int64_t)homology->groups[d].faces;
    return euler;
}

const gfe_matrix *gfe_homology_cycles(const gfe_homology *homology, size_t dimension) {
    return group(homology, dimension)->bases[0];
}

const gfe_matrix *gfe_homology_cocycles(const gfe_homology *homology, size_t dimension) {
    return group(homology, dimension)->bases[1];
}

const uint32_t *gfe_homology_face(const gfe_homology *homology, size_t dimension, size_t column) {
    const gfe_homology_group *g = group(homology, dimension);
    return column < g->listed ? g->vertices + column * (dimension + 1) : NULL;
}
