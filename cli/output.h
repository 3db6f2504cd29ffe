/* Where the result goes. A regular file is written under another name and renamed once it is
 * complete. The first failure is kept, so callers check once, on closing. */
#ifndef GFE_CLI_OUTPUT_H
#define GFE_CLI_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct output {
    FILE *file;
    const char *name;
    char *target, *temporary; /* NULL when the file is written directly */
    bool replaces;
    bool is_nameless; /* until it is complete, so that not even a kill leaves it behind */
    size_t written;
    bool is_examined, may_show; /* on the terminal */
    int error;                  /* an errno */
} output;

/* From now on nothing is printed, and no file is written. */
bool silence_output(void);

/* Whether both name one regular file, which need not exist yet. */
bool are_one_file(const char *path, const char *other);

bool open_output(output *out, const char *path);
bool flush_output(output *out);
/* Keeps the file if the result is complete. Prints the failure, if there was one. */
bool close_output(output *out, bool complete);

/* A gfe_sink. */
bool write_output(void *user, const char *bytes, size_t size);
void print(output *out, const char *format, ...) __attribute__((format(printf, 2, 3)));
void print_json_string(output *out, const char *string);

#endif
