// Univariate arithmetic against the schoolbook, and the bivariate route against F4.
#include <cstdlib>
#include <cstring>
#include <string>

#include "f4/plane/plane.h"
#include "host/univariate/ntt.h"
#include "tests/support/context.hpp"

extern "C" {
#include "f4/orders/convert.h"
}

namespace {

using Coefficients = std::vector<uint64_t>;

struct Random {
    uint64_t seed, index = 0;
    uint64_t below(uint64_t bound) {
        return gfe_random_word(seed, index++) % bound;
    }
};

struct Ring : gfe_uring {
    Context context;
    gfe_upoly own[8] = {};
    explicit Ring(uint64_t q) : gfe_uring() {
        const gfe_field chosen = context.field(q);
        gfe_uring_init(context, this, &chosen);
    }
    ~Ring() {
        gfe_upolys_clear(own, 8);
        gfe_uring_clear(this);
    }
};

gfe_upoly view(Coefficients &c) {
    return gfe_upoly_part({c.data(), c.size()}, 0, c.size());
}

bool same(gfe_upoly f, gfe_upoly g) {
    return f.length == g.length && (!f.length || memcmp(f.c, g.c, 8 * f.length) == 0);
}

// y^shift F(y^step)
Coefficients random_polynomial(Random &random, uint64_t q, size_t terms, size_t step) {
    const size_t shift = random.below(3);
    Coefficients c(shift + terms * step + 1);
    for (size_t i = 0; i <= terms; i++)
        c[shift + i * step] = i < terms ? random.below(q) : 1 + random.below(q - 1);
    return c;
}

void check_identities(Ring &r, Random &random, size_t terms) {
    const size_t step = 1 + random.below(2);
    Coefficients a = random_polynomial(random, r.field.q, terms, step);
    Coefficients b = random_polynomial(random, r.field.q, random.below(terms), step);
    Coefficients common = random_polynomial(random, r.field.q, terms / 3, step);
    Coefficients product(a.size() + common.size());
    for (size_t i = 0; i < common.size(); i++)
        gfe_uring_add_multiple(&r, &product[i], common[i], a.data(), a.size());
    gfe_upoly *pair = r.own;
    gfe_upoly *cofactors = r.own + 2;
    gfe_upoly *out = r.own + 6;
    ASSERT_OK(r.ctx, gfe_upoly_mul(&r, &pair[1], view(a), view(common)));
    EXPECT_TRUE(same(pair[1], view(product)));
    ASSERT_OK(r.ctx, gfe_upoly_mul(&r, &pair[0], view(b), view(common)));
    ASSERT_OK(r.ctx, gfe_upoly_gcd(&r, &out[1], cofactors, pair[0], pair[1]));
    Coefficients gcd(out[1].c, out[1].c + out[1].length);
    ASSERT_OK(r.ctx, gfe_upoly_mul_matrices(&r, out, cofactors, pair, 2, 2, 1));
    EXPECT_TRUE(same(out[0], view(gcd)) && !out[1].length && gcd.back() == 1);
    ASSERT_OK(r.ctx, gfe_upoly_gcd(&r, &out[0], nullptr, pair[0], pair[1]));
    EXPECT_TRUE(same(out[0], view(gcd)));
    ASSERT_OK(r.ctx, gfe_upoly_divide(&r, nullptr, &pair[0], view(gcd)));
    ASSERT_OK(r.ctx, gfe_upoly_divide(&r, &out[0], &pair[1], view(common)));
    EXPECT_TRUE(same(out[0], view(a)) && !pair[0].length && !pair[1].length);
}

TEST(Univariate, ProductsQuotientsAndGcdsOnEveryTier) {
    Random random{1};
    // The last two primes lie on each side of 2^50.
    for (uint64_t q : {2UL, 9UL, 256UL, 65537UL, 4294967311UL, 9223372036854775783UL,
                       1125899906842597UL, 1125899906842679UL})
        for (size_t tier = 0; gfe_ntt_tier(tier); tier++)
            for (size_t terms = 1; terms < (q == 9 || q == 256 || !tier ? 150 : 700);
                 terms += 1 + terms) {
                SCOPED_TRACE(q);
                Ring ring(q);
                ring.kernels = gfe_ntt_tier(tier);
                check_identities(ring, random, terms + random.below(terms));
            }
}

// Constant coefficients of the greatest magnitude make the greatest sums, of either sign.
void check_extreme_product(uint64_t p, size_t length) {
    Ring ring(p);
    Coefficients a(length, p / 2);
    for (uint64_t other : {p / 2, p / 2 + 1}) {
        Coefficients b(length, other);
        Coefficients product(2 * length - 1, gfe_mul(&ring.field, p / 2, other));
        for (size_t i = 0; i < product.size(); i++)
            product[i] = gfe_mul(&ring.field, product[i], gfe_min(i + 1, product.size() - i));
        ASSERT_OK(ring.ctx, gfe_upoly_mul(&ring, ring.own, view(a), view(b)));
        EXPECT_TRUE(same(ring.own[0], view(product))) << p << " " << length;
        // With more primes than it needs: all four, for the greatest p.
        const gfe_upoly factors[] = {view(a), view(b)};
        const gfe_ntt_product job = {factors, factors + 1, 1, 1, 1, product.size(), 1UL << 40};
        ASSERT_OK(ring.ctx, gfe_ntt_multiply(&ring, ring.own, &job));
        EXPECT_TRUE(same(ring.own[0], view(product))) << p << " " << length;
    }
}

TEST(Univariate, SumsAtTheEdgeOfEachNumberOfPrimes) {
    for (uint64_t p : {1000003UL, 35184372088891UL}) {
        size_t length = 1;
        while (gfe_ntt_primes_needed(p, length + 1) == gfe_ntt_primes_needed(p, 1))
            length++;
        check_extreme_product(p, length);
        check_extreme_product(p, length + 1);
    }
    check_extreme_product(9223372036854775783UL, 20000);
}

bool append(void *text, const char *bytes, size_t size) {
    static_cast<std::string *>(text)->append(bytes, size);
    return true;
}

// By the route alone, which may decline; by gfe_gb; or by F4, which in lex starts with grevlex.
gfe_status compute(gfe_context *ctx, gfe_ideal **basis, const gfe_ideal *ideal,
                   gfe_f4_settings settings, gfe_gb_options options) {
    if (!options.method)
        return gfe_plane_basis(ctx, basis, ideal, settings, true);
    if (strcmp(options.method, "auto") == 0 || gfe_order_is_graded(settings.order))
        return gfe_gb(ctx, basis, ideal, &options);
    return gfe_basis_by_way_of_grevlex(ctx, basis, ideal, settings, GFE_METHOD_AUTO);
}

std::string basis_of(gfe_context *ctx, const std::string &system, const char *order,
                     const char *method) {
    gfe_ideal *ideal = nullptr;
    gfe_ideal *basis = nullptr;
    const gfe_gb_options options = {sizeof options, order, method};
    gfe_f4_settings settings = {};
    std::string text;
    gfe_status status = gfe_ideal_parse(ctx, &ideal, "in", system.data(), system.size(), nullptr);
    if (status == GFE_OK)
        status = gfe_order_parse(ctx, &settings.order, order, ideal->variable_count);
    if (status == GFE_OK)
        status = compute(ctx, &basis, ideal, settings, options);
    if (basis)
        status = gfe_ideal_write(ctx, append, &text, basis, GFE_FORMAT_JSON);
    gfe_order_clear(&settings.order);
    gfe_ideal_free(basis);
    gfe_ideal_free(ideal);
    return status == GFE_OK ? text : std::string("failed: ") + gfe_context_error(ctx);
}

std::string random_factor(Random &random, uint64_t q, uint64_t x_bound, uint64_t y_bound) {
    std::string text = "(0";
    for (uint64_t terms = 1 + random.below(5); terms--;) {
        text += "+" + std::to_string(random.below(q));
        text += (q == 4 || q == 9) && random.below(2) ? "*a" : "";
        text += "*x^" + std::to_string(random.below(x_bound));
        text += "*y^" + std::to_string(random.below(y_bound));
    }
    return text + ")";
}

// Curves with field equations, common factors, multiple points, and long or wide generators.
std::string random_system(Random &random) {
    const uint64_t sizes[] = {2, 3, 4, 7, 9, 31, 53, 65521, 9223372036854775783UL};
    const uint64_t q = sizes[random.below(9)];
    const std::string power = std::to_string(q < 99 ? q : 30);
    const std::string common = random.below(4) ? "1" : random_factor(random, q, 3, 3);
    std::string text = "x,y\n" + std::to_string(q) + "\n" + common + "*" +
                       random_factor(random, q, 4, 4) + "+" + common + "*x^" +
                       std::to_string(random.below(5));
    if (random.below(3) == 0)
        return text + ",x^" + power + "-x,y^" + power + "-y";
    for (uint64_t more = random.below(3); more--;) {
        const uint64_t shape = random.below(4);
        text += "," + common + "*" + random_factor(random, q, shape ? 4 : 32, shape == 1 ? 32 : 4);
    }
    return text;
}

// GFELIM_PLANE_IDEALS sets the number of ideals.
TEST(Plane, AgreesWithF4InEveryOrder) {
    const char *wanted = getenv("GFELIM_PLANE_IDEALS");
    const uint64_t count = wanted ? strtoull(wanted, nullptr, 10) : 120;
    Context ctx;
    gfe_context_set_threads(ctx, 1);
    uint64_t taken = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        Random random{seed};
        const std::string system = random_system(random);
        for (const char *order :
             {"lex", "grevlex", "deglex", "elim:1", "weights:2,3", "weights:5,1"}) {
            gfe_context_set_verify(ctx, seed % 4 == 0);
            const std::string ours = basis_of(ctx, system, order, nullptr);
            gfe_context_set_verify(ctx, false);
            taken += !ours.empty();
            ASSERT_TRUE(ours.empty() || ours == basis_of(ctx, system, order, "f4"))
                << system << "\n"
                << order << "\n"
                << ours;
        }
    }
    EXPECT_GT(taken, 5 * count);
}

