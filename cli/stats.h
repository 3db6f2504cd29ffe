/* --stats: the library's figures for each round, as a table on standard error. */
#ifndef GFE_CLI_STATS_H
#define GFE_CLI_STATS_H

#include <gfelim.h>

enum {
    MOST_TIMES = 32,
    MOST_COUNTERS = 32
};

/* Starts zeroed. */
typedef struct stats {
    char header[1024];
    size_t time_count;
    struct {
        char name[32];
        double seconds;
    } times[MOST_TIMES];
    size_t counter_count;
    struct {
        char name[32];
        double value;
    } counters[MOST_COUNTERS];
} stats;

void print_round(stats *table, const gfe_event *round);
void keep_counters(stats *table, const gfe_event *counters);
void print_totals(const stats *table, double seconds);

#endif
