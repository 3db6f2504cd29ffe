/* What the command reads by itself: its arguments, and the rows of an earlier sweep. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sweep/sweep.h"
#include "tests/fuzz/fuzz.h"

/* Blanks part the words. No command runs, and no option is applied that opens a file or a device.
 */
void fuzz_arguments(sample input) {
    enum {
        MOST_WORDS = 16
    };
    static const option_id harmless[] = {OPTION_FIELD, OPTION_THREADS, OPTION_SEED, OPTION_MEMORY};
    char name[] = "gfelim";
    char *words[MOST_WORDS + 1] = {name};
    const char *operands[MOST_WORDS];
    argument arguments[MOST_WORDS];
    job run = {.ctx = input.ctx, .operands = operands, .arguments = arguments};
    char *copy = strdup(input.bytes);
    int count = 1;
    for (char *rest = copy; rest && count < MOST_WORDS; count++)
        words[count] = strsep(&rest, " \n");
    if (parse_arguments(&run, count, words) != GFE_OK)
        REQUIRE(input, run.reported);
    for (size_t i = 0; i < COUNT(harmless); i++)
        if (run.values[harmless[i]] &&
            options[harmless[i]].apply(&run, run.values[harmless[i]]) != GFE_OK)
            REQUIRE(input, run.reported || *gfe_context_error(input.ctx));
    if (run.values[OPTION_CHECKPOINT_EVERY] && !run.values[OPTION_CHECKPOINT])
        REQUIRE(input, options[OPTION_CHECKPOINT_EVERY].apply(
                           &run, run.values[OPTION_CHECKPOINT_EVERY]) == GFE_ERROR_INPUT);
    gfe_field_free(run.field);
    free(copy);
}

/* The number of rows, or SIZE_MAX if the file is refused. */
static size_t take_up(sample input, const char *path) {
    job run = {.ctx = input.ctx, .values[OPTION_ROWS] = path};
    sweep_table table = {0};
    const gfe_status status = open_table(&run, &table);
    REQUIRE(input, status == GFE_OK || (status == GFE_ERROR_INPUT && run.reported));
    close_table(&run, &table, GFE_INTERRUPTED);
    return status == GFE_OK ? table.count : SIZE_MAX;
}

/* A file that is refused is left alone, and one that is taken up keeps its rows. */
void fuzz_rows(sample input) {
    const char *path = store(input);
    const size_t rows = take_up(input, path);
    struct stat about;
    if (rows == SIZE_MAX)
        REQUIRE(input, stat(path, &about) == 0 && (size_t)about.st_size == input.size);
    else
        REQUIRE(input, take_up(input, path) == rows);
}
