// The rank by FFPACK, in the narrowest floating-point type that pays for the prime.
#include <fflas-ffpack/fflas-ffpack-config.h>

#include <fflas-ffpack/ffpack/ffpack.h>
#include <givaro/modular-balanced.h>

#include "peer.h"

template <typename Real> static void run(const peer_job &job) {
    const Givaro::ModularBalanced<Real> field(static_cast<Real>(job.p));
    Real *matrix = FFLAS::fflas_new(field, job.rows, job.cols);
    for (long i = 0; i < job.rows * job.cols; i++)
        field.init(matrix[i], static_cast<Real>(read_entry(&job)));
    const double start = now();
    report(static_cast<long>(FFPACK::Rank(field, job.rows, job.cols, matrix, job.cols)), start);
    FFLAS::fflas_delete(matrix);
}

int main(int count, char **arguments) {
    const peer_job job = open_job(count, arguments);
    (job.p < 256 ? run<float> : run<double>)(job);
}
