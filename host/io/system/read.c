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
    const char *end = gfe_scan_rationals(at, strcspn(at, "\n"));
    if (gfe_is_digit(*at))
        end = at + strspn(at, "0123456789^* ");
    else if (gfe_starts_with(at, "GF("))
        end = at + strspn(at, "GF()0123456789^* ");
    end = gfe_trim_end(at, end);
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
