#include "help/help.h"

enum {
    NAME_WIDTH = 15,
    USAGE_WIDTH = 23
};

const option *next_option(const command *chosen, size_t *position) {
    if (chosen) {
        const option_id id = chosen->options[(*position)++];
        if (id == NO_OPTION)
            return NULL;
        return has_variant(chosen, id) ? &chosen->variant : &options[id];
    }
    while (++*position < OPTION_COUNT)
        if (options[*position].is_common)
            return &options[*position];
    return NULL;
}

static void print_options(output *out, const command *chosen) {
    size_t position = 0;
    for (const option *entry; (entry = next_option(chosen, &position));) {
        char usage[64];
        const char letter[] = {'-', entry->letter, ',', ' ', '\0'};
        (void)snprintf(usage, sizeof usage, "%s--%s %s", entry->letter ? letter : "", entry->name,
                       entry->argument ? entry->argument : "");
        print(out, "  %-*s %s\n", USAGE_WIDTH, usage, entry->help);
    }
}

static void print_program_help(output *out) {
    print(out, PURPOSE ".\n\nUsage: gfelim COMMAND [ARGUMENTS] [OPTIONS]\n\nCommands:\n");
    for (const command *const *next = commands; *next; next++)
        print(out, "  %-*s %s\n  %-*s   gfelim %s\n", NAME_WIDTH, (*next)->name, (*next)->summary,
              NAME_WIDTH, "", (*next)->example);
    print(out, "\n" ABOUT_FILES " 'gfelim COMMAND --help' has a\n"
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
    print_options(out, chosen);
}

void print_help(job *run) {
    if (run->command)
        print_command_help(&run->out, run->command);
    else
        print_program_help(&run->out);
    print(&run->out, "\nOptions of every command:\n");
    print_options(&run->out, NULL);
    print(&run->out, "\nExit status: " EXIT_STATUSES);
}
