// Jobs on complexes and networks.
#include "tests/jobs/jobs.hpp"

namespace {

using Homology = Owned<gfe_homology, gfe_homology_free>;

const char *const projective_plane =
    "1 2 3\n1 3 4\n1 4 5\n1 5 6\n1 2 6\n2 3 5\n2 4 5\n2 4 6\n3 4 6\n3 5 6";
const char *const network = "1 2\n2 3\n3 4\n4 5\n5 1\n1 3\n2 4\n5 6\n6 7\n7 2\n7 4\n7 8";

void put(Trial &t, const gfe_complex *complex) {
    for (size_t i = 0, size = 0; i < gfe_complex_facet_count(complex); i++) {
        const uint32_t *facet = gfe_complex_facet(complex, &size, i);
        for (size_t j = 0; j < size; j++)
            t.put(gfe_complex_label(complex, facet[j]));
    }
}

void put(Trial &t, const gfe_homology *homology) {
    for (size_t d = 0; d < gfe_homology_size(homology); d++) {
        t.put(gfe_homology_betti(homology, d));
        for (const auto representatives : {gfe_homology_cycles, gfe_homology_cocycles})
            if (representatives(homology, d))
                t.put(gfe_matrix_rows(representatives(homology, d)));
    }
}

void read(Trial &t, const char *text) {
    const File file(text);
    t.attempt([&] {
        Complex complex;
        ok(gfe_complex_read(t.ctx, complex.out(), file));
        put(t, complex);
    });
}

void derive(Trial &t) {
    const Complex graph = t.complex(network);
    t.attempt([&] {
        Complex nerve;
        Complex flag;
        Owned<gfe_sets, gfe_sets_free> non_faces;
        ok(gfe_complex_nerve(t.ctx, nerve.out(), graph));
        ok(gfe_complex_flag(t.ctx, flag.out(), graph, SIZE_MAX));
        ok(gfe_stanley_reisner(t.ctx, non_faces.out(), flag, 0));
        put(t, nerve);
        put(t, flag);
        t.put(gfe_sets_count(non_faces));
    });
}

void betti(Trial &t, bool relative) {
    const Complex complex = t.complex(projective_plane);
    const Complex part = t.complex("1 2\n2 3\n1 3");
    const Field field = t.field("2");
    auto options = defaults<gfe_betti_options>();
    options.cycles = options.cocycles = !relative;
    options.subcomplex = relative ? &*part : nullptr;
    t.attempt([&] {
        Homology homology;
        ok(gfe_betti(t.ctx, homology.out(), complex, field, &options));
        put(t, homology);
    });
}

void betti_in_two_fields(Trial &t) {
    const Complex complex = t.complex(projective_plane);
    const Field two = t.field("2");
    const Field nine = t.field("9");
    const gfe_field *const fields[] = {two, nine};
    const File checkpoint("");
    t.attempt([&] {
        gfe_homology *homologies[2];
        ok(gfe_context_set_checkpoint(t.ctx, checkpoint, 0));
        ok(gfe_betti_fields(t.ctx, homologies, complex, fields, 2, nullptr));
        for (gfe_homology *homology : homologies) {
            put(t, homology);
            gfe_homology_free(homology);
        }
    });
}

void betti_of_chains(Trial &t) {
    const Matrix edges = t.matrix("1 -1 0\n0 1 -1\n1 0 -1\n1 0 -1", "3");
    const Matrix faces = t.matrix("1 1 -1 0", "3");
    const gfe_matrix *const boundaries[] = {edges, faces};
    auto options = defaults<gfe_betti_options>();
    options.cycles = true;
    t.attempt([&] {
        Homology homology;
        ok(gfe_chain_betti(t.ctx, homology.out(), boundaries, 2, &options));
        put(t, homology);
    });
}

void rank_removals(Trial &t, const char *text, size_t simplex_dim, size_t degree) {
    const Complex complex = t.complex(text);
    auto options = defaults<gfe_ranking_options>();
    options.simplex_dim = simplex_dim;
    options.degree = degree;
    options.order = options.top = 2;
    t.attempt([&] {
        Owned<gfe_ranking, gfe_ranking_free> ranking;
        ok(gfe_rank_removals(t.ctx, ranking.out(), complex, &options));
        t.put(gfe_ranking_count(ranking, 0));
        t.put(gfe_ranking_top_rank(ranking, 0));
    });
}

void cover(Trial &t, const char *model) {
    const Complex graph = t.complex(network);
    const uint32_t vertices[] = {0, 4};
    const gfe_vertex_list zone = {vertices, 2};
    auto options = defaults<gfe_cover_options>();
    options.model = model;
    options.zones = &zone;
    options.zone_count = 1;
    options.outage = {vertices, 1};
    options.list = options.generators = options.ranks = true;
    t.attempt([&] {
        Owned<gfe_covers, gfe_covers_free> covers;
        ok(gfe_cover(t.ctx, covers.out(), graph, &options));
        for (const auto count : {gfe_covers_minimum_count, gfe_covers_minimal_count})
            t.put(count(covers) ? count(covers) : "null");
        t.put(gfe_covers_observed(covers));
        t.put(gfe_sets_count(gfe_covers_list(covers)));
        t.put(gfe_sets_count(gfe_covers_generators(covers)));
    });
}

} // namespace

void add_topology_jobs(Jobs &jobs) {
    for (const char *text : {"from;to;km\n\"a\";b;0,5", "[[1,2],[2,3]]",
                             "bus=[1;2];\nbranch=[1 2 0 0 0 0 0 0 0 0 1];"})
        jobs.push_back({std::string("read ") + text, [=](Trial &t) { read(t, text); }});
    jobs.push_back({"derived complexes", derive});
    jobs.push_back({"cycles", [](Trial &t) { betti(t, false); }, true});
    jobs.push_back({"relative homology", [](Trial &t) { betti(t, true); }});
    jobs.push_back({"homology with a checkpoint", betti_in_two_fields});
    jobs.push_back({"chains", betti_of_chains});
    jobs.push_back({"ranking of a graph", [](Trial &t) { rank_removals(t, network, 0, 0); }});
    jobs.push_back({"ranking", [](Trial &t) { rank_removals(t, projective_plane, 1, 1); }});
    for (const char *model : {"edges", "buses"})
        jobs.push_back({std::string("cover of ") + model, [=](Trial &t) { cover(t, model); }});
}
