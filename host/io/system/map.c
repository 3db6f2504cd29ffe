/* Maps, as equations such as x = (1-t^2)/(1+t^2), with or without the first two lines of a system.
 *
 * Each denominator q gets a variable u and the equation u q = 1. So the ideal is that of the graph
 * where the map is defined, and points at which a fraction is 0/0 add nothing to it. The text is
 * parsed twice, since the first pass finds how many such variables there are. */
#include <stdio.h>

#include "host/io/system/parser.h"
#include "host/io/text/scan.h"
#include "host/memory.h"

typedef struct span {
    const char *begin, *end;
} span;

typedef struct map_reader {
    gfe_context *ctx;
    gfe_text text;
    const char *equations;
    gfe_ideal *listed; /* the field, and the variables of the first line if there is one */
    gfe_interner names;
    bool *is_coordinate;       /* for each name */
    gfe_interner denominators; /* without their blanks */
    span *spans;               /* where each first occurs */
    char *spelling;
    uint32_t first_inverse;
} map_reader;

static gfe_status note_name(map_reader *r, const char *at, const char *end, bool is_coordinate) {
    const size_t known = r->names.count;
    uint32_t number = 0;
    GFE_CHECK(gfe_intern(r->ctx, &r->names, &number, at, (size_t)(end - at)));
    GFE_CHECK(GFE_RESERVE(r->ctx, r->is_coordinate, r->names.count));
    r->is_coordinate[number] = is_coordinate || (number < known && r->is_coordinate[number]);
    return GFE_OK;
}

/* The end of a token that is not a name. */
static const char *scan_other(const char *at) {
    gfe_decimal number;
    uint64_t exponent = 0;
    const char *ends[] = {gfe_scan_minus(at), gfe_scan_times(at), gfe_scan_decimal(&number, at),
                          gfe_scan_superscript(&exponent, at)};
    for (size_t i = 0; i < GFE_COUNT(ends); i++)
        if (ends[i] != at)
            return ends[i];
    do
        at++;
    while (gfe_continues_character(*at));
    return at;
}

/* Notes the names that stand alone on the left of an equation, or else all the others. */
static gfe_status scan_names(map_reader *r, bool on_left) {
    bool may_start = true;
    for (const char *at = gfe_skip_space(r->equations); *at;) {
        const char *end = gfe_scan_name(at);
        const bool is_left = may_start && *gfe_skip_blanks(end) == '=';
        const bool is_generator = r->listed->field.degree > 1 && *at == 'a' && end == at + 1;
        if (end == at)
            end = scan_other(at);
        else if (is_left == on_left && (on_left || !is_generator))
            GFE_CHECK(note_name(r, at, end, on_left));
        const char *next = gfe_skip_space(end);
        const bool is_operator =
            gfe_scan_times(gfe_scan_minus(at)) != at || gfe_is_one_of(*at, "+*/^=(");
        may_start =
            gfe_is_one_of(*at, ",;[") || (!is_operator && memchr(end, '\n', (size_t)(next - end)));
        at = next;
    }
    return GFE_OK;
}

/* A first line lists the parameters; or all the variables, if no coordinate is missing from it. */
static gfe_status find_names(map_reader *r, const gfe_field *field) {
    const char *first = gfe_skip_space(r->text.begin);
    r->equations = first;
    if (!*first)
        return GFE_REFUSE(&r->text, NULL,
                          "the input is empty: a map has equations such as x = t^2");
    GFE_CHECK(gfe_ideal_new(r->ctx, &r->listed, &(gfe_field){0}));
    if (first[strcspn(first, "=#\n")] != '=')
        GFE_CHECK(gfe_parse_ring(&r->text, r->listed, &r->equations, field));
    else if (field)
        r->listed->field = *field;
    else
        GFE_CHECK(gfe_field_init(r->ctx, &r->listed->field, 0));
    const size_t listed = r->listed->variable_count;
    for (size_t v = 0; v < listed; v++) {
        const char *name = gfe_ideal_variable(r->listed, v);
        GFE_CHECK(note_name(r, name, name + strlen(name), false));
    }
    GFE_CHECK(scan_names(r, true));
    bool has_coordinate = false;
    for (size_t v = 0; v < r->names.count; v++) {
        r->is_coordinate[v] = r->is_coordinate[v] && (v >= listed || r->names.count == listed);
        has_coordinate = has_coordinate || r->is_coordinate[v];
    }
    if (!has_coordinate)
        return GFE_REFUSE(
            &r->text, gfe_skip_space(r->equations),
            "a map needs an equation with a coordinate alone on its left, as in x = t^2");
    return listed ? GFE_OK : scan_names(r, false);
}

