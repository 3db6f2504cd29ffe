/* The list of a system's polynomials: what encloses it, and what parts it. */
#include "host/io/system/parser.h"
#include "host/io/text/scan.h"

/* What the line ends between operands, outside parentheses, suggest. */
typedef struct layout {
    bool has_comma;
    bool has_break;    /* some line cannot continue the one before it */
    const char *plus;  /* the first line that may, and starts with '+' */
    const char *minus; /* the same with '-' */
} layout;

static void note_line_start(layout *found, const char *at) {
    if (*at == '+')
        found->plus = found->plus ? found->plus : at;
    else if (gfe_scan_minus(at) != at)
        found->minus = found->minus ? found->minus : at;
    else if (*at && !gfe_is_one_of(*at, "*/^=]})"))
        found->has_break = true;
}

static layout survey(const char *at) {
    layout found = {0};
    size_t equations = 0;
    long depth = 0;
    bool after_operand = false;
    while (*at && !found.has_comma) {
        if (*at == '\n' || *at == '#') {
            at = gfe_skip_space(at);
            if (after_operand && depth == 0)
                note_line_start(&found, at);
            continue;
        }
        const char *sign_end = gfe_scan_times(gfe_scan_minus(at));
        if (!gfe_is_blank(*at))
            after_operand = sign_end == at && !gfe_is_one_of(*at, "+*/^=");
        found.has_comma = *at == ',' || *at == ';';
        equations += at[0] == '=' && at[1] != '=';
        depth += (*at == '(') - (*at == ')');
        at = sign_end == at ? at + 1 : sign_end;
    }
    found.has_break = found.has_break || equations > 1;
    return found;
}

/* With commas, lines may be wrapped anywhere. Without, each line is a polynomial, unless the text
 * can be one wrapped polynomial: then a line that starts with '+' shows that it is. */
static gfe_status choose_layout(gfe_parser *parser) {
    const layout found = survey(parser->at);
    const bool is_wrapped = found.plus && !found.has_break && *parser->at != '+';
    parser->lines_separate = !found.has_comma && !is_wrapped;
    const char *doubt = found.plus || found.has_break ? found.plus : found.minus;
    if (parser->lines_separate && doubt)
        return GFE_REFUSE(parser->text, doubt,
                          "this line could continue the one above or start a polynomial: put a "
                          "comma after each polynomial");
    return GFE_OK;
}

/* Whether a parenthesis opens at `at`, holds a comma of its own, and is closed. */
static bool opens_tuple(const char *at) {
    bool has_comma = false;
    for (long depth = 0; *at; at = gfe_skip_space(at + 1)) {
        depth += (*at == '(') - (*at == ')');
        if (depth <= 0)
            return has_comma;
        has_comma = has_comma || (*at == ',' && depth == 1);
    }
    return false;
}

/* Moves past the brackets in which msolve, Macaulay2 or Sage print a list, and gives those that
 * close it. */
static const char *open_list(gfe_parser *parser) {
    static const struct {
        const char *word, *open, *close;
    } forms[] = {{"", "[", "]"}, {"", "{", "}"}, {"ideal", "(", ")"}, {"matrix", "{{", "}}"}};
    const char *at = parser->at = gfe_skip_space(parser->at);
    const bool is_variable =
        gfe_interner_find(&parser->variables, at, (size_t)(gfe_scan_name(at) - at)) != GFE_NONE;
    for (size_t i = 0; i < GFE_COUNT(forms); i++) {
        const size_t length = strlen(forms[i].word);
        if (!gfe_starts_with(at, forms[i].word) || is_variable)
            continue;
        const char *open = gfe_skip_blanks(at + length);
        if (gfe_starts_with(open, forms[i].open)) {
            parser->at = gfe_skip_space(open + strlen(forms[i].open));
            return forms[i].close;
        }
    }
    if (!opens_tuple(at))
        return "";
    parser->at = gfe_skip_space(at + 1);
    return ")";
}

/* The length of "I" in "I[1]=", with which Singular starts an ideal, or 0. If a variable has such
 * brackets, this may be a mistyped one. */
static size_t measure_label(const char *at, const gfe_ideal *ring) {
    const char *end = gfe_scan_name(at);
    const size_t length = strcspn(at, "[\n");
    if (at + length + 3 != end || !gfe_starts_with(at + length, "[1]="))
        return 0;
    for (size_t i = 0; i < ring->variable_count; i++)
        if (strchr(gfe_ideal_variable(ring, i), '['))
            return 0;
    return length;
}

static gfe_status skip_label(gfe_parser *parser, const char *label, size_t length, size_t wanted) {
    const char *at = parser->at;
    uint64_t number = 0;
    if (strncmp(at, label, length + 1) == 0)
        at = gfe_scan_digits(&number, at + length + 1);
    if (number != wanted || !gfe_starts_with(at, "]="))
        return GFE_REFUSE(parser->text, parser->at, "expected '%.*s[%zu]=' here",
                          gfe_quoted_length(label, label + length), label, wanted);
    parser->at = at + 2;
    return GFE_OK;
}

gfe_status gfe_parse_polynomials(gfe_parser *parser, gfe_ideal *ideal) {
    const char *close = open_list(parser);
    const char *const first = parser->at;
    const size_t label_length = measure_label(first, ideal);
    const char *at = first;
    GFE_CHECK(choose_layout(parser));
    for (size_t count = 0; *at && *at != *close;) {
        if (*at == ',' || *at == ';') {
            at = gfe_skip_space(at + 1);
            continue;
        }
        parser->at = at;
        if (label_length)
            GFE_CHECK(skip_label(parser, first, label_length, ++count));
        GFE_CHECK(gfe_parse_polynomial(parser, ideal));
        at = gfe_skip_space(parser->at);
        const bool new_line = memchr(parser->at, '\n', (size_t)(at - parser->at));
        if (*at && *at != *close && !gfe_is_one_of(*at, ",;") &&
            !(new_line && parser->lines_separate))
            return GFE_EXPECTED(parser->text, at, "an operator or a comma");
    }
    if (!*close)
        return ideal->size ? GFE_OK : GFE_EXPECTED(parser->text, at, "a polynomial, if only 0");
    if (!gfe_starts_with(at, close))
        return GFE_REFUSE(parser->text, at, "expected '%s' at the end of the list", close);
    at += strlen(close);
    at = gfe_skip_space(at + strspn(at, ":;"));
    return *at ? GFE_EXPECTED(parser->text, at, "nothing after the list") : GFE_OK;
}
