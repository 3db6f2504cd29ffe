/* The table of a sweep, a row a line. Both forms carry the version of their format. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sweep.h"

#define VERSION "1"

static const char *const headers[] = {
    "format,q,p,method,seconds,bytes,matrix,rows,cols,device,leading,vanishing,"
    "leading_power,three_elements,prime_field,steps_of_two,ends_in_minus_y",
    "{\"format\": " VERSION ", \"rows\": ["};
static const char *const conjecture_names[] = {"leading_power", "three_elements", "prime_field",
                                               "steps_of_two", "ends_in_minus_y"};
static const char trailer[] = "]}\n";

static void print_csv(output *out, const sweep_row *row) {
    static const char *const verdicts[] = {"", "true", "false"};
    print(out, VERSION ",%" PRIu64 ",%" PRIu64 ",%s,%.6f,%zu,%s,%.0f,%.0f,\"", row->time.q,
          row->time.p, row->time.by_f4 ? "f4" : "auto", row->time.seconds, row->bytes, row->matrix,
          row->rows, row->cols);
    for (const char *c = row->device; *c; c++)
        print(out, *c == '"' ? "\"%c" : "%c", *c);
    print(out, "\",%s,%zu", row->leading, row->vanishing);
    for (size_t c = 0; c < CONJECTURES; c++)
        print(out, ",%s", verdicts[row->verdicts[c]]);
    print(out, "\n");
}

static void print_json(output *out, const sweep_row *row, bool is_first) {
    static const char *const verdicts[] = {"null", "true", "false"};
    print(out,
          "%c{\"q\": %" PRIu64 ", \"p\": %" PRIu64 ", \"method\": \"%s\", \"seconds\": %.6f, "
          "\"bytes\": %zu, \"matrix\": \"%s\", \"rows\": %.0f, \"cols\": %.0f, \"device\": ",
          is_first ? ' ' : ',', row->time.q, row->time.p, row->time.by_f4 ? "f4" : "auto",
          row->time.seconds, row->bytes, row->matrix, row->rows, row->cols);
    print_json_string(out, row->device);
    print(out, ", \"leading\": \"%s\", \"vanishing\": %zu", row->leading, row->vanishing);
    for (size_t c = 0; c < CONJECTURES; c++)
        print(out, ", \"%s\": %s", conjecture_names[c], verdicts[row->verdicts[c]]);
    print(out, "}\n");
}

static bool skip(char **at, const char *text) {
    const bool found = strncmp(*at, text, strlen(text)) == 0;
    *at += found ? strlen(text) : 0;
    return found;
}

static bool parse_timing(timing *time, char *at, bool is_json) {
    at += is_json && (*at == ' ' || *at == ',');
    if (!skip(&at, is_json ? "{\"q\": " : VERSION ","))
        return false;
    time->q = strtoull(at, &at, 10);
    if (!skip(&at, is_json ? ", \"p\": " : ","))
        return false;
    time->p = strtoull(at, &at, 10);
    if (!skip(&at, is_json ? ", \"method\": \"" : ","))
        return false;
    time->by_f4 = skip(&at, "f4");
    if (!(time->by_f4 || skip(&at, "auto")) || !skip(&at, is_json ? "\", \"seconds\": " : ","))
        return false;
    time->seconds = strtod(at, &at);
    return *at == ',' && time->q > 1 && time->seconds >= 0 && time->seconds < 1e9;
}

static gfe_status fail(job *run, gfe_status status, const char *cause) {
    fprintf(stderr, "gfelim: %s: %s\n",
            run->values[OPTION_ROWS] ? run->values[OPTION_ROWS] : "sweep", cause);
    run->reported = true;
    return status;
}

static gfe_status remember(job *run, sweep_table *table, timing time) {
    if ((table->count & (table->count - 1)) == 0) {
        timing *more = realloc(table->timings, (2 * table->count + 1) * sizeof *more);
        if (!more)
            return fail(run, GFE_ERROR_LIMIT, "out of memory");
        table->timings = more;
    }
    table->timings[table->count++] = time;
    return GFE_OK;
}

/* A spreadsheet that saves the file may add blanks, quotes, capitals and empty cells. */
static void simplify(char *line) {
    char *out = line;
    for (const char *at = line; *at; at++)
        if (!strchr(" \t\"", *at))
            *out++ = (char)tolower((unsigned char)*at);
    *out = '\0';
}

static bool only_commas(const char *at) {
    return !at[strspn(at, ", \t")];
}

static gfe_status refuse_line(job *run, size_t number, bool is_json) {
    char cause[256];
    (void)snprintf(cause, sizeof cause,
                   "line %zu is not %s of a sweep in format " VERSION
                   ", and the file is left as it is. Rows are added to it, so it must keep %s",
                   number, number == 1 ? "the header" : "a row",
                   is_json ? "a row a line, as it was written"
                           : "its columns, commas between them, UTF-8, and LF or CRLF");
    return fail(run, GFE_ERROR_INPUT, cause);
}

