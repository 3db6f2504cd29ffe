/* Other data that would pass for facets, since any text is a label. */
#include <strings.h>

#include "host/io/complex/reader.h"
#include "host/memory.h"

/* Matrix Market's banner among the first lines, or the first and the last line of SMS. */
static const char *find_matrix(const gfe_text *text) {
    static const char banner[] = "%%MatrixMarket";
    static const char end_mark[] = "\n0 0 0\n";
    const bool may_be_sms = text->size > strlen(end_mark) &&
                            gfe_starts_with(text->begin + text->size - strlen(end_mark), end_mark);
    const char *at = text->begin;
    for (size_t line = 0; line < GFE_MAX_HEADINGS && *(at = gfe_skip_space(at)); line++) {
        if (strncasecmp(at, banner, strlen(banner)) == 0 ||
            (may_be_sms && gfe_is_digit(*at) &&
             gfe_starts_with(at + strspn(at, "0123456789 "), "M\n")))
            return at;
        at = gfe_line_end(at);
    }
    return NULL;
}

static bool starts_three_numbers(const char *at) {
    for (size_t i = 0; i < 3; i++) {
        at = gfe_scan_minus(gfe_skip_blanks(at));
        if (!gfe_is_digit(*at))
            return false;
        at += strcspn(at, " \t\n");
    }
    return true;
}

/* Whether a line is the two characters of `start` and then numbers, as in "v 0 0 1". */
static bool has_record(const char *text, const char *start) {
    for (const char *at = text; (at = strstr(at, start)); at++)
        if ((at == text || at[-1] == '\n') && starts_three_numbers(at + 2))
            return true;
    return false;
}

static const char *mesh_format(const char *at) {
    const char *keyword = at + strspn(at, "STCN4");
    if (gfe_starts_with(keyword, "OFF") && starts_three_numbers(gfe_skip_space(keyword + 3)))
        return "OFF";
    if (gfe_starts_with(at, "ply\nformat "))
        return "PLY";
    return gfe_is_letter(*at) && has_record(at, "v ") && has_record(at, "f ") ? "OBJ" : NULL;
}

gfe_status gfe_refuse_other_formats(const gfe_text *text) {
    const char *at = find_matrix(text);
    if (at)
        return GFE_REFUSE(text, at, "this is a matrix, not a list of facets or edges");
    at = gfe_skip_space(text->begin);
    const char *mesh = mesh_format(at);
    if (mesh)
        return GFE_REFUSE(text, at,
                          "this is a mesh in the %s format: give only its triangles, one a line, "
                          "each as three vertices",
                          mesh);
    return GFE_OK;
}

static bool is_monomial(const char *at, const char *end) {
    for (const char *first = at;; at++) {
        const char *name = at;
        at = gfe_scan_name(name);
        if (at == name || at >= end || *at != '*')
            return at > name && at == end && name != first;
    }
}

static const char one_separator[] = "use one separator throughout";

/* What else to write, if the label may be several vertices. */
static const char *advise(const char *begin, const char *end) {
    const char *digits = begin;
    while (digits < end && gfe_is_digit(*digits))
        digits++;
    if (digits == end)
        return NULL;
    if (end[-1] == '|' || *digits == '|')
        return "part the vertices by blanks or commas";
    if (digits > begin && begin + strspn(begin, "0123456789 \t,;") >= end)
        return one_separator;
    return is_monomial(begin, end) ? "write a monomial as the list of its variables" : NULL;
}

gfe_status gfe_add_unquoted_cell(gfe_complex_reader *reader, const char *begin, const char *end) {
    if (advise(begin, end)) {
        GFE_CHECK(GFE_RESERVE(reader->text.ctx, reader->unclear, reader->unclear_count + 1));
        reader->unclear[reader->unclear_count++] =
            (gfe_unclear_cell){reader->cell_count, begin, end};
    }
    return gfe_add_cell(reader, begin, end);
}

/* A rare "a*b" or "1|2" is a label. */
static gfe_status refuse_unclear_cells(const gfe_complex_reader *reader) {
    const gfe_unclear_cell *first = NULL;
    size_t count = 0;
    for (size_t i = 0; i < reader->unclear_count; i++) {
        const gfe_unclear_cell *found = &reader->unclear[i];
        if (reader->cells[found->cell] == GFE_NONE)
            continue;
        first = first ? first : found;
        if (reader->row_count == 1 || 3 * ++count >= reader->cell_count)
            found = first;
        else if (advise(found->begin, found->end) != one_separator)
            continue;
        return GFE_REFUSE(&reader->text, found->begin,
                          "'%.*s' could be one label or several: %s, or quote the label",
                          gfe_quoted_length(found->begin, found->end), found->begin,
                          advise(found->begin, found->end));
    }
    return GFE_OK;
}

/* Counts the rows of three cells or more that have a label twice, until two others are seen. */
static size_t count_repeating_rows(const gfe_complex_reader *reader, size_t *others,
                                   size_t *last_row) {
    size_t count = 0;
    *others = 0;
    for (size_t row = 1; row <= reader->row_count && *others < 2; row++) {
        size_t labels = 0;
        bool repeats = false;
        for (size_t i = reader->offsets[row - 1]; i < reader->offsets[row]; i++) {
            const uint32_t label = reader->cells[i];
            if (label == GFE_NONE)
                continue;
            labels++;
            repeats = repeats || last_row[label] == row;
            last_row[label] = row;
        }
        count += repeats && labels > 2;
        *others += labels && !(repeats && labels > 2);
    }
    return count;
}

/* Square and symmetric, with one label all along the diagonal. */
static bool has_shape_of_distances(const gfe_complex_reader *reader) {
    const size_t n = reader->row_count;
    const uint32_t *cells = reader->cells;
    for (size_t i = 0; i < n; i++) {
        if (reader->offsets[i + 1] != (i + 1) * n || cells[i * n + i] != cells[0])
            return false;
        for (size_t j = 0; j < i; j++)
            if (cells[i * n + j] != cells[j * n + i])
                return false;
    }
    return n > 2;
}

gfe_status gfe_check_rows(const gfe_complex_reader *reader) {
    GFE_CHECK(refuse_unclear_cells(reader));
    const gfe_text *text = &reader->text;
    size_t *last_row = NULL;
    size_t others = 0; /* one may be the names of the columns */
    GFE_CHECK(GFE_NEW_ZEROED(text->ctx, last_row, reader->labels.count));
    const size_t repeating = count_repeating_rows(reader, &others, last_row);
    gfe_free(last_row);
    if (repeating < 3 || others > 1) {
        if (has_shape_of_distances(reader))
            gfe_warn(text->ctx, "%s: this could be a matrix of distances, but is read as facets",
                     text->name);
        return GFE_OK;
    }
    const size_t width = reader->cell_count - reader->offsets[reader->row_count - 1];
    if (width == repeating || width == repeating + 1)
        return GFE_REFUSE(text, gfe_skip_space(text->begin),
                          "this could be an adjacency matrix, as its rows repeat their entries: "
                          "list the edges or the facets, with each vertex once");
    gfe_warn(text->ctx,
             "%s: the rows repeat their entries as a matrix does, but are read as facets",
             text->name);
    return GFE_OK;
}
