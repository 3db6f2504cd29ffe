// Matrices and solutions over Q, through the parts of the header that the command does not use.
#include <string>

#include "host/field/dot.h"
#include "host/matrix/view.h"
#include "tests/support/context.hpp"

namespace {

bool append(void *user, const char *bytes, size_t size) {
    static_cast<std::string *>(user)->append(bytes, size);
    return true;
}

TEST(Dot, HoldsTheLargestElementsOfEveryWidth) {
    Context ctx;
    for (uint64_t p : edge_primes()) {
        const gfe_field field = ctx.field(p);
        std::vector<uint64_t> row(1000);
        for (size_t i = 0; i < row.size(); i++)
            gfe_store(&field, row.data(), i, p - 1);
        for (size_t count : {0U, 1U, 15U, 16U, 17U, 1000U})
            EXPECT_EQ(gfe_dot(&field, row.data(), row.data(), count), count % p) << p;
    }
}

TEST(Rationals, ArraysKeepTheirIntegers) {
    Context ctx;
    const gfe_field field = gfe_rational_field();
    const int64_t offsets[] = {0, 3, 4};
    const int64_t columns[] = {0, 1, 0, 1};
    const int64_t values[] = {INT64_MIN, 5, INT64_MIN, -3};
    gfe_matrix *a = nullptr;
    std::string text;
    uint64_t words[4];
    ASSERT_OK(ctx, gfe_matrix_from_csr(ctx, &a, &field, 2, 2, offsets, columns, GFE_INT64, values,
                                       GFE_INT64));
    EXPECT_OK(ctx, gfe_det_write(ctx, append, &text, a));
    EXPECT_EQ(text, "55340232221128654848"); // 3 * 2^64
    EXPECT_EQ(gfe_matrix_entry(a, 0, 1), UINT64_MAX);
    EXPECT_EQ(gfe_matrix_entry(a, 1, 0), 0U);
    EXPECT_EQ(gfe_det(ctx, words, a), GFE_ERROR_INPUT);
    EXPECT_EQ(gfe_matrix_to_array(ctx, words, GFE_UINT64, 16, 8, a), GFE_ERROR_INPUT);

    gfe_matrix *inverse = nullptr;
    EXPECT_OK(ctx, gfe_inverse(ctx, &inverse, a));
    gfe_matrix_free(a);
    text.clear();
    EXPECT_OK(ctx, gfe_matrix_entry_write(ctx, append, &text, inverse, 0, 1));
    EXPECT_EQ(text, "-5/55340232221128654848");
    gfe_matrix_free(inverse);
}

} // namespace