/* `*kept` moves past the line if it is the header or a row. Only the last line may be neither: the
 * trailer, or a row that a crash cut short. */
static gfe_status take_line(job *run, sweep_table *table, off_t *kept, char *line, size_t number) {
    FILE *file = table->file.file;
    const bool is_whole = strchr(line, '\n');
    timing time;
    char *end = line + strcspn(line, "\r\n");
    const bool has_more = end[strspn(end, "\r\n")]; /* after a line end that getline ignores */
    *end = '\0';
    if (number == 1) {
        skip(&line, "\xef\xbb\xbf");
        table->is_json = *line == '{';
    }
    if (!table->is_json)
        simplify(line);
    if (has_more || (number == 1 && !(skip(&line, headers[table->is_json]) && only_commas(line))))
        return refuse_line(run, number, table->is_json);
    if (number == 1)
        *kept = is_whole ? ftello(file) : 0;
    if (!is_whole || only_commas(line) || (table->is_json && strcmp(line, "]}") == 0))
        return GFE_OK;
    if (!parse_timing(&time, line, table->is_json))
        return refuse_line(run, number, table->is_json);
    *kept = ftello(file);
    return remember(run, table, time);
}

static gfe_status resume(job *run, sweep_table *table, off_t *kept) {
    gfe_status status = GFE_OK;
    FILE *file = table->file.file;
    char *line = NULL;
    size_t room = 0;
    rewind(file);
    for (size_t number = 1; status == GFE_OK && getline(&line, &room, file) >= 0; number++)
        status = take_line(run, table, kept, line, number);
    free(line);
    if (status == GFE_OK && (!feof(file) || fseeko(file, *kept, SEEK_SET) != 0))
        return fail(run, GFE_ERROR_INPUT, strerror(errno));
    return status;
}

/* The file is open for appending, so the next row follows what is left. */
static gfe_status cut(job *run, sweep_table *table, off_t length) {
    return ftruncate(fileno(table->file.file), length) == 0
               ? GFE_OK
               : fail(run, GFE_ERROR_LIMIT, strerror(errno));
}

static gfe_status commit(job *run, sweep_table *table) {
    if (table->file.file && table->is_json)
        print(table->out, trailer);
    run->reported = !flush_output(table->out); /* closing prints the cause */
    return run->reported ? GFE_ERROR_LIMIT : GFE_OK;
}

gfe_status open_table(job *run, sweep_table *table) {
    const char *path = run->rank ? NULL : run->values[OPTION_ROWS];
    const char *suffix = path ? strrchr(path, '.') : NULL;
    struct stat about;
    off_t kept = 0;
    table->out = path ? &table->file : &run->out;
    table->is_json = suffix ? strcasecmp(suffix, ".json") == 0 : run->values[OPTION_JSON] != NULL;
    if (path) {
        table->file = (output){.name = path, .file = fopen(path, "a+")};
        if (!table->file.file || fstat(fileno(table->file.file), &about) != 0)
            return fail(run, GFE_ERROR_INPUT, strerror(errno));
        if (!S_ISREG(about.st_mode))
            return fail(run, GFE_ERROR_INPUT, "--rows takes a regular file");
        if (flock(fileno(table->file.file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
            return fail(run, GFE_ERROR_INPUT, "another sweep is writing to it");
        CHECK(resume(run, table, &kept));
        CHECK(cut(run, table, kept));
    }
    if (!kept)
        print(table->out, "%s\n", headers[table->is_json]);
    return commit(run, table);
}

/* After a write that failed, the file is as it was before the row. */
static void take_back(sweep_table *table, off_t length) {
    const int file = fileno(table->file.file);
    __fpurge(table->file.file);
    if (ftruncate(file, length) == 0 && table->is_json && write(file, trailer, strlen(trailer)) < 0)
        table->file.error = errno;
}

gfe_status add_row(job *run, sweep_table *table, const sweep_row *row) {
    FILE *file = table->file.file;
    const off_t length = file ? ftello(file) - (table->is_json ? (off_t)strlen(trailer) : 0) : 0;
    if (file && table->is_json)
        CHECK(cut(run, table, length));
    if (table->is_json)
        print_json(table->out, row, table->count == 0);
    else
        print_csv(table->out, row);
    const gfe_status status = commit(run, table);
    if (status != GFE_OK && file)
        take_back(table, length);
    return status == GFE_OK ? remember(run, table, row->time) : status;
}

gfe_status close_table(job *run, sweep_table *table, gfe_status status) {
    const bool is_json = run->values[OPTION_JSON];
    if (table->file.file && !close_output(&table->file, true) && status == GFE_OK) {
        run->reported = true;
        status = GFE_ERROR_LIMIT;
    }
    if (table->out == &run->out)
        print(&run->out, "%s", !is_json ? "" : status == GFE_OK ? "]" : trailer);
    else if (status == GFE_OK)
        print(&run->out, is_json ? "{\"kept\": %zu" : "%zu rows kept\n", table->count);
    if (status == GFE_OK)
        end_result(run);
    free(table->timings);
    return status;
}
