/* The rank by FLINT's LU decomposition, in place. Extension fields use Zech logarithms. */
#include <flint/fq_zech.h>
#include <flint/fq_zech_mat.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>

#include "peer.h"

static void run_prime(const peer_job *job, slong *order) {
    nmod_mat_t matrix;
    nmod_mat_init(matrix, job->rows, job->cols, job->p);
    for (long i = 0; i < job->rows; i++)
        for (long j = 0; j < job->cols; j++)
            nmod_mat_entry(matrix, i, j) = read_entry(job);
    const double start = now();
    report(nmod_mat_lu(order, matrix, 0), start);
    nmod_mat_clear(matrix);
}

static void run_extension(const peer_job *job, slong *order) {
    fmpz_t p;
    fq_zech_ctx_t field;
    fq_zech_mat_t matrix;
    nmod_poly_t digits;
    fmpz_init_set_ui(p, job->p);
    fq_zech_ctx_init_conway(field, p, job->degree, "a");
    fq_zech_mat_init(matrix, job->rows, job->cols, field);
    nmod_poly_init(digits, job->p);
    for (long i = 0; i < job->rows; i++)
        for (long j = 0; j < job->cols; j++) {
            uint64_t entry = read_entry(job);
            for (int d = 0; d < job->degree; d++, entry /= job->p)
                nmod_poly_set_coeff_ui(digits, d, entry % job->p);
            fq_zech_set_nmod_poly(fq_zech_mat_entry(matrix, i, j), digits, field);
        }
    const double start = now();
    report(fq_zech_mat_lu(order, matrix, 0, field), start);
    nmod_poly_clear(digits);
    fq_zech_mat_clear(matrix, field);
    fq_zech_ctx_clear(field);
    fmpz_clear(p);
}

int main(int count, char **arguments) {
    const peer_job job = open_job(count, arguments);
    slong *order = flint_malloc((size_t)job.rows * sizeof *order);
    flint_set_num_threads(job.threads);
    (job.degree == 1 ? run_prime : run_extension)(&job, order);
    flint_free(order);
    return 0;
}
