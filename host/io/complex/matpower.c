/* A MATPOWER case as a graph: its buses, and its branches that are in service. */
#include "host/io/complex/reader.h"

enum {
    STATUS_COLUMN = 10 /* of a branch, from 0 */
};

static bool is_alone(const gfe_text *text, const char *at, const char *mark) {
    const char *before = gfe_trim_end(text->begin, at);
    return gfe_is_one_of(*at, "%#") && gfe_starts_with(at + 1, mark) &&
           *gfe_skip_blanks(at + 2) == '\n' && (before == text->begin || before[-1] == '\n');
}

/* To its line's end, or from a line "%{" to the matching "%}". Octave also has '#'. */
static const char *skip_comment(const gfe_text *text, const char *at) {
    size_t depth = is_alone(text, at, "{");
    for (at = gfe_line_end(at); depth && *at; at = gfe_line_end(at)) {
        at = gfe_skip_blanks(at + 1);
        depth += is_alone(text, at, "{");
        depth -= is_alone(text, at, "}");
    }
    return at;
}

/* The first statement at or after `at` that begins with mpc.NAME, or with NAME in version 1, and
 * then `next`. Returns what follows. */
static const char *find_statement(const gfe_text *text, const char *at, const char *name,
                                  char next) {
    const char stops[] = {*name, '%', '#', '\0'};
    if (!strstr(at, name)) /* as in most files, which are no cases */
        return NULL;
    for (; (at = strpbrk(at, stops)); at++) {
        if (*at != *name) {
            at = skip_comment(text, at) - 1;
            continue;
        }
        if (!gfe_starts_with(at, name))
            continue;
        const char *start = at - text->begin >= 4 && gfe_starts_with(at - 4, "mpc.") ? at - 4 : at;
        start = gfe_trim_end(text->begin, start);
        const char *after = gfe_skip_blanks(at + strlen(name));
        if ((start == text->begin || gfe_is_one_of(start[-1], "\n;")) && *after == next)
            return gfe_skip_blanks(after + 1);
    }
    return NULL;
}

static const char *find_table(const gfe_text *text, const char *name) {
    const char *at = find_statement(text, text->begin, name, '=');
    return at && *at == '[' ? at + 1 : NULL;
}

const char *gfe_find_matpower(const gfe_text *text) {
    return find_table(text, "branch");
}

typedef struct row {
    size_t count;
    const char *cells[STATUS_COLUMN + 1];
} row;

static const char *cell_end(const char *at) {
    return at + strcspn(at, " \t,;]%#\n");
}

/* The table has ended when the row is empty. */
static gfe_status read_row(const gfe_text *text, row *found, const char **cursor) {
    const char *at = *cursor;
    found->count = 0;
    while (*at != ']' && !(found->count && (*at == ';' || *at == '\n'))) {
        if (!*at)
            return GFE_EXPECTED(text, at, "the table's closing ']'");
        if (gfe_starts_with(at, "...")) {
            at = gfe_line_end(at) + 1;
        } else if (*at == '%' || *at == '#') {
            at = skip_comment(text, at);
        } else if (cell_end(at) == at) {
            at++;
        } else {
            if (found->count < GFE_COUNT(found->cells))
                found->cells[found->count] = at;
            found->count++;
            at = cell_end(at);
        }
    }
    *cursor = at;
    return GFE_OK;
}

static gfe_status read_buses(gfe_complex_reader *reader, const char *at) {
    for (;;) {
        row bus;
        GFE_CHECK(read_row(&reader->text, &bus, &at));
        if (!bus.count)
            return GFE_OK;
        if (!gfe_is_digit(*bus.cells[0]))
            return GFE_EXPECTED(&reader->text, bus.cells[0], "a bus number");
        GFE_CHECK(gfe_add_cell(reader, bus.cells[0], cell_end(bus.cells[0])));
        GFE_CHECK(gfe_end_row(reader));
    }
}

static gfe_status add_branch(gfe_complex_reader *reader, const row *branch) {
    if (branch->count <= STATUS_COLUMN)
        return GFE_REFUSE(&reader->text, branch->cells[0],
                          "a branch has its status in column 11, but this one has %zu columns",
                          branch->count);
    const char *status = branch->cells[STATUS_COLUMN];
    gfe_decimal number;
    if (gfe_scan_decimal(&number, status) != cell_end(status) || !number.is_whole)
        return GFE_EXPECTED(&reader->text, status, "the branch's status, 1 or 0");
    if (gfe_decimal_residue(&number, INT64_MAX) == 0)
        return GFE_OK;
    for (size_t i = 0; i < 2; i++) {
        const char *bus = branch->cells[i];
        const char *end = cell_end(bus);
        if (gfe_interner_find(&reader->labels, bus, (size_t)(end - bus)) == GFE_NONE)
            return GFE_REFUSE(&reader->text, bus, "bus %.*s is not in the table of buses",
                              gfe_quoted_length(bus, end), bus);
        GFE_CHECK(gfe_add_cell(reader, bus, end));
    }
    return gfe_end_row(reader);
}

/* Published cases rescale impedances after the table. Any other code there could alter the graph,
 * and is not run. */
static gfe_status refuse_later_changes(const gfe_text *text, const char *at) {
    static const char *const harmless[] = {"BR_R", "BR_X", "BR_B", "RATE_", "TAP", "SHIFT", "ANG"};
    const char *change = find_statement(text, at, "branch", '=');
    while (!change && (at = find_statement(text, at, "branch", '('))) {
        const size_t length = strcspn(at, "=\n");
        bool is_harmless = false;
        for (size_t i = 0; i < GFE_COUNT(harmless); i++)
            is_harmless = is_harmless || memmem(at, length, harmless[i], strlen(harmless[i]));
        if (!is_harmless || memmem(at, length, "BR_STATUS", strlen("BR_STATUS")))
            change = at;
    }
    if (change)
        return GFE_REFUSE(text, change,
                          "this code changes the branches: save the case again with savecase");
    return GFE_OK;
}

gfe_status gfe_read_matpower(gfe_complex_reader *reader, const char *branches) {
    const char *buses = find_table(&reader->text, "bus");
    if (!buses)
        return GFE_REFUSE(&reader->text, branches, "the case has branches, but no table mpc.bus");
    GFE_CHECK(read_buses(reader, buses));
    reader->declared = reader->row_count;
    for (;;) {
        row branch;
        GFE_CHECK(read_row(&reader->text, &branch, &branches));
        if (!branch.count)
            return refuse_later_changes(&reader->text, branches);
        GFE_CHECK(add_branch(reader, &branch));
    }
}
