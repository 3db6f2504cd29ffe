/* Tells titles, column names and columns of weights from facets and vertices.
 *
 * A row names the columns if it says "from" and "to" in some form, or if it has only words and all
 * rows below have only numbers. Where that is a guess, a warning says so. */
#include "host/io/complex/reader.h"

enum {
    STEM_ROOM = 32
};

typedef struct span {
    uint32_t *cells;
    size_t size;
} span;

static span row_of(const gfe_complex_reader *reader, size_t row) {
    return (span){reader->cells + reader->offsets[row],
                  reader->offsets[row + 1] - reader->offsets[row]};
}

static bool are_equal(span a, span b) {
    return a.size == b.size && memcmp(a.cells, b.cells, a.size * sizeof *a.cells) == 0;
}

static void empty_row(span row) {
    for (size_t i = 0; i < row.size; i++)
        row.cells[i] = GFE_NONE;
}

/* The label's letters in lower case: "From Bus 1" gives "frombus". */
static void stem_of(const gfe_complex_reader *reader, char stem[STEM_ROOM], uint32_t label) {
    size_t size = 0;
    size_t length = 0;
    const char *text = label == GFE_NONE ? "" : gfe_interned(&reader->labels, &size, label);
    for (size_t i = 0; i < size && length + 1 < STEM_ROOM; i++)
        if (gfe_is_letter(text[i]))
            stem[length++] = (char)(text[i] | ('a' - 'A'));
    stem[length] = '\0';
}

static bool names_an_end(const char *stem, const char *const *words) {
    static const char *const nouns[] = {"", "bus", "node", "vertex", "id", "nodeid", "busnumber"};
    for (; *words; words++) {
        for (size_t i = 0; i < GFE_COUNT(nouns); i++) {
            if ((gfe_starts_with(stem, *words) && strcmp(stem + strlen(*words), nouns[i]) == 0) ||
                (gfe_starts_with(stem, nouns[i]) && strcmp(stem + strlen(nouns[i]), *words) == 0))
                return true;
        }
    }
    return false;
}

/* Whether a label of the row is in a different row below. Joined files repeat their header. */
static bool recurs(const gfe_complex_reader *reader, size_t row, uint32_t label) {
    for (size_t later = row + 1; label != GFE_NONE && later < reader->row_count; later++) {
        const span other = row_of(reader, later);
        for (size_t i = 0; i < other.size; i++)
            if (other.cells[i] == label && !are_equal(other, row_of(reader, row)))
                return true;
    }
    return false;
}

static bool find_ends(const gfe_complex_reader *reader, size_t ends[2], size_t row) {
    static const char *const from[] = {"from", "source", "src",  "origin",
                                       "tail", "start",  "fbus", NULL};
    static const char *const to[] = {"to",   "target", "dst",  "dest", "destination",
                                     "head", "end",    "tbus", NULL};
    const span names = row_of(reader, row);
    for (size_t end = 0; end < 2; end++) {
        for (ends[end] = 0; ends[end] < names.size; ends[end]++) {
            char stem[STEM_ROOM];
            stem_of(reader, stem, names.cells[ends[end]]);
            if (names_an_end(stem, end ? to : from))
                break;
        }
        if (ends[end] == names.size || recurs(reader, row, names.cells[ends[end]]))
            return false;
    }
    return true;
}

static bool is_number(const gfe_complex_reader *reader, uint32_t label) {
    size_t size = 0;
    const char *text = gfe_interned(&reader->labels, &size, label);
    bool has_digit = false;
    for (size_t i = 0; i < size; i++) {
        if (!gfe_is_digit(text[i]) && !gfe_is_one_of(text[i], has_digit ? "+-.eE" : "+-."))
            return false;
        has_digit = has_digit || gfe_is_digit(text[i]);
    }
    return has_digit;
}

static bool has_label(const gfe_complex_reader *reader, size_t row, bool number) {
    const span labels = row_of(reader, row);
    for (size_t i = 0; i < labels.size; i++)
        if (labels.cells[i] != GFE_NONE && is_number(reader, labels.cells[i]) == number)
            return true;
    return false;
}

static bool are_numbers_from(const gfe_complex_reader *reader, size_t row) {
    for (; row < reader->row_count; row++)
        if (has_label(reader, row, false))
            return false;
    return true;
}

