// Chinese remaindering and rational reconstruction, at their bounds.
#include <gmpxx.h>

#include "host/rational/crt.h"
#include "tests/support/context.hpp"

namespace {

const unsigned MARGIN = 20; // of gfe_reconstruct_all

class Numbers : public testing::Test {
  protected:
    Context ctx;
    gfe_crt crt{};
    gfe_rationals pool{};
    gmp_randclass random{gmp_randinit_default};

    void TearDown() override {
        gfe_crt_clear(&crt);
        gfe_rationals_clear(&pool);
    }

    mpz_class add_primes(size_t count, unsigned bits) {
        for (const size_t end = crt.count + count; crt.count < end;) {
            const uint64_t p = gfe_random_prime(ctx, bits);
            if (!gfe_crt_has(&crt, p)) {
                EXPECT_OK(ctx, gfe_crt_add(ctx, &crt, p));
            }
        }
        EXPECT_OK(ctx, gfe_crt_prepare(ctx, &crt));
        return mpz_class(gfe_crt_modulus(&crt));
    }

    mpz_class of_bits(size_t bits) {
        return random.get_z_bits(bits - 1) + (mpz_class(1) << (bits - 1));
    }

    std::vector<uint64_t> residues(const std::vector<mpq_class> &values) const {
        std::vector<uint64_t> all(crt.count * values.size());
        for (size_t i = 0; i < all.size(); i++)
            EXPECT_TRUE(gfe_rational_residue(&all[i], values[i % values.size()].get_mpq_t(),
                                             crt.primes[i / values.size()]));
        return all;
    }

    mpz_class combine(const mpq_class &value) {
        mpz_class result;
        gfe_crt_combine(&crt, result.get_mpz_t(), residues({value}).data(), 1);
        return result;
    }

