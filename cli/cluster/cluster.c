#include "cluster.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "plugin.h"

static const mpi_plugin *joined;

static bool is_wanted(void) {
    const char *choice = getenv("GFELIM_MPI");
    const char *ranks = getenv("OMPI_COMM_WORLD_SIZE");
    if (choice && *choice)
        return strcmp(choice, "0") != 0;
    return ranks && strcmp(ranks, "1") != 0;
}

/* Beside the program, or where it is installed: never on a search path. */
static bool find_plugin(char *path, size_t room) {
    static const char *const places[] = {"", GFE_LIB_FROM_BIN "/gfelim/"};
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0 || *program != '/')
        return false;
    strrchr(program, '/')[1] = '\0';
    for (size_t i = 0; i < COUNT(places); i++) {
        (void)snprintf(path, room, "%s%s" MPI_PLUGIN_FILE, program, places[i]);
        if (access(path, F_OK) == 0)
            return true;
    }
    return false;
}

gfe_status join_cluster(job *run) {
    char path[2 * PATH_MAX];
    gfe_cluster cluster;
    run->ranks = 1;
    if (!is_wanted())
        return GFE_OK;
    if (!find_plugin(path, sizeof path))
        return give_up(run, "there is no MPI plugin (" MPI_PLUGIN_FILE "); it is built where CMake "
                            "finds MPI. With GFELIM_MPI=0, each rank is a job of its own");
    /* Open MPI loads components that look for its names among the global ones. */
    void *library = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
    const mpi_plugin *plugin = library ? dlsym(library, MPI_PLUGIN_SYMBOL) : NULL;
    if (!plugin)
        return give_up(run, "the MPI plugin does not load: %s", dlerror());
    if (!plugin->start(&cluster))
        return give_up(run, "MPI does not start");
    if (cluster.rank && !silence_output())
        return give_up(run, "cannot open /dev/null");
    run->out.file = stdout;
    run->rank = cluster.rank;
    run->ranks = cluster.ranks;
    /* A rank that fails here leaves without a word to MPI, which then ends the others. */
    CHECK(gfe_context_set_cluster(run->ctx, &cluster));
    joined = plugin;
    return GFE_OK;
}

static uint64_t mix_text(uint64_t hash, const char *text) {
    do
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3); /* FNV-1a */
    while (*text++);
    return hash;
}

gfe_status compare_arguments(job *run) {
    if (!joined)
        return GFE_OK;
    uint64_t *hashes = calloc(run->ranks, sizeof *hashes);
    if (!hashes)
        return refuse_memory(run);
    uint64_t *own = &hashes[run->rank];
    *own = mix_text(1, run->command->name);
    for (const argument *a = run->arguments; a < run->arguments + run->argument_count; a++)
        if (a->id != OPTION_DEVICE)
            *own = mix_text(*own + a->id, a->value);
    gfe_status status = gfe_cluster_gather(run->ctx, hashes, sizeof *hashes, GFE_OK);
    for (unsigned r = 1; r < run->ranks && status == GFE_OK; r++)
        if (hashes[r] != hashes[0])
            status = refuse(run,
                            "ranks 0 and %u have different arguments. With GFELIM_MPI=0, each "
                            "rank is a job of its own",
                            r);
    free(hashes);
    return status;
}

void leave_cluster(void) {
    if (joined)
        joined->finish();
}
