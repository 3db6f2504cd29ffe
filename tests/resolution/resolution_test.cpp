// Linear sections, which small ideals would never reach, against the minimised Schreyer resolution;
// and tables with closed forms.
#include <cstdlib>
#include <memory>
#include <string>

#include "f4/resolution/betti/model.h"
#include "f4/resolution/betti/section.h"
#include "f4/resolution/complex/minimal.h"
#include "f4/resolution/graded.h"
#include "tests/support/context.hpp"

namespace {

using Ideal = std::unique_ptr<gfe_ideal, decltype(&gfe_ideal_free)>;
using Resolution = std::unique_ptr<gfe_resolution, decltype(&gfe_resolution_free)>;
using Numbers = std::vector<uint64_t>;
using Table = std::vector<Numbers>; // by columns

Ideal own(gfe_ideal *ideal) {
    return {ideal, gfe_ideal_free};
}

Ideal parse(gfe_context *ctx, const std::string &text) {
    gfe_ideal *ideal = nullptr;
    EXPECT_OK(ctx, gfe_ideal_parse(ctx, &ideal, "test", text.data(), text.size(), nullptr));
    return own(ideal);
}

Ideal basis_of(gfe_context *ctx, const Ideal &ideal) {
    gfe_ideal *basis = nullptr;
    EXPECT_OK(ctx, gfe_graded_basis(ctx, &basis, ideal.get(), false, "a test"));
    return own(basis);
}

Table take(gfe_betti_table *table) {
    Table columns;
    for (size_t i = 0; i < table->columns; i++)
        columns.emplace_back(gfe_betti_at(table, i, 0), gfe_betti_at(table, i, table->rows));
    gfe_betti_table_clear(table);
    return columns;
}

Table by_minimising(gfe_context *ctx, const gfe_ideal *basis, gfe_betti_request request) {
    gfe_frame frame;
    gfe_betti_table table{};
    EXPECT_OK(ctx, gfe_frame_build(ctx, &frame, basis,
                                   {request.over_quotient, request.columns, UINT64_MAX}, nullptr));
    EXPECT_OK(ctx, gfe_frame_minimise(&frame, request.columns));
    EXPECT_OK(ctx, gfe_frame_table(&frame, &table));
    gfe_frame_clear(&frame);
    return take(&table);
}

Table by_ranks(gfe_context *ctx, const gfe_ideal *basis, gfe_betti_request request) {
    gfe_betti_table table{};
    EXPECT_OK(ctx, gfe_betti_numbers(ctx, &table, basis, request));
    return take(&table);
}

// What the two searches came to.
struct Sections {
    size_t dimension = 0, kept = 0, forms = 0;
};

Sections check_sections(gfe_context *ctx, const std::string &text) {
    SCOPED_TRACE(text);
    const Ideal ideal = parse(ctx, text);
    const Ideal basis = basis_of(ctx, ideal);
    const uint64_t degree = gfe_top_degree(ideal.get());

    gfe_section section{};
    section.whole = basis.get();
    section.degree = degree;
    if (basis->size) {
        EXPECT_OK(ctx, gfe_section_seek(ctx, &section, 1 << 20));
    }
    gfe_betti_request model{};
    gfe_ideal *found = nullptr;
    EXPECT_OK(ctx, gfe_model_section(ctx, &found, &model, ideal.get()));
    const Ideal cut = own(found);

    for (const bool residue : {false, true}) {
        gfe_betti_request request = {residue, residue ? 4 : basis->variable_count + 1, degree, 0,
                                     0};
        const Table expected = by_minimising(ctx, basis.get(), request);
        EXPECT_EQ(by_ranks(ctx, basis.get(), request), expected);
        if (section.basis) {
            request.forms = section.dimension - (residue ? section.kept : 0);
            EXPECT_EQ(by_ranks(ctx, section.basis, request), expected);
        }
        if (cut) {
            request.forms = model.forms;
            request.syzygy_degree = model.syzygy_degree;
            EXPECT_EQ(by_ranks(ctx, cut.get(), request), expected);
        }
    }
    EXPECT_TRUE(section.basis || !section.dimension);
    gfe_section_clear(&section);
    return {section.dimension, section.kept, model.forms};
}

std::string ring_of(size_t variables, uint64_t q) {
    std::string text;
    for (size_t v = 0; v < variables; v++)
        text += (v ? ",x" : "x") + std::to_string(v);
    return text + "\n" + std::to_string(q) + "\n";
}

// Sums of products of short linear forms, which have many components and so many zero divisors.
std::string random_ideal(uint64_t seed) {
    uint64_t index = 0;
    const auto below = [&](uint64_t bound) { return gfe_random_word(seed, index++) % bound; };
    const uint64_t q = Numbers{2, 2, 3, 4, 4, 4, 5, 8, 9, 53, 32003}[below(11)];
    const size_t variables = 3 + below(4);
    const auto term = [&] {
        const std::string factor = std::to_string(1 + below(q - 1)) + "*x";
        return (q == 4 || q == 8 || q == 9 ? "a^" : "") + factor + std::to_string(below(variables));
    };
    std::string text = ring_of(variables, q);
    for (size_t count = 2 + below(variables); count--; text += "\n") {
        const size_t degree = 2 + below(variables < 5 ? 3 : 2);
        for (size_t products = 1 + below(2); products--; text += products ? "+" : "")
            for (size_t i = 0; i < degree; i++) {
                text += (i ? "*(" : "(") + term();
                text += (below(3) ? "" : "+" + term()) + ")";
            }
    }
    return text;
}

uint64_t ideal_count() {
    const char *wanted = getenv("GFELIM_TEST_IDEALS");
    return wanted ? std::stoull(wanted) : 100;
}

TEST(Sections, KeepTheTablesOfRandomIdeals) {
    Context ctx;
    const uint64_t count = ideal_count();
    size_t whole = 0;
    size_t partial = 0;
    size_t modelled = 0;
    for (uint64_t seed = 0; seed < count && !HasFailure(); seed++) {
        const Sections s = check_sections(ctx, random_ideal(seed));
        whole += s.dimension && !s.kept;
        partial += s.kept && s.kept < s.dimension;
        modelled += s.forms > 0;
    }
    EXPECT_GT(whole, count / 10);
    EXPECT_GT(partial, count / 10);
    EXPECT_GT(modelled, count / 10);
}

// The ideal of all the points of a line or a plane has depth 1, yet no form over their field is
// regular. A prime field is extended; the last generator keeps another from passing for one.
TEST(Sections, RefuseFormsThatDivideZero) {
    Context ctx;
    for (const uint64_t q : {2, 3, 4, 8, 9})
        for (const size_t variables : {2, 3}) {
            std::string text = "z," + ring_of(variables, q);
            const std::string power = "^" + std::to_string(q - 1);
            for (size_t i = 0; i < variables; i++)
                for (size_t j = 0; j < i; j++) {
                    const std::string x = "x" + std::to_string(i);
                    const std::string y = "x" + std::to_string(j);
                    for (const std::string &piece : {x, "*" + y, "*(" + x, power, "-" + y, power})
                        text += piece;
                    text += ")\n";
                }
            const Sections s = check_sections(ctx, text + (q > 3 ? "z^2+a*z*x0" : "z^2"));
            if (q > 3) {
                EXPECT_EQ(s.kept, 1U);
                EXPECT_EQ(s.forms, 0U);
            }
        }
}

// The socle is x0 (x1 x2 x3)^(d - 1), so a form seems regular up to far past the generators'
// degree.
TEST(Sections, FindAZeroDivisorOfHighDegree) {
    Context ctx;
    for (const uint64_t q : {2, 4, 32003}) {
        const Sections s = check_sections(ctx, ring_of(4, q) + "x0^2, x0*x1^6, x0*x2^6, x0*x3^6");
        EXPECT_EQ(s.kept, 3U);
        EXPECT_EQ(s.forms, 0U);
    }
}

Numbers totals(gfe_context *ctx, const std::string &text, size_t modules = 0,
               bool residue_field = false) {
    const gfe_resolution_options options = {sizeof options, modules, residue_field, false};
    gfe_resolution *found = nullptr;
    EXPECT_OK(ctx, gfe_resolve(ctx, &found, parse(ctx, text).get(), &options));
    const Resolution resolution(found, gfe_resolution_free);
    Numbers ranks;
    for (size_t i = 0; found && i < gfe_resolution_size(found); i++)
        ranks.push_back(gfe_resolution_rank(found, i));
    return ranks;
}

// With verify, the maps are multiplied out, and their table is compared with that from the ranks.
TEST(Resolution, OfRandomIdealsPassesItsChecks) {
    Context ctx;
    gfe_context_set_verify(ctx, true);
    for (uint64_t seed = 0; seed < ideal_count() / 2 && !HasFailure(); seed++) {
        const std::string text = random_ideal(~seed);
        EXPECT_EQ(totals(ctx, text, seed % 2 ? 4 : 0, seed % 2).at(0), 1U) << text;
    }
}

uint64_t binomial(uint64_t n, uint64_t k) {
    uint64_t result = 1;
    for (uint64_t i = 0; i < k; i++)
        result = result * (n - i) / (i + 1);
    return result;
}

TEST(Resolution, OfTheRationalNormalCurveIsEagonAndNorthcotts) {
    Context ctx;
    const size_t degree = 7;
    Numbers expected = {1};
    for (size_t i = 1; i < degree; i++)
        expected.push_back(i * binomial(degree, i + 1));
    Numbers fields = edge_fields();
    fields.push_back(0);
    for (const uint64_t q : fields) {
        std::string text = ring_of(degree + 1, q);
        for (size_t i = 0; i < degree; i++)
            for (size_t j = 0; j < i; j++)
                text += "x" + std::to_string(i) + "*x" + std::to_string(j + 1) + "-x" +
                        std::to_string(j) + "*x" + std::to_string(i + 1) + "\n";
        EXPECT_EQ(totals(ctx, text), expected) << q;
    }
}

std::string squares(size_t count) {
    std::string text = ring_of(count, 2);
    for (size_t v = 0; v < count; v++)
        text += "x" + std::to_string(v) + "^2\n";
    return text;
}

// binomial(56, 28) < 2^53 < binomial(57, 28)
TEST(Resolution, CountsUpToTheLimitOfARank) {
    Context ctx;
    EXPECT_EQ(totals(ctx, squares(56)).at(28), 7648690600760440U);
    gfe_resolution *resolution = nullptr;
    EXPECT_EQ(gfe_resolve(ctx, &resolution, parse(ctx, squares(57)).get(), nullptr),
              GFE_ERROR_LIMIT);
    EXPECT_EQ(resolution, nullptr);
}

TEST(Resolution, ReachesTheLimitOfADegree) {
    Context ctx;
    EXPECT_EQ(totals(ctx, "x,y\n2\nx^1048575,x*y"), (Numbers{1, 2, 1}));
    gfe_resolution *resolution = nullptr;
    EXPECT_EQ(gfe_resolve(ctx, &resolution, parse(ctx, "x,y\n2\nx^1048576,x*y").get(), nullptr),
              GFE_ERROR_LIMIT);
}

TEST(Resolution, OfTheResidueFieldOfACompleteIntersectionIsTates) {
    Context ctx;
    // (1 + s)^3 / (1 - s^2)^2
    EXPECT_EQ(totals(ctx, "x,y,z\n3\nx^2+y*z, y^3+z^3+x*y*z", 7, true),
              (Numbers{1, 3, 5, 7, 9, 11, 13}));
}

} // namespace
