/* The manual page, in roff. */
#include "help/help.h"

/* Keeps roff from reading requests in a text, and from setting its signs as typography. */
static void print_roff(output *out, const char *text) {
    for (bool starts_line = true; *text; starts_line = *text++ == '\n') {
        if (*text == '.' && starts_line)
            print(out, "\\&.");
        else if (*text == '-')
            print(out, "\\-");
        else if (*text == '\\')
            print(out, "\\e");
        else if (*text == '\'')
            print(out, "\\(aq");
        else if (*text == '^')
            print(out, "\\(ha");
        else
            write_output(out, text, 1);
    }
}

static void print_between(output *out, const char *before, const char *text, const char *after) {
    print(out, "%s", before);
    print_roff(out, text);
    print(out, "%s", after);
}

static void print_options(output *out, const command *chosen) {
    size_t position = 0;
    for (const option *entry; (entry = next_option(chosen, &position));) {
        print(out, ".TP\n");
        if (entry->letter)
            print(out, "\\fB\\-%c\\fR, ", entry->letter);
        print_between(out, "\\fB\\-\\-", entry->name, "\\fR");
        if (entry->argument)
            print_between(out, " \\fI", entry->argument, "\\fR");
        print_between(out, "\n", entry->help, "\n");
    }
}

static void print_command(output *out, const command *chosen) {
    print_between(out, ".SS ", chosen->name, *chosen->operands ? " " : "");
    print_between(out, "", chosen->operands, "\n");
    print_between(out, "", chosen->summary, ".\n");
    if (chosen->details)
        print_between(out, ".PP\n.nf\n", chosen->details, ".fi\n");
    print_between(out, ".PP\nExample: \\fBgfelim ", chosen->example, "\\fR\n");
    print_options(out, chosen);
}

static gfe_status run_manual(job *run) {
    output *out = &run->out;
    print(out, ".TH GFELIM 1 \"\" \"gfelim %s\"\n.nh\n.ad l\n", gfe_version());
    print(out, ".SH NAME\ngfelim \\- " PURPOSE "\n.SH SYNOPSIS\n"
               "\\fBgfelim\\fR \\fICOMMAND\\fR [\\fIARGUMENTS\\fR] [\\fIOPTIONS\\fR]\n");
    print_between(out, ".SH DESCRIPTION\n", ABOUT_FILES,
                  "\nIts format is recognised from its content.\n"
                  "Results go to standard output, and messages to standard error.\n");
    print(out, ".SH OPTIONS\nEvery command takes these.\n");
    print_options(out, NULL);
    print(out, ".SH COMMANDS\n");
    for (const command *const *next = commands; *next; next++)
        print_command(out, *next);
    print(out, ".SH EXIT STATUS\n" EXIT_STATUSES
               ".SH SEE ALSO\n\\fBgfelim\\-msolve \\-h\\fR, for the callers of msolve.\n");
    return GFE_OK;
}

const command manual_command = {.name = "manual",
                                .operands = "",
                                .summary = "The manual page, with every command and option",
                                .example = "manual | man -l -",
                                .run = run_manual};
