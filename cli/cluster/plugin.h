/* What the MPI plugin exports. The command loads it only under mpirun. */
#ifndef GFE_CLI_CLUSTER_PLUGIN_H
#define GFE_CLI_CLUSTER_PLUGIN_H

#include <gfelim.h>

#define MPI_PLUGIN_FILE "libgfelim-mpi.so"
#define MPI_PLUGIN_SYMBOL "gfe_mpi_plugin_1"

typedef struct mpi_plugin {
    bool (*start)(gfe_cluster *cluster);
    void (*finish)(void); /* waits for all ranks */
} mpi_plugin;

#endif
