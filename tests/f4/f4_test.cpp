#include <memory>
#include <random>

#include "f4/ideals/verify.h"
#include "tests/f4/buchberger.hpp"
#include "tests/support/context.hpp"

namespace {

using namespace textbook;

struct FreeIdeal {
    void operator()(gfe_ideal *ideal) const {
        gfe_ideal_free(ideal);
    }
};
using Ideal = std::unique_ptr<gfe_ideal, FreeIdeal>;

bool append(void *user, const char *bytes, size_t size) {
    static_cast<std::string *>(user)->append(bytes, size);
    return true;
}

class F4 : public testing::Test {
  protected:
    Context ctx;
    std::mt19937_64 random{1};

    Ideal parse(const std::string &text) {
        gfe_ideal *ideal = nullptr;
        EXPECT_OK(ctx, gfe_ideal_parse(ctx, &ideal, "test", text.data(), text.size(), nullptr));
        return Ideal(ideal);
    }

    Ideal generate(std::vector<const char *> words) {
        std::string text;
        EXPECT_OK(ctx, gfe_generate(ctx, append, &text, words.data(), words.size()));
        return parse(text);
    }

    Ideal gb(const Ideal &ideal, const char *order = nullptr, const char *method = nullptr,
             uint64_t max_degree = 0) {
        const gfe_gb_options options = {sizeof options, order, method, max_degree, false};
        gfe_ideal *basis = nullptr;
        EXPECT_OK(ctx, gfe_gb(ctx, &basis, ideal.get(), &options));
        return Ideal(basis);
    }

    std::string text(const Ideal &ideal) {
        std::string result;
        EXPECT_OK(ctx, gfe_ideal_write(ctx, append, &result, ideal.get(), GFE_FORMAT_JSON));
        result.erase(std::remove_if(result.begin(), result.end(),
                                    [](char c) { return c == '"' || c == '\n'; }),
                     result.end());
        return result;
    }

    std::string size_of(const Ideal &basis) {
        int64_t dimension = 0;
        const char *degree = "";
        EXPECT_OK(ctx, gfe_basis_dimension(ctx, &dimension, &degree, basis.get()));
        return std::to_string(dimension) + " " + degree;
    }

    System random_system(const Ring &ring, size_t variables, size_t size, size_t degree) {
        System system(size);
        for (Polynomial &f : system)
            for (size_t terms = 2 + random() % 3; terms; terms--) {
                Monomial m(variables);
                for (size_t d = std::max(random() % (degree + 1), random() % (degree + 1)); d; d--)
                    m[random() % variables]++;
                ring.add(f, {m, random() % ring.field.q});
            }
        return system;
    }

    Ideal ideal_of(const Ring &ring, size_t variables, const System &system) {
        std::string input;
        for (size_t v = 0; v < variables; v++)
            input += (v ? ",x" : "x") + std::to_string(v);
        input += "\n" + std::to_string(ring.field.q) + "\n";
        for (const Polynomial &f : system) {
            input += "0";
            for (const auto &entry : f) {
                input += "+(";
                EXPECT_OK(ctx, gfe_element_write(ctx, append, &input, &ring.field,
                                                 entry.second.coefficient));
                input += ")";
                for (size_t v = 0; v < variables; v++)
                    input +=
                        "*x" + std::to_string(v) + "^" + std::to_string(entry.second.monomial[v]);
            }
            input += ",\n";
        }
        return parse(input);
    }

    static System system_of(const Ring &ring, const Ideal &ideal, bool sorted = true) {
        System system(gfe_ideal_size(ideal.get()));
        std::vector<uint32_t> exponents(gfe_ideal_variable_count(ideal.get()));
        for (size_t i = 0; i < system.size(); i++)
            for (size_t t = 0; t < gfe_ideal_terms(ideal.get(), i); t++) {
                const uint64_t coefficient = gfe_ideal_term(ideal.get(), exponents.data(), i, t);
                const Monomial m(exponents.begin(), exponents.end());
                ring.add(system[i], {m, coefficient});
                EXPECT_TRUE(!sorted || system[i].begin()->second.monomial == m);
            }
        return system;
    }

