// Jobs on ideals and modules.
#include <algorithm>

#include "tests/jobs/jobs.hpp"

namespace {

using std::string;
using Solutions = Owned<gfe_solutions, gfe_solutions_free>;

const char *const points = "x^2+y^2-2, x*y-z, z^2-x";
const char *const curve = "x*z-y^2, x^2*y-z^3";
const char *const vectors = "[x, y], [y, z], [z, 2*x]";

string system(const char *field, const char *polynomials) {
    return string("x,y,z\n") + field + "\n" + polynomials;
}

void put(Trial &t, const gfe_solutions *solutions) {
    t.put(gfe_solutions_count(solutions));
    ok(gfe_solutions_write(t.ctx, Trial::sink, &t, solutions, GFE_FORMAT_TEXT));
}

void read_and_write(Trial &t, const char *field) {
    const File file(system(field, "(x+2*y+1)^3*(y-1)^2/7, 3^40*z"));
    t.attempt([&] {
        const char *const strings[] = {"x^2 = y/7"};
        Ideal ideal;
        Ideal more;
        ok(gfe_ideal_read(t.ctx, ideal.out(), file, nullptr));
        ok(gfe_ideal_from_strings(t.ctx, more.out(), ideal, strings, 1));
        for (const gfe_format format : {GFE_FORMAT_JSON, GFE_FORMAT_SINGULAR, GFE_FORMAT_M2})
            ok(gfe_ideal_write(t.ctx, Trial::sink, &t, ideal, format));
        ok(gfe_polynomial_write(t.ctx, Trial::sink, &t, more, 0));
        ok(gfe_coefficient_write(t.ctx, Trial::sink, &t, more, 0, 1));
    });
}

void read_modules(Trial &t, const char *field) {
    const File file(system(field, vectors));
    t.attempt([&] {
        const char *const strings[] = {"[x/7, y]"};
        Module read;
        Module more;
        Module cut;
        ok(gfe_module_read(t.ctx, read.out(), file, nullptr));
        ok(gfe_module_from_strings(t.ctx, more.out(), gfe_module_entries(read), 2, strings, 1));
        ok(gfe_module_from_ideal(t.ctx, cut.out(), gfe_module_entries(read), 3));
        t.put(more);
        t.put(cut);
    });
}

void read_maps(Trial &t, const char *size) {
    const string text = "x = (1-t^2)/(1+t^2)\ny = 2*t/(1+t^2)";
    const File file(text);
    const Field field = t.field(size);
    t.attempt([&] {
        Ideal read;
        Ideal parsed;
        size_t parameters = 0;
        ok(gfe_map_read(t.ctx, read.out(), &parameters, file, field));
        ok(gfe_map_parse(t.ctx, parsed.out(), &parameters, "f", text.data(), text.size(), field));
        t.put(read);
        t.put(parsed);
    });
}

void basis(Trial &t, const string &text, const char *order, const char *method = nullptr) {
    auto options = defaults<gfe_gb_options>();
    options.order = order;
    options.method = method;
    t.make<Ideal>(gfe_gb, t.ideal(text), &options);
}

// With `resumed`, the file is there from an earlier run.
void basis_with_checkpoint(Trial &t, const char *field, bool resumed) {
    const Ideal ideal = t.ideal(system(field, "x^2-3^30*y, x*y"));
    const File file("");
    const auto run = [&] {
        Ideal made;
        ok(gfe_context_set_checkpoint(t.ctx, file, resumed ? 0 : 1000));
        ok(gfe_gb(t.ctx, made.out(), ideal, nullptr));
        t.put(made);
    };
    if (resumed)
        run();
    t.attempt(run);
}

void reduce_and_divide(Trial &t, const char *field) {
    const Ideal ideal = t.ideal(system(field, curve));
    const Ideal polynomial = t.ideal(system(field, "(x+y+2*z)^3"));
    Ideal made;
    ok(gfe_gb(t.ctx, made.out(), ideal, nullptr));
    t.attempt([&] {
        Ideal forms;
        Ideal quotients;
        Ideal remainder;
        int64_t dimension = 0;
        const char *degree = nullptr;
        ok(gfe_basis_dimension(t.ctx, &dimension, &degree, made));
        ok(gfe_reduce(t.ctx, forms.out(), made, polynomial));
        ok(gfe_divide(t.ctx, quotients.out(), remainder.out(), polynomial, ideal, "lex"));
        t.put(degree);
        t.put(forms);
        t.put(quotients);
        t.put(remainder);
    });
}

void learn_and_replay(Trial &t) {
    const Ideal first = t.ideal(system("65521", curve));
    const Ideal second = t.ideal(system("32003", curve));
    t.attempt([&] {
        Owned<gfe_trace, gfe_trace_free> trace;
        Ideal learnt;
        Ideal replayed;
        ok(gfe_gb_learn(t.ctx, learnt.out(), trace.out(), first, nullptr));
        ok(gfe_gb_replay(t.ctx, replayed.out(), trace, second));
        ASSERT_TRUE(replayed) << gfe_context_error(t.ctx);
        t.put(replayed);
    });
}

void solve(Trial &t, const string &text) {
    const Ideal ideal = t.ideal(text);
    t.attempt([&] {
        Solutions solutions;
        ok(gfe_solve(t.ctx, solutions.out(), ideal, nullptr));
        put(t, solutions);
        if (!gfe_field_size(gfe_ideal_field(ideal)))
            ok(gfe_real_solutions_write(t.ctx, Trial::sink, &t, solutions, GFE_FORMAT_JSON));
    });
}

void reduce_vectors(Trial &t, const char *field) {
    const Module generators = t.module(system(field, "[x, y], [y, 2*z]"));
    const Module vector = t.module(system(field, "[x*y, z^2],"));
    t.attempt([&] {
        Module forms;
        Module cofactors;
        ok(gfe_module_reduce(t.ctx, forms.out(), cofactors.out(), generators, vector, nullptr));
        t.put(forms);
        t.put(cofactors);
    });
}

void hilbert(Trial &t, const char *field) {
    const Ideal ideal = t.ideal(system(field, curve));
    t.attempt([&] {
        Owned<gfe_series, gfe_series_free> series;
        ok(gfe_hilbert(t.ctx, series.out(), ideal));
        for (const auto part : {GFE_SERIES_NUMERATOR, GFE_SERIES_REDUCED, GFE_SERIES_POLYNOMIAL})
            for (size_t i = 0; i < gfe_series_size(series, part); i++)
                t.put(gfe_series_coefficient(series, part, i));
    });
}

void resolve(Trial &t, const char *field, bool residue_field, bool maps) {
    const Ideal ideal = t.ideal(system(field, "x*z-y^2, x*y, y*z"));
    auto options = defaults<gfe_resolution_options>();
    options.modules = residue_field ? 3 : 0;
    options.residue_field = residue_field;
    options.maps = maps;
    t.attempt([&] {
        Owned<gfe_resolution, gfe_resolution_free> resolution;
        ok(gfe_resolve(t.ctx, resolution.out(), ideal, &options));
        for (size_t i = 1; i < gfe_resolution_size(resolution); i++) {
            t.put(gfe_resolution_rank(resolution, i));
            if (maps)
                t.put(gfe_resolution_map(resolution, i));
        }
    });
}

void operate(Trial &t, decltype(gfe_ideal_intersect) operation, const char *field,
             const std::vector<const char *> &texts) {
    std::vector<Ideal> owned;
    owned.reserve(texts.size());
    for (const char *text : texts)
        owned.push_back(t.ideal(system(field, text)));
    const std::vector<const gfe_ideal *> ideals(owned.begin(), owned.end());
    t.make<Ideal>(operation, ideals.data(), ideals.size(), nullptr);
}

void contains(Trial &t, const char *field, bool radical) {
    const Ideal ideal = t.ideal(system(field, "x^2, y-z"));
    const Ideal polynomials = t.ideal(system(field, "x, y"));
    t.attempt([&] {
        bool members[2];
        ok(gfe_ideal_contains(t.ctx, members, ideal, polynomials, radical));
        t.put(members[0] + 2 * members[1]);
    });
}

void circle(Trial &t) {
    const Field field = t.field("53");
    auto options = defaults<gfe_gb_options>();
    options.order = "lex";
    t.attempt([&] {
        Solutions found;
        Ideal made;
        uint64_t twins[2];
        ok(gfe_circle_count_write(t.ctx, Trial::sink, &t, field, 3, false));
        ok(gfe_circle_points(t.ctx, found.out(), field, 2));
        ok(gfe_circle_basis(t.ctx, made.out(), field, 2, &options));
        ok(gfe_twins(t.ctx, twins, twins + 1, 1000));
        put(t, found);
        t.put(made);
        t.put(twins[0]);
    });
}

void add_jobs_over(Jobs &jobs, const char *field) {
    const auto add = [&](const string &name, const std::function<void(Trial &)> &run) {
        const string checking[] = {"basis",    "solve",      "module basis",
                                   "syzygies", "resolution", "saturate"};
        jobs.push_back({name + " over " + field, run,
                        std::count(std::begin(checking), std::end(checking), name) != 0});
    };
    add("read and write", [=](Trial &t) { read_and_write(t, field); });
    add("read modules", [=](Trial &t) { read_modules(t, field); });
    add("read maps", [=](Trial &t) { read_maps(t, field); });
    add("basis", [=](Trial &t) { basis(t, system(field, curve), "weights:1,2,3"); });
    add("basis in lex", [=](Trial &t) { basis(t, system(field, points), "lex"); });
    add("checkpoint", [=](Trial &t) { basis_with_checkpoint(t, field, false); });
    add("resume", [=](Trial &t) { basis_with_checkpoint(t, field, true); });
    add("reduce and divide", [=](Trial &t) { reduce_and_divide(t, field); });
    add("solve", [=](Trial &t) { solve(t, system(field, "x^2-y, y^2-y-2, z-1")); });
    add("module basis", [=](Trial &t) {
        t.make<Module>(gfe_module_gb, t.module(system(field, vectors)), nullptr);
    });
    add("cofactors", [=](Trial &t) { reduce_vectors(t, field); });
    add("syzygies", [=](Trial &t) {
        t.make<Module>(gfe_syzygies, t.module(system(field, "x*y, y*z, x^2-2*z^2")), nullptr);
    });
    add("hilbert", [=](Trial &t) { hilbert(t, field); });
    add("betti table", [=](Trial &t) { resolve(t, field, false, false); });
    add("resolution", [=](Trial &t) { resolve(t, field, false, true); });
    add("residue field", [=](Trial &t) { resolve(t, field, true, false); });
    add("eliminate", [=](Trial &t) {
        const char *const names[] = {"x"};
        t.make<Ideal>(gfe_ideal_eliminate, t.ideal(system(field, "y-x^2, z-2*x^3")), +names,
                      size_t{1}, nullptr);
    });
    add("intersect", [=](Trial &t) { operate(t, gfe_ideal_intersect, field, {"x,y-1", "x,z"}); });
    add("quotient", [=](Trial &t) { operate(t, gfe_ideal_quotient, field, {"x*y-x,x*z", "x"}); });
    add("saturate", [=](Trial &t) { operate(t, gfe_ideal_saturate, field, {"x*y-x,x*z", "x"}); });
    add("member", [=](Trial &t) { contains(t, field, false); });
    add("radical member", [=](Trial &t) { contains(t, field, true); });
}

} // namespace

void add_ideal_jobs(Jobs &jobs) {
    add_jobs_over(jobs, "2147483647");
    add_jobs_over(jobs, "0");
    const Jobs others = {
        {"basis over F_2", [](Trial &t) { basis(t, system("2", points), "elim:1"); }},
        {"basis over F_9", [](Trial &t) { basis(t, system("9", curve), "lex", "f4"); }},
        {"wide exponents", [](Trial &t) { basis(t, system("7", "x-y^100, x^3-z"), "lex"); }},
        {"solve over F_9", [](Trial &t) { solve(t, system("9", "x^2+1, y*z")); }},
        {"replay", learn_and_replay},
        {"circle", circle, true},
        {"intersect monomials",
         [](Trial &t) {
             operate(t, gfe_ideal_intersect, "7", {"x,y^2", "y,z", "x^2,z"});
         }},
        {"intersect many", [](Trial &t) {
             operate(t, gfe_ideal_intersect, "7", {"x-1", "y-1", "z-1", "x-y"});
         }}};
    jobs.insert(jobs.end(), others.begin(), others.end());
}
