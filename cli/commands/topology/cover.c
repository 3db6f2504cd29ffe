#include <stdlib.h>
#include <string.h>

#include "complexes.h"
#include "picture/picture.h"

typedef struct placement {
    job *run;
    gfe_cover_options settings;
    gfe_complex *network;
    gfe_covers *covers;
    gfe_ranking *ranking;
    size_t named; /* how many of `vertices` the lists hold */
    uint32_t *vertices;
    gfe_vertex_list *zones;
    picture drawing;
} placement;

static bool find_vertex(placement *p, const char *name, size_t length) {
    for (size_t v = 0; v < gfe_complex_vertex_count(p->network); v++) {
        const char *label = gfe_complex_label(p->network, v);
        if (strncmp(label, name, length) == 0 && !label[length]) {
            p->vertices[p->named++] = (uint32_t)v;
            return true;
        }
    }
    return false;
}

/* Labels are separated by commas. One that holds a comma is put in double quotes, or given alone.
 */
static gfe_status name_vertices(placement *p, const argument *given) {
    const char *at = given->value;
    if (find_vertex(p, at, strlen(at)))
        return GFE_OK;
    while (*(at += strspn(at, ", "))) {
        const char *quote = *at == '"' ? strchr(at + 1, '"') : NULL;
        const char *name = quote ? at + 1 : at;
        size_t length = quote ? (size_t)(quote - name) : strcspn(at, ",");
        at = quote ? quote + 1 : at + length;
        while (!quote && name[length - 1] == ' ')
            length--;
        if (!find_vertex(p, name, length))
            return refuse(p->run, "--%s: there is no bus '%.*s' in %s", options[given->id].name,
                          (int)length, name, p->run->operands[0]);
    }
    return GFE_OK;
}

/* Joins the values of an option among the arguments from `first` to `end` - 1. */
static gfe_status read_list(placement *p, gfe_vertex_list *list, option_id id, size_t first,
                            size_t end) {
    const size_t before = p->named;
    for (size_t i = first; i < end; i++)
        if (p->run->arguments[i].id == id)
            CHECK(name_vertices(p, p->run->arguments + i));
    *list = (gfe_vertex_list){p->vertices + before, p->named - before};
    return GFE_OK;
}

static gfe_status read_constraints(placement *p) {
    const size_t count = p->run->argument_count;
    size_t room = gfe_complex_vertex_count(p->network) + 1; /* for the ranking's outage */
    for (size_t i = 0; i < count; i++)
        room += strlen(p->run->arguments[i].value);
    p->vertices = calloc(room, sizeof *p->vertices);
    p->settings.zones = p->zones = calloc(count + 1, sizeof *p->zones);
    if (!p->vertices || !p->zones)
        return refuse_memory(p->run);
    CHECK(read_list(p, &p->settings.required, OPTION_REQUIRE, 0, count));
    CHECK(read_list(p, &p->settings.forbidden, OPTION_FORBID, 0, count));
    CHECK(read_list(p, &p->settings.outage, OPTION_OUTAGE, 0, count));
    for (size_t i = 0; i < count; i++)
        if (p->run->arguments[i].id == OPTION_ZONE)
            CHECK(read_list(p, p->zones + p->settings.zone_count++, OPTION_ZONE, i, i + 1));
    return GFE_OK;
}

static gfe_status find_worst_outage(placement *p) {
    job *run = p->run;
    gfe_ranking_options settings = {.size = sizeof settings, .order = 1, .top = 1};
    CHECK(parse_size(run, &settings.order, OPTION_ORDER));
    if (settings.order == 0 || settings.order > gfe_complex_vertex_count(p->network))
        return refuse(run, "--order must be from 1 to the number of buses");
    CHECK(gfe_rank_removals(run->ctx, &p->ranking, p->network, &settings));
    p->settings.outage = (gfe_vertex_list){p->vertices + p->named, settings.order};
    for (size_t i = 0; i < settings.order; i++)
        p->vertices[p->named++] = *gfe_ranking_top_simplex(p->ranking, 0, i);
    return GFE_OK;
}

static bool is_lost(const placement *p, size_t vertex) {
    for (size_t i = 0; i < p->settings.outage.count; i++)
        if (p->settings.outage.vertices[i] == vertex)
            return true;
    return false;
}