    std::vector<std::vector<uint64_t>> solve(const Ideal &ideal) {
        gfe_solutions *solutions = nullptr;
        std::vector<std::vector<uint64_t>> points;
        EXPECT_OK(ctx, gfe_solve(ctx, &solutions, ideal.get(), nullptr));
        for (size_t k = 0; solutions && k < gfe_solutions_listed(solutions); k++) {
            points.emplace_back();
            for (size_t v = 0; v < ideal->variable_count; v++)
                points[k].push_back(gfe_solutions_coordinate(solutions, k, v));
        }
        gfe_solutions_free(solutions);
        return points;
    }

    std::string count_points(const Ideal &ideal) {
        const gfe_solve_options options = {sizeof options, true};
        gfe_solutions *solutions = nullptr;
        const gfe_status status = gfe_solve(ctx, &solutions, ideal.get(), &options);
        std::string count =
            solutions ? gfe_solutions_count(solutions) : "status " + std::to_string(status);
        gfe_solutions_free(solutions);
        return count;
    }

    void check_division(const Ring &ring, size_t variables, const System &divisors,
                        const Ideal &basis) {
        const System dividend = random_system(ring, variables, 1, 5);
        const Ideal given = ideal_of(ring, variables, dividend);
        gfe_ideal *first = nullptr;
        gfe_ideal *second = nullptr;
        ASSERT_OK(ctx, gfe_reduce(ctx, &first, basis.get(), given.get()));
        EXPECT_TRUE(system_of(ring, Ideal(first))[0] ==
                    ring.divide(dividend[0], system_of(ring, basis)));
        ASSERT_OK(ctx,
                  gfe_divide(ctx, &first, &second, given.get(),
                             ideal_of(ring, variables, divisors).get(), ring.order.name.c_str()));
        System quotients(divisors.size());
        EXPECT_TRUE(system_of(ring, Ideal(second))[0] ==
                    ring.divide(dividend[0], divisors, &quotients));
        EXPECT_TRUE(system_of(ring, Ideal(first)) == quotients);
    }
};

// By the definition: the largest sets of variables in which no leading monomial lies, and for each
// the standard monomials in the other variables once those are set to 1.
std::string count_dimension(const System &basis, size_t variables, int64_t past_exponents) {
    std::map<int, uint64_t> degrees = {{-1, 0}};
    for (unsigned free = 0; free < 1U << variables; free++) {
        Monomial m(variables);
        for (size_t v = 0; v < variables; v++)
            m[v] = free >> v & 1 ? past_exponents : 0;
        for (size_t v = 0; v < variables;) {
            if (std::none_of(basis.begin(), basis.end(),
                             [&](const auto &f) { return divides(lead(f).monomial, m); }))
                degrees[__builtin_popcount(free)]++;
            for (v = 0;
                 v < variables && (free >> v & 1 || (m[v] = (m[v] + 1) % past_exponents) == 0);)
                v++;
        }
    }
    return std::to_string(degrees.rbegin()->first) + " " + std::to_string(degrees.rbegin()->second);
}

std::vector<std::vector<uint64_t>> try_every_point(const gfe_field &field, const System &system,
                                                   size_t variables) {
    std::vector<std::vector<uint64_t>> points;
    std::vector<uint64_t> point(variables);
    const auto vanishes = [&](const Polynomial &f) {
        uint64_t sum = 0;
        for (const auto &entry : f) {
            uint64_t value = entry.second.coefficient;
            for (size_t v = 0; v < variables; v++)
                value = gfe_mul(
                    &field, value,
                    gfe_pow(&field, point[v], static_cast<uint64_t>(entry.second.monomial[v])));
            sum = gfe_add(&field, sum, value);
        }
        return sum == 0;
    };
    for (size_t v = variables; v;) {
        if (std::all_of(system.begin(), system.end(), vanishes))
            points.push_back(point);
        for (v = variables; v && ++point[v - 1] == field.q; v--)
            point[v - 1] = 0;
    }
    return points;
}

} // namespace

