/* Runs Graphviz's dot, without a shell, on a graph whose nodes are named by number. */
#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "picture/picture.h"

enum {
    POINTS_PER_INCH = 72,
    MOST_CURVES = 200,   /* routing them takes more than quadratic time */
    MOST_FOR_NEATO = 500 /* its time is quadratic or worse; sfdp's is not */
};

static bool write_graph(FILE *file, const picture *drawing) {
    fprintf(file,
            "graph { layout=%s; overlap=false; sep=\"+9\"; pack=20; esep=\"+5\"; splines=%s\n",
            drawing->node_count <= MOST_FOR_NEATO ? "neato" : "sfdp",
            drawing->link_count <= MOST_CURVES ? "true" : "none");
    fputs("node [label=\"\", shape=box, fixedsize=true]; edge [len=0.85]\n", file);
    for (size_t v = 0; v < drawing->node_count; v++)
        fprintf(file, "%zu [width=%.3f, height=%.3f]\n", v,
                drawing->nodes[v].width / POINTS_PER_INCH, (double)NODE_HEIGHT / POINTS_PER_INCH);
    for (size_t i = 0; i < drawing->link_count; i++)
        fprintf(file, "%u -- %u\n", drawing->links[i].from, drawing->links[i].to);
    fputs("}\n", file);
    return fflush(file) == 0 && !ferror(file) && fseek(file, 0, SEEK_SET) == 0;
}

/* Returns 0 or an errno. */
static int start_dot(pid_t *child, FILE *graph, FILE *places) {
    char program[] = "dot";
    char format[] = "-Tplain";
    char *const arguments[] = {program, format, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, fileno(graph), STDIN_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, fileno(places), STDOUT_FILENO);
    if (!error)
        error = posix_spawnp(child, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static double next_length(char **at) {
    return POINTS_PER_INCH * strtod(*at, at);
}

/* "TAIL HEAD N X1 Y1 ... XN YN": the control points of a spline that stops short of the centres. */
static void read_curve(const picture *drawing, char *at) {
    const uint32_t from = (uint32_t)strtoul(at, &at, 10);
    const uint32_t to = (uint32_t)strtoul(at, &at, 10);
    const size_t count = strtoul(at, &at, 10);
    picture_link *link = find_link(drawing, from, to);
    size_t size = 0;
    FILE *path = link && !link->curve && count > 1 ? open_memstream(&link->curve, &size) : NULL;
    if (!path)
        return;
    fprintf(path, "M%.1f,%.1f", drawing->nodes[from].x, drawing->nodes[from].y);
    for (size_t i = 0; i < count; i++) {
        const double x = next_length(&at);
        fprintf(path, "%c%.1f,%.1f", i < 2 ? "LC"[i] : ' ', x, next_length(&at));
    }
    fprintf(path, "L%.1f,%.1f", drawing->nodes[to].x, drawing->nodes[to].y);
    (void)fclose(path);
}

/* The lines are "graph SCALE WIDTH HEIGHT", "node NAME X Y ..." and "edge ...", in inches. */
static bool read_places(FILE *file, picture *drawing) {
    char *line = NULL;
    size_t room = 0;
    size_t placed = 0;
    if (fseek(file, 0, SEEK_SET) != 0)
        return false;
    while (getline(&line, &room, file) > 0) {
        char *at = line + strcspn(line, " ");
        if (strncmp(line, "edge ", 5) == 0) {
            read_curve(drawing, at);
            continue;
        }
        const double name = strtod(at, &at);
        const double x = next_length(&at);
        const double y = next_length(&at);
        if (strncmp(line, "graph ", 6) == 0) {
            drawing->width = x;
            drawing->height = y;
        } else if (strncmp(line, "node ", 5) == 0 && name >= 0 &&
                   name < (double)drawing->node_count) {
            drawing->nodes[(size_t)name].x = x;
            drawing->nodes[(size_t)name].y = y;
            placed++;
        }
    }
    free(line);
    return placed == drawing->node_count;
}

static gfe_status run_dot(job *run, picture *drawing, FILE *graph, FILE *places) {
    if (!graph || !places || !write_graph(graph, drawing))
        return give_up(run, "cannot write a temporary file for Graphviz: %s", strerror(errno));
    pid_t child = 0;
    const int error = start_dot(&child, graph, places);
    if (error)
        return give_up(run,
                       "--svg needs Graphviz, but cannot run dot: %s. On Debian and Ubuntu: "
                       "apt-get install graphviz",
                       strerror(error));
    int outcome = 0;
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    if (WIFSIGNALED(outcome) && WTERMSIG(outcome) == SIGINT) {
        give_up(run, "interrupted");
        return GFE_INTERRUPTED;
    }
    if (!read_places(places, drawing))
        return give_up(run, "Graphviz's dot gave no layout; it needs its neato and sfdp engines");
    return GFE_OK;
}

gfe_status lay_out(job *run, picture *drawing) {
    FILE *graph = tmpfile();
    FILE *places = tmpfile();
    const gfe_status status = run_dot(run, drawing, graph, places);
    if (graph)
        (void)fclose(graph);
    if (places)
        (void)fclose(places);
    return status;
}
