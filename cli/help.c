#include "cli.h"

enum {
    USAGE_WIDTH = 24
};

static void print_option(output *out, const option *entry) {
    char usage[64];
    const char letter[] = {'-', entry->letter, ',', ' ', '\0'};
    (void)snprintf(usage, sizeof usage, "%s--%s %s", entry->letter ? letter : "", entry->name,
                   entry->argument ? entry->argument : "");
    print(out, "  %-*s%s\n", USAGE_WIDTH, usage, entry->help);
}

static void print_program_help(output *out) {
    print(out, "Exact linear algebra over finite fields, Groebner bases and homology.\n\n"
               "Usage: gfelim COMMAND [ARGUMENTS] [OPTIONS]\n\nCommands:\n");
    for (const command *const *next = commands; *next; next++)
        print(out, "  %-10s%s\n  %-10s  gfelim %s\n", (*next)->name, (*next)->summary, "",
              (*next)->example);
    print(out, "\nA FILE may be gzipped, or - for standard input. 'gfelim COMMAND --help' has a\n"
               "command's input format and own options.\n");
}

static void print_command_help(output *out, const command *chosen) {
    print(out, "Usage: gfelim %s %s%s[OPTIONS]\n\n%s.\n", chosen->name, chosen->operands,
          *chosen->operands ? " " : "", chosen->summary);
    if (chosen->details)
        print(out, "\n%s", chosen->details);
    print(out, "\nExample:\n  gfelim %s\n", chosen->example);
    if (chosen->options[0] != NO_OPTION)
        print(out, "\nOptions:\n");
    for (const option_id *id = chosen->options; *id != NO_OPTION; id++)
        print_option(out, has_variant(chosen, *id) ? &chosen->variant : &options[*id]);
}

void print_help(job *run) {
    if (run->command)
        print_command_help(&run->out, run->command);
    else
        print_program_help(&run->out);
    print(&run->out, "\nOptions of every command:\n");
    for (option_id id = NO_OPTION + 1; id < OPTION_COUNT; id++)
        if (options[id].is_common)
            print_option(&run->out, &options[id]);
    print(&run->out, "\nExit status: 0 done, 2 bad usage or input, 3 a limit or out of memory,\n"
                     "4 device failure, 130 interrupted.\n");
}
