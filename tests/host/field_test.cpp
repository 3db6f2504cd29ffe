#include <random>

#include "tests/support/context.hpp"

TEST(Field, SatisfiesTheAxioms) {
    Context ctx;
    std::mt19937_64 random(1);
    for (uint64_t size : edge_fields()) {
        const gfe_field field = ctx.field(size);
        const gfe_field *f = &field;
        for (int i = 0; i < 20; i++) {
            const uint64_t x = i ? 1 + random() % (size - 1) : size - 1;
            const uint64_t y = i ? random() % size : size - 1;
            const uint64_t z = random() % size;
            EXPECT_EQ(gfe_mul(f, x, gfe_inv(f, x)), 1U) << size;
            EXPECT_EQ(gfe_pow(f, x, size), x) << size;
            EXPECT_EQ(gfe_mul(f, x, gfe_sub(f, y, z)),
                      gfe_sub(f, gfe_mul(f, y, x), gfe_mul(f, z, x)))
                << size;
        }
    }
}

TEST(Field, UsesConwayPolynomials) {
    Context ctx;
    EXPECT_EQ(ctx.field(256).modulus, 0x1dU);     // a^8 = a^4 + a^3 + a^2 + 1
    EXPECT_EQ(ctx.field(25).modulus, 1U * 5 + 3); // a^2 + 4a + 2 = 0
}

TEST(Field, ParsesSizesAndRefusesTheRest) {
    Context ctx;
    gfe_field *field = nullptr;
    for (const char *text : {"25", "5^2", " 5 ** 2 "}) {
        ASSERT_OK(ctx, gfe_field_parse(ctx, &field, text));
        EXPECT_EQ(gfe_field_size(field), 25U);
        EXPECT_EQ(gfe_field_characteristic(field), 5U);
        gfe_field_free(field);
    }
    // The last is a strong pseudoprime to the first nine prime bases.
    for (const char *text : {"", "1", "-7", "5^", "7.0", "561", "3825123056546413051"})
        EXPECT_EQ(gfe_field_parse(ctx, &field, text), GFE_ERROR_INPUT) << text;
    for (const char *text : {"2^63", "18446744073709551629", "3^99999999999999999999"})
        EXPECT_EQ(gfe_field_parse(ctx, &field, text), GFE_ERROR_LIMIT) << text;
    EXPECT_EQ(gfe_field_new(ctx, &field, 100), GFE_ERROR_INPUT);
    EXPECT_NE(std::string(gfe_context_error(ctx)).find("100 = 2^2 * 5^2"), std::string::npos);
}
