#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "cluster/cluster.h"
#include "progress.h"
#include "signals.h"

extern const command gb_command, betti_command, generate_command, devices_command;
extern const command selftest_command, bench_command, ranking_command;
extern const command cover_command, stanley_reisner_command;
extern const command eliminate_command, implicitize_command, intersect_command, quotient_command,
    saturate_command, member_command;
extern const command replay_command, reduce_command, divide_command, solve_command;
extern const command syzygies_command, hilbert_command, resolution_command;
extern const command circle_command, sweep_command, twins_command;
extern const command completion_command, manual_command;
extern const command rank_command, profile_command, det_command, rref_command, kernel_command,
    inverse_command, mul_command, linsolve_command, field_command;

const command *const commands[] = {&gb_command,
                                   &replay_command,
                                   &reduce_command,
                                   &divide_command,
                                   &solve_command,
                                   &eliminate_command,
                                   &implicitize_command,
                                   &intersect_command,
                                   &quotient_command,
                                   &saturate_command,
                                   &member_command,
                                   &syzygies_command,
                                   &hilbert_command,
                                   &resolution_command,
                                   &circle_command,
                                   &sweep_command,
                                   &twins_command,
                                   &rank_command,
                                   &profile_command,
                                   &det_command,
                                   &rref_command,
                                   &kernel_command,
                                   &inverse_command,
                                   &mul_command,
                                   &linsolve_command,
                                   &field_command,
                                   &betti_command,
                                   &ranking_command,
                                   &cover_command,
                                   &stanley_reisner_command,
                                   &generate_command,
                                   &devices_command,
                                   &selftest_command,
                                   &bench_command,
                                   &completion_command,
                                   &manual_command,
                                   NULL};

double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

gfe_status refuse(job *run, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("gfelim: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nSee 'gfelim %s%s--help'.\n", run->command ? run->command->name : "",
            run->command ? " " : "");
    run->reported = true;
    return GFE_ERROR_INPUT;
}

gfe_status give_up(job *run, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("gfelim: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputs("\n", stderr);
    run->reported = true;
    return GFE_ERROR_LIMIT;
}

gfe_status refuse_memory(job *run) {
    return give_up(run, "out of memory");
}

void end_result(job *run) {
    const char *device = gfe_context_device(run->ctx);
    if (run->values[OPTION_JSON]) {
        print(&run->out, ", \"device\": ");
        print_json_string(&run->out, device);
        print(&run->out, ", \"seconds\": %.6f}\n", now() - run->started);
    } else if (flush_output(&run->out)) {
        fprintf(stderr, "%s took %.3f s on %s\n", run->command->name, now() - run->started, device);
    }
}

static void note_checkpoint(job *run, const char *round) {
    const bool resumed = strcmp(round, "resumed") == 0;
    if (resumed && !run->has_checkpoint && isatty(STDERR_FILENO))
        fprintf(stderr, "gfelim: resuming from %s\n", run->values[OPTION_CHECKPOINT]);
    run->has_checkpoint = run->has_checkpoint || resumed || strcmp(round, "saved") == 0;
}

void observe(void *user, const gfe_event *event) {
    job *run = user;
    if (event->kind == GFE_EVENT_WARNING)
        fprintf(stderr, "gfelim: warning: %s\n", event->text);
    if (event->kind == GFE_EVENT_ROUND && run->values[OPTION_STATS])
        print_round(&run->stats, event);
    if (event->kind == GFE_EVENT_ROUND && run->values[OPTION_CHECKPOINT])
        note_checkpoint(run, event->text);
    if (event->kind == GFE_EVENT_COUNTERS)
        keep_counters(&run->stats, event);
    if (event->kind == GFE_EVENT_PROGRESS)
        note_progress(event);
}

static gfe_status run_job(job *run, int count, char **arguments) {
    CHECK(join_cluster(run));
    CHECK(parse_arguments(run, count, arguments));
    if (run->values[OPTION_VERSION]) {
        print(&run->out, "gfelim %s\n", gfe_version());
        return GFE_OK;
    }
    if (run->values[OPTION_HELP]) {
        print_help(run);
        return GFE_OK;
    }
    gfe_context_set_observer(run->ctx, observe, run);
    CHECK(compare_arguments(run));
    CHECK(apply_options(run));
    if (!run->rank)
        start_progress(run->command->name);
    return run->command->run(run);
}

int main(int count, char **arguments) {
    job run = {.ctx = gfe_context_new(),
               .operands = calloc((size_t)count + 1, sizeof *run.operands),
               .arguments = calloc((size_t)count + 1, sizeof *run.arguments),
               .out = {.file = stdout, .name = "standard output"},
               .started = now()};
    gfe_status status = GFE_ERROR_LIMIT;
    const bool started = run.ctx && run.operands && run.arguments;
    if (started) {
        interrupt_on_signal(run.ctx);
        status = gfe_cluster_gather(run.ctx, NULL, 0, run_job(&run, count, arguments));
    }
    end_progress();
    if (status != GFE_ERROR_INPUT && run.values[OPTION_STATS])
        print_totals(&run.stats, now() - run.started);
    if (!close_output(&run.out, status == GFE_OK || run.keeps_output))
        status = status == GFE_OK ? GFE_ERROR_LIMIT : status;
    else if (status != GFE_OK && !run.reported)
        fprintf(stderr, "gfelim: %s\n", started ? gfe_context_error(run.ctx) : "out of memory");
    if (run.has_checkpoint && (status == GFE_INTERRUPTED || status == GFE_ERROR_LIMIT))
        fprintf(stderr, "gfelim: the saved work is in %s, where the same command resumes\n",
                run.values[OPTION_CHECKPOINT]);
    leave_cluster();
    interrupt_on_signal(NULL);
    gfe_field_free(run.field);
    gfe_context_free(run.ctx);
    free(run.operands);
    free(run.arguments);
    return (int)status;
}
