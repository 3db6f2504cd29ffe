#include <inttypes.h>

#include "complexes.h"
#include "picture/picture.h"

typedef struct report {
    job *run;
    gfe_ranking_options settings;
    gfe_complex *complex;
    gfe_ranking *ranking;
} report;

static void print_top_set(const report *r, size_t index, const char *separator) {
    for (size_t i = 0; i < r->settings.order; i++) {
        print(&r->run->out, "%s", i ? separator : "");
        print_simplex(r->run, r->complex, gfe_ranking_top_simplex(r->ranking, index, i),
                      r->settings.simplex_dim + 1);
    }
}

/* The limit on the sets keeps every count below 2^53. */
static void write_json(const report *r) {
    output *out = &r->run->out;
    const int64_t least = gfe_ranking_min(r->ranking);
    const int64_t most = gfe_ranking_max(r->ranking);
    print(out, "{\"sets\": %" PRIu64 ", \"histogram\": {", gfe_ranking_sets(r->ranking));
    for (int64_t rank = least; rank <= most; rank++)
        if (gfe_ranking_count(r->ranking, rank))
            print(out, "%s\"%" PRId64 "\": %" PRIu64, rank > least ? ", " : "", rank,
                  gfe_ranking_count(r->ranking, rank));
    if (gfe_ranking_sets(r->ranking))
        print(out, "}, \"max\": %" PRId64 ", \"top\": [", most);
    else
        print(out, "}, \"max\": null, \"top\": [");
    for (size_t i = 0; i < gfe_ranking_top_count(r->ranking); i++) {
        print(out, "%s\n{\"rank\": %" PRId64 ", \"simplices\": [", i ? "," : "",
              gfe_ranking_top_rank(r->ranking, i));
        print_top_set(r, i, ", ");
        print(out, "]}");
    }
    print(out, "]");
}

static void write_text(const report *r) {
    output *out = &r->run->out;
    print(out, "# %" PRIu64 " sets: simplex dimension %zu, order %zu, degree %zu\n%6s %14s\n",
          gfe_ranking_sets(r->ranking), r->settings.simplex_dim, r->settings.order,
          r->settings.degree, "rank", "sets");
    for (int64_t rank = gfe_ranking_max(r->ranking); rank >= gfe_ranking_min(r->ranking); rank--)
        if (gfe_ranking_count(r->ranking, rank))
            print(out, "%6" PRId64 " %14" PRIu64 "\n", rank, gfe_ranking_count(r->ranking, rank));
    for (size_t i = 0; i < gfe_ranking_top_count(r->ranking); i++) {
        print(out, "%s%6" PRId64 "  ", i ? "" : "# the top sets\n",
              gfe_ranking_top_rank(r->ranking, i));
        print_top_set(r, i, " ");
        print(out, "\n");
    }
}

static gfe_status rank_and_write(report *r) {
    job *run = r->run;
    gfe_ranking_options *settings = &r->settings;
    CHECK(parse_size(run, &settings->simplex_dim, OPTION_SIMPLEX_DIM));
    CHECK(parse_size(run, &settings->order, OPTION_ORDER));
    CHECK(parse_size(run, &settings->degree, OPTION_DEGREE));
    CHECK(parse_size(run, &settings->top, OPTION_TOP));
    if (!settings->order)
        return refuse(run, "--order must be at least 1");
    const size_t needed = settings->degree ? settings->degree + 2 : 1;
    CHECK(read_complex(run, &r->complex,
                       settings->simplex_dim > needed ? settings->simplex_dim : needed));
    if (run->values[OPTION_SVG])
        CHECK(rank_and_draw(run, &r->ranking, r->complex, *settings));
    else
        CHECK(gfe_rank_removals(run->ctx, &r->ranking, r->complex, settings));
    (run->values[OPTION_JSON] ? write_json : write_text)(r);
    end_result(run);
    return GFE_OK;
}

static gfe_status run_ranking(job *run) {
    report r = {
        .run = run,
        .settings = {.size = sizeof r.settings, .order = 1, .top = 10, .field = run->field}};
    const gfe_status status = rank_and_write(&r);
    gfe_ranking_free(r.ranking);
    gfe_complex_free(r.complex);
    return status;
}

const command ranking_command = {
    .name = "ranking",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "The weak points of a network: how each removal changes its homology",
    .details = "The rank of a set of simplices is the change in a Betti number when they, and all\n"
               "that contain them, are removed. In degree 0 it is the components gained.\n",
    .example = "ranking case30.m --order 2",
    .options = {OPTION_SIMPLEX_DIM, OPTION_ORDER, OPTION_DEGREE, OPTION_TOP, OPTION_NERVE,
                OPTION_FLAG, OPTION_FIELD, OPTION_SVG, OPTION_JSON},
    .variant = {.name = "order", .argument = "K", .help = "the simplices in a set (default: 1)"},
    .run = run_ranking};
