/* Systems in msolve's format: the variables, the field, then the polynomials. */
#include "host/io/module/vectors.h"
#include "host/io/text/scan.h"

static const char *skip_separators(const char *at) {
    return at + strspn(at, " \t,;");
}

static gfe_status add_variable(const gfe_text *text, gfe_ideal *ideal, gfe_interner *seen,
                               const char *at, const char *end) {
    uint32_t number = 0;
    GFE_CHECK(gfe_intern(text->ctx, seen, &number, at, (size_t)(end - at)));
    if (number < ideal->variable_count)
        return GFE_REFUSE(text, at, "the variable '%.*s' is listed twice",
                          gfe_quoted_length(at, end), at);
    return gfe_text_blame(text, at,
                          gfe_ideal_add_variable(text->ctx, ideal, at, (size_t)(end - at)));
}

/* A line that ends with a comma goes on in the next, unless the field is there. */
static gfe_status read_variables(const gfe_text *text, gfe_ideal *ideal, gfe_interner *seen,
                                 const char **cursor) {
    const char *at = gfe_skip_space(text->begin);
    if (!*at)
        return GFE_REFUSE(text, NULL, "the input is empty: a system starts with its variables");
    for (;;) {
        const char *end = gfe_scan_name(at);
        if (end == at || !gfe_is_one_of(*end, " \t,;#\n"))
            return GFE_EXPECTED(text, at, "the name of a variable (the first line lists them)");
        GFE_CHECK(add_variable(text, ideal, seen, at, end));
        at = skip_separators(end);
        if (*at != '\n' && *at != '#')
            continue;
        at = gfe_skip_space(at);
        if (*gfe_skip_blanks(end) != ',' || gfe_scan_name(at) == at)
            break;
    }
    *cursor = at;
    return GFE_OK;
}

static gfe_status read_field(const gfe_text *text, gfe_field *field, const gfe_field *override,
                             const char **cursor) {
    const char *at = *cursor;
    const char *end = gfe_is_digit(*at) ? at + strspn(at, "0123456789^* ")
                                        : gfe_scan_rationals(at, strcspn(at, "\n"));
    *cursor = skip_separators(end);
    if (end == at || (**cursor != '\n' && **cursor != '#'))
        return GFE_EXPECTED(text, at,
                            "the field's size, such as 101, 5^2 or 0, after the variables");
    if (override) {
        *field = *override;
        return GFE_OK;
    }
    return gfe_text_blame(text, at, gfe_field_init_text(text->ctx, field, at, (size_t)(end - at)));
}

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
    else if (*at && !gfe_is_one_of(*at, "*/^=]"))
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

gfe_status gfe_parse_polynomials(gfe_parser *parser, gfe_ideal *ideal) {
    const char *at = gfe_skip_space(parser->at);
    const bool listed = *at == '['; /* as in msolve's output */
    at = parser->at = gfe_skip_space(at + listed);
    GFE_CHECK(choose_layout(parser));
    while (*at && !(listed && *at == ']')) {
        if (*at == ',' || *at == ';') {
            at = gfe_skip_space(at + 1);
            continue;
        }
        parser->at = at;
        GFE_CHECK(gfe_parse_polynomial(parser, ideal));
        at = gfe_skip_space(parser->at);
        const bool new_line = memchr(parser->at, '\n', (size_t)(at - parser->at));
        if (*at && !gfe_is_one_of(*at, listed ? ",;]" : ",;") &&
            !(new_line && parser->lines_separate))
            return GFE_EXPECTED(parser->text, at, "an operator or a comma");
    }
    if (!listed)
        return ideal->size ? GFE_OK : GFE_EXPECTED(parser->text, at, "a polynomial, if only 0");
    if (!*at)
        return GFE_EXPECTED(parser->text, at, "']'");
    at = gfe_skip_space(at + 1 + strspn(at + 1, ":;"));
    return *at ? GFE_EXPECTED(parser->text, at, "nothing after the list") : GFE_OK;
}

gfe_status gfe_parse_ring(const gfe_text *text, gfe_ideal *ring, const char **rest,
                          const gfe_field *override) {
    gfe_interner seen = {0};
    const gfe_status status = read_variables(text, ring, &seen, rest);
    gfe_interner_clear(&seen);
    return status == GFE_OK ? read_field(text, &ring->field, override, rest) : status;
}

gfe_status gfe_system_read(gfe_context *ctx, gfe_ideal **ideal, const gfe_input *input,
                           const gfe_field *override, size_t *length) {
    gfe_status status = GFE_OK;
    gfe_text text;
    gfe_parser parser = {0};
    const char *at = NULL;
    *ideal = NULL;
    GFE_TRY(gfe_text_open(ctx, &text, input));
    GFE_TRY(gfe_text_load(&text));
    GFE_TRY(gfe_ideal_new(ctx, ideal, &(gfe_field){0}));
    GFE_TRY(gfe_parse_ring(&text, *ideal, &at, override));
    GFE_TRY(gfe_parser_init(&parser, &text, *ideal));
    parser.at = at;
    GFE_TRY(gfe_starts_vectors(at) ? gfe_parse_vectors(&parser, *ideal, length)
                                   : gfe_parse_polynomials(&parser, *ideal));
done:
    if (status != GFE_OK) {
        gfe_ideal_free(*ideal);
        *ideal = NULL;
    }
    gfe_parser_clear(&parser);
    gfe_text_close(&text);
    return status;
}

gfe_status gfe_ideal_read(gfe_context *ctx, gfe_ideal **ideal, const char *path,
                          const gfe_field *field) {
    return gfe_system_read(ctx, ideal, &(gfe_input){.name = path}, field, NULL);
}

gfe_status gfe_ideal_parse(gfe_context *ctx, gfe_ideal **ideal, const char *name, const char *bytes,
                           size_t size, const gfe_field *field) {
    return gfe_system_read(ctx, ideal, &(gfe_input){name, true, bytes, size}, field, NULL);
}
