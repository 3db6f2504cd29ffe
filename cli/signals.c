#include "signals.h"

#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

#include "progress.h"

static gfe_context *_Atomic running;
/* The result, and a picture. */
static const char *_Atomic unfinished[2];

static void remove_unfinished(void) {
    for (size_t i = 0; i < sizeof unfinished / sizeof *unfinished; i++) {
        const char *path = unfinished[i];
        if (path)
            unlink(path);
    }
    erase_progress();
}

static void on_grace_over(int number) {
    static const char message[] = "gfelim: interrupted\n";
    (void)number;
    remove_unfinished();
    const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    (void)written;
    _exit(GFE_INTERRUPTED);
}

static void handle(int number, void (*handler)(int), int flags) {
    struct sigaction action;
    /* A signal that the parent ignores, as nohup does, stays ignored. */
    if (number != SIGALRM && sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN)
        return;
    action = (struct sigaction){.sa_handler = handler, .sa_flags = flags};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

/* The library gets most of a second to save a checkpoint and return by itself: it may be waiting
 * for a pipe or a device. */
static void on_interrupt(int number) {
    static volatile sig_atomic_t repeated;
    gfe_context *ctx = running;
    if (!ctx || (repeated && number == SIGINT))
        on_grace_over(number);
    if (repeated) /* a scheduler and mpirun may both send SIGTERM */
        return;
    repeated = 1;
    gfe_context_interrupt(ctx);
    handle(SIGALRM, on_grace_over, 0);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 750000}, NULL);
}

static void on_fatal(int number) {
    remove_unfinished();
    raise(number);
}

void interrupt_on_signal(gfe_context *ctx) {
    static const int fatal[] = {SIGHUP, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};
    running = ctx;
    if (!ctx)
        return;
    handle(SIGINT, on_interrupt, SA_RESTART);
    handle(SIGXFSZ, SIG_IGN, 0); /* the write fails instead, and is reported */
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        handle(fatal[i], on_fatal, (int)SA_RESETHAND);
}

void interrupt_on_termination(void) {
    handle(SIGTERM, on_interrupt, SA_RESTART);
    handle(SIGHUP, on_interrupt, SA_RESTART);
}

void remove_on_signal(const char *path) {
    unfinished[unfinished[0] != NULL] = path;
}

void keep_on_signal(const char *path) {
    for (size_t i = 0; i < sizeof unfinished / sizeof *unfinished; i++)
        if (unfinished[i] == path)
            unfinished[i] = NULL;
}