TEST_F(F4, AgreesWithBuchbergerInEveryOrderAndField) {
    for (uint64_t size : edge_fields())
        for (size_t round = 0; round < 10; round++) {
            const size_t variables = 1 + random() % 3;
            const Ring ring = {ctx.field(size), orders(variables)[round % 5]};
            const System system = random_system(
                ring, variables, 1 + random() % variables + round / 8, variables == 3 ? 2 : 3);
            const Ideal ideal = ideal_of(ring, variables, system);
            SCOPED_TRACE(std::to_string(size) + " " + ring.order.name + " " + text(ideal));
            gfe_context_set_exact(ctx, round % 3 == 0);
            gfe_context_set_verify(ctx, round % 2 == 0);
            const Ideal basis = gb(ideal, ring.order.name.c_str());
            ASSERT_TRUE(basis && system_of(ring, basis) == ring.basis(system));
            check_division(ring, variables, system, basis);
        }
}

TEST_F(F4, EveryRouteToLexGivesTheSameBasis) {
    std::vector<Ideal> ideals;
    ideals.push_back(generate({"cyclic", "5", "32003"})); // not in shape position
    ideals.push_back(generate({"katsura", "5", "2147483647"}));
    ideals.push_back(generate({"sphere", "3", "11", "1"}));
    ideals.push_back(generate({"mq", "8", "3", "2", "1"}));
    ideals.push_back(parse("x,y,z\n9\nx^2+a*y*z+1,y^3+a*x,z^2+x*y+a"));
    gfe_context_set_verify(ctx, true);
    for (const Ideal &ideal : ideals) {
        const Ideal converted = gb(ideal, "lex", "fglm");
        EXPECT_EQ(text(converted), text(gb(ideal, "lex")));
        EXPECT_EQ(size_of(converted), size_of(gb(ideal)));
        // Verification shows a basis of a larger ideal; an equal degree shows the same one.
        EXPECT_EQ(size_of(gb(ideal, "elim:2")), size_of(converted));
    }
    EXPECT_EQ(text(gb(ideals[2], "lex", "f4")), text(gb(ideals[2], "lex", "fglm")));

    const Ideal surface = generate({"commuting", "3", "101"});
    EXPECT_EQ(text(gb(surface, "lex")), text(gb(surface, "lex", "f4")));
    const gfe_gb_options options = {sizeof options, "lex", "fglm", 0, false};
    gfe_ideal *basis = nullptr;
    EXPECT_EQ(gfe_gb(ctx, &basis, surface.get(), &options), GFE_ERROR_INPUT);
}

TEST_F(F4, ExponentsWidenAtEveryEdge) {
    for (uint64_t e : {125ULL, 126ULL, 127ULL, 128ULL, 255ULL, 32766ULL, 32767ULL, 32768ULL,
                       2147483647ULL, 2147483648ULL})
        for (const Order &order : orders(4)) {
            // The generators may fit where their lcm does not.
            const Ring ring = {ctx.field(101), order};
            const Ideal ideal =
                parse("x,y,z,w\n101\nx^" + std::to_string(e) + "+y, y*z^2-w, x*z*w");
            EXPECT_TRUE(system_of(ring, gb(ideal, order.name.c_str(), "f4")) ==
                        ring.basis(system_of(ring, ideal, false)))
                << e << " " << order.name;
        }
    EXPECT_EQ(text(gb(parse("x,y,z\n7\nx-y^100, y-z^100"), "lex")), "[y-z^100,x-z^10000]");
    EXPECT_EQ(text(gb(parse("x,y\n7\nx-y^1073741824, x^2"), "lex")),
              "[y^2147483648,x-y^1073741824]");
    const gfe_gb_options options = {sizeof options, "lex", nullptr, 0, false};
    gfe_ideal *basis = nullptr;
    EXPECT_EQ(gfe_gb(ctx, &basis, parse("x,y\n7\nx-y^1073741825, x^2").get(), &options),
              GFE_ERROR_LIMIT);
}