    // Empty if the primes do not suffice.
    std::vector<mpq_class> guess(const std::vector<uint64_t> &all, mpz_class &denominator) {
        std::vector<uint64_t> indices(all.size() / crt.count);
        std::vector<mpq_class> values;
        const size_t before = pool.count;
        bool found = false;
        EXPECT_OK(ctx,
                  gfe_reconstruct_all(ctx, &found, &pool, indices.data(), denominator.get_mpz_t(),
                                      &crt, all.data(), indices.size(), indices.size()));
        EXPECT_TRUE(found || pool.count == before);
        mpq_t view;
        for (size_t j = 0; found && j < indices.size(); j++)
            values.emplace_back(gfe_rationals_view(view, &pool, indices[j]));
        return values;
    }
};

mpq_class fraction(const mpz_class &n, const mpz_class &d) {
    mpq_class value(n, d);
    value.canonicalize();
    return value;
}

TEST_F(Numbers, RandomPrimesHaveTheirBits) {
    for (unsigned bits = 3; bits <= 63; bits++) {
        const mpz_class p = gfe_random_prime(ctx, bits);
        EXPECT_EQ(mpz_sizeinbase(p.get_mpz_t(), 2), bits);
        EXPECT_TRUE(mpz_probab_prime_p(p.get_mpz_t(), 25));
    }
}

// The counts lie on both sides of one, two and four leaves of the tree.
TEST_F(Numbers, RemaindersReachHalfTheModulusAndNoFurther) {
    for (unsigned bits : {16U, 31U, 63U}) {
        gfe_crt_clear(&crt);
        for (size_t count : {1U, 2U, 31U, 32U, 33U, 64U, 65U, 97U, 128U, 129U, 300U}) {
            const mpz_class half = add_primes(count - crt.count, bits) / 2;
            const mpz_class any = random.get_z_range(half);
            for (const mpz_class &value : std::vector<mpz_class>{0, 1, -1, half, -half, any})
                EXPECT_EQ(combine(value), value);
            EXPECT_EQ(combine(mpz_class(half + 1)), -half);
        }
    }
}

TEST_F(Numbers, RemaindersTakeTheExtremePrimes) {
    mpz_class product = 1;
    for (uint64_t p : edge_primes()) {
        ASSERT_OK(ctx, gfe_crt_add(ctx, &crt, p));
        product *= p;
    }
    ASSERT_EQ(add_primes(0, 31), product);
    EXPECT_EQ(combine(-1), -1);
    EXPECT_EQ(combine(mpz_class(product / 2)), product / 2);
    const mpz_class factor = -product * 5 + 11;
    gfe_crt_scale(&crt, factor.get_mpz_t());
    EXPECT_EQ(combine(7), 77);
}

// The quotient that follows n / d in Euclid's algorithm is M / (|n| d) less at most 2.
TEST_F(Numbers, FractionsAreFoundUpToTheMarginAndNoFurther) {
    for (size_t count : {2U, 3U, 9U, 70U}) {
        const mpz_class modulus = add_primes(count - crt.count, 31);
        const size_t room = mpz_sizeinbase(modulus.get_mpz_t(), 2) - 32;
        for (size_t bits : {size_t{1}, room / 4, room / 2, room - 8}) {
            const mpz_class d = of_bits(bits);
            for (bool fits : {true, false}) {
                // A whole ratio would leave a second, smaller fraction.
                const mpz_class ratio =
                    (mpz_class((1 << 30) + (fits ? 2 : -1)) << 4000) + random.get_z_bits(4000);
                mpz_class n = (modulus << 4000) / (ratio * d) + !fits;
                while (gcd(n, d) != 1)
                    n += fits ? -1 : 1;
                n *= bits % 2 ? -1 : 1;
                mpq_class got;
                ASSERT_EQ(gfe_reconstruct(got.get_num_mpz_t(), got.get_den_mpz_t(),
                                          combine(fraction(n, d)).get_mpz_t(), modulus.get_mpz_t(),
                                          30),
                          fits);
                EXPECT_TRUE(!fits || got == fraction(n, d));
            }
        }
    }
}

TEST_F(Numbers, RandomResiduesAreNoFractions) {
    const mpz_class modulus = add_primes(8, 31);
    mpz_class n;
    mpz_class d;
    for (int i = 0; i < 2000; i++) {
        const mpz_class value = random.get_z_range(modulus);
        EXPECT_FALSE(gfe_reconstruct(n.get_mpz_t(), d.get_mpz_t(), value.get_mpz_t(),
                                     modulus.get_mpz_t(), 28));
    }
}

TEST_F(Numbers, IntegersAreFoundUpToTheMarginAndNoFurther) {
    const size_t bits = mpz_sizeinbase(add_primes(5, 31).get_mpz_t(), 2);
    const mpz_class limit = mpz_class(1) << (bits - MARGIN);
    const std::vector<mpq_class> values = {mpq_class(limit - 1), mpq_class(1 - limit), 0, 1, -1};
    mpz_class denominator = 1;
    EXPECT_EQ(guess(residues(values), denominator), values);
    EXPECT_TRUE(guess(residues({mpq_class(limit + 12345)}), denominator).empty());
}

TEST_F(Numbers, AKnownDenominatorNeedsNoPrimes) {
    add_primes(12, 31);
    const mpz_class common = of_bits(300) * 720;
    std::vector<mpq_class> values = {0, 1, -1, fraction(1, 2)};
    while (values.size() < 150)
        values.push_back(fraction(of_bits(310) * (values.size() % 2 ? 6 : -1), common));
    mpz_class denominator = 1;
    EXPECT_TRUE(guess(residues(values), denominator).empty());
    denominator = common * 77;
    EXPECT_EQ(guess(residues(values), denominator), values);
    EXPECT_EQ(denominator, common);
}

TEST_F(Numbers, UnrelatedDenominatorsNeedNoMorePrimesThanOne) {
    add_primes(8, 31);
    std::vector<mpq_class> values;
    while (values.size() < 100)
        values.push_back(fraction(-of_bits(100), of_bits(100)));
    mpz_class denominator = 1;
    EXPECT_EQ(guess(residues(values), denominator), values);
}

TEST_F(Numbers, WrongResiduesAreOutvoted) {
    add_primes(12, 31);
    std::vector<mpq_class> values;
    while (values.size() < 10)
        values.push_back(fraction(of_bits(90), of_bits(90)));
    std::vector<uint64_t> all = residues(values);
    for (size_t j = 0; j < values.size(); j++)
        all[j] = all[5 * values.size() + j] = j + 1;
    mpz_class denominator = 1;
    EXPECT_EQ(guess(all, denominator), values);
}

TEST_F(Numbers, SizesPastTheLimitsAreRefused) {
    ctx->memory_limit = size_t{1} << 40;
    EXPECT_OK(ctx, gfe_require_limbs(ctx, GFE_MAX_LIMBS));
    EXPECT_EQ(gfe_require_limbs(ctx, size_t{GFE_MAX_LIMBS} + 1), GFE_ERROR_LIMIT);
    ctx->memory_limit = 1 << 20;
    EXPECT_EQ(gfe_require_limbs(ctx, 1 << 17), GFE_ERROR_LIMIT);
}

} // namespace
