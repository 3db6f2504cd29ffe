/* One facet a line, its labels parted by blanks, commas, semicolons or tabs. */
#include "host/io/complex/reader.h"

/* By decreasing precedence. A set of them has bit i for delimiters[i]. */
static const char delimiters[] = "\t;, ";

enum {
    PUNCTUATION = 6,
    NOT_SPACE = 7
};

/* Between delimiters, "Bus #2" is a label and "2 # note" is not. */
static bool starts_comment(const char *at, char delimiter) {
    return *at == '#' && gfe_is_blank(at[-1]) && (delimiter == ' ' || gfe_is_one_of(at[1], " \n"));
}

/* The delimiters that stand between labels in the line, as bits. A space counts if it is alone. */
static unsigned delimiters_of_line(const char *at) {
    unsigned found = 0;
    unsigned pending = 0;
    bool quoted = false;
    for (; *at != '\n' && (quoted || *at != '#' || !starts_comment(at, ',')); at++) {
        const char *delimiter = quoted ? NULL : strchr(delimiters, *at);
        if (delimiter) {
            pending |= 1U << (delimiter - delimiters);
            continue;
        }
        found |= pending & PUNCTUATION ? pending & PUNCTUATION : pending;
        pending = 0;
        quoted = quoted != (*at == '"');
    }
    return found & NOT_SPACE ? found & NOT_SPACE : found;
}

static const char *next_data_line(const char *at) {
    while (*at && gfe_ends_line(gfe_skip_blanks(at)))
        at = gfe_line_end(at) + 1;
    return at;
}

/* The one that most of the first lines use. */
static char choose_delimiter(const char *at) {
    enum {
        SAMPLE = 1000,
        KINDS = sizeof delimiters - 1
    };
    size_t votes[KINDS] = {0};
    for (size_t line = 0; *at && line < SAMPLE; line++) {
        const unsigned found = delimiters_of_line(gfe_skip_blanks(at));
        for (size_t i = 0; i < KINDS; i++)
            votes[i] += found >> i & 1;
        at = next_data_line(gfe_line_end(at) + 1);
    }
    size_t best = KINDS - 1;
    for (size_t i = best; i-- > 0;)
        if (votes[i] && votes[i] >= votes[best])
            best = i;
    return delimiters[best];
}

/* A label such as "[[1" is a piece of a list in brackets that some text above has disguised. */
static gfe_status add_unquoted(gfe_complex_reader *reader, const char *begin, const char *end) {
    long depth = 0;
    for (const char *at = begin; at < end; at++)
        depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    if (depth)
        return GFE_REFUSE(&reader->text, begin,
                          "'%.*s' has an unmatched bracket: quote the label, or put '#' before the "
                          "text above a list",
                          gfe_quoted_length(begin, end), begin);
    return gfe_add_unquoted_cell(reader, begin, end);
}

static gfe_status read_words(gfe_complex_reader *reader, const char *at) {
    for (;;) {
        while (gfe_is_blank(*at) || *at == ',' || *at == ';')
            at++;
        /* networkx ends an edge with its attributes in braces. */
        if (*at == '\n' || *at == '#' || (*at == '{' && gfe_is_one_of(at[1], "}'")))
            return GFE_OK;
        if (*at == '"') {
            GFE_CHECK(gfe_add_quoted_cell(reader, &at, false));
            continue;
        }
        const char *begin = at;
        while ((unsigned char)*at > ' ' && *at != ',' && *at != ';')
            at++;
        GFE_CHECK(add_unquoted(reader, begin, at));
    }
}

static const char *skip_padding(const char *at, char delimiter) {
    while (gfe_is_blank(*at) && *at != delimiter)
        at++;
    return at;
}

static gfe_status read_plain_cell(gfe_complex_reader *reader, const char **at, char delimiter) {
    const char *begin = *at;
    while (**at != delimiter && **at != '\n' && (*at == begin || !starts_comment(*at, delimiter)))
        ++*at;
    const char *end = gfe_trim_end(begin, *at);
    if (**at != delimiter && end > begin && end[-1] == ';')
        end--;
    return add_unquoted(reader, begin, end);
}

static gfe_status read_cells(gfe_complex_reader *reader, const char *at, char delimiter) {
    for (;; at++) {
        at = skip_padding(at, delimiter);
        if (*at == '"') {
            GFE_CHECK(gfe_add_quoted_cell(reader, &at, false));
            at = skip_padding(at, delimiter);
        } else {
            GFE_CHECK(read_plain_cell(reader, &at, delimiter));
        }
        if (*at == '\n' || *at == '#')
            return GFE_OK;
        if (*at != delimiter)
            return GFE_EXPECTED(&reader->text, at, "a separator after the quoted label");
    }
}

/* Numbers between tabs and spaces in any mixture are just words. */
static bool has_only_numbers(const char *at) {
    const size_t length = strspn(at, "0123456789 \t;");
    return gfe_is_one_of(at[length], "#\n") && memchr(at, ' ', length);
}

/* Whether the line is parted in another way than the file, in which case a label may be cut or two
 * may be joined. */
static bool is_doubtful(const char *line, char delimiter) {
    if (line[strspn(line, "0123456789 \t,;")] == '\n')
        return false;
    const unsigned found = delimiters_of_line(gfe_skip_blanks(line));
    if (delimiter == ' ')
        return (found & PUNCTUATION) && line[strcspn(line, "{\n")] != '{';
    return found && !(found >> (strchr(delimiters, delimiter) - delimiters) & 1);
}

gfe_status gfe_read_table(gfe_complex_reader *reader) {
    const char *at = next_data_line(reader->text.begin);
    if (gfe_starts_with(at, "sep=") && at[4] != '\n' && at[5] == '\n')
        at = next_data_line(at + 6);
    const char delimiter = choose_delimiter(at);
    const char *lines[GFE_MAX_HEADINGS + 1] = {0};
    const char *doubtful = NULL;
    size_t doubtful_row = 0;
    for (; *at; at = next_data_line(gfe_line_end(at) + 1)) {
        if (reader->row_count < GFE_COUNT(lines))
            lines[reader->row_count] = at;
        if (doubtful_row < GFE_MAX_HEADINGS && is_doubtful(at, delimiter)) {
            doubtful = at;
            doubtful_row = reader->row_count;
        }
        const bool in_words = delimiter == ' ' || (delimiter == '\t' && has_only_numbers(at));
        GFE_CHECK(in_words ? read_words(reader, at) : read_cells(reader, at, delimiter));
        GFE_CHECK(gfe_end_row(reader));
    }
    if (!reader->row_count)
        return GFE_REFUSE(&reader->text, NULL,
                          "the input is empty (a complex without facets is written [])");
    size_t headings = 0;
    GFE_CHECK(gfe_drop_headings(reader, &headings, lines, delimiter != ' '));
    if (headings == reader->row_count)
        return GFE_EXPECTED(&reader->text, NULL, "a row below the heading");
    if (doubtful && doubtful_row >= headings)
        gfe_text_warn(&reader->text, doubtful,
                      "this line has another separator than most, and is read as %s",
                      delimiter == ' ' ? "words" : "one label");
    return GFE_OK;
}