TEST(Plane, LongBasesAgreeWithF4) {
    Context ctx;
    gfe_context_set_threads(ctx, 1);
    for (const char *curve : {"y^2-x^3-2*x-3", "x*y+x-1", "x^4+x*y^2+y^3+y+5", "y^2+x*y+3*x^2+x"})
        for (const char *order : {"grevlex", "weights:2,3"}) {
            const std::string system = std::string("x,y\n127\nx^127-x,y^127-y,") + curve;
            EXPECT_EQ(basis_of(ctx, system, order, "auto"), basis_of(ctx, system, order, "f4"));
        }
}

TEST(Plane, TheGreatestExponentsAreReducedBySquaring) {
    Context ctx;
    gfe_context_set_verify(ctx, true);
    // 2^31 is 2 modulo 6 and modulo 3.
    for (const char *order : {"lex", "grevlex"})
        EXPECT_EQ(basis_of(ctx, "x,y\n7\nx^2-y,y^3-1,x^2147483648+y^2147483648-2", order, "auto"),
                  basis_of(ctx, "x,y\n7\nx^2-y,y^3-1,x^2+y^2-2", order, "f4"));
    EXPECT_EQ(basis_of(ctx, "t\n7\nt^6-1,t^2147483648-1", "lex", "auto"),
              basis_of(ctx, "t\n7\nt^2-1", "lex", "f4"));
}

TEST(Plane, AFailedAllocationLeavesNothingBehind) {
    Context ctx;
    const std::string system = "x,y\n101\ny^2-x^3-2*x-3,x^101-x,y^101-y";
    const std::string expected = basis_of(ctx, system, "grevlex", nullptr);
    const uint64_t allocations = ctx->allocations;
    for (uint64_t n = 1; n < allocations; n += 7) {
        ctx->fail_allocation = ctx->allocations + n;
        const std::string result = basis_of(ctx, system, "grevlex", nullptr);
        EXPECT_NE(result.find("out of memory"), std::string::npos) << n << result;
        ASSERT_EQ(ctx->memory_used, 0U);
    }
    EXPECT_EQ(expected.find("failed"), std::string::npos);
}

} // namespace