/* The last row with a word, if it is near the top, has no number, and only numbers are below. */
static bool find_words_above_numbers(const gfe_complex_reader *reader, size_t *found) {
    size_t row = gfe_min(reader->row_count, GFE_MAX_HEADINGS);
    while (row > 0 && !has_label(reader, row - 1, false))
        row--;
    if (row == 0 || row == reader->row_count || has_label(reader, row - 1, true))
        return false;
    *found = row - 1;
    return are_numbers_from(reader, row);
}

/* Between blanks, "a b" or "v1 v2" above numbers is as likely a facet as a heading. */
static bool has_long_word(const gfe_complex_reader *reader, size_t row) {
    const span labels = row_of(reader, row);
    for (size_t i = 0; i < labels.size; i++) {
        char stem[STEM_ROOM];
        stem_of(reader, stem, labels.cells[i]);
        if (strlen(stem) > 1)
            return true;
    }
    return false;
}

/* How many of the first names are alike, as v1, v2, v3 or i, j, k are. */
static size_t count_alike(const gfe_complex_reader *reader, span names) {
    char first[STEM_ROOM];
    stem_of(reader, first, names.cells[0]);
    size_t count = 1;
    for (; count < names.size; count++) {
        char stem[STEM_ROOM];
        stem_of(reader, stem, names.cells[count]);
        if (strcmp(stem, first) != 0 && (strlen(stem) != 1 || strlen(first) != 1))
            break;
    }
    return count;
}

typedef struct header {
    size_t row;
    size_t ends[2]; /* the columns that hold vertices: these, or the first `alike` */
    size_t alike;
} header;

static gfe_status keep_vertex_columns(gfe_complex_reader *reader, header found, const char *line,
                                      bool delimited) {
    const span names = row_of(reader, found.row);
    bool dropped = false;
    for (size_t row = found.row + 1; row < reader->row_count; row++) {
        const span cells = row_of(reader, row);
        if (are_equal(cells, names))
            empty_row(cells);
        /* Between blanks, a name of two words shifts the columns. */
        if (found.alike == names.size || (!delimited && cells.size <= 2))
            continue;
        if (!delimited && cells.size != names.size)
            return GFE_REFUSE(&reader->text, line,
                              "these %zu names do not match a row of %zu labels", names.size,
                              cells.size);
        for (size_t i = found.alike; i < cells.size; i++) {
            if (!found.alike && (i == found.ends[0] || i == found.ends[1]))
                continue;
            dropped = dropped || cells.cells[i] != GFE_NONE;
            cells.cells[i] = GFE_NONE;
        }
    }
    if (dropped && found.alike)
        gfe_text_warn(&reader->text, line, "only the first %zu columns are vertices", found.alike);
    else if (dropped)
        gfe_text_warn(&reader->text, line, "only columns %zu and %zu are vertices",
                      found.ends[0] + 1, found.ends[1] + 1);
    return GFE_OK;
}

/* Rows of several lengths end in empty cells. Any other gap, or an edge with one end, may be a
 * value that was lost. */
static void warn_of_gaps(const gfe_complex_reader *reader, size_t first, bool are_edges) {
    const bool is_indented = first < reader->row_count &&
                             row_of(reader, first).cells[0] == GFE_NONE &&
                             row_of(reader, reader->row_count - 1).cells[0] == GFE_NONE;
    for (size_t row = first; row < reader->row_count; row++) {
        const span cells = row_of(reader, row);
        size_t labels = 0;
        bool has_gap = false;
        for (size_t i = is_indented && cells.cells[0] == GFE_NONE, seen = 0; i < cells.size;
             i++, seen++) {
            has_gap = has_gap || (cells.cells[i] != GFE_NONE && labels < seen);
            labels += cells.cells[i] != GFE_NONE;
        }
        if (are_edges ? labels == 1 : has_gap) {
            gfe_warn(reader->text.ctx,
                     "%s: row %zu of the data has an empty cell, and is read without it",
                     reader->text.name, row - first + 1);
            return;
        }
    }
}

/* pandas leaves a cell empty above the numbers of its rows, and calls unnamed columns 0, 1, ... */
static bool has_numbered_columns(const gfe_complex_reader *reader) {
    const span names = row_of(reader, 0);
    if (names.cells[0] != GFE_NONE || reader->row_count < 2 ||
        row_of(reader, 1).cells[0] == GFE_NONE)
        return false;
    for (size_t i = 1; i < names.size; i++) {
        int64_t value = 0;
        if (names.cells[i] == GFE_NONE || !gfe_label_value(reader, &value, names.cells[i]) ||
            value != (int64_t)i - 1)
            return false;
    }
    return true;
}