TEST_F(F4, DimensionAndDegreeFollowTheDefinition) {
    for (int round = 0; round < 150; round++) {
        const size_t variables = 1 + random() % 5;
        const Ring ring = {ctx.field(7), orders(variables)[0]};
        System monomials(random() % 12 + 1);
        for (Polynomial &f : monomials) {
            Monomial m(variables);
            for (int64_t &exponent : m)
                exponent = static_cast<int64_t>(random() % 2 * (random() % 4));
            ring.add(f, {m, 1});
        }
        const Ideal basis = gb(ideal_of(ring, variables, monomials));
        EXPECT_EQ(size_of(basis), count_dimension(monomials, variables, 3)) << text(basis);
    }
    EXPECT_EQ(size_of(gb(parse("x,y,z\n7\nx^2147483648,y^2147483648,z^2147483648"))),
              "0 9903520314283042199192993792");
    EXPECT_EQ(size_of(gb(generate({"chain", "200", "101"}))), "0 2");
}

TEST_F(F4, ADegreeBoundGivesTheLowPartOfAHomogeneousBasis) {
    const Ideal ideal = parse("x,y,z\n101\nx^2+x*z, x*y+y^2, y*z+z^2");
    const Ideal part = gb(ideal, nullptr, nullptr, 3);
    EXPECT_EQ(text(part), "[y*z+z^2,x*y+y^2,x^2+x*z,x*z^2-z^3,y^3-z^3]");
    EXPECT_FALSE(gfe_ideal_is_basis(part.get()));
    gfe_ideal *forms = nullptr;
    EXPECT_EQ(gfe_reduce(ctx, &forms, part.get(), ideal.get()), GFE_ERROR_INPUT);
    EXPECT_TRUE(gfe_ideal_is_basis(gb(ideal, nullptr, nullptr, 9).get()));
}

TEST_F(F4, AReplayIsRightOrSaysThatItDoesNotFit) {
    size_t replayed = 0;
    for (int round = 0; round < 300; round++) {
        // Small fields make accidents, on both sides, common.
        const std::vector<uint64_t> sizes = {2, 3, 5, 4, 65521, 9223372036854775783ULL};
        Ring ring = {ctx.field(sizes[random() % 6]), orders(3)[random() % 5]};
        System system = random_system(ring, 3, 2 + random() % 2, 2);
        const gfe_gb_options options = {sizeof options, ring.order.name.c_str(), nullptr, 0, false};
        gfe_ideal *basis = nullptr;
        gfe_trace *trace = nullptr;
        ASSERT_OK(ctx,
                  gfe_gb_learn(ctx, &basis, &trace, ideal_of(ring, 3, system).get(), &options));
        gfe_ideal_free(basis);
        for (int again = 0; again < 3; again++) {
            ring.field = ctx.field(sizes[random() % 6]);
            for (Polynomial &f : system)
                for (auto &entry : f)
                    entry.second.coefficient = random() % ring.field.q;
            const Ideal other = ideal_of(
                ring, 3, again == 2 && round % 4 == 0 ? random_system(ring, 3, 2, 2) : system);
            ASSERT_OK(ctx, gfe_gb_replay(ctx, &basis, trace, other.get()));
            replayed += basis != nullptr;
            if (basis)
                EXPECT_EQ(text(Ideal(basis)), text(gb(other, options.order)));
        }
        gfe_trace_free(trace);
    }
    EXPECT_GT(replayed, 200U);
    EXPECT_LT(replayed, 800U);
}

