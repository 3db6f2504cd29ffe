/* Completion scripts for bash, zsh and fish. */
#include <string.h>

#include "help/help.h"

static bool takes_file(const option *entry) {
    return entry->argument && strcmp(entry->argument, "FILE") == 0;
}

/* An option's help lists its values if it starts as "first (default), second or third" does. Each
 * may have a remark. Patterns such as elim:K are left out. */
static void print_choices(output *out, const option *entry) {
    static const char mark[] = " (default)";
    const char *text = entry->help;
    if (strncmp(text + strcspn(text, " "), mark, strlen(mark)) != 0)
        return;
    for (bool starts_item = true; *text; text += strspn(text, " ")) {
        const size_t length = strcspn(text, " ");
        const size_t name = strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-");
        const char last = text[length - 1];
        const bool is_or = strncmp(text, "or ", 3) == 0;
        if (starts_item && !is_or && name + (last == ',' || last == ':') == length)
            print(out, "%s%.*s", text == entry->help ? "" : " ", (int)name, text);
        if (last == ':')
            break;
        starts_item = is_or || last == ',';
        text += length;
    }
}

/* For use between single quotes. The `special` characters get a backslash. */
static void print_quoted(output *out, const char *text, const char *special) {
    for (; *text; text++) {
        if (*text == '\'')
            print(out, "'\\''");
        else
            print(out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
}

static void print_names(output *out) {
    for (const command *const *next = commands; *next; next++)
        print(out, "%s ", (*next)->name);
    print(out, "help");
}

static void print_bash_options(output *out, const command *chosen) {
    size_t position = 0;
    print(out, "        flags+='");
    for (const option *entry; (entry = next_option(chosen, &position));)
        print(out, " --%s", entry->name);
    print(out, "'\n        case $previous in\n");
    position = 0;
    for (const option *entry; (entry = next_option(chosen, &position));) {
        if (!entry->argument)
            continue;
        print(out, "        --%s", entry->name);
        if (entry->letter)
            print(out, " | -%c", entry->letter);
        if (takes_file(entry)) {
            print(out, ") return ;;\n");
            continue;
        }
        print(out, ") words=' ");
        print_choices(out, entry);
        print(out, "' ;;\n");
    }
    print(out, "        esac\n");
}

/* Where the function offers nothing, bash falls back on the names of files. */
static void print_bash(output *out) {
    print(out, "_gfelim() {\n    local current=$2 previous=$3 chosen='' flags='' words='' word\n"
               "    local names='");
    print_names(out);
    print(out, "'\n    COMPREPLY=()\n"
               "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
               "    for word in \"${COMP_WORDS[@]:1:COMP_CWORD-1}\"; do\n"
               "        [[ $word != help && \" $names \" == *\" $word \"* ]] && chosen=$word && "
               "break\n"
               "    done\n    case $chosen in\n");
    for (const command *const *next = commands; *next; next++) {
        print(out, "    %s)\n", (*next)->name);
        print_bash_options(out, *next);
        print(out, "        ;;\n");
    }
    print(out, "    esac\n    {\n");
    print_bash_options(out, NULL);
    print(out, "    }\n"
               "    [[ -z $words && $current == -* ]] && words=$flags\n"
               "    [[ -z $words && -z $chosen ]] && words=$names\n"
               "    [[ -z $words ]] && return\n"
               "    compopt +o default 2>/dev/null\n"
               "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
               "}\ncomplete -o default -F _gfelim gfelim\n");
}

static void print_zsh_option(output *out, const option *entry, const char *dashes, const char *name,
                             const char *joint) {
    print(out, " \\\n    '*%s%s%s[", dashes, name, entry->argument ? joint : "");
    print_quoted(out, entry->help, "[]\\");
    print(out, "]");
    if (takes_file(entry)) {
        print(out, ":FILE:_files");
    } else if (entry->argument) {
        print(out, ":");
        print_quoted(out, entry->argument, ":\\");
        print(out, ":(");
        print_choices(out, entry);
        print(out, ")");
    }
    print(out, "'");
}

static void print_zsh_options(output *out, const command *chosen) {
    size_t position = 0;
    for (const option *entry; (entry = next_option(chosen, &position));) {
        print_zsh_option(out, entry, "--", entry->name, "=");
        if (entry->letter)
            print_zsh_option(out, entry, "-", (const char[]){entry->letter, '\0'}, "");
    }
}

static void print_zsh(output *out) {
    print(out, "#compdef gfelim\nlocal context state state_descr line\nlocal -A opt_args\n"
               "local -a common own names\ncommon=(");
    print_zsh_options(out, NULL);
    print(out, ")\nnames=('help:Describes a command'");
    for (const command *const *next = commands; *next; next++) {
        print(out, "\n    '%s:", (*next)->name);
        print_quoted(out, (*next)->summary, "\\");
        print(out, "'");
    }
    print(out, ")\n_arguments $common '1: :->name' '*:: :->rest' && return\n"
               "if [[ $state == name || $line[1] == help ]]; then\n"
               "  _describe command names\n  return\nfi\ncase $line[1] in\n");
    for (const command *const *next = commands; *next; next++) {
        print(out, "  %s) own=(", (*next)->name);
        print_zsh_options(out, *next);
        print(out, ") ;;\n");
    }
    print(out, "esac\n_arguments $common $own '*:FILE:_files'\n");
}

static void print_fish_options(output *out, const command *chosen) {
    size_t position = 0;
    for (const option *entry; (entry = next_option(chosen, &position));) {
        print(out, "complete -c gfelim -l %s", entry->name);
        if (chosen)
            print(out, " -n '__fish_seen_subcommand_from %s'", chosen->name);
        if (entry->letter)
            print(out, " -s %c", entry->letter);
        if (takes_file(entry)) {
            print(out, " -r -F");
        } else if (entry->argument) {
            print(out, " -x -a '");
            print_choices(out, entry);
            print(out, "'");
        }
        print(out, " -d '");
        print_quoted(out, entry->help, "\\");
        print(out, "'\n");
    }
}

static void print_fish(output *out) {
    print(out, "function __gfelim_needs_command\n    not __fish_seen_subcommand_from");
    for (const command *const *next = commands; *next; next++)
        print(out, " %s", (*next)->name);
    print(out, "\nend\ncomplete -c gfelim -n __gfelim_needs_command -f -a help\n");
    print_fish_options(out, NULL);
    for (const command *const *next = commands; *next; next++) {
        print(out, "complete -c gfelim -n __gfelim_needs_command -f -a %s -d '", (*next)->name);
        print_quoted(out, (*next)->summary, "\\");
        print(out, "'\n");
        print_fish_options(out, *next);
    }
}

static gfe_status run_completion(job *run) {
    const char *shell = run->operands[0];
    if (strcmp(shell, "bash") == 0)
        print_bash(&run->out);
    else if (strcmp(shell, "zsh") == 0)
        print_zsh(&run->out);
    else if (strcmp(shell, "fish") == 0)
        print_fish(&run->out);
    else
        return refuse(run, "completion takes bash, zsh or fish, not '%s'", shell);
    return GFE_OK;
}

const command completion_command = {
    .name = "completion",
    .operands = "SHELL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "A script that completes commands and options in bash, zsh or fish",
    .details = "bash:  source <(gfelim completion bash)\n"
               "zsh:   save it as _gfelim in a folder of $fpath\n"
               "fish:  gfelim completion fish | source\n",
    .example = "completion fish -o ~/.config/fish/completions/gfelim.fish",
    .run = run_completion};