/* "1 2 0.5" is much more likely a weighted edge than a triangle. */
static gfe_status refuse_weights(const gfe_complex_reader *reader, size_t first, const char *line) {
    bool has_weight = false;
    for (size_t row = first; row < reader->row_count; row++) {
        const span cells = row_of(reader, row);
        if (cells.size < 3 || cells.cells[0] == GFE_NONE || cells.cells[1] == GFE_NONE)
            return GFE_OK;
        for (size_t i = 0; i < cells.size; i++) {
            size_t size = 0;
            const uint32_t label = cells.cells[i];
            const char *text = label == GFE_NONE ? "" : gfe_interned(&reader->labels, &size, label);
            const bool is_real = memchr(text, '.', size) && is_number(reader, label);
            if (is_real && i < 2)
                return GFE_OK;
            has_weight = has_weight || is_real;
        }
    }
    if (has_weight)
        return GFE_REFUSE(&reader->text, line,
                          "these could be weighted edges: remove the weights, or name the columns "
                          "in a first row such as 'from,to,weight'");
    return GFE_OK;
}

/* Among named vertices, column names differ from an isolated edge by their meaning alone; and a
 * title such as "Table 1" differs no more from an edge. */
static bool may_start_with_heading(const gfe_complex_reader *reader, bool delimited) {
    enum {
        FEW = 16
    };
    const span first = row_of(reader, 0);
    if (reader->row_count < 2 || first.size > FEW || !has_label(reader, 0, false))
        return false;
    if (!delimited || has_label(reader, 0, true))
        return are_numbers_from(reader, 1);
    for (size_t i = 0; i < first.size; i++)
        if (recurs(reader, 0, first.cells[i]))
            return false;
    return true;
}

gfe_status gfe_drop_headings(gfe_complex_reader *reader, size_t *count, const char *const *lines,
                             bool delimited) {
    const size_t candidates = gfe_min(reader->row_count, GFE_MAX_HEADINGS);
    header found = {0};
    while (found.row < candidates && !find_ends(reader, found.ends, found.row))
        found.row++;
    const bool is_certain = found.row < candidates;
    const bool is_likely = !is_certain && find_words_above_numbers(reader, &found.row);
    *count = 0;
    if (!is_certain && !(is_likely && (delimited || has_long_word(reader, found.row)))) {
        if (has_numbered_columns(reader))
            return GFE_REFUSE(&reader->text, lines[0],
                              "this row and the first column could number the table: leave both "
                              "out, or name two columns 'from' and 'to'");
        warn_of_gaps(reader, 0, false);
        if (may_start_with_heading(reader, delimited))
            gfe_text_warn(&reader->text, lines[0],
                          "'%.*s' is read as a facet: if it is a heading, put '#' before it",
                          gfe_quoted_length(lines[0], gfe_line_end(lines[0])), lines[0]);
        return refuse_weights(reader, 0, lines[0]);
    }

    const char *line = lines[found.row];
    const span names = row_of(reader, found.row);
    if (!is_certain) {
        const bool is_title = names.size <= 2 || !delimited;
        found.alike = count_alike(reader, names);
        if (found.alike == 1 && !is_title)
            return GFE_REFUSE(&reader->text, line,
                              "it is unclear which columns are vertices: name two of them 'from' "
                              "and 'to', or put '#' before this row");
        if (found.alike == 1)
            found.alike = names.size;
    }
    size_t units = 0; /* a second row of words, as in "from,to" and "(id),(id)" */
    const bool has_units = find_words_above_numbers(reader, &units) && units == found.row + 1;
    GFE_CHECK(keep_vertex_columns(reader, found, line, delimited));
    *count = found.row + 1 + has_units;
    for (size_t row = 0; row < *count; row++) {
        if (row != found.row || !is_certain)
            gfe_text_warn(&reader->text, lines[row], "skipped the heading '%.*s'",
                          gfe_quoted_length(lines[row], gfe_line_end(lines[row])), lines[row]);
        empty_row(row_of(reader, row));
    }
    warn_of_gaps(reader, *count, is_certain);
    return refuse_weights(reader, *count, line);
}
