#include "stats.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum {
    NAME_WIDTH = 10,
    LEAST_WIDTH = 8
};

static bool is_time(const char *name) {
    const size_t length = strlen(name);
    return length > 2 && strcmp(name + length - 2, "_s") == 0;
}

static int width_of(const gfe_figure *figure) {
    const size_t length = strlen(figure->name);
    return length > LEAST_WIDTH ? (int)length : LEAST_WIDTH;
}

static void print_header_if_new(stats *table, const gfe_event *round) {
    char header[sizeof table->header] = "";
    size_t used = 0;
    for (size_t i = 0; i < round->figure_count && used < sizeof header; i++)
        used += (size_t)snprintf(header + used, sizeof header - used, " %*s",
                                 width_of(&round->figures[i]), round->figures[i].name);
    if (strcmp(header, table->header) == 0)
        return;
    fprintf(stderr, "%s%-*s%s\n", *table->header ? "\n" : "", NAME_WIDTH, "round", header);
    memcpy(table->header, header, sizeof header);
}

static void add_time(stats *table, const gfe_figure *figure) {
    const size_t room = sizeof table->times[0].name;
    size_t i = 0;
    while (i < table->time_count && strncmp(table->times[i].name, figure->name, room - 1) != 0)
        i++;
    if (i == MOST_TIMES)
        return;
    if (i == table->time_count)
        (void)snprintf(table->times[table->time_count++].name, room, "%s", figure->name);
    table->times[i].seconds += figure->value;
}

void print_round(stats *table, const gfe_event *round) {
    print_header_if_new(table, round);
    fprintf(stderr, "%-*s", NAME_WIDTH, round->text);
    for (size_t i = 0; i < round->figure_count; i++) {
        const gfe_figure *figure = &round->figures[i];
        const double value = figure->value;
        if (is_time(figure->name)) {
            fprintf(stderr, " %*.3f", width_of(figure), value);
            add_time(table, figure);
        } else if (value > -1e7 && value < 1e8 && value == (double)(long)value) {
            fprintf(stderr, " %*.0f", width_of(figure), value);
        } else {
            fprintf(stderr, " %*.3g", width_of(figure), value);
        }
    }
    fputc('\n', stderr);
}

void keep_counters(stats *table, const gfe_event *counters) {
    for (size_t f = 0; f < counters->figure_count; f++) {
        char name[sizeof table->counters[0].name];
        (void)snprintf(name, sizeof name, "%s %s", counters->text, counters->figures[f].name);
        size_t i = 0;
        while (i < table->counter_count && strcmp(table->counters[i].name, name) != 0)
            i++;
        if (i == MOST_COUNTERS)
            return;
        table->counter_count += i == table->counter_count;
        memcpy(table->counters[i].name, name, sizeof name);
        table->counters[i].value = counters->figures[f].value;
    }
}

void print_totals(const stats *table, double seconds) {
    fputs(*table->header ? "\n" : "", stderr);
    for (size_t i = 0; i < table->counter_count; i++)
        fprintf(stderr, "%-20s%12.6g\n", table->counters[i].name, table->counters[i].value);
    fputs(table->counter_count ? "\n" : "", stderr);
    for (size_t i = 0; i < table->time_count; i++)
        fprintf(stderr, "%-16s%10.3f s %5.1f%%\n", table->times[i].name, table->times[i].seconds,
                100 * table->times[i].seconds / seconds);
    fprintf(stderr, "%-16s%10.3f s\n", "whole run", seconds);
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage) == 0)
        fprintf(stderr, "%-16s%10.1f MiB\n", "peak memory", (double)usage.ru_maxrss / 1024);
}
