/* The rank over GF(2^8) by M4RIE's PLE decomposition. */
#include <m4rie/m4rie.h>

#include "peer.h"

enum {
    CONWAY_POLYNOMIAL = 0x11d
};

int main(int count, char **arguments) {
    const peer_job job = open_job(count, arguments);
    if (job.p != 2 || job.degree != 8)
        give_up("the field must be GF(2^8)");
    gf2e *field = gf2e_init(CONWAY_POLYNOMIAL);
    mzed_t *matrix = mzed_init(field, (rci_t)job.rows, (rci_t)job.cols);
    mzp_t *rows = mzp_init(matrix->nrows);
    mzp_t *cols = mzp_init(matrix->ncols);
    for (rci_t i = 0; i < job.rows; i++)
        for (rci_t j = 0; j < job.cols; j++)
            mzed_write_elem(matrix, i, j, read_entry(&job));
    const double start = now();
    report(mzed_ple(matrix, rows, cols), start);
    mzp_free(rows);
    mzp_free(cols);
    mzed_free(matrix);
    gf2e_free(field);
    return 0;
}