static bool has_unit(const placement *p, size_t vertex) {
    return gfe_covers_has_unit(p->covers, vertex);
}

static bool has_rank_0(const placement *p, size_t vertex) {
    return gfe_covers_rank(p->covers, vertex) == 0;
}

static bool has_rank_1(const placement *p, size_t vertex) {
    return gfe_covers_rank(p->covers, vertex) == 1;
}

/* Prints the labels of the vertices that pass a test, and returns their number. */
static size_t print_vertices(const placement *p, const char *before,
                             bool (*test)(const placement *, size_t), const char *after) {
    size_t count = 0;
    print(&p->run->out, "%s", before);
    for (size_t v = 0; v < gfe_complex_vertex_count(p->network); v++) {
        if (!test(p, v))
            continue;
        if (count++)
            print(&p->run->out, p->run->values[OPTION_JSON] ? ", " : " ");
        print_label(p->run, p->network, v);
    }
    print(&p->run->out, "%s", after);
    return count;
}

static void print_list(const placement *p) {
    const bool json = p->run->values[OPTION_JSON];
    const gfe_sets *list = gfe_covers_list(p->covers);
    output *out = &p->run->out;
    for (size_t i = 0; i < gfe_sets_count(list) && !out->error; i++) {
        size_t size = 0;
        const uint32_t *cover = gfe_sets_vertices(list, &size, i);
        if (json)
            print(out, "%s\n[", i ? "," : "");
        for (size_t j = 0; j < size; j++) {
            if (j)
                print(out, json ? ", " : " ");
            print_label(p->run, p->network, cover[j]);
        }
        print(out, json ? "]" : "\n");
    }
}

static void print_count(output *out, const char *key, const char *count) {
    if (count)
        print(out, ", \"%s\": \"%s\"", key, count);
    else
        print(out, ", \"%s\": null", key);
}

static void print_json_ranks(const placement *p) {
    output *out = &p->run->out;
    print(out, ",\n\"ranks\": {");
    for (size_t v = 0; v < gfe_complex_vertex_count(p->network); v++) {
        static const char *const names[] = {"null", "0", "1"};
        print(out, "%s", v ? ", " : "");
        print_label(p->run, p->network, v);
        print(out, ": %s", names[gfe_covers_rank(p->covers, v) + 1]);
    }
    print(out, "}");
}

static gfe_status write_json(const placement *p) {
    output *out = &p->run->out;
    const size_t vertices = gfe_complex_vertex_count(p->network);
    const size_t minimum = gfe_covers_minimum(p->covers);
    print(out, "{\"vertices\": %zu, \"minimum\": %zu", vertices, minimum);
    print_count(out, "minimum_count", gfe_covers_minimum_count(p->covers));
    print_count(out, "minimal_count", gfe_covers_minimal_count(p->covers));
    print(out, ", \"krull_dimension\": %zu", vertices - minimum);
    print_vertices(p, ",\n\"cover\": [", has_unit, "]");
    if (p->settings.outage.count) {
        const size_t lost = print_vertices(p, ",\n\"outage\": [", is_lost, "]");
        print(out, ", \"surviving\": %zu, \"observed\": %zu", vertices - lost,
              gfe_covers_observed(p->covers));
    }
    if (p->run->values[OPTION_RANK])
        print_json_ranks(p);
    if (p->settings.list) {
        print(out, ",\n\"covers\": [");
        print_list(p);
        print(out, "]");
    }
    if (!p->settings.generators)
        return GFE_OK;
    print(out, ",\n\"basis\": ");
    return print_monomials(p->run, p->network, gfe_covers_generators(p->covers));
}

