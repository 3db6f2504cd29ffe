/* What the peers' programs share. Each takes FILE ROWS COLS P K THREADS, reads the rows that
 * `gfelim generate dense` writes over F_(P^K), and prints the rank and the time to find it. */
#ifndef GFE_BENCH_PEER_H
#define GFE_BENCH_PEER_H

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct peer_job {
    FILE *file;
    long rows, cols;
    uint64_t p;
    int degree, threads;
} peer_job;

static inline void give_up(const char *cause) {
    fprintf(stderr, "%s\n", cause);
    exit(2);
}

static inline peer_job open_job(int count, char **arguments) {
    if (count != 7)
        give_up("the arguments are FILE ROWS COLS P K THREADS");
    const peer_job job = {fopen(arguments[1], "r"),         atol(arguments[2]), atol(arguments[3]),
                          strtoull(arguments[4], NULL, 10), atoi(arguments[5]), atoi(arguments[6])};
    if (!job.file)
        give_up("the file cannot be opened");
    return job;
}

/* `c` is the character ahead. */
static inline uint64_t read_number(FILE *file, int *c) {
    uint64_t number = 0;
    for (; isdigit(*c); *c = getc_unlocked(file))
        number = 10 * number + (uint64_t)(*c - '0');
    return number;
}

/* An entry such as "2*a^2+a+1", evaluated at a = p. */
static inline uint64_t read_entry(const peer_job *job) {
    for (uint64_t sum = 0;;) {
        int c = getc_unlocked(job->file);
        if (!isdigit(c) && c != 'a')
            give_up("an entry is missing");
        uint64_t term = c == 'a' ? 1 : read_number(job->file, &c);
        if (c == '*')
            c = getc_unlocked(job->file);
        if (c == 'a') {
            uint64_t exponent = 1;
            if ((c = getc_unlocked(job->file)) == '^') {
                c = getc_unlocked(job->file);
                exponent = read_number(job->file, &c);
            }
            while (exponent--)
                term *= job->p;
        }
        sum += term;
        if (c != '+')
            return sum;
    }
}

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static inline void report(long rank, double start) {
    printf("{\"rank\": %ld, \"seconds\": %.6f}\n", rank, now() - start);
}

#endif