TEST_F(F4, VerificationCatchesAnyChangedCoefficientOrLostElement) {
    const Ideal ideal = generate({"katsura", "4", "101"});
    const Ideal basis = gb(ideal);
    ASSERT_OK(ctx, gfe_verify_groebner(ctx, basis.get(), ideal.get()));
    for (size_t t = 0; t < basis->term_offsets[basis->size]; t++) {
        const uint64_t right = basis->coefficients[t];
        basis->coefficients[t] = right % 100 + 1;
        EXPECT_EQ(gfe_verify_groebner(ctx, basis.get(), ideal.get()), GFE_ERROR_DEVICE) << t;
        basis->coefficients[t] = right;
    }
    basis->size--;
    EXPECT_EQ(gfe_verify_groebner(ctx, basis.get(), ideal.get()), GFE_ERROR_DEVICE);
}

TEST_F(F4, VerificationInLexStaysSmallBesideFieldEquations) {
    gfe_context_set_verify(ctx, true);
    gfe_context_set_memory(ctx, 100 << 20);
    const Ideal ideal = parse("a,b,c,d,e,f\n5\n2*b*f+3*c*d+d+a*f+2*b*e+1,"
                              "4*c*d+4*e+d*f+f^2+2*b*c+c^2+4*a*d+2*a+3,"
                              "a^5-a, b^5-b, c^5-c, d^5-d, e^5-e, f^5-f");
    const Ideal basis = gb(ideal, "lex");
    ASSERT_TRUE(basis);
    EXPECT_EQ(size_of(basis), "0 " + count_points(ideal));
}

TEST_F(F4, TheBasisDoesNotDependOnSeedThreadsOrExactness) {
    for (const char *p : {"2", "3", "2147483647"}) {
        const Ideal ideal = generate({"cyclic", "7", p});
        gfe_context_set_exact(ctx, true);
        gfe_context_set_threads(ctx, 1);
        const std::string expected = text(gb(ideal));
        gfe_context_set_exact(ctx, false);
        for (unsigned seed = 1; seed <= 2; seed++) {
            gfe_context_set_seed(ctx, seed);
            gfe_context_set_threads(ctx, seed + 1);
            EXPECT_TRUE(text(gb(ideal)) == expected) << p;
        }
    }
}

// A traced run has neither short rows nor row-by-row reduction.
TEST_F(F4, VerySparseMatricesGoRowByRowToTheSameBasis) {
    size_t by_rows = 0;
    const auto observe = [](void *user, const gfe_event *event) {
        std::map<std::string, double> figures;
        for (size_t i = 0; i < event->figure_count; i++)
            figures[event->figures[i].name] = event->figures[i].value;
        *static_cast<size_t *>(user) += figures["new"] > 0 && figures["dense_s"] == 0;
    };
    gfe_context_set_observer(ctx, observe, &by_rows);
    gfe_context_set_threads(ctx, 1);
#ifdef __SANITIZE_ADDRESS__
    const uint64_t sizes[] = {9223372036854775783ULL, 243}; // the others take minutes there
#else
    const uint64_t sizes[] = {2, 251, 65521, 4294967291, 9223372036854775783ULL, 243};
#endif
    for (uint64_t size : sizes) {
        // Quadrics of two or three terms in many variables, up to degree 3.
        const size_t variables = 60;
        const Ring ring = {ctx.field(size), orders(variables)[0]};
        System system(size == 2 ? 700 : size < 100000 && size != 243 ? 300 : 150);
        for (Polynomial &f : system)
            for (size_t terms = 2 + (random() % 4 == 0); terms; terms--) {
                Monomial m(variables);
                m[random() % variables]++;
                m[random() % variables]++;
                ring.add(f, {m, 1 + random() % (size - 1)});
            }
        const Ideal ideal = ideal_of(ring, variables, system);
        const gfe_gb_options options = {sizeof options, nullptr, nullptr, 3, false};
        gfe_ideal *traced = nullptr;
        gfe_trace *trace = nullptr;
        ASSERT_OK(ctx, gfe_gb_learn(ctx, &traced, &trace, ideal.get(), &options));
        gfe_trace_free(trace);
        by_rows = 0;
        EXPECT_TRUE(text(gb(ideal, nullptr, nullptr, 3)) == text(Ideal(traced))) << size;
        EXPECT_GT(by_rows, 0U) << size;
    }
}

