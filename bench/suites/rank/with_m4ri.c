/* The rank over GF(2) by M4RI's PLE decomposition. */
#include <m4ri/m4ri.h>

#include "peer.h"

int main(int count, char **arguments) {
    const peer_job job = open_job(count, arguments);
    mzd_t *matrix = mzd_init((rci_t)job.rows, (rci_t)job.cols);
    mzp_t *rows = mzp_init(matrix->nrows);
    mzp_t *cols = mzp_init(matrix->ncols);
    for (rci_t i = 0; i < job.rows; i++)
        for (rci_t j = 0; j < job.cols; j++)
            mzd_write_bit(matrix, i, j, (BIT)read_entry(&job));
    const double start = now();
    report(mzd_ple(matrix, rows, cols, 0), start);
    mzp_free(rows);
    mzp_free(cols);
    mzd_free(matrix);
    return 0;
}
