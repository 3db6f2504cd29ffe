/* The collectives of a gfe_cluster, by MPI. An error of MPI ends the whole job, as is its default.
 */
#include <mpi.h>
#include <time.h>

#include "plugin.h"

enum {
    /* The ranks wait for each other in a small exchange; a large one follows it at once. */
    SMALL = 256,
    EAGER_TESTS = 200,
    LONGEST_NAP = 1000000 /* nanoseconds */
};

/* MPI would spin, on a core that the rank being waited for may need. */
static bool await(MPI_Request *request) {
    int done = 0;
    struct timespec nap = {0, 1000};
    for (size_t tests = 0; MPI_Test(request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done;
         tests++) {
        if (tests < EAGER_TESTS)
            continue;
        nanosleep(&nap, NULL);
        nap.tv_nsec += nap.tv_nsec < LONGEST_NAP ? nap.tv_nsec / 4 : 0;
    }
    return done;
}

static bool broadcast(void *user, void *bytes, size_t size) {
    (void)user;
    return MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD) == MPI_SUCCESS;
}

static bool gather(void *user, void *bytes, size_t size) {
    (void)user;
    if (size > SMALL)
        return MPI_Allgather(MPI_IN_PLACE, 0, MPI_BYTE, bytes, (int)size, MPI_BYTE,
                             MPI_COMM_WORLD) == MPI_SUCCESS;
    MPI_Request request = MPI_REQUEST_NULL;
    const int status = MPI_Iallgather(MPI_IN_PLACE, 0, MPI_BYTE, bytes, (int)size, MPI_BYTE,
                                      MPI_COMM_WORLD, &request);
    /* NOLINTNEXTLINE(*.MPI-Checker): it does not know that a test can end a request. */
    return status == MPI_SUCCESS && await(&request);
}

static void place(unsigned *rank, unsigned *ranks, MPI_Comm group) {
    int number = 0;
    MPI_Comm_rank(group, &number);
    *rank = (unsigned)number;
    MPI_Comm_size(group, &number);
    *ranks = (unsigned)number;
}

static bool start(gfe_cluster *cluster) {
    int level = 0;
    MPI_Comm machine = MPI_COMM_NULL;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level) != MPI_SUCCESS)
        return false;
    *cluster = (gfe_cluster){.size = sizeof *cluster, .broadcast = broadcast, .gather = gather};
    place(&cluster->rank, &cluster->ranks, MPI_COMM_WORLD);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    place(&cluster->local_rank, &cluster->local_ranks, machine);
    MPI_Comm_free(&machine);
    return true;
}

static void finish(void) {
    MPI_Finalize();
}

GFE_API const mpi_plugin gfe_mpi_plugin_1 = {start, finish};
