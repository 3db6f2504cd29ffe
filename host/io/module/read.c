/* vectors = list | "[" list "]"
 * list    = {vector ["," | ";"]}
 * vector  = "[" equation {"," equation} "]"
 */
#include <stdio.h>

#include "host/io/module/vectors.h"
#include "host/io/text/scan.h"

/* After the bracket that closes the one at `at`; a name such as x[1] has brackets of its own. */
static const char *skip_brackets(const char *at) {
    size_t depth = 0;
    do {
        depth += *at == '[';
        depth -= *at == ']';
        at = *at == '#' ? gfe_line_end(at) : at + 1;
        if (depth)
            at += strcspn(at, "[]#");
    } while (depth && *at);
    return at;
}

static bool starts_wrapped_list(const char *at) {
    return *at == '[' && *gfe_skip_space(at + 1) == '[';
}

bool gfe_starts_vectors(const char *at) {
    at = gfe_skip_space(at);
    if (*at != '[' || starts_wrapped_list(at))
        return *at == '[';
    at = gfe_skip_space(skip_brackets(at));
    return *at == ',' || *(*at == ';' ? gfe_skip_space(at + 1) : at) == '[';
}

static gfe_status parse_vector(gfe_parser *parser, gfe_ideal *entries) {
    const char *open = gfe_skip_space(parser->at);
    const char *at = open;
    if (*open != '[')
        return GFE_EXPECTED(parser->text, open, "a vector in brackets, such as [x, 0, y]");
    do {
        parser->at = at + 1;
        GFE_CHECK(gfe_parse_polynomial(parser, entries));
        at = gfe_skip_space(parser->at);
        if (!*at || *at == '[' || (*at == ',' && *gfe_skip_space(at + 1) == '['))
            return GFE_REFUSE(parser->text, open, "this bracket is not closed");
    } while (*at == ',');
    parser->at = at + 1;
    return *at == ']' ? GFE_OK : GFE_EXPECTED(parser->text, at, "an operator, a comma or ']'");
}

static const char *entries_word(size_t count) {
    return count == 1 ? "entry" : "entries";
}

gfe_status gfe_parse_vectors(gfe_parser *parser, gfe_ideal *entries, size_t *length) {
    const char *at = gfe_skip_space(parser->at);
    const bool wrapped = starts_wrapped_list(at);
    size_t first_length = 0;
    at = gfe_skip_space(at + wrapped);
    for (size_t count = 0; *at && !(wrapped && *at == ']'); count++) {
        parser->at = at;
        GFE_CHECK(parse_vector(parser, entries));
        const size_t own = entries->size - count * first_length;
        if (!length && own > 1)
            return GFE_REFUSE(parser->text, at,
                              "this is a vector of %zu entries, where an ideal is needed", own);
        if (count && own != first_length)
            return GFE_REFUSE(parser->text, at, "vector %zu has %zu %s, but the first has %zu",
                              count + 1, own, entries_word(own), first_length);
        first_length = own;
        at = gfe_skip_space(parser->at);
        while (*at == ',' || *at == ';')
            at = gfe_skip_space(at + 1);
    }
    if (length)
        *length = first_length;
    if (!wrapped)
        return GFE_OK;
    if (!*at)
        return GFE_EXPECTED(parser->text, at, "']'");
    at = gfe_skip_space(at + 1 + strspn(at + 1, ":;"));
    return *at ? GFE_EXPECTED(parser->text, at, "nothing after the list") : GFE_OK;
}

static gfe_status read_module(gfe_context *ctx, gfe_module **module, const gfe_input *input,
                              const gfe_field *field) {
    gfe_ideal *entries = NULL;
    size_t length = 1;
    *module = NULL;
    GFE_CHECK(gfe_system_read(ctx, &entries, input, field, &length));
    return gfe_module_adopt(ctx, module, &entries, entries->size / length, length);
}

gfe_status gfe_module_read(gfe_context *ctx, gfe_module **module, const char *path,
                           const gfe_field *field) {
    return read_module(ctx, module, &(gfe_input){.name = path}, field);
}

gfe_status gfe_module_parse(gfe_context *ctx, gfe_module **module, const char *name,
                            const char *bytes, size_t size, const gfe_field *field) {
    return read_module(ctx, module, &(gfe_input){name, true, bytes, size}, field);
}

static gfe_status add_vector(gfe_context *ctx, gfe_ideal *entries, const char *name,
                             const char *string, size_t length) {
    gfe_status status = GFE_OK;
    gfe_text text;
    gfe_parser parser = {0};
    const size_t before = entries->size;
    GFE_TRY(gfe_text_open(ctx, &text, &(gfe_input){name, true, string, strlen(string)}));
    GFE_TRY(gfe_text_load(&text));
    GFE_TRY(gfe_parser_init(&parser, &text, entries));
    GFE_TRY(parse_vector(&parser, entries));
    const char *rest = gfe_skip_space(parser.at + (*parser.at == ','));
    const size_t own = entries->size - before;
    if (*rest)
        status = GFE_EXPECTED(&text, rest, "nothing after the vector");
    else if (own != length)
        status = GFE_REFUSE(&text, text.begin, "the vector has %zu %s, but the module's have %zu",
                            own, entries_word(own), length);
done:
    gfe_parser_clear(&parser);
    gfe_text_close(&text);
    return status;
}

gfe_status gfe_module_from_strings(gfe_context *ctx, gfe_module **module, const gfe_ideal *ring,
                                   size_t length, const char *const *strings, size_t count) {
    gfe_ideal *entries = NULL;
    *module = NULL;
    gfe_status status = gfe_ideal_new_like(ctx, &entries, ring);
    for (size_t i = 0; status == GFE_OK && i < count; i++) {
        const bool is_bare = length == 1 && *gfe_skip_space(strings[i]) != '[';
        char name[GFE_NAME_ROOM];
        (void)snprintf(name, sizeof name, "%s %zu", is_bare ? "polynomial" : "vector", i + 1);
        status = is_bare ? gfe_ideal_add_text(ctx, entries, name, strings[i])
                         : add_vector(ctx, entries, name, strings[i], length);
    }
    GFE_CHECK(gfe_ideal_deliver(&entries, status));
    return gfe_module_adopt(ctx, module, &entries, count, length);
}