static gfe_status invert(void *user, uint32_t *variable, const char *begin, const char *end) {
    map_reader *r = user;
    const size_t known = r->denominators.count;
    size_t length = 0;
    GFE_CHECK(GFE_RESERVE(r->ctx, r->spelling, (size_t)(end - begin)));
    GFE_CHECK(GFE_RESERVE(r->ctx, r->spans, known + 1));
    for (const char *at = begin; at < end; at++)
        if (!gfe_is_blank(*at))
            r->spelling[length++] = *at;
    GFE_CHECK(gfe_intern(r->ctx, &r->denominators, variable, r->spelling, length));
    if (*variable == known)
        r->spans[known] = (span){begin, end};
    *variable += r->first_inverse;
    return GFE_OK;
}

static gfe_status add_names(const map_reader *r, gfe_ideal *ring, bool coordinates) {
    for (uint32_t v = 0; v < r->names.count; v++) {
        size_t length = 0;
        const char *name = gfe_interned(&r->names, &length, v);
        if (r->is_coordinate[v] == coordinates)
            GFE_CHECK(gfe_ideal_add_variable(r->ctx, ring, name, length));
    }
    return GFE_OK;
}

/* The parameters, the inverses that are known so far, and the coordinates. */
static gfe_status make_ring(const map_reader *r, gfe_ideal **ring, size_t *parameters) {
    GFE_CHECK(gfe_ideal_new(r->ctx, ring, &r->listed->field));
    GFE_CHECK(add_names(r, *ring, false));
    *parameters = (*ring)->variable_count + r->denominators.count;
    for (unsigned number = 1; (*ring)->variable_count < *parameters; number++) {
        char name[GFE_NAME_ROOM];
        const size_t length = (size_t)snprintf(name, sizeof name, "u%u", number);
        if (gfe_interner_find(&r->names, name, length) == GFE_NONE)
            GFE_CHECK(gfe_ideal_add_variable(r->ctx, *ring, name, length));
    }
    return add_names(r, *ring, true);
}

static gfe_status parse_graph(map_reader *r, gfe_ideal **graph, size_t *parameters) {
    gfe_status status = GFE_OK;
    gfe_parser parser = {0};
    const uint32_t inverses = (uint32_t)r->denominators.count;
    GFE_TRY(make_ring(r, graph, parameters));
    r->first_inverse = (uint32_t)(inverses ? *parameters - inverses : (*graph)->variable_count);
    GFE_TRY(gfe_parser_init(&parser, &r->text, *graph));
    parser.invert = invert;
    parser.invert_user = r;
    parser.at = r->equations;
    GFE_TRY(gfe_parse_polynomials(&parser, *graph));
    for (uint32_t i = 0; i < inverses; i++)
        GFE_TRY(gfe_parse_inverse(&parser, *graph, r->first_inverse + i, r->spans[i].begin,
                                  r->spans[i].end));
done:
    gfe_parser_clear(&parser);
    return status;
}

static gfe_status read_map(gfe_context *ctx, gfe_ideal **graph, size_t *parameters,
                           const gfe_input *input, const gfe_field *field) {
    gfe_status status = GFE_OK;
    map_reader r = {.ctx = ctx};
    *graph = NULL;
    GFE_TRY(gfe_text_open(ctx, &r.text, input));
    GFE_TRY(gfe_text_load(&r.text));
    GFE_TRY(find_names(&r, field));
    GFE_TRY(parse_graph(&r, graph, parameters));
    if (r.denominators.count) {
        gfe_ideal_free(*graph);
        GFE_TRY(parse_graph(&r, graph, parameters));
    }
done:
    gfe_free(r.spelling);
    gfe_free(r.spans);
    gfe_interner_clear(&r.denominators);
    gfe_free(r.is_coordinate);
    gfe_interner_clear(&r.names);
    gfe_ideal_free(r.listed);
    gfe_text_close(&r.text);
    return gfe_ideal_deliver(graph, status);
}

gfe_status gfe_map_read(gfe_context *ctx, gfe_ideal **graph, size_t *parameters, const char *path,
                        const gfe_field *field) {
    return read_map(ctx, graph, parameters, &(gfe_input){.name = path}, field);
}

gfe_status gfe_map_parse(gfe_context *ctx, gfe_ideal **graph, size_t *parameters, const char *name,
                         const char *bytes, size_t size, const gfe_field *field) {
    return read_map(ctx, graph, parameters, &(gfe_input){name, true, bytes, size}, field);
}