static gfe_status write_text(const placement *p) {
    output *out = &p->run->out;
    const size_t vertices = gfe_complex_vertex_count(p->network);
    const size_t minimum = gfe_covers_minimum(p->covers);
    const char *of_minimum = gfe_covers_minimum_count(p->covers);
    const char *of_minimal = gfe_covers_minimal_count(p->covers);
    const char *missing = p->settings.skip_counts ? "not counted" : "too wide to count";
    print(out, "minimum          %zu of %zu\n", minimum, vertices);
    print(out, "minimum covers   %s\n", of_minimum ? of_minimum : missing);
    print(out, "minimal covers   %s\n", of_minimal ? of_minimal : missing);
    print(out, "Krull dimension  %zu\n", vertices - minimum);
    print_vertices(p, "cover            ", has_unit, "\n");
    if (p->settings.outage.count) {
        const size_t lost = print_vertices(p, "outage           ", is_lost, "\n");
        print(out, "still observed   %zu of %zu\n", gfe_covers_observed(p->covers),
              vertices - lost);
    }
    if (p->run->values[OPTION_RANK]) {
        print_vertices(p, "cover rank 0     ", has_rank_0, "\n");
        print_vertices(p, "cover rank 1     ", has_rank_1, "\n");
    }
    if (p->settings.list) {
        print(out, "# the minimum covers\n");
        print_list(p);
    }
    if (!p->settings.generators)
        return GFE_OK;
    print(out, "# the generators of the cover ideal\n");
    return print_monomials(p->run, p->network, gfe_covers_generators(p->covers));
}

static gfe_status draw_cover(placement *p) {
    picture *drawing = &p->drawing;
    for (size_t v = 0; v < drawing->vertex_count; v++) {
        picture_node *node = drawing->nodes + v;
        node->rank = gfe_covers_rank(p->covers, v);
        node->has_rank = node->rank >= 0;
        node->is_forbidden = !node->has_rank;
        node->has_unit = has_unit(p, v);
        node->is_lost = is_lost(p, v);
    }
    drawing->caption = "cover rank";
    (void)snprintf(drawing->title, sizeof drawing->title,
                   "A minimum cover of the %s: %zu of %zu vertices",
                   p->settings.model ? p->settings.model : "edges", gfe_covers_minimum(p->covers),
                   drawing->vertex_count);
    return save_picture(p->run, drawing);
}

static gfe_status place_units(placement *p) {
    job *run = p->run;
    if (run->values[OPTION_ROBUST] && run->values[OPTION_OUTAGE])
        return refuse(run, "--robust finds the outage itself, so it excludes --outage");
    if (run->values[OPTION_ORDER] && !run->values[OPTION_ROBUST])
        return refuse(run, "--order is the size of the outage that --robust looks for");
    CHECK(parse_size(run, &p->settings.limit, OPTION_LIMIT));
    CHECK(parse_size(run, &p->settings.effort, OPTION_EFFORT));
    CHECK(gfe_complex_read(run->ctx, &p->network, run->operands[0]));
    CHECK(read_constraints(p));
    if (run->values[OPTION_SVG])
        CHECK(start_picture(run, &p->drawing, p->network, true));
    if (run->values[OPTION_ROBUST])
        CHECK(find_worst_outage(p));
    CHECK(gfe_cover(run->ctx, &p->covers, p->network, &p->settings));
    if (run->values[OPTION_SVG])
        CHECK(draw_cover(p));
    CHECK((run->values[OPTION_JSON] ? write_json : write_text)(p));
    end_result(run);
    return GFE_OK;
}

static gfe_status run_cover(job *run) {
    placement p = {.run = run,
                   .settings = {.size = sizeof p.settings,
                                .model = run->values[OPTION_MODEL],
                                .list = run->values[OPTION_LIST],
                                .generators = run->values[OPTION_IDEAL],
                                .ranks = run->values[OPTION_RANK] || run->values[OPTION_SVG],
                                .skip_counts = run->values[OPTION_NO_COUNTS]}};
    const gfe_status status = place_units(&p);
    clear_picture(&p.drawing);
    free(p.vertices);
    free(p.zones);
    gfe_ranking_free(p.ranking);
    gfe_covers_free(p.covers);
    gfe_complex_free(p.network);
    return status;
}

const command cover_command = {
    .name = "cover",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The fewest units that observe a network, and how many ways there are",
    .details = "FILE is a graph, a hypergraph or a MATPOWER case. A cover has a unit on every\n"
               "edge or, with --model buses, on or next to every bus. With --robust, --order K\n"
               "is the number of buses that fail.\n",
    .example = "cover case30.m --require 2,13 --rank",
    .options = {OPTION_MODEL, OPTION_REQUIRE, OPTION_FORBID, OPTION_ZONE, OPTION_LIST, OPTION_IDEAL,
                OPTION_LIMIT, OPTION_RANK, OPTION_ROBUST, OPTION_ORDER, OPTION_OUTAGE,
                OPTION_NO_COUNTS, OPTION_EFFORT, OPTION_SVG, OPTION_JSON},
    .run = run_cover};
