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
