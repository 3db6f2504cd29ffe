/* A thread draws the line, so that its clock runs in every phase, also in another library. */
#include "progress.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    TICKS_A_SECOND = 4,
    LONGEST_LINE = 160
};

static struct {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    pthread_t thread;
    bool runs;
    bool is_mid_line; /* other text is */
    unsigned quiet;   /* ticks since other text */
    const char *command;
    char work[LONGEST_LINE];
    size_t outer; /* the length of the part that an elimination serves */
    FILE *errors; /* the real standard error */
} line = {.lock = PTHREAD_MUTEX_INITIALIZER};

static _Atomic bool is_drawn;

static void put(const char *text) {
    const ssize_t written = write(STDERR_FILENO, text, strlen(text));
    (void)written;
}

void erase_progress(void) {
    if (is_drawn)
        put("\r\033[K");
    is_drawn = false;
}

static void draw(long seconds) {
    char text[LONGEST_LINE + 80];
    struct winsize window;
    size_t width = LONGEST_LINE;
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col && window.ws_col < width)
        width = window.ws_col;
    (void)snprintf(text, sizeof text - 8, "\r%.20s %ld:%02ld:%02ld  %s", line.command,
                   seconds / 3600, seconds / 60 % 60, seconds % 60, line.work);
    text[width] = '\0'; /* a line that wrapped could not be erased */
    stpcpy(text + strlen(text), "\033[K");
    is_drawn = true;
    put(text);
}

static bool is_in_background(void) {
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void *keep_drawing(void *unused) {
    struct timespec next;
    clock_gettime(CLOCK_MONOTONIC, &next);
    pthread_mutex_lock(&line.lock);
    for (long tick = 1; line.runs; tick++) {
        next.tv_nsec += 1000000000 / TICKS_A_SECOND;
        next.tv_sec += next.tv_nsec / 1000000000;
        next.tv_nsec %= 1000000000;
        while (line.runs && pthread_cond_timedwait(&line.wake, &line.lock, &next) == 0)
            continue;
        if (line.runs && ++line.quiet >= TICKS_A_SECOND && !line.is_mid_line && !is_in_background())
            draw(tick / TICKS_A_SECOND);
    }
    pthread_mutex_unlock(&line.lock);
    return unused;
}

void make_way(char last) {
    if (!line.runs)
        return;
    pthread_mutex_lock(&line.lock);
    erase_progress();
    line.quiet = 0;
    line.is_mid_line = last != '\n';
    pthread_mutex_unlock(&line.lock);
}

static ssize_t write_error(void *unused, const char *bytes, size_t size) {
    (void)unused;
    if (size)
        make_way(bytes[size - 1]);
    return (ssize_t)fwrite(bytes, 1, size, line.errors);
}

void start_progress(const char *command) {
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0))
        return;
    FILE *errors = fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_error});
    if (!errors)
        return;
    setbuf(errors, NULL);
    line.command = command;
    pthread_condattr_t clock;
    pthread_condattr_init(&clock);
    pthread_condattr_setclock(&clock, CLOCK_MONOTONIC);
    pthread_cond_init(&line.wake, &clock);
    pthread_condattr_destroy(&clock);
    /* Signals must reach the thread that may be waiting for a pipe. */
    sigset_t all;
    sigset_t old;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &old);
    line.runs = true;
    if (pthread_create(&line.thread, NULL, keep_drawing, NULL) == 0) {
        line.errors = stderr;
        stderr = errors;
    } else {
        line.runs = false;
        fclose(errors);
    }
    pthread_sigmask(SIG_SETMASK, &old, NULL);
}

void end_progress(void) {
    if (!line.runs)
        return;
    pthread_mutex_lock(&line.lock);
    line.runs = false;
    pthread_cond_signal(&line.wake);
    pthread_mutex_unlock(&line.lock);
    pthread_join(line.thread, NULL);
    erase_progress();
    fclose(stderr);
    stderr = line.errors;
}

void note_progress(const gfe_event *event) {
    if (!line.runs)
        return;
    pthread_mutex_lock(&line.lock);
    const bool is_inner = strcmp(event->text, "eliminating") == 0;
    size_t used = is_inner ? line.outer : 0;
    used += (size_t)snprintf(line.work + used, sizeof line.work - used, "%s%s", used ? "; " : "",
                             event->text);
    for (size_t i = 0; i < event->figure_count && used < sizeof line.work; i++) {
        const gfe_figure *figure = &event->figures[i];
        const char *separator = !i ? ":" : strcmp(figure->name, "of") == 0 ? "" : ",";
        used += (size_t)snprintf(line.work + used, sizeof line.work - used, "%s %s %.0f", separator,
                                 figure->name, figure->value);
    }
    if (!is_inner)
        line.outer = strcmp(event->text, "computing") == 0 ? 0 : strlen(line.work);
    pthread_mutex_unlock(&line.lock);
}
