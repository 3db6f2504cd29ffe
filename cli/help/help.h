/* What --help, the manual page and the completions share. All three are made from the tables of
 * commands and options. */
#ifndef GFE_CLI_HELP_HELP_H
#define GFE_CLI_HELP_HELP_H

#include "cli.h"

#define PURPOSE "Exact linear algebra over finite fields, Groebner bases and homology"
#define ABOUT_FILES "A FILE may be gzipped, or - for standard input."
#define EXIT_STATUSES                                                                              \
    "0 done, 2 bad usage or input, 3 a limit or out of memory,\n"                                  \
    "4 device failure, 130 interrupted.\n"

/* Walks the options that a command lists, or with NULL those of every command. `*position` starts
 * at 0, and the walk ends with NULL. */
const option *next_option(const command *chosen, size_t *position);

#endif