TEST_F(F4, SurvivesTheFailureOfEachAllocation) {
    const Ideal ideal = parse("x,y,z\n101\nx^2+y*z+1, y^2+x*z+2, z^2+x");
    gfe_context_set_verify(ctx, true);
    for (const char *method : {"f4", "fglm"}) {
        const std::string expected = text(gb(ideal, "lex", method));
        const size_t before = ctx->memory_used;
        const gfe_gb_options options = {sizeof options, "lex", method, 0, false};
        gfe_ideal *basis = nullptr;
        for (uint64_t which = 1; !basis; which++) {
            ASSERT_EQ(ctx->memory_used, before);
            ctx->fail_allocation = ctx->allocations + which;
            const gfe_status status = gfe_gb(ctx, &basis, ideal.get(), &options);
            ASSERT_EQ(status, basis ? GFE_OK : GFE_ERROR_LIMIT);
        }
        ctx->fail_allocation = 0;
        EXPECT_EQ(text(Ideal(basis)), expected);
    }
}

TEST_F(F4, SolvingFindsWhatTryingEveryPointFinds) {
    const std::vector<std::pair<uint64_t, size_t>> spaces = {{2, 7},   {3, 5},   {4, 4},   {5, 5},
                                                             {7, 4},   {9, 3},   {17, 3},  {131, 2},
                                                             {243, 1}, {256, 1}, {1009, 1}};
    gfe_context_set_verify(ctx, true);
    for (const auto &[size, variables] : spaces)
        for (int round = 0; round < 10; round++) {
            const Ring ring = {ctx.field(size), orders(variables)[0]};
            const System system =
                random_system(ring, variables, 1 + random() % variables, variables > 2 ? 3 : 6);
            const Ideal ideal = ideal_of(ring, variables, system);
            const auto expected = try_every_point(ring.field, system, variables);
            EXPECT_TRUE(solve(ideal) == expected) << size << text(ideal);
            EXPECT_EQ(count_points(ideal), std::to_string(expected.size())) << size << text(ideal);
        }
    // Too hard for a short try in lex, and of dimension 1: it is sliced.
    const Ring ring = {ctx.field(5), orders(6)[0]};
    const Ideal curve = generate({"mq", "6", "5", "5", "1"});
    EXPECT_TRUE(solve(curve) == try_every_point(ring.field, system_of(ring, curve, false), 6));
}

TEST_F(F4, CountsPointsThatCannotBeListed) {
    EXPECT_EQ(count_points(parse("x,y,z,w\n2147483647\nx-y^5, z^2-1")), "9223372028264841218");
    EXPECT_EQ(count_points(generate({"sphere", "2", "1009", "1"})), "1008");
    EXPECT_EQ(count_points(parse("a,b,c,d,e,f,g,h,i,j,k\n11\na*b*c*d*e*f*g*h*i*j*k")),
              "185311670611");
    EXPECT_EQ(count_points(generate({"sphere", "2", "100003", "1"})), "100004");
    EXPECT_EQ(count_points(parse("x,y,z\n3\nx^1000000000-y, y+z-1")), "3");
    EXPECT_TRUE(solve(parse("a,b,c,d,e,f,g\n101\na^2-2, b^101-b")).empty());
    const Ideal surface = parse("x,y,z\n2147483647\nx^2+y^2+z^2-1");
    EXPECT_EQ(count_points(surface), "status 3");
    gfe_solutions *solutions = nullptr;
    EXPECT_EQ(gfe_solve(ctx, &solutions, surface.get(), nullptr), GFE_ERROR_LIMIT);
}
