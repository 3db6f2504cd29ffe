/* Sorts the arguments into a command, its operands and options, which may come in any order. */
#include <ctype.h>
#include <string.h>

#include "cli.h"

enum {
    LONGEST_WORD = 32
};

static size_t least_of(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours, case aside. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t table[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                table[i][j] = i + j;
                continue;
            }
            const bool differ = tolower((unsigned char)a[i - 1]) != b[j - 1];
            table[i][j] = least_of(table[i - 1][j - 1] + differ,
                                   least_of(table[i - 1][j], table[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                table[i][j] = least_of(table[i][j], table[i - 2][j - 2] + 1);
        }
    }
    return table[a_length][b_length];
}

void consider(suggestion *search, const char *candidate) {
    const size_t length = strlen(candidate);
    if (!search->length || search->length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    const bool abbreviates = strncmp(search->word, candidate, search->length) == 0;
    const size_t distance =
        abbreviates ? 1 : edit_distance(search->word, search->length, candidate, length);
    if (distance <= (length + 2) / 3 && (!search->best || distance < search->distance)) {
        search->best = candidate;
        search->distance = distance;
    }
}

/* What other programs call a job, and what to suggest for it. */
static const char *const synonyms[][2] = {
    {"groebner", "gb"},    {"basis", "gb"},         {"normalform", "reduce"},
    {"variety", "solve"},  {"colon", "quotient"},   {"determinant", "det"},
    {"echelon", "rref"},   {"nullspace", "kernel"}, {"multiply", "mul"},
    {"homology", "betti"}, {"cohomology", "betti"}, {"version", "--version"}};

static gfe_status choose_command(job *run, const char *name) {
    suggestion search = {.word = name, .length = strlen(name)};
    for (const command *const *next = commands; *next; next++) {
        if (strcmp((*next)->name, name) == 0) {
            run->command = *next;
            return GFE_OK;
        }
        consider(&search, (*next)->name);
    }
    const char *meant = search.best;
    for (size_t i = 0; i < COUNT(synonyms); i++) {
        consider(&search, synonyms[i][0]);
        if (search.best == synonyms[i][0])
            meant = synonyms[i][1];
    }
    if (meant)
        return refuse(run, "unknown command '%s'; did you mean '%s'?", name, meant);
    return refuse(run, "unknown command '%s'", name);
}

/* Takes --name, --name=value or -x, and gives what follows "=", or NULL. */
static gfe_status find_option(job *run, option_id *found, const char **value, const char *word) {
    const bool is_long = word[1] == '-';
    const char *name = word + 1 + is_long;
    suggestion search = {.word = name, .length = strcspn(name, "=")};
    *value = name[search.length] ? name + search.length + 1 : NULL;
    for (*found = NO_OPTION + 1; *found < OPTION_COUNT; ++*found) {
        const option *candidate = &options[*found];
        if (is_long ? strlen(candidate->name) == search.length &&
                          strncmp(candidate->name, name, search.length) == 0
                    : search.length == 1 && *name == candidate->letter)
            return GFE_OK;
        if (!run->command || takes_option(run->command, *found))
            consider(&search, candidate->name);
    }
    if (search.best)
        return refuse(run, "unknown option '%s'; did you mean '--%s'?", word, search.best);
    return refuse(run, "unknown option '%s'", word);
}

/* `*next` is the option, and moves on to its value if that is the following argument. */
static gfe_status take_option(job *run, char ***next) {
    option_id id = NO_OPTION;
    const char *value = NULL;
    CHECK(find_option(run, &id, &value, **next));
    const option *given = &options[id];
    if (!given->argument && value)
        return refuse(run, "--%s takes no value", given->name);
    if (given->argument && !value && (*next)[1] && strncmp((*next)[1], "--", 2) != 0)
        value = *++*next;
    if (given->argument && (!value || !*value))
        return refuse(run, "--%s needs a value: --%s %s", given->name, given->name,
                      given->argument);
    run->values[id] = value ? value : "";
    run->arguments[run->argument_count++] = (argument){id, run->values[id]};
    return GFE_OK;
}

static void take_operand(job *run, const char *word) {
    run->operands[run->operand_count++] = word;
    run->arguments[run->argument_count++] = (argument){NO_OPTION, word};
}

static gfe_status check_usage(job *run) {
    const command *chosen = run->command;
    if (!chosen)
        return refuse(run, "a command is needed, as in: gfelim %s", commands[0]->example);
    for (option_id id = NO_OPTION + 1; id < OPTION_COUNT; id++)
        if (run->values[id] && !takes_option(chosen, id))
            return refuse(run, "%s does not take --%s", chosen->name, options[id].name);
    if (run->operand_count < chosen->least_operands)
        return refuse(run, "%s needs %s, as in: gfelim %s", chosen->name, chosen->operands,
                      chosen->example);
    if (run->operand_count > chosen->most_operands)
        return refuse(run, "'%s' is one argument too many", run->operands[chosen->most_operands]);
    return GFE_OK;
}

gfe_status parse_arguments(job *run, int count, char **arguments) {
    bool options_ended = false;
    for (char **next = arguments + 1; count > 0 && *next; next++) {
        const char *word = *next;
        const bool is_option = word[0] == '-' && word[1] && !isdigit((unsigned char)word[1]);
        if (!options_ended && strcmp(word, "--") == 0)
            options_ended = true;
        else if (!options_ended && is_option)
            CHECK(take_option(run, &next));
        else if (run->command)
            take_operand(run, word);
        else if (strcmp(word, "help") == 0)
            run->values[OPTION_HELP] = "";
        else
            CHECK(choose_command(run, word));
    }
    return run->values[OPTION_HELP] || run->values[OPTION_VERSION] ? GFE_OK : check_usage(run);
}
