/* Facets in brackets: [[1,2,3],[2,3,4]] as in JSON, GAP, Sage or Macaulay2, or one list a line. */
#include "host/io/complex/reader.h"

static const char openers[] = "[{(";
static const char closers[] = "]})";

/* Skips blanks, line ends and comments. GAP wraps a long line with a backslash. */
static const char *skip_filler(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n");
        if (*at && (gfe_ends_line(at) || gfe_starts_with(at, "-- ") || gfe_starts_with(at, "\\\n")))
            at = gfe_line_end(at);
        else
            return at;
    }
}

/* Skips `{"facets":`, the start of a JSON object. */
static const char *skip_key(const char *at) {
    if (*at != '{' || *skip_filler(at + 1) != '"')
        return at;
    const char *key = skip_filler(at + 1) + 1;
    const char *end = key + strcspn(key, "\"\n");
    const char *colon = gfe_skip_blanks(end + (*end == '"'));
    return *colon == ':' ? skip_filler(colon + 1) : at;
}

/* The list may be assigned to a name, or be the argument of a call. */
const char *gfe_find_lists(const gfe_text *text) {
    const char *at = skip_key(skip_filler(text->begin));
    if (gfe_is_one_of(*at, openers))
        return at;
    const char *end = at + strcspn(at, "=[{(,;\"\n");
    const bool assigned = *end == '=';
    if (assigned)
        at = skip_filler(end + 1);
    end = gfe_scan_name(at);
    if (end > at)
        at = gfe_skip_blanks(end + (*end == '('));
    if (!gfe_is_one_of(*at, "[{") && !(assigned && *at == '('))
        return NULL;
    return assigned || gfe_is_one_of(*skip_filler(at + 1), openers) ? at : NULL;
}

static char closer_of(char opener) {
    return closers[strchr(openers, opener) - openers];
}

static gfe_status refuse_unclosed(const gfe_complex_reader *reader, const char *open) {
    return GFE_REFUSE(&reader->text, open, "this bracket is not closed");
}

/* In a list with commas, a label may have spaces, but "1 2" is a comma that is missing. */
static gfe_status read_label(gfe_complex_reader *reader, const char **at, bool has_commas) {
    const char *begin = *at;
    if (*begin == '"' || *begin == '\'')
        return gfe_add_quoted_cell(reader, at, true);
    const bool spaced = has_commas && !gfe_is_digit(*begin);
    *at += strcspn(begin, spaced ? "[]{}(),;\\\n" : "[]{}(),;\\\n \t");
    if (*at == begin || **at == '\\')
        return GFE_EXPECTED(&reader->text, *at, "a label: a facet is a list of labels");
    return gfe_add_unquoted_cell(reader, begin, gfe_trim_end(begin, *at));
}

static gfe_status read_facet(gfe_complex_reader *reader, const char **cursor) {
    const char *const open = *cursor;
    const char closer = closer_of(*open);
    const bool has_commas = open[1 + strcspn(open + 1, ",]})")] == ',';
    const char *at = skip_filler(open + 1);
    while (*at != closer) {
        if (!*at)
            return refuse_unclosed(reader, open);
        GFE_CHECK(read_label(reader, &at, has_commas));
        at = skip_filler(at);
        if (*at == ',')
            at = skip_filler(at + 1);
        else if (has_commas && *at && *at != closer)
            return GFE_EXPECTED(&reader->text, at, "a comma or the facet's closing bracket");
    }
    *cursor = at + 1;
    return gfe_end_row(reader);
}

/* Reads facets up to `closer`, which is NUL if no list is around them. */
static gfe_status read_facets(gfe_complex_reader *reader, const char **cursor, char closer) {
    const char *at = skip_filler(*cursor);
    while (*at && *at != closer) {
        if (!gfe_is_one_of(*at, openers))
            return GFE_EXPECTED(&reader->text, at, "a facet in brackets");
        GFE_CHECK(read_facet(reader, &at));
        if (!closer && at[-1] == ')' && *gfe_skip_blanks(at) == '(')
            return GFE_REFUSE(&reader->text, at,
                              "these could be facets or labels: put commas between facets, or "
                              "quotes around labels");
        at = skip_filler(at);
        at = skip_filler(at + strspn(at, ",;"));
    }
    *cursor = at;
    return GFE_OK;
}

gfe_status gfe_read_lists(gfe_complex_reader *reader, const char *at) {
    const char *const open = at;
    if (!gfe_is_one_of(*skip_filler(open + 1), openers))
        return read_facets(reader, &at, '\0');
    at++;
    GFE_CHECK(read_facets(reader, &at, closer_of(*open)));
    if (!*at)
        return refuse_unclosed(reader, open);
    do
        at = skip_filler(at + 1);
    while (gfe_is_one_of(*at, ",;:)}"));
    return *at ? GFE_EXPECTED(&reader->text, at, "nothing after the list of facets") : GFE_OK;
}
