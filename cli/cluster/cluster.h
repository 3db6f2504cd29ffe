/* Under mpirun every rank runs the whole command, and rank 0 alone prints and writes files. */
#ifndef GFE_CLI_CLUSTER_CLUSTER_H
#define GFE_CLI_CLUSTER_CLUSTER_H

#include "cli.h"

/* Does nothing unless the command was started as one of several ranks. */
gfe_status join_cluster(job *run);
/* Refuses ranks whose arguments differ in more than the device. */
gfe_status compare_arguments(job *run);
/* Comes last, once the output is closed and any failure printed. */
void leave_cluster(void);

#endif
